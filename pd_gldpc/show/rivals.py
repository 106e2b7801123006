"""Our searches and designs beside the paper's, as figures and tables."""

from collections.abc import Mapping

import numpy as np

import helpers as h
from helpers.search.common import SearchResult
from helpers.show import plots
from helpers.show.notebook import Table, span
from helpers.show.plots import BLACK
from helpers.study import paper
from helpers.study.curves import Curve
from helpers.study.results import Results


def rival_searches(results: Results, size: str) -> dict[str, list[SearchResult]]:
    """Algorithm 3 as printed, its reading with the best mean, and annealing, on one C2 space."""
    runs = results.readings(f"C2 {size}")
    best = max(runs, key=lambda name: float(np.mean([run.threshold for run in runs[name]])))
    return {
        "Algorithm 3 as printed": runs["as printed"],
        f"Algorithm 3, {best}": runs[best],
        "annealing": results.searches(f"race_{size}"),
    }


def searches_by_time(results: Results) -> None:
    """The `rival_searches` against CPU time."""
    for size, ax in zip(["8x16", "4x12"], plots.panels(2), strict=True):
        mark = h.threshold(paper.DESIGNS[f"C2 {size}"])
        plots.axes("CPU seconds", "best threshold", f"{size} ({results.origin})", ax, xscale="log")
        ax.set_ylim(0.84 * mark, 1.015 * mark)
        plots.searches(ax, rival_searches(results, size), by_time=True)
        ax.axhline(mark, color=BLACK, linewidth=0.7, label="the paper's matrix")
    plots.show()


def threshold_and_degree(designs: Mapping[str, h.Ensemble]) -> None:
    """Each design as one marker, at rate 1/2 on the left and 2/3 on the right."""
    half, two_thirds = plots.panels(2, height=4.4)
    plots.axes("average degree", "threshold", "rate 1/2", half)
    plots.axes("average degree", "threshold", "rate 2/3", two_thirds)
    for name, design in designs.items():
        ax = half if design.rate < 0.6 else two_thirds
        look = {"linestyle": "none", "markersize": 8, "label": plots.label(name)}
        ax.plot(design.average_degree, h.threshold(design), **look, **plots.style(name))
    plots.show()


def search_table(results: Results) -> Table:
    """The numbers behind the comparison of the searches."""
    return Table(
        {
            "size": size,
            "search": name,
            "seeds": len(runs),
            "thresholds": span([run.threshold for run in runs]),
            "CPU seconds each": round(float(np.mean([run.seconds[-1] for run in runs]))),
        }
        for size in ("8x16", "4x12")
        for name, runs in rival_searches(results, size).items()
    )


def strengths(designs: Mapping[str, h.Ensemble], curves: Mapping[str, Curve]) -> Table:
    """Several measures of each simulated design, since no design wins on all."""
    return Table(
        {
            "code": plots.label(name),
            "average degree": designs[name].average_degree,
            "threshold": h.threshold(designs[name]),
            "in 50 iterations": h.threshold(designs[name], 50),
            "distance ratio": h.distance_ratio(designs[name]),
            "erasure at FER 1e-3": curve.erasure_at(1e-3),
        }
        for name, curve in curves.items()
    )
