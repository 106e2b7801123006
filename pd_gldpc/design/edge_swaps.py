"""Breaking known stopping sets of a lifted code, by swapping one edge of each.

A swap stays within one block of the lifting, so the code stays in its ensemble. In a long code
a random swap hardly ever makes a new small set.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from helpers.codes.code import Code

_TRIES = 100


class Swap(NamedTuple):
    """`check` and `other_check` exchange `bit` and `other_bit`."""

    check: int
    bit: int
    other_check: int
    other_bit: int


def swapped(code: Code, swaps: Iterable[Sequence[int]]) -> Code:
    """`code` after these swaps, one after the other."""
    checks = code.checks
    for swap in swaps:
        check, bit, other_check, other_bit = swap
        for c, old, new in (check, bit, other_bit), (other_check, other_bit, bit):
            members = checks.indices[checks.indptr[c] : checks.indptr[c + 1]]
            if old not in members or new in members:
                raise ValueError(f"the swap {list(swap)} does not fit this code")
            members[members == old] = new
    checks.has_canonical_format = checks.has_sorted_indices = False
    return Code(checks, code.gc_nodes, code.punctured)


def _breaking_swap(
    code: Code, factor: int, members: Sequence[int], rng: np.random.Generator
) -> Swap | None:
    """A swap that leaves some check with just one of the `members`, if one can be found."""
    checks = code.checks
    pairs = np.flatnonzero(checks[:, list(members)].getnnz(axis=1) == 2)
    for _ in range(_TRIES if len(pairs) else 0):
        check = rng.choice(pairs)
        other_check = check // factor * factor + rng.integers(factor)
        own, others = checks[check].indices, checks[other_check].indices
        bit = rng.choice(np.intersect1d(own, members))
        other_bit = rng.choice(others[others // factor == bit // factor])
        if other_bit not in members and other_bit not in own and bit not in others:
            return Swap(int(check), int(bit), int(other_check), int(other_bit))
    return None


def breaking_swaps(code: Code, factor: int, sets: Iterable[Sequence[int]], seed: int) -> list[Swap]:
    """Swaps that break the stopping `sets` of a lifting by `factor` that has no GC rows."""
    rng = np.random.default_rng(seed)
    swaps = []
    for members in sets:
        is_broken = (code.checks[:, list(members)].getnnz(axis=1) == 1).any()
        swap = None if is_broken else _breaking_swap(code, factor, members, rng)
        if swap:
            swaps.append(swap)
            code = swapped(code, [swap])
    return swaps
