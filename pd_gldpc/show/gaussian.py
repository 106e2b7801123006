"""The part of a FER figure that is particular to the Gaussian channel."""

import numpy as np
from matplotlib.axes import Axes

from helpers.show.plots import BLACK, GREY
from pd_gldpc.awgn.channel import capacity, normal_approximation


def draw_limit(
    ax: Axes, n: int, k: int, color: str = GREY, dashes: str = "--", capacity_color: str = BLACK
) -> None:
    """The normal approximation to the least FER of any code of this size, and the capacity."""
    least = capacity(k / n)
    x = least + np.linspace(-15, 60, 100) / max(n**0.5, 10)  # wide enough to reach 1e-7
    y = normal_approximation(n, k, x)
    ax.plot(x, y, dashes, color=color, linewidth=1.2, label=f"limit for any ({n}, {k}) code")
    name = f"capacity, rate {k / n:.3g}"
    ax.axvline(least, color=capacity_color, linestyle=":", linewidth=1, label=name)
