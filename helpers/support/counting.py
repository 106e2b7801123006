"""Counting frame errors in seeded batches, with workers and checkpoints, on any channel.

A channel decodes its frames in numbered *passes* of equal size. Each pass draws from a
random stream of its own, and passes are counted in order. So the count does not depend on
how they are grouped into batches, on who runs them, or on where a run was stopped.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from helpers.support.checkpoints import Checkpoint, digest
from helpers.support.compiled import Array
from helpers.support.progress import progress
from helpers.support.validation import divided_up
from helpers.support.workers import Engine, Workers

_BATCH_EDGES = 3_000_000  # a task's passes times the edges of one: some tenths of a second
_MOST_PASSES = 1000  # in a task, however small the code


class Channel(NamedTuple):
    """How one code is simulated on one channel, at any level of its noise.

    `decode(graph, *arguments(level), first, passes)` runs `passes` passes from number `first` on.
    It returns two arrays by frame: the bits that are still wrong, and the iterations taken. The
    second may be empty, if the decoder does not tell.
    """

    job: str  # in the names of its checkpoints
    method: str  # among the VERSIONS of `methods`
    label: str  # of the progress bar, with a {} for the level
    decode: Callable[..., tuple[Array, Array]]
    arguments: Callable[[float], tuple[object, ...]]
    settings: list[object]  # all that the count depends on besides the graph and the level
    graph: object  # the decoder's form of the code
    edges: int  # that one pass sweeps
    frames_per_pass: int
    also_relies_on: Sequence[str] = ()  # further methods


class Limits(NamedTuple):
    """Counting stops at whichever of these comes first."""

    errors: int
    frames: int


class Tally(NamedTuple):
    """The count after the first `frames` frames. `sizes` lists (wrong bits, frames) pairs."""

    frames: int = 0
    sizes: tuple[tuple[int, int], ...] = ()
    cut_at_error: bool = False  # whether it stopped right after a failed frame
    iterations: float = 0  # of all the frames together

    @property
    def errors(self) -> int:
        """The number of frames with a wrong bit."""
        return sum(count for _, count in self.sizes)

    def reaches(self, limits: Limits) -> bool:
        """Whether counting is over."""
        return self.errors >= limits.errors or self.frames >= limits.frames

    def stopped(self, limits: Limits) -> str:
        """The limit at which it ended: "errors" or "frames"."""
        return "errors" if self.errors == limits.errors else "frames"

    def is_within(self, limits: Limits) -> bool:
        """Whether a count from nothing to `limits` would pass through this tally."""
        if self.frames > limits.frames:
            return False
        return self.errors < limits.errors or (self.errors == limits.errors and self.cut_at_error)


class _Batch(NamedTuple):
    """What a worker sends back: only the failed frames, since they are usually few."""

    end: int  # the number of the first frame after this batch
    failed: Array  # the numbers of the failed frames
    sizes: Array  # the wrong bits in each of those
    iterations: Array  # of every frame


def exact_interval(errors: int, frames: int) -> tuple[float, float]:
    """The two-sided 95% interval of Clopper and Pearson for an error rate."""
    low, high = 0.0, 1.0
    if errors > 0:
        low = float(special.betaincinv(errors, frames - errors + 1, 0.025))
    if errors < frames:
        high = float(special.betaincinv(errors + 1, frames - errors, 0.975))
    return low, high


class Counted:
    """What the simulated points of every channel have in common."""

    frames: int
    errors: int
    residuals: tuple[tuple[int, int], ...]  # (bits not recovered, frames)

    @property
    def fer(self) -> float:
        """The frame error rate, `errors / frames`. With no errors, quote the top of `interval`."""
        return self.errors / self.frames

    @property
    def interval(self) -> tuple[float, float]:
        """The exact (Clopper-Pearson) two-sided 95% interval of the frame error rate."""
        return exact_interval(self.errors, self.frames)

    def failures_below(self, bits: float) -> int:
        """The number of frames that failed by only a few bits. Such failures mark a floor.

        Parameters
        ----------
        bits : float
            Bound on the size of a failure. A failed frame is counted if fewer bits than this were
            not recovered.

        Returns
        -------
        int
            Number of such frames.
        """
        return sum(frames for size, frames in self.residuals if size < bits)

    def _counts(self) -> str:
        low, high = self.interval
        rate = f"= {self.fer:.2e} [{low:.2e}, {high:.2e}]" if self.errors else f"< {high:.2e}"
        return f"{self.errors} errors in {self.frames} frames, FER {rate}"


def largest_batch(edges: int) -> int:
    """How many passes make a task, if each sweeps so many `edges`."""
    return min(max(_BATCH_EDGES // edges, 1), _MOST_PASSES)


def _run_batch(decode: Callable[..., Any], first: int, passes: int, *arguments: object) -> _Batch:
    wrong_bits, iterations = decode(*arguments, first, passes)
    first_frame = first * (len(wrong_bits) // passes)
    failed = np.flatnonzero(wrong_bits)
    return _Batch(
        first_frame + len(wrong_bits), first_frame + failed, wrong_bits[failed], iterations
    )


def _tasks(channel: Channel, level: float, frames: range) -> Iterator[tuple[object, ...]]:
    """Batches start small, so that a point with many errors wastes little."""
    first = frames.start // channel.frames_per_pass
    last = divided_up(frames.stop, channel.frames_per_pass)
    while first < last:
        passes = min(1 + first // 8, largest_batch(channel.edges), last - first)
        yield channel.decode, first, passes, channel.graph, *channel.arguments(level)
        first += passes


def _with_batch(tally: Tally, batch: _Batch, limits: Limits) -> Tally:
    """`tally` with the batch's new frames added, up to the very frame that reaches a limit."""
    end = min(batch.end, limits.frames)
    new = np.flatnonzero((tally.frames <= batch.failed) & (batch.failed < end))
    missing = limits.errors - tally.errors
    enough = len(new) >= missing
    if enough:
        new = new[:missing]
        end = int(batch.failed[new[-1]]) + 1
    sizes = Counter(dict(tally.sizes))
    sizes.update(batch.sizes[new].tolist())
    first = batch.end - len(batch.iterations)
    iterations = tally.iterations + int(batch.iterations[tally.frames - first : end - first].sum())
    return Tally(end, tuple(sorted(sizes.items())), enough, iterations)


def _restored(frames: int, sizes: list[Any], cut: bool, iterations: float = np.nan) -> Tally:
    """A tally from a checkpoint. Before format version 3, those held no iterations."""
    return Tally(frames, tuple(map(tuple, sizes)), cut, iterations)


def _count(channel: Channel, x: float, limits: Limits, pool: Workers, saved: Checkpoint) -> Tally:
    """Decode frames at the level `x` until a limit is reached.

    `saved` keeps the tally at which each earlier run stopped, whatever its limits were.
    Counting goes on from the furthest of them that lies within these limits.
    """
    earlier = [_restored(*fields) for fields in saved.state or []]
    tally = max((known for known in earlier if known.is_within(limits)), default=Tally())
    with saved, progress(None, channel.label.format(x), limits.frames) as bar:
        batches = pool.ordered(_run_batch, _tasks(channel, x, range(tally.frames, limits.frames)))
        while not tally.reaches(limits):
            tally = _with_batch(tally, next(batches), limits)
            saved.update([*earlier, tally])
            bar.update(tally.frames - bar.n)
    return tally


def _from_version_1(limits: Limits, state: list[Any]) -> list[Tally]:
    """Such a file held one tally, and had its limits in its name."""
    tally = Tally(*state)
    return [tally._replace(cut_at_error=tally.errors == limits.errors, iterations=np.nan)]


def count_curve(
    channel: Channel, levels: Sequence[float], limits: Limits, engine: Engine
) -> Iterator[Tally]:
    """The tally at each of the `levels`. Each has one checkpoint, whatever the limits."""
    folder = engine["checkpoint"]
    job = channel.job
    settings = channel.settings
    relies_on = [channel.method, *channel.also_relies_on]
    code = digest(channel.graph) if folder else ""
    with Workers(engine["workers"], engine["executor"]) as pool:
        shared = channel._replace(graph=pool.share(channel.graph))
        for level in levels:
            saved = Checkpoint(folder, job, [code, level, *settings], relies_on)
            saved.adopt([code, level, *limits, *settings], partial(_from_version_1, limits))
            yield _count(shared, level, limits, pool, saved)
