"""Rank and systematic encoding of a sparse parity-check matrix over GF(2).

Peeling makes most rows triangular (the idea of Richardson and Urbanke's encoder). Only
the few rows left over, the gap, are eliminated densely.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.validation import frozen, whole

MAX_GAP = 30_000
_CHUNK = 512  # rows reduced in one pass, to bound memory


class _Triangle(NamedTuple):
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


@kernel
def _reduce(triangle: _Triangle, columns: Array) -> None:
    """Clear the pivots from rows held bit-sliced in `columns`, shape (bits, words)."""
    for k in range(len(triangle.rows) - 1, -1, -1):
        r, pivot = triangle.rows[k], triangle.pivots[k]
        for v in triangle.bits[triangle.start[r] : triangle.start[r + 1]]:
            if v != pivot:
                for w in range(columns.shape[1]):
                    columns[v, w] ^= columns[pivot, w]
        columns[pivot] = 0


@kernel
def _substitute(triangle: _Triangle, word: Array) -> None:
    """Set each pivot of `word` so that its row is satisfied."""
    for k in range(len(triangle.rows)):
        r, parity = triangle.rows[k], 0
        for v in triangle.bits[triangle.start[r] : triangle.start[r + 1]]:
            parity ^= word[v]
        word[triangle.pivots[k]] ^= parity


@kernel
def _eliminate(rows: Array, width: int) -> Array:
    """Gauss-Jordan on the first `width` columns of packed `rows`; each row's pivot, or -1."""
    pivots = np.full(len(rows), -1)
    for r in range(len(rows)):
        source = rows[r].copy()
        for c in range(width):
            w, bit = c // 64, np.uint64(1) << np.uint64(c % 64)
            if source[w] & bit:
                pivots[r] = c
                for s in range(len(rows)):
                    if s != r and rows[s, w] & bit:
                        target = rows[s]
                        for k in range(len(source)):
                            target[k] ^= source[k]
                break
    return pivots


def _pack(matrix: Array) -> Array:
    padded = np.pad(matrix, [(0, 0), (0, -matrix.shape[1] % 64)])
    return np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little")).view(np.uint64)


def _unpack(words: Array, width: int) -> Array:
    octets = np.ascontiguousarray(words).view(np.uint8)
    return np.unpackbits(octets, axis=1, count=width, bitorder="little")


class Encoder:
    """Splits the bits into message bits, pivots of the triangle and pivots of the gap.

    The first `free` bits must be message bits, so the pivots are sought among the others.
    """

    def __init__(self, matrix: sparse.csr_matrix, free: int = 0) -> None:
        m, self._n = matrix.shape
        rest, self._free = matrix[:, free:], free
        nothing = np.empty(0, np.int64)
        rows, pivots, turned = nothing, nothing, rest.tocsc()
        if rest.nnz:
            rows, pivots = _triangulate(rest.indptr, rest.indices, turned.indptr, turned.indices)
        self._triangle = _Triangle(matrix.indptr, matrix.indices, rows, pivots + free)
        self._gap = matrix[np.setdiff1d(np.arange(m), self._triangle.rows)]
        g = whole(self._gap.shape[0], "the number of rows left for dense elimination", 0, MAX_GAP)
        self._solved, self._inverse = nothing, np.empty((0, 0), np.uint64)
        if g:
            self._solve_gap(g)
        fixed = np.concatenate([self._triangle.pivots, self._solved])
        self.information = frozen(np.setdiff1d(np.arange(self._n), fixed))

    def _reduced(self, sums: Array) -> Array:
        """Sums of gap rows, packed as rows, in terms of the free bits; shape (bits, words)."""
        entries = self._gap.tocoo()
        by_row = _pack(_unpack(sums, entries.shape[0]).T)
        columns = np.zeros((self._n, by_row.shape[1]), np.uint64)
        np.bitwise_xor.at(columns, entries.col, by_row[entries.row])
        _reduce(self._triangle, columns)
        return columns

    def _solve_gap(self, g: int) -> None:
        """Find a pivot for each independent one of the g rows that the triangle left over.

        With the triangle's pivots cleared from them, those rows are dense, and as wide as the
        code. To eliminate all of that would cost g^2 times the length. But their rank is at most
        g, and a random sample of somewhat more than g columns nearly always has it too.

        So we eliminate on a sample, with an identity matrix beside it that tells of which gap
        rows each result is the sum. A result with a pivot fixes that bit: `_solved` lists the
        bits, and `_inverse` the sums, so that `encode` gets each bit from the gap's syndrome.

        A result with no pivot is zero on the sample. If it is zero everywhere, that row was
        dependent, and we are done. If not, the next sample also takes columns where it is not.
        """
        rng = np.random.default_rng(0)
        chunks = [_pack(np.eye(min(_CHUNK, g - k), g, k, np.uint8)) for k in range(0, g, _CHUNK)]
        unsolved = np.vstack(chunks)
        while len(unsolved):
            useful = np.zeros(self._n, bool)
            for k in range(0, len(unsolved), _CHUNK):
                useful |= self._reduced(unsolved[k : k + _CHUNK]).any(axis=1)
            if not useful.any():
                return
            useful[: self._free] = False
            if not useful.any():
                raise ValueError(f"the code cannot have its first {self._free} bits as the message")
            fresh = rng.permutation(np.flatnonzero(useful))[: len(unsolved) + g // 2 + 64]
            sample = np.concatenate([self._solved, fresh])
            blocks = []  # each gap row on the sampled columns, then which rows it is the sum of
            for chunk in chunks:
                sampled = _unpack(self._reduced(chunk)[sample], len(chunk)).T
                blocks.append(np.hstack([_pack(sampled), chunk]))
            rows = np.vstack(blocks)
            pivots = _eliminate(rows, len(sample))
            sums = rows[:, -chunks[0].shape[1] :]
            self._solved, self._inverse = sample[pivots[pivots >= 0]], sums[pivots >= 0]
            unsolved = sums[pivots < 0]

    def encode(self, message: Array) -> Array:
        """The codeword that shows `message` at the positions `information`."""
        word = np.zeros(self._n, np.int8)
        word[self.information] = message
        _substitute(self._triangle, word)
        if len(self._solved):
            syndrome = _pack((self._gap @ word % 2).astype(np.uint8)[None])
            word[self._solved] = np.bitwise_count(self._inverse & syndrome).sum(axis=1) % 2
            _substitute(self._triangle, word)
        return word
