"""The expected stopping sets, against their exact growth rate and against equivalent ensembles."""

import numpy as np
import pytest
from scipy import optimize, special

import helpers as h
from helpers.ensembles.pexit import graph_of
from pd_gldpc.prediction import floor


@pytest.fixture
def uncompiled(monkeypatch):
    """The kernel as plain Python, which heeds a change of its settings."""
    monkeypatch.setattr(
        floor, "expected_sets", getattr(floor.expected_sets, "py_func", floor.expected_sets)
    )


def sets_of(ensemble, erasure, factor, size, damping=1):
    patterns = floor.patterns_of(list(dict.fromkeys(ensemble.doping.values())))
    graph = graph_of(ensemble)
    return floor.expected_sets(graph, patterns, erasure, float(factor), float(size), damping)


def regular_growth(share, erasure):
    """Orlitsky, Viswanathan and Zhang's exponent for the (3,6) ensemble, for each bit."""

    def of_a_check(log_x):
        return np.log((1 + np.exp(log_x)) ** 6 - 6 * np.exp(log_x)) - 6 * share * log_x

    checks = optimize.minimize_scalar(of_a_check, bounds=(-9, 3)).fun / 2
    return checks - 2 * special.entr([share, 1 - share]).sum() + share * np.log(erasure)


@pytest.mark.parametrize("damping", [1, 10])
@pytest.mark.parametrize("size", [16, 60, 200])
def test_the_sets_of_a_regular_ensemble_grow_at_the_known_rate(
    size, damping, uncompiled, monkeypatch
):
    monkeypatch.setattr(floor, "_SETTLED", 1e-6)
    sets = sets_of(h.Ensemble([[3, 3]]), 0.35, 500, size, damping)
    here, further = (1000 * regular_growth(bits / 1000, 0.35) for bits in (size, size + 1))
    assert np.log(2 * size * sets.number) == pytest.approx(here, abs=1e-3)
    assert sets.fall == pytest.approx(np.exp(here - further), rel=0.03) and sets.leaves == 0


def test_a_column_doped_with_single_checks_is_a_column_with_one_more_row():
    doped = sets_of(h.Ensemble([[2, 3]], {0: h.single_parity_check(3)}), 0.4, 300, 30)
    base = np.vstack([h.Ensemble([[2, 3]]).split(3).base, [1, 1, 1, 0, 0, 0]])
    assert doped == pytest.approx(sets_of(h.Ensemble(base), 0.4, 100, 30), rel=0.05, abs=0)


def test_a_punctured_bit_is_one_that_is_always_erased():
    punctured = h.Ensemble([[3, 4]], puncturing={0: 0.25, 1: 0.25})
    expected = sets_of(h.Ensemble([[3, 4]]), 0.4, 500, 20)
    assert sets_of(punctured, 0.2, 500, 20) == pytest.approx(expected, rel=1e-6, abs=0)


def test_only_an_undoped_column_with_one_edge_is_a_leaf():
    graph = graph_of(h.Ensemble([[1, 1, 2, 1, 0], [0, 0, 0, 1, 1]], {1: h.hamming(7)}))
    assert [floor.is_leaf(graph, j) for j in range(5)] == [True, False, False, False, True]


def test_half_of_a_set_are_leaves_if_each_bit_of_the_core_has_its_own():
    design = h.Ensemble([[3, 3, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1]])
    assert sets_of(design, 0.5, 1000, 20).leaves == pytest.approx(1 / 2, abs=0.02)


def test_a_saddle_point_that_is_not_found_gives_no_finite_number(uncompiled, monkeypatch):
    monkeypatch.setattr(floor, "_ROUNDS", 1)
    assert sets_of(h.Ensemble([[3, 3]]), 0.4, 500, 16) == (np.inf, 1, 0)


def test_a_series_and_its_mean_power():
    assert floor.series(np.array([1.0, 0, 3, 2, 7]), 3, 2.0) == pytest.approx((29, 72 / 29))


def test_a_component_may_have_sixteen_bits_and_no_more():
    patterns = floor.patterns_of([h.single_parity_check(16)])
    assert patterns.stopping[0, [0, 1, 2, 16]].tolist() == [1, 0, 120, 1]
    with pytest.raises(ValueError, match="at most 16 bits"):
        floor.patterns_of([h.single_parity_check(17)])
