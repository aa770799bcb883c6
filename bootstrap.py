"""What `./run` does: set up .venv, if it is not up to date, and start lfp or its tests in it."""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / "python")
CHECKS = (
    ["ruff", "check", "."],
    ["ruff", "format", "--check", "."],
    ["mypy"],
    ["lint-imports"],
    ["pytest", "-n", "2", "--dist", "worksteal"],
)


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


def install(name: str, *arguments: str) -> None:
    """Run pip, unless it has already been run on these very files."""
    files = [ROOT / "pyproject.toml", *sorted(ROOT.glob("requirements*.txt"))]
    wanted = hashlib.sha256(b"".join([bytes(ROOT), *map(Path.read_bytes, files)])).hexdigest()
    stamp = ENVIRONMENT / f"{name}.installed"
    if stamp.exists() and stamp.read_text() == wanted and shutil.which(PYTHON):
        return
    print(f"Installing the {name} into .venv. This happens once.", file=sys.stderr, flush=True)
    if not shutil.which(str(SCRIPTS / "pip")):
        venv.create(ENVIRONMENT, with_pip=True, clear=True)
    options = ("--quiet", "--disable-pip-version-check", "--no-compile")
    call(PYTHON, "-m", "pip", "install", *options, *arguments)
    # pip would compile on one core. Some packages ship files that do not compile, which is fine.
    subprocess.run([PYTHON, "-W", "ignore", "-m", "compileall", "-qq", "-j0", ROOT], check=False)
    stamp.write_text(wanted)


def install_browser() -> None:
    """The browser tests use the system's Chromium or Chrome, and Playwright's if there is none."""
    if os.environ.get("LFP_BROWSER") or any(
        map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    ):
        return
    if shutil.which("apt-get") and getattr(os, "geteuid", lambda: 1)() == 0:
        call("apt-get", "update", "-qq")
        packages = ("chromium", "fonts-liberation")
        call("apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages)
    else:
        call(PYTHON, "-m", "playwright", "install", "chromium")


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("lfp needs Python 3.11 or later.")
    install("application", "-r", "requirements.txt", "-e", ".")
    command, rest = arguments[:1], arguments[1:]
    if command in (["test"], ["bench"]):
        install("test tools", "-r", "requirements-test.txt")
    if command == ["test"]:
        install_browser()
        for tool, *options in [["pytest", *rest]] if rest else CHECKS:
            call(str(SCRIPTS / tool), *options)
    elif command == ["bench"]:
        install("rival solvers", "-c", "requirements.txt", "-e", ".[bench]")
        install_browser()
        call(PYTHON, "-m", "benchmarks", *rest)
    else:
        is_for_the_app = not arguments or (arguments[0][0:1] == "-" and arguments != ["--help"])
        call(str(SCRIPTS / "lfp"), *["app"] * is_for_the_app, *arguments, cwd=None)


if __name__ == "__main__":
    main(sys.argv[1:])
