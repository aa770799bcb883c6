"""`./run` and the declared dependencies, on every system that the manual names."""

import json
import shutil
import subprocess
import sys
import tomllib

import pytest
from packaging import tags
from packaging.markers import Marker
from packaging.requirements import Requirement
from packaging.utils import parse_wheel_filename

import bootstrap
from tests.support import ROOT, TINY, run, without


def linux(machine):
    names = [f"manylinux_2_{glibc}_{machine}" for glibc in range(17, 29)]
    return "linux", "Linux", machine, [*names, f"manylinux2014_{machine}"]


SYSTEMS = {
    "Linux": linux("x86_64"),
    "Linux on ARM": linux("aarch64"),
    "Mac": ("darwin", "Darwin", "arm64", list(tags.mac_platforms((13, 0), "arm64"))),
    "Intel Mac": ("darwin", "Darwin", "x86_64", list(tags.mac_platforms((13, 0), "x86_64"))),
    "Windows": ("win32", "Windows", "AMD64", ["win_amd64"]),
    "Windows on ARM, x64 Python": ("win32", "Windows", "ARM64", ["win_amd64"]),
}


@pytest.mark.slow
def test_every_dependency_has_a_wheel_at_its_pin_on_every_system():
    resolve = "uv pip compile pyproject.toml -c requirements.txt --universal --python-version 3.11"
    command = [sys.executable, "-m", *resolve.split(), "--format", "pylock.toml"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    lock = tomllib.loads(done.stdout)["packages"]
    pins = list(map(Requirement, (ROOT / "requirements.txt").read_text().splitlines()[1:]))
    for name, (platform, system, machine, platforms) in SYSTEMS.items():
        for minor in range(11, 16):
            here = {"sys_platform": platform, "platform_system": system}
            here |= {"platform_machine": machine, "python_full_version": f"3.{minor}.0"}
            needed = [p for p in lock if "marker" not in p or Marker(p["marker"]).evaluate(here)]
            pinned = {
                p.name: str(p.specifier) for p in pins if not p.marker or p.marker.evaluate(here)
            }
            assert {p["name"]: f"=={p['version']}" for p in needed} == pinned
            usable = {*tags.cpython_tags((3, minor), [f"cp3{minor}"], platforms)}
            usable |= {*tags.compatible_tags((3, minor), f"cp3{minor}", platforms)}
            for package in needed:
                wheels = [wheel["url"].rpartition("/")[2] for wheel in package.get("wheels", [])]
                fits = any(parse_wheel_filename(wheel)[3] & usable for wheel in wheels)
                assert fits, f"{package['name']} has no wheel for Python 3.{minor} on {name}"
            assert ("swiglpk" in pinned) == (minor < 15 and "Windows on ARM" not in name)
            assert ("cryptography" in pinned) == (name != "Intel Mac")


def test_without_glpk_highs_solves_and_glpk_is_refused_plainly(history, tmp_path):
    bare = without(tmp_path, "swiglpk", "authlib", "cryptography")
    solved = run("solve", TINY, "--json", env=bare)
    assert (json.loads(solved.stdout)["cost"], history.count()) == (50, 1)
    assert solved.stderr.startswith("Read 3 parts") and solved.stderr.count("\n") == 1
    refused = run("solve", TINY, "--solver", "glpk", env=bare)
    assert refused.returncode == 2 and "GLPK is not installed" in refused.stderr


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """Runs `./run` in a copy, and says whether it installed anything."""
    for name in ("pyproject.toml", "requirements.txt", "requirements-test.txt"):
        shutil.copy(ROOT / name, tmp_path)
    calls = []
    monkeypatch.setattr(bootstrap, "ROOT", tmp_path)
    monkeypatch.setattr(bootstrap, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(bootstrap, "PYTHON", sys.executable)
    monkeypatch.setattr(bootstrap, "create_environment", lambda: None)
    monkeypatch.setattr(bootstrap, "call", lambda *command, cwd=None: calls.append(command))

    def installs(*arguments):
        calls.clear()
        bootstrap.main(list(arguments))
        return any("install" in command for command in calls)

    return installs


def test_the_tests_install_the_application_too(installs):
    assert [installs("test", "--quick"), installs(), installs("test", "--quick")] == [1, 0, 0]


def test_other_pins_are_installed_whichever_command_met_them_last(installs, tmp_path):
    pins = tmp_path / "requirements.txt"
    assert [installs(), installs(), installs("test", "--quick")] == [1, 0, 1]
    pins.write_text("newer")
    assert installs()
    shutil.copy(ROOT / "requirements.txt", pins)
    assert installs("test", "--quick")


def test_windows_on_arm_takes_an_x64_python_or_says_how_to_get_one(monkeypatch):
    arm, old, x64 = r"C:\Py313-arm64\python.exe", r"C:\Py39\python.exe", r"C:\My Py\python.exe"
    says = {arm: "win-arm64 True", old: "win-amd64 False", x64: "win-amd64 True"}
    says["py"] = f" -V:3.13-arm64 *  {arm}\n -V:3.9     {old}\n -V:3.12    {x64}\n"
    monkeypatch.setattr(bootstrap.sysconfig, "get_platform", lambda: "win-arm64")
    monkeypatch.setattr(bootstrap, "output", lambda program, *arguments: says[program])
    assert bootstrap.base_python() == x64
    says["py"] = ""
    with pytest.raises(SystemExit, match="x64"):
        bootstrap.base_python()
