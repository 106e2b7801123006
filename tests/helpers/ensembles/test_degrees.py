"""Unstructured ensembles, against published thresholds and counts worked by hand."""

from dataclasses import FrozenInstanceError

import numpy as np
import pytest

import helpers as h
from helpers.ensembles.degrees import ERASURE_GRID, N_C, N_V, check_answers

HAMMING = h.hamming(7)


@pytest.mark.parametrize(
    ("distribution", "rate", "threshold"),
    [
        (h.Distribution({3: 1}, {6: 1}), 1 / 2, 0.42944),
        (h.Distribution({4: 1}, {8: 1}), 1 / 2, 0.38345),
        (h.Distribution({2: 1}, {7: 1}, HAMMING, 1), 1 / 7, 0.75645),
        (h.Distribution({2: 1}, {15: 1}, h.hamming(15), 1), 7 / 15, 0.46785),
    ],
)
def test_known_rates_and_thresholds(distribution, rate, threshold):
    assert distribution.rate == pytest.approx(rate)
    assert distribution.threshold == pytest.approx(threshold, abs=1e-5)


def test_a_threshold_that_stability_sets_is_met_within_a_millionth():
    assert h.Distribution({2: 1}, {4: 1}).threshold == pytest.approx(1 / 3, rel=1.5e-6)


def test_a_mixture_of_degrees_and_of_nodes_agrees_with_plain_iteration():
    mixed = h.Distribution({2: 0.25, 3: 0.75}, {7: 1}, HAMMING, 0.2)

    def left_erased(erasure):
        x = erasure
        for _ in range(400):
            y = 0.8 * (1 - (1 - x) ** 6) + 0.2 * HAMMING.transfer(x)
            x = erasure * (0.25 * y + 0.75 * y**2)
        return x

    assert left_erased(mixed.threshold - 1e-3) < 1e-9 < left_erased(mixed.threshold + 1e-3)
    assert mixed.rate == pytest.approx(7 / 15)  # 105 bits meet 32 checks and 8 nodes of 3 rows


def test_the_checks_answer_on_a_grid_that_reaches_from_a_millionth_to_1():
    x = ERASURE_GRID
    assert (x[0], x[-1], len(x)) == (1e-6, 1, 1040)
    assert np.diff(x).min() >= 0 and np.diff(x[x >= 0.01]).max() < 1e-3
    assert check_answers({2: 0.5, 3: 0.5}) == pytest.approx(1.5 * x - 0.5 * x**2)


def test_nodes_are_rounded_down_and_the_lowest_degrees_get_the_rest():
    thirds = h.Distribution({4: 4 / 9, 2: 2 / 9, 3: 3 / 9}, {6: 1})  # as many nodes of each
    counts = [thirds.node_counts(nodes) for nodes in (1, 3, 5)]
    assert counts == [(1, 0, 0), (1, 1, 1), (2, 2, 1)]
    assert thirds.node_counts() == (134, 133, 133) and (N_C, N_V) == (200, 400)
    with pytest.raises(ValueError, match="nodes must be at least 1"):
        thirds.node_counts(0)


def test_rounding_error_costs_no_node():
    for twos in range(1, 50):
        edges = 2 * twos + 3 * (50 - twos)
        shares = {2: 2 * twos / edges, 3: 3 * (50 - twos) / edges}
        assert h.Distribution(shares, {6: 1}).node_counts(50) == (twos, 50 - twos)


def test_it_prints_its_polynomials_and_cannot_change():
    regular = h.Distribution({3: 1}, {6: 1})
    assert repr(regular) == "lambda = 1.0000 x^2\nrho = 1.0000 x^5\nrate 0.5000, threshold 0.4294"
    with pytest.raises(FrozenInstanceError):
        regular.gc_share = 1


def test_shares_that_were_rounded_in_print_are_used_as_given():
    assert h.Distribution({2: 0.992}, {1000: 1}).rate == pytest.approx(1 - 2 / 992)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (({1: 1}, {6: 1}), "a degree of lambda must be at least 2"),
        (({3: 1}, {1001: 1}), "a degree of rho is 1001"),
        (({3: 1.5, 4: -0.5}, {6: 1}), "a share of lambda"),
        (({3: 0.985}, {6: 1}), "lambda sums to 0.9850"),
        (({3: 1}, {6: 0.5, 7: 0.515}), "rho sums to 1.0150"),
        (({3: 1}, {7: 1}, HAMMING, 1.5), "gc_share"),
        (({3: 1}, {7: 1}, None, 0.5), "component must be of type"),
        (({3: 1}, {6: 1}, HAMMING, 0.5), "every check must have its length"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        h.Distribution(*arguments)
