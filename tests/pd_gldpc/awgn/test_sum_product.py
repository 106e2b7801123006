"""The Gaussian decoder and its simulation, against plain versions and exact cases."""

from concurrent.futures import ThreadPoolExecutor
from itertools import count, product

import numpy as np
import plain
import pytest
from fast_decoder import decoder_for, wrong_bits
from matplotlib.figure import Figure
from scipy import stats
from scipy.special import logsumexp

import helpers as h
import pd_gldpc as pg
from helpers.files import records
from helpers.show import plots
from helpers.support.randomness import as_key
from pd_gldpc.awgn import channel, lanes, simulation
from pd_gldpc.awgn.curves import to_gaussian_point
from pd_gldpc.awgn.sum_product import CERTAIN, Rules, decoded, layout_of

DOPED = h.Ensemble([[2, 1, 1, 0, 1], [1, 1, 2, 1, 1], [1, 0, 1, 2, 1]], {0: h.hamming(7)}, {0: 0.5})
CODE = h.lift(DOPED, 21, method="random")


def codewords(matrix):
    words = np.array(list(product([0, 1], repeat=matrix.shape[1])))
    return words[~(words @ matrix.T % 2).any(axis=1)]


def exact_llrs(words, llrs):
    fit = -words @ llrs
    return np.array([logsumexp(fit[c == 0]) - logsumexp(fit[c == 1]) for c in words.T])


def plain_decode(code, llrs, iterations, flooding=False):
    """In double precision, with every node answering from its list of codewords."""
    nodes = [(row, np.ones((1, len(row)), int)) for row in code.checks.tolil().rows]
    nodes += [(list(m), c.parity_check) for c, members in code.gc_nodes for m in members]
    words = [codewords(matrix) for _, matrix in nodes]
    total, answers = np.array(llrs, float), [0.0] * len(nodes)
    for _ in range(iterations):
        spoken = total.copy() if flooding else total
        for k, (bits, _) in enumerate(nodes):
            heard, others = spoken[bits] - answers[k], total[bits] - answers[k]
            answers[k] = exact_llrs(words[k], heard) - heard
            total[bits] = others + answers[k]
    return total


def small_code(seed):
    """One in which no node pins a bit, since the plain decoder cannot subtract infinities."""
    for attempt in count(100 * seed):
        ensemble = plain.random_ensemble(attempt, degrees=(1, 2, 2, 3))
        if seed % 2:
            ensemble = plain.with_gc_rows(ensemble, attempt)
        pins = (code.dual_words.sum(axis=1).min() == 1 for code in ensemble.gc_rows.values())
        if ensemble.base.sum(axis=1).min() > 1 and not any(pins):
            return h.lift(ensemble, h.factor_for(ensemble, 30), seed, method="random")


@pytest.mark.parametrize("scale", [1e-3, 1, 127, 1e6, 1e250])
@pytest.mark.parametrize("seed", range(6))
def test_the_decoder_equals_a_plain_one_at_any_scale(seed, scale):
    code = small_code(seed)
    llrs = scale * np.random.default_rng(seed).normal(0.5, 1, code.bits)
    llrs[code.punctured] = 0
    ours, slow = pg.awgn.decode(code, llrs, 3, stop_early=False), plain_decode(code, llrs, 3)
    assert ours == pytest.approx(slow, abs=1e-9 * scale)
    flooded, _ = decoded(layout_of(code), llrs, Rules(3, True), False)
    assert flooded == pytest.approx(plain_decode(code, llrs, 3, True), abs=1e-9 * scale)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("flooding", [False, True])
def test_the_fast_decoder_equals_it_within_its_range(seed, flooding):
    code = small_code(seed)
    layout, llrs = layout_of(code), np.random.default_rng(seed).normal(0, 4, (code.bits, 16))
    decoder = decoder_for(layout, flooding)
    decoder.belief[:] = channel.ratios_of(llrs)
    for _ in range(2):
        lanes.iterate(layout, decoder)
    slow = np.array([plain_decode(code, frame, 2, flooding) for frame in llrs.T]).T
    within = abs(slow).max(axis=0) < 30
    assert within.any()
    assert -np.log(decoder.belief[:, within]) == pytest.approx(slow[:, within], abs=0.01)


@pytest.mark.parametrize("as_gc_node", [False, True])
def test_a_fast_answer_is_exact_far_beyond_where_tanh_rounds_to_1(as_gc_node):
    nodes = [(h.single_parity_check(3), [[0, 1, 2]])]
    layout = layout_of(h.Code(np.zeros((0, 3)), nodes) if as_gc_node else h.Code([[1, 1, 1]]))
    decoder = decoder_for(layout)
    decoder.belief[:, 0] = channel.ratios_of(np.array([33, -33, 0]))
    lanes.iterate(layout, decoder)
    assert -np.log(decoder.belief[2, 0]) == pytest.approx(np.log(2) - 33, abs=0.01)


@pytest.mark.parametrize(
    ("llrs", "sums"),
    [
        ([40, -20], [20, 20]),
        ([1e-300, 3e-300], [4e-300, 4e-300]),
        ([1e308, -1e305], [9.99e307, 9.99e307]),
        ([np.inf, -5], [CERTAIN, CERTAIN]),
        (np.array([127, -128], np.int8), [-1, -1]),
    ],
)
def test_two_copies_of_a_bit_add_up(llrs, sums):
    found = pg.awgn.decode(h.Code([[1, 1]]), llrs, 4, stop_early=False)
    assert found == pytest.approx(sums, rel=1e-12, abs=0)


def test_a_bit_that_a_gc_node_cannot_know_stays_at_even_odds():
    node = h.Code(np.zeros((0, 7)), [(h.hamming(7), [range(7)])])
    assert pg.awgn.decode(node, [0, 0, 0, 0, 0, 2.3, 3.1], 1)[3] == 0


def test_hard_decisions_of_127_are_mended():
    code, llrs = h.lift(h.Ensemble([[3, 3]]), 101), np.full(202, 127)
    llrs[7] = -127
    assert (pg.awgn.decode(code, llrs) > 0).all()


@pytest.mark.parametrize("seed", range(4))
def test_on_a_tree_it_is_exact_map(seed):
    checks = np.zeros((2, 14), int)
    checks[0, [0, 7, 8]] = checks[1, [8, 9]] = 1
    nodes = [(h.hamming(7), [range(7)]), (h.shortened_hamming(5), [[10, 3, 11, 12, 13]])]
    code = h.Code(checks, nodes)
    llrs = np.random.default_rng(seed).normal(0, 1.5, 14)
    exact = exact_llrs(codewords(code.parity_check.toarray()), llrs)
    assert pg.awgn.decode(code, llrs, 6, stop_early=False) == pytest.approx(exact, abs=1e-12)


def test_real_words_fare_as_the_zero_word_does():
    """A frame that swings to and fro for long can tip either way, by rounding."""
    rng, zero, failures, differences = np.random.default_rng(1), np.zeros(CODE.bits), 0, 0
    for seed in range(200):
        word = CODE.encode(rng.integers(2, size=CODE.dimension))
        failed = ((pg.awgn.decode(CODE, pg.awgn.transmit(CODE, word, 2, seed)) < 0) != word).any()
        failures += failed
        differences += (
            failed != (pg.awgn.decode(CODE, pg.awgn.transmit(CODE, zero, 2, seed)) < 0).any()
        )
    assert differences <= 4 < failures
    (point,) = pg.awgn.simulate(CODE, 2, errors=2000)
    assert stats.binomtest(int(failures), 200, point.fer).pvalue > 0.001


def test_a_frame_does_not_feel_its_lane_or_its_neighbours():
    layout, snr, key = layout_of(CODE), channel.snr_of(2.0, CODE.rate), (1, 2)
    frames = [simulation._frame_llrs(layout, snr, key, frame) for frame in range(96)]
    alone = [(pg.awgn.decode(CODE, llrs, 9) <= 0).sum() for llrs in frames]
    together = wrong_bits(layout, snr, 9, key, 0, 6)
    assert ((together > 0) == (np.array(alone) > 0)).all()
    assert (together == alone).mean() > 0.95 and 0 < np.count_nonzero(together) < 96
    assert (wrong_bits(layout, snr, 9, key, 2, 3) == together[32:80]).all()


@pytest.mark.parametrize("schedule", ["layered", "flooding"])
def test_chosen_bits_and_mean_iterations_are_those_of_the_exact_decoder(schedule, tmp_path):
    layout, snr, key = layout_of(CODE), channel.snr_of(2.0, CODE.rate), (1, as_key(2.0))
    frames = (simulation._frame_llrs(layout, snr, key, frame) for frame in range(203))
    exact = [decoded(layout, llrs, Rules(6, schedule == "flooding"), True) for llrs in frames]
    for counted in (
        [3, 50, 7],
        CODE.message_bits,
        None,
    ):  # in one folder, so none may pass for another
        options = {"counted": counted, "schedule": schedule, "checkpoint": tmp_path}
        pg.awgn.simulate(CODE, 2.0, 1000, 37, 6, **options)
        (point,) = pg.awgn.simulate(CODE, 2.0, 1000, 203, 6, workers=2, **options)
        wrong = np.array([(beliefs[counted] <= 0).ravel() for beliefs, _ in exact])
        assert point.errors == wrong.any(axis=1).sum() > 0
        assert point.ber == pytest.approx(wrong.mean())
        assert point.iterations == pytest.approx(np.mean([taken for _, taken in exact]))


@pytest.mark.parametrize(
    "options",
    [{"counted": []}, {"counted": [-1]}, {"counted": [105]}, {"counted": [True]}, {"schedule": 1}],
)
def test_bad_counted_bits_or_schedules_are_refused(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        pg.awgn.simulate(CODE, 2.0, **options)


@pytest.mark.parametrize(("length", "ebn0"), [(8192, 0.61), (1024, 1.32)])
def test_the_normal_approximation_passes_1e_4_where_it_should(length, ebn0):
    around = np.array([ebn0 - 0.01, ebn0 + 0.01])
    above, below = channel.normal_approximation(length, length // 2, around)
    assert above > 1e-4 > below


@pytest.mark.parametrize("length", [1, 3])
def test_a_repetition_code_has_the_uncoded_error_rate(length):
    code = h.Code(np.eye(length - 1, length) + np.eye(length - 1, length, 1))
    (point,) = pg.awgn.simulate(code, 3.0, errors=1000)
    assert point.fer == pytest.approx(stats.norm.sf((2 * 10**0.3) ** 0.5), rel=0.1)
    assert point.ber == pytest.approx(point.fer)


@pytest.mark.parametrize(("ebn0", "errors"), [(-300, 32), (-20, 32), (15, 0), (40, 0), (300, 0)])
def test_no_signal_level_gives_nan(ebn0, errors):
    golay = h.Ensemble([[1, 9, 1], [1, 9, 0]], {0: pg.component_from("golay 24")})
    for code in CODE, h.lift(golay, 24, method="random"):
        llrs = pg.awgn.transmit(code, np.zeros(code.bits), ebn0)
        llrs[::5] *= -1  # and sure bits that contradict each other
        assert np.isfinite(pg.awgn.decode(code, llrs, 8, stop_early=False)).all()
    (point,) = pg.awgn.simulate(CODE, ebn0, frames=32)
    assert point.errors == errors


def test_ratios_match_the_exponential():
    llrs = np.append(np.linspace(-50, 50, 1001), [np.inf, -np.inf])
    exact = np.exp(-llrs).clip(1e-18, 1e18)
    assert channel.ratios_of(llrs) == pytest.approx(exact, rel=1e-4, abs=0)


def test_the_result_depends_on_no_worker_and_no_interruption(tmp_path):
    whole = pg.awgn.simulate(CODE, [2, 4], 60, 3000)
    with ThreadPoolExecutor(3) as executor:
        assert pg.awgn.simulate(CODE, [2, 4], 60, 3000, executor=executor) == whole
    pg.awgn.simulate(CODE, [2, 4], 7, 333, checkpoint=tmp_path)
    assert pg.awgn.simulate(CODE, [2, 4], 60, 3000, workers=2, checkpoint=tmp_path) == whole
    assert pg.awgn.simulate(CODE, [2, 4], 60, 3000, iterations=2, checkpoint=tmp_path) != whole
    assert [point.stopped for point in whole] == ["errors", "frames"]


def test_points_go_to_csv_to_json_and_into_a_figure(tmp_path):
    points = pg.awgn.simulate(CODE, [2, 20], 10, 100)
    pg.write_points(tmp_path / "points.csv", points)
    header, _, clean = (tmp_path / "points.csv").read_text().splitlines()
    assert header.startswith('"ebn0","frames","errors","fer"') and '"ber"' in header
    assert clean.startswith('20.0,100,0,""')
    assert [to_gaussian_point(records.from_point(p)) for p in points] == points
    ax = plots.fer({"a": points}, ax=Figure().subplots(), codes=[CODE])
    assert ax.get_xlabel() == "Eb/N0 in dB"
    with pytest.raises(ValueError, match="both channels"):
        plots.fer({"a": points, "b": h.simulate(CODE, 0.3, 1)})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pg.awgn.simulate(CODE, float("nan")), "Eb/N0"),
        (lambda: pg.awgn.simulate(CODE, "1 dB"), "Eb/N0"),
        (lambda: pg.awgn.simulate(CODE, 1, iterations=0), "iterations"),
        (lambda: pg.awgn.simulate(h.Code(np.eye(3)), 1), "without message bits"),
        (lambda: pg.awgn.decode(CODE, [1.0]), "LLRs"),
        (lambda: pg.awgn.decode(CODE, np.full(CODE.bits, np.nan)), "NaN"),
        (lambda: pg.awgn.transmit(CODE, np.full(CODE.bits, 2), 1), "0 or 1"),
        (lambda: pg.awgn.capacity(1), "rate"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("seed", range(6))
def test_the_sorted_schedule_is_the_layered_one_with_the_lightest_checks_first(seed):
    code = small_code(seed)
    rows = code.checks.toarray().tolist()

    def count_with(rows, schedule):
        reordered = h.Code(np.reshape(rows, (-1, code.bits)), code.gc_nodes, code.punctured)
        return pg.awgn.simulate(reordered, 2.0, 300, 300, iterations=2, schedule=schedule)

    by_hand = count_with(sorted(rows, key=sum), "layered")
    assert count_with(rows, "sorted") == by_hand
    assert count_with(sorted(rows, key=sum, reverse=True), "sorted") == by_hand


def test_the_order_of_5g_is_a_bad_one_for_a_decoder_in_a_hurry():
    code = pg.nr_code(1024, 2048)
    as_stored, when_sorted = (
        pg.awgn.simulate(code, 1.6, 100, iterations=6, counted=code.message_bits, schedule=name)[0]
        for name in ("layered", "sorted")
    )
    assert when_sorted.interval[1] < as_stored.interval[0]
