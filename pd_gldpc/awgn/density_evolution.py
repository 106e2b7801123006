"""The threshold on the Gaussian channel, by density evolution on samples.

Each edge of the protograph carries thousands of sample messages each way. An iteration draws
samples that have never met, and puts them through the decoder's own rules. So the samples
follow the messages of an endless code without cycles, and no shape is assumed for them.

We start below the threshold, and raise the signal a little whenever decoding stalls. What was
reached on a worse channel would be reached on a better one too, so nothing is done twice.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from helpers.ensembles import pexit, thresholds
from helpers.ensembles.ensemble import Ensemble, punctured_shares
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.methods import note_use
from helpers.support.randomness import below, stream
from helpers.support.validation import whole
from pd_gldpc.awgn import floats, nodes
from pd_gldpc.awgn.channel import capacity, llrs_of, ratios_of, snr_of
from pd_gldpc.awgn.floats import LANES, Floats
from pd_gldpc.awgn.nodes import CHECK, Trellises, Workspace, within_range

_HIGHEST_DB = 30.0
_UNSEEN = 1e-7  # a Bhattacharyya parameter below this cannot be told from so few samples
_VANISHED = 1e-30  # a posterior so far below _UNSEEN ** 2 that only a stable decoder gets there


class _Climb(NamedTuple):
    """How finely the threshold is approached."""

    samples: int  # on all the edges together
    step: float  # in dB
    patience: int  # iterations between two looks at the progress


_ROUGH = _Climb(samples=100_000, step=0.08, patience=10)
_FINE = _Climb(samples=1_000_000, step=0.01, patience=16)
_STEP_BACK = 0.2  # in dB: the fine climb starts so far below the end of the rough one


class _Wires(NamedTuple):
    """The protograph with every edge on its own, and one more from a doped column to its node."""

    start: Array  # column j has the wires from start[j] up to start[j + 1]
    node_start: Array  # node c has node_wires[node_start[c]:node_start[c + 1]]
    node_wires: Array
    component: Array  # by node
    trellises: Trellises
    entry: Array  # by wire: its entry in PEXIT's graph, or -1 if it leads to a virtual node


class _Samples(NamedTuple):
    """Likelihood ratios. Each row ends with a copy of its first LANES, so that reads can wrap."""

    channel: Array  # by column
    to_node: Array  # by wire
    to_bit: Array  # by wire
    offsets: Array  # by position in one node: where its reading has got to
    workspace: Workspace


def _wires_of(ensemble: Ensemble, graph: pexit.Graph) -> _Wires:
    n_c, n_v = ensemble.base.shape
    components = list(dict.fromkeys([*ensemble.doping.values(), *ensemble.gc_rows.values()]))
    members: list[list[int]] = [[] for _ in range(n_c)]
    codes = [ensemble.gc_rows.get(i) for i in range(n_c)]
    start = [0]
    entry: list[int] = []
    for j in range(n_v):
        for e in range(graph.start[j], graph.start[j + 1]):
            for _ in range(graph.parallel[e]):
                members[graph.row[e]].append(len(entry))
                entry.append(e)
        if j in ensemble.doping:  # all the bits of this GC node come along the same wire
            members.append([len(entry)] * ensemble.doping[j].length)
            codes.append(ensemble.doping[j])
            entry.append(-1)
        start.append(len(entry))
    return _Wires(
        start=np.array(start),
        node_start=np.cumsum([0, *map(len, members)]),
        node_wires=np.concatenate(members),
        component=np.array([components.index(code) if code else CHECK for code in codes]),
        trellises=nodes.trellises_of(components),
        entry=np.array(entry),
    )


@subroutine
def _next(samples: _Samples, row: Array, position: int) -> Floats:
    """The next LANES samples of `row` for this position of a node."""
    place = samples.offsets[position]
    size = len(row) - LANES
    samples.offsets[position] = place + LANES - (size if place + LANES >= size else 0)
    return floats.load(row, place)


@subroutine
def _close_ring(row: Array) -> None:
    floats.store(row, len(row) - LANES, floats.load(row, 0))


@subroutine
def _update_column(wires: _Wires, samples: _Samples, j: int, state: Array) -> None:
    """A bit sends each wire the product of the channel, the earlier wires and the later ones.

    So nothing is ever divided out of a product that may have been clipped.
    """
    first = wires.start[j]
    degree = wires.start[j + 1] - wires.start[j]
    size = samples.channel.shape[1] - LANES
    workspace = samples.workspace
    for k in range(degree):
        samples.offsets[k] = below(state, size)
    for place in range(0, size, LANES):
        earlier, later = floats.load(samples.channel[j], place), floats.repeat(1.0)
        for k in range(degree):
            heard = _next(samples, samples.to_bit[first + k], k)
            floats.store(workspace.heard, k, heard)
            floats.store(workspace.before, k, earlier)
            earlier = within_range(earlier * heard)
        for k in range(degree - 1, -1, -1):
            others = within_range(floats.load(workspace.before, k) * later)
            floats.store(samples.to_node[first + k], place, others)
            later = within_range(later * floats.load(workspace.heard, k))
    for k in range(degree):
        _close_ring(samples.to_node[first + k])


@subroutine
def _update_node(wires: _Wires, samples: _Samples, c: int, state: Array) -> None:
    """A virtual node's answers all go down one wire, so it needs fewer turns to fill that."""
    own = wires.node_wires[wires.node_start[c] : wires.node_start[c + 1]]
    size = samples.channel.shape[1] - LANES
    workspace = samples.workspace
    stride = LANES if wires.entry[own[0]] < 0 else 0  # between the answers of one turn
    for k in range(len(own)):
        samples.offsets[k] = below(state, size)
    for place in range(0, size, max(stride * len(own), LANES)):
        for k in range(len(own)):
            floats.store(workspace.heard, k, _next(samples, samples.to_node[own[k]], k))
        nodes.answer(workspace, wires.trellises, wires.component[c], len(own))
        for k in range(len(own)):
            if place + k * stride < size:
                floats.store(
                    samples.to_bit[own[k]], place + k * stride, floats.load(workspace.answer, k)
                )
    for wire in own:
        _close_ring(samples.to_bit[wire])


@kernel
def _iterate(wires: _Wires, samples: _Samples, iterations: int, state: Array) -> None:
    for _ in range(iterations):
        for j in range(len(wires.start) - 1):
            _update_column(wires, samples, j, state)
        for c in range(len(wires.component)):
            _update_node(wires, samples, c, state)


def _bhattacharyya(ratios: Array) -> Array:
    """For each row, the mean of 2 sqrt(r) / (1 + r): 1 for no information, and 0 for certainty."""
    means = (2 * np.sqrt(ratios) / (1 + ratios)).mean(axis=1, dtype=float)
    return np.maximum(means, _UNSEEN)


@kernel
def _rest_is_easy(graph: pexit.Graph, erasure: float) -> bool:
    """Whether erasure decoding from the state `graph.states.before` ends in success.

    A message's Bhattacharyya parameter falls at least as fast as an erasure probability of the
    same size would. So PEXIT can finish the job, down where no samples reach.
    """
    old, new = graph.states.before, graph.states.after
    least = np.inf
    for _ in range(20_000):
        worst = pexit.iterate(graph, erasure, old, new)
        if worst < _VANISHED or worst > 10 * least:
            break
        least = min(least, worst)
        old, new = new, old
    return worst < _VANISHED


def _climb(ensemble: Ensemble, ebn0: float, climb: _Climb, seed: int) -> float:
    """The first level from `ebn0` up, in the steps of `climb`, at which decoding gets through."""
    graph = pexit.graph_of(ensemble)
    wires = _wires_of(ensemble, graph)
    rng = np.random.default_rng(seed)
    state = stream(seed)
    size = LANES * int(np.clip(climb.samples / len(wires.entry) / LANES, 64, 8192))
    widest = int(max(np.diff(wires.start).max(), np.diff(wires.node_start).max()))
    samples = _Samples(
        channel=np.ones((ensemble.base.shape[1], size + LANES), np.float32),
        to_node=np.ones((len(wires.entry), size + LANES), np.float32),
        to_bit=np.ones((len(wires.entry), size + LANES), np.float32),
        offsets=np.zeros(widest, np.int64),
        workspace=nodes.workspace_for(widest, wires.trellises),
    )
    # The noise is spread evenly over its quantiles, and the punctured bits evenly among those.
    noise = special.ndtri((np.arange(size) + 0.5) / size)
    punctured_so_far = np.floor(punctured_shares(ensemble)[:, None] * np.arange(size + 1) + 0.5)
    is_sent = np.diff(punctured_so_far) == 0
    order = rng.permutation(size)
    in_graph = wires.entry >= 0

    while ebn0 < _HIGHEST_DB:
        snr = snr_of(ebn0, ensemble.rate)
        samples.channel[:, :size] = np.where(is_sent, ratios_of(llrs_of(noise, snr)), 1)[:, order]
        before, now = math.inf, math.inf
        while now < before or now == math.inf:
            _iterate(wires, samples, climb.patience, state)
            left = _bhattacharyya(samples.to_bit)
            graph.states.before[wires.entry[in_graph]] = left[in_graph]
            if _rest_is_easy(graph, math.exp(-snr)):
                return ebn0
            before, now = now, float(left.sum())
        ebn0 += climb.step
    return math.inf


def threshold(ensemble: Ensemble, seed: int = 1) -> float:
    """The least Eb/N0 at which every column is recovered, by density evolution on samples.

    GC nodes decode by MAP, and iterations are not capped. It takes a few seconds, and is good to
    about 0.03 dB. On a coupled chain of 100 to 200 positions it takes a minute or so, and reads
    0.03 to 0.05 dB high: a slow wave of decoding is hard to tell from a stall.

    Parameters
    ----------
    ensemble : Ensemble
        Protograph, with its doping and puncturing.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result. Here it chooses the samples.

    Returns
    -------
    float
        Threshold in dB, to two decimals, counting sent bits at the design rate. It is infinite if
        some column stays uncertain on any channel.

    Examples
    --------
    >>> round(pg.awgn.threshold(h.Ensemble([[3, 3]])), 1)
    1.1
    """
    note_use("Gaussian threshold")
    seed = whole(seed, "seed")
    if thresholds.threshold(ensemble) == 0:
        return math.inf
    snr_of(0.0, ensemble.rate)  # refuses an ensemble with no message bits
    lowest = capacity(min(ensemble.rate, 0.9999))
    rough = _climb(ensemble, lowest, _ROUGH, seed)
    start = rough
    while start < math.inf:
        start -= _STEP_BACK
        found = _climb(ensemble, start, _FINE, seed)
        if found > start:  # or else we began above the threshold
            return round(found - _FINE.step / 2, 2)
    return math.inf
