"""The weight enumerator of a wide protograph, where only the light weight vectors matter."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, product
from math import comb, prod

import numpy as np
import pytest

import helpers as h
from helpers.ensembles import weights


def chance_of_even(n, edges):
    """The chance that random subsets of n checks, of these sizes, meet each check evenly."""
    odd = {0: Fraction(1)}  # by the number of checks that are met an odd number of times
    for size in edges:
        after = Counter()
        for (count, chance), shared in product(odd.items(), range(size + 1)):
            if ways := comb(count, shared) * comb(n - count, size - shared):
                after[count + size - 2 * shared] += chance * Fraction(ways, comb(n, size))
        odd = after
    return odd.get(0, 0)


def plain_mean(ensemble, n, weight):
    """For a factor `n` that gives each doped column a single GC node."""

    def own_words(j, size):
        if j not in ensemble.doping:
            return comb(n, size)
        checks = ensemble.doping[j].parity_check
        return sum(not (checks[:, ones].sum(1) % 2).any() for ones in combinations(range(n), size))

    total = 0
    for columns in combinations_with_replacement(range(ensemble.base.shape[1]), weight):
        d = Counter(columns)
        rows = ([d[j] for j in d for _ in range(row[j])] for row in ensemble.base)
        if chance := prod(chance_of_even(n, edges) for edges in rows):
            total += chance * prod(own_words(j, size) for j, size in d.items())
    return total


def test_the_light_words_of_the_papers_design():
    design = h.design("C2 8x16")
    means = [plain_mean(design, 15, weight) for weight in range(4)]
    assert h.weight_enumerator(design, 15, 2) == means[:3] and means[2] > 0
    assert h.weight_enumerator(design, 15, 3) == means


def test_more_columns_than_python_could_recurse_over():
    assert h.weight_enumerator(h.Ensemble([[2] * 1200]), 2, 1) == [1, 1200]


def test_each_weight_vector_comes_once_and_is_counted():
    for n_v, most, top in product(range(1, 5), range(4), range(8)):
        wanted = [d for d in product(range(most + 1), repeat=n_v) if sum(d) <= top]
        assert sorted(weights._weight_vectors(n_v, most, top)) == wanted
        assert weights._count_vectors(n_v, most, top) == len(wanted)


def test_the_limit_is_on_the_vectors_that_matter(monkeypatch):
    monkeypatch.setattr(weights, "MAX_TERMS", 153)
    assert len(h.weight_enumerator(h.design("C2 8x16"), 15, 2)) == 3
    monkeypatch.setattr(weights, "MAX_TERMS", 152)
    with pytest.raises(ValueError, match="too many terms"):
        h.weight_enumerator(h.design("C2 8x16"), 15, 2)


def test_a_count_too_large_for_any_integer_type_is_refused():
    with pytest.raises(ValueError, match="too many terms"):
        h.weight_enumerator(h.Ensemble(np.ones((1, 1000))), 1000)
