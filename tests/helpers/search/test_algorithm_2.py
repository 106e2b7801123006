"""The protographs of Algorithm 2: their degrees, their placements, and what a seed gives."""

import zlib
from dataclasses import FrozenInstanceError

import numpy as np
import pytest

import helpers as h
from helpers.search import algorithm_2
from helpers.support import methods

COUNTS = [165, 134, 47, 23, 5, 26]  # Table 2, for y_max = 5


def checksum(ensemble):
    return zlib.crc32(repr([ensemble.base.tolist()]).encode())


@pytest.mark.parametrize("placement", ["falling", "peg", "random", "doped first"])
def test_doping_keeps_the_column_weights_of_the_whole_matrix(placement):
    doped = h.protograph(COUNTS, 5, placement)
    assert doped.base.shape == (180, 400) and doped.base.max() == 1
    assert doped.doping == dict.fromkeys(range(75), h.hamming(15))
    weights = doped.base.sum(axis=0)
    weights[:75] += np.tile(h.hamming(15).parity_check.sum(axis=0), 5)
    assert sorted(weights) == np.repeat([2, 3, 4, 5, 6, 20], COUNTS).tolist()


@pytest.mark.parametrize("placement", ["falling", "peg", "random"])
def test_placing_the_undoped_degree_2_columns_first_leaves_them_no_cycle(placement):
    assert h.theorem_1(h.protograph([191, 108, 47, 23, 5, 26], 2, placement))


@pytest.mark.parametrize(
    ("placement", "recorded"),  # with release 0.9.0
    [
        ("peg", 3794307961),
        ("falling", 234231153),
        ("doped first", 1025855526),
        ("random", 1486987691),
    ],
)
def test_the_default_seed_gives_the_same_protograph(placement, recorded):
    assert checksum(h.protograph(COUNTS, 2, placement)) == recorded


def test_by_default_nothing_is_doped_and_the_degrees_rise():
    with methods.recording() as used:
        assert h.protograph(COUNTS) == h.protograph(COUNTS, 0, "peg", 1)
    assert used == {"Algorithm 2"}


def test_the_default_seed_gives_the_same_pair():
    pair = h.doped_pair(COUNTS, 2)
    assert repr(pair) == "G_c 0.4588; G_p 0.4613 at y = 2; gain +0.0025; found at try 1"
    assert checksum(pair.doped) == 2001451372
    assert pair.thresholds[::2] == (h.threshold(pair.conventional), h.threshold(pair.doped))
    with pytest.raises(FrozenInstanceError):
        pair.y = 1


@pytest.fixture
def thresholds_by_bulks(monkeypatch):
    """Made-up thresholds, in which G_c is best and two bulks come next."""
    made_up = [0.9, 0.3, 0.5, 0.4, 0.2, 0.1]
    monkeypatch.setattr(algorithm_2, "threshold", lambda graph: made_up[len(graph.doping) // 15])


@pytest.mark.usefixtures("thresholds_by_bulks")
def test_the_best_doping_is_chosen_among_those_that_the_counts_afford():
    pair = h.doped_pair([165, 134, 47, 15, 13, 26], 400, tries=1)  # a bulk takes 4 of the 15
    assert (pair.thresholds, pair.y, pair.tries) == ((0.9, 0.3, 0.5, 0.4), 2, 1)
    assert (len(pair.conventional.doping), len(pair.doped.doping)) == (0, 30)
    assert h.doped_pair(COUNTS, 1).thresholds == (0.9, 0.3)


@pytest.mark.usefixtures("thresholds_by_bulks")
@pytest.mark.parametrize("failing_rows", [200, 196])
def test_a_cycle_in_either_graph_costs_one_of_ten_tries(failing_rows, monkeypatch):
    failures = []

    def theorem_1(graph):
        if len(graph.base) == failing_rows:
            failures.append(graph)
        return len(graph.base) != failing_rows

    monkeypatch.setattr(algorithm_2, "theorem_1", theorem_1)
    with pytest.raises(ValueError, match="all 10 tries"):
        h.doped_pair(COUNTS, 1, "random")
    assert len(set(failures)) == len(failures) == 10


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: h.protograph([200, 200]), "6 numbers that sum to 400"),
        (lambda: h.protograph([1] * 6), "6 numbers that sum to 400"),
        (lambda: h.protograph(COUNTS, 6), "y = 6 takes more nodes"),
        (lambda: h.protograph(COUNTS, 27), "above the limit of 26"),
        (lambda: h.protograph(COUNTS, placement="rising"), "placement must be one of"),
        (lambda: h.doped_pair(COUNTS, 0), "y_max must be at least 1"),
        (lambda: h.doped_pair(COUNTS, 1, tries=0), "tries must be at least 1"),
        (lambda: h.doped_pair([200, 200, 0, 0, 0, 0], 3), "y = 1 takes more nodes"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
