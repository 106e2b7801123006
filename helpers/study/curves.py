"""The long simulation of one code, and where it passes a given FER."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

import helpers as h
from helpers.erasure.smooth import SmoothCurve


def level_at(fer: float, rates: Mapping[float, float], scale: np.ufunc) -> float:
    """The channel's level at which the FER is `fer`, or NaN if that is beyond the ends.

    `rates` has the counted FER by level. Neighbours are joined by straight lines on the `scale`.
    """
    levels = sorted(rates, key=lambda level: rates[level])
    heights = scale([rates[level] for level in levels])
    return float(np.interp(scale(fer), heights, levels, left=np.nan, right=np.nan))


@dataclass(frozen=True)
class Curve:
    """One code's long simulation on the erasure channel."""

    length: int
    dimension: int
    girth: int
    points: list[h.Point]
    smooth: SmoothCurve

    def erasure_at(self, fer: float) -> float:
        """Where the counted points pass `fer`, on a probit scale; NaN beyond their ends."""
        rates = {point.erasure: point.fer for point in self.points if point.errors}
        return level_at(fer, rates, ndtri)
