from itertools import product

import numpy as np
import plain
import pytest
from scipy import stats

import helpers as h
from helpers.erasure import bitsliced, lanes
from helpers.erasure.limit import erasure_limit, singleton_bound
from helpers.study import paper
from helpers.support.randomness import stream, substream


def flags(words):
    return np.unpackbits(words.view(np.uint8), axis=1, bitorder="little").astype(bool)


@pytest.mark.parametrize("seed", range(8))
def test_all_three_decoders_agree_frame_by_frame(seed):
    ensemble = plain.random_ensemble(seed)
    code = h.lift(ensemble, h.factor_for(ensemble, 100), seed)
    start, bits, hidden = code._peeling
    erasure = max(h.threshold(ensemble) - 0.05, 0.1)
    words = np.empty((code.bits, lanes.WORDS), np.uint64)
    bitsliced.draw(words, hidden, erasure, substream(stream(seed), 0))
    before = flags(words)
    bitsliced.peel(words, start, bits)
    after = flags(words)
    assert (
        bitsliced.residuals(start, bits, hidden, erasure, stream(seed), 0, 1) == after.sum(0)
    ).all()
    codeword = code.encode(np.random.default_rng(seed).integers(2, size=code.dimension))
    for frame in range(0, lanes.FRAMES, 17):
        assert set(np.flatnonzero(after[:, frame])) == plain.peel(code, before[:, frame])
        decoded = h.decode(code, np.where(before[:, frame], -1, codeword))
        assert (decoded == np.where(after[:, frame], -1, codeword)).all()


@pytest.mark.parametrize("erasure", [0, 1e-4, 1e-3, 0.25, 0.471, 1])
def test_drawn_erasures_have_the_right_rate_and_no_correlation(erasure):
    words = np.empty((20_000, lanes.WORDS), np.uint64)
    bitsliced.draw(words, np.zeros(len(words), bool), float(erasure), stream(5))
    drawn = flags(words)
    for sample, chance in [
        (drawn, erasure),
        (drawn[::2] & drawn[1::2], erasure**2),
        (drawn[:, ::2] & drawn[:, 1::2], erasure**2),
        (drawn[:, :128] & drawn[:, 128:], erasure**2),
    ]:
        assert abs(sample.mean() - chance) <= 4 * np.sqrt(chance * (1 - chance) / sample.size)


def test_both_estimates_match_the_exact_fer_of_a_tiny_code():
    code = h.lift(h.Ensemble([[1, 1, 1], [1, 0, 1]], {0: h.hamming(3)}, {2: 1 / 3}), 3)
    exact = 0
    for pattern in product([0, 1], repeat=code.length):
        erased = np.insert(pattern, code.punctured, 1)
        exact += bool(plain.peel(code, erased)) * np.prod(np.where(pattern, 0.4, 0.6))
    (point,) = h.simulate(code, [0.4], errors=10**6, frames=200_000)
    assert point.fer == pytest.approx(exact, abs=4 * np.sqrt(exact / 200_000))
    assert h.smooth_curve(code, 100_000).fer(0.4)[0] == pytest.approx(exact, rel=0.02)


def test_c2_matches_an_independent_simulation():
    points = h.simulate(h.lift(paper.DESIGNS["C2 8x16"], 3210), [0.479, 0.475])
    assert [point.fer for point in points] == pytest.approx([0.11, 8e-3], rel=0.4)


def test_stopping_intervals_and_independence_of_workers():
    code = h.lift(h.Ensemble([[3, 3]]), 200)
    high, none = points = h.simulate(code, [0.38, 0.05], errors=700, frames=30_001)
    assert (high.errors, high.stopped, none.frames, none.stopped) == (
        700,
        "errors",
        30_001,
        "frames",
    )
    assert high.interval == pytest.approx(stats.binomtest(700, high.frames).proportion_ci())
    assert none.interval == pytest.approx((0, 1 - 0.025 ** (1 / 30_001)))
    assert "FER <" in repr(none)
    assert high.failures_below(code.bits + 1) == 700
    assert h.simulate(code, [0.05, 0.38], 700, 30_001, workers=3) == points[::-1]
    assert h.simulate(code, [0.38], 700, 30_001, seed=2) != [high]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"erasures": [0.4, 1.1]}, "probability"),
        ({"erasures": [np.nan]}, "probability"),
        ({"frames": 0}, "frames"),
        ({"errors": 1.5}, "errors"),
        ({"seed": -1}, "seed"),
        ({"workers": 0}, "workers"),
    ],
)
def test_bad_input_names_its_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        h.simulate(h.Code([[1, 1]]), **{"erasures": [0.4]} | options)


def test_a_word_that_breaks_a_check_is_refused():
    with pytest.raises(ValueError, match="break a parity check"):
        h.decode(h.Code([[1, 1, 0], [0, 1, 1]]), [1, -1, 0])


def test_each_bit_is_found_in_its_own_round():
    chain = h.Code(np.eye(3, 5) + np.eye(3, 5, 1))
    assert h.peeling_rounds(chain, [1, -1, -1, -1, -1]).tolist() == [0, 1, 2, 3, -1]


def test_a_punctured_bit_that_no_channel_reveals_fails_every_frame():
    code = h.Code([[1, 1, 1]], punctured=[0, 1])
    curve = h.smooth_curve(code, 5)
    assert curve.survived == (-1,) * 5 and curve.fer(0)[0] == h.simulate(code, 0)[0].fer == 1


@pytest.mark.parametrize(
    ("size", "fer", "independent"),
    [((48000, 24000), 1e-5, 0.4903), ((45000, 30000), 1e-4, 0.3251), ((1000, 500), 1e-3, 0.4518)],
)
def test_the_singleton_limit(size, fer, independent):
    assert erasure_limit(*size, fer) == pytest.approx(independent, abs=6e-5)


def test_a_single_parity_check_meets_the_singleton_bound():
    curve = h.smooth_curve(h.Code([[1] * 9]), 10)
    assert curve.fer([0.1, 0.4]) == pytest.approx(singleton_bound(9, 8, [0.1, 0.4]))
