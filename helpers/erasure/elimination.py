"""Maximum-likelihood (ML) decoding of erasures: peel, and solve the rest by inactivation.

Two codewords look alike to the receiver if their sum is zero on every received bit. Call such sums
the *hidden codewords*: they are the null space of the erased columns of the parity-check matrix.
An erased bit is determined exactly if it is 0 in all of them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from helpers.codes.code import Code, Peeling
from helpers.codes.packed import add_to, eliminate, flip
from helpers.codes.triangle import substitute, triangle_of
from helpers.erasure import bitsliced, lanes
from helpers.erasure.arrivals import arrival_order
from helpers.erasure.lanes import FRAMES
from helpers.erasure.peeling import ERASED, NO_CODEWORD, adjacency_of, fill_in_rounds
from helpers.support.compiled import Array, kernel
from helpers.support.randomness import substream
from helpers.support.validation import divided_up

MAX_DENSE = 2 * 10**9  # entries of the dense part, which take 250 MB
_SLOWER = 16  # than peeling, roughly, so that a pass or a task gets so many times fewer frames


@kernel
def _row_sums(start: Array, bits: Array, rows: Array, values: Array) -> Array:
    """For each of the `rows`, the sum of its bits' packed `values`."""
    sums = np.zeros((len(rows), values.shape[1]), np.uint64)
    for k, r in enumerate(rows):
        for v in bits[start[r] : start[r + 1]]:
            add_to(sums[k], values[v])
    return sums


def _others(chosen: Array, among: Array) -> Array:
    """The places at which the mask `among` is true, without the `chosen` ones."""
    among[chosen] = False
    return np.flatnonzero(among)


def _refuse_too_large(height: int, inactive: int) -> None:
    if height * inactive > MAX_DENSE:
        raise ValueError(
            f"a frame is too large for elimination: its dense part has {height} rows for "
            f"{inactive} inactive bits, which is above the limit of {MAX_DENSE:.0e} entries. "
            "Take a shorter code, or an erasure probability nearer to where peeling works"
        )


def null_space(matrix: sparse.csc_matrix) -> Array:
    """Words that span the null space of `matrix`. Row v holds bit v of all of them, packed."""
    # Peel, and where that stalls make a bit inactive.
    triangle = triangle_of(matrix)
    inactive = _others(triangle.pivots, np.ones(matrix.shape[1], bool))
    gap = _others(triangle.rows, np.diff(triangle.start) > 0)
    _refuse_too_large(max(matrix.shape[1], len(gap)), len(inactive))

    # Write every bit as a sum of inactive ones. The rows of the gap then speak of those alone.
    values = np.zeros((matrix.shape[1], divided_up(len(inactive), 64)), np.uint64)
    flip(values, inactive, np.arange(len(inactive)))
    substitute(triangle, values)
    dense = _row_sums(triangle.start, triangle.bits, gap, values)

    # Each independent one of those rows gives an inactive bit as a sum of the ones that stay free.
    pivots = eliminate(dense, len(inactive))
    independent = np.flatnonzero(pivots >= 0)
    if len(independent) == len(inactive):
        return np.empty((len(values), 0), np.uint64)
    values[inactive[pivots[independent]]] ^= dense[independent]
    substitute(triangle, values)
    return values


class Elimination(NamedTuple):
    """A `Decoder` that finds every bit which the received ones determine."""

    graph: Peeling
    start: Array  # column v of the parity-check matrix has its ones in rows[start[v]:start[v + 1]]
    rows: Array
    row_count: int

    @classmethod
    def of(cls, code: Code) -> Elimination:
        matrix = code.parity_check.tocsc()
        return cls(code._peeling, matrix.indptr, matrix.indices, matrix.shape[0])

    @property
    def methods(self) -> list[str]:
        return ["elimination"]

    @property
    def frames_per_pass(self) -> int:
        return FRAMES // _SLOWER

    def frames_per_task(self, peeled: int) -> int:
        return divided_up(peeled, _SLOWER)

    def _matrix(self) -> sparse.csc_matrix:
        shape = self.row_count, len(self.graph.hidden)
        return sparse.csc_matrix((np.ones(len(self.rows), np.int8), self.rows, self.start), shape)

    def fill_in(self, word: Array) -> None:
        """The known bits become one more column, so a solution is a null vector that ends in 1."""
        fill_in_rounds(adjacency_of(self.graph), word)
        unknown = np.flatnonzero(word == ERASED)
        matrix = self._matrix()
        syndrome = (matrix @ (word == 1).astype(np.int32) % 2).astype(np.int8)
        system = sparse.hstack([matrix[:, unknown], sparse.csc_matrix(syndrome[:, None])], "csc")
        space = null_space(system)
        bits, last = space[:-1], space[-1]
        if not last.any():
            raise ValueError(NO_CODEWORD)
        word[unknown[~bits.any(axis=1)]] = 0
        word[unknown[(bits == last).all(axis=1)]] = 1

    def bits_left(self, erasure: float, key: Array, first: int, passes: int) -> Array:
        """The frames are drawn and peeled in groups of 256, just as without elimination."""
        frames = range(first * self.frames_per_pass, (first + passes) * self.frames_per_pass)
        left = np.zeros(len(frames), np.int32)
        matrix = self._matrix()
        erased = np.empty((len(self.graph.hidden), lanes.WORDS), np.uint64)
        for k, frame in enumerate(frames):
            group, lane = divmod(frame, FRAMES)
            if k == 0 or lane == 0:
                bitsliced.draw(erased, self.graph.hidden, erasure, substream(key, group))
                bitsliced.peel(erased, self.graph.start, self.graph.bits)
                lost = bitsliced.lost_frames(erased)
            if lost[lane]:
                unknown = np.flatnonzero(erased[:, lane // 64] & np.uint64(1 << lane % 64) != 0)
                left[k] = null_space(matrix[:, unknown]).any(axis=1).sum()
        return left

    def survived(self, key: Array, frames: range) -> Array:
        """Begin where as many bits are unknown as there are rows, since more cannot be solved.

        Each bit that arrives then rules out half of the hidden codewords, or none. The frame is
        decoded with the last bit that rules out any.
        """
        matrix, punctured = self._matrix(), np.flatnonzero(self.graph.hidden)
        survived = np.empty(len(frames), np.int64)
        for k, frame in enumerate(frames):
            order = arrival_order(self.graph.hidden, key, frame)
            missing = min(max(self.row_count - len(punctured), 0), len(order))
            unknown = np.concatenate([order[len(order) - missing :], punctured])
            space = null_space(matrix[:, unknown])
            useful = np.flatnonzero(eliminate(space, 64 * space.shape[1]) >= 0)
            needed = useful[-1] + 1 if len(useful) else 0
            survived[k] = max(missing - needed, -1)
        return survived
