"""Files that another program holds open, which Windows then refuses to replace."""

import errno
import os
from contextlib import contextmanager
from pathlib import Path

import pytest

import helpers as h
from helpers.support import checkpoints, jsonfile
from helpers.support.checkpoints import Checkpoint


@pytest.fixture
def holding(monkeypatch):
    """Holds a file open. Other systems than Windows are made to mind that."""

    @contextmanager
    def hold(path):
        replace = Path.replace

        def refuse(source, target):
            if target == path and not file.closed:
                raise PermissionError(errno.EACCES, "Access is denied")
            return replace(source, target)

        with path.open("rb") as file, monkeypatch.context() as patch:
            if os.name != "nt":
                patch.setattr(Path, "replace", refuse)
            yield file

    return hold


def test_a_file_that_is_held_for_a_moment_is_replaced(holding, tmp_path, monkeypatch):
    (path := tmp_path / "file").write_bytes(b"old")
    with holding(path) as file:
        monkeypatch.setattr(jsonfile.time, "sleep", lambda _: file.close())
        jsonfile.write_atomically(path, b"new")
    assert path.read_bytes() == b"new" and list(tmp_path.iterdir()) == [path]


def test_a_checkpoint_that_stays_held_loses_nothing(holding, tmp_path):
    with Checkpoint(tmp_path, "job", []) as saved:
        saved.update(1)
    (path,) = tmp_path.iterdir()
    with holding(path), Checkpoint(tmp_path, "job", []) as saved:
        saved.update(2)
    with Checkpoint(tmp_path, "job", []) as saved:
        assert saved.state == 2
        saved.update(3)
    assert Checkpoint(tmp_path, "job", []).state == 3 and list(tmp_path.iterdir()) == [path]


def test_a_spare_may_be_held_too(holding, tmp_path, monkeypatch):
    def save(state):
        for file in tmp_path.iterdir():  # a disk's clock may be coarse
            os.utime(file, (0, file.stat().st_mtime - 10))
        with Checkpoint(tmp_path, "job", []) as saved:
            saved.update(state)
        return Checkpoint(tmp_path, "job", []).state

    def refuse(*_, **__):
        raise PermissionError(errno.EACCES, "Access is denied")

    save(1)
    with holding(*tmp_path.iterdir()):
        assert save(2) == 2
        monkeypatch.setattr(Path, "unlink", refuse)
        with holding(*tmp_path.glob("*.newer.json")):
            assert save(3) == 3
    assert save(4) == 4


def test_a_run_goes_on_while_its_checkpoint_is_held(holding, tmp_path, monkeypatch):
    monkeypatch.setattr(checkpoints, "SAVE_SECONDS", 0)
    monkeypatch.setattr(jsonfile, "_PAUSES", ())
    code = h.lift(h.Ensemble([[3, 3]]), 50)
    h.simulate(code, 0.3, 10**6, 256, checkpoint=tmp_path)
    with holding(*tmp_path.iterdir()):
        points = h.simulate(code, 0.3, 10**6, 2000, checkpoint=tmp_path)
    assert points == h.simulate(code, 0.3, 10**6, 2000)


def test_on_a_read_only_disk_the_error_names_the_file_that_was_wanted(tmp_path, monkeypatch):
    def refuse(path, *_, **__):
        raise OSError(errno.EROFS, "Read-only file system", str(path))

    monkeypatch.setattr(Path, "open", refuse)
    monkeypatch.setattr(Path, "unlink", refuse)
    with pytest.raises(OSError, match="Read-only") as raised:
        jsonfile.write_atomically(tmp_path / "design.json", b"")
    assert raised.value.filename == str(tmp_path / "design.json")
