"""The error floor of an ensemble: how many small stopping sets a random lifting has.

A frame is lost if the channel erases every bit of some stopping set. So we count the sets of
a given size, each weighted by the chance of that. As for codewords in
`helpers.ensembles.saddle`, the count is estimated at a saddle point, which passing two numbers
along each edge finds:

    r, from bit to check: the odds that the bit is in the set
    t, from check to bit: how much likelier the check is to be stopped if it is

A check is stopped unless exactly one of its bits is in the set. Every bit of the set also pays
a factor `boost`, which is adjusted until the sets have the wanted size on average.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from helpers.ensembles.components import SHORT, ComponentCode
from helpers.ensembles.gc_rows import hidden_bits
from helpers.ensembles.pexit import Graph
from helpers.support.compiled import Array, kernel, subroutine

_ROUNDS = 300  # at most
_SETTLED = 0.01  # of the wanted size: how far the set may be from what its checks ask for
_TINY = 1e-30


class Patterns(NamedTuple):
    """What ML decoding leaves of a component's erasure patterns.

    PEXIT needs only the mean number of unsolved bits. A finite code also feels how that varies,
    and which patterns stop the node altogether. Each array is by component and by h, and sums
    over the patterns of h erasures.
    """

    unsolved: Array  # the number of bits that stay erased
    squared: Array  # the square of that number
    stopping: Array  # 1 if no bit is solved


def patterns_of(components: Sequence[ComponentCode]) -> Patterns:
    """Go through all 2^mu erasure patterns of each component."""
    tables = Patterns(*np.zeros((len(Patterns._fields), len(components), SHORT + 1)))
    for k, code in enumerate(components):
        if code.length > SHORT:
            raise ValueError(
                f"estimates at finite length need components of at most {SHORT} bits, "
                f"not the {code}"
            )
        is_erased = np.arange(2**code.length) >> np.arange(code.length)[:, None] & 1
        erased = is_erased.sum(axis=0)
        unsolved = (is_erased & hidden_bits(code, "ml")).sum(axis=0)
        tables.unsolved[k] = np.bincount(erased, unsolved, SHORT + 1)
        tables.squared[k] = np.bincount(erased, unsolved**2, SHORT + 1)
        tables.stopping[k] = np.bincount(erased, unsolved == erased, SHORT + 1)
    return tables


@subroutine
def series(table: Array, mu: int, x: float) -> tuple[float, float]:
    """The sum of table[h] x^h for h up to `mu`, and the mean of h under those weights."""
    total = 0.0
    weighted = 0.0
    for h in range(mu, -1, -1):
        total = total * x + table[h]
        weighted = weighted * x + h * table[h]
    return total, weighted / max(total, 1e-300)


class _Saddle(NamedTuple):
    r: Array  # by entry
    t: Array  # by entry
    weight: Array  # by column: of a bit in the set, with its boost but without its GC node
    share: Array  # by column: the share of its bits that are in the set
    any_bits: Array  # by row: the product of 1 + r, which weighs every choice of its bits
    one_bit: Array  # by row: the sum of r, which weighs the choices of exactly one
    damping: int  # every step of a share is this many times smaller


class Sets(NamedTuple):
    """The wholly erased stopping sets of one size."""

    number: float  # on average; infinite if the saddle point was not found
    fall: float  # the factor by which that falls for each bit more
    leaves: float  # the share of their bits that are leaves


@subroutine
def is_leaf(graph: Graph, j: int) -> bool:
    """Whether column j has a single edge and no GC node, so that no cycle runs through it."""
    first = graph.start[j]
    has_one_edge = graph.start[j + 1] == first + 1 and graph.parallel[first] == 1
    return has_one_edge and graph.component[j] < 0


@subroutine
def _share_of_leaves(graph: Graph, saddle: _Saddle) -> float:
    total = leaves = 0.0
    for j in range(len(saddle.share)):
        total += saddle.share[j]
        leaves += saddle.share[j] if is_leaf(graph, j) else 0.0
    return leaves / total


@subroutine
def _column(graph: Graph, patterns: Patterns, j: int, weight: float) -> tuple[float, float]:
    """The summed weight of the stopping patterns of a bit or GC node, and the share in the set."""
    k = graph.component[j]
    if k < 0:
        return 1 + weight, weight / (1 + weight)
    total, mean_size = series(patterns.stopping[k], graph.lengths[k], weight)
    return total, mean_size / graph.lengths[k]


@subroutine
def _resize(
    graph: Graph, patterns: Patterns, saddle: _Saddle, erasure: float, wanted: float, boost: float
) -> tuple[float, float]:
    """Move each column's share towards what its checks ask for, and the total to `wanted`.

    Returns the new boost, and how far the shares were from those asked for. A column of high
    degree or with a GC node reacts strongly to its checks, so it takes smaller steps.
    """
    total = _TINY
    mismatch = 0.0
    for j in range(len(saddle.share)):
        weight = boost * (graph.punctured[j] + (1 - graph.punctured[j]) * erasure)
        degree = 0
        for e in range(graph.start[j], graph.start[j + 1]):
            for _ in range(graph.parallel[e]):
                weight *= saddle.t[e]
                degree += 1
        saddle.weight[j] = weight
        _, asked = _column(graph, patterns, j, weight)
        step = 1 / degree if graph.component[j] < 0 else 1 / (2 * degree + 1)
        change = min(max(asked / saddle.share[j], 1e-3), 1e3) ** (step / saddle.damping)
        mismatch += abs(asked - saddle.share[j])
        saddle.share[j] *= change
        total += saddle.share[j]
    for j in range(len(saddle.share)):
        saddle.share[j] = min(max(saddle.share[j] * wanted / total, _TINY), 0.99)
    return boost * wanted / total, mismatch


@subroutine
def _to_checks(graph: Graph, saddle: _Saddle) -> None:
    saddle.any_bits[:] = 1.0
    saddle.one_bit[:] = 0.0
    for j in range(len(saddle.share)):
        in_set = saddle.share[j] / (1 - saddle.share[j])
        for e in range(graph.start[j], graph.start[j + 1]):
            i = graph.row[e]
            r = in_set / saddle.t[e]
            saddle.r[e] = r
            for _ in range(graph.parallel[e]):
                saddle.any_bits[i] *= 1 + r
                saddle.one_bit[i] += r


@subroutine
def _to_bits(graph: Graph, saddle: _Saddle) -> None:
    """With the bit in the set, any other bit stops the check. Without it, all but one do."""
    for e in range(graph.start[-1]):
        i = graph.row[e]
        r = saddle.r[e]
        any_other = saddle.any_bits[i] / (1 + r)
        one_other = saddle.one_bit[i] - r
        answer = max(any_other - 1, _TINY) / max(any_other - one_other, 1.0)
        saddle.t[e] = math.sqrt(saddle.t[e] * answer)  # a full step would swing to and fro


@subroutine
def _log_weight(graph: Graph, patterns: Patterns, saddle: _Saddle) -> float:
    """Bethe's sum for one copy of the protograph: the bits, plus the checks, less the edges."""
    total = 0.0
    for j in range(len(saddle.share)):
        weight, _ = _column(graph, patterns, j, saddle.weight[j])
        k = graph.component[j]
        total += math.log(weight) / (1 if k < 0 else graph.lengths[k])
        for e in range(graph.start[j], graph.start[j + 1]):
            total += graph.parallel[e] * math.log1p(-saddle.share[j])
    for i in range(len(saddle.any_bits)):
        total += math.log(max(saddle.any_bits[i] - saddle.one_bit[i], 1.0))
    return total


@kernel
def expected_sets(
    graph: Graph, patterns: Patterns, erasure: float, factor: float, size: float, damping: int
) -> Sets:
    """The wholly erased stopping sets of `size` bits.

    The saddle point counts each set once for every bit and direction from which it can be
    walked, as it would a cycle. Hence the division by 2 size. Where the messages circle
    round the saddle point, a `damping` above 1 lets them settle.
    """
    entries = graph.start[-1]
    n_v = len(graph.punctured)
    n_c = len(graph.work.earlier)
    wanted = size / factor
    saddle = _Saddle(
        r=np.zeros(entries),
        t=np.full(entries, math.sqrt(wanted / n_v)),
        weight=np.zeros(n_v),
        share=np.full(n_v, wanted / n_v),
        any_bits=np.zeros(n_c),
        one_bit=np.zeros(n_c),
        damping=damping,
    )
    boost = 1.0
    for _ in range(_ROUNDS * damping):
        _to_checks(graph, saddle)
        _to_bits(graph, saddle)
        boost, mismatch = _resize(graph, patterns, saddle, erasure, wanted, boost)
        if mismatch < _SETTLED * wanted:
            _to_checks(graph, saddle)
            log_count = factor * _log_weight(graph, patterns, saddle) - size * math.log(boost)
            number = math.exp(min(log_count, 100.0)) / (2 * size)
            return Sets(number, boost, _share_of_leaves(graph, saddle))
    return Sets(math.inf, 1.0, 0.0)
