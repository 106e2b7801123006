"""The jobs behind the stored results, on toys that take a second."""

import helpers as h
import pd_gldpc as pg
from helpers.files import records
from pd_gldpc.awgn.curves import to_gaussian_point
from pd_gldpc.remake import evidence, jobs, own_jobs

STORED = h.Results()
TOY = {"shape": [3, 6], "steps": 200}


def test_a_curve_descends_a_decade_at_a_time_to_its_goal():
    limits = {"errors": 50, "frames": 10**6, "smooth_frames": 500, "seed": 1}
    curve = jobs.curve(STORED, "rate_1_2_1000", 1000, goal=1e-3, **limits)
    points = [records.to_point(point) for point in curve["points"]]
    assert [point.errors for point in points] == [50] * 4
    for point, decade in zip(points, [1, 0.1, 0.01, 0.001], strict=True):
        assert decade / 4 < point.fer <= decade


def test_only_the_doped_side_must_keep_a_gc_column_and_gets_more_steps(monkeypatch):
    asked, anneal = [], pg.anneal
    monkeypatch.setattr(pg, "anneal", lambda *a, **k: asked.append(k) or anneal(*a, **k))
    sides = {"doped": ["hamming 7"], "undoped": []}
    simulation = {"length": 210, "erasure": 0.4, "errors": 5, "frames": 500, "liftings": 2}
    options = {"sides": sides, "started_columns": 1, "doped_steps": 300, "trial": simulation}
    rows = own_jobs.comparison(STORED, **TOY, **options, runs=1, seed=4)
    assert [(one["min_gc_columns"], one["steps"], one["seed"]) for one in asked] == [
        (1, 300, 4),
        (0, 200, 4),
    ]
    for row, side in zip(rows, sides, strict=True):
        design = records.to_ensemble(row["ensemble"])
        assert (row["side"], bool(design.doping), design.rate) == (side, side == "doped", 0.5)
        second = h.lift(design, h.factor_for(design, 210), 5)
        assert [records.to_point(row["points"][1])] == h.simulate(second, 0.4, 5, 500, 5)


def test_the_finite_design_is_the_finalist_with_the_fewest_errors():
    aim = {"length": 600, "erasure": 0.4, "finalists": 2, "frames": 2000}
    search = {"doped": [], "rate": 1 / 2, "caps": [5, 50], "runs": 2, "seed": 1}
    found = own_jobs.finite_design(STORED, **TOY, **aim, **search)
    table = found["candidates"]
    assert [row["smooth FER"] for row in table] == sorted(row["smooth FER"] for row in table)
    assert ["errors" in row for row in table] == [True, True, False, False]
    best = min(table[:2], key=lambda row: row["errors"] / row["frames"])
    assert (found["cap"], found["seed"]) == (best["cap"], best["seed"])


def test_a_gaussian_curve_steps_by_a_tenth_of_a_decibel_to_its_goal():
    settings = {"errors": 20, "frames": 1000, "iterations": 10, "message_only": True}
    curve = own_jobs.gaussian_curve(STORED, "5G 1/2", 200, start=1.0, goal=0.3, seed=2, **settings)
    *earlier, last = points = [to_gaussian_point(point) for point in curve["points"]]
    assert [point.ebn0 for point in points] == [(10 + k) / 10 for k in range(len(points))]
    assert last.fer <= 0.3 < min(point.fer for point in earlier)
    code = pg.nr_code(100, 200)
    assert pg.awgn.simulate(code, last.ebn0, 20, 1000, 10, 2, counted=code.message_bits) == [last]


def test_the_first_protographs_of_the_evidence_have_at_least_its_least_ratio():
    ratios = evidence._ratios_thanks_to_doping(2, seed=1)
    assert len(ratios) == 2 and min(ratios) >= STORED["evidence"]["least ratio"] * (1 - 1e-4)
