"""What `best_code` works with: the request, the codes that compete, and the answer."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from helpers.codes.code import Code
from helpers.codes.lifting import lift
from helpers.ensembles.ensemble import Ensemble, factor_for
from helpers.erasure.simulation import Point
from helpers.support.workers import Engine
from pd_gldpc.design.edge_swaps import Swap, swapped
from pd_gldpc.prediction.code_estimate import CodeEstimate

FRESH = 1_000_000  # added to the seed for the frames of the last count, which choose nothing


class Request(NamedTuple):
    """What was asked of `best_code`."""

    length: int
    fer: float
    confirming_frames: int  # so many would confirm the FER
    finalists: int
    seed: int
    engine: Engine


@lru_cache(maxsize=16)
def _lifted(ensemble: Ensemble, length: int, seed: int, method: str) -> Code:
    """Each step needs a contender's code again, and a lifting takes seconds."""
    return lift(ensemble, factor_for(ensemble, length), seed, method=method)


class Contender(NamedTuple):
    """One lifting of one design, and what was measured of it."""

    family: str
    ensemble: Ensemble
    lifting_seed: int
    trades: tuple[Swap, ...] = ()  # the edge swaps that broke stopping sets after the lifting
    broken: tuple[int, ...] = ()  # the weights of those sets
    weights: tuple[int, ...] = ()  # of the sets that a search found after the last swap
    predicted: float = 0.0  # the erasure probability at which it should have the wanted FER
    counted: Point | None = None  # only for a finalist
    proved_up_to: int = 0  # no stopping set of at most so many bits is missing from `weights`
    method: str = "untangled"  # of the lifting

    def code(self, length: int) -> Code:
        """Its code, at the `length` that the search was for."""
        lifted = _lifted(self.ensemble, length, self.lifting_seed, self.method)
        return swapped(lifted, self.trades)

    def estimate(self, length: int) -> CodeEstimate:
        """The FER that it should have, by all that is known of it."""
        return CodeEstimate(self.ensemble, length, self.weights, self.proved_up_to, self.counted)

    def predicting(self, request: Request) -> "Contender":
        """The same, with `predicted` brought up to date."""
        return self._replace(predicted=self.estimate(request.length).erasure_at(request.fer))


def best_first(contenders: list[Contender]) -> list[Contender]:
    """In the order of the erasure probabilities that they should bear."""
    return sorted(contenders, key=lambda contender: contender.predicted, reverse=True)


@dataclass(frozen=True)
class BestCode:
    """The answer of `best_code`: `code`, a lifting of `ensemble`.

    `point` is a count on fresh frames, and `contenders` lists all that took part, the winner first.
    If `is_estimate`, the wanted FER was too low to count. Then `point` is the deepest count that
    was cheap, and `erasure` is only estimated.
    """

    ensemble: Ensemble
    code: Code = field(compare=False)
    point: Point
    contenders: list[Contender]
    is_estimate: bool = False

    @property
    def erasure(self) -> float:
        """The erasure probability up to which the code keeps the wanted FER.

        Counting has confirmed it with 95% confidence, unless `is_estimate`.
        """
        return self.contenders[0].predicted if self.is_estimate else self.point.erasure

    def __repr__(self) -> str:
        if not self.is_estimate:
            return f"{self.ensemble}\n{self.code}\nconfirmed at {self.point}"
        winner = self.contenders[0]
        sets = f"no stopping set of up to {winner.proved_up_to} bits"
        if winner.weights:
            sets = (
                f"{len(winner.weights)} minimal stopping sets of up to {winner.proved_up_to} bits, "
                f"of which the lightest weighs {min(winner.weights)}"
            )
        return (
            f"{self.ensemble}\n{self.code}\n"
            f"counted: {self.point}\n"
            f"proved: {sets}\n"
            f"estimated, not counted: the wanted FER at erasure {self.erasure:.4f}"
        )
