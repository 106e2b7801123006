"""Our codes with a low floor beside the paper's: what is counted, proved and estimated of each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

import helpers as h
from helpers.erasure.limit import erasure_limit, singleton_bound
from helpers.files import records
from helpers.show import plots
from helpers.show.notebook import Table
from helpers.study.catalogue import LOW_FLOOR, RIVALS
from helpers.study.results import Results
from helpers.study.store import result_name
from pd_gldpc.prediction.code_estimate import CodeEstimate
from pd_gldpc.prediction.stopping_sets import SMALL

_BOTTOM = 3e-10  # of the picture
_SIZES_SHOWN = 50


class Known(NamedTuple):
    """All that is known of one code."""

    name: str
    dimension: int
    points: list[h.Point]  # counted, from the worst channel to the best
    estimate: CodeEstimate  # with the stopping sets that were proved, and no count


def _known(results: Results, name: str, length: int) -> Known:
    curve = results.curve(name, length)
    points = list(curve.points)
    if name in LOW_FLOOR:
        points += map(records.to_point, results[result_name("counts", name)])
    points.sort(key=lambda point: -point.erasure)
    proof = results[result_name("all_sets", name)]
    weights = tuple(row["weight"] for row in proof["sets"] for _ in range(row["sets"]))
    estimate = CodeEstimate(results.ensemble(name), curve.length, weights, proof["up to"])
    return Known(name, curve.dimension, points, estimate)


def rival_and_ours(results: Results, name: str) -> tuple[Known, Known]:
    """The paper's code that our code `name` was made to beat, and that code."""
    length = LOW_FLOOR[name].length
    return _known(results, RIVALS[name], length), _known(results, name, length)


def _draw_estimate(ax: Axes, code: Known) -> None:
    """A dashed line, from the top of the waterfall to the bottom of the picture."""
    erasures = np.linspace(code.estimate.erasure_at(_BOTTOM / 2), code.points[0].erasure, 80)
    rates = [code.estimate.fer(erasure) for erasure in erasures]
    ax.plot(erasures, rates, "--", color=plots.style(code.name)["color"], linewidth=1.2)


def _draw_bound(ax: Axes, code: Known) -> None:
    """Shade what the Singleton bound forbids to any code of this size."""
    length, dimension = code.estimate.length, code.dimension
    first = erasure_limit(length, dimension, _BOTTOM / 10)
    last = erasure_limit(length, dimension, 0.99)
    erasures = np.linspace(first, last, 80)
    least = singleton_bound(length, dimension, erasures)
    label = "proved: no code gets here"
    ax.fill_between(erasures, _BOTTOM / 10, least, color=plots.GREY, alpha=0.45, label=label)
    ax.set_xlim(right=last)


def _draw_sizes(ax: Axes, codes: Sequence[Known]) -> None:
    """For each code, the sizes of stopping sets that were settled, and those that are estimated."""
    for place, code in enumerate(codes):
        proved = code.estimate.proved_up_to
        color = plots.style(code.name)["color"]
        ax.bar(place, proved, color=color, alpha=0.45)
        outline = {"fill": False, "edgecolor": color, "linestyle": "--"}
        ax.bar(place, _SIZES_SHOWN, bottom=proved, **outline)
        count = len(code.estimate.weights) or "none"
        ax.text(place, proved / 2, f"proved:\n{count}\nup to {proved}", ha="center", fontsize=8)
        ax.text(place, _SIZES_SHOWN - 4, "estimated", ha="center", fontsize=8)
    ax.set_xticks(range(len(codes)), ["C2", "ours"])
    ax.set(ylim=(0, _SIZES_SHOWN), ylabel="bits in a set", title="Stopping sets")


def picture(results: Results, name: str, others: Sequence[str] = ()) -> None:
    """Our code `name` and its rival down to a FER of 1e-9, and the counts of some `others`."""
    rival, ours = rival_and_ours(results, name)
    length = LOW_FLOOR[name].length
    left, right = plots.panels(2, width=4.6, height=4.8)
    left.get_gridspec().set_width_ratios([4, 1])
    title = f"Length about {length} ({results.both_origins})"
    plots.axes("erasure probability", "frame error rate", title, left, yscale="log")
    for other in others:
        points = results.curve(other, length).points
        plots.draw_points(left, other, points, label=plots.label(other), markersize=4)
    for code in rival, ours:
        plots.draw_points(left, code.name, code.points, label=plots.label(code.name))
        _draw_estimate(left, code)
    left.plot([], [], "o", color=plots.GREY, label="counted, with 95% intervals")
    left.plot([], [], "--", color=plots.GREY, label="estimated")
    _draw_bound(left, ours)
    left.set_ylim(_BOTTOM, 1.5)
    left.set_yticks(10.0 ** np.arange(-9, 1))
    left.legend(fontsize=8, loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=3, frameon=False)
    _draw_sizes(right, [rival, ours])
    plots.show()


def _edges_per_sent_bit(ensemble: h.Ensemble) -> float:
    """The average degree also divides by the punctured bits, which flatters a code with many."""
    return ensemble.average_degree * ensemble.base.shape[1] / ensemble.transmitted


def table(results: Results, name: str) -> Table:
    """The numbers behind the `picture`: a row for each figure, which says of what kind it is."""
    codes = rival_and_ours(results, name)
    fer = LOW_FLOOR[name].fer
    rows: dict[tuple[str, str], list[str]] = {}
    for code in codes:
        deepest, estimate = code.points[-1], code.estimate
        small = sum(point.failures_below(SMALL + 1) for point in code.points)
        cells = {
            ("length", "exact"): f"{estimate.length}",
            ("average degree", "exact"): f"{estimate.ensemble.average_degree:.2f}",
            ("edges for each sent bit", "exact"): f"{_edges_per_sent_bit(estimate.ensemble):.2f}",
            ("lowest erasure probability tried", "counted"): f"{deepest.erasure:.4f}",
            ("errors there", "counted"): f"{deepest.errors} in {deepest.frames}",
            (f"failures of at most {SMALL} bits, at all points", "counted"): f"{small}",
            ("stopping sets", "proved"): (
                f"{len(estimate.weights) or 'none'} up to {estimate.proved_up_to} bits"
            ),
            (f"erasure probability for a FER of {fer:.0e}", "estimated"): (
                f"{estimate.erasure_at(fer):.4f}"
            ),
            ("floor there", "estimated"): f"{estimate.floor(estimate.erasure_at(fer)):.0e}",
        }
        for key, text in cells.items():
            rows.setdefault(key, []).append(text)
    return Table(
        {"figure": figure, "kind": kind, RIVALS[name]: theirs, "ours": ours}
        for (figure, kind), (theirs, ours) in rows.items()
    )
