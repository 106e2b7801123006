"""The inputs on which a student's function is tried: all the small ones, or many seeded ones."""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

import helpers as h
from helpers.show.functions import Case


def erasure_patterns() -> Iterator[Case]:
    """(H, bits), for every set of bits of three small codes."""
    sparse = np.array([[1, 1, 0, 0, 0], [0, 1, 1, 0, 0], [1, 0, 1, 0, 0], [0, 0, 1, 1, 1]])
    for matrix in h.hamming(7).parity_check, sparse, h.extended_hamming(8).parity_check:
        columns = range(matrix.shape[1])
        for size in columns:
            yield from ((matrix, list(bits)) for bits in combinations(columns, size + 1))


def regular_degrees() -> Iterator[Case]:
    """(bit_degree, check_degree)."""
    return ((bit, check) for bit in (3, 4, 5, 6) for check in range(bit + 1, 13))


def doped_sizes() -> Iterator[Case]:
    """(rows, columns, doped_columns, component)."""
    components = h.hamming(15), h.hamming(7), h.extended_hamming(8), h.single_parity_check(4)
    return product([2, 3, 4], [7, 8, 12], [0, 1, 2, 3], components)


def silent_bits() -> Iterator[Case]:
    """(p, mu)."""
    return product([0.5, 0.1, 0.3, 0.85, 0.0, 1.0], range(2, 16))


def pairs_of_rows() -> Iterator[Case]:
    """(pairs,): every list of up to three pairs on three rows, and then larger ones.

    Each larger one is a shuffled forest, with or without one more pair. So it takes all the pairs,
    in any order, to tell whether there is a cycle.
    """
    for size in 1, 2, 3:
        yield from ((list(pairs),) for pairs in product(product(range(3), repeat=2), repeat=size))
    rng = np.random.default_rng(1)
    for rows in np.repeat(range(4, 10), 60):
        pairs = [
            (row, rng.integers(row)) for row in range(1, rows) if row < 2 or rng.random() < 0.8
        ]
        if rng.random() < 0.5:
            pairs.append(tuple(rng.choice(rows, 2, replace=False)))
        renamed = rng.permutation(rows)[rng.permuted(rng.permutation(np.array(pairs)), axis=1)]
        yield ([tuple(pair) for pair in renamed.tolist()],)


def distributions() -> Iterator[Case]:
    """(variable, check), with one to three degrees on either side."""
    rng = np.random.default_rng(1)
    shares = [1.0], [0.4, 0.6], [0.25, 0.25, 0.5]
    for variable, check, _ in product(shares, shares, range(5)):
        bit_degrees = rng.permutation(range(2, 7)).tolist()
        check_degrees = rng.permutation(range(7, 13)).tolist()
        yield (
            dict(zip(bit_degrees, variable, strict=False)),
            dict(zip(check_degrees, check, strict=False)),
        )


def mutations() -> Iterator[Case]:
    """(A, B, C, scale, largest). No step ends on a half, which one may round either way."""
    rng = np.random.default_rng(1)
    for shape, scale, largest in product([(6,), (2, 4)], [0.6, 0.8, 0.57, 0.93], [2, 3, 5, 7]):
        yield *rng.integers(largest + 1, size=(3, *shape)), scale, largest


def code_sizes() -> Iterator[Case]:
    """(length, dimension, erasure)."""
    sizes = [(length, dimension) for length in range(2, 8) for dimension in range(1, length)]
    for size in [*sizes, (60, 40), (100, 50)]:
        yield from ((*size, erasure) for erasure in (0.5, 0.2, 0.4, 0.9))


def ratios() -> Iterator[Case]:
    """(a, b)."""
    return product([0.1, 0.5, 1.0, 3.0, 9.0], [0.2, 0.75, 1.0, 2.0, 5.0])
