"""The alist format: two sizes, two largest degrees, each node's degree, each node's neighbours.

MacKay's files begin with the bits, and Radford Neal's with the checks. The readers here
return the matrix with the first side as its columns, whichever side that is.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product

import numpy as np
from scipy import sparse

from helpers.codes.code import Code
from helpers.files.edge_lists import matrix_of, neighbour_matrix
from helpers.files.text import Row, expect, expect_end, position
from helpers.support.validation import MAX_BITS, code_size, whole


def _both_halves(n: int, m: int, largest: list[int], body: list[Row]) -> sparse.coo_matrix:
    """The whole format, in which line breaks do not matter. The two halves must agree."""
    numbers = ((line, value) for line, row in body for value in row)
    sides = []
    for size, most in zip((n, m), largest, strict=True):
        listed = islice(numbers, size)
        sides.append([whole(d, f"line {at}: a degree", 0, min(most, MAX_BITS)) for at, d in listed])
        if len(sides[-1]) < size:
            raise ValueError("the file ends within the lists of degrees")
    if sum(sides[0]) != sum(sides[1]):
        raise ValueError(f"bit degrees sum to {sum(sides[0])}, check degrees to {sum(sides[1])}")
    code_size(n, m, sum(sides[0]))
    entries, halves = ((line, value) for line, value in numbers if value), []  # zeros only pad
    for degrees, size, what in zip(sides, (m, n), ("check", "bit"), strict=True):
        others = [position(v, size, at, what) for at, v in islice(entries, sum(degrees))]
        if len(others) < sum(degrees):
            raise ValueError(f"the file ends within the lists of each node's {what}s")
        halves.append((np.repeat(np.arange(len(degrees)), degrees), others))
    expect_end(Row(line, [value]) for line, value in entries)
    (bits, their_checks), (checks, their_bits) = halves
    matrix = matrix_of(their_checks, bits, m, n)
    i, j = (matrix != matrix_of(checks, their_bits, m, n)).nonzero()
    if len(i):
        raise ValueError(f"the two halves disagree on whether check {i[0] + 1} has bit {j[0] + 1}")
    return matrix


def _one_half(n: int, m: int, largest: list[int], body: list[Row]) -> sparse.coo_matrix | None:
    """A line for each node of one side only, if that fits all the degrees that the file gives."""
    for skipped, by_bit in product((0, 2), (True, False)):  # with or without the lists of degrees
        if len(body) - skipped != (n if by_bit else m):
            continue
        with suppress(ValueError):
            lists = body[skipped:]
            matrix = neighbour_matrix(lists, m).T if by_bit else neighbour_matrix(lists, n)
            degrees = [matrix.getnnz(axis=axis).tolist() for axis in (0, 1)]
            stated = [row for _, row in body[:skipped]]
            if [max(side) for side in degrees] == largest and stated in ([], degrees):
                return matrix
    return None


def alist(data: Iterator[Row]) -> sparse.coo_matrix:
    """The matrix of an alist that has both its halves, or just one."""
    n, m = expect(next(data, None), 2, "the header")
    code_size(n, m, 0)
    largest, body = expect(next(data, None), 2, "the line of largest degrees"), list(data)
    try:
        return _both_halves(n, m, largest, body)
    except ValueError:
        matrix = _one_half(n, m, largest, body)
        if matrix is None:
            raise
        return matrix


def has_checks_first(matrix: sparse.coo_matrix) -> bool:
    """Whether the columns are the checks: they are fewer, and as bits would leave little rate."""
    m, n = matrix.shape
    if n >= m:
        return False
    try:
        rank = m - Code(matrix.T).dimension
    except ValueError:  # too large to find out
        return True
    return n - rank < n / 4
