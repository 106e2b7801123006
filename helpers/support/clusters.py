"""Keeping an eye on a Dask cluster, whose workers and scheduler come and go."""

import sys
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from typing import Any, cast

_LOOK_SECONDS = 1.0  # between two questions to the scheduler
_ANSWER_SECONDS = 5.0
# Text for `eval`, since a worker with another release may lack any function of ours.
_ITS_RELEASE = "getattr(__import__('helpers'), '__version__', 'one before 0.4.0')"


class Watch:
    """Knows how many threads the cluster of a Dask `client` has, and says what is amiss there."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self._address = getattr(client.scheduler, "address", "its address")  # unless it is lost
        self._threads: dict[str, int] | None = None  # by worker, once we have asked
        self._looked_at = -_LOOK_SECONDS

    def threads(self) -> int:
        """How many the workers have, as of a moment ago. Raises if the scheduler is lost."""
        self.refuse_if_lost()
        if time.monotonic() - self._looked_at >= _LOOK_SECONDS:
            with suppress(OSError):  # a busy scheduler; one that is gone shows at the next call
                self._look()
            self._looked_at = time.monotonic()
        return sum((self._threads or {}).values())

    def refuse_if_lost(self) -> None:
        """Raise a ConnectionError, if the client has lost its scheduler."""
        if self.client.status != "running":
            raise ConnectionError(
                f"the Dask scheduler at {self._address} is gone. Once one is running again, the "
                "same command resumes from its checkpoints and finished points."
            ) from None

    def _look(self) -> None:
        now = self.client.sync(self.client.scheduler.ncores, callback_timeout=_ANSWER_SECONDS)
        before, self._threads = self._threads, now
        if not now and before != now:
            waiting = f"Waiting for a worker to join the Dask scheduler at {self._address}."
            print(waiting, file=sys.stderr, flush=True)
        if joined := [worker for worker in now if worker not in (before or {})]:
            self._compare_releases(joined)

    def _compare_releases(self, workers: list[str]) -> None:
        answers = self.client.run(eval, _ITS_RELEASE, {}, workers=workers, on_error="return")
        ours = eval(_ITS_RELEASE)
        for worker, answer in answers.items():
            if isinstance(answer, ImportError):
                theirs = "no pd-gldpc"
            elif isinstance(answer, str) and answer != ours:
                theirs = f"release {answer} of pd-gldpc"
            else:
                continue
            warnings.warn(
                f"the worker {worker} has {theirs}, but this machine has {ours}. "
                "Its tasks may fail, or give other results. Install the same release everywhere.",
                stacklevel=2,
            )


def watch_of(executor: Executor | None) -> Watch | None:
    """The one watch over the cluster behind `executor`, if Dask is behind it."""
    client = getattr(executor, "_client", None)
    if client is None or not hasattr(client, "nthreads"):
        return None
    return cast(Watch, vars(executor).setdefault("_watch", Watch(client)))


@contextmanager
def naming_a_loss(watch: Watch | None) -> Iterator[None]:
    """Dask has many errors for a lost scheduler. Within this, they all become ours."""
    try:
        yield
    except Exception:
        if watch:
            watch.refuse_if_lost()
        raise


def cancellation() -> Callable[[], bool] | None:
    """Within a task on a Dask worker: a test of whether that task has been cancelled."""
    if "distributed" not in sys.modules:
        return None
    try:
        worker = sys.modules["distributed"].get_worker()
    except ValueError:
        return None
    task = worker.state.tasks[worker.get_current_task()]
    return lambda: bool(task.state == "cancelled")
