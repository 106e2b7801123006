"""How runs end and are stopped, with stand-ins for papermill and for the kernels."""

import io
import os
import threading
from concurrent.futures import Future
from pathlib import Path
from unittest.mock import AsyncMock, Mock

import nbformat
import papermill
import pytest
from nbformat.v4 import new_notebook

import helpers
from pd_gldpc.running import execution


@pytest.fixture
def kernel_of(monkeypatch):
    """A function that enters a made-up kernel for a thread. It sets an event when it is killed."""
    monkeypatch.setattr(execution, "_managers", {})
    monkeypatch.setattr(execution, "GLANCE", 0.001)

    def enter(thread, is_alive=True):
        manager = Mock(has_kernel=is_alive, interrupt_kernel=AsyncMock(), killed=threading.Event())
        manager.provisioner.kill = AsyncMock(side_effect=manager.killed.set)
        execution._managers[manager] = thread
        return manager

    return enter


def test_leaving_interrupts_live_kernels_and_drops_the_runs_that_have_not_begun(kernel_of):
    live, dead = kernel_of(1), kernel_of(2, is_alive=False)
    has_begun, is_dropped = threading.Event(), threading.Event()

    def notebook():
        has_begun.set()
        is_dropped.wait(10)
        execution._unless_stopping()  # as before each cell

    with execution.side_by_side(1) as threads:
        running, waiting = threads.submit(notebook), threads.submit(print)
        waiting.add_done_callback(lambda _: is_dropped.set())
        has_begun.wait(10)
    assert waiting.cancelled() and isinstance(running.exception(), InterruptedError)
    assert live.interrupt_kernel.called and not live.killed.is_set()
    assert not dead.interrupt_kernel.called
    execution._unless_stopping()  # later runs may start again
    for timer in threading.enumerate():
        assert not isinstance(timer, threading.Timer) or timer.finished.is_set()


def test_a_kernel_that_ignores_the_interruption_is_killed(kernel_of, monkeypatch):
    monkeypatch.setattr(execution, "_PATIENCE", 0.001)
    kernel, has_begun = kernel_of(1), threading.Event()
    with execution.side_by_side(1) as threads:
        threads.submit(lambda: has_begun.set() or kernel.killed.wait(10))
        has_begun.wait(10)
    assert kernel.killed.is_set()


def test_when_its_time_comes_only_this_threads_kernel_is_stopped(kernel_of, monkeypatch):
    monkeypatch.setattr(execution, "_PATIENCE", 0.001)
    ours, other = kernel_of(threading.get_ident()), kernel_of(0)
    with execution.stopping_once(lambda: not ours.killed.is_set()):
        (watch,) = (one for one in threading.enumerate() if "keep_watch" in one.name)
        assert ours.killed.wait(10)
    watch.join(10)
    assert watch.daemon and not watch.is_alive()
    assert ours.interrupt_kernel.called
    assert not other.interrupt_kernel.called and not other.killed.is_set()


def test_runs_come_as_they_end_and_the_cluster_is_watched_while_one_is_awaited():
    slow, quick = Future(), Future()
    quick.set_result(None)
    watch = Mock(threads=Mock(side_effect=lambda: slow.set_result(None)))
    assert list(execution.as_they_end([slow, quick], watch)) == [quick, slow]
    assert watch.threads.call_count == 1 and not watch.refuse_if_lost.called


def test_a_cancelled_run_may_mean_that_the_cluster_is_lost():
    run = Future()
    run.cancel()
    assert list(execution.as_they_end([run])) == [run]
    with pytest.raises(OSError, match="lost"):
        list(execution.as_they_end([run], Mock(refuse_if_lost=Mock(side_effect=OSError("lost")))))


@pytest.mark.parametrize(
    ("status", "log", "cause"),
    [
        (0, b"", "it ended with status 0"),
        (None, b"a\nb\nc\n[IPKernelApp] WARNING x\n d\n", "it last said: b | c | d"),
    ],
)
def test_a_dead_kernel_is_described_by_its_status_and_last_three_lines(status, log, cause):
    kernel = execution._Kernel(True, io.BytesIO(log))
    kernel._process = Mock(poll=lambda: status)
    assert kernel.cause_of_death() == cause


@pytest.fixture
def mill(monkeypatch, tmp_path):
    """A stand-in for papermill, in a folder with an empty notebook."""
    monkeypatch.chdir(tmp_path)
    nbformat.write(new_notebook(), "in.ipynb")
    stand_in = Mock(side_effect=lambda notebook, target, *_, **__: nbformat.write(notebook, target))
    monkeypatch.setattr(papermill, "execute_notebook", stand_in)
    return stand_in


def test_a_notebook_runs_as_python_with_a_bar_and_with_its_own_backend(mill, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    assert execution.execute(Path("in.ipynb"), Path("a/b/out.ipynb"), {}) == []
    options = mill.call_args.kwargs
    assert (options["language"], options["progress_bar"]) == ("python", {"desc": "out"})
    assert "MPLBACKEND" not in os.environ
    execution.execute(Path("in.ipynb"), Path("out.ipynb"), {}, bar=False)
    assert mill.call_args.kwargs["progress_bar"] is False


def test_a_notebook_is_never_its_own_output(mill):
    with pytest.raises(ValueError, match="would overwrite"):
        execution.execute(Path("in.ipynb"), Path("in.ipynb").absolute(), {})


@pytest.mark.parametrize("file", ["helpers.py", "helpers/__init__.py"])
@pytest.mark.parametrize("message", ["no module helpers.show", "division by zero"])
def test_a_file_that_hides_the_package_is_blamed_only_for_errors_about_it(file, message, mill):
    Path(file).parent.mkdir(exist_ok=True)
    Path(file).touch()
    mill.side_effect = papermill.PapermillExecutionError(0, 1, "", "Error", message, [])
    with pytest.raises(ValueError, match=f"Error: {message}") as raised:
        execution.execute(Path("in.ipynb"), Path("out.ipynb"), {})
    assert ("hides the package" in str(raised.value)) == ("helpers" in message)


def test_the_package_does_not_hide_itself(tmp_path):
    assert execution.advice_on_hidden_package(Path(helpers.__file__).parents[1]) == ""
    assert execution.advice_on_hidden_package(tmp_path) == ""
