"""Which files the readers have opened, so that a sweep can tell when a point is out of date."""

import hashlib
import os
from pathlib import Path

from helpers.support.jsonfile import PathLike

_MISSING = "missing"  # stands for the checksum of a file that is not there
STARTED_IN = "PD_GLDPC_STARTED_IN"  # the variable that tells a kernel the command's folder
_checksums: dict[str, str] = {}  # by path, as the caller gave it but seen from that folder


def checksum(content: bytes) -> str:
    """A short fingerprint of a file's `content`."""
    return hashlib.sha256(content).hexdigest()[:20]


def way_here() -> Path:
    """The way from the command's folder to the working directory, which a notebook may change."""
    if STARTED_IN not in os.environ:
        return Path()
    try:
        return Path(os.path.relpath(Path.cwd().resolve(), Path(os.environ[STARTED_IN]).resolve()))
    except ValueError:  # Windows has no way from one drive to another
        return Path.cwd()
    except OSError:  # the working directory has been removed
        return Path()


def _key(path: PathLike) -> str:
    return os.fspath(path) if way_here() == Path() else str(way_here() / path)


def note(path: PathLike, content: bytes) -> None:
    """Remember that this process has read this `content` at `path`."""
    _checksums[_key(path)] = checksum(content)


def note_missing(path: PathLike) -> None:
    """Remember that a reader would have opened `path`, had it been there."""
    _checksums[_key(path)] = _MISSING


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
