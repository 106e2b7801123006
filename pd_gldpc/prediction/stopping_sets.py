"""Finding the small stopping sets that one code really has, and the floor that they cause.

Whatever peeling leaves of a frame is a stopping set. A set with w sent bits is erased once in
1 / erasure^w frames. So we decode on a channel that is bad enough to show the light sets
often, and cut each small remainder down until none of its bits can be spared. Their weights
then give the floor on any better channel, where counting errors would take far longer.
"""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from helpers.codes.code import Code
from helpers.erasure import bitsliced, lanes
from helpers.erasure.peeling import Adjacency, adjacency
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.counting import largest_batch
from helpers.support.methods import note_use
from helpers.support.progress import progress
from helpers.support.randomness import shuffle, stream, substream
from helpers.support.validation import divided_up, instance, probabilities, probability, whole
from helpers.support.workers import Workers

SMALL = 40  # a failure is small if it leaves at most this many bits
_STREAM = 1  # sets this search's frames apart from those of a simulation with the same seed


@subroutine
def _is_solved(graph: Adjacency, inside: Array, v: int) -> bool:
    """Whether bit v is alone in one of its checks, among the bits that are `inside`."""
    for c in graph.checks[graph.bit_start[v] : graph.bit_start[v + 1]]:
        company = 0
        for w in graph.bits[graph.start[c] : graph.start[c + 1]]:
            company += inside[w]
        if company == 1:
            return True
    return False


@subroutine
def _peel_without(graph: Adjacency, members: Array, revealed: int, inside: Array) -> int:
    """Mark as `inside` what peeling leaves of `members` once one is revealed, and count it."""
    for v in members:
        inside[v] = v != revealed
    left, moved = len(members) - 1, True
    while moved:
        moved = False
        for v in members:
            if inside[v] and _is_solved(graph, inside, v):
                inside[v] = False
                left -= 1
                moved = True
    return left


@subroutine
def is_minimal(graph: Adjacency, members: Array, inside: Array) -> bool:
    """Whether the stopping set `members` holds no other. `inside` is all False, and stays so."""
    for revealed in members:
        if _peel_without(graph, members, revealed, inside):
            for v in members:
                inside[v] = False
            return False
    return True


@kernel
def _cut_down(graph: Adjacency, members: Array, inside: Array) -> int:
    """Move a minimal stopping set to the front of the stopping set `members`. Returns its size.

    The bits are revealed one at a time. A bit is kept only if nothing would be left without it.
    """
    size, tried = len(members), 0
    while tried < size:
        if _peel_without(graph, members[:size], members[tried], inside) == 0:
            tried += 1
            continue
        kept = 0
        for k in range(size):
            v = members[k]
            if inside[v]:
                members[kept] = v
                inside[v] = False
                kept += 1
        size = kept
    return size


@kernel
def _search_pass(graph: Adjacency, hidden: Array, erasure: float, state: Array) -> Array:
    """A row for each of 256 frames: the bits of a minimal stopping set, padded with -1."""
    erased = np.empty((len(hidden), lanes.WORDS), np.uint64)
    bitsliced.draw(erased, hidden, erasure, state)
    bitsliced.peel(erased, graph.start, graph.bits)
    left = np.zeros(lanes.FRAMES, np.int32)
    bitsliced.count_by_frame(erased, left)

    found = np.full((lanes.FRAMES, SMALL), -1)
    inside = np.zeros(len(hidden), np.bool_)
    for frame in range(lanes.FRAMES):
        if not 0 < left[frame] <= SMALL:
            continue
        members, size = found[frame], 0
        for v in range(len(hidden)):
            if erased[v, frame // 64] >> np.uint64(frame % 64) & np.uint64(1):
                members[size] = v
                size += 1
        shuffle(state, members[:size])
        members[_cut_down(graph, members[:size], inside) :] = -1
    return found


def _search_batch(
    graph: Adjacency, hidden: Array, erasure: float, key: Array, passes: range
) -> set[tuple[int, ...]]:
    found = set()
    for number in passes:
        rows = _search_pass(graph, hidden, erasure, substream(key, number))
        for row in rows[rows[:, 0] >= 0]:
            found.add(tuple(sorted(row[row >= 0].tolist())))
    return found


def floor_of(weights: ArrayLike, erasures: ArrayLike) -> Array:
    """The sum of erasure^weight over stopping sets of these `weights`, at each erasure."""
    chances = np.array(probabilities(erasures, "erasure"))[:, None] ** np.array(weights)
    return np.minimum(chances.sum(axis=1), 1.0)


@dataclass(frozen=True)
class StoppingSets:
    """Minimal stopping sets of a code, lightest first. A set's weight counts its sent bits.

    No minimal stopping set of at most `complete_up_to` bits, punctured ones included, is missing.
    """

    sets: tuple[tuple[int, ...], ...] = field(repr=False)
    weights: tuple[int, ...] = field(repr=False)
    complete_up_to: int = 0

    def floor(self, erasures: ArrayLike) -> Array:
        """The chance that one of the sets is wholly erased, summed over the sets.

        Sets that were not found make the true floor higher. Sets that overlap make it lower.
        """
        return floor_of(self.weights, erasures)

    def __repr__(self) -> str:
        lightest = "The lightest weigh " + ", ".join(map(str, self.weights[:8]))
        if self.complete_up_to:
            unit = "bit" if self.complete_up_to == 1 else "bits"
            size = f"of up to {self.complete_up_to} {unit}"
            if not self.sets:
                return f"Proved: no stopping set {size}"
            return f"All minimal stopping sets {size}: {len(self.sets)}. {lightest}"
        if not self.sets:
            return "No small stopping set was found"
        return f"Small stopping sets found: {len(self.sets)}. {lightest}"


def lightest_first(
    code: Code, found: Iterable[tuple[int, ...]], complete_up_to: int = 0
) -> StoppingSets:
    """These stopping sets of `code`, weighed and put in order."""
    is_sent = ~code._peeling.hidden
    by_weight = sorted((int(is_sent[list(members)].sum()), members) for members in found)
    return StoppingSets(
        sets=tuple(members for _, members in by_weight),
        weights=tuple(weight for weight, _ in by_weight),
        complete_up_to=complete_up_to,
    )


def stopping_sets(
    code: Code,
    erasure: float,
    frames: int = 100_000,
    seed: int = 1,
    workers: int = 1,
    *,
    executor: Executor | None = None,
) -> StoppingSets:
    """Search a code for its minimal stopping sets of at most 40 bits, by decoding frames.

    A set is likely to be missed if erasure^weight is below 1 / frames. `all_stopping_sets`
    misses none.

    Parameters
    ----------
    code : Code
        Finite code, such as `h.lift` or `pg.read_code` returns.
    erasure : float
        Chance that the channel erases a bit, from 0 to 1. It is best where a few frames in a
        hundred are lost: a lower one shows fewer sets, and a higher one hides them in large
        failures.
    frames : int
        Number of frames to decode, rounded up to a multiple of 256. More of them find heavier sets,
        and take longer.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.
    workers : int
        Number of threads. More of them finish sooner, and do not change the result.
    executor : concurrent.futures.Executor, optional
        Executor that runs the work in place of the threads. `h.cluster(address)` makes one.

    Returns
    -------
    StoppingSets
        The `sets` that were met, lightest first, and their `weights` in sent bits.
        `floor(erasures)` gives the error floor that they cause.

    Examples
    --------
    >>> pg.stopping_sets(h.Code([[1, 1, 1, 0], [1, 1, 0, 1]]), 0.5, 1000).sets
    ((0, 1), (0, 2, 3), (1, 2, 3))
    """
    instance(code, Code, "code")
    note_use("stopping-set hunt")
    erasure, key = probability(erasure, "erasure"), stream(whole(seed, "seed"), _STREAM)
    passes = range(divided_up(whole(frames, "frames", 1), lanes.FRAMES))
    size = largest_batch(len(code._peeling.bits) + code.bits)
    found: set[tuple[int, ...]] = set()
    with Workers(workers, executor) as pool:
        graph, hidden = pool.share(adjacency(code)), pool.share(code._peeling.hidden)
        firsts = passes[::size]
        tasks = ((graph, hidden, erasure, key, passes[first : first + size]) for first in firsts)
        for batch in progress(pool.ordered(_search_batch, tasks), "stopping sets", len(firsts)):
            found |= batch
    return lightest_first(code, found)
