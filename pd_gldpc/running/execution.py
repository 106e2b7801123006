"""Running notebooks through papermill, several at a time, and stopping them with Ctrl-C.

Each notebook has a kernel process of its own, and a thread here that waits for it. So Ctrl-C
reaches only the main thread. That passes it on to the kernels, whose running jobs save their
checkpoints, and waits until papermill has tidied up.

A notebook whose kernel has the usual name, python3, runs in this Python. Any other runs in the
kernel that it names, or with a notice in this Python if that kernel is not installed.
"""

import os
import signal
import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from tempfile import TemporaryFile
from typing import IO, Any
from weakref import WeakKeyDictionary

import nbformat
import papermill
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_core.utils import run_sync

import helpers
from helpers.files.opened import STARTED_IN
from helpers.show.notebook import reported_notices
from helpers.support.clusters import Watch
from helpers.support.workers import GLANCE

LEFT_OUT = ("lesson", "exercise", "solution", "rival")  # tags of cells that no report needs
# The usual name, which the bundled notebooks have. Jupyter may find a personal kernel under it.
_OWN_KERNEL = "python3"
_LAST_WORDS = 3  # lines of a dead kernel's output that are shown
_PATIENCE = 5  # seconds for a kernel to save its work
_managers: WeakKeyDictionary[AsyncKernelManager, int] = WeakKeyDictionary()  # and their threads
_stopping = threading.Event()


class _Kernel:
    """The process that runs one notebook, and what it says outside the notebook."""

    def __init__(self, is_own: bool, log: IO[bytes]) -> None:
        self._is_own = is_own
        self._log = log
        self._process: Any = None
        self._thread = threading.get_ident()

    def manager_class(self) -> type[AsyncKernelManager]:
        """papermill makes a manager from a class, and this one lets us find and watch it."""
        kernel = self

        class Manager(AsyncKernelManager):
            async def start_kernel(self, **options: Any) -> None:
                if kernel._is_own:  # with no folder to look in, Jupyter takes the running Python
                    self.kernel_spec_manager = KernelSpecManager(kernel_dirs=[])
                options["env"] = {**options.get("env", os.environ), STARTED_IN: str(Path.cwd())}
                await super().start_kernel(**options, stderr=kernel._log)
                kernel._process = getattr(self.provisioner, "process", None)
                _managers[self] = kernel._thread

        return Manager

    def cause_of_death(self) -> str:
        """How the process ended, and its last words."""
        status = self._process.poll() if self._process else None
        causes = []
        if status is not None and status >= 0:
            causes.append(f"it ended with status {status}")
        elif status is not None:
            causes.append(f"it got signal {-status} ({signal.strsignal(-status)})")
            if -status == signal.SIGKILL:
                causes.append("perhaps memory ran out")
        self._log.seek(0)
        said = self._log.read().decode(errors="replace").strip().splitlines()
        lines = [line for line in said if not line.startswith("[IPKernelApp] WARNING")]
        if lines:
            causes.append("it last said: " + " | ".join(map(str.strip, lines[-_LAST_WORDS:])))
        return "; ".join(causes)


def _unless_stopping(**_: object) -> None:
    if _stopping.is_set():
        raise InterruptedError


def without(notebook: Path, tags: Collection[str]) -> nbformat.NotebookNode:
    """The `notebook`, less the cells that have any of these `tags`."""
    content = nbformat.read(notebook, 4)
    content.cells = [c for c in content.cells if set(tags).isdisjoint(c.metadata.get("tags", []))]
    return content


def _kernel_for(notebook: nbformat.NotebookNode) -> tuple[str, list[str]]:
    """The name of the kernel to run, and a notice if it is not the one that was asked for."""
    name = notebook.metadata.get("kernelspec", {}).get("name") or _OWN_KERNEL
    if name == _OWN_KERNEL or name.lower() in KernelSpecManager().find_kernel_specs():
        return name, []
    return _OWN_KERNEL, [f"the kernel {name!r} is not installed, so this command's Python is used"]


def advice_on_hidden_package(folder: Path) -> str:
    """A sentence on the file that a kernel in `folder` imports in place of `helpers`, if any."""
    for path in folder / "helpers" / "__init__.py", folder / "helpers.py":
        if path.is_file() and not path.samefile(helpers.__file__):
            return f" {path} hides the package helpers; give it another name."
    return ""


def _described(error: papermill.PapermillExecutionError, target: Path) -> str:
    described = f"{error.ename}: {error.evalue} (see {target})"
    if "helpers" in error.evalue and (advice := advice_on_hidden_package(Path.cwd())):
        return f"{described}.{advice}"
    return described


def run(
    notebook: nbformat.NotebookNode, target: Path, values: Mapping[str, Any], bar: bool
) -> list[str]:
    """Run `notebook` into `target`, and return its notices. A failing cell raises ValueError."""
    target.parent.mkdir(parents=True, exist_ok=True)
    os.environ.pop("MPLBACKEND", None)  # the kernel needs its inline backend
    name, notices = _kernel_for(notebook)
    with TemporaryFile() as log:
        kernel = _Kernel(name == _OWN_KERNEL, log)
        try:
            papermill.execute_notebook(
                notebook,
                str(target).replace("{", "{{").replace("}", "}}"),  # papermill fills in braces
                dict(values),
                kernel_name=name,
                language="python" if name == _OWN_KERNEL else None,
                progress_bar={"desc": target.stem} if bar else False,
                request_save_on_cell_execute=False,
                kernel_manager_class=kernel.manager_class(),
                on_cell_start=_unless_stopping,
            )
        except papermill.PapermillExecutionError as error:
            raise ValueError(_described(error, target)) from None
        except RuntimeError as error:  # the kernel died
            raise ValueError(f"{error}: {kernel.cause_of_death()}") from None
    return notices + reported_notices(target)


def execute(
    notebook: Path,
    target: Path,
    values: Mapping[str, Any],
    bar: bool = True,
    left_out: Collection[str] = (),
) -> list[str]:
    """`run` the file `notebook`, less the cells with the tags `left_out`."""
    if target.resolve() == notebook.resolve():
        raise ValueError(f"the output would overwrite {notebook}; choose another folder")
    return run(without(notebook, left_out), target, values, bar)


def as_they_end(runs: Iterable[Future[Any]], watch: Watch | None = None) -> Iterator[Future[Any]]:
    """Like `as_completed`, but it hears Ctrl-C on Windows too, and keeps `watch` on a cluster."""
    ended: SimpleQueue[Future[Any]] = SimpleQueue()
    waiting = set(runs)
    for run in waiting:
        run.add_done_callback(ended.put)
    while waiting:
        with suppress(Empty):
            run = ended.get(timeout=GLANCE)
            if watch and run.cancelled():
                watch.refuse_if_lost()
            waiting.remove(run)
            yield run
        if watch and waiting and ended.empty():
            watch.threads()


def _stop_kernels(by_force: bool, thread: int | None = None) -> None:
    """Stop every kernel, or only that of one `thread`."""
    for manager, owner in list(_managers.items()):
        if manager.has_kernel and thread in (None, owner):
            stop = manager.provisioner.kill if by_force else manager.interrupt_kernel
            run_sync(stop)()


@contextmanager
def stopping_once(is_time: Callable[[], bool] | None) -> Iterator[None]:
    """Within this, the kernel that this thread runs is stopped as soon as `is_time`."""
    thread, over = threading.get_ident(), threading.Event()

    def keep_watch(is_time: Callable[[], bool]) -> None:
        while not over.wait(GLANCE):
            if is_time():
                _stop_kernels(by_force=False, thread=thread)
                if not over.wait(_PATIENCE):
                    _stop_kernels(by_force=True, thread=thread)

    if is_time:
        threading.Thread(target=keep_watch, args=[is_time], daemon=True).start()
    try:
        yield
    finally:
        over.set()


@contextmanager
def side_by_side(jobs: int) -> Iterator[Executor]:
    """An executor for `jobs` calls of `execute` at a time. Leaving it stops what is unfinished."""
    threads = ThreadPoolExecutor(jobs)
    deadline = threading.Timer(_PATIENCE, _stop_kernels, kwargs={"by_force": True})
    try:
        yield threads
    finally:
        _stopping.set()
        deadline.start()  # a kernel that is interrupted between two messages never replies
        _stop_kernels(by_force=False)
        threads.shutdown(cancel_futures=True)
        deadline.cancel()
        _stopping.clear()
