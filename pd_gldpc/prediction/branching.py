"""The tree of the complete search for stopping sets, and the kernel that walks it.

A node of the tree is a set of bits, which has grown from its lowest bit, the *root*. A check is
*open* while it meets the set exactly once. With no check open, the set is a stopping set.
Otherwise it needs one more bit of the open check with the fewest free bits, and those bits are
the node's *choices*. A choice that has been tried is ruled out for the later ones, so no set is
met twice. A node or a choice is dropped if `cuts` shows that it needs too many more bits.

A walk can stop at any node, and hand back the rest of its work as branches.
"""

from typing import NamedTuple

import numpy as np

from helpers.erasure.peeling import Adjacency
from helpers.support.compiled import Array, kernel, subroutine
from pd_gldpc.prediction.cuts import DECIDED, FREE, Cuts, Marks, more_cuts, release
from pd_gldpc.prediction.stopping_sets import is_minimal

LARGEST = 250  # bits in a set: `Marks` counts them in bytes
MOST_FOUND = 1024  # a walk stops when it has found this many sets


class Branch(NamedTuple):
    """The sets with all the `members`, one of the `choices`, and no bit that is `ruled_out`.

    The first member is the root, and all lower bits are ruled out as well. With no members, the
    choices are roots, in rising order.
    """

    members: list[int]
    ruled_out: list[int]
    choices: list[int]


class Explored(NamedTuple):
    """What came of exploring some branches."""

    sets: list[list[int]]  # minimal stopping sets
    left: list[Branch]  # what has not been searched yet
    nodes: int  # how many were visited


class _Path(NamedTuple):
    """The nodes above the present one. That of size k is members[:k]."""

    members: Array
    choices: Array  # those of the node of size k are choices[first[k]:first[k + 1]]
    first: Array
    untried: Array  # by size: where the choices that are still to be tried begin


@subroutine
def _meet_checks(graph: Adjacency, marks: Marks, v: int, step: int) -> None:
    """Tell the checks of bit v that it joins the set (a `step` of 1) or leaves it (-1)."""
    for f in range(graph.bit_start[v], graph.bit_start[v + 1]):
        c = graph.checks[f]
        # Not `+=`: under NUMBA_DISABLE_JIT, NumPy refuses to add -1 to an unsigned byte.
        marks.met[c] = np.int64(marks.met[c]) + step


@subroutine
def _list_open(graph: Adjacency, marks: Marks, v: int, checks: Array, count: int) -> int:
    """Append the open checks of the member v to checks[:count]. Returns the new count."""
    for f in range(graph.bit_start[v], graph.bit_start[v + 1]):
        c = graph.checks[f]
        checks[np.uint64(count)] = c
        count += marks.met[c] == 1
    return count


@subroutine
def _narrowest(graph: Adjacency, marks: Marks, checks: Array) -> int:
    """The last of those `checks` that have the fewest free bits."""
    best, fewest = checks[0], len(marks.bits)
    for c in checks:
        free = 0
        for e in range(graph.start[c], graph.start[c + 1]):
            free += marks.bits[graph.bits[e]] == FREE
        if free <= fewest:
            best, fewest = c, free
    return best


@subroutine
def _is_hopeless(
    graph: Adjacency, marks: Marks, v: int, cuts: Cuts, room: int, checks: Array
) -> bool:
    """Whether a set with these `cuts` needs more than `room` bits if v is one of them.

    The set's cuts stay valid, so only the checks that v opens are looked at. They overwrite
    `checks`.
    """
    mark = marks.bits[v]
    if mark == FREE:  # v meets no cut, so it comes on top of a bit for each
        room -= 1
    if cuts.number > room:
        return True
    marks.bits[v] = DECIDED
    _meet_checks(graph, marks, v, 1)
    opened, more = _list_open(graph, marks, v, checks, 0), cuts
    if cuts.number + 2 * opened > room:  # each check gives two cuts at best
        more = more_cuts(graph, marks, checks[:opened], cuts, room)
        release(marks, cuts.end, more.end)
    _meet_checks(graph, marks, v, -1)
    marks.bits[v] = mark
    return more.number > room


@subroutine
def _list_choices(
    graph: Adjacency, marks: Marks, path: _Path, size: int, room: int, checks: Array, count: int
) -> None:
    """Give its choices to the node of this `size`, whose open checks are checks[:count].

    It may take `room` more bits. Hopeless choices are put first, and ruled out as if tried.
    """
    c = _narrowest(graph, marks, checks[:count])
    cuts = more_cuts(graph, marks, checks[:count], Cuts(0, 0), room)
    first = untried = end = path.first[size]
    if cuts.number <= room:
        for e in range(graph.start[c], graph.start[c + 1]):
            v = graph.bits[e]
            if marks.bits[v] == DECIDED:
                continue
            path.choices[end] = v
            if _is_hopeless(graph, marks, v, cuts, room, checks):
                path.choices[end] = path.choices[untried]
                path.choices[untried] = v
                untried += 1
            end += 1
    release(marks, 0, cuts.end)
    for k in range(first, untried):
        marks.bits[path.choices[k]] = DECIDED
    path.untried[size], path.first[size + 1] = untried, end


@subroutine
def _step_down(graph: Adjacency, marks: Marks, path: _Path, size: int) -> None:
    """Add its next choice to the node of this `size`. The new node has no choices yet."""
    v = path.choices[path.untried[size]]
    if size == 0:
        for below in range(path.members[0], v):  # from the previous root on
            marks.bits[below] = DECIDED
    path.members[size] = v
    path.untried[size] += 1
    path.untried[size + 1] = path.first[size + 2] = path.first[size + 1]
    marks.bits[v] = DECIDED
    _meet_checks(graph, marks, v, 1)


@subroutine
def _step_up(graph: Adjacency, marks: Marks, path: _Path, size: int) -> None:
    """Leave the node of this `size`. Its choices are free again; its last member is ruled out."""
    for k in range(path.first[size], path.first[size + 1]):
        marks.bits[path.choices[k]] = FREE
    _meet_checks(graph, marks, path.members[size - 1], -1)


@kernel
def _walk(
    graph: Adjacency, marks: Marks, path: _Path, top: int, budget: int, found: Array
) -> tuple[int, int, int]:
    """Search below the node of size `top`, until `budget` nodes are visited or `found` is full.

    A set goes into a row of `found`, and is followed by -1. Returns the number of sets, the
    number of nodes, and the size of the node at which the walk ended.
    """
    up_to = len(path.members)
    checks = np.empty(len(marks.met) + 1, np.uint32)
    inside = np.zeros(len(marks.bits), np.bool_)
    for v in path.members[:top]:
        _meet_checks(graph, marks, v, 1)
    sets, nodes, size = 0, 0, top
    while nodes < budget and sets < len(found):
        if path.untried[size] == path.first[size + 1]:
            if size == top:
                break
            _step_up(graph, marks, path, size)
            size -= 1
            continue
        _step_down(graph, marks, path, size)
        size += 1
        nodes += 1
        count = 0
        for k in range(size):
            count = _list_open(graph, marks, path.members[k], checks, count)
        if count:
            _list_choices(graph, marks, path, size, up_to - size, checks, count)
        elif is_minimal(graph, path.members[:size], inside):
            for k in range(up_to):
                found[sets, k] = np.int64(path.members[k]) if k < size else -1
            sets += 1
    return sets, nodes, size


def _start_of(graph: Adjacency, up_to: int, branch: Branch) -> tuple[Marks, _Path]:
    """The state of a walk that stands at the top of `branch`."""
    bits, top = len(graph.bit_start) - 1, len(branch.members)
    marks = Marks(
        met=np.zeros(len(graph.start) - 1, np.uint8),
        bits=np.zeros(bits, np.uint8),
        claimed=np.empty(bits + 1, np.uint32),
    )
    marks.bits[branch.members + branch.ruled_out] = DECIDED
    marks.bits[: min(branch.members, default=0)] = DECIDED
    path = _Path(
        members=np.zeros(up_to, np.uint32),
        choices=np.empty(len(branch.choices) + len(graph.bits), np.uint32),  # no check comes twice
        first=np.zeros(up_to + 2, np.int64),
        untried=np.zeros(up_to + 1, np.int64),
    )
    path.members[:top] = branch.members
    path.choices[: len(branch.choices)] = branch.choices
    path.first[top + 1] = len(branch.choices)
    return marks, path


def _after(branch: Branch, tried: int) -> Branch:
    """What is left of `branch` after its first few choices. Lower roots need not be listed."""
    ruled_out = branch.ruled_out + branch.choices[:tried] if branch.members else []
    return Branch(branch.members, ruled_out, branch.choices[tried:])


def _rest_of(branch: Branch, path: _Path, size: int) -> list[Branch]:
    """What is left of `branch` when its walk has ended at this `size`; the deepest comes last."""
    rest = []
    for k in range(len(branch.members), size + 1):
        choices = path.choices[path.first[k] : path.first[k + 1]].tolist()
        whole_node = Branch(path.members[:k].tolist(), branch.ruled_out, choices)
        branch = _after(whole_node, path.untried[k] - path.first[k])
        if branch.choices:
            rest.append(branch)
    return rest


def halves(branch: Branch) -> list[Branch]:
    """Two branches that together hold the same sets as `branch`, which has several choices."""
    middle = len(branch.choices) // 2
    return [branch._replace(choices=branch.choices[:middle]), _after(branch, middle)]


def explore(graph: Adjacency, up_to: int, branches: list[Branch], budget: int) -> Explored:
    """Search the `branches`, from the last one back, for sets of at most `up_to` bits.

    It stops early when it has visited `budget` nodes, or has found MOST_FOUND sets.
    """
    sets: list[list[int]] = []
    left, nodes = list(branches), 0
    found = np.empty((MOST_FOUND, up_to), np.int64)
    while left and nodes < budget and len(sets) < MOST_FOUND:
        branch = left.pop()
        marks, path = _start_of(graph, up_to, branch)
        count, visited, size = _walk(graph, marks, path, len(branch.members), budget - nodes, found)
        sets += [row[row >= 0].tolist() for row in found[:count]]
        left += _rest_of(branch, path, size)
        nodes += visited
    return Explored(sets, left, nodes)
