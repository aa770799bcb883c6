import json
import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import lfp
from lfp.generator import look_alike
from store import History
from tests.support import REFERENCE, ROOT, starting_with

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # the tests start many interpreters
# Under `nohup ... &` Ctrl-C is ignored, and every process that a test starts would inherit that.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("browser")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("LFP_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def history(home):
    return History(home)


@pytest.fixture(scope="session")
def tiny():
    return lfp.read(ROOT / "instances/tiny.json")


@pytest.fixture(scope="session")
def demo():
    return lfp.read(ROOT / "instances/demo.json")


@pytest.fixture(scope="session")
def line():
    return look_alike("test191_111")


@pytest.fixture
def write(tmp_path):
    def write(content, name="plant.csv") -> Path:
        if isinstance(content, dict):
            content = json.dumps(content)
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(scope="session")
def reference():
    if not REFERENCE.is_dir():
        pytest.skip("../shared/reference is absent")
    return REFERENCE


@pytest.fixture
def look_ups(tmp_path, monkeypatch):
    """In servers started from now on, asking for the machine's address only makes this file."""
    file = tmp_path / "looked up"
    stub = f"""if True:
        import sys
        if "-P" not in sys.orig_argv:  # a worker has no use for Streamlit
            from streamlit import net_util
            net_util.get_external_ip = lambda: open({str(file)!r}, "w").close()
            net_util.get_internal_ip = net_util.get_external_ip"""
    monkeypatch.setenv("PYTHONPATH", starting_with(tmp_path, stub)["PYTHONPATH"])
    return file
