"""Step 1 of Algorithm 2: the best rate-1/2 degree distribution that leaves room for doping.

Everything is written in node counts, for the N_V columns and N_C rows of G_c.
"""

from __future__ import annotations

import numpy as np
from scipy import optimize

from helpers.ensembles.components import hamming
from helpers.ensembles.degrees import ERASURE_GRID, N_C, N_V, Distribution, check_answers
from helpers.support.compiled import Array
from helpers.support.validation import whole

DEGREES = (2, 3, 4, 5, 6, 20)
CHECK_DEGREES = (7, 8, 9)  # rho has two neighbours among these: the paper's r is 8 or 9
BULK = np.array([15, -4, -6, -4, -1, 0])  # what doping 15 columns changes in G_p's counts
MOST_BULKS = N_V // int(BULK[0])

_EDGE_RANGE = N_C * CHECK_DEGREES[0], N_C * CHECK_DEGREES[-1]
_COARSE = slice(None, None, 4)  # the part of ERASURE_GRID on which the searches test the tunnel


def _rho(edges: Array | float) -> dict[int, Array]:
    """The concentrated rho that gives N_C checks this many edges: constraint (a)."""
    mean = np.divide(edges, N_C)
    node_shares = {degree: np.maximum(1 - abs(mean - degree), 0) for degree in CHECK_DEGREES}
    return {degree: np.clip(share * degree / mean, 0, 1) for degree, share in node_shares.items()}


def _from_counts(counts: Array) -> Distribution:
    edges = counts * DEGREES
    return Distribution(
        dict(zip(DEGREES, (edges / edges.sum()).tolist(), strict=True)),
        {degree: float(share) for degree, share in _rho(edges.sum()).items() if share > 1e-9},
    )


def _bounds(y_max: int) -> tuple[Array, Array]:
    """The least and the most nodes of each degree: constraints (c) and (b)."""
    y_max = whole(y_max, "y_max", 1, MOST_BULKS)
    least = np.maximum(-BULK * y_max, 0).astype(float)
    most = np.full(len(DEGREES), float(N_V))
    most[0] = N_C - 1 - y_max * hamming(15).redundancy
    return least, most


def _counts_of(genes: Array) -> Array:
    """The genes are the edges, and the nodes of degree 2, 4, 5 and 6. The rest follows."""
    edges, twos, fours, fives, sixes = genes
    rest = N_V - twos - fours - fives - sixes
    spare_edges = edges - 2 * twos - 4 * fours - 5 * fives - 6 * sixes - 3 * rest
    twenties = spare_edges / (DEGREES[-1] - 3)
    return np.array([twos, rest - twenties, fours, fives, sixes, twenties]).T


def evolved_distribution(y_max: int, seed: int = 1) -> Distribution:
    """Step 1 of Algorithm 2: a rate-1/2 degree distribution, by differential evolution.

    Parameters
    ----------
    y_max : int
        Largest number of bulks of 15 columns that may be doped, from 1 to 26. Raising it tightens
        the constraints on the distribution, so the best threshold can only fall.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.

    Returns
    -------
    Distribution
        Best distribution that was found under constraints (a) to (c) of Section IV-A.

    Examples
    --------
    >>> round(h.evolved_distribution(5).threshold, 2)
    0.49
    """
    least, most = _bounds(y_max)

    def cost(genes: Array) -> Array:
        """The nodes that are missing for constraint (c), less the threshold."""
        edges, counts = genes[0], _counts_of(genes)
        y = check_answers(_rho(edges))[..., _COARSE]
        shares = np.maximum(counts, 0) * DEGREES / edges[..., None]
        lambda_of_y = sum(shares[..., k, None] * y ** (d - 1) for k, d in enumerate(DEGREES))
        threshold = (ERASURE_GRID[_COARSE] / lambda_of_y).min(axis=-1)
        return np.maximum(least - counts, 0).sum(axis=-1) - threshold

    spare_nodes = N_V - least.sum()
    box = [_EDGE_RANGE, (0, most[0]), *((low, low + spare_nodes) for low in least[2:5])]
    best = optimize.differential_evolution(
        cost,
        box,
        rng=whole(seed, "seed"),
        tol=1e-6,
        maxiter=400,
        polish=False,
        vectorized=True,
        updating="deferred",
    )
    return _from_counts(np.maximum(_counts_of(best.x), least))


def optimal_distribution(y_max: int) -> Distribution:
    """The optimum of step 1 of Algorithm 2: a linear program for each rho, and a scan over rho.

    Parameters
    ----------
    y_max : int
        Largest number of bulks of 15 columns that may be doped, from 1 to 26. Raising it tightens
        the constraints on the distribution, so the best threshold can only fall.

    Returns
    -------
    Distribution
        Best distribution under the constraints of Section IV-A. It is a little better than those of
        the paper's Table 2.

    Examples
    --------
    >>> round(h.optimal_distribution(10).threshold, 3)
    0.471
    """
    least, most = _bounds(y_max)
    degrees, x = np.array(DEGREES), ERASURE_GRID[_COARSE]

    def solve(edges: float) -> optimize.OptimizeResult:
        """Minimise t = 1 / threshold, with lambda(y(x)) <= t x. Unknowns: the counts, then t."""
        y = check_answers(_rho(edges))[_COARSE]
        per_node = degrees / edges * y[:, None] ** (degrees - 1) / x[:, None]
        return optimize.linprog(
            [0] * len(degrees) + [1],
            A_ub=np.column_stack([per_node, -np.ones(len(x))]),
            b_ub=np.zeros(len(x)),
            A_eq=[[1] * len(degrees) + [0], [*degrees, 0]],
            b_eq=[N_V, edges],
            bounds=[*zip(least, most, strict=True), (0, None)],
        )

    solved = [s for s in map(solve, np.linspace(*_EDGE_RANGE, 201)) if s.success]
    *counts, _ = min(solved, key=lambda solution: solution.fun).x
    return _from_counts(np.array(counts))
