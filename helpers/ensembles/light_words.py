"""Conditions for a minimum distance that grows linearly (Section III-C)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from helpers.ensembles.components import ComponentCode
from helpers.ensembles.ensemble import Ensemble, refuse_gc_rows
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.validation import instance


@dataclass(frozen=True)
class Verdict:
    """The outcome of `theorem_1`. Around a cycle, cycle[k] joins checks[k] to the next check."""

    holds: bool
    reason: str
    cycle: tuple[int, ...] = ()
    checks: tuple[int, ...] = ()

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        return f"Theorem 1 {'holds' if self.holds else 'does not hold'}: {self.reason}"


def protection(component: ComponentCode | None) -> float:
    """What doping takes off a column's small-weight exponent: 1 - 1/d_min."""
    return 1 - 1 / component.distance if component else 0.0


def protections(ensemble: Ensemble) -> Array:
    """`protection` for every column."""
    instance(ensemble, Ensemble, "ensemble")
    return np.array([protection(ensemble.doping.get(j)) for j in range(ensemble.base.shape[1])])


@subroutine
def _tree_of(parent: Array, row: int) -> int:
    """The root of the tree that `row` belongs to."""
    while parent[row] != row:
        row = parent[row]
    return row


@kernel
def first_offender(base: Array, protected: Array) -> int:
    """The first column of degree below 2, or unprotected and closing a degree-2 cycle, or -1.

    Each unprotected degree-2 column joins the trees of its two rows. It closes a cycle if
    they are one tree already.
    """
    parent = np.arange(base.shape[0])
    for j in range(base.shape[1]):
        degree, top, bottom = 0, -1, -1
        for i in range(base.shape[0]):
            if base[i, j]:
                if degree == 0:
                    top = i
                bottom = i
                degree += base[i, j]
        if degree < 2:
            return j
        if degree == 2 and not protected[j]:
            top, bottom = _tree_of(parent, top), _tree_of(parent, bottom)
            if top == bottom:
                return j
            parent[top] = bottom
    return -1


def _cycle_closed_by(base: Array, forest: list[int], last: int) -> list[tuple[int, int]]:
    """The (row, column) steps round the cycle that column `last` closes in the `forest`."""
    ends = {j: np.repeat(np.arange(len(base)), base[:, j]).tolist() for j in [*forest, last]}
    source, target = ends.pop(last)
    paths: dict[int, list[tuple[int, int]]] = {source: []}
    while target not in paths:
        for j, (top, bottom) in ends.items():
            for here, there in (top, bottom), (bottom, top):
                if here in paths and there not in paths:
                    paths[there] = [*paths[here], (here, j)]
    return [*paths[target], (target, last)]


def theorem_1(ensemble: Ensemble) -> Verdict:
    """Whether the undoped degree-2 columns form no cycle, which gives linear distance.

    This is Theorem 1 of Section III-C. It needs every degree to be at least 2, so it does not hold
    with a column of degree 1; see `small_weight_exponent` for those. A double edge is a cycle.

    Parameters
    ----------
    ensemble : Ensemble
        Protograph, with its doping and puncturing. It must have no GC rows.

    Returns
    -------
    Verdict
        Verdict that counts as true if the theorem holds. It also has the `reason` in words, and the
        columns of a `cycle` if there is one.

    Examples
    --------
    >>> h.theorem_1(h.Ensemble([[1, 1, 3], [1, 1, 3]])).cycle
    (0, 1)
    """
    refuse_gc_rows(ensemble, "Theorem 1")
    protected, base = protections(ensemble), ensemble.base
    degrees = base.sum(axis=0)
    if degrees.min() < 2:
        reason = f"column {degrees.argmin()} has degree 1, which the theorem does not cover"
        return Verdict(False, reason)
    last = first_offender(base.astype(np.int16), protected)
    if last < 0:
        return Verdict(True, "the undoped degree-2 columns form no cycle")
    forest = [j for j in range(last) if degrees[j] == 2 and not protected[j]]
    checks, cycle = zip(*_cycle_closed_by(base, forest, last), strict=True)
    reason = f"undoped degree-2 columns {list(cycle)} form a cycle through rows {list(checks)}"
    return Verdict(False, reason, cycle, checks)


def small_weight_exponent(ensemble: Ensemble) -> float:
    """The s for which codewords of a small weight w number about N^(s w).

    This leading-order argument is ours, not the paper's, and it covers degree 1. It maximises sum_v
    d_v (1 - q_v / 2 - protection_v) over weight shares d in which no edge outweighs the others of
    its check. Here q_v is the degree, and protection_v is 1 - 1/d_min for a doped column.

    Parameters
    ----------
    ensemble : Ensemble
        Protograph, with its doping and puncturing. It must have no GC rows.

    Returns
    -------
    float
        Exponent s, which is below 0 if light words die out as N grows. It is -inf if no such shares
        exist.

    Examples
    --------
    >>> h.small_weight_exponent(h.Ensemble([[3, 3]]))
    -0.5
    """
    refuse_gc_rows(ensemble, "the small-weight exponent")
    base = ensemble.base
    n_v = base.shape[1]
    gain = 1 - protections(ensemble) - base.sum(axis=0) / 2
    # An edge with a parallel twin never outweighs the rest. Any other needs 2 d_j <= its row.
    rows, columns = np.nonzero(base == 1)
    excess = 2 * sparse.eye_array(n_v, format="csr")[columns] - sparse.csr_array(base)[rows]
    best = linprog(-gain, A_ub=excess, b_ub=np.zeros(len(rows)), A_eq=[np.ones(n_v)], b_eq=[1])
    if not best.success:
        return -np.inf
    return round(-best.fun, 10) or 0.0  # never -0.0


@subroutine
def _pivot(table: Array, leaving: int, entering: int) -> None:
    """Solve row `leaving` for variable `entering`, and put that into every other row."""
    pivot = table[leaving, entering]
    table[leaving, entering] = -1.0
    for k in range(table.shape[1]):
        table[leaving, k] /= -pivot
    for i in range(table.shape[0]):
        scale = table[i, entering]
        if i != leaving and scale:
            table[i, entering] = 0.0
            for k in range(table.shape[1]):
                table[i, k] += scale * table[leaving, k]


@subroutine
def _blands_choice(coefficients: Array, sign: int, labels: Array) -> int:
    """Among the coefficients of this `sign`, the one with the lowest label; -1 if none."""
    chosen = -1
    for k in range(len(coefficients)):
        if sign * coefficients[k] > 1e-9 and (chosen < 0 or labels[k] < labels[chosen]):
            chosen = k
    return chosen


@kernel
def small_weights_vanish(base: Array, protected: Array, margin: float) -> bool:
    """Whether `small_weight_exponent` is at most -margin, fast enough for a search.

    This is the simplex method with Bland's rule. Without the condition that the shares sum
    to 1, they range over a cone, so the maximum is either 0 or unbounded.
    """
    n_c, n_v = base.shape
    table = np.zeros((1 + np.count_nonzero(base), n_v))  # the objective, then the slacks
    used = 1
    for j in range(n_v):
        table[0, j] = 1 - protected[j] + margin
        for i in range(n_c):
            table[0, j] -= base[i, j] / 2
            if base[i, j] == 1:
                for k in range(n_v):
                    table[used, k] = base[i, k]
                table[used, j] -= 2
                used += 1
    table = table[:used]
    free, basic = np.arange(n_v), np.arange(n_v, n_v + used)  # the variables' labels
    for _ in range(100 * used):
        entering = _blands_choice(table[0], 1, free)
        if entering < 0:
            return True  # no variable can raise the objective above 0
        leaving = _blands_choice(table[:, entering], -1, basic)
        if leaving < 0:
            return False  # nothing stops that variable from growing
        _pivot(table, leaving, entering)
        free[entering], basic[leaving] = basic[leaving], free[entering]
    return False
