"""What our own jobs choose, count and store, with made-up searches in place of the long ones."""

from types import SimpleNamespace

import pytest

import helpers as h
import pd_gldpc as pg
from helpers.files import records
from helpers.search.common import SearchResult
from pd_gldpc.awgn.curves import to_gaussian_point
from pd_gldpc.design.contenders import Contender
from pd_gldpc.prediction.code_estimate import CodeEstimate
from pd_gldpc.remake import low_floor_jobs, own_jobs

STORED = h.Results()
GOOD, POOR = h.Ensemble([[2, 1, 2, 1], [1, 2, 1, 2]]), h.Ensemble([[1, 1, 1, 1], [1, 1, 1, 1]])


def search_of(ensemble, threshold=0.4):
    return SearchResult(ensemble, threshold, 9, [(1, 0.1), (5, 0.2), (9, 0.3)], [0, 1, 2.3456], [])


@pytest.fixture
def searches(monkeypatch):
    """The test lists what the searches find, and reads what they were asked."""
    made_up = SimpleNamespace(found=[], asked=[])

    def anneal(shape, doping=None, rate=None, **options):
        made_up.asked.append({"doping": doping, "rate": rate, **options})
        return made_up.found.pop(0)

    monkeypatch.setattr(pg, "anneal", anneal)
    return made_up


def test_a_comparison_stores_the_last_score_and_the_whole_time(searches):
    searches.found += [search_of(GOOD), search_of(GOOD)]
    sides = {"doped": ["hamming 7", "spc 3"]}
    rows = own_jobs.comparison(STORED, [2, 4], sides, started_columns=2, runs=2, steps=9, seed=3)
    assert [(row["seed"], row["score"], row["seconds"], row["points"]) for row in rows] == [
        (3, 0.3, 2.35, []),
        (4, 0.3, 2.35, []),
    ]
    first = searches.asked[0]
    assert first["doping"] == {0: h.hamming(7), 1: h.hamming(7)}
    assert (first["rate"], first["steps"]) == (0.5, 9)


def test_the_gaussian_design_has_the_fewest_errors_among_those_with_a_low_threshold(searches):
    searches.found += [search_of(POOR, 0.2), search_of(GOOD, 0.5), search_of(GOOD, 0.51)]
    trial = {"length": 200, "ebn0": 3.0, "errors": 10, "frames": 100}
    found = own_jobs.gaussian_design(STORED, [2, 4], [30], runs=3, highest=0.5, trial=trial, seed=2)
    assert records.to_ensemble(found["ensemble"]) == GOOD
    assert [(one["seed"], one["rate"], one["iterations"]) for one in searches.asked] == [
        (seed, 0.5, 30) for seed in (2, 3, 4)
    ]
    _, winner, too_high = found["candidates"]
    assert too_high == {"cap": 30, "seed": 4, "threshold": 0.51}
    (point,) = pg.awgn.simulate(h.lift(GOOD, 50, 2), 3.0, 10, 100, iterations=100, seed=2)
    assert (winner["errors"], winner["frames"]) == (point.errors, point.frames)


def test_among_finalists_without_errors_the_larger_distance_ratio_wins(searches):
    searches.found += [search_of(POOR), search_of(GOOD)]
    search = {"shape": [2, 4], "doped": [], "rate": 1 / 2, "caps": [50], "runs": 2, "seed": 1}
    found = own_jobs.finite_design(
        STORED, length=200, erasure=0.001, finalists=2, frames=64, **search
    )
    assert [row["errors"] for row in found["candidates"]] == [0, 0]
    assert records.to_ensemble(found["ensemble"]) == GOOD
    (row,) = (row for row in found["candidates"] if row["seed"] == 2)
    smooth = h.smooth_curve(h.lift(GOOD, 50, method="peg"))
    assert row["smooth FER"] == smooth.fer(0.001)[0]


def test_a_recount_under_noise_decodes_all_bits_for_a_hundred_iterations_by_default():
    stored = own_jobs.recount(STORED, "AR4JA 1/2", 200, seed=5, errors=20, frames=20)
    code = STORED.code("AR4JA 1/2", 200)
    (point,) = pg.awgn.simulate(code, 0.0, 20, 20, iterations=100, seed=5)
    assert to_gaussian_point(stored) == point
    assert stored == records.from_point(point)


def test_the_best_code_is_stored_as_its_first_contender_with_a_summary_of_all(monkeypatch):
    point = h.Point(0.39, 5000, 7, "frames")
    weights = (12, 13, 14, 15, 16, 17)
    winner = Contender("plain", GOOD, 3, ((1, 2, 3, 4),), (9,), weights, 0.4, point)
    found = SimpleNamespace(
        ensemble=GOOD, point=point, contenders=[winner, Contender("doped", POOR, 8)]
    )
    monkeypatch.setattr(pg, "best_code", lambda **_: found)
    stored = own_jobs.best_code(STORED)
    assert (stored["lifting seed"], stored["trades"]) == (3, [[1, 2, 3, 4]])
    first, second = stored["contenders"]
    assert (first["lightest sets"], first["counted"]) == ([12, 13, 14, 15, 16], [0.39, 7, 5000])
    assert (second["family"], second["counted"]) == ("doped", None)


def test_the_digest_of_the_shortest_code_recomputes():
    stored = [row for row in STORED["code_digests"] if row["code"] == "rate_1_2_1000"]
    assert own_jobs.code_digests(STORED, [["rate_1_2_1000", 1000, 1]]) == stored


def test_finer_doping_tries_the_bare_matrix_of_each_named_design(monkeypatch):
    from pd_gldpc.design import finer

    monkeypatch.setattr(finer, "best_by_way", lambda bare, copies: [{"tried": bare}])
    found = own_jobs.finer_doping(STORED, ["C2 4x12"], [3, 6], [3] * 6, 0, copies=3, seed=1)
    bare = h.Ensemble(h.design("C2 4x12").base)
    assert found == {"designs": [{"matrix": "C2 4x12", "tried": bare}], "random": []}


def test_the_seed_of_deep_counts_chooses_the_frames_and_not_the_lifting():
    stored = low_floor_jobs.deep_counts(STORED, "AR4JA 1/2", 200, [0.4, 0.3], 10, 500, seed=9)
    counted = h.simulate(STORED.code("AR4JA 1/2", 200), [0.4, 0.3], 10, 500, seed=9)
    assert [records.to_point(point) for point in stored] == counted


def test_a_low_floor_comparison_counts_the_lifting_with_the_fewest_small_sets(
    searches, monkeypatch
):
    searches.found.append(search_of(GOOD))
    weights_by_lifting, sought = [(2, 3), (7,), (3,)], []

    def all_stopping_sets(code, up_to, **_):
        sought.append(up_to)
        return SimpleNamespace(weights=weights_by_lifting.pop(0))

    monkeypatch.setattr(pg, "all_stopping_sets", all_stopping_sets)
    search = {"shape": [2, 4], "sides": {"undoped": []}, "started_columns": 0, "steps": 9}
    (row,) = low_floor_jobs.comparison(
        STORED, 200, 1e-6, smallest_set=9, liftings=3, frames=400, seed=4, runs=1, **search
    )
    assert sought == [8, 8, 8]
    assert (row["lifting"], row["weights"]) == (5, [7])
    (point,) = map(records.to_point, row["points"])
    a_hundred_errors_expected = pg.Estimate(GOOD, 200, 9).waterfall(point.erasure)[0]
    assert a_hundred_errors_expected == pytest.approx(100 / 400, abs=0.002)
    assert [point] == h.simulate(h.lift(GOOD, 50, 5), point.erasure, 200, 400, seed=5)
    corrected = CodeEstimate(GOOD, 200, (7,), 8, point)
    assert row["lifted score"] == corrected.erasure_at(1e-6)


def test_a_design_is_searched_for_sets_just_below_its_smallest_and_warns_late(
    searches, monkeypatch
):
    searches.found.append(search_of(GOOD))
    sought = []

    def all_stopping_sets(code, up_to, **_):
        sought.append(up_to)
        return SimpleNamespace(sets=[(0, 1)])

    monkeypatch.setattr(pg, "all_stopping_sets", all_stopping_sets)
    monkeypatch.setattr(h, "lift", lambda *_, **__: None)
    with (
        pytest.warns(UserWarning, match="each of 100 liftings"),
        pytest.raises(ValueError, match="each of 1000 liftings"),
    ):
        low_floor_jobs.design(STORED, 200, 1e-6, 9, runs=1, seed=1, shape=[2, 4], rate=1 / 2)
    assert sought == [8] * 1000
