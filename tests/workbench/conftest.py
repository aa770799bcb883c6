from contextlib import closing

import pytest

from lfp.parallel.workers import Pool


@pytest.fixture
def pool():
    with closing(Pool(1)) as pool:
        yield pool
