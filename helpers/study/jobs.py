"""The functions that do the long runs. Each returns plain data, fit for a JSON file."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import Any, NamedTuple, Protocol

import numpy as np
from scipy.special import ndtri

from helpers.codes.code import Code
from helpers.codes.lifting import lift
from helpers.ensembles.components import hamming, named_component
from helpers.ensembles.ensemble import Ensemble, factor_for
from helpers.ensembles.growth import distance_ratio
from helpers.ensembles.thresholds import threshold
from helpers.erasure.simulation import Point, simulate
from helpers.erasure.smooth import smooth_curve
from helpers.files import records
from helpers.search.algorithm_2 import doped_pair
from helpers.search.algorithm_3 import evolve
from helpers.search.annealing import anneal
from helpers.search.distributions import evolved_distribution
from helpers.study import paper
from helpers.support.jsonfile import Record
from helpers.support.progress import progress
from helpers.support.workers import Engine

_FULL_COUNT = 1e-4  # a deeper curve still has a point this low with all its errors counted
_AIM = 0.65  # points aim at this times a power of ten, so that the last lands under its goal


class Bench(Protocol):
    """What a job needs of the `Results` that runs it."""

    engine: Engine

    def ensemble(self, name: str) -> Ensemble:
        """The design `name`."""

    def code(self, name: str, length: int, seed: int = 1) -> Code:
        """The code `name`, lifted to about `length` sent bits."""


def _next_erasure(points: list[Point], goal: float) -> float:
    """Extend falling `points` to the next decade. A waterfall is straight on a probit scale."""
    last = points[-1]
    clearly_higher = [point for point in points if point.fer > 3 * last.fer]
    before = clearly_higher[-1] if clearly_higher else points[0]
    aim = _AIM * max(goal, 10 ** np.floor(np.log10(last.fer / _AIM / 2.5)))
    fall = (ndtri(before.fer) - ndtri(last.fer)) / (before.erasure - last.erasure)
    step = (ndtri(last.fer) - ndtri(aim)) / max(fall, 1e-9)
    return round(last.erasure - float(np.clip(step, 0.0002, 0.05)), 4)


def _descend(
    points: list[Point], count: Callable[[float], list[Point]], goal: float, least_errors: int
) -> list[Point]:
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
    results: Bench,
    code: str,
    length: int,
    goal: float,
    errors: int,
    frames: int,
    smooth_frames: int,
    seed: int,
) -> Record:
    """Counted points, about a decade apart, until the FER is at most `goal`; and a smooth curve."""
    lifted = results.code(code, length, seed)
    smooth = smooth_curve(lifted, smooth_frames, seed, **results.engine)
    count = partial(simulate, lifted, errors=errors, frames=frames, seed=seed, **results.engine)
    points = count([smooth.erasure_at(_AIM), smooth.erasure_at(_AIM / 10)])
    for depth, least_errors in (goal, 0), (max(goal, _FULL_COUNT), errors):
        points = _descend(points, count, depth, least_errors)
    return {
        "length": lifted.length,
        "dimension": lifted.dimension,
        "girth": lifted.girth,
        "points": [records.from_point(point) for point in points],
        "survived": list(smooth.survived),
    }


def table_2(
    _: Bench | None,
    y_maxes: list[int],
    draws: int,
    seed: int,
    placements: Sequence[str] = ("peg", "random"),
    cap: int = paper.ASSUMED_CAP,
) -> list[Record]:
    """Algorithm 2 from the paper's node counts and from ours, for each placement and seed."""
    rows = []
    for y_max, draw in progress(list(product(y_maxes, range(seed, seed + draws))), "Table 2"):
        ours = evolved_distribution(y_max, draw)
        sources = [("ours", ours.node_counts(), ours)]
        if y_max in paper.MENDED_DISTRIBUTIONS:
            sources.append(("paper", paper.counts(y_max), paper.MENDED_DISTRIBUTIONS[y_max]))
        for (source, counts, distribution), placement in product(sources, placements):
            pair = doped_pair(counts, y_max, placement, draw)
            row = {
                "y_max": y_max,
                "source": source,
                "placement": placement,
                "seed": draw,
                "counts": ",".join(map(str, counts)),
                "distribution": round(distribution.threshold, 6),
                "G_c": round(pair.thresholds[0], 6),
                "G_p": round(pair.thresholds[pair.y], 6),
                "G_c capped": round(threshold(pair.conventional, cap), 6),
                "G_p capped": round(threshold(pair.doped, cap), 6),
                "y": pair.y,
                "tries": pair.tries,
            }
            rows.append(row)
    return rows


def readings(
    results: Bench,
    shape: list[int],
    doped: list[int],
    variants: dict[str, Record],
    runs: int,
    seed: int,
    **options: Any,
) -> list[Record]:
    """Algorithm 3 over `runs` seeds, in each of the `variants`: keywords of `evolve`, by name."""
    doping, rows = dict.fromkeys(doped, hamming(15)), []
    for run, (name, changes) in product(range(seed, seed + runs), variants.items()):
        found = evolve(shape, doping, seed=run, **options, **changes, **results.engine)
        rows.append({"seed": run, "reading": name} | records.from_search(found))
    return rows


def algorithm_3(
    results: Bench,
    shape: list[int],
    doped: list[int],
    rate: float | None,
    max_entry: int,
    generations: int,
    runs: int,
    seed: int,
) -> list[Record]:
    """Algorithm 3 over `runs` seeds, as printed and with truncation."""
    variants: dict[str, Record] = {"as printed": {}, "truncated": {"truncate": True}}
    options = {"rate": rate, "max_entry": max_entry, "generations": generations}
    rows = readings(results, shape, doped, variants, runs, seed, **options)
    return [{"truncate": row["reading"] == "truncated"} | row for row in rows]


def design(
    results: Bench,
    shape: list[int],
    doped: list[int],
    rate: float,
    components: list[str] | None = None,
    **options: Any,
) -> Record:
    """One annealing search; `options` go to `anneal`."""
    doping = dict.fromkeys(doped, hamming(15))
    codes = [named_component(name) for name in components or []]
    found = anneal(shape, doping, rate, components=codes, **options, **results.engine)
    return records.from_search(found)


def race(results: Bench, runs: int, seed: int, **options: Any) -> list[Record]:
    """Single annealing chains from `runs` seeds, to set beside Algorithm 3."""
    seeds = range(seed, seed + runs)
    return [{"seed": run} | design(results, seed=run, **options) for run in seeds]


class _Candidate(NamedTuple):
    measures: Record  # its row in the stored table of candidates
    search: Record
    code: Code


def finite_design(
    results: Bench,
    caps: list[int],
    runs: int,
    length: int,
    erasure: float,
    finalists: int,
    frames: int,
    seed: int,
    **options: Any,
) -> Record:
    """Anneal under each iteration cap, rank by smooth curve, and pick by counted errors.

    A tie goes to the larger distance ratio, as the likelier to have the lower floor.
    """
    candidates = []
    for cap in caps:
        for search in race(results, runs, seed, iterations=cap, **options):
            ensemble = records.to_ensemble(search["ensemble"])
            code = lift(ensemble, factor_for(ensemble, length), seed, method="peg")
            smooth = smooth_curve(code, 1000, seed, **results.engine)
            measures = {
                "cap": cap,
                "seed": search["seed"],
                "capped threshold": search["threshold"],
                "distance ratio": distance_ratio(ensemble),
                "smooth FER": float(smooth.fer(erasure)[0]),
            }
            candidates.append(_Candidate(measures, search, code))
    candidates.sort(key=lambda candidate: candidate.measures["smooth FER"])
    for finalist in candidates[:finalists]:
        (point,) = simulate(finalist.code, erasure, frames=frames, seed=seed, **results.engine)
        finalist.measures.update(errors=point.errors, frames=point.frames)

    def rank(finalist: _Candidate) -> tuple[float, float]:
        measures = finalist.measures
        return measures["errors"] / measures["frames"], -measures["distance ratio"]

    best = min(candidates[:finalists], key=rank)
    table = [candidate.measures for candidate in candidates]
    return best.search | {"cap": best.measures["cap"], "candidates": table}


def confirmation(
    results: Bench,
    codes: list[str],
    length: int,
    erasure: float,
    frames: int,
    runs: int,
    seed: int,
) -> list[Record]:
    """One counted point for each of `codes`, with liftings and erasures that chose nothing."""
    rows = []
    for run, name in product(range(seed, seed + runs), codes):
        code = results.code(name, length, run)
        (point,) = simulate(code, erasure, frames=frames, seed=run, **results.engine)
        rows.append({"code": name, "seed": run, "point": records.from_point(point)})
    return rows


def code_digests(results: Bench, rebuilt: list[list[Any]]) -> list[Record]:
    """A fingerprint of each code that is `rebuilt` from its [name, length, seed]."""
    rows = []
    for name, length, lifting in progress(rebuilt, "codes"):
        code = results.code(name, length, lifting)
        row = {"code": name, "length": code.length, "seed": lifting}
        rows.append(row | {"digest": code._fingerprint()})
    return rows
