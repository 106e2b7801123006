"""The frames that the simulation loses, handed to a float64 decoder with no cap.

Most frames decode whatever the arithmetic, so only these can show a fault in it.
"""

import numpy as np
import pytest
from fast_decoder import decoder_for, outcomes, wrong_bits

import helpers as h
import pd_gldpc as pg
from pd_gldpc.awgn import channel, lanes, simulation
from pd_gldpc.awgn.sum_product import Rules, decoded, layout_of

KEY = (1, 2)
TRAPPING = h.lift(h.Ensemble([[3, 3]]), 250, method="random")  # its floor is of trapping sets


def lost_and_decodable(code, ebn0, frames, rules):
    """How many frames the simulation loses, and how many of those the exact decoder gets right."""
    layout, snr = layout_of(code), channel.snr_of(ebn0, code.rate)
    lost = np.flatnonzero(outcomes(layout, snr, rules, KEY, 0, frames // 16)[0])
    noisy = (simulation._frame_llrs(layout, snr, KEY, frame) for frame in lost.tolist())
    return len(lost), sum((decoded(layout, llrs, rules, True)[0] > 0).all() for llrs in noisy)


@pytest.mark.parametrize(
    ("make", "ebn0", "frames"),
    [
        pytest.param(lambda: h.Results().code("C2 8x16", 8192), 1.2, 2400, marks=pytest.mark.slow),
        pytest.param(lambda: pg.nr_code(4096, 8192), 0.75, 640, marks=pytest.mark.slow),
        (lambda: pg.nr_code(500, 1500), 0.9, 3200),
        (lambda: TRAPPING, 3.6, 240_000),
    ],
    ids=["C2", "5G graph 1", "5G graph 2", "(3,6) in its floor"],
)
@pytest.mark.parametrize("flooding", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_a_lost_frame_is_lost_to_the_exact_decoder_too(make, ebn0, frames, flooding):
    lost, decodable = lost_and_decodable(make(), ebn0, frames, Rules(100, flooding))
    assert lost >= 10 and decodable <= lost // 10


@pytest.mark.slow
@pytest.mark.parametrize("iterations", [10, 50])
def test_nor_does_it_win_frames_that_the_exact_decoder_loses(iterations):
    """A saturated frame can burst out of its trap, and would make the floor look too low."""
    layout, snr = layout_of(TRAPPING), channel.snr_of(3.75, TRAPPING.rate)
    slow = np.flatnonzero(wrong_bits(layout, snr, 7, KEY, 0, 10_000)).tolist()
    ours = wrong_bits(layout, snr, iterations, KEY, 0, 10_000)[slow] > 0
    noisy = (simulation._frame_llrs(layout, snr, KEY, frame) for frame in slow)
    exact = np.array([(pg.awgn.decode(TRAPPING, llrs, iterations) <= 0).any() for llrs in noisy])
    assert exact.sum() >= 10 and (ours != exact).sum() <= exact.sum() // 10


def test_a_trapped_frame_that_bursts_is_not_lost_at_a_low_cap():
    design = h.Ensemble([[2, 2, 2, 1], [1, 1, 2, 2]], {0: h.hamming(7)})
    code, (number, row) = h.lift(design, 140, method="random"), divmod(78756, 16)
    layout, snr = layout_of(code), channel.snr_of(4.0, code.rate)
    for cap in range(6, 14):
        assert wrong_bits(layout, snr, cap, (9, 9), number, 1)[row] == 0


def test_the_fast_decoder_alone_would_raise_that_floor(monkeypatch):
    """Where its range ends: most of the frames that it gives up are not lost at all."""
    layout, snr = layout_of(TRAPPING), channel.snr_of(3.6, TRAPPING.rate)
    lost = np.count_nonzero(wrong_bits(layout, snr, 100, KEY, 0, 5000))
    monkeypatch.setattr(simulation.sum_product, "decoded", lambda *_, **__: (np.zeros(500), 1))
    given_up_too = np.count_nonzero(wrong_bits(layout, snr, 100, KEY, 0, 5000))
    assert given_up_too > 2 * lost > 0


def test_a_frame_that_is_almost_decoded_stays_so():
    """Its beliefs saturate early. Taking more out of them than was put in would wreck it."""
    code = h.Results().code("C2 8x16", 8192)
    llrs, layout = pg.awgn.transmit(code, np.zeros(code.bits, int), 1.2, seed=309), layout_of(code)
    assert (pg.awgn.decode(code, llrs, 100) > 0).all()
    decoder = decoder_for(layout)
    decoder.belief[:, 0] = channel.ratios_of(llrs)
    for _ in range(100):
        lanes.iterate(layout, decoder)
    assert (decoder.belief[:, 0] < 1).all()


@pytest.mark.parametrize("ebn0", [13.0, 19.4, 25.0])
def test_no_floor_rises_with_the_signal(ebn0):
    """Twenty bits of degree 1 hang on one. All 21 are equal, so the FER is that of one bit."""
    star = h.Ensemble(np.c_[np.ones(20), np.eye(20)])
    code = h.lift(star, 50, method="random")
    layout, snr = layout_of(code), channel.snr_of(ebn0, code.rate)
    noise = np.zeros((16, code.bits), np.float32)
    noise[:, -1] = -7.0  # this turns a bit round by up to an LLR of 24.5, once in 1e12 bits
    ends, decoder = lanes.Outcomes(*np.ones((2, 16), "i4"), np.zeros(16, bool)), decoder_for(layout)
    lanes.feed(layout, decoder, channel.noise_to_ratios(noise, snr), 0, ends)
    lanes.finish(layout, decoder, ends)
    assert not ends.wrong_bits.any()
