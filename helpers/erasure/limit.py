"""What no code can beat on the erasure channel."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from helpers.support.bisection import largest_passing
from helpers.support.compiled import Array
from helpers.support.validation import MAX_BITS, probabilities, probability, whole


def more_erased_than(spare: ArrayLike, length: int, erasures: ArrayLike) -> Array:
    """The chance that more than `spare` of `length` bits are erased. Arrays are broadcast.

    scipy's `bdtrc` goes wrong near the mean from about 10^7 bits, and gives NaN from 2^31. It
    still serves every length that a code can have, since seeded searches rest on its last digits.
    """
    if length <= MAX_BITS:
        return special.bdtrc(spare, length, erasures)
    spare = np.asarray(spare)
    return np.where(spare < length, special.betainc(spare + 1, length - spare, erasures), 0.0)


def singleton_bound(length: int, dimension: int, erasures: ArrayLike) -> Array:
    """The least FER of any code of this size, at each erasure probability.

    Fewer than `dimension` received bits cannot determine `dimension` message bits. So a frame
    is lost whenever more than length - dimension of its bits are erased.

    >>> singleton_bound(3, 1, [0.5]).tolist()
    [0.125]
    """
    length = whole(length, "length", 1)
    spare = length - whole(dimension, "dimension", 0, length)
    return more_erased_than(spare, length, probabilities(erasures, "erasure"))


def erasure_limit(length: int, dimension: int, fer: float) -> float:
    """The erasure probability beyond which no code of this size has a FER below `fer`."""
    fer = probability(fer, "fer")
    return largest_passing(lambda x: singleton_bound(length, dimension, x)[0] < fer, (), 1e-6)
