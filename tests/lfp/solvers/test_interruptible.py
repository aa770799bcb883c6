"""A solve shares its process: with Ctrl-C, with other solves, and with other users of HiGHS."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

import lfp
from lfp.solvers.interruptible import Aside
from tests.support import ROOT, task, until

# None of these would end within the test's patience. Ctrl-C comes at several moments after the
# solver was called, since each of its phases calls back in a way of its own.
CTRL_C = """if True:
    import signal, sys, threading, lfp
    from lfp.generator import generate
    from lfp.solvers import glpk, highs

    def ctrl_c_in(solve):
        def call(*arguments):
            if timer.ident is None:
                timer.start()
            return solve(*arguments)
        return call

    glpk.Glpk.solve, highs.Highs.solve = ctrl_c_in(glpk.Glpk.solve), ctrl_c_in(highs.Highs.solve)
    plant = generate(60, 3, 7, 0)
    for how in ({"model": "mod1"}, {"method": "cuts"}):
        for delay in (0, 0.05, 0.4):
            timer = threading.Timer(delay, signal.raise_signal, [signal.SIGINT])
            try:
                lfp.solve(plant, solver=sys.argv[1], threads=2, time_limit=3600, **how)
            except KeyboardInterrupt:
                print("interrupted")
"""


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["highs", "glpk"])
def test_ctrl_c_comes_out_as_itself_and_the_program_can_exit(solver):
    command = [sys.executable, "-c", CTRL_C, solver]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert (done.stdout.split(), done.stderr, done.returncode) == (["interrupted"] * 6, "", 0)


def test_a_program_s_own_use_of_highs_goes_on_beside_ours(tiny):
    def own_solve():
        model = highspy.Highs()
        model.silent()
        model.setOptionValue("threads", 3)
        model.maximize(model.addIntegral(ub=2.5))
        return model.getObjectiveValue()

    def in_turns():
        ours = [lfp.solve(tiny, model="mod3", threads=n).cost for n in (1, 2)]
        return [own_solve(), *ours, own_solve(), lfp.solve(tiny, model="mod3").cost, own_solve()]

    with ThreadPoolExecutor(1) as thread:  # which takes its scheduler with it
        assert thread.submit(in_turns).result() == [2, 50, 50, 2, 50, 2]


@pytest.mark.slow
def test_a_glpk_solve_neither_waits_for_another_nor_makes_it_deaf(line, tiny, capfd):
    endless = task(line, model="mod3", solver="glpk", time_limit=60)
    search = endless.begin()
    with ThreadPoolExecutor(1) as thread:
        other = thread.submit(endless.finish, search)
        try:
            root = until(lambda: search.bound)
            until(lambda: search.bound > root * 1.001)  # it is in its tree
            assert lfp.solve(tiny, model="mod3", solver="glpk").status == "optimal"
            assert not other.done()
        finally:
            search.stop()
    assert other.result().seconds < endless.settings.time_limit and not capfd.readouterr().out


def test_a_call_that_is_deaf_to_its_stop_is_left_behind_and_heard_no_more():
    aside, released, heard = Aside(should_stop=lambda: True), threading.Event(), []
    report = aside.callback(heard.append)
    assert not aside.run(lambda: (report("early"), released.wait(60), report("late")))
    released.set()
    aside.wait()
    assert heard == ["early"]
