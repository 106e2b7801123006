"""Conventional GLDPC codes, whose GC nodes replace checks (Sections II-B and V-A)."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from helpers.codes.code import Code
from helpers.codes.untangling import BIT, CHECK, Edges, untangle
from helpers.ensembles.degrees import Distribution
from helpers.support.compiled import Array
from helpers.support.methods import note_use
from helpers.support.randomness import stream
from helpers.support.validation import code_size, instance, one_of, whole


def members_of_row(checks: sparse.csr_matrix, row: Array) -> Array:
    """The lifted `checks` of one protograph `row` as GC nodes; shape (nodes, mu).

    PEXIT gives every edge of the protograph a position of its own. So where b edges are
    parallel, each bit must stand once at each of their b positions, and not wherever chance
    puts it. Such a block always splits into b perfect matchings, one for each position.
    """
    n, positions = checks.shape[0], []
    for j in np.flatnonzero(row):
        block = checks[:, j * n : (j + 1) * n]
        for _ in range(row[j]):
            bit_of_node = maximum_bipartite_matching(block, perm_type="column")
            positions.append(j * n + bit_of_node)
            block = block - sparse.csr_matrix((np.ones(n), (np.arange(n), bit_of_node)))
    return np.column_stack(positions)


def _without_double_edges(nodes: Array, rng: np.random.Generator) -> Array:
    """Swap sockets at random until no row of `nodes` lists a bit twice."""
    bits = nodes.flatten()
    node_of_socket = np.arange(len(nodes)).repeat(nodes.shape[1])
    while True:
        _, firsts = np.unique(node_of_socket * len(bits) + bits, return_index=True)
        if len(firsts) == len(bits):
            return bits.reshape(nodes.shape)
        for socket in np.setdiff1d(np.arange(len(bits)), firsts):
            other = rng.integers(len(bits))
            bits[[socket, other]] = bits[[other, socket]]


def _untangled(nodes: Array, distances: list[int], length: int, seed: int) -> Array:
    """`nodes`, with these minimum `distances`, after swaps between any two of their sockets."""
    edges = Edges(
        bit=nodes.flatten(),
        node=length + np.arange(len(nodes)).repeat(nodes.shape[1]),
        first=np.zeros(nodes.size, np.int64),
        last=np.full(nodes.size, nodes.size),
    )
    untangle(edges, np.append(np.full(length, BIT), distances), stream(seed))
    return edges.bit.reshape(nodes.shape)


def random_gldpc(
    distribution: Distribution, length: int, seed: int = 1, *, method: str = "untangled"
) -> Code:
    """A code of an unstructured GLDPC ensemble, without double edges (Section V-A).

    Parameters
    ----------
    distribution : Distribution
        Degrees and share of GC nodes. The distribution must have a component.
    length : int
        Number of bits, at least 4 times the component's length times the highest degree of a bit.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.
    method : {"untangled", "random"}
        How the edges are placed. "random" leaves them as they are drawn. "untangled" then swaps
        them, as in `h.lift`.

    Returns
    -------
    Code
        Code in which the share `distribution.gc_share` of the check nodes are GC nodes. No bit is
        punctured.

    Examples
    --------
    >>> mixed = h.Distribution({3: 1}, {7: 1}, h.hamming(7), gc_share=0.1)
    >>> len(h.random_gldpc(mixed, 140).gc_nodes[0][1])
    6
    """
    one_of(method, ["untangled", "random"], "method")
    instance(distribution, Distribution, "distribution")
    if not distribution.component:
        raise ValueError("a GLDPC ensemble needs a component code")
    mu, top = distribution.component.length, max(distribution.variable)
    length = whole(length, "length", 4 * mu * top)
    code_size(length, 0, length * top)
    note_use("random GLDPC code")
    seed = whole(seed, "seed")
    rng = np.random.default_rng(seed)

    degrees = np.repeat(sorted(distribution.variable), distribution.node_counts(length))
    degrees[: -degrees.sum() % mu] += 1  # fill the last node
    sockets = rng.permutation(np.repeat(np.arange(length), degrees))
    nodes = _without_double_edges(sockets.reshape(-1, mu), rng)

    gc_count = round(distribution.gc_share * len(sockets) / mu)
    if method == "untangled":
        distances = [distribution.component.distance] * gc_count + [CHECK] * (len(nodes) - gc_count)
        nodes = _untangled(nodes, distances, length, seed)
    gc_nodes, plain = nodes[:gc_count], nodes[gc_count:]
    starts = np.arange(len(plain) + 1) * mu
    checks = sparse.csr_matrix((np.ones(plain.size), plain.ravel(), starts), (len(plain), length))
    return Code(checks, [(distribution.component, gc_nodes)])
