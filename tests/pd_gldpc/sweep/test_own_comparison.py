"""Real sweeps of notebook 07, over its erasure decoders and with a rival in a file."""

import csv
from pathlib import Path

import pytest

import helpers as h
from pd_gldpc.command.cli import main

pytestmark = pytest.mark.slow

SMALL = ["base=[3 3]", "length=200", "frames=256", "erasures=0.05,0.42", "rank=false"]
SWEEP = ["sweep", "07", "--output=out", "--jobs=1", "--y=fer", *(f"--set={one}" for one in SMALL)]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("varied", "keywords"),
    [
        ("erasure_iterations=none,5", {"iterations": 5}),
        ("decoder=peeling,elimination", {"decoder": "elimination"}),
    ],
)
def test_each_point_is_counted_with_its_decoder(varied, keywords):
    assert main([*SWEEP, f"--vary={varied}"]) == 0
    rows = list(csv.DictReader(Path("out/sweep.csv").read_text("utf-8").splitlines()))
    code = h.lift(h.Ensemble([[3, 3]]), 100)
    expected = h.simulate(code, [0.05, 0.42], 100, 256)
    expected += h.simulate(code, [0.05, 0.42], 100, 256, **keywords)
    counts = [(int(row["errors"]), int(row["frames"])) for row in rows]
    assert counts == [(point.errors, point.frames) for point in expected]
    assert [bool(row["decoded_by"]) for row in rows] == [False, False, True, True]
    assert b"/Type3" not in Path("out/sweep.pdf").read_bytes()


def test_a_point_is_run_again_when_its_rivals_file_changes(capsys):
    figures = []
    for matrix, is_reused in ("4,4", False), ("4,4", True), ("3,4", False):
        Path("other.csv").write_text(matrix)
        assert main([*SWEEP, "--vary=rival=other.csv", "--set=save=kept", "--whole"]) == 0
        assert ("finished earlier" in capsys.readouterr().out) == is_reused
        (figure,) = (p for p in Path("kept").rglob("fer.pdf") if "earlier" not in p.parts)
        figures.append(figure.read_bytes())
    assert figures[0] == figures[1] != figures[2]
