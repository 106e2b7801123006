"""Charts in general: names, lines, error bars, limits, and the notes under a FER figure."""

from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib import pyplot as plt

import helpers as h
from helpers.erasure.smooth import SmoothCurve
from helpers.search.common import SearchResult
from helpers.show import plots
from helpers.study.curves import Curve
from helpers.study.figures import FIGURES

HALF = h.Point(0.5, 10, 5, "errors")  # the tables of Clopper and Pearson: 0.1871 to 0.8129
TENTH = h.Point(0.4, 10, 1, "frames")  # 0.0025 to 0.4450
CLEAN = h.Point(0.3, 10, 0, "frames")  # up to 0.3085
CURVE = Curve(4, 1, 6, [HALF, TENTH], SmoothCurve(4, (3,)))  # its smooth FER is erasure ** 4
NOISY = [SimpleNamespace(ebn0=ebn0, errors=5, fer=0.5, interval=(0.2, 0.8)) for ebn0 in (1.0, 2.0)]
NOISY_CURVE = SimpleNamespace(length=1024, dimension=512, points=NOISY)


def named(ax):
    return {line.get_label(): line for line in ax.lines if not line.get_label().startswith("_")}


def legend(ax):
    return [text.get_text() for text in ax.get_legend().texts]


def bars(container):
    (segments,) = container.lines[2]
    return np.array([ends[:, 1] for ends in segments.get_segments()])


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("C2 8x16", "C2 8x16"),
        ("G_p", "G_p (rebuilt)"),
        ("Pradhan 4x12", "Pradhan 4x12 (stand-in)"),
        ("rate_2_3", "our design by the paper's rules, rate 2/3"),
        ("rate_1_2_free", "our free design, rate 1/2"),
        ("rate_1_2_8000", "our best code, rate 1/2"),
    ],
)
def test_a_label_says_whose_code_it_is(name, label):
    assert plots.label(name) == label


@pytest.mark.parametrize("figure", FIGURES.values())
def test_the_codes_of_one_figure_differ_in_colour(figure):
    assert len({plots.style(name)["color"] for name in figure.codes}) == len(figure.codes)


def test_panels_are_one_unless_more_are_asked_for_and_each_has_its_size(ax):
    assert plots.panels().figure.axes == [plt.gca()]
    assert plots.panels(3, 2, width=2, height=4).shape == (2, 3)
    assert list(plt.gcf().get_size_inches()) == [6, 8]


def test_axes_get_their_labels_settings_grid_and_palette(ax):
    assert plots.axes("across", "up", "a title", ax, yscale="log") is ax
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_title()) == ("across", "up", "a title")
    assert ax.get_yscale() == "log" and ax.get_xgridlines()[0].get_visible()
    assert [line.get_color() for line in ax.plot(np.eye(2))] == [plots.BLUE, plots.RED]


def test_showing_adds_only_the_legends_that_are_missing(shown):
    unnamed, missing, own = plots.panels(3)
    unnamed.plot([1])
    missing.plot([1], label="a line")
    own.plot([1], label="a line")
    own.legend(["my words"])
    shown(plots.show)
    assert unnamed.get_legend() is None
    assert (legend(missing), legend(own)) == (["a line"], ["my words"])


def test_lines_and_levels_are_named_and_told_apart_by_their_dashes(shown):
    curves = {"a": [3, 4], "b": [5, 6]}
    (ax,) = shown(plots.lines, [1, 2], curves, "across", "up", levels={"top": 7, "low": 2})
    assert {name: list(line.get_ydata()) for name, line in named(ax).items()} == curves | {
        "top": [7, 7],
        "low": [2, 2],
    }
    assert [line.get_linestyle() for line in ax.lines] == ["-", "--", ":", "--"]
    assert legend(ax) == ["a", "b", "top", "low"] and ax.get_xlabel() == "across"


@pytest.mark.parametrize(("points", "marker"), [(24, "o"), (25, "")])
def test_only_a_few_points_get_markers_and_given_axes_are_not_shown(points, marker, ax):
    plots.lines(range(points), {"a": range(points)}, "x", "y", ax=ax)
    assert ax.lines[0].get_marker() == marker and ax.get_legend() is None


@pytest.mark.parametrize(("x", "are_whole"), [([1, 2], True), ([1.0, 2.0], False)])
def test_whole_numbers_get_whole_ticks(x, are_whole, ax):
    plots.lines(x, {"a": x}, "x", "y", ax=ax)
    assert all(tick.is_integer() for tick in ax.get_xticks()) == are_whole


def test_the_limit_of_a_repetition_code_is_drawn_from_the_floor_to_the_top(ax):
    plots.limit(ax, 3, 1)
    x, y = named(ax)["limit for any (3, 1) code"].get_data()
    assert y == pytest.approx(x**3)
    assert [y[0], y[-1]] == pytest.approx([1e-7, 0.999], rel=0.01)


def test_capacity_is_one_minus_the_rate(ax):
    plots.capacity(ax, 2 / 3)
    assert named(ax)["capacity, rate 0.667"].get_xdata() == pytest.approx([1 / 3, 1 / 3])


def test_counts_have_their_intervals_and_a_clean_point_an_arrow_from_its_bound(ax):
    plots.draw_points(ax, "C2", [HALF, TENTH, CLEAN], label="once", linestyle="-")
    counted, clean = ax.containers
    assert counted.lines[0].get_xydata().tolist() == [[0.5, 0.5], [0.4, 0.1]]
    assert bars(counted) == pytest.approx(np.array([[0.1871, 0.8129], [0.0025, 0.4450]]), abs=1e-4)
    assert clean.lines[0].get_xydata()[0] == pytest.approx([0.3, 0.3085], abs=1e-4)
    assert bars(clean)[0] == pytest.approx([0.3085 / 2, 0.3085], abs=1e-4)
    assert [one.lines[0].get_linestyle() for one in ax.containers] == ["-", "None"]
    assert ax.get_legend_handles_labels()[1] == ["once"]


def test_a_long_run_has_its_counts_and_its_smooth_curve(ax):
    assert plots.fer(long={"G_p": CURVE}, title="a title", ax=ax) is ax
    (counts,) = ax.containers
    assert counts.lines[0].get_xydata().tolist() == [[0.5, 0.5], [0.4, 0.1]]
    smooth = ax.lines[1]
    x, y = smooth.get_data()
    assert y == pytest.approx(x**4) and x[0] == 0.4 and 0.5 < x[-1] < 0.505
    assert legend(ax) == ["G_p (rebuilt)", "limit for any (4, 1) code", "capacity, rate 0.25"]
    assert named(ax)["capacity, rate 0.25"].get_xdata()[0] == 0.75
    assert (ax.get_xlabel(), ax.get_yscale()) == ("erasure probability", "log")
    bottom, top = ax.get_ylim()
    assert 1e-3 < bottom < 0.0025 and 1 < top < 2  # the limit goes far lower


def test_a_smooth_curve_is_not_drawn_below_one_in_a_million(ax):
    points = [h.Point(erasure, 10, 1, "frames") for erasure in (0.03, 0.035)]
    plots.fer(long={"a": Curve(4, 1, 6, points, CURVE.smooth)}, ax=ax)
    x, y = ax.lines[1].get_data()
    assert list(np.isnan(y)) == list(x < 0.001**0.5)


def test_fresh_points_are_hollow_and_joined_only_where_no_long_run_is(ax):
    plots.fer({"a": [HALF, TENTH], "b": [HALF, TENTH]}, {"a": CURVE}, ax=ax)
    stored, beside, alone = (container.lines[0] for container in ax.containers)
    assert stored.get_markerfacecolor() != "white" == beside.get_markerfacecolor()
    assert (beside.get_linestyle(), alone.get_linestyle()) == ("None", "-")
    assert list(alone.get_xdata()) == [0.4, 0.5] and legend(ax)[:2] == ["a", "b"]


def test_each_rate_has_the_limit_of_its_longest_code(ax):
    sizes = [(1000, 501), (100, 50), (100, 52)]
    codes = [SimpleNamespace(length=n, dimension=k) for n, k in sizes]
    plots.fer({"a": [HALF]}, ax=ax, codes=codes)
    assert {name for name in named(ax) if name.startswith("limit")} == {
        "limit for any (1000, 501) code",
        "limit for any (100, 52) code",
    }


@pytest.mark.parametrize(
    ("given", "notes"),
    [
        ({"fresh": {"a": [HALF]}}, "bars: 95% intervals"),
        ({"fresh": {"a": [HALF, CLEAN]}}, "bars: 95% intervals; arrow: upper bound"),
        (
            {"long": {"a": CURVE}},
            "filled: stored counts; line: stored smooth curve; bars: 95% intervals",
        ),
        (
            {"long": {"a": CURVE}, "fresh": {"a": [HALF]}, "origin": "remade"},
            "filled: remade counts; line: remade smooth curve; hollow: fresh counts; "
            "bars: 95% intervals",
        ),
        ({"fresh": {"a": NOISY}}, "bars: 95% intervals"),
        (
            {"long": {"a": NOISY_CURVE}},
            "filled: stored counts; bars: 95% intervals; limit: normal approximation",
        ),
    ],
)
def test_the_note_explains_just_the_marks_that_are_there(given, notes, ax):
    plots.fer(**given, ax=ax)
    assert ax.figure.get_supxlabel() == notes


def test_a_long_run_in_noise_is_joined_from_point_to_point(ax):
    plots.fer(long={"a": NOISY_CURVE}, ax=ax)
    counts = ax.containers[0].lines[0]
    assert list(counts.get_xdata()) == [1, 2] and counts.get_linestyle() == "-"
    assert ax.get_xlabel() == "Eb/N0 in dB"


@pytest.mark.parametrize(
    ("dimension", "has_limit"), [(0, False), (1, True), (9999, True), (10_000, False)]
)
def test_the_limit_in_noise_is_left_out_at_the_rates_0_and_1(dimension, has_limit, ax, monkeypatch):
    asked = []
    monkeypatch.setattr(plots, "way_up", lambda _: lambda ax, *size: asked.append(size))
    plots.fer({"a": NOISY}, ax=ax, codes=[SimpleNamespace(length=10_000, dimension=dimension)])
    assert [call[:2] for call in asked] == ([(10_000, dimension)] if has_limit else [])


def test_points_from_both_channels_are_refused(ax):
    with pytest.raises(ValueError, match="both channels"):
        plots.fer({"a": [HALF], "b": NOISY}, ax=ax)


@pytest.mark.parametrize(("options", "x"), [({}, [1, 9]), ({"by_time": True}, [0.5, 2])])
def test_each_search_is_a_staircase_and_each_method_is_named_once(options, x, ax):
    run = SearchResult(h.Ensemble([[3, 3]]), 0.4, 9, [(1, 0.3), (9, 0.4)], [0.5, 2])
    plots.searches(ax, {"a": [run, run], "b": [run]}, **options)
    assert {name: ax.lines.index(line) for name, line in named(ax).items()} == {"a": 0, "b": 2}
    for line in ax.lines:
        assert (list(line.get_xdata()), list(line.get_ydata())) == (x, [0.3, 0.4])
        assert line.get_drawstyle() == "steps-post"


def test_the_legend_of_a_fer_figure_stands_right_beside_it(ax):
    plots.fer({"a": [HALF]}, ax=ax)
    box = ax.get_legend().get_window_extent()
    assert (box.x0, box.y1) == pytest.approx((ax.bbox.x1, ax.bbox.y1), abs=10)
    assert box.x0 >= ax.bbox.x1
