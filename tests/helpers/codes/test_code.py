"""A code that is written down by hand: its parts, its printed form and its refusals."""

import math

import numpy as np
import pytest
from scipy import sparse

import helpers as h
from helpers.support import validation

REPETITION = h.hamming(3)  # its checks are 101 and 011


def small_code(checks=((1, 0, 0, 1, 1),), members=(2, 0, 1), punctured=(4,)):
    return h.Code(checks, [(REPETITION, [members])], punctured)


def test_the_components_rows_stand_above_the_checks():
    code = small_code()
    rows = [[0, 1, 1, 0, 0], [1, 1, 0, 0, 0], [1, 0, 0, 1, 1]]
    assert code.parity_check.toarray().tolist() == rows
    assert (code.bits, code.length, code.dimension, code.rate) == (5, 4, 2, 0.5)
    assert repr(code) == (
        "Code of length 4 (1 more bits punctured): 1 parity checks, 1 GC nodes of the (3,1) Hamming"
    )


def test_a_single_check_as_a_component_is_not_printed_as_a_gc_node():
    code = h.Code([[1, 1, 1]], [(h.single_parity_check(2), [[0, 1]])])
    assert repr(code).endswith("1 parity checks, 1 added single checks of 2 bits")


def test_a_gc_node_is_one_node_of_the_tanner_graph():
    assert small_code().girth == math.inf
    assert small_code(checks=[[1, 1, 0, 1, 1]]).girth == 4


def test_erasure_decoders_see_every_dual_word_and_the_punctured_bits():
    code = small_code()
    assert h.peeling_rounds(code, [-1, -1, 1, 0, -1]).tolist() == [1, 1, 0, 0, 2]
    assert h.smooth_curve(h.Code([[1, 1, 1]], punctured=[1]), 3).survived == (0, 0, 0)


def test_any_change_to_an_edge_or_the_puncturing_changes_the_fingerprint():
    changes = [{}, {}, {"checks": [[0, 1, 0, 1, 1]]}, {"members": [0, 1, 2]}, {"punctured": [3]}]
    assert len({small_code(**change)._fingerprint() for change in changes}) == 4


def test_stored_zeros_are_dropped_from_a_copy_of_a_sparse_matrix():
    matrix = sparse.csr_matrix(([1, 0, 1], [0, 1, 2], [0, 3]))
    code = h.Code(matrix)
    assert (code.checks.nnz, matrix.nnz) == (2, 3)
    code.checks.data[:] = 0
    assert code.checks.toarray().tolist() == [[1, 0, 1]]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: h.Code([[1, 2]]), "above the limit of 1$"),
        (lambda: h.Code(np.array([1, 1])), "a list of rows"),
        (lambda: h.Code(np.array([[1, 3, 2]])), "this one holds 3"),
        (lambda: h.Code(sparse.coo_array(np.ones(2))), "must be two-dimensional"),
        (lambda: h.Code(sparse.csr_matrix(([1, 1], [0, 0], [0, 2]))), "this one holds 2"),
        (lambda: h.Code(sparse.csr_matrix(([1], [5], [0, 1]), (1, 2))), "must be < 2"),
        (lambda: h.Code(sparse.coo_matrix((1, 5_000_001))), "the number of bits"),
        (lambda: h.Code(sparse.coo_matrix((5_000_001, 1))), "the number of checks"),
        (lambda: h.Code([[1, 1]], systematic=1), "systematic must be of type bool"),
        (lambda: h.Code([[1, 1]], [("spc 2", [[0, 1]])]), "a GC node's component"),
        (lambda: h.Code([[1, 1, 1]], [(REPETITION, [0, 1, 2])]), "need 3 bits each"),
        (lambda: small_code(members=[0, 1]), "need 3 bits each"),
        (lambda: small_code(members=[0, 1, 5]), "GC members are out of range"),
        (lambda: small_code(punctured=range(5)), "nothing is transmitted"),
        (lambda: small_code().encode([0, 2]), "2 bits, each 0 or 1"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        make()


def test_the_ones_of_the_components_count_towards_the_limit(monkeypatch):
    code = h.Code([[1] * 6], [(REPETITION, [[0, 1, 2], [3, 4, 5]])])
    monkeypatch.setattr(validation, "MAX_EDGES", 14)
    assert code.parity_check.nnz == 14
    monkeypatch.setattr(validation, "MAX_EDGES", 13)
    with pytest.raises(ValueError, match="the number of edges is 14"):
        _ = code.parity_check
