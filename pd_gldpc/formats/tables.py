"""A matrix as a table: from a spreadsheet, pandas, Markdown or a text editor."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from pd_gldpc.formats import foreign_rows
from pd_gldpc.formats.labels import Heading, without_labels
from pd_gldpc.formats.text import RULE, Cells, Line, NoFormat, cells, integer, is_nan

NO_BLOCK = -1  # in a table of shifts; a dash or NaN is read as this too
_DASH = re.compile("[-–—]{1,3}")
_SIZES = re.compile(
    r"""
    [1-9]\d* (\.0*)?                  # 4, which a spreadsheet may write as 4.0
    ( [ ] [1-9]\d* (\.0*)? ){1,2}     # and one or two more, as in 4 8 or 4 8 96
    """,
    re.VERBOSE,
)
Further = Sequence[tuple[int, int, int]]  # (row, column, shift) for each shift after an &


class Grid(NamedTuple):
    """A table of whole numbers, with what else its text held."""

    numbers: list[list[int]]
    further: Further = ()
    skipped: Sequence[str] = ()  # the places of all other numbers, for the reader's note
    third_size: int | None = None  # a number in the header besides the rows and the columns
    doubts: Sequence[str] = ()  # on rows that may be no checks, for the note too
    first_nan: str = ""  # its place, if there is one

    def single_entries(self) -> list[list[int]]:
        """The numbers, for a reader that has no use for shifts."""
        if self.first_nan:
            raise ValueError(f"{self.first_nan}: 'NaN' is not a number")
        if self.further or min(map(min, self.numbers)) < 0:
            raise ValueError("an entry is negative, or a dash, or has an &, as only shifts may")
        return self.numbers

    def transposed(self) -> "Grid":
        """The same with rows for columns."""
        numbers = [list(column) for column in zip(*self.numbers, strict=True)]
        return self._replace(numbers=numbers, further=[(j, i, s) for i, j, s in self.further])


def _is_spaced(line: str) -> bool:
    """Whether the only tabs of a line indent it, and spaces part its words."""
    return "\t" not in line.strip() and " " in line.strip()


def split(line: str) -> list[str]:
    """A line's cells. Unlike spaces, two tabs in a row have an empty cell between them."""
    if "|" in line:
        inner = line.strip().removeprefix("|").removesuffix("|")
        return [cell.strip(" *`\t") for cell in inner.split("|")]
    if "\t" in line and not re.search(r"[,;]|\d +[\d-]", line) and not _is_spaced(line):
        return [cell.strip().strip('"') for cell in line.split("\t")]
    label, colon, rest = line.strip().partition(":")
    if colon and not re.search("[,;]", label):  # as in "check 1: 0 1 1"
        return [label, *cells(rest)]
    return cells(line)


def entry(cell: str, line: int) -> int:
    """The number in a cell; the first one, if it is a sum of circulants such as 1&3."""
    if cell in (".", "·"):
        return 0
    value = NO_BLOCK if _DASH.fullmatch(cell) else integer(cell.partition("&")[0], line)
    if value < NO_BLOCK or (value < 0 and "&" in cell) or "&-" in cell:
        raise ValueError(f"line {line}: entry {cell} is negative")
    return value


def _refuse_empty_cells(table: Sequence[Cells]) -> None:
    for row in table:
        if "" in row.cells:
            marks = (cell == "-1" or _DASH.fullmatch(cell) for row in table for cell in row.cells)
            other = "" if any(marks) else " in a table of shifts, or 0 for no edge in a matrix"
            raise ValueError(f"line {row.line}: a cell is empty; write -1 for no block{other}")


def _refuse_ragged(table: Sequence[Cells]) -> None:
    """A few rows of another length are slips. More than that, and it is no table at all."""
    ((width, usual),) = Counter(len(row.cells) for row in table).most_common(1)
    odd = [row for row in table if len(row.cells) != width]
    if len(odd) > max(1, usual // 4):
        raise NoFormat("its lines differ in length")
    if odd:
        raise ValueError(
            f"line {odd[0].line}: the matrix is ragged; this row has {len(odd[0].cells)} "
            f"entries, but the others have {width}"
        )


def rectangle(table: Sequence[Cells]) -> Grid:
    """The numbers in rows of cells, which must all be equally long."""
    if not table or not table[0].cells:
        raise ValueError("the matrix is empty")
    _refuse_empty_cells(table)
    numbers = [[NO_BLOCK if is_nan(c) else entry(c, line) for c in row] for line, row in table]
    _refuse_ragged(table)
    further = []
    for i, (line, row) in enumerate(table):
        for j, cell in enumerate(row):
            for shift in cell.split("&")[1:]:
                further.append((i, j, integer(shift, line)))
    with_nan = (f"line {line}" for line, row in table if any(map(is_nan, row)))
    return Grid(numbers, further, first_nan=next(with_nan, ""))


def _filled(row: Cells) -> list[int]:
    """The places of the cells that hold something."""
    return [k for k, cell in enumerate(row.cells) if cell] or [0]


def _size_header(body: list[Cells], kind: str | None) -> list[int]:
    """The numbers of a first line that is no row, if it may give the rows, the columns and Z."""
    top = " ".join(body[0].cells).strip()
    if len(body) < 2 or not _SIZES.fullmatch(top):
        return []
    sizes = [integer(cell, body[0].line) for cell in top.split()]
    width = len(_filled(body[1]))
    # Three sizes above a 2x3 matrix are as wide as a row, but as one they would leave no rate.
    is_above_2x3 = kind is None and len(body) == 3 and max(sizes) > 3
    lacks_row_count = len(sizes) == 3 and len(body) - 1 not in sizes
    is_row = (len(sizes) == width and not is_above_2x3) or lacks_row_count
    gives_the_width = width in sizes or width - 1 in sizes  # a row may be labelled
    return sizes if gives_the_width and not is_row else []


def _third_size(sizes: list[int], numbers: list[list[int]], line: int) -> int | None:
    """What is left of a size header without the rows and columns, which may come in any order."""
    shape = Counter([len(numbers), len(numbers[0])])
    if not shape <= Counter(sizes):
        found = f"{len(numbers)}x{len(numbers[0])}"
        raise ValueError(f"line {line}: it announces {'x'.join(map(str, sizes))}, above {found}")
    return next(iter(Counter(sizes) - shape), None)


def _without_margins(heading: list[str], body: list[Cells], has_tabs: bool) -> list[list[str]]:
    """The cells of the heading and of each row, without those that are only indents or spacing.

    A spreadsheet gives every line as many tabs, so only columns that are empty all the way down
    can go. Typed lines may each have their own indent.
    """
    if has_tabs and len({len(row.cells) for row in body}) > 1:
        rows = [row.cells[_filled(row)[0] : _filled(row)[-1] + 1] for row in body]
        return [[cell for cell in heading if cell], *rows]
    used = {k for row in body for k in _filled(row)}
    spare = set(range(len(body[0].cells))) - used if has_tabs else set(range(min(used)))
    spare_above = spare - {k for k, cell in enumerate(heading) if cell}
    rows = [[cell for k, cell in enumerate(row.cells) if k not in spare] for row in body]
    return [[cell for k, cell in enumerate(heading) if k not in spare_above], *rows]


def _word_ends(line: str) -> list[int]:
    return [word.end() for word in re.finditer(r"\S+", line)]


def _with_bits_apart(body: list[Cells]) -> list[Cells]:
    """Rows such as 1101100, with a cell for each bit. The matrix's size may stand above them."""
    words = [" ".join(row.cells).split() for row in body]
    first = 1 if len(words[0]) > 1 else 0
    if not all(re.fullmatch("[01]{2,}", " ".join(row)) for row in words[first:]):
        return body
    bits = [Cells(row.line, list("".join(row.cells))) for row in body[first:]]
    return body[:first] + bits


def _refuse_bits_in_title(title: str, top: str, line: int) -> None:
    """Refuse a `title` such as "H = 1101" above a `top` row of as many bits, such as 0111."""
    bits = top.strip()
    if not re.fullmatch("[01]{3,}", bits):
        return
    if re.search(rf"\b[01]{{{len(bits)}}}$", title):
        raise ValueError(f"a row of bits stands in the title above line {line}; move it")


def _heading(labels: list[str], above: str, top: str) -> Heading:
    """The heading with these `labels`, whose line stands `above` the `top` row."""
    has_delimiter = re.search(r'[,;|"]|\S\t', above.strip(",; \t"))  # a tab that is no indent
    count = len(labels)
    return Heading(
        cells=labels,
        is_delimited=len(labels) > 1 and bool(has_delimiter),
        is_aligned=_word_ends(above)[-count:] == _word_ends(top)[-count:],
    )


def plain_table(
    titles: Sequence[Line], below: Iterable[Line], kind: str | None, comments: Mapping[int, str]
) -> Grid:
    """The table `below` these `titles`, without its ruled lines, size header and labels.

    Numbers that may be labels or entries are refused, unless `kind` says which they are. So is a
    row that its label or one of the `comments` calls a mask.
    """
    texts = {number: line for number, line in below if not RULE.fullmatch(line)}
    body = _with_bits_apart([Cells(number, split(line)) for number, line in texts.items()])
    skipped = []
    first_line = body[0].line
    sizes = _size_header(body, kind)
    if sizes:
        skipped.append(f"line {first_line} ({' '.join(map(str, sizes))}) as a size header")
        titles = []
        body = body[1:]

    above = next((line for _, line in reversed(titles) if not RULE.fullmatch(line)), "")
    top = texts[body[0].line]
    _refuse_bits_in_title(above, top, body[0].line)
    labels, *rows = _without_margins(split(above), body, has_tabs="\t" in texts[body[-1].line])
    labelled = [Cells(row.line, kept) for row, kept in zip(body, rows, strict=True)]
    body, dropped = without_labels(_heading(labels, above, top), labelled, kind)
    doubts = []
    lone = None if sizes else foreign_rows.lone_row(body)  # a size header confirms every row
    if kind is None:
        doubts += foreign_rows.label_doubts(labelled[-len(body) :])
        doubts += foreign_rows.comment_doubts(body, comments, lone)
    doubts += foreign_rows.break_doubts(body, lone)

    grid = rectangle(body)
    if kind is None and len(grid.numbers[0]) == 1 and any(len(r.cells[0]) > 1 for r in body):
        raise ValueError(f"line {first_line}: entries need spaces or commas between them")
    return grid._replace(
        skipped=skipped + dropped,
        third_size=_third_size(sizes, grid.numbers, first_line) if sizes else None,
        doubts=doubts,
    )
