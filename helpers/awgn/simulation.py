"""Frame and bit error rates on the Gaussian channel, counted at one signal level after another.

The channel and the decoder treat 0 and 1 alike, so the all-zero word stands for every codeword.
"""

from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from helpers.awgn import lanes, sum_product
from helpers.awgn.channel import checked_ebn0, llrs_of, noise_to_ratios, snr_of
from helpers.awgn.sum_product import Layout
from helpers.codes.code import Code
from helpers.support.checkpoints import Checkpoint, digest
from helpers.support.compiled import Array
from helpers.support.counting import Counted, Limits, Source, count_errors
from helpers.support.jsonfile import PathLike
from helpers.support.validation import whole
from helpers.support.workers import Workers

FRAMES_PER_PASS = 16
_BATCH_EDGES = 3_000_000  # a task's passes times the code's edges: about a second


@dataclass(frozen=True)
class Point(Counted):
    """Counts at one Eb/N0. A frame is in error if any bit, punctured or not, is wrong.

    `residuals` lists (wrong bits, frames) for the failed frames.
    """

    ebn0: float
    frames: int
    errors: int
    stopped: str  # the limit that was reached: "errors" or "frames"
    bits: int  # in one frame, punctured ones included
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
    """A `Point` for each Eb/N0 in dB, which stops at `errors` errors or `frames` frames.

    Eb counts the sent bits only, and the code's true dimension. A frame gets at most
    `iterations` layered iterations. As on the erasure channel, the result does not depend on
    `workers`, on `executor` or on interruptions, and `checkpoint` is a folder to resume from.
    """
    layout = sum_product.layout_of(code)
    levels = [checked_ebn0(ebn0) for ebn0 in np.ravel(np.array(ebn0s, object))]
    limits = Limits(whole(errors, "errors", 1), whole(frames, "frames", 1))
    iterations, seed = whole(iterations, "iterations", 1, 10**6), whole(seed, "seed")
    code_digest = digest(layout) if checkpoint else ""
    points = []
    with Workers(workers, executor) as pool:
        shared = pool.share(layout)
        for ebn0 in levels:
            key = seed, int(np.float64(ebn0).view(np.uint64))
            source = Source(
                label=f"Eb/N0 {ebn0:g} dB",
                decode=_wrong_bits,
                arguments=(shared, snr_of(ebn0, code.rate), iterations, key),
                frames_per_pass=FRAMES_PER_PASS,
                largest_batch=min(max(_BATCH_EDGES // (len(layout.bits) + code.bits), 1), 1000),
            )
            parameters = [code_digest, ebn0, iterations, seed]
            saved = Checkpoint(checkpoint, "awgn", parameters, ["Gaussian simulation"])
            tally = count_errors(source, limits, pool, saved)
            stopped = "errors" if tally.errors == limits.errors else "frames"
            points.append(Point(ebn0, tally.frames, tally.errors, stopped, code.bits, tally.sizes))
    return points
