"""A short way to write the conventional GLDPC protograph of Section II-B."""

from __future__ import annotations

from collections.abc import Mapping

from numpy.typing import ArrayLike

from helpers.codes.code import Code
from helpers.codes.lifting import lift
from helpers.ensembles.components import ComponentCode
from helpers.ensembles.ensemble import Ensemble
from helpers.ensembles.thresholds import threshold
from helpers.support.compiled import Array


class CheckDoped:
    """A short way to write `Ensemble(base, gc_rows=doping)`: a conventional GLDPC protograph.

    Parameters
    ----------
    base : matrix of whole numbers
        Base matrix. Each entry is the number of edges between a check (row) and a column. Every row
        and every column needs an edge.
    doping : mapping of int to ComponentCode
        Component code of each doped *row*, which replaces that row's parity check. The component's
        length must be the row's degree.

    Attributes
    ----------
    ensemble : Ensemble
        The same protograph, in the form that all other functions take.

    Examples
    --------
    >>> round(7 * h.CheckDoped([[1] * 7] * 2, {0: h.hamming(7)}).rate)
    3
    """

    def __init__(self, base: ArrayLike, doping: Mapping[int, ComponentCode]) -> None:
        self.ensemble = Ensemble(base, gc_rows=doping)

    @property
    def base(self) -> Array:
        """The base matrix. Entry (i, j) is the number of edges between check i and column j."""
        return self.ensemble.base

    @property
    def doping(self) -> Mapping[int, ComponentCode]:
        """The component code of each doped row."""
        return self.ensemble.gc_rows

    @property
    def rate(self) -> float:
        """The design rate, which takes all checks to be independent."""
        return self.ensemble.rate

    def threshold(self, *, averaged: bool = False) -> float:
        """The threshold on the erasure channel, by PEXIT with no cap on the iterations.

        Parameters
        ----------
        averaged : bool
            If true, a GC row gives all its edges Algorithm 1's mean answer. Otherwise each edge
            gets its own exact answer.

        Returns
        -------
        float
            Largest erasure probability at which every column is recovered.
        """
        return threshold(self.ensemble, averaged=averaged)

    def lift(self, factor: int, seed: int = 1) -> Code:
        """One code of the ensemble, as `h.lift` makes it with its default method.

        Parameters
        ----------
        factor : int
            Lifting factor N, the number of copies of every node. Raising it gives a longer code.
        seed : int
            Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
            same result.

        Returns
        -------
        Code
            Code with `factor` bits for each column, and `factor` GC nodes for each doped row.
        """
        return lift(self.ensemble, factor, seed)

    def __repr__(self) -> str:
        doped = ", ".join(f"row {i} is a {code} node" for i, code in self.doping.items())
        return f"Check-doped protograph of rate {self.rate:.4f}: {doped}\n{self.base}"
