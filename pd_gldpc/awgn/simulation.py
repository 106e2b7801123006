"""Frame and bit error rates on the Gaussian channel, counted at one signal level after another.

The channel and the decoder treat 0 and 1 alike, so the all-zero word stands for every codeword.

Frames are decoded by `lanes`, and those that it gives up are decoded again by `sum_product`. That
happens to about 0.02% of the frames of the paper's C2. tests/pd_gldpc/awgn/test_lost_frames.py
hands all lost frames to the exact decoder: of C2, of two 5G codes, and of a short (3,6) code.
"""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from helpers.codes.code import Code
from helpers.support.compiled import Array
from helpers.support.counting import Channel, Counted, Limits, count_curve
from helpers.support.jsonfile import PathLike
from helpers.support.randomness import as_key
from helpers.support.validation import instance, one_of, selection, whole
from helpers.support.workers import Engine
from pd_gldpc.awgn import lanes, sum_product
from pd_gldpc.awgn.channel import checked_ebn0, llrs_of, noise_to_ratios, snr_of
from pd_gldpc.awgn.sum_product import Layout, Rules

FRAMES_PER_PASS = 16
SCHEDULES = ("layered", "sorted", "flooding")
_Key = tuple[int, ...]  # of the random streams of one point


@dataclass(frozen=True)
class GaussianPoint(Counted):
    """Counts at one Eb/N0. A frame is in error if any of the counted bits is wrong.

    Parameters
    ----------
    ebn0 : float
        Eb/N0 of the channel, in dB.
    frames : int
        Number of frames that were decoded.
    errors : int
        Number of those frames that were in error.
    stopped : str
        Limit at which counting ended: "errors" or "frames".
    bits : int
        Number of bits that are counted in one frame. By default `pg.awgn.simulate` counts all,
        punctured ones included.
    residuals : pairs of ints
        Sizes of the failures. Each pair is a number of wrong bits, and the number of failed frames
        that had so many.
    iterations : float
        Mean number of iterations that a frame took, or NaN for counts that were stored without it.

    Attributes
    ----------
    fer : float
        Frame error rate, `errors / frames`. With no errors, quote the top of `interval` instead.
    interval : (float, float)
        Exact two-sided 95% interval of the frame error rate.
    ber : float
        Share of wrong bits among the counted bits.

    Examples
    --------
    >>> pg.awgn.GaussianPoint(1.0, 10, 2, "frames", 100, ((5, 2),)).ber
    0.01
    """

    ebn0: float
    frames: int
    errors: int
    stopped: str
    bits: int
    residuals: tuple[tuple[int, int], ...] = field(default=(), repr=False)
    iterations: float = field(default=np.nan, compare=False)

    @property
    def ber(self) -> float:
        """The share of wrong bits among the counted bits of all the frames."""
        return sum(size * frames for size, frames in self.residuals) / (self.bits * self.frames)

    def __repr__(self) -> str:
        ber = f", BER {self.ber:.2e}" if self.errors else ""
        return f"Eb/N0 {self.ebn0:.2f} dB: {self._counts()}{ber}, stopped at {self.stopped}"


def _lightest_first(code: Code) -> Code:
    """The same code with its checks sorted by weight. Those of one weight keep their order."""
    checks = code.checks
    order = np.argsort(checks.getnnz(axis=1), kind="stable")
    return Code(checks[order], code.gc_nodes, code.punctured, code.systematic)


def _noise(layout: Layout, key: _Key, number: int) -> Array:
    """The noise on the frames of the pass with this `number`, in standard deviations."""
    shape = FRAMES_PER_PASS, len(layout.hidden)
    return np.random.default_rng([*key, number]).standard_normal(shape, np.float32)


def _frame_llrs(layout: Layout, snr: float, key: _Key, frame: int) -> Array:
    """What arrives in the frame with this number."""
    number, row = divmod(frame, FRAMES_PER_PASS)
    llrs = llrs_of(_noise(layout, key, number)[row].astype(float), snr)
    return np.where(layout.hidden, 0.0, llrs)


def _outcomes(
    layout: Layout, snr: float, rules: Rules, counted: Array, key: _Key, first: int, passes: int
) -> tuple[Array, Array]:
    """Wrong bits and iterations: by the fast decoder, or where that gives up, by the exact one."""
    decoder = lanes.decoder_for(layout, rules, counted)
    frames = passes * FRAMES_PER_PASS
    wrong_bits, iterations = np.zeros((2, frames), np.int32)
    outcomes = lanes.Outcomes(wrong_bits, iterations, given_up=np.zeros(frames, bool))
    for p in range(passes):
        ratios = noise_to_ratios(_noise(layout, key, first + p), snr)
        lanes.feed(layout, decoder, ratios, p * FRAMES_PER_PASS, outcomes)
    lanes.finish(layout, decoder, outcomes)
    for f in np.flatnonzero(outcomes.given_up).tolist():
        llrs = _frame_llrs(layout, snr, key, first * FRAMES_PER_PASS + f)
        beliefs, iterations[f] = sum_product.decoded(layout, llrs, rules, stop_early=True)
        wrong_bits[f] = (beliefs[counted] <= 0).sum()
    return wrong_bits, iterations


def simulate(
    code: Code,
    ebn0s: ArrayLike,
    errors: int = 100,
    frames: int = 10**6,
    iterations: int = 50,
    seed: int = 1,
    workers: int = 1,
    *,
    counted: ArrayLike | None = None,
    schedule: str = "layered",
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
) -> list[GaussianPoint]:
    """Count frame and bit errors on the Gaussian channel, with sum-product decoding.

    It loses the frames that `decode` would, but for the odd one that rounding tips either way.
    Where most failures are of a few bits, it is much slower than elsewhere.

    **In the default schedule, the order of a code's checks matters.** With few iterations it can
    change the FER several times over, and 5G's order is a bad one. To compare two codes, use the
    schedules "sorted" and "flooding", which treat them alike.

    Parameters
    ----------
    code : Code
        Finite code, such as `h.lift` or `pg.read_code` returns.
    ebn0s : float or list
        Values of Eb/N0 to simulate, in dB. Eb counts the sent bits only, and the true dimension.
    errors : int
        Number of frame errors at which a point stops. Raising it narrows the point's interval, and
        takes longer.
    frames : int
        Number of frames after which a point stops, however few have failed. Raising it lets lower
        error rates be measured.
    iterations : int
        Cap on the iterations of each frame. Raising it saves some slow frames, and makes the lost
        ones take longer.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.
    workers : int
        Number of threads. More of them finish sooner, and do not change the result.
    counted : array of ints or of bools, optional
        Bits on which errors count: their positions, such as `code.message_bits`, or a mask with
        True for each of them. By default all count.
    schedule : {"layered", "sorted", "flooding"}
        Order in which the nodes answer. In "layered" the checks answer in turn, as they are stored,
        and then the GC nodes do. "sorted" is the same with the lightest checks first. In "flooding"
        all nodes answer at once, which needs about twice the iterations.
    executor : concurrent.futures.Executor, optional
        Executor that runs the work in place of the threads. `h.cluster(address)` makes one.
    checkpoint : path, optional
        Folder in which the work is saved as it goes. The same call later resumes from it.

    Returns
    -------
    list of GaussianPoint
        One point for each Eb/N0, in a list even if only one was given.

    Examples
    --------
    >>> (point,) = pg.awgn.simulate(h.Code([[1, 1]]), 0.0, errors=1000)  # Q(sqrt(2)) = 0.079
    >>> round(point.fer, 2)
    0.08
    """
    instance(code, Code, "code")
    one_of(schedule, SCHEDULES, "schedule")
    layout = sum_product.layout_of(_lightest_first(code) if schedule == "sorted" else code)
    levels = [checked_ebn0(ebn0) for ebn0 in np.ravel(np.array(ebn0s, object))]
    limits = Limits(whole(errors, "errors", 1), whole(frames, "frames", 1))
    iterations = whole(iterations, "iterations", 1, 10**6)
    seed = whole(seed, "seed")
    rules = Rules(iterations, flooding=schedule == "flooding")
    is_counted = np.ones(code.bits, bool)
    if counted is not None:
        is_counted = np.isin(np.arange(code.bits), selection(counted, code.bits, "counted bits"))
    bits = whole(int(is_counted.sum()), "the number of counted bits", 1)
    is_default = bits == code.bits and not rules.flooding  # then a checkpoint keeps its old name
    channel = Channel(
        job="awgn",
        method="Gaussian simulation",
        label="Eb/N0 {:g} dB",
        decode=_outcomes,
        arguments=lambda x: (snr_of(x, code.rate), rules, is_counted, (seed, as_key(x))),
        settings=[iterations, seed] if is_default else [rules, is_counted, seed],
        graph=layout,
        edges=len(layout.bits) + code.bits,
        frames_per_pass=FRAMES_PER_PASS,
    )
    engine = Engine(workers=workers, executor=executor, checkpoint=checkpoint)
    points = []
    for ebn0, tally in zip(levels, count_curve(channel, levels, limits, engine), strict=True):
        point = GaussianPoint(
            ebn0=ebn0,
            frames=tally.frames,
            errors=tally.errors,
            stopped=tally.stopped(limits),
            bits=bits,
            residuals=tally.sizes,
            iterations=tally.iterations / tally.frames,
        )
        points.append(point)
    return points
