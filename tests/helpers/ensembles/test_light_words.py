"""Theorem 1 and the small-weight exponent, worked by hand."""

import math
from dataclasses import FrozenInstanceError

import numpy as np
import pytest

import helpers as h
from helpers.ensembles import light_words

TRIANGLE = [[1, 0, 3, 1], [1, 1, 0, 0], [0, 1, 0, 1]]


def test_a_verdict_names_the_cycle_in_order():
    verdict = h.theorem_1(h.Ensemble(TRIANGLE))
    assert not verdict and repr(verdict) == (
        "Theorem 1 does not hold: undoped degree-2 columns [0, 1, 3] form a cycle "
        "through rows [0, 1, 2]"
    )
    with pytest.raises(FrozenInstanceError):
        verdict.holds = True


def test_doping_one_column_of_the_cycle_breaks_it():
    verdict = h.theorem_1(h.Ensemble(TRIANGLE, {1: h.single_parity_check(2)}))
    assert verdict and repr(verdict).startswith("Theorem 1 holds: ")


@pytest.mark.parametrize(
    ("base", "offender"),
    [([[3, 3]], -1), ([[3, 1, 1]], 1), ([[3, 0]], 1), ([[2, 3]], 0), (TRIANGLE, 3)],
)
def test_the_first_offender_has_too_low_a_degree_or_closes_a_cycle(base, offender):
    undoped = np.zeros(len(base[0]))
    assert light_words.first_offender(np.array(base, np.int16), undoped) == offender


@pytest.mark.parametrize(
    ("ensemble", "exponent"),
    [
        (h.Ensemble([[2, 3]]), 0),
        (h.Ensemble([[1, 1, 3]]), 1 / 2),
        (
            h.Ensemble([[1, 4]]),
            4 / 5 * 1 / 2 - 1 / 5,
        ),  # the single edge can carry as much as the other four
        (h.Ensemble([[2, 5]], {0: h.hamming(7)}), -2 / 3),
        (h.Ensemble([[1]]), -math.inf),
    ],
)
def test_exponents_worked_by_hand(ensemble, exponent):
    assert h.small_weight_exponent(ensemble) == pytest.approx(exponent)


def test_an_exponent_has_ten_decimals_and_zero_has_no_sign():
    assert h.small_weight_exponent(h.Ensemble([[2]], {0: h.hamming(7)})) == -0.6666666667
    assert str(h.small_weight_exponent(h.Ensemble([[2]]))) == "0.0"
