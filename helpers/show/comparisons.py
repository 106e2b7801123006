"""The figures that set our long runs beside the paper, or beside each other."""

from collections.abc import Sequence

import numpy as np

import helpers as h
from helpers.search.common import SearchResult
from helpers.show import plots
from helpers.show.plots import BLACK, GREY, PALETTE
from helpers.study import paper
from helpers.study.results import Results, table_2_draws
from helpers.support.jsonfile import Fields

PLACEMENT_WORDS = {"falling": "falling degree", "peg": "rising degree", "random": "at random"}


def placements(results: Results) -> None:
    """Every draw of G_c and G_p from the paper's node counts, by the order of placing."""
    for y_max, ax in zip(paper.DISTRIBUTIONS, plots.panels(3, width=3.7), strict=True):
        plots.axes(
            "placement", "threshold", f"y_max {y_max} ({results.origin})", ax, xlim=(-0.5, 2.5)
        )
        ax.set_xticks(range(3), PLACEMENT_WORDS.values(), fontsize=8)
        for graph, shift in ("G_c", -0.12), ("G_p", 0.12):
            look = plots.style(graph)
            for k, placement in enumerate(PLACEMENT_WORDS):
                values = [draw[graph] for draw in table_2_draws(results, y_max, placement)]
                ax.plot([k + shift] * len(values), values, linestyle="none", markersize=4, **look)
            printed = paper.value(f"y_max {y_max}: {graph} threshold")
            ax.axhline(printed, color=look["color"], linewidth=1, label=f"the paper's {graph}")
    plots.show()


def live_search(found: SearchResult) -> None:
    """A search's best threshold so far, under capacity."""
    ax = plots.axes("trials", "best threshold so far", "the live search")
    plots.searches(ax, {"best matrix": [found]})
    ax.axhline(1 - found.ensemble.rate, color=BLACK, linestyle=":", label="capacity")
    plots.show()


def readings(results: Results, design: str, names: Sequence[str] | None = None) -> None:
    """The best member's threshold and edges by generation, a line for each seed of a reading."""
    printed = paper.DESIGNS[design]
    runs = results.readings(design)
    left, right = plots.panels(2, width=5.4, height=4.2)
    title = f"{design} ({results.origin})"
    plots.axes("generation", "threshold of the best matrix", title, left, xscale="log")
    plots.axes("generation", "its number of edges", title, right, xscale="log")
    population = 10 * printed.base.size
    for name, color in zip(runs, PALETTE, strict=False):
        if names is not None and name not in names:
            continue
        for k, run in enumerate(runs[name]):
            trials, best = np.transpose(run.history)
            generations = np.maximum(trials / population, 1)
            look: Fields = {"where": "post", "color": color, "linewidth": 1}
            left.step(generations, best, label=name if k == 0 else None, **look)
            right.step(generations, run.edges, **look)
    target = paper.value(f"{design}: threshold")
    left.axhline(target, color=BLACK, linestyle=":", label="the paper's value")
    edges = printed.base.sum()
    right.axhline(edges, color=BLACK, linestyle=":", label=f"the paper's matrix: {edges}")
    right.set_ylim(bottom=0)
    plots.show()


def caps(names: Sequence[str]) -> None:
    """How far each design's threshold is from the paper's value, against the iteration cap."""
    limits = np.unique(np.geomspace(50, 20_000, 60).astype(int))
    ax = plots.axes(
        "iteration cap", "our threshold minus the paper's", xscale="log", ylim=(-0.01, 0.003)
    )
    for name in names:
        capped = np.array([h.threshold(paper.DESIGNS[name], cap) for cap in limits])
        excess = capped - paper.value(f"{name}: threshold")
        dashes = "--" if "4x12" in name else "-"
        ax.plot(limits, excess, dashes, markevery=6, label=plots.label(name), **plots.style(name))
    ax.axhline(0, color=BLACK, linewidth=0.7)
    ax.axvline(paper.ASSUMED_CAP, color=GREY, linestyle=":", label="the cap that we assume")
    plots.show()
