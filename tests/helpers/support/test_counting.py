"""The error counter, on a made-up channel whose failures are known."""

import numpy as np
import pytest

from helpers.support import counting
from helpers.support.counting import Channel, Limits, Tally, count_curve


def every_seventh(_, first, passes):
    """Five frames a pass. Frames 6, 13, 20, ... fail, with 1 or 2 wrong bits in turn.

    Each takes two iterations.
    """
    frames = np.arange(5 * first, 5 * (first + passes))
    return np.where(frames % 7 == 6, 1 + frames % 2, 0), np.full(len(frames), 2)


def count(errors, frames, workers=1, largest_batch=3, folder=None, decode=every_seventh):
    edges = 3_000_000 // largest_batch
    channel = Channel("test", "simulation", "{}", decode, lambda _: (), [], None, edges, 5)
    engine = {"workers": workers, "executor": None, "checkpoint": folder}
    (tally,) = count_curve(channel, [0.5], Limits(errors, frames), engine)
    return tally


@pytest.mark.parametrize(("workers", "largest_batch"), [(1, 1), (3, 4)])
def test_it_stops_at_the_very_frame(workers, largest_batch):
    assert count(31, 1000, workers, largest_batch) == Tally(217, ((1, 16), (2, 15)), True, 434)
    assert count(31, 216, workers, largest_batch) == Tally(216, ((1, 15), (2, 15)), False, 432)
    assert count(31, 3, workers, largest_batch) == Tally(3, (), False, 6)


def test_any_order_of_limits_on_one_checkpoint_gives_what_a_fresh_run_does(tmp_path):
    rng = np.random.default_rng(1)
    for errors, frames in rng.integers(1, [12, 80], (60, 2)).tolist():
        assert count(errors, frames, folder=tmp_path)[:2] == count(errors, frames)[:2]


@pytest.mark.parametrize("raised", [(40, 203), (20, 1000), (50, 1000)])
def test_raised_limits_go_on_from_where_it_stopped(raised, tmp_path):
    def watched(_, first, passes):
        firsts.append(first)
        return every_seventh(_, first, passes)

    firsts, stopped = [], count(20, 103, folder=tmp_path)
    assert count(*raised, folder=tmp_path, decode=watched) == count(*raised)
    assert min(firsts) == stopped.frames // 5


def test_a_task_has_fewer_passes_for_a_larger_code():
    assert 1 == counting.largest_batch(10**12) < counting.largest_batch(10**5)
    assert counting.largest_batch(1) == counting.largest_batch(2)
