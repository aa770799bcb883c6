"""A real Dask cluster on loopback."""

import subprocess
import sys
import threading
from contextlib import ExitStack, closing
from functools import partial

import pytest

import lfp
from lfp.analysis.batches.sweep import solve_all
from lfp.parallel.cluster import Cluster
from tests.browser.driver import free_port
from tests.support import starting_with, task, until

pytestmark = pytest.mark.cluster


@pytest.fixture
def dask(tmp_path):
    """A scheduler's address, and a function that starts a worker for it."""
    address = f"tcp://127.0.0.1:{(port := free_port())}"
    on_loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def launch(*arguments, env=None):
            command = [sys.executable, "-m", "dask", *arguments, *on_loopback]
            process = subprocess.Popen(command, cwd=tmp_path, env=env, stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        from distributed import Client

        launch("scheduler", "--port", str(port))
        Client(address, timeout=60).close()
        yield address, partial(launch, "worker", address, "--nthreads", "1", "--no-nanny")


def test_workers_may_come_late_and_be_lost(dask, line):
    address, start_worker = dask
    tasks, costs = [task(line, {"trip_factor": 1 + n / 20}) for n in range(24)], {}
    with closing(Cluster(address)) as cluster:
        workers = [start_worker(), start_worker()]
        until(lambda: cluster.slots == 4)
        for n, result in solve_all(tasks, cluster, stop=threading.Event()):
            costs[n] = result.cost
            if len(costs) == 6:
                workers[0].kill()
    assert costs == {n: one.run().cost for n, one in enumerate(tasks)}


def test_a_stop_frees_the_workers_and_nobody_waits_for_lost_ones(dask, line, tiny, monkeypatch):
    address, start_worker = dask
    endless, worker = task(line, method="grasp", iterations=10**9, time_limit=3600), start_worker()
    with closing(Cluster(address)) as cluster:
        until(lambda: cluster.slots == 2)
        cluster.submit(endless)
        until(lambda: "solve" in str(cluster._client.call_stack()))
    with closing(Cluster(address)) as cluster:
        assert cluster.submit(task(tiny)).result(60).cost == 50
        orphan = cluster.submit(endless)
        monkeypatch.setattr("lfp.parallel.cluster.PATIENCE", 0.5)
        worker.kill()
        with pytest.raises(lfp.InputError, match="no workers"):
            orphan.result(60)
    with pytest.raises(lfp.InputError, match="no workers"):
        lfp.sweep(tiny, {"trip_factor": [1, 2]}, dask=address)


def test_a_worker_of_another_release_is_refused(dask, tiny, tmp_path):
    address, start_worker = dask
    older = "import lfp.parallel.cluster as c, lfp; lfp.__version__ = '0.9'; del c._on_version"
    start_worker(env=starting_with(tmp_path, older))
    with closing(Cluster(address)) as cluster:
        until(lambda: cluster.slots == 2)
    words = f"at tcp://127.0.0.1:.* has lfp 0.9, and this is lfp {lfp.__version__}"
    with pytest.raises(lfp.InputError, match=words):
        lfp.sweep(tiny, {"trip_factor": [1, 2]}, dask=address)


def test_no_scheduler_is_bad_input(tiny):
    with pytest.raises(lfp.InputError, match="No Dask scheduler answers"):
        lfp.sweep(tiny, {"trip_factor": [1]}, dask=f"tcp://127.0.0.1:{free_port()}")
