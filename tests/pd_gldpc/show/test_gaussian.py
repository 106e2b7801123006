"""The limits that a FER figure shows on the Gaussian channel."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from pd_gldpc.show.gaussian import draw_limit


@pytest.mark.parametrize(("n", "k"), [(128, 64), (8192, 4096)])
def test_the_limit_falls_from_near_the_capacity_to_below_any_counted_rate(n, k):
    ax = Figure().subplots()
    draw_limit(ax, n, k)
    limit, capacity = ax.lines
    assert capacity.get_xdata()[0] == pytest.approx(0.187, abs=5e-4)  # Shannon's, for BPSK
    assert capacity.get_label() == "capacity, rate 0.5"
    assert limit.get_label() == f"limit for any ({n}, {k}) code"
    ebn0s, rates = limit.get_data()
    assert np.all(np.diff(ebn0s) > 0) and np.all(np.diff(rates) < 0)
    assert rates[0] > 0.8 and 1e-30 < rates[-1] < 1e-7
    assert 0.3 < np.interp(0.187, ebn0s, rates) < 0.5
