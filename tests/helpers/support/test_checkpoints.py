"""What a checkpoint is named, and when it is written."""

import hashlib
import struct
from types import SimpleNamespace

import numpy as np
import pytest

from helpers.support import checkpoints, methods
from helpers.support.checkpoints import Checkpoint, digest


def test_a_digest_is_20_digits_of_sha_256_and_takes_an_array_as_doubles():
    assert digest(1) == "6b86b273ff34fce19d6b"  # the well-known hash of "1"
    of_doubles = hashlib.sha256(struct.pack("<2d", 1, 2)).hexdigest()
    assert digest(np.array([1, 2], np.int8)) == digest([[2], of_doubles])


def test_it_is_saved_every_two_seconds_and_at_the_end(tmp_path, monkeypatch):
    clock = SimpleNamespace(now=100.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(checkpoints, "time", clock)
    on_disk = []
    with Checkpoint(tmp_path, "job", []) as saved:
        for seconds in range(1, 8):
            clock.now = 100.0 + seconds
            saved.update(seconds)
            on_disk.append(Checkpoint(tmp_path, "job", []).state)
    assert on_disk == [None, None, 3, 3, 3, 6, 6]
    assert Checkpoint(tmp_path, "job", []).state == 7


def test_a_state_that_has_not_changed_is_not_written(tmp_path):
    with Checkpoint(tmp_path, "job", []) as saved:
        pass
    assert not list(tmp_path.iterdir())
    with saved:
        saved.update(1)
    (path,) = tmp_path.iterdir()
    path.unlink()
    with saved:
        pass
    assert not path.exists()


def test_an_older_file_is_adopted_only_for_want_of_a_newer_one(tmp_path):
    with Checkpoint(tmp_path, "job", "old name") as old:
        old.update([1, 2])
    saved = Checkpoint(tmp_path, "job", "new name")
    saved.adopt("old name", sum)
    assert saved.state == 3
    saved.adopt("old name", len)
    assert saved.state == 3


def test_a_folder_that_denies_writing_is_not_taken_for_a_held_file(tmp_path, monkeypatch):
    def deny(path, *_):
        denied.append(path)
        raise PermissionError

    denied = []
    monkeypatch.setattr(checkpoints.jsonfile, "save", deny)
    with pytest.raises(PermissionError), Checkpoint(tmp_path, "job", []) as saved:
        saved.update(1)
    assert len(denied) == 1


def test_a_job_relies_on_its_methods_even_without_a_folder():
    with methods.recording() as used:
        Checkpoint(None, "job", [], ["simulation"])
    assert used == {"simulation"}
