import numpy as np
import plain
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.ensembles import convergence
from helpers.ensembles.convergence import Trend, decodes
from helpers.ensembles.pexit import graph_of
from helpers.ensembles.thresholds import bisect
from helpers.study import paper

INDEPENDENT = {  # from a density evolution written apart from this project
    "C1 8x16": 0.52274,
    "C1 4x12": 0.34043,
    "C2 8x16": 0.48798,
    "C2 4x12": 0.31961,
    "AR4JA 1/2": 0.43874,
    "AR4JA 2/3": 0.28892,
    "Divsalar 4x8": 0.46873,
    "Divsalar 2x6": 0.29153,
    "Pradhan 8x16": 0.48759,
}


@pytest.mark.parametrize("name", INDEPENDENT)
def test_the_papers_designs(name):
    assert h.threshold(paper.DESIGNS[name]) == pytest.approx(INDEPENDENT[name], abs=2.5e-5)


def twice(code):
    return h.Ensemble([[1, 1]], {0: code, 1: code}, {1: 1})


@pytest.mark.parametrize(
    ("ensemble", "known"),
    [
        (h.Ensemble([[3, 3]]), 0.42944),
        (h.Ensemble(np.ones((4, 8))), 0.38345),
        (h.Ensemble([[2, 2]]), 1 / 3),
        (h.Ensemble([[2] * 50]), 1 / 99),
        (twice(h.hamming(7)), 0.75645),
        (twice(h.hamming(15)), 0.46785),
        (h.Ensemble([[1, 1, 3]]), 0),
        (h.Ensemble([[1, 1, 3]], {0: h.hamming(7)}), 0),
        (h.Ensemble(np.c_[np.eye(9), np.ones(9)]), 0),  # ten copies of a bit can all be lost
        (h.Ensemble([[3, 3]], puncturing={0: 1}), 0),
        (h.Ensemble([[1]]), 1),
        (h.Ensemble([[3, 3, 0, 0], [0, 0, 4, 4]]), 0.38345),
    ],
)
def test_known_thresholds(ensemble, known):
    assert h.threshold(ensemble) == pytest.approx(known, abs=1.5e-5)


def test_a_stability_limit_behind_a_degree_1_column():
    # Near zero, the messages into row 1 obey a linear map, whose gain must stay below 1.
    limit = h.threshold(h.Ensemble([[1, 1, 0], [0, 2, 2]]))
    at_limit = np.linalg.eigvals([[limit**2, 2 * limit], [2 * limit**2, limit]])
    assert max(abs(at_limit)) == pytest.approx(1, abs=1e-4)


def test_a_coupled_chain_saturates_at_the_map_threshold():
    base = np.zeros((32, 60))
    for k in range(30):
        base[k : k + 3, 2 * k : 2 * k + 2] = 1
    assert h.threshold(h.Ensemble(base)) == pytest.approx(0.48815, abs=2e-5)


def agrees_with_plain_iteration(ensemble, cap=None):
    limit, most = h.threshold(ensemble, cap), cap or 10**8
    if limit == 0:  # a floor, which may hide under 1e-12 on a very good channel
        return not plain.decodes(ensemble, 0.3, most)
    above = limit > 0.9999 or not plain.decodes(ensemble, limit + 1e-5, most)
    return above and plain.decodes(ensemble, max(limit - 1e-5, 0), most)


@pytest.mark.parametrize("degrees", [(1, 2, 2, 3, 3, 4, 7), (1, 3, 4, 5, 6), (2, 3, 3, 4, 9)])
def test_the_shortcuts_agree_with_plain_iteration_to_1e_5(degrees):
    for seed in range(60):
        ensemble = plain.random_ensemble(seed, degrees)
        assert agrees_with_plain_iteration(ensemble), seed
        assert agrees_with_plain_iteration(ensemble, 28 + seed % 4), seed


@pytest.mark.parametrize("name", [*paper.DESIGNS, *pg.best_designs()])
def test_they_agree_in_long_narrow_tunnels(name):
    assert agrees_with_plain_iteration(h.Results().ensemble(name))


@pytest.mark.parametrize(
    "ensemble",
    [
        h.Ensemble([[1, 1, 0, 0], [3, 0, 2, 2]]),
        h.Ensemble(
            [[2, 0, 0, 2, 3, 0], [0, 1, 0, 0, 0, 1], [2, 2, 3, 2, 1, 0]],
            {4: h.hamming(7)},
            {1: 1, 5: 0.6},
        ),
    ],
)
def test_they_agree_where_a_long_leap_would_jump_a_resting_place(ensemble):
    assert agrees_with_plain_iteration(ensemble)


def test_a_leap_stays_within_the_steps_that_remain():
    for ratio in 0.6, 0.9, 0.999:
        remaining = sum(ratio**k for k in range(1, 50_000))
        assert 0 < convergence._safe_leap(Trend(True, 1.0, ratio, ratio, 1e12)) < remaining


def test_a_run_is_not_called_stuck_as_its_last_messages_vanish():
    ensemble = h.Ensemble([[1, 2, 1, 0, 1], [0, 3, 1, 1, 0], [2, 0, 0, 1, 0], [1, 1, 2, 1, 0]])
    assert h.threshold(ensemble) == pytest.approx(0.66877, abs=1e-5)
    assert agrees_with_plain_iteration(ensemble)


def test_a_search_bisects_to_the_same_threshold_whatever_its_graph_did_before():
    graph = graph_of(paper.DESIGNS["C2 8x16"])
    assert decodes(graph, 0.48, 0, False) and not decodes(graph, 0.49, 0, False)
    graph.states.stalled[:] = 1e-20
    assert bisect(graph, 0.47, 1e-4, 0, 1e-5) == pytest.approx(0.48798, abs=2.5e-5)


def test_trajectory_of_the_regular_ensemble():
    y, expected = 1.0, []
    for _ in range(11):
        expected.append(0.4 * y**3)
        y = 1 - (1 - 0.4 * y**2) ** 5
    assert h.trajectory(h.Ensemble([[3, 3]]), 0.4, 10)[:, 0] == pytest.approx(expected)


@pytest.mark.parametrize("iterations", [0, -1, 2.5, "many"])
def test_a_bad_cap_is_refused(iterations):
    with pytest.raises(ValueError, match="iterations"):
        h.threshold(h.Ensemble([[3, 3]]), iterations)
