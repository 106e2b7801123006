"""Sum-product decoding of one frame, in float64 LLRs and with no cap on their size.

*Layered* means that the nodes answer one after the other, and that each hears what the earlier
ones have just said. An iteration takes the checks in their order, and then the GC nodes.
In *flooding* they all answer at once, to what the bits knew when the iteration began.
"""

from __future__ import annotations

import math
import sys
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from helpers.codes.code import Code
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.methods import note_use
from helpers.support.validation import instance, whole
from pd_gldpc.awgn.nodes import CHECK, Trellises, trellises_of

CERTAIN = sys.float_info.max  # stands for an infinite LLR, which could not be subtracted
_NEGLIGIBLE = 40.0  # float64 cannot tell 1 + exp(-40) from 1
_ROUNDING = 1e-14  # the relative error of a sum over a trellis


class Layout(NamedTuple):
    """A code as the decoders see it. It is never written to."""

    start: Array  # node c holds bits[start[c]:start[c + 1]]
    bits: Array
    component: Array  # by node
    trellises: Trellises
    row_start: Array  # the same for the rows of the whole parity-check matrix
    row_bits: Array
    hidden: Array  # by bit: whether it is punctured


class Rules(NamedTuple):
    """How a frame is decoded."""

    iterations: int  # at most
    flooding: bool = False


def layout_of(code: Code) -> Layout:
    """The kernels' form of `code`."""
    instance(code, Code, "code")
    checks = code.checks
    rows = code.parity_check
    degrees = [np.diff(checks.indptr)]
    bits = [checks.indices]
    component = [np.full(checks.shape[0], CHECK)]
    for k, (gc_code, members) in enumerate(code.gc_nodes):
        degrees.append(np.full(len(members), gc_code.length))
        bits.append(members.ravel())
        component.append(np.full(len(members), k))
    return Layout(
        start=np.append(0, np.concatenate(degrees).cumsum()).astype(np.uint32),
        bits=np.concatenate(bits).astype(np.uint32),
        component=np.concatenate(component),
        trellises=trellises_of([gc_code for gc_code, _ in code.gc_nodes]),
        row_start=rows.indptr.astype(np.uint32),
        row_bits=rows.indices.astype(np.uint32),
        hidden=np.isin(np.arange(code.bits), code.punctured),
    )


@subroutine
def _add(a: float, b: float) -> float:
    """a + b, short of infinity."""
    return min(max(a + b, -CERTAIN), CERTAIN)


@subroutine
def _box_plus(a: float, b: float) -> float:
    """The LLR of the sum of two bits. Each of its forms is exact where the others round."""
    least, most = min(abs(a), abs(b)), max(abs(a), abs(b))
    if most - least > _NEGLIGIBLE:
        size = least
    elif least < 1:
        size = 2 * math.atanh(math.tanh(least / 2) * math.tanh(most / 2))
    else:
        size = least + math.log((1 + math.exp(-least - most)) / (1 + math.exp(least - most)))
    return size if (a < 0) == (b < 0) else -size


@subroutine
def _answer_check(heard: Array, answers: Array) -> None:
    """Each bit gets the LLR of the sum of the bits before it and the bits after it."""
    earlier = later = CERTAIN  # the sum of no bits is 0 for certain
    for k in range(len(heard)):
        answers[k] = earlier
        earlier = _box_plus(earlier, heard[k])
    for k in range(len(heard) - 1, -1, -1):
        answers[k] = _box_plus(answers[k], later)
        later = _box_plus(later, heard[k])


@subroutine
def _add_position(old: Array, new: Array, column: int, llr: float) -> None:
    """From the log-likelihood of each syndrome to that with one more bit."""
    zero, one = min(llr, 0.0), min(-llr, 0.0)
    for s in range(len(old)):
        new[s] = np.logaddexp(_add(old[s], zero), _add(old[s ^ column], one))


@kernel
def _answer_gc(heard: Array, answers: Array, columns: Array, states: int) -> None:
    """The MAP answer of `nodes.answer_gc`, with logarithms in place of chances."""
    mu = len(heard)
    before, after = np.full((2, mu, states), -CERTAIN)
    before[0, 0] = after[mu - 1, 0] = 0.0
    for k in range(1, mu):
        _add_position(before[k - 1], before[k], columns[k - 1], heard[k - 1])
        _add_position(after[mu - k], after[mu - k - 1], columns[mu - k], heard[mu - k])
    for k in range(mu):
        if_zero = if_one = -CERTAIN
        for s in range(states):
            if_zero = np.logaddexp(if_zero, _add(before[k, s], after[k, s]))
            if_one = np.logaddexp(if_one, _add(before[k, s], after[k, s ^ columns[k]]))
        is_tie = abs(if_zero - if_one) < _ROUNDING * (1 + abs(if_zero))
        answers[k] = 0.0 if is_tie else if_zero - if_one


class _Evidence(NamedTuple):
    """All that the bits have been told."""

    channel: Array  # by bit
    answers: Array  # by edge
    edge_start: Array  # bit v has edges[edge_start[v]:edge_start[v + 1]]
    edges: Array


@subroutine
def _belief(evidence: _Evidence, v: int, but_for: int) -> float:
    """From all the edges `but_for` one.

    It is added up afresh, since a small LLR would not survive the removal of a huge one.
    """
    total = evidence.channel[v]
    for e in evidence.edges[evidence.edge_start[v] : evidence.edge_start[v + 1]]:
        if e != but_for:
            total = _add(total, evidence.answers[e])
    return total


@subroutine
def _hear(layout: Layout, evidence: _Evidence, heard: Array, first: int, last: int) -> None:
    """Along these edges. A bit never tells a node what it has learned from that node."""
    for e in range(first, last):
        heard[e] = _belief(evidence, int(layout.bits[e]), e)


@kernel
def _iterate(layout: Layout, evidence: _Evidence, flooding: bool) -> Array:
    """One iteration. Returns the belief of each bit."""
    trellises = layout.trellises
    room = np.empty(len(layout.bits))
    if flooding:
        _hear(layout, evidence, room, 0, len(room))
    for c, component in enumerate(layout.component):
        first, last = layout.start[c], layout.start[c + 1]
        if not flooding:
            _hear(layout, evidence, room, first, last)
        heard = room[first:last]
        answers = evidence.answers[first:last]
        if component == CHECK:
            _answer_check(heard, answers)
        else:
            _answer_gc(heard, answers, trellises.columns[component], trellises.states[component])
    return np.array([_belief(evidence, v, -1) for v in range(len(evidence.channel))])


def _is_codeword(layout: Layout, ones: Array) -> bool:
    ones_so_far = np.append(0, np.cumsum(ones[layout.row_bits]))
    return not (ones_so_far[layout.row_start] % 2).any()


def decoded(layout: Layout, llrs: Array, rules: Rules, stop_early: bool) -> tuple[Array, int]:
    """The beliefs and the iterations taken, for checked input. Even odds are taken for a 1."""
    degrees = np.bincount(layout.bits, minlength=len(llrs))
    evidence = _Evidence(
        channel=np.clip(llrs.astype(float), -CERTAIN, CERTAIN),
        answers=np.zeros(len(layout.bits)),
        edge_start=np.append(0, degrees.cumsum()),
        edges=np.argsort(layout.bits, kind="stable"),
    )
    for iteration in range(1, rules.iterations + 1):
        beliefs = _iterate(layout, evidence, rules.flooding)
        if stop_early and _is_codeword(layout, beliefs <= 0):
            return beliefs, iteration
    return beliefs, rules.iterations


def decode(code: Code, llrs: ArrayLike, iterations: int = 50, *, stop_early: bool = True) -> Array:
    """Layered sum-product decoding of one frame, in float64, with MAP at the GC nodes.

    To count errors, `simulate` is far faster.

    Parameters
    ----------
    code : Code
        Finite code, such as `h.lift` or `pg.read_code` returns.
    llrs : array of `code.bits` numbers
        Values ln P(0) / P(1) from the channel, with 0 for a punctured bit. They may have any size.
        An infinite one, for a known bit, is taken as the largest float.
    iterations : int
        Cap on the iterations. Raising it lets slow frames finish.
    stop_early : bool
        If true, decoding ends as soon as the likelier values form a codeword.

    Returns
    -------
    array of floats
        LLR of each bit after decoding. A negative one means that the bit is likelier 1.

    Examples
    --------
    >>> pg.awgn.decode(h.Code([[1, 1, 0], [0, 1, 1]]), [2.0, -1.0, 0.5]).round(2).tolist()
    [1.0, 1.5, 1.5]
    >>> pg.awgn.decode(h.Code([[1, 1]]), [400, -200]).tolist()
    [200.0, 200.0]
    """
    note_use("Gaussian simulation")
    layout = layout_of(code)
    iterations = whole(iterations, "iterations", 1)
    values = np.asarray(llrs)
    if values.shape != (code.bits,) or values.dtype.kind not in "iuf" or np.isnan(values).any():
        raise ValueError(f"expected {code.bits} LLRs, with 0 for a punctured bit, and no NaN")
    beliefs, _ = decoded(layout, values, Rules(iterations), stop_early)
    return beliefs
