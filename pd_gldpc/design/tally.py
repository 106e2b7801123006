"""Judging codes by counted errors alone, where the predictions of `best_code` are too rough.

That is so for a code with few checks. Its FER rises slowly with the erasure probability, so a
small error in the one is a large error in the other. Such a code is short, and quick to decode.
"""

import math
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from helpers.codes.code import Code
from helpers.erasure.simulation import Point, simulate
from helpers.support.bisection import largest_passing
from helpers.support.workers import Engine

# A confirmation aims so many standard deviations of its count below the wanted FER: two for its
# interval, and the rest for luck and for the error of its aim.
_ROOM = 4.5
_FIRST_ERRORS, _ROUGH_ERRORS, _MOST_ERRORS = 16, 100, 1000
_DECADES = 8  # erasure probabilities are sought from 1 down to 10 to the minus this
_STEP = 0.01  # the share of itself to which an erasure probability is found
_GIVEN_AWAY = 0.04  # the share of the erasure probability that a confirmation may give away


def aim_below(fer: float, errors: float) -> float:
    """The FER at which a count of `errors` / `fer` frames should confirm `fer`."""
    return fer / (1 + _ROOM / math.sqrt(errors))


class Tally(NamedTuple):
    """Counts for one wanted FER, each of which goes on to at most so many `errors`."""

    fer: float
    seed: int
    engine: Engine
    errors: int = _ROUGH_ERRORS

    def _count(self, code: Code, erasure: float, errors: int) -> Point:
        frames = math.ceil(errors / self.fer)
        (point,) = simulate(code, erasure, errors, frames, self.seed, **self.engine)
        return point

    def until_clear(self, code: Code, erasure: float) -> Point:
        """A count that ends as soon as its interval lies to one side of the wanted FER."""
        errors = _FIRST_ERRORS
        while True:
            point = self._count(code, erasure, errors)
            low, high = point.interval
            if errors >= self.errors or not low <= self.fer <= high:
                return point
            errors = min(4 * errors, self.errors)

    def surely_fails(self, code: Code, erasure: float) -> bool:
        """Whether a count shows that `code` misses the wanted FER at this erasure probability."""
        low, _ = self.until_clear(code, min(erasure, 1.0)).interval
        return low > self.fer

    def reach(self, code: Code) -> float:
        """The erasure probability at which `code` has the wanted FER."""

        def erasure_at(place: float) -> float:
            return float(f"{10 ** (_DECADES * (place - 1)):.3g}")

        def keeps_fer(place: float) -> bool:
            return self.until_clear(code, erasure_at(place)).fer < self.fer

        return erasure_at(largest_passing(keeps_fer, (), math.log10(1 + _STEP) / _DECADES))

    def fitted_to(self, code: Code) -> "Tally":
        """The same, with the errors that `code` needs: the more, the more slowly its FER rises."""
        rough = self._replace(errors=_ROUGH_ERRORS)
        decade = rough._replace(fer=10 * self.fer).reach(code) / rough.reach(code)
        power = math.log(10) / math.log(max(decade, 1 + _STEP))  # FER grows like erasure^power
        needed = round((_ROOM / (power * _GIVEN_AWAY)) ** 2)
        return self._replace(errors=max(self.errors, min(needed, _MOST_ERRORS)))

    def best_of(self, codes: Sequence[Code]) -> int:
        """The place of the code that reaches furthest. Each challenges the best before it."""
        best, reached = 0, self.reach(codes[0])
        for place, code in enumerate(codes[1:], 1):
            if self.until_clear(code, reached).fer < self.fer:
                further = self.reach(code)
                if further > reached:
                    best, reached = place, further
        return best

    def confirmation(self, code: Code) -> Point:
        """A count, on frames that took no part in aiming it, whose interval is below the FER."""
        erasure = self._replace(fer=aim_below(self.fer, self.errors)).reach(code)
        for attempt in count(1):
            point = self._replace(seed=self.seed + attempt)._count(code, erasure, self.errors)
            _, high = point.interval
            if high <= self.fer:
                break
            if erasure == 0:
                raise ValueError("the best code that was found fails even with no erasures")
            erasure = float(f"{erasure * (1 - _STEP) ** attempt:.3g}")
        return point
