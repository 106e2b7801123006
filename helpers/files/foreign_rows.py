"""A row that stands with a matrix but is no check, such as the pattern of its puncturing."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from helpers.files.labels import are_names, is_series
from helpers.files.text import Cells

_OF_COLUMNS = re.compile(r"punct|transmit|\b(un)?sent\b|\bmask|\bdop(ed|ing)|\bshorten", re.I)
_ADVICE = "Remove it, or give kind='matrix' if it is a row of the matrix"


def refuse_by_label(body: Sequence[Cells]) -> None:
    """Refuse a row whose label speaks of the columns, or breaks the series of the others."""
    labels = [row.cells[0] for row in body]
    if len(body) < 2 or not are_names(labels):
        return
    odd = [row for row in body if _OF_COLUMNS.search(row.cells[0])]
    if not is_series(labels):
        if is_series(labels[:-1]):
            odd.append(body[-1])
        if is_series(labels[1:]):
            odd.append(body[0])
    if odd:
        line, (label, *_) = odd[0]
        raise ValueError(f"line {line}: the row {label[:40]!r} seems to be no check. {_ADVICE}")


def _breaks(body: Sequence[Cells]) -> list[int]:
    """The places of the rows that stand further below the one before than rows usually do."""
    gaps = [below.line - above.line for above, below in pairwise(body)]
    return [k for k, gap in enumerate(gaps, 1) if gap > min(gaps)]


def _is_pattern(row: Cells) -> bool:
    return all(re.fullmatch(r"[01](\.0*)?", cell) for cell in row.cells)


def refuse_by_place(body: Sequence[Cells], comments: Mapping[int, str]) -> None:
    """Refuse a first or last row of zeros and ones, if a break or a comment sets it apart."""
    if len(body) < 2:
        return
    breaks, first, last = _breaks(body), body[0], body[-1]
    by_last = " ".join(comments.get(line, "") for line in range(body[-2].line + 1, last.line + 1))
    by_first = comments.get(first.line, "")
    for row, has_break, comment in [
        (last, breaks == [len(body) - 1], by_last),
        (first, breaks == [1], by_first),
    ]:
        if _is_pattern(row) and (has_break or _OF_COLUMNS.search(comment)):
            raise ValueError(
                f"line {row.line} is set apart from the matrix, and may be a pattern of puncturing "
                f"in place of a check. {_ADVICE}"
            )


def doubts(body: Sequence[Cells]) -> list[str]:
    """Any other break between the rows may be the start of a second matrix."""
    lines = [body[k].line for k in _breaks(body)]
    return [f"it may hold two matrices, with a break before line {line}" for line in lines[:1]]
