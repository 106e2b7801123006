"""Codes with a line for each check, as PEG programs write them, and DVB-S2's address tables."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from helpers.codes.code import Code
from helpers.files.edge_lists import matrix_of, neighbour_matrix
from helpers.files.text import Row
from helpers.support.validation import code_size, whole

_GROUP = 360  # DVB-S2 has a row of addresses for each group of so many message bits
_FRAMES = (16200, 64800)  # its two lengths


class Header(NamedTuple):
    """The sizes above a list of checks."""

    bits: int
    checks: int
    lines: int  # how many lines it takes up


def header_of(data: Sequence[Row]) -> Header | None:
    """Bits, checks and perhaps the longest list: on one line padded with zeros, or one a line."""
    single = next((k for k, row in enumerate(data[:4]) if len(row.numbers) != 1), 0)
    lines = max(single, 1)
    sizes = np.trim_zeros([size for row in data[:lines] for size in row.numbers], "b")
    longest = max((len(row.numbers) for row in data[lines:]), default=0)
    if len(sizes) < 2 or min(sizes) < 1 or list(sizes[2:]) not in ([], [longest]):
        return None
    checks, bits = sorted(sizes[:2])
    return Header(bits, checks, lines)


def check_lists(data: Sequence[Row]) -> Code:
    """Below the header, each check's bits, counted from 1 and perhaps padded with zeros."""
    header = header_of(data)
    if header is None or header.checks != len(data) - header.lines:
        raise ValueError("it must give the bits, the checks, and then a line for each check")
    code_size(header.bits, header.checks, 0)
    return Code(neighbour_matrix(data[header.lines :], header.bits))


def parity_bits_for(data: Sequence[Row]) -> int:
    """Of the shorter frame that has room for these addresses and their message bits; else 0."""
    largest = max(max(row.numbers) for row in data)
    return next((m for n in _FRAMES if (m := n - _GROUP * len(data)) > largest), 0)


def address_table(data: Sequence[Row]) -> Code:
    """The code of ETSI EN 302 307, with m parity bits after the message bits.

    Bit i of a group joins the checks x + i m / 360, modulo m, for each address x in its row.
    Parity bit j joins the checks j and j + 1.
    """
    m, k = parity_bits_for(data), _GROUP * len(data)
    if not m:
        raise ValueError(f"its addresses fit no frame of {_FRAMES[0]} or {_FRAMES[1]} bits")
    i, j = np.arange(_GROUP), np.arange(m)
    checks, bits = [j, j[1:]], [k + j, k + j[:-1]]
    for group, (line, addresses) in enumerate(data):
        code_size(k + m, m, _GROUP * (len(checks) + len(addresses)))
        for x in addresses:
            checks.append((whole(x, f"line {line}: an address") + i * (m // _GROUP)) % m)
            bits.append(group * _GROUP + i)
    return Code(matrix_of(np.concatenate(checks), np.concatenate(bits), m, k + m))
