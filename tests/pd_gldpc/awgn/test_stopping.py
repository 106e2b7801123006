"""When decoding and counting stop, by default and at the limits, and what a point prints."""

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from pd_gldpc.awgn import simulation
from pd_gldpc.awgn.sum_product import Rules, decoded, layout_of

PAIR = h.Code([[1, 1]])


def chain_of(bits):
    return h.Code(np.eye(bits - 1, bits) + np.eye(bits - 1, bits, 1))


def test_news_goes_back_along_a_chain_by_one_bit_in_each_of_fifty_iterations():
    beliefs = pg.awgn.decode(chain_of(60), [0] * 59 + [3])
    assert beliefs.tolist() == [0] * 9 + [3] * 51


def test_decoding_stops_at_the_first_codeword_unless_told_not_to():
    assert pg.awgn.decode(chain_of(3), [1, 2, 4]).tolist() == [3, 7, 7]
    assert pg.awgn.decode(chain_of(3), [1, 2, 4], stop_early=False).tolist() == [7, 7, 7]
    for llrs, taken in ([0, 0, 0, 3], 3), ([0, 0, 0, -3], 1):
        assert decoded(layout_of(chain_of(4)), np.array(llrs), Rules(9), True)[1] == taken


@pytest.mark.parametrize("llrs", [[1e-9, 2e-9], [0.9, 1.5], [1.0, 1.1], [2, 30], [-3, 5]])
def test_a_check_answers_by_the_tanh_rule(llrs):
    answer = pg.awgn.decode(h.Code([[1, 1, 1]]), [*llrs, 0], 1)[2]
    exact = 2 * np.arctanh(np.tanh(np.array(llrs) / 2).prod())
    assert answer == pytest.approx(exact, rel=1e-13, abs=0)


def test_by_default_a_point_has_100_errors_of_50_iterations_from_seed_one():
    (point,) = pg.awgn.simulate(PAIR, 0.0)
    assert point.errors == 100 and [point] == pg.awgn.simulate(PAIR, 0.0, seed=1)
    (slow,) = pg.awgn.simulate(h.lift(h.Ensemble([[3, 3]]), 100), -10, frames=4)
    assert slow.iterations == 50


def test_one_error_one_frame_one_iteration_and_one_counted_bit_are_enough():
    (point,) = pg.awgn.simulate(PAIR, 20, 1, 1, 1, counted=[1])
    assert (point.frames, point.bits, point.iterations) == (1, 1, 1)
    for name, value in ("errors", 0), ("frames", 0), ("iterations", 10**6 + 1):
        with pytest.raises(ValueError, match=name):
            pg.awgn.simulate(PAIR, 0.0, **{name: value})


def test_a_punctured_bit_that_nothing_tells_is_wrong_in_every_frame():
    code = h.Code([[1, 1, 0]], punctured=[2])
    (point,) = pg.awgn.simulate(code, 20, frames=20)
    assert point.residuals == ((1, 20),)
    assert simulation._frame_llrs(layout_of(code), 1.0, (1,), 5)[2] == 0


def test_a_point_prints_its_bit_error_rate_only_if_it_has_errors():
    lossy = repr(pg.awgn.GaussianPoint(1.5, 10, 2, "frames", 100, ((5, 2),)))
    assert lossy.startswith("Eb/N0 1.50 dB") and lossy.endswith("BER 1.00e-02, stopped at frames")
    assert "BER" not in repr(pg.awgn.GaussianPoint(1.5, 10, 0, "frames", 100))
