"""The shortcuts of PEXIT, on states whose trend is worked by hand."""

import math

import pytest

import helpers as h
from helpers.ensembles import convergence
from helpers.ensembles.convergence import Trend, decodes
from helpers.ensembles.pexit import graph_of


def graph_that_went(*paths, base=None):
    """A graph in which each message went by way of (before, midway, after)."""
    graph = graph_of(h.Ensemble(base or [[3] * len(paths)]))
    states = graph.states
    states.before[:], states.midway[:], states.after[:] = zip(*paths, strict=True)
    return graph


def trend_of(*paths):
    return convergence._trend(graph_that_went(*paths).states, len(paths))


def test_a_trend_sums_the_steps_and_heeds_the_most_cautious_message():
    # The second message shrinks its step to a quarter. The first may move by 3% of 0.2, or 0.006.
    trend = trend_of((0.5, 0.3, 0.2), (0.45, 0.41, 0.4))
    assert trend == pytest.approx((True, 0.24, 0.11, 0.25, 0.06))


def test_near_1_a_leap_is_measured_by_what_is_known():
    assert trend_of((1, 0.999, 0.991)).room == pytest.approx(0.03 * 0.01 / 0.008)


def test_a_message_that_has_only_begun_to_fall_allows_no_leap():
    assert trend_of((0.5, 0.5, 0.4)).ratio == 0


@pytest.mark.parametrize(
    ("path", "moving", "heeded"),
    [
        ((0.6, 0.5 * (1 + 1.5e-6), 0.5), True, True),
        ((0.6, 0.5 * (1 + 0.7e-6), 0.5), False, True),
        ((0.6, 0.5 * (1 + 1.5e-13), 0.5), False, True),
        ((0.6, 0.5 * (1 + 0.7e-13), 0.5), False, False),
        ((1e-3, 1e-9, 1.5e-15), True, True),
        ((1e-3, 1e-9, 1e-15), True, False),
        ((1e-9, 1e-15, 1e-21), False, False),
    ],
    ids=["slow", "at rest", "above noise", "noise", "tiny", "just vanished", "long vanished"],
)
def test_which_messages_count_as_moving_and_which_limit_a_leap(path, moving, heeded):
    trend = trend_of(path)
    assert (trend.moving, trend.ratio < math.inf) == (moving, heeded)


def test_a_message_is_carried_on_only_downwards():
    states = graph_that_went((0.9, 0.6, 0.5), (0.3, 0.4, 0.5)).states
    assert [convergence._ahead(states, e, 3) for e in (0, 1)] == pytest.approx([0.2, 0.5])


@pytest.mark.parametrize(
    ("ratio", "room", "leap"),
    [(0.5, 9, 0), (0.75, 9, 0.8 * 3), (0.75, 2, 2), (1, 9, 9), (1.5, 9, 9)],
)
def test_a_leap_takes_most_of_the_remaining_steps_if_there_is_room(ratio, room, leap):
    assert convergence._safe_leap(Trend(True, 1.0, ratio, ratio, room)) == pytest.approx(leap)


@pytest.mark.parametrize(
    ("path", "proved"),
    [
        ((0.99, 0.96, 0.95), False),  # the guess is 0.94, and falls on
        ((0.99, 0.93, 0.91), True),  # the guess is 0.89, and rises
        ((0.95, 0.9, 0.87), True),  # 0.78 rises too
        ((0.99, 0.9, 0.83), False),  # 0.34 is past the tunnel
        ((0.95, 0.85, 0.76), False),  # the guess is decoded
        ((0.875, 0.8125, 0.75), False),  # steps that do not shrink give no guess
        ((0.9, 0.85, 0.85), False),
    ],
)
def test_failure_is_proved_by_a_guess_that_does_not_fall(path, proved):
    """At erasure 0.47, y goes to 1 - (1 - 0.47 y^2)^5. It rises only from 0.56 to 0.92."""
    graph = graph_that_went(path, path)
    assert convergence._must_fail(graph, 0.47, convergence._trend(graph.states, 2)) == proved


def test_a_warm_run_starts_where_the_last_failure_came_to_rest():
    graph = graph_of(h.Ensemble([[3, 3]]))
    assert not decodes(graph, 0.47, 0, False)
    assert graph.states.stalled == pytest.approx(0.92, abs=0.02)
    graph.states.stalled[:] = 0.1
    assert decodes(graph, 0.47, 0, True) and not decodes(graph, 0.47, 0, False)
