"""The manual's examples run, its links lead somewhere, and its tables are complete."""

import doctest
import re
import shlex
import shutil
import subprocess

import pytest
import typer

import lfp
from lfp import limits
from lfp.settings import Settings
from tests.support import LFP, ROOT
from workbench import cli, server

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
WITH_EXAMPLES = [page for page in PAGES if "```" in page.read_text(encoding="utf-8")]
RELEASED = ROOT / "tests/data/released-examples.md"
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
COMMANDS = typer.main.get_command(cli.app).commands


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def replay(session):
    for step in re.split(r"^\$ lfp ", session, flags=re.MULTILINE)[1:]:
        command, _, expected = step.partition("\n")
        done = subprocess.run([*LFP, *shlex.split(command)], capture_output=True, encoding="utf-8")
        shown = done.stdout or done.stderr
        assert doctest.OutputChecker().check_output(expected, shown, LOOSELY), f"{command}\n{shown}"


@pytest.mark.slow
@pytest.mark.parametrize("page", [*WITH_EXAMPLES, RELEASED], ids=lambda page: page.stem)
def test_the_examples_run(page, tmp_path, monkeypatch):
    """A block that names a file is saved as it. Commands that serve forever are only parsed."""
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONUTF8", "1")
    blocks = FENCE.findall(page.read_text(encoding="utf-8"))
    assert blocks
    for language, file, body in blocks:
        if file:
            (tmp_path / file).write_text(body, encoding="utf-8")
            assert language != "toml" or server._read_login(tmp_path / file)
        elif language == "console":
            replay(body)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(body, {}, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=LOOSELY).run(example).failed
        else:
            for line in re.findall(r"^lfp (.*)", body, re.MULTILINE):
                name, *arguments = shlex.split(line, comments=True)
                COMMANDS[name].make_context(name, arguments)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_and_paths_lead_somewhere(page):
    text = FENCE.sub("", page.read_text(encoding="utf-8"))
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        target = page.parent / file if file else page
        assert target.is_file(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
    for path in re.findall(r"`(\w+/[\w/]*(?:\.\w+)?)`", text):
        assert (ROOT / path).exists(), path


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("scenarios.md", lfp.Scenario.model_fields),
        ("commands.md", [*Settings.model_fields, *lfp.__all__]),
        ("commands.md", [f"lfp {name}" for name in COMMANDS]),
    ],
    ids=["scenario keys", "settings and the library", "commands"],
)
def test_every_name_is_documented(page, names):
    assert [name for name in names if f"`{name}`" not in text_of(page)] == []


def test_the_stated_limits_are_the_real_ones():
    stated = re.findall(r"\| ([\d,]+) \|$", text_of("limits.md"), re.MULTILINE)
    real = [
        value >> 20 if name.endswith("BYTES") else value
        for name, value in vars(limits).items()
        if name.isupper() and name != "SMALLEST"
    ]
    assert sorted(int(number.replace(",", "")) for number in stated) == sorted(real)
