"""nbval never looks at a picture. So here we check that figures draw the numbers that they name."""

import numpy as np
import pytest
from matplotlib import pyplot as plt
from matplotlib.colors import rgb_to_hsv, to_rgb

import helpers as h
import pd_gldpc as pg
from helpers.show import comparisons, drawings, lessons, plots
from helpers.study import paper
from pd_gldpc.show import doping_charts, low_floors, predictions, rivals
from pd_gldpc.verdicts import doping_comparisons

STORED = h.Results()


@pytest.fixture
def drawn(monkeypatch):
    """Call a function that shows a figure, and return that figure's axes."""
    plt.switch_backend("agg")
    monkeypatch.setattr(plt, "show", lambda: None)

    def axes_of(function, *arguments):
        function(*arguments)
        return plt.gcf().axes

    yield axes_of
    plt.close("all")


def line(ax, label):
    (found,) = (line for line in ax.lines if line.get_label() == label)
    return found


def test_a_search_climbs_under_the_capacity(drawn):
    found = STORED.searches("race_4x12")[0]
    (ax,) = drawn(comparisons.live_search, found)
    assert line(ax, "capacity").get_ydata() == pytest.approx([1 / 3, 1 / 3])
    assert line(ax, "best matrix").get_ydata()[-1] == pytest.approx(found.threshold, abs=2e-5)


def test_the_readings_end_at_the_papers_last_generation(drawn):
    left, right = drawn(comparisons.readings, STORED, "C2 4x12", ["as printed"])
    assert len(left.lines) == len(right.lines) == 3 + 1
    assert line(left, "as printed").get_xdata()[-1] == pytest.approx(6000, abs=1)
    assert line(left, "the paper's value").get_ydata()[0] == paper.value("C2 4x12: threshold")


def test_each_design_stands_at_its_degree_and_threshold_under_its_rate(drawn):
    designs = {name: h.design(name) for name in ("C2 8x16", "C2 4x12")}
    for ax, name in zip(drawn(rivals.threshold_and_degree, designs), designs, strict=True):
        expected = [designs[name].average_degree, h.threshold(designs[name])]
        assert line(ax, name).get_xydata().tolist() == [expected]


def test_each_side_of_a_comparison_shows_its_own_codes(drawn):
    name = "heat_48000_degree"
    left, right = drawn(doping_charts.error_rates, STORED, {name: "words"})
    for side, found in doping_comparisons.outcomes(STORED, name).items():
        rates = [errors / frames for one in found for errors, frames in one.counts]
        assert list(line(left, side).get_xdata()) == rates
        assert list(line(right, side).get_xdata()) == [one.distance_ratio for one in found]
        assert left.get_xlim()[0] <= min(rates) and max(rates) <= left.get_xlim()[1]


def test_an_estimated_waterfall_spans_its_counted_points(drawn):
    (ax,) = drawn(predictions.waterfalls, STORED, ["C2 8x16"], 48000)
    erasures, rates = ax.lines[0].get_data()
    counted = [point.erasure for point in STORED.curve("C2 8x16", 48000).points]
    assert erasures[0] < min(counted) and max(counted) < erasures[-1]
    assert rates == pytest.approx(pg.Estimate(h.design("C2 8x16"), 47936).waterfall(erasures))


def test_the_headline_draws_counts_proofs_and_estimates_apart(drawn):
    codes = low_floors.rival_and_ours(STORED, "rate_1_2_low_floor")
    left, right = drawn(low_floors.picture, STORED, "rate_1_2_low_floor")
    dashed = [one for one in left.lines if one.get_linestyle() == "--" and len(one.get_xdata())]
    filled = [bar.get_height() for bar in right.patches if bar.get_fill()]
    for code, estimated, counted in zip(codes, dashed, left.containers, strict=True):
        assert list(counted.lines[0].get_ydata()) == [point.fer for point in code.points]
        erasures, rates = estimated.get_data()
        passes_at = np.interp(np.log(1e-9), np.log(rates), erasures)
        assert passes_at == pytest.approx(code.estimate.erasure_at(1e-9), abs=2e-4)
    assert filled == [code.estimate.proved_up_to for code in codes]
    for words in right.texts:
        place, height = words.get_position()
        assert (height < filled[place]) == words.get_text().startswith("proved")


def test_every_panel_of_the_three_constructions_has_its_own_step(drawn):
    example = h.Ensemble([[1, 1, 1], [1, 0, 1]], {0: h.hamming(7)})
    axes = drawn(lessons.three_constructions, example, h.lift(example, 7), 1)
    titles = [ax.get_title() for ax in axes]
    assert len(titles) == 9 and all(titles)


def test_only_the_edges_of_an_erased_bit_are_red(drawn):
    (ax,) = drawn(lambda: drawings.tanner(h.Code([[1, 1, 1]]), word=[0, h.ERASED, 1]))
    assert [edge.get_color() == plots.RED for edge in ax.lines[:3]] == [False, True, False]


@pytest.mark.parametrize(
    ("color", "hue"), [(plots.RED, 0), (plots.ORANGE, 35), (plots.GREEN, 150), (plots.BLUE, 210)]
)
def test_a_colour_that_the_text_names_has_that_hue(color, hue):
    assert 360 * rgb_to_hsv(to_rgb(color))[0] == pytest.approx(hue, abs=15)


def test_a_word_of_which_nothing_is_ever_known_can_be_drawn(drawn):
    code = h.Code([[1, 1, 1]])
    axes = drawn(lessons.picture_by_round, code, np.full(3, h.ERASED), (1, 2))
    assert {ax.get_title() for ax in axes} == {"received\n3 bits unknown"}
