"""Which files the readers have opened, so that a sweep can tell when a point is out of date."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from helpers.support.jsonfile import PathLike

_MISSING = "missing"  # stands for the checksum of a file that is not there
_APART = "\0"  # which no path holds
# By the path as the caller gave it. A relative one follows the working directory of that moment.
_checksums: dict[str, str] = {}


def checksum(content: bytes) -> str:
    """A short fingerprint of a file's `content`."""
    return hashlib.sha256(content).hexdigest()[:20]


def _key(path: PathLike) -> str:
    typed = os.fspath(path)
    return typed if Path(typed).is_absolute() else f"{Path.cwd().resolve()}{_APART}{typed}"


def note(path: PathLike, content: bytes) -> None:
    """Remember that this process has read this `content` at `path`."""
    _checksums[_key(path)] = checksum(content)


def note_missing(path: PathLike) -> None:
    """Remember that a reader would have opened `path`, had it been there."""
    _checksums[_key(path)] = _MISSING


def so_far() -> dict[str, str]:
    """The checksum of each file that this process has read, which a notebook reports."""
    return dict(_checksums)


def seen_from_here(reported: dict[str, str]) -> dict[str, str]:
    """What `so_far` gave in another process, with paths that hold in our working directory."""
    checksums = {}
    for key, content in reported.items():
        folder, _, path = key.rpartition(_APART)
        if folder:
            with suppress(ValueError):  # Windows has no way from one drive to another
                folder = os.path.relpath(folder, Path.cwd().resolve())
        checksums[path if folder in ("", ".") else str(Path(folder, path))] = content
    return checksums


def _checksum_now(path: str) -> str:
    try:
        return checksum(Path(path).read_bytes())
    except OSError:
        return _MISSING


def still_hold(checksums: dict[str, str]) -> bool:
    """Whether every one of these files is as it was."""
    return all(_checksum_now(path) == old for path, old in checksums.items())
