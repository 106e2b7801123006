"""The stopping sets that every lifting has, and the warning of an estimate that leaves them out."""

import pickle
import warnings
from itertools import product

import numpy as np
import plain
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.study.catalogue import ALL_NAMES
from pd_gldpc.prediction.unavoidable import unavoidable_set

pytestmark = pytest.mark.filterwarnings("error:every lifting")

TREES = {
    "two leaves on a check": (h.Ensemble([[1, 1, 3, 3]]), 2),
    "punctured leaves": (h.Ensemble([[1, 1, 3, 3], [0, 0, 1, 2]], puncturing={0: 1}), 2),
    "a chain between leaves": (h.Ensemble([[1, 1, 0, 3], [0, 1, 1, 3]]), 3),
    "a leaf for each edge": (h.Ensemble([[3, 1]]), 4),
    "branches of branches": (h.Ensemble([[2, 1, 0], [0, 2, 1]]), 7),
    "a word of a GC node": (h.Ensemble([[2, 1]], {0: h.hamming(7)}), 9),
    "a doped leaf beside a plain one": (h.Ensemble([[1, 1, 7]], {0: h.hamming(7)}), 6),
}


def has_set(ensemble, factor, size, seed=1, method="untangled"):
    return bool(pg.all_stopping_sets(h.lift(ensemble, factor, seed, method=method), size).sets)


@pytest.mark.parametrize(("ensemble", "size"), TREES.values(), ids=TREES)
def test_a_tree_is_the_smallest_set_of_a_good_lifting(ensemble, size):
    assert unavoidable_set(ensemble, 7 * 10**9, 16) == size
    assert has_set(ensemble, 210, size) and not has_set(ensemble, 210, size - 1)
    with pytest.warns(UserWarning, match=f"stopping set of at most {size} bits") as caught:
        pg.Estimate(ensemble, 2000)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("base", "factor", "girth"),
    [([[1, 1, 1], [1, 1, 1]], n, g) for n, g in [(3, 4), (7, 6), (15, 8), (63, 12)]]
    + [([[2, 2]], 5, 3), ([[2, 2]], 26, 6), ([[2, 2]], 80, 8), ([[2]], 9, 9)],
)
def test_the_bound_on_cycles_is_met_by_the_known_cages(base, factor, girth):
    """The checks are the vertices of a regular graph, which can have this girth and no more."""
    assert unavoidable_set(h.Ensemble(base), factor, 16) == girth
    assert unavoidable_set(h.Ensemble(base), factor - 1, 16) < girth


@pytest.mark.parametrize(
    "ensemble",
    [
        h.Ensemble([[2, 2, 3]]),
        h.Ensemble([[1, 1, 1, 1], [2, 2, 2, 0]]),  # a leaf closes the third edge of each
        h.Ensemble([[1, 1, 3]], dict.fromkeys([0, 1], h.single_parity_check(4))),
    ],
)
def test_cycles_are_small_only_in_a_short_code(ensemble):
    size = unavoidable_set(ensemble, 40, 16)
    assert size and has_set(ensemble, 40, size)
    with pytest.warns(UserWarning, match="every lifting"):
        pg.Estimate(ensemble, 200)
    assert unavoidable_set(ensemble, 10**9, 16) is None


@pytest.mark.parametrize("seed", range(40))
def test_no_real_lifting_escapes_the_bound(seed):
    ensemble = plain.random_ensemble(seed, degrees=(1, 2, 2, 2, 3))
    factor = h.factor_for(ensemble, 300)
    if size := unavoidable_set(ensemble, factor, 13):
        assert h.small_weight_exponent(ensemble) >= 0
        for lifting, method in product([1, 2], ["untangled", "peg"]):
            assert has_set(ensemble, factor, size, lifting, method)


def test_the_advice_ends_the_warning_and_mends_the_estimate():
    counted = 1 - (1 - 0.02**2) ** 500  # for the pairs of leaves alone
    assert 1 / 3 < pg.Estimate(h.Ensemble([[1, 1, 3, 3]]), 2000, 2).fer(0.02)[0] / counted < 3


def test_a_larger_set_is_warned_of_only_if_the_floor_leaves_it_out():
    chain = h.Ensemble(np.eye(17, 18) + np.eye(17, 18, 1))
    assert unavoidable_set(chain, 111, 100) == 18
    assert pg.Estimate(chain, 2000).floor(0.1)[0] > 111 * 0.1**18
    with pytest.warns(UserWarning, match="at most 20 bits"):
        mostly_leaves = pg.Estimate(h.Ensemble([[19, 1]]), 2000)
    assert mostly_leaves.floor(0.1)[0] < 0.1**20


def test_a_set_of_100_bits_is_not_small_unless_the_user_says_so():
    def star(bits):
        """One bit, and a leaf on each of its checks."""
        return h.Ensemble(np.column_stack([np.ones(bits - 1), np.eye(bits - 1)]))

    with pytest.warns(UserWarning, match="at most 99 bits"):
        pg.Estimate(star(99), 10**6, 40)
    pg.Estimate(star(100), 10**6, 40)
    with pytest.warns(UserWarning, match="at most 100 bits"):
        pg.Estimate(star(100), 10**6, 101)


@pytest.mark.parametrize("name", ALL_NAMES)
def test_no_named_design_is_warned_of(name):
    design = h.design(name)
    for length in 200, 48000:
        pg.Estimate(design, length, 40)


def test_a_pickled_estimate_does_not_warn_again():
    with warnings.catch_warnings(action="ignore"):
        estimate = pg.Estimate(h.Ensemble([[1, 1, 3, 3]]), 2000)
    assert pickle.loads(pickle.dumps(estimate)).erasure_at(0.1) == estimate.erasure_at(0.1)
