"""The functions that do the long runs for the paper. Each returns plain data, fit for JSON."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from scipy.special import ndtri

import helpers as h
import pd_gldpc as pg
from helpers.ensembles.components import named_component
from helpers.files import records
from helpers.study import paper
from helpers.support.jsonfile import Fields
from helpers.support.progress import progress

_FULL_COUNT = 1e-4  # a deeper curve still has a point this low with all its errors counted
_AIM = 0.65  # points aim at this times a power of ten, so that the last lands under its goal
_LEAST_FALL = 2.5  # a point aims at least so many times lower than the one before it


def _next_erasure(points: list[h.Point], goal: float) -> float:
    """Extend falling `points` to the next decade. A waterfall is straight on a probit scale."""
    last = points[-1]
    clearly_higher = [point for point in points if point.fer > 3 * last.fer]
    before = clearly_higher[-1] if clearly_higher else points[0]
    next_decade = 10 ** np.floor(np.log10(last.fer / _AIM / _LEAST_FALL))
    aim = _AIM * max(goal, next_decade)
    fall = (ndtri(before.fer) - ndtri(last.fer)) / (before.erasure - last.erasure)
    step = (ndtri(last.fer) - ndtri(aim)) / max(fall, 1e-9)
    return round(last.erasure - float(np.clip(step, 0.0002, 0.05)), 4)


def _descend(
    points: list[h.Point], count: Callable[[float], list[h.Point]], goal: float, least_errors: int
) -> list[h.Point]:
    """Add points until one with `least_errors` errors has a FER of at most `goal`."""
    while True:
        usable = [point for point in points if point.errors >= least_errors]
        if len(usable) < 2 or usable[-1].fer <= goal or usable[-1].erasure <= 0.05:
            return points
        erasure = _next_erasure(usable, goal)
        if any(point.erasure == erasure for point in points):  # it had too few errors
            return points
        points = sorted([*points, *count(erasure)], key=lambda point: -point.erasure)


def curve(
    results: "h.Results",
    code: str,
    length: int,
    goal: float,
    errors: int,
    frames: int,
    smooth_frames: int,
    seed: int,
) -> Fields:
    """Counted points, about a decade apart, until the FER is at most `goal`; and a smooth curve."""
    lifted = results.code(code, length, seed)
    smooth = h.smooth_curve(lifted, smooth_frames, seed, **results.engine)
    count = partial(h.simulate, lifted, errors=errors, frames=frames, seed=seed, **results.engine)
    points = count([smooth.erasure_at(_AIM), smooth.erasure_at(_AIM / 10)])
    # The last point may stop at its frames, with few errors. So a second pass makes sure of a
    # point with all its errors at a FER of 1e-4, or at the goal if that is higher.
    points = _descend(points, count, goal, least_errors=0)
    points = _descend(points, count, max(goal, _FULL_COUNT), least_errors=errors)
    return {
        "length": lifted.length,
        "dimension": lifted.dimension,
        "girth": lifted.girth,
        "points": [records.from_point(point) for point in points],
        "survived": list(smooth.survived),
    }


def table_2(
    _: object,
    y_maxes: list[int],
    draws: int,
    seed: int,
    placements: Sequence[str] = ("peg", "random"),
    cap: int = paper.ASSUMED_CAP,
) -> list[Fields]:
    """Algorithm 2 from the paper's node counts and from ours, for each placement and seed."""
    rows = []
    for y_max, draw in progress(list(product(y_maxes, range(seed, seed + draws))), "Table 2"):
        ours = h.evolved_distribution(y_max, draw)
        sources = [("ours", ours.node_counts(), ours)]
        if y_max in paper.MENDED_DISTRIBUTIONS:
            sources.append(("paper", paper.counts(y_max), paper.MENDED_DISTRIBUTIONS[y_max]))
        for (source, counts, distribution), placement in product(sources, placements):
            pair = h.doped_pair(counts, y_max, placement, draw)
            row = {
                "y_max": y_max,
                "source": source,
                "placement": placement,
                "seed": draw,
                "counts": ",".join(map(str, counts)),
                "distribution": round(distribution.threshold, 6),
                "G_c": round(pair.thresholds[0], 6),
                "G_p": round(pair.thresholds[pair.y], 6),
                "G_c capped": round(h.threshold(pair.conventional, cap), 6),
                "G_p capped": round(h.threshold(pair.doped, cap), 6),
                "y": pair.y,
                "tries": pair.tries,
            }
            rows.append(row)
    return rows


def readings(
    results: "h.Results",
    shape: list[int],
    doped: list[int],
    variants: dict[str, Fields],
    runs: int,
    seed: int,
    **options: Any,
) -> list[Fields]:
    """Algorithm 3 over `runs` seeds, in each of the `variants`: keywords of `evolve`, by name."""
    doping = dict.fromkeys(doped, h.hamming(15))
    rows = []
    for run, (name, changes) in product(range(seed, seed + runs), variants.items()):
        found = h.evolve(shape, doping, seed=run, **options, **changes, **results.engine)
        rows.append({"seed": run, "reading": name} | records.from_search(found))
    return rows


def algorithm_3(
    results: "h.Results",
    shape: list[int],
    doped: list[int],
    rate: float | None,
    max_entry: int,
    generations: int,
    runs: int,
    seed: int,
) -> list[Fields]:
    """Algorithm 3 over `runs` seeds, as printed and with truncation."""
    variants: dict[str, Fields] = {"as printed": {}, "truncated": {"truncate": True}}
    options = {"rate": rate, "max_entry": max_entry, "generations": generations}
    rows = readings(results, shape, doped, variants, runs, seed, **options)
    return [{"truncate": row["reading"] == "truncated"} | row for row in rows]


def design(
    results: "h.Results",
    shape: list[int],
    doped: list[int],
    rate: float,
    components: list[str] | None = None,
    **options: Any,
) -> Fields:
    """One annealing search; `options` go to `anneal`."""
    doping = dict.fromkeys(doped, h.hamming(15))
    codes = [named_component(name) for name in components or []]
    found = pg.anneal(shape, doping, rate, components=codes, **options, **results.engine)
    return records.from_search(found)


def confirmation(
    results: "h.Results",
    codes: list[str],
    length: int,
    erasure: float,
    frames: int,
    runs: int,
    seed: int,
) -> list[Fields]:
    """One counted point for each of `codes`, with liftings and erasures that chose nothing."""
    rows = []
    for run, name in product(range(seed, seed + runs), codes):
        code = results.code(name, length, run)
        (point,) = h.simulate(code, erasure, frames=frames, seed=run, **results.engine)
        rows.append({"code": name, "seed": run, "point": records.from_point(point)})
    return rows
