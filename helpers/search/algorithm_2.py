"""Steps 2 to 4 of Algorithm 2: from node counts to the protographs G_c and G_p (IV-A)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from helpers.codes.tanner import FAR, Tanner, add_edge, distances, empty_graph
from helpers.ensembles.components import hamming
from helpers.ensembles.degrees import N_C, N_V
from helpers.ensembles.ensemble import Ensemble
from helpers.ensembles.light_words import theorem_1
from helpers.ensembles.thresholds import threshold
from helpers.search.distributions import BULK, DEGREES, MOST_BULKS
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.methods import note_use
from helpers.support.randomness import stream, uniform
from helpers.support.validation import one_of, whole

PLACEMENTS = ("falling", "peg", "random", "doped first")


@subroutine
def _peg_row(graph: Tanner, base: Array, j: int, away: Array, state: Array) -> int:
    """PEG's choice for column j: the farthest row, then the emptiest, then any."""
    n_c, n_v = base.shape
    best, chosen = -np.inf, 0
    for i in range(n_c):
        edges = graph.stop[n_v + i] - graph.start[n_v + i]
        merit = 1000.0 * away[i] - edges + uniform(state) / 2  # each term outweighs the next
        if not base[i, j] and merit > best:
            best, chosen = merit, i
    return chosen


@subroutine
def _random_row(sockets: Array, base: Array, j: int, away: Array, state: Array) -> int:
    """The row of a uniformly drawn free socket; if possible, one that `away` did not reach.

    Each row waits a random time, the shorter the more sockets it has, and the first wins.
    """
    best, chosen = (2, 0.0), 0
    for i in range(len(base)):
        wait = -np.log(1 - uniform(state)) / max(sockets[i], 1e-6)
        handicap = (0 if away[i] == FAR else 1, wait)
        if not base[i, j] and handicap < best:
            best, chosen = handicap, i
    return chosen


@kernel
def _place_by_peg(graph: Tanner, base: Array, columns: Array, state: Array) -> None:
    """Add one edge for each item of `columns`, in turn, by progressive edge growth."""
    n_c, n_v = base.shape
    for j in columns:
        i = _peg_row(graph, base, j, distances(graph, j, FAR, n_v, n_c), state)
        base[i, j] = 1
        add_edge(graph, j, n_v + i)


@kernel
def _place_at_random(graph: Tanner, base: Array, columns: Array, forest: int, state: Array) -> None:
    """The same on random sockets of evenly filled rows. The first `forest` edges close no cycle."""
    n_c, n_v = base.shape
    sockets = np.full(n_c, len(columns) // n_c)
    sockets[: len(columns) % n_c] += 1
    for placed, j in enumerate(columns):
        away = distances(graph, j, FAR if placed < forest else 1, n_v, n_c)
        i = _random_row(sockets, base, j, away, state)
        base[i, j] = 1
        sockets[i] -= 1
        add_edge(graph, j, n_v + i)


def _checked(counts: Iterable[int]) -> Array:
    numbers = np.array([whole(count, "a node count") for count in counts])
    if len(numbers) != len(DEGREES) or numbers.sum() != N_V:
        raise ValueError(f"counts must be {len(DEGREES)} numbers that sum to {N_V}")
    return numbers


def _column_order(placement: str, doped: int, undoped_twos: int) -> Array:
    """The order in which columns get their edges. The paper does not give one."""
    doped_twos, twos, rest = np.split(np.arange(N_V), [doped, doped + undoped_twos])
    if placement == "doped first":
        return np.concatenate([doped_twos, twos, rest])
    if placement == "falling":
        return np.concatenate([twos, doped_twos, rest[::-1]])
    return np.concatenate([twos, doped_twos, rest])


def protograph(
    counts: Iterable[int], y: int = 0, placement: str = "peg", seed: int = 1
) -> Ensemble:
    """G_c of Algorithm 2, or the doped G_p with the same degrees (Section IV-A, steps 2 and 3).

    Parameters
    ----------
    counts : six ints
        Numbers of columns of G_c that have degree 2, 3, 4, 5, 6 and 20. They must sum to 400.
    y : int
        Number of bulks of 15 columns that are doped; 0 gives G_c. Each bulk takes the place of four
        rows, so the rate stays 1/2.
    placement : {"falling", "peg", "doped first", "random"}
        Order in which PEG takes the columns, which the paper does not give. "falling" takes the
        undoped degree-2 columns, the doped ones, and then the rest by falling degree; it is the one
        that fits Table 2, though not the default. "peg" takes that rest by rising degree, and
        "doped first" all in column order. "random" uses no PEG, but random sockets, redrawn where a
        degree-2 cycle would close.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.

    Returns
    -------
    Ensemble
        Protograph with 200 - 4 y rows, and 400 columns by rising degree. The first 15 y columns are
        doped.

    Examples
    --------
    >>> h.protograph([165, 134, 47, 23, 5, 26], y=5).base.shape
    (180, 400)
    """
    note_use("Algorithm 2")
    one_of(placement, PLACEMENTS, "placement")
    plain_counts, y = _checked(counts), whole(y, "y", 0, MOST_BULKS)
    doped_counts = plain_counts + y * BULK
    if doped_counts.min() < 0:
        raise ValueError(
            f"y = {y} takes more nodes of degrees 3 to 6 than {plain_counts.tolist()} has"
        )
    component, degrees = hamming(15), np.repeat(DEGREES, doped_counts)
    doped, undoped_twos = component.length * y, int(plain_counts[0])
    order = _column_order(placement, doped, undoped_twos)
    column_of_edge = order.repeat(degrees[order])

    base = np.zeros((N_C - component.redundancy * y, N_V), np.int64)
    graph = empty_graph(np.concatenate([degrees, np.full(len(base), N_V)]))
    state = stream(whole(seed, "seed"), y)
    if placement == "random":
        _place_at_random(graph, base, column_of_edge, 2 * undoped_twos, state)
    else:
        _place_by_peg(graph, base, column_of_edge, state)
    return Ensemble(base, dict.fromkeys(range(doped), component))


@dataclass(frozen=True)
class DopedPair:
    """The output of Algorithm 2. `thresholds` goes by y, with G_c's at y = 0."""

    conventional: Ensemble
    doped: Ensemble
    y: int
    thresholds: tuple[float, ...]
    tries: int

    def __repr__(self) -> str:
        plain, doped = self.thresholds[0], self.thresholds[self.y]
        return (
            f"G_c {plain:.4f}; G_p {doped:.4f} at y = {self.y}; gain {doped - plain:+.4f}; "
            f"found at try {self.tries}"
        )


def doped_pair(
    counts: Iterable[int], y_max: int, placement: str = "peg", seed: int = 1, tries: int = 10
) -> DopedPair:
    """Steps 2 to 4 of Algorithm 2: G_c and the best G_p, redrawn until Theorem 1 holds.

    Parameters
    ----------
    counts : six ints
        Numbers of columns of G_c that have degree 2, 3, 4, 5, 6 and 20. They must sum to 400.
    y_max : int
        Largest number of bulks of 15 columns to dope. Every number from 1 up to it is tried, as far
        as `counts` has nodes to give up, so raising it takes longer.
    placement : str
        Order in which edges are placed. `h.protograph` lists the choices.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.
    tries : int
        Largest number of draws. If Theorem 1 fails for them all, a ValueError is raised.

    Returns
    -------
    DopedPair
        G_c as `conventional`, the best G_p as `doped`, that graph's number of bulks `y`, and the
        `thresholds` for every y from 0.

    Examples
    --------
    >>> pair = h.doped_pair([165, 134, 47, 23, 5, 26], 1, "falling")
    >>> pair.y, pair.doped.rate
    (1, 0.5)
    """
    rng, y_max = np.random.default_rng(whole(seed, "seed")), whole(y_max, "y_max", 1, N_V)
    numbers, given_up = _checked(counts), BULK < 0
    affordable = (numbers[given_up] // -BULK[given_up]).min()
    y_max = max(1, min(y_max, affordable))
    for attempt in range(1, whole(tries, "tries", 1) + 1):
        draw = int(rng.integers(2**32))
        graphs = [protograph(numbers, y, placement, draw) for y in range(y_max + 1)]
        thresholds = tuple(map(threshold, graphs))
        y = 1 + int(np.argmax(thresholds[1:]))
        if theorem_1(graphs[0]) and theorem_1(graphs[y]):
            return DopedPair(graphs[0], graphs[y], y, thresholds, attempt)
    raise ValueError(f"step 4 found a cycle of undoped degree-2 columns in all {tries} tries")
