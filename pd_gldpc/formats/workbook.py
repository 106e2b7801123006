"""Excel's .xlsx files. A sheet becomes text with a line for each row, for the other readers.

A formula counts with the value that the spreadsheet last saved. In an error, line 3 is row 3.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from helpers.support.validation import MAX_BASE_SIDE, whole
from pd_gldpc.formats.binary import choose, foreign_reader
from pd_gldpc.formats.text import MAX_BYTES

_WHAT = "Excel workbook"
_MAX_CELLS = MAX_BASE_SIDE**2  # empty ones included, so a stray cell far away is no hang
_MAX_ROWS = 2**20  # Excel's own limit
_FORMULA = "f"  # openpyxl's type for such a cell


def is_workbook(content: bytes) -> bool:
    """Whether `content` is an .xlsx file."""
    with suppress(Exception), zipfile.ZipFile(io.BytesIO(content)) as archive:
        return "xl/workbook.xml" in archive.namelist()
    return False


def _sheets(content: bytes, with_formulas: bool) -> dict[str, Any]:
    import openpyxl  # only now, since it takes long to load

    with foreign_reader(_WHAT):
        book = openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=not with_formulas
        )
        return {sheet.title: sheet for sheet in book.worksheets}


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    """Every row of cells from the first on, whatever size the sheet claims to have."""
    sheet.reset_dimensions()
    rows = sheet.iter_rows()
    cells = 0
    for _ in range(_MAX_ROWS + 1):
        with foreign_reader(_WHAT):
            row = next(rows, None)
        if row is None:
            return
        cells = whole(cells + len(row), f"the number of cells in {sheet.title!r}", 0, _MAX_CELLS)
        yield row
    raise ValueError(f"{sheet.title!r} is above the limit of {_MAX_ROWS} rows")


def _holds_numbers(sheet: Any) -> bool:
    """Numbers may be stored as text, or come from formulas."""
    cells = (cell for row in _rows(sheet) for cell in row)
    return any(re.match(r"\s*(-?\d|=)", str(cell.value)) for cell in cells)


def _values(content: bytes, sheet: Any) -> list[list[Any]]:
    """The cells' values. A formula's is the one that the spreadsheet last worked out."""
    values = []
    formulas = []
    for i, row in enumerate(_rows(sheet)):
        values.append([cell.value for cell in row])
        formulas += [(i, j) for j, cell in enumerate(row) if cell.data_type == _FORMULA]
    if formulas:
        worked_out = list(_rows(_sheets(content, with_formulas=False)[sheet.title]))
        for i, j in formulas:
            cell = worked_out[i][j]
            if cell.value is None and cell.data_type != "str":  # the latter is an empty text
                raise ValueError(
                    f"line {i + 1}: a formula has no value yet; save the file from a spreadsheet"
                )
            values[i][j] = cell.value
    return values


def _text(value: Any) -> str:
    """A cell, without the marks that would split it. A label such as # or #2 is no comment."""
    text = "" if value is None else " ".join(re.sub("[;|]", " ", str(value)).split())
    return re.sub(r"^#(?=\d*$)", "row", text)


def _indent(row: list[str]) -> int:
    """The number of empty cells before the first that holds something."""
    return next(k for k, cell in enumerate(row) if cell)


def sheet_as_text(content: bytes, variable: str | None) -> str:
    """The sheet named `variable`, or the only one with numbers. Semicolons part its cells."""
    with foreign_reader(_WHAT), zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    whole(size, "its unpacked size", 0, MAX_BYTES)
    sheets = _sheets(content, with_formulas=True)
    if variable not in sheets:
        filled = [name for name, sheet in sheets.items() if _holds_numbers(sheet)]
        if not filled:
            raise ValueError("none of its sheets holds numbers")
        variable = choose(filled, variable, "sheets")
    values = _values(content, sheets[variable])
    # A text is stored once, however many cells show it.
    characters = sum(len(value) for row in values for value in row if isinstance(value, str))
    whole(characters, "the size of its text", 0, MAX_BYTES)
    table = [list(map(_text, row)) for row in values]
    margin = min((_indent(row) for row in table if any(row)), default=0)
    return "".join(";".join(row[margin:]) + "\n" for row in table)
