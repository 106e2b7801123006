"""A frame whose sent bits arrive one by one, in random order, until it can be decoded.

K is the number of bits that are then still missing. It is -1 if even all the sent bits are too few.
"""

import numpy as np

from helpers.erasure.peeling import Adjacency
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.randomness import below, substream

# A check is one word: the number of its unknown bits below, and the sum of their positions
# above. When the number is 1, the sum is the bit that the check gives away.
_HALF = np.uint64(32)
_COUNT = np.uint64(2**32 - 1)
_ONE = np.uint64(1)


@subroutine
def _as_unknown(v: int) -> np.uint64:
    """What bit v adds to each of its checks while it is unknown."""
    return (np.uint64(v) << _HALF) + _ONE


@subroutine
def _next_to_arrive(waiting: Array, count: int, state: Array) -> int:
    """Take one of the first `count` bits of `waiting` at random. The others stay in front."""
    k = below(state, count)
    v = waiting[k]
    waiting[k] = waiting[count - 1]
    return v


@kernel
def arrival_order(hidden: Array, key: Array, frame: int) -> Array:
    """The sent bits of that `frame`, from the first to arrive to the last."""
    state = substream(key, frame)
    waiting = np.flatnonzero(~hidden)
    order = np.empty_like(waiting)
    for k in range(len(order)):
        order[k] = _next_to_arrive(waiting, len(order) - k, state)
    return order


@kernel
def _erasures_survived(graph: Adjacency, hidden: Array, checks: Array, state: Array) -> int:
    """K for one frame, from `checks` with every bit unknown."""
    ready = np.empty(len(checks) + 2, np.uint64)  # a stack of bits that checks give away
    top = 0
    for check in checks:
        if check & _COUNT == _ONE:
            ready[top] = check >> _HALF
            top += 1
    waiting = np.flatnonzero(~hidden)  # its first `erased` bits have not arrived yet
    known = np.zeros(len(hidden), np.bool_)
    unknown, erased = len(hidden), len(waiting)
    while unknown and (top or erased):
        if top:
            top -= 1
            v = ready[top]
        else:
            v = np.uint64(_next_to_arrive(waiting, erased, state))
            erased -= 1
        if known[v]:
            continue
        known[v] = True
        unknown -= 1
        for e in range(graph.bit_start[v], graph.bit_start[v + _ONE]):
            check = checks[graph.checks[e]] - _as_unknown(v)
            checks[graph.checks[e]] = check
            ready[top] = check >> _HALF  # written always and kept seldom, to spare a branch
            if check & _COUNT == _ONE:
                top += 1
    return -1 if unknown else erased


@kernel
def survivable(graph: Adjacency, hidden: Array, key: Array, first: int, frames: int) -> Array:
    """K under peeling with no cap, for each of `frames` frames, from frame number `first` on."""
    blank = np.zeros(len(graph.start) - 1, np.uint64)
    for c in range(len(blank)):
        for v in graph.bits[graph.start[c] : graph.start[c + 1]]:
            blank[c] += _as_unknown(v)
    survived = np.empty(frames, np.int64)
    for f in range(frames):
        survived[f] = _erasures_survived(graph, hidden, blank.copy(), substream(key, first + f))
    return survived
