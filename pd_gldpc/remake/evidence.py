"""Measurements behind the scorecard's claims that need more than a threshold."""

import numpy as np

import helpers as h
from helpers.study import paper
from helpers.study.catalogue import UNEVEN
from helpers.support.jsonfile import Fields


def _degree_counts(ensemble: h.Ensemble) -> list[int]:
    return list(np.bincount(h.lift(ensemble, 15, method="random").parity_check.getnnz(axis=0)))


def _ratios_thanks_to_doping(draws: int, seed: int) -> list[float]:
    """The distance ratios of random 4x8 protographs that pass Theorem 1 only when doped."""
    rng = np.random.default_rng(seed)
    ratios: list[float] = []
    while len(ratios) < draws:
        base = rng.multinomial(rng.choice([2, 2, 3, 4], 8), [1 / 4] * 4).T
        if base.any(axis=1).all() and not h.theorem_1(h.Ensemble(base)):
            doped = h.Ensemble(base, dict.fromkeys(range(2), h.hamming(15)))
            if h.theorem_1(doped):
                ratios.append(h.distance_ratio(doped))
    return ratios


def measure(_: object, draws: int, seed: int) -> Fields:
    """Everything at once; the random parts use `draws` draws."""
    pair = h.doped_pair(paper.counts(5), 5, paper.ASSUMED_PLACEMENT, seed)
    naive = [h.protograph(paper.counts(5), pair.y, "doped first", seed + k) for k in range(draws)]
    example = h.lift(h.Ensemble([[1, 1, 1], [1, 0, 1]], {0: h.hamming(7)}), 14, seed)
    ((_, members),) = example.gc_nodes
    return {
        "draws": draws,
        "least ratio": min(_ratios_thanks_to_doping(draws, seed)),
        "weight-2 words": float(h.weight_enumerator(h.Ensemble([[1, 1, 3]]), 100, 2)[2]),
        "bits under GC nodes": members.size / 14,
        "averaged": UNEVEN.threshold(averaged=True),
        "exact": UNEVEN.threshold(),
        "same degrees": bool(_degree_counts(pair.conventional) == _degree_counts(pair.doped)),
        "doped first passes": sum(h.theorem_1(graph).holds for graph in naive),
        "optimum": [h.optimal_distribution(y).threshold for y in paper.DISTRIBUTIONS],
    }
