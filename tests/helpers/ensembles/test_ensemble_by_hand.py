"""An ensemble's costs, puncturing, splitting, printing and lifting factors, worked by hand."""

import numpy as np
import pytest

import helpers as h
from helpers.ensembles.ensemble import checked_factor, tidy

HAMMING = h.hamming(7)
REGULAR = h.Ensemble([[3, 3]])
MIXED = h.Ensemble([[2, 1, 1, 3], [1, 2, 0, 1]], {1: HAMMING}, {0: 0.5}, {0: HAMMING})


def test_only_rounding_error_is_tidied_away():
    assert tidy(0.1 + 0.2) == 0.3 and tidy(1e-5 + 5e-13) == 1e-5
    for number in 0.5 + 1.5e-12, 1 / 100_001 + 5e-13:
        assert tidy(number) == number


def test_a_gc_node_costs_all_its_dual_words():
    # The Hamming code has 7 dual words of weight 4: the GC row costs 28, the doped column 28 / 7.
    assert MIXED.decoding_work == pytest.approx((28 + 4 + 4) / 3.5)
    assert REGULAR.decoding_work == 3


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: h.Ensemble([[1, 1], [0, 0]]), "row 1 of the base matrix is all zeros"),
        (lambda: h.Ensemble([[3, 3]], [0]), "the components by doped column"),
        (lambda: h.Ensemble([[3, 3]], puncturing=[0]), "puncturing must be of type"),
        (lambda: h.Ensemble([[3, 3]], puncturing={2: 1}), "punctured column 2 is out of range"),
        (lambda: h.Ensemble([[17]], gc_rows={0: h.single_parity_check(17)}), "limit of 16"),
        (lambda: REGULAR.punctured_to(0, [0]), "must be positive"),
        (lambda: REGULAR.punctured_to(0.6), "needs a column to puncture"),
        (lambda: REGULAR.punctured_to(0.4, [0]), "out of reach"),
        (lambda: REGULAR.split(0), "copies must be at least 1"),
        (lambda: REGULAR.split(2001), "copies is 2001, above the limit of 2000"),
        (lambda: h.factor_for(REGULAR, 0), "length must be at least 1"),
        (lambda: checked_factor(REGULAR, 0), "factor must be at least 1"),
        (lambda: checked_factor(REGULAR, 2), "cannot separate 3 parallel edges"),
        (lambda: checked_factor(REGULAR, 2_500_001), "number of bits is 5000002"),
        (lambda: checked_factor(h.Ensemble([[1], [1]]), 2_500_001), "checks is 5000002"),
        (lambda: checked_factor(h.Ensemble([[50]]), 1_000_001), "edges is 50000050"),
        (lambda: h.theorem_1([[3, 3]]), "must be of type Ensemble"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        make()


def test_the_smallest_ensembles_are_allowed():
    assert h.Ensemble([[2]], puncturing={0: 0.75}).transmitted == 0.25
    assert h.Ensemble([[1, 1]], gc_rows={0: h.single_parity_check(2)}).rate == 0.5
    assert checked_factor(h.Ensemble([[1]]), 1) == 1 and checked_factor(REGULAR, 3) == 3


def test_puncturing_to_a_rate_takes_from_none_to_all_of_a_column():
    assert REGULAR.punctured_to(0.5, [0]) == REGULAR
    assert REGULAR.punctured_to(1, [0]).puncturing == {0: 1}
    assert REGULAR.punctured_to(0.625, [0, 1]).puncturing == {0: 0.2, 1: 0.2}


def test_puncturing_to_a_rate_keeps_the_other_columns_shares():
    ensemble = h.Ensemble([[3, 3]], puncturing={0: 0.25, 1: 0.125})
    assert ensemble.punctured_to(0.8, [1]).puncturing == {0: 0.25, 1: 0.5}


def test_splitting_keeps_the_rate_and_the_course_of_decoding():
    split = MIXED.split(3)
    assert MIXED.split(1) == MIXED and split.rate == MIXED.rate
    assert (list(split.doping), list(split.gc_rows)) == ([3, 4, 5], [0, 1, 2])
    assert split.puncturing == {0: 0.5, 1: 0.5, 2: 0.5}
    course = h.trajectory(MIXED, 0.7, 4).repeat(3, axis=1)
    assert h.trajectory(split, 0.7, 4) == pytest.approx(course)


def test_the_copies_are_joined_by_shifts_that_vary_with_the_place():
    def shifted(*shifts):
        return sum(np.roll(np.eye(5, dtype=int), shift, axis=0) for shift in shifts)

    base = [[1, 1, 1], [2, 1, 2], [1, 1, 2]]
    expected = [
        [shifted(0), shifted(0), shifted(0)],
        [shifted(0, 1), shifted(1), shifted(2, 3)],
        [shifted(0), shifted(2), shifted(4, 4)],  # a GC row's parallel edges stay together
    ]
    split = h.Ensemble(base, gc_rows={2: h.extended_hamming(4)}).split(5)
    assert np.array_equal(split.base, np.block(expected))


def test_ensembles_differ_if_any_part_does():
    parts = [MIXED.base, MIXED.doping, MIXED.puncturing, MIXED.gc_rows]
    assert {h.Ensemble(*parts)} == {MIXED} and MIXED != "mixed"
    for k, other in enumerate([MIXED.base[:, ::-1], None, None, None]):
        assert h.Ensemble(*parts[:k], other, *parts[k + 1 :]) != MIXED


def test_a_small_ensemble_is_printed_in_full():
    ensemble = h.Ensemble([[2, 0, 1], [1, 3, 1]], {1: h.hamming(3)}, {0: 0.5}, {0: h.hamming(3)})
    assert repr(ensemble).splitlines() == [
        "Ensemble 2x3: rate -0.2667, 8 edges, average degree 3.444",
        " 2 . 1",
        " 1 3 1",
        "row 0: a (3,1) Hamming node",
        "column 0: 50.00% punctured",
        "column 1: doped with (3,1) Hamming",
    ]


def test_more_than_32_rows_or_columns_are_summed_up_in_a_line():
    assert len(repr(h.Ensemble(np.ones((32, 32)))).splitlines()) == 33
    assert repr(h.Ensemble(np.ones((1, 33)))).endswith("degree 1.000, 0 doped columns")
    gc_rows = {0: h.hamming(3), 1: h.single_parity_check(3)}
    tall = h.Ensemble(np.ones((33, 3)), {0: h.hamming(3)}, gc_rows=gc_rows)
    assert repr(tall).endswith(", 1 doped columns, 1 GC rows")


def test_the_factor_for_a_length_is_the_nearest_valid_one():
    doped = h.Ensemble([[8, 3]], {0: HAMMING}, {1: 0.5})
    assert [h.factor_for(doped, length) for length in (1, 109, 111)] == [14, 70, 77]


@pytest.mark.parametrize(("factor", "advice"), [(13, "is 14"), (15, "factors are 14 and 21")])
def test_a_bad_factor_is_told_only_neighbours_that_part_parallel_edges(factor, advice):
    with pytest.raises(ValueError, match=f"the nearest valid {advice}$"):
        checked_factor(h.Ensemble([[8, 3]], {0: HAMMING}), factor)
