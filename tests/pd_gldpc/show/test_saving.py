"""Notebook 07 never saves a mixture of two designs."""

import csv
from pathlib import Path

import nbformat
import pytest
from matplotlib import pyplot as plt
from matplotlib.figure import Figure

import helpers as h
import pd_gldpc as pg
from pd_gldpc.running import bundle
from pd_gldpc.show import saving

pytestmark = pytest.mark.filterwarnings("ignore:an .* file does not keep", "ignore:FigureCanvas")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_another_set_moves_aside_whole(tmp_path):
    points = [h.Point(0.4, 10, 1, "frames")]
    first = saving.FinishedCount(h.Ensemble([[1, 1]]), h.Code([[1, 1]]), points)
    for _ in range(2):
        saving.save(tmp_path, first, Figure())
    assert not (tmp_path / "earlier").exists()
    (tmp_path / "fer.csv").write_text("edited")
    before = contents(tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    saving.save(tmp_path, saving.FinishedCount(None, h.Code([[1, 1, 1]]), points), Figure())
    assert [contents(folder) for folder in tmp_path.glob("earlier/*")] == [before]
    assert contents(tmp_path).keys() == before.keys() - {"design.json"} | {"notes.txt"}
    (row,) = csv.DictReader((tmp_path / "fer.csv").read_text().splitlines())
    assert row["code"] == pg.read_code(tmp_path / "code.json")._fingerprint()


@pytest.mark.slow
def test_the_notebook_saves_only_what_it_has_counted_to_the_end(tmp_path, monkeypatch):
    def run(*starts):
        for start in starts:
            (cell,) = (cell for cell in cells if cell.startswith(start))
            exec(cell, namespace)

    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    cells = [cell.source for cell in nbformat.read(bundle.find("07"), 4).cells]
    namespace = {}
    run("from pathlib", "base: Source")
    namespace.update(base="[3 3]", length=200, frames=50, erasures="0.4", save="kept")
    run("read_parameters", "ensemble = ", "code = ready", "budget = ", "if save:")
    first = contents(Path("kept"))
    namespace["base"] = "[3 4]"
    for step in "ensemble = ", "code = ready":  # and the counting is interrupted
        run(step)
        for later in "if save:", "def rival_code", "counted.require":
            with pytest.raises(ValueError, match="count is of another design"):
                run(later)
    assert contents(Path("kept")) == first
    run("budget = ", "if save:")
    assert pg.read_ensemble("kept/design.json") == h.Ensemble([[3, 4]])
    plt.close("all")
