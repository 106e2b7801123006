"""Paths as people type them."""

import os
import warnings
from pathlib import Path

PathLike = str | os.PathLike[str]


class DoubtWarning(UserWarning):
    """Something that a user typed has a second reading, which we did not take."""


def expanded(path: PathLike) -> Path:
    """`path`, in which a first folder `~` is the home folder. `~draft.txt` is just a name.

    Earlier releases took the `~` literally, so a path that exists in that form is still used.
    """
    path = Path(path)
    if path.parts[:1] != ("~",):
        return path
    at_home = Path.home().joinpath(*path.parts[1:])
    if not os.path.lexists(path):
        return at_home
    literal = path.absolute()
    warnings.warn(
        f"{literal} exists, so it is used for {path}. Move it away, if you mean {at_home}",
        DoubtWarning,
        stacklevel=3,
    )
    return literal
