"""A short way to write the conventional GLDPC protograph of Section II-B."""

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
        The base matrix.
    doping : mapping of int to ComponentCode
        The component that replaces each of these *rows*. Its length must be the row's degree.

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
        """Edge counts, shape (checks, columns)."""
        return self.ensemble.base

    @property
    def doping(self) -> Mapping[int, ComponentCode]:
        """The component code of each doped row."""
        return self.ensemble.gc_rows

    @property
    def rate(self) -> float:
        """The design rate."""
        return self.ensemble.rate

    def threshold(self, *, averaged: bool = False) -> float:
        """The uncapped threshold: exact for each edge, or `averaged` as in Algorithm 1."""
        return threshold(self.ensemble, averaged=averaged)

    def lift(self, factor: int, seed: int = 1) -> Code:
        """One code of the ensemble."""
        return lift(self.ensemble, factor, seed)

    def __repr__(self) -> str:
        doped = ", ".join(f"row {i} is a {code} node" for i, code in self.doping.items())
        return f"Check-doped protograph of rate {self.rate:.4f}: {doped}\n{self.base}"
