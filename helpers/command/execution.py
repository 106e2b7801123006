"""Running notebooks through papermill, several at a time, and stopping them with Ctrl-C.

Each notebook has a kernel process of its own, and a thread here that waits for it. So Ctrl-C
reaches only the main thread. That passes it on to the kernels, whose running jobs save their
checkpoints, and waits until papermill has tidied up.
"""

import os
import subprocess
import threading
from collections.abc import Collection, Iterator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from weakref import WeakSet

import nbformat
import papermill
from jupyter_client import AsyncKernelManager
from jupyter_core.utils import run_sync

LEFT_OUT = ("lesson", "exercise", "solution", "rival")  # tags of cells that no report needs
_PATIENCE = 5  # seconds for a kernel to save its work
_managers: WeakSet[AsyncKernelManager] = WeakSet()
_stopping = threading.Event()


class _Manager(AsyncKernelManager):
    """papermill makes a manager for each kernel, and this kind lets us find them."""

    async def start_kernel(self, **options: Any) -> None:
        # The notebook gets all that its cells print. The rest is the noise of being stopped.
        await super().start_kernel(**options, stderr=subprocess.DEVNULL)
        _managers.add(self)


def _unless_stopping(**_: object) -> None:
    if _stopping.is_set():
        raise InterruptedError


def without(notebook: Path, tags: Collection[str]) -> nbformat.NotebookNode:
    """The `notebook`, less the cells that have any of these `tags`."""
    content = nbformat.read(notebook, 4)
    content.cells = [c for c in content.cells if set(tags).isdisjoint(c.metadata.get("tags", []))]
    return content


def execute(
    notebook: Path,
    target: Path,
    values: Mapping[str, Any],
    bar: bool = True,
    left_out: Collection[str] = (),
) -> None:
    """Run `notebook` into `target`, less the tags `left_out`. A failing cell raises ValueError."""
    if target.resolve() == notebook.resolve():
        raise ValueError(f"the output would overwrite {notebook}; choose another folder")
    target.parent.mkdir(parents=True, exist_ok=True)
    os.environ.pop("MPLBACKEND", None)  # the kernel needs its inline backend
    try:
        papermill.execute_notebook(
            without(notebook, left_out),
            str(target),
            dict(values),
            progress_bar=bar and {"desc": notebook.stem},
            request_save_on_cell_execute=False,
            kernel_manager_class=_Manager,
            on_cell_start=_unless_stopping,
        )
    except papermill.PapermillExecutionError as error:
        raise ValueError(f"{error.ename}: {error.evalue} (see {target})") from None
    except RuntimeError as error:  # the kernel died
        raise ValueError(f"{error} (see {target})") from None


def _stop_kernels(by_force: bool) -> None:
    for manager in list(_managers):
        if manager.has_kernel:
            run_sync(manager.provisioner.kill if by_force else manager.interrupt_kernel)()


@contextmanager
def side_by_side(jobs: int) -> Iterator[Executor]:
    """An executor for `jobs` calls of `execute` at a time. Leaving it stops what is unfinished."""
    threads, deadline = ThreadPoolExecutor(jobs), threading.Timer(_PATIENCE, _stop_kernels, [True])
    try:
        yield threads
    finally:
        _stopping.set()
        deadline.start()  # a kernel that is interrupted between two messages never replies
        _stop_kernels(by_force=False)
        threads.shutdown(cancel_futures=True)
        deadline.cancel()
        _stopping.clear()
