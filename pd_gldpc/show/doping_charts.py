"""The comparisons of doping, as figures and tables. A marker is one search, or one lifting."""

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.axes import Axes

from helpers.show import plots
from helpers.show.notebook import Table, span
from helpers.study.results import Results
from helpers.support.counting import exact_interval
from helpers.support.renaming import renamed_argument
from pd_gldpc.verdicts.doping_comparisons import (
    FER_COMPARISONS,
    THRESHOLD_COMPARISONS,
    Outcome,
    outcomes,
    winner,
)

_SHIFTS = {"doped": -0.14, "undoped": 0.14}  # of a side's markers from the comparison's line


def _fers(outcome: Outcome) -> list[float]:
    """A lifting with no errors stands at its upper bound."""
    return [
        errors / frames if errors else exact_interval(0, frames)[1]
        for errors, frames in outcome.counts
    ]


def _strips(
    ax: Axes,
    results: Results,
    comparisons: Mapping[str, str],
    values: Callable[[Outcome], list[float]],
) -> None:
    """A line for each comparison, with the doped side just above it and the undoped just below."""
    for line, comparison in enumerate(comparisons):
        for side, found in outcomes(results, comparison).items():
            x = [value for outcome in found for value in values(outcome)]
            look = plots.style(side)
            look.update(linestyle="none", markersize=5, alpha=0.75)
            ax.plot(x, [line + _SHIFTS[side]] * len(x), label=side if line == 0 else None, **look)
    ax.set_yticks(range(len(comparisons)), comparisons.values(), fontsize=9)
    ax.set_ylim(len(comparisons) - 0.5, -0.5)
    ax.tick_params("x", which="minor", labelbottom=False)


def thresholds(results: Results, marks: Mapping[str, float]) -> None:
    """The comparisons for the threshold, with named `marks` to compare with."""
    ax = plots.panels(width=8, height=3.2)
    plots.axes("threshold (right is better)", "the cap", f"8x16 ({results.own_origin})", ax)
    _strips(ax, results, THRESHOLD_COMPARISONS, lambda outcome: [outcome.threshold])
    for (name, mark), dashes in zip(marks.items(), [":", "--"], strict=False):
        ax.axvline(mark, color=plots.BLACK, linestyle=dashes, linewidth=1, label=name)
    ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    plots.show()


@renamed_argument("heats", "comparisons")
def error_rates(results: Results, comparisons: Mapping[str, str] = FER_COMPARISONS) -> None:
    """The frame error rates and the distance ratios of the designs in these `comparisons`."""
    left, right = plots.panels(2, width=5, height=1.6 + 0.4 * len(comparisons))
    title = f"each lifting ({results.own_origin})"
    plots.axes("frame error rate (left is better)", "comparison", title, left, xscale="log")
    title = f"each design ({results.own_origin})"
    plots.axes("distance ratio (right is better)", "", title, right, xscale="log")
    _strips(left, results, comparisons, _fers)
    _strips(right, results, comparisons, lambda outcome: [outcome.distance_ratio])
    for ax in left, right:  # out to whole decades, so that at least two ticks have labels
        low, high = np.log10(ax.dataLim.intervalx.clip(min=ax.dataLim.minposx))
        ax.set_xlim(10 ** np.floor(low), 10 ** np.ceil(high))
    right.set_yticklabels([])
    right.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    left.legend().set_visible(False)
    plots.show()


@renamed_argument("heats", "comparisons")
def table(results: Results, comparisons: Mapping[str, str], in_db: bool = False) -> Table:
    """For each side of each comparison: its range of thresholds, and what it spent."""
    rows = []
    for comparison, words in comparisons.items():
        for side, found in outcomes(results, comparison).items():
            row = {
                "comparison": words,
                "side": side,
                "threshold": span([outcome.threshold for outcome in found], 2 if in_db else 4),
                "degree": f"{np.mean([one.ensemble.average_degree for one in found]):.2f}",
                "work": f"{np.mean([one.ensemble.decoding_work for one in found]):.2f}",
                "CPU s": f"{np.median([outcome.seconds for outcome in found]):.1f}",
            }
            if found[0].counts:
                row["median FER"] = f"{np.median([outcome.fer for outcome in found]):.1e}"
            rows.append(row)
    return Table(rows)


@renamed_argument("heats", "comparisons")
def winners(results: Results, comparisons: Mapping[str, str], in_db: bool = False) -> Table:
    """Which side is ahead in each measure of each comparison, beyond what luck explains."""
    rows = []
    for comparison, words in comparisons.items():
        sides = outcomes(results, comparison)
        is_simulated = bool(sides["doped"][0].counts)
        row = {
            "comparison": words,
            "threshold": winner(sides, "threshold", lower_wins=in_db),
            "FER": winner(sides, "fer", lower_wins=True) if is_simulated else "",
            "distance ratio": winner(sides, "distance_ratio"),
        }
        rows.append(row)
    return Table(rows)
