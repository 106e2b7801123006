"""A long job's state, saved every few seconds so that a stopped run can go on.

While another program holds a checkpoint open, Windows does not let us replace it. The job then
saves to a file that ends in .newer.json, and resumes from that.
"""

import hashlib
import json
import secrets
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import numpy as np

from helpers.support import jsonfile, methods
from helpers.support.compiled import Array
from helpers.support.jsonfile import Fields, PathLike
from helpers.support.paths import expanded

SAVE_SECONDS = 2.0


def digest(value: object) -> str:
    """A short fingerprint of plain data and arrays."""

    def summary(array: Array) -> list[object]:
        return [np.shape(array), hashlib.sha256(np.asarray(array, "<f8").tobytes()).hexdigest()]

    return hashlib.sha256(json.dumps(value, default=summary).encode()).hexdigest()[:20]


def _as_lists(state: object) -> Any:
    """`state` with its named tuples and arrays as nested lists, which is how JSON gives it back."""
    return json.loads(json.dumps(state, default=lambda array: array.tolist()))


def _spares_of(path: Path) -> list[Path]:
    """The files that took the state while another program kept us from replacing that at `path`."""
    return list(path.parent.glob(f"{path.stem}.*.newer.json"))


def _newest_first(path: Path) -> list[Path]:
    files = [file for file in (*_spares_of(path), path) if file.exists()]
    return sorted(files, key=lambda file: file.stat().st_mtime_ns, reverse=True)


def _write(path: Path, fields: Fields) -> None:
    older = _spares_of(path)
    try:
        jsonfile.save(path, "checkpoint", fields)
    except PermissionError:
        if not path.exists():  # so no program holds it, and the folder is at fault
            raise
        spare = path.with_suffix(f".{secrets.token_hex(4)}.newer.json")  # which nobody can hold yet
        jsonfile.save(spare, "checkpoint", fields)
    for spare in older:
        with suppress(OSError):
            spare.unlink()


class Checkpoint:
    """A job's `state`, kept in a file of `folder` that is named after the job's parameters.

    With no folder the state lives in memory only. `relies_on` names the methods behind the
    job. A file that another version of them wrote is set aside, and the job starts afresh.
    """

    def __init__(
        self, folder: PathLike | None, job: str, parameters: object, relies_on: Sequence[str] = ()
    ) -> None:
        methods.note_use(*relies_on)
        self._folder = expanded(folder) if folder else None
        self._job = job
        self._relies_on = relies_on
        self._key = digest([job, parameters])
        self._path = self._folder / f"{job}-{self._key}.json" if self._folder else None
        self._saved_at = time.monotonic()
        self._changed = False
        self.state: Any = None
        for path in _newest_first(self._path) if self._path else []:
            if self.state is None:
                self._load(path)

    def _load(self, path: Path) -> None:
        advice = "Delete it to run that part again."
        try:
            record = jsonfile.load(path, "checkpoint")
        except ValueError as error:
            raise ValueError(f"damaged checkpoint: {error}. {advice}") from None
        if record.get("digest") != digest([self._key, record.get("state")]):
            raise ValueError(
                f"checkpoint {path} is damaged, or comes from other parameters. {advice}"
            )
        changed = methods.changed_since(record, self._relies_on)
        if changed:
            methods.warn_outdated(path, changed, methods.REDONE)
            methods.set_aside(path)
        else:
            self.state = record["state"]

    def adopt(self, parameters: object, convert: Callable[[Any], object] = list) -> None:
        """If there is no state yet, take that of the file of format version 1, and `convert` it.

        Those files were named after other `parameters`.
        """
        if self._folder and self.state is None:
            older = Checkpoint(self._folder, self._job, parameters, self._relies_on)
            if older.state:
                self.update(convert(older.state))

    def update(self, state: object) -> None:
        """Take a new consistent `state`, which the caller must not change afterwards."""
        self.state = state
        self._changed = True
        if time.monotonic() - self._saved_at > SAVE_SECONDS:
            self._save()

    def _save(self) -> None:
        if self._path and self._changed:
            state = _as_lists(self.state)
            fields = {
                "methods": methods.versions(self._relies_on),
                "digest": digest([self._key, state]),
                "state": state,
            }
            _write(self._path, fields)
            self._changed = False
        self._saved_at = time.monotonic()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._save()
