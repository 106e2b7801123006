"""What a sweep's plot shows."""

import matplotlib
import numpy as np
import pytest

import helpers as h
from helpers.files.records import point_row
from pd_gldpc.sweep.chart import Chart, chart_of, figure_of, file_of, save_series
from pd_gldpc.sweep.grid import Grid


def point(seed, level="erasure"):
    start = {"seed": str(seed), "status": "done", "gap": seed / 10}
    return [start | {level: x, "frames": 10 * x, "fer": x * seed} for x in (1, 2)]


@pytest.mark.parametrize(
    ("x", "y", "drawn_x", "lines"),
    [
        ("", "", "seed", {"": [("1", 0.1), ("2", 0.2)]}),
        ("", "fer", "erasure", {"seed 1": [(1, 1), (2, 2)], "seed 2": [(1, 2), (2, 4)]}),
        ("frames", "fer", "frames", {"seed 1": [(10, 1), (20, 2)], "seed 2": [(10, 2), (20, 4)]}),
        (
            "seed",
            "fer",
            "seed",
            {"erasure 1": [("1", 1), ("2", 2)], "erasure 2": [("1", 2), ("2", 4)]},
        ),
    ],
)
def test_no_line_joins_the_rows_of_one_point_at_one_x(x, y, drawn_x, lines):
    chart = chart_of(Grid("", {"seed": ["1", "2"]}, x=x, y=y), [point(1), point(2)])
    assert (chart.x, chart.lines, chart.left_out) == (drawn_x, lines, 0)


def test_a_point_on_the_other_channel_is_counted_as_left_out():
    chart = chart_of(Grid("", {"seed": ["1", "2"]}, y="fer"), [point(1), point(2, "ebn0")])
    assert list(chart.lines) == ["seed 1"] and chart.left_out == 1


def test_the_codes_of_one_point_get_a_line_each():
    rows = [{"seed": "1", "status": "done", "code": c} | row for c in "ab" for row in point(1)]
    chart = chart_of(Grid("", {"seed": ["1"]}, y="fer"), [rows])
    assert list(chart.lines) == ["seed 1, code a", "seed 1, code b"]


def test_equal_lines_do_not_hide_each_other():
    twins = [[row | {"seed": seed} for row in point(1)] for seed in "12"]
    (ax,) = figure_of(chart_of(Grid("", {"seed": ["1", "2"]}, y="fer"), twins)).axes
    first, second = ax.lines
    assert first.get_marker() != second.get_marker() and second.get_markerfacecolor() == "none"


def test_a_column_that_is_fixed_within_a_point_keeps_a_line_for_each_level():
    chart = chart_of(Grid("", {"seed": ["1", "2"]}, x="gap", y="fer"), [point(1), point(2)])
    assert len(chart.lines) == 4 and all("erasure" in label for label in chart.lines)


COUNTS = [h.Point(0.4, 100, 50, "errors"), h.Point(0.3, 100, 5, "frames")]
CLEAN = [h.Point(0.2, 100, 0, "frames"), h.Point(0.1, 100, 0, "frames")]


def axes_of(points_by_seed, **columns):
    points = [
        [{"seed": seed, "status": "done"} | point_row(point) for point in counted]
        for seed, counted in points_by_seed.items()
    ]
    chart = chart_of(Grid("", {"seed": list(points_by_seed)}, **{"y": "fer"} | columns), points)
    assert chart.left_out == 0
    (ax,) = figure_of(chart).axes
    return ax


def test_a_fer_has_its_interval_and_no_errors_give_an_upper_bound():
    ax = axes_of({"1": COUNTS + CLEAN})
    (curve, _, (bars,)), (bounds, (arrows, *_), _) = ax.containers
    assert curve.get_xydata().tolist() == [[0.3, 0.05], [0.4, 0.5]]
    ends = np.array(bars.get_segments())[:, :, 1]
    assert ends == pytest.approx(np.array([point.interval for point in COUNTS[::-1]]))
    assert bounds.get_xydata().tolist() == [[p.erasure, p.interval[1]] for p in CLEAN[::-1]]
    assert arrows.get_marker() == matplotlib.markers.CARETDOWNBASE
    assert (curve.get_linestyle(), bounds.get_linestyle()) == ("-", "None")
    assert curve.get_color() == bounds.get_color() and ax.get_yscale() == "log"
    assert [text.get_text() for text in ax.get_legend().texts] == ["seed 1"]
    assert ax.figure.get_supxlabel() == "bars: 95% intervals; arrow: upper bound"


def test_a_sweep_without_any_error_still_shows_its_bounds_against_the_level():
    ax = axes_of({"1": CLEAN, "2": CLEAN})
    assert ax.get_xlabel() == "erasure" and len(ax.get_legend().texts) == 2


def test_words_keep_their_order_with_or_without_errors():
    ax = axes_of({"b": CLEAN[:1], "a": COUNTS[:1]})
    assert [label.get_text() for label in ax.get_xticklabels()] == ["b", "a"]


def test_only_a_fer_gets_the_interval_and_only_a_bound_its_note():
    ax = axes_of({"1": COUNTS + CLEAN}, y="errors")
    assert not ax.containers and not ax.figure.get_supxlabel() and ax.get_yscale() == "linear"
    assert axes_of({"1": COUNTS}).figure.get_supxlabel() == "bars: 95% intervals"


@pytest.mark.parametrize(
    ("pairs", "places", "dashes"),
    [
        ([("1/2", 1), ("0.25", 2)], [0.25, 0.5], "-"),
        ([(1, 1), (1, 2)], [1, 1], "None"),
        ([("b$", 1), ("1", 2)], [r"b\$", "1"], "None"),
    ],
)
def test_a_line_joins_only_numbers_that_differ(pairs, places, dashes):
    (line,) = figure_of(Chart("x", "y", {"": pairs}, 0)).axes[0].lines
    assert (list(line.get_xdata()), line.get_linestyle()) == (places, dashes)


@pytest.mark.parametrize(("labels", "has_legend"), [([""], 0), (range(1, 21), 1), (range(21), 0)])
def test_a_legend_has_at_most_twenty_labels(labels, has_legend):
    (ax,) = figure_of(Chart("x", "y", {str(k): [(1, 1)] for k in labels}, 0)).axes
    assert bool(ax.get_legend()) == has_legend


def test_a_repeated_row_is_drawn_once():
    chart = chart_of(Grid("", {"seed": ["1"]}, y="fer"), [point(1) * 2])
    assert chart.lines == {"seed 1": [(1, 1), (2, 2)]}


def test_no_pdf_has_type_3_fonts_and_the_users_setting_stays(tmp_path):
    with matplotlib.rc_context({"pdf.fonttype": 3}):
        save_series({"a": [(1, 0.1)]}, "x", "fer", tmp_path / "old")
        new = file_of(axes_of({"1": COUNTS}).figure, "pdf")
        assert matplotlib.rcParams["pdf.fonttype"] == 3
    for pdf in new, (tmp_path / "old.pdf").read_bytes():
        assert b"/Type3" not in pdf and b"/FontFile2" in pdf
    assert (tmp_path / "old.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(("other", "title"), [("elimination", "elimination"), ("capped", "")])
def test_the_title_names_the_decoder_that_all_counts_share(other, title):
    points = [
        [{"seed": seed, "status": "done", "decoded_by": decoder} | point_row(COUNTS[0])]
        for seed, decoder in enumerate(["elimination", other])
    ]
    (ax,) = figure_of(chart_of(Grid("", {"seed": [0, 1]}, y="fer"), points)).axes
    assert ax.get_title() == title


def test_by_default_the_first_result_is_drawn_against_the_first_varied_column():
    chart = chart_of(Grid("", {"seed": ["1"]}), [point(1)])
    assert (chart.x, chart.y) == ("seed", "gap")


def test_a_point_with_one_count_has_no_level_and_one_with_two_has():
    assert axes_of({"1": CLEAN[:1]}).get_xlabel() == "seed"
    assert axes_of({"1": CLEAN}).get_xlabel() == "erasure"


def test_a_column_that_replaces_the_level_keeps_the_codes_apart():
    rows = [{"seed": "1", "status": "done", "code": c} | row for c in "ab" for row in point(1)]
    chart = chart_of(Grid("", {"seed": ["1"]}, x="frames", y="fer"), [rows])
    assert list(chart.lines) == ["seed 1, code a", "seed 1, code b"]
