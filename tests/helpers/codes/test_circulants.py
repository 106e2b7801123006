"""Which factors suit circulants, and what such a lifting looks like."""

import numpy as np
import pytest

import helpers as h
from helpers.codes.circulants import first_step
from helpers.codes.wiring import random_edges


def wide(columns, entry=1, lengths=()):
    doping = {j: h.single_parity_check(length) for j, length in enumerate(lengths)}
    return h.Ensemble([[entry] * columns], doping)


@pytest.mark.parametrize(
    ("ensemble", "factor", "step"),
    [
        (wide(48), 100, 1),
        (wide(48), 99, None),  # a circulant has at least 100 bits
        (wide(47), 101, None),  # and there are at least 48 columns of them
        (wide(47), 202, 2),
        (wide(48, entry=3), 600, 3),  # parallel edges must come apart
        (wide(48, entry=101), 101 * 101, 101),
        (wide(48, entry=101), 101 * 100, None),
        (wide(24), 29 * 101, 29),  # a step may go up to 30
        (wide(24), 31 * 101, None),
        (wide(48, lengths=[5, 6]), 3000, 30),
        (wide(10), 37 * 101, 37),  # or to eight times the least one
        (wide(10), 41 * 101, None),
        (wide(48, lengths=[63]), 6300, 63),  # or to a component's length
        (wide(48, lengths=[7]), 700, 7),
        (wide(48, lengths=[7]), 693, 1),
    ],
)
def test_the_first_step_is_the_least_divisor_that_suits_most_components(ensemble, factor, step):
    assert first_step(ensemble, factor) == step


def test_every_block_of_the_checks_is_a_circulant():
    checks = h.lift(h.Ensemble([[3, 3]]), 2400, method="peg").checks
    rows, bits = checks.nonzero()
    shifts = np.column_stack([rows // 100, bits // 100, (rows - bits) % 100])
    assert np.unique(shifts, axis=0, return_counts=True)[1].tolist() == [100] * 6 * 24


def test_cycles_are_made_as_long_as_24_where_there_is_room():
    assert h.lift(h.Ensemble([[2, 1]]), 7200, method="peg").girth >= 24


def test_an_entry_above_the_factor_leaves_as_few_parallel_edges_as_it_can():
    bits, checks = random_edges(np.array([[5]]), 3, np.random.default_rng(1))
    counts = np.bincount(3 * bits + checks).reshape(3, 3)
    assert np.sort(counts).tolist() == [[1, 2, 2]] * 3
