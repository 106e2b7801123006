"""Codes with a line for each check, as PEG programs write them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from helpers.codes.code import Code
from helpers.support.validation import code_size
from pd_gldpc.formats.edge_lists import neighbour_matrix
from pd_gldpc.formats.text import Row


class Header(NamedTuple):
    """The sizes above a list of checks."""

    bits: int
    checks: int
    lines: int  # how many lines it takes up


def header_of(data: Sequence[Row]) -> Header | None:
    """Bits, checks and perhaps the longest list: on one line padded with zeros, or one a line."""
    lines = 1
    for k, row in enumerate(data[:4]):
        if len(row.numbers) != 1:  # so the k lines above it each hold one size
            lines = max(k, 1)
            break
    sizes = np.trim_zeros([size for row in data[:lines] for size in row.numbers], "b")
    longest = max((len(row.numbers) for row in data[lines:]), default=0)
    if len(sizes) < 2 or min(sizes) < 1 or list(sizes[2:]) not in ([], [longest]):
        return None
    checks, bits = sorted(sizes[:2])
    return Header(bits, checks, lines)


def advice_on(lists: Sequence[Sequence[int]]) -> str:
    """What it takes to read these lines, if they seem to list each check's bits in another way."""
    header = header_of([Row(0, list(numbers)) for numbers in lists])
    has_sizes = header is not None and header.checks == len(lists) - header.lines
    if header and has_sizes:
        lists = lists[header.lines :]
    lists = [np.trim_zeros(list(bits), "b") for bits in lists]  # without their padding
    named = set().union(*lists)
    first = 0 if 0 in named else 1
    are_sets = all(len(set(bits)) == len(bits) > 2 for bits in lists)
    has_every_bit = named == set(range(first, first + len(named)))
    if not (are_sets and has_every_bit and len(named) > len(lists) > 2):
        return ""
    steps = [] if has_sizes else [f"add the sizes '{len(named)} {len(lists)}' as a first line"]
    if first == 0:
        steps.append("count the bits from 1")
    return f"if each line lists the bits of a check, {', and '.join(steps)}" if steps else ""


def check_lists(data: Sequence[Row]) -> Code:
    """Below the header, each check's bits, counted from 1 and perhaps padded with zeros."""
    header = header_of(data)
    if header is None or header.checks != len(data) - header.lines:
        raise ValueError(
            "it must give the numbers of bits and of checks, and then a line for each check "
            "with its bits, counted from 1"
        )
    code_size(header.bits, header.checks, 0)
    return Code(neighbour_matrix(data[header.lines :], header.bits))
