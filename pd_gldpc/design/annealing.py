"""Simulated annealing over edges, doping and puncturing: a stronger search than Algorithm 3.

This file sets the chains up, cools them stage by stage, and picks the winner. The steps
themselves are in `chain`, and what they aim at is in `goals`.
"""

from __future__ import annotations

import time
import warnings
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from copy import deepcopy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from helpers.ensembles.components import ComponentCode
from helpers.ensembles.ensemble import Ensemble, tidy
from helpers.ensembles.growth import distance_ratio
from helpers.ensembles.light_words import protection
from helpers.ensembles.pexit import Graph, blank_graph
from helpers.ensembles.thresholds import iteration_cap
from helpers.search.common import Milestone, SearchResult, graph_parameters, search_result
from helpers.support.checkpoints import Checkpoint
from helpers.support.compiled import Array
from helpers.support.jsonfile import Fields, PathLike
from helpers.support.progress import progress
from helpers.support.randomness import stream
from helpers.support.validation import divided_up, instance, one_of, positive, probability, whole
from helpers.support.workers import Engine, Workers
from pd_gldpc.awgn import density_evolution, reciprocal
from pd_gldpc.design import goals
from pd_gldpc.design.chain import UNDOPED, UNSCORED, Chain, Design, Space
from pd_gldpc.design.goals import GaussianGoal, Goal, LengthGoal, ThresholdGoal
from pd_gldpc.design.starts import first_chain, free_template
from pd_gldpc.prediction.estimate import SMALLEST_SET, possible_set
from pd_gldpc.prediction.waterfall import model_for

HOT, COLD = 1.5e-3, 4e-5  # first and last temperature, in units of threshold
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
    designs = []
    for base, component, shares in zip(saved.bases, saved.components, saved.shares, strict=True):
        design = Design(
            base=np.array(base, np.int16),
            component=np.array(component, np.int64),
            punctured=np.array(shares, float),
        )
        designs.append(design)
    current, best = designs
    score, best_score = saved.scores
    return Chain(current, best, score, best_score)


def _timed_walk(
    plan: _Plan, saved: _SavedChain, word: int, steps: int, temperature: float
) -> tuple[Chain, int, float]:
    """One worker's task. Returns the chain, the state of its stream, and the CPU time."""
    started = time.thread_time()
    state = np.array([word], np.uint64)
    goal = deepcopy(plan.goal)  # it holds scratch space
    chain = goal.walk(plan.space, _from_saved(saved), steps, temperature, state)
    return chain, int(state[0]), time.thread_time() - started


def _temperature(plan: _Plan, stage: int) -> float:
    """It falls from HOT to COLD by the same factor at each stage, on the scale of the goal."""
    temperature = HOT * (COLD / HOT) ** (stage / (_STAGES - 1))
    return float(temperature * plan.goal.temperature_scale())


def _restarted_if_unscored(saved: _SavedChain) -> _SavedChain:
    """A chain that has met no design yet goes back to its start, which it still holds as best."""
    chain = _from_saved(saved)
    if chain.score != UNSCORED:
        return saved
    return _to_saved(chain._replace(current=chain.best))


def _milestone(chains: Sequence[Chain], steps: int, seconds: float) -> Milestone:
    """The line of the log for `chains` that have each taken so many `steps`."""
    leader = max(chains, key=lambda chain: chain.best_score)
    return Milestone(
        trials=steps * len(chains),
        best=max(leader.best_score, 0.0),
        seconds=seconds,
        edges=int(leader.best.base.sum()),
    )


def _next_state(state: _State, plan: _Plan, pool: Workers) -> _State:
    """Walk every chain a little further. However a stage is cut up, the walk is the same."""
    stage = len(state.log)
    stage_start = plan.steps * stage // _STAGES
    stage_end = plan.steps * (stage + 1) // _STAGES
    streams = state.streams
    saved = state.chains
    if state.steps == stage_start:
        streams = [int(stream(plan.seed, k, stage)[0]) for k in range(len(saved))]
        if plan.goal.restarts_unscored_chains():
            saved = [_restarted_if_unscored(chain) for chain in saved]

    steps = min(stage_end - state.steps, divided_up(_TASK_ENTRIES, len(plan.goal.graph.row)))
    temperature = _temperature(plan, stage)
    starts = zip(saved, streams, strict=True)
    tasks = [(plan, chain, word, steps, temperature) for chain, word in starts]
    chains, words, times = zip(*pool.ordered(_timed_walk, tasks), strict=True)

    seconds = state.seconds + sum(times)
    log = state.log
    if state.steps + steps == stage_end:
        log = [*log, _milestone(chains, stage_end, seconds)]
    return _State(
        chains=[_to_saved(chain) for chain in chains],
        streams=list(words),
        steps=state.steps + steps,
        seconds=seconds,
        log=log,
    )


class _Identity(NamedTuple):
    """All that the course of a search depends on. Its checkpoint is named after this."""

    graph: list[Array]
    space: Space
    first_chains: list[_SavedChain]
    steps: int
    seed: int
    goal: Fields


def _as_released(identity: _Identity) -> list[object]:
    """`identity` as the nested lists from which every release has made a checkpoint's name.

    Any change to the order would orphan the checkpoints that users hold. An option that format
    version 1 lacked is listed only if it is not at its default, so that the older names stand.
    """
    space = identity.space
    rules = [
        space.rate,
        space.max_entry,
        space.min_edges,
        space.max_edges,
        space.max_ones,
        space.min_degree,
        space.margin,
        space.choices,
        space.cap,
        space.loss,
        space.ones,
        space.protection,
    ]
    listed = [identity.graph, rules, identity.first_chains, identity.steps, identity.seed]
    if space.min_row_degree != 2:
        listed.append(space.min_row_degree)
    if space.max_work != _NO_CAP or space.min_gc_columns:
        listed.append([space.work, space.max_work, space.min_gc_columns])

    # Two goals were released without the names of their fields. Any other keeps its names.
    goal = identity.goal
    if set(goal) == {"length", "fer", "smallest_set", "patterns"}:
        listed.append([goal["length"], goal["fer"], goal["smallest_set"], goal["patterns"]])
    elif set(goal) == {"channel"}:
        listed.append(goal["channel"])
    elif goal:
        listed.append(goal)
    return listed


def _checkpoint(folder: PathLike | None, plan: _Plan, chains: list[_SavedChain]) -> Checkpoint:
    """The file of the search that starts from these `chains`."""
    identity = _Identity(
        graph=graph_parameters(plan.goal.graph),
        space=plan.space,
        first_chains=chains,
        steps=plan.steps,
        seed=plan.seed,
        goal=plan.goal.checkpoint_fields(),
    )
    relies_on = ["annealing", "threshold", *plan.goal.relies_on()]
    return Checkpoint(folder, "anneal", _as_released(identity), relies_on)


def _cool(plan: _Plan, chains: list[_SavedChain], engine: Engine) -> _State:
    """Walk the `chains` through all the stages."""
    with (
        Workers(engine["workers"], engine["executor"]) as pool,
        _checkpoint(engine["checkpoint"], plan, chains) as saved,
        progress(None, "annealing", plan.steps) as bar,
    ):
        state = _State(chains, streams=[], steps=0, seconds=0.0, log=[])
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
        Numbers of rows and columns of the base matrix, each up to 128. A larger matrix has room for
        better designs, and takes longer to search.
    doping : mapping of int to ComponentCode, optional
        Component code of each doped column. If `components` is given, the search only starts from
        this doping; otherwise it keeps it.
    rate : float, optional
        Design rate, by default that of the unpunctured matrix. A higher one is reached by
        puncturing the doped columns, or with no doping the first ones. A lower one needs
        `components`, with which more columns are then doped.
    components : list of ComponentCode
        Component codes to choose from. If any are given, the search also chooses which columns get
        which of them, and how the puncturing is shared.
    max_entry : int
        Cap on the entries of the matrix, from 1 to 100. Raising it allows more parallel edges.
    min_edges : int
        Least sum of the entries of the matrix. Raising it forces a denser design.
    max_edges : int, optional
        Cap on the sum of the entries of the matrix. Raising it allows denser designs, which cost
        more to decode.
    max_average_degree : float, optional
        Cap on `h.Ensemble.average_degree`, which counts the components' ones too. Raising it allows
        denser designs and more doping.
    max_work : float, optional
        Cap on `h.Ensemble.decoding_work`. Raising it allows designs that cost more to peel.
    min_gc_columns : int
        Least number of columns with a component that is more than a single parity check. Raising it
        forces doping on a search that might do without.
    degree_one : bool
        If true, columns of degree 1 are allowed. Otherwise every column has at least two edges.
    min_row_degree : int
        Least number of edges in every row. A row with one pins its column to zero, and so wastes
        it.
    margin : float
        Least distance by which the search keeps `h.small_weight_exponent` below zero. Raising it
        lowers the floor, and leaves fewer designs to choose from. A design with a column of degree
        1 always keeps a margin of at least 0.05.
    iterations : int, optional
        Cap on the iterations in the threshold that is maximised; by default there is none. A low
        cap favours designs that decode fast.
    channel : {"erasure", "awgn"}
        Channel that the design is meant for. On the Gaussian channel, "awgn", the chains steer by
        the reciprocal channel approximation.
    length : int, optional
        Number of sent bits to design for, from 200 up. If it is given, the aim is the erasure
        probability at which `pg.Estimate` gives `fer`, among designs that can be lifted to within
        1% of this length. It needs the erasure channel, and no cap on `iterations`.
    fer : float
        Frame error rate at which a search for a `length` compares designs, at most 0.01. Lowering
        it gives the floor more weight against the waterfall.
    smallest_set : int
        Size in bits below which a search for a `length` takes a lifting to have no stopping set, as
        `pg.Estimate` does. Raising it lowers the estimated floor.
    steps : int
        Number of changes that each chain tries. Raising it cools the chains more slowly, which
        takes longer and tends to find better designs.
    chains : int
        Number of independent chains, of which the best counts. Raising it makes a poor result less
        likely. Each chain can use one worker.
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
        and the best score so far. For "awgn" the threshold is by density evolution, with no cap,
        and the score is 1 minus the capacity of the channel.

    Examples
    --------
    >>> pg.anneal((3, 6), steps=2000).threshold > 0.44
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
    steps = whole(steps, "steps", 1)
    seed = whole(seed, "seed")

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
    chains = whole(chains, "chains", 1, 1000)
    rng = np.random.default_rng(seed)
    fresh = [_to_saved(first_chain(template, codes, space, rng)) for _ in range(chains)]

    graph = blank_graph((n_c, n_v), n_c * n_v, codes)
    goal: Goal = ThresholdGoal(graph)
    if channel == "awgn":
        goal = GaussianGoal(graph, reciprocal.tables_for(codes))
    if length is not None:
        goal = _length_goal(graph, codes, space.rate, length, fer, smallest_set)

    plan = _Plan(goal, space, steps, seed)
    state = _cool(plan, fresh, Engine(workers=workers, executor=executor, checkpoint=checkpoint))
    winner = _winner(map(_from_saved, state.chains), codes)
    result = search_result(winner, iterations, state.log)
    if channel == "awgn":
        return replace(result, threshold=density_evolution.threshold(result.ensemble))
    return result
