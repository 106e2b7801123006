"""The frame error rate that an ensemble should have at a given length, with no simulation."""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from helpers.ensembles.ensemble import Ensemble, factor_for, refuse_gc_rows
from helpers.ensembles.pexit import Graph, graph_of
from helpers.ensembles.thresholds import TOLERANCE, threshold
from helpers.erasure.limit import singleton_bound
from helpers.support.bisection import largest_passing, passing_point
from helpers.support.compiled import Array, subroutine
from helpers.support.methods import note_use
from helpers.support.validation import probabilities, probability, whole
from pd_gldpc.prediction.floor import expected_sets
from pd_gldpc.prediction.unavoidable import unavoidable_set
from pd_gldpc.prediction.waterfall import Model, follow, model_for, waterfall_fer

SMALLEST_SET = 16  # about the size from which an untangled lifting still has stopping sets

_MOST_LEAVES = 3 / 4  # of a smallest set. Of 16 bits, that leaves four to form a cycle.

# Rounding errors swamp the few bits of a small set from about 2^37 bits on. So a longer code than
# this is estimated as one of this length, whose waterfall is already about 1e-4 wide.
_LONGEST = 2**31

BRAKE = 0.85  # for the second look at a waterfall; see `follow`

# The curves are worked out at knots, and joined by lines on the scale that makes them straight.
_FLOOR_KNOTS = np.append([1e-12, 1e-6, 1e-4], np.geomspace(1e-3, 1, 140))
_WATERFALL_KNOTS = 2 * np.sinh(np.arange(-120, 121) / 12)  # from the threshold, times sqrt(length)
_DAMPING = 10  # for a second try at a saddle point, which a search has no time for
_LEAST_RATE = 1e-300  # stands for 0 on those scales
# The floor is held against an unavoidable set on this good channel, where small sets stand out.
_GOOD_CHANNEL = 0.01
_HARMLESS_SET = 100  # bits, unless `smallest_set` is more


def possible_set(smallest_set: int, length: int, rate: float) -> int:
    """`smallest_set`, but at most a quarter of the bits that a code of this size has to spare.

    No lifting does better. And the waterfall counts only failures that leave more bits than
    this, so with a larger size a code with few checks would seem never to fail.
    """
    return min(smallest_set, max(round(length * (1 - rate) / 4), 2))


@subroutine
def unlucky(length: float, rate: float) -> float:
    """By how much the share of erasures in a lost frame tends to exceed the channel's mean.

    That is 2.5 standard deviations, on the worst channel that this `rate` allows. PEXIT is
    followed there, since the estimate is most exact for frames that are near the ones followed.
    """
    erasure = min(max(1 - rate, 0.05), 0.95)  # a design rate can be 0 or less
    return 2.5 * math.sqrt(erasure * (1 - erasure)) / math.sqrt(length)


@subroutine
def waterfall(
    graph: Graph, model: Model, factor: float, erasure: float, followed: float, brake: float
) -> float:
    """The chance of a large failure at `erasure`, from a run of PEXIT at `followed`."""
    count = follow(graph, model, factor, followed, brake)
    return 1.0 if count < 0 else waterfall_fer(model.stages, count, erasure)


@subroutine
def floor(graph: Graph, model: Model, factor: float, erasure: float, damping: int = 1) -> float:
    """The chance of a small failure: a geometric sum over the sizes from the smallest on.

    A lifting avoids small sets by avoiding short cycles, and leaves lie on none. In a code like
    5G's, each bit brings some ten leaves into a set, so that 16 bits would be less than the
    shortest cycle. The smallest set is then taken to be as much larger as a cycle needs.
    """
    size = model.smallest_set
    sets = expected_sets(graph, model.patterns, erasure, factor, size, damping)
    if sets.leaves > _MOST_LEAVES:
        size *= (1 - _MOST_LEAVES) / max(1 - sets.leaves, 1 / size)
        sets = expected_sets(graph, model.patterns, erasure, factor, size, damping)
    return min(sets.number / max(1 - 1 / sets.fall, 1 / size), 1.0)


def _never_falling(rates: Array) -> Array:
    """`rates` at rising erasure probabilities, each lowered to the least of the later ones.

    A worse channel never loses fewer frames, so each estimate also bounds those before it.
    """
    return np.minimum.accumulate(rates[::-1])[::-1].clip(_LEAST_RATE)


@dataclass(frozen=True)
class Estimate:
    """The expected FER of an ensemble at a length, on the erasure channel, with no simulation.

    It is a waterfall, from a scaling law, plus a floor, from the expected stopping sets. Neither is
    in the paper. The waterfall is usually right to 0.2 / sqrt(length) in erasure probability, and
    the floor to an order of magnitude. No curve falls as the channel worsens, and the waterfall is
    never below the Singleton bound.

    Parameters
    ----------
    ensemble : Ensemble
        Protograph, with its doping and puncturing. It must have no GC rows, and no component of
        more than 16 bits.
    length : int
        Number of sent bits, at least four times `smallest_set`. Raising it makes the waterfall
        steeper, up to 2^31. A longer code gets the curves of that length.
    smallest_set : int
        Size in bits below which the lifting is *taken* to have no stopping set, so raising it
        lowers the floor. If the lifting has a smaller one, the true floor is higher, and a warning
        says so if the protograph forces one on every lifting. The value is lowered to a quarter of
        length * (1 - rate) if that is less, but never below 2.

    Attributes
    ----------
    fer, waterfall, floor : method
        Frame error rates, as an array, at the given erasure probabilities.
    erasure_at : method
        Inverse of `fer`.

    Examples
    --------
    >>> round(pg.Estimate(h.Ensemble([[3, 3]]), 8000).erasure_at(1e-3), 2)
    0.41
    """

    ensemble: Ensemble
    length: int
    smallest_set: int = SMALLEST_SET

    def __post_init__(self) -> None:
        refuse_gc_rows(self.ensemble, "an estimate at finite length")
        whole(self.smallest_set, "smallest_set", 2, 1000)
        whole(self.length, "length", 4 * self.smallest_set)
        note_use("finite-length estimate")
        if size := self._overlooked_set():
            warnings.warn(
                f"every lifting of this ensemble to length {self.length} has a stopping set of at "
                f"most {size} bits. The estimate leaves it out, so its FER can be far too low. "
                "Lower smallest_set, or find the sets of one lifting with all_stopping_sets",
                stacklevel=3,
            )

    def _overlooked_set(self) -> int | None:
        """The size of a stopping set that every lifting has, if the floor leaves it out.

        It does so below the smallest set. But it may also take that to be larger, for its leaves.
        Then it shows in a floor below the chance that this one set is erased.
        """
        assumed = possible_set(self.smallest_set, self.length, self.ensemble.rate)
        factor = factor_for(self.ensemble, self.length)
        size = unavoidable_set(self.ensemble, factor, max(assumed, _HARMLESS_SET))
        if size is None or size < assumed:
            return size
        return size if self.floor(_GOOD_CHANNEL)[0] < _GOOD_CHANNEL**size else None

    @property
    def _bits(self) -> int:
        """The length for which the curves are worked out."""
        return min(self.length, _LONGEST)

    def _kernel_arguments(self) -> tuple[Graph, Model, float]:
        graph = graph_of(self.ensemble)
        components = list(dict.fromkeys(self.ensemble.doping.values()))
        smallest_set = possible_set(self.smallest_set, self.length, self.ensemble.rate)
        model = model_for(graph, components, smallest_set)
        return graph, model, self._bits / self.ensemble.transmitted

    @cached_property
    def _limit(self) -> float:
        """The threshold. Where a few bits always stay erased it is 0, yet there is a waterfall."""
        graph, model, factor = self._kernel_arguments()

        def leaves_few_bits(erasure: float) -> bool:
            return follow(graph, model, factor, erasure, 0.0) >= 0

        return threshold(self.ensemble) or largest_passing(leaves_few_bits, (), TOLERANCE)

    def _look(self, erasures: Array, brake: float) -> Array:
        """The waterfall at these rising `erasures`, as one setting of the brake sees it."""
        graph, model, factor = self._kernel_arguments()
        limit = self._limit
        extra = unlucky(self._bits, self.ensemble.rate)
        highest = limit - extra / 4  # PEXIT must get through
        rates = []
        followed = 0.0
        count = 0
        for erasure in erasures:
            if followed < highest:
                followed = min(erasure + extra, highest)
                count = follow(graph, model, factor, followed, brake)
            if count > 0:
                rates.append(waterfall_fer(model.stages, count, erasure))
            else:  # it has stalled, or ended at once and left only the threshold to go by
                is_lost = count < 0 or erasure > limit
                rates.append(1.0 if is_lost else 0.0)
        return np.array(rates)

    @cached_property
    def _waterfall_probits(self) -> tuple[Array, Array]:
        knots = self._limit + _WATERFALL_KNOTS / math.sqrt(self._bits)
        knots = np.unique(knots.clip(0, 1))
        rates = np.maximum(self._look(knots, 0.0), self._look(knots, BRAKE))
        return knots, ndtri(_never_falling(rates).clip(max=np.nextafter(1, 0)))

    @cached_property
    def _floor_logs(self) -> Array:
        arguments = self._kernel_arguments()
        rates = []
        for erasure in _FLOOR_KNOTS:
            rate = floor(*arguments, erasure)
            rates.append(rate if rate < 1 else floor(*arguments, erasure, _DAMPING))
        return np.log(_never_falling(np.array(rates)))

    def waterfall(self, erasures: ArrayLike) -> Array:
        """The chance that decoding stalls with many bits left.

        Parameters
        ----------
        erasures : float or list
            Erasure probabilities, each from 0 to 1.

        Returns
        -------
        array
            Chance of such a stall at each erasure probability.
        """
        probits = np.interp(probabilities(erasures, "erasure"), *self._waterfall_probits)
        rates = np.where(probits > 8, 1.0, ndtr(probits))  # there it is 1 to fifteen digits
        dimension = round(min(max(self.ensemble.rate, 0), 1) * self.length)
        return np.maximum(rates, singleton_bound(self.length, dimension, erasures))

    def floor(self, erasures: ArrayLike) -> Array:
        """The chance that a small stopping set is erased, averaged over all liftings.

        Parameters
        ----------
        erasures : float or list
            Erasure probabilities, each from 0 to 1.

        Returns
        -------
        array
            Chance that such a set is erased, at each erasure probability.
        """
        logs = np.log(np.maximum(probabilities(erasures, "erasure"), _FLOOR_KNOTS[0]))
        return np.exp(np.interp(logs, np.log(_FLOOR_KNOTS), self._floor_logs))

    def fer(self, erasures: ArrayLike) -> Array:
        """The expected frame error rate, which is the sum of the waterfall and the floor.

        Parameters
        ----------
        erasures : float or list
            Erasure probabilities, each from 0 to 1.

        Returns
        -------
        array
            Frame error rate at each erasure probability, never above 1.
        """
        return np.minimum(self.waterfall(erasures) + self.floor(erasures), 1.0)

    def erasure_at(self, fer: float) -> float:
        """The erasure probability at which the estimate reaches a frame error rate.

        Parameters
        ----------
        fer : float
            Frame error rate, from 0 to 1. Raising it allows a worse channel.

        Returns
        -------
        float
            Erasure probability, to four decimals.
        """
        return passing_point(lambda erasure: self.fer(erasure)[0], probability(fer, "fer"))
