"""Notebook 07 never saves a mixture of two designs."""

import csv
import warnings
from pathlib import Path

import matplotlib
import nbformat
import pytest
from matplotlib import pyplot as plt
from matplotlib.figure import Figure

import helpers as h
import pd_gldpc as pg
from pd_gldpc.running import bundle
from pd_gldpc.show import saving

pytestmark = pytest.mark.filterwarnings("ignore:FigureCanvas")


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
    run("import numpy", "# Your design")
    namespace.update(base="[3 3]", length=200, frames=50, erasures="0.4", save="kept")
    run("read_parameters", "ensemble = ", "code = ready", "budget = ", "from pathlib")
    first = contents(Path("kept"))
    namespace["base"] = "[3 4]"
    for step in "ensemble = ", "code = ready":  # and the counting is interrupted
        run(step)
        for later in "from pathlib", "def rival_code", "counted.require":
            with pytest.raises(ValueError, match="count is of another design"):
                run(later)
    assert contents(Path("kept")) == first
    run("budget = ", "from pathlib")
    assert pg.read_ensemble("kept/design.json") == h.Ensemble([[3, 4]])
    plt.close("all")


EARLIER_SET = ["design.json", "code.json", "code.alist", "code.mtx", "fer.csv", "fer.pdf"]
DUAL_WORDS = ["dual_words.alist", "dual_words.punctured.txt"]


@pytest.fixture
def count():
    design = h.design("C2 4x12")
    return saving.FinishedCount(design, h.lift(design, 15), [h.Point(0.2, 10, 1, "frames")])


def test_a_doped_code_is_saved_quietly_with_its_dual_words_and_its_decoder(count, tmp_path, caplog):
    figure = Figure()
    figure.text(0, 0, "rate $10^{-3}$")
    with warnings.catch_warnings(action="error"), matplotlib.rc_context({"pdf.fonttype": 3}):
        saving.save(tmp_path, count._replace(decoded_by="elimination"), figure)
        assert matplotlib.rcParams["pdf.fonttype"] == 3
    assert not caplog.records
    saved = contents(tmp_path)
    assert saved.keys() == {*EARLIER_SET, *DUAL_WORDS}
    assert b"/Type3" not in saved["fer.pdf"] and b"/FontFile2" in saved["fer.pdf"]
    assert b"CreationDate" not in saved["fer.pdf"]
    (row,) = csv.DictReader(saved["fer.csv"].decode().splitlines())
    assert row["decoded_by"] == "elimination"
    rows = pg.read_code(tmp_path / "dual_words.alist", kind="alist, bits first").checks.shape[0]
    assert rows == count.code.checks.shape[0] + 15 * len(count.code.gc_nodes[0][1])


def test_too_many_dual_words_are_left_out_with_a_notice(count, tmp_path, monkeypatch, capsys):
    ones = 15 * 8 * len(count.code.gc_nodes[0][1])  # each of the 15 words has 8
    for most, names in (ones, EARLIER_SET + DUAL_WORDS), (ones - 1, EARLIER_SET):
        monkeypatch.setattr(saving, "_MOST_DUAL_ONES", most)
        saving.save(tmp_path, count, Figure())
        assert contents(tmp_path).keys() == set(names)
        assert ("dual_words.alist is not saved" in capsys.readouterr().out) == (most < ones)


def test_a_set_of_an_earlier_release_is_recognised_and_kept_whole(count, tmp_path):
    for names in EARLIER_SET, EARLIER_SET[1:], EARLIER_SET + DUAL_WORDS:
        assert saving.is_a_set(names)
    for names in EARLIER_SET[:-1], [*EARLIER_SET, "notes.txt"], DUAL_WORDS:
        assert not saving.is_a_set(names)
    earlier = {name: name.encode() for name in EARLIER_SET}
    assert saving.put(tmp_path, earlier) == ""
    saving.save(tmp_path, count, Figure())
    assert [contents(folder) for folder in tmp_path.glob("earlier/*")] == [earlier]


def test_a_count_is_of_one_design_one_code_and_one_decoder(count):
    count.require(count.ensemble, count.code)
    for other in (
        (None, count.code),
        (count.ensemble, h.lift(count.ensemble, 15, seed=2)),
        (count.ensemble, count.code, "elimination"),
    ):
        with pytest.raises(ValueError, match="the last finished count"):
            count.require(*other)
