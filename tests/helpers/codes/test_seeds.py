"""The codes that the default seed gives, which users rely on from one release to the next."""

import zlib

import numpy as np
import pytest

import helpers as h
from helpers.support import methods

HAMMING = h.hamming(7)
REGULAR = h.Ensemble([[3, 3]])
MIXED = h.Ensemble(
    [[2, 1, 1, 2, 1, 0], [1, 2, 1, 0, 1, 3]], {5: h.hamming(3)}, {0: 0.25}, {0: HAMMING}
)
WIDE = h.Ensemble([[3, 1] + [1] * 14, [0, 2] + [1] * 14], {0: h.hamming(3), 5: HAMMING}, {1: 0.3})
UNSTRUCTURED = h.Distribution({2: 0.3, 3: 0.7}, {7: 1}, HAMMING, 0.25)


def checksum(*arrays):
    return zlib.crc32(repr([np.asarray(array).tolist() for array in arrays]).encode())


def checksum_of(code):
    members = [nodes for _, nodes in code.gc_nodes]
    return checksum(*code.checks.sorted_indices().nonzero(), *members, code.punctured)


# The checksums were recorded with release 0.9.0. A change to one needs a new method version.
@pytest.mark.parametrize(
    ("ensemble", "factor", "recorded"),
    [
        (REGULAR, 3, 2296872932),
        (REGULAR, 5, 3929012422),
        (REGULAR, 6, 878746440),
        (REGULAR, 13, 3811989860),
        (REGULAR, 101, 3369784978),
        (h.design("AR4JA 1/2"), 41, 1565480674),
        (h.design("C2 8x16"), 30, 2707255912),
        (h.Ensemble([[1, 1, 7], [1, 2, 0]]), 40, 429723300),
        (h.Ensemble([[2, 2]]), 60, 2372078776),
        (MIXED, 24, 3785159533),
    ],
)
def test_an_untangled_lifting_stays_the_same(ensemble, factor, recorded):
    assert checksum_of(h.lift(ensemble, factor)) == recorded


@pytest.mark.parametrize(
    ("ensemble", "factor", "recorded"),
    [
        (REGULAR, 2400, 2734703864),
        (WIDE, 315, 830895194),
        (h.Ensemble([[1, 1, 1], [1, 1, 1]], {0: HAMMING}), 1680, 1738227497),
        (h.Ensemble([[2, 1]]), 7200, 862073326),
    ],
)
def test_a_lifting_by_circulants_stays_the_same(ensemble, factor, recorded):
    assert checksum_of(h.lift(ensemble, factor, method="peg")) == recorded


def test_a_prime_factor_has_no_circulants_and_is_untangled():
    assert checksum_of(h.lift(REGULAR, 13, method="peg")) == checksum_of(h.lift(REGULAR, 13))


def test_a_random_lifting_and_the_random_gldpc_codes_stay_the_same():
    assert checksum_of(h.lift(MIXED, 24, method="random")) == 2598684832
    assert checksum_of(h.random_gldpc(UNSTRUCTURED, 100)) == 1977634597
    assert checksum_of(h.random_gldpc(UNSTRUCTURED, 100, method="random")) == 1474770554


def test_the_message_stays_in_the_same_place():
    assert checksum(h.lift(REGULAR, 400, method="random").message_bits) == 3537897175
    assert checksum(h.lift(h.design("C2 8x16"), 30, method="random").message_bits) == 3329759470


@pytest.mark.parametrize(
    ("make", "method"),
    [
        (lambda: h.lift(REGULAR, 5), "lifting"),
        (lambda: h.lift(REGULAR, 2400, method="peg"), "circulant lifting"),
        (lambda: h.random_gldpc(UNSTRUCTURED, 100, method="random"), "random GLDPC code"),
    ],
)
def test_each_way_to_a_code_names_the_method_that_it_relies_on(make, method):
    with methods.recording() as used:
        make()
    assert used == {method}
