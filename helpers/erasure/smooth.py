"""A whole frame error rate curve from a few thousand frames.

Let the sent bits arrive in random order, and stop when peeling has found every bit. If K
were still missing, this frame survives any K erasures drawn in that order, and no more. So
its chance of failure on any channel is P(Binomial(length, erasure) > K).
"""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from helpers.codes.code import Code
from helpers.erasure.limit import more_erased_than
from helpers.erasure.peeling import Adjacency, adjacency
from helpers.support.bisection import passing_point
from helpers.support.checkpoints import Checkpoint
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.jsonfile import PathLike
from helpers.support.progress import progress
from helpers.support.randomness import below, stream, substream
from helpers.support.validation import instance, probabilities, whole
from helpers.support.workers import Workers

_BATCH_EDGES = 15_000_000  # a task peels about this many edges, some tenths of a second

# A check is one word: the number of its unknown bits below, and the sum of their positions
# above. When the number is 1, the sum is the bit that the check gives away.
_HALF = np.uint64(32)
_COUNT = np.uint64(2**32 - 1)
_ONE = np.uint64(1)


@subroutine
def _as_unknown(v: int) -> np.uint64:
    """What bit v adds to each of its checks while it is unknown."""
    return (np.uint64(v) << _HALF) + _ONE


@kernel
def _erasures_survived(graph: Adjacency, hidden: Array, checks: Array, state: Array) -> int:
    """One frame, from `checks` with every bit unknown. It is -1 if no channel is good enough."""
    ready = np.empty(len(checks) + 2, np.uint64)  # a stack of bits that checks give away
    top = 0
    for check in checks:
        if check & _COUNT == _ONE:
            ready[top] = check >> _HALF
            top += 1
    waiting = np.flatnonzero(~hidden)  # its first `erased` bits have not arrived yet
    known = np.zeros(len(hidden), np.bool_)
    unknown, erased = len(hidden), len(waiting)
    while unknown and (top or erased):
        if top:
            top -= 1
            v = ready[top]
        else:
            k = below(state, erased)
            v = np.uint64(waiting[k])
            erased -= 1
            waiting[k] = waiting[erased]
        if known[v]:
            continue
        known[v] = True
        unknown -= 1
        for e in range(graph.bit_start[v], graph.bit_start[v + _ONE]):
            check = checks[graph.checks[e]] - _as_unknown(v)
            checks[graph.checks[e]] = check
            ready[top] = check >> _HALF  # written always and kept seldom, to spare a branch
            if check & _COUNT == _ONE:
                top += 1
    return -1 if unknown else erased


@kernel
def survivable(graph: Adjacency, hidden: Array, key: Array, first: int, frames: int) -> Array:
    """K for each of `frames` frames, from frame number `first` on."""
    blank = np.zeros(len(graph.start) - 1, np.uint64)
    for c in range(len(blank)):
        for v in graph.bits[graph.start[c] : graph.start[c + 1]]:
            blank[c] += _as_unknown(v)
    survived = np.empty(frames, np.int64)
    for f in range(frames):
        survived[f] = _erasures_survived(graph, hidden, blank.copy(), substream(key, first + f))
    return survived


@dataclass(frozen=True)
class SmoothCurve:
    """`survived` holds the most erasures that each frame of `length` sent bits withstood."""

    length: int
    survived: tuple[int, ...] = field(repr=False)

    def fer(self, erasures: ArrayLike) -> Array:
        """The mean over frames of P(Binomial(length, erasure) > survived).

        It is blind to a floor that is rarer than one in the frames run.
        """
        values = np.array(probabilities(erasures, "erasure"))
        return more_erased_than(self.survived, self.length, values[:, None]).mean(axis=1)

    def erasure_at(self, fer: float) -> float:
        """Where the curve passes `fer`, to four decimals."""
        return passing_point(lambda erasure: self.fer(erasure)[0], fer)


def _run_batch(graph: Adjacency, hidden: Array, key: Array, frames: range) -> list[int]:
    return survivable(graph, hidden, key, frames.start, len(frames)).tolist()


def smooth_curve(
    code: Code,
    frames: int = 1000,
    seed: int = 1,
    workers: int = 1,
    *,
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
) -> SmoothCurve:
    """The whole FER curve, from frames that are revealed bit by bit until they decode.

    It is blind to failures that are rarer than one in `frames`, and so to a floor.

    Parameters
    ----------
    code : Code
        Finite code, such as `h.lift` or `pg.read_code` returns.
    frames : int
        Number of frames, up to ten million. A thousand do for a waterfall. Raising it makes the
        curve more exact, and lets it reach lower error rates.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.
    workers : int
        Number of threads. More of them finish sooner, and do not change the result.
    executor : concurrent.futures.Executor, optional
        Executor that runs the work in place of the threads. `h.cluster(address)` makes one.
    checkpoint : path, optional
        Folder in which the work is saved as it goes. The same call later resumes from it.

    Returns
    -------
    SmoothCurve
        Curve whose method `fer(erasures)` gives the frame error rates. `erasure_at(fer)` is the
        inverse.

    Examples
    --------
    >>> h.smooth_curve(h.Code([[1, 1]]), 10).fer([0.5]).round(2).tolist()
    [0.25]
    """
    instance(code, Code, "code")
    frames, key = whole(frames, "frames", 1, 10**7), stream(whole(seed, "seed"))
    size = 1 + _BATCH_EDGES // (len(code._peeling.bits) + code.bits)
    saved = Checkpoint(checkpoint, "smooth", [code._peeling, key.tolist()], ["smooth curve"])
    saved.adopt([code._peeling, frames, key.tolist()])
    with Workers(workers, executor) as pool, saved:
        graph, hidden = pool.share(adjacency(code)), pool.share(code._peeling.hidden)
        survived = saved.state or []
        firsts = range(len(survived), frames, size)
        tasks = ((graph, hidden, key, range(first, min(first + size, frames))) for first in firsts)
        for batch in progress(pool.ordered(_run_batch, tasks), "smooth curve", len(firsts)):
            survived = survived + batch
            saved.update(survived)
    return SmoothCurve(code.length, tuple(survived[:frames]))
