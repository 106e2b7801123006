"""Frame and bit error rates on the Gaussian channel, counted at one signal level after another.

The channel and the decoder treat 0 and 1 alike, so the all-zero word stands for every codeword.
"""

from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from helpers.beyond.awgn import lanes, sum_product
from helpers.beyond.awgn.channel import checked_ebn0, llrs_of, noise_to_ratios, snr_of
from helpers.beyond.awgn.sum_product import Layout
from helpers.codes.code import Code
from helpers.support.compiled import Array
from helpers.support.counting import Channel, Counted, Limits, count_curve
from helpers.support.jsonfile import PathLike
from helpers.support.randomness import as_key
from helpers.support.validation import whole
from helpers.support.workers import Engine

FRAMES_PER_PASS = 16


@dataclass(frozen=True)
class Point(Counted):
    """Counts at one Eb/N0. A frame is in error if any bit, punctured or not, is wrong.

    Parameters
    ----------
    ebn0 : float
        In dB.
    frames : int
        The frames that were decoded.
    errors : int
        Those in error.
    stopped : str
        The limit that was reached: "errors" or "frames".
    bits : int
        In one frame, punctured ones included.
    residuals : pairs of ints
        (wrong bits, frames) for the failed frames.

    Attributes
    ----------
    fer : float
        errors / frames. With no errors, quote the top of `interval` instead.
    interval : (float, float)
        Its exact two-sided 95% interval.
    ber : float
        The share of wrong bits among all bits.

    Examples
    --------
    >>> h.awgn.Point(1.0, 10, 2, "frames", 100, ((5, 2),)).ber
    0.01
    """

    ebn0: float
    frames: int
    errors: int
    stopped: str
    bits: int
    residuals: tuple[tuple[int, int], ...] = field(default=(), repr=False)

    @property
    def ber(self) -> float:
        """The share of wrong bits among all the bits of all the frames."""
        return sum(size * frames for size, frames in self.residuals) / (self.bits * self.frames)

    def __repr__(self) -> str:
        ber = f", BER {self.ber:.2e}" if self.errors else ""
        return f"Eb/N0 {self.ebn0:.2f} dB: {self._counts()}{ber}, stopped at {self.stopped}"


def _noise(layout: Layout, key: tuple[int, ...], number: int) -> Array:
    """The noise on the frames of the pass with this `number`, in standard deviations."""
    shape = FRAMES_PER_PASS, len(layout.hidden)
    return np.random.default_rng([*key, number]).standard_normal(shape, np.float32)


def _frame_llrs(layout: Layout, snr: float, key: tuple[int, ...], frame: int) -> Array:
    """What arrives in the frame with this number."""
    number, row = divmod(frame, FRAMES_PER_PASS)
    llrs = llrs_of(_noise(layout, key, number)[row].astype(float), snr)
    return np.where(layout.hidden, 0.0, llrs)


def _wrong_bits(
    layout: Layout, snr: float, iterations: int, key: tuple[int, ...], first: int, passes: int
) -> Array:
    """By the fast decoder, and for the frames that it gives up, by the exact one."""
    decoder, frames = lanes.decoder_for(layout), passes * FRAMES_PER_PASS
    outcomes = lanes.Outcomes(np.zeros(frames, np.int32), np.zeros(frames, bool))
    for p in range(passes):
        ratios = noise_to_ratios(_noise(layout, key, first + p), snr)
        lanes.feed(layout, decoder, ratios, p * FRAMES_PER_PASS, iterations, outcomes)
    lanes.finish(layout, decoder, iterations, outcomes)
    for f in np.flatnonzero(outcomes.given_up).tolist():
        llrs = _frame_llrs(layout, snr, key, first * FRAMES_PER_PASS + f)
        outcomes.wrong_bits[f] = (sum_product.beliefs_after(layout, llrs, iterations) <= 0).sum()
    return outcomes.wrong_bits


def simulate(
    code: Code,
    ebn0s: ArrayLike,
    errors: int = 100,
    frames: int = 10**6,
    iterations: int = 50,
    seed: int = 1,
    workers: int = 1,
    *,
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
) -> list[Point]:
    """Count frame and bit errors on the Gaussian channel, with layered sum-product decoding.

    It loses the frames that `decode` would, but for the odd one that rounding tips either way.
    Where most failures are of a few bits, it is much slower than elsewhere.

    Parameters
    ----------
    code : Code
        The finite code.
    ebn0s : float or list
        Each Eb/N0 in dB. Eb counts the sent bits only, and the true dimension.
    errors : int
        A point stops at so many frames in error.
    frames : int
        It also stops at so many frames.
    iterations : int
        At most so many for a frame.
    seed : int
        From 0 up. With the same libraries, the same seed gives the same result.
    workers : int
        Threads. The result does not depend on them.
    executor : concurrent.futures.Executor, optional
        To use in place of threads, such as `cluster(address)`.
    checkpoint : path, optional
        A folder in which the work is saved as it goes, and from which it resumes.

    Returns
    -------
    list of Point
        One for each Eb/N0, even if only one was given.

    Examples
    --------
    >>> (point,) = h.awgn.simulate(h.Code([[1, 1]]), 0.0, errors=1000)  # Q(sqrt(2)) = 0.079
    >>> round(point.fer, 2)
    0.08
    """
    layout = sum_product.layout_of(code)
    levels = [checked_ebn0(ebn0) for ebn0 in np.ravel(np.array(ebn0s, object))]
    limits = Limits(whole(errors, "errors", 1), whole(frames, "frames", 1))
    iterations, seed = whole(iterations, "iterations", 1, 10**6), whole(seed, "seed")
    channel = Channel(
        job="awgn",
        method="Gaussian simulation",
        label="Eb/N0 {:g} dB",
        decode=_wrong_bits,
        arguments=lambda x: (snr_of(x, code.rate), iterations, (seed, as_key(x))),
        settings=[iterations, seed],
        graph=layout,
        edges=len(layout.bits) + code.bits,
        frames_per_pass=FRAMES_PER_PASS,
    )
    engine = Engine(workers=workers, executor=executor, checkpoint=checkpoint)
    counts = zip(levels, count_curve(channel, levels, limits, engine), strict=True)
    return [Point(x, n.frames, n.errors, n.stopped(limits), code.bits, n.sizes) for x, n in counts]
