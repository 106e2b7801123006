"""What `anneal` makes of its arguments, where its chains start, and which design wins."""

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from pd_gldpc.design import annealing, cooling
from pd_gldpc.design.chain import UNDOPED, UNSCORED, Chain, Design
from pd_gldpc.design.starts import free_template

HAMMING, SPC = h.hamming(7), h.single_parity_check(4)


class SetUp(Exception):
    """Carries the plan, the first chains and the engine out of a search."""


@pytest.fixture
def set_up(monkeypatch):
    def stop(*arguments):
        raise SetUp(*arguments)

    def search(*arguments, **options):
        with pytest.raises(SetUp) as stopped:
            pg.anneal(*arguments, **options)
        return stopped.value.args

    monkeypatch.setattr(annealing, "cool", stop)
    return search


def test_the_defaults_of_a_search(set_up):
    plan, chains, engine = set_up((3, 6), length=1000)
    space = plan.space
    assert (plan.steps, plan.seed, len(chains), engine["workers"]) == (100_000, 1, 1, 1)
    assert (space.max_entry, space.min_edges, space.max_edges) == (5, 0, 5 * 18)
    assert (space.min_degree, space.min_row_degree, space.min_gc_columns) == (2, 2, 0)
    assert (space.margin, plan.goal.fer, plan.goal.model.smallest_set) == (0, 1e-4, 16)


@pytest.mark.parametrize(
    ("name", "allowed", "refused"),
    [
        ("max_entry", 1, 0),
        ("max_entry", 100, 101),
        ("min_row_degree", 1, 0),
        ("min_gc_columns", 6, 7),
        ("steps", 1, 0),
        ("chains", 1, 0),
        ("smallest_set", 2, 1),
        ("smallest_set", 250, 251),
        ("channel", "erasure", "fading"),
        ("channel", "erasure", "awgn"),
    ],
)
def test_the_limits_of_each_argument(name, allowed, refused, set_up):
    options = {"length": 1000, "components": [HAMMING]}
    set_up((3, 6), **options | {name: allowed})
    with pytest.raises(ValueError, match=name):
        pg.anneal((3, 6), **options | {name: refused})


@pytest.mark.parametrize(
    ("shape", "options", "message"),
    [
        ((3, 3), {}, "no positive rate"),
        ((3, 6), {"chains": 1001}, "chains"),
        ((3, 6), {"channel": "fading"}, "channel"),
        ((3, 6), {"length": 1000, "iterations": 20}, "no iteration cap"),
        ((3, 6), {"components": [SPC], "min_gc_columns": 1}, "more than one check"),
        ((3, 6), {"max_edges": 11}, "at most 11 edges, but at least 12"),
        ((3, 6), {"max_entry": 2, "min_row_degree": 13}, "at most 36 edges, but at least 39"),
        ((3, 6), {"max_entry": 1, "max_edges": 50, "min_edges": 19}, "at most 18 edges"),
    ],
)
def test_a_search_that_cannot_succeed_is_refused(shape, options, message, set_up):
    with pytest.raises(ValueError, match=message):
        pg.anneal(shape, **options)


def test_a_name_is_no_component():
    with pytest.raises(TypeError, match="each of components"):
        pg.anneal((3, 6), components=["spc 4"])


def test_what_each_component_costs_for_each_bit(set_up):
    """The (7,4) code has 3 checks of 4 bits, and 7 dual words of 4 bits."""
    plan, _, _ = set_up((3, 6), components=[HAMMING, SPC, h.hamming(3)])
    space = plan.space
    assert space.loss == pytest.approx([3 / 7, 1 / 4, 2 / 3, 0])
    assert space.ones == pytest.approx([12 / 7, 1, 4 / 3, 0])
    assert space.work == pytest.approx([4, 1, 2, 0])
    assert space.is_gc.tolist() == [True, False, True, False]


@pytest.mark.parametrize(
    ("options", "edges"),
    [
        ({}, 18),
        ({"max_edges": 12}, 12),
        ({"min_edges": 25}, 25),
        ({"min_row_degree": 7}, 21),
        ({"max_average_degree": 2.5, "doping": {1: HAMMING}}, 13),
        ({"max_work": 3, "doping": {1: HAMMING}}, 14),
    ],
)
def test_a_chain_starts_evenly_as_near_to_degree_three_as_the_caps_allow(options, edges, set_up):
    _, (first,), _ = set_up((3, 6), **options)
    base = first.current.base
    assert base.sum() == edges and base.any(axis=1).all() and first.score == UNSCORED
    assert np.ptp(base.sum(axis=0)) <= 1 and np.ptp(base, axis=0).max() <= 1


def test_no_row_is_empty_at_the_start_even_with_few_edges(set_up):
    rules = {"degree_one": True, "min_row_degree": 1, "max_edges": 9}
    _, chains, _ = set_up((8, 9), chains=5, **rules)
    assert all(chain.current.base.any(axis=1).all() for chain in chains)


@pytest.mark.parametrize(
    ("doping", "rate", "components", "doped", "punctured"),
    [
        (None, 1 / 2, [SPC], {}, set()),
        (None, 3 / 5, [], {}, {0}),
        (None, 2 / 3, [], {}, {0, 1}),
        (None, 3 / 7, [SPC, HAMMING], {0: HAMMING}, set()),
        (None, 0.4, [SPC, HAMMING], {0: HAMMING, 1: HAMMING}, {0, 1}),
        ({4: SPC}, 1 / 2, [], {4: SPC}, {4}),
        ({4: SPC}, 0.6, [SPC], {4: SPC}, {0, 4}),
    ],
)
def test_doping_lowers_the_rate_and_puncturing_raises_it(
    doping, rate, components, doped, punctured
):
    start = free_template((3, 6), doping, rate, components)
    assert start.rate == pytest.approx(rate)
    assert dict(start.doping) == doped and set(start.puncturing) == punctured


def ended_at(base, score):
    design = Design(np.array(base), np.full(2, UNDOPED), np.zeros(2))
    return Chain(design, design, score, score)


def test_the_winner_is_the_best_design_that_has_linear_distance(monkeypatch):
    chains = [ended_at([[4, 4]], 0.38), ended_at([[2, 2]], 0.5), ended_at([[3, 3]], 0.43)]
    assert annealing._winner(chains, []).base.tolist() == [[3, 3]]
    with pytest.raises(annealing.NoDesignFound):
        annealing._winner([ended_at([[3, 3]], 0.0)], [])

    def too_large(design):
        raise ValueError("too large")

    monkeypatch.setattr(annealing, "distance_ratio", too_large)
    assert annealing._winner(chains, []).base.tolist() == [[2, 2]]


def test_the_temperature_falls_geometrically_on_the_scale_of_the_goal(set_up):
    plan, _, _ = set_up((3, 6), length=14400)
    temperatures = [cooling._temperature(plan, stage) for stage in range(100)]
    assert temperatures == pytest.approx(np.geomspace(1.5e-3 / 2, 4e-5 / 2, 100))


def test_the_history_counts_the_trials_of_all_chains_and_follows_the_leader():
    found = pg.anneal((3, 6), steps=200, chains=3)
    trials, scores = zip(*found.history, strict=True)
    assert trials == tuple(range(6, 601, 6)) and list(scores) == sorted(scores)
    assert scores[-1] == pytest.approx(found.threshold, abs=1e-4)
    assert found.edges[-1] == found.ensemble.base.sum()


def test_a_search_that_is_cut_up_stopped_and_resumed_ends_the_same(monkeypatch, tmp_path):
    whole = pg.anneal((3, 6), steps=200)
    walk, walks = cooling._timed_walk, []

    def interrupted(*arguments):
        walks.append(arguments)
        if len(walks) == 102:
            raise KeyboardInterrupt
        return walk(*arguments)

    monkeypatch.setattr(cooling, "_TASK_ENTRIES", 1)
    monkeypatch.setattr(cooling, "_timed_walk", interrupted)
    with pytest.raises(KeyboardInterrupt):
        pg.anneal((3, 6), steps=200, checkpoint=tmp_path)
    resumed = pg.anneal((3, 6), steps=200, checkpoint=tmp_path)
    assert resumed.history == whole.history and resumed.ensemble == whole.ensemble
    assert len(walks) == 201


def test_only_an_unscored_chain_goes_back_to_its_start():
    wandered = ended_at([[2, 2]], UNSCORED)._replace(current=ended_at([[4, 4]], 0).current)
    for score, base in (UNSCORED, [[2, 2]]), (0.3, [[4, 4]]):
        saved = cooling._to_saved(wandered._replace(score=score))
        assert cooling._restarted_if_unscored(saved).bases[0] == base


def test_searches_that_differ_in_one_rule_have_different_checkpoints(set_up, tmp_path):
    rules = [{}, {"min_row_degree": 3}, {"max_work": 9}, {"min_gc_columns": 1}]
    rules += [{"channel": "awgn"}, {"length": 1000}, {"length": 1000, "smallest_set": 20}]
    for rule in rules:
        plan, _, _ = set_up((3, 6), components=[HAMMING], **rule)
        with cooling._checkpoint(tmp_path, plan, []) as saved:
            saved.update([1])
    assert len(list(tmp_path.iterdir())) == len(rules)
