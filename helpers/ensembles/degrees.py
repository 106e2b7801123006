"""Unstructured ensembles, which fix only how many nodes have each degree (Section IV-A).

A distribution maps a node degree to its share of the edges, like the paper's lambda_i.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from helpers.ensembles.components import ComponentCode
from helpers.support.compiled import Array
from helpers.support.validation import instance, probability, whole

N_V, N_C = 400, 200  # the size of G_c in Table 2
ERASURE_GRID = np.concatenate([np.geomspace(1e-6, 1e-2, 40), np.linspace(0.01, 1, 1000)])


def _nodes_per_edge(shares: Mapping[int, float]) -> float:
    return sum(share / degree for degree, share in shares.items())


def check_answers(rho: Mapping[int, float] | Mapping[int, Array]) -> Array:
    """y(x) = 1 - rho(1 - x) for every x of ERASURE_GRID. Arrays of shares give a row each."""
    known = 1 - ERASURE_GRID
    terms = [np.multiply.outer(share, known ** (degree - 1)) for degree, share in rho.items()]
    return np.asarray(1 - sum(terms))


@dataclass(frozen=True)
class Distribution:
    """An unstructured ensemble, which fixes only the degrees (Section IV-A).

    Parameters
    ----------
    variable : mapping of int to float
        The paper's lambda: for each degree, from 2 up, the share of the *edges* that end at bits of
        that degree. The shares are used as given, and must sum to 1 within 0.01.
    check : mapping of int to float
        The paper's rho: the same for the degrees of the checks.
    component : ComponentCode, optional
        Code of the GC nodes. If it is given, every check must have its length as its degree.
    gc_share : float
        Share of the check nodes that are GC nodes. Raising it adds checks, and so lowers the rate.

    Attributes
    ----------
    rate, threshold : float
        Design rate, and threshold on the erasure channel.

    Examples
    --------
    >>> round(h.Distribution({3: 1}, {6: 1}).threshold, 4)
    0.4294
    """

    variable: Mapping[int, float]
    check: Mapping[int, float]
    component: ComponentCode | None = None
    gc_share: float = 0.0

    def __post_init__(self) -> None:
        for name, shares in [("lambda", self.variable), ("rho", self.check)]:
            for degree, share in shares.items():
                whole(degree, f"a degree of {name}", 2, 1000)
                probability(share, f"a share of {name}")
            if abs(sum(shares.values()) - 1) > 0.01:
                raise ValueError(f"{name} sums to {sum(shares.values()):.4f}, not 1")
        if probability(self.gc_share, "gc_share"):
            instance(self.component, ComponentCode, "component")
        if self.component and list(self.check) != [self.component.length]:
            raise ValueError(f"with the {self.component}, every check must have its length")

    @property
    def rate(self) -> float:
        """The design rate, which takes all checks to be independent."""
        rows_per_node = 1.0
        if self.component:
            rows_per_node += self.gc_share * (self.component.redundancy - 1)
        return 1 - rows_per_node * _nodes_per_edge(self.check) / _nodes_per_edge(self.variable)

    @property
    def threshold(self) -> float:
        """The largest erasure probability at which a very long code decodes.

        It is the least value of x / lambda(y(x)), where y(x) is the checks' answer to messages that
        are erased with chance x.
        """
        y = check_answers(self.check)
        if self.component:
            y = (1 - self.gc_share) * y + self.gc_share * self.component.transfer(ERASURE_GRID)
        lambda_of_y = sum(share * y ** (degree - 1) for degree, share in self.variable.items())
        return float((ERASURE_GRID / lambda_of_y).min())

    def node_counts(self, nodes: int = N_V) -> tuple[int, ...]:
        """The number of variable nodes of each degree, in a graph of a given size.

        Parameters
        ----------
        nodes : int
            Total number of variable nodes. With more of them, rounding changes the shares less.

        Returns
        -------
        tuple of ints
            Counts in order of rising degree. Each is rounded down, and then the lowest degrees get
            one more node each until the sum is `nodes`.
        """
        exact = [share / degree for degree, share in sorted(self.variable.items())]
        counts = np.floor(whole(nodes, "nodes", 1) * np.array(exact) / sum(exact) + 1e-9)
        counts[: nodes - int(counts.sum())] += 1
        return tuple(map(int, counts))

    def __repr__(self) -> str:
        def polynomial(shares: Mapping[int, float]) -> str:
            return " + ".join(f"{s:.4f} x^{d - 1}" for d, s in sorted(shares.items()))

        return (
            f"lambda = {polynomial(self.variable)}\nrho = {polynomial(self.check)}\n"
            f"rate {self.rate:.4f}, threshold {self.threshold:.4f}"
        )
