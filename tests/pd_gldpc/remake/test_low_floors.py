"""The two codes with a low floor, and the comparison at 1e-9, rechecked by computing."""

from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.files import records
from helpers.study.catalogue import LOW_FLOOR, RIVALS
from helpers.study.store import result_name
from pd_gldpc.remake import low_floor_jobs
from pd_gldpc.remake.recipes import RECIPES
from pd_gldpc.show import low_floors
from pd_gldpc.verdicts.doping_comparisons import SIDES, gain_interval

STORED = h.Results()


def edges_for_a_sent_bit(code):
    return code.parity_check.nnz / code.length


@pytest.mark.parametrize("name", LOW_FLOOR)
@pytest.mark.slow
def test_a_code_is_its_searchs_winner_and_keeps_the_rules(name):
    aim, design, search = LOW_FLOOR[name], h.design(name), STORED[f"design_{name}"]
    code, rival = STORED.code(name, aim.length), STORED.code(RIVALS[name], aim.length)
    assert design == records.to_ensemble(search["ensemble"])
    lifted = h.lift(design, h.factor_for(design, aim.length), search["lifting seed"], method="peg")
    assert lifted._fingerprint() == code._fingerprint()
    assumed = RECIPES[f"design_{name}"].parameters["smallest_set"]
    assert pg.Estimate(design, aim.length, assumed).erasure_at(aim.fer) == max(search["estimates"])
    assert code.length == pytest.approx(aim.length, rel=0.01) and code.rate >= aim.rate
    assert all(component.redundancy == 1 for component in design.doping.values())
    assert design.average_degree < h.design(RIVALS[name]).average_degree
    assert edges_for_a_sent_bit(code) < edges_for_a_sent_bit(rival)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "target"), [("rate_1_2_low_floor", 0.479), ("rate_2_3_low_floor", 0.312)]
)
def test_its_counts_recompute_and_bear_out_the_estimate(name, target):
    rival, ours = low_floors.rival_and_ours(STORED, name)
    job, parameters = RECIPES[f"counts_{name}"]
    first = job(STORED, **parameters | {"erasures": parameters["erasures"][:1], "errors": 5})
    stored = records.to_point(STORED[f"counts_{name}"][0])
    assert dict(records.to_point(first[0]).residuals).keys() <= dict(stored.residuals).keys()

    (there,) = (point for point in ours.points if point.erasure == target)
    assert there.interval[1] < 1e-5 and ours.points[-1].frames == 30_000_000
    for point in ours.points:
        lowest, _ = point.interval
        assert lowest < 1.2 * ours.estimate.fer(point.erasure) and not point.failures_below(1000)
    assert ours.estimate.erasure_at(1e-9) > rival.estimate.erasure_at(1e-9) + 0.01


@pytest.mark.slow
@pytest.mark.parametrize("name", [*LOW_FLOOR, *RIVALS.values()])
def test_the_start_of_a_proof_recomputes(name):
    job, parameters = RECIPES[result_name("all_sets", name)]
    stored = STORED[result_name("all_sets", name)]
    assert stored == {"up to": parameters["up_to"], "sets": []}
    less = parameters["up_to"] * 2 // 3
    assert job(STORED, **parameters | {"up_to": less}) == {"up to": less, "sets": []}


def test_a_proof_lists_the_sets_that_there_are():
    found = low_floor_jobs.all_sets(STORED, "rate_1_2_1000", 1000, up_to=12, seed=1)
    assert found["sets"] == [{"size": 12, "weight": 12, "sets": 1}]


def test_the_design_job_picks_the_best_search_and_a_lifting_with_no_small_set():
    toy = {"shape": [3, 6], "rate": 1 / 2, "steps": 300, "length": 600, "fer": 1e-6}
    found = low_floor_jobs.design(STORED, **toy, smallest_set=9, runs=3, seed=1)
    design = records.to_ensemble(found["ensemble"])
    assert pg.Estimate(design, 600, 9).erasure_at(1e-6) == max(found["estimates"])
    assert min(found["estimates"]) < max(found["estimates"])
    code = h.lift(design, 100, found["lifting seed"], method="peg")
    assert not pg.all_stopping_sets(code, 8).sets


@pytest.mark.filterwarnings("error:each of")  # which also ends the search
def test_the_design_job_warns_if_every_lifting_has_a_small_set(monkeypatch):
    monkeypatch.setattr(low_floor_jobs, "_MANY_LIFTINGS", 2)
    toy = {"shape": [3, 6], "rate": 1 / 2, "steps": 300, "length": 204, "fer": 1e-2}
    with pytest.raises(UserWarning, match="each of 2 liftings has a stopping set"):
        low_floor_jobs.design(STORED, **toy, smallest_set=15, runs=1, seed=1)


def test_the_design_job_gives_up_after_its_last_lifting(monkeypatch):
    toy = {"shape": [3, 6], "rate": 1 / 2, "steps": 300, "length": 204, "fer": 1e-2, "runs": 1}
    design = partial(low_floor_jobs.design, STORED, **toy, smallest_set=15, seed=1)
    with pytest.raises(ValueError, match="each of 2 liftings.*raise length or most_liftings"):
        design(most_liftings=2)
    answers = (SimpleNamespace(sets=sets) for sets in [[(0, 1)], [(0, 1)], []])
    monkeypatch.setattr(pg, "all_stopping_sets", lambda *_, **__: next(answers))
    assert design(most_liftings=3)["lifting seed"] == 3


def test_the_comparison_was_fair_and_shows_no_lead():
    rows, rules = STORED["comparison_low_floor"], RECIPES["comparison_low_floor"].parameters
    doped, undoped = ([row for row in rows if row["side"] == side] for side in SIDES)
    assert len(doped) == len(undoped) == 8
    assert set(rules["sides"]["undoped"]) <= set(rules["sides"]["doped"])
    for row in rows:
        components = records.to_ensemble(row["ensemble"]).doping.values()
        assert any(code.redundancy > 1 for code in components) == (row["side"] == "doped")
    seconds = [np.median([row["seconds"] for row in side]) for side in (doped, undoped)]
    assert 1 < seconds[0] / seconds[1] < 1.3
    for score in "score", "lifted score":
        gain = gain_interval([row[score] for row in doped], [row[score] for row in undoped])
        assert gain.ahead == "neither"


@pytest.mark.slow
def test_a_small_comparison_scores_the_lifting_that_it_picks():
    job, parameters = RECIPES["comparison_low_floor"]
    toy = {"shape": [5, 9], "length": 720, "smallest_set": 12, "runs": 1, "frames": 5000}
    for row in job(STORED, **parameters | toy | {"steps": 1000, "doped_steps": 1000}):
        design = records.to_ensemble(row["ensemble"])
        code = h.lift(design, h.factor_for(design, 720), row["lifting"])
        assert list(pg.all_stopping_sets(code, 11).weights) == row["weights"]
        assert 0 < row["lifted score"] < row["points"][0]["erasure"]
