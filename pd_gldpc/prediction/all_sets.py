"""Every small stopping set of a code, found by a search that misses none.

The standard reference for the problem is Rosnes and Ytrehus, IEEE Trans. Inf. Theory 55 (2009).
This file numbers the bits for the search of `branching`, deals its tree out as tasks, and
gathers the sets that they find.
"""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from helpers.codes.code import Code
from helpers.erasure.peeling import Adjacency
from helpers.support.checkpoints import Checkpoint, digest
from helpers.support.compiled import Array
from helpers.support.jsonfile import PathLike
from helpers.support.methods import note_use
from helpers.support.progress import progress
from helpers.support.validation import instance, whole
from helpers.support.workers import Workers
from pd_gldpc.prediction.branching import LARGEST, MOST_FOUND, Branch, Explored, explore, halves
from pd_gldpc.prediction.stopping_sets import StoppingSets, lightest_first
from pd_gldpc.prediction.symmetry import Symmetry, peeling_matrix, symmetry_of

_METHOD = "complete stopping-set search"
_MOST_BYTES = 300_000_000  # for the sets of an answer
_BYTES_A_SET, _BYTES_A_BIT = 200, 40  # as Python stores them
_TASK_SECONDS = 0.5  # a task ends after between once and twice this time
_FIRST_NODES = 16  # a task first looks at the clock after so many nodes
_SCREENING_NODES = 20_000  # between two chances for Ctrl-C
_FIRST_BRANCHES = 2048  # into which a long search is cut
_FIRST_TASKS = 128  # to which those are dealt
_MOST_RULED_OUT = 2_000_000  # in all those branches: very wide checks get fewer of them
_BAR_STEPS = 10_000


class _Plan(NamedTuple):
    """A code as the search sees it, with its bits renumbered orbit by orbit."""

    graph: Adjacency
    roots: list[int]  # the first bit of each orbit
    original: Array  # by bit of the search: its number in the code
    symmetry: Symmetry


class _Task(NamedTuple):
    """Some branches, and the part of the progress bar that they stand for."""

    branches: list[Branch]
    share: float


class TooManySets(ValueError):
    """The answer would not fit into a reasonable amount of memory."""


def _plan(code: Code, symmetry: Symmetry) -> _Plan:
    """Put the bits in the order in which they serve as roots, and are then ruled out.

    Loose bits must come first, so that the rest is symmetric. Otherwise cheap roots go first:
    those with many checks, and among equals those with narrow ones.
    """
    checks, orbits = peeling_matrix(code), symmetry.orbits()
    widths = checks.getnnz(axis=1)
    first_of_orbit = np.unique(orbits, return_index=True)[1][orbits]
    degrees, neighbours = checks.getnnz(axis=0), checks.T @ widths
    keys = [~symmetry.loose, -degrees[first_of_orbit], neighbours[first_of_orbit], orbits]
    original = np.lexsort(keys[::-1])
    by_check = checks[np.argsort(widths, kind="stable")][:, original]  # narrow checks: small cuts
    by_check.sort_indices()
    by_bit = by_check.tocsc()
    arrays = by_check.indptr, by_check.indices, by_bit.indptr, by_bit.indices
    graph = Adjacency(*(array.astype(np.uint32) for array in arrays))
    roots = np.flatnonzero(np.diff(orbits[original], prepend=-1))
    return _Plan(graph, roots.tolist(), original, symmetry)


class _Found:
    """The stopping sets so far, in the code's own numbering, with all their copies."""

    def __init__(self, plan: _Plan) -> None:
        self._plan, self._bytes = plan, 0
        self.sets: set[tuple[int, ...]] = set()
        self.unmoved: list[list[int]] = []  # one set of each orbit, as the search gave it

    def add(self, sets: list[list[int]]) -> None:
        """Take in these sets of the search."""
        for found in sets:
            members = tuple(sorted(self._plan.original[found].tolist()))
            if members in self.sets:
                continue
            self.unmoved.append(found)
            for copy in self._plan.symmetry.copies(members):
                self.sets.add(copy)
                self._bytes += _BYTES_A_SET + _BYTES_A_BIT * len(copy)
                if self._bytes > _MOST_BYTES:
                    raise TooManySets(
                        "this code has too many small stopping sets to list: at least "
                        f"{len(self.sets)}, of which the smallest so far has "
                        f"{min(map(len, self.unmoved))} bits. Lower up_to"
                    )


def _run_task(graph: Adjacency, up_to: int, branches: list[Branch]) -> Explored:
    """Explore the `branches` for a moment. The clock decides who finds a set, never whether."""
    deadline = time.monotonic() + _TASK_SECONDS
    sets, left, nodes = explore(graph, up_to, branches, _FIRST_NODES)
    while left and len(sets) < MOST_FOUND and time.monotonic() < deadline:
        more = explore(graph, up_to, left, nodes)
        sets, left, nodes = sets + more.sets, more.left, nodes + more.nodes
    return Explored(sets, left, nodes)


def _dealt(branches: list[Branch], share: float, hands: int) -> list[_Task]:
    """The `branches`, dealt like cards to at most `hands` tasks, which divide `share` evenly."""
    hands = min(hands, len(branches))
    return [_Task(branches[k::hands], share / hands) for k in range(hands)]


def _first_tasks(plan: _Plan, up_to: int, found: _Found) -> list[_Task]:
    """The whole search as tasks of like size, so that the time left can be told from the first.

    A search that fits into one task is simply done. Any other is cut into many small branches,
    level by level, and those are shuffled.
    """
    outcome = _run_task(plan.graph, up_to, [Branch([], [], plan.roots)])
    found.add(outcome.sets)
    queue = deque(outcome.left)
    widest = int(np.diff(plan.graph.start).max(initial=1))
    while 0 < len(queue) < min(_FIRST_BRANCHES, _MOST_RULED_OUT // (up_to * widest)):
        branch = queue.popleft()
        if len(branch.choices) > 1:
            queue += halves(branch)
        else:
            outcome = explore(plan.graph, up_to, [branch], 1)
            found.add(outcome.sets)
            queue += outcome.left
    branches = list(queue)
    order = np.random.default_rng(0).permutation(len(branches))
    return _dealt([branches[k] for k in order], 1.0, _FIRST_TASKS)


def _finish(
    plan: _Plan, up_to: int, tasks: list[_Task], found: _Found, pool: Workers, saved: Checkpoint
) -> None:
    """Run the `tasks`. What one leaves undone within its budget becomes the next two."""
    graph, running = pool.share(plan.graph), deque[_Task]()

    def started() -> Iterator[tuple[object, ...]]:
        while tasks:
            running.append(tasks.pop())
            yield graph, up_to, running[-1].branches

    at_first = sum(task.share for task in tasks)
    with progress(None, f"stopping sets of up to {up_to} bits", _BAR_STEPS) as bar:
        bar.smoothing = 0  # tasks differ, so the time left comes from the mean of them all
        while tasks:  # `started` ends whenever it runs dry, though running tasks may add more
            for outcome in pool.ordered(_run_task, started()):
                found.add(outcome.sets)
                tasks += _dealt(outcome.left, running.popleft().share, 2)
                undone = [*tasks, *running]
                saved.update([undone, list(found.unmoved)])
                done = 1 - sum(task.share for task in undone) / at_first
                bar.update(round(done * _BAR_STEPS) - bar.n)


def all_stopping_sets(
    code: Code,
    up_to: int,
    workers: int = 1,
    *,
    executor: Executor | None = None,
    checkpoint: PathLike | None = None,
) -> StoppingSets:
    """Every minimal stopping set of a code that has at most `up_to` bits.

    A stopping set is a set of bits of which peeling can recover none: no check meets it exactly
    once. A GC node counts as its dual words. The search is complete, so an empty answer proves
    that there is no such set. It finds the code's circulants by itself, and is faster by up to
    their size. If the sets would take more than 300 MB, a ValueError is raised.

    Parameters
    ----------
    code : Code
        Finite code, such as `h.lift` or `pg.read_code` returns.
    up_to : int
        Size of the largest sets, punctured bits included. Each further bit makes the search about
        1.7 times as long. For a code of over 250 bits, it is at most 250.
    workers : int
        Number of threads. More of them finish sooner, and do not change the result.
    executor : concurrent.futures.Executor, optional
        Executor that runs the work in place of the threads. `h.cluster(address)` makes one.
    checkpoint : path, optional
        Folder in which the work is saved as it goes. The same call later resumes from it.

    Returns
    -------
    StoppingSets
        The `sets`, lightest first, and their `weights` in sent bits. `floor(erasures)` gives the
        error floor that they cause, and `complete_up_to` is `up_to`.

    Examples
    --------
    >>> code = h.Code([[1, 1, 1, 0], [1, 1, 0, 1]])
    >>> pg.all_stopping_sets(code, 3).sets
    ((0, 1), (0, 2, 3), (1, 2, 3))
    >>> pg.all_stopping_sets(code, 1)
    Proved: no stopping set of up to 1 bit
    """
    instance(code, Code, "code")
    up_to = whole(up_to, "up_to", 1, LARGEST if code.bits > LARGEST else 2**62)
    size = min(up_to, code.bits)
    with Workers(workers, executor) as pool:
        plan = _plan(code, symmetry_of(code))
        key = [digest([plan.graph, plan.original, plan.symmetry]) if checkpoint else "", size]
        found = _Found(plan)
        with Checkpoint(checkpoint, "stopping-sets", key, [_METHOD]) as saved:
            if saved.state is None:
                tasks = _first_tasks(plan, size, found)
                saved.update([list(tasks), list(found.unmoved)])
            else:
                undone, sets = saved.state
                tasks = [_Task([Branch(*b) for b in branches], share) for branches, share in undone]
                found.add(sets)
            _finish(plan, size, tasks, found, pool, saved)
    return lightest_first(code, found.sets, up_to)


def stopping_sets_within(code: Code, nodes: int, up_to: int = LARGEST) -> StoppingSets:
    """All minimal stopping sets up to the largest size that a fixed amount of work can settle.

    The search deepens bit by bit, to `up_to` at most, until it has visited `nodes` nodes in all or
    the sets are too many to list. The answer is the same on every machine.
    """
    instance(code, Code, "code")
    nodes, up_to = whole(nodes, "nodes"), whole(up_to, "up_to", 1, LARGEST)
    note_use(_METHOD)
    plan = _plan(code, symmetry_of(code))
    settled, reached = _Found(plan), 0
    with suppress(TooManySets):
        while reached < min(up_to, code.bits):
            found, left = _Found(plan), [Branch([], [], plan.roots)]
            while left and nodes:
                outcome = explore(plan.graph, reached + 1, left, min(nodes, _SCREENING_NODES))
                found.add(outcome.sets)
                left, nodes = outcome.left, nodes - outcome.nodes
            if left:
                break
            settled, reached = found, reached + 1
    return lightest_first(code, settled.sets, reached)
