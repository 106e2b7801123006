"""What release 0.2.0 (commit 1992785) wrote must go on working.

Everything in v0_2_0 was written by that release. Never write it again.
"""

import shutil
from pathlib import Path

import pytest

import helpers as h
from helpers.beyond.design import annealing
from helpers.support import counting

RELEASE = Path(__file__).parent / "v0_2_0"


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(RELEASE, tmp_path / "copy")


def test_a_search_that_was_stopped_halfway_goes_on_to_the_same_design(copy, monkeypatch):
    stages, next_state = [], annealing._next_state

    def counted(*arguments):
        stages.append(1)
        return next_state(*arguments)

    monkeypatch.setattr(annealing, "_next_state", counted)
    options = {"components": [h.hamming(7), h.hamming(15)], "degree_one": True, "min_row_degree": 1}
    options |= {"steps": 1000, "chains": 2, "checkpoint": copy / "checkpoints"}
    found = h.anneal((3, 6), {0: h.hamming(7)}, 0.5, **options)
    assert found.ensemble == h.read_ensemble(RELEASE / "annealed.json") and len(stages) == 50


def test_a_finished_point_needs_no_frame(copy, monkeypatch):
    code = h.lift(h.Ensemble([[3, 3]]), 20)
    fresh = h.simulate(code, 0.3, 500, 700)
    monkeypatch.setattr(counting, "_run_batch", None)
    assert h.simulate(code, 0.3, 500, 700, checkpoint=copy / "checkpoints") == fresh


def test_a_design_with_gc_rows_opens():
    design = h.Ensemble([[3, 4], [1, 2]], gc_rows={0: h.hamming(7)})
    assert h.read_ensemble(RELEASE / "gc_rows.json") == design


def test_a_remade_design_of_ours_is_still_good(copy, monkeypatch):
    """Only the scale "all" reads it. The others take ours from the store."""
    monkeypatch.setattr(annealing, "cool", None)
    assert h.Results("all", folder=copy).ensemble("rate_2_3") == h.design("rate_2_3")
    (copy / "results/design_rate_2_3.json").write_text("garbage")
    with pytest.raises(ValueError, match="cannot be read as a result"):
        h.Results("all", folder=copy).ensemble("rate_2_3")
