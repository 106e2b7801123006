"""Step 1 of `best_code`: a size of matrix, and the most promising designs of three kinds."""

import math
from collections.abc import Sequence
from itertools import cycle, product
from typing import Any, NamedTuple

import numpy as np

from helpers.ensembles.components import named_component
from helpers.ensembles.ensemble import Ensemble, factor_for, punctured_shares
from helpers.support.progress import progress
from pd_gldpc.design.annealing import NoDesignFound, anneal
from pd_gldpc.design.goals import LENGTH_TOLERANCE

_SENT_COLUMNS = 16  # about so many, as in the paper's designs
_LEAST_ROWS = 3  # so a high rate needs more columns
_MOST_ROWS = 12  # about; so a low rate gets fewer, since the time of a search grows with both
_SIZE_RANGE = 1.4  # a matrix may be this many times wider or narrower, to fit a short length
SMALLEST_SETS = (20, 30)  # what the searches take turns to assume of the lifting
_LAST_SEARCH = 4  # the most promising kind of search is run once more, so many times as long
# The estimate errs by about this much over the root of the length, so it cannot rule out a design
# that trails by less.
_ESTIMATE_ERROR = 0.3
_MAX_ENTRY = 6
_REGULAR_DEGREES = (3, 4, 5)
_MOST_REGULAR_COLUMNS = 40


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


class Size(NamedTuple):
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


def size_for(length: int, rate: float) -> Size:
    """A matrix near the usual size with about one column to puncture, at the least rate."""
    sent = min(max(_SENT_COLUMNS, _LEAST_ROWS / (1 - rate)), _MOST_ROWS / (1 - rate))
    usual = max(rate * sent, 1)  # in message columns
    near = range(round(usual / _SIZE_RANGE), math.floor(usual * _SIZE_RANGE) + 1)
    sizes = []
    for k in sorted(near, key=lambda k: abs(k - usual)):
        liftable = _liftable_rate(length, rate, k)
        n_v = round(k / liftable) + 1
        if n_v - k >= _LEAST_ROWS:
            sizes.append(Size((n_v - k, n_v), liftable))
    return min(sizes, key=lambda size: size.rate)


def _regular_shape(length: int, rate: float) -> tuple[int, int] | None:
    """The smallest matrix of the least rate from `rate` up that fits `length` unpunctured."""
    shapes = []
    for n_v in range(2, _MOST_REGULAR_COLUMNS + 1):
        n_c = math.floor(n_v * (1 - rate) + 1e-9)
        if n_c and abs(round(length / n_v) * n_v - length) <= LENGTH_TOLERANCE * length:
            shapes.append((n_c, n_v))
    return max(shapes, key=lambda shape: shape[0] / shape[1], default=None)


def regular_ensembles(length: int, rate: float, max_degree: float) -> list[Ensemble]:
    """Those whose columns all have one degree, and whose rows are as even as they can be.

    >>> [ensemble.base.tolist() for ensemble in regular_ensembles(200, 1 / 2, 4.6)]
    [[[3, 3]], [[4, 4]]]
    """
    shape = _regular_shape(length, rate)
    if shape is None:
        return []
    n_c, n_v = shape
    ensembles = []
    for degree in _REGULAR_DEGREES:
        if degree <= max_degree:
            base = np.zeros(shape, int)
            edges = np.arange(degree * n_v)  # dealt to the rows in turn, column after column
            np.add.at(base, (edges % n_c, edges // degree), 1)
            ensembles.append(Ensemble(base))
    return ensembles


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
            max_entry=_MAX_ENTRY,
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


def shortlist(
    length: int,
    steps: int,
    seeds: range,
    options: dict[str, Any],
    smallest_sets: Sequence[int] = SMALLEST_SETS,
) -> list[_Design]:
    """The two best designs, and any other that the estimate cannot rule out.

    The `seeds` take turns to assume each of the `smallest_sets` of the lifting.
    """
    designs = []
    searches = list(product(_FAMILIES, zip(seeds, cycle(smallest_sets))))
    for family, (seed, size) in progress(searches, "step 1 of 4, searches"):
        designs += _design(_Search(family, size, steps, seed), length, options)
    if not designs:
        raise NoDesignFound("no design was found; raise steps or max_average_degree")
    promising = max(designs, key=lambda design: design.score).search
    last = promising._replace(steps=_LAST_SEARCH * steps, seed=seeds.stop)
    designs += _design(last, length, options)
    designs.sort(key=lambda design: design.score, reverse=True)
    least = designs[0].score - _ESTIMATE_ERROR / math.sqrt(length)
    return designs[:2] + [design for design in designs[2:] if design.score >= least]
