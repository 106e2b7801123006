"""The search for the first zero of the growth rate, mostly on made-up saddle points."""

import numpy as np
import pytest

import helpers as h
from helpers.ensembles import growth
from helpers.ensembles.saddle import Saddle, model_of

REGULAR = h.Ensemble([[3, 3]])


@pytest.fixture
def branches(monkeypatch):
    """Lets the saddle points be made up: one for each zero, above which it grows."""

    def make_up(*zeros, there_below=1.0):
        def find_saddle(model, start, weight):
            delta = weight / 2
            if isinstance(start, float):  # a point that is followed stays on its branch
                zero = start
            else:
                zero = zeros[-1] if delta < there_below else zeros[0]
            return Saddle(weight * np.log(delta / zero), weight, 0.0, 0.0, zero)

        monkeypatch.setattr(growth, "find_saddle", find_saddle)

    return make_up


@pytest.mark.parametrize("zero", [1e-11, 1e-4, 0.003, 0.2, 0.49])
def test_a_zero_is_found_to_six_digits_however_small(zero, branches):
    branches(zero)
    assert h.distance_ratio(REGULAR) == pytest.approx(zero, rel=1e-6, abs=0)


@pytest.mark.parametrize(("zero", "ratio"), [(1e-13, 0), (0.6, 0.5)])
def test_the_ratio_is_0_for_a_vanishing_zero_and_at_most_a_half(zero, ratio, branches):
    branches(zero)
    assert h.distance_ratio(REGULAR) == ratio


def test_another_point_that_grows_just_below_a_zero_is_followed_too(branches):
    branches(0.2, 0.199, there_below=0.2)
    assert h.distance_ratio(REGULAR) == pytest.approx(0.199, rel=1e-6)


def test_an_ensemble_without_light_words_needs_no_saddle_point(monkeypatch):
    monkeypatch.setattr(growth, "find_saddle", lambda *_: None)
    assert h.distance_ratio(h.Ensemble([[1]])) == 0.5


def test_the_starts_favour_no_column_then_single_ones_then_mixtures():
    starts = list(growth._starts(model_of(h.Ensemble([[3] * 20]))))
    assert not any(start.from_virtual.any() for start in starts)
    even, single, mild, strong = np.split([start.from_check for start in starts], [1, 17, 25])
    assert (even == -3).all()
    assert np.sort(single).tolist() == [[-3] * 19 + [0]] * 16
    assert len(set(single.argmax(axis=1))) == 16
    assert (mild > -3).all() and (mild < 0).all()
    assert len(strong) == 8 and set(strong.ravel()) == {-1.5, 3}
    assert (strong == 3).mean() == pytest.approx(0.3, abs=0.1)


@pytest.mark.parametrize(
    ("ensemble", "weight"),
    [
        (h.Ensemble([[3, 3]]), 2),
        (h.Ensemble([[3, 3]], puncturing={0: 0.25}), 1.75),
        (h.Ensemble([[3, 2, 4]], puncturing={2: 0.75}), 0.25),
        (h.Ensemble([[3, 2, 3]], {1: h.hamming(7)}), 1),
        (h.Ensemble([[3, 2, 3]], {1: h.single_parity_check(3)}), 2),  # 111 is not among its words
        (h.Ensemble([[1, 0, 1], [0, 1, 1]]), 3),
        (h.Ensemble([[1, 0], [0, 1]]), 9),
    ],
)
def test_the_lightest_word_of_whole_columns(ensemble, weight):
    assert growth._lightest_whole_columns(ensemble, 9) == weight


@pytest.mark.parametrize("weights", [0, 0.51, [0.1, np.nan], [[0.1]]])
def test_weights_lie_in_one_row_above_0_and_up_to_a_half(weights):
    with pytest.raises(ValueError, match="relative weights"):
        h.growth_rate(REGULAR, weights)


def test_a_matrix_may_have_from_1_to_2000_entries():
    for columns in 1, 2000:
        assert h.growth_rate(h.Ensemble([[3] * columns]), []).size == 0
    with pytest.raises(ValueError, match="is 2001, above the limit of 2000"):
        h.growth_rate(h.Ensemble([[3] * 2001]), [])


def test_each_refusal_of_gc_rows_names_the_analysis_that_was_asked_for():
    with pytest.raises(ValueError, match="^the distance ratio needs"):
        h.distance_ratio(h.Ensemble([[3, 4]], gc_rows={0: h.hamming(7)}))
