"""Simulated annealing over edges, doping and puncturing: a stronger search than Algorithm 3.

This file sets the chains up, cools them stage by stage, and picks the winner. The steps
themselves are in `chain`, and what they aim at is in `goals`.
"""

import time
import warnings
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from copy import deepcopy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from helpers.beyond.awgn import density_evolution, reciprocal
from helpers.beyond.design import goals
from helpers.beyond.design.chain import UNDOPED, UNSCORED, Chain, Design, Space
from helpers.beyond.design.goals import GaussianGoal, Goal, LengthGoal, ThresholdGoal
from helpers.beyond.design.starts import first_chain, free_template
from helpers.beyond.prediction.estimate import SMALLEST_SET, possible_set
from helpers.beyond.prediction.waterfall import model_for
from helpers.ensembles.components import ComponentCode
from helpers.ensembles.ensemble import Ensemble, tidy
from helpers.ensembles.growth import distance_ratio
from helpers.ensembles.light_words import protection
from helpers.ensembles.pexit import Graph, blank_graph
from helpers.ensembles.thresholds import iteration_cap
from helpers.search.common import Milestone, SearchResult, graph_parameters, search_result
from helpers.support.checkpoints import Checkpoint
from helpers.support.compiled import Array
from helpers.support.jsonfile import PathLike
from helpers.support.progress import progress
from helpers.support.randomness import stream
from helpers.support.validation import divided_up, instance, one_of, positive, probability, whole
from helpers.support.workers import Engine, Workers

HOT, COLD = 1.5e-3, 4e-5  # first and last temperature, in units of threshold
_PLAIN_LENGTH = 3600  # a search for this length has those temperatures; see `_temperature`
_STAGES = 100  # temperatures
_NO_CAP = 1e9
_TASK_ENTRIES = 250_000  # a task's steps times the matrix's size: some tenths of a second


class NoDesignFound(ValueError):
    """No chain of a search met a design that has all that was asked for."""


class _SavedChain(NamedTuple):
    """A chain as a checkpoint holds it. Each field is a pair: the current, then the best."""

    bases: Sequence[Array]
    components: Sequence[Array]
    shares: Sequence[Array]
    scores: Sequence[float]


class _State(NamedTuple):
    """What a checkpoint holds."""

    chains: list[_SavedChain]
    streams: list[int]  # each chain's random stream, within a stage
    steps: int  # taken by each chain
    seconds: float
    log: list[Milestone]  # a line for each finished stage


class _Plan(NamedTuple):
    """What stays the same throughout a search."""

    goal: Goal
    space: Space
    steps: int
    seed: int


def _to_saved(chain: Chain) -> _SavedChain:
    current, best = chain.current, chain.best
    return _SavedChain(
        bases=[current.base.tolist(), best.base.tolist()],
        components=[current.component.tolist(), best.component.tolist()],
        shares=[current.punctured.tolist(), best.punctured.tolist()],
        scores=[chain.score, chain.best_score],
    )


def _from_saved(saved: _SavedChain) -> Chain:
    current, best = (
        Design(np.array(base, np.int16), np.array(component, np.int64), np.array(shares, float))
        for base, component, shares in zip(saved.bases, saved.components, saved.shares, strict=True)
    )
    return Chain(current, best, *saved.scores)


def _timed_walk(
    plan: _Plan, saved: _SavedChain, word: int, steps: int, temperature: float
) -> tuple[Chain, int, float]:
    """One worker's task. Returns the chain, the state of its stream, and the CPU time."""
    started, state = time.thread_time(), np.array([word], np.uint64)
    goal = deepcopy(plan.goal)  # it holds scratch space
    chain = goals.WALKS[type(goal)](goal, plan.space, _from_saved(saved), steps, temperature, state)
    return chain, int(state[0]), time.thread_time() - started


def _temperature(plan: _Plan, stage: int) -> float:
    """Good designs lie the closer together, the longer the code that they are meant for."""
    temperature = HOT * (COLD / HOT) ** (stage / (_STAGES - 1))
    if isinstance(plan.goal, LengthGoal):
        temperature *= (_PLAIN_LENGTH / plan.goal.length) ** 0.5
    return float(temperature)


def _recalled(saved: _SavedChain) -> _SavedChain:
    """A chain that has met no design yet goes back to its start, which it still holds as best.

    Few dopings fit a short length, and a chain that wanders on ends up doped all over.
    """
    chain = _from_saved(saved)
    return _to_saved(chain._replace(current=chain.best)) if chain.score == UNSCORED else saved


def _next_state(state: _State, plan: _Plan, pool: Workers) -> _State:
    """Walk every chain a little further. However a stage is cut up, the walk is the same."""
    stage, count = len(state.log), len(state.chains)
    temperature = _temperature(plan, stage)
    first, last = plan.steps * stage // _STAGES, plan.steps * (stage + 1) // _STAGES
    streams, saved = state.streams, state.chains
    if state.steps == first:
        streams = [int(stream(plan.seed, k, stage)[0]) for k in range(count)]
        if isinstance(plan.goal, LengthGoal):
            saved = [_recalled(chain) for chain in saved]
    steps = min(last - state.steps, divided_up(_TASK_ENTRIES, len(plan.goal.graph.row)))

    starts = zip(saved, streams, strict=True)
    tasks = [(plan, chain, word, steps, temperature) for chain, word in starts]
    chains, words, times = zip(*pool.ordered(_timed_walk, tasks), strict=True)
    seconds, log = state.seconds + sum(times), state.log
    if state.steps + steps == last:
        leader = max(chains, key=lambda chain: chain.best_score)
        edges = int(leader.best.base.sum())
        log = [*log, Milestone(last * count, max(leader.best_score, 0.0), seconds, edges)]
    return _State(list(map(_to_saved, chains)), list(words), state.steps + steps, seconds, log)


def _checkpoint(folder: PathLike | None, plan: _Plan, chains: list[_SavedChain]) -> Checkpoint:
    """A search's file. Options at their defaults stay out of its name, as in format version 1."""
    goal, space = plan.goal, plan.space
    caps = [space.max_entry, space.min_edges, space.max_edges, space.max_ones, space.min_degree]
    by_component = [space.loss, space.ones, space.protection]
    rules = [space.rate, *caps, space.margin, space.choices, space.cap, *by_component]
    parameters = [graph_parameters(goal.graph), rules, chains, plan.steps, plan.seed]
    relies_on = ["annealing", "threshold"]
    if space.min_row_degree != 2:
        parameters.append(space.min_row_degree)
    if space.max_work != _NO_CAP or space.min_gc_columns:
        parameters.append([space.work, space.max_work, space.min_gc_columns])
    if isinstance(goal, LengthGoal):
        parameters.append([goal.length, goal.fer, goal.model.smallest_set, goal.model.patterns])
        relies_on.append("finite-length estimate")
    if isinstance(goal, GaussianGoal):
        parameters.append("awgn")
        relies_on.append("Gaussian approximation")
    return Checkpoint(folder, "anneal", parameters, relies_on)


def _cool(plan: _Plan, chains: list[_SavedChain], engine: Engine) -> _State:
    """Walk the `chains` through all the stages."""
    with (
        Workers(engine["workers"], engine["executor"]) as pool,
        _checkpoint(engine["checkpoint"], plan, chains) as saved,
        progress(None, "annealing", plan.steps) as bar,
    ):
        state = _State(chains, [], 0, 0.0, [])
        if saved.state:
            state = _State(*saved.state)
            state = state._replace(
                chains=[_SavedChain(*chain) for chain in state.chains],
                log=[Milestone(*line) for line in state.log],
            )
        while len(state.log) < _STAGES:
            state = _next_state(state, plan, pool)
            saved.update(state)
            bar.update(state.steps - bar.n)
    return state


def _lacks_distance(design: Ensemble) -> bool:
    """Whether the growth rate overrules the test for linear distance that the chain made."""
    try:
        with warnings.catch_warnings(action="ignore"):  # of its exact size, which is no matter here
            return distance_ratio(design) == 0
    except ValueError:  # it cannot be had, as for a very large matrix, so that test stands
        return False


def _winner(chains: Iterable[Chain], codes: list[ComponentCode]) -> Ensemble:
    """The best design that has linear distance."""
    for chain in sorted(chains, key=lambda chain: chain.best_score, reverse=True):
        base, component, punctured = chain.best
        design = Ensemble(
            base,
            {j: codes[k] for j, k in enumerate(component) if k != UNDOPED},
            {j: tidy(share) for j, share in enumerate(punctured.tolist())},
        )
        if chain.best_score > 0 and not _lacks_distance(design):
            return design
    raise NoDesignFound("no design with linear distance was found; raise steps or loosen the caps")


def _length_goal(
    graph: Graph,
    codes: list[ComponentCode],
    rate: float,
    length: int,
    fer: float,
    smallest_set: int,
) -> LengthGoal:
    length, fer = goals.checked_length_and_fer(length, fer)
    smallest_set = whole(smallest_set, "smallest_set", 2, length // 4)
    model = model_for(graph, codes, possible_set(smallest_set, length, rate))
    return LengthGoal(graph, model, float(length), fer)


def _cap(value: float | None, name: str) -> float:
    return _NO_CAP if value is None else positive(value, name)


def anneal(
    shape: Sequence[int],
    doping: Mapping[int, ComponentCode] | None = None,
    rate: float | None = None,
    *,
    components: Sequence[ComponentCode] = (),
    max_entry: int = 5,
    min_edges: int = 0,
    max_edges: int | None = None,
    max_average_degree: float | None = None,
    max_work: float | None = None,
    min_gc_columns: int = 0,
    degree_one: bool = False,
    min_row_degree: int = 2,
    margin: float = 0.0,
    iterations: int | None = None,
    channel: str = "erasure",
    length: int | None = None,
    fer: float = 1e-4,
    smallest_set: int = SMALLEST_SET,
    steps: int = 100_000,
    chains: int = 1,
    seed: int = 1,
    workers: int = 1,
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
) -> SearchResult:
    """Simulated annealing over edges, doping and puncturing. It is not in the paper.

    It keeps to designs with linear distance, and raises a ValueError if it meets none. It maximises
    the erasure threshold, unless `length` or `channel` sets another aim. **With the channel "awgn",
    the result's threshold is in dB, and lower is better.**

    Parameters
    ----------
    shape : (int, int)
        Rows and columns of the base matrix, each up to 128.
    doping : mapping of int to ComponentCode, optional
        The doped columns. They stay, unless `components` is given.
    rate : float, optional
        Reached by puncturing the doped columns, or with no doping the first ones. By default the
        matrix's own. A lower one needs `components`, with which more columns are then doped.
    components : list of ComponentCode
        If given, the search also chooses which columns get which, and how puncturing is shared.
    max_entry : int
        The largest entry, up to 100.
    min_edges : int
        The least sum of the entries.
    max_edges : int, optional
        The largest.
    max_average_degree : float, optional
        A cap on `Ensemble.average_degree`.
    max_work : float, optional
        A cap on `Ensemble.decoding_work`.
    min_gc_columns : int
        So many columns at least get a component that is more than a single parity check.
    degree_one : bool
        Whether columns of degree 1 are allowed.
    min_row_degree : int
        The fewest edges in a row. A row with one pins its column to zero, and so wastes it.
    margin : float
        `small_weight_exponent` stays at or below -margin, which lowers the floor.
    iterations : int, optional
        A cap on the iterations in the threshold that is maximised.
    channel : {"erasure", "awgn"}
        On the Gaussian channel the chains steer by the reciprocal channel approximation.
    length : int, optional
        Sent bits, from 200 up. The aim is then the erasure probability at which `Estimate` gives
        `fer`, among designs that can be lifted to within 1% of this length.
    fer : float
        For that aim; at most 0.01.
    smallest_set : int
        For that aim; as in `Estimate`.
    steps : int
        Of each chain.
    chains : int
        Independent runs, of which the best counts. Each can use one worker.
    seed : int
        From 0 up. With the same libraries, the same seed gives the same result.
    workers : int
        Threads. The result does not depend on them.
    executor : concurrent.futures.Executor, optional
        To use in place of threads, such as `cluster(address)`.
    checkpoint : path, optional
        A folder in which the work is saved as it goes, and from which it resumes.

    Returns
    -------
    SearchResult
        With the best `ensemble`, its `threshold`, and the `history` of (trials, best score). For
        "awgn" the threshold is by density evolution, with no cap, and the score is 1 less the
        capacity of the channel.

    Examples
    --------
    >>> h.anneal((3, 6), steps=2000).threshold > 0.44
    True
    """
    for code in components:
        instance(code, ComponentCode, "each of components")
    template = free_template(shape, doping, rate, components)
    n_c, n_v = template.base.shape
    if template.rate <= 0:
        raise ValueError(f"a {n_c}x{n_v} matrix with this doping has no positive rate")
    one_of(channel, ["erasure", "awgn"], "channel")
    if length is not None and (iterations is not None or channel != "erasure"):
        raise ValueError("a search for a length needs the erasure channel, and no iteration cap")
    max_entry = whole(max_entry, "max_entry", 1, 100)
    steps, seed = whole(steps, "steps", 1), whole(seed, "seed")

    codes = list(dict.fromkeys([*components, *template.doping.values()]))
    space = Space(
        rate=template.rate,
        max_entry=max_entry,
        min_edges=whole(min_edges, "min_edges"),
        max_edges=max_entry * n_c * n_v if max_edges is None else whole(max_edges, "max_edges"),
        max_ones=_cap(max_average_degree, "max_average_degree") * n_v,
        min_degree=1 if degree_one else 2,
        margin=probability(margin, "margin"),
        choices=len(set(components)),
        cap=iteration_cap(iterations),
        loss=np.array([*(code.redundancy / code.length for code in codes), 0.0]),
        ones=np.array([*(code.parity_check.sum() / code.length for code in codes), 0.0]),
        protection=np.array([protection(code) for code in [*codes, None]]),
        min_row_degree=whole(min_row_degree, "min_row_degree", 1),
        work=np.array([*(code.dual_words.sum() / code.length for code in codes), 0.0]),
        max_work=_cap(max_work, "max_work"),
        is_gc=np.array([*(code.redundancy > 1 for code in codes), False]),
        min_gc_columns=whole(min_gc_columns, "min_gc_columns", 0, n_v),
    )
    if space.min_gc_columns and not space.is_gc.any():
        raise ValueError("min_gc_columns needs a component with more than one check")
    rng, chains = np.random.default_rng(seed), whole(chains, "chains", 1, 1000)
    fresh = [_to_saved(first_chain(template, codes, space, rng)) for _ in range(chains)]
    graph = blank_graph((n_c, n_v), n_c * n_v, codes)
    goal: Goal = ThresholdGoal(graph)
    if channel == "awgn":
        goal = GaussianGoal(graph, reciprocal.tables_for(codes))
    if length is not None:
        goal = _length_goal(graph, codes, space.rate, length, fer, smallest_set)
    plan = _Plan(goal, space, steps, seed)
    state = _cool(plan, fresh, Engine(workers=workers, executor=executor, checkpoint=checkpoint))
    result = search_result(_winner(map(_from_saved, state.chains), codes), iterations, state.log)
    if channel == "awgn":
        return replace(result, threshold=density_evolution.threshold(result.ensemble))
    return result
