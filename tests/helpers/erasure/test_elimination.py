"""Maximum-likelihood decoding, against the list of codewords, dense elimination and theory."""

from itertools import product

import numpy as np
import plain
import pytest

import helpers as h
from helpers.erasure import elimination

HAMMING = h.hamming(7).parity_check
SMALL_CODES = [
    h.Code(HAMMING),
    h.Code(h.extended_hamming(8).parity_check),
    h.Code([[1, 1, 1, 0, 0], [0, 1, 1, 1, 0], [1, 0, 0, 1, 0], [0, 0, 0, 0, 0]]),
    h.Code([[1, 0, 0, 0, 0, 0, 1, 1, 1]], [(h.hamming(7), [range(7), range(2, 9)])]),
]


def by_elimination(code, received):
    return h.decode(code, received, decoder="elimination")


def all_words(bits, symbols):
    return np.array(list(product(symbols, repeat=bits)))


def codewords_of(code):
    words = all_words(code.bits, [0, 1])
    return words[~(words @ code.parity_check.T % 2).any(axis=1)]


@pytest.mark.parametrize("code", SMALL_CODES)
def test_on_every_pattern_a_bit_is_found_if_all_fitting_codewords_agree_on_it(code):
    codewords, rng = codewords_of(code), np.random.default_rng(1)
    for erased in all_words(code.bits, [False, True]):
        sent = rng.choice(codewords)
        fitting = codewords[(codewords == sent)[:, ~erased].all(axis=1)]
        expected = np.where((fitting == sent).all(axis=0), sent, h.ERASED)
        assert (by_elimination(code, np.where(erased, h.ERASED, sent)) == expected).all()


def test_a_word_is_refused_exactly_if_no_codeword_fits_it():
    code = SMALL_CODES[2]
    codewords = codewords_of(code)
    for received in all_words(code.bits, [0, 1, h.ERASED]):
        if ((codewords == received) | (received == h.ERASED)).all(axis=1).any():
            by_elimination(code, received)
        else:
            with pytest.raises(ValueError, match="no erased codeword"):
                by_elimination(code, received)


@pytest.mark.parametrize("seed", range(12))
def test_irregular_codes_agree_with_dense_elimination(seed):
    code, rng = plain.random_code(seed), np.random.default_rng(seed)
    codeword = code.encode(rng.integers(2, size=code.dimension))
    for erasure in 0.3, 0.5, 0.7, 1:
        received = h.erase(code, codeword, erasure, seed)
        expected = codeword.copy()
        expected[plain.undetermined(code, received < 0)] = h.ERASED
        assert (by_elimination(code, received) == expected).all()


@pytest.mark.parametrize(
    ("name", "length", "erasure", "frames"),
    [
        ("C2 8x16", 240, 0.46, 270),
        ("AR4JA 1/2", 2000, 0.495, 10),
        pytest.param("C2 8x16", 48000, 0.495, 3, marks=pytest.mark.slow),
        pytest.param("AR4JA 1/2", 48000, 0.499, 2, marks=pytest.mark.slow),
    ],
)
def test_the_frames_that_peeling_loses_agree_with_dense_elimination(name, length, erasure, frames):
    design = h.design(name)
    code = h.lift(design, h.factor_for(design, length))
    codeword = code.encode(np.random.default_rng(1).integers(2, size=code.dimension))
    left = []
    for erased in plain.frames_of_simulate(code, erasure, frames):
        peeled = h.decode(code, np.where(erased, h.ERASED, codeword))
        expected = codeword.copy()
        expected[plain.undetermined(code, peeled == h.ERASED)] = h.ERASED
        assert (by_elimination(code, np.where(erased, h.ERASED, codeword)) == expected).all()
        left.append(np.count_nonzero(expected == h.ERASED))
    (point,) = h.simulate(code, erasure, frames, frames, decoder="elimination")
    assert point.residuals == plain.residuals(left)
    assert point.errors < h.simulate(code, erasure, frames, frames)[0].errors


@pytest.mark.parametrize(
    ("degrees", "published"),
    [
        ((3, 6), 0.488151),
        pytest.param((3, 4), 0.746010, marks=pytest.mark.slow),
        pytest.param((3, 5), 0.590989, marks=pytest.mark.slow),
        pytest.param((4, 6), 0.665656, marks=pytest.mark.slow),
        pytest.param((4, 8), 0.497741, marks=pytest.mark.slow),
        pytest.param((5, 10), 0.499486, marks=pytest.mark.slow),
    ],
)
def test_regular_codes_reach_the_thresholds_of_kudekar_richardson_and_urbanke(degrees, published):
    """The values are from arXiv 1001.1826. The bound is three standard errors and ten bits."""
    code = h.lift(h.Ensemble(np.ones(degrees, int)), 24_000 // degrees[1])
    borne = np.array(h.smooth_curve(code, 12, decoder="elimination").survived)
    bound = 3 * borne.std(ddof=1) / len(borne) ** 0.5 + 10
    assert abs(borne.mean() - published * code.length) < bound < 40


def test_the_dense_part_may_reach_its_limit_but_not_pass_it(monkeypatch):
    """All 7 bits are unknown, and 4 must be inactive. The syndrome adds one of each."""
    code, received = h.Code(HAMMING), [h.ERASED] * 7
    monkeypatch.setattr(elimination, "MAX_DENSE", 8 * 5)
    assert by_elimination(code, received).tolist() == received
    monkeypatch.setattr(elimination, "MAX_DENSE", 8 * 5 - 1)
    with pytest.raises(ValueError, match="too large for elimination.*8 rows for 5 inactive bits"):
        by_elimination(code, received)


def test_a_long_code_on_a_useless_channel_is_refused_before_memory_runs_out():
    code = h.lift(h.Ensemble([[3, 3]]), 40_000, method="random")
    with pytest.raises(ValueError, match=r"above the limit of 2e\+09 entries"):
        h.simulate(code, 1, decoder="elimination")
