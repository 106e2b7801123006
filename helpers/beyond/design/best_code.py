"""The best code that we can find for a length, a rate and a frame error rate.

1. Anneal protographs, doped and undoped, for the estimated FER at that length.
2. Lift the best of them several times. Search each lifting for small stopping sets, and
   break the lightest by edge swaps.
3. Count errors for the liftings with the best predicted FER. The best two get longer
   searches, and a second count.
4. Confirm the winner on frames that took no part in choosing it.

Two quick counts then test the answer: the winner must fail a little further on, and regular codes
must fail where it was confirmed. Otherwise the predictions have misled, and counting alone decides.
"""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count, product
from typing import NamedTuple

from helpers.beyond.design.edge_swaps import Swap, breaking_swaps, swapped
from helpers.beyond.design.goals import checked_length_and_fer
from helpers.beyond.design.shortlist import Size, regular_ensembles, shortlist, size_for
from helpers.beyond.design.tally import Tally, aim_below
from helpers.beyond.prediction.estimate import Estimate
from helpers.beyond.prediction.stopping_sets import SMALL, floor_of, stopping_sets
from helpers.codes.code import Code
from helpers.codes.lifting import lift
from helpers.ensembles.ensemble import Ensemble, factor_for
from helpers.erasure.simulation import Point, simulate
from helpers.support.bisection import passing_point
from helpers.support.jsonfile import PathLike
from helpers.support.progress import progress
from helpers.support.validation import probability, whole
from helpers.support.workers import Engine

_GRID = 0.0005  # the confirmed erasure probability is a multiple of this
_BITS_PER_SWAP = 1000  # more swaps than this after one search would make new small sets
_SEARCHES = 3  # at most, in a row
_HARMLESS = 0.2  # a floor below this share of the wanted FER is left alone
_SETS_FER = 0.003  # stopping sets are sought at this FER, where few frames are lost in other ways
_COUNTED_FER = 5  # finalists are counted at this many times the wanted FER, to have errors to count
_MOST_COUNTED = 1000  # errors, which settle a finalist's FER to 3%
# The frames of each step, as shares of those that confirm the winner. Later steps have fewer codes.
_FIRST_SEARCH, _COUNT, _LAST_SEARCH = 0.075, 0.15, 0.3
_RETREAT = 0.05  # over the root of the length: the step down after a failed confirmation
_FRESH = 1_000_000  # added to the seed for the frames that confirm
_FURTHER = 1.08  # the winner must fail at this many times the confirmed erasure probability
_REGULAR_LIFTINGS = 4  # of each regular ensemble, for each lifting of a design


class _Task(NamedTuple):
    length: int
    fer: float
    confirming_frames: int
    engine: Engine

    def frames(self, share: float) -> int:
        """This `share` of the frames that confirm the winner."""
        return math.ceil(share * self.confirming_frames)


@lru_cache(maxsize=16)
def _lifted(ensemble: Ensemble, length: int, seed: int) -> Code:
    """Each step needs a contender's code again, and a lifting takes seconds."""
    return lift(ensemble, factor_for(ensemble, length), seed)


_estimate = lru_cache(maxsize=16)(Estimate)  # each works out its whole curve once, and keeps it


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

    def code(self, length: int) -> Code:
        """Its code, at the `length` that the search was for."""
        return swapped(_lifted(self.ensemble, length, self.lifting_seed), self.trades)


@dataclass(frozen=True)
class BestCode:
    """`code` is a lifting of `ensemble`, and `point` confirms its FER.

    `contenders` lists all that took part, the winner first.
    """

    ensemble: Ensemble
    code: Code = field(compare=False)
    point: Point
    contenders: list[Contender]

    @property
    def erasure(self) -> float:
        """The erasure probability at which the FER is, with confidence, below the wanted one."""
        return self.point.erasure

    def __repr__(self) -> str:
        return f"{self.ensemble}\n{self.code}\nconfirmed at {self.point}"


def _predicted_fer(erasure: float, contender: Contender, estimate: Estimate) -> float:
    """Its ensemble's waterfall, plus the floor of the sets that it really has.

    Counted errors correct both. The large failures scale the waterfall. The small ones raise
    the floor, if they show that the search has missed many sets.
    """
    waterfall, floor = estimate.waterfall(erasure)[0], floor_of(contender.weights, erasure)[0]
    counted = contender.counted
    if counted is None or waterfall == 1:
        return float(waterfall + floor)
    small = [size for size, frames in counted.residuals if size <= SMALL for _ in range(frames)]
    large_rate = (counted.errors - len(small) + 1) / counted.frames
    waterfall *= large_rate / max(estimate.waterfall(counted.erasure)[0], 1e-30)
    counted_floor = sum((erasure / counted.erasure) ** size for size in small) / counted.frames
    return float(waterfall + max(floor, counted_floor))


def _predicted_erasure(contender: Contender, length: int, fer: float) -> float:
    estimate = _estimate(contender.ensemble, length)
    return passing_point(lambda erasure: _predicted_fer(erasure, contender, estimate), fer)


def _without_light_sets(contender: Contender, task: _Task, frames: int, seed: int) -> Contender:
    """Step 2. Search and swap in turns. A swap can make a new set, so a search comes last."""
    floorless, engine = contender._replace(weights=(), counted=None), task.engine
    searched_at = _predicted_erasure(floorless, task.length, _SETS_FER)
    hoped_for = _predicted_erasure(floorless, task.length, task.fer)
    factor, code = factor_for(contender.ensemble, task.length), contender.code(task.length)
    most = code.bits // _BITS_PER_SWAP
    for turn in range(_SEARCHES):
        found = stopping_sets(
            code, searched_at, frames, seed + turn, engine["workers"], executor=engine["executor"]
        )
        if turn == _SEARCHES - 1 or not most or found.floor(hoped_for)[0] < _HARMLESS * task.fer:
            break
        swaps = breaking_swaps(code, factor, found.sets[:most], seed + turn)
        code = swapped(code, swaps)
        contender = contender._replace(
            trades=(*contender.trades, *swaps), broken=contender.broken + found.weights[:most]
        )
    contender = contender._replace(weights=found.weights, counted=None)
    return contender._replace(predicted=_predicted_erasure(contender, task.length, task.fer))


def _best_first(contenders: list[Contender]) -> list[Contender]:
    return sorted(contenders, key=lambda contender: contender.predicted, reverse=True)


def _counted(finalists: list[Contender], task: _Task, seed: int) -> list[Contender]:
    """Step 3. Count errors a little above the wanted FER, and predict again from that."""
    results = []
    for finalist in progress(finalists, "step 3 of 4, counts"):
        erasure = _predicted_erasure(finalist, task.length, _COUNTED_FER * task.fer)
        code = finalist.code(task.length)
        (point,) = simulate(code, erasure, _MOST_COUNTED, task.frames(_COUNT), seed, **task.engine)
        counted = finalist._replace(counted=point)
        predicted = _predicted_erasure(counted, task.length, task.fer)
        results.append(counted._replace(predicted=predicted))
    return _best_first(results)


def _confirmation(winner: Contender, code: Code, task: _Task, seed: int) -> Point:
    """Step 4. Aim a little below the FER, and step down until the whole interval is below it."""
    fer, frames = task.fer, task.confirming_frames
    erasure = _predicted_erasure(winner, task.length, aim_below(fer, fer * frames))
    for attempt in count():
        on_grid = round(max(round(erasure / _GRID), 0) * _GRID, 4)
        too_many = math.ceil(fer * frames)  # with these the attempt has surely failed
        (point,) = simulate(code, on_grid, too_many, frames, seed + attempt, **task.engine)
        if point.interval[1] <= fer:
            break
        if on_grid == 0:
            raise ValueError("the best code that was found fails even with no erasures")
        erasure = on_grid - (attempt + 1) * max(_GRID, _RETREAT / math.sqrt(code.length))
    return point


def _holds_up(answer: BestCode, regular: list[Ensemble], task: _Task, seed: int) -> bool:
    """Whether counts show that neither this code nor a `regular` one reaches much further."""
    tally = Tally(task.fer, seed, task.engine)
    if not tally.surely_fails(answer.code, _FURTHER * answer.erasure):
        return False
    rivals = (_lifted(ensemble, task.length, seed) for ensemble in regular)
    return all(tally.surely_fails(rival, answer.erasure) for rival in rivals)


def _by_counting(contenders: list[Contender], task: _Task, seed: int) -> BestCode:
    """Choose among the `contenders`, and confirm the winner, with no prediction."""
    codes = [contender.code(task.length) for contender in contenders]
    errors = round(task.fer * task.confirming_frames)
    tally = Tally(task.fer, seed, task.engine, errors).fitted_to(codes[0])
    best = tally.best_of(codes)
    winner, others = contenders[best], contenders[:best] + contenders[best + 1 :]
    point = tally._replace(seed=seed + _FRESH).fitted_to(codes[best]).confirmation(codes[best])
    return BestCode(winner.ensemble, codes[best], point, [winner, *others])


def best_code(
    length: int,
    rate: float,
    fer: float = 1e-4,
    *,
    shape: Sequence[int] | None = None,
    max_average_degree: float = 4.6,
    steps: int = 100_000,
    runs: int = 1,
    liftings: int = 2,
    finalists: int = 3,
    errors: int = 20,
    seed: int = 1,
    workers: int = 1,
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
) -> BestCode:
    """The code that keeps its FER below `fer` up to the highest erasure probability.

    It anneals plain, undoped and doped designs, lifts the best, and counts errors. That takes a
    minute or so at the defaults, and far longer for a long code or a low `fer`. Where the
    predictions prove too rough, as for a short code of high rate, regular codes compete too and
    counting alone decides. That can take a hundred times as many frames.

    Parameters
    ----------
    length : int
        Sent bits, from 200 up. It is met within 1%.
    rate : float
        The least rate, from 0.05 to 0.95. A short code may get a few bits more.
    fer : float
        At most 0.01.
    shape : (int, int), optional
        Of the base matrices. By default about 17 columns, and more at a high rate. If it is
        given, no regular code competes.
    max_average_degree : float
        A cap on `Ensemble.average_degree`.
    steps : int
        Of each of the two chains of a search.
    runs : int
        Searches for each of the three kinds of design.
    liftings : int
        Of each good design.
    finalists : int
        How many of those codes are simulated.
    errors : int
        From 10 up. The winner is confirmed on errors / fer frames, and the steps before take some
        three times as many. More narrow the interval, and so confirm a higher erasure probability.
    seed : int
        From 0 up. With the same libraries, the same seed gives the same result.
    workers : int
        Threads. The result does not depend on them.
    executor : concurrent.futures.Executor, optional
        To use in place of threads, such as `cluster(address)`.
    checkpoint : path, optional
        A folder in which the work is saved as it goes, and from which it resumes.

    Returns
    -------
    BestCode
        With the `code`, its `ensemble`, the `erasure` probability, and the `point` that confirms
        it.

    Examples
    --------
    >>> best = h.best_code(256, 1 / 2, 1e-2, steps=500, liftings=1, finalists=1)
    >>> best.code.rate >= 1 / 2 and best.erasure > 0.3
    True
    """
    length, fer = checked_length_and_fer(length, fer)
    if not 0.05 <= probability(rate, "rate") <= 0.95:
        raise ValueError(f"rate must be from 0.05 to 0.95, not {rate}")
    runs, liftings = whole(runs, "runs", 1), whole(liftings, "liftings", 1)
    finalists, seed = whole(finalists, "finalists", 1), whole(seed, "seed")
    steps = whole(steps, "steps", 1)
    engine = Engine(workers=workers, executor=executor, checkpoint=checkpoint)
    task = _Task(length, fer, round(whole(errors, "errors", 10) / fer), engine)

    size = size_for(length, rate) if shape is None else Size(shape, rate)
    options = {
        "shape": size.shape,
        "rate": size.rate,
        "fer": fer,
        "max_average_degree": max_average_degree,
        **engine,
    }
    contenders = []
    designs = shortlist(length, steps, range(seed, seed + runs), options)
    trials = list(product(designs, range(seed, seed + liftings)))
    for design, lifting_seed in progress(trials, "step 2 of 4, liftings"):
        lifted = Contender(design.search.family.name, design.ensemble, lifting_seed)
        contenders.append(_without_light_sets(lifted, task, task.frames(_FIRST_SEARCH), seed))
    contenders = _best_first(contenders)
    contenders[:finalists] = _counted(contenders[:finalists], task, seed)
    last_two = [
        _without_light_sets(one, task, task.frames(_LAST_SEARCH), seed + _SEARCHES)
        for one in contenders[:2]
    ]
    contenders[:2] = _counted(last_two, task, seed + 1)

    winner = contenders[0]
    code = winner.code(length)
    point = _confirmation(winner, code, task, seed + _FRESH)
    answer = BestCode(winner.ensemble, code, point, contenders)

    regular = regular_ensembles(length, rate, max_average_degree) if shape is None else []
    if _holds_up(answer, regular, task, seed):
        return answer
    for ensemble, lifting_seed in product(
        regular, range(seed, seed + _REGULAR_LIFTINGS * liftings)
    ):
        lifted = Contender("regular", ensemble, lifting_seed)
        contenders.append(_without_light_sets(lifted, task, task.frames(_FIRST_SEARCH), seed))
    return _by_counting(contenders, task, seed + 2 * _FRESH)
