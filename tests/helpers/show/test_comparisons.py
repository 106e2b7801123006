"""The figures and tables that set results beside the paper, on made-up results."""

import re
from types import SimpleNamespace

import numpy as np
import pytest

import helpers as h
from helpers.erasure.smooth import SmoothCurve
from helpers.search.common import SearchResult
from helpers.show import comparisons, tables
from helpers.study.curves import Curve

TABLE_2 = {5: (0.4620, 0.4699), 10: (0.4523, 0.4638), 15: (0.4352, 0.4534)}
OFFSETS = {"falling": 0.0, "peg": 0.1, "random": 0.2}
POINTS = [
    h.Point(0.5, 100, 25, "errors", ((40, 25),)),
    h.Point(0.4, 10_000, 10, "errors", ((2, 1), (3, 2), (4, 3), (50, 4))),
]
CLEAN = h.Point(0.3, 10, 0, "frames")


class MadeUp(dict):
    """Results with two draws of each case of Table 2, and three searches."""

    origin = "made up"

    def __init__(self):
        self["table_2"] = [
            {"y_max": y_max, "source": source, "placement": placement, "y": y}
            | {"G_c": start + offset + y / 100, "G_p": start + offset + y / 50}
            | {"G_c capped": 0.25, "G_p capped": 0.375}
            for y_max in TABLE_2
            for source, start in {"paper": 0.4, "ours": 0.1}.items()
            for placement, offset in OFFSETS.items()
            for y in (1, 2)
        ]

    def readings(self, design):
        history = [(48, 0.2), (960, 0.3)]
        good = SearchResult(h.Ensemble([[3, 3]]), 0.319, 960, history, [0, 1], [9, 6])
        bad = SearchResult(h.Ensemble([[3, 3, 3]]), 0.28, 960, history, [0, 1], [12, 9])
        return {"first": [good, bad], "second": [good]}


def named(ax):
    return {line.get_label(): line for line in ax.lines if not line.get_label().startswith("_")}


def rows_of(table):
    html = table._repr_html_().replace("&#x27;", "'").replace("&lt;", "<")
    heads, *rows = (re.findall("<t[hd] .*?>(.*?)</t", row) for row in html.split("<tr>")[1:])
    return [dict(zip(heads, row, strict=True)) for row in rows]


def cells_of(table):
    return [list(row.values()) for row in rows_of(table)]


def test_each_draw_stands_over_its_placement_beside_the_papers_value(shown):
    axes = shown(comparisons.placements, MadeUp())
    for ax, (y_max, printed) in zip(axes, TABLE_2.items(), strict=True):
        assert ax.get_title() == f"y_max {y_max} (made up)"
        assert [line.get_ydata()[0] for line in named(ax).values()] == list(printed)
        assert list(named(ax)) == ["the paper's G_c", "the paper's G_p"]
        words = [word.get_text() for word in ax.get_xticklabels()]
        assert words == ["falling degree", "rising degree", "at random"]
        assert ax.get_xlim() == (-0.5, 2.5)
        for tick, offset in zip(ax.get_xticks(), OFFSETS.values(), strict=True):
            plain, doped = ax.lines[tick], ax.lines[tick + 4]
            assert plain.get_ydata() - offset == pytest.approx([0.41, 0.42])
            assert doped.get_ydata() - offset == pytest.approx([0.42, 0.44])
            assert doped.get_xdata() - tick == pytest.approx(tick - plain.get_xdata())
            assert tick < doped.get_xdata()[0] < tick + 0.5


def test_a_live_search_is_shown_under_its_capacity(shown):
    (ax,) = shown(comparisons.live_search, MadeUp().readings("")["first"][1])
    assert named(ax)["best matrix"].get_xydata().tolist() == [[48, 0.2], [960, 0.3]]
    assert named(ax)["capacity"].get_ydata()[0] == pytest.approx(1 / 3)


def test_readings_are_drawn_by_generation_beside_the_papers_matrix(shown):
    left, right = shown(comparisons.readings, MadeUp(), "C2 4x12")
    places = {name: left.lines.index(line) for name, line in named(left).items()}
    assert places == {"first": 0, "second": 2, "the paper's value": 3}
    assert left.lines[0].get_xydata().tolist() == [[1, 0.2], [2, 0.3]]  # 480 trials a generation
    assert [list(line.get_ydata()) for line in right.lines] == [[9, 6], [12, 9], [9, 6], [47, 47]]
    assert list(named(right)) == ["the paper's matrix: 47"] and right.get_ylim()[0] == 0
    for ax in left, right:
        assert (ax.get_xscale(), ax.get_title()) == ("log", "C2 4x12 (made up)")


def test_a_reading_keeps_its_colour_when_it_is_drawn_alone(shown):
    both, _ = shown(comparisons.readings, MadeUp(), "C2 4x12")
    alone, _ = shown(comparisons.readings, MadeUp(), "C2 4x12", ["second"])
    assert list(named(alone)) == ["second", "the paper's value"]
    assert named(alone)["second"].get_color() == named(both)["second"].get_color()


def test_a_capped_threshold_climbs_past_the_papers_value_near_the_assumed_cap(shown):
    (ax,) = shown(comparisons.caps, ["C2 8x16", "C2 4x12"])
    half, two_thirds, zero, assumed = ax.lines
    caps, excess = half.get_data()
    assert (caps[0], caps[-1]) == (50, 20_000) and ax.get_xscale() == "log"
    thresholds = np.interp([50, 400, 20_000], caps, excess + 0.4857)
    assert thresholds == pytest.approx([0.4556, 0.4860, 0.4880], abs=2e-4)
    assert (half.get_linestyle(), two_thirds.get_linestyle()) == ("-", "--")
    assert zero.get_ydata()[0] == 0 and assumed.get_xdata()[0] == 400
    bottom, top = ax.get_ylim()
    assert bottom < 0 < excess[-1] < top


def test_table_2s_distributions_are_recomputed(monkeypatch):
    monkeypatch.setattr(h, "optimal_distribution", lambda y: SimpleNamespace(threshold=y / 100))
    rows = rows_of(tables.table_2_distributions())
    assert [row["paper's threshold"] for row in rows] == ["0.4815", "0.4696", "0.4476"]
    ours = [float(row["recomputed"]) for row in rows]
    assert ours == pytest.approx([0.4814, 0.4695, 0.4477], abs=2e-4)
    assert [row["the optimum"] for row in rows] == ["0.0500", "0.1000", "0.1500"]


def test_table_2s_protographs_stand_above_the_range_of_our_draws():
    rows = cells_of(tables.table_2_protographs(MadeUp()))
    assert len(rows) == 9
    assert [row[1:] for row in rows[:3]] == [
        ["printed in the paper", "0.4620", "0.4699", "0.0079", "5"],
        ["made up, 2 draws", "0.4100 to 0.4200", "0.4200 to 0.4400", "0.0100 to 0.0200", "1 to 2"],
        ["the same, capped at 400", "0.2500", "0.3750", "0.1250", "1 to 2"],
    ]


def test_the_other_placements_and_our_own_counts_have_their_rows():
    rows = cells_of(tables.other_placements(MadeUp()))
    assert [row[:3] for row in rows[6:]] == [
        ["15", "rising degree", "0.5100 to 0.5200"],
        ["15", "at random", "0.6100 to 0.6200"],
        ["15", "falling degree, our own counts", "0.1100 to 0.1200"],
    ]


def test_a_run_that_equals_the_papers_threshold_has_reached_it():
    first, second = rows_of(tables.readings(MadeUp(), ["C2 4x12"]))
    assert (first["paper"], first["ours"], first["edges"]) == (
        "0.319",
        "0.2800 to 0.3190",
        "6 to 9",
    )
    assert (first["reached by"], first["if capped"]) == ("1 of 2", "1 of 2")
    assert (second["reading"], second["reached by"]) == ("second", "1 of 1")


def test_our_thresholds_stand_beside_the_papers():
    c2, c1 = rows_of(tables.thresholds(h.Results(), ["C2 8x16", "C1 8x16"]))
    assert (c2["paper's threshold"], c2["paper's average degree"]) == ("0.4857", "4.58")
    ours = [c2[head] for head in ("rate", "ours", "capped at 400", "gap to capacity")]
    assert list(map(float, ours)) == pytest.approx([0.5, 0.4880, 0.4860, 0.0120], abs=1.5e-4)
    assert c1["paper's average degree"] == ""


def test_counted_points_tell_their_small_failures():
    assert cells_of(tables.counted_points({"a": POINTS}, 4)) == [
        ["a", "0.5000", "100", "25", "0"],
        ["a", "0.4000", "10000", "10", "3"],
    ]


def test_a_simulated_curve_stands_beside_the_limit_at_the_same_fer():
    curve = Curve(1000, 500, 6, POINTS, None)
    assert cells_of(tables.simulated({"G_p": curve}, {"G_p": POINTS[:1]})) == [
        ["G_p (rebuilt)", "1000", "500", "6", "25/100 at 0.5", "0.4000", "0.4518"]
    ]


def test_each_seed_has_a_row_and_a_clean_count_its_bound():
    def row(code, seed, errors):
        counts = {"erasure": 0.4, "frames": 10, "errors": errors, "stopped": "frames"}
        residuals = {"bits": [], "frames": []}
        return {"code": code, "seed": seed, "point": counts | {"residuals": residuals}}

    assert rows_of(tables.other_seeds([row("a", 7, 2), row("b", 7, 0), row("a", 8, 5)])) == [
        {"seed": "7", "erasure": "0.4000", "a": "2.0e-01 (2 in 10)", "b": "< 3.1e-01 (0 in 10)"},
        {"seed": "8", "erasure": "0.4000", "a": "5.0e-01 (5 in 10)", "b": ""},
    ]


@pytest.mark.parametrize(("length", "small"), [(400, "3"), (401, "6")])
def test_a_failure_is_small_if_it_leaves_under_a_hundredth_of_the_bits(length, small):
    curves = {
        "a": Curve(length, 200, 6, POINTS, None),
        "b": Curve(length, 200, 6, [*POINTS, CLEAN], None),
    }
    assert cells_of(tables.lowest_points(curves)) == [
        ["a", "0.4000", "10", "10000", "4.8e-04 to 1.8e-03", small, "2"],
        ["b", "0.3000", "0", "10", "0.0e+00 to 3.1e-01", "0", ""],
    ]


def test_the_smooth_estimate_is_divided_by_each_count():
    curve = Curve(4, 1, 6, [*POINTS, CLEAN], SmoothCurve(4, (3,)))  # that is erasure ** 4
    assert cells_of(tables.smooth_against_counts({"a": curve})) == [["a", "0.25, 25.60"]]
