"""The weight enumerator at its smallest sizes, and where it refuses the work."""

import pytest

import helpers as h
from helpers.ensembles import weights

REGULAR = h.Ensemble([[3, 3]])


def test_a_column_and_its_copy_have_the_words_of_two_hamming_codes():
    means = h.weight_enumerator(h.Ensemble([[1, 1]], {0: h.hamming(7)}), 14)
    assert means[::2] == [1, 0, 0, 14, 14, 0, 49, 100, 49, 0, 14, 14, 0, 0, 1]
    assert not any(means[1::2])


def test_a_component_may_have_words_of_weight_1():
    half_free = h.ComponentCode([[1, 0]])  # its words are 00 and 01
    means = h.weight_enumerator(h.Ensemble([[1, 1]], {0: half_free}), 4)
    assert means == [1, 0, 2, 0, 1, 0, 0, 0, 0]


def test_the_highest_weight_may_be_0_or_beyond_the_length():
    assert h.weight_enumerator(REGULAR, 3, 0) == [1]
    assert h.weight_enumerator(h.Ensemble([[1, 1]]), 1, 99) == [1, 0, 1]
    with pytest.raises(ValueError, match="max_weight"):
        h.weight_enumerator(REGULAR, 3, -1)


def test_the_work_is_refused_just_past_its_limit(monkeypatch):
    # There are 6 weight vectors and 7 terms, and a value takes 1 + 16/64 = 1.25 words. A term
    # costs 6 (20 + 6 * 1.25^2) = 176.25 products, and the rule for the mean 7^2 * 21.25.
    work = 6 * 7 * 176.25 + 1041.25
    monkeypatch.setattr(weights, "_MAX_WORK", work)
    assert len(h.weight_enumerator(REGULAR, 128, 2)) == 3
    monkeypatch.setattr(weights, "_MAX_WORK", work - 0.01)
    with pytest.raises(ValueError, match="too many terms"):
        h.weight_enumerator(REGULAR, 128, 2)


def test_a_count_that_only_touches_the_limit_is_carried_on(monkeypatch):
    monkeypatch.setattr(weights, "MAX_TERMS", 6)  # two columns have 6 vectors, and three have 10
    with pytest.raises(ValueError, match="too many terms"):
        h.weight_enumerator(h.Ensemble([[3, 3, 3]]), 3, 2)
