"""Peeling that stops after so many iterations, on 256 frames at once.

In an iteration all the single parity checks answer at once, and then all the GC nodes do.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from helpers.codes.code import Code, Peeling
from helpers.codes.packed import pack
from helpers.erasure import bitsliced, lanes
from helpers.erasure.arrivals import arrival_order
from helpers.erasure.lanes import FRAMES, Lanes
from helpers.erasure.peeling import ERASED, adjacency_of, fill_in_rounds
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.randomness import substream

_MOST_TIMES = 2**24  # of arrival that are held at once, to bound memory


class _Stage(NamedTuple):
    """Checks that answer at once."""

    active: Array  # those that may still find something come first
    crowded: Array  # for each of those, the frames in which it has two or more erased bits


@subroutine
def _answer(graph: Peeling, stage: _Stage, count: int, erased: Array) -> tuple[int, Lanes]:
    """Let the first `count` checks answer. Returns how many stay active, and the frames that moved.

    All of them listen before any speaks, so that none gains from another of its stage.
    """
    moved = lanes.repeat(0)
    for k in range(count):
        c = stage.active[k]
        one = two = lanes.repeat(0)  # frames with at least one, and two, erased bits here
        for e in range(np.uint64(graph.start[c]), np.uint64(graph.start[c + np.uint32(1)])):
            flags = lanes.load(erased, graph.bits[e])
            two = two | (one & flags)
            one = one | flags
        lanes.store(stage.crowded, k, two)
        moved = moved | (one ^ two)
    kept = 0
    for k in range(count):
        c, two = stage.active[k], lanes.load(stage.crowded, k)
        for e in range(np.uint64(graph.start[c]), np.uint64(graph.start[c + np.uint32(1)])):
            v = graph.bits[e]  # it stays erased only in company
            lanes.store(erased, v, lanes.load(erased, v) & two)
        stage.active[kept] = c  # written always and kept if unfinished, to spare a branch
        kept += lanes.any_set(two)
    return kept, moved


@kernel
def _peel(graph: Peeling, dual_words: int, iterations: int, erased: Array) -> None:
    """The first `dual_words` checks of the `graph` stand for its GC nodes."""
    every = np.arange(len(graph.start) - 1).astype(np.uint32)
    crowded = np.empty((len(every), lanes.WORDS), np.uint64)
    checks, gc_nodes = _Stage(every[dual_words:], crowded), _Stage(every[:dual_words], crowded)
    checks_left, words_left = len(every) - dual_words, dual_words
    for _ in range(iterations):
        checks_left, by_checks = _answer(graph, checks, checks_left, erased)
        words_left, by_gc_nodes = _answer(graph, gc_nodes, words_left, erased)
        if not lanes.any_set(by_checks | by_gc_nodes):
            return


@kernel
def _count_by_frame(erased: Array) -> Array:
    counts = np.zeros(FRAMES, np.int32)
    bitsliced.count_by_frame(erased, counts)
    return counts


def _as_lanes(flags: Array) -> Array:
    """Flags of shape (bits, frames), for up to 256 frames. In the other lanes nothing is erased."""
    words = pack(flags)
    return np.pad(words, [(0, 0), (0, lanes.WORDS - words.shape[1])])


class Capped(NamedTuple):
    """A `Decoder` that peels for at most so many `iterations`."""

    graph: Peeling
    dual_words: int  # how many of the graph's checks, from the first on, stand for GC nodes
    iterations: int

    @classmethod
    def of(cls, code: Code, iterations: int) -> Capped:
        dual_words = sum(len(nodes) * len(kind.dual_words) for kind, nodes in code.gc_nodes)
        return cls(code._peeling, dual_words, iterations)

    @property
    def methods(self) -> list[str]:
        return ["capped peeling"]

    @property
    def frames_per_pass(self) -> int:
        return FRAMES

    def frames_per_task(self, peeled: int) -> int:
        return min(FRAMES, _MOST_TIMES // len(self.graph.hidden))

    def fill_in(self, word: Array) -> None:
        """The values are those that peeling finds anyway. The cap says which come in time."""
        erased = _as_lanes(word[:, None] == ERASED)
        _peel(*self, erased)
        fill_in_rounds(adjacency_of(self.graph), word)
        word[erased[:, 0] != 0] = ERASED

    def bits_left(self, erasure: float, key: Array, first: int, passes: int) -> Array:
        left = []
        erased = np.empty((len(self.graph.hidden), lanes.WORDS), np.uint64)
        for number in range(first, first + passes):
            bitsliced.draw(erased, self.graph.hidden, erasure, substream(key, number))
            _peel(*self, erased)
            left.append(_count_by_frame(erased))
        return np.concatenate(left)

    def survived(self, key: Array, frames: range) -> Array:
        """Each frame has a lane, and all search by bisection for the fewest bits that they need."""
        hidden = self.graph.hidden
        length = np.count_nonzero(~hidden)
        time = np.full((len(hidden), len(frames)), length + 1, np.int32)  # at which a bit arrives
        for lane, frame in enumerate(frames):
            time[arrival_order(hidden, key, frame), lane] = np.arange(1, length + 1)
        too_few = np.full(len(frames), -1, np.int32)
        enough = np.full(len(frames), length + 1, np.int32)  # by then even punctured bits are there
        while (enough - too_few > 1).any():
            now = (too_few + enough + 1) // 2
            erased = _as_lanes(time > now)
            _peel(*self, erased)
            lost = bitsliced.lost_frames(erased)[: len(frames)]
            too_few, enough = np.where(lost, now, too_few), np.where(lost, enough, now)
        return length - enough
