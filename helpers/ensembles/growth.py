"""The growth rate of the weight spectrum, and the distance ratio (Appendix A).

At one weight there may be several saddle points, one for each way in which the ones can
crowd onto some of the columns. The largest counts, and it need not be the one that was
largest at a lower weight. So every weight is tried from many starts.

For the distance ratio, those weights are 0.018 apart, and each has up to 33 starts.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from itertools import combinations
from math import comb

import numpy as np
from numpy.typing import ArrayLike

from helpers.ensembles.ensemble import Ensemble, punctured_shares, refuse_gc_rows
from helpers.ensembles.light_words import small_weight_exponent
from helpers.ensembles.saddle import Messages, Model, Saddle, find_saddle, model_of
from helpers.support.bisection import largest_passing
from helpers.support.compiled import Array
from helpers.support.methods import note_use
from helpers.support.validation import whole

MAX_SPECTRUM_ENTRIES = 2000
_LIGHTEST = 1e-12  # a distance ratio below this counts as none
_SCAN = [0.001, 0.005, *np.linspace(0.013, 0.5, 28)]  # where the first zero is looked for
_MOST_SUBSETS = 20_000  # of one size, in the search for a word of whole columns


def _checked_model(ensemble: Ensemble) -> Model:
    refuse_gc_rows(ensemble, "the growth rate")
    note_use("distance ratio")
    entries = np.count_nonzero(ensemble.base)
    whole(entries, "the number of non-zero entries, for a growth rate,", 1, MAX_SPECTRUM_ENTRIES)
    return model_of(ensemble)


def _starts(model: Model) -> Iterator[Messages]:
    """First messages that favour no column, single columns, and random mixtures of them."""
    n_v, rng = len(model.punctured), np.random.default_rng(0)
    single = np.eye(n_v)[rng.permutation(n_v)[:16]]
    mild = [np.zeros(n_v), *single, *rng.random((8, n_v))]
    strong = rng.choice([0.5, 2.0], (8, n_v), p=[0.7, 0.3])  # some columns almost all ones
    for favour in [*mild, *strong]:
        yield Messages(from_check=-3 + 3 * favour[model.column], from_virtual=np.zeros(n_v))


def _saddles(model: Model, starts: Iterable[Messages], weight: float) -> list[Saddle]:
    """The different saddle points that `starts` lead to."""
    found = (find_saddle(model, start, weight) for start in starts)
    return list({round(point.log_count / weight, 6): point for point in found if point}.values())


def growth_rate(ensemble: Ensemble, weights: ArrayLike) -> Array:
    """r(delta): words with delta n ones among n sent bits number about exp(n r) (Appendix A).

    Parameters
    ----------
    ensemble : Ensemble
        Protograph, with its doping and puncturing. It must have no GC rows, and at most 2000
        non-zero entries.
    weights : float or array
        Relative weights delta, each above 0 and at most 1/2.

    Returns
    -------
    array
        Growth rate r(delta) for each weight, in nats for each sent bit. A value is the largest
        saddle point found from several starts, or NaN where none is found.

    Examples
    --------
    >>> h.growth_rate(h.Ensemble([[3, 3]]), [0.5]).round(4).tolist()  # ln(2) / 2
    [0.3466]
    """
    model, sent = _checked_model(ensemble), ensemble.transmitted
    deltas = np.atleast_1d(np.asarray(weights, float))
    if deltas.ndim > 1 or not ((deltas > 0) & (deltas <= 0.5)).all():
        raise ValueError("weights must be a list of relative weights in (0, 1/2]")
    rates = []
    for delta in deltas:
        points = _saddles(model, _starts(model), delta * sent)
        rates.append(max((point.log_count for point in points), default=np.nan) / sent)
    return np.array(rates)


def _growing(points: list[Saddle]) -> list[Messages]:
    """The messages of those points at which codewords do not die out: r is 0 or more."""
    return [point.messages for point in points if point.log_count > -1e-10 * point.weight]


def _follow_down(model: Model, growing: list[Messages], weight: float) -> float:
    """The least weight to which saddle points that grow at `weight` can be followed.

    The bisection is on a log scale, from `weight` at x = 0 to _LIGHTEST times it at x = 1.
    """

    def still_growing(x: float) -> bool:
        nonlocal growing
        further = _growing(_saddles(model, growing, weight * _LIGHTEST**x))
        growing = further or growing
        return bool(further)

    return weight * _LIGHTEST ** largest_passing(still_growing, (), 1e-8, step=1e-3)


def _first_zero(model: Model, growing: list[Messages], weight: float) -> float:
    """Follow the `growing` points down, and go on with any others that grow just below."""
    while growing and weight > _LIGHTEST:
        zero = _follow_down(model, growing, weight)
        weight = 0.999 * zero
        growing = _growing(_saddles(model, _starts(model), weight))
    return zero if weight > _LIGHTEST else 0.0


def _lightest_whole_columns(ensemble: Ensemble, limit: float) -> float:
    """The least of `limit` and the sent weights of words that are all ones on a few columns.

    Every lifting has such a word if the columns meet each row an even number of times. As
    it is a single word, the growth rate only touches zero there.
    """
    base, n_v = ensemble.base, ensemble.base.shape[1]
    sent = 1 - punctured_shares(ensemble)
    allowed = [j for j in range(n_v) if j not in ensemble.doping or ensemble.doping[j].weights[-1]]
    for size in range(1, len(allowed) + 1):
        if np.sort(sent)[:size].sum() >= limit or comb(len(allowed), size) > _MOST_SUBSETS:
            break
        for columns in map(list, combinations(allowed, size)):
            if not (base[:, columns].sum(axis=1) % 2).any():
                limit = min(limit, sent[columns].sum())
    return limit


def distance_ratio(ensemble: Ensemble) -> float:
    """The typical minimum distance over the sent length: the first zero of `growth_rate`.

    It is a numerical estimate, and no proof. If no saddle point is found at some weight below the
    answer, there is a warning; if that leaves no answer at all, a ValueError.

    Parameters
    ----------
    ensemble : Ensemble
        Protograph, with its doping and puncturing. It must have no GC rows, and at most 2000
        non-zero entries.

    Returns
    -------
    float
        Ratio that long codes approach, or 0.0 where the distance does not grow linearly.

    Examples
    --------
    >>> round(h.distance_ratio(h.Ensemble([[3, 3]])), 3)
    0.023
    """
    refuse_gc_rows(ensemble, "the distance ratio")
    exponent = small_weight_exponent(ensemble)
    if exponent >= 0:
        return 0.0
    model, sent = _checked_model(ensemble), ensemble.transmitted
    zero, gaps = 0.5 * sent, []
    for delta in _SCAN:
        points = _saddles(model, _starts(model), delta * sent)
        if growing := _growing(points):
            zero = _first_zero(model, growing, delta * sent)
            break
        if not points and exponent > -np.inf:  # at -inf, there are no light words to count
            gaps.append(delta)
    if gaps:
        problem = f"no saddle point was found at relative weights {np.round(gaps, 3).tolist()}"
        if not growing:
            raise ValueError(f"the distance ratio cannot be computed: {problem}")
        warnings.warn(f"{problem}, so the distance ratio may be lower than this", stacklevel=2)
    return float(_lightest_whole_columns(ensemble, zero) / sent)
