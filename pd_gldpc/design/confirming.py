"""Steps 2 to 4 of `best_code`, for a FER that counting can confirm.

2. Search each lifting for small stopping sets by decoding, and break the lightest by edge swaps.
3. Count errors for the liftings with the best predicted FER. The best two get longer
   searches, and a second count.
4. Confirm the winner on frames that took no part in choosing it.

Two quick counts then test the answer: the winner must fail a little further on, and regular codes
must fail where it was confirmed. Otherwise the predictions have misled, and counting alone decides.
If a regular code then wins, another lifting of it may bear up to about 1.02 times the erasure
probability.
"""

import math
from itertools import count

from helpers.ensembles.ensemble import factor_for
from helpers.erasure.simulation import Point, simulate
from helpers.support.progress import progress
from pd_gldpc.design.contenders import FRESH, BestCode, Contender, Request, best_first
from pd_gldpc.design.edge_swaps import breaking_swaps, swapped
from pd_gldpc.design.tally import Tally, aim_below
from pd_gldpc.prediction.code_estimate import CodeEstimate
from pd_gldpc.prediction.stopping_sets import stopping_sets

_GRID = 0.0005  # the confirmed erasure probability is a multiple of this
_BITS_PER_SWAP = 1000  # more swaps than this after one search would make new small sets
_SEARCHES = 3  # at most, in a row
_HARMLESS = 0.2  # a floor below this share of the wanted FER is left alone
_SETS_FER = 0.003  # stopping sets are sought at this FER, where few frames are lost in other ways
_COUNTED_FER = 5  # finalists are counted at this many times the wanted FER, to have errors to count
_MOST_COUNTED = 1000  # errors, which settle a finalist's FER to 3%
# The frames of each step, as shares of those that confirm the winner. Later steps have fewer codes.
_FIRST_SEARCH, _COUNT, _LAST_SEARCH = 0.075, 0.15, 0.3
_RETREAT = 0.05  # over the root of the length: the step down after a failed confirmation
_FURTHER = 1.08  # the winner must fail at this many times the confirmed erasure probability


def _frames(request: Request, share: float) -> int:
    return math.ceil(share * request.confirming_frames)


def _without_light_sets(
    contender: Contender, request: Request, share: float, seed: int
) -> Contender:
    """Step 2. Search and swap in turns. A swap can make a new set, so a search comes last."""
    floorless = CodeEstimate(contender.ensemble, request.length)
    searched_at = floorless.erasure_at(_SETS_FER)
    hoped_for = floorless.erasure_at(request.fer)
    factor = factor_for(contender.ensemble, request.length)
    code = contender.code(request.length)
    most_swaps = code.bits // _BITS_PER_SWAP
    frames = _frames(request, share)
    workers, executor = request.engine["workers"], request.engine["executor"]
    for turn in range(_SEARCHES):
        found = stopping_sets(code, searched_at, frames, seed + turn, workers, executor=executor)
        is_harmless = found.floor(hoped_for)[0] < _HARMLESS * request.fer
        if is_harmless or most_swaps == 0 or turn == _SEARCHES - 1:
            break
        swaps = breaking_swaps(code, factor, found.sets[:most_swaps], seed + turn)
        code = swapped(code, swaps)
        contender = contender._replace(
            trades=(*contender.trades, *swaps),
            broken=(*contender.broken, *found.weights[:most_swaps]),
        )
    return contender._replace(weights=found.weights, counted=None).predicting(request)


def _counted(finalists: list[Contender], request: Request, seed: int) -> list[Contender]:
    """Step 3. Count errors a little above the wanted FER, and predict again from that."""
    counted = []
    for finalist in progress(finalists, "step 3 of 4, counts"):
        erasure = finalist.estimate(request.length).erasure_at(_COUNTED_FER * request.fer)
        code = finalist.code(request.length)
        frames = _frames(request, _COUNT)
        (point,) = simulate(code, erasure, _MOST_COUNTED, frames, seed, **request.engine)
        counted.append(finalist._replace(counted=point).predicting(request))
    return best_first(counted)


def _confirmation(winner: Contender, request: Request, seed: int) -> Point:
    """Step 4. Aim a little below the FER, and step down until the whole interval is below it."""
    fer, frames = request.fer, request.confirming_frames
    code = winner.code(request.length)
    erasure = winner.estimate(request.length).erasure_at(aim_below(fer, fer * frames))
    too_many = math.ceil(fer * frames)  # with these errors an attempt has surely failed
    for attempt in count():
        on_grid = round(max(round(erasure / _GRID), 0) * _GRID, 4)
        (point,) = simulate(code, on_grid, too_many, frames, seed + attempt, **request.engine)
        _, highest = point.interval
        if highest <= fer:
            break
        if on_grid == 0:
            raise ValueError("the best code that was found fails even with no erasures")
        erasure = on_grid - (attempt + 1) * max(_GRID, _RETREAT / math.sqrt(code.length))
    return point


def _holds_up(answer: BestCode, regular: list[Contender], request: Request) -> bool:
    """Whether counts show that neither this code nor a `regular` one reaches much further."""
    tally = Tally(request.fer, request.seed, request.engine)
    if not tally.surely_fails(answer.code, _FURTHER * answer.erasure):
        return False
    one_of_each = (rival for rival in regular if rival.lifting_seed == request.seed)
    codes = (rival.code(request.length) for rival in one_of_each)
    return all(tally.surely_fails(code, answer.erasure) for code in codes)


def _by_counting(contenders: list[Contender], request: Request, seed: int) -> BestCode:
    """Choose among the `contenders`, and confirm the winner, with no prediction."""
    codes = [contender.code(request.length) for contender in contenders]
    errors = round(request.fer * request.confirming_frames)
    tally = Tally(request.fer, seed, request.engine, errors).fitted_to(codes[0])
    best = tally.best_of(codes)
    winner, others = contenders[best], contenders[:best] + contenders[best + 1 :]
    point = tally._replace(seed=seed + FRESH).fitted_to(codes[best]).confirmation(codes[best])
    return BestCode(winner.ensemble, codes[best], point, [winner, *others])


def best_confirmed(
    designed: list[Contender], regular: list[Contender], request: Request
) -> BestCode:
    """The best of the `designed` liftings. The `regular` ones compete if that does not hold up."""
    seed, finalists = request.seed, request.finalists
    lifted = progress(designed, "step 2 of 4, liftings")
    ranked = best_first([_without_light_sets(one, request, _FIRST_SEARCH, seed) for one in lifted])
    ranked[:finalists] = _counted(ranked[:finalists], request, seed)
    last_two = [
        _without_light_sets(one, request, _LAST_SEARCH, seed + _SEARCHES) for one in ranked[:2]
    ]
    ranked[:2] = _counted(last_two, request, seed + 1)

    winner = ranked[0]
    point = _confirmation(winner, request, seed + FRESH)
    answer = BestCode(winner.ensemble, winner.code(request.length), point, ranked)
    if _holds_up(answer, regular, request):
        return answer
    rivals = [_without_light_sets(one, request, _FIRST_SEARCH, seed) for one in regular]
    return _by_counting(ranked + rivals, request, seed + 2 * FRESH)
