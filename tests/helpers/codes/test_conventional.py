"""Codes whose GC nodes replace checks: from a protograph, and from a degree distribution."""

import numpy as np
import pytest

import helpers as h
from helpers.support import validation

HAMMING = h.hamming(7)
MIXED = h.Distribution({3: 1}, {7: 1}, HAMMING, 0.25)


def test_a_doped_row_gives_each_of_its_edges_a_position_of_its_own():
    code = h.lift(h.Ensemble([[2, 1, 0], [3, 0, 4]], gc_rows={1: HAMMING}), 11)
    ((component, members),) = code.gc_nodes
    assert component == HAMMING and code.checks.getnnz(axis=1).tolist() == [3] * 11
    first, last = list(range(11)), list(range(22, 33))
    assert np.sort(members.T).tolist() == [first] * 3 + [last] * 4


def test_check_doped_has_the_defaults_of_the_functions_behind_it():
    base = [[1] * 7, [0, 3, 0, 0, 0, 0, 2], [1, 2, 1, 3, 1, 2, 2]]
    front = h.CheckDoped(base, {0: HAMMING})
    assert front.threshold() == h.threshold(front.ensemble) != front.threshold(averaged=True)
    assert (front.lift(5).parity_check != h.lift(front.ensemble, 5).parity_check).nnz == 0
    assert repr(front).startswith(
        "Check-doped protograph of rate 0.2857: row 0 is a (7,4) Hamming node\n[[1 1 1"
    )


@pytest.mark.parametrize(("length", "raised"), [(84, 0), (85, 4), (86, 1)])
def test_the_first_bits_get_an_edge_more_to_fill_the_last_node(length, raised):
    code = h.random_gldpc(MIXED, length, method="random")
    ((_, members),) = code.gc_nodes
    degrees = code.checks.getnnz(axis=0) + np.bincount(members.ravel(), minlength=length)
    assert degrees.tolist() == [4] * raised + [3] * (length - raised)
    assert len(members) == 9


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: h.random_gldpc(MIXED, 83), "length must be at least 84"),
        (lambda: h.random_gldpc(MIXED, 84, method="peg"), "method must be one of"),
        (lambda: h.random_gldpc({3: 1}, 84), "must be of type Distribution"),
        (lambda: h.random_gldpc(h.Distribution({3: 1}, {6: 1}), 84), "needs a component"),
        (lambda: h.lift(h.Ensemble([[3, 3]]), 5, method="best"), "method must be one of"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        make()


def test_the_limit_on_edges_takes_every_bit_at_the_highest_degree(monkeypatch):
    monkeypatch.setattr(validation, "MAX_EDGES", 251)
    with pytest.raises(ValueError, match="the number of edges is 252"):
        h.random_gldpc(MIXED, 84)
