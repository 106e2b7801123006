"""Random numbers for kernels. A stream's whole state is an array of one 64-bit word."""

import numpy as np

from helpers.support.compiled import Array, kernel, subroutine

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # the step of SplitMix64


def stream(*key: int) -> Array:
    """The state of a random stream that depends on `key` alone."""
    return np.random.SeedSequence(key).generate_state(1, np.uint64)


def as_key(level: float) -> int:
    """The 64 bits of `level`, so that each point of a curve gets a stream of its own."""
    return int(np.float64(level).view(np.uint64))


@kernel
def random_word(state: Array) -> np.uint64:
    """The next 64 bits of SplitMix64 (Steele, Lea and Flood)."""
    state[0] += _GOLDEN
    z = state[0]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@kernel
def substream(state: Array, index: int) -> Array:
    """An independent stream for item `index`, so that work can be split in any way."""
    child = state.copy()
    child[0] += np.uint64(index) * _GOLDEN
    child[0] = random_word(child)
    return child


@kernel
def uniform(state: Array) -> float:
    """A number in [0, 1)."""
    return float(np.int64(random_word(state) >> np.uint64(11))) * 2.0**-53


@kernel
def below(state: Array, n: int) -> int:
    """An integer in [0, n)."""
    return int(uniform(state) * n)


@subroutine
def one_in(state: Array, n: int) -> bool:
    """True with probability 1 / n."""
    return below(state, n) == 0


@subroutine
def shuffle(state: Array, items: Array) -> None:
    """Put `items` into a uniformly random order (Fisher and Yates)."""
    for last in range(len(items) - 1, 0, -1):
        other = below(state, last + 1)
        items[last], items[other] = items[other], items[last]
