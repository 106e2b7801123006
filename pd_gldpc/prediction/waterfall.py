"""The waterfall of a finite code, estimated from one run of PEXIT.

Peeling passes through the same *stages* as PEXIT. Each stage has a limit: the erasure
probability at which decoding would come to rest just there. The least limit is the threshold.
In a code lifted by N, the channel and the graph scatter each limit by an amount that shrinks
like 1 / sqrt(N), and a frame is lost if any of them falls below the channel's own value.

For one stage of an unstructured ensemble, this is the scaling law of Amraoui, Montanari,
Richardson and Urbanke. The form for protographs with GC nodes, and the sum over stages, are
ours. They are an approximation, which notebook 11 sets beside simulation.

As in `helpers.ensembles.pexit`, x goes from bit to check and y from check to bit. In one iteration
they fall by the shares q and p. A bit's `fall` A is the sum of p over its edges.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from helpers.ensembles.components import ComponentCode
from helpers.ensembles.pexit import Graph, iterate
from helpers.support.compiled import Array, kernel, subroutine
from pd_gldpc.prediction.floor import Patterns, is_leaf, patterns_of, series

MOST_STAGES = 2000  # of two iterations each; a slower run counts as stalled
_ALMOST_ONE = 1 - 1e-7
_ROUNDING = 1e-13  # a smaller difference of two numbers near 1 may be rounding error alone
_STALLED = 1e-6  # a stage whose limit is this near to the channel counts as resting
_UNBRAKED = 1e-5  # and a brake that adds less than this is off
_FAR = 9  # standard deviations, beyond which a crossing is too rare to count
_AT_REST = 1e-30  # with less progress than this, only messages that are already gone still move
_MOST_BRAKING = 0.15  # in erasure probability


class Stages(NamedTuple):
    """The course of one decoding. Each array is by stage."""

    limit: Array  # the erasure probability at which this stage would stall
    spread: Array  # the standard deviation of that limit among frames
    renewal: Array  # the share of its variance that is drawn anew during this stage


class Scratch(NamedTuple):
    """Room for the sums of one stage."""

    y: Array  # by entry
    p: Array  # by entry
    x: Array  # by entry
    q: Array  # by entry
    all_known: Array  # by row: the chance that no edge is erased
    pull: Array  # by row: the sum of q x / (1 - x)


class Model(NamedTuple):
    """What the estimates need besides the graph."""

    patterns: Patterns
    smallest_set: float  # the lifting is taken to have no stopping set of fewer bits
    stages: Stages
    scratch: Scratch


def model_for(graph: Graph, components: Sequence[ComponentCode], smallest_set: int) -> Model:
    """The model of a `graph` whose columns may be doped with these `components`."""
    entries = len(graph.row)
    rows = len(graph.work.earlier)
    return Model(
        patterns=patterns_of(components),
        smallest_set=float(smallest_set),
        stages=Stages(*np.zeros((len(Stages._fields), MOST_STAGES))),
        scratch=Scratch(*np.zeros((4, entries)), *np.zeros((2, rows))),
    )


class _Bit(NamedTuple):
    """A bit of one column, after its GC node has done what it can."""

    unknown: float  # the chance P that it is still unknown
    gain: float  # the share by which P falls when the GC node's input falls by one share
    variance: float  # of the number of unknown bits in the column, for each bit
    fall: float  # A
    answers: float  # the sum of 1 - y over its edges


class _Sums(NamedTuple):
    """What the columns add up to in one stage, for each copy of the protograph."""

    progress: float  # the sum over edges of P q p: how far the stage is from resting
    slope: float  # how much progress a unit of erasure probability takes away
    variance: float  # the columns' part in the variance of progress
    channel: float  # the part of that variance which is due to the channel
    fresh: float  # the variance that one iteration adds
    unknown: float  # bits still unknown


@subroutine
def _hear(graph: Graph, patterns: Patterns, j: int, lost: float, scratch: Scratch) -> _Bit:
    """A bit of column j, which the channel fails with chance `lost`, after its messages y."""
    erased = lost
    fall = 0.0
    answers = 0.0
    for e in range(graph.start[j], graph.start[j + 1]):
        for _ in range(graph.parallel[e]):
            erased *= scratch.y[e]
            fall += scratch.p[e]
            answers += 1 - scratch.y[e]
    k = graph.component[j]
    if k < 0:
        return _Bit(erased, 1.0, erased * (1 - erased), fall, answers)
    mu = graph.lengths[k]
    erased = min(erased, _ALMOST_ONE)
    odds = erased / (1 - erased)
    none_erased = (1 - erased) ** mu
    unsolved, mean_erasures = series(patterns.unsolved[k], mu, odds)
    squared, _ = series(patterns.squared[k], mu, odds)
    mean = unsolved * none_erased
    gain = (mean_erasures - mu * erased) / (1 - erased)
    return _Bit(mean / mu, gain, (squared * none_erased - mean**2) / mu, fall, answers)


@subroutine
def _lost(graph: Graph, j: int, erasure: float) -> float:
    return 1 - (1 - graph.punctured[j]) * (1 - erasure)


@subroutine
def _fill_messages(graph: Graph, patterns: Patterns, erasure: float, scratch: Scratch) -> None:
    """y and p halfway from `before` to `after`, the x and q that follow, and the rows' sums."""
    for e in range(graph.start[-1]):
        before, after = graph.states.before[e], graph.states.after[e]
        scratch.y[e] = (before + after) / 2
        fall = (before - after) / (before + after)
        scratch.p[e] = fall if fall > _ROUNDING else 0.0
    scratch.all_known[:] = 1.0
    scratch.pull[:] = 0.0
    for j in range(len(graph.punctured)):
        bit = _hear(graph, patterns, j, _lost(graph, j, erasure), scratch)
        for e in range(graph.start[j], graph.start[j + 1]):
            i = graph.row[e]
            x = min(bit.unknown / scratch.y[e], _ALMOST_ONE)
            scratch.x[e] = x
            scratch.q[e] = max(bit.gain * bit.fall - scratch.p[e], 0.0)
            for _ in range(graph.parallel[e]):
                scratch.all_known[i] *= 1 - x
            scratch.pull[i] += graph.parallel[e] * scratch.q[e] * x / (1 - x)


@subroutine
def _update_leaves(graph: Graph, scratch: Scratch) -> None:
    """Give each leaf the answer that its check is about to send, and not the last one.

    A leaf passes nothing on, so it adds nothing to progress. It matters only because its
    erasure keeps its check from helping the other bits, and so as far as those still need
    help. The last answer tells of bits that are known by now. In the rush at the end of
    decoding these are nearly all, and the leaves would make that rush look like a stall.
    """
    for j in range(len(graph.punctured)):
        if is_leaf(graph, j):
            e = graph.start[j]
            i = graph.row[e]
            others_known = scratch.all_known[i] / (1 - scratch.x[e])
            scratch.y[e] = max(1 - others_known, _ROUNDING)
            scratch.p[e] = others_known * scratch.pull[i] / scratch.y[e]


@subroutine
def _sum_columns(graph: Graph, patterns: Patterns, erasure: float, scratch: Scratch) -> _Sums:
    """A column's part in the variance is  A^2 (variance - gain^2 P sum over edges of (1 - y))."""
    progress = slope = variance = channel = fresh = unknown = 0.0
    for j in range(len(graph.punctured)):
        sent = 1 - graph.punctured[j]
        lost = _lost(graph, j, erasure)
        bit = _hear(graph, patterns, j, lost, scratch)
        for e in range(graph.start[j], graph.start[j + 1]):
            p, q = scratch.p[e], scratch.q[e]
            progress += graph.parallel[e] * bit.unknown * q * p
            fresh += graph.parallel[e] * bit.unknown * q * p * (q - p)
        by_channel = bit.fall * bit.gain * bit.unknown / lost
        slope += by_channel * sent
        channel += by_channel**2 * sent * erasure * (1 - erasure)
        variance += bit.fall**2 * (bit.variance - bit.gain**2 * bit.unknown * bit.answers)
        # The number of punctured bits is fixed, so it does not vary as erasures do.
        variance -= by_channel**2 * sent * (1 - sent) * (1 - erasure) ** 2
        unknown += bit.unknown
    return _Sums(progress, slope, variance, channel, fresh, unknown)


@subroutine
def _variance_of_rows(graph: Graph, scratch: Scratch) -> float:
    """The rows' part in the variance of progress.

    A check scores q if just one edge is erased, and else 0. We want the variance of that
    score, less what is explained by the number of erased edges of each entry.
    """
    variance = 0.0
    for i in range(len(scratch.pull)):
        variance -= (scratch.all_known[i] * scratch.pull[i]) ** 2
    for e in range(graph.start[-1]):
        i = graph.row[e]
        x = scratch.x[e]
        q = scratch.q[e]
        all_known = scratch.all_known[i]
        odds = x / (1 - x)
        explained = odds * (all_known * (q / (1 - x) - scratch.pull[i])) ** 2
        variance += graph.parallel[e] * (all_known * odds * q**2 - explained)
    return variance


@subroutine
def _advance(graph: Graph, erasure: float, old: Array, new: Array) -> None:
    """One iteration, in which nothing that was known is forgotten."""
    iterate(graph, erasure, old, new)
    for e in range(graph.start[-1]):
        new[e] = min(new[e], old[e])


@kernel
def follow(graph: Graph, model: Model, factor: float, erasure: float, brake: float) -> int:
    """Decode at `erasure` until only a small set could be left, and fill in `model.stages`.

    Returns the number of stages, or -1 if decoding stalls.

    The formulas come from peeling, which goes on as long as some check has a single erased
    edge. Such edges are the *ripple*. We follow it with each edge weighted by q, the share by
    which its x is about to fall, since at a narrow place that is the one direction in which
    the state still moves.

    1. Of an entry's edges, the share x is erased. The check's answer to one has just become
       known with chance y p. As x y = P, the weighted ripple is the sum over edges of P q p.
       That is `progress`, and decoding rests when it is 0.
    2. One more unit of erasure probability raises P by P gain / (the chance that the channel
       loses the bit). Each such bit takes A out of the ripple. Summed, that is `slope`.
    3. So this stage would rest at the erasure probability  erasure + progress / slope,
       which is its `limit`.
    4. In a code lifted by N, progress is a mean over N bits of each column and N checks of
       each row. The variances of the two kinds add, once the part is taken out of each that
       comes from the number of erased edges, which they share. Divided by N, and by the
       square of the slope, that is the variance of the limit: its `spread` squared.
    5. Each iteration draws a part of that variance anew. Its share is the `renewal`, which
       `waterfall_fer` needs to tell how many chances to stall a long tunnel holds.

    Steps 1 to 3 are first-order. A test holds the spread to the published scaling law for
    regular ensembles; for the rest, the evidence is simulation.

    Where one part of a graph decodes quickly, it can hide that another part hardly moves.
    A `brake` between 0 and 1 uncovers that: it raises the erasure probability by this share of
    the way to the last stage's limit. The slow part then waits, and is measured on its own.
    """
    patterns = model.patterns
    stages = model.stages
    scratch = model.scratch
    states = graph.states
    size = graph.start[-1]
    states.after[:size] = 1.0
    count = 0
    braked = erasure
    for _ in range(MOST_STAGES):
        for e in range(size):
            states.before[e] = states.after[e]
        _advance(graph, braked, states.before, states.between)
        _advance(graph, braked, states.between, states.after)
        _fill_messages(graph, patterns, braked, scratch)
        _update_leaves(graph, scratch)
        sums = _sum_columns(graph, patterns, braked, scratch)
        if sums.unknown * factor < model.smallest_set:
            return count
        if not sums.progress > max(_STALLED * sums.slope, _AT_REST):
            if braked < erasure + _UNBRAKED:
                return -1
            braked = (erasure + braked) / 2
            continue
        variance = max(sums.variance + _variance_of_rows(graph, scratch), sums.channel)
        limit = braked + sums.progress / sums.slope
        stages.limit[count] = limit
        stages.spread[count] = math.sqrt(variance / factor) / sums.slope
        stages.renewal[count] = 2 * max(sums.fresh, 0.0) / variance
        count += 1
        wanted = erasure + min(brake * (limit - erasure), _MOST_BRAKING)
        braked = min((braked + wanted) / 2, 1.0)
    return -1


@kernel
def waterfall_fer(stages: Stages, count: int, erasure: float) -> float:
    """The chance that some stage's limit falls below `erasure`.

    A stage is z standard deviations from stalling. The closest one stalls with chance Q(z).
    The others add the rate at which a wandering Gaussian crosses z: z phi(z) renewal / 2.
    """
    closest = np.inf
    crossings = 0.0
    for t in range(count):
        z = (stages.limit[t] - erasure) / stages.spread[t]
        closest = min(closest, z)
        if 0 < z < _FAR:
            crossings += z * math.exp(-z * z / 2) * stages.renewal[t] / 2
    stalls = math.erfc(closest / math.sqrt(2)) / 2
    return stalls - (1 - stalls) * math.expm1(-crossings / math.sqrt(2 * math.pi))
