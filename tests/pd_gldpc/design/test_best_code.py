"""The search for a length, and the parts of `best_code`. Notebook 11 runs it whole."""

import numpy as np
import plain
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.support.workers import Engine
from pd_gldpc.design import confirming, shortlist
from pd_gldpc.design.shortlist import _in_whole_bits, size_for
from pd_gldpc.design.tally import Tally


def test_a_search_for_a_length_scores_by_the_estimate_and_can_be_lifted_to_it(tmp_path):
    options = {"components": [h.hamming(7), h.single_parity_check(3)], "degree_one": True}
    options |= {"length": 1500, "fer": 1e-3, "steps": 4000, "checkpoint": tmp_path}
    found = pg.anneal((5, 9), None, 1 / 2, **options)
    design, (_, score) = found.ensemble, found.history[-1]
    assert h.factor_for(design, 1500) * design.transmitted == pytest.approx(1500, rel=0.01)
    assert pg.Estimate(design, 1500).erasure_at(1e-3) == pytest.approx(score, abs=0.005)
    assert score > pg.Estimate(h.Ensemble([[3, 3]]), 1500).erasure_at(1e-3) + 0.01
    pg.anneal((5, 9), None, 1 / 2, **options | {"fer": 1e-4, "steps": 4000})
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("length", [200, 211, 256, 300, 331, 1009, 48000])
def test_every_rate_gets_a_small_matrix_that_fits_the_length(length):
    for rate in [1 / 8, 5 / 6, *np.linspace(0.05, 0.95, 91)]:
        (n_c, n_v), lifted_rate = size_for(length, rate)
        sent = (n_v - n_c) / lifted_rate
        assert n_c >= 3 and 0.5 <= n_v - sent <= 1.5 and n_c * n_v < 450
        assert abs(round(length / sent) * sent - length) + 1 <= 0.01 * length
        assert rate <= lifted_rate < rate + (0.02 if length < 1000 else 0.005)
    assert size_for(48000, 1 / 2) == ((9, 17), 1 / 2)


@pytest.mark.slow
@pytest.mark.parametrize(("length", "rate"), [(256, 5 / 6), (300, 1 / 8), (256, 0.1), (200, 0.9)])
def test_a_short_code_is_found_at_an_extreme_rate(length, rate, monkeypatch):
    labels = []
    for module in confirming, shortlist:
        monkeypatch.setattr(module, "progress", lambda items, label: labels.append(label) or items)
    best = pg.best_code(length, rate, 1e-2, steps=1000, liftings=1, finalists=1)
    assert best.code.rate >= rate and best.code.length == pytest.approx(length, rel=0.01)
    assert best.erasure > 0 and h.simulate(best.code, best.erasure, seed=9)[0].fer < 0.0125
    assert {label[:6] for label in labels} == {"step 1", "step 2", "step 3"}


def true_erasure(code, fer):
    """Where `code` has this FER, by plain bisection on counts of 1000 errors."""
    low, high = 0.0, 1 - code.rate
    while high - low > 0.004 * high:
        middle = (low + high) / 2
        (point,) = h.simulate(code, middle, 1000, round(1000 / fer), seed=77)
        low, high = (middle, high) if point.fer < fer else (low, middle)
    return low


@pytest.mark.parametrize(
    ("length", "base"),
    [
        (200, [[3] * 10]),
        (200, [[3] * 5]),
        pytest.param(200, [[3, 3]], marks=pytest.mark.slow),
        pytest.param(200, np.ones((3, 4), int), marks=pytest.mark.slow),
        pytest.param(600, [[4] * 10], marks=pytest.mark.slow),
        pytest.param(2000, [[3] * 10], marks=pytest.mark.slow),
    ],
)
def test_the_confirmed_value_is_near_the_true_one_and_no_regular_code_beats_it(length, base):
    """Two liftings of one ensemble, and two counts, can differ by 2%."""
    ensemble = h.Ensemble(base)
    best = pg.best_code(length, ensemble.rate, 1e-2, steps=1000, liftings=1, finalists=1)
    reached = true_erasure(best.code, 1e-2)
    assert 0.9 * reached < best.erasure < reached and best.point.interval[1] <= 1e-2
    regular = h.lift(ensemble, h.factor_for(ensemble, length), seed=50)
    assert true_erasure(regular, 1e-2) < 1.02 * reached
    assert best.contenders[0].code(length)._fingerprint() == best.code._fingerprint()


def test_counting_finds_the_exact_erasure_probability_and_the_best_of_several_codes():
    """A repetition code of n bits has the FER erasure^n."""
    codes = [h.Code(np.eye(n - 1, n) + np.eye(n - 1, n, 1)) for n in (3, 2, 5, 4)]
    tally = Tally(1e-3, 1, Engine(workers=1, executor=None, checkpoint=None)).fitted_to(codes[0])
    assert tally.reach(codes[0]) == pytest.approx(0.1, rel=0.03) and tally.best_of(codes) == 2
    assert 0.09 < tally.confirmation(codes[0]).erasure < 0.1
    assert tally.surely_fails(codes[0], 0.12) and not tally.surely_fails(codes[0], 0.095)


@pytest.mark.parametrize("length", [200, 211, 331, 1009, 48000])
def test_the_regular_rivals_fit_every_rate(length):
    for rate in np.linspace(0.05, 0.95, 19):
        ensembles = shortlist.regular_ensembles(length, rate, 4.6)
        assert [set(ensemble.base.sum(axis=0)) for ensemble in ensembles] == [{3}, {4}]
        for ensemble in ensembles:
            sent = h.factor_for(ensemble, length) * ensemble.transmitted
            assert rate - 1e-9 <= ensemble.rate < rate + 0.03
            assert sent == pytest.approx(length, rel=0.01)
            assert np.ptp(ensemble.base.sum(axis=1)) <= 1


@pytest.mark.parametrize("seed", range(20))
def test_whole_bits_never_lower_the_rate(seed):
    start = plain.random_ensemble(seed)
    shares = dict(enumerate(np.random.default_rng(seed).random(3)))
    ensemble, factor = h.Ensemble(start.base, start.doping, shares), 7 * start.lifting_step
    fitted = _in_whole_bits(ensemble, factor)
    assert 0 <= (ensemble.transmitted - fitted.transmitted) * factor < 1
    length = h.lift(fitted, factor, method="random").length
    assert length == pytest.approx(fitted.transmitted * factor)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((50, 0.5), "length"),
        ((1000, 1.0), "rate"),
        ((1000, "1/2"), "rate"),
        ((1000, 0.5, 0), "fer"),
    ],
)
def test_bad_requests_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        pg.best_code(*arguments)


def test_the_finalists_are_the_best_predicted_and_the_winner_the_best_counted():
    best = pg.best_code(1000, 1 / 2, 1e-2, shape=(5, 9), steps=600, liftings=2, finalists=2)
    first, second, *rest = best.contenders
    assert first.counted and second.counted and first.predicted >= second.predicted
    assert rest and not any(one.counted for one in rest)
    assert first.predicted > min(one.predicted for one in rest)
    assert [one.predicted for one in rest] == sorted((one.predicted for one in rest), reverse=True)
    assert not best.is_estimate and best.erasure == best.point.erasure


def test_a_code_that_always_fails_is_not_confirmed_for_ever():
    hopeless = h.Code([[1, 1, 1]], punctured=[0, 1])
    tally = Tally(1e-2, 1, Engine(workers=1, executor=None, checkpoint=None), 10)
    with pytest.raises(ValueError, match="fails even with no erasures"):
        tally.confirmation(hopeless)
