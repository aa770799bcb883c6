"""The command line, as a process."""

import json
import re
import signal
import subprocess
import sys

import psutil
import pytest
import typer

import lfp
from lfp import io
from tests.orders import RECIPE, orders
from tests.support import DEMO, ROOT, TINY, edited, run, start, until
from workbench.cli import app

LOOP = ROOT / "tests/data/demo-loop.json"


def output(*arguments):
    done = run(*arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_solve_prints_the_result_and_records_it(tmp_path):
    result = output("solve", TINY, "--out", tmp_path / "result.json")
    assert result["plan"][0] == {"item": "001", "container": "Pallet", "deliveries": [1, 0]}
    assert result.keys() >= {
        "status",
        "cost",
        "bound",
        "gap",
        "seconds",
        "breakdown",
        "rented",
        "shortfall",
        "reasons",
        "trace",
    }
    assert json.loads((tmp_path / "result.json").read_text()) == result
    assert output("solve", TINY, "--no-save", "--solver", "glpk", "--model", "mod1")["cost"] == 50
    assert [(r["state"], r["status"], r["cost"]) for r in output("runs")] == [
        ("finished", "optimal", 50)
    ]


def test_no_plan_is_exit_status_one(write):
    done = run("solve", TINY, "--scenario", write({"fleet": {"Box": 1}}, "s.json"))
    assert done.returncode == 1 and "is 1 short" in done.stdout


def test_the_largest_causes_come_first_and_the_rest_on_request(write):
    pair = {"capacity": 1, "lead_time": 1}
    plant = {
        "periods": ["Mon"],
        "containers": [{"id": f"K{n}", "fleet": 1, "trip_cost": 1} for n in range(2, 8)],
        "items": [
            {"id": str(n), "holding_cost": 1, "demand": [n], "packaging": {f"K{n}": pair}}
            for n in range(2, 8)
        ],
    }
    few, every = (run("solve", write(plant, "p.json"), *more) for more in ([], ["--all-causes"]))
    assert "--all-causes" in few.stdout and "--all-causes" not in every.stdout
    named = [re.findall(r"^(?!To fix).*?K(\d)", done.stdout, re.MULTILINE) for done in (few, every)]
    assert named == [list("765"), list("765432")]


@pytest.mark.slow
def test_a_warning_reaches_every_output(write):
    closed = write({"closed_periods": ["Wed"]}, "s.json")
    done = run("solve", LOOP, "--scenario", closed, "--gap", 0.01)
    assert all("Warning: " in text and "KLT-4315" in text for text in (done.stdout, done.stderr))
    assert "KLT-4315" in output("runs")[0]["warnings"][0]
    swept = run("sweep", LOOP, "--vary", "closed_periods=,Wed", "--gap", 0.01, "--json")
    assert ["warnings" in point for point in json.loads(swept.stdout)] == [False, True]
    assert "at 1 point" in swept.stderr and run("runs").stdout.count("with a warning") == 2


def test_questions_are_exit_status_two_and_a_recipe_settles_them(write, history):
    table = write(orders())
    asked = run("solve", table, "--json")
    assert (asked.returncode, asked.stdout) == (2, "")
    assert '{"fill": {"fleet": "needed"}}' in asked.stderr and "--recipe" in asked.stderr
    done = run("solve", table, "--json", "--recipe", write(RECIPE, "recipe.json"))
    assert json.loads(done.stdout)["cost"] == 165 and done.stderr.startswith("Read 4 parts")
    receipt = history.receipt(history.runs()[0].id)
    assert "Took 5 for the trip cost." in receipt and all(line in done.stderr for line in receipt)


def test_a_saved_recipe_settles_its_own_plants_file_and_no_other(write, history, tmp_path):
    source = io.Source(orders().encode(), "week 1.csv")
    history.save_recipe(source.shape, RECIPE, source.read(RECIPE).instance)
    done = run("convert", write(orders(1)), out := tmp_path / "week 2.json")
    assert "recipe saved for 'week 1'" in done.stderr and lfp.read(out).periods[0] == "2027-01-11"
    assert run("convert", write(orders(1, "WXYZ")), out).returncode == 2


def test_adopted_containers_carry_over_to_a_later_file(tiny, write, tmp_path):
    adopted = write(lfp.adopt(tiny, lfp.solve(tiny).plan).to_dict(), "adopted.json")
    later = write(edited(tiny, demand=[1, 2]).to_dict(), "later.json")
    done = run("convert", later, out := tmp_path / "out.json", "--adopted", adopted)
    items = lfp.read(out).items
    assert [item.current_container for item in items] == ["Pallet", "Box", "Box"]
    assert items[0].demand == (1, 2) and "2 parts keep" in done.stderr
    assert "too few parts" in run("convert", DEMO, out, "--adopted", adopted).stderr


def test_every_command_that_reads_a_plant_takes_a_recipe():
    commands = typer.main.get_command(app).commands.values()
    options = [{one.name for one in command.params} for command in commands]
    readers = [names for names in options if names & {"instance", "source"}]
    assert len(readers) >= 6 and all("recipe" in names for names in readers)


def test_money_has_its_currency(tiny, write):
    plant = write(tiny.replace(currency="EUR", periods_per_year=250).to_dict(), "p.json")
    printed = run("solve", plant).stdout
    assert "Cost (EUR)" in printed and "its containers cost €7,950 a year" in printed


def test_every_limit_of_the_shop_floor_can_be_swept(write):
    plant = {
        "periods": ["Mon"],
        "stations": [{"id": "S.1", "space": 9}],
        "containers": [
            {"id": "Box", "fleet": 9, "trip_cost": 1, "footprint": 1},
            {"id": "Cage", "fleet": 9, "trip_cost": 1, "footprint": 5, "load": 5},
        ],
        "items": [
            {
                **{"id": "A", "station": "S.1", "weight": 1, "holding_cost": 0, "demand": [20]},
                "packaging": {
                    "Box": {"capacity": 10, "lead_time": 1},
                    "Cage": {"capacity": 20, "lead_time": 1},
                },
            }
        ],
    }
    keys = "space.S.1=9,4", "space_factor=1,0.8", "max_weight.Cage=20,19", "max_load=5,4"
    vary = [word for key in (*keys, "fleet_count=all") for word in ("--vary", key)]
    points = output("sweep", write(plant, "p.json"), *vary, "--no-save", "--workers", 1)
    assert [n for n, point in enumerate(points) if point["cost"] != 2] == [0, 4]


@pytest.mark.slow
def test_generate_convert_min_fleet_and_sweep(tmp_path):
    made, book = tmp_path / "a.csv", tmp_path / "b.xlsx"
    run("generate", "--items", 5, "--types", 2, "--periods", 3, "--seed", 1, "--out", made)
    run("convert", made, book)
    assert lfp.read(book) == lfp.generate(5, 2, 3, 1)
    run("convert", book, tmp_path / "c.lp", "--model", "mod4")
    assert "same_type" in (tmp_path / "c.lp").read_text()
    least = output("min-fleet", TINY)
    assert (least["fleet"], least["cost"]) == ({"Box": 1, "Pallet": 2}, 44)
    points = output("sweep", TINY, "--vary", "fleet.Pallet=0:2:1", "--vary", "trip_factor=1,2")
    assert points[2] == {
        "values": {"fleet.Pallet": 1, "trip_factor": 1},
        "status": "optimal",
        "cost": 50,
        "bound": 50,
    }
    assert [p["cost"] for p in points] == [None, None, 50, 98, 44, 80]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "absent.csv"], "absent.csv"),
        (["solve", TINY.parent], "instances"),
        (["solve", TINY, "--scenario", TINY], "lfp-scenario/1"),
        (["solve", TINY, "--recipe", TINY], "lfp-recipe/1"),
        (["solve", TINY, "--method", "magic"], "'auto'"),
        (["solve", TINY, "--time-limit", "nan"], "time_limit"),
        (["solve", TINY, "--set", "radios=3"], "'radius'"),
        (["solve", TINY, "--method", "grasp", "--relax"], "no linear relaxation"),
        (["solve", TINY, "--out", "absent/plan.json"], "folder that exists"),
        (["sweep", TINY, "--vary", "fleet_factor=0:1:1e-9"], "limit of 10,000"),
        (["sweep", TINY, "--vary", "fleet_factor=1:2:0"], "FROM:TO:STEP"),
        (["sweep", TINY, "--vary", "fleet.Bx=1,2"], "'Box'"),
        (["min-fleet", TINY, "--container", "Bx"], "'Box'"),
        (["convert", TINY, "plant.pdf"], ".json, .csv or .xlsx"),
        (["generate", "--items", 10**7, "--out", "a.json"], "past the limit"),
        (["app", "--host", "0.0.0.0"], "--allow-anyone"),
        (["app", "--login", TINY], "not valid TOML"),
    ],
)
def test_bad_input_is_a_message_and_exit_status_two(arguments, words, tmp_path):
    done = run(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr and "Traceback" not in done.stderr


def test_solve_does_not_import_the_heavy_libraries():
    command = [sys.executable, "-X", "importtime", "-m", "workbench.cli", "solve", str(DEMO)]
    imported = {
        line.split("|")[-1].strip()
        for line in subprocess.run(command, capture_output=True, text=True).stderr.splitlines()
    }
    assert "highspy" in imported and not imported & {"pandas", "pyomo", "streamlit", "plotly"}


def long_solve(history):
    process = start("solve", LOOP, "--model", "mod3", "--time-limit", 300, "--json")
    (record,) = until(history.runs)
    until(lambda: getattr(history.result(record.id), "plan", None))
    return process, record.id


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
def test_ctrl_c_keeps_the_best_plan(history):
    process, _ = long_solve(history)
    assert process.stderr.readline().startswith("Read 191 parts")
    assert "cost" in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    result = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, result["status"]) == (0, "feasible")
    assert lfp.check(lfp.read(LOOP), result["plan"]).cost == result["cost"]
    assert [(one.state, one.cost) for one in history.runs()] == [("stopped", result["cost"])]


@pytest.mark.slow
def test_a_killed_owner_leaves_an_interrupted_run_and_no_worker(history):
    process, id = long_solve(history)
    (worker,) = psutil.Process(process.pid).children()
    process.kill()
    process.communicate(timeout=60)
    until(lambda: not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE)
    assert [one.state for one in history.runs()] == ["interrupted"]
    assert history.result(id).plan and history.result(id).trace
