"""The steps of an annealing chain: which changes it tries, how often, and which it keeps."""

from collections import Counter
from copy import deepcopy

import numpy as np
import pytest

import helpers as h
from helpers.support.randomness import stream
from pd_gldpc.design import chain
from pd_gldpc.design.chain import REJECTED, UNDOPED, UNSCORED, Chain, Design
from pd_gldpc.design.constraints import Constraints

CODES = [h.hamming(7), h.single_parity_check(4)]
LOOSE = Constraints(CODES, 5, 0, None, None, None, 0, False, 2, 0.0)
BASE = [[1, 2, 0, 3], [1, 1, 2, 0]]


def space_of(rate=1 / 2, **rules):
    return LOOSE._replace(**rules).space(h.Ensemble(BASE), 0)._replace(rate=rate)


def design_of(base=BASE, component=(UNDOPED,) * 4, punctured=(0,) * 4):
    return Design(np.array(base, np.int16), np.array(component), np.array(punctured, float))


def rate_of(design):
    doping = {j: CODES[k] for j, k in enumerate(design.component) if k != UNDOPED}
    return h.Ensemble(design.base, doping, dict(enumerate(design.punctured.tolist()))).rate


def kind_of(change):
    if change.sum():
        return {1: "add", -1: "drop"}[change.sum()]
    keeps = not change.sum(axis=1).any(), not change.sum(axis=0).any()
    kinds = {(True, True): "cross", (True, False): "row", (False, True): "column"}
    return kinds.get(keeps, "anywhere")


def test_a_rewiring_moves_single_edges_and_most_often_along_a_row_or_anywhere():
    state, kinds = stream(1), Counter()
    for _ in range(2000):
        base = np.ones((60, 60), np.int16)
        chain._rewire(base, state)
        assert abs(base - 1).max() <= 1
        kinds[kind_of(base - 1)] += 1
    eighths = {"add": 1, "drop": 1, "row": 2, "column": 1, "cross": 1, "anywhere": 2}
    assert {kind: round(count / 250) for kind, count in kinds.items()} == eighths


def test_a_rewiring_finds_the_only_edge():
    state, stays = stream(2), 0
    for _ in range(300):
        base = np.zeros((6, 6), np.int16)
        base[2, 3] = 1
        chain._rewire(base, state)
        stays += base[2, 3] > 0
    assert 25 < stays < 80  # when an edge is added, or moved to where it was


@pytest.mark.parametrize(
    ("before", "first", "after"),
    [
        ((0, 0, 0, 0), 2, (0, 0, 6 / 7, 0)),
        ((0.5, 0, 0, 0), 3, (0.5, 0, 0, 5 / 14)),
        ((0.5, 0, 0.5, 0.5), 2, (0.5, 0, 0, 5 / 14)),
        ((1, 0, 0, 0), 1, (6 / 7, 0, 0, 0)),
    ],
)
def test_the_named_column_restores_the_rate_and_then_the_next_punctured_ones(before, first, after):
    """A (7,4) code takes 3/7 of a message bit, so at rate 1/2 a share of 6/7 must go unsent."""
    design = design_of(component=[0, UNDOPED, UNDOPED, UNDOPED], punctured=before)
    assert chain._restore_rate(design, first, space_of())
    assert design.punctured == pytest.approx(after)


def test_no_column_is_punctured_more_than_wholly_or_less_than_not_at_all():
    two_doped = design_of(component=[0, 0, UNDOPED, UNDOPED])
    assert not chain._restore_rate(two_doped, 0, space_of())
    assert two_doped.punctured.tolist() == [1, 0, 0, 0]
    assert not chain._restore_rate(design_of(), 0, space_of(rate=0.4))


def test_a_change_of_doping_keeps_the_rate_and_tries_every_component_and_small_steps():
    start = design_of(component=[1, UNDOPED, UNDOPED, UNDOPED], punctured=[0.5, 0.5, 0, 0])
    space, state = space_of(rate=7 / 12), stream(3)
    components, steps = Counter(), []
    for _ in range(1500):
        design = deepcopy(start)
        if chain._redope(design, space, state):
            assert rate_of(design) == pytest.approx(7 / 12)
            if (design.component == start.component).all():
                steps.append(120 * abs(design.punctured - start.punctured).max())
        components.update(design.component[1:].tolist())
    # Half of the changes draw a component, 2/9 of those this one, and 5/8 hit these columns.
    assert set(components) == {UNDOPED, 0, 1}
    assert [components[0], components[1]] == pytest.approx([104, 104], rel=0.2)
    assert steps == pytest.approx(np.round(steps))
    moved = [step for step in np.round(steps) if step]
    assert min(moved) == 1 and 8 < np.median(moved) < 20  # near 1.2 times the root of 120


@pytest.mark.parametrize(("components", "redopings"), [(CODES, 1 / 6), ([], 0)])
def test_a_proposal_makes_one_and_a_half_changes_on_average(components, redopings, monkeypatch):
    calls = []
    monkeypatch.setattr(chain, "_rewire", lambda *_: calls.append("rewire"))
    monkeypatch.setattr(chain, "_redope", lambda *_: calls.append("redope") or True)
    design, space, state = design_of(), space_of(components=components), stream(4)
    assert all(chain._propose(design, space, state) for _ in range(6000))
    assert len(calls) / 6000 == pytest.approx(1.5, abs=0.04)
    assert calls.count("redope") / 6000 == pytest.approx(redopings, abs=0.012)


def test_a_proposal_that_loses_the_rate_says_so(monkeypatch):
    monkeypatch.setattr(chain, "_redope", lambda *_: False)
    space, state = space_of(), stream(5)
    assert not all(chain._propose(design_of(), space, state) for _ in range(100))


@pytest.mark.parametrize(
    ("rule", "just_met", "just_missed"),
    [
        ("max_entry", 3, 2),
        ("min_edges", 10, 11),
        ("max_edges", 10, 9),
        ("max_average_degree", 11 / 4, 10.99 / 4),
        ("max_work", 11 / 2, 10.99 / 2),
    ],
)
def test_a_design_may_reach_each_cap_but_not_pass_it(rule, just_met, just_missed):
    """It has ten edges, one more for each bit of its single check, and two sent columns."""
    design = design_of(component=[1, UNDOPED, UNDOPED, UNDOPED], punctured=[1, 0.5, 0.5, 0])
    assert chain._keeps_caps(design, space_of(**{rule: just_met}))
    assert not chain._keeps_caps(design, space_of(**{rule: just_missed}))


def test_a_column_of_degree_one_needs_leave_and_an_empty_or_negative_one_never_passes():
    def passes(column, **rules):
        design = design_of(np.column_stack([column, np.ones((2, 3))]))
        return chain._keeps_caps(design, space_of(**rules))

    assert passes([1, 0], degree_one=True) and not passes([1, 0])
    assert not passes([0, 0], degree_one=True) and not passes([3, -1])


def walked(score_of, start, score, steps=300, **rules):
    """The chain after so many steps at the temperature 0.01."""
    first = Chain(deepcopy(start), deepcopy(start), score, score)
    space, trial = space_of(**rules), deepcopy(start)
    scores = chain.metropolis(score_of, (), space, first, trial, steps, 0.01, stream(6))
    return Chain(first.current, first.best, *scores)


def test_the_loss_that_is_allowed_is_exponential_and_a_rejected_design_is_left():
    losses = []

    def rejecting(design, needed, *_):
        losses.append(0.5 - needed)
        return REJECTED

    last = walked(rejecting, design_of(), 0.5, steps=1500)
    assert min(losses) >= 0 and np.mean(losses) == pytest.approx(0.01, rel=0.1)
    assert np.median(losses) == pytest.approx(0.01 * np.log(2), rel=0.15)
    assert last.current.base.tolist() == BASE and last.score == last.best_score == 0.5


def test_a_chain_keeps_the_first_design_that_had_its_best_score():
    seen = []

    def by_edges(design, *_):
        seen.append((min(design.base.sum(), 12) / 100, deepcopy(design)))
        return seen[-1][0]

    last = walked(by_edges, design_of(), UNSCORED)
    best_score, best = max(seen, key=lambda pair: pair[0])
    assert (last.score, last.best_score) == (seen[-1][0], best_score)
    assert all(map(np.array_equal, last.best, best))
    assert all(map(np.array_equal, last.current, seen[-1][1]))


def test_an_unscored_chain_wanders_but_shows_its_goal_only_designs_that_keep_the_rules():
    seen = []

    def rejecting(design, needed, *_):
        assert needed == 0
        seen.append((design.base.sum(axis=1).min(), (design.component == 0).sum()))
        return REJECTED

    start = design_of(component=[0, UNDOPED, UNDOPED, UNDOPED], punctured=[6 / 7, 0, 0, 0])
    last = walked(rejecting, start, UNSCORED, min_row_degree=4, min_gc_columns=1)
    assert np.min(seen, axis=0).tolist() == [4, 1]
    assert last.current.base.tolist() != BASE and last.best.base.tolist() == BASE


def test_a_walk_shows_its_goal_no_design_that_breaks_a_cap_or_misses_the_rate():
    def accepting(design, *_):
        assert design.base.min() >= 0 and design.base.max() <= 3 and design.base.sum() <= 11
        assert rate_of(design) == pytest.approx(1 / 2)
        return 0.3

    assert walked(accepting, design_of(), UNSCORED, max_entry=3, max_edges=11).score == 0.3


def test_a_step_of_puncturing_goes_up_as_often_as_down_and_is_log_uniform(monkeypatch):
    monkeypatch.setattr(chain, "_restore_rate", lambda *_: True)
    space, state, steps = space_of(), stream(7), []
    for _ in range(6000):
        design = design_of(punctured=[0.5] * 4)
        chain._redope(design, space, state)
        steps.append(round(120 * (design.punctured.sum() - 2)))
    steps = np.array(steps)
    assert [np.mean(steps > 0), np.mean(steps < 0)] == pytest.approx([1 / 4, 1 / 4], abs=0.02)
    assert np.mean(abs(steps[steps != 0]) < 12) == pytest.approx(np.log(10) / np.log(120), abs=0.03)


def test_half_of_the_new_components_are_paid_for_by_their_own_column(monkeypatch):
    monkeypatch.setattr(chain, "_restore_rate", lambda design, payer, space: payer)
    space, state, is_own = space_of(), stream(8), []
    for _ in range(3000):
        design = design_of(component=[2] * 4)  # none that can be drawn, so every change shows
        payer = chain._redope(design, space, state)
        is_own += [j == payer for j in np.flatnonzero(design.component != 2)]
    assert np.mean(is_own) == pytest.approx(1 / 2 + 1 / 8, abs=0.04)
