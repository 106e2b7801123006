"""Running a job's tasks on threads, or on a Dask cluster.

A result does not depend on the workers, since each small piece of work has a random stream of its
own, and the pieces are merged in order. A piece is 256 frames on the erasure channel, 16 on the
Gaussian one, one trial of Algorithm 3, or one stage of an annealing chain.
"""

from __future__ import annotations

import math
import os
import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from itertools import islice
from pathlib import Path
from typing import TypedDict, TypeVar, cast

from helpers.support.clusters import naming_a_loss, watch_of
from helpers.support.jsonfile import PathLike
from helpers.support.validation import whole


def _quota(groups: Path) -> float:
    """The cores' worth of time that Linux grants a container, whose control `groups` these are."""
    for names in ["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]:
        with suppress(OSError, ValueError):  # there is no such file, or it says "max"
            allowed, period = " ".join((groups / name).read_text() for name in names).split()
            if int(allowed) > 0:
                return int(allowed) / int(period)
    return math.inf


def usable_cores(groups: Path = Path("/sys/fs/cgroup")) -> int:
    """The cores that this process may use. A scheduler or a container may allow only a few."""
    has_affinity = hasattr(os, "sched_getaffinity")
    cores = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    return math.ceil(min(cores, _quota(groups)))


CORES = usable_cores()
GLANCE = 0.2  # seconds to wait at a time, since a long wait on Windows is deaf to Ctrl-C

Answer = TypeVar("Answer")
Shared = TypeVar("Shared")


class Engine(TypedDict):
    """The keywords that tell any long job where to run and where to save its work."""

    workers: int
    executor: Executor | None
    checkpoint: PathLike | None


def cluster(scheduler: str | None) -> Executor | None:
    """An executor on a Dask cluster, which needs this package on every machine.

    Parameters
    ----------
    scheduler : str or None
        Address of the cluster's scheduler, such as "tcp://127.0.0.1:8786".

    Returns
    -------
    concurrent.futures.Executor or None
        Value for the argument `executor` of any long job. It is None for an empty address, and the
        job then runs on threads.

    Examples
    --------
    >>> h.cluster("") is None
    True
    """
    if not scheduler:
        return None
    try:
        from distributed import Client
    except ImportError:
        raise ImportError('a scheduler needs Dask: pip install "dask[distributed]"') from None
    return Client(scheduler, set_as_default=False).get_executor(pure=False)


def _size_of(executor: Executor | None) -> int:
    """How many tasks a plain `executor` runs at a time. The standard ones tell only in private."""
    sizes = (getattr(executor, name, None) for name in ("threads", "_max_workers", "num_workers"))
    return max((size for size in sizes if isinstance(size, int)), default=1)


def _has_ended(future: Future[Answer]) -> bool:
    """Wait for `future`, but only for a glance."""
    try:
        future.exception(GLANCE)
    except TimeoutError:
        return False
    return True


class Workers(ExitStack):
    """Runs tasks on `executor`, or else on threads (the kernels release the GIL)."""

    def __init__(self, workers: int, executor: Executor | None) -> None:
        super().__init__()
        self._least = max(whole(workers, "workers", 1, 1024), _size_of(executor))
        self._executor = executor or self.enter_context(ThreadPoolExecutor(self._least))
        self._watch = watch_of(executor)

    @property
    def count(self) -> int:
        """How many tasks can run at a time. On a cluster that changes, as workers join."""
        return max(self._least, self._watch.threads()) if self._watch else self._least

    def share(self, value: Shared) -> Shared:
        """What to put into tasks in place of a large `value` that many of them need.

        On Dask it is a handle, so that `value` is sent once. It is sent as a task, not
        scattered, since then the scheduler can make it again for a worker that was lost.
        """
        if self._watch is None:
            return value
        with naming_a_loss(self._watch):
            handle = self._watch.client.submit(pickle.loads, pickle.dumps(value), pure=False)
        return cast(Shared, handle)

    def ordered(
        self, function: Callable[..., Answer], tasks: Iterable[Sequence[object]]
    ) -> Iterator[Answer]:
        """function(*task) for each task, in order, started only a little ahead of need."""
        tasks = iter(tasks)
        pending: deque[Future[Answer]] = deque()
        with naming_a_loss(self._watch):
            try:
                while True:
                    for task in islice(tasks, max(2 * self.count - len(pending), 0)):
                        pending.append(self._executor.submit(function, *task))
                    if not pending:
                        return
                    if _has_ended(pending[0]):
                        yield pending.popleft().result()
            finally:
                for future in pending:
                    future.cancel()
