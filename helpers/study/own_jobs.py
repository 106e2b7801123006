"""The long runs that go beyond the paper: our designs, the comparisons of doping, the records."""

from collections import Counter
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

import helpers as h
from helpers.ensembles.components import named_component
from helpers.files import records
from helpers.study import jobs
from helpers.support.jsonfile import Fields
from helpers.support.progress import progress

if TYPE_CHECKING:
    from helpers.beyond.design.best_code import Contender

_LISTED_WEIGHTS = 5


def race(results: "h.Results", runs: int, seed: int, **options: Any) -> list[Fields]:
    """Single annealing chains from `runs` seeds, to set beside Algorithm 3."""
    seeds = range(seed, seed + runs)
    return [{"seed": run} | jobs.design(results, seed=run, **options) for run in seeds]


def finite_design(
    results: "h.Results",
    caps: list[int],
    runs: int,
    length: int,
    erasure: float,
    finalists: int,
    frames: int,
    seed: int,
    **options: Any,
) -> Fields:
    """Anneal under each iteration cap, rank by smooth curve, and pick by counted errors.

    A tie goes to the larger distance ratio, as the likelier to have the lower floor.
    """
    table, searches, codes = [], {}, {}
    for cap in caps:
        for search in race(results, runs, seed, iterations=cap, **options):
            ensemble = records.to_ensemble(search["ensemble"])
            code = h.lift(ensemble, h.factor_for(ensemble, length), seed, method="peg")
            smooth = h.smooth_curve(code, 1000, seed, **results.engine)
            row = {
                "cap": cap,
                "seed": search["seed"],
                "capped threshold": search["threshold"],
                "distance ratio": h.distance_ratio(ensemble),
                "smooth FER": float(smooth.fer(erasure)[0]),
            }
            table.append(row)
            searches[cap, row["seed"]], codes[cap, row["seed"]] = search, code
    table.sort(key=lambda row: row["smooth FER"])
    for row in table[:finalists]:
        code = codes[row["cap"], row["seed"]]
        (point,) = h.simulate(code, erasure, frames=frames, seed=seed, **results.engine)
        row.update(errors=point.errors, frames=point.frames)
    best = min(table[:finalists], key=lambda r: (r["errors"] / r["frames"], -r["distance ratio"]))
    return searches[best["cap"], best["seed"]] | {"cap": best["cap"], "candidates": table}


def code_digests(results: "h.Results", rebuilt: list[list[Any]]) -> list[Fields]:
    """A fingerprint of each code that is `rebuilt` from its [name, length, seed]."""
    rows = []
    for name, length, lifting in progress(rebuilt, "codes"):
        code = results.code(name, length, lifting)
        row = {"code": name, "length": code.length, "seed": lifting}
        rows.append(row | {"digest": code._fingerprint()})
    return rows


def _trial_point(results: "h.Results", code: h.Code, trial: Fields, seed: int) -> Fields:
    """One counted point, on the channel that `trial` names by its "erasure" or its "ebn0"."""
    limits, engine = (trial["errors"], trial["frames"]), results.engine
    if "erasure" in trial:
        return records.from_point(h.simulate(code, trial["erasure"], *limits, seed, **engine)[0])
    counted = code.message_bits if trial.get("message_only") else None
    (point,) = h.awgn.simulate(
        code,
        trial["ebn0"],
        *limits,
        trial["iterations"],
        seed,
        counted=counted,
        schedule=trial.get("schedule", "layered"),
        **engine,
    )
    return records.from_point(point)


def comparison(
    results: "h.Results",
    shape: list[int],
    sides: dict[str, list[str]],
    started_columns: int,
    runs: int,
    steps: int,
    seed: int,
    doped_steps: int | None = None,
    trial: Fields | None = None,
    **options: Any,
) -> list[Fields]:
    """One comparison of doping: the same search at rate 1/2 for each side, from `runs` seeds.

    `sides` lists the components that "doped" and "undoped" may use. Each starts with its first,
    if any, on `started_columns` columns, and the doped side must keep a GC column. Where its
    steps are cheaper, `doped_steps` gives it more, for about the same CPU time. With a `trial`,
    every design is lifted and simulated. `options` go to `anneal`.
    """
    rows = []
    for run, side in product(range(seed, seed + runs), sides):
        components = [named_component(name) for name in sides[side]]
        found = h.anneal(
            shape,
            dict.fromkeys(range(started_columns), components[0]) if components else None,
            1 / 2,
            components=components,
            min_gc_columns=int(side == "doped"),
            steps=doped_steps if doped_steps and side == "doped" else steps,
            seed=run,
            **options,
            **results.engine,
        )
        _, score = found.history[-1]
        row: Fields = {
            "side": side,
            "seed": run,
            "ensemble": records.from_ensemble(found.ensemble),
            "score": score,
            "threshold": found.threshold,
            "distance ratio": h.distance_ratio(found.ensemble),
            "seconds": round(found.seconds[-1], 2),
            "points": [],
        }
        if trial:
            factor = h.factor_for(found.ensemble, options.get("length") or trial["length"])
            for lifting in range(seed, seed + trial["liftings"]):
                code = h.lift(found.ensemble, factor, lifting)
                row["points"].append(_trial_point(results, code, trial, lifting))
        rows.append(row)
    return rows


def _summary(contender: "Contender") -> Fields:
    counted = contender.counted
    return {
        "family": contender.family,
        "lifting seed": contender.lifting_seed,
        "broken sets": list(contender.broken),
        "lightest sets": list(contender.weights[:_LISTED_WEIGHTS]),
        "predicted": contender.predicted,
        "counted": [counted.erasure, counted.errors, counted.frames] if counted else None,
    }


def record(results: "h.Results", **options: Any) -> Fields:
    """The winner of `best_code`, to which the `options` go."""
    found = h.best_code(**options, **results.engine)
    winner = found.contenders[0]
    return {
        "ensemble": records.from_ensemble(found.ensemble),
        "lifting seed": winner.lifting_seed,
        "trades": [list(trade) for trade in winner.trades],
        "point": records.from_point(found.point),
        "contenders": [_summary(contender) for contender in found.contenders],
    }


def recount(results: "h.Results", code: str, length: int, seed: int, **trial: Any) -> Fields:
    """One counted point of a named code. Here `seed` chooses the frames, and not the lifting."""
    return _trial_point(results, results.code(code, length, 1), trial, seed)


def set_weights(
    results: "h.Results", code: str, length: int, erasure: float, frames: int, seed: int
) -> Fields:
    """How many stopping sets of each weight a search finds in a named code."""
    workers, executor = results.engine["workers"], results.engine["executor"]
    lifted = results.code(code, length, 1)
    found = h.stopping_sets(lifted, erasure, frames, seed, workers, executor=executor)
    return {"sets by weight": sorted(Counter(found.weights).items())}


def gaussian_design(
    results: "h.Results",
    shape: list[int],
    caps: list[int],
    runs: int,
    highest: float,
    trial: Fields,
    seed: int,
    **options: Any,
) -> Fields:
    """Anneal at rate 1/2 under each iteration cap, and choose by the FER in the `trial`.

    Only a design whose threshold is at most `highest` dB gets that far.
    """
    searches, table = [], []
    for cap, run in product(caps, range(seed, seed + runs)):
        aim: Fields = {"rate": 1 / 2, "channel": "awgn", "iterations": cap}
        found = h.anneal(shape, seed=run, **aim, **options, **results.engine)
        row: Fields = {"cap": cap, "seed": run, "threshold": found.threshold}
        if found.threshold <= highest:
            factor = h.factor_for(found.ensemble, trial["length"])
            code = h.lift(found.ensemble, factor, seed, method=trial.get("method", "untangled"))
            point = _trial_point(results, code, trial, seed)
            row |= {"errors": point["errors"], "frames": point["frames"]}
            searches.append((point["errors"] / point["frames"], found))
        table.append(row)
    _, best = min(searches, key=lambda pair: pair[0])
    return records.from_search(best) | {"candidates": table}


def gaussian_curve(
    results: "h.Results", code: str, length: int, start: float, goal: float, seed: int, **trial: Any
) -> Fields:
    """Counted points a tenth of a dB apart, from `start` until the FER is at most `goal`.

    `seed` chooses the noise, and also the lifting, unless the `trial` has a seed for its "lifting".
    """
    lifted, points = results.code(code, length, trial.get("lifting", seed)), list[Fields]()
    while not points or points[-1]["errors"] / points[-1]["frames"] > goal:
        ebn0 = round(start + len(points) / 10, 2)
        points.append(_trial_point(results, lifted, trial | {"ebn0": ebn0}, seed))
    return {"length": lifted.length, "dimension": lifted.dimension, "points": points}


def finer_doping(
    results: "h.Results",
    designs: list[str],
    shape: list[int],
    degrees: list[int],
    draws: int,
    copies: int,
    seed: int,
) -> Fields:
    """The best doping of each kind: for the `designs`' bare matrices, and for random ones."""
    from helpers.beyond import finer  # only now, since the paper's notebooks load this file too

    named, drawn = [], []
    for name in designs:
        bare = h.Ensemble(results.ensemble(name).base)
        named += [{"matrix": name} | row for row in finer.best_by_way(bare, copies)]
    for draw in range(seed, seed + draws):
        bare = finer.random_matrix(shape, degrees, np.random.default_rng(draw))
        drawn.append({row["way"]: row["threshold"] for row in finer.best_by_way(bare, copies)})
    return {"designs": named, "random": drawn}
