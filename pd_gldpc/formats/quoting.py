"""Typed LaTeX that has lost backslashes on its way, as it does within ordinary quotes."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from helpers.support.paths import DoubtWarning

_HALF_A_ROW_END = re.compile(r"\\[\s\d]")  # one backslash, before a space or the next entry
_ADVICE = (
    "as happens to LaTeX in ordinary quotes. In Python put an r before the quotes, as in "
    r'r"\begin{bmatrix} 1 & 2 \\ 2 & 1 \end{bmatrix}". In a shell or a grid file use single quotes'
)


def _damage(typed: str) -> str:
    """What has happened to the LaTeX in `typed`, if anything."""
    if "\begin" in typed:  # which Python reads as a backspace and four letters
        return r"the \b of \begin has become a backspace"
    _, _, after_begin = typed.partition(r"\begin")
    rows, _, _ = after_begin.partition(r"\end")
    if r"\\" not in rows and _HALF_A_ROW_END.search(rows):
        return r"each \\ between the rows has become one backslash"
    return ""


@contextmanager
def explaining_quotes(typed: str) -> Iterator[None]:
    """While `typed` is read, name any such damage: as the error, or else in a warning."""
    damage = _damage(typed)
    try:
        yield
    except ValueError:
        if damage:
            raise ValueError(f"{damage}, {_ADVICE}") from None
        raise
    if damage:
        message = f"check the matrix that was read, since {damage}, {_ADVICE}"
        warnings.warn(message, DoubtWarning, stacklevel=4)
