"""Which version of each method this release has, so that an old answer never passes as new.

Raise a method's version whenever a change can alter its answers. Results, checkpoints and
sweep points store the versions that made them, and are redone when those differ from ours.
"""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from helpers.support.jsonfile import Fields, patiently
from helpers.support.validation import instance

VERSIONS = {
    "threshold": 2,
    "distance ratio": 2,
    "weight enumerator": 1,
    "lifting": 2,
    "circulant lifting": 1,
    "random GLDPC code": 2,
    "simulation": 1,
    "smooth curve": 1,
    "capped peeling": 1,
    "elimination": 1,
    "Algorithm 2": 1,
    "Algorithm 3": 1,
    "annealing": 2,
    "finite-length estimate": 3,
    "stopping-set hunt": 1,
    "complete stopping-set search": 1,
    "Gaussian threshold": 2,
    "Gaussian approximation": 1,
    "Gaussian simulation": 2,
}

_used: list[set[str]] = [set()]  # by this process, and within each open `recording`


class OutdatedWarning(UserWarning):
    """A file was made by another version of a method."""


def versions(names: Iterable[str]) -> dict[str, int]:
    """Our version of each of these methods."""
    return {name: VERSIONS[name] for name in sorted(names)}


def note_use(*names: str) -> None:
    """Remember that this process has relied on these methods."""
    for used in _used:
        used.update(names)


@contextmanager
def recording() -> Iterator[set[str]]:
    """The methods that are relied on within."""
    _used.append(used := set[str]())
    try:
        yield used
    finally:
        _used.pop()


def used_so_far() -> dict[str, int]:
    """The versions of all that this process has relied on, which is what a notebook reports."""
    return versions(_used[0])


def changed_since(record: Fields, names: Iterable[str]) -> list[str]:
    """Those of `names` that have another version than the one that made a file's `record`.

    Release 0.1 stored no versions, and had version 1 of everything.
    """
    made_by = record.get("methods", {})
    instance(made_by, dict, "the record of methods")
    return [name for name in sorted(names) if made_by.get(name, 1) != VERSIONS.get(name)]


def warn_outdated(path: Path, changed: list[str], consequence: str) -> None:
    """Name the file at `path` as outdated, and say what happens to it."""
    reason = f"it was made by another version of: {', '.join(changed)}"
    warnings.warn(f"{path} is outdated: {reason}. {consequence}", OutdatedWarning, stacklevel=3)


def set_aside(path: Path) -> None:
    """Move a file into the folder `outdated` beside it, under a name that is still free."""
    folder = path.parent / "outdated"
    folder.mkdir(exist_ok=True)
    target, copies = folder / path.name, 1
    while target.exists():
        copies += 1
        target = folder / f"{path.stem}-{copies}{path.suffix}"
    patiently(lambda: path.rename(target))


REDONE = "It is redone, and the old file is kept in the folder 'outdated' beside it."
