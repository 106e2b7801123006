"""A protograph with doped columns, punctured columns and GC rows (Sections II-B and III-A)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import product
from math import lcm
from types import MappingProxyType
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from helpers.ensembles.components import SHORT, ComponentCode, single_parity_check
from helpers.support import validation
from helpers.support.compiled import Array
from helpers.support.validation import divided_up, index, instance, probability, whole

Value = TypeVar("Value")


def tidy(number: float) -> float:
    """The simple fraction that `number` equals but for rounding error, or else `number`."""
    simple = float(Fraction(number).limit_denominator(100_000))
    return simple if abs(simple - number) < 1e-12 else number


def base_matrix(rows: ArrayLike) -> Array:
    """A checked, read-only base matrix in which every node has an edge."""
    base = validation.count_matrix(rows, "base matrix")
    for axis, name in enumerate(["column", "row"]):
        empty = np.flatnonzero(base.sum(axis) == 0)
        if empty.size:
            raise ValueError(f"{name} {empty[0]} of the base matrix is all zeros: it has no edge")
    return base


def placed_components(
    doping: Mapping[int, ComponentCode] | None, size: int, name: str
) -> Mapping[int, ComponentCode]:
    """A checked, read-only mapping from positions to component codes."""
    instance({} if doping is None else doping, Mapping, f"the components by {name}")
    placed = {index(j, size, name): code for j, code in (doping or {}).items()}
    for j, code in placed.items():
        instance(code, ComponentCode, f"the component on {name} {j}")
    return MappingProxyType(dict(sorted(placed.items())))


def _check_gc_row(base: Array, row: int, code: ComponentCode) -> None:
    whole(code.length, "the length of a component that replaces a check", 2, SHORT)
    degree = base[row].sum()
    if degree != code.length:
        raise ValueError(f"row {row} has degree {degree}, but the {code} needs {code.length}")


def added_checks(code: ComponentCode) -> str:
    """The words for the nodes of a component with only one check, which are no GC nodes."""
    if code == single_parity_check(code.length):
        return f"added single checks of {code.length} bits"
    return f"added single checks of the {code}"


class Ensemble:
    """All liftings of a base matrix (Sections II-A and III-A). Rows and columns count from 0.

    There are two ways to bring in GC nodes, and they can be mixed: `doping` and `gc_rows`. An
    ensemble never changes.

    Parameters
    ----------
    base : matrix of whole numbers
        Base matrix. Each entry is the number of edges between a check (row) and a column. Every row
        and every column needs an edge.
    doping : mapping of int to ComponentCode, optional
        Component code of each doped column, whose GC nodes are *added* on that column's bits: the
        paper's partial doping. Each doped column lowers the rate.
    puncturing : mapping of int to float, optional
        Share of each punctured column's bits that is not sent, from 0 to 1. Raising a share raises
        the rate.
    gc_rows : mapping of int to ComponentCode, optional
        Component code of each doped row, which *replaces* that row's parity check: conventional
        doping. A row's edges take the component's positions in column order.

    Attributes
    ----------
    rate : float
        Design rate, after puncturing.
    average_degree, decoding_work, doping_ratio : float
        Three measures of what decoding costs. Each has its own help.

    Examples
    --------
    >>> h.Ensemble([[1, 2, 0, 0, 0], [0, 3, 1, 1, 1], [0, 1, 2, 1, 2]], puncturing={1: 1}).rate
    0.5
    >>> h.Ensemble([[1] * 7, [1] * 7], gc_rows={0: h.hamming(7)}).rate == 3 / 7
    True
    """

    def __init__(
        self,
        base: ArrayLike,
        doping: Mapping[int, ComponentCode] | None = None,
        puncturing: Mapping[int, float] | None = None,
        gc_rows: Mapping[int, ComponentCode] | None = None,
    ) -> None:
        self._base = base_matrix(base)
        n_c, n_v = self._base.shape
        self._doping = placed_components(doping, n_v, "doped column")
        self._gc_rows = placed_components(gc_rows, n_c, "doped row")
        for row, code in self._gc_rows.items():
            _check_gc_row(self._base, row, code)
        instance({} if puncturing is None else puncturing, Mapping, "puncturing")
        shares = {
            index(j, n_v, "punctured column"): probability(share, f"the puncturing of column {j}")
            for j, share in (puncturing or {}).items()
        }
        self._puncturing = MappingProxyType({j: s for j, s in sorted(shares.items()) if s})
        if self.transmitted <= 0:
            raise ValueError("every column is wholly punctured, so nothing is transmitted")

    @property
    def base(self) -> Array:
        """The base matrix. Entry (i, j) is the number of edges between check i and column j."""
        return self._base

    @property
    def doping(self) -> Mapping[int, ComponentCode]:
        """The component code of each doped column."""
        return self._doping

    @property
    def puncturing(self) -> Mapping[int, float]:
        """The unsent share of each punctured column."""
        return self._puncturing

    @property
    def gc_rows(self) -> Mapping[int, ComponentCode]:
        """The component code of each row that is a GC node."""
        return self._gc_rows

    @property
    def transmitted(self) -> float:
        """The number of bits that are sent for each copy of the protograph."""
        return self.base.shape[1] - sum(self.puncturing.values())

    @property
    def rate(self) -> float:
        """The design rate after puncturing, which takes all checks to be independent."""
        n_c, n_v = self.base.shape
        added = sum(code.redundancy / code.length for code in self.doping.values())
        added += sum(code.redundancy - 1 for code in self.gc_rows.values())
        return tidy((n_v - n_c - added) / self.transmitted)

    @property
    def average_degree(self) -> float:
        """The mean number of ones in a column of the parity-check matrix.

        The rows of the components are included.
        """
        added = sum(code.parity_check.sum() / code.length for code in self.doping.values())
        added += sum(code.parity_check.sum() - code.length for code in self.gc_rows.values())
        return float((self.base.sum() + added) / self.base.shape[1])

    @property
    def decoding_work(self) -> float:
        """The ones that one sweep of peeling visits, for each sent bit.

        A GC node is peeled by all its minimal dual words, so it costs more than its rows of
        the parity-check matrix show. Punctured bits are decoded too, but not sent.
        """
        added = sum(code.dual_words.sum() / code.length for code in self.doping.values())
        added += sum(code.dual_words.sum() - code.length for code in self.gc_rows.values())
        return float((self.base.sum() + added) / self.transmitted)

    @property
    def doping_ratio(self) -> float:
        """The share of GC nodes among all constraint nodes: the paper's nu.

        Added single checks count as GC nodes here, so a design that has only those, and that we
        call undoped, still has a ratio above 0.
        """
        added = sum(1 / code.length for code in self.doping.values())
        return (added + len(self.gc_rows)) / (added + len(self.base))

    @property
    def lifting_step(self) -> int:
        """The least common multiple of the component lengths of the doped columns.

        A lifting factor must be a multiple of this, and no less than the largest entry.
        """
        return lcm(*(code.length for code in self.doping.values()))

    def punctured_to(self, rate: float, columns: Iterable[int] | None = None) -> Ensemble:
        """The same ensemble, with equal shares of some columns punctured to reach a rate.

        Parameters
        ----------
        rate : float
            Design rate to reach. Raising it punctures more, and a rate that is out of reach raises
            a ValueError.
        columns : list of ints or of bools, optional
            Columns to puncture, or a mask with True for each of them. By default, the doped
            columns.

        Returns
        -------
        Ensemble
            Ensemble with the new share on those columns. The other columns keep their puncturing.
        """
        n_v = self.base.shape[1]
        chosen = set(
            validation.columns_in(self.doping if columns is None else columns, n_v, "column")
        )
        if not probability(rate, "the target rate") or not chosen:
            raise ValueError(
                "a target rate must be positive, and needs a column to puncture; "
                f"with none, the rate is {self.rate:.4f}"
            )
        kept = {j: share for j, share in self.puncturing.items() if j not in chosen}
        unpunctured = Ensemble(self.base, self.doping, kept, self.gc_rows)
        share = tidy(unpunctured.transmitted * (1 - unpunctured.rate / rate) / len(chosen))
        if not 0 <= share <= 1:
            raise ValueError(
                f"rate {rate:.4g} is out of reach: from rate {unpunctured.rate:.4g} it would take "
                f"a puncturing share of {share:.4g} on columns {sorted(chosen)}"
            )
        return Ensemble(self.base, self.doping, kept | dict.fromkeys(chosen, share), self.gc_rows)

    def split(self, copies: int) -> Ensemble:
        """The same ensemble with every node in several copies, which can then be told apart.

        Parameters
        ----------
        copies : int
            Number of copies of each row and column. Raising it lets a smaller part of a column be
            doped, and makes the matrix larger.

        Returns
        -------
        Ensemble
            Ensemble in which column j has become the columns from j * copies on, and likewise the
            rows. Doping and puncturing go to every copy, so the rate and the threshold stay as they
            are.

        Examples
        --------
        >>> Ensemble([[3, 1]]).split(2).base.tolist()
        [[2, 1, 1, 0], [1, 2, 0, 1]]
        """
        k = whole(copies, "copies", 1, validation.MAX_BASE_SIDE // max(self.base.shape))
        base = np.zeros(np.multiply(self.base.shape, k), np.int64)
        for i, j in zip(*np.nonzero(self.base), strict=True):
            # Edge e of the entry joins each copy of the column to the row's copy that is
            # `shift` further on. The shift varies with the place, so that the copies connect.
            # A GC row's parallel edges stay together, and so keep their positions in it.
            for e, copy in product(range(self.base[i, j]), range(k)):
                shift = i * j if i in self.gc_rows else i * j + e
                base[i * k + (copy + shift) % k, j * k + copy] += 1

        def to_copies(by_node: Mapping[int, Value]) -> dict[int, Value]:
            return {node * k + copy: by_node[node] for node, copy in product(by_node, range(k))}

        return Ensemble(
            base, to_copies(self.doping), to_copies(self.puncturing), to_copies(self.gc_rows)
        )

    def __reduce__(self) -> tuple[object, ...]:
        return Ensemble, (self.base, dict(self.doping), dict(self.puncturing), dict(self.gc_rows))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Ensemble)
            and np.array_equal(self.base, other.base)
            and self.doping == other.doping
            and self.puncturing == other.puncturing
            and self.gc_rows == other.gc_rows
        )

    def __hash__(self) -> int:
        return hash(self.base.tobytes())

    def _counts_of_components(self) -> list[str]:
        doped = sum(code.redundancy > 1 for code in self.doping.values())
        gc_rows = sum(code.redundancy > 1 for code in self.gc_rows.values())
        counts = [f"{doped} doped columns"]
        if doped < len(self.doping):
            counts.append(f"{len(self.doping) - doped} columns with added single checks")
        if gc_rows:
            counts.append(f"{gc_rows} GC rows")
        return counts

    def __repr__(self) -> str:
        n_c, n_v = self.base.shape
        heading = (
            f"Ensemble {n_c}x{n_v}: rate {self.rate:.4f}, {self.base.sum()} edges, "
            f"average degree {self.average_degree:.3f}"
        )
        if n_v > 32 or n_c > 32:
            return ", ".join([heading, *self._counts_of_components()])
        width = len(str(self.base.max())) + 1
        lines = ["".join(f"{entry or '.':>{width}}" for entry in row) for row in self.base]
        lines += [f"row {i}: a {code} node" for i, code in self.gc_rows.items()]
        for j in sorted({*self.doping, *self.puncturing}):
            notes = []
            if j in self.doping:
                code = self.doping[j]
                notes.append(f"doped with {code}" if code.redundancy > 1 else added_checks(code))
            if j in self.puncturing:
                notes.append(f"{self.puncturing[j]:.2%} punctured")
            lines.append(f"column {j}: {', '.join(notes)}")
        return "\n".join([heading, *lines])


def punctured_shares(ensemble: Ensemble) -> Array:
    """The unsent share of every column."""
    return np.array([ensemble.puncturing.get(j, 0.0) for j in range(ensemble.base.shape[1])])


def refuse_gc_rows(ensemble: Ensemble, what: str) -> None:
    """Stop an analysis, named `what`, that takes every row to be a single parity check."""
    instance(ensemble, Ensemble, "ensemble")
    if ensemble.gc_rows:
        raise ValueError(
            f"{what} needs every row to be a single parity check, but this ensemble has GC "
            f"nodes as rows {list(ensemble.gc_rows)}. Its threshold and liftings are available."
        )


def checked_factor(ensemble: Ensemble, factor: int) -> int:
    """`factor` as an int, if `ensemble` can be lifted by it."""
    instance(ensemble, Ensemble, "ensemble")
    factor = whole(factor, "the lifting factor", 1)
    step, parallel = ensemble.lifting_step, int(ensemble.base.max())
    if factor % step:
        under, least = factor // step * step, divided_up(parallel, step) * step
        nearest = f"factors are {under} and {under + step}" if under >= least else f"is {least}"
        raise ValueError(
            f"the lifting factor {factor} must be a multiple of {step}, so that the component "
            f"length divides it; the nearest valid {nearest}"
        )
    if factor < parallel:
        raise ValueError(f"the lifting factor {factor} cannot separate {parallel} parallel edges")
    n_c, n_v = ensemble.base.shape
    validation.code_size(n_v * factor, n_c * factor, int(ensemble.base.sum()) * factor)
    return factor


def factor_for(ensemble: Ensemble, length: int) -> int:
    """The valid lifting factor that comes nearest to a length.

    Parameters
    ----------
    ensemble : Ensemble
        Protograph, with its doping and puncturing.
    length : int
        Wanted number of sent bits.

    Returns
    -------
    int
        Lifting factor N. The length is then about N times `ensemble.transmitted`, which may be far
        from `length` if the components are long.

    Examples
    --------
    >>> h.factor_for(h.design("C2 8x16"), 48000)
    3210
    """
    instance(ensemble, Ensemble, "ensemble")
    step = ensemble.lifting_step
    steps = round(whole(length, "length", 1) / ensemble.transmitted / step)
    fewest = divided_up(int(ensemble.base.max()), step)  # enough to part parallel edges
    return step * max(steps, fewest)
