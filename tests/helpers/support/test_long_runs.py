"""Real kills, a write that fails, and a real Dask cluster on loopback."""

import errno
import json
import os
import pickle
import signal
import subprocess
import threading
import time

import ctrl_c
import pytest
from distributed import LocalCluster

import helpers as h
import pd_gldpc as pg
from helpers.erasure import bitsliced
from helpers.erasure.bitsliced import residuals
from helpers.support import checkpoints, methods

JOBS = {
    "simulate": "h.simulate(h.lift(h.Ensemble([[3, 3]]), 1000), [0.39], 10**6, 500_000, **engine)",
    "smooth": "h.smooth_curve(h.lift(h.Ensemble([[3, 3]]), 1000), 20_000, **engine)",
    "evolve": "h.evolve((3, 6), {0: h.hamming(7)}, generations=400, **engine)",
    "anneal": "h.anneal((4, 8), {0: h.hamming(7)}, 0.5, steps=20_000, chains=2, **engine)",
}


def run(job, **engine):
    return eval(JOBS[job], {"h": h, "engine": engine})


@pytest.fixture(scope="module", params=JOBS)
def unbroken(request):
    return request.param, run(request.param)


@pytest.mark.slow
@pytest.mark.parametrize("stop", ["kill", "interrupt"])
def test_a_stopped_run_goes_on_to_the_same_result(unbroken, stop, tmp_path):
    job, expected = unbroken
    script = (
        "import helpers as h; h.support.checkpoints.SAVE_SECONDS = 0;"
        f"engine = dict(checkpoint={str(tmp_path)!r}); {JOBS[job]}"
    )
    if os.name == "nt":  # pressing Ctrl-C starts a Python, so slow saves keep the job from ending
        script = f"import os, time; os.fsync = lambda _: time.sleep(1); {script}"
    with ctrl_c.start(script, stderr=subprocess.DEVNULL) as child:
        while not list(tmp_path.glob("*.json")) and child.poll() is None:
            time.sleep(0.005)
        child.kill() if stop == "kill" else ctrl_c.press(child)
    assert child.returncode != 0
    (path,) = tmp_path.glob("*.json")
    partial = path.read_bytes()
    assert run(job, checkpoint=tmp_path, workers=2) == expected
    assert path.read_bytes() != partial
    finished = path.stat().st_mtime_ns
    assert run(job, checkpoint=tmp_path) == expected
    assert path.stat().st_mtime_ns == finished


def test_a_full_disk_keeps_the_last_checkpoint(unbroken, tmp_path, monkeypatch):
    job, expected = unbroken

    def fsync(_):
        if list(tmp_path.glob("*.json")):
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(checkpoints, "SAVE_SECONDS", 0)
        patch.setattr(os, "fsync", fsync)
        with pytest.raises(OSError, match=f"No space.*{job}"):
            run(job, checkpoint=tmp_path)
    assert len(list(tmp_path.iterdir())) == 1
    assert run(job, checkpoint=tmp_path, workers=2) == expected


def test_other_parameters_and_damage(tmp_path):
    codes = [h.lift(h.Ensemble([[3, 3]]), 50, seed) for seed in (1, 2)]
    h.simulate(codes[0], 0.4, checkpoint=tmp_path)
    (path,) = tmp_path.iterdir()
    for code, options in (codes[1], {}), (codes[0], {"seed": 2}), (codes[0], {"errors": 50}):
        assert h.simulate(code, 0.4, checkpoint=tmp_path, **options) == h.simulate(
            code, 0.4, **options
        )
    sound, foreign = path.read_text(), next(p for p in tmp_path.iterdir() if p != path)
    edited = json.loads(sound)
    edited["state"][0][0] += 1
    for content in sound[:40], "", json.dumps(edited), foreign.read_text():
        path.write_text(content)
        with pytest.raises(ValueError, match=path.name):
            h.simulate(codes[0], 0.4, checkpoint=tmp_path)
        assert path.read_text() == content


def test_more_frames_or_errors_do_not_redo_the_first_ones(tmp_path, monkeypatch):
    def watched(start, bits, hidden, erasure, key, first, passes):
        firsts.append(first)
        return residuals(start, bits, hidden, erasure, key, first, passes)

    code, firsts = h.lift(h.Ensemble([[3, 3]]), 50), []
    h.simulate(code, 0.3, 10**6, 1000, checkpoint=tmp_path)
    expected = h.simulate(code, 0.3, 10**5, 3000)
    monkeypatch.setattr(bitsliced, "residuals", watched)
    assert h.simulate(code, 0.3, 10**5, 3000, checkpoint=tmp_path) == expected
    assert min(firsts) == 1000 // 256
    for frames in 20, 50, 30:
        assert h.smooth_curve(code, frames, checkpoint=tmp_path) == h.smooth_curve(code, frames)
    assert len(list(tmp_path.glob("smooth-*"))) == 1


def test_a_very_long_annealing_has_a_checkpoint_within_its_first_stage(tmp_path, monkeypatch):
    def stop_at_once(self, state):
        update(self, state)
        raise KeyboardInterrupt

    update = checkpoints.Checkpoint.update
    monkeypatch.setattr(checkpoints.Checkpoint, "update", stop_at_once)
    for runs in 1, 2:
        with pytest.raises(KeyboardInterrupt):
            pg.anneal((8, 16), steps=10**7, checkpoint=tmp_path)
        (path,) = tmp_path.iterdir()
        _, _, steps, _, log = json.loads(path.read_text())["state"]
        assert steps == runs * 1938 and not log


def test_a_checkpoint_of_an_older_method_is_named_kept_and_redone(tmp_path, monkeypatch):
    code = h.lift(h.Ensemble([[3, 3]]), 50)
    expected = h.simulate(code, 0.4, checkpoint=tmp_path)
    (path,) = tmp_path.iterdir()
    monkeypatch.setitem(methods.VERSIONS, "annealing", 99)  # another method changes nothing
    assert h.simulate(code, 0.4, checkpoint=tmp_path) == expected
    assert list(tmp_path.iterdir()) == [path]
    kept = set()
    for version in 98, 99:
        kept.add(path.read_text())
        monkeypatch.setitem(methods.VERSIONS, "simulation", version)
        with pytest.warns(methods.OutdatedWarning, match=f"{path.name} is outdated.*simulation"):
            assert h.simulate(code, 0.4, checkpoint=tmp_path) == expected
    assert {old.read_text() for old in tmp_path.glob("outdated/*")} == kept


@pytest.mark.slow
def test_dask_gives_the_same_results_though_a_worker_is_killed():
    code = h.lift(h.Ensemble([[3, 3]]), 1000)
    searches = [
        lambda **engine: h.evolve((3, 6), generations=5, **engine),
        lambda **engine: pg.anneal((3, 6), steps=500, chains=2, **engine),
        lambda **engine: h.smooth_curve(code, 500, **engine),
        lambda **engine: pg.awgn.simulate(code, 1.5, 20, 300, **engine),
    ]
    expected = [run("simulate"), *(search() for search in searches)]
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        executor, killed = h.cluster(cluster.scheduler_address), []

        def kill_a_busy_worker():
            for _ in range(60_000):
                busy = [w for w in list(cluster.scheduler.workers.values()) if w.processing]
                if busy and cluster.scheduler.n_tasks > 20:
                    os.kill(busy[0].pid, getattr(signal, "SIGKILL", signal.SIGTERM))
                    return killed.append(busy[0].pid)
                time.sleep(0.001)

        killer = threading.Thread(target=kill_a_busy_worker, daemon=True)
        killer.start()
        found = [run("simulate", executor=executor)]
        assert killed
        found += [search(executor=executor) for search in searches]
        submit, sizes = executor.submit, []

        def measured(function, *task):
            sizes.append(len(pickle.dumps(task)))
            return submit(function, *task)

        executor.submit = measured
        h.simulate(code, 0.3, frames=2000, executor=executor)
        h.smooth_curve(code, 10, executor=executor)
        assert max(sizes) < 2000 < code.checks.nnz  # the code is sent once, not with each task
        executor._client.close()
    assert found == expected
