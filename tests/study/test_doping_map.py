"""The stored map of where doping pays, rechecked by computing."""

import pandas as pd
import pytest

from helpers.command import sweep
from helpers.study.results import NOTEBOOKS


def table_in(path):
    return pd.read_csv(path, dtype={"iterations": str}).set_index(["rate", "iterations"])


STORED = table_in(NOTEBOOKS / "grids" / "doping_map.csv")


def test_the_map_covers_its_grid_and_says_what_the_readme_does():
    grid = sweep.read_grid("doping_map")
    assert list(STORED.index) == list(pd.MultiIndex.from_product(grid.vary.values()))
    ahead = STORED[["short_ahead", "long_ahead", "lifted_ahead"]]
    for side in "doped", "undoped":
        assert ((ahead == side).all(axis=1) == (STORED.leader == side)).all()
    assert list(STORED.index[STORED.leader == "doped"]) == [
        ("1/5", "10"),
        ("1/5", "20"),
        ("1/3", "10"),
    ]
    assert "undoped" not in set(STORED.leader)


@pytest.mark.slow
def test_a_cell_in_which_doping_leads_recomputes(tmp_path):
    grid = sweep.read_grid("doping_map")
    grid.vary = {"rate": ["1/3"], "iterations": ["10"]}
    assert sweep.sweep(grid, tmp_path) == 0
    pd.testing.assert_frame_equal(table_in(tmp_path / "sweep.csv"), STORED.loc[[("1/3", "10")]])
