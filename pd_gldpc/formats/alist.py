"""The alist format: two sizes, two largest degrees, each node's degree, each node's neighbours.

MacKay's files begin with the bits, and Radford Neal's with the checks. The readers here
return the matrix with the first side as its columns, whichever side that is.

The smaller side is taken for the checks, unless a code has more checks than bits. So a file that
begins with `500 1000` has 500 bits only if its rank is 375 or less, which leaves them a rate of at
least 1/4. Lists may be padded with zeros. If both sides list the edges, they must agree.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product

import numpy as np
from scipy import sparse

from helpers.codes.code import Code
from helpers.support.compiled import Array
from helpers.support.validation import MAX_BITS, code_size, whole
from pd_gldpc.formats.edge_lists import matrix_of, neighbour_matrix
from pd_gldpc.formats.text import Row, expect, expect_end, position

_Numbers = Iterator[tuple[int, int]]  # each number of a file, after the number of its line


def _degrees(numbers: _Numbers, nodes: int, largest: int) -> list[int]:
    """Read the degrees of one side's `nodes`."""
    degrees = []
    for line, degree in islice(numbers, nodes):
        degrees.append(whole(degree, f"line {line}: a degree", 0, min(largest, MAX_BITS)))
    if len(degrees) < nodes:
        raise ValueError("the file ends within the lists of degrees")
    return degrees


def _half(numbers: _Numbers, degrees: list[int], others: int, what: str) -> tuple[Array, list[int]]:
    """Read the neighbours, among so many `others`, of nodes with these `degrees`.

    Returns the node and the neighbour of each edge.
    """
    edges = sum(degrees)
    neighbours = [position(value, others, line, what) for line, value in islice(numbers, edges)]
    if len(neighbours) < edges:
        raise ValueError(f"the file ends within the lists of each node's {what}s")
    return np.repeat(np.arange(len(degrees)), degrees), neighbours


def _both_halves(n: int, m: int, largest: list[int], body: list[Row]) -> sparse.coo_matrix:
    """The whole format, in which line breaks do not matter. The two halves must agree."""
    numbers = ((line, value) for line, row in body for value in row)
    largest_of_bits, largest_of_checks = largest
    bit_degrees = _degrees(numbers, n, largest_of_bits)
    check_degrees = _degrees(numbers, m, largest_of_checks)
    edges = sum(bit_degrees)
    if edges != sum(check_degrees):
        raise ValueError(f"bit degrees sum to {edges}, check degrees to {sum(check_degrees)}")
    code_size(n, m, edges)

    entries = ((line, value) for line, value in numbers if value != 0)  # zeros only pad
    bits, their_checks = _half(entries, bit_degrees, m, "check")
    checks, their_bits = _half(entries, check_degrees, n, "bit")
    expect_end(Row(line, [value]) for line, value in entries)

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
    largest = expect(next(data, None), 2, "the line of largest degrees")
    body = list(data)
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
