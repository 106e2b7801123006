"""What an annealing chain can maximise.

A goal is a named tuple of all that its score needs, `graph` among it. Its methods tell `annealing`
whatever depends on the goal, and `ThresholdGoal` explains them. docs/contributing.md lists the
steps for adding one.

A score is called as `score(design, needed, goal, space, temperature, best_score)`. It returns
REJECTED for a design that falls short of `needed` or lacks linear distance. Otherwise it returns a
positive number on the scale of an erasure probability, for which the temperatures are chosen.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from helpers.ensembles.convergence import decodes
from helpers.ensembles.light_words import first_offender, small_weights_vanish
from helpers.ensembles.pexit import Graph, load
from helpers.ensembles.thresholds import TOLERANCE, bisect
from helpers.support.bisection import largest_passing
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.jsonfile import Fields
from helpers.support.validation import MAX_BITS, probability, whole
from pd_gldpc.awgn import reciprocal
from pd_gldpc.design.chain import REJECTED, Chain, Design, Space, metropolis
from pd_gldpc.prediction.estimate import BRAKE, floor, unlucky, waterfall
from pd_gldpc.prediction.waterfall import Model, follow, waterfall_fer

MARGIN = 0.05  # the least `margin` for a design with degree-1 columns
LENGTH_TOLERANCE = 0.01  # the share by which a code's length may miss the one asked for
_LEAST_SCORE = 0.001  # the floor cannot be estimated on a perfect channel
_PLAIN_LENGTH = 3600  # a search for this length has the temperatures of a search for a threshold


class ThresholdGoal(NamedTuple):
    """The threshold on the erasure channel, within `space.cap` iterations."""

    graph: Graph

    def walk(self, space: Space, chain: Chain, steps: int, T: float, state: Array) -> Chain:
        """`chain` after `steps` more steps at the temperature T, drawn from the random `state`."""
        return _walk_to_threshold(self, space, chain, steps, T, state)

    def temperature_scale(self) -> float:
        """The factor by which every temperature of the search is multiplied."""
        return 1.0

    def restarts_unscored_chains(self) -> bool:
        """Whether a chain that has met no valid design goes back to its start at each stage."""
        return False

    def checkpoint_fields(self) -> Fields:
        """What sets this goal apart in a checkpoint's name. Any other goal must give something."""
        return {}

    def relies_on(self) -> list[str]:
        """The methods behind the score, besides "annealing" and "threshold".

        `helpers.support.methods` lists them.
        """
        return []


class LengthGoal(NamedTuple):
    """The erasure probability at which the estimated FER at `length` sent bits is `fer`."""

    graph: Graph
    model: Model
    length: float
    fer: float

    def walk(self, space: Space, chain: Chain, steps: int, T: float, state: Array) -> Chain:
        return _walk_to_length(self, space, chain, steps, T, state)

    def temperature_scale(self) -> float:
        """Good designs lie the closer together, the longer the code that they are meant for."""
        return float((_PLAIN_LENGTH / self.length) ** 0.5)

    def restarts_unscored_chains(self) -> bool:
        """Few dopings fit a short length, and a chain that wanders on ends up doped all over."""
        return True

    def checkpoint_fields(self) -> Fields:
        return {
            "length": self.length,
            "fer": self.fer,
            "smallest_set": self.model.smallest_set,
            "patterns": self.model.patterns,
        }

    def relies_on(self) -> list[str]:
        return ["finite-length estimate"]


class GaussianGoal(NamedTuple):
    """The conditional entropy of the worst channel on which the approximation decodes."""

    graph: Graph
    tables: reciprocal.Tables

    def walk(self, space: Space, chain: Chain, steps: int, T: float, state: Array) -> Chain:
        return _walk_to_entropy(self, space, chain, steps, T, state)

    def temperature_scale(self) -> float:
        return 1.0

    def restarts_unscored_chains(self) -> bool:
        return False

    def checkpoint_fields(self) -> Fields:
        return {"channel": "awgn"}

    def relies_on(self) -> list[str]:
        return ["Gaussian approximation"]


Goal = ThresholdGoal | LengthGoal | GaussianGoal


def checked_length_and_fer(length: int, fer: float) -> tuple[int, float]:
    """Refuse what the estimate cannot aim at: a tiny length, or the top of the waterfall."""
    if not 0 < probability(fer, "fer") <= 0.01:
        raise ValueError(f"fer must be above 0 and at most 0.01, not {fer}")
    return whole(length, "length", 200, MAX_BITS), float(fer)


@subroutine
def _has_degree_one(base: Array) -> bool:
    for j in range(base.shape[1]):
        degree = 0
        for i in range(base.shape[0]):
            degree += base[i, j]
        if degree == 1:
            return True
    return False


@kernel
def _protections(design: Design, space: Space) -> Array:
    protected = np.empty(len(design.component))
    for j in range(len(protected)):
        protected[j] = space.protection[design.component[j]]
    return protected


@kernel
def passes_theorem_1(design: Design, space: Space) -> bool:
    """The quick test. It lets a design with degree-1 columns pass, as it does not cover them."""
    if _has_degree_one(design.base):
        return True
    return first_offender(design.base, _protections(design, space)) < 0


@kernel
def keeps_margin(design: Design, space: Space) -> bool:
    """The slow test: whether the small-weight exponent is at most -margin."""
    margin = max(space.margin, MARGIN) if _has_degree_one(design.base) else space.margin
    return margin == 0 or small_weights_vanish(design.base, _protections(design, space), margin)


@subroutine
def _threshold(
    design: Design,
    needed: float,
    goal: ThresholdGoal,
    space: Space,
    temperature: float,
    best_score: float,
) -> float:
    """Cheap tests come first. A rough threshold will do, unless it may be a new best."""
    graph = goal.graph
    if not passes_theorem_1(design, space):
        return REJECTED
    load(graph, design.base)
    if needed > 0 and not decodes(graph, needed, space.cap, warm=False):
        return REJECTED
    if not keeps_margin(design, space):
        return REJECTED
    score = bisect(graph, needed, temperature, space.cap, temperature / 3)
    if score + temperature / 3 > best_score:
        score = bisect(graph, score, temperature / 6, space.cap, TOLERANCE)
    return score


@kernel
def _factor(design: Design, goal: LengthGoal) -> float:
    """The valid lifting factor that is nearest to the length, or 0 if none is near enough."""
    step = 1
    transmitted = 0.0
    for j in range(len(design.component)):
        transmitted += 1 - design.punctured[j]
        if design.component[j] >= 0:
            mu = goal.graph.lengths[design.component[j]]
            step *= mu // math.gcd(step, mu)
    factor = step * round(goal.length / transmitted / step)
    # Puncturing whole bits can take off one more.
    miss = abs(factor * transmitted - goal.length) + 1
    is_near = miss <= LENGTH_TOLERANCE * goal.length
    return float(factor) if is_near and factor >= design.base.max() else 0.0


class _Look(NamedTuple):
    """What the estimates found at one erasure probability, which also serves close by."""

    erasure: float
    reach: float  # the erasure probability at which PEXIT was followed
    stage_count: int
    floor: float


@subroutine
def _meets_fer(erasure: float, goal: LengthGoal, look: _Look) -> bool:
    if erasure > look.reach:
        return False  # too far from the look to tell
    small = look.floor * (erasure / look.erasure) ** goal.model.smallest_set
    return waterfall_fer(goal.model.stages, look.stage_count, erasure) + small <= goal.fer


@subroutine
def _erasure_at_fer(
    design: Design,
    needed: float,
    goal: LengthGoal,
    space: Space,
    temperature: float,
    best_score: float,
) -> float:
    """Cheap tests come first."""
    graph, model = goal.graph, goal.model
    factor = _factor(design, goal)
    if not factor or not passes_theorem_1(design, space):
        return REJECTED
    load(graph, design.base)
    needed = max(needed, _LEAST_SCORE)
    followed = min(needed + unlucky(goal.length, space.rate), 1.0)
    # Most designs do not decode there, and `follow` is slow to see that.
    if not decodes(graph, followed, cap=0, warm=False):
        return REJECTED
    stage_count = follow(graph, model, factor, followed, 0.0)
    if stage_count < 0 or waterfall_fer(model.stages, stage_count, needed) > goal.fer:
        return REJECTED
    look = _Look(needed, followed, stage_count, floor(graph, model, factor, needed))
    if not _meets_fer(needed, goal, look) or not keeps_margin(design, space):
        return REJECTED
    score = largest_passing(_meets_fer, (goal, look), TOLERANCE, needed, temperature)
    if score <= best_score:
        return score
    # A new best gets a second look. That is less exact, so it must refute the design clearly.
    is_refuted = waterfall(graph, model, factor, score, followed, BRAKE) > 2 * goal.fer
    return REJECTED if is_refuted else score


@subroutine
def _gaussian_entropy(
    design: Design,
    needed: float,
    goal: GaussianGoal,
    space: Space,
    temperature: float,
    best_score: float,
) -> float:
    """Here decoding is the dearest test, so it comes last."""
    if not passes_theorem_1(design, space) or not keeps_margin(design, space):
        return REJECTED
    load(goal.graph, design.base)
    arguments = goal.graph, goal.tables, space.cap
    if not reciprocal.decodes(needed, *arguments):
        return REJECTED
    return largest_passing(reciprocal.decodes, arguments, temperature / 3, needed, temperature)


def _walk_by(score: Callable[..., float]) -> Callable[..., Chain]:
    """A kernel with this `score` built in, since numba cannot cache one that is handed it."""

    def walk(goal: Goal, space: Space, chain: Chain, steps: int, T: float, state: Array) -> Chain:
        trial = Design(chain.current.base.copy(), goal.graph.component, goal.graph.punctured)
        scores = metropolis(score, goal, space, chain, trial, steps, T, state)
        return Chain(chain.current, chain.best, *scores)

    walk.__qualname__ = f"walk{score.__name__}"  # which names its files in the cache
    return kernel(walk)


_walk_to_threshold = _walk_by(_threshold)
_walk_to_length = _walk_by(_erasure_at_fer)
_walk_to_entropy = _walk_by(_gaussian_entropy)

# Earlier releases offered this table. Nothing here reads it, and a new goal needs no entry.
WALKS = {
    ThresholdGoal: _walk_to_threshold,
    LengthGoal: _walk_to_length,
    GaussianGoal: _walk_to_entropy,
}
