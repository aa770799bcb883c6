"""The commands that answer a manager's questions."""

import csv
import json
import signal
import sys

import openpyxl
import pytest
import typer
from typer.testing import CliRunner

import lfp
from lfp.solve import Task
from tests.support import TINY, nasty_plant, run, start
from workbench import cli
from workbench.cli.decisions import command_for
from workbench.decisions import Decision


def call(*arguments):
    done = CliRunner().invoke(cli.app, list(map(str, arguments)), catch_exceptions=False)
    return done.exit_code, done.stdout


def record(*arguments, status=0):
    code, text = call(*arguments, "--json")
    assert code == status
    return json.loads(text)


@pytest.fixture
def priced(tiny, write):
    kinds = [k.replace(price=p) for k, p in zip(tiny.containers, (100, 300), strict=True)]
    plant = tiny.replace(containers=kinds, periods_per_year=200, currency="EUR")
    return write(plant.to_dict(), "priced.json")


def test_buy_has_the_keys_of_the_contract(priced):
    found = json.loads(run("buy", priced, "--life", 5, "--curve", "--json").stdout)
    expected = {"buy": {"Pallet": 1}, "cost": 44, "outlay": 300, "saving": 600, "idle": {"Box": 1}}
    assert {key: found[key] for key in expected} == expected
    assert [point["saving"] for point in found["curve"]][-2:] == [0, 600]
    assert record("buy", priced, "--life", 5, "--budget", 299)["buy"] == {}
    _, text = call("buy", priced, "--life", 5)
    assert text.startswith(
        "Buy 1 Pallet for €300. That saves €300 a year, and pays back in 12 months."
    )


def test_risk_is_the_librarys_and_a_target_adds_two_ways(priced):
    noise = ("--part-noise", 0.1, "--plant-noise", 0.02, "--draws", 500, "--seed", 3)
    found = record("risk", priced, *noise, "--target", 0.9)
    same = lfp.risk(lfp.read(priced), part_noise=0.1, plant_noise=0.02, draws=500, seed=3)
    assert (found["holds"], found["margin"]) == (same.holds, same.margin)
    assert found["holds"] < 0.9 <= found["containers"]["holds"]
    assert not found["reserve"]["reached"]
    assert record("risk", priced, "--part-noise", 0)["holds"] == 1


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_progress_goes_to_stderr_and_ctrl_c_keeps_the_draws_so_far():
    running = start("risk", TINY, "--draws", 10**9, "--json")
    try:
        assert any("draws" in line for line in running.stderr)
        running.send_signal(signal.SIGINT)
        found = json.loads(running.communicate(timeout=60)[0])
    finally:
        running.kill()
    assert 0 < found["draws"] < 10**9
    assert 0 < found["holds"] < 1


def test_the_smallest_fleet_goes_by_count_unless_asked(priced):
    assert record("min-fleet", priced)["fleet"] == {"Box": 1, "Pallet": 2}
    by_value = record("min-fleet", priced, "--by", "value")
    assert (by_value["fleet"], by_value["value"], by_value["cost"]) == (
        {"Box": 3, "Pallet": 0},
        300,
        60,
    )


def test_changes_are_listed_adopted_and_then_fit(tmp_path, history):
    assert [point["count"] for point in record("changes", TINY)["curve"]] == [0, 1, 2]
    found = record("changes", TINY, "--count", 2, "--adopt", new := tmp_path / "new.json")
    moves = {one["part"]: one["after"] for one in found["changes"]}
    adoption = history.adoption(lfp.read(new).digest)
    assert {part: move.now for part, move in adoption.moves.items()} == moves != {}
    assert call("changes", new, "--mend") == (0, "Today's containers still fit.\n")


def test_limits_and_ways_out(priced, write):
    [limit] = record("limits", priced)["limits"]
    assert (limit["name"], limit["one_more"]) == ("Pallet", 6)
    cut = write({"fleet": {"Box": 1}}, "cut.json")
    ways = record("ways-out", priced, "--scenario", cut)["ways"]
    assert [(way["add"], way["outlay"], way["cost"]) for way in ways[:2]] == [
        ({"Pallet": 1}, 300, 44),  # €200 more, to save €600 a year
        ({"Box": 1}, 100, 50),
    ]
    assert call("ways-out", priced) == (0, "There is a plan, so no way out is needed.\n")


@pytest.mark.parametrize(
    "command",
    [
        ["buy", "--life", 5, "--curve"],
        ["risk", "--target", 0.9],
        ["changes"],
        ["changes", "--count", 1],
        ["changes", "--mend"],
        ["limits"],
        ["recommend"],
        ["min-fleet"],
    ],
    ids=lambda command: " ".join(map(str, command)),
)
def test_with_no_plan_the_status_is_one_and_the_reason_is_given(command, priced, write, tmp_path):
    shut = write({"closed_periods": ["Mon"]}, "shut.json")
    code, text = call(
        command[0], priced, *command[1:], "--scenario", shut, "--out", tmp_path / "a.html"
    )
    assert code == 1
    assert "Mon" in text
    assert "closed" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_an_answer_is_saved_in_every_format_and_names_stay_text(write, tmp_path):
    plant = nasty_plant()
    kinds = [kind.replace(price=1) for kind in plant.containers]
    path = write(plant.replace(containers=kinds, periods_per_year=200).to_dict(), "plant.json")
    out = {suffix: tmp_path / f"out{suffix}" for suffix in (".json", ".csv", ".xlsx", ".html")}
    [sentence] = {
        call("buy", path, "--life", 5, "--out", f)[1].split("\n")[0] for f in out.values()
    }
    assert sentence.startswith("Buy ")
    assert json.loads(out[".json"].read_text()) == record("buy", path, "--life", 5)
    rows = list(csv.reader(out[".csv"].read_text(encoding="utf-8-sig").splitlines()))
    assert rows[0][:3] == ["Container", "Owned", "Buy"]
    assert not any(row[0].startswith("=") for row in rows)
    assert any(sentence in row for row in openpyxl.load_workbook(out[".xlsx"])["Summary"].values)
    assert "<b>x</b>" not in out[".html"].read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (["buy", "--life", 5], "price"),
        (["buy", "--life", "nan"], "life"),
        (["risk", "--target", 95], "such as 0.95"),
        (["risk", "--out", "a.pdf"], ".html"),
        (["min-fleet", "--by", "size"], "'value'"),
        (["changes", "--count", 1, "--mend"], "not both"),
        (["changes", "--adopt", "a.json"], "--count"),
    ],
)
def test_bad_input_says_how_to_fix_it(command, words):
    with pytest.raises(lfp.InputError, match=words):
        call(command[0], TINY, *command[1:])


@pytest.mark.parametrize(
    "command",
    [
        "solve plant.json --out plant.json",
        "solve plant.json --out link.json",
        "solve plant.json --scenario case.json --out ./case.json",
        "limits plant.json --recipe case.json --out case.json",
        "changes plant.json --count 1 --adopt plant.json",
        "changes plant.json --count 1 --adopt new.json --out new.json",
        "convert plant.json plant.json",
        "convert plant.json case.json --adopted case.json",
    ],
)
def test_no_command_overwrites_one_of_its_inputs(command, tiny, write, tmp_path, monkeypatch):
    write(tiny.to_dict(), "plant.json"), write({}, "case.json")
    (tmp_path / "link.json").hardlink_to(tmp_path / "plant.json")
    before = {path: path.read_bytes() for path in tmp_path.glob("*.json")}
    monkeypatch.chdir(tmp_path)
    with pytest.raises(lfp.InputError, match="would overwrite"):
        call(*command.split())
    assert {path: path.read_bytes() for path in tmp_path.glob("*.json")} == before


@pytest.mark.parametrize("command", [["solve", "--no-save"], ["limits"]])
def test_the_file_is_written_though_nobody_reads_what_is_printed(command, tmp_path, monkeypatch):
    def closed(*_, file=None, **__):
        if file is None:
            raise BrokenPipeError

    monkeypatch.setattr("builtins.print", closed)
    with pytest.raises(BrokenPipeError):
        call(*command, TINY, "--out", out := tmp_path / "out.json")
    assert json.loads(out.read_text())


def test_a_new_decision_needs_only_its_entry():
    new = Decision("mend", "Mend", "Help.", "lfp:fewest_changes", "changes:standing", ("standing",))
    (app := typer.Typer()).command()(command_for(new))
    assert CliRunner().invoke(app, [str(TINY)]).stdout.startswith("Today's containers still")


@pytest.mark.parametrize("command", [["solve", "--no-save"], ["limits"]])
def test_running_out_of_memory_is_said(command, monkeypatch, capsys):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(Task, "finish", exhausted)
    monkeypatch.setattr(sys, "argv", ["lfp", *command, str(TINY)])
    monkeypatch.setattr("gc.set_threshold", lambda *_: None)
    with pytest.raises(SystemExit) as ended:
        cli.main()
    printed = capsys.readouterr()
    assert (ended.value.code, printed.out) == (2, "")
    assert "memory ran out" in printed.err.lower()


def test_long_run_is_added_to_a_scenario_that_has_none(priced, write):
    assert record("buy", priced, "--life", 5, "--long-run")["scenario"]["long_run"] == {}
    own = write({"long_run": {"periods": 20}, "fleet_factor": 3}, "own.json")
    found = record("solve", priced, "--scenario", own, "--long-run", "--no-save")
    assert found["details"]["long_run"]["periods"] == 20
