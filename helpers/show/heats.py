"""The comparisons of doping, as figures and tables. A marker is one search, or one lifting."""

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.axes import Axes

from helpers.show import plots
from helpers.show.notebook import Table
from helpers.study import race
from helpers.study.race import Trial
from helpers.study.results import Results
from helpers.study.verdicts import span
from helpers.support.counting import exact_interval


def _fers(trial: Trial) -> list[float]:
    """A lifting with no errors stands at its upper bound."""
    return [
        errors / frames if errors else exact_interval(0, frames)[1]
        for errors, frames in trial.counts
    ]


def _strips(
    ax: Axes,
    results: Results,
    heats: Mapping[str, str],
    values: Callable[[Trial], list[float]],
) -> None:
    """A line for each comparison, with the doped side just above it and the undoped just below."""
    for line, comparison in enumerate(heats):
        for (side, trials), shift in zip(
            race.trials(results, comparison).items(), (-0.14, 0.14), strict=True
        ):
            x = [value for trial in trials for value in values(trial)]
            look = plots.style(side)
            look.update(linestyle="none", markersize=5, alpha=0.75)
            ax.plot(x, [line + shift] * len(x), label=None if line else side, **look)
    ax.set_yticks(range(len(heats)), heats.values(), fontsize=9)
    ax.set_ylim(len(heats) - 0.5, -0.5)
    ax.tick_params("x", which="minor", labelbottom=False)


def thresholds(results: Results, marks: Mapping[str, float]) -> None:
    """The comparisons for the threshold, with named `marks` to compare with."""
    ax = plots.panels(width=8, height=3.2)
    plots.axes("threshold (right is better)", "the cap", f"8x16 ({results.own_origin})", ax)
    _strips(ax, results, race.THRESHOLD_HEATS, lambda trial: [trial.threshold])
    for (name, mark), dashes in zip(marks.items(), [":", "--"], strict=False):
        ax.axvline(mark, color=plots.BLACK, linestyle=dashes, linewidth=1, label=name)
    ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    plots.show()


def error_rates(results: Results, heats: Mapping[str, str] = race.FER_HEATS) -> None:
    """The frame error rates and the distance ratios of the designs in these `heats`."""
    left, right = plots.panels(2, width=5, height=1.6 + 0.4 * len(heats))
    title = f"each lifting ({results.own_origin})"
    plots.axes("frame error rate (left is better)", "comparison", title, left, xscale="log")
    title = f"each design ({results.own_origin})"
    plots.axes("distance ratio (right is better)", "", title, right, xscale="log")
    _strips(left, results, heats, _fers)
    _strips(right, results, heats, lambda trial: [trial.distance_ratio])
    for ax in left, right:  # out to whole decades, so that at least two ticks have labels
        low, high = np.log10(ax.dataLim.intervalx.clip(min=ax.dataLim.minposx))
        ax.set_xlim(10 ** np.floor(low), 10 ** np.ceil(high))
    right.set_yticklabels([])
    right.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    left.legend().set_visible(False)
    plots.show()


def table(results: Results, heats: Mapping[str, str], in_db: bool = False) -> Table:
    """For each side of each comparison: its range of thresholds, and what it spent."""
    rows = []
    for comparison, words in heats.items():
        for side, trials in race.trials(results, comparison).items():
            row = {
                "comparison": words,
                "side": side,
                "threshold": span([trial.threshold for trial in trials], 2 if in_db else 4),
                "degree": f"{np.mean([r.ensemble.average_degree for r in trials]):.2f}",
                "work": f"{np.mean([r.ensemble.decoding_work for r in trials]):.2f}",
                "CPU s": f"{np.median([trial.seconds for trial in trials]):.1f}",
            }
            if trials[0].counts:
                row["median FER"] = f"{np.median([trial.fer for trial in trials]):.1e}"
            rows.append(row)
    return Table(rows)


def winners(results: Results, heats: Mapping[str, str], in_db: bool = False) -> Table:
    """Which side is ahead in each measure of each comparison, beyond what luck explains."""
    rows = []
    for comparison, words in heats.items():
        sides = race.trials(results, comparison)
        is_simulated = bool(sides["doped"][0].counts)
        row = {
            "comparison": words,
            "threshold": race.winner(sides, "threshold", lower_wins=in_db),
            "FER": race.winner(sides, "fer", lower_wins=True) if is_simulated else "",
            "distance ratio": race.winner(sides, "distance_ratio"),
        }
        rows.append(row)
    return Table(rows)
