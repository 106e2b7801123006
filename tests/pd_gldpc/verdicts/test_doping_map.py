"""The stored map of where doping pays, and the rule that judges it, rechecked by computing."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from helpers.study.store import NOTEBOOKS
from pd_gldpc.sweep import sweep
from pd_gldpc.sweep.grid import read_grid
from pd_gldpc.verdicts.doping_comparisons import SIDES, gain_interval


def table_in(path):
    return pd.read_csv(path, dtype={"iterations": str}).set_index(["rate", "iterations"])


def scores(cell, test):
    return [list(map(float, cell[f"{test}_{side}_scores"].split())) for side in SIDES]


STORED = table_in(NOTEBOOKS / "grids" / "doping_map.csv")


@pytest.mark.parametrize("comparisons", [1, 5, 20])
def test_the_interval_is_that_of_counting_every_shuffle(comparisons):
    doped, undoped = np.random.default_rng(comparisons).normal(size=(2, 7))
    wins = np.array([sum(ranks) - 21 for ranks in combinations(range(14), 7)])
    cut = sum((wins <= most).mean() < 0.025 / comparisons for most in range(49))
    differences = np.sort(np.subtract.outer(doped, undoped).ravel())
    assert gain_interval(doped, undoped, comparisons) == (differences[cut - 1], differences[-cut])
    assert gain_interval([4, 5, 6], [1, 2, 3]) == (-np.inf, np.inf)


def test_the_map_follows_from_its_scores_and_says_what_the_readme_does():
    assert list(STORED.index) == list(
        pd.MultiIndex.from_product(read_grid("doping_map").vary.values())
    )
    for _, cell in STORED.iterrows():
        long, lifted = (gain_interval(*scores(cell, test), 20) for test in ("long", "lifted"))
        assert lifted == pytest.approx((cell.lifted_low, cell.lifted_high), abs=2e-6)
        assert cell.leader == (long.ahead if long.ahead == lifted.ahead else "neither")
    leads = STORED[STORED.leader != "neither"]
    assert list(leads.index) == [("1/5", "10"), ("1/5", "20"), ("1/3", "10"), ("1/2", "10")]
    assert set(leads.leader) == {"doped"}
    assert "doped" not in {*leads.equal_work_ahead, *leads.equal_total_ahead}


@pytest.mark.slow
def test_two_seeds_of_the_lead_at_the_papers_rate_recompute(tmp_path):
    grid = read_grid("doping_map")
    grid.vary, grid.fixed["seeds"] = {"rate": ["1/2"], "iterations": ["10"]}, "201,202"
    assert sweep.sweep(grid, tmp_path) == 0
    again, stored = table_in(tmp_path / "sweep.csv").iloc[0], STORED.loc["1/2", "10"]
    for test in "short", "long", "lifted":
        assert scores(again, test) == [side[:2] for side in scores(stored, test)]
