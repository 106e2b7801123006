"""A whole frame error rate curve from a few thousand frames.

Let the sent bits arrive in random order, and stop when the decoder finds every bit. If K
were still missing, this frame survives any K erasures drawn in that order, and no more. So
its chance of failure on any channel is P(Binomial(length, erasure) > K).
"""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from helpers.codes.code import Code
from helpers.erasure.decoders import Decoder, decoder_for
from helpers.erasure.limit import more_erased_than
from helpers.support.bisection import passing_point
from helpers.support.checkpoints import Checkpoint
from helpers.support.compiled import Array
from helpers.support.jsonfile import PathLike
from helpers.support.progress import progress
from helpers.support.randomness import stream
from helpers.support.validation import probabilities, whole
from helpers.support.workers import Workers

_BATCH_EDGES = 15_000_000  # a task peels about this many edges, some tenths of a second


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


def _run_batch(decoder: Decoder, key: Array, frames: range) -> list[int]:
    return decoder.survived(key, frames).tolist()


def smooth_curve(
    code: Code,
    frames: int = 1000,
    seed: int = 1,
    workers: int = 1,
    *,
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
    iterations: int | None = None,
    decoder: str = "peeling",
) -> SmoothCurve:
    """The whole FER curve, from frames that are revealed bit by bit until they decode.

    It is blind to failures that are rarer than one in `frames`, and so to a floor. With one seed,
    every decoder meets the same frames. `h.decode` says more about the decoders.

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
    iterations : int, optional
        Cap on the iterations of peeling; by default there is none. In an iteration all the single
        parity checks answer at once, and then all the GC nodes.
    decoder : {"peeling", "elimination"}
        "elimination" is maximum-likelihood decoding of the whole code. It takes no `iterations`.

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
    chosen = decoder_for(code, decoder, iterations)
    frames, key = whole(frames, "frames", 1, 10**7), stream(whole(seed, "seed"))
    size = chosen.frames_per_task(1 + _BATCH_EDGES // (len(code._peeling.bits) + code.bits))
    relies_on = ["smooth curve", *chosen.methods]
    saved = Checkpoint(checkpoint, "smooth", [chosen, key.tolist()], relies_on)
    saved.adopt([chosen, frames, key.tolist()])
    with Workers(workers, executor) as pool, saved:
        shared = pool.share(chosen)
        survived = saved.state or []
        firsts = range(len(survived), frames, size)
        tasks = ((shared, key, range(first, min(first + size, frames))) for first in firsts)
        for batch in progress(pool.ordered(_run_batch, tasks), "smooth curve", len(firsts)):
            survived = survived + batch
            saved.update(survived)
    return SmoothCurve(code.length, tuple(survived[:frames]))
