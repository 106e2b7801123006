"""The misprinted formulas give what their print says, and are right where the slips do no harm."""

from itertools import combinations

import pytest

import helpers as h
from helpers.study import as_printed


def test_the_subspaces_of_a_small_space_are_counted():
    assert [as_printed.subspaces(4, b) for b in range(5)] == [1, 15, 35, 15, 1]
    planes = {frozenset([a, b, a ^ b]) for a, b in combinations(range(1, 32), 2)}
    assert as_printed.subspaces(5, 2) == len(planes)


@pytest.mark.parametrize(
    ("columns", "by_hand"),
    [
        (0, 0),
        (1, 15 * 2),
        (2, 15 * 1 + 2 * 35 * (6 - 3 * 1)),
        (3, 2 * 35 * 4 + 3 * 15 * (56 - 7 * 4)),
        (5, 3 * 15 * 56 + 4 * (4368 - 15 * 56)),
    ],
)
def test_the_printed_information_function_of_the_7_4_code(columns, by_hand):
    """The right values would be 0, 7, 42, 98 and 63."""
    assert as_printed.information_function(h.hamming(7), columns) == by_hand


def test_without_the_exponent_c1_falls_far_short_of_its_printed_threshold():
    threshold = as_printed.threshold_without_exponent(h.design("C1 8x16"))
    assert threshold == pytest.approx(0.478, abs=6e-4)


@pytest.mark.parametrize(
    ("ensemble", "published"), [(h.Ensemble([[3, 3]]), 0.42944), (h.design("AR4JA 1/2"), 0.43874)]
)
def test_the_misprint_does_no_harm_without_doping(ensemble, published):
    assert as_printed.threshold_without_exponent(ensemble) == pytest.approx(published, abs=1.5e-4)


def test_the_misprint_does_no_harm_to_a_doped_column_without_parallel_edges():
    ensemble = h.Ensemble([[1, 2, 3], [1, 2, 0]], {0: h.hamming(7)}, {0: 0.25})
    threshold = as_printed.threshold_without_exponent(ensemble)
    assert threshold == pytest.approx(h.threshold(ensemble), abs=3e-4)
