"""Frame error rates on the BEC, counted at one erasure probability after another."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from helpers.codes.code import Code
from helpers.erasure.decoders import Decoder, decoder_for
from helpers.support.compiled import Array
from helpers.support.counting import Channel, Counted, Limits, count_curve
from helpers.support.jsonfile import PathLike
from helpers.support.randomness import as_key, stream
from helpers.support.validation import probabilities, whole
from helpers.support.workers import Engine


@dataclass(frozen=True)
class Point(Counted):
    """Counts at one erasure probability. A frame is in error if any bit stays erased.

    Parameters
    ----------
    erasure : float
        Chance that the channel erases a bit, from 0 to 1.
    frames : int
        Number of frames that were decoded.
    errors : int
        Number of those frames that were in error.
    stopped : str
        Limit at which counting ended: "errors" or "frames".
    residuals : pairs of ints
        Sizes of the failures. Each pair is a number of bits left erased, and the number of failed
        frames that left so many.

    Attributes
    ----------
    fer : float
        Frame error rate, `errors / frames`. With no errors, quote the top of `interval` instead.
    interval : (float, float)
        Exact two-sided 95% interval of the frame error rate.

    Examples
    --------
    >>> h.Point(0.4, 1000, 100, "errors").fer
    0.1
    """

    erasure: float
    frames: int
    errors: int
    stopped: str
    residuals: tuple[tuple[int, int], ...] = field(default=(), repr=False)

    def __repr__(self) -> str:
        return f"erasure {self.erasure:.4f}: {self._counts()}, stopped at {self.stopped}"


def _bits_left(
    decoder: Decoder, erasure: float, key: Array, first: int, passes: int
) -> tuple[Array, Array]:
    """With no iterations, since frames that are peeled together have none of their own."""
    return decoder.bits_left(erasure, key, first, passes), np.empty(0)


def simulate(
    code: Code,
    erasures: ArrayLike,
    errors: int = 100,
    frames: int = 10**6,
    seed: int = 1,
    workers: int = 1,
    *,
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
    iterations: int | None = None,
    decoder: str = "peeling",
) -> list[Point]:
    """Count frame errors on the erasure channel (Section V).

    Every 256 frames have their own random stream, so the result does not depend on interruptions. A
    point goes on from its checkpoint even if `errors` or `frames` has been raised. With one seed,
    every decoder meets the same frames. `h.decode` says more about the decoders.

    Parameters
    ----------
    code : Code
        Finite code, such as `h.lift` or `pg.read_code` returns.
    erasures : float or list
        Erasure probabilities to simulate, each from 0 to 1.
    errors : int
        Number of frame errors at which a point stops. Raising it narrows the point's interval, and
        takes longer.
    frames : int
        Number of frames after which a point stops, however few have failed. Raising it lets lower
        error rates be measured.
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
    list of Point
        One point for each erasure probability, in a list even if only one was given.

    Examples
    --------
    >>> (point,) = h.simulate(h.Code([[1, 1]]), 0.45, errors=1000)  # both bits must be lost
    >>> round(point.fer, 1), point.stopped
    (0.2, 'errors')
    """
    chosen = decoder_for(code, decoder, iterations)
    # abs() turns -0.0 into 0.0, so that both get the same stream.
    values = [abs(erasure) for erasure in probabilities(erasures, "erasure")]
    limits = Limits(whole(errors, "errors", 1), whole(frames, "frames", 1))
    seed = whole(seed, "seed")
    channel = Channel(
        job="simulate",
        method="simulation",
        label="erasure {:g}",
        decode=_bits_left,
        arguments=lambda x: (x, stream(seed, as_key(x))),
        settings=[seed],
        graph=chosen,
        edges=len(code._peeling.bits) + code.bits,
        frames_per_pass=chosen.frames_per_pass,
        also_relies_on=chosen.methods,
    )
    engine = Engine(workers=workers, executor=executor, checkpoint=checkpoint)
    counts = zip(values, count_curve(channel, values, limits, engine), strict=True)
    return [Point(x, n.frames, n.errors, n.stopped(limits), n.sizes) for x, n in counts]
