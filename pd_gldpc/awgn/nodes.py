"""How a check and a GC node answer their bits, in sixteen frames at once.

Every message is a likelihood ratio r = P(1) / P(0). A bit then only multiplies what it
hears, and no step needs a logarithm or a tanh. A node finds its bits' messages in `heard`, and
leaves its answers in `answer`. The answer to a bit leaves out what that bit said.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from helpers.ensembles.components import ComponentCode
from helpers.support.compiled import Array, subroutine
from pd_gldpc.awgn import floats
from pd_gldpc.awgn.floats import Floats

CHECK = -1  # the component of a node that is a single parity check
# No ratio is larger than this, an LLR of 41.4, or smaller than its inverse. So the product of
# any two still fits into float32.
SUREST = 1e18
_TINY = 1 / SUREST  # the least chance of a syndrome


class Workspace(NamedTuple):
    """Where one node does its work. Each array holds `floats` values."""

    heard: Array  # by position in the node; it must be `within_range`
    answer: Array  # by position
    before: Array  # what the earlier positions say: by position, and for a GC node by syndrome
    after: Array  # what the later positions say: by position, or for a GC node by syndrome


class Trellises(NamedTuple):
    """Component codes as the kernels see them."""

    lengths: Array  # by component: mu
    states: Array  # by component: how many syndromes there are
    columns: Array  # by component and position: the syndrome of a 1 there


def trellises_of(components: Sequence[ComponentCode]) -> Trellises:
    """The kernels' form of these components."""
    lengths = np.array([code.length for code in components], np.int64)
    columns = np.zeros((len(components), lengths.max(initial=0)), np.int64)
    for k, code in enumerate(components):
        columns[k, : code.length] = code.syndromes
    states = np.array([2**code.redundancy for code in components], np.int64)
    return Trellises(lengths, states, columns)


def workspace_for(check_degree: int, trellises: Trellises) -> Workspace:
    """Room for any check up to this degree, and for a GC node of any of the `trellises`."""
    positions = max(check_degree, trellises.lengths.max(initial=1))
    states = trellises.states.max(initial=1)
    return Workspace(
        heard=floats.ones(positions),
        answer=floats.ones(positions),
        before=floats.ones(max(positions, trellises.lengths.max(initial=0) * states)),
        after=floats.ones(max(positions, 2 * states)),
    )


@subroutine
def within_range(ratio: Floats) -> Floats:
    """`ratio`, kept between 1 / SUREST and SUREST."""
    return floats.clip(ratio, floats.repeat(_TINY), floats.repeat(SUREST))


@subroutine
def _of_sum(a: Floats, b: Floats) -> Floats:
    """The ratio of the sum of two bits: 10 and 01 weigh a and b, and 00 and 11 weigh 1 and ab.

    The tanh rule gives the same by a subtraction, which in float32 loses any chance below
    1e-7. Here only positive numbers are added, so a tiny chance stays exact.
    """
    return (a + b) / (floats.repeat(1.0) + a * b)


@subroutine
def answer_check(workspace: Workspace, degree: int) -> None:
    """A check answers the ratio of the sum of its other bits: those before, and those after."""
    if degree < 2:
        floats.store(workspace.answer, 0, floats.repeat(_TINY))
        return
    last = degree - 1
    earlier, later = floats.load(workspace.heard, 0), floats.load(workspace.heard, last)
    for k in range(1, last):  # from both ends at once, since neither waits for the other
        floats.store(workspace.before, k, earlier)
        floats.store(workspace.after, last - k, later)
        earlier = _of_sum(earlier, floats.load(workspace.heard, k))
        later = _of_sum(later, floats.load(workspace.heard, last - k))
    floats.store(workspace.answer, 0, later)
    floats.store(workspace.answer, last, earlier)
    for k in range(1, last):
        others = _of_sum(floats.load(workspace.before, k), floats.load(workspace.after, k))
        floats.store(workspace.answer, k, others)


@subroutine
def _add_position(
    chances: Array, source: int, target: int, states: int, column: int, r: Floats
) -> None:
    """From the chance of each syndrome, at chances[source:], to that with one more bit."""
    zero = floats.repeat(1.0) / (floats.repeat(1.0) + r)
    one = r * zero
    for s in range(states):
        same = floats.load(chances, source + s)
        flipped = floats.load(chances, source + (s ^ column))
        floats.store(chances, target + s, same * zero + flipped * one + floats.repeat(_TINY))


@subroutine
def _start_at_zero(chances: Array, states: int) -> None:
    """No bits at all have the syndrome 0 for certain."""
    for s in range(states):
        floats.store(chances, s, floats.repeat(1.0 if s == 0 else _TINY))


@subroutine
def answer_gc(workspace: Workspace, trellises: Trellises, component: int) -> None:
    """The MAP answer, by a pass each way over the syndrome trellis: the BCJR algorithm.

    A bit can be 0 if the bits before it and those after it have the same syndrome. It can be
    1 if their syndromes differ by its own column.
    """
    mu = trellises.lengths[component]
    states = trellises.states[component]
    _start_at_zero(workspace.before, states)
    for k in range(mu - 1):
        column = trellises.columns[component, k]
        r = floats.load(workspace.heard, k)
        _add_position(workspace.before, k * states, (k + 1) * states, states, column, r)

    _start_at_zero(workspace.after, states)
    now, spare = 0, states  # the two halves of `after` take turns
    for k in range(mu - 1, -1, -1):
        column = trellises.columns[component, k]
        if_zero = if_one = floats.repeat(0.0)
        for s in range(states):
            before = floats.load(workspace.before, k * states + s)
            if_zero = if_zero + before * floats.load(workspace.after, now + s)
            if_one = if_one + before * floats.load(workspace.after, now + (s ^ column))
        floats.store(workspace.answer, k, within_range(if_one / if_zero))
        _add_position(workspace.after, now, spare, states, column, floats.load(workspace.heard, k))
        now, spare = spare, now


@subroutine
def answer(workspace: Workspace, trellises: Trellises, component: int, degree: int) -> None:
    """Let a node of this `component`, which may be CHECK, answer what it has heard."""
    if component == CHECK:
        answer_check(workspace, degree)
    else:
        answer_gc(workspace, trellises, component)
