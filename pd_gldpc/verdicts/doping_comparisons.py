"""Does doping pay? The comparisons, read from their stored results and judged."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from helpers.ensembles.ensemble import Ensemble
from helpers.files import records
from helpers.study.results import Results
from helpers.support.compiled import Array
from helpers.support.jsonfile import Fields

SIDES = ("doped", "undoped")
# Each table gives the words for a comparison, by the name of its result.
THRESHOLD_COMPARISONS = {
    "heat_threshold_paper": "average degree 4.58, no degree 1",
    "heat_threshold_free": "average degree 4.58",
    "heat_threshold_degree": "average degree 3.5",
    "heat_threshold_work": "work 3.75",
}
FER_COMPARISONS = {
    "heat_990_degree": "length 990, average degree 3.5",
    "heat_990_work": "length 990, work 3.75",
    "heat_8000_degree": "length 8000, average degree 3.5",
    "heat_8000_work": "length 8000, work 3.75",
    "heat_48000_degree": "length 48000, average degree 3.5",
    "heat_48000_work": "length 48000, work 3.75",
}
GAUSSIAN_COMPARISONS = {
    "heat_awgn": "with single checks, sorted",
    "heat_awgn_flooding": "with single checks, flooding",
    "heat_awgn_plain": "without them, sorted",
    "heat_awgn_plain_flooding": "without them, flooding",
}
# Of those on the erasure channel, only these two give the doped side all that the other side has.
FAIR_COMPARISONS = {
    "heat_threshold_paper": "threshold, within C2's limits",
    "heat_48000_degree": "FER at length 48000",
}
_CHANCE = 0.05  # a lead counts if luck would give one as large less often than this


class Outcome(NamedTuple):
    """The design of one search, and what was measured of it."""

    ensemble: Ensemble
    threshold: float
    distance_ratio: float
    seconds: float
    counts: list[tuple[int, int]]  # (errors, frames) for each lifting

    @property
    def fer(self) -> float:
        """The mean over its liftings."""
        return float(np.mean([errors / frames for errors, frames in self.counts]))


class Interval(NamedTuple):
    """The least and the greatest gain of the doped side that fit the scores of both sides."""

    low: float
    high: float

    @property
    def ahead(self) -> str:
        """The side with the higher scores, or "neither" if a gain of zero fits too."""
        if self.low > 0:
            return "doped"
        return "undoped" if self.high < 0 else "neither"


def _outcome(row: Fields) -> Outcome:
    return Outcome(
        ensemble=records.to_ensemble(row["ensemble"]),
        threshold=row["threshold"],
        distance_ratio=row["distance ratio"],
        seconds=row["seconds"],
        counts=[(point["errors"], point["frames"]) for point in row["points"]],
    )


def outcomes(results: Results, comparison: str) -> dict[str, list[Outcome]]:
    """What each search of one comparison found, by side."""
    rows = results[comparison]
    return {side: [_outcome(row) for row in rows if row["side"] == side] for side in SIDES}


def _least_gain(doped: Array, undoped: Array, chance: float) -> float:
    """The gain below which a one-sided rank test finds the `doped` scores too high."""
    differences = np.unique(np.subtract.outer(doped, undoped))
    # The test's verdict can change only at one of the differences, so we try a gain in each gap.
    gains = np.append(differences[0] - 1, (differences[:-1] + differences[1:]) / 2)
    less_gain = doped - gains[:, None]
    test = stats.mannwhitneyu(less_gain, undoped, alternative="greater", axis=-1, method="exact")
    refuted = int((test.pvalue < chance).sum())
    return float(differences[refuted - 1]) if refuted else -math.inf


def gain_interval(doped: ArrayLike, undoped: ArrayLike, comparisons: int = 1) -> Interval:
    """How much higher the `doped` scores lie, as far as the rank test of Mann and Whitney can tell.

    It is the interval of Hodges and Lehmann: the gains which, taken off the doped scores, leave
    two lists that the test cannot tell apart. So many `comparisons` share a 5% chance that any
    of their intervals misses. With too few scores the interval has no ends.

    >>> gain_interval([5, 6, 7, 9], [1, 2, 3, 4])
    Interval(low=1.0, high=8.0)
    """
    doped, undoped = np.asarray(doped, float), np.asarray(undoped, float)
    chance = _CHANCE / comparisons / 2  # at each end
    least_loss = _least_gain(undoped, doped, chance)
    return Interval(_least_gain(doped, undoped, chance), 0.0 - least_loss)  # never -0.0


def winner(sides: dict[str, list[Outcome]], measure: str, lower_wins: bool = False) -> str:
    """The side that is ahead in this field of `Outcome`, by the rank test of Mann and Whitney.

    It is "neither" if the seeds scatter too much to tell.
    """
    sign = -1 if lower_wins else 1
    doped = [sign * getattr(outcome, measure) for outcome in sides["doped"]]
    undoped = [sign * getattr(outcome, measure) for outcome in sides["undoped"]]
    return gain_interval(doped, undoped).ahead
