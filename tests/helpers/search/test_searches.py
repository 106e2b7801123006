from itertools import permutations, product

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.search import algorithm_3
from helpers.search.distributions import BULK
from helpers.study import paper
from helpers.support.randomness import stream
from pd_gldpc.design import cooling

GC = h.hamming(15)


@pytest.mark.parametrize(
    ("y_max", "printed", "best"), [(5, 0.4814, 0.4855), (10, 0.4695, 0.4711), (15, 0.4477, 0.4484)]
)
def test_step_1_against_the_linear_program_and_independent_values(y_max, printed, best):
    evolved = h.evolved_distribution(y_max)
    assert paper.MENDED_DISTRIBUTIONS[y_max].threshold == pytest.approx(printed, abs=1e-4)
    off = np.subtract(paper.MENDED_DISTRIBUTIONS[y_max].node_counts(), paper.counts(y_max))
    assert off.tolist() == ([0, 0, 1, 0, 0, -1] if y_max == 10 else [0] * 6)  # 22.997 rounds down
    assert h.optimal_distribution(y_max).threshold == pytest.approx(best, abs=1e-4)
    assert evolved.threshold == pytest.approx(best, abs=2e-4)
    assert evolved.rate == pytest.approx(0.5)
    assert (evolved.node_counts() + y_max * BULK).min() >= 0


@pytest.mark.slow
@pytest.mark.parametrize("placement", ["falling", "peg", "random"])
def test_g_c_and_g_p_share_rate_and_degrees(placement):
    pair = h.doped_pair(paper.counts(5), 5, placement)
    weights = [
        sorted(h.lift(e, 15).parity_check.getnnz(axis=0)) for e in (pair.conventional, pair.doped)
    ]
    assert weights[0] == weights[1]
    assert pair.conventional.rate == pair.doped.rate == 0.5
    assert h.theorem_1(pair.conventional).holds and h.theorem_1(pair.doped).holds
    assert h.threshold(pair.doped) == max(pair.thresholds[1:])


@pytest.mark.parametrize("placement", ["falling", "peg", "random"])
def test_placing_keeps_the_rows_even(placement):
    degrees = h.protograph(paper.counts(5), 0, placement).base.sum(axis=1)
    assert degrees.std() < 0.6


@pytest.mark.parametrize(
    ("placement", "independent"), [("falling", (0.4635, 0.4695)), ("peg", (0.459, 0.466))]
)
def test_placements_against_an_independent_peg(placement, independent):
    ours = [h.threshold(h.protograph(paper.counts(5), y, placement)) for y in (0, 5)]
    assert ours == pytest.approx(independent, abs=0.002)


def test_the_other_readings_of_algorithm_3():
    members, trial = np.array([[0], [4], [8]], np.int16), np.empty(1, np.int16)
    rule, state, seen = algorithm_3.Rule(20, 0.5, 1.0, 0.5, dithered=False), stream(1), set()
    for _ in range(200):
        algorithm_3._make_trial(trial, members, 0, rule, state)
        seen.add(int(trial[0]))
    assert seen == {max(a + (b - c) // 2, 0) for a, b, c in permutations([0, 4, 8])}
    first = h.evolve((4, 8), generations=0, sparse_start=True)
    assert first.ensemble.base.max() == 1 and first.edges == [first.ensemble.base.sum()]


def test_the_retry_is_bounded():
    with pytest.raises(ValueError, match="all 2 tries"):
        h.doped_pair((230, 80, 40, 20, 5, 25), 1, tries=2)


def test_both_searches_find_the_optimum_of_a_space_small_enough_to_list():
    best = 0
    for entries in product(range(3), repeat=6):
        base = np.reshape(entries, (2, 3))
        if base.any(axis=0).all() and base.any(axis=1).all():
            ensemble = h.Ensemble(base, {0: h.hamming(7)})
            best = max(best, h.threshold(ensemble) * h.theorem_1(ensemble).holds)
    space = (2, 3), {0: h.hamming(7)}
    assert h.evolve(*space, max_entry=2, generations=60).threshold == pytest.approx(best, abs=2e-5)
    found = pg.anneal(*space, max_entry=2, min_row_degree=1, steps=3000, chains=4)
    assert found.threshold == pytest.approx(best, abs=2e-5)


@pytest.mark.parametrize("rounding", [0.5, 0.0])
def test_trials_follow_the_printed_rule(rounding):
    rng = np.random.default_rng(0)
    population, state = rng.integers(6, size=(5, 8)).astype(np.int16), stream(1)
    fast, slow = np.empty((2, 4000, 8), np.int16)
    for k in range(4000):
        algorithm_3._make_trial(
            fast[k], population, 0, algorithm_3.Rule(5, 0.5, 0.88, rounding), state
        )
        a, b, c = rng.choice(population, 3, replace=False)
        mutant = np.clip(np.floor(a + rng.uniform(0.5, 1) * (b - c) + rounding), 0, 5)
        slow[k] = np.where(rng.random(8) < 0.88, mutant, population[0])
    assert fast.mean(axis=0) == pytest.approx(slow.mean(axis=0), abs=0.15)
    assert fast.std(axis=0) == pytest.approx(slow.std(axis=0), abs=0.15)


def test_algorithm_3_keeps_its_constraints_on_any_number_of_workers():
    one, three = (
        h.evolve((4, 12), {0: GC}, 2 / 3, max_entry=3, generations=15, workers=w) for w in (1, 3)
    )
    assert one == three
    assert one.ensemble.rate == 2 / 3 and one.ensemble.base.max() <= 3
    assert h.theorem_1(one.ensemble).holds
    assert one.history[0][1] < one.history[-1][1] == pytest.approx(one.threshold, abs=2e-5)


@pytest.mark.parametrize("seed", range(3))
def test_free_annealing_keeps_every_cap(seed):
    options = {"components": [GC, h.extended_hamming(8)], "degree_one": True, "seed": seed}
    options |= {"margin": seed / 10}
    options |= {"max_entry": 3, "max_edges": 26, "max_average_degree": 3.6, "iterations": 80}
    found = pg.anneal((4, 8), {0: GC}, 1 / 2, steps=3000, chains=2, **options)
    design = found.ensemble
    assert design.rate == 0.5 and design.average_degree <= 3.6
    assert design.base.sum() <= 26 and design.base.max() <= 3
    assert h.small_weight_exponent(design) < 0 < h.distance_ratio(design)
    assert h.small_weight_exponent(design) <= -seed / 10
    assert found.threshold == h.threshold(design, 80) > 0.45
    assert found == pg.anneal((4, 8), {0: GC}, 1 / 2, steps=3000, chains=2, workers=2, **options)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: pg.anneal((4, 8), max_edges=10), "at most 10 edges"),
        (lambda: pg.anneal((2, 8), max_edges=16, steps=200), "no design with linear distance"),
        (lambda: pg.anneal((4, 8), rate=0.4), "needs a column to puncture"),
        (lambda: pg.anneal((4, 8), min_gc_columns=1), "more than one check"),
        (lambda: pg.anneal((4, 8), max_work=1.5), "at most 12 edges"),
        (lambda: pg.anneal((4, 8), max_work=-1), "max_work must be positive"),
        (lambda: pg.anneal((4, 8), channel="radio"), "channel"),
        (lambda: pg.anneal((4, 8), length=1000, iterations=9), "no iteration cap"),
        (lambda: pg.anneal((4, 8), length=1000, fer=0.5), "at most 0.01"),
        (lambda: h.evolve((4,)), "rows, columns"),
        (lambda: h.evolve((4, 8), {8: GC}), "out of range"),
        (lambda: h.evolve((1, 8), max_entry=1), "Theorem 1"),
    ],
)
def test_impossible_searches_say_why(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


@pytest.mark.parametrize(("doping", "rate"), [(None, 0.55), (None, 0.45), ({0: GC}, 0.62)])
def test_a_search_that_may_dope_starts_at_any_rate(doping, rate):
    found = pg.anneal((3, 6), doping, rate, components=[h.hamming(7)], steps=3000)
    assert found.ensemble.rate == pytest.approx(rate) and found.threshold > 0.8 * (1 - rate)


@pytest.mark.parametrize("seed", range(3))
def test_the_caps_of_a_comparison_hold(seed):
    options = {"components": [GC, h.single_parity_check(3)], "max_work": 4.2, "seed": seed}
    design = pg.anneal((4, 8), {0: GC}, 1 / 2, min_gc_columns=1, steps=3000, **options).ensemble
    assert design.decoding_work <= 4.2 and GC in design.doping.values()


@pytest.mark.parametrize("seed", range(6))
def test_no_row_is_left_with_a_single_edge(seed):
    options = {"components": [h.hamming(7)], "degree_one": True, "max_edges": 13, "seed": seed}
    found = pg.anneal((4, 6), {0: h.hamming(7)}, 0.3, steps=1500, **options)
    assert found.ensemble.base.sum(axis=1).min() >= 2


def test_a_matrix_too_large_for_the_growth_rate_is_still_searched():
    found = pg.anneal((40, 60), min_edges=2100, iterations=5, steps=20)
    assert np.count_nonzero(found.ensemble.base) > 2000 and h.theorem_1(found.ensemble).holds


def test_cutting_the_stages_into_tasks_changes_nothing(monkeypatch):
    whole = pg.anneal((3, 6), steps=2000, chains=2)
    monkeypatch.setattr(cooling, "_TASK_ENTRIES", 7 * 19)
    assert pg.anneal((3, 6), steps=2000, chains=2) == whole


@pytest.mark.parametrize("too_sparse", [{"sparse_start": True}, {"max_entry": 1}])
def test_a_start_that_cannot_meet_theorem_1_names_both_ways_out(too_sparse):
    with pytest.raises(ValueError, match="entries up to 1.*max_entry.*sparse_start"):
        h.evolve((2, 8), generations=0, population=3, **too_sparse)
    assert h.evolve((2, 8), generations=0, population=3).threshold > 0
