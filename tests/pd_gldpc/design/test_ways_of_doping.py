"""The comparison of whole, partial and straddling doping."""

import numpy as np
import pytest

import helpers as h
from pd_gldpc.design import finer

BARE = h.Ensemble([[3, 4, 5]])


def test_every_way_to_dope_two_columns_is_tried_once():
    whole, part, straddling = finer._dopings(BARE, 2).values()
    assert set(whole) == {"none", "0", "1", "2", "0 and 1", "0 and 2", "1 and 2"}
    assert list(whole["0 and 2"].doping) == [0, 2] and whole["0 and 2"].base.shape == (1, 3)
    assert len(part) == 3 + 3 * 3 and list(part["1/2 of 0, 2/2 of 2"].doping) == [0, 4, 5]
    half, both = (straddling[f"{share} of 0 and 2"].base[15:] for share in ("half", "all"))
    assert half.reshape(3, 15).sum(axis=1).tolist() == [8, 0, 7]
    assert both.sum(axis=0).tolist() == [1] * 15 + [0] * 15 + [1] * 15


def test_each_way_reports_its_best_doping_that_has_linear_distance():
    whole, part, _ = finer.best_by_way(h.Ensemble([[2, 3]]), 1)
    dopings = {"0": [0], "0 and 1": [0, 1]}  # only these break the cycle of column 0
    thresholds = {
        name: h.threshold(
            h.Ensemble([[2, 3]], dict.fromkeys(columns, h.hamming(15))).punctured_to(1 / 2)
        )
        for name, columns in dopings.items()
    }
    assert whole["tried"] == 4 and whole["best"] == max(thresholds, key=thresholds.get)
    assert whole["threshold"] == pytest.approx(max(thresholds.values()))
    assert part == {"way": "in part", "tried": 0, "best": "", "threshold": 0}


def test_a_random_matrix_has_the_given_degrees_and_fills_its_rows_evenly():
    base = finer.random_matrix([4, 600], [2, 4], np.random.default_rng(1)).base
    assert set(base.sum(axis=0)) == {2, 4} and base.sum(axis=1) == pytest.approx(450, rel=0.15)
