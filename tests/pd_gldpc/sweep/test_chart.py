"""What a sweep's plot shows."""

import pytest

from pd_gldpc.sweep.chart import chart_of, figure_of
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
