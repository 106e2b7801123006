"""The channel and its decoder, against a plain decoder and a published coupled code."""

import numpy as np
import pytest
from scipy import sparse

import helpers as h

PAIR = h.Code([[1, 1]])


def plain_rounds(matrix, erased):
    rounds = np.where(erased, -1, 0)
    for turn in range(1, len(erased) + 1):
        unknown = matrix * (rounds < 0)
        rounds[unknown[unknown.sum(axis=1) == 1].any(axis=0)] = turn
    return rounds


@pytest.mark.parametrize("seed", range(6))
def test_the_rounds_are_those_of_letting_every_check_speak_at_once(seed):
    code = h.lift(h.Ensemble([[3, 3]]), 31, seed, method="random")
    word = code.encode(np.random.default_rng(seed).integers(2, size=code.dimension))
    received = h.erase(code, word, 0.4, seed)
    expected = plain_rounds(code.checks.toarray(), received < 0)
    assert h.peeling_rounds(code, received).tolist() == expected.tolist()
    assert h.decode(code, received).tolist() == np.where(expected < 0, -1, word).tolist()


def test_the_default_seed_erases_the_same_bits():
    # NumPy's generator with seed 1 begins 0.51, 0.95, 0.14, 0.95, 0.31, 0.42.
    code, word = h.Code([[1] * 6]), np.ones(6, np.int8)
    assert h.erase(code, word, 0.4).tolist() == [1, 1, -1, 1, -1, 1]
    assert h.erase(code, word, 1).tolist() == [-1] * 6 and word.all()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: h.erase(PAIR, [0, -1], 0.5), r"each in \[0, 1\]"),
        (lambda: h.erase(PAIR, [0, 0], 1.5), "erasure must be a probability"),
        (lambda: h.decode(PAIR, [0, 2]), r"each in \[0, 1, -1\]"),
        (lambda: h.decode(PAIR, [0]), "expected 2 bits"),
        (lambda: h.peeling_rounds(PAIR, [0, 2]), r"each in \[0, 1, -1\]"),
        (lambda: h.decode([[1, 1]], [0, 0]), "code must be of type Code"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        make()


def coupled_code(rng):
    """50 positions of 1000 bits. A bit takes a random socket at each of four check positions."""
    sockets = np.array([rng.permutation(4000).reshape(4, 1000) for _ in range(53)])
    positions = np.arange(50)
    checks = [500 * (positions[:, None] + k) + sockets[positions + k, k] // 8 for k in range(4)]
    bits = np.tile(np.arange(50_000), 4)
    return h.Code(sparse.csr_matrix((np.ones(len(bits)), (np.ravel(checks), bits))))


def test_a_coupled_4_8_code_loses_as_many_frames_as_published():
    """The counts are from the repository rsokolovskii/fl_scaling_sc_ldpc, at erasure 0.47."""
    code = coupled_code(np.random.default_rng(1))
    (point,) = h.simulate(code, 0.47, errors=512, frames=512)
    assert point.interval[0] < 5954 / 100_000 < point.interval[1]

    frames = (h.erase(code, np.zeros(code.bits), 0.47, seed) for seed in range(60))
    rounds = (h.peeling_rounds(code, received) for received in frames)
    late = sum(found.min() < 0 or found.max() > 200 for found in rounds)
    low, high = h.Point(0.47, 60, late, "frames").interval
    assert low < 2000 / 3934 < high
