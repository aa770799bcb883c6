"""What every saved file has in common."""

import os
import stat
from pathlib import Path

import pytest

import lfp
from store import transfer


def test_no_file_is_moved_out_of_a_private_folder(tmp_path, history, tiny, monkeypatch):
    """On Windows it would stay private. There, `mkdir` makes a folder so for mode 0o700 alone."""
    modes, sources = {}, []
    mkdir, replace = os.mkdir, os.replace
    monkeypatch.setattr(os, "mkdir", lambda p, m=0o777: (modes.update({Path(p): m}), mkdir(p, m)))
    monkeypatch.setattr(os, "replace", lambda a, b: (sources.append(Path(a)), replace(a, b)))
    lfp.write(tiny, tmp_path / "plant.json")
    history.count()
    transfer.backup(history, tmp_path / "backup")
    assert len(sources) == 3
    assert stat.S_IRWXU not in [modes.get(source.parent) for source in sources]


def test_a_failure_leaves_nothing_behind(tmp_path, tiny):
    (tmp_path / "plant.json").mkdir()
    with pytest.raises(lfp.InputError):
        lfp.write(tiny, tmp_path / "plant.json")
    assert [path.name for path in tmp_path.iterdir()] == ["plant.json"]
