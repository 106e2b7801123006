"""The limits in a figure of frame error rates."""

import pytest
from matplotlib.figure import Figure

import helpers as h
import pd_gldpc as pg
from helpers.show import plots


@pytest.mark.parametrize("simulate", [h.simulate, pg.awgn.simulate])
def test_the_limits_of_different_rates_look_different(simulate):
    codes = [h.Code([[1] * bits]) for bits in (2, 3, 4)]
    points = {"yours": simulate(codes[0], [0.3], 5, 64)}
    ax = plots.fer(points, ax=Figure().add_subplot(), codes=codes)
    limits = [line for line in ax.lines if line.get_label().startswith("limit")]
    capacities = [line for line in ax.lines if line.get_label().startswith("capacity")]
    assert len({line.get_linestyle() for line in limits}) == 3  # for a print in grey
    for lines in limits, capacities:
        assert len({line.get_color() for line in lines}) == 3


def test_a_code_above_rate_1_is_drawn_without_a_limit():
    code = h.Code([[1, 1, 1]], punctured=[0, 1])
    ax = plots.fer({"yours": h.simulate(code, [0.3], 5)}, ax=Figure().add_subplot(), codes=[code])
    assert [text.get_text() for text in ax.get_legend().texts] == ["yours"]
