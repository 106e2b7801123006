"""A lower bound on the bits that a set still needs in order to become a stopping set.

A check is *open* while it meets the set exactly once. A *cut* is a group of free bits, of which
every stopping set that grows from this set must take one. So if n cuts share no bit, the set
needs at least n more bits. We gather such cuts greedily, and each claims its bits. There are two
kinds:

- The free bits of an open check are a *near* cut.
- A *far* cut lies one step behind an open check. Whichever of that check's bits the set takes,
  it opens that bit's other checks. So in a cut, a bit can be replaced by the other free bits of
  any of its checks that the set does not meet yet. That is done for each bit already claimed.

A sparse graph is nearly a tree around a small set. So most open checks give one cut of each kind.
"""

from typing import NamedTuple

import numpy as np

from helpers.erasure.peeling import Adjacency
from helpers.support.compiled import Array, subroutine

FREE = 0
DECIDED = 255  # in the set, or ruled out. The marks in between are the numbers of cuts.
_NO_CUT = -1


class Marks(NamedTuple):
    """What the search knows of each check and each bit."""

    met: Array  # by check: how many bits of the set it holds
    bits: Array  # by bit: FREE, DECIDED, or the number of the cut that has claimed it
    claimed: Array  # a stack of the claimed bits, with one spare place


class Cuts(NamedTuple):
    """The cuts so far. They have the numbers from 1 to `number`."""

    number: int
    end: int  # their bits are claimed[:end]


@subroutine
def release(marks: Marks, first: int, end: int) -> None:
    """Set the bits claimed[first:end] free."""
    for k in range(np.uint64(first), np.uint64(end)):
        marks.bits[marks.claimed[k]] = FREE


@subroutine
def _claimed_in(graph: Adjacency, marks: Marks, c: int, cuts: Cuts) -> int:
    """How many bits of check c belong to the `cuts`."""
    count = 0
    for e in range(graph.start[c], graph.start[c + 1]):
        mark = marks.bits[graph.bits[e]]
        count += (mark != FREE) & (mark <= cuts.number)
    return count


@subroutine
def _claim(graph: Adjacency, marks: Marks, c: int, number: int, end: int) -> int:
    """Give the free bits of check c to the cut of this `number`. Returns the stack's new end.

    Every bit is written to the stack, but only a free one stays. That spares a jump.
    """
    for e in range(graph.start[c], graph.start[c + 1]):
        v = graph.bits[e]
        mark = marks.bits[v]
        marks.claimed[np.uint64(end)] = v
        marks.bits[v] = number if mark == FREE else mark
        end += mark == FREE
    return end


@subroutine
def _near_cut(graph: Adjacency, marks: Marks, c: int, cuts: Cuts) -> int:
    """Claim the near cut of the open check c. Returns the stack's new end, or _NO_CUT."""
    if _claimed_in(graph, marks, c, cuts):
        return _NO_CUT
    return _claim(graph, marks, c, cuts.number + 1, cuts.end)


@subroutine
def _far_cut(graph: Adjacency, marks: Marks, c: int, cuts: Cuts) -> int:
    """Claim a far cut of the open check c. Returns the stack's new end, or _NO_CUT."""
    end = cuts.end
    for e in range(graph.start[c], graph.start[c + 1]):
        v = graph.bits[e]
        if not FREE < marks.bits[v] <= cuts.number:
            continue
        for f in range(graph.bit_start[v], graph.bit_start[v + 1]):
            behind = graph.checks[f]
            if marks.met[behind] == 0 and _claimed_in(graph, marks, behind, cuts) == 1:  # v alone
                end = _claim(graph, marks, behind, cuts.number + 1, end)
                break
        else:
            release(marks, cuts.end, end)
            return _NO_CUT
    return _claim(graph, marks, c, cuts.number + 1, end)


@subroutine
def more_cuts(graph: Adjacency, marks: Marks, checks: Array, cuts: Cuts, room: int) -> Cuts:
    """The `cuts` and those of these open `checks`, gathered until there are more than `room`.

    A cut with no bits can never be met, and so counts as more than `room` by itself.
    """
    for is_far in (False, True):
        for c in checks:
            end = _far_cut(graph, marks, c, cuts) if is_far else _near_cut(graph, marks, c, cuts)
            if end == _NO_CUT:
                continue
            if end == cuts.end or cuts.number >= room:
                return Cuts(room + 1, end)
            cuts = Cuts(cuts.number + 1, end)
    return cuts
