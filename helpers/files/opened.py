"""Which files the readers have opened, so that a sweep can tell when a point is out of date."""

import hashlib
import os
from pathlib import Path

from helpers.support.jsonfile import PathLike

_MISSING = "missing"  # stands for the checksum of a file that is not there
_checksums: dict[str, str] = {}  # by path, as the caller gave it


def checksum(content: bytes) -> str:
    """A short fingerprint of a file's `content`."""
    return hashlib.sha256(content).hexdigest()[:20]


def note(path: PathLike, content: bytes) -> None:
    """Remember that this process has read this `content` at `path`."""
    _checksums[os.fspath(path)] = checksum(content)


def note_missing(path: PathLike) -> None:
    """Remember that a reader would have opened `path`, had it been there."""
    _checksums[os.fspath(path)] = _MISSING


def so_far() -> dict[str, str]:
    """The checksum of each file that this process has read, which a notebook reports."""
    return dict(_checksums)


def _checksum_now(path: str) -> str:
    try:
        return checksum(Path(path).read_bytes())
    except OSError:
        return _MISSING


def still_hold(checksums: dict[str, str]) -> bool:
    """Whether every one of these files is as it was."""
    return all(_checksum_now(path) == old for path, old in checksums.items())
