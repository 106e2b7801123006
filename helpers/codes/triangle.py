"""The rows of a sparse parity-check matrix, in an order in which each fixes one more bit.

That is peeling, with one addition. When no row has a single unknown bit left, some bit is declared
free, as if it were known, and peeling goes on. An encoder puts the message on the free bits
(Richardson and Urbanke), and a decoder calls them inactive. The rows left over are the *gap*.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from helpers.codes.packed import add_to
from helpers.support.compiled import Array, kernel, subroutine


class Triangle(NamedTuple):
    """Rows in an order in which rows[k] fixes pivots[k] from free bits and earlier pivots."""

    start: Array  # row r of the matrix holds bits[start[r]:start[r + 1]]
    bits: Array
    rows: Array
    pivots: Array


class _Stacks(NamedTuple):
    """A stack of rows for each number of unknown bits, kept as linked lists of cells."""

    top: Array  # by number: its top cell, or -1
    row: Array  # by cell
    under: Array  # by cell: the next one down, or -1


@subroutine
def _push(stacks: _Stacks, cell: int, row: int, unknown: int) -> None:
    stacks.row[cell] = row
    stacks.under[cell] = stacks.top[unknown]
    stacks.top[unknown] = cell


@subroutine
def _busiest_unknown(bits: Array, known: Array, column_start: Array) -> int:
    """The unknown one of `bits` that is in most rows."""
    busiest, most = -1, 0
    for v in bits:
        degree = np.int64(column_start[v + 1] - column_start[v])
        if not known[v] and degree > most:
            busiest, most = np.int64(v), degree  # type: ignore[assignment]
    return busiest


@kernel
def _triangulate(start: Array, bits: Array, column_start: Array, rows: Array) -> tuple[Array, ...]:
    """Take the row with the fewest unknown bits. Its last is its pivot; any others go free."""
    unknown = (start[1:] - start[:-1]).astype(np.int32)
    known = np.zeros(len(column_start) - 1, np.bool_)
    cells = len(bits) + len(unknown)
    stacks = _Stacks(
        np.full(unknown.max() + 2, -1), np.empty(cells, np.int32), np.empty(cells, np.int32)
    )
    for r in range(len(unknown)):
        _push(stacks, r, r, unknown[r])
    order, pivots = np.empty(len(unknown), np.int64), np.empty(len(unknown), np.int64)
    used, fewest, steps = len(unknown), 1, 0
    while fewest < len(stacks.top):
        cell = stacks.top[fewest]
        if cell < 0:
            fewest += 1
            continue
        r = stacks.row[cell]
        stacks.top[fewest] = stacks.under[cell]
        if unknown[r] != fewest:  # the row has since moved to a lower stack
            continue
        v = _busiest_unknown(bits[start[r] : start[r + 1]], known, column_start)
        if fewest == 1:
            order[steps], pivots[steps] = r, v
            steps += 1
        known[v] = True
        for other in rows[column_start[v] : column_start[v + 1]]:
            unknown[other] -= 1
            _push(stacks, used, other, unknown[other])
            used += 1
        fewest = 1
    return order[:steps], pivots[:steps]


def triangle_of(matrix: sparse.csr_matrix | sparse.csc_matrix) -> Triangle:
    """A triangle with as many of the rows as this greedy rule finds room for."""
    by_row, by_column = matrix.tocsr(), matrix.tocsc()
    arrays = by_row.indptr, by_row.indices, by_column.indptr, by_column.indices
    # Unsigned positions spare the kernels a test for negative ones at every step.
    start, bits, column_start, column_rows = (array.astype(np.uint32) for array in arrays)
    rows = pivots = np.empty(0, np.int64)
    if matrix.nnz:
        rows, pivots = _triangulate(start, bits, column_start, column_rows)
    return Triangle(start, bits, rows, pivots)


@kernel
def clear_pivots(triangle: Triangle, columns: Array) -> None:
    """Clear the pivots from rows held bit-sliced in `columns`, shape (bits, words)."""
    for k in range(len(triangle.rows) - 1, -1, -1):
        r, pivot = triangle.rows[k], triangle.pivots[k]
        for v in triangle.bits[triangle.start[r] : triangle.start[r + 1]]:
            if v != pivot:
                for w in range(columns.shape[1]):
                    columns[v, w] ^= columns[pivot, w]
        columns[pivot] = 0


@kernel
def substitute(triangle: Triangle, values: Array) -> None:
    """Set each pivot so that its row is satisfied, in every word of `values` at once.

    `values` has a row for each bit, which holds that bit of all the words.
    """
    total = np.empty(values.shape[1], values.dtype)
    for k in range(len(triangle.rows)):
        r, pivot = triangle.rows[k], triangle.pivots[k]
        for w in range(len(total)):
            total[w] = values[pivot, w]  # which cancels, since the pivot is one of the bits
        for e in range(triangle.start[r], triangle.start[r + 1]):
            add_to(total, values[triangle.bits[e]])
        for w in range(len(total)):
            values[pivot, w] = total[w]
