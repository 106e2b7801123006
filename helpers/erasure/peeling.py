"""The erasure channel and its decoder, one frame at a time and with real bit values."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from helpers.codes.code import Code, Peeling
from helpers.support.compiled import Array, kernel
from helpers.support.validation import instance, probability, whole

ERASED = -1
NO_CODEWORD = "the received bits break a parity check: this is no erased codeword"


class Adjacency(NamedTuple):
    """The decoder's checks, by check and by bit."""

    start: Array  # check c holds bits[start[c]:start[c + 1]]
    bits: Array
    bit_start: Array  # bit v is in checks[bit_start[v]:bit_start[v + 1]]
    checks: Array


def adjacency(code: Code) -> Adjacency:
    """The checks of `code`, with each GC node as its dual words."""
    return adjacency_of(code._peeling)


def adjacency_of(graph: Peeling) -> Adjacency:
    """The checks of a code's `graph`, by bit as well."""
    start, bits, hidden = graph
    shape = len(start) - 1, len(hidden)
    by_bit = sparse.csr_matrix((np.ones(len(bits), bool), bits, start), shape).tocsc()
    return Adjacency(start, bits, by_bit.indptr.astype(np.uint32), by_bit.indices.astype(np.uint32))


@kernel
def fill_in_rounds(graph: Adjacency, word: Array) -> Array:
    """Fill in `word` round by round; returns each bit's round, or -1 if it stays erased."""
    found_in = np.zeros(len(word), np.int64)
    for v in range(len(word)):
        if word[v] == ERASED:
            found_in[v] = -1
    check_count = len(graph.start) - 1
    unknown, parity = np.zeros(check_count, np.int64), np.zeros(check_count, np.int64)
    ready = np.empty(check_count, np.int64)  # checks in the order that they get down to one bit
    tail = 0
    for c in range(check_count):
        for v in graph.bits[graph.start[c] : graph.start[c + 1]]:
            if word[v] == ERASED:
                unknown[c] += 1
            else:
                parity[c] ^= word[v]
        if unknown[c] == 1:
            ready[tail] = c
            tail += 1

    head, turn = 0, 0
    while head < tail:
        this_round, head, turn = ready[head:tail], tail, turn + 1
        for c in this_round:
            for v in graph.bits[graph.start[c] : graph.start[c + 1]]:
                if word[v] != ERASED:
                    continue
                word[v], found_in[v] = parity[c], turn
                for other in graph.checks[graph.bit_start[v] : graph.bit_start[v + 1]]:
                    unknown[other] -= 1
                    parity[other] ^= word[v]
                    if unknown[other] == 1:
                        ready[tail] = other
                        tail += 1

    for c in range(check_count):
        if parity[c] and not unknown[c]:
            raise ValueError(NO_CODEWORD)
    return found_in


def checked_word(code: Code, word: ArrayLike, symbols: list[int]) -> Array:
    """A copy of `word`, which must hold one of the `symbols` for each bit of `code`."""
    instance(code, Code, "code")
    word = np.asarray(word)
    if word.shape != (code.bits,) or not np.isin(word, symbols).all():
        raise ValueError(f"expected {code.bits} bits, punctured ones included, each in {symbols}")
    return np.array(word, np.int8)


def erase(code: Code, codeword: ArrayLike, erasure: float, seed: int = 1) -> Array:
    """What comes out of the erasure channel.

    Parameters
    ----------
    code : Code
        Finite code, such as `h.lift` or `pg.read_code` returns.
    codeword : array of `code.bits` zeros and ones
        Word that is sent, with its punctured bits included.
    erasure : float
        Chance that the channel erases a bit, from 0 to 1.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.

    Returns
    -------
    array of int8
        Copy of `codeword`, with ERASED (-1) for each bit that is erased or punctured.

    Examples
    --------
    >>> h.erase(h.Code([[1, 1, 1]], punctured=[2]), [1, 1, 0], 0.0).tolist()
    [1, 1, -1]
    """
    received = checked_word(code, codeword, [0, 1])
    chances = np.random.default_rng(whole(seed, "seed")).random(code.bits)
    received[chances < probability(erasure, "erasure")] = ERASED
    received[code.punctured] = ERASED
    return received


def peeling_rounds(code: Code, received: ArrayLike) -> Array:
    """The round in which `decode` finds each bit.

    In a round all nodes speak at once. For a code without GC nodes, that is an iteration. But in an
    iteration the GC nodes speak after the checks, and use what those have just found. So a doped
    code needs fewer iterations than rounds. To cap the iterations, use `decode`.

    Parameters
    ----------
    code : Code
        Finite code, such as `h.lift` or `pg.read_code` returns.
    received : array of `code.bits` ints
        Output of the channel, with the punctured bits included. Each value is 0, 1 or ERASED.

    Returns
    -------
    array of ints
        Round of each bit, counted from 1. A bit that was received has 0, and one that is never
        found has -1.

    Examples
    --------
    >>> h.peeling_rounds(h.Code([[1, 1, 0], [0, 1, 1]]), [1, -1, -1]).tolist()
    [0, 1, 2]
    """
    word = checked_word(code, received, [0, 1, ERASED])
    return fill_in_rounds(adjacency(code), word)
