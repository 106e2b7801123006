"""The binomial tail behind the Singleton bound and the smooth curve, at any length."""

import math

import numpy as np
import pytest
from scipy import special

from helpers.erasure.limit import erasure_limit, singleton_bound
from helpers.erasure.smooth import SmoothCurve
from helpers.support.validation import MAX_BITS

LONG = [MAX_BITS + 2, 10**8, 2**31 - 2, 2**31, 2**32 + 10, 2**62]


@pytest.mark.parametrize("length", LONG)
def test_a_long_code_has_the_normal_tail(length):
    """With half the bits to spare there is no skew, so the normal law errs by about 1 / length."""
    erasures = 0.5 + np.array([-2, -0.5, -0.05, 0, 0.1]) / math.sqrt(length)
    deviations = np.sqrt(length * erasures * (1 - erasures))
    normal = special.ndtr((length * (erasures - 0.5) - 0.5) / deviations)
    assert singleton_bound(length, length // 2, erasures) == pytest.approx(normal, rel=1e-4)
    assert SmoothCurve(length, (length // 2,)).fer(erasures) == pytest.approx(normal, rel=1e-4)
    assert erasure_limit(length, length // 2, 0.5) == pytest.approx(0.5, abs=2e-6)


@pytest.mark.parametrize("length", [3, *LONG])
def test_the_ends(length):
    assert singleton_bound(length, 0, [0, 0.5, 1]).tolist() == [0, 0, 0]
    assert singleton_bound(length, 1, [0, 1]).tolist() == [0, 1]
    assert singleton_bound(length, length, [0, 1]).tolist() == [0, 1]


@pytest.mark.parametrize("length", [200, 48000, MAX_BITS])
def test_a_length_that_a_code_can_have_keeps_its_last_digits(length):
    erasures = 0.5 + np.linspace(-3, 3, 25) / math.sqrt(length)
    released = special.bdtrc(length // 2, length, erasures)
    assert np.array_equal(singleton_bound(length, length // 2, erasures), released)
    assert released[12] == pytest.approx(0.5 - 1 / math.sqrt(2 * math.pi * length), abs=1e-4)
