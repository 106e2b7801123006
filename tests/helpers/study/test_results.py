"""The stored results, rechecked by computing."""

import inspect

import numpy as np
import plain
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.files import records
from helpers.study import paper
from helpers.study.catalogue import BEST_CODES
from helpers.study.figures import BEYOND, FIGURES
from helpers.study.store import KEPT, NOTEBOOKS, SHAPES, result_name
from helpers.support import methods
from pd_gldpc.remake import evidence, jobs, own_jobs
from pd_gldpc.remake.recipes import HALF, HANDICAPPED, OF_THE_PAPER, RECIPES, TWO_THIRDS

STORED = h.Results()


def test_every_recipe_has_its_stored_result_with_parameters_seed_and_command():
    assert {path.stem for path in (NOTEBOOKS / "results").iterdir()} == set(RECIPES)
    assert set(SHAPES) == set(RECIPES)
    assert set(KEPT) == {*HANDICAPPED, *(f"design_{name}" for name in BEST_CODES)}
    for name, (job, parameters) in RECIPES.items():
        record, command = STORED.record(name), f"pd-gldpc remake {name}"
        assert record["parameters"] == parameters, name
        inspect.signature(job).bind(STORED, **parameters)
        assert {"seed", "rebuilt"} & set(parameters)
        is_old_search = name in KEPT and name not in HANDICAPPED
        assert record["command"] == ("git checkout e973d69 && " if is_old_search else "") + command
        assert name in KEPT or not methods.changed_since(record, record["methods"]), name


def test_the_papers_runs_have_the_papers_settings():
    assert len(OF_THE_PAPER) == 20
    for size, space in {"8x16": HALF, "4x12": TWO_THIRDS}.items():
        for kind, rate in {"c1": None, "c2": space["rate"]}.items():
            settings = space | {"rate": rate, "generations": 6000}
            assert settings.items() <= OF_THE_PAPER[f"algorithm_3_{kind}_{size}"].parameters.items()
    assert OF_THE_PAPER["table_2"].parameters["cap"] == paper.ASSUMED_CAP
    assert {run.parameters["goal"] for run in OF_THE_PAPER.values() if run.job is jobs.curve} == {
        1e-4
    }


def test_every_code_behind_a_stored_count_has_its_digest():
    rebuilt = RECIPES["code_digests"].parameters["rebuilt"]
    assert [[row["code"], row["seed"]] for row in STORED["code_digests"]] == [
        [name, seed] for name, _, seed in rebuilt
    ]
    for job, p in RECIPES.values():
        if job in (jobs.curve, own_jobs.gaussian_curve):
            assert [p["code"], p["length"], p.get("lifting", p["seed"])] in rebuilt
        if job is jobs.confirmation:
            seeds = range(p["seed"], p["seed"] + p["runs"])
            assert all(
                [code, p["length"], seed] in rebuilt for code in p["codes"] for seed in seeds
            )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "length"), [(n, k) for k, names in (FIGURES | BEYOND).values() for n in names]
)
def test_a_curve_reaches_its_goal_and_its_first_points_recompute(name, length):
    curve, code = STORED.curve(name, length), STORED.code(name, length)
    assert (code.length, code.dimension, code.girth) == (curve.length, curve.dimension, curve.girth)
    assert h.simulate(code, [point.erasure for point in curve.points[:2]]) == curve.points[:2]
    assert h.smooth_curve(code, 5).survived == curve.smooth.survived[:5]
    goal = RECIPES[result_name("fer", name, length)][1]["goal"]
    assert curve.points[-1].fer <= goal
    assert min(point.fer for point in curve.points if point.errors == 100) <= max(goal, 1e-4)
    for point in curve.points[:3]:
        assert curve.smooth.fer(point.erasure)[0] == pytest.approx(point.fer, rel=0.5)


@pytest.mark.parametrize(
    "name", [n for n in RECIPES if n.startswith(("algorithm_3", "readings", "race"))]
)
def test_search_results_recompute(name):
    runs = STORED.searches(name) + STORED.searches(name, truncate=True)
    assert len(runs) >= 5
    for run in runs:
        assert h.threshold(run.ensemble) == pytest.approx(run.threshold, abs=1e-5)
        assert h.theorem_1(run.ensemble).holds and run.edges[-1] == run.ensemble.base.sum()


@pytest.mark.slow
def test_searches_replay_from_their_seeds():
    space, options = ((4, 12), {0: h.hamming(15)}, 2 / 3), {"max_entry": 3, "generations": 15}
    for reading, changes in (
        {"as printed": {}} | RECIPES["readings_c2_4x12"][1]["variants"]
    ).items():
        *early, _ = h.evolve(*space, **options, **changes).history
        first_seed, *_ = STORED.readings("C2 4x12")[reading]
        assert early and np.allclose(early, first_seed.history[: len(early)], 0, 1e-6), reading
    job, parameters = RECIPES["race_4x12"]
    assert (
        job(STORED, **parameters | {"runs": 1})[0]["ensemble"] == STORED["race_4x12"][0]["ensemble"]
    )


@pytest.mark.slow
def test_table_2_and_the_evidence_recompute():
    stored = [row for row in STORED["table_2"] if (row["y_max"], row["seed"]) == (5, 1)]
    for row in stored:
        pair = h.doped_pair(map(int, row["counts"].split(",")), 5, row["placement"])
        assert (row["G_c"], row["G_p"]) == pytest.approx(
            (pair.thresholds[0], pair.thresholds[pair.y]), abs=1e-6
        )
        assert row["G_p capped"] == pytest.approx(h.threshold(pair.doped, 400), abs=1e-6)
    assert len(stored) == 6
    job, parameters = RECIPES["evidence"]
    assert job is evidence.measure
    for key, value in job(STORED, **parameters).items():
        assert value == pytest.approx(STORED["evidence"][key], rel=1e-4)


@pytest.mark.parametrize(
    ("name", "rate", "shape", "target"),
    [
        ("rate_1_2", 1 / 2, (8, 16), 0.4900),
        ("rate_2_3", 2 / 3, (4, 12), 0.3200),
        ("rate_1_2_free", 1 / 2, (8, 16), 0.4940),
        ("rate_2_3_free", 2 / 3, (4, 12), 0.3260),
        ("rate_1_2_finite", 1 / 2, (8, 16), 0.4880),
    ],
)
def test_best_designs(name, rate, shape, target):
    design = pg.best_designs()[name]
    limit = h.threshold(design)
    assert design.rate == rate and design.base.shape == shape and limit >= target
    assert h.threshold(design, 10**6) == pytest.approx(limit, abs=1e-5)  # a cap turns leaps off
    assert plain.decodes(design, target, 20_000)
    assert h.theorem_1(design).holds or design.base.sum(axis=0).min() == 1
    assert h.small_weight_exponent(design) < 0 < h.distance_ratio(design)


@pytest.mark.parametrize(("name", "rival"), [("rate_1_2", "C2 8x16"), ("rate_2_3", "C2 4x12")])
def test_two_designs_keep_the_papers_conditions(name, rival):
    ours, theirs = pg.best_designs()[name], paper.DESIGNS[rival]
    assert (ours.doping, ours.puncturing) == (theirs.doping, theirs.puncturing)
    assert ours.base.sum() <= theirs.base.sum() and ours.base.max() <= theirs.base.max()
    assert h.theorem_1(ours).holds


def test_the_finite_design_wins_on_fresh_seeds():
    curve = STORED.curve("rate_1_2_finite", 48000)
    assert abs(curve.length / 48000 - 1) < 0.005
    assert pg.best_designs()["rate_1_2_finite"].average_degree <= 4.58
    assert curve.points[-1].failures_below(480) * 10 < curve.points[-1].errors
    points = {(r["code"], r["seed"]): records.to_point(r["point"]) for r in STORED["confirmation"]}
    for seed in 101, 102:
        top = points["rate_1_2_finite", seed].interval[1]
        assert top < points["C2 8x16", seed].interval[0] / 10
        assert top < points["Pradhan 8x16", seed].interval[0]
    (start,) = h.simulate(STORED.code("C2 8x16", 48000, 101), 0.472, errors=10, seed=101)
    assert start.errors == 10  # these are the stored point's first failures, size for size
    assert dict(start.residuals).keys() <= dict(points["C2 8x16", 101].residuals).keys()


def test_figure_6_keeps_its_order_on_other_seeds():
    points = {
        (r["code"], r["seed"]): records.to_point(r["point"]) for r in STORED["figure_6_seeds"]
    }
    for seed in range(101, 105):
        doped, unstructured, twin = (points[name, seed] for name in ("G_p", "random GLDPC", "G_c"))
        assert doped.interval[1] < unstructured.interval[0] < twin.interval[0]
    assert h.simulate(STORED.code("G_p", 30000, 102), 0.458, seed=102) == [points["G_p", 102]]


def test_a_code_that_comes_out_differently_is_named(monkeypatch):
    """The tests of the curves hold every code to its digest, since there a warning is an error."""
    name, lift = "rate_1_2_1000", h.lift
    monkeypatch.setattr(h, "lift", lambda design, n, seed, method: lift(design, n, seed + 1))
    with pytest.warns(UserWarning, match=f"{name} at length 992 has come out differently"):
        STORED.code(name, 1000)
    STORED.code(name, 1000, seed=2)  # no stored result rests on this one


def test_the_stand_in_has_the_printed_number_of_edges():
    assert STORED.ensemble("Pradhan 4x12").base.sum() == 61


@pytest.mark.slow
def test_the_paper_scale_remakes_a_result_and_then_keeps_it(tmp_path, monkeypatch):
    name = "fer_ar4ja_1_2_30000"
    job, parameters = RECIPES[name]
    monkeypatch.setitem(RECIPES, name, (job, parameters | {"goal": 1e-2}))
    remade = h.Results("paper", 2, folder=tmp_path).curve("AR4JA 1/2", 30000)
    assert remade.points[:2] == STORED.curve("AR4JA 1/2", 30000).points[:2]
    assert remade.points[-1].fer <= 1e-2
    assert (
        h.Results("paper", folder=tmp_path).record(name)["methods"]
        == STORED.record(name)["methods"]
    )
    monkeypatch.setitem(RECIPES, name, (None, parameters | {"goal": 1e-2}))
    monkeypatch.setitem(methods.VERSIONS, "annealing", 99)  # no concern of this curve
    assert h.Results("paper", folder=tmp_path).curve("AR4JA 1/2", 30000) == remade


def test_a_curve_says_nothing_beyond_its_counted_points():
    curve = h.Results().curve("C2 8x16", 48000)
    assert np.isnan([curve.erasure_at(1e-7), curve.erasure_at(0.999)]).all()
    assert 0.46 < curve.erasure_at(1e-5) < curve.erasure_at(0.5) < 0.488
