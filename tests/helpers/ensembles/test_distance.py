from itertools import permutations, product

import networkx as nx
import numpy as np
import plain
import pytest

import helpers as h
from helpers.ensembles import growth, light_words
from helpers.ensembles.saddle import find_saddle
from helpers.study import paper


def test_theorem_1_against_networkx_and_the_exponent():
    outcomes = set()
    for seed in range(150):
        ensemble = plain.random_ensemble(seed, (2, 2, 2, 3, 4))
        base, graph = ensemble.base, nx.MultiGraph()
        graph.add_nodes_from(range(len(base)))
        for j in np.flatnonzero(base.sum(axis=0) == 2):
            if j not in ensemble.doping:
                graph.add_edge(*np.repeat(range(len(base)), base[:, j]))
        verdict = h.theorem_1(ensemble)
        assert verdict.holds == nx.is_forest(graph) == (h.small_weight_exponent(ensemble) < 0)
        assert not (base[:, list(verdict.cycle)].sum(axis=1) % 2).any()
        assert all(base[i, j] for i, j in zip(verdict.checks, verdict.cycle, strict=True))
        assert bool(verdict.cycle) != verdict.holds
        outcomes.add(verdict.holds)
    assert outcomes == {True, False}


def test_degree_1_is_outside_the_theorem():
    verdict = h.theorem_1(paper.DESIGNS["AR4JA 1/2"])
    assert not verdict.holds and "degree 1" in verdict.reason
    assert h.small_weight_exponent(paper.DESIGNS["AR4JA 1/2"]) == pytest.approx(-0.2)
    assert h.small_weight_exponent(paper.DESIGNS["C2 8x16"]) == pytest.approx(-1 / 9)


def test_the_compiled_simplex_agrees_with_scipy():
    for seed in range(150):
        ensemble = plain.random_ensemble(seed)
        s, protected = h.small_weight_exponent(ensemble), light_words.protections(ensemble)
        for margin in 0.013, 0.21:
            fast = light_words.small_weights_vanish(
                ensemble.base.astype(np.int16), protected, margin
            )
            assert fast == (s <= -margin)


@pytest.mark.parametrize("doping", [{}, {1: h.hamming(3)}])
def test_the_enumerator_against_every_lifting_with_a_double_edge(doping):
    n, total = 3, np.zeros(10)
    words = np.array(list(product([0, 1], repeat=9))).reshape(-1, 3, n)
    if doping:
        words = words[words[:, 1].sum(axis=1) % 3 == 0]
    for a, b, c, d in product(permutations(range(n)), repeat=4):
        parity = words[:, 0, a] ^ words[:, 0, b] ^ words[:, 1, c] ^ words[:, 2, d]
        total += np.bincount(words[~parity.any(axis=1)].sum(axis=(1, 2)), minlength=10)
    exact = h.weight_enumerator(h.Ensemble([[2, 1, 1]], doping), n)
    assert np.array(exact, float) == pytest.approx(total / 6**4)


@pytest.mark.parametrize(
    ("ensemble", "published", "unit"),
    [
        (h.Ensemble([[3, 3]]), 0.023, 5e-4),
        (h.Ensemble(np.ones((4, 6))), 0.129, 5e-4),
        (h.Ensemble([[1, 1]], dict.fromkeys([0, 1], h.hamming(7))), 0.186, 1e-3),
        (paper.DESIGNS["AR4JA 1/2"], 0.015, 1e-3),
        (h.Ensemble([[2, 3]]), 0, 0),
        (h.Ensemble([[1, 1, 3]]), 0, 0),
    ],
)
def test_published_distance_ratios(ensemble, published, unit):
    assert h.distance_ratio(ensemble) == pytest.approx(published, abs=unit)


def test_the_growth_rate_is_the_limit_of_the_enumerator():
    ensemble = h.Ensemble([[2, 3]], {0: h.hamming(7)})
    logs = [
        np.log(float(h.weight_enumerator(ensemble, n, w)[w]) * n**0.5)
        for n, w in [(140, 28), (280, 56)]
    ]
    assert (logs[1] - logs[0]) / 280 == pytest.approx(h.growth_rate(ensemble, [0.1])[0], abs=3e-4)
    assert h.growth_rate(ensemble, [0.5])[0] == pytest.approx(ensemble.rate * np.log(2))


@pytest.mark.parametrize("name", ["C2 8x16", "C2 4x12"])
def test_the_ratio_is_the_first_zero_under_partial_puncturing(name):
    ratio = h.distance_ratio(paper.DESIGNS[name])
    rates = h.growth_rate(paper.DESIGNS[name], ratio * np.array([0.01, 0.3, 0.98, 1.02]))
    assert list(np.sign(rates)) == [-1, -1, -1, 1]


def test_the_first_zero_may_lie_on_a_saddle_point_that_light_words_do_not_have():
    ensemble = h.Ensemble([[3, 4, 1, 2], [2, 4, 0, 0], [3, 4, 1, 1]])
    assert h.distance_ratio(ensemble) == pytest.approx(0.1932, abs=1e-4)


def dense_ensemble(seed):
    rng = np.random.default_rng(seed)
    base = rng.integers(5, size=(3, 4))
    base[rng.integers(3, size=4), range(4)] |= 1  # no column is a codeword by itself
    return h.Ensemble(base)


@pytest.mark.parametrize("seed", range(25))
def test_the_ratio_is_the_first_zero_of_the_growth_rate(seed):
    ensemble = dense_ensemble(seed)
    ratio = h.distance_ratio(ensemble)
    assert (ratio > 0) == (h.small_weight_exponent(ensemble) < 0)
    if ratio:
        *lighter, heavier = h.growth_rate(ensemble, ratio * np.array([0.2, 0.5, 0.8, 0.98, 1.02]))
        assert np.all(np.array(lighter) <= 0) and heavier > -1e-12


@pytest.mark.parametrize("seed", range(6))
def test_the_exact_counts_pass_1_near_the_ratio(seed):
    rng = np.random.default_rng(seed)
    ensemble, n = h.Ensemble(rng.integers(1, 4, size=(2, 3)) + [[1], [0]]), 40
    weight = h.distance_ratio(ensemble) * 3 * n
    means = h.weight_enumerator(ensemble, n, round(weight) + 6)
    heavy = [w for w, mean in enumerate(means) if w > 4 and mean >= 1]
    assert weight - 1 <= heavy[0] <= weight + 6  # the counts lag by a factor like sqrt(N)


def test_a_column_of_even_entries_is_a_codeword_of_every_lifting():
    ensemble = h.Ensemble([[1, 2, 4, 4, 1], [1, 2, 2, 1, 1], [4, 3, 4, 2, 1], [1, 3, 2, 2, 1]])
    word = np.repeat([0, 0, 1, 0, 0], 9)
    assert not (h.lift(ensemble, 9).parity_check @ word % 2).any()
    assert h.distance_ratio(ensemble) == 0.2


def test_a_saddle_point_is_found_where_the_messages_circle():
    ensemble = h.Ensemble([[0, 1, 0, 4, 4], [2, 0, 0, 1, 2], [3, 2, 1, 0, 3], [3, 0, 0, 2, 1]])
    assert -0.01 < h.growth_rate(ensemble, [0.01])[0] < 0


def test_it_says_so_when_no_saddle_point_is_found(monkeypatch):
    def only_heavy(model, start, weight):
        return find_saddle(model, start, weight) if weight > 0.02 else None

    monkeypatch.setattr(growth, "find_saddle", only_heavy)
    with pytest.warns(UserWarning, match=r"no saddle point.*\[0.001, 0.005\]"):
        assert h.distance_ratio(h.Ensemble([[3, 3]])) == pytest.approx(0.0227, abs=1e-4)
    monkeypatch.setattr(growth, "find_saddle", lambda *_: None)
    assert np.isnan(h.growth_rate(h.Ensemble([[3, 3]]), [0.1])[0])
    with pytest.raises(ValueError, match="no saddle point"):
        h.distance_ratio(h.Ensemble([[3, 3]]))


def test_light_words_are_counted_at_any_factor_and_too_many_are_refused():
    n = 10**6
    # The six edges of two bits must meet in pairs, each pairing with chance 1 / n^3. There are
    # 15 pairings for the n^2 pairs across the columns, and 8 for the n^2 within them.
    means = h.weight_enumerator(h.Ensemble([[3, 3]]), n, 2)
    assert means[:2] == [1, 0] and float(means[2]) * n == pytest.approx(15 + 8, rel=1e-4)
    doped = h.Ensemble([[2, 3]], {0: h.hamming(7)})
    assert h.weight_enumerator(doped, 14, 3) == h.weight_enumerator(doped, 14)[:4]
    assert h.weight_enumerator(doped, 700_000, 4)[4] > 0
    for base, factor, top in ([[3]], 10**4, None), ([[3, 3]], n, 1000):
        with pytest.raises(ValueError, match="too many terms"):
            h.weight_enumerator(h.Ensemble(base), factor, top)
