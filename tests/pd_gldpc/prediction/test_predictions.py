"""The estimated waterfall and floor, and the hunt for stopping sets."""

from itertools import combinations

import numpy as np
import plain
import pytest
from scipy import stats

import helpers as h
import pd_gldpc as pg
from helpers.ensembles.pexit import graph_of
from pd_gldpc.prediction import floor, waterfall
from pd_gldpc.prediction.estimate import BRAKE, waterfall as single_look
from pd_gldpc.prediction.floor import patterns_of

pytestmark = pytest.mark.filterwarnings("ignore:every lifting")  # some random protographs are poor


@pytest.mark.parametrize(("bit_degree", "check_degree"), [(3, 6), (4, 8), (3, 4), (5, 15)])
def test_the_spread_of_a_regular_ensemble_is_that_of_the_scaling_law(bit_degree, check_degree):
    """Amraoui and others: alpha = threshold sqrt((l - 1) / l (1 / x - 1 / y)), at the tunnel."""
    x = np.linspace(0.01, 0.9, 100_000)
    y = 1 - (1 - x) ** (check_degree - 1)
    limits = x / y ** (bit_degree - 1)
    k = limits.argmin()
    alpha = limits[k] * np.sqrt((bit_degree - 1) / bit_degree * (1 / x[k] - 1 / y[k]))

    graph = graph_of(h.Ensemble(np.ones((bit_degree, check_degree))))
    model = waterfall.model_for(graph, [], 16)
    count = waterfall.follow(graph, model, 1e6, limits[k] - 1e-5, 0.0)
    closest = model.stages.limit[:count].argmin()
    assert model.stages.limit[closest] == pytest.approx(limits[k], abs=1e-5)
    assert model.stages.spread[closest] * (1e6 * check_degree) ** 0.5 == pytest.approx(alpha, 0.01)


@pytest.mark.parametrize(
    ("name", "length"),
    [("AR4JA 1/2", 48000), ("C2 8x16", 48000), ("C2 4x12", 45000), ("rate_1_2_finite", 48000)],
)
def test_the_estimate_meets_the_long_simulations(name, length):
    curve = h.Results().curve(name, length)
    estimate = pg.Estimate(h.design(name), curve.length)
    for fer in 0.1, 1e-3:
        assert estimate.erasure_at(fer) == pytest.approx(curve.erasure_at(fer), abs=0.001)


def test_a_part_that_stalls_behind_a_fast_one_is_seen():
    """Without the brake, the estimate for this design is 300 times too low."""
    rows = "1002001100000000 1001010000000000 1010100001100000 0200000101000100 "
    rows += "0010000000010100 0011000000000010 1000000000011001 0100000010000000"
    doping = dict.fromkeys([1, 4, 9, 15], h.hamming(15))
    doping |= dict.fromkeys([2, 3, 10, 13], h.shortened_hamming(6))
    doping |= {j: h.single_parity_check(mu) for j, mu in [(6, 5), (8, 5), (12, 3)]}
    shares = {2: 118, 3: 120, 5: 119, 6: 120, 7: 90, 8: 120, 10: 48, 12: 46, 13: 120, 14: 11}
    design = h.Ensemble(
        [list(map(int, row)) for row in rows.split()],
        doping,
        {j: share / 120 for j, share in shares.items()},
    )
    (point,) = h.simulate(h.lift(design, 120, method="random"), 0.3776)
    assert 1 / 3 < pg.Estimate(design, 1008).waterfall(0.3776)[0] / point.fer < 3


@pytest.mark.parametrize("length", [64, 1000, 10**6])
def test_no_curve_falls_and_the_waterfall_is_at_the_threshold(length):
    erasures = np.linspace(0, 1, 2001)
    for ensemble in [*map(plain.random_ensemble, range(16)), *map(with_leaves, range(8))]:
        estimate, limit = pg.Estimate(ensemble, length), h.threshold(ensemble)
        for curve in estimate.waterfall, estimate.floor, estimate.fer:
            rates = curve(erasures)
            assert rates[0] >= 0 and rates[-1] <= 1 and (np.diff(rates) >= 0).all()
        if length == 10**6 and limit:
            below, above = estimate.waterfall(np.clip([limit - 0.02, limit + 0.02], 0, 1))
            assert below < 1e-6 and above > 0.99


@pytest.mark.parametrize("length", [2**31 - 1, 2**31, 2**32 + 10, 2**40, 2**53, 2**62])
def test_a_very_long_code_has_its_waterfall_at_the_threshold(length):
    assert pg.Estimate(h.Ensemble([[3, 3]]), length).erasure_at(1e-3) == 0.4294
    # Rounding spoils this design's floor from 2^37 bits on, and its waterfall by 2^53.
    doped = pg.Estimate(h.design("C2 8x16"), length)
    assert pg.Estimate(doped.ensemble, 2**24).erasure_at(1e-3) < doped.erasure_at(1e-3) < 0.488
    assert doped.fer(0.45)[0] < 1e-15


@pytest.mark.parametrize("length", [64, 200, 211, 1000])
def test_the_waterfall_is_never_below_the_singleton_bound(length):
    erasures = np.linspace(0, 1, 201)
    for ensemble in [h.Ensemble([[3] * 10]), *map(plain.random_ensemble, range(8))]:
        spare = length - round(max(ensemble.rate, 0) * length)
        bound = stats.binom.sf(spare, length, erasures)
        assert (pg.Estimate(ensemble, length).waterfall(erasures) >= bound * (1 - 1e-9)).all()


@pytest.mark.parametrize(("columns", "length"), [(10, 200), (20, 200), (10, 400), (5, 200)])
def test_a_code_with_few_checks_has_its_waterfall_where_it_is_counted(columns, length):
    ensemble = h.Ensemble([[3] * columns])
    counted = h.smooth_curve(h.lift(ensemble, length // columns), 2000).erasure_at(0.1)
    below, above = pg.Estimate(ensemble, length).waterfall([0.7 * counted, 1.3 * counted])
    assert below < 0.1 < above


def with_leaves(seed):
    """A core of degree 3, and rows that each bring a column of degree 1, as in 5G's codes."""
    rng = np.random.default_rng(seed)
    core, leaves = rng.integers(2, 4), rng.integers(2, 6)
    extension = rng.multinomial(rng.integers(2, 4, leaves), [1 / core] * core)
    return h.Ensemble(
        np.block([[np.full((1, core), 3), np.zeros((1, leaves))], [extension, np.eye(leaves)]])
    )


def test_the_last_leaves_are_no_stall():
    design = pg.ensemble_from("33000/11100/21010/12001")
    assert h.threshold(design) == pytest.approx(0.733, abs=5e-4)
    low, middle, near = pg.Estimate(design, 48000).fer([0.17, 0.5, 0.72])
    assert low < middle < 1e-10 < near < 1e-5


@pytest.mark.parametrize("seed", range(6))
def test_with_many_leaves_it_follows_the_counts(seed):
    design = with_leaves(seed)
    code = h.lift(design, h.factor_for(design, 2000))
    estimate = pg.Estimate(design, code.length)
    for fer in 0.1, 2e-3:
        assert 1 / 3 < h.simulate(code, estimate.erasure_at(fer))[0].fer / fer < 3


@pytest.mark.parametrize(
    "rows",
    ["11111000/11111100/11110110/11110011", "111000/111100/110110/110011/330000"],
    ids=["its threshold is 0", "its saddle point is circled"],
)
def test_it_follows_the_counts_of_a_chain_that_ends_in_a_leaf(rows):
    design = pg.ensemble_from(rows)
    code = h.lift(design, h.factor_for(design, 1000))
    erasure = pg.Estimate(design, code.length).erasure_at(0.1)
    assert h.smooth_curve(code, 2000).erasure_at(0.1) == pytest.approx(erasure, abs=0.02)


@pytest.mark.parametrize("brake", [0.0, BRAKE])
def test_a_search_sees_no_false_stall_either(brake):
    """It takes single looks, which no envelope smooths. In the last two, rounding made one."""
    for design in *map(with_leaves, range(6)), *map(plain.random_ensemble, [73, 119]):
        graph, model, factor = pg.Estimate(design, 48000)._kernel_arguments()
        for x in np.linspace(0.05, h.threshold(design) - 0.025, 40):
            assert single_look(graph, model, factor, x, x + 0.005, brake) < 1e-6


def test_a_set_that_is_nearly_all_leaves_is_taken_larger():
    """Each bit of the core brings six leaves."""
    extension = np.repeat([[1, 1, 0], [0, 1, 1], [1, 0, 1]], 3, axis=0)
    design = h.Ensemble(np.block([[np.full((1, 3), 3), np.zeros((1, 9))], [extension, np.eye(9)]]))
    graph, model, factor = pg.Estimate(design, 1200)._kernel_arguments()
    sets = floor.expected_sets(graph, model.patterns, 0.7, factor, 16.0, 1)
    (point,) = h.simulate(h.lift(design, 100), 0.7, frames=100_000)
    counted = point.failures_below(100) / point.frames
    assert sets.leaves > 0.75 and sets.number / (1 - 1 / sets.fall) > 5 * counted
    assert 1 / 5 < pg.Estimate(design, 1200).floor(0.7)[0] / counted < 5


@pytest.mark.parametrize("component", [h.hamming(7), h.shortened_hamming(6), h.hamming(3)])
def test_the_tables_of_a_component(component):
    tables = np.zeros((3, 17))
    for size in range(component.length + 1):
        for erased in combinations(range(component.length), size):
            left = len(plain.ml_unknown(component.parity_check, erased))
            tables[:, size] += left, left**2, left == size
    assert (np.array(patterns_of([component]))[:, 0] == tables).all()


@pytest.mark.parametrize("size", [10, 30])
def test_the_expected_sets_of_a_cycle_code_are_its_cycles(size):
    """Each step of a cycle in the (2,4) ensemble has 3 ways on."""
    graph, none = graph_of(h.Ensemble([[2, 2]])), patterns_of([])
    count, fall, _ = floor.expected_sets(graph, none, 0.25, 1e7, float(size), 1)
    assert fall == pytest.approx(1 / 0.75, rel=0.01)  # the saddle point is sought to 1%
    assert (2 * size * count) ** (1 / size) == pytest.approx(0.75, rel=0.01)


def test_the_expected_floor_is_near_the_mean_of_real_liftings():
    design = h.Ensemble([[1, 1, 0, 2, 1, 1], [0, 1, 1, 1, 2, 0], [1, 0, 0, 2, 0, 2]])
    found = [
        pg.stopping_sets(h.lift(design, 100, seed, method="random"), 0.38, 30_000).weights
        for seed in range(10)
    ]
    mean = np.mean([sum(0.2**weight for weight in weights if weight >= 8) for weights in found])
    # The estimate also counts sets that hold smaller ones, so it errs on the high side.
    assert 1 < pg.Estimate(design, 600, 8).floor(0.2)[0] / mean < 5


@pytest.mark.parametrize("seed", range(5))
def test_the_hunt_finds_exactly_the_minimal_stopping_sets_of_a_tiny_code(seed):
    rng = np.random.default_rng(seed)
    code = h.Code(rng.random((3, 9)) < 0.5, [(h.hamming(7), [rng.permutation(9)[:7]])], [0])
    minimal = []
    for size in range(1, 10):
        for bits in map(set, combinations(range(9), size)):
            is_stopping = plain.peel(code, np.isin(range(9), list(bits))) == bits
            if is_stopping and not any(smaller <= bits for smaller in minimal):
                minimal.append(bits)
    found = pg.stopping_sets(code, 0.6, 5000, seed)
    assert sorted(found.sets) == sorted(tuple(sorted(bits)) for bits in minimal)
    assert found.weights == tuple(len(set(bits) - {0}) for bits in found.sets)
    assert found == pg.stopping_sets(code, 0.6, 5000, seed, workers=2)


def test_the_sets_found_predict_the_counted_floor():
    code = h.lift(h.design("rate_1_2_finite"), 120, method="random")
    (point,) = h.simulate(code, 0.3, errors=300)
    assert pg.stopping_sets(code, 0.4, 30_000).floor(0.3)[0] == pytest.approx(point.fer, rel=0.3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((h.Ensemble([[3, 3]]), 10), "length"),
        ((h.Ensemble([[3, 4]], gc_rows={0: h.hamming(7)}), 1000), "single parity check"),
        ((h.Ensemble([[3, 3]], {0: h.hamming(31)}), 1000), "at most 16 bits"),
    ],
)
def test_what_cannot_be_estimated_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        pg.Estimate(*arguments).fer(0.3)
