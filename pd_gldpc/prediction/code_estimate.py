"""The frame error rate of one code, from its ensemble and from what was measured of the code."""

from functools import lru_cache
from typing import NamedTuple

from helpers.ensembles.ensemble import Ensemble
from helpers.erasure.simulation import Point
from helpers.support.bisection import passing_point
from pd_gldpc.prediction.estimate import SMALLEST_SET, Estimate
from pd_gldpc.prediction.stopping_sets import SMALL, floor_of

_estimate = lru_cache(maxsize=64)(Estimate)  # each works out its whole curve once, and keeps it


def counted_floor(point: Point, erasure: float) -> float:
    """The small failures of `point`, carried over to a lower `erasure` probability.

    A set of w sent bits is erased with the chance erasure^w. All its bits are taken to be sent,
    so this errs on the low side.
    """
    small = [(size, frames) for size, frames in point.residuals if size <= SMALL]
    return sum(frames * (erasure / point.erasure) ** size for size, frames in small) / point.frames


class CodeEstimate(NamedTuple):
    """The waterfall of a code's ensemble, plus the floor of the stopping sets that the code has.

    If the sets were proved complete up to some size, the larger ones are estimated from the
    ensemble. If not, only the sets that were found count.
    """

    ensemble: Ensemble
    length: int
    weights: tuple[int, ...] = ()  # of the stopping sets that were found
    proved_up_to: int = 0  # the size up to which none is missing
    counted: Point | None = None  # its failures correct the waterfall and the floor

    @property
    def _of_ensemble(self) -> Estimate:
        if not self.proved_up_to:
            return _estimate(self.ensemble, self.length, SMALLEST_SET)
        return _estimate(self.ensemble, self.length, min(self.proved_up_to + 1, self.length // 4))

    def waterfall(self, erasure: float) -> float:
        """The chance of a large failure. Those that were counted scale the ensemble's curve."""
        rate = float(self._of_ensemble.waterfall(erasure)[0])
        if self.counted is None or rate == 1:
            return rate
        large = self.counted.errors - self.counted.failures_below(SMALL + 1)
        seen = (large + 1) / self.counted.frames  # one more, so that none does not mean never
        expected = max(self._of_ensemble.waterfall(self.counted.erasure)[0], 1e-30)
        return float(rate * (seen / expected))

    def floor(self, erasure: float) -> float:
        """The chance of a small failure. Counted ones raise it, if they show more sets."""
        rate = float(floor_of(self.weights, erasure)[0])
        if self.proved_up_to:
            rate += float(self._of_ensemble.floor(erasure)[0])
        if self.counted is None:
            return rate
        return max(rate, counted_floor(self.counted, erasure))

    def fer(self, erasure: float) -> float:
        """The waterfall and the floor together."""
        return self.waterfall(erasure) + self.floor(erasure)

    def erasure_at(self, fer: float) -> float:
        """Where the estimate passes `fer`, to four decimals."""
        return passing_point(self.fer, fer)
