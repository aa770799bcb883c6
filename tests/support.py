"""Helpers that several test files use."""

import os
import subprocess
import sys
import time
from pathlib import Path

import lfp
from lfp.settings import Settings
from lfp.solve import Task, as_scenario

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT.parent / "shared" / "reference"
TINY, DEMO = ROOT / "instances/tiny.json", ROOT / "instances/demo.json"
LFP = [sys.executable, "-m", "workbench.cli"]
NASTY = ["=1+1", "<b>x</b>", "![a](b)", "'; DROP TABLE runs", "../x"]


def run(*arguments, **more):
    command = [*LFP, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **more)


def start(*arguments):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*LFP, *map(str, arguments)], text=True, **pipes)


def starting_with(folder, code):
    """An environment in which every Python runs this code first."""
    (folder / "sitecustomize.py").write_text(code)
    path = os.pathsep.join([str(folder), *filter(None, [os.environ.get("PYTHONPATH")])])
    return os.environ | {"PYTHONPATH": path}


def without(folder, *packages):
    """An environment in which these are not installed."""
    code = f"""if True:
        import sys
        from importlib import metadata
        sys.modules.update(dict.fromkeys({packages}))
        version = metadata.version
        metadata.version = lambda name: version("absent" if name in {packages} else name)"""
    return starting_with(folder, code)


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.05)
    return found


def task(plant, scenario=None, **settings):
    return Task(plant, as_scenario(scenario), Settings.from_dict(settings))


def edited(plant, part=0, **changes):
    items = list(plant.items)
    items[part] = items[part].replace(**changes)
    return plant.replace(items=items)


def nasty_plant():
    """Every name in it would do harm if it ran as a formula, markup, a query or a path."""
    packaging = {name: {"capacity": 10 * n, "lead_time": 0.5} for n, name in enumerate(NASTY, 1)}
    common = {"holding_cost": 1, "demand": [10, 20], "packaging": packaging}
    return lfp.Instance.from_dict(
        {
            "name": "<b>x</b> ![a](b) ../x",
            "periods": NASTY[:2],
            "containers": [{"id": name, "fleet": 1, "trip_cost": 3} for name in NASTY],
            "items": [
                {"id": name, "name": name, "station": name, "current_container": name, **common}
                for name in NASTY
            ],
        }
    )
