"""Deleting a plant."""

import sys

import duckdb
import pytest

import lfp
from lfp.parallel.workers import Pool
from store import HistoryError, deletion, files, origins, transfer
from tests.store.test_history import record, released
from tests.support import NASTY, edited, nasty_plant, run, task
from workbench.jobs import Job

SECRET = "Zq7"


@pytest.fixture
def secret(history, tiny):
    """A plant with something in every table, whose every text is marked."""
    items = [item.replace(id=f"{SECRET}-{item.id}") for item in tiny.items]
    plant = tiny.replace(name=f"{SECRET} works", items=items)
    history.add_plant(plant, [f"Read {SECRET}."])
    record(history, plant, name=SECRET, receipt=[f"Read {SECRET} again."])
    origins.keep(history, plant, [(f"{SECRET}.csv", f"part\n{SECRET}".encode())], ["shape"], {})
    history.adopt(plant, later := edited(plant, current_container="Pallet", holding_cost=3))
    history.save_recipe("shape", {"name": SECRET}, plant)
    history.save_scenario(plant.name, lfp.Scenario(name=SECRET))
    history.add_race(f"{plant.name}: with no run yet")
    sweep = history.begin_group("sweep", SECRET, "a", [{"pin": SECRET}])
    history.add_points(sweep.id, [(0, job := task(later), job.run())], "")
    history.finish(sweep, "finished", None)
    return plant


def contents(history):
    with duckdb.connect(history.database.path) as db:
        return {table: db.table(table).order("all").fetchall() for table in files.tables(db)}


def test_it_goes_from_the_rows_and_the_bytes_and_nothing_else_does(history, request):
    released(history, 3)
    history.count()
    before = contents(history)
    secret = request.getfixturevalue("secret")
    stored = contents(history)
    assert SECRET.encode() in history.database.path.read_bytes()
    said = deletion.preview(history, [secret.name])
    assert contents(history) == stored
    assert said.rows == {table: len(stored[table]) - len(before[table]) for table in said.rows}
    assert all(said.rows.values())
    deletion.delete(history, [secret.name])
    assert contents(history) == before
    left = [path for path in history.home.rglob("*") if path.is_file()]
    assert not [path for path in left if SECRET.encode() in path.read_bytes()]
    with pytest.raises(HistoryError):
        history.instance(secret.digest)
    record(history, secret)


def test_what_stays_no_longer_speaks_of_it(history, secret, tiny):
    carried = history.adoption_for(secret).after(secret, secret)
    note = f"Read with the recipe saved for '{secret.name}' on 2026-01-05."
    history.add_plant(tiny, [note], type(carried)(secret.name, carried.adopted, {}))
    entries = [{"instance": name} for name in (f"{secret.name} (0a1b2c)", tiny.name)]
    study = history.begin_group("study", "auto on 2 plants", "b", entries)
    jobs = [task(secret), task(tiny)]
    history.add_points(study.id, [(n, job, job.run()) for n, job in enumerate(jobs)], "")
    history.finish(study, "finished", None)
    deletion.delete(history, [secret.name])
    assert SECRET not in str(contents(history))
    assert SECRET.encode() not in history.database.path.read_bytes()
    assert list(history.points(study.id)) == [1] and history.adoption(tiny.digest)
    assert "for a deleted plant on" in history.plant_receipt(tiny.digest)[0]


def test_the_command_says_what_goes_and_names_the_backups_that_have_it(history, tmp_path, request):
    transfer.backup(history, tmp_path / "too early")
    secret = request.getfixturevalue("secret")
    for name in ("has it", "moved"):
        transfer.backup(history, tmp_path / name)
    (tmp_path / "moved").rename(history.home / "by hand")
    history.add_plant(secret.replace(name="Next week"))

    asked = run("delete", secret.name, input="")
    assert asked.returncode == 2 and "--yes" in asked.stderr and history.count() == 2
    assert "2 versions of 3 parts" in asked.stdout
    assert "2 runs; 2 sweeps, races or studies; 1 saved scenario; 1 uploaded file" in asked.stdout
    done = run("delete", secret.name, "--yes").stdout.partition("Deleted.\n")[2].splitlines()
    assert [line.rpartition(": ")[2] for line in done[:-1]] == [
        *(str(path.resolve()) for path in (tmp_path / "has it", history.home / "by hand")),
        str(tmp_path.resolve() / "moved"),
        "'Next week'.",
    ]
    assert [plant.name for plant in history.plants()] == ["Next week"]
    with pytest.raises(lfp.InputError, match="Did you mean 'Next week'"):
        deletion.delete(history, ["next wek"])


@pytest.mark.skipif(sys.platform == "win32", reason="it needs links and POSIX permissions")
def test_a_private_history_behind_a_link_stays_so(history, secret, tmp_path):
    link = history.database.path
    link.symlink_to(real := link.rename(tmp_path / "elsewhere"))
    real.chmod(0o600)
    deletion.delete(history, [secret.name])
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o600
    assert SECRET.encode() not in real.read_bytes()


def test_an_upgrades_backup_is_named(history):
    released(history, 1)
    (backup,) = deletion.delete(history, ["Tiny example"]).backups.holding
    assert backup.suffix == ".backup" and not history.runs()


def test_a_name_is_only_a_name(history, tiny):
    for name in (*NASTY, "%", "{old}", tiny.name):
        history.add_plant(nasty_plant().replace(name=name))
    deletion.delete(history, [*NASTY, "%", "{old}"])
    assert [plant.name for plant in history.plants()] == [tiny.name]


def test_a_deletion_that_fails_leaves_everything(history, secret, monkeypatch):
    before = contents(history)
    lease = history.begin_run(task(secret), "running")
    monkeypatch.setattr(deletion, "_PATIENCE", 0)
    with pytest.raises(HistoryError, match="still at work"):
        deletion.delete(history, [secret.name])
    history.finish(lease, "stopped", None)
    history.delete([lease.id])
    assert contents(history) == before and not list(history.home.glob("lfp-*"))


@pytest.mark.slow
def test_a_run_at_work_is_stopped_first(history, line):
    job = Job(
        task(line, method="grasp", iterations=10**9, time_limit=600), pool := Pool(1), history
    )
    try:
        assert job.id in deletion.delete(history, [line.name]).runs
        assert job.wait(60) and (job.state, history.plants()) == ("stopped", [])
    finally:
        job.stop()
        pool.close()
