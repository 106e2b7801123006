"""The long simulation of one code on the Gaussian channel, from its stored result."""

from dataclasses import dataclass

import numpy as np

from helpers.files.records import point_fields
from helpers.study.curves import level_at
from helpers.support.jsonfile import Fields
from pd_gldpc.awgn.simulation import GaussianPoint


@dataclass(frozen=True)
class GaussianCurve:
    """One code's long simulation on the Gaussian channel."""

    length: int
    dimension: int
    points: list[GaussianPoint]

    def ebn0_at(self, fer: float) -> float:
        """Where the counted points pass `fer`, on a logarithmic scale; NaN beyond their ends."""
        rates = {point.ebn0: point.fer for point in self.points if point.errors}
        return level_at(fer, rates, np.log)


def to_gaussian_point(record: Fields) -> GaussianPoint:
    """The point that `helpers.files.records.from_point` has turned into this record."""
    return GaussianPoint(**point_fields(record))


def to_gaussian_curve(data: Fields) -> GaussianCurve:
    """The curve in the data of a result "awgn_..."."""
    points = [to_gaussian_point(point) for point in data["points"]]
    return GaussianCurve(data["length"], data["dimension"], points)
