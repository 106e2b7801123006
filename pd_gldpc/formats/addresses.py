"""The address tables of DVB-S2 and DVB-S2X (ETSI EN 302 307, parts 1 and 2).

A table has a row for each 360 message bits. It does not give the length of its frame, so that
must follow from the number of rows and from how far the addresses reach.

The length is the least of 16200, 32400 and 64800 that has room for the addresses. A table is
refused if its addresses stop well short of that. It is also refused if the standard has no table
with so many rows, unless the caller gives kind="DVB-S2".
"""

from collections.abc import Sequence

import numpy as np

from helpers.codes.code import Code
from helpers.support.validation import code_size, whole
from pd_gldpc.formats.edge_lists import matrix_of
from pd_gldpc.formats.text import Row

_GROUP = 360
# The numbers of rows that the standard's tables have, by the length of the frame. They are
# those of the tables in GNU Radio's gr-dtv.
_DVB_S2_ROWS = {
    16200: (9, 15, 18, 20, 27, 30, 33, 35, 37, 40),
    32400: (),
    64800: (45, 60, 72, 90, 108, 120, 135, 144, 150, 160, 162),
}
_DVB_S2X_ROWS = {  # those that it adds
    16200: (11, 12, 14, 21, 24, 26, 32),
    32400: (18, 22, 30),
    64800: (40, 52, 81, 96, 99, 100, 104, 112, 115, 116, 124, 125, 128, 130, 132, 140, 154),
}
_NO_LUCK = 1e-6  # addresses that were drawn at random stop so far short less often than this


def _largest(data: Sequence[Row]) -> int:
    return max(max(row.numbers) for row in data)


def _shortest_frame(data: Sequence[Row]) -> int:
    """The shortest frame that has room for these addresses and their message bits; else 0."""
    return next((n for n in _DVB_S2_ROWS if n - _GROUP * len(data) > _largest(data)), 0)


def reaches_into_a_frame(data: Sequence[Row]) -> bool:
    """Whether the addresses reach at least halfway through the parity bits of some frame."""
    return 0 < _shortest_frame(data) - _GROUP * len(data) < 2 * _largest(data)


def _length_of(data: Sequence[Row], any_rate: bool) -> tuple[int, bool]:
    """The length of the frame, and whether the standard has a table of this size for it."""
    n = _shortest_frame(data)
    largest = _largest(data)
    found = f"it has {len(data)} rows, and addresses up to {largest}"
    if not n:
        raise ValueError(f"{found}, which fit no frame of 16200, 32400 or 64800 bits")
    m = n - _GROUP * len(data)
    count = sum(len(row.numbers) for row in data)
    if (max(largest + 1, 0) / m) ** count < _NO_LUCK:
        raise ValueError(
            f"{found}. They stop well short of the {m} parity bits that a DVB-S2 frame of {n} "
            "would have. Rows may be missing, or the table is for another length"
        )
    is_standard = len(data) in _DVB_S2_ROWS[n] + _DVB_S2X_ROWS[n]
    if not is_standard and not any_rate:
        raise ValueError(
            f"{found}, but no address table of DVB-S2 or DVB-S2X has that size. Rows may be "
            f"missing. If it is whole, and for a frame of {n} bits, give kind='DVB-S2'"
        )
    return n, is_standard


def address_table(data: Sequence[Row], any_rate: bool = False) -> tuple[Code, str]:
    """The code, with m parity bits after the message bits; and a note on its size.

    Bit i of a group joins the checks x + i m / 360, modulo m, for each address x in its row.
    Parity bit j joins the checks j and j + 1.
    """
    if all(row.numbers[0] == len(row.numbers) - 1 for row in data):
        raise ValueError("each row begins with the count of its addresses; remove those counts")
    n, is_standard = _length_of(data, any_rate)
    k = _GROUP * len(data)
    m = n - k
    i, j = np.arange(_GROUP), np.arange(m)
    checks = [j, j[1:]]
    bits = [k + j, k + j[:-1]]
    for group, (line, addresses) in enumerate(data):
        code_size(n, m, _GROUP * (len(checks) + len(addresses)))
        for x in addresses:
            checks.append((whole(x, f"line {line}: an address") + i * (m // _GROUP)) % m)
            bits.append(group * _GROUP + i)
    note = f"its {len(data)} rows give {k} message bits in a frame of {n}"
    if not is_standard:
        note += ", which is no size of DVB-S2 or DVB-S2X; if rows are missing, the code is wrong"
    return Code(matrix_of(np.concatenate(checks), np.concatenate(bits), m, n)), note
