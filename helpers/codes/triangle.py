"""The rows of a sparse parity-check matrix, in an order in which each fixes one more bit.

That is peeling, with one addition. When no row has a single unknown bit left, some bit is declared
free, as if it were known, and peeling goes on. An encoder puts the message on the free bits
(Richardson and Urbanke), and a decoder calls them inactive. The rows left over are the *gap*.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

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
        degree = column_start[v + 1] - column_start[v]
        if not known[v] and degree > most:
            busiest, most = v, degree
    return busiest


@kernel
def _triangulate(start: Array, bits: Array, column_start: Array, rows: Array) -> tuple[Array, ...]:
    """Take the row with the fewest unknown bits. Its last is its pivot; any others go free."""
    unknown = start[1:] - start[:-1]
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


def triangle_of(matrix: sparse.csr_matrix, free: int = 0) -> Triangle:
    """A triangle with no pivot among the first `free` bits."""
    rest = matrix[:, free:] if free else matrix
    rows = pivots = np.empty(0, np.int64)
    if rest.nnz:
        turned = rest.tocsc()
        rows, pivots = _triangulate(rest.indptr, rest.indices, turned.indptr, turned.indices)
    return Triangle(matrix.indptr, matrix.indices, rows, pivots + free)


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
    for k in range(len(triangle.rows)):
        r, pivot = triangle.rows[k], triangle.pivots[k]
        for w in range(values.shape[1]):
            values[pivot, w] = 0
        for v in triangle.bits[triangle.start[r] : triangle.start[r + 1]]:
            if v != pivot:
                for w in range(values.shape[1]):
                    values[pivot, w] ^= values[v, w]
