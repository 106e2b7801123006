"""The long runs that go beyond the paper: our designs, comparisons of doping, best codes."""

from collections import Counter
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import helpers as h
import pd_gldpc as pg
from helpers.ensembles.components import named_component
from helpers.files import records
from helpers.support.jsonfile import Fields
from helpers.support.progress import progress
from pd_gldpc.remake import jobs

if TYPE_CHECKING:
    from pd_gldpc.design.contenders import Contender

_LISTED_WEIGHTS = 5


class _Candidate(NamedTuple):
    """One of the designs among which a job chooses."""

    search: Fields  # the search that found it, as it is stored
    code: h.Code
    row: Fields  # its line in the stored table of all candidates


class _Simulation(NamedTuple):
    """How one point of a code is counted. It has either an `erasure` or an `ebn0`.

    Two jobs take these settings as their parameter `trial`, which is its name in stored results.
    """

    errors: int
    frames: int
    erasure: float | None = None
    ebn0: float = 0.0
    iterations: int = 100
    schedule: str = "layered"
    message_only: bool = False

    @classmethod
    def among(cls, settings: Fields) -> "_Simulation":
        """From `settings` that may also say how the code is lifted."""
        return cls(**{name: value for name, value in settings.items() if name in cls._fields})

    def point(self, results: "h.Results", code: h.Code, seed: int) -> Fields:
        """The count, as it is stored."""
        rules: Fields = {"errors": self.errors, "frames": self.frames, "seed": seed}
        if self.erasure is not None:
            return records.from_point(h.simulate(code, self.erasure, **rules, **results.engine)[0])
        (point,) = pg.awgn.simulate(
            code,
            self.ebn0,
            iterations=self.iterations,
            counted=code.message_bits if self.message_only else None,
            schedule=self.schedule,
            **rules,
            **results.engine,
        )
        return records.from_point(point)


def _fer(count: Fields) -> float:
    return float(count["errors"] / count["frames"])


def annealing_runs(results: "h.Results", runs: int, seed: int, **options: Any) -> list[Fields]:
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
    candidates = []
    for cap in caps:
        for search in annealing_runs(results, runs, seed, iterations=cap, **options):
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
            candidates.append(_Candidate(search, code, row))
    candidates.sort(key=lambda candidate: candidate.row["smooth FER"])
    for candidate in candidates[:finalists]:
        (point,) = h.simulate(candidate.code, erasure, frames=frames, seed=seed, **results.engine)
        candidate.row.update(errors=point.errors, frames=point.frames)
    best = min(candidates[:finalists], key=lambda one: (_fer(one.row), -one.row["distance ratio"]))
    table = [candidate.row for candidate in candidates]
    return best.search | {"cap": best.row["cap"], "candidates": table}


def code_digests(results: "h.Results", rebuilt: list[list[Any]]) -> list[Fields]:
    """A fingerprint of each code that is `rebuilt` from its [name, length, seed]."""
    rows = []
    for name, length, lifting in progress(rebuilt, "codes"):
        code = results.code(name, length, lifting)
        row = {"code": name, "length": code.length, "seed": lifting}
        rows.append(row | {"digest": code._fingerprint()})
    return rows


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
    steps are cheaper, `doped_steps` gives it more, for about the same CPU time. If `trial`
    has the settings of a simulation, every design is lifted and simulated. `options` go to
    `anneal`.
    """
    rows = []
    for run, side in product(range(seed, seed + runs), sides):
        components = [named_component(name) for name in sides[side]]
        found = pg.anneal(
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
                row["points"].append(_Simulation.among(trial).point(results, code, lifting))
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


def best_code(results: "h.Results", **options: Any) -> Fields:
    """The winner of `best_code`, to which the `options` go."""
    found = pg.best_code(**options, **results.engine)
    winner = found.contenders[0]
    return {
        "ensemble": records.from_ensemble(found.ensemble),
        "lifting seed": winner.lifting_seed,
        "trades": [list(trade) for trade in winner.trades],
        "point": records.from_point(found.point),
        "contenders": [_summary(contender) for contender in found.contenders],
    }


def recount(results: "h.Results", code: str, length: int, seed: int, **settings: Any) -> Fields:
    """One counted point of a named code. Here `seed` chooses the frames, and not the lifting."""
    return _Simulation.among(settings).point(results, results.code(code, length, 1), seed)


def set_weights(
    results: "h.Results", code: str, length: int, erasure: float, frames: int, seed: int
) -> Fields:
    """How many stopping sets of each weight a search finds in a named code."""
    workers, executor = results.engine["workers"], results.engine["executor"]
    lifted = results.code(code, length, 1)
    found = pg.stopping_sets(lifted, erasure, frames, seed, workers, executor=executor)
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
    """Anneal at rate 1/2 under each iteration cap, and choose by a simulation.

    `trial` has its settings. Only a design whose threshold is at most `highest` dB gets that far.
    """
    candidates, table = [], []
    for cap, run in product(caps, range(seed, seed + runs)):
        aim: Fields = {"rate": 1 / 2, "channel": "awgn", "iterations": cap}
        found = pg.anneal(shape, seed=run, **aim, **options, **results.engine)
        row: Fields = {"cap": cap, "seed": run, "threshold": found.threshold}
        if found.threshold <= highest:
            factor = h.factor_for(found.ensemble, trial["length"])
            code = h.lift(found.ensemble, factor, seed, method=trial.get("method", "untangled"))
            point = _Simulation.among(trial).point(results, code, seed)
            row |= {"errors": point["errors"], "frames": point["frames"]}
            candidates.append(_Candidate(records.from_search(found), code, row))
        table.append(row)
    best = min(candidates, key=lambda candidate: _fer(candidate.row))
    return best.search | {"candidates": table}


def gaussian_curve(
    results: "h.Results",
    code: str,
    length: int,
    start: float,
    goal: float,
    seed: int,
    lifting: int | None = None,
    **settings: Any,
) -> Fields:
    """Counted points a tenth of a dB apart, from `start` until the FER is at most `goal`.

    `seed` chooses the noise. It also chooses the lifting, unless `lifting` gives a seed for that.
    """
    lifted = results.code(code, length, seed if lifting is None else lifting)
    simulation = _Simulation.among(settings)
    points: list[Fields] = []
    while not points or _fer(points[-1]) > goal:
        ebn0 = round(start + len(points) / 10, 2)
        points.append(simulation._replace(ebn0=ebn0).point(results, lifted, seed))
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
    from pd_gldpc.design import finer  # only now, since the paper's notebooks load this file too

    named, drawn = [], []
    for name in designs:
        bare = h.Ensemble(results.ensemble(name).base)
        named += [{"matrix": name} | row for row in finer.best_by_way(bare, copies)]
    for draw in range(seed, seed + draws):
        bare = finer.random_matrix(shape, degrees, np.random.default_rng(draw))
        drawn.append({row["way"]: row["threshold"] for row in finer.best_by_way(bare, copies)})
    return {"designs": named, "random": drawn}
