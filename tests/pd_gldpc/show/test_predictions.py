"""Estimates beside counts: what the figures draw and the tables hold."""

from types import SimpleNamespace

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.files import records
from helpers.study.catalogue import BEST_CODES
from pd_gldpc.prediction.stopping_sets import SMALL
from pd_gldpc.show import predictions

REGULAR = h.Ensemble([[3, 3]])
CURVE = [
    h.Point(0.42, 200, 100, "errors", ((400, 100),)),
    h.Point(0.38, 10_000, 100, "errors", ((SMALL, 10), (SMALL + 1, 90))),
]
RECOUNT = h.Point(0.35, 10**6, 100, "errors", ((10, 20), (400, 80)))


class MadeUp:
    """Every code is the (3, 6) code. Only in the shortest were any stopping sets found."""

    own_origin = both_origins = "made up"

    def curve(self, name, length):
        return SimpleNamespace(
            length=1000, dimension=500, points=CURVE, erasure_at={1e-3: 0.37}.get
        )

    def ensemble(self, name):
        if name == "rate_1_2_8000":
            return h.Ensemble([[3, 3]], {0: h.ComponentCode([[1, 1, 0], [0, 1, 1]])})
        if name == "rate_1_2_48000":
            return h.Ensemble([[3, 3]], {0: h.ComponentCode([[1, 1, 1]])})
        return REGULAR

    def __getitem__(self, name):
        if name.startswith("sets"):
            return {"sets by weight": [[4, 2], [6, 1]] if name.endswith("_1000") else []}
        if name.startswith("all_sets"):
            return {"up to": 30, "sets": [{"weight": 9, "sets": 1}]}
        return [] if name.startswith("counts") else records.from_point(RECOUNT)


def labelled_lines(ax):
    return {line.get_label(): line for line in ax.lines if not line.get_label().startswith("_")}


def counts_in(ax):
    return {bars.get_label(): bars.lines[0].get_xydata().tolist() for bars in ax.containers}


def test_an_estimated_waterfall_runs_a_little_past_its_counts(shown, rows_of):
    (row,) = rows_of(predictions.waterfalls(MadeUp(), ["regular"], 1000))
    ((ax,),) = shown
    estimate = pg.Estimate(REGULAR, 1000)
    erasures, rates = ax.lines[0].get_data()
    assert (erasures[0], erasures[-1]) == pytest.approx((0.378, 0.422))
    assert rates == pytest.approx(estimate.waterfall(erasures))
    assert counts_in(ax) == {"regular": [[0.42, 0.5], [0.38, 0.01]]}
    assert (ax.get_yscale(), ax.get_ylim()) == ("log", (1e-6, 1.5))
    assert ax.get_legend().get_window_extent().x0 >= ax.get_window_extent().x1
    assert row["erasure at FER 1e-3, counted"] == "0.3700"
    assert estimate.fer(float(row["estimated"])) == pytest.approx(1e-3, rel=0.03)


def test_a_floor_shows_the_small_failures_apart_beside_both_predictions(shown):
    estimate = pg.Estimate(REGULAR, 1000, 12)
    ax = predictions.floor(CURVE, estimate, [4, 4, 6], "a title")
    waterfall, expected, found = labelled_lines(ax).values()
    x = waterfall.get_xdata()
    assert (x[0], x[-1]) == pytest.approx((0.377, 0.42))
    assert waterfall.get_ydata() == pytest.approx(estimate.waterfall(x))
    assert expected.get_label() == "floor: expected sets of 12 bits or more"
    assert np.array_equal(expected.get_ydata(), estimate.floor(x))
    assert found.get_ydata() == pytest.approx(2 * x**4 + x**6)
    assert counts_in(ax) == {
        "all counted errors": [[0.42, 0.5], [0.38, 0.01]],
        f"those with at most {SMALL} bits left": [[0.38, 0.001]],
    }
    assert ax.get_ylim() == pytest.approx((1.215e-4, 1.5), rel=0.002)  # two decades of room


def test_each_best_code_gets_a_panel_and_a_row_and_they_share_one_legend(shown, rows_of):
    with_sets, without, *_ = rows = rows_of(predictions.best_code_floors(MadeUp()))
    (panels,) = shown
    assert [row["code"] for row in rows] == list(BEST_CODES)
    assert [ax.get_legend().get_visible() for ax in panels] == [True, False, False, False]
    assert [len(labelled_lines(ax)) for ax in panels] == [3, 2, 2, 2]
    assert "floor: expected sets of 20 bits or more" in labelled_lines(panels[0])
    assert counts_in(panels[0])["all counted errors"][-1] == [0.35, 1e-4]
    assert with_sets["lightest set found"] == "4"
    assert with_sets["from the sets found"] == f"{2 * 0.35**4 + 0.35**6:.4f}"
    assert with_sets["small failures counted"] == "2.00e-05"
    assert (without["lightest set found"], without["from the sets found"]) == ("none", "")


def test_a_rival_overtakes_where_its_estimate_first_falls_below_the_floor(monkeypatch, rows_of):
    """The floor is 2e-5 (x / 0.35)^10, and the rival's FER meets it at 0.3012."""
    steeper = SimpleNamespace(fer=lambda x: 2e-5 * (x / 0.35) ** 10 * (x / 0.3012))
    monkeypatch.setattr(pg, "Estimate", lambda *_: steeper)
    counted, estimated = rows_of(predictions.overtaken(MadeUp(), "rate_1_2_1000", "C2 8x16"))
    assert (counted["erasure"], counted["FER"], counted["kind"]) == ("0.350", "2e-05", "counted")
    assert list(estimated.values()) == ["C2 8x16 overtakes it", "0.301", "4e-06", "estimated"]


def test_the_table_of_best_codes_tells_their_kinds_and_counts_from_estimates(rows_of):
    rows = rows_of(predictions.best_code_table(MadeUp()))
    assert [row["kind"] for row in rows[:3]] == ["plain", "doped", "with extra checks"]
    assert [row["errors"] for row in rows] == ["100 in 1000000"] * 4 + ["estimated"] * 2
    counted, estimated = rows[0], rows[-1]
    assert (counted["rate"], counted["at erasure"]) == ("0.5000", "0.3500")
    assert counted["95% interval"] == "8.1e-05 to 1.2e-04"
    assert float(estimated["at erasure"]) == pytest.approx(0.1, abs=2e-4)  # one set of nine bits
