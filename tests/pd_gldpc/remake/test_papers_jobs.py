"""The jobs for the paper's part: on an ideal waterfall, on toys, and against stored rows."""

from statistics import NormalDist
from types import SimpleNamespace

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.files import records
from pd_gldpc.remake import jobs

STORED = h.Results()
WATERFALL = NormalDist(0.5, 0.02)  # its distribution function is the FER of an ideal code


def point_with(erasure, fer):
    return h.Point(erasure, 10**9, round(fer * 10**9), "errors")


def ideal_counts(code, erasures, errors, frames, **_):
    points = []
    for erasure in np.ravel(erasures).tolist():
        needed = round(errors / WATERFALL.cdf(erasure))
        if needed <= frames:
            points.append(h.Point(erasure, needed, errors, "errors"))
        else:
            points.append(h.Point(erasure, frames, round(errors * frames / needed), "frames"))
    return points


def ideal_curve(monkeypatch, goal, frames):
    smooth = SimpleNamespace(erasure_at=WATERFALL.inv_cdf, survived=())
    monkeypatch.setattr(h, "smooth_curve", lambda *_, **__: smooth)
    monkeypatch.setattr(h, "simulate", ideal_counts)
    code = SimpleNamespace(length=100, dimension=50, girth=6)
    results = SimpleNamespace(code=lambda *_: code, engine={})
    curve = jobs.curve(results, "ideal", 100, goal, 100, frames, smooth_frames=1, seed=1)
    return [records.to_point(point) for point in curve["points"]]


def test_on_an_ideal_waterfall_each_point_lands_just_under_its_decade(monkeypatch):
    points = ideal_curve(monkeypatch, goal=1e-5, frames=10**9)
    decades = [0.65, 0.065, 6.5e-3, 6.5e-4, 6.5e-5, 6.5e-6]
    assert [point.fer for point in points] == pytest.approx(decades, rel=0.03)


def test_a_point_that_runs_out_of_frames_is_not_counted_twice(monkeypatch):
    points = ideal_curve(monkeypatch, goal=1e-4, frames=10**6)
    assert [point.stopped for point in points] == ["errors"] * 4 + ["frames"]


@pytest.mark.parametrize(
    ("last", "goal", "aim"),
    [(0.02, 1e-9, 6.5e-3), (0.015, 1e-9, 6.5e-4), (0.015, 2e-3, 1.3e-3)],
    ids=["the next decade", "too near to the next decade", "no further than the goal"],
)
def test_the_next_point_aims_at_a_decade_that_is_clearly_lower(last, goal, aim):
    points = [point_with(WATERFALL.inv_cdf(fer), fer) for fer in (0.5, last)]
    assert jobs._next_erasure(points, goal) == round(WATERFALL.inv_cdf(aim), 4)


def test_the_slope_comes_from_the_nearest_point_that_is_over_three_times_higher():
    on_the_line = [point_with(WATERFALL.inv_cdf(fer), fer) for fer in (0.035, 0.01)]
    far, near = point_with(0.9, 0.5), point_with(0.4536, 0.025)
    points = [far, on_the_line[0], near, on_the_line[1]]
    assert jobs._next_erasure(points, 1e-9) == round(WATERFALL.inv_cdf(6.5e-4), 4)


def test_a_step_is_neither_huge_on_a_floor_nor_tiny_on_a_cliff():
    floor = [point_with(0.41, 0.01), point_with(0.4, 0.01)]
    cliff = [point_with(0.40001, 0.9), point_with(0.4, 0.01)]
    assert jobs._next_erasure(floor, 1e-9) == 0.35
    assert jobs._next_erasure(cliff, 1e-9) == 0.3998


def test_a_curve_that_never_falls_ends_at_an_erasure_probability_of_one_in_twenty():
    start = [point_with(0.25, 0.01), point_with(0.2, 0.01)]
    points = jobs._descend(start, lambda erasure: [point_with(erasure, 0.01)], 1e-4, 0)
    assert [point.erasure for point in points] == [0.25, 0.2, 0.15, 0.1, 0.05]


def test_a_point_that_is_exactly_at_the_goal_ends_the_curve():
    start = [point_with(0.5, 0.5), point_with(0.4, 0.01)]
    assert jobs._descend(start, pytest.fail, 0.01, 0) == start


def test_the_first_rows_of_table_2_recompute():
    rows = jobs.table_2(None, [5], draws=1, seed=1, placements=["falling"])
    stored = [
        row
        for row in STORED["table_2"]
        if (row["y_max"], row["seed"], row["placement"]) == (5, 1, "falling")
    ]
    assert rows == stored


def test_algorithm_3_runs_each_seed_as_printed_and_truncated():
    options = {"max_entry": 3, "generations": 2}
    rows = jobs.algorithm_3(STORED, [3, 6], [0], None, **options, runs=2, seed=4)
    assert [(row["seed"], row["reading"], row["truncate"]) for row in rows] == [
        (4, "as printed", False),
        (4, "truncated", True),
        (5, "as printed", False),
        (5, "truncated", True),
    ]
    for row in rows:
        run = {"seed": row["seed"], "truncate": row["truncate"]}
        alone = h.evolve((3, 6), {0: h.hamming(15)}, **options, **run)
        assert records.to_ensemble(row["ensemble"]) == alone.ensemble


def test_a_design_is_doped_with_the_papers_code_and_may_take_the_named_ones():
    found = jobs.design(STORED, [3, 6], [0], 1 / 2, ["hamming 7"], steps=100, seed=3)
    alone = pg.anneal(
        (3, 6), {0: h.hamming(15)}, 1 / 2, components=[h.hamming(7)], steps=100, seed=3
    )
    assert records.to_ensemble(found["ensemble"]) == alone.ensemble


def test_a_confirmation_takes_a_new_lifting_and_new_frames_for_each_seed():
    rows = jobs.confirmation(STORED, ["AR4JA 1/2"], 200, 0.35, frames=64, runs=2, seed=7)
    assert [row["seed"] for row in rows] == [7, 8]
    for row in rows:
        code = STORED.code("AR4JA 1/2", 200, row["seed"])
        counted = h.simulate(code, 0.35, frames=64, seed=row["seed"])
        assert [records.to_point(row["point"])] == counted
