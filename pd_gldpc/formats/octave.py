"""Octave's text format, which its `save` writes by default.

Each variable has a header of comments, such as `# name: B` and `# type: matrix`, above its numbers.
"""

import io
import re
from collections.abc import Iterator
from math import prod
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from helpers.support.validation import code_size, whole
from pd_gldpc.formats.binary import choose
from pd_gldpc.formats.text import (
    Line,
    Row,
    cells,
    expect,
    expect_end,
    integer,
    is_nan,
    position,
    rows,
)

_HEADER = re.compile(r"[#%] (name|type|rows|columns|nnz|ndims): (.*)")
_START = re.compile(  # the first two lines of a header
    r"""
    ^ [#%] [ ]name:[ ] \w+ \s+                         # name: B
    [#%] [ ]type:[ ] [\w ]*                            # type: sparse
    (matrix|scalar|string|struct|range|cell|bool)      # matrix
    \s* $
    """,
    re.MULTILINE | re.VERBOSE,
)
_MATRIX_TYPE = re.compile(r"(global )?(sparse )?(bool |float |u?int\d+ )?matrix")
_NO_TABLE = re.compile("diagonal|permutation|complex|scalar|string|struct|range|cell")  # types


class _Variable(NamedTuple):
    header: dict[str, str]
    lines: list[Line]

    def size(self, key: str) -> int:
        """A count from its header."""
        if not self.header.get(key, "").isdecimal():
            raise ValueError(f"the header of {self.header['name']} lacks its number of {key}")
        return int(self.header[key])


def is_octave(text: str) -> bool:
    """Whether `text` starts a variable as Octave does."""
    return bool(_START.search(text[:1000].replace("\r", "\n")))


def _variables(text: str) -> list[_Variable]:
    """The variables, after a first one without a header, which has the lines above them all."""
    variables = [_Variable({}, [])]
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        entry = _HEADER.fullmatch(line.strip())
        if entry and entry[1] == "name":
            variables.append(_Variable({}, []))
        is_data = line.strip() and not line.lstrip().startswith(("#", "%"))
        if entry:
            variables[-1].header[entry[1]] = entry[2]
        elif is_data:
            variables[-1].lines.append((number, line))
    return variables


def may_be_a_table(text: str, variable: str | None) -> bool:
    """Whether `text` may be one typed table, under comments that only resemble Octave's header."""
    filled = [one for one in _variables(text)[1:] if one.lines]
    if len(filled) != 1:
        return False
    header, lines = filled[0]
    has_no_rows = "nnz" in header or "ndims" in header or _NO_TABLE.search(header.get("type", ""))
    announced = header.get("rows", "")
    is_cut_short = announced.isdecimal() and len(lines) < int(announced)
    return variable in (None, header["name"]) and not (has_no_rows or is_cut_short)


def _sparse(variable: _Variable) -> sparse.coo_matrix:
    """A row, a column and a value on each line."""
    m, n, count = map(variable.size, ("rows", "columns", "nnz"))
    code_size(n, m, count)
    data = rows(variable.lines)
    entries = {}
    for _ in range(count):
        row = next(data, None)
        i, j, value = expect(row, 3, "an entry")
        line = row.line if row else 0
        entries[position(i, m, line, "row"), position(j, n, line, "column")] = value
    expect_end(data)
    whole(len(entries), "the number of different entries", count)
    places = np.array(list(entries), int).reshape(-1, 2).T
    return sparse.coo_matrix((list(entries.values()), tuple(places)), (m, n))


def _rows_with_nan(lines: list[Line]) -> Iterator[Row]:
    """Each line as whole numbers, among which NaN may stand."""
    for number, line in lines:
        entries: list[Any] = [np.nan if is_nan(c) else integer(c, number) for c in cells(line)]
        yield Row(number, entries)


def _dense(variable: _Variable) -> np.ndarray:
    """A line for each row; or with `ndims`, the sizes and then the entries column by column."""
    data = _rows_with_nan(variable.lines)
    if "ndims" in variable.header:
        m, n = expect(next(data, None), 2, "the size of a matrix")
        code_size(n, m, m * n)
        entries = [expect(next(data, None), 1, "an entry") for _ in range(m * n)]
        matrix = np.reshape(entries, (n, m)).T
    else:
        m, n = variable.size("rows"), variable.size("columns")
        code_size(n, m, m * n)
        matrix = np.array([expect(next(data, None), n, "a row") for _ in range(m)])
    expect_end(data)
    if not prod(matrix.shape):
        raise ValueError(f"{variable.header['name']} is empty")
    return matrix


def octave_matrix(text: str, variable: str | None) -> tuple[Any, list[str]]:
    """The matrix named `variable`, or the only one; and the variables that were skipped."""
    above, *variables = _variables(text)
    if above.lines:
        raise ValueError(f"line {above.lines[0][0]} stands above the first of Octave's variables")
    matrices = [one for one in variables if _MATRIX_TYPE.fullmatch(one.header.get("type", ""))]
    names = [one.header["name"] for one in matrices]
    if not matrices:
        raise ValueError("it holds no matrix; in Octave, save full(NAME) by itself")
    name = choose(names, variable, "matrices")
    if names.count(name) > 1:
        raise ValueError(f"it holds several matrices called {name}; in Octave, save one by itself")
    chosen = matrices[names.index(name)]
    matrix = _sparse(chosen) if "sparse" in chosen.header["type"] else _dense(chosen)
    return matrix, [f"the variable {one.header['name']}" for one in variables if one is not chosen]
