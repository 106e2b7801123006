"""Algorithm 3: differential evolution of a base matrix (Section IV-B).

In every generation each member of a population is challenged by a *trial*. Three random
members a, b and c make a mutant

    a + (F + alpha (1 - F)) (b - c),   with alpha drawn from [0, 1),

and the trial takes each entry from it with probability p_c, or else from the member. The
higher threshold stays.
"""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from copy import deepcopy
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from helpers.ensembles.components import ComponentCode
from helpers.ensembles.convergence import decodes
from helpers.ensembles.ensemble import Ensemble
from helpers.ensembles.light_words import first_offender, protections
from helpers.ensembles.pexit import Graph, graph_of, load
from helpers.ensembles.thresholds import TOLERANCE, bisect, iteration_cap
from helpers.search import common
from helpers.search.common import Milestone, SearchResult, least_row_degree
from helpers.support.checkpoints import Checkpoint
from helpers.support.compiled import Array, kernel
from helpers.support.jsonfile import PathLike
from helpers.support.progress import progress
from helpers.support.randomness import below, random_word, stream, substream, uniform
from helpers.support.validation import probability, whole
from helpers.support.workers import Workers

RETRIES = 20  # regenerations of a trial that fails Theorem 1, before its parent is kept
_DRAWS = 100_000  # tries for one member of the first generation
_UNSCORED = -1.0
_DIE = 2**16  # one random word holds four dice with this many faces


class Rule(NamedTuple):
    """How a trial is made."""

    max_entry: int
    weight: float  # F
    crossover: float  # p_c
    rounding: float  # added to a mutant before its fraction is cut off
    dithered: bool = True  # whether alpha is drawn, or left at 0


class Contest(NamedTuple):
    """How a trial is judged."""

    graph: Graph  # the doping and puncturing; each matrix is loaded into it in turn
    protected: Array  # by column, for Theorem 1
    cap: int


class Population(NamedTuple):
    """The matrices, one flattened in each row of `members`, and their thresholds."""

    members: Array
    scores: Array


class _State(NamedTuple):
    """What a checkpoint holds."""

    generations: int
    members: Array
    scores: Array
    seconds: float
    log: list[Milestone]


@kernel
def admissible(base: Array, protected: Array) -> bool:
    """Whether every row has an edge and Theorem 1 holds."""
    return least_row_degree(base) > 0 and first_offender(base, protected) < 0


@kernel
def _make_trial(trial: Array, members: Array, k: int, rule: Rule, state: Array) -> None:
    """Mutation and crossover for member `k`."""
    a = b = c = 0
    while a in (b, c) or b == c:
        a = below(state, len(members))
        b = below(state, len(members))
        c = below(state, len(members))
    alpha = uniform(state) if rule.dithered else 0.0
    scale = rule.weight + alpha * (1 - rule.weight)
    dice = np.uint64(0)
    for e in range(len(trial)):
        dice = random_word(state) if e % 4 == 0 else dice // np.uint64(_DIE)
        mutant = members[a, e] + scale * (members[b, e] - members[c, e])
        mutant = min(max(int(mutant + rule.rounding), 0), rule.max_entry)
        crossed = np.int64(dice % np.uint64(_DIE)) < rule.crossover * _DIE
        trial[e] = mutant if crossed else members[k, e]


@kernel
def _challenge(
    contest: Contest, old: Population, k: int, rule: Rule, state: Array
) -> tuple[Array, float]:
    """The matrix that takes place `k` in the next generation, and its threshold."""
    graph, protected, cap = contest
    member, score = old.members[k], old.scores[k]
    trial = member.copy()
    base = trial.reshape(-1, len(protected))  # the same entries, as a matrix
    if score == _UNSCORED:
        load(graph, base)
        return member, bisect(graph, 0.0, 1.0, cap, TOLERANCE)
    for _ in range(RETRIES):
        _make_trial(trial, old.members, k, rule, state)
        if not admissible(base, protected):
            continue
        # One run at the parent's threshold decides; only a winner needs its own.
        load(graph, base)
        if not np.array_equal(trial, member) and decodes(graph, score, cap, warm=False):
            return trial, bisect(graph, score, TOLERANCE, cap, TOLERANCE)
        break
    return member, score


@kernel
def _select(
    contest: Contest, old: Population, first: int, last: int, rule: Rule, key: Array
) -> Population:
    """The next generation of the members from `first` up to `last`."""
    new = Population(old.members[first:last].copy(), old.scores[first:last].copy())
    for k in range(first, last):
        winner, new.scores[k - first] = _challenge(contest, old, k, rule, substream(key, k))
        for e in range(len(winner)):
            new.members[k - first, e] = winner[e]
    return new


def _timed_select(
    contest: Contest, old: Population, part: tuple[int, int], rule: Rule, key: Array
) -> tuple[Population, float]:
    """One worker's task. It needs a graph of its own to write in."""
    started = time.thread_time()
    new = _select(deepcopy(contest), old, *part, rule, key)
    return new, time.thread_time() - started


def _random_member(
    template: Ensemble, protected: Array, max_entry: int, rng: np.random.Generator
) -> Array:
    for _ in range(_DRAWS):
        base = rng.integers(max_entry + 1, size=template.base.shape, dtype=np.int16)
        if admissible(base, protected):
            return base.ravel()
    raise ValueError(
        f"almost no random matrix of this shape with entries up to {max_entry} meets Theorem 1; "
        "allow larger entries with max_entry, and leave sparse_start off"
    )


def _first_state(template: Ensemble, size: int, max_entry: int, seed: int) -> _State:
    rng, protected = np.random.default_rng(seed), protections(template)
    members = [_random_member(template, protected, max_entry, rng) for _ in range(size)]
    return _State(0, np.array(members), np.full(size, _UNSCORED), 0.0, [])


def _restored(saved: _State) -> _State:
    """A state that came back from a file as plain lists."""
    return saved._replace(
        members=np.array(saved.members, np.int16),
        scores=np.array(saved.scores),
        log=[Milestone(*line) for line in saved.log],
    )


def _next_state(
    state: _State, contest: Contest, rule: Rule, seed: int, pool: Workers, is_last: bool
) -> _State:
    """One generation, shared among the workers. Generation 0 only scores the first members."""
    old, size = Population(state.members, state.scores), len(state.members)
    cuts = np.linspace(0, size, pool.count + 1).astype(int).tolist()
    key = stream(seed, state.generations)
    tasks = [(contest, old, part, rule, key) for part in pairwise(cuts)]
    parts, times = zip(*pool.ordered(_timed_select, tasks), strict=True)
    members = np.vstack([part.members for part in parts])
    scores = np.hstack([part.scores for part in parts])

    seconds, log = state.seconds + sum(times), state.log
    if not log or scores.max() > log[-1].best or is_last:
        edges = int(members[scores.argmax()].sum())
        log = [*log, Milestone(state.generations * size, float(scores.max()), seconds, edges)]
    return _State(state.generations + 1, members, scores, seconds, log)


def evolve(
    shape: Sequence[int],
    doping: Mapping[int, ComponentCode] | None = None,
    rate: float | None = None,
    *,
    max_entry: int = 5,
    generations: int = 6000,
    population: int | None = None,
    weight: float = 0.5,
    crossover: float = 0.88,
    truncate: bool = False,
    fixed_weight: bool = False,
    sparse_start: bool = False,
    iterations: int | None = None,
    seed: int = 1,
    workers: int = 1,
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
) -> SearchResult:
    """Algorithm 3: differential evolution of a base matrix, with the paper's defaults (IV-B).

    Whole generations are replaced at once, and alpha is drawn once for each mutant. As printed it
    keeps dense matrices, and misses the paper's thresholds; `truncate` comes nearer. At 8x16 it
    takes a minute or two.

    Parameters
    ----------
    shape : (int, int)
        Numbers of rows and columns of the base matrix, each up to 128. A larger matrix has room for
        better designs, and takes longer to search.
    doping : mapping of int to ComponentCode, optional
        Component code of each doped column. The search changes only the edges.
    rate : float, optional
        Design rate to reach by puncturing the doped columns. By default nothing is punctured.
    max_entry : int
        Cap on the entries of the matrix, from 1 to 100: the paper's t. Raising it allows more
        parallel edges.
    generations : int
        Number of times that every member meets a trial: the paper's g. Raising it takes longer, and
        can only improve the best score.
    population : int, optional
        Number of matrices that evolve together: the paper's N_p. By default there are 10 for each
        entry of the matrix. More of them search more widely, and take longer.
    weight : float
        Weight of a mutation, from 0 to 1: the paper's F. A mutant is one member plus
        F + alpha (1 - F) times the difference of two others, so raising it makes larger changes.
    crossover : float
        Chance that an entry of a trial comes from the mutant: the paper's p_c. Raising it makes a
        trial less like the member that it challenges.
    truncate : bool
        If true, mutants are rounded down, and not to the nearest whole number as printed.
    fixed_weight : bool
        If true, alpha stays at 0. The paper draws it at random.
    sparse_start : bool
        If true, the first generation is drawn from zeros and ones, unlike the paper's.
    iterations : int, optional
        Cap on PEXIT's iterations in the threshold that is maximised and returned; by default there
        is none. A low cap favours designs that decode fast.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.
    workers : int
        Number of threads. More of them finish sooner, and do not change the result.
    executor : concurrent.futures.Executor, optional
        Executor that runs the work in place of the threads. `h.cluster(address)` makes one.
    checkpoint : path, optional
        Folder in which the work is saved as it goes. The same call later resumes from it.

    Returns
    -------
    SearchResult
        Best `ensemble`, its `threshold`, and the `history`, which lists pairs of the trials so far
        and the best score so far.

    Examples
    --------
    >>> h.evolve((2, 4), generations=20).threshold > 0.43
    True
    """
    template = common.search_template(shape, doping, rate)
    seed, generations = whole(seed, "seed"), whole(generations, "generations")
    size = 10 * template.base.size if population is None else population
    size = whole(size, "population", 3, 10**7 // template.base.size)
    rule = Rule(
        max_entry=whole(max_entry, "max_entry", 1, 100),
        weight=probability(weight, "weight"),
        crossover=probability(crossover, "crossover"),
        rounding=0.0 if truncate else 0.5,
        dithered=not fixed_weight,
    )
    contest = Contest(graph_of(template), protections(template), iteration_cap(iterations))
    first_entry = 1 if sparse_start else rule.max_entry
    numbers = [rule.max_entry, rule.weight, rule.crossover, rule.rounding]
    parameters = [common.graph_parameters(contest.graph), contest.protected, size, numbers]
    parameters += [contest.cap, generations, seed]
    if fixed_weight or sparse_start:  # without them, the name is that of format version 1
        parameters += [rule.dithered, first_entry]
    with (
        Workers(workers, executor) as pool,
        Checkpoint(checkpoint, "evolve", parameters, ["Algorithm 3", "threshold"]) as saved,
    ):
        if saved.state:
            state = _restored(_State(*saved.state))
        else:
            state = _first_state(template, size, first_entry, seed)
        for generation in progress(range(state.generations, generations + 1), "Algorithm 3"):
            state = _next_state(state, contest, rule, seed, pool, generation == generations)
            saved.update(state)
    base = state.members[state.scores.argmax()].reshape(template.base.shape)
    best = Ensemble(base, template.doping, template.puncturing)
    return common.search_result(best, iterations, state.log)
