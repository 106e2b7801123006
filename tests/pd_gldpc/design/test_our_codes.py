"""The codes that stand for our best designs, and for 5G."""

import pytest

import helpers as h
import pd_gldpc as pg
from pd_gldpc.design.our_codes import our_code


def test_the_rival_from_5g_has_rate_one_half():
    code = our_code("5G 1/2", 200, 1)
    assert (code.dimension, code.length) == (100, 200)
    assert (code.checks != pg.nr_code(100, 200).checks).nnz == 0


@pytest.mark.parametrize(
    ("length", "seed", "is_best"), [(1000, 1, True), (1000, 2, False), (2000, 1, False)]
)
def test_only_seed_one_at_its_own_length_is_the_best_lifting(length, seed, is_best, monkeypatch):
    seeds = []
    monkeypatch.setattr(h, "lift", lambda ensemble, factor, seed, method: seeds.append(seed))
    monkeypatch.setattr("pd_gldpc.design.our_codes.swapped", lambda *_: "swapped")
    assert (our_code("rate_1_2_1000", length, seed) == "swapped") == is_best
    assert is_best or seeds == [1000 + seed]
