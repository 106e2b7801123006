"""The steps of one annealing chain: change a design a little, then keep it or go back."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from helpers.search.common import least_row_degree
from helpers.support.compiled import Array, subroutine
from helpers.support.randomness import below, one_in, uniform

UNDOPED = -1
REJECTED = -2.0  # the score of a design that a chain must not move to
UNSCORED = -1.0  # the score of a chain that has not yet met a design with linear distance
_SHARE_STEPS = 120  # puncturing moves between columns in multiples of 1 / _SHARE_STEPS

# A rewiring is one of these, each as likely as the others.
_ADD, _DROP, _ALONG_ROW, _ALONG_COLUMN, _CROSS, _ANYWHERE = range(6)
_MOVES = (_ADD, _DROP, _ALONG_ROW, _ALONG_ROW, _ALONG_COLUMN, _CROSS, _ANYWHERE, _ANYWHERE)


class Space(NamedTuple):
    """What a chain may visit. The arrays go by component, and their last item is UNDOPED."""

    rate: float
    max_entry: int
    min_edges: int
    max_edges: int
    max_ones: float  # the cap on average degree, times the number of columns
    min_degree: int
    margin: float
    choices: int  # the first `choices` components may be put on any column
    cap: int
    loss: Array  # checks added per bit
    ones: Array  # ones added per bit
    protection: Array
    min_row_degree: int
    work: Array  # ones that peeling visits, added per bit
    max_work: float  # per sent bit
    is_gc: Array  # whether a component is more than a single parity check
    min_gc_columns: int


class Design(NamedTuple):
    """An ensemble as arrays that a chain can change."""

    base: Array
    component: Array  # by column: a place in the arrays of `Space`
    punctured: Array  # by column


class Chain(NamedTuple):
    """Where a chain is and the best that it has seen, each with its score."""

    current: Design
    best: Design
    score: float
    best_score: float


@subroutine
def _copy(source: Design, target: Design) -> None:
    for j in range(source.base.shape[1]):
        target.component[j] = source.component[j]
        target.punctured[j] = source.punctured[j]
        for i in range(source.base.shape[0]):
            target.base[i, j] = source.base[i, j]


@subroutine
def _rewire(base: Array, state: Array) -> None:
    """Add an edge, drop one, move one along its row or column or anywhere, or cross two."""
    n_c, n_v = base.shape
    i, j = below(state, n_c), below(state, n_v)
    move = _MOVES[below(state, len(_MOVES))]
    if move == _ADD:
        base[i, j] += 1
        return
    for _ in range(1000):  # find an edge to take away
        if base[i, j] > 0:
            break
        i, j = below(state, n_c), below(state, n_v)
    base[i, j] -= 1
    other_i, other_j = below(state, n_c), below(state, n_v)
    if move == _ALONG_ROW:
        base[i, other_j] += 1
    elif move == _ALONG_COLUMN:
        base[other_i, j] += 1
    elif move == _ANYWHERE:
        base[other_i, other_j] += 1
    elif move == _CROSS:  # two edges swap rows; a missing one leaves an entry that is refused
        base[other_i, other_j] -= 1
        base[other_i, j] += 1
        base[i, other_j] += 1


@subroutine
def _restore_rate(design: Design, first: int, space: Space) -> bool:
    """Let column `first`, then the other punctured ones, make up the rate, if they can."""
    n_c, n_v = design.base.shape
    punctured = design.punctured
    missing = n_v - (n_v - n_c) / space.rate  # puncturing that is still needed
    for j in range(n_v):
        missing += space.loss[design.component[j]] / space.rate - punctured[j]
    for turn in range(n_v + 1):
        j = (first + turn) % n_v
        if turn == 0 or punctured[j]:
            share = min(max(punctured[j] + missing, 0.0), 1.0)
            missing -= share - punctured[j]
            punctured[j] = share if share > 1e-9 else 0.0
    return abs(missing) < 1e-9


@subroutine
def _redope(design: Design, space: Space, state: Array) -> bool:
    """Change one column's component or puncturing. Returns whether the rate could be kept."""
    n_v = len(design.component)
    j = below(state, n_v)
    payer = below(state, n_v)
    if not one_in(state, 2):  # prefer a punctured column
        for _ in range(n_v):
            if not design.punctured[j]:
                j = below(state, n_v)
    if one_in(state, 2):
        step = int(_SHARE_STEPS ** uniform(state) * 1.2) / _SHARE_STEPS  # mostly small
        if one_in(state, 2):
            step = -step
        design.punctured[j] = min(max(design.punctured[j] + step, 0.0), 1.0)
    else:
        if one_in(state, 3):
            design.component[j] = UNDOPED
        else:
            design.component[j] = UNDOPED + below(state, space.choices + 1)
        if not one_in(state, 2):
            payer = j
    return _restore_rate(design, payer, space)


@subroutine
def _propose(design: Design, space: Space, state: Array) -> bool:
    """Make one change to `design`, and now and then more. Returns whether it kept its rate."""
    if space.choices and one_in(state, 6):
        if not _redope(design, space, state):
            return False
    else:
        _rewire(design.base, state)
    while one_in(state, 3):
        _rewire(design.base, state)
    return True


@subroutine
def _keeps_caps(design: Design, space: Space) -> bool:
    """Whether every entry, every column's degree, and the sums over columns are allowed."""
    base = design.base
    edges = 0
    ones = 0.0
    work = 0.0
    sent = 0.0
    for j in range(base.shape[1]):
        degree = 0
        for i in range(base.shape[0]):
            if not 0 <= base[i, j] <= space.max_entry:
                return False
            degree += base[i, j]
        if degree < space.min_degree:
            return False
        edges += degree
        ones += space.ones[design.component[j]]
        work += space.work[design.component[j]]
        sent += 1 - design.punctured[j]
    if not space.min_edges <= edges <= space.max_edges:
        return False
    return edges + ones <= space.max_ones and edges + work <= space.max_work * sent


@subroutine
def _gc_columns(design: Design, space: Space) -> int:
    count = 0
    for k in design.component:
        if space.is_gc[k]:
            count += 1
    return count


@subroutine
def metropolis(
    score_of: Callable[..., float],
    goal: tuple[object, ...],
    space: Space,
    chain: Chain,
    trial: Design,
    steps: int,
    temperature: float,
    state: Array,
) -> tuple[float, float]:
    """Take `steps` steps, in which a loss d of score is accepted with probability exp(-d / T).

    Drawing the largest acceptable loss first lets a single run of PEXIT decide. The designs
    of `chain` are changed in place, and their two scores are returned.
    """
    current, best, score, best_score = chain
    for _ in range(steps):
        _copy(current, trial)
        if not _propose(trial, space, state) or not _keeps_caps(trial, space):
            continue
        emptiest_row = least_row_degree(trial.base)
        if emptiest_row == 0:
            continue
        needed = max(score + temperature * np.log(1 - uniform(state)), 0.0)
        reached = REJECTED
        has_gc = _gc_columns(trial, space) >= space.min_gc_columns
        if has_gc and emptiest_row >= space.min_row_degree:
            reached = score_of(trial, needed, goal, space, temperature, best_score)
        if reached != REJECTED:
            score = reached
        elif score != UNSCORED:  # an unscored chain wanders freely
            continue
        _copy(trial, current)
        if score > best_score:
            _copy(trial, best)
            best_score = score
    return score, best_score
