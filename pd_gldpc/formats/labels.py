"""Which cells of a table are labels, and not entries.

A label that is a word cannot be an entry, so it is simply dropped. A label that is a number is
dropped only where the table marks it as one, and is then named. Where the numbers only look
like labels, the table is refused, and the caller's `kind` must say what they are.

The marks are a corner that is empty or holds a name, a heading that names every column but the
first, and a heading that is aligned as pandas prints it. Numbers look like labels if they count up
from 0 or 1, along a first row of four or more, or down a first column of five or more. A matrix in
square brackets has no labels.
"""

import re
from collections.abc import Sequence
from string import ascii_lowercase
from typing import NamedTuple

from pd_gldpc.formats.text import Cells, ambiguous, holds_number

NUMBERED = "numbered matrix"  # the kind whose first row and column are labels, if they count up

# Fewer entries than these count up by chance too often, in a matrix without labels.
_TELLING_ROW, _TELLING_COLUMN = 4, 5
_SUMS = re.compile(r"(total|sum|degree|weight)s?:?", re.I)
_INDEX_NAME = re.compile(r"|rows?|index|id|checks?|unnamed: 0", re.I)


class Heading(NamedTuple):
    """The line above a table. It is a title, or the labels of the columns."""

    cells: Sequence[str] = ()
    is_delimited: bool = False  # whether more than spaces part its cells
    is_aligned: bool = False  # whether each word ends just above the end of an entry


def _counts_up(cells: Sequence[str]) -> bool:
    """Whether these cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    try:
        values = list(map(float, cells))
    except ValueError:
        return False
    return any(values == list(range(first, first + len(values))) for first in (0, 1))


def are_names(cells: Sequence[str]) -> bool:
    """Whether each of these cells is a word, and none stands for a missing number."""
    missing = ("nan", "inf", "null", "none", "n/a", "na")
    return all(re.match(r"\W*[^\W\d]", c) and c.lower().lstrip("#") not in missing for c in cells)


def is_series(cells: Sequence[str]) -> bool:
    """Whether these cells go on like v1, v2, v3 or like a, b, c, which no title does."""
    stems = {re.sub(r"\d+", "", cell) for cell in cells}
    is_numbered = len(stems) == 1 and len(set(cells) - stems) == len(cells)
    is_lettered = set(map(len, cells)) == {1} and "".join(cells).lower() in ascii_lowercase
    return len(cells) > 1 and (is_numbered or is_lettered)


def _left(body: Sequence[Cells]) -> list[str]:
    return [row.cells[0] for row in body]


def _column_numbers(top: list[str], rest: list[Cells]) -> list[str]:
    """The cells 0, 1, 2, ... of `top`, if labelled rows follow and no entry is in the corner."""
    if not rest or len(rest[0].cells) < 3:
        return []
    lacks_corner = len(top) == len(rest[0].cells) - 1 and _counts_up(top)
    corner, *numbers = ["", *top] if lacks_corner else top
    if _INDEX_NAME.fullmatch(corner):
        is_labelled = _counts_up(_left(rest)) or are_names(_left(rest))
    else:
        is_labelled = are_names([corner]) and _counts_up(_left(rest))
    return numbers if is_labelled and len(numbers) > 1 and _counts_up(numbers) else []


def _labels_the_corner(heading: Heading, width: int) -> bool:
    """Whether the heading has a cell above the first column that sets it apart from the others."""
    if len(heading.cells) != width or width < 3:
        return False
    corner, *labels = heading.cells
    if not corner and _counts_up(labels):
        return True
    if is_series(labels):
        return not is_series(heading.cells)
    return bool(_INDEX_NAME.fullmatch(corner)) and (heading.is_delimited or heading.is_aligned)


def _skips_the_corner(heading: Heading, width: int) -> bool:
    """Whether the heading surely labels all the columns but the first."""
    return len(heading.cells) == width - 1 > 1 and (heading.is_aligned or is_series(heading.cells))


def _may_number_the_rows(heading: Heading, left: list[str], width: int) -> bool:
    """Whether a first column that counts up is too suspicious to be taken for entries."""
    words = len(heading.cells) if are_names(heading.cells) else 0
    if len(left) >= _TELLING_COLUMN:
        return width > 2
    if words == width and is_series(heading.cells):
        return len(left) > 2
    if words in (width, width - 1) and heading.is_delimited:
        return width > 2
    is_index_name = words == 1 and bool(_INDEX_NAME.fullmatch(heading.cells[0]))
    return is_index_name or (words == width - 1 > 1 and float(left[0]) == 0)  # as pandas prints


def _has_row_labels(heading: Heading, body: list[Cells], kind: str | None) -> bool:
    left = _left(body)
    width = len(body[0].cells)
    if width > 1 and are_names(left):
        return True
    is_apart = _labels_the_corner(heading, width)
    if not kind and _skips_the_corner(heading, width):
        is_apart = True
    if _counts_up(left) and (is_apart or kind == NUMBERED):
        return True
    if not kind and _counts_up(left) and _may_number_the_rows(heading, left, width):
        raise ambiguous("the first column", {"row numbers": NUMBERED, "entries": "matrix"})
    if is_apart and kind != "matrix" and (heading.is_delimited or heading.is_aligned):
        raise ValueError(
            "the heading sets the first column apart; remove it, or give kind='matrix'"
        )
    return False


def _may_number_the_columns(body: list[Cells]) -> bool:
    """Whether the first row counts up too suspiciously, though no corner marks it."""
    top = body[0].cells
    left = _left(body)
    if len(body) > 1 and are_names(left):  # then its own label must stand out
        return len(top) > 2 and _counts_up(top[1:]) and not is_series(left)
    return len(body) > 1 and len(top) >= _TELLING_ROW and _counts_up(top)


def _refuse_misfit(heading: Heading, body: list[Cells]) -> None:
    """Refuse labels that show a column to be missing, or a row or column to hold sums."""
    line, top = body[0]
    labels = heading.cells
    has_blank_corner = len(labels) > 2 and labels[0] == ""
    if has_blank_corner and len(labels) != len(top):
        raise ValueError(f"line {line}: {len(top) - 1} entries under {len(labels) - 1} labels")
    if len(labels) > 2 and is_series(labels) and len(top) - len(labels) not in (0, 1):
        raise ValueError(f"line {line}: {len(top)} entries under {len(labels)} column names")
    last_labels = [_left(body)[-1], labels[-1] if has_blank_corner else ""]
    for label in last_labels:
        if _SUMS.fullmatch(label):
            raise ValueError(f"{label!r} looks like sums and not like entries; remove them")


def without_labels(
    heading: Heading, body: list[Cells], kind: str | None
) -> tuple[list[Cells], list[str]]:
    """The entries of `body`, and a few words for each place where numbers were dropped."""
    line, top = body[0]
    skipped = []
    numbers = _column_numbers(top, body[1:])
    is_doubtful = not numbers and _may_number_the_columns(body)
    if is_doubtful and kind is None:
        raise ambiguous(f"line {line}", {"a heading": NUMBERED, "entries": "matrix"})
    if numbers or (is_doubtful and kind == NUMBERED):
        heading = Heading(["", *numbers])
        body = body[1:]
        skipped.append(f"line {line} as column labels")
    if kind != "matrix":
        _refuse_misfit(heading, body)
    if not _has_row_labels(heading, body, kind):
        return body, skipped
    if any(map(holds_number, _left(body))):
        skipped.append(f"the first column ({body[0].cells[0]}, ...) as row labels")
    return [Cells(row.line, row.cells[1:]) for row in body], skipped
