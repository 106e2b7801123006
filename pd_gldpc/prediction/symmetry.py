"""The cyclic symmetry of a code, which lets one bit of each block stand for the whole block.

In a code made of circulants of size Z, turning every block of Z checks by one place moves each
bit onto another. We derive that move from the checks, since `h.lift` renumbers doped bits. Then
we verify it on the very graph that is peeled, so a wrong guess costs only time.

Some checks may break the symmetry, as the dual words of Hamming GC nodes do. Their bits are
*loose*. The symmetry still holds for the stopping sets that have no loose bit.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from helpers.codes.code import Code
from helpers.support.compiled import Array


class Symmetry(NamedTuple):
    """A permutation of bits that takes each stopping set with no loose bit to another."""

    image: Array  # by bit: where it goes. A loose bit stays in its place.
    loose: Array  # by bit: whether a check that breaks the symmetry may hold it

    def orbits(self) -> Array:
        """By bit, a number that it shares with exactly the bits that it can be moved to."""
        return _cycles(self.image)

    def copies(self, members: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        """The stopping set `members`, which is sorted, and each different set that it moves to."""
        yield members
        moved = np.array(members)
        if self.loose[moved].any():
            return
        while (copy := tuple(sorted(self.image[moved].tolist()))) != members:
            yield copy
            moved = np.array(copy)


def no_symmetry(bits: int) -> Symmetry:
    """The permutation that moves nothing, which suits every code."""
    return Symmetry(np.arange(bits), np.ones(bits, bool))


def peeling_matrix(code: Code) -> sparse.csr_matrix:
    """The checks that peeling uses, with each GC node as its dual words."""
    start, bits, _ = code._peeling
    return sparse.csr_matrix((np.ones(len(bits), bool), bits, start), (len(start) - 1, code.bits))


def _cycles(image: Array) -> Array:
    """By element, the number of its cycle in the permutation `image`."""
    n = len(image)
    moves = sparse.csr_matrix((np.ones(n, bool), image, np.arange(n + 1)), (n, n))
    return connected_components(moves, directed=False)[1]


def _tags(count: int) -> Array:
    """Random numbers. The sum of those of a set's elements tells it from other sets."""
    return np.random.default_rng(0).integers(2**64, size=count, dtype=np.uint64)


def _block_sizes(row_counts: list[int]) -> list[int]:
    """The sizes above 1 that divide all these counts, largest first."""
    common = math.gcd(*row_counts)
    sizes = np.arange(common, 1, -1)
    return list(sizes[common % sizes == 0].tolist())


def _turn_of_bits(groups: list[sparse.csr_matrix]) -> Array | None:
    """Where each bit goes if the rows of these matrices turn in the largest blocks that can."""
    by_bit = sparse.vstack(groups).T.tocsr().astype(np.uint64)
    tags = _tags(by_bit.shape[1])
    rows_of_bit = by_bit @ tags
    order = np.argsort(rows_of_bit, kind="stable")
    for z in _block_sizes([group.shape[0] for group in groups]):
        turned = by_bit @ np.roll(tags.reshape(-1, z), -1, axis=1).ravel()
        if np.array_equal(np.sort(turned), rows_of_bit[order]):
            image = np.empty_like(order)
            image[np.argsort(turned, kind="stable")] = order
            return image
    return None


def _verified(checks: sparse.csr_matrix, image: Array) -> Symmetry:
    """The permutation `image`, without the cycles that touch a check that it takes to no check.

    Tags only propose the check that another goes to. The two are then compared bit by bit.
    """
    moved = sparse.csr_matrix((checks.data, image[checks.indices], checks.indptr), checks.shape)
    tags = _tags(len(image))
    before, after = checks.astype(np.uint64) @ tags, moved.astype(np.uint64) @ tags
    order = np.argsort(before)
    proposed = order[np.searchsorted(before[order], after) % len(order)]
    is_broken = (moved.sorted_indices() != checks[proposed]).getnnz(axis=1) > 0
    cycles = _cycles(image)
    loose = np.isin(cycles, cycles[checks[is_broken].indices])
    return Symmetry(np.where(loose, np.arange(len(image)), image), loose)


def _as_rows(members: Array, bits: int) -> sparse.csr_matrix:
    """A row for each of these GC nodes, with a one at each of its bits."""
    start = np.arange(len(members) + 1) * members.shape[1]
    entries = np.ones(members.size, bool), members.flatten(), start
    return sparse.csr_matrix(entries, (len(members), bits))


def symmetry_of(code: Code) -> Symmetry:
    """The symmetry with the fewest orbits that the order of the code's checks suggests.

    GC nodes may or may not come in blocks as the checks do, so both guesses are tried.
    """
    guesses = [[code.checks]]
    if code.gc_nodes:
        guesses.append([code.checks, *(_as_rows(nodes, code.bits) for _, nodes in code.gc_nodes)])
    found = [no_symmetry(code.bits)]
    for groups in guesses:
        if (image := _turn_of_bits(groups)) is not None:
            found.append(_verified(peeling_matrix(code), image))
    return min(found, key=lambda symmetry: symmetry.orbits().max())
