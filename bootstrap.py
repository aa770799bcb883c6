"""What `./run` does: set up .venv, if it is not up to date, and start lfp or its tests in it."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / ("python.exe" if os.name == "nt" else "python"))  # uv needs its whole name
APPLICATION = "application"
PIP = ["pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]
# Far quicker, but deaf to pip's settings: so only for the tests, which need it anyway.
UV = ["uv", "pip", "install", "--quiet", "--python", PYTHON]
CHECKS = (
    ["ruff", "check", "."],
    ["ruff", "format", "--check", "."],
    ["mypy"],
    ["lint-imports"],
)
TESTS = ["pytest", "-n", "2", "--dist", "worksteal"]
QUICK = ["-m", "not (browser or cluster or slow)"]


def call(*command: str, cwd: Path | None = ROOT) -> None:
    with subprocess.Popen(command, cwd=cwd) as process:
        while True:
            try:
                status = process.wait()
                break
            except KeyboardInterrupt:  # it got the Ctrl-C too, and has things to save
                continue
    if status:
        sys.exit(status)


def output(*command: str) -> str:
    try:
        return subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()
    except OSError:
        return ""


def base_python() -> str:
    """This one, but for Windows on ARM: Streamlit needs pyarrow, which has no build for it."""
    if sysconfig.get_platform() != "win-arm64":
        return sys.executable
    ask = "import sys, sysconfig; print(sysconfig.get_platform(), sys.version_info >= (3, 11))"
    for python in re.findall(r"\w:\\.*\.exe", output("py", "-0p")):
        if output(python, "-c", ask) == "win-amd64 True":
            return python
    sys.exit(
        "The dashboard needs pyarrow, which has no build for an ARM64 Python on Windows. Install "
        'the x64 Python ("Windows installer (64-bit)" at python.org) beside it, and run this again.'
    )


def create_environment() -> None:
    if not shutil.which(str(SCRIPTS / "pip")):
        call(base_python(), "-m", "venv", "--clear", str(ENVIRONMENT))


def install(name: str, *commands: list[str]) -> None:
    """Run these installers, unless they have already been run on these very files."""
    files = [ROOT / "pyproject.toml", *sorted(ROOT.glob("requirements*.txt"))]
    wanted = hashlib.sha256(b"".join([bytes(ROOT), *map(Path.read_bytes, files)])).hexdigest()
    stamp = ENVIRONMENT / "installed"  # the files' digest, then what was installed from them
    done = stamp.read_text().splitlines() if stamp.exists() and shutil.which(PYTHON) else []
    done = done if wanted in done else [wanted]
    if name in done:
        return
    print(f"Installing the {name} into .venv. This happens once.", file=sys.stderr, flush=True)
    create_environment()
    for command in commands:
        call(PYTHON, "-m", *command)
    # pip would compile on one core, and every package's tests too. A failure costs only speed.
    compile_all = ["-m", "compileall", "-qq", "-j0", "-x", r"\b(tests|pip)\b", "."]
    subprocess.run([PYTHON, "-W", "ignore", *compile_all], cwd=ROOT, check=False)
    stamp.write_text("\n".join([*done, name, APPLICATION]))  # every install includes it


def has_browser() -> bool:
    names = ("chromium", "chromium-browser", "google-chrome")
    return bool(os.environ.get("LFP_BROWSER")) or any(map(shutil.which, names))


def install_system_browser() -> None:
    if not has_browser() and shutil.which("apt-get") and os.geteuid() == 0:
        call("apt-get", "update", "-qq")
        packages = ("chromium", "fonts-liberation")
        call("apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages)


def install_test_tools(with_browser: bool = True) -> None:
    """The tests use the system's Chromium or Chrome, and Playwright's if there is none."""
    with ThreadPoolExecutor() as meanwhile:
        if with_browser:
            meanwhile.submit(install_system_browser)
        pins = "requirements-test.txt"
        install("test tools", [*PIP, "-c", pins, "uv"], [*UV, "-r", pins, "-e", "."])
    if with_browser and not has_browser():
        call(PYTHON, "-m", "playwright", "install", "chromium")


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("lfp needs Python 3.11 or later.")
    command, rest = arguments[:1], arguments[1:]
    if command == ["test"]:
        is_quick = "--quick" in rest
        rest = [word for word in rest if word != "--quick"]
        install_test_tools(with_browser=not is_quick)
        selection = QUICK if is_quick else []
        steps = [["pytest", *selection, *rest]] if rest else [*CHECKS, [*TESTS, *selection]]
        for tool, *options in steps:
            call(str(SCRIPTS / tool), *options)
    elif command == ["bench"]:
        install_test_tools()
        install("rival solvers", [*UV, "-c", "requirements.txt", "-e", ".[bench]"])
        call(PYTHON, "-m", "benchmarks", *rest)
    else:
        install(APPLICATION, [*PIP, "-r", "requirements.txt", "-e", "."])
        is_for_the_app = not arguments or (arguments[0][0:1] == "-" and arguments != ["--help"])
        call(str(SCRIPTS / "lfp"), *["app"] * is_for_the_app, *arguments, cwd=None)


if __name__ == "__main__":
    main(sys.argv[1:])
