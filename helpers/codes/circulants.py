"""Quasi-cyclic lifting by progressive edge growth (PEG), in two steps.

A small random lift by P takes parallel edges apart, since circulants over them would force
short cycles. Then each edge becomes a circulant of size Z = N / P, whose shift is chosen to
close only long cycles. One search serves Z edges, and the regular layout decodes fast.

That suits only long codes whose factor has a fitting divisor. With too few blocks, the
circulants commute and bound the minimum distance, whatever the length. With small ones,
there are too few shifts to choose from.

GC nodes whose length does not divide P are added last, bit by bit. Making them cyclic too
would line up the nodes of different columns, and close small stopping sets.
"""

from typing import NamedTuple

import numpy as np

from helpers.codes import tanner
from helpers.codes.tanner import FAR, Tanner, add_edge, distances, shortest_cycle
from helpers.codes.wiring import Wiring, random_edges
from helpers.ensembles.ensemble import Ensemble
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.randomness import below, shuffle
from helpers.support.validation import divided_up

_LONGEST = 24  # cycles at least this long are all equally welcome
_TRIES = 48  # shifts tried for one edge and one cycle length
_SMALLEST_CIRCULANT = 100
_FEWEST_BLOCKS = 48  # columns of blocks; with few of them, the minimum distance is bounded
_GC_REACH = 5  # how far a late GC node looks: enough to avoid cycles shorter than 8


class _Block(NamedTuple):
    """The place of a circulant in the Tanner graph."""

    first_bit: int
    first_check: int
    size: int


@subroutine
def _add_circulant(graph: Tanner, block: _Block, shift: int) -> None:
    for t in range(block.size):
        add_edge(graph, block.first_bit + t, block.first_check + (t + shift) % block.size)


@subroutine
def _remove_last_circulant(graph: Tanner, block: _Block) -> None:
    for t in range(block.size):
        graph.stop[block.first_bit + t] -= 1
        graph.stop[block.first_check + t] -= 1


@kernel
def _best_shift(graph: Tanner, block: _Block, shifts: Array, goal: int) -> tuple[int, int]:
    """The first of `shifts` whose shortest new cycle is longest, up to `goal`; and that length.

    An edge to a check at distance d closes a cycle of length d + 1. But a cycle may also use
    two edges of the new circulant, so that is only a promise, and each shift is tried out.
    """
    away = distances(graph, block.first_bit, goal - 3, block.first_check, block.size)
    root = np.full(1, block.first_bit)
    best_shift, best_cycle = 0, 0
    promise = min(goal, away.max() + 1)
    while promise > max(best_cycle, 2):
        tries = 0
        for shift in shifts:
            if min(goal, away[shift] + 1) != promise:
                continue
            _add_circulant(graph, block, shift)
            cycle = shortest_cycle(graph, root, promise)
            _remove_last_circulant(graph, block)
            if cycle > best_cycle:
                best_shift, best_cycle = shift, cycle
            tries += 1
            if cycle == promise or tries == _TRIES:
                break
        promise -= 2
    return best_shift, best_cycle


@kernel
def _choose_shifts(graph: Tanner, bits: Array, checks: Array, z: int, state: Array) -> Array:
    """PEG over the circulants that begin at these `bits` and `checks`, one after the other."""
    chosen, shifts = np.empty(len(bits), np.int64), np.arange(z)
    goal = np.int64(_LONGEST)
    for k in range(len(bits)):
        block = _Block(bits[k], checks[k], z)
        shuffle(state, shifts)
        chosen[k], cycle = _best_shift(graph, block, shifts, int(goal))
        _add_circulant(graph, block, chosen[k])
        goal = np.int64(min(_LONGEST, cycle + 2))  # the graph only gets denser
    return chosen


@subroutine
def _farthest(away: Array, free: Array, start: int) -> int:
    """The place in `free` of the farthest bit, looking from `start` on and round the end."""
    best = start
    for step in range(len(free)):
        if away[free[best]] == FAR:
            break
        place = (start + step) % len(free)
        if away[free[place]] > away[free[best]]:
            best = place
    return best


@kernel
def _gather(graph: Tanner, nodes: Array, first_bit: int, mu: int, state: Array) -> Array:
    """PEG for one column's GC `nodes`: each takes, one by one, the farthest bit still free."""
    n = len(nodes) * mu
    free, members = np.arange(n), np.empty((len(nodes), mu), np.int64)
    for k in range(len(nodes)):
        for position in range(mu):
            away = distances(graph, nodes[k], _GC_REACH, first_bit, n)
            place = _farthest(away, free, below(state, len(free)))
            members[k, position] = first_bit + free[place]
            add_edge(graph, members[k, position], nodes[k])
            free[place] = free[-1]
            free = free[:-1]
    return members


def first_step(ensemble: Ensemble, factor: int) -> int | None:
    """P: a divisor of `factor` that makes enough blocks and leaves them large, if there is one.

    It is a multiple of as many component lengths as it can be.
    """
    parallel, n_v = int(ensemble.base.max()), ensemble.base.shape[1]
    lengths = [code.length for code in ensemble.doping.values()]
    wanted = max(parallel, divided_up(_FEWEST_BLOCKS, n_v))
    largest = min(factor // max(parallel, _SMALLEST_CIRCULANT), max([8 * wanted, 30, *lengths]))
    divisors = [p for p in range(wanted, largest + 1) if factor % p == 0]
    return max(divisors, key=lambda p: sum(p % mu == 0 for mu in lengths), default=None)


def _cyclic_groups(
    ensemble: Ensemble, n: int, z: int, rng: np.random.Generator
) -> dict[int, Array]:
    """Where mu divides P, a GC node takes the same bit from each of mu blocks."""
    groups = {}
    for j, component in ensemble.doping.items():
        mu = component.length
        if (n // z) % mu == 0:
            blocks = (j * n + np.arange(n)).reshape(-1, mu, z)
            groups[j] = rng.permuted(blocks.transpose(0, 2, 1).reshape(-1, mu), axis=1)
    return groups


def _empty_lifting(ensemble: Ensemble, n: int) -> tuple[Tanner, dict[int, Array]]:
    """A graph with room for bits, then checks, then GC nodes; and each column's GC nodes."""
    bit_degrees, check_degrees = ensemble.base.sum(axis=0) + 1, ensemble.base.sum(axis=1)
    room = np.concatenate([bit_degrees, check_degrees]).repeat(n)
    nodes = {}
    for j, component in ensemble.doping.items():
        nodes[j] = len(room) + np.arange(n // component.length)
        room = np.append(room, np.full(len(nodes[j]), component.length))
    return tanner.empty_graph(room), nodes


def circulant_wiring(
    ensemble: Ensemble, n: int, p: int, rng: np.random.Generator, state: Array
) -> Wiring:
    """A lifting by `n` whose checks are made of circulants, after a first step of `p`."""
    z, bit_count = n // p, ensemble.base.shape[1] * n
    small_bits, small_checks = random_edges(ensemble.base, p, rng)
    first_bits, first_checks = small_bits * z, small_checks * z
    groups = _cyclic_groups(ensemble, n, z, rng)

    graph, nodes = _empty_lifting(ensemble, n)
    for j, members in groups.items():
        tanner.connect(graph, members.ravel(), nodes[j].repeat(members.shape[1]))
    shifts = _choose_shifts(graph, first_bits, bit_count + first_checks, z, state)
    # So far the graph looks alike under a cyclic shift, so one root a block suffices.
    girth = shortest_cycle(graph, np.arange(0, bit_count, z), FAR)
    for j, component in ensemble.doping.items():
        if j not in groups:
            groups[j] = _gather(graph, nodes[j], j * n, component.length, state)
            girth = shortest_cycle(graph, nodes[j], girth)

    t = np.arange(z)
    bits = first_bits[:, None] + t
    checks = first_checks[:, None] + (t + shifts[:, None]) % z
    return Wiring(bits.ravel(), checks.ravel(), groups, girth)
