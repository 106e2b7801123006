"""Both sides of every check on input, and the words in which it refuses."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from helpers.support import validation
from helpers.support.validation import count_matrix, whole


def test_a_division_is_rounded_up():
    assert [validation.divided_up(total, 3) for total in range(8)] == [0, 1, 1, 1, 2, 2, 2, 3]


@pytest.mark.parametrize("value", [0, 1e6, np.int8(3), Fraction(4, 2), 2**62])
def test_a_whole_number_of_any_type_becomes_an_int(value):
    checked = whole(value, "n")
    assert checked == value and type(checked) is int


@pytest.mark.parametrize("value", [2.5, True, "3", None, math.inf, -math.inf, math.nan])
def test_nothing_else_is_a_whole_number(value):
    with pytest.raises(ValueError, match="n must be a whole number"):
        whole(value, "n")


@pytest.mark.parametrize(
    ("check", "good", "bad"),
    [
        (lambda x: whole(x, "x"), [0, 2**62], [-1, 2**62 + 1]),
        (lambda x: whole(x, "x", 2, 5), [2, 5], [1, 6]),
        (lambda x: validation.probability(x, "x"), [0, 0.5, 1], [-0.01, 1.01, math.nan, True, "1"]),
        (lambda x: validation.real(x, "x", -1, 2), [-1, 0.5, 2], [-1.1, 2.1, math.nan, True, "1"]),
        (lambda x: validation.positive(x, "x"), [1e-9, 1e300], [0, -1, math.inf, True, "1"]),
        (lambda x: validation.index(x, 3, "x"), [0, 2], [-1, 3, 0.5]),
    ],
    ids=["whole", "whole in a range", "probability", "real", "positive", "index"],
)
def test_a_range_ends_where_it_says(check, good, bad):
    assert [check(value) for value in good] == good
    for value in bad:
        with pytest.raises(ValueError, match="^x "):
            check(value)


def test_a_negative_index_is_told_the_range():
    for value in -1, -(2**62):
        with pytest.raises(ValueError, match="out of range: they count from 0 to 2"):
            validation.index(value, 3, "row")


def test_probabilities_of_any_shape_become_a_flat_list():
    assert validation.probabilities(0.5, "x") == [0.5]
    assert validation.probabilities([[0, 0.25], [0.5, 1]], "x") == [0, 0.25, 0.5, 1]


def test_positions_are_whole_within_range_and_read_only():
    checked = validation.positions([0.0, 4.0], 5, "bits")
    assert checked.tolist() == [0, 4] and checked.dtype == np.int64
    assert not checked.flags.writeable
    assert validation.positions([], 5, "bits").size == 0
    for values in [0, 1.5], ["a"], [True]:
        with pytest.raises(ValueError, match="whole numbers"):
            validation.positions(values, 5, "bits")
    for values in [-1, 2], [2, 5]:
        with pytest.raises(ValueError, match="out of range"):
            validation.positions(values, 5, "bits")


def test_a_pattern_with_many_ones_is_not_spelled_out():
    with pytest.raises(ValueError, match=r"marks \[0, 1, 2, 3, 4, 5\]\."):
        validation.refuse_pattern([1] * 6, "bits")
    with pytest.raises(ValueError, match=r"marks 7 places\."):
        validation.refuse_pattern([1] * 7, "bits")


def test_columns_keep_their_order_and_may_be_none():
    assert validation.columns_in(iter([2, 0]), 3, "column") == [2, 0]
    assert validation.columns_in([], 3, "column") == []
    with pytest.raises(ValueError, match="whole number, not True"):
        validation.columns_in([True, 2], 3, "column")


def test_a_wrong_choice_or_type_is_told_the_right_ones():
    validation.one_of("b", ["a", "b"], "letter")
    with pytest.raises(ValueError, match="letter must be one of 'a', 'b', not 'c'"):
        validation.one_of("c", ["a", "b"], "letter")
    with pytest.raises(TypeError, match="name must be of type str, not int"):
        validation.instance(3, str, "name")


def test_the_smallest_and_the_largest_code():
    validation.code_size(1, 0, 0)
    validation.code_size(5_000_000, 5_000_000, 50_000_000)
    for size, culprit in [
        ((0, 0, 0), "bits"),
        ((5_000_001, 0, 0), "bits"),
        ((1, 5_000_001, 0), "checks"),
        ((1, 0, 50_000_001), "edges"),
    ]:
        with pytest.raises(ValueError, match=f"the number of {culprit}"):
            validation.code_size(*size)


class Frame:
    """As much of a pandas frame as a matrix needs."""

    def __init__(self, *columns):
        self.columns = columns

    def to_numpy(self):
        return np.array([[0, 1000]])


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_matrix_may_come_in_many_forms():
    rows = [[0, 1000]]
    for form in rows, np.array(rows, float), np.matrix(rows), sparse.csr_array(rows), Frame("a"):
        matrix = count_matrix(form, "matrix")
        assert matrix.tolist() == rows and matrix.dtype == np.int64
        assert not matrix.flags.writeable


def test_a_matrix_has_from_1_to_4000_rows_and_columns():
    assert count_matrix(sparse.csr_array([[1]]), "matrix").shape == (1, 1)
    for shape in (1, 4000), (4000, 1):
        assert count_matrix(np.ones(shape), "matrix").shape == shape


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([], "rows of the matrix must be at least 1"),
        ([[]], "columns of the matrix must be at least 1"),
        (np.ones((4001, 1)), "rows of the matrix is 4001"),
        (np.ones((1, 4001)), "columns of the matrix is 4001"),
        (sparse.csr_array((1, 4001)), "longer side of the matrix is 4001"),
        (Frame("Unnamed: 0", "a"), "index_col=0"),
        ([1, 2], "two-dimensional"),
        ([[1, 2], [1]], "row 1 has 1 entries, but row 0 has 2"),
        ([[[1]]], "ordinary numbers"),
        ([["1"]], "ordinary numbers"),
        ([[1, math.inf]], r"entry inf \(row 0, column 1\).*not a finite number"),
        ([[1, -1], [-2, 1]], r"entry -1 \(row 0, column 1\).*negative"),
        ([[1], [0.5]], r"entry 0.5 \(row 1, column 0\).*fractional"),
        ([[1001]], "above the limit of 1000"),
    ],
)
def test_a_bad_matrix_is_told_its_first_fault(rows, cause):
    with pytest.raises(ValueError, match=cause):
        count_matrix(rows, "matrix")
