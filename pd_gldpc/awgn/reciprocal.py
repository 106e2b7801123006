"""The reciprocal channel approximation: one number for each message, for searches.

Take every message to come from a Gaussian channel, with some signal-to-noise ratio s. At a bit,
the s of the other edges add up. At a check their *reciprocals* r add up instead, where the
channel with r has as much capacity as the channel with s lacks. That is exact on the erasure
channel, and good to some hundredths of a dB here. A search will find the designs on which it
errs most, so every threshold that we report comes from `density_evolution`.

The channel is given by its conditional *entropy*, 1 less its capacity. On the erasure channel
that would be the erasure probability.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from helpers.ensembles.components import ComponentCode
from helpers.ensembles.pexit import Graph
from helpers.support.compiled import Array, kernel, subroutine
from pd_gldpc.awgn import floats
from pd_gldpc.awgn.channel import entropy, llrs_of, ratios_of
from pd_gldpc.awgn.floats import LANES
from pd_gldpc.awgn.nodes import Trellises, Workspace, answer_gc, trellises_of, workspace_for

_SURE = 12.0  # a bit with this s is wrong about once in a million
_STILL = 1e-4  # if no s rises by this share in an iteration, decoding has stalled
_MOST_ITERATIONS = 2000

# A table has its knots at the float32 numbers whose lowest _FINE bits are 0, from 2^-30 on.
# So the bits of x tell its place, and no logarithm is needed.
_FINE = 16
_SMALLEST, _LARGEST = 2.0**-30, 2.0**5
_FIRST_KNOT = int(np.float32(_SMALLEST).view(np.int32))
_GC_KNOTS = 32  # a GC node's answer is measured at the entropies 0, 1/32, ... 1
_GC_SAMPLES = 2**16
# The messages in that measurement are clipped to this ratio. That moves a table by less than
# 1e-5, but what a seed gives in a search depends on the table's last bit.
_GC_RANGE = 2.0**24


class Tables(NamedTuple):
    """The functions that the approximation needs."""

    entropy: Array  # of the channel with this s
    snr: Array  # of the channel with this capacity
    gc_entropy: Array  # by component: the entropy of its answer, for the entropy of its bits


def _knots() -> Array:
    """From _SMALLEST to one beyond _LARGEST."""
    end = int(np.float32(_LARGEST).view(np.int32)) + 2 * 2**_FINE
    return np.arange(_FIRST_KNOT, end, 2**_FINE, dtype=np.int32).view(np.float32)


@cache
def _channel_tables() -> tuple[Array, Array]:
    knots = _knots()
    entropies = entropy(knots)
    usable = entropies > 1e-9  # beyond that, 1 - entropy does not rise any more
    return entropies, np.interp(knots, 1 - entropies[usable], knots[usable])


@kernel
def _answer_all(workspace: Workspace, trellises: Trellises, ratios: Array) -> None:
    """Replace `ratios`, shape (turns, mu, LANES), by the answers of a GC node."""
    for turn in ratios:
        for k in range(len(turn)):
            floats.store(workspace.heard, k, floats.load(turn, k))
        answer_gc(workspace, trellises, 0)
        for k in range(len(turn)):
            floats.store(turn, k, floats.load(workspace.answer, k))


@cache
def _gc_table(component: ComponentCode) -> Array:
    """The EXIT function of a component, measured on Gaussian messages."""
    knots = _knots()
    entropies, _ = _channel_tables()
    shape = max(_GC_SAMPLES // component.length // LANES, 1), component.length, LANES
    count = int(np.prod(shape))
    noise = special.ndtri((np.random.default_rng(0).permutation(count) + 0.5) / count)
    trellises = trellises_of([component])
    table = np.linspace(0, 1, _GC_KNOTS + 1)
    for k in range(1, _GC_KNOTS):
        snr = float(np.interp(table[k], entropies[::-1], knots[::-1]))
        ratios = ratios_of(llrs_of(noise, snr)).reshape(shape).clip(1 / _GC_RANGE, _GC_RANGE)
        _answer_all(workspace_for(1, trellises), trellises, ratios)
        answers = ratios.clip(1 / _GC_RANGE, _GC_RANGE).astype(float)
        one = answers / (1 + answers)
        table[k] = (special.entr(one) + special.entr(1 - one)).mean() / np.log(2)
    return table


def tables_for(components: Sequence[ComponentCode]) -> Tables:
    """The tables for a graph whose columns may be doped with these `components`."""
    gc_entropy = np.array([_gc_table(code) for code in components]).reshape(-1, _GC_KNOTS + 1)
    return Tables(*_channel_tables(), gc_entropy)


@subroutine
def _look_up(table: Array, x: float) -> float:
    bits = np.float32(min(max(x, _SMALLEST), _LARGEST)).view(np.int32) - _FIRST_KNOT
    k = np.uint32(bits >> _FINE)
    share = (bits & (2**_FINE - 1)) * 2.0**-_FINE
    return table[k] + share * (table[k + np.uint32(1)] - table[k])


@subroutine
def _entropy_of_bit(tables: Tables, heard: float, channel: float, punctured: float) -> float:
    """Of a bit that has `heard` from its nodes, and unless it is punctured, from the channel."""
    sent = _look_up(tables.entropy, heard + channel)
    if punctured == 0:
        return sent
    return (1 - punctured) * sent + punctured * _look_up(tables.entropy, heard)


@subroutine
def _gc_answer(tables: Tables, component: int, bit_entropy: float) -> float:
    """The s of a virtual node's answer."""
    place = min(bit_entropy, 1 - 1e-9) * _GC_KNOTS
    k = int(place)
    low, high = tables.gc_entropy[component, k], tables.gc_entropy[component, k + 1]
    return _look_up(tables.snr, 1 - (low + (place - k) * (high - low)))


@subroutine
def _to_checks(graph: Graph, tables: Tables, channel: float) -> float:
    """From each entry's s to its r, and their sum by row. Returns the least s of any column."""
    s, r, row_sum = graph.states.before, graph.states.between, graph.work.later
    row_sum[:] = 0.0
    weakest = np.inf
    for j in range(len(graph.punctured)):
        heard = 0.0
        punctured = graph.punctured[j]
        for e in range(graph.start[j], graph.start[j + 1]):
            heard += graph.parallel[e] * s[e]
        if graph.component[j] >= 0:
            bit_entropy = _entropy_of_bit(tables, heard, channel, punctured)
            heard += _gc_answer(tables, graph.component[j], bit_entropy)
        weakest = min(weakest, heard)
        for e in range(graph.start[j], graph.start[j + 1]):
            r[e] = _look_up(tables.snr, _entropy_of_bit(tables, heard - s[e], channel, punctured))
            row_sum[graph.row[e]] += graph.parallel[e] * r[e]
    return weakest


@kernel
def decodes(channel_entropy: float, graph: Graph, tables: Tables, cap: int) -> bool:
    """Whether every column becomes sure within `cap` iterations (0 for no cap)."""
    s, r, row_sum = graph.states.before, graph.states.between, graph.work.later
    channel = _look_up(tables.snr, 1 - channel_entropy)
    s[:] = 0.0
    for _ in range((cap or _MOST_ITERATIONS) + 1):
        if _to_checks(graph, tables, channel) > _SURE:
            return True
        is_moving = False
        for e in range(graph.start[-1]):
            new = _look_up(tables.snr, _look_up(tables.entropy, row_sum[graph.row[e]] - r[e]))
            is_moving |= new > s[e] * (1 + _STILL) + 1e-7
            s[e] = new
        if not is_moving:
            return False
    return False
