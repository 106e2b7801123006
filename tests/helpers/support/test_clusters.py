"""The watch over a Dask cluster, with a made-up client and a made-up clock."""

import sys
from types import SimpleNamespace

import pytest

import helpers as h
from helpers.support import clusters
from helpers.support.workers import Workers


class Client:
    """Its workers have `cores`, and our release unless `releases` says otherwise."""

    nthreads = None

    def __init__(self):
        self.status, self.cores, self.releases, self.asked = "running", {}, {}, []
        self.scheduler = SimpleNamespace(address="mock", ncores=lambda: dict(self.cores))

    def sync(self, question, callback_timeout):
        return question()

    def run(self, *_, workers, on_error):
        self.asked += workers
        return {worker: self.releases.get(worker, h.__version__) for worker in workers}

    def submit(self, function, argument, pure):
        return {"value": function(argument), "pure": pure}


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(clusters, "time", clock)
    return clock


@pytest.fixture
def client(clock):
    return Client()


def test_the_scheduler_is_asked_once_a_second_and_each_worker_once(client, clock, capsys):
    watch, client.cores = clusters.Watch(client), {"a": 2}
    assert watch.threads() == 2
    client.cores["b"] = 3
    clock.now = 0.9
    assert watch.threads() == 2
    clock.now = 1.0
    assert watch.threads() == 5
    assert client.asked == ["a", "b"] and not capsys.readouterr().err


def test_an_empty_cluster_is_mentioned_once(client, clock, capsys):
    watch = clusters.Watch(client)
    for _ in range(3):
        assert watch.threads() == 0
        clock.now += 10
    assert capsys.readouterr().err == "Waiting for a worker to join the Dask scheduler at mock.\n"


def test_workers_with_another_release_or_none_are_named(client):
    client.cores = dict.fromkeys(["same", "old", "bare", "busy"], 1)
    client.releases = {"old": "0.0.1", "bare": ImportError(), "busy": OSError()}
    with pytest.warns(UserWarning) as warned:
        clusters.Watch(client).threads()
    assert [str(warning.message).partition(",")[0] for warning in warned] == [
        "the worker old has release 0.0.1 of pd-gldpc",
        "the worker bare has no pd-gldpc",
    ]


def test_any_error_becomes_a_lost_scheduler_only_if_it_is_lost(client):
    watch = clusters.Watch(client)
    with pytest.raises(KeyError), clusters.naming_a_loss(watch):
        raise KeyError
    client.status = "closed"
    with pytest.raises(ConnectionError, match="at mock is gone"), clusters.naming_a_loss(watch):
        raise KeyError
    with pytest.raises(ConnectionError):
        watch.threads()


def test_only_an_executor_of_dask_has_a_watch_and_it_keeps_the_same_one(client):
    executor = SimpleNamespace(_client=client)
    assert clusters.watch_of(executor) is clusters.watch_of(executor) is not None
    assert clusters.watch_of(SimpleNamespace(_client=object())) is None


def test_a_pool_grows_with_its_cluster_and_shares_a_value_as_a_task(client):
    client.cores = {"a": 4}
    pool = Workers(2, SimpleNamespace(_client=client))
    assert pool.count == 4
    assert pool.share([1, 2]) == {"value": [1, 2], "pure": False}


def test_a_task_on_a_worker_sees_when_it_is_cancelled(monkeypatch):
    task = SimpleNamespace(state="executing")
    worker = SimpleNamespace(state=SimpleNamespace(tasks={7: task}), get_current_task=lambda: 7)
    monkeypatch.setitem(sys.modules, "distributed", SimpleNamespace(get_worker=lambda: worker))
    is_cancelled = clusters.cancellation()
    assert not is_cancelled()
    task.state = "cancelled"
    assert is_cancelled()
    monkeypatch.delitem(sys.modules, "distributed")
    assert clusters.cancellation() is None
