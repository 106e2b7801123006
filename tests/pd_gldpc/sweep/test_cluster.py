"""A real Dask scheduler on loopback, whose workers are late, out of date, or elsewhere."""

import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import ctrl_c
import pytest
from distributed import Client, LocalCluster

import helpers as h
from helpers.support.workers import Workers
from pd_gldpc.command.cli import main
from tests.pd_gldpc.sweep.test_true_table import rows_in, write_notebook

REPORT = "import time\nfrom pathlib import Path\nfrom helpers.show.notebook import report\n"
COMMAND = "import sys; from pd_gldpc.command.cli import main; sys.exit(main())"


def wait_until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.05)
    raise AssertionError("it never happened")


def all_at_once(pool, count):
    """The answers of tasks that end only if `count` of them run at the same time."""
    return list(pool.ordered(meet, [(count,)] * count))


MEETINGS = {count: threading.Barrier(count) for count in (6, 16)}


def meet(count):
    return MEETINGS[count].wait(120)


def test_every_worker_of_a_plain_executor_is_used():
    with ThreadPoolExecutor(16) as executor, Workers(1, executor) as pool:
        assert sorted(all_at_once(pool, 16)) == list(range(16))


@pytest.fixture
def cluster():
    """A scheduler with no workers yet."""
    local = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with LocalCluster(
        n_workers=0, threads_per_worker=6, processes=False, protocol="tcp", **local
    ) as cluster:
        yield cluster


@pytest.fixture
def add_worker(cluster, tmp_path):
    """Starts a worker process in a folder of its own, after running a `prelude` in it."""
    (folder := tmp_path / "worker").mkdir()
    with ExitStack() as stack:

        def add(prelude=""):
            script = f"{prelude}\nfrom distributed.cli.dask_worker import main; main()"
            options = ["--host=127.0.0.1", "--no-nanny", "--no-dashboard", "--nthreads=1"]
            command = [sys.executable, "-c", script, cluster.scheduler_address, *options]
            worker = subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
            stack.enter_context(worker)
            stack.callback(worker.kill)
            return folder

        yield add


@pytest.mark.slow
def test_a_run_says_that_it_waits_and_then_uses_the_workers_that_join(cluster, capsys):
    executor = h.cluster(cluster.scheduler_address)
    with ThreadPoolExecutor(1) as background, Workers(1, executor) as pool:
        run = background.submit(all_at_once, pool, 6)
        wait_until(lambda: "Waiting for a worker to join" in capsys.readouterr().err)
        cluster.scale(1)
        assert sorted(run.result()) == list(range(6))
    executor._client.close()


@pytest.mark.slow
def test_a_worker_with_another_release_is_named(cluster, add_worker):
    add_worker("import helpers; helpers.__version__ = '0.5.0'")
    with Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(1)
        with pytest.warns(UserWarning, match="has release 0.5.0 of pd-gldpc, but this machine"):
            assert list(Workers(1, client.get_executor()).ordered(abs, [(-1,)])) == [1]


@pytest.mark.slow
def test_a_file_that_only_a_worker_has_is_named_and_its_row_not_reused(
    cluster, add_worker, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    theirs = add_worker() / "number.txt"
    write_notebook("own.ipynb", "file = ''", REPORT + "report(read=Path(file).read_text())")
    command = ["sweep", "own.ipynb", "--vary=file=number.txt", "--output=."]
    for number in "12":
        theirs.write_text(number)
        assert main([*command, f"--scheduler={cluster.scheduler_address}"]) == 0
        assert "a worker has used its own number.txt" in capsys.readouterr().err
        assert rows_in(".")[0]["read"] == number


@pytest.fixture
def endless_sweep(cluster, add_worker, tmp_path):
    """A sweep whose point is running on a worker, and the file in which that point signs off."""
    add_worker()
    flag = tmp_path / "flag"
    body = (
        f"flag = Path({str(flag)!r})\ntry:\n    flag.write_text('running')\n"
        "    while True:\n        time.sleep(0.1)\nfinally:\n    flag.write_text('stopped')"
    )
    write_notebook(tmp_path / "own.ipynb", "n = 1", REPORT + body)
    arguments = ["sweep", "own.ipynb", "--vary=n=1,2", f"--scheduler={cluster.scheduler_address}"]
    pipes = {"stderr": subprocess.PIPE, "text": True, "cwd": tmp_path}
    with ctrl_c.start(COMMAND, *arguments, **pipes) as child:
        wait_until(lambda: flag.exists() or child.poll() is not None)
        yield child, flag
        child.kill()


@pytest.mark.slow
def test_ctrl_c_stops_the_points_on_the_workers(endless_sweep, cluster):
    child, flag = endless_sweep
    ctrl_c.press(child)
    assert child.wait() == 130
    wait_until(lambda: flag.read_text() == "stopped")
    assert len(cluster.scheduler.workers) == 1


@pytest.mark.slow
def test_a_sweep_names_a_lost_scheduler_in_one_line(endless_sweep, cluster):
    child, _ = endless_sweep
    cluster.close()
    said = [line for line in child.communicate()[1].splitlines() if "Waiting for" not in line]
    assert child.returncode == 1 and len(said) == 1, said
    assert "is gone" in said[0] and "the same command resumes" in said[0]


@pytest.mark.slow
def test_a_job_names_a_lost_scheduler(cluster, capsys):
    executor = h.cluster(cluster.scheduler_address)
    with ThreadPoolExecutor(1) as background:
        run = background.submit(h.simulate, h.Code([[1, 1]]), 0.4, executor=executor)
        wait_until(lambda: "Waiting for a worker" in capsys.readouterr().err)
        cluster.close()
        assert "is gone" in str(run.exception())
    with pytest.raises(ConnectionError, match="is gone"):
        h.simulate(h.Code([[1, 1]]), 0.4, executor=executor)
    executor._client.close()
