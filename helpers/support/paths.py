"""Paths as people type them."""

import os
import warnings
from pathlib import Path

PathLike = str | os.PathLike[str]


class DoubtWarning(UserWarning):
    """Something that a user typed has a second reading, which we did not take."""


def at_home(path: Path) -> Path:
    """`path`, in which a first folder `~` is the home folder. `~draft.txt` is just a name."""
    return Path.home().joinpath(*path.parts[1:]) if path.parts[:1] == ("~",) else path


def expanded(path: PathLike) -> Path:
    """`at_home`, unless the path exists with a literal `~`, as earlier releases wrote it."""
    path = Path(path)
    if at_home(path) == path or not os.path.lexists(path):
        return at_home(path)
    literal = path.absolute()
    warnings.warn(
        f"{literal} exists, so it is used for {path}. Move it away, if you mean {at_home(path)}",
        DoubtWarning,
        stacklevel=3,
    )
    return literal
