"""Removing short cycles and small stopping sets from a random graph, by edge swaps.

That is what `lift` calls "untangled".

A flawed edge swaps its bit with a random edge of the same kind, if that leaves both sound.
What counts as a flaw is widened step by step: cycles of length 4, then ever dearer cycles,
then ever larger stopping sets. Each stage ends when many edges stay flawed, or when its share of
the work is used up. Work is counted in steps, not seconds, so the seed decides the result.
"""

from typing import NamedTuple

import numpy as np

from helpers.codes.flaws import LARGEST_SET, Search, in_stopping_set, on_cheap_cycle, search_on
from helpers.codes.tanner import Tanner, connect, empty_graph
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.randomness import below

BIT, CHECK = 0, 2  # in place of a GC node's minimum distance, which for a parity check is 2
_TRIES = 30  # partners tried for one edge
_DEAREST_CYCLE = 60  # no stage gets this far within its work
_DEAREST_NODE = 9  # a bit of degree 6 or more costs the same, since it is in no small set anyway
_MANY = 10  # a stage ends when more than one edge in so many stays flawed
_WORK_FOR_SQUARES = 1000  # the least steps an edge for cycles of length 4, which must go
_WORK = 100_000_000  # steps along edges that one stage may take: most of a second
_WORK_PER_EDGE = 20_000  # or this many for each edge, if that is less


class Edges(NamedTuple):
    """Edge e joins bit[e] to node[e]. It may swap bits with those from first[e] up to last[e]."""

    bit: Array
    node: Array
    first: Array
    last: Array


class _Flaws(NamedTuple):
    """What counts as a flaw. A 0 switches that kind off."""

    cycle_bits: int = 0  # a cycle through at most this many bits
    cycle_cost: int = 0  # a cycle that costs at most this
    set_size: int = 0  # a stopping set of at most this many bits


class _Job(NamedTuple):
    search: Search
    edges: Edges
    is_bit: Array  # by node: 1 or 0, the cost that counts a cycle's bits
    cost: Array  # by node
    state: Array


@subroutine
def _is_flawed(job: _Job, e: int, flaws: _Flaws, work: int) -> bool:
    bit, node = job.edges.bit[e], job.edges.node[e]
    if on_cheap_cycle(job.search, job.is_bit, bit, node, flaws.cycle_bits):
        return True
    if on_cheap_cycle(job.search, job.cost, bit, node, flaws.cycle_cost):
        return True
    return flaws.set_size > 0 and in_stopping_set(job.search, bit, flaws.set_size, work)


@subroutine
def _place_of(graph: Tanner, u: int, v: int) -> int:
    """Where v stands among the neighbours of u, or -1."""
    for place in range(np.int64(graph.start[u]), np.int64(graph.stop[u])):
        if graph.neighbours[place] == v:
            return place
    return -1


@subroutine
def _swap(graph: Tanner, edges: Edges, e: int, f: int) -> None:
    """Let edges e and f swap their bits. Doing it twice changes nothing."""
    v, c, w, d = edges.bit[e], edges.node[e], edges.bit[f], edges.node[f]
    graph.neighbours[_place_of(graph, v, c)] = d
    graph.neighbours[_place_of(graph, w, d)] = c
    graph.neighbours[_place_of(graph, c, v)] = w
    graph.neighbours[_place_of(graph, d, w)] = v
    edges.bit[e], edges.bit[f] = w, v


@subroutine
def _remove_flaws(job: _Job, e: int, flaws: _Flaws, work: int) -> bool:
    """Look for a swap after which neither edge e nor its partner has any of the `flaws`."""
    graph, edges = job.search.graph, job.edges
    for _ in range(_TRIES):
        f = edges.first[e] + below(job.state, edges.last[e] - edges.first[e])
        doubles_e = _place_of(graph, edges.bit[f], edges.node[e]) >= 0
        doubles_f = _place_of(graph, edges.bit[e], edges.node[f]) >= 0
        if doubles_e or doubles_f:
            continue
        _swap(graph, edges, e, f)
        flawed = _is_flawed(job, e, flaws, work) or _is_flawed(job, f, flaws, work)
        if not flawed and job.search.steps[0] <= work:  # past that, a search proves nothing
            return True
        _swap(graph, edges, e, f)
    return False


@kernel
def _sweep(job: _Job, edges: Array, sought: _Flaws, avoided: _Flaws, work: int) -> int:
    """Swap those `edges` that have a `sought` flaw. Returns how many may still have one."""
    left = 0
    for e in edges:
        if job.search.steps[0] > work:
            return len(edges)
        if _is_flawed(job, e, sought, work) and not _remove_flaws(job, e, avoided, work):
            left += 1
    return left


def _costs(degrees: Array, distances: Array) -> Array:
    """What a cycle pays to pass each node: roughly the bits that a stopping set then needs.

    A bit costs 1, and 2 for each edge beyond the two that the cycle uses. A check is free.
    A GC node gets two erased bits from the cycle, and costs 2 for each further one that it
    takes to defeat it.
    """
    costs = np.where(distances == BIT, 1 + 2 * np.maximum(degrees - 2, 0), 2 * (distances - CHECK))
    return np.clip(costs, 0, _DEAREST_NODE).astype(np.int8)


def _remove_cheap_cycles(job: _Job, order: Array, kept: _Flaws, work: int) -> _Flaws:
    """Ever dearer ones, without bringing the `kept` flaws back. Returns all that are now gone."""
    for most in range(2, _DEAREST_CYCLE):
        left = _sweep(job, order, _Flaws(cycle_cost=most), kept._replace(cycle_cost=most), work)
        if left == 0:
            kept = kept._replace(cycle_cost=most)
        if _MANY * left > len(order):
            break
    return kept


def _remove_stopping_sets(job: _Job, order: Array, kept: _Flaws, work: int) -> None:
    """Ever larger ones. A set is a matter of bits, so one edge of each bit is enough."""
    for most in range(2, LARGEST_SET):
        edges = order[np.sort(np.unique(job.edges.bit[order], return_index=True)[1])]
        left = _sweep(job, edges, _Flaws(set_size=most), kept._replace(set_size=most), work)
        if _MANY * left > len(edges):
            break


def untangle(edges: Edges, distances: Array, state: Array) -> None:
    """Swap the bits of `edges` in place.

    `distances` has an entry for every node of the graph: BIT, CHECK, or the minimum distance
    of a GC node's component.
    """
    degrees = np.bincount(np.concatenate([edges.bit, edges.node]), minlength=len(distances))
    graph, cost = empty_graph(degrees), _costs(degrees, distances)
    connect(graph, edges.bit, edges.node)
    order = np.argsort(cost[edges.bit], kind="stable")
    job = _Job(search_on(graph, distances), edges, (distances == BIT).astype(np.int8), cost, state)
    share = min(_WORK, _WORK_PER_EDGE * len(order))

    kept = _Flaws(cycle_bits=2)  # the flaws that are gone, and must not come back
    if _sweep(job, order, kept, kept, max(share, _WORK_FOR_SQUARES * len(order))):
        kept = _Flaws()
    kept = _remove_cheap_cycles(job, order, kept, job.search.steps[0] + share)
    _remove_stopping_sets(job, order, kept, job.search.steps[0] + share)
