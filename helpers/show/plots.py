"""Charts, with one colour and marker for each code.

The palette is Okabe and Ito's, with a true red in place of their vermilion, which looks orange.
"""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from matplotlib import pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

import helpers as h
from helpers.erasure.limit import erasure_limit, singleton_bound
from helpers.files.records import AnyPoint
from helpers.old_names import way_up
from helpers.search.common import SearchResult
from helpers.study.catalogue import BEST_CODES, LOW_FLOOR
from helpers.study.curves import Curve
from helpers.study.paper import CAVEATS

AnyCurve: TypeAlias = Any  # a `Curve`, or its like from the Gaussian channel of `pd_gldpc`

BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#CC0000"
PURPLE, SKY, BLACK, GREY = "#CC79A7", "#56B4E9", "#000000", "#808080"
PALETTE = [BLUE, RED, GREEN, ORANGE, PURPLE, SKY, BLACK, GREY]
_STYLES = {  # by the start of a code's name; the first match counts
    "AR4JA": (BLUE, "o"),
    "Divsalar": (ORANGE, "s"),
    "Pradhan": (GREEN, "^"),
    "5G": (GREEN, "s"),
    "yours": (PURPLE, "o"),
    "rival": (BLUE, "s"),
    "C2": (RED, "D"),
    "C1": (PURPLE, "d"),
    "G_c": (SKY, "<"),
    "G_p": (RED, "h"),
    "random GLDPC": (PURPLE, ">"),
    "later, one": (GREY, "p"),
    "later, two": (GREY, "h"),
    "rate_1_2_finite": (GREEN, "*"),
    "rate_1_2_free": (PURPLE, "P"),
    "rate_2_3_free": (PURPLE, "P"),
    **dict.fromkeys(["rate_1_2_awgn_8192", *BEST_CODES], (BLACK, "v")),
    **dict.fromkeys(LOW_FLOOR, (BLACK, "o")),
    "rate_1_2_awgn": (BLACK, "*"),
    "rate_": (SKY, "X"),
    "doped": (RED, "D"),
    "undoped": (BLUE, "o"),
}
_OUR_KINDS = {  # by the end of a design's name; the rest are our best codes
    "": "design by the paper's rules",
    "_free": "free design",
    "_finite": "wide-tunnel design",
    "_awgn": "small design for noise",
    "_awgn_8192": "code for noise",
    "_low_floor": "low-floor code",
}
# For each rate in a figure, the colours of its limit and its capacity, which avoid those of codes.
_LIMIT_COLORS = [(GREY, BLACK), ("#8C510A",) * 2, ("#332288",) * 2, ("#999933",) * 2]
_LIMIT_DASHES = ["--", "-.", "-"]
_TRUETYPE = 42  # the other type of font that matplotlib can embed is 3


class CountedRate(NamedTuple):
    """A frame error rate with its interval. It is 0 where no frame failed."""

    place: Any  # on the horizontal axis
    fer: float
    low: float
    high: float


def label(name: str) -> str:
    """A code in words, marked if it is not certainly the code that the paper used."""
    ours = re.fullmatch(r"rate_(?P<top>\d)_(?P<bottom>\d)(?P<ending>.*)", name)
    if ours:
        kind = _OUR_KINDS.get(ours["ending"], "best code")
        return f"our {kind}, rate {ours['top']}/{ours['bottom']}"
    return f"{name} ({CAVEATS[name]})" if name in CAVEATS else name


def style(name: str) -> dict[str, Any]:
    """The colour and marker of the code `name`."""
    for start, (color, marker) in _STYLES.items():
        if name.startswith(start):
            return {"color": color, "marker": marker}
    return {"color": BLACK, "marker": "o"}


def panels(columns: int = 1, rows: int = 1, width: float = 5.2, height: float = 3.8) -> Any:
    """A new figure's axes: one, or an array of them."""
    size = columns * width, rows * height
    _, new_axes = plt.subplots(rows, columns, figsize=size, dpi=90, layout="constrained")
    return new_axes


def axes(x: str, y: str, title: str = "", ax: Axes | None = None, **settings: Any) -> Axes:
    """Labelled axes, in a new figure unless `ax` is given; `settings` go to `Axes.set`."""
    ax = ax or panels(width=6.6, height=4.2)
    ax.set(xlabel=x, ylabel=y, title=title, **settings)
    ax.set_prop_cycle(color=PALETTE)
    ax.grid(alpha=0.25)
    return ax


def show() -> None:
    """Give the current figure's axes their legends, and show it."""
    for ax in plt.gcf().axes:
        if ax.get_legend_handles_labels()[0] and not ax.get_legend():
            ax.legend(fontsize=8, handlelength=3.5)
    plt.show()


def pdf_of(figure: Figure) -> bytes:
    """A PDF without Type 3 fonts, which publishers reject, and without a date, so it repeats."""
    file = io.BytesIO()
    with plt.rc_context({"pdf.fonttype": _TRUETYPE}):
        figure.savefig(file, format="pdf", metadata={"CreationDate": None})
    return file.getvalue()


def lines(
    x: ArrayLike,
    curves: Mapping[str, ArrayLike],
    x_label: str,
    y_label: str,
    title: str = "",
    *,
    levels: Mapping[str, float] | None = None,
    ax: Axes | None = None,
    **settings: Any,
) -> None:
    """Named `curves` over `x`, and named horizontal `levels`. Shown at once, unless in `ax`."""
    has_own_figure = ax is None
    ax = axes(x_label, y_label, title, ax, **settings)
    x = np.asarray(x)
    marker = "o" if len(x) < 25 else ""
    for (name, y), dashes in zip(curves.items(), cycle(["-", "--", "-."])):
        ax.plot(x, y, dashes, marker=marker, markersize=4, label=name)
    for (name, level), dashes in zip((levels or {}).items(), cycle([":", "--"])):
        ax.axhline(level, color=BLACK, linestyle=dashes, linewidth=0.9, label=name)
    if x.dtype.kind == "i" and ax.get_xscale() == "linear":
        ax.locator_params("x", integer=True)
    if has_own_figure:
        show()


def limit(ax: Axes, length: int, dimension: int, color: str = GREY, dashes: str = "--") -> None:
    """The Singleton bound: the FER below which no code of this size can go."""
    ends = [erasure_limit(length, dimension, fer) for fer in (1e-7, 0.999)]
    x = np.linspace(ends[0], ends[1], 80)
    name = f"limit for any ({length}, {dimension}) code"
    ax.plot(
        x, singleton_bound(length, dimension, x), dashes, color=color, linewidth=1.2, label=name
    )


def capacity(ax: Axes, rate: float, color: str = BLACK) -> None:
    """The erasure probability that no code of this rate survives, however long it is."""
    ax.axvline(
        1 - rate, color=color, linestyle=":", linewidth=1, label=f"capacity, rate {rate:.3g}"
    )


def _level(point: AnyPoint) -> float:
    return point.erasure if isinstance(point, h.Point) else point.ebn0


def draw_rates(ax: Axes, rates: Sequence[CountedRate], **look: Any) -> None:
    """Rates with their intervals; an arrow from the upper bound where no frame failed."""
    look = {"linestyle": "none", "markersize": 6, "elinewidth": 1, **look}
    counted = [rate for rate in rates if rate.fer]
    clean = [rate for rate in rates if not rate.fer]
    if counted:
        bars = np.abs([(rate.fer - rate.low, rate.high - rate.fer) for rate in counted]).T
        ax.errorbar([rate.place for rate in counted], [rate.fer for rate in counted], bars, **look)
        look.pop("label", None)  # one entry in the legend is enough
    if clean:
        tops = np.array([rate.high for rate in clean])
        look["linestyle"] = "none"  # bounds are no curve
        ax.errorbar([rate.place for rate in clean], tops, tops / 2, uplims=True, **look)


def notes_on_rates(rates: Iterable[float]) -> list[str]:
    """What the marks of `draw_rates` mean, in a figure of these frame error `rates`."""
    notes = ["bars: 95% intervals"]
    if 0 in rates:
        notes.append("arrow: upper bound")
    return notes


def footnote(ax: Axes, notes: Iterable[str]) -> None:
    """Write these `notes` in small print, below the figure."""
    ax.figure.supxlabel("; ".join(notes), fontsize=8, color="#555555")


def draw_points(ax: Axes, name: str, points: Sequence[AnyPoint], **look: Any) -> None:
    """`draw_rates` for simulated points, in the style of the code `name`."""
    rates = [CountedRate(_level(point), point.fer, *point.interval) for point in points]
    draw_rates(ax, rates, **{**style(name), **look})


def _draw_curve(ax: Axes, name: str, curve: AnyCurve) -> None:
    """The points, and a line: the smooth curve if there is one, and else from point to point."""
    if not isinstance(curve, Curve):
        draw_points(ax, name, curve.points, linestyle="-", linewidth=1)
        return
    draw_points(ax, name, curve.points)
    erasures = [point.erasure for point in curve.points]
    x = np.linspace(min(erasures), max(erasures) + 0.003, 60)
    y = curve.smooth.fer(x)
    ax.plot(x, np.where(y > 1e-6, y, np.nan), color=style(name)["color"], linewidth=1)


def _are_gaussian(points: Sequence[AnyPoint]) -> bool:
    """Whether these points are from the Gaussian channel. They must all be from one channel."""
    on_erasure_channel = [isinstance(point, h.Point) for point in points]
    if all(on_erasure_channel):
        return False
    if any(on_erasure_channel):
        raise ValueError("one figure cannot hold points from both channels")
    return True


def _longest_of_each_rate(sizes: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """Of these pairs (length, dimension), the longest for each rate to two decimals."""
    by_rate = {}
    for n, k in sorted(sizes):  # a longer one comes later, and takes the place of a shorter
        by_rate[round(k / n, 2)] = n, k
    return list(by_rate.values())


def _draw_limits(ax: Axes, sizes: Iterable[tuple[int, int]], is_gaussian: bool) -> None:
    """The limit and the capacity for each pair (length, dimension), each pair in its own look."""
    looks = zip(cycle(_LIMIT_COLORS), cycle(_LIMIT_DASHES))
    for (n, k), ((color, capacity_color), dashes) in zip(sizes, looks, strict=False):
        if is_gaussian and 1e-4 <= k / n <= 1 - 1e-4:
            way_up("draw_gaussian_limit")(ax, n, k, color, dashes, capacity_color)
        elif not is_gaussian and k <= n:  # above rate 1, even a perfect channel is too poor
            limit(ax, n, k, color, dashes)
            capacity(ax, k / n, capacity_color)


def fer(
    fresh: Mapping[str, Sequence[AnyPoint]] | None = None,
    long: Mapping[str, AnyCurve] | None = None,
    origin: str = "stored",
    title: str = "",
    ax: Axes | None = None,
    codes: Iterable[h.Code] = (),
) -> Axes:
    """FER against the channel's level: `long` runs, marked by `origin`, under `fresh` points.

    For each rate it also shows the limit, at the greatest length among the long runs and the
    `codes` behind the rest.
    """
    fresh = fresh or {}
    long = long or {}
    everything: list[AnyPoint] = []
    for points in fresh.values():
        everything += points
    for curve in long.values():
        everything += curve.points
    is_gaussian = _are_gaussian(everything)

    ax = ax or panels(width=9, height=4.4)
    level = "Eb/N0 in dB" if is_gaussian else "erasure probability"
    axes(level, "frame error rate", title, ax, yscale="log")
    for name, curve in long.items():
        _draw_curve(ax, name, curve)
    for name, points in fresh.items():
        look = {"markerfacecolor": "white", "linestyle": "none" if name in long else "-"}
        draw_points(ax, name, sorted(points, key=_level), zorder=3, linewidth=1, **look)
    for name in {**long, **fresh}:
        ax.plot([], [], linewidth=1, label=label(name), **style(name))

    bottom, _ = ax.get_ylim()  # the points set the range, and the limits must not stretch it
    sizes = [(curve.length, curve.dimension) for curve in long.values()]
    sizes += [(code.length, code.dimension) for code in codes]
    _draw_limits(ax, _longest_of_each_rate(sizes), is_gaussian)

    notes = []
    if long:
        notes.append(f"filled: {origin} counts")
    if long and not is_gaussian:
        notes.append(f"line: {origin} smooth curve")
    if fresh and long:
        notes.append("hollow: fresh counts")
    notes += notes_on_rates([point.fer for point in everything])
    if sizes and is_gaussian:
        notes.append("limit: normal approximation")
    footnote(ax, notes)
    ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    ax.set_ylim(bottom, 1.5)
    return ax


def searches(ax: Axes, runs: Mapping[str, Sequence[SearchResult]], by_time: bool = False) -> None:
    """Best threshold so far against trials, or CPU seconds; a line for each run."""
    looks = zip(PALETTE, ["-", "--", ":"], strict=False)
    for (name, results), (color, dashes) in zip(runs.items(), looks, strict=False):
        for k, result in enumerate(results):
            trials, best = np.array(result.history).T
            x = np.array(result.seconds) if by_time else trials
            ax.step(x, best, dashes, where="post", color=color, label=name if k == 0 else None)
