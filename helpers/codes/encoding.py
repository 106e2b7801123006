"""Rank and systematic encoding of a sparse parity-check matrix over GF(2).

Peeling makes most rows triangular (the idea of Richardson and Urbanke's encoder). Only
the few rows left over, the gap, are eliminated densely.
"""

import numpy as np
from scipy import sparse

from helpers.codes.packed import eliminate, pack, unpack
from helpers.codes.triangle import Triangle, clear_pivots, substitute, triangle_of
from helpers.support.compiled import Array
from helpers.support.validation import frozen, whole

MAX_GAP = 30_000
_CHUNK = 512  # rows reduced in one pass, to bound memory


class Encoder:
    """Splits the bits into message bits, pivots of the triangle and pivots of the gap.

    The first `free` bits must be message bits, so the pivots are sought among the others.
    """

    def __init__(self, matrix: sparse.csr_matrix, free: int = 0) -> None:
        m, self._n = matrix.shape
        self._free = free
        rest = triangle_of(matrix[:, free:])
        self._triangle = Triangle(matrix.indptr, matrix.indices, rest.rows, rest.pivots + free)
        self._gap = matrix[np.setdiff1d(np.arange(m), self._triangle.rows)]
        g = whole(self._gap.shape[0], "the number of rows left for dense elimination", 0, MAX_GAP)
        self._solved, self._inverse = np.empty(0, np.int64), np.empty((0, 0), np.uint64)
        if g:
            self._solve_gap(g)
        fixed = np.concatenate([self._triangle.pivots, self._solved])
        self.information = frozen(np.setdiff1d(np.arange(self._n), fixed))

    def _reduced(self, sums: Array) -> Array:
        """Sums of gap rows, packed as rows, in terms of the free bits; shape (bits, words)."""
        entries = self._gap.tocoo()
        by_row = pack(unpack(sums, entries.shape[0]).T)
        columns = np.zeros((self._n, by_row.shape[1]), np.uint64)
        np.bitwise_xor.at(columns, entries.col, by_row[entries.row])
        clear_pivots(self._triangle, columns)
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
        chunks = [pack(np.eye(min(_CHUNK, g - k), g, k, np.uint8)) for k in range(0, g, _CHUNK)]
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
                sampled = unpack(self._reduced(chunk)[sample], len(chunk)).T
                blocks.append(np.hstack([pack(sampled), chunk]))
            rows = np.vstack(blocks)
            pivots = eliminate(rows, len(sample))
            sums = rows[:, -chunks[0].shape[1] :]
            self._solved, self._inverse = sample[pivots[pivots >= 0]], sums[pivots >= 0]
            unsolved = sums[pivots < 0]

    def encode(self, message: Array) -> Array:
        """The codeword that shows `message` at the positions `information`."""
        word = np.zeros(self._n, np.int8)
        word[self.information] = message
        substitute(self._triangle, word.reshape(-1, 1))
        if len(self._solved):
            syndrome = pack((self._gap @ word % 2).astype(np.uint8)[None])
            word[self._solved] = np.bitwise_count(self._inverse & syndrome).sum(axis=1) % 2
            substitute(self._triangle, word.reshape(-1, 1))
        return word
