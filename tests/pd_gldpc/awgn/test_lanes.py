"""The fast decoder's bookkeeping: its guesses, its checks, and when it gives a frame up."""

import numpy as np
import pytest

import helpers as h
from pd_gldpc.awgn import floats, lanes
from pd_gldpc.awgn.sum_product import Rules, layout_of


def decoding(code, iterations=50):
    layout = layout_of(code)
    return layout, lanes.decoder_for(layout, Rules(iterations), np.arange(code.bits) > 0)


@pytest.mark.parametrize("count", [1, 2, 3, 5, 100])
def test_each_value_starts_a_line_of_the_cache(count):
    values = floats.ones(count)
    assert values.shape == (count, 16) and values.ctypes.data % 64 == 0 and (values == 1).all()


def test_even_odds_are_guessed_as_one_and_either_end_of_the_range_is_saturated():
    layout, decoder = decoding(h.Code([[1, 1]]))
    decoder.belief[:] = 0.5
    decoder.belief[0, :6] = [1, 0.999, 1e18, 1e-18, 0.9e18, 1.1e-18]
    assert lanes._guess(decoder) == 0b001100
    assert decoder.guesses.tolist() == [0b010101, 0]


def test_a_lane_fails_if_it_breaks_any_check():
    layout, decoder = decoding(h.Code([[1, 1, 0], [0, 1, 1]]))
    decoder.guesses[:] = [0x7FFF, 0, 0x8000]
    assert lanes._failing_lanes(layout, decoder) == 0xFFFF
    decoder.guesses[:] = [0b1011, 0b1110, 0b1000]
    assert lanes._failing_lanes(layout, decoder) == 0b0111


@pytest.mark.parametrize(
    ("wrong", "ends", "is_trapped"),
    [
        ([9, 9, 9, 9, 9], False, True),
        ([9, 9, 9, 9], False, False),
        ([9, 8, 7, 6, 5, 4], False, False),
        ([9, 50, 8, 9, 7, 7, 8], False, True),
        ([40] * 5, False, True),
        ([41] * 6, True, False),
        ([40], True, True),
    ],
)
def test_a_frame_is_trapped_after_four_setbacks_at_forty_bits_or_fewer(wrong, ends, is_trapped):
    _, decoder = decoding(h.Code(np.ones((1, 60))))
    verdicts = []
    for bits in wrong:
        decoder.guesses[:] = np.where(np.arange(60) < bits, 0b1000, 0b0111)
        verdicts.append(bool(lanes._looks_trapped(decoder, 3, ends)))
    assert verdicts == [False] * (len(wrong) - 1) + [is_trapped]


@pytest.mark.parametrize(("cap", "taken"), [(50, 5), (3, 3)])
def test_only_a_saturated_frame_is_given_up_and_its_lane_starts_afresh(cap, taken):
    """The check of the first three bits stays broken, and the last bit may saturate."""
    layout, decoder = decoding(h.Code([[1, 1, 1, 0]]), cap)
    stuck, saturated, clean = [2, 2, 2, 0.5], [2, 2, 2, 1e-18], [0.5, 0.5, 0.5, 1e-18]
    ratios = np.array([saturated] * 17 + [stuck, clean], np.float32)
    outcomes = lanes.Outcomes(*np.zeros((2, 19), np.int32), np.zeros(19, bool))
    lanes.feed(layout, decoder, ratios, 0, outcomes)
    lanes.finish(layout, decoder, outcomes)
    assert outcomes.given_up.tolist() == [True] * 17 + [False] * 2
    assert outcomes.iterations.tolist() == [taken] * 17 + [cap, 1]
    assert outcomes.wrong_bits[17:].tolist() == [2, 0]
