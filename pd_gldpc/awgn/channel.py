"""BPSK on the Gaussian channel: a 0 is sent as +1 and a 1 as -1, and noise is added.

A value y that arrives has the log-likelihood ratio (LLR) ln P(0) / P(1) = 2 y / sigma^2. The
signal-to-noise ratio of one sent bit is snr = 1 / (2 sigma^2) = rate * Eb/N0. Its LLR is
Gaussian, with mean 4 snr and variance 8 snr.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from helpers.codes.code import Code
from helpers.support.compiled import Array, kernel
from helpers.support.validation import instance, probability, real, whole
from pd_gldpc.awgn.nodes import SUREST

_SUREST_LLR = math.log(SUREST)
MOST_DB = 300.0

_NOISE = np.linspace(-12, 12, 961)  # in standard deviations
_NOISE_WEIGHTS = np.exp(-(_NOISE**2) / 2) / np.exp(-(_NOISE**2) / 2).sum()


def checked_ebn0(ebn0: Any) -> float:
    """A signal level in dB, as a float."""
    return real(ebn0, "Eb/N0 in dB", -MOST_DB, MOST_DB) or 0.0  # never -0.0


def snr_of(ebn0: float, rate: float) -> float:
    """The signal-to-noise ratio of a sent bit, where `rate` counts sent bits only."""
    if rate <= 0:
        raise ValueError(f"Eb/N0 has no meaning without message bits, and the rate is {rate:.3g}")
    return float(rate * 10 ** (ebn0 / 10))


def llrs_of(noise: Array, snr: float) -> Array:
    """The LLRs that a sent 0 gets under `noise`, which is in standard deviations."""
    return 4 * snr + math.sqrt(8 * snr) * noise


@kernel
def _to_ratios(values: Array, scale: float, shift: float) -> None:
    """Replace each x by exp(-(scale x + shift)), to four digits.

    The library's exp is slow, and differs between machines in its last bit. So we sum the
    series at 1/256 of the exponent, and square eight times.
    """
    f = np.float32
    for k in range(len(values)):
        llr = min(max(f(scale) * values[k] + f(shift), f(-_SUREST_LLR)), f(_SUREST_LLR))
        x = llr * f(-1 / 256)
        power = f(1)
        for n in range(6, 0, -1):
            power = f(1) + power * x * f(1 / n)
        for _ in range(8):
            power *= power
        values[k] = power


def ratios_of(llrs: Array) -> Array:
    """The ratios P(1) / P(0), in which the kernels work."""
    ratios = np.clip(llrs, -_SUREST_LLR, _SUREST_LLR).astype(np.float32, order="C")
    _to_ratios(ratios.reshape(-1), 1.0, 0.0)
    return ratios


def noise_to_ratios(noise: Array, snr: float) -> Array:
    """Turn the float32 array `noise`, in place, into the ratios that arrive of as many zeros."""
    _to_ratios(noise.reshape(-1), math.sqrt(8 * snr), 4 * snr)
    return noise


def _surprises(snr: ArrayLike) -> Array:
    """-ln P(X | Y) for a bit that is sent at each `snr`, under each value of _NOISE."""
    snrs = np.asarray(snr, float)[..., None]
    return np.logaddexp(0, -(4 * snrs + np.sqrt(8 * snrs) * _NOISE))


def entropy(snr: ArrayLike) -> Array:
    """The conditional entropy H(X | Y), in bits, of a bit X that is sent at each `snr`.

    It is 1 less the capacity. On the erasure channel it would be the erasure probability.
    """
    return np.asarray(_surprises(snr) @ _NOISE_WEIGHTS / math.log(2))


def normal_approximation(length: int, dimension: int, ebn0s: Array) -> Array:
    """About the least FER of any code of this size (Polyanskiy, Poor and Verdu, 2010).

    It is  Q((n C - k + log2(n) / 2) / sqrt(n V)),  where C is the capacity, and V the variance of
    the information that one bit carries. It is an approximation, and not a bound.
    """
    snrs = dimension / length * 10 ** (ebn0s / 10)
    variance = _surprises(snrs) ** 2 @ _NOISE_WEIGHTS / math.log(2) ** 2 - entropy(snrs) ** 2
    spare = length * (1 - entropy(snrs)) - dimension + math.log2(length) / 2
    return np.asarray(special.ndtr(-spare / np.sqrt(length * variance.clip(1e-30))))


def ebn0_with_entropy(missing: float, rate: float) -> float:
    """The Eb/N0 at which a code of this `rate` leaves this entropy `missing` in each sent bit."""
    return float(optimize.brentq(lambda ebn0: entropy(snr_of(ebn0, rate)) - missing, -60, 60))


def capacity(rate: float) -> float:
    """The Eb/N0 below which no code of a rate works with BPSK, however long it is.

    Parameters
    ----------
    rate : float
        Code rate, from 0.0001 to 0.9999. A higher rate needs a higher Eb/N0.

    Returns
    -------
    float
        Least Eb/N0, in dB.

    Examples
    --------
    >>> round(pg.awgn.capacity(1 / 2), 3)
    0.187
    """
    if not 1e-4 <= probability(rate, "rate") <= 1 - 1e-4:
        raise ValueError(f"rate must be from 0.0001 to 0.9999, not {rate}")
    return ebn0_with_entropy(1 - rate, rate)


def transmit(code: Code, codeword: ArrayLike, ebn0: float, seed: int = 1) -> Array:
    """What comes out of the Gaussian channel, with 0 sent as +1 and 1 as -1.

    Parameters
    ----------
    code : Code
        Finite code, such as `h.lift` or `pg.read_code` returns.
    codeword : array of `code.bits` zeros and ones
        Word that is sent, with its punctured bits included.
    ebn0 : float
        Eb/N0 in dB. Raising it weakens the noise. Eb counts the sent bits only, and the true
        dimension.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.

    Returns
    -------
    array of floats
        LLR ln P(0) / P(1) of each bit, which is 0 for a punctured one.

    Examples
    --------
    >>> llrs = pg.awgn.transmit(h.Code([[1, 1, 1]], punctured=[2]), [0, 1, 1], 20)
    >>> np.sign(llrs).tolist()
    [1.0, -1.0, 0.0]
    """
    instance(code, Code, "code")
    word = np.asarray(codeword)
    if word.shape != (code.bits,) or not np.isin(word, [0, 1]).all():
        raise ValueError(f"expected {code.bits} bits, punctured ones included, each 0 or 1")
    noise = np.random.default_rng(whole(seed, "seed")).standard_normal(code.bits)
    llrs = np.where(word == 0, 1, -1) * llrs_of(noise, snr_of(checked_ebn0(ebn0), code.rate))
    llrs[code.punctured] = 0.0
    return llrs
