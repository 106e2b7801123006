"""What every design of a search must satisfy: as the caller says it, and as a chain tests it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from helpers.ensembles.components import ComponentCode
from helpers.ensembles.ensemble import Ensemble
from helpers.ensembles.light_words import protection
from helpers.support.validation import positive, probability, whole
from pd_gldpc.design.chain import Space

NO_CAP = 1e9


def _cap(value: float | None, name: str) -> float:
    return NO_CAP if value is None else positive(value, name)


class Constraints(NamedTuple):
    """The arguments of `anneal` that rule designs out. Its docstring describes them."""

    components: Sequence[ComponentCode]
    max_entry: int
    min_edges: int
    max_edges: int | None
    max_average_degree: float | None
    max_work: float | None
    min_gc_columns: int
    degree_one: bool
    min_row_degree: int
    margin: float

    def codes(self, template: Ensemble) -> list[ComponentCode]:
        """All that a design can have: those on offer, and then those that it starts with."""
        return list(dict.fromkeys([*self.components, *template.doping.values()]))

    def space(self, template: Ensemble, iterations: int) -> Space:
        """The same, checked and made ready for the kernels, for designs like `template`."""
        n_c, n_v = template.base.shape
        codes = self.codes(template)
        max_entry = whole(self.max_entry, "max_entry", 1, 100)
        max_edges = max_entry * n_c * n_v if self.max_edges is None else self.max_edges
        space = Space(
            rate=template.rate,
            max_entry=max_entry,
            min_edges=whole(self.min_edges, "min_edges"),
            max_edges=whole(max_edges, "max_edges"),
            max_ones=_cap(self.max_average_degree, "max_average_degree") * n_v,
            min_degree=1 if self.degree_one else 2,
            margin=probability(self.margin, "margin"),
            choices=len(set(self.components)),
            cap=iterations,
            loss=np.array([*(code.redundancy / code.length for code in codes), 0.0]),
            ones=np.array([*(code.parity_check.sum() / code.length for code in codes), 0.0]),
            protection=np.array([protection(code) for code in [*codes, None]]),
            min_row_degree=whole(self.min_row_degree, "min_row_degree", 1),
            work=np.array([*(code.dual_words.sum() / code.length for code in codes), 0.0]),
            max_work=_cap(self.max_work, "max_work"),
            is_gc=np.array([*(code.redundancy > 1 for code in codes), False]),
            min_gc_columns=whole(self.min_gc_columns, "min_gc_columns", 0, n_v),
        )
        if space.min_gc_columns and not space.is_gc.any():
            raise ValueError("min_gc_columns needs a component with more than one check")
        return space
