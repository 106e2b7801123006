"""The choices that make a lifting by N, and the plainest way to make them: at random.

Column j of the protograph becomes the bits from j N on, and row i the checks from i N on.
"""

from typing import NamedTuple

import numpy as np

from helpers.codes.tanner import FAR
from helpers.codes.untangling import BIT, CHECK, Edges, untangle
from helpers.ensembles.ensemble import Ensemble
from helpers.support.compiled import Array


class Wiring(NamedTuple):
    """Edge k joins bits[k] to checks[k]. `groups` has each doped column's GC nodes."""

    bits: Array
    checks: Array
    groups: dict[int, Array]  # by column: the nodes' bits, shape (nodes, mu)
    girth: int = FAR  # FAR if it was not measured


def _disjoint_permutations(count: int, size: int, rng: np.random.Generator) -> Array:
    """`count` random permutations of range(size) that agree nowhere; shape (count, size)."""
    if size < 2 * count:  # too crowded for repairs: take rows of a shuffled Latin square
        labels, order = rng.permutation(size), rng.permutation(size)
        return labels[(order + np.arange(count)[:, None]) % size]
    chosen = np.array([rng.permutation(size) for _ in range(count)])
    for k in range(1, count):
        earlier, latest = chosen[:k], chosen[k]
        for place in np.flatnonzero((earlier == latest).any(axis=0)):
            while latest[place] in earlier[:, place]:
                other = rng.integers(size)
                if latest[place] not in earlier[:, other]:
                    latest[[place, other]] = latest[[other, place]]
    return chosen


def random_edges(base: Array, n: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """The bits and checks of a random lift by `n`, bit after bit and low degrees first.

    Parallel edges stay parallel only where an entry is larger than `n`.
    """
    bits, checks = [], []
    for j in np.argsort(base.sum(axis=0), kind="stable"):
        permutations = [
            i * n + _disjoint_permutations(min(n, base[i, j] - done), n, rng)
            for i in np.flatnonzero(base[:, j])
            for done in range(0, base[i, j], n)
        ]
        checks.append(np.vstack(permutations).T.ravel())
        bits.append(j * n + np.arange(n).repeat(base[:, j].sum()))
    return np.concatenate(bits), np.concatenate(checks)


def random_wiring(ensemble: Ensemble, n: int, rng: np.random.Generator) -> Wiring:
    """Copy and permute, with no care for cycles."""
    bits, checks = random_edges(ensemble.base, n, rng)
    groups = {
        j: rng.permuted(j * n + np.arange(n).reshape(-1, component.length), axis=1)
        for j, component in ensemble.doping.items()
    }
    return Wiring(bits, checks, groups)


def _distances(ensemble: Ensemble, n: int) -> Array:
    """What `untangle` must know of each bit, each check and each added GC node, in that order."""
    n_c, n_v = ensemble.base.shape
    rows = [ensemble.gc_rows[i].distance if i in ensemble.gc_rows else CHECK for i in range(n_c)]
    added = [np.full(n // code.length, code.distance) for code in ensemble.doping.values()]
    return np.concatenate([np.full(n_v * n, BIT), np.repeat(rows, n), *added])


def untangled_wiring(ensemble: Ensemble, n: int, rng: np.random.Generator, state: Array) -> Wiring:
    """Copy and permute, then swap edges within each block until no cheap cycle is left."""
    n_c, n_v = ensemble.base.shape
    start = random_wiring(ensemble, n, rng)
    block = start.checks // n * n_v + start.bits // n
    by_block = np.argsort(block, kind="stable")
    bits, nodes = [start.bits[by_block]], [n_v * n + start.checks[by_block]]
    sizes = (n * ensemble.base[ensemble.base > 0]).tolist()
    first_free = (n_v + n_c) * n
    for members in start.groups.values():  # the edges to a column's GC nodes are one more block
        bits.append(members.ravel())
        nodes.append(first_free + np.arange(len(members)).repeat(members.shape[1]))
        sizes.append(n)
        first_free += len(members)

    last = np.cumsum(sizes)
    edges = Edges(
        np.concatenate(bits),
        np.concatenate(nodes),
        (last - sizes).repeat(sizes),
        last.repeat(sizes),
    )
    untangle(edges, _distances(ensemble, n), state)
    of_checks, *of_groups = np.split(edges.bit, len(block) + n * np.arange(len(start.groups)))
    groups = {
        j: found.reshape(start.groups[j].shape)
        for j, found in zip(start.groups, of_groups, strict=True)
    }
    return Wiring(of_checks, start.checks[by_block], groups)
