"""The tables that set our results beside the paper's, or beside each other."""

from collections.abc import Mapping, Sequence

import numpy as np

import helpers as h
from helpers.erasure.limit import erasure_limit
from helpers.files import records
from helpers.show import plots
from helpers.show.comparisons import PLACEMENT_WORDS
from helpers.show.notebook import Table, span
from helpers.study import paper
from helpers.study.curves import Curve
from helpers.study.results import Results, table_2_draws
from helpers.support.jsonfile import Fields


def _printed(key: str) -> str:
    return paper.PRINTED[key].text


def counted_points(points: Mapping[str, Sequence[h.Point]], small: int) -> Table:
    """Counts by code, with the failures that left fewer than `small` bits."""
    return Table(
        {
            "code": name,
            "erasure": point.erasure,
            "frames": point.frames,
            "errors": point.errors,
            f"of those, under {small} bits left": point.failures_below(small),
        }
        for name in points
        for point in points[name]
    )


def table_2_distributions() -> Table:
    """The left part of Table 2, recomputed, with the optimum of the same problem."""
    return Table(
        {
            "y_max": y_max,
            "paper's threshold": _printed(f"y_max {y_max}: distribution threshold"),
            "recomputed": distribution.threshold,
            "the optimum": h.optimal_distribution(y_max).threshold,
            "paper's counts": _printed(f"y_max {y_max}: G_c counts"),
            "recomputed counts": ",".join(map(str, distribution.node_counts())),
        }
        for y_max, distribution in paper.MENDED_DISTRIBUTIONS.items()
    )


def _draws_row(y_max: int, name: str, draws: list[Fields], ending: str = "") -> Fields:
    """With the `ending` " capped", the row has the thresholds at the assumed cap."""
    plain = np.array([draw[f"G_c{ending}"] for draw in draws])
    doped = np.array([draw[f"G_p{ending}"] for draw in draws])
    return {
        "y_max": y_max,
        "row": name,
        "G_c": span(plain.tolist()),
        "G_p": span(doped.tolist()),
        "gain": span((doped - plain).tolist()),
        "y": span([draw["y"] for draw in draws], 0),
    }


def table_2_protographs(results: Results) -> Table:
    """The right part of Table 2, beside the range of our draws under the assumed placement."""
    rows = []
    for y_max in paper.DISTRIBUTIONS:
        keys = {"G_c": "G_c threshold", "G_p": "G_p threshold", "gain": "gain", "y": "y"}
        printed = {name: _printed(f"y_max {y_max}: {key}") for name, key in keys.items()}
        draws = table_2_draws(results, y_max)
        rows += [
            {"y_max": y_max, "row": "printed in the paper"} | printed,
            _draws_row(y_max, f"{results.origin}, {len(draws)} draws", draws),
            _draws_row(y_max, f"the same, capped at {paper.ASSUMED_CAP}", draws, " capped"),
        ]
    return Table(rows)


def other_placements(results: Results) -> Table:
    """The same from the other placements, and from the node counts that we evolved ourselves."""
    rows = []
    for y_max in paper.DISTRIBUTIONS:
        for placement in "peg", "random":
            draws = table_2_draws(results, y_max, placement)
            rows.append(_draws_row(y_max, PLACEMENT_WORDS[placement], draws))
        ours = table_2_draws(results, y_max, source="ours")
        rows.append(_draws_row(y_max, "falling degree, our own counts", ours))
    return Table(rows)


def readings(results: Results, designs: Sequence[str]) -> Table:
    """Every run of Algorithm 3, by design and reading."""
    rows = []
    for design in designs:
        for name, runs in results.readings(design).items():
            capped = [h.threshold(run.ensemble, paper.ASSUMED_CAP) for run in runs]
            target = paper.value(f"{design}: threshold")
            row = {
                "design": design,
                "paper": _printed(f"{design}: threshold"),
                "reading": name,
                "ours": span([run.threshold for run in runs]),
                "capped": span(capped),
                "edges": span([run.ensemble.base.sum() for run in runs], 0),
                "reached by": f"{sum(run.threshold >= target for run in runs)} of {len(runs)}",
                "if capped": f"{sum(value >= target for value in capped)} of {len(runs)}",
            }
            rows.append(row)
    return Table(rows)


def thresholds(results: Results, names: Sequence[str]) -> Table:
    """The paper's threshold for each design, beside ours with and without the assumed cap."""
    rows = []
    for name in names:
        design = results.ensemble(name)
        degree = f"{name}: average degree"
        limit = h.threshold(design)
        row = {
            "design": plots.label(name),
            "rate": design.rate,
            "paper's threshold": _printed(f"{name}: threshold"),
            "ours": limit,
            f"capped at {paper.ASSUMED_CAP}": h.threshold(design, paper.ASSUMED_CAP),
            "gap to capacity": 1 - design.rate - limit,
            "paper's average degree": _printed(degree) if degree in paper.PRINTED else "",
            "our average degree": design.average_degree,
        }
        rows.append(row)
    return Table(rows)


def simulated(curves: Mapping[str, Curve], fresh: Mapping[str, Sequence[h.Point]]) -> Table:
    """The numbers behind one of the paper's FER figures."""
    return Table(
        {
            "code": plots.label(name),
            "length": curve.length,
            "dimension": curve.dimension,
            "girth": curve.girth,
            "fresh errors/frames": ", ".join(
                f"{point.errors}/{point.frames} at {point.erasure}" for point in fresh[name]
            ),
            "erasure at FER 1e-3": curve.erasure_at(1e-3),
            "the limit there": erasure_limit(curve.length, curve.dimension, 1e-3),
        }
        for name, curve in curves.items()
    )


def other_seeds(rows: Sequence[Fields]) -> Table:
    """Counted points at one erasure probability: a row for each seed, a column for each code."""
    by_seed: dict[int, Fields] = {}
    for row in rows:
        point = records.to_point(row["point"])
        cells = by_seed.setdefault(row["seed"], {"seed": row["seed"], "erasure": point.erasure})
        rate = f"{point.fer:.1e}" if point.errors else f"< {point.interval[1]:.1e}"
        cells[plots.label(row["code"])] = f"{rate} ({point.errors} in {point.frames})"
    return Table(by_seed.values())


def lowest_points(curves: Mapping[str, Curve]) -> Table:
    """The last point of each long run, with what its failed frames left erased."""
    rows = []
    for name, curve in curves.items():
        last = curve.points[-1]
        sizes = [bits for bits, frames in last.residuals for _ in range(frames)]
        row = {
            "code": plots.label(name),
            "erasure": last.erasure,
            "errors": last.errors,
            "frames": last.frames,
            "95% interval": "{:.1e} to {:.1e}".format(*last.interval),
            "small failures": last.failures_below(curve.length / 100),
            "fewest bits left": min(sizes, default=""),
        }
        rows.append(row)
    return Table(rows)


def smooth_against_counts(curves: Mapping[str, Curve]) -> Table:
    """The smooth estimate over each counted FER, from the top of the waterfall down."""
    rows = []
    for name, curve in curves.items():
        counted = [point for point in curve.points if point.errors]
        ratios = [curve.smooth.fer(point.erasure)[0] / point.fer for point in counted]
        rows.append({"code": name, "smooth / counted": ", ".join(f"{r:.2f}" for r in ratios)})
    return Table(rows)
