"""Estimated waterfalls and floors, drawn and listed beside counted errors."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

import helpers as h
import pd_gldpc as pg
from helpers.erasure.limit import erasure_limit
from helpers.files import records
from helpers.show import plots
from helpers.show.notebook import Table
from helpers.study.catalogue import BEST_CODES, LOW_FLOOR
from helpers.study.results import Results
from helpers.study.store import result_name
from helpers.support.jsonfile import Fields
from helpers.support.renaming import renamed_argument
from pd_gldpc.prediction.code_estimate import counted_floor
from pd_gldpc.prediction.stopping_sets import SMALL, floor_of
from pd_gldpc.show import low_floors

_SMALLEST_SET = 20  # the more cautious of the two sizes that the best codes' searches assumed


def waterfalls(results: Results, names: Sequence[str], length: int) -> Table:
    """Draw each design's estimate through its long run, and return the numbers behind that."""
    title = f"lines: estimated; markers: {results.both_origins} counts"
    ax = plots.axes(
        "erasure probability", "frame error rate", title, yscale="log", ylim=(1e-6, 1.5)
    )
    rows = []
    for name in names:
        curve = results.curve(name, length)
        estimate = pg.Estimate(results.ensemble(name), curve.length)
        erasures = [point.erasure for point in curve.points]
        x = np.linspace(min(erasures) - 0.002, max(erasures) + 0.002, 30)
        ax.plot(x, estimate.waterfall(x), color=plots.style(name)["color"], linewidth=1)
        plots.draw_points(ax, name, curve.points, label=plots.label(name))
        row = {
            "code": plots.label(name),
            "erasure at FER 1e-3, counted": curve.erasure_at(1e-3),
            "estimated": estimate.erasure_at(1e-3),
        }
        rows.append(row)
    ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    plots.show()
    return Table(rows)


def _only_small(point: h.Point) -> h.Point:
    return h.Point(point.erasure, point.frames, point.failures_below(SMALL + 1), point.stopped)


def floor(
    points: Sequence[h.Point],
    estimate: pg.Estimate,
    weights: Sequence[int],
    title: str,
    ax: Axes | None = None,
) -> Axes:
    """One code's counted errors, its estimated waterfall, and both predictions of its floor.

    `weights` are those of the stopping sets that were found in it.
    """
    erasures = [point.erasure for point in points]
    x = np.linspace(min(erasures) - 0.003, max(erasures), 25)
    lowest = min(point.interval[1] for point in points)
    ax = plots.axes("erasure probability", "frame error rate", title, ax, yscale="log")
    ax.plot(x, estimate.waterfall(x), color=plots.BLUE, label="estimated waterfall")
    expected = f"floor: expected sets of {estimate.smallest_set} bits or more"
    ax.plot(x, estimate.floor(x), "--", color=plots.ORANGE, label=expected)
    if weights:
        name = "floor: the sets found in this code"
        ax.plot(x, floor_of(weights, x), color=plots.GREEN, label=name)
    plots.draw_points(ax, "", points, color=plots.BLUE, label="all counted errors")
    small = [point for point in map(_only_small, points) if point.errors]
    look = {"color": plots.GREEN, "marker": "s", "markerfacecolor": "white"}
    plots.draw_points(ax, "", small, label=f"those with at most {SMALL} bits left", **look)
    ax.set_ylim(lowest / 100, 1.5)
    return ax


def confirmed(results: Results, name: str) -> h.Point:
    """The count that stands for the best code `name`. It was made after its search had ended."""
    return records.to_point(results[result_name("recount", name)])


@renamed_argument("record", "name")
def overtaken(results: Results, name: str, rival: str) -> Table:
    """Where the `rival`'s estimated FER falls below the counted floor of the best code `name`."""
    point = confirmed(results, name)
    length = results.curve(rival, BEST_CODES[name].length).length
    estimate = pg.Estimate(results.ensemble(rival), length)
    erasures = np.arange(point.erasure, 0, -0.0001)
    floors = np.array([counted_floor(point, erasure) for erasure in erasures])
    first = np.flatnonzero(estimate.fer(erasures) < floors)[0]
    counted = {
        "what": f"floor of {plots.label(name)}",
        "erasure": f"{point.erasure:.3f}",
        "FER": f"{_only_small(point).fer:.0e}",
        "kind": "counted",
    }
    estimated = {
        "what": f"{rival} overtakes it",
        "erasure": f"{erasures[first]:.3f}",
        "FER": f"{floors[first]:.0e}",
        "kind": "estimated",
    }
    return Table([counted, estimated])


def best_code_floors(results: Results) -> Table:
    """Draw `floor` for each best code, and return both floors where it was confirmed."""
    rows: list[Fields] = []
    for (name, aim), ax in zip(BEST_CODES.items(), plots.panels(2, 2).flat, strict=True):
        curve, point = results.curve(name, aim.length), confirmed(results, name)
        estimate = pg.Estimate(results.ensemble(name), curve.length, _SMALLEST_SET)
        found = results[result_name("sets", name)]
        weights = [weight for weight, sets in found["sets by weight"] for _ in range(sets)]
        title = f"{plots.label(name)}, length {curve.length} ({results.own_origin})"
        floor([*curve.points, point], estimate, weights, title, ax)
        if rows:
            ax.legend().set_visible(False)
        else:
            ax.legend(fontsize=7)
        row = {
            "code": name,
            "lightest set found": min(weights, default="none"),
            "floor, expected": estimate.floor(point.erasure)[0],
            "from the sets found": floor_of(weights, point.erasure)[0] if weights else "",
            "small failures counted": _only_small(point).fer,
        }
        rows.append(row)
    plots.show()
    return Table(rows)


class _Evidence(NamedTuple):
    """How we know that a best code keeps its FER, and up to which erasure probability."""

    erasure: float
    errors: str
    interval: str


def _evidence(results: Results, name: str) -> _Evidence:
    if name in LOW_FLOOR:
        _, ours = low_floors.rival_and_ours(results, name)
        return _Evidence(ours.estimate.erasure_at(LOW_FLOOR[name].fer), "estimated", "")
    point = confirmed(results, name)
    low, high = point.interval
    return _Evidence(point.erasure, f"{point.errors} in {point.frames}", f"{low:.1e} to {high:.1e}")


def _kind(design: h.Ensemble) -> str:
    """An added node is a GC node if it has more than one check, and else an extra check."""
    if any(component.length - component.dimension > 1 for component in design.doping.values()):
        return "doped"
    return "with extra checks" if design.doping else "plain"


def best_code_table(results: Results) -> Table:
    """Each best code, with the erasure probability that it bears and the limit for its size."""
    rows = []
    for name, aim in (BEST_CODES | LOW_FLOOR).items():
        curve = results.curve(name, aim.length)
        design = results.ensemble(name)
        evidence = _evidence(results, name)
        row = {
            "code": name,
            "length": curve.length,
            "rate": curve.dimension / curve.length,
            "kind": _kind(design),
            "degree": f"{design.average_degree:.2f}",
            "wanted FER": f"{aim.fer:.0e}",
            "at erasure": evidence.erasure,
            "errors": evidence.errors,
            "95% interval": evidence.interval,
            "no code passes": erasure_limit(curve.length, curve.dimension, aim.fer),
        }
        rows.append(row)
    return Table(rows)
