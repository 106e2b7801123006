"""The measurements behind the scorecard, against the stored ones and values worked by hand."""

from types import SimpleNamespace

import pytest

import helpers as h
from pd_gldpc.remake import evidence

STORED = h.Results()["evidence"]
WEAKEST_DRAW = 48  # of the 50 protographs, the one with the least distance ratio


@pytest.fixture(scope="module")
def measured():
    """The stored run again, less its two slow steps, and the protographs that it has drawn."""
    drawn = []

    def number_of_the_draw(ensemble):
        drawn.append(ensemble)
        return len(drawn)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(h, "distance_ratio", number_of_the_draw)
        patch.setattr(h, "optimal_distribution", lambda y_max: SimpleNamespace(threshold=y_max))
        return evidence.measure(None, draws=50, seed=1), drawn


@pytest.mark.parametrize(
    "name",
    ["draws", "weight-2 words", "bits under GC nodes", "averaged", "exact", "doped first passes"],
)
def test_a_measurement_recomputes(name, measured):
    found, _ = measured
    assert found[name] == pytest.approx(STORED[name], rel=1e-5)


def test_it_reports_the_least_ratio_and_an_optimum_for_each_row_of_table_2(measured):
    found, _ = measured
    assert found["least ratio"] == 1
    assert found["optimum"] == [5, 10, 15]
    assert found["same degrees"] is True


def test_the_drawn_protographs_meet_theorem_1_only_thanks_to_two_doped_columns(measured):
    _, drawn = measured
    assert len(drawn) == 50
    for ensemble in drawn:
        assert ensemble.base.shape == (4, 8)
        assert ensemble.doping == {0: h.hamming(15), 1: h.hamming(15)}
        assert set(ensemble.base.sum(axis=0)) <= {2, 3, 4}
        assert ensemble.base.sum(axis=1).min() > 0
        assert h.theorem_1(ensemble) and not h.theorem_1(h.Ensemble(ensemble.base))


def test_one_of_them_has_the_stored_least_ratio(measured):
    _, drawn = measured
    assert h.distance_ratio(drawn[WEAKEST_DRAW]) == pytest.approx(STORED["least ratio"], rel=1e-3)


def test_the_bits_of_a_lifting_are_counted_by_degree():
    assert evidence._degree_counts(h.Ensemble([[1, 1, 1], [1, 0, 1]])) == [0, 15, 30]
