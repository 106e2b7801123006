"""Parity-check matrices as lists of their ones: edge lists, triplets, and Matrix Market.

Triplets need four or more lines. Their largest indices give the size, unless a line does. An edge
list may name its sizes, in lines like `nc: 6`, `mc: 3` and `nnz: 9`, and a line like
`puncture [2]: 0 1` is then skipped. In both, the indices count from 0 if any is 0, and else from 1.
Matrix Market's `coordinate` may be pattern, integer or real, and general or symmetric.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from helpers.codes.code import Code
from helpers.support.validation import code_size, whole
from pd_gldpc.formats.text import SETTING, Row, Text, cells, expect, expect_end, next_row, position

# The names that a header may give each size. Where nc stands beside nv, it counts the checks.
_BIT_KEYS = ("nv", "n", "columns", "cols", "bits", "variables", "nc")
_CHECK_KEYS = ("mc", "m", "rows", "checks", "nc")
_EDGE_KEYS = ("nnz", "edges")


def matrix_of(checks: ArrayLike, bits: ArrayLike, m: int, n: int) -> sparse.coo_matrix:
    """The m by n matrix with a one at each (check, bit), none of which may come twice."""
    pairs, counts = np.unique(
        np.array(checks, np.int64) * n + np.array(bits, np.int64), return_counts=True
    )
    if (counts > 1).any():
        i, j = divmod(pairs[counts.argmax()], n)
        raise ValueError(f"check {i + 1} and bit {j + 1} are joined twice")
    return sparse.coo_matrix((np.ones(len(pairs), np.int8), np.divmod(pairs, n)), (m, n))


def neighbour_matrix(body: Sequence[Row], size: int) -> sparse.coo_matrix:
    """A row for each line of neighbours, which count from 1 to `size`. Zeros only pad."""
    pairs = []
    for node, (line, listed) in enumerate(body):
        for neighbour in listed:
            if neighbour != 0:
                pairs.append((node, position(neighbour, size, line, "node")))
    nodes, neighbours = np.reshape(pairs, (-1, 2)).T
    return matrix_of(nodes, neighbours, len(body), size)


def edge_list(
    data: Iterator[Row], valued: bool = False, symmetric: bool = False, first: int = 1
) -> Code:
    """Checks, bits and edges; then a check and a bit on each line, perhaps with a value."""
    m, n, edges = expect(next(data, None), 3, "the header")
    code_size(n, m, edges)
    checks = []
    bits = []
    width = 3 if valued else 2
    for k in range(edges):
        line, (i, j, *value) = next_row(data, width, f"entry {k + 1} of {edges}")
        if valued and whole(value[0], f"line {line}: an entry", 0, 1) == 0:
            continue
        ones = [(i, j)]
        if symmetric and i != j:
            ones.append((j, i))
        for check, bit in ones:
            checks.append(position(check, m, line, "check", first))
            bits.append(position(bit, n, line, "bit", first))
    expect_end(data)
    return Code(matrix_of(checks, bits, m, n))


def _settings(text: Text) -> dict[str, int]:
    """The numbers that the titles of `text` give, as in `n: 6`, by their names in lower case."""
    values = {}
    for _, line in text.titles:
        setting = SETTING.fullmatch(line)
        if setting and setting["value"]:
            values[setting["name"].lower()] = int(setting["value"])
    return values


def _take(values: dict[str, int], keys: Sequence[str]) -> int | None:
    """Remove and return the value of the first of these `keys` that has one."""
    for key in keys:
        if key in values:
            return values.pop(key)
    return None


def keyed_sizes(text: Text) -> list[int]:
    """Checks, bits and perhaps edges, if `key: value` lines give them above lines of pairs."""
    values = _settings(text)
    bits = _take(values, _BIT_KEYS)
    checks = _take(values, _CHECK_KEYS)
    edges = _take(values, _EDGE_KEYS)
    widths = [len(cells(line)) for _, line in islice(text.body(), 3)]
    if not bits or not checks or widths != [2, 2, 2]:
        return []
    return [checks, bits] if edges is None else [checks, bits, edges]


def keyed_edge_list(sizes: list[int], pairs: list[Row]) -> tuple[Code, int]:
    """The code of these `pairs`, and whether they count from 0 or from 1."""
    first = 0 if any(0 in row.numbers for row in pairs) else 1
    if len(sizes) == 2:  # the number of edges was not given
        sizes = [*sizes, len(pairs)]
    header = Row(0, sizes)
    return edge_list(iter([header, *pairs]), first=first), first


def _split_triplets(data: Sequence[Row]) -> tuple[Row | None, Sequence[Row]]:
    """The line that gives the size, if there is one, and the lines of the ones.

    That is a first line `rows columns ones`, or as for MATLAB's spconvert a last `rows columns 0`.
    """
    if len(data) > 1 and data[0].numbers[2:] not in ([1], []):
        return data[0], data[1:]
    if len(data) > 1 and data[-1].numbers[2:] == [0]:
        return data[-1], data[:-1]
    return None, data


def are_triplets(top: Sequence[Row]) -> bool:
    """Whether these lines are `row column 1`, and too many for a matrix of three columns."""
    _, ones = _split_triplets(top)
    is_listed = all(len(row.numbers) == 3 for row in top) and all(r.numbers[2] == 1 for r in ones)
    places = {tuple(row.numbers[:2]) for row in ones}
    return is_listed and len(places) == len(ones) > 3 and max(map(max, places)) > 1


def triplets(data: Sequence[Row]) -> tuple[sparse.coo_matrix, str]:
    """The matrix with a one at each `row column 1`, and a note on how it was read."""
    size, ones = _split_triplets(data)
    listed = np.array([expect(row, 3, "a triplet") for row in ones])
    first = 0 if 0 in listed[:, :2] else 1
    m, n = (listed[:, :2].max(axis=0) + 1 - first).tolist()
    if size:
        m, n, count = expect(size, 3, "the size")
        if count not in (0, len(ones)):
            raise ValueError(f"line {size.line}: it announces {count} ones, above {len(ones)}")
    code_size(n, m, len(ones))
    checks = []
    bits = []
    for line, (i, j, value) in ones:
        whole(value, f"line {line}: the value of a triplet", 1, 1)
        checks.append(position(i, m, line, "row", first))
        bits.append(position(j, n, line, "column", first))
    return matrix_of(checks, bits, m, n), f"they count from {first}, and give a {m}x{n} matrix"


def matrix_market(text: str, data: Iterator[Row]) -> Code:
    """The Matrix Market file `text`, whose rows of numbers are `data`."""
    found = re.search(r"%%matrixmarket([^\r\n]*)", text[:1200].lower())
    if not found:
        raise ValueError("line 1: the %%MatrixMarket banner is missing")
    banner = re.findall(r"[\w-]+", found[1])
    match banner:
        case ["matrix", "coordinate", "pattern" | "integer" | "real", "general" | "symmetric"]:
            _, _, entries, symmetry = banner
            return edge_list(data, valued=entries != "pattern", symmetric=symmetry == "symmetric")
        case ["matrix", "array", "integer" | "real", "general"]:
            m, n = expect(next(data, None), 2, "the header")
            code_size(n, m, m * n)
            values = [expect(next(data, None), 1, "an entry")[0] for _ in range(m * n)]
            expect_end(data)
            return Code(np.reshape(values, (n, m)).T)
    raise ValueError(f"the Matrix Market kind {' '.join(banner)!r} is not read")
