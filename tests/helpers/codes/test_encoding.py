"""Rank and encoding of awkward matrices, with and without the message in front."""

import numpy as np
import plain
import pytest
from scipy import sparse

import helpers as h


def check_encoding(code, dimension):
    assert code.dimension == dimension
    rng = np.random.default_rng(0)
    for message in rng.integers(2, size=(4, dimension)):
        word = code.encode(message)
        assert set(word) <= {0, 1} and not (code.parity_check @ word % 2).any()
        assert word[code.message_bits].tolist() == message.tolist()


@pytest.mark.parametrize(
    ("matrix", "dimension"),
    [
        (np.zeros((0, 3)), 3),
        (np.zeros((2, 3)), 3),
        ([[1]], 0),
        (np.eye(3), 0),
        ([[0, 1, 0]], 2),
        (np.ones((3, 4)), 3),
        ([[1, 1, 0], [0, 0, 0], [1, 1, 1]], 1),
    ],
)
def test_the_tiniest_matrices_encode(matrix, dimension):
    check_encoding(h.Code(matrix), dimension)


@pytest.mark.parametrize("shape", [(8, 8), (70, 64), (75, 129), (140, 150), (560, 600)])
def test_a_dense_matrix_encodes(shape):
    matrix = np.random.default_rng(1).integers(2, size=shape)
    check_encoding(h.Code(matrix), shape[1] - plain.rank(matrix))


def test_rows_that_differ_in_only_a_few_of_very_many_columns_keep_their_rank():
    rng = np.random.default_rng(2)
    alike = rng.integers(2, size=(40, 3)) @ rng.integers(2, size=(3, 3000)) % 2
    matrix = np.hstack([alike, rng.integers(2, size=(40, 25))])
    check_encoding(h.Code(matrix), 3025 - plain.rank(matrix))


@pytest.mark.parametrize("checks", [1, 5, 80])
def test_a_systematic_code_shows_its_message_first(checks):
    rng = np.random.default_rng(checks)
    mixing = np.tril(rng.integers(2, size=(checks + 2, checks)), -1) + np.eye(checks + 2, checks)
    parity = np.triu(rng.integers(2, size=(checks, checks)), 1) + np.eye(checks)
    matrix = mixing @ np.hstack([rng.integers(2, size=(checks, 30)), parity]) % 2
    code = h.Code(matrix, systematic=True)
    assert code.message_bits.tolist() == list(range(30))
    check_encoding(code, 30)


def test_first_bits_that_depend_on_each_other_cannot_be_the_message():
    matrix = [[1, 1, 0, 0], [0, 0, 1, 1]]
    check_encoding(h.Code(matrix), 2)
    with pytest.raises(ValueError, match="cannot have its first 2 bits as the message"):
        h.Code(matrix, systematic=True).encode([0, 1])


def test_a_code_from_before_the_choice_is_not_systematic():
    code = h.Code([[1, 1, 0, 0], [0, 0, 1, 1]])
    del code.systematic  # as in a pickle of that time
    check_encoding(code, 2)


def test_a_long_chain_needs_no_dense_elimination():
    bits = 40_000
    chain = sparse.eye_array(bits - 1, bits) + sparse.eye_array(bits - 1, bits, k=1)
    assert h.Code(chain).encode([1]).all()


def test_too_many_rows_for_dense_elimination_are_refused():
    with pytest.raises(ValueError, match="dense elimination is 30001, above the limit of 30000"):
        h.Code(np.ones((30_002, 2))).encode([1])
