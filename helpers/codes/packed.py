"""Dense matrices over GF(2), with 64 entries of a row in each machine word."""

import numpy as np

from helpers.support.compiled import Array, kernel, subroutine

_ONE = np.uint64(1)


def pack(matrix: Array) -> Array:
    """Entry c of a row becomes bit c % 64 of word c // 64."""
    padded = np.pad(matrix, [(0, 0), (0, -matrix.shape[1] % 64)])
    return np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little")).view(np.uint64)


def unpack(words: Array, width: int) -> Array:
    """The first `width` entries of each row, as zeros and ones."""
    octets = np.ascontiguousarray(words).view(np.uint8)
    return np.unpackbits(octets, axis=1, count=width, bitorder="little")


def flip(words: Array, rows: Array, columns: Array) -> None:
    """Flip the entry (rows[k], columns[k]) for every k. No row may be listed twice."""
    words[rows, columns // 64] ^= _ONE << (columns % 64).astype(np.uint64)


@subroutine
def _first_one(row: Array) -> int:
    """The column of a packed row's first 1, or -1."""
    for w in range(len(row)):
        if row[w]:
            for k in range(64):
                if row[w] >> np.uint64(k) & _ONE:
                    return 64 * w + k
    return -1


@subroutine
def add_to(target: Array, source: Array) -> None:
    """Add one packed row to another."""
    for w in range(len(target)):
        target[w] ^= source[w]


@kernel
def eliminate(rows: Array, width: int) -> Array:
    """Gauss-Jordan on the first `width` columns of packed `rows`; each row's pivot, or -1.

    Rows are taken from the top, so a row has a pivot if it is independent of those above it.
    """
    pivots = np.full(len(rows), -1)
    holders = np.empty(len(rows), np.uint64)
    for r in range(len(rows)):
        c = _first_one(rows[r])
        if not 0 <= c < width:
            continue
        pivots[r] = c
        w, bit = c // 64, _ONE << np.uint64(c % 64)
        source = rows[r, w:].copy()
        count = 0
        for s in range(len(rows)):
            holders[count] = s  # written always and kept if it has the bit, to spare a branch
            count += (rows[s, w] & bit != 0) & (s != r)
        for s in holders[:count]:
            add_to(rows[s, w:], source)
    return pivots
