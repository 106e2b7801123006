"""The best code that we can find for a length, a rate and a frame error rate.

1. Anneal protographs, doped and undoped, for the estimated FER at that length.
2. Lift the best of them several times. Hunt for each lifting's small stopping sets, and break
   the lightest.
3. Count errors for the liftings with the best predicted FER. The best two get longer hunts, and
   a second count.
4. Confirm the winner on frames that took no part in choosing it.
"""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count, cycle, product
from typing import Any, NamedTuple

import numpy as np

from helpers.codes.code import Code
from helpers.codes.lifting import lift
from helpers.codes.mending import Trade, breaking_trades, traded
from helpers.ensembles.components import named_component
from helpers.ensembles.ensemble import Ensemble, factor_for, punctured_shares
from helpers.erasure.estimate import Estimate
from helpers.erasure.hunting import SMALL, floor_of, stopping_sets
from helpers.erasure.simulation import Point, simulate
from helpers.search.annealing import NoDesignFound, anneal
from helpers.search.goals import LENGTH_TOLERANCE, checked_length_and_fer
from helpers.support.bisection import largest_passing
from helpers.support.jsonfile import PathLike
from helpers.support.progress import progress
from helpers.support.validation import probability, whole
from helpers.support.workers import Engine

_SENT_COLUMNS = 16  # about so many, as in the paper's designs
_LEAST_ROWS = 3  # so a high rate needs more columns
_MOST_ROWS = 12  # and a low rate gets fewer, since the time of a search grows with both
_SIZE_RANGE = 1.4  # a matrix may be this many times wider or narrower, to fit a short length
_GRID = 0.0005  # the confirmed erasure probability is a multiple of this
_SMALLEST_SETS = (20, 30)  # what the searches take turns to assume of the lifting
_LAST_SEARCH = 4  # the most promising kind of search is run once more, so many times as long
_BITS_PER_TRADE = 1000  # more trades than this after one hunt would make new small sets
_HUNTS = 3  # at most, in a row
_HARMLESS = 0.2  # a floor below this share of the wanted FER is left alone
_FRESH = 1_000_000  # added to the seed for the frames that confirm


class _Task(NamedTuple):
    length: int
    fer: float
    confirming_frames: int
    engine: Engine

    def frames(self, share: float) -> int:
        """This `share` of the frames that confirm the winner."""
        return math.ceil(share * self.confirming_frames)


class _Family(NamedTuple):
    """A kind of design. Each has its own searches, since a chain seldom changes its kind."""

    name: str
    components: list[str]  # a doped family starts with the first on one column
    is_doped: bool


_FAMILIES = [
    _Family("plain", [], False),
    _Family("with extra checks", ["spc 5", "spc 3"], False),
    _Family("doped", ["hamming 15", "shortened 6", "spc 5", "spc 3"], True),
]


class _Search(NamedTuple):
    family: _Family
    smallest_set: int
    steps: int
    seed: int


class _Design(NamedTuple):
    search: _Search
    ensemble: Ensemble
    score: float  # the erasure probability that annealing reached


@lru_cache(maxsize=16)
def _lifted(ensemble: Ensemble, length: int, seed: int) -> Code:
    """Each step needs a contender's code again, and a lifting takes seconds."""
    return lift(ensemble, factor_for(ensemble, length), seed)


class Contender(NamedTuple):
    """One lifting of one design, and what was measured of it."""

    family: str
    ensemble: Ensemble
    lifting_seed: int
    trades: tuple[Trade, ...] = ()  # that broke stopping sets after the lifting
    broken: tuple[int, ...] = ()  # the weights of those sets
    weights: tuple[int, ...] = ()  # of the sets that a hunt found after the last trade
    predicted: float = 0.0  # the erasure probability at which it should have the wanted FER
    counted: Point | None = None  # only for a finalist

    def code(self, length: int) -> Code:
        """Its code, at the `length` that the search was for."""
        return traded(_lifted(self.ensemble, length, self.lifting_seed), self.trades)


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


class _Size(NamedTuple):
    """A size of matrix, and the design rate at which it can be lifted to the wanted length."""

    shape: Sequence[int]
    rate: float


def _liftable_rate(length: int, rate: float, k: int) -> float:
    """The least rate from `rate` up at which a matrix with k message columns fits `length`.

    A lifting by N has kN message bits, and so kN / rate sent ones. If those jump over the
    lengths allowed, we take the next N and puncture what is too much.
    """
    slack = LENGTH_TOLERANCE * length - 1  # puncturing whole bits can take off one more
    factor = math.ceil((length - slack) * rate / k)
    return max(rate, k * factor / (length + slack - 1e-6))


def _size_for(length: int, rate: float) -> _Size:
    """A matrix near the usual size with about one column to puncture, at the least rate."""
    sent = min(max(_SENT_COLUMNS, _LEAST_ROWS / (1 - rate)), _MOST_ROWS / (1 - rate))
    usual = max(rate * sent, 1)  # in message columns
    near = range(round(usual / _SIZE_RANGE), math.floor(usual * _SIZE_RANGE) + 1)
    sizes = []
    for k in sorted(near, key=lambda k: abs(k - usual)):
        liftable = _liftable_rate(length, rate, k)
        n_v = round(k / liftable) + 1
        if n_v - k >= _LEAST_ROWS:
            sizes.append(_Size((n_v - k, n_v), liftable))
    return min(sizes, key=lambda size: size.rate)


def _in_whole_bits(ensemble: Ensemble, factor: int) -> Ensemble:
    """`ensemble` with puncturing that a lifting by `factor` can do exactly, at no lower rate."""
    exact = punctured_shares(ensemble) * factor
    bits = np.floor(exact + 1e-9)
    missing = math.ceil(exact.sum() - bits.sum() - 1e-6)
    bits[np.argsort(bits - exact, kind="stable")[:missing]] += 1
    return Ensemble(ensemble.base, ensemble.doping, dict(enumerate((bits / factor).tolist())))


def _design(search: _Search, length: int, options: dict[str, Any]) -> list[_Design]:
    """The outcome of one search, or nothing. `options` go to `anneal`."""
    components = [named_component(name) for name in search.family.components]
    try:
        found = anneal(
            doping={0: components[0]} if search.family.is_doped else None,
            components=components,
            min_gc_columns=int(search.family.is_doped),
            max_entry=6,
            degree_one=True,
            length=length,
            smallest_set=search.smallest_set,
            steps=search.steps,
            chains=2,
            seed=search.seed,
            **options,
        )
    except NoDesignFound:  # a short length may not suit this family's components
        return []
    ensemble = _in_whole_bits(found.ensemble, factor_for(found.ensemble, length))
    _, score = found.history[-1]
    return [_Design(search, ensemble, score)]


def _best_designs(length: int, steps: int, seeds: range, options: dict[str, Any]) -> list[_Design]:
    """Step 1. Returns the two best designs, and any other that the estimate cannot rule out."""
    designs = []
    searches = list(product(_FAMILIES, zip(seeds, cycle(_SMALLEST_SETS))))
    for family, (seed, size) in progress(searches, "step 1 of 4, searches"):
        designs += _design(_Search(family, size, steps, seed), length, options)
    if not designs:
        raise NoDesignFound("no design was found; raise steps or max_average_degree")
    promising = max(designs, key=lambda design: design.score).search
    last = promising._replace(steps=_LAST_SEARCH * steps, seed=seeds.stop)
    designs += _design(last, length, options)
    designs.sort(key=lambda design: design.score, reverse=True)
    least = designs[0].score - 0.3 / math.sqrt(length)
    return designs[:2] + [design for design in designs[2:] if design.score >= least]


def _predicted_fer(erasure: float, contender: Contender, estimate: Estimate) -> float:
    """Its ensemble's waterfall, plus the floor of the sets that it really has.

    Counted errors correct both. The large failures scale the waterfall. The small ones raise
    the floor, if they show that the hunt has missed many sets.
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
    estimate = Estimate(contender.ensemble, length)

    def is_below(erasure: float) -> bool:
        return _predicted_fer(erasure, contender, estimate) < fer

    return round(largest_passing(is_below, (), 4e-5), 4)


def _mended(contender: Contender, task: _Task, frames: int, seed: int) -> Contender:
    """Step 2. Hunt and trade in turns. A trade can make a new set, so a hunt always comes last."""
    floorless, engine = contender._replace(weights=(), counted=None), task.engine
    hunted_at = _predicted_erasure(floorless, task.length, 0.003)
    hoped_for = _predicted_erasure(floorless, task.length, task.fer)
    factor, code = factor_for(contender.ensemble, task.length), contender.code(task.length)
    most = code.bits // _BITS_PER_TRADE
    for hunt in range(_HUNTS):
        found = stopping_sets(
            code, hunted_at, frames, seed + hunt, engine["workers"], executor=engine["executor"]
        )
        if hunt == _HUNTS - 1 or not most or found.floor(hoped_for)[0] < _HARMLESS * task.fer:
            break
        trades = breaking_trades(code, factor, found.sets[:most], seed + hunt)
        code = traded(code, trades)
        contender = contender._replace(
            trades=(*contender.trades, *trades), broken=contender.broken + found.weights[:most]
        )
    contender = contender._replace(weights=found.weights, counted=None)
    return contender._replace(predicted=_predicted_erasure(contender, task.length, task.fer))


def _best_first(contenders: list[Contender]) -> list[Contender]:
    return sorted(contenders, key=lambda contender: contender.predicted, reverse=True)


def _counted(finalists: list[Contender], task: _Task, seed: int) -> list[Contender]:
    """Step 3. Count errors a little above the wanted FER, and predict again from that."""
    results = []
    for finalist in progress(finalists, "step 3 of 4, counts"):
        erasure = _predicted_erasure(finalist, task.length, 5 * task.fer)
        code = finalist.code(task.length)
        (point,) = simulate(code, erasure, 1000, task.frames(0.15), seed, **task.engine)
        counted = finalist._replace(counted=point)
        predicted = _predicted_erasure(counted, task.length, task.fer)
        results.append(counted._replace(predicted=predicted))
    return _best_first(results)


def _confirmation(winner: Contender, code: Code, task: _Task, seed: int) -> Point:
    """Step 4. Aim a little below the FER, and step down until the whole interval is below it."""
    fer, frames = task.fer, task.confirming_frames
    aim = fer / (1 + 4.5 / math.sqrt(fer * frames))  # leaves room for the interval, and for luck
    erasure = _predicted_erasure(winner, task.length, aim)
    for attempt in count():
        on_grid = round(max(round(erasure / _GRID), 0) * _GRID, 4)
        too_many = math.ceil(fer * frames)  # with these the attempt has surely failed
        (point,) = simulate(code, on_grid, too_many, frames, seed + attempt, **task.engine)
        if point.interval[1] <= fer:
            break
        if on_grid == 0:
            raise ValueError("the best code that was found fails even with no erasures")
        erasure = on_grid - (attempt + 1) * max(_GRID, 0.05 / math.sqrt(code.length))
    return point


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

    Its length is within 1% of `length`, and its rate is at least `rate`. Each of three kinds
    of design gets `runs` searches, with two chains of `steps` steps. Their matrices have this
    `shape`, or else about 17 columns. The best designs are lifted `liftings` times, and
    `finalists` of those codes are simulated.

    The winner is confirmed on `errors` / `fer` frames, and the steps before take some three
    times as many. More `errors` narrow the interval, and so confirm a higher erasure probability.
    """
    length, fer = checked_length_and_fer(length, fer)
    if not 0.05 <= probability(rate, "rate") <= 0.95:
        raise ValueError(f"rate must be from 0.05 to 0.95, not {rate}")
    runs, liftings = whole(runs, "runs", 1), whole(liftings, "liftings", 1)
    finalists, seed = whole(finalists, "finalists", 1), whole(seed, "seed")
    steps = whole(steps, "steps", 1)
    engine = Engine(workers=workers, executor=executor, checkpoint=checkpoint)
    task = _Task(length, fer, round(whole(errors, "errors", 10) / fer), engine)

    size = _size_for(length, rate) if shape is None else _Size(shape, rate)
    options = {
        "shape": size.shape,
        "rate": size.rate,
        "fer": fer,
        "max_average_degree": max_average_degree,
        **engine,
    }
    contenders = []
    designs = _best_designs(length, steps, range(seed, seed + runs), options)
    trials = list(product(designs, range(seed, seed + liftings)))
    for design, lifting_seed in progress(trials, "step 2 of 4, liftings"):
        lifted = Contender(design.search.family.name, design.ensemble, lifting_seed)
        contenders.append(_mended(lifted, task, task.frames(0.075), seed))
    contenders = _best_first(contenders)
    contenders[:finalists] = _counted(contenders[:finalists], task, seed)
    last_two = [_mended(one, task, task.frames(0.3), seed + _HUNTS) for one in contenders[:2]]
    contenders[:2] = _counted(last_two, task, seed + 1)

    winner = contenders[0]
    code = winner.code(length)
    point = _confirmation(winner, code, task, seed + _FRESH)
    return BestCode(winner.ensemble, code, point, contenders)
