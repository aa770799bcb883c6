import threading
from contextlib import closing

import psutil
import pytest

from lfp.parallel.workers import Pool


@pytest.mark.parametrize("gives_way", [False, True])
def test_a_worker_has_another_priority_only_if_it_gives_way(gives_way):
    with closing(Pool(1, gives_way)) as pool, pool.lease(threading.Event()) as worker:
        assert (psutil.Process(worker.process.pid).nice() != psutil.Process().nice()) == gives_way
