"""What a sweep says and keeps on its way, with its notebook run in this process."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml

from helpers.support import methods
from pd_gldpc.running import execution
from pd_gldpc.sweep import chart, sweep
from pd_gldpc.sweep.grid import Grid
from tests.pd_gldpc.sweep.test_true_table import quick, rows_in, write_notebook  # noqa: F401

pytestmark = pytest.mark.usefixtures("quick")

DRAW = sweep._draw
IMPORTS = "import helpers as h\nfrom helpers.show.notebook import report\n"


def swept(body, *values, executor=None, y="", **fixed):
    write_notebook("own.ipynb", "n = 1\nsave = ''", IMPORTS + body)
    grid = Grid("own.ipynb", {"n": list(values)}, fixed, y=y)
    return sweep.sweep(grid, Path("out"), jobs=1, executor=executor)


def test_a_failed_point_gets_a_row_and_is_counted(capsys):
    assert swept("if n == 2:\n    raise OSError('no two')\nreport(a=n)", 1, 2, 3) == 1
    assert [(row["status"], row["error"]) for row in rows_in("out")] == [
        ("done", ""),
        ("failed", "no two"),
        ("done", ""),
    ]
    said = capsys.readouterr()
    assert "failed: no two" in said.err and "2 of 3 points done" in said.out


def test_the_time_left_follows_from_the_mean_so_far(monkeypatch, capsys):
    clock = iter([100, 110, 140, 150])
    monkeypatch.setattr(sweep, "time", SimpleNamespace(monotonic=clock.__next__))
    swept("report(a=n)", 1, 2, 3)
    lines = capsys.readouterr().out.splitlines()[:3]
    assert [line[:5] for line in lines] == ["[1/3]", "[2/3]", "[3/3]"]
    assert [line[-10:] for line in lines] == ["00:20 left", "00:20 left", "00:00 left"]


def test_a_notice_that_every_point_gives_is_told_once(monkeypatch, capsys):
    run = execution.run
    monkeypatch.setattr(execution, "run", lambda *a, **k: [*run(*a, **k), "mind this"])
    swept("report(a=n)", 1, 2)
    assert capsys.readouterr().err == "  note: mind this\n"


def test_the_grid_is_kept_and_a_changed_notebook_is_another_sweep(capsys):
    swept("report(a=n)", 1)
    kept = yaml.safe_load(Path("out/sweep.grid.yml").read_text())
    assert list(kept.items())[:3] == [
        ("version", 1),
        ("notebook", "own.ipynb"),
        ("vary", {"n": [1]}),
    ]
    swept("report(a=2 * n)", 1)
    assert "another sweep are now in" in capsys.readouterr().out


def test_a_misspelt_column_is_refused_once_a_point_has_shown_the_right_one():
    with pytest.raises(ValueError, match="Did you mean 'threshold'"):
        swept("report(threshold=n)", 1, y="treshold")
    assert rows_in("out")[0]["threshold"] == "1"


def test_the_plot_is_kept_twice_and_says_what_it_leaves_out(monkeypatch, capsys):
    monkeypatch.setattr(sweep, "_draw", DRAW)
    monkeypatch.setattr(chart, "figure_of", lambda _: None)
    monkeypatch.setattr(chart, "file_of", lambda _, ending: ending.encode())
    swept("report(a=1) if n == 1 else report(b=1)", 1, 2, y="a")
    assert Path("out/sweep.png").read_text() == "png" and Path("out/sweep.pdf").read_text() == "pdf"
    said = capsys.readouterr().out
    assert f"The plot is {Path('out/sweep.png')}" in said and "leaves out 1 of the points" in said


def test_what_a_point_saves_elsewhere_is_brought_back():
    body = "h.write_ensemble(save, h.Ensemble([[n, 3]]))\nreport(place=save)"
    with ThreadPoolExecutor(1) as elsewhere:
        assert swept(body, 2, executor=elsewhere, save="d.json") == 0
    (row,) = rows_in("out")
    assert row["place"] == row["save"]
    assert json.loads(Path(row["save"]).read_text())["base"] == [[2, 3]]


def test_a_row_is_not_reused_if_a_worker_read_a_file_that_is_missing_here():
    Path("theirs.txt").write_text("3 3")
    body = "import os\nh.read_ensemble('theirs.txt')\nos.remove('theirs.txt')\nreport(a=n)"
    with ThreadPoolExecutor(1) as elsewhere, pytest.warns(UserWarning, match="its own theirs.txt"):
        assert swept(body, 1, executor=elsewhere) == 0
    assert not list(Path("out/points").glob("*.json"))


def test_a_point_made_by_an_older_method_is_set_aside_and_redone():
    swept("report(a=n)", 1)
    (path,) = Path("out/points").glob("*.json")
    old = json.loads(path.read_text()) | {"methods": {"threshold": 1}, "rows": [{"a": "old"}]}
    path.write_text(json.dumps(old))
    with pytest.warns(methods.OutdatedWarning):
        swept("report(a=n)", 1)
    assert rows_in("out")[0]["a"] == "1"
    assert {file.suffix for file in Path("out/points/outdated").iterdir()} == {".json", ".ipynb"}


def test_an_old_point_whose_saved_file_is_gone_is_redone(capsys):
    """Before format version 3, a point did not list its files."""
    body = "h.write_ensemble(save, h.Ensemble([[n, 3]]))\nreport(a=n)"
    swept(body, 2, save="d.json")
    (path,), (row,) = Path("out/points").glob("*.json"), rows_in("out")
    old = {key: value for key, value in json.loads(path.read_text()).items() if key != "files"}
    path.write_text(json.dumps(old))
    Path(row["save"]).unlink()
    swept(body, 2, save="d.json")
    assert Path(row["save"]).exists()
