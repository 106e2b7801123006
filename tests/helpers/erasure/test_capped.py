"""Peeling with a cap, against a plain decoder, PEXIT and a published count."""

import numpy as np
import plain
import pytest
from scipy import optimize, sparse, stats

import helpers as h


def test_gc_nodes_use_what_the_checks_have_just_found_but_not_the_other_way_round():
    pair = h.single_parity_check(2)
    chain = h.Code([[1, 1, 0, 0, 0], [0, 0, 1, 1, 0]], [(pair, [[1, 2], [3, 4]])])
    from_left, from_right = [1, -1, -1, -1, -1], [-1, -1, -1, -1, 1]
    assert h.decode(chain, from_left, iterations=1).tolist() == [1, 1, 1, -1, -1]
    assert h.decode(chain, from_left, iterations=2).tolist() == [1, 1, 1, 1, 1]
    assert h.decode(chain, from_right, iterations=1).tolist() == [-1, -1, -1, 1, 1]
    assert h.decode(chain, from_right, iterations=2).tolist() == [-1, 1, 1, 1, 1]


@pytest.mark.parametrize("seed", range(12))
def test_every_iteration_finds_what_the_plain_decoder_finds(seed):
    code, rng = plain.random_code(seed), np.random.default_rng(seed)
    codeword = code.encode(rng.integers(2, size=code.dimension))
    for erasure in 0.2, 0.4, 0.6:
        received = h.erase(code, codeword, erasure, seed)
        for iterations in 1, 2, 3, 7:
            expected = codeword.copy()
            expected[plain.peel_for(code, received < 0, iterations)] = h.ERASED
            assert (h.decode(code, received, iterations=iterations) == expected).all()


@pytest.mark.parametrize(
    ("factor", "erasure", "frames"),
    [(15, 0.3, 260), pytest.param(3210, 0.31, 6, marks=pytest.mark.slow)],
)
def test_simulate_leaves_the_bits_that_the_plain_decoder_leaves(factor, erasure, frames):
    code = h.lift(h.design("C2 8x16"), factor)
    erased = plain.frames_of_simulate(code, erasure, frames)
    left = [len(plain.peel_for(code, frame, 9)) for frame in erased]
    (point,) = h.simulate(code, erasure, frames, frames, iterations=9)
    assert point.errors and point.residuals == plain.residuals(left)


@pytest.mark.parametrize("name", ["Divsalar 4x8", "AR4JA 1/2", "C2 8x16"])
def test_a_long_code_follows_pexit_iteration_by_iteration(name):
    design = h.design(name)
    code = h.lift(design, 6000, method="random")
    predicted = h.trajectory(design, 0.4, 8).mean(axis=1)
    for t in 2, 5, 8:
        (point,) = h.simulate(code, 0.4, 256, 256, iterations=t)
        left = sum(bits * frames for bits, frames in point.residuals) / 256 / code.bits
        assert left == pytest.approx(predicted[t], abs=0.002)


def one_bit_left(design, iterations, bits):
    """The erasure probability at which PEXIT expects one of so many `bits` to stay erased."""
    return optimize.brentq(
        lambda x: h.trajectory(design, x, iterations)[-1].mean() - 1 / bits, 0, 1
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", ["Divsalar 4x8", "C2 8x16"])
def test_longer_codes_sink_towards_the_threshold_as_pexit_says(name):
    """The threshold is where 10^12 bits would arrive. One iteration more or less is told apart."""
    design = h.design(name)
    middles = []
    for length in 2000, 20_000, 200_000:
        code = h.lift(design, h.factor_for(design, length), method="peg")
        middles.append(h.smooth_curve(code, 64, iterations=20).erasure_at(0.5))
    assert middles[0] > middles[1] > middles[2] > h.threshold(design, 20)
    misses = {cap: abs(middles[2] - one_bit_left(design, cap, code.bits)) for cap in (19, 20, 21)}
    assert misses[20] < 0.001 < min(misses[19], misses[21])
    below, above = (h.trajectory(design, h.threshold(design, 20) + d, 20) for d in (-1e-4, 1e-4))
    assert below[-1].max() < 1e-12 < above[-1].max()


def coupled_4_8(positions, bits_each, rng):
    """Each bit joins a random check at its own position, and at each of the next three."""
    sockets = 4 * bits_each
    rows = np.empty((positions, 4, bits_each), int)
    for place in range(positions + 3):
        checks = (rng.permutation(sockets) // 8).reshape(4, bits_each) + place * bits_each // 2
        for offset in range(4):
            if 0 <= place - offset < positions:
                rows[place - offset, offset] = checks[offset]
    columns = np.arange(positions * bits_each).reshape(positions, 1, bits_each).repeat(4, axis=1)
    return h.Code(sparse.coo_matrix((np.ones(rows.size), (rows.ravel(), columns.ravel()))))


@pytest.mark.slow
def test_a_coupled_code_loses_the_published_share_of_frames_in_200_iterations():
    """The repository rsokolovskii/fl_scaling_sc_ldpc has 2000 lost frames of 3934."""
    rng = np.random.default_rng(1)
    codes = [coupled_4_8(50, 1000, rng) for _ in range(8)]
    points = [
        h.simulate(code, 0.47, 128, 128, k, iterations=200)[0] for k, code in enumerate(codes)
    ]
    lost = sum(point.errors for point in points)
    assert stats.fisher_exact([[lost, 1024 - lost], [2000, 1934]]).pvalue > 0.01
