"""What release 0.1.0 (commit 778758f) offered and wrote must go on working.

Everything in v0_1_0 was written by that release. Never write it again.
"""

import csv
import pickle
import shutil
from pathlib import Path

import nbformat
import pytest

import helpers as h
from helpers.command import bundle, sweep
from helpers.command.cli import main
from helpers.files import records
from helpers.show.notebook import reported
from helpers.support import checkpoints, jsonfile, workers
from helpers.support.methods import OutdatedWarning

RELEASE = Path(__file__).parent / "v0_1_0"
DESIGN = h.Ensemble([[2, 1, 1], [1, 2, 1]], {0: h.hamming(3)}, {0: 0.5})
GC = {0: h.hamming(7)}


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(RELEASE, tmp_path / "copy")


def test_an_old_path_shares_its_names_with_the_new_ones(monkeypatch):
    monkeypatch.setattr(h.running, "SAVE_SECONDS", 7)
    assert checkpoints.SAVE_SECONDS == 7 and h.running.cluster is h.cluster
    namespace = {}
    exec("from helpers.spectrum import *", namespace)
    assert namespace["growth_rate"] is h.growth_rate
    assert pickle.loads(b"chelpers.ensemble\nEnsemble\n.") is h.Ensemble
    assert not hasattr(h, "missing") and not hasattr(h.paper, "missing")


def test_an_old_notebook_runs_whole_and_prints_the_same(tmp_path):
    def printed(path):
        outputs = (out for cell in nbformat.read(path, 4).cells for out in cell.get("outputs", []))
        return "".join(out.get("text", "") for out in outputs)

    old, again = RELEASE / "01_background_pexit.ipynb", tmp_path / "again.ipynb"
    bundle.execute(old, again, {}, bar=False)
    assert printed(again) == printed(old)
    assert reported(again) == [pytest.approx(row) for row in reported(old)]


def test_the_design_the_code_and_its_points(tmp_path):
    assert h.read_ensemble(RELEASE / "design.json") == DESIGN
    code = h.read_code(RELEASE / "code.json")
    h.write_ensemble(tmp_path / "design.json", DESIGN)
    h.write_code(tmp_path / "code.json", code)
    h.write_points(tmp_path / "points.csv", h.simulate(code, [0.0, 0.5], 20, 1000))
    for name in "design.json", "code.json":
        assert (tmp_path / name).read_text() == (RELEASE / name).read_text()
    new, old = (
        list(csv.reader((folder / "points.csv").open(), quoting=csv.QUOTE_NONNUMERIC))
        for folder in (tmp_path, RELEASE)
    )
    assert new == [pytest.approx(row) for row in old]


JOBS = {  # each was stopped after its second step
    "simulate": lambda code, **engine: h.simulate(code, [0.3], 500, 20000, **engine),
    "smooth": lambda code, **engine: h.smooth_curve(code, 40, **engine),
    "evolve": lambda _, **engine: h.evolve(
        (2, 4), GC, 0.5, max_entry=3, generations=60, population=8, **engine
    ),
    "anneal": lambda _, **engine: h.anneal(
        (3, 6), GC, 0.5, components=[h.hamming(7), h.hamming(15)], steps=1000, chains=2, **engine
    ),
}


def tasks_run(monkeypatch, job):
    """The job's result, and how many tasks its workers finished."""
    finished, ordered = [], workers.Workers.ordered

    def counted(*arguments):
        for answer in ordered(*arguments):
            finished.append(answer)
            yield answer

    with monkeypatch.context() as patch:
        patch.setattr(workers.Workers, "ordered", counted)
        return job(), len(finished)


@pytest.mark.parametrize("kind", ["simulate", "smooth"])
def test_a_checkpoint_of_an_unchanged_method_goes_on(kind, copy, monkeypatch):
    monkeypatch.setattr("helpers.erasure.smooth._BATCH_EDGES", 1)  # a task for each frame
    code, job = h.read_code(RELEASE / "code.json"), JOBS[kind]
    unbroken, all_tasks = tasks_run(monkeypatch, lambda: job(code))
    resumed, tasks = tasks_run(monkeypatch, lambda: job(code, checkpoint=copy / "checkpoints"))
    assert resumed == unbroken and 0 < tasks < all_tasks


def is_kept(copy, pattern):
    """Whether the released files that match `pattern` lie unharmed in their "outdated" folder."""
    released = list(RELEASE.glob(pattern))
    kept = [copy / path.parent.relative_to(RELEASE) / "outdated" / path.name for path in released]
    return kept and [p.read_bytes() for p in kept] == [p.read_bytes() for p in released]


@pytest.mark.parametrize("kind", ["evolve", "anneal"])
def test_a_checkpoint_of_an_older_threshold_is_named_kept_and_redone(kind, copy):
    with pytest.warns(OutdatedWarning, match=f"{kind}-.*outdated.*threshold"):
        assert JOBS[kind](None, checkpoint=copy / "checkpoints") == JOBS[kind](None)
    assert is_kept(copy, f"checkpoints/{kind}-*")


def test_the_result_opens_whole_and_is_redone_as_outdated(copy):
    name = "results/design_pradhan_4x12.json"
    old = records.to_search(jsonfile.load(copy / name, "result")["data"])
    with pytest.warns(OutdatedWarning, match="design_pradhan_4x12.json is outdated"):
        assert h.Results("paper", 2, folder=copy).ensemble("Pradhan 4x12") == old.ensemble
    assert len(old.history) == 100 and is_kept(copy, name)


def test_the_grid_and_its_sweep_points(copy, capsys):
    grid = sweep.read_grid(str(copy / "grid.yml"))
    assert (grid.vary, grid.fixed) == ({"degree": ["3", "4"]}, {"iterations": "50"})
    assert main(["sweep", str(copy / "grid.yml"), "--output", str(copy / "sweep")]) == 0
    assert capsys.readouterr().err.count("is outdated") == 2
    assert is_kept(copy, "sweep/points/*.json")
    assert (copy / "sweep/sweep.csv").read_text() == (RELEASE / "sweep/sweep.csv").read_text()
