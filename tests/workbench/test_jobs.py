"""Background runs, on real worker processes."""

import signal
import sys

import psutil
import pytest

import lfp
from tests.support import TINY, edited, run, starting_with, task, until
from workbench.jobs import Job


def worker_process():
    children = psutil.Process().children()
    (worker,) = [
        c for c in children if c.status() != "zombie" and "parallel.child" in " ".join(c.cmdline())
    ]
    return worker


def long_job(line, pool, history):
    job = Job(task(line, model="mod3", time_limit=300), pool, history)
    until(lambda: job.result.plan)
    return job


@pytest.mark.slow
def test_long_runs_queue_and_a_quick_one_does_not_wait(line, pool, history):
    first = long_job(line, pool, history)
    second = Job(task(line, model="mod1", time_limit=300), pool, history)
    quick = Job(task(line), pool, history)
    assert quick.wait(60) and quick.result.status == "optimal"
    assert [one.state for one in history.runs()] == ["finished", "queued", "running"]
    second.stop()
    assert second.wait(60)
    history.lease(first.id).ask_to_stop()
    assert first.wait(60)
    assert [one.state for one in history.runs()] == ["finished", "stopped", "stopped"]
    assert history.result(first.id).status == "feasible"


@pytest.mark.slow
def test_a_dead_worker_leaves_an_interrupted_run_with_its_plan(line, tiny, pool, history):
    job = long_job(line, pool, history)
    worker_process().kill()
    assert job.wait(60) and [one.state for one in history.runs()] == ["interrupted"]
    assert lfp.check(line, history.result(job.id).plan).ok
    after = Job(task(tiny, model="mod3"), pool, history)
    assert after.wait(60) and after.result.cost == 50


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGSTOP")
def test_stop_works_even_when_the_solver_does_not_answer(line, pool, history):
    job = long_job(line, pool, history)
    worker_process().send_signal(signal.SIGSTOP)
    job.stop()
    assert job.wait(60) and job.state == "stopped" and job.result.plan


def test_an_error_in_a_worker_is_a_failed_run(tiny, pool, history):
    plant = edited(tiny, demand=[1e9, 1e9], packaging={"Box": {"capacity": 1e-9, "lead_time": 1}})
    assert Job(task(plant, model="mod3"), pool, history).wait(60)
    assert [(one.state, "Check the units" in one.error) for one in history.runs()] == [
        ("failed", True)
    ]


@pytest.mark.slow
def test_a_slow_auto_goes_on_in_a_worker_from_where_it_was(pool):
    job = Job(task(lfp.generate(2000, 6, 20), time_limit=300), pool, None, moment=0.6)
    until(lambda: job.result.seconds > 4)
    assert worker_process().is_running()
    job.stop()
    assert job.wait(60) and job.result.status == "feasible"
    times = [point.seconds for point in job.result.trace]
    assert times == sorted(times) and times[0] < 3


def test_a_worker_that_is_killed_before_any_plan_points_to_memory(line, pool, history):
    job = Job(task(line, model="mod1", time_limit=300), pool, history)
    until(lambda: job.state == "running")
    worker_process().kill()
    assert job.wait(60) and "memory" in history.runs()[0].error


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
@pytest.mark.parametrize("command", ["solve", "solve --model mod3", "sweep --vary trip_factor=2"])
def test_a_solve_that_runs_out_of_memory_says_so(command, tmp_path, history):
    """In the command's own process, in its worker, and in a sweep's."""
    greedy = """if True:
        import resource, numpy, lfp.solve, sys
        resource.setrlimit(resource.RLIMIT_AS, (2**36, 2**36))
        sys.modules["lfp.solve"].Task.finish = lambda *_: numpy.empty(2**37)"""
    name, *options = command.split()
    done = run(name, TINY, *options, env=starting_with(tmp_path, greedy))
    assert (done.returncode, done.stdout) == (2, "") and "Traceback" not in done.stderr
    assert "lfp: Memory ran out while solving." in done.stderr
    assert all(one.error.startswith("Memory ran out") for one in history.runs())
