"""Saddle points against generating functions in one variable, and the search for them."""

import numpy as np
import pytest
from scipy import optimize

import helpers as h
from helpers.ensembles import saddle
from helpers.ensembles.saddle import Messages, find_saddle, model_of

REGULAR = h.Ensemble([[3, 3]])
DOPED = h.Ensemble([[2, 3]], {0: h.hamming(7)}, {0: 0.25})


def log_coefficient(log_series, power):
    """For large N, the log of the coefficient of z^(N power) in series(z)^N, over N."""
    best = optimize.minimize_scalar(lambda s: log_series(np.exp(s)) - power * s, (-2, 0))
    return best.fun


def gallager(column, row, delta):
    """Gallager's growth rate of a regular ensemble."""
    even = log_coefficient(lambda z: np.log(((1 + z) ** row + (1 - z) ** row) / 2), row * delta)
    entropy = -delta * np.log(delta) - (1 - delta) * np.log1p(-delta)
    return column / row * even - (column - 1) * entropy


def start_of(model, log_odds=-3.0):
    return Messages(np.full(len(model.row), log_odds), np.zeros(len(model.punctured)))


@pytest.mark.parametrize(("column", "row"), [(3, 6), (3, 9), (5, 10)])
@pytest.mark.parametrize("delta", [1e-4, 0.02, 0.3])
def test_a_regular_ensemble_has_gallagers_count_and_slope(column, row, delta):
    n_v = row // column
    model = model_of(h.Ensemble([[column] * n_v]))
    point = find_saddle(model, start_of(model), n_v * delta)
    assert point.log_count / n_v == pytest.approx(gallager(column, row, delta), rel=1e-7)
    rise = gallager(column, row, 1.001 * delta) - gallager(column, row, 0.999 * delta)
    assert -point.field == pytest.approx(rise / (0.002 * delta), abs=1e-4)
    assert point.moved < 1e-7


@pytest.mark.parametrize(
    ("doping", "puncturing", "log_series"),
    [
        ({}, {1: 0.25}, lambda z: 0.75 * np.log1p(z**2) + 0.25 * np.log1p(z)),
        ({0: h.hamming(7)}, {1: 1}, lambda z: np.log(1 + 7 * z**3 + 7 * z**4 + z**7) / 7),
        ({0: h.hamming(3)}, {}, lambda z: np.log1p(z**6) / 3),
    ],
    ids=["punctured", "Hamming", "repetition"],
)
def test_a_column_and_its_copy_have_the_words_of_the_first(doping, puncturing, log_series):
    ensemble = h.Ensemble([[1, 1]], doping, puncturing)
    sent, deltas = ensemble.transmitted, [0.01, 0.3]
    expected = [log_coefficient(log_series, delta * sent) / sent for delta in deltas]
    assert h.growth_rate(ensemble, deltas) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("first_guess", [-60.0, 0.0, 8.0])
def test_the_field_is_tuned_to_the_wanted_weight_from_far_away(first_guess):
    heard = np.array([-1.0, 2.0])
    field = saddle._tuned_field(model_of(DOPED), heard, first_guess, 0.4)
    ones = 1 / (1 + np.exp(-heard - field))
    assert ones @ [0.75, 1] == pytest.approx(0.4, rel=1e-12)


@pytest.mark.parametrize(("degree", "damping", "sweeps"), [(1, 0.5, 1200), (5, 0.25, 2400)])
def test_a_higher_degree_takes_smaller_steps_and_more_of_them(degree, damping, sweeps):
    model = model_of(h.Ensemble([[1, degree, 1]]))
    assert (model.damping, model.sweeps) == (damping, sweeps)


def test_a_sweep_moves_each_message_by_its_share_of_the_change():
    model = model_of(DOPED)._replace(sweeps=1)
    start = start_of(model)
    whole, quarter = (
        saddle._relax(model._replace(damping=damping), start, 0.0, 0.2) for damping in (1.0, 0.25)
    )
    change = np.concatenate(whole.messages) - np.concatenate(start)
    assert np.concatenate(quarter.messages) == pytest.approx(np.concatenate(start) + change / 4)
    assert whole.moved == quarter.moved == pytest.approx(abs(change).max())


@pytest.mark.parametrize("ensemble", [REGULAR, DOPED])
def test_the_root_finder_ends_what_too_few_sweeps_began(ensemble):
    model = model_of(ensemble)
    settled = find_saddle(model, start_of(model), 0.2)
    solved = find_saddle(model._replace(sweeps=3), start_of(model), 0.2)
    assert solved.log_count == pytest.approx(settled.log_count, rel=1e-7)
    assert np.concatenate(solved.messages) == pytest.approx(np.concatenate(settled.messages))


@pytest.mark.parametrize(
    ("rows", "moved", "log_count", "outcome"),
    [
        (299, 1e-3, 0.5, "kept"),
        (299, 1.5e-3, 0.5, "solved"),
        (300, 1.5e-3, 0.5, None),
        (299, 0.0, np.nan, None),
    ],
)
def test_restless_messages_go_to_the_root_finder_up_to_300_unknowns(
    rows, moved, log_count, outcome, monkeypatch
):
    relaxed = saddle.Saddle(log_count, 0.2, 0.0, moved, "kept")
    monkeypatch.setattr(saddle, "_relax", lambda *_: relaxed)
    monkeypatch.setattr(saddle, "_solve", lambda *_: relaxed._replace(moved=0, messages="solved"))
    point = find_saddle(model_of(h.Ensemble(np.ones((rows, 1)))), None, 0.2)
    assert (point and point.messages) == outcome
