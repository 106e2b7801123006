"""Breaking stopping sets by trades."""

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from pd_gldpc.design.edge_swaps import breaking_swaps, swapped

DESIGN, N = h.design("rate_1_2_finite"), 120


@pytest.mark.parametrize("seed", range(3))
def test_trades_break_the_sets_and_keep_the_protograph(seed):
    code = h.lift(DESIGN, N, seed, method="random")
    sets = pg.stopping_sets(code, 0.4, 5000).sets[:4]
    mended = swapped(code, breaking_swaps(code, N, sets, seed))
    assert len(sets) == 4 and mended.gc_nodes[0][0] == code.gc_nodes[0][0]
    for bits in sets:
        word = np.where(np.isin(range(code.bits), bits), h.ERASED, 0)
        assert (h.decode(code, word) == word).all() and (h.decode(mended, word) != word).any()
    blocks = mended.checks.toarray().reshape(8, N, 16, N)
    assert (blocks.sum(axis=1) == DESIGN.base[:, :, None]).all()
    assert (blocks.sum(axis=3) == DESIGN.base[:, None, :]).all()


def test_a_trade_of_another_code_is_refused():
    with pytest.raises(ValueError, match="does not fit"):
        swapped(h.Code([[1, 1, 0], [0, 1, 1]]), [(0, 2, 1, 0)])
