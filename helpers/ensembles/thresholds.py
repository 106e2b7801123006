"""What PEXIT tells about an ensemble: its threshold, and the course of its decoding."""

from __future__ import annotations

import numpy as np

from helpers.ensembles.convergence import DECODED, decodes
from helpers.ensembles.ensemble import Ensemble
from helpers.ensembles.light_words import protections
from helpers.ensembles.pexit import Graph, finish_checks, graph_of, iterate, send_to_check
from helpers.support.bisection import largest_passing
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.methods import note_use
from helpers.support.validation import probability, whole

TOLERANCE = 1e-5  # the accuracy of a threshold
_GRID = 2.0**-17  # thresholds are sought among the multiples of this, just under TOLERANCE


@subroutine
def _probe(erasure: float, graph: Graph, cap: int) -> bool:
    """One test of a bisection. With no cap, it goes on from where the last failure stopped."""
    return decodes(graph, erasure, cap, cap == 0)


@kernel
def bisect(graph: Graph, low: float, step: float, cap: int, tolerance: float) -> float:
    """The highest erasure probability seen to decode, climbing from `low` in growing steps."""
    graph.states.stalled.fill(1.0)  # nothing has failed yet
    return largest_passing(_probe, (graph, cap), tolerance, low, step)


@kernel
def _bisect_on_grid(graph: Graph, cap: int) -> float:
    """With no cap, probe high: a failure is cheap, since the next probe goes on from it."""
    lean = 0.5 if cap else 0.8
    return largest_passing(_probe, (graph, cap), _GRID, lean=lean, on_grid=True)


def iteration_cap(iterations: int | None) -> int:
    """The kernels' form of a checked cap, in which 0 stands for none."""
    return 0 if iterations is None else whole(iterations, "iterations", 1)


def _has_bit_floor(ensemble: Ensemble, graph: Graph) -> bool:
    """Whether some posterior stays above zero however good the channel, as degree 1 can cause.

    Suppose that every check answers for certain. A bit's message is still in doubt if only
    the channel stands behind it. That doubt may silence a check, and so spread. There is a
    floor if it leaves a column without any certain answer.
    """
    every_bit_checked = all(code.distance > 1 for code in ensemble.gc_rows.values())
    if ensemble.base.sum(axis=0).min() > 1 and every_bit_checked:
        return False
    column = np.arange(ensemble.base.shape[1]).repeat(np.diff(graph.start))
    guarded = protections(ensemble)[column] > 0  # a virtual node answers if the bit is known
    certain, answers = np.ones(len(column), bool), np.empty(len(column))
    while True:
        certain_edges = np.bincount(column, certain * graph.parallel[:-1])
        if not certain_edges.all():
            return True
        doubtful = (certain_edges[column] - certain == 0) & ~guarded
        for e, x in enumerate(np.where(doubtful, 0.5, 0.0)):
            send_to_check(graph, e, x, answers)
        finish_checks(graph, answers)
        still_certain = answers < DECODED
        if (still_certain == certain).all():
            return False
        certain = still_certain


def threshold(
    ensemble: Ensemble,
    iterations: int | None = None,
    *,
    decoder: str = "ml",
    averaged: bool = False,
) -> float:
    """The largest erasure probability at which every column is recovered, by PEXIT.

    This is Algorithm 1, with the virtual node of Section III-B and equation (2). Without a cap, the
    iteration *leaps* through slow stretches, by at most 3% of any message. That is a heuristic,
    tested against plain iteration; a large cap such as 10**6 turns it off.

    Parameters
    ----------
    ensemble : Ensemble
        Protograph, with its doping and puncturing.
    iterations : int, optional
        Cap on the flooding iterations; by default there is none. Raising it raises the threshold
        towards its uncapped value. The paper's values look capped, at about 400.
    decoder : {"ml", "bounded"}
        How a GC node decodes. "ml" is maximum likelihood. "bounded" corrects only fewer erasures
        than the component's minimum distance.
    averaged : bool
        If true, a GC row gives all its edges Algorithm 1's mean answer. Otherwise each edge gets
        its own exact answer.

    Returns
    -------
    float
        Threshold, good to 1e-5. It is 0.0 if columns of degree 1 keep some bits erased on any
        channel.

    Examples
    --------
    >>> round(h.threshold(h.Ensemble([[3, 3]])), 4)
    0.4294
    """
    note_use("threshold")
    graph, cap = graph_of(ensemble, decoder, averaged), iteration_cap(iterations)
    if _has_bit_floor(ensemble, graph):
        return 0.0
    low = _bisect_on_grid(graph, cap)
    return low + TOLERANCE / 2 if low else 0.0


@kernel
def _follow(graph: Graph, erasure: float, posteriors: Array) -> None:
    old, new = graph.states.before, graph.states.after
    for t in range(posteriors.shape[0]):
        iterate(graph, erasure, old, new)
        old, new = new, old
        for j in range(posteriors.shape[1]):
            posteriors[t, j] = graph.work.posterior[j]


def trajectory(ensemble: Ensemble, erasure: float, iterations: int = 100) -> Array:
    """The course of PEXIT on one channel, with no leaps (Algorithm 1).

    Parameters
    ----------
    ensemble : Ensemble
        Protograph, with its doping and puncturing.
    erasure : float
        Chance that the channel erases a bit, from 0 to 1.
    iterations : int
        Number of flooding iterations to follow. Each adds a row to the answer.

    Returns
    -------
    array of shape (iterations + 1, columns)
        Chance that a bit of column j is still erased after t iterations, as entry (t, j). Row 0 is
        before any parity check has spoken, but after the GC nodes of doped columns have.

    Examples
    --------
    >>> h.trajectory(h.Ensemble([[3, 3]]), 0.4, 2)[:, 0].round(3).tolist()
    [0.4, 0.314, 0.268]
    """
    note_use("threshold")
    graph = graph_of(ensemble)
    n_v = ensemble.base.shape[1]
    iterations = whole(iterations, "iterations", 0, 10**8 // n_v)
    posteriors = np.empty((iterations + 1, n_v))
    _follow(graph, probability(erasure, "erasure"), posteriors)
    return posteriors
