"""Small stopping sets that every lifting of a protograph has, however it is wired.

They come in two kinds, and both are proved from the base matrix alone.

A *tree* ends in bits of degree 1 on all sides. Two such bits on one check are the smallest. A
tree needs no cycle, so it is there at every length. Conversely a lifting of large girth has no
other small set, so only trees stay small as the length grows.

A *cycle* runs through bits that have only two edges to see to, since trees close their others. If
the walks along such bits branch, they soon outnumber the nodes of the lifting, and two must meet.
That is Moore's bound. The size that it gives grows with the logarithm of the length.

For example, [[1, 1, 3, 3]] has a tree of 2 bits, and [[3, 1]] one of 4. At length 2000, [[2, 2]]
has a cycle of at most 12 bits. No set is proved for a design whose small-weight exponent is below
0. The bound allows for the best lifting that could exist, and a real one has shorter cycles.

Sizes count punctured bits too, so puncturing matters only through the lifting factor.
"""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from helpers.ensembles.ensemble import Ensemble
from helpers.support.compiled import Array


def _closing_sizes(ensemble: Ensemble, cap: int) -> Array:
    """By entry (i, j): the fewest bits of a tree that stops check i, if a bit of j is in the set.

    Such a tree is another bit of that check, and a tree for each of its other edges. A doped bit
    is never worth taking: the other bits that its GC node asks for would make a set by themselves.
    The size `cap` stands for that many or more, and for no tree at all.
    """
    base = ensemble.base.astype(np.int64)
    can_close = base > 0
    can_close[:, list(ensemble.doping)] = False
    closing = np.full(base.shape, cap)
    while True:  # sizes only fall, so this ends
        offers = np.where(can_close, 1 + (base * closing).sum(axis=0) - closing, cap)
        ranked = np.sort(np.pad(offers, [(0, 0), (0, 2)], constant_values=cap))
        best, second = ranked[:, :1], ranked[:, 1:2]
        # It takes another column: a bit of j itself would bring the same open edge again.
        smaller = np.where(offers == best, second, best)
        if np.array_equal(smaller, closing):
            return closing
        closing = smaller


def _smallest_tree(ensemble: Ensemble, closing: Array) -> int:
    """A bit with all its edges closed, or as many of them as a GC node needs to be stopped."""
    sizes = 1 + (ensemble.base * closing).sum(axis=0)
    for j, component in ensemble.doping.items():
        sizes[j] *= component.distance
    return int(sizes.min())


class _Node(NamedTuple):
    """All copies of a row, of a column, or of the single check that is added to a column."""

    kind: str
    number: int


class _Step(NamedTuple):
    """An edge that a cycle may take, in one direction."""

    to: _Node
    edge: tuple[int, int]  # its column, and which of that column's two: the same both ways
    size: int  # the bits that its column brings. A bit has two such edges, so a walk counts double.
    ways: int  # the edges of this kind at the node that it leaves


def _cycle_steps(ensemble: Ensemble, closing: Array) -> dict[_Node, list[_Step]]:
    """The steps that leave each node. A bit is passed by the two edges that are hardest to close.

    An added single check is one of those two, since any pair of its bits stops it. No cycle passes
    any other component.
    """
    steps = defaultdict(list)
    for j, column in enumerate(ensemble.base.T):
        rows = sorted(np.repeat(np.arange(len(column)), column), key=lambda i: -closing[i, j])
        ends = [(_Node("row", int(i)), 1) for i in rows[:2]]
        closed = rows[2:]
        if component := ensemble.doping.get(j):
            if component.redundancy > 1 or component.distance != 2:
                continue
            ends, closed = [ends[0], (_Node("added", j), component.length)], rows[1:]
        bit, size = _Node("column", j), 1 + int(closing[closed, j].sum())
        for k, (node, ways) in enumerate(ends):
            steps[bit].append(_Step(node, (j, k), size, 1))
            steps[node].append(_Step(bit, (j, k), size, ways))
    return steps


def _first_meeting(
    steps: dict[_Node, list[_Step]], copies: dict[_Node, int], root: _Node, cap: int
) -> int:
    """The least distance within which two walks from one copy of `root` must meet, or `cap`.

    Walks never turn back. Two that meet hold a cycle of at most twice that distance, and so a
    stopping set of at most that many bits.
    """
    # By distance: how many walks arrive at each node, by each edge.
    arriving = defaultdict[int, Counter[tuple[_Node, object]]](Counter)
    arriving[0][root, None] = 1
    reached = Counter[_Node]()
    while arriving and (distance := min(arriving)) < cap:
        for (node, came_by), walks in arriving.pop(distance).items():
            reached[node] += walks
            if reached[node] > copies[node]:
                return distance
            for step in steps[node]:
                if ways := step.ways - (step.edge == came_by):
                    arriving[distance + step.size][step.to, step.edge] += walks * ways
    return cap


def unavoidable_set(ensemble: Ensemble, factor: int, below: int) -> int | None:
    """A size under `below` such that every lifting by `factor` has a stopping set no larger.

    None means that neither kind proves one. A short lifting may have one all the same.

    >>> unavoidable_set(h.Ensemble([[1, 1, 3, 3]]), 500, 16)
    2
    >>> unavoidable_set(h.Ensemble([[2, 2]]), 1000, 16)
    12
    """
    closing = _closing_sizes(ensemble, below)
    size = min(_smallest_tree(ensemble, closing), below)
    steps = _cycle_steps(ensemble, closing)
    copies = {
        node: factor // ensemble.doping[node.number].length if node.kind == "added" else factor
        for node in steps
    }
    for root in copies:
        size = _first_meeting(steps, copies, root, size)
    return size if size < below else None
