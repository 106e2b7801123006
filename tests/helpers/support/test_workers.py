"""How many tasks run at a time, in which order they answer, and how many cores there are."""

import os
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from helpers.support import workers
from helpers.support.workers import Workers, usable_cores


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 8),
        ({"cpu.max": "max 100000"}, 8),
        ({"cpu.max": "250000 100000"}, 3),
        ({"cpu.max": "1 100000"}, 1),
        ({"cpu.max": "0 100000"}, 8),
        ({"cpu.max": "1600000 100000"}, 8),
        ({"cpu/cpu.cfs_quota_us": "200000", "cpu/cpu.cfs_period_us": "100000"}, 2),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 8),
    ],
)
def test_a_containers_quota_limits_the_cores(files, cores, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", {0: range(8)}.get, raising=False)
    (tmp_path / "cpu").mkdir()
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    assert usable_cores(tmp_path) == cores


@pytest.mark.parametrize(("counted", "cores"), [(6, 6), (None, 1)])
def test_a_system_without_affinities_counts_its_cores(counted, cores, tmp_path, monkeypatch):
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: counted)
    assert usable_cores(tmp_path) == cores


def test_there_are_from_1_to_1024_workers():
    for count in 1, 1024:
        with Workers(count, None) as pool:
            assert pool.count == count
    for count in 0, 1025:
        with pytest.raises(ValueError, match="workers"):
            Workers(count, None)


def test_an_executor_is_filled_even_if_fewer_workers_are_asked_for():
    with ThreadPoolExecutor(3) as executor:
        assert [Workers(asked, executor).count for asked in (1, 5)] == [3, 5]
    assert Workers(1, SimpleNamespace(threads=2, num_workers=4)).count == 4


def test_tasks_start_a_little_ahead_and_are_cancelled_when_nobody_waits():
    futures = []

    def submit(function, number):
        futures.append(Future())
        if number < 2:
            futures[-1].set_result(function(number))
        return futures[-1]

    answers = Workers(2, SimpleNamespace(submit=submit)).ordered(str, zip(range(99)))
    assert (next(answers), len(futures)) == ("0", 4)
    assert (next(answers), len(futures)) == ("1", 5)
    answers.close()
    assert [future.cancelled() for future in futures] == [False, False, True, True, True]


def test_a_task_that_has_not_ended_is_only_glanced_at(monkeypatch):
    monkeypatch.setattr(workers, "GLANCE", 0)
    assert not workers._has_ended(Future())


def test_a_cluster_runs_equal_tasks_again_and_is_not_made_the_default(monkeypatch):
    def client(address, **options):
        return SimpleNamespace(get_executor=lambda **more: (address, options | more))

    monkeypatch.setitem(sys.modules, "distributed", SimpleNamespace(Client=client))
    assert workers.cluster("mock") == ("mock", {"set_as_default": False, "pure": False})
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ImportError, match="a scheduler needs Dask"):
        workers.cluster("mock")
