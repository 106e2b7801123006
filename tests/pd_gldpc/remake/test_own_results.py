"""The stored results that go beyond the paper, rechecked by computing."""

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.files import records
from helpers.study.catalogue import BEST_CODES, LOW_FLOOR
from helpers.study.figures import GAUSSIAN
from helpers.study.store import result_name
from pd_gldpc.design.our_codes import best_code_search
from pd_gldpc.remake import own_jobs
from pd_gldpc.remake.recipes import HANDICAPPED, RECIPES
from pd_gldpc.show.predictions import best_code_table, confirmed, counted_floor, overtaken
from pd_gldpc.verdicts import doping_comparisons as doping

STORED = h.Results()
COMPARISONS = [*doping.THRESHOLD_COMPARISONS, *doping.FER_COMPARISONS, *doping.GAUSSIAN_COMPARISONS]


@pytest.mark.slow
@pytest.mark.parametrize("name", BEST_CODES)
def test_a_best_code_keeps_the_rules_and_its_code_recomputes(name):
    task, design, point = BEST_CODES[name], pg.best_designs()[name], confirmed(STORED, name)
    assert design == records.to_ensemble(STORED[f"design_{name}"]["ensemble"])
    assert task._asdict().items() <= RECIPES[f"design_{name}"].parameters.items()
    code, curve = STORED.code(name, task.length), STORED.curve(name, task.length)
    assert code.length == curve.length == pytest.approx(task.length, rel=0.01)
    assert code.dimension == curve.dimension and code.rate >= task.rate
    assert design.average_degree <= 4.6 and h.small_weight_exponent(design) < 0
    assert point.errors == 100 and point.fer <= task.fer
    assert records.to_point(STORED[f"design_{name}"]["point"]).interval[1] <= task.fer
    assert h.simulate(code, [point.erasure for point in curve.points[:2]]) == curve.points[:2]
    estimated = pg.Estimate(design, code.length).erasure_at(0.01)
    assert estimated == pytest.approx(curve.erasure_at(0.01), abs=0.25 / code.length**0.5)


def test_the_shortest_best_codes_count_and_hunt_recompute():
    point, code = confirmed(STORED, "rate_1_2_1000"), STORED.code("rate_1_2_1000", 1000)
    assert h.simulate(code, point.erasure, frames=10**7, seed=101) == [point]
    job, parameters = RECIPES["sets_rate_1_2_1000"]
    fewer = job(STORED, **parameters | {"frames": 300_000})["sets by weight"]
    stored = dict(STORED["sets_rate_1_2_1000"]["sets by weight"])
    assert fewer[0][0] == min(stored) and all(sets <= stored[weight] for weight, sets in fewer)
    assert (code.checks != STORED.code("rate_1_2_1000", 1000, seed=2).checks).nnz


@pytest.mark.parametrize("name", COMPARISONS)
def test_a_comparison_was_fair_and_its_designs_recompute(name):
    sides, rules = doping.outcomes(STORED, name), RECIPES[name].parameters
    for side, found in sides.items():
        assert len(found) == rules["runs"] >= 5
        for outcome in found:
            design = outcome.ensemble
            has_gc = any(code.redundancy > 1 for code in design.doping.values())
            assert has_gc == (side == "doped") and design.rate == pytest.approx(0.5)
            assert design.average_degree <= rules.get("max_average_degree", np.inf) + 1e-9
            assert design.decoding_work <= rules.get("max_work", np.inf) + 1e-9
            if name not in doping.GAUSSIAN_COMPARISONS:
                assert h.threshold(design) == pytest.approx(outcome.threshold)
    doped, undoped = (np.median([r.seconds for r in sides[side]]) for side in doping.SIDES)
    assert 0.8 < doped / undoped < (2 if "plain" in name else 1.3)  # a plain search has fewer moves
    has_full_offer = set(rules["sides"]["undoped"]) <= set(rules["sides"]["doped"])
    assert (
        has_full_offer
        == (name not in HANDICAPPED)
        == (name in doping.FAIR_COMPARISONS | doping.GAUSSIAN_COMPARISONS)
    )


@pytest.mark.slow
def test_one_run_of_a_comparison_replays():
    job, parameters = RECIPES["heat_990_degree"]
    once = {"runs": 1, "sides": {"doped": parameters["sides"]["doped"]}}
    (row,), stored = job(STORED, **parameters | once), STORED["heat_990_degree"][0]
    assert (row["ensemble"], row["points"]) == (stored["ensemble"], stored["points"])


@pytest.mark.parametrize(
    ("doped", "undoped", "ahead"),
    [
        ([6, 7, 8, 9, 10], [1, 2, 3, 4, 5], "doped"),
        ([1, 2, 3, 4, 6], [5, 7, 8, 9, 10], "undoped"),
        ([1, 3, 5, 7, 9], [2, 4, 6, 8, 10], "neither"),
        ([4, 6, 8, 9, 10], [1, 2, 3, 5, 7], "neither"),  # luck gives this once in 18
        ([5, 6, 8, 9, 10], [1, 2, 3, 4, 7], "doped"),  # and this once in 32
    ],
)
def test_a_side_wins_only_beyond_luck(doped, undoped, ahead):
    sides = {
        side: [doping.Outcome(None, value, 0, 0, []) for value in values]
        for side, values in [("doped", doped), ("undoped", undoped)]
    }
    assert doping.winner(sides, "threshold") == ahead
    behind = {"doped": "undoped", "undoped": "doped", "neither": "neither"}[ahead]
    assert doping.winner(sides, "threshold", lower_wins=True) == behind


def test_the_gaussian_design():
    design = h.design("rate_1_2_awgn")
    assert design.rate == 0.5 and design.base.shape[0] <= 8 and design.base.shape[1] <= 16
    assert h.small_weight_exponent(design) < 0 < h.distance_ratio(design)
    other_seed = pg.awgn.threshold(design, seed=2)
    assert other_seed <= 0.35
    assert other_seed == pytest.approx(STORED["design_rate_1_2_awgn"]["threshold"], abs=0.025)


@pytest.mark.parametrize("name", GAUSSIAN.codes)
def test_a_gaussian_curve_reaches_its_goal_and_its_first_point_recomputes(name):
    curve, code = STORED.gaussian_curve(name, 8192), STORED.code(name, 8192)
    first = curve.points[0]
    assert pg.awgn.simulate(code, first.ebn0, first.errors, iterations=100) == [first]
    assert curve.points[-1].fer <= 1e-5 and code.dimension == curve.dimension
    assert np.isnan(curve.ebn0_at(1e-9)) and first.ebn0 < curve.ebn0_at(1e-4)


@pytest.mark.parametrize("iterations", [10, 100])
@pytest.mark.parametrize("name", ["5G 1/2", "rate_1_2_awgn_8192"])
@pytest.mark.slow
def test_a_rival_of_5g_keeps_the_rules_and_its_first_point_recomputes(name, iterations):
    code, first = STORED.code(name, 8192), STORED.gaussian_curve(name, 8192, iterations).points[0]
    assert (code.length, code.dimension) == (8192, 4096) and code.checks.nnz <= 4.8 * 8192
    (point,) = pg.awgn.simulate(
        code, first.ebn0, 50, iterations=iterations, seed=101, counted=code.message_bits
    )
    assert point == first and point.iterations == first.iterations


@pytest.mark.parametrize(("schedule", "iterations"), [("sorted", 10), ("flooding", 20)])
@pytest.mark.slow
def test_in_a_hurry_5g_is_ahead_under_both_fair_schedules(schedule, iterations):
    curves = []
    for name in "5G 1/2", "rate_1_2_awgn_8192":
        code, curve = (
            STORED.code(name, 8192),
            STORED.gaussian_curve(name, 8192, iterations, schedule),
        )
        rules = {"iterations": iterations, "counted": code.message_bits, "schedule": schedule}
        assert pg.awgn.simulate(code, 1.0, 100, seed=101, **rules) == curve.points[:1]
        curves.append(curve)
    theirs, ours = (curve.points[3] for curve in curves)
    assert theirs.ebn0 == ours.ebn0 == 1.3 and theirs.interval[1] < ours.interval[0]


def test_c2_should_overtake_the_long_best_code_near_where_the_manual_says():
    point, c2 = confirmed(STORED, "rate_1_2_48000"), pg.Estimate(h.design("C2 8x16"), 47936)
    assert counted_floor(point, point.erasure) == pytest.approx(3e-6, abs=0.5e-6)
    assert c2.fer(0.464) < counted_floor(point, 0.464) < counted_floor(point, 0.467) < c2.fer(0.467)
    assert "0.465 1e-06 estimated" in repr(overtaken(STORED, "rate_1_2_48000", "C2 8x16"))


def test_the_table_of_best_codes_tells_counts_from_estimates():
    rows = {line.split()[0]: line for line in repr(best_code_table(STORED)).splitlines()}
    for name in BEST_CODES:
        point = confirmed(STORED, name)
        assert f"{point.errors} in {point.frames}" in rows[name]
        assert best_code_search(name)["contenders"][0]["family"] in rows[name]
    for name in LOW_FLOOR:
        assert "estimated" in rows[name] and "with extra checks" in rows[name]


def test_a_best_code_is_the_stored_code_at_every_scale(tmp_path, monkeypatch):
    monkeypatch.setattr(pg, "best_code", None)
    code = h.Results("all", folder=tmp_path).code("rate_1_2_1000", 1000)
    assert (code.checks != STORED.code("rate_1_2_1000", 1000).checks).nnz == 0


def test_the_comparison_of_finer_doping_recomputes():
    parameters = RECIPES["finer_doping"].parameters | {"designs": [], "draws": 2}
    again = own_jobs.finer_doping(STORED, **parameters)["random"]
    assert again == [pytest.approx(row) for row in STORED["finer_doping"]["random"][:2]]


def test_the_paper_scale_leaves_our_results_in_the_store(tmp_path):
    results = h.Results("paper", folder=tmp_path)
    assert results["heat_awgn"] == STORED["heat_awgn"] and not list(tmp_path.iterdir())
    assert (results.origin, results.own_origin) == ("remade", "stored")
    assert h.Results("all", folder=tmp_path).both_origins == "remade"


@pytest.mark.parametrize(
    ("name", "length"), [("G_p", 30000), ("C2 8x16", 48000), ("C2 4x12", 45000)]
)
def test_the_top_of_a_deep_curve_joins_its_stored_rest(name, length, monkeypatch):
    results = h.Results("paper")
    monkeypatch.setattr(results, "record", STORED.record)
    assert results.curve(name, length) == STORED.curve(name, length)
    top = STORED[result_name("top", name, length)]["points"]
    assert records.to_point(top[-1]).fer <= 1e-4
