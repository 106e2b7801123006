"""How the estimates for an ensemble and for one code are put together, and their limits."""

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from pd_gldpc.prediction import estimate
from pd_gldpc.prediction.code_estimate import CodeEstimate, counted_floor
from pd_gldpc.prediction.floor import Sets

REGULAR = h.Ensemble([[3, 3]])
AT_1000 = pg.Estimate(REGULAR, 1000)


@pytest.mark.parametrize(
    ("length", "rate", "size"), [(1000, 0.5, 16), (200, 0.8, 10), (200, 0.94, 3), (200, 0.99, 2)]
)
def test_a_smallest_set_takes_a_quarter_of_the_spare_bits_at_most(length, rate, size):
    assert estimate.possible_set(16, length, rate) == size


@pytest.mark.parametrize(("rate", "erasure"), [(0.5, 0.5), (0.8, 0.2), (0.99, 0.05), (-1, 0.95)])
def test_an_unlucky_frame_has_two_and_a_half_deviations_more_erasures(rate, erasure):
    deviation = np.sqrt(400 * erasure * (1 - erasure))
    assert 400 * estimate.unlucky(400.0, rate) == pytest.approx(2.5 * deviation)


@pytest.mark.parametrize(
    ("sets", "last_size", "rate"),
    [
        (Sets(1e-3, 2.0, 0.0), 16, 2e-3),
        (Sets(1e-3, 1.25, 0.75), 16, 5e-3),
        (Sets(1e-3, 0.9, 0.0), 16, 16e-3),
        (Sets(1e-3, 2.0, 0.875), 32, 2e-3),
        (Sets(1e-3, 2.0, 1.0), 64, 2e-3),
        (Sets(0.7, 2.0, 0.0), 16, 1),
    ],
)
def test_the_floor_is_a_geometric_sum_from_a_set_with_four_bits_that_are_no_leaves(
    sets, last_size, rate, monkeypatch
):
    asked = []
    monkeypatch.setattr(estimate, "expected_sets", lambda *given: asked.append(given) or sets)
    assert estimate.floor(*AT_1000._kernel_arguments(), 0.3) == pytest.approx(rate)
    assert asked[-1][-2:] == (last_size, 1)


def test_the_floor_falls_with_the_power_of_the_smallest_set_down_to_tiny_erasures():
    erasures = np.array([1e-12, 1e-8, 1e-5, 1e-3, 0.01])
    ratios = AT_1000.floor(erasures) / erasures**16
    assert ratios == pytest.approx(ratios[0], rel=0.1)
    assert AT_1000.floor(0)[0] < 1e-180


def test_the_curves_are_those_of_single_looks_between_their_knots_too():
    arguments = AT_1000._kernel_arguments()
    for x in 0.3, 0.33, 0.37:
        followed = x + 1.25 / 1000**0.5
        looks = [estimate.waterfall(*arguments, x, followed, brake) for brake in (0.0, 0.85)]
        assert AT_1000.waterfall(x)[0] == pytest.approx(max(looks), rel=0.15, abs=0)
        assert AT_1000.floor(x)[0] == pytest.approx(estimate.floor(*arguments, x), rel=0.05, abs=0)
        assert AT_1000.fer(x) == AT_1000.waterfall(x) + AT_1000.floor(x)
    assert estimate.waterfall(*arguments, 0.3, 0.45, 0.0) == 1


def test_the_waterfall_rises_to_exactly_one_and_an_easy_code_starts_at_nothing():
    assert 0.99 < AT_1000.waterfall(0.48)[0] < 1 == AT_1000.waterfall(0.65)[0]
    assert AT_1000.waterfall(0)[0] < 1e-100


@pytest.mark.filterwarnings("ignore:every lifting")
def test_the_limits_of_the_length_and_the_smallest_set():
    assert AT_1000.smallest_set == 16
    for length, size in (8, 2), (4000, 1000):
        pg.Estimate(REGULAR, length, size)
    for length, size, name in (63, 16, "length"), (99, 1, "smallest"), (9999, 1001, "smallest"):
        with pytest.raises(ValueError, match=name):
            pg.Estimate(REGULAR, length, size)


def test_a_counted_failure_is_small_up_to_forty_bits():
    point = h.Point(0.4, 100, 8, "frames", ((40, 3), (41, 5)))
    assert counted_floor(point, 0.36) == pytest.approx(0.03 * 0.9**40)
    counted = CodeEstimate(REGULAR, 1000, counted=point)
    assert counted.waterfall(0.4) == pytest.approx(0.06) and counted.waterfall(0.9) == 1


def test_a_proof_counts_up_to_a_quarter_of_the_length():
    design = h.Ensemble(np.ones((3, 3)))
    proved = CodeEstimate(design, 100, proved_up_to=60)
    assert proved.floor(0.2) == pg.Estimate(design, 100, 25).floor(0.2)[0]
