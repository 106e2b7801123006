"""What a count of errors reports, how it is cut into tasks, and its older checkpoints."""

import math

import numpy as np
import pytest
from scipy import stats

import helpers as h
from helpers.support import counting
from helpers.support.checkpoints import Checkpoint, digest
from helpers.support.counting import Channel, Limits, Tally


@pytest.mark.parametrize(("errors", "frames"), [(0, 1), (1, 1), (0, 9), (1, 9), (8, 9), (9, 9)])
def test_the_interval_is_scipys_exact_one(errors, frames):
    expected = stats.binomtest(errors, frames).proportion_ci()
    assert counting.exact_interval(errors, frames) == pytest.approx(expected)


def test_a_point_tells_its_rate_and_its_small_failures():
    point = h.Point(0.4, 10, 5, "errors", ((2, 1), (3, 4)))
    assert point.fer == 0.5
    assert [point.failures_below(bits) for bits in (2, 3, 4)] == [0, 1, 5]
    assert "5 errors in 10 frames, FER = 5.00e-01 [1.87e-01, 8.13e-01]" in repr(point)
    assert "0 errors in 10 frames, FER < 3.08e-01" in repr(h.Point(0.4, 10, 0, "frames"))


def test_a_tally_knows_its_limit_and_the_counts_that_pass_through_it():
    tally = Tally(10, ((1, 2),))
    assert [tally.stopped(Limits(errors, 10)) for errors in (2, 3)] == ["errors", "frames"]
    assert tally.is_within(Limits(3, 10)) and not tally.is_within(Limits(3, 9))
    assert not tally.is_within(Limits(2, 10))  # such a count would have stopped at its last error
    assert tally._replace(cut_at_error=True).is_within(Limits(2, 10))
    assert Tally() == (0, (), False, 0)


def test_a_task_sweeps_three_million_edges_in_1_to_1000_passes():
    sizes = [counting.largest_batch(edges) for edges in (1, 30_000, 1_500_001, 10**9)]
    assert sizes == [1000, 100, 1, 1]


def count(limits, folder=None):
    """The tally of a channel on which no frame fails, and the passes of each of its tasks."""
    tasks = []

    def decode(_, first, passes):
        tasks.append(passes)
        return np.zeros(5 * passes, int), np.ones(5 * passes)

    channel = Channel("job", "simulation", "{}", decode, lambda _: (), [], "graph", 10**6, 5)
    engine = {"workers": 1, "executor": None, "checkpoint": folder}
    (tally,) = counting.count_curve(channel, [0.5], limits, engine)
    return tally, tasks


def test_tasks_start_small_and_end_with_the_last_frame():
    _, tasks = count(Limits(1, 29 * 5 - 1))
    assert tasks == [1] * 8 + [2] * 4 + [3] * 4 + [1]


@pytest.mark.parametrize(("limits", "cut"), [(Limits(2, 99), True), (Limits(3, 40), False)])
def test_a_finished_checkpoint_of_format_1_needs_no_more_frames(limits, cut, tmp_path):
    with Checkpoint(tmp_path, "job", [digest("graph"), 0.5, *limits]) as old:
        old.update([40, [[7, 2]]])
    tally, tasks = count(limits, tmp_path)
    assert tally[:3] == (40, ((7, 2),), cut) and math.isnan(tally.iterations) and not tasks
