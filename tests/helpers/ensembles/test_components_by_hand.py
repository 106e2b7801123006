"""The families of component codes: their matrices, their names and the ends of their ranges."""

from math import comb

import numpy as np
import pytest

import helpers as h
from helpers.ensembles.components import golay, named_component


def digits(matrix):
    return ["".join(map(str, row)) for row in matrix]


def test_the_columns_come_by_rising_weight():
    assert digits(h.hamming(7).parity_check) == ["1001101", "0101011", "0010111"]
    assert digits(h.shortened_hamming(5).parity_check) == ["10011", "01010", "00101"]
    assert digits(h.extended_hamming(4).parity_check) == ["1001", "0101", "0011"]


@pytest.mark.parametrize(
    ("family", "dimensions", "distance", "refused"),
    [
        (h.hamming, {3: 1, 7: 4, 15: 11, 31: 26, 63: 57}, 3, [1, 4, 127]),
        (h.extended_hamming, {4: 1, 8: 4, 16: 11, 32: 26}, 4, [2, 7, 64]),
        (h.shortened_hamming, {3: 1, 4: 1, 8: 4, 63: 57}, 3, [2, 64]),
        (h.single_parity_check, {2: 1, 64: 63}, 2, [1, 65]),
        (golay, {24: 12}, 8, [23]),
    ],
)
def test_each_family_has_its_textbook_sizes_and_no_others(family, dimensions, distance, refused):
    for length, dimension in dimensions.items():
        code = family(length)
        assert (code.length, code.dimension, code.distance) == (length, dimension, distance)
    for length in refused:
        with pytest.raises(ValueError, match="'s length"):
            family(length)


@pytest.mark.parametrize(("checks", "length"), [(15, 16), (12, 17), (12, 24), (6, 25), (6, 64)])
def test_a_short_code_may_have_more_checks_than_a_long_one(checks, length):
    assert h.ComponentCode(np.eye(checks, length)).redundancy == checks
    with pytest.raises(ValueError, match="the limit is|one non-zero codeword"):
        h.ComponentCode(np.eye(checks + 1, length))


def test_a_component_needs_two_bits_and_a_name_in_words():
    with pytest.raises(ValueError, match="length must be at least 2"):
        h.ComponentCode([[1]])
    with pytest.raises(TypeError, match="a component's name"):
        h.ComponentCode([[1, 1]], name=7)


def test_components_are_equal_if_their_matrices_are():
    code = h.ComponentCode([[1, 1, 1]], "mine")
    assert {code} == {h.single_parity_check(3)}
    assert code != h.ComponentCode([[1, 1, 0]]) and code != "mine"


def test_the_dual_words_leave_out_those_that_hold_a_smaller_one():
    code = h.ComponentCode([[1, 1, 0, 0], [0, 0, 1, 1]])
    assert sorted(digits(code.dual_words)) == ["0011", "1100"]
    assert code.syndromes == (1, 1, 2, 2)
    assert h.extended_hamming(8).dual_words.sum(axis=1).tolist() == [4] * 14


def test_the_summed_ranks_of_the_papers_component_are_the_known_ones():
    rising = (0, 15, 210, 1330, 4935, 11697, 19915, 25725)
    falling = (25740, 20020, 12012, 5460, 1820, 420, 60, 4)
    assert h.hamming(15).information_function == rising + falling


def test_a_bounded_decoder_fails_on_every_pattern_from_the_distance_on():
    counts = h.extended_hamming(8).failure_counts("bounded")
    assert counts.tolist() == [0, 0, 0, *(comb(7, others) for others in range(3, 8))]
    with pytest.raises(ValueError, match="decoder must be one of"):
        h.hamming(7).failure_counts("peeling")


def test_the_transfer_function_takes_probabilities_in_any_shape():
    check = h.single_parity_check(3)
    assert check.transfer([[0, 0.5, 1]]).tolist() == [[0, 0.75, 1]]
    for erasure in -0.1, 1.1, [0.5, np.nan]:
        with pytest.raises(ValueError, match="probabilities"):
            check.transfer(erasure)


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        (" Hamming(7) ", "(7,4) Hamming"),
        ("extended hamming 8", "(8,4) extended Hamming"),
        ("shortened_10", "(10,6) shortened Hamming"),
        ("spc4", "(4,3) single parity check"),
    ],
)
def test_a_name_may_be_written_in_several_ways(name, printed):
    assert repr(named_component(name)) == printed


def test_a_name_needs_a_length():
    with pytest.raises(ValueError, match="is not a component"):
        named_component("hamming")
