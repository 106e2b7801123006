"""The Gaussian channel's entropy, noise and limits, against integration and the definitions."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

import helpers as h
import pd_gldpc as pg
from pd_gldpc.awgn import channel

PAIR = h.Code([[1, 1]])


def moment_of_information(snr, power):
    """Of log2 P(y | x) / P(y), where y is x = 1 plus noise."""
    variance = 1 / (2 * snr)

    def weighted(y):
        density = math.exp(-((y - 1) ** 2) / (2 * variance)) / math.sqrt(2 * math.pi * variance)
        return density * (1 - np.logaddexp(0, -2 * y / variance) / math.log(2)) ** power

    return integrate.quad(weighted, -40, 40, points=[0, 1], epsabs=1e-13)[0]


@pytest.mark.parametrize("snr", [0.05, 0.5, 3, 10])
def test_the_entropy_is_what_the_information_lacks(snr):
    assert channel.entropy(snr) == pytest.approx(1 - moment_of_information(snr, 1), rel=1e-6)


@pytest.mark.parametrize(("length", "dimension", "ebn0"), [(128, 64, 2.0), (30, 7, -1.0)])
def test_the_normal_approximation_is_polyanskiys(length, dimension, ebn0):
    snr = dimension / length * 10 ** (ebn0 / 10)
    mean = moment_of_information(snr, 1)
    deviation = math.sqrt(length * (moment_of_information(snr, 2) - mean**2))
    fer = stats.norm.cdf(dimension - math.log2(length) / 2, length * mean, deviation)
    assert channel.normal_approximation(length, dimension, np.array([ebn0])) == pytest.approx(fer)


def test_the_rate_of_a_capacity_may_reach_its_limits():
    assert pg.awgn.capacity(0.9999) > 9
    for rate in 0.000099, 0.99991:
        with pytest.raises(ValueError, match="from 0.0001 to 0.9999"):
            pg.awgn.capacity(rate)


def test_a_level_is_within_300_db_and_never_minus_zero():
    assert [str(channel.checked_ebn0(x)) for x in (-0.0, 300, -300)] == ["0.0", "300.0", "-300.0"]
    for level in 300.1, -300.1:
        with pytest.raises(ValueError, match="Eb/N0"):
            channel.checked_ebn0(level)


def test_the_llrs_of_both_bits_have_mean_4_snr_and_variance_8_snr():
    code, word = h.Code(np.ones((1, 8000))), np.arange(8000) % 2
    llrs = pg.awgn.transmit(code, word, 10.0)
    assert [llrs[::2].mean(), llrs[1::2].mean()] == pytest.approx([40, -40], rel=0.02)
    assert [llrs[::2].var(), llrs[1::2].var()] == pytest.approx([80, 80], rel=0.08)
    assert (llrs == pg.awgn.transmit(code, word, 10.0, seed=1)).all()


def test_noise_becomes_the_ratios_of_a_sent_zero():
    ratios = channel.noise_to_ratios(np.array([-3, 0, 1, 50, -50], np.float32), 2.0)
    assert ratios == pytest.approx([*np.exp([4, -8, -12]), 1e-18, 1e18], rel=1e-4, abs=0)


@pytest.mark.parametrize(
    "call", [pg.awgn.simulate, pg.awgn.decode, lambda code, word: pg.awgn.transmit(code, word, 1)]
)
def test_a_matrix_is_no_code(call):
    with pytest.raises((TypeError, ValueError), match="code must be"):
        call([[1, 1]], [0, 0])


def test_a_word_of_another_length_is_refused():
    with pytest.raises(ValueError, match="expected 2 bits"):
        pg.awgn.transmit(PAIR, [0, 0, 0], 1)
