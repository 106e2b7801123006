"""Walking the chains of a search through falling temperatures, with workers and checkpoints."""

import time
from collections.abc import Sequence
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from helpers.search.common import Milestone, graph_parameters
from helpers.support.checkpoints import Checkpoint
from helpers.support.compiled import Array
from helpers.support.jsonfile import Fields, PathLike
from helpers.support.progress import progress
from helpers.support.randomness import stream
from helpers.support.validation import divided_up
from helpers.support.workers import Engine, Workers
from pd_gldpc.design.chain import UNSCORED, Chain, Design, Space
from pd_gldpc.design.constraints import NO_CAP
from pd_gldpc.design.goals import Goal

HOT, COLD = 1.5e-3, 4e-5  # first and last temperature, in units of threshold
_STAGES = 100  # temperatures
_TASK_ENTRIES = 250_000  # a task's steps times the matrix's size: some tenths of a second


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


class Plan(NamedTuple):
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
    plan: Plan, saved: _SavedChain, word: int, steps: int, temperature: float
) -> tuple[Chain, int, float]:
    """One worker's task. Returns the chain, the state of its stream, and the CPU time."""
    started = time.thread_time()
    state = np.array([word], np.uint64)
    goal = deepcopy(plan.goal)  # it holds scratch space
    chain = goal.walk(plan.space, _from_saved(saved), steps, temperature, state)
    return chain, int(state[0]), time.thread_time() - started


def _temperature(plan: Plan, stage: int) -> float:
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


def _next_state(state: _State, plan: Plan, pool: Workers) -> _State:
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
    if space.max_work != NO_CAP or space.min_gc_columns:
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


def _checkpoint(folder: PathLike | None, plan: Plan, chains: list[_SavedChain]) -> Checkpoint:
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


def cool(plan: Plan, first: Sequence[Chain], engine: Engine) -> tuple[list[Chain], list[Milestone]]:
    """Walk the `first` chains through all the stages. Returns them at their end, and the log."""
    chains = [_to_saved(chain) for chain in first]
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
    return [_from_saved(chain) for chain in state.chains], state.log
