"""Backups on full disks and from read-only folders."""

import os
import shutil
import subprocess
import sys

import pytest

import lfp
from store import History, HistoryError, files, transfer
from tests.store.test_history import record, released
from tests.support import LFP, task

posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX limits and permissions")


def limited(size, *arguments):
    """A command that can make no file larger than this."""
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    command = [*LFP, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, preexec_fn=limit)


def restored(file, home):
    return transfer.restore(History(home), file)


@posix
@pytest.mark.slow
def test_on_a_nearly_full_disk_a_backup_is_whole_or_refused(history, tiny, line, tmp_path):
    record(history, tiny)
    size, file = history.database.path.stat().st_size, tmp_path / "saved"
    transfer.backup(history, file)
    lfp.write(line, plant := tmp_path / "line.json")
    assert "saved as run" in limited(size, "solve", plant).stdout
    assert files.log_of(history.database.path).exists(), "the disk was not full enough"

    refused = limited(size, "backup", file)
    assert (refused.returncode, refused.stdout) == (2, "") and "full" in refused.stderr
    assert restored(file, tmp_path / "a") == 1 and not list(tmp_path.glob("lfp-*"))
    assert "Nothing was deleted" in limited(size, "delete", tiny.name, "--yes").stderr
    assert limited(size, "runs").stdout.count("finished") == 2
    assert restored(history.database.path, tmp_path / "b") == 2
    history.database.copy_to(file)  # to a disk with room, while the log is still apart
    assert restored(file, tmp_path / "c") == 2


def test_a_copy_that_reads_back_wrong_is_refused(history, tiny, tmp_path, monkeypatch):
    record(history, tiny)
    transfer.backup(history, stale := tmp_path / "stale")
    history.annotate(history.runs()[0].id, "Renamed", [], "")
    copy = shutil.copyfile
    monkeypatch.setattr(shutil, "copyfile", lambda _, target: copy(stale, target))
    with pytest.raises(HistoryError, match="differs"):
        transfer.backup(history, tmp_path / "new")
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("suffix", ["", ".wal", ".lock"])
def test_a_backup_cannot_take_the_place_of_the_historys_own_files(history, suffix):
    with pytest.raises(HistoryError, match="history's own"):
        transfer.backup(history, history.home / f"history.duckdb{suffix}")


def as_a_reader(home, *arguments):
    """A command that may not write in the home. Root first gives up its right to."""
    drop = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    if drop and not shutil.which("setpriv"):
        pytest.skip("root may write anywhere, and setpriv is absent")
    paths = {path: path.stat().st_mode for path in (home, *home.rglob("*"))}
    try:
        for path, mode in paths.items():
            path.chmod(mode & ~0o222)
        done = subprocess.run([*drop, *LFP, *map(str, arguments)], capture_output=True, text=True)
    finally:
        for path, mode in paths.items():
            path.chmod(mode)
    assert {home, *home.rglob("*")} == set(paths) and done.returncode == 0, done.stderr
    return done.stdout


@posix
@pytest.mark.slow
def test_runs_and_backup_work_from_a_read_only_home(history, tiny, tmp_path):
    record(history, tiny)
    alive, dead = (history.begin_run(task(tiny), "running") for _ in range(2))
    dead.save(task(tiny).run())
    dead.release(keep_progress=True)
    listed = [line.split() for line in as_a_reader(history.home, "runs").splitlines()[1:]]
    assert [line[-3:] for line in listed[::2]] == [
        [state, "optimal", "50.00"] for state in ("interrupted", "finished")
    ]
    assert listed[1][0] == alive.id and "running" in listed[1]
    assert "Saved 3 runs" in as_a_reader(history.home, "backup", file := tmp_path / "saved")
    assert restored(file, tmp_path / "other") == 3


@posix
@pytest.mark.slow
def test_a_read_only_history_of_an_older_release_is_listed_too(history):
    released(history, 1)
    assert as_a_reader(history.home, "runs").count("finished") == 4
