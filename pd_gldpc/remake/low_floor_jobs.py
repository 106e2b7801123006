"""The long runs about error rates too low to count: designs, proofs, and the deepest counts."""

import warnings
from collections import Counter
from typing import Any

import helpers as h
import pd_gldpc as pg
from helpers.files import records
from helpers.support.bisection import passing_point
from helpers.support.jsonfile import Fields
from helpers.support.progress import progress
from pd_gldpc.remake import own_jobs

_ERRORS = 100  # at which the count of a lifting aims; it stops at twice as many
_MANY_LIFTINGS = 100  # that `design` tries, before it warns that there may be none to find


def design(
    results: "h.Results",
    length: int,
    fer: float,
    smallest_set: int,
    runs: int,
    seed: int,
    most_liftings: int = 10 * _MANY_LIFTINGS,
    **options: Any,
) -> Fields:
    """The best of `runs` searches by its `Estimate`, and a lifting that bears that estimate out.

    That is the first lifting with no stopping set below `smallest_set` bits. If none of
    `most_liftings` will do, a ValueError says so. `options` go to `anneal`.
    """
    aim: Fields = {"length": length, "fer": fer, "smallest_set": smallest_set}
    searches = own_jobs.annealing_runs(results, runs, seed, doped=[], **aim, **options)
    reaches = [
        pg.Estimate(records.to_ensemble(search["ensemble"]), length, smallest_set).erasure_at(fer)
        for search in searches
    ]
    best = searches[reaches.index(max(reaches))]
    ensemble = records.to_ensemble(best["ensemble"])
    for lifting in range(seed, seed + most_liftings):
        if lifting - seed == _MANY_LIFTINGS:
            warnings.warn(
                f"each of {_MANY_LIFTINGS} liftings has a stopping set of fewer than "
                f"{smallest_set} bits, so this search may well fail; try a lower smallest_set",
                stacklevel=2,
            )
        code = h.lift(ensemble, h.factor_for(ensemble, length), lifting, method="peg")
        if not pg.all_stopping_sets(code, smallest_set - 1, **results.engine).sets:
            return best | {"lifting seed": lifting, "estimates": reaches}
    raise ValueError(
        f"each of {most_liftings} liftings has a stopping set of fewer than {smallest_set} bits; "
        "lower smallest_set, or raise length or most_liftings"
    )


def all_sets(results: "h.Results", code: str, length: int, up_to: int, seed: int) -> Fields:
    """Every minimal stopping set of at most `up_to` bits in a named code, lifted from `seed`."""
    found = pg.all_stopping_sets(results.code(code, length, seed), up_to, **results.engine)
    kinds = Counter(zip(map(len, found.sets), found.weights, strict=True))
    rows = [{"size": size, "weight": weight, "sets": n} for (size, weight), n in kinds.items()]
    return {"up to": up_to, "sets": rows}


def deep_counts(
    results: "h.Results",
    code: str,
    length: int,
    erasures: list[float],
    errors: int,
    frames: int,
    seed: int,
) -> list[Fields]:
    """Counted points of a named code. Here `seed` chooses the frames, and not the lifting."""
    lifted = results.code(code, length, 1)
    points = h.simulate(lifted, erasures, errors, frames, seed, **results.engine)
    return [records.from_point(point) for point in points]


def _best_lifting(
    results: "h.Results", ensemble: h.Ensemble, aim: Fields, seeds: range, frames: int
) -> Fields:
    """The lifting that should reach furthest by its stopping sets, corrected by one count."""
    from pd_gldpc.prediction.code_estimate import CodeEstimate  # not for the paper's part

    up_to = aim["smallest_set"] - 1
    factor = h.factor_for(ensemble, aim["length"])
    estimates = {}
    for seed in seeds:
        code = h.lift(ensemble, factor, seed)
        found = pg.all_stopping_sets(code, up_to, **results.engine)
        estimates[seed] = CodeEstimate(ensemble, code.length, found.weights, up_to)
    picked = max(seeds, key=lambda seed: estimates[seed].erasure_at(aim["fer"]))
    code, estimate = h.lift(ensemble, factor, picked), estimates[picked]
    erasure = passing_point(estimate.waterfall, _ERRORS / frames)
    (point,) = h.simulate(code, erasure, 2 * _ERRORS, frames, picked, **results.engine)
    return {
        "lifting": picked,
        "weights": list(estimate.weights),
        "points": [records.from_point(point)],
        "lifted score": estimate._replace(counted=point).erasure_at(aim["fer"]),
    }


def comparison(
    results: "h.Results",
    length: int,
    fer: float,
    smallest_set: int,
    liftings: int,
    frames: int,
    seed: int,
    **options: Any,
) -> list[Fields]:
    """A comparison of doping at a FER that is too low to count.

    Every design is lifted `liftings` times without circulants, which would suit the undoped side
    better. Each lifting is searched for all its stopping sets below `smallest_set` bits, and the
    best one gets a count of at most `frames` frames. `options` go to `own_jobs.comparison`.
    """
    aim: Fields = {"length": length, "fer": fer, "smallest_set": smallest_set}
    rows = own_jobs.comparison(results, seed=seed, **aim, **options)
    for row in progress(rows, "liftings"):
        ensemble = records.to_ensemble(row["ensemble"])
        row |= _best_lifting(results, ensemble, aim, range(seed, seed + liftings), frames)
    return rows
