"""The figures and tables of the comparisons of doping, on made-up searches."""

import pytest

import helpers as h
from helpers.files import records
from pd_gldpc.show import doping_charts
from pd_gldpc.verdicts.doping_comparisons import THRESHOLD_COMPARISONS

WORDS = {"counted": "with counts", "uncounted": "without"}


def search(side, threshold, ratio, seconds, errors):
    return {
        "side": side,
        "ensemble": records.from_ensemble(h.Ensemble([[3, 3]])),
        "threshold": threshold,
        "distance ratio": ratio,
        "seconds": seconds,
        "points": [{"errors": count, "frames": 1000} for count in errors],
    }


class MadeUp:
    """The doped side has the higher thresholds, the fewer errors, and the lower ratios."""

    own_origin = "made up"

    def __getitem__(self, name):
        liftings = 0 if name == "uncounted" else 1
        doped = [search("doped", 0.45 + k / 100, 0.002, k**2, [k] * liftings) for k in range(5)]
        undoped = [search("undoped", 0.4, 0.03, 7, [200, 400] * liftings) for _ in range(5)]
        return doped + undoped


def tick_labels(ax):
    return [label.get_text() for label in ax.get_yticklabels()]


def legend_of(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_each_comparison_of_thresholds_has_a_line_with_the_doped_side_above_it(shown):
    doping_charts.thresholds(MadeUp(), {"the paper": 0.4857})
    ((ax,),) = shown
    *strips, mark = ax.lines
    assert tick_labels(ax) == list(THRESHOLD_COMPARISONS.values())
    assert ax.get_ylim() == (3.5, -0.5)  # the first one is on top
    assert len(strips) == 8
    for line, (doped, undoped) in enumerate(zip(strips[::2], strips[1::2], strict=True)):
        assert doped.get_xdata() == pytest.approx([0.45, 0.46, 0.47, 0.48, 0.49])
        assert undoped.get_xdata() == pytest.approx([0.4] * 5)
        assert line - 0.25 < doped.get_ydata()[0] < line < undoped.get_ydata()[0] < line + 0.25
    assert list(mark.get_xdata()) == [0.4857, 0.4857]
    assert legend_of(ax) == ["doped", "undoped", "the paper"]
    assert (ax.get_xlabel(), ax.get_title()) == ("threshold (right is better)", "8x16 (made up)")


def test_error_rates_and_distance_ratios_stand_side_by_side_over_whole_decades(shown):
    doping_charts.error_rates(MadeUp(), {"counted": "with counts"})
    ((left, right),) = shown
    doped, undoped = left.lines
    upper_bound = 1 - 0.025 ** (1 / 1000)  # of Clopper and Pearson, for no errors in 1000
    assert doped.get_xdata() == pytest.approx([upper_bound, 0.001, 0.002, 0.003, 0.004])
    assert undoped.get_xdata() == pytest.approx([0.2, 0.4] * 5)
    assert [list(line.get_xdata()) for line in right.lines] == [[0.002] * 5, [0.03] * 5]
    assert (left.get_xscale(), right.get_xscale()) == ("log", "log")
    assert left.get_xlim() == pytest.approx((0.001, 1))
    assert right.get_xlim() == pytest.approx((0.001, 0.1))
    assert (tick_labels(left), tick_labels(right)) == (["with counts"], [""])
    assert legend_of(right) == ["doped", "undoped"] and not left.get_legend().get_visible()
    assert right.get_legend().get_window_extent().x0 >= right.get_window_extent().x1


def test_the_table_has_each_sides_range_and_medians(rows_of):
    doped, undoped, uncounted, _ = rows_of(doping_charts.table(MadeUp(), WORDS))
    assert (doped["comparison"], doped["side"]) == ("with counts", "doped")
    assert (doped["threshold"], doped["degree"]) == ("0.4500 to 0.4900", "3.00")
    assert (doped["CPU s"], doped["median FER"]) == ("4.0", "2.0e-03")
    assert (undoped["threshold"], undoped["median FER"]) == ("0.4000", "3.0e-01")
    assert uncounted["median FER"] == ""


def test_thresholds_in_decibels_have_two_decimals_and_the_lower_one_wins(rows_of):
    assert rows_of(doping_charts.table(MadeUp(), WORDS, True))[0]["threshold"] == "0.45 to 0.49"
    assert rows_of(doping_charts.winners(MadeUp(), WORDS, True))[0]["threshold"] == "undoped"


def test_the_winners_have_the_higher_threshold_the_lower_fer_and_the_higher_ratio(rows_of):
    rows = rows_of(doping_charts.winners(MadeUp(), WORDS))
    assert [list(row.values()) for row in rows] == [
        ["with counts", "doped", "doped", "undoped"],
        ["without", "doped", "", "undoped"],
    ]
