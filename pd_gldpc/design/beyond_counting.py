"""Steps 2 to 4 of `best_code`, for a FER that is too low to count.

At such a FER a single small stopping set can decide, and decoding would never meet it. So every
lifting gets the complete search for such sets, and the finalists a deeper one. Errors are counted
only as far down the waterfall as is cheap. The rest is an estimate, and the answer says so.

A finalist's estimated waterfall is scaled to fit its count, and the winner is counted again on
fresh frames. The estimated FER is the sum of three parts: that waterfall, the floor of the sets
that were found, and the expected floor of the sets that were too large to search for.
"""

import math

from helpers.erasure.limit import erasure_limit
from helpers.erasure.simulation import Point, simulate
from helpers.support.bisection import passing_point
from helpers.support.progress import progress
from helpers.support.workers import Workers
from pd_gldpc.design.contenders import FRESH, BestCode, Contender, Request, best_first
from pd_gldpc.prediction.all_sets import stopping_sets_within

LIFTINGS = 4  # so many times the usual number, since few of them are free of light sets
_FIRST_NODES, _LAST_NODES = 200_000, 10_000_000  # of a search for sets: for all, and for finalists
_CHEAP_BITS = 5 * 10**9  # sent in one count, which then takes some ten seconds
_ERRORS = 50  # at which a count aims
_REACH = 0.9  # a good code bears about this share of the erasures that any code could
_LARGEST_SET = 40  # the search for a design assumes no more of its liftings than this


def harmful_set(length: int, rate: float, fer: float) -> int:
    """The weight below which one stopping set alone would cost a good code its `fer`.

    >>> harmful_set(1000, 1 / 2, 1e-9), harmful_set(48000, 1 / 2, 1e-9)
    (21, 26)
    """
    erasure = _REACH * erasure_limit(length, round(length * rate), fer)
    if erasure == 0:
        return 2
    return min(max(math.ceil(math.log(fer) / math.log(erasure)), 2), _LARGEST_SET)


def _screened(contender: Contender, length: int, nodes: int) -> Contender:
    """The same, with all its stopping sets up to the size that this many `nodes` can settle."""
    found = stopping_sets_within(contender.code(length), nodes, min(length // 4, 2 * _LARGEST_SET))
    return contender._replace(weights=found.weights, proved_up_to=found.complete_up_to)


def _ranked(
    contenders: list[Contender], request: Request, nodes: int, label: str
) -> list[Contender]:
    tasks = [(contender, request.length, nodes) for contender in contenders]
    with Workers(request.engine["workers"], request.engine["executor"]) as pool:
        screened = progress(pool.ordered(_screened, tasks), label, len(tasks))
        return best_first([contender.predicting(request) for contender in screened])


def _cheap_count(contender: Contender, request: Request, seed: int) -> Point:
    """A count as far down the waterfall as still shows some dozens of failures."""
    frames = max(_CHEAP_BITS // request.length, 100 * _ERRORS)
    frames = min(frames, request.confirming_frames)
    erasure = passing_point(contender.estimate(request.length).waterfall, _ERRORS / frames)
    code = contender.code(request.length)
    (point,) = simulate(code, erasure, 2 * _ERRORS, frames, seed, **request.engine)
    return point


def best_by_estimate(contenders: list[Contender], request: Request) -> BestCode:
    """The contender that should keep the FER up to the highest erasure probability."""
    ranked = _ranked(contenders, request, _FIRST_NODES, "step 2 of 4, liftings")
    leaders, others = ranked[: request.finalists], ranked[request.finalists :]
    finalists = []
    for leader in _ranked(leaders, request, _LAST_NODES, "step 3 of 4, stopping sets"):
        point = _cheap_count(leader, request, request.seed)
        finalists.append(leader._replace(counted=point).predicting(request))
    winner, *runners_up = best_first(finalists)

    # The count that picked the winner flatters it, so its estimate rests on a fresh one.
    point = _cheap_count(winner, request, request.seed + FRESH)
    winner = winner._replace(counted=point).predicting(request)
    everyone = [winner, *runners_up, *others]
    return BestCode(winner.ensemble, winner.code(request.length), point, everyone, is_estimate=True)
