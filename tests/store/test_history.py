"""The history, on real DuckDB files."""

import datetime
import gzip
import json
import random
import subprocess
import sys

import duckdb
import pytest

import lfp
from store import History, HistoryError, origins, schema, transfer
from store.records import Filter
from tests.support import NASTY, ROOT, TINY, edited, nasty_plant, run, task


def record(history, plant, scenario=None, **about):
    job = task(plant, scenario)
    return history.add_run(job, job.run(), **about)


def test_a_run_is_kept_whole_and_its_plant_once(history, tiny):
    job = task(tiny, {"name": "Lean", "rent": {"Pallet": 1}}, model="mod3", seed=4)
    result = job.run()
    history.add_run(job, result)
    history.add_run(job, result, started_by="someone@example.com")
    reopened = History(history.home)
    newest, _ = reopened.runs()
    again = reopened.task(newest)
    assert (again.instance, again.scenario, again.settings) == (tiny, job.scenario, job.settings)
    assert reopened.result(newest.id) == result and again.run().cost == result.cost
    assert (newest.started_by, newest.versions["lfp"]) == ("someone@example.com", lfp.__version__)
    assert len(reopened.plants()) == 1


def test_an_edit_is_a_new_version_and_old_runs_keep_theirs(history, tiny):
    record(history, tiny)
    record(history, edited(tiny, holding_cost=9))
    assert [history.task(one).instance.items[0].holding_cost for one in history.runs()] == [9, 0.1]


def test_filters_notes_and_deletion(history, tiny):
    first, second = record(history, tiny), record(history, nasty_plant(), name=NASTY[3])
    history.annotate(first, "Week 2", ["Größe", "100%"], "For the review")

    def found(**which):
        return [one.id for one in history.runs(Filter(**which))]

    assert found(text="größe REVIEW") == found(text="%") == found(plants=(tiny.name,)) == [first]
    assert found(text=NASTY[3]) == [second]
    assert found(states=("stopped",)) == found(methods=("lb",)) == []
    assert found(before=datetime.datetime(2000, 1, 1)) == []
    assert found(since=datetime.datetime(2000, 1, 1)) == [second, first]
    history.delete([first])
    assert (found(), history.result(first)) == ([second], None)


def test_a_run_lives_as_long_as_its_owner(history, tiny):
    job = task(tiny)
    lease = history.begin_run(job, "running")
    lease.save(result := job.run())
    history.delete([lease.id])
    assert [one.state for one in History(history.home).runs()] == ["running"]
    lease.release(keep_progress=True)
    assert [(one.state, one.cost) for one in history.runs()] == [("interrupted", 50)]
    assert history.result(lease.id) == result


WRITER = """
import os, sys, time, lfp
from store import History
from tests.support import TINY, task
job = task(lfp.read(TINY))
result = job.run()
for seconds in sys.stdin:
    if (child := os.fork()) == 0:
        history = History()
        while True:
            lease = history.begin_run(job, "running")
            history.finish(lease, "finished", result)
            os.write(1, f"{lease.id}\\n".encode())
    time.sleep(float(seconds))
    os.kill(child, 9)
    os.waitpid(child, 0)
    print("killed", flush=True)
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="it forks, to spare fifty start-ups")
def test_killing_a_writer_fifty_times_loses_no_finished_run(history):
    rng, finished = random.Random(0), set()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", WRITER], cwd=ROOT, text=True, **pipes) as writer:
        for _ in range(50):
            print(rng.uniform(0.01, 0.4), file=writer.stdin, flush=True)
            finished |= {line.strip() for line in iter(writer.stdout.readline, "killed\n")}
            states = {one.id: one.state for one in history.runs()}
            assert all(states[id] == "finished" for id in finished)
            assert set(states.values()) <= {"finished", "interrupted"}
    assert len(finished) > 10 and all(history.result(id).cost == 50 for id in sorted(finished)[:10])


def make_newer(history):
    with duckdb.connect(history.database.path) as db:
        db.execute("UPDATE schema_version SET version = 99")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda h: h.database.path.write_bytes(b"not a database"), "damaged"),
        (lambda h: h.database.path.write_bytes(b""), "damaged"),
        (lambda h: h.database.path.write_bytes(h.database.path.read_bytes()[:20_000]), "damaged"),
        (make_newer, "from a newer release of lfp"),
    ],
)
def test_an_unusable_history_is_reported_and_untouched(history, tiny, spoil, words):
    record(history, tiny)
    spoil(history)
    before = history.database.path.read_bytes()
    solved, listed = run("solve", TINY, "--json"), run("runs")
    assert (solved.returncode, json.loads(solved.stdout)["cost"]) == (0, 50)
    assert "Not saved" in solved.stderr and words in solved.stderr
    assert listed.returncode == 2 and words in listed.stderr
    assert history.database.path.read_bytes() == before


def test_a_history_that_cannot_be_written_costs_only_a_warning(home):
    home.write_text("a file, where the folder should be")
    solved = run("solve", TINY, "--json")
    assert (solved.returncode, json.loads(solved.stdout)["cost"]) == (0, 50)
    assert "Warning: Not saved" in solved.stderr


HOLDER = "import duckdb, sys; db = duckdb.connect(sys.argv[1]); print(flush=True); sys.stdin.read()"


def test_a_history_in_use_is_told_from_a_damaged_one_whatever_its_name(tiny, tmp_path):
    record(history := History(tmp_path / "clock lock"), tiny)
    path, pipes = history.database.path, {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLDER, path], **pipes) as holder:
        holder.stdout.readline()
        with pytest.raises(HistoryError, match="Another program"):
            history.runs()
    with duckdb.connect(path), pytest.raises(HistoryError, match="Another program"):
        history.runs()
    assert len(history.runs()) == 1
    path.write_bytes(path.read_bytes()[:20_000])
    with pytest.raises(HistoryError, match="is damaged"):
        history.runs()


def released(history, version):
    history.home.mkdir()
    stored = ROOT / f"tests/data/history-v{version}.duckdb.gz"
    history.database.path.write_bytes(gzip.decompress(stored.read_bytes()))


@pytest.mark.parametrize("version", range(1, len(schema.MIGRATIONS) + 1))
def test_every_released_schema_opens_whole(history, version):
    released(history, version)
    named = history.runs(Filter(text="kept"))
    assert [(one.name, one.tags, one.cost) for one in named] == [("Rented", ["kept"], 45)]
    for one in history.runs():
        again, result = history.task(one), history.result(one.id)
        assert again.instance.digest == one.instance
        assert again.run().cost == result.cost == one.cost
    (sweep,) = history.groups()
    assert len(history.points(sweep.id)) == len(sweep.spec) == 3
    assert [one.rent for one in history.scenarios("Tiny example")] == [{"Pallet": 1}]
    if version > 1:
        newest = history.runs()[0]
        plant = history.instance(newest.instance)
        assert history.receipt(newest.id) == ("Read 2 parts.",)
        assert history.recipes("shape")[0].body["decimal"] == ","
        assert history.adoption_for(plant).carry_to(plant).moved == 1
    if version > 2:
        (origin,) = origins.newest(history)
        assert origins.files(history, origin) == [
            ("tiny.json", history.instance(origin.instance).text.encode())
        ]


def test_a_migration_keeps_every_value_of_every_kind_of_run(history):
    released(history, "1-mixed")

    def contents(names=None):
        with duckdb.connect(history.database.path) as db:
            tables = ("instances", "scenarios", "groups", "runs", "results")
            names = names or {table: db.table(table).columns for table in tables}
            return names, [db.table(t).select(*names[t]).order("all").fetchall() for t in tables]

    names, before = contents()
    history.plants()
    assert contents(names)[1] == before and all(before)
    runs = history.runs()
    assert {one.status for one in runs} == {"optimal", "infeasible", "relaxed", None}
    assert {one.state for one in runs} == {"finished", "stopped", "interrupted"}
    for one in runs[1:]:
        assert history.task(one).instance.digest == one.instance
        assert (history.result(one.id).cost, history.receipt(one.id)) == (one.cost, ())
    (warning, *_) = history.result(runs[-1].id).warnings  # the first demo, with Wednesday closed
    assert "KLT-4315" in warning and "Tue" in warning


def test_a_migration_backs_up_first_and_is_all_or_nothing(history, monkeypatch):
    released(history, 1)
    before, steps = history.database.path.read_bytes(), schema.MIGRATIONS
    monkeypatch.setattr(schema, "MIGRATIONS", (*steps, "DELETE FROM runs; SELECT nonsense"))
    with pytest.raises(HistoryError):
        history.runs()
    assert [path.read_bytes() for path in history.home.glob("*.backup")] == [before]
    monkeypatch.setattr(schema, "MIGRATIONS", (*steps, "ALTER TABLE runs ADD COLUMN more TEXT"))
    assert len(history.runs()) == 4


def test_backup_and_restore_move_everything_and_overwrite_nothing(history, tiny, tmp_path):
    id = record(history, tiny)
    history.save_scenario(tiny.name, lfp.Scenario(name="Lean", fleet_factor=0.5))
    assert run("backup", file := tmp_path / "it's a backup").returncode == 0
    other = History(tmp_path / "other")
    own = record(other, tiny)
    other.save_scenario(tiny.name, lfp.Scenario(name="Lean", fleet_factor=0.9))
    assert [transfer.restore(other, file) for _ in range(2)] == [1, 0]
    assert {one.id for one in other.runs()} == {id, own} and other.result(id) == history.result(id)
    assert [one.fleet_factor for one in other.scenarios(tiny.name)] == [0.9, 0.5]
    refused = run("restore", TINY)
    assert refused.returncode == 2 and "no backup" in refused.stderr
