"""Erase and peel 256 frames at once, one bit of every word for each frame.

A linear code's erasure decoding does not depend on the codeword, so only the erasure
flags are tracked.
"""

from typing import NamedTuple

import numpy as np

from helpers.codes.packed import unpack
from helpers.erasure import lanes
from helpers.erasure.lanes import Lanes
from helpers.support.compiled import Array, kernel, subroutine
from helpers.support.randomness import random_word, substream

_DIGITS = 62  # binary places of the erasure probability
_SURE_DIGITS = 10  # these are compared without asking whether any frame is still tied


class _Generator(NamedTuple):
    """The state of xoshiro256++ (Blackman and Vigna), one generator in each 64-bit word."""

    a: Lanes
    b: Lanes
    c: Lanes
    d: Lanes


@subroutine
def _rotated(value: Lanes, bits: int) -> Lanes:
    return (value << lanes.repeat(bits)) | (value >> lanes.repeat(64 - bits))


@subroutine
def _next(generator: _Generator) -> tuple[Lanes, _Generator]:
    """A random bit for every frame, and the generator's next state."""
    a, b, c, d = generator
    word = _rotated(a + d, 23) + a
    c, d = c ^ a, d ^ b
    return word, _Generator(a ^ d, b ^ c, c ^ (b << lanes.repeat(17)), _rotated(d, 45))


@kernel
def draw(erased: Array, hidden: Array, erasure: float, state: Array) -> None:
    """Erase each `hidden` bit, and each other with probability `erasure` (to 2^-62).

    Every frame compares a random binary fraction with `erasure`, digit by digit. At the
    first place where they differ, it is erased if `erasure` has the 1. Each digit settles
    half of the frames, so about ten random words serve all 256.
    """
    seed = np.empty((4, lanes.WORDS), np.uint64)
    for k in range(seed.size):
        seed.flat[k] = random_word(state)
    generator = _Generator(
        lanes.load(seed, 0), lanes.load(seed, 1), lanes.load(seed, 2), lanes.load(seed, 3)
    )
    digits = np.int64(erasure * 2.0**_DIGITS)
    every_frame, no_frame = lanes.repeat(-1), lanes.repeat(0)
    for v in range(len(erased)):
        if hidden[v] or erasure == 1:
            lanes.store(erased, v, every_frame)
            continue
        lost, tied, place = no_frame, every_frame, _DIGITS - 1
        while place >= 0 and (place >= _DIGITS - _SURE_DIGITS or lanes.any_set(tied)):
            differs, generator = _next(generator)
            settled = tied & differs
            digit = lanes.repeat(-(digits >> place & 1))  # in every frame; -1 is all ones
            lost = lost | (settled & digit)
            tied = tied ^ settled
            place -= 1
        lanes.store(erased, v, lost)


@kernel
def peel(erased: Array, start: Array, bits: Array) -> None:
    """Sweep the checks until no frame moves. Check c holds bits[start[c]:start[c + 1]].

    A check is dropped once it is finished in every frame that still moves.
    """
    active = np.arange(len(start) - 1).astype(np.uint32)
    remaining, moving = np.uint64(len(active)), lanes.repeat(-1)
    while remaining and lanes.any_set(moving):
        kept, moved = np.uint64(0), lanes.repeat(0)
        for k in range(remaining):
            c = active[k]
            first, last = np.uint64(start[c]), np.uint64(start[c + np.uint32(1)])
            one = two = lanes.repeat(0)  # frames with at least one, and two, erased bits here
            for e in range(first, last):
                flags = lanes.load(erased, bits[e])
                two = two | (one & flags)
                one = one | flags
            moved = moved | (one ^ two)
            for e in range(first, last):  # a bit stays erased only in company
                lanes.store(erased, bits[e], lanes.load(erased, bits[e]) & two)
            active[kept] = c  # written always and kept if unfinished, to spare a branch
            kept += np.uint64(lanes.any_set(two & moving))
        remaining, moving = kept, moved


def lost_frames(erased: Array) -> Array:
    """For each frame, whether any bit is erased."""
    return unpack(np.bitwise_or.reduce(erased, keepdims=True), lanes.FRAMES)[0] == 1


@subroutine
def count_by_frame(erased: Array, counts: Array) -> None:
    """Add to `counts` the number of erased bits in each frame."""
    for v in range(len(erased)):
        if lanes.any_set(lanes.load(erased, v)):
            for w in range(lanes.WORDS):
                word = erased[v, w]
                if word:
                    for k in range(64):
                        counts[64 * w + k] += np.int32(word >> np.uint64(k)) & 1


@kernel
def residuals(
    start: Array, bits: Array, hidden: Array, erasure: float, key: Array, first: int, passes: int
) -> Array:
    """The number of bits left erased in each frame of `passes` passes, from pass `first` on."""
    left = np.zeros((passes, lanes.FRAMES), np.int32)
    erased = np.empty((len(hidden), lanes.WORDS), np.uint64)
    for p in range(passes):
        draw(erased, hidden, erasure, substream(key, first + p))
        peel(erased, start, bits)
        count_by_frame(erased, left[p])
    return left.ravel()
