"""Quasi-cyclic codes, given by the shift of each circulant: a table, a list, or AFF3CT's .qc.

In a table, the entry 1&3 is the sum of two circulants. A header with the rows, the columns and Z,
in any order, makes `factor` needless, but a line such as `Z = 5;` does not. NaN may be a missing
number, so `read_ensemble` takes it for an empty block only if a shift is above 16, or it is told.

In a list, a heading says whether the row or the column comes first. Without one, the index with
fewer values is the row. Such a list needs kind="shift list" if it has one set of small shifts.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from helpers.codes.code import Code
from helpers.ensembles.ensemble import Ensemble
from helpers.support.compiled import Array
from helpers.support.validation import MAX_BASE_SIDE, code_size, count_matrix, index, whole
from pd_gldpc.formats.edge_lists import matrix_of
from pd_gldpc.formats.tables import NO_BLOCK, Further, rectangle, split
from pd_gldpc.formats.text import Cells, Line, Text, expect, integer, is_title, named_titles, rows

_5G_SETS = (1, 3, 5, 7, 9, 11, 13, 15)  # set k serves the factors that are this times a power of 2
_INDEX = r"[\W_]+ (?: index [\W_]+ (?: [ij] \W+ )? )?"  # a gap, perhaps with "index" or "index i"
_LIST_HEADING = rf"""(?x:
    (?: row {_INDEX} col(?:umn)?                      # Row index i, Column index j,
      | (?P<swapped> col(?:umn)? ) {_INDEX} row       # or these two the other way round,
    )
    {_INDEX} (?: set | shift | v_?ij )                # and then Set index
)"""


class Shifts(NamedTuple):
    """Circulants. Row t of each has its one in column t + shift, modulo the factor."""

    shape: tuple[int, ...]  # in blocks
    blocks: Array  # by circulant: its row and column. Two in one block are added.
    sets: Array  # by circulant: its shift in each set
    factor: int | None = None  # if the file gives it
    punctured: Sequence[int] = ()  # block columns

    def base(self) -> Array:
        """An edge for each circulant."""
        base = np.zeros(self.shape, int)
        np.add.at(base, tuple(self.blocks.T), 1)
        return base

    def protograph(self) -> Ensemble:
        """The same, with the puncturing."""
        return Ensemble(self.base(), puncturing=dict.fromkeys(self.punctured, 1))

    def set_for(self, factor: int) -> int:
        """The set of shifts that goes with `factor`, where that follows from the file."""
        odd_part = factor
        while odd_part > 0 and odd_part % 2 == 0:
            odd_part //= 2
        count = self.sets.shape[1]
        if count == len(_5G_SETS) and odd_part in _5G_SETS:
            return _5G_SETS.index(odd_part)
        if count > 1:
            raise ValueError(f"it has {count} sets of shifts; choose with shift_set=0, 1, ...")
        return 0

    def code(self, z: int, shift_set: int) -> Code:
        """The code with circulants of size `z`."""
        shifts = self.sets[:, index(shift_set, self.sets.shape[1], "shift_set"), None]
        m, n = self.shape
        top, left = self.blocks.T[:, :, None]
        code_size(n * z, m * z, len(top) * z)
        t = np.arange(z)
        checks = top * z + t
        bits = left * z + (t + shifts) % z
        hidden = np.ravel([j * z + t for j in self.punctured])
        return Code(matrix_of(checks.ravel(), bits.ravel(), m * z, n * z), punctured=hidden)


def shift_table(numbers: ArrayLike, further: Further = ()) -> Shifts:
    """A shift or NO_BLOCK for each block, and `further` circulants as (row, column, shift)."""
    table = count_matrix(np.asarray(numbers) + 1.0, "table of shifts", 2**40) - 1
    is_there = table != NO_BLOCK
    listed = np.vstack([np.c_[np.argwhere(is_there), table[is_there]], *further])
    return Shifts(table.shape, listed[:, :2], listed[:, 2:])


def quasi_cyclic(numbered: Iterable[Line]) -> Shifts:
    """AFF3CT's .qc: columns, rows and circulant size; shifts; perhaps 1 or 0 for sent or not."""
    top, *body = islice(numbered, 10 * MAX_BASE_SIDE)
    header = expect(next(rows([top]), None), 3, "the header")
    n, m, z = (whole(size, "a size in the header", 1) for size in header)
    code_size(n * z, m * z, 0)
    table = [Cells(number, split(line.strip())) for number, line in body]
    grid = rectangle(table)
    if len(table) - m not in (0, 1) or len(table[0].cells) != n:
        found = f"{len(table)} lines of {len(table[0].cells)}"
        raise ValueError(f"line {top[0]}: it announces {m} rows of {n} shifts, above {found}")
    shifts = shift_table(grid.numbers[:m], [(i, j, s) for i, j, s in grid.further if i < m])
    for (i, _), (shift,) in zip(shifts.blocks, shifts.sets, strict=True):
        whole(shift, f"line {table[i].line}: a shift", 0, z - 1)
    flags = [(line, flag) for line, pattern in rows(body[m:]) for flag in pattern]
    sent = [whole(flag, f"line {line}: a puncturing flag", 0, 1) for line, flag in flags]
    return shifts._replace(factor=z, punctured=[j for j, flag in enumerate(sent) if not flag])


def _completed(table: list[Cells], width: int) -> list[list[int]]:
    """The numbers of a list in which a first index that repeats may be left out.

    A line that lacks a shift is just as short as one that lacks that index. So an index counts
    as left out only if its cell is empty, or if the whole list does without repeated ones.
    """
    given = [row.cells[0] for row in table if len(row.cells) == width]
    never_repeats = len(set(given)) == len(given) and "" not in given
    listed: list[list[int]] = []
    for line, cells in table:
        if listed and never_repeats and len(cells) == width - 1 and cells[0]:
            goes_on = integer(cells[0], line) > listed[-1][1]
            cells = ["", *cells] if goes_on else cells
        if len(cells) < width or not all(cells[1:]):
            raise ValueError(f"line {line} lacks a shift; each has a row, a column and its shifts")
        if listed and not cells[0]:
            repeated = listed[-1][0]
            numbers = [repeated, *(integer(cell, line) for cell in cells[1:])]
        else:
            numbers = [integer(cell, line) for cell in cells]
        for place in numbers[:2]:
            whole(place, f"line {line}: a row or column", 0, MAX_BASE_SIDE - 1)
        whole(min(numbers[2:]), f"line {line}: a shift")
        listed.append(numbers)
    return listed


def list_heading(text: Text) -> re.Match[str] | None:
    """The words that head a list: in a title, or else at the very start of a comment."""
    titles = " ".join(line for _, line in text.titles)
    in_title = re.search(rf"\b{_LIST_HEADING}", titles, re.IGNORECASE)
    if in_title:
        return in_title
    earlier_lines = r"(?s:.{0,1000}\n)??"
    comment_mark = r"[#%/ \t]+"
    return re.match(earlier_lines + comment_mark + _LIST_HEADING, text.whole, re.IGNORECASE)


def shift_list(numbered: Iterable[Line], columns_first: bool) -> tuple[Shifts, list[str]]:
    """3GPP's form: a row, a column and a shift for each set. Also returns what it skipped."""
    lines = list(islice(numbered, 100 * MAX_BASE_SIDE))
    skipped = named_titles([line for line in lines if is_title(line[1])])
    table = [Cells(number, split(line.rstrip())) for number, line in lines if not is_title(line)]
    margin = min((np.argmax(list(map(bool, row.cells))) for row in table), default=0)
    table = [Cells(line, cells[margin:]) for line, cells in table]
    width = max((len(row.cells) for row in table), default=0)
    if width < 3:
        raise ValueError("a list of shifts needs a row, a column and a shift on each line")
    if [cell for cell in table[0].cells if cell] == [str(k) for k in range(width - 2)]:
        skipped.append(f"line {table[0].line} as the numbers of the sets")
        table = table[1:]
    listed = np.array(_completed(table, width))
    if len(listed) > 3 and (np.diff(listed[:, 0]) == 1).all():
        raise ValueError("its first column only numbers the lines; remove it")
    if len(listed) > 3 and (listed[0, :2] == listed[1:, :2].max(axis=0) + 1).all():
        raise ValueError(f"line {table[0].line} gives the size, and is no block; remove it")
    blocks = listed[:, 1::-1] if columns_first else listed[:, :2]
    _, firsts = np.unique(blocks, axis=0, return_index=True)
    repeats = np.setdiff1d(np.arange(len(blocks)), firsts)
    if repeats.size:
        k = repeats[0]
        raise ValueError(f"line {table[k].line}: block {blocks[k].tolist()} is given twice")
    blocks = blocks - min(blocks.min(), 1)  # it may count from 1
    return Shifts(tuple((blocks.max(axis=0) + 1).tolist()), blocks, listed[:, 2:]), skipped
