"""Does doping pay? The comparisons, read from their stored runs and judged."""

from typing import NamedTuple

import numpy as np
from scipy import stats

from helpers.ensembles.ensemble import Ensemble
from helpers.files import records
from helpers.study.results import Results
from helpers.support.jsonfile import Fields

SIDES = ("doped", "undoped")
THRESHOLD_HEATS = {
    "heat_threshold_paper": "average degree 4.58, no degree 1",
    "heat_threshold_free": "average degree 4.58",
    "heat_threshold_degree": "average degree 3.5",
    "heat_threshold_work": "work 3.75",
}
FER_HEATS = {
    f"heat_{length}_{budget}": f"length {length}, {words}"
    for length in (990, 8000, 48000)
    for budget, words in [("degree", "average degree 3.5"), ("work", "work 3.75")]
}
GAUSSIAN_HEATS = {
    "heat_awgn": "undoped may add single checks",
    "heat_awgn_plain": "undoped is a plain protograph",
}
_CHANCE = 0.05  # a lead counts if luck would give one as large less often than this


class Trial(NamedTuple):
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


def _trial(row: Fields) -> Trial:
    return Trial(
        ensemble=records.to_ensemble(row["ensemble"]),
        threshold=row["threshold"],
        distance_ratio=row["distance ratio"],
        seconds=row["seconds"],
        counts=[(point["errors"], point["frames"]) for point in row["points"]],
    )


def trials(results: Results, comparison: str) -> dict[str, list[Trial]]:
    """The designs of one comparison, by side."""
    rows = results[comparison]
    return {side: [_trial(row) for row in rows if row["side"] == side] for side in SIDES}


def winner(sides: dict[str, list[Trial]], measure: str, lower_wins: bool = False) -> str:
    """The side that is ahead in this field of `Trial`, by the rank test of Mann and Whitney.

    It is "neither" if the seeds scatter too much to tell.
    """
    doped, undoped = ([getattr(trial, measure) for trial in sides[side]] for side in SIDES)
    test = stats.mannwhitneyu(doped, undoped)
    if test.pvalue >= _CHANCE:
        return "neither"
    doped_is_higher = test.statistic > len(doped) * len(undoped) / 2
    return "doped" if doped_is_higher != lower_wins else "undoped"
