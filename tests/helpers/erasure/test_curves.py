"""Counted and smooth curves: their defaults, their limits, and what a seed gives."""

import inspect
from dataclasses import FrozenInstanceError

import numpy as np
import pytest

import helpers as h
from helpers.erasure.limit import erasure_limit, singleton_bound
from helpers.erasure.smooth import SmoothCurve

HAMMING = h.Code(h.hamming(7).parity_check)
PAIR = h.Code([[1, 1]])


def test_the_default_seed_gives_the_same_point():
    (point,) = h.simulate(HAMMING, 0.3)  # recorded with release 0.9.0
    assert repr(point) == (
        "erasure 0.3000: 100 errors in 535 frames, FER = 1.87e-01 [1.55e-01, 2.23e-01], "
        "stopped at errors"
    )
    assert point.residuals == ((3, 56), (4, 29), (5, 13), (6, 2))


def test_the_default_seed_gives_the_same_1000_frames_of_a_smooth_curve():
    survived = h.smooth_curve(HAMMING).survived  # recorded with release 0.9.0
    assert len(survived) == 1000 and survived[:12] == (3, 3, 2, 3, 2, 2, 3, 3, 3, 2, 3, 3)


def test_by_default_a_point_stops_at_a_million_frames_and_one_thread_works():
    assert h.simulate(PAIR, -0.0) == [h.Point(0.0, 10**6, 0, "frames")]
    for function in h.simulate, h.smooth_curve:
        assert inspect.signature(function).parameters["workers"].default == 1


def test_one_frame_or_one_error_is_enough():
    assert h.simulate(PAIR, 1, errors=1, frames=1) == [h.Point(1.0, 1, 1, "errors", ((2, 1),))]
    assert h.smooth_curve(PAIR, 1) == SmoothCurve(2, (1,))


def test_checks_on_a_single_bit_give_it_away_before_any_bit_arrives():
    assert h.smooth_curve(h.Code(np.eye(3)), 2).survived == (3, 3)
    assert h.smooth_curve(h.Code([[0, 0, 1], [0, 1, 1], [1, 1, 0]]), 2).survived == (3, 3)
    assert h.simulate(h.Code(np.eye(3)), 1, frames=10)[0].errors == 0


def test_a_smooth_curve_is_the_mean_of_its_frames_and_can_be_inverted():
    curve = SmoothCurve(2, (0, 1))  # (1 - (1 - x)^2 + x^2) / 2 is x itself
    assert curve.fer([0.1, 0.7]) == pytest.approx([0.1, 0.7])
    assert curve.erasure_at(0.3) == 0.3 and repr(curve) == "SmoothCurve(length=2)"


def test_a_smooth_curve_goes_on_from_its_checkpoint(tmp_path):
    for frames in 5, 12, 8:
        resumed = h.smooth_curve(HAMMING, frames, checkpoint=tmp_path)
        assert resumed == h.smooth_curve(HAMMING, frames)
    assert len(list(tmp_path.iterdir())) == 1


def test_results_cannot_change():
    with pytest.raises(FrozenInstanceError):
        h.Point(0.4, 10, 1, "frames").errors = 0
    with pytest.raises(FrozenInstanceError):
        SmoothCurve(2, (1,)).length = 3


def test_the_limit_of_a_repetition_code_is_a_root_to_six_decimals():
    assert singleton_bound(1, 1, 0.3) == pytest.approx([0.3])
    for fer in np.linspace(0.05, 0.95, 10):
        assert 0 <= fer ** (1 / 3) - erasure_limit(3, 1, fer) <= 1e-6


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: h.smooth_curve(PAIR, 0), "frames must be at least 1"),
        (lambda: h.smooth_curve(PAIR, 10**12), "above the limit of 10000000$"),
        (lambda: h.smooth_curve([[1, 1]]), "code must be of type Code"),
        (lambda: h.simulate([[1, 1]], 0.4), "code must be of type Code"),
        (lambda: singleton_bound(0, 0, 0.5), "length must be at least 1"),
        (lambda: singleton_bound(3, 4, 0.5), "dimension is 4"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        make()
