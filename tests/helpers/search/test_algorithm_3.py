"""Algorithm 3: its defaults, its log, its checkpoints, and what a seed gives."""

import inspect
from dataclasses import FrozenInstanceError
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

import helpers as h
from helpers.search import algorithm_3, common


def test_the_default_seed_gives_the_same_search():
    found = h.evolve((3, 6), {0: h.hamming(7)}, 0.5, generations=8)  # recorded with release 0.9.0
    rows = [[1, 0, 0, 1, 0, 0], [1, 4, 0, 1, 3, 0], [2, 2, 3, 3, 1, 5]]
    assert found.ensemble.base.tolist() == rows and found.edges == [32, 33, 37, 27]
    trials, scores = zip(*found.history, strict=True)
    assert trials == (0, 360, 720, 1440)
    assert scores == pytest.approx([0.3347855, 0.3623521, 0.3832417, 0.3897874], abs=1e-7)
    assert repr(found) == f"Threshold {found.threshold:.5f} after 1440 trials\n{found.ensemble}"
    with pytest.raises(FrozenInstanceError):
        found.trials = 0


def test_the_other_readings_give_the_same_search_too():
    options = {"generations": 8, "population": 12, "truncate": True, "fixed_weight": True}
    found = h.evolve((3, 6), **options)
    rows = [
        [1, 3, 1, 1, 2, 0],
        [0, 2, 2, 1, 0, 1],
        [1, 0, 1, 0, 1, 2],
    ]  # recorded with release 0.9.0
    assert found.ensemble.base.tolist() == rows and found.edges == [36, 40, 29, 27, 24, 26, 21, 19]


def test_by_default_there_are_the_papers_6000_generations_on_one_thread():
    defaults = inspect.signature(h.evolve).parameters
    assert (defaults["generations"].default, defaults["workers"].default) == (6000, 1)


def test_the_log_ends_with_the_last_trial_even_if_nothing_improved():
    found = h.evolve((1, 2), generations=4, population=3, crossover=0)  # no trial differs
    (first, score), last = found.history
    assert first == 0 and last == (12, score) and found.trials == 12


def test_the_log_adds_up_the_time_of_all_tasks(monkeypatch):
    monkeypatch.setattr(algorithm_3, "time", SimpleNamespace(thread_time=count(100).__next__))
    assert h.evolve((1, 2), generations=4, population=3, crossover=0).seconds == [1, 5]


def test_a_cap_on_the_iterations_holds_for_the_score_and_the_result():
    found = h.evolve((2, 4), generations=3, population=10, iterations=10)
    assert found.threshold == h.threshold(found.ensemble, 10) < h.threshold(found.ensemble)
    assert found.history[-1][1] == pytest.approx(found.threshold, abs=2e-5)


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({}, "evolve-d4c5fe153f8db4027709.json"),
        ({"fixed_weight": True}, "evolve-71e1df8128c38063ae24.json"),
    ],
)
def test_a_checkpoint_keeps_its_name_and_spares_the_work(options, name, tmp_path, monkeypatch):
    found = h.evolve((2, 4), generations=2, checkpoint=tmp_path, **options)
    assert [path.name for path in tmp_path.iterdir()] == [name]
    monkeypatch.setattr(algorithm_3, "_next_state", None)
    assert h.evolve((2, 4), generations=2, checkpoint=tmp_path, **options) == found


@pytest.mark.parametrize(
    ("base", "admissible"),
    [([[3, 3], [1, 0]], True), ([[3, 3], [0, 0]], False), ([[2, 3]], False), ([[3, 1]], False)],
)
def test_a_matrix_needs_an_edge_in_every_row_and_theorem_1(base, admissible):
    assert algorithm_3.admissible(np.array(base, np.int16), np.zeros(2)) == admissible


def test_the_emptiest_row_is_counted_with_its_parallel_edges():
    assert common.least_row_degree(np.array([[3, 1, 2], [0, 2, 2], [5, 0, 0]])) == 4


def test_a_template_is_punctured_only_if_its_rate_is_not_the_wanted_one():
    assert common.search_template((1, 128), None, None) == h.Ensemble(np.ones((1, 128)))
    assert common.search_template((1, 3), None, 1 - 1 / 3) == h.Ensemble([[1, 1, 1]])
    assert common.search_template((1, 2), {0: h.hamming(7)}, 1 / 3).puncturing == {0: 2 / 7}


def test_the_ends_of_the_ranges_are_allowed():
    assert h.evolve((1, 1), max_entry=100, generations=0, population=3).trials == 0
    assert h.evolve((3, 1), max_entry=1, generations=0, population=3).ensemble.base.sum() == 3


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"shape": (0, 4)}, "side of the searched matrix must be at least 1"),
        ({"shape": (2, 129)}, "above the limit of 128"),
        ({"population": 2}, "population must be at least 3"),
        ({"population": 10**12}, "above the limit of 1250000$"),
        ({"max_entry": 0}, "max_entry must be at least 1"),
        ({"max_entry": 101}, "above the limit of 100$"),
        ({"weight": 1.5}, "weight"),
        ({"crossover": -0.1}, "crossover"),
    ],
)
def test_bad_input_names_its_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        h.evolve(**{"shape": (2, 4), "generations": 0} | options)
