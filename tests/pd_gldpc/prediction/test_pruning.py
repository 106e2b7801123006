"""What keeps the complete search short: its bound, its choices, and the order of its work."""

import numpy as np
import pytest

import helpers as h
from helpers.erasure.peeling import adjacency
from pd_gldpc.prediction import all_sets, branching, cuts, symmetry
from pd_gldpc.prediction.branching import Branch
from pd_gldpc.prediction.cuts import DECIDED, Cuts

# Bit 0 has three checks. Each of their other bits has one more check, with two bits of its own.
TREE = [[0, 1, 2], [0, 3, 4], [0, 5, 6]] + [[v, 5 + 2 * v, 6 + 2 * v] for v in range(1, 7)]


def code_of(checks):
    bits = max(map(max, checks)) + 1
    return h.Code([np.isin(range(bits), check) for check in checks])


def at_root(checks, ruled_out=()):
    """The graph, the marks, the path and the open checks of the set that holds only bit 0."""
    graph = adjacency(code_of(checks))
    marks, path = branching._start_of(graph, 9, Branch([0], list(ruled_out), []))
    marks = marks._replace(met=marks.met.astype(int))  # uncompiled, a byte cannot take -1
    branching._meet_checks(graph, marks, 0, 1)
    return graph, marks, path, np.flatnonzero(marks.met == 1)


@pytest.mark.parametrize(
    ("checks", "ruled_out", "room", "needed"),
    [
        (TREE, [], 20, 6),
        (TREE, [], 6, 6),
        (TREE, [], 3, 4),
        (TREE[:-1], [], 20, 5),
        (TREE, [1], 20, 6),
        (TREE, [1, 2], 20, 21),
        (TREE, [7, 8, 9, 10], 20, 21),
        ([[0, 1, 2], [0, 2, 3]], [], 20, 1),
        ([[0, 1, 2], [0, 2, 3], [2, 4]], [], 20, 2),
    ],
)
def test_an_open_check_asks_for_a_near_bit_and_a_far_one(checks, ruled_out, room, needed):
    graph, marks, _, open_checks = at_root(checks, ruled_out)
    before = marks.bits.copy()
    found = cuts.more_cuts(graph, marks, open_checks, Cuts(0, 0), room)
    assert found.number == needed
    cuts.release(marks, 0, found.end)
    assert (marks.bits == before).all()


@pytest.mark.parametrize(("ruled_out", "narrowest"), [([], 2), ([1], 0), ([3], 1), ([1, 4], 1)])
def test_the_search_goes_on_at_the_check_with_the_fewest_free_bits(ruled_out, narrowest):
    graph, marks, _, open_checks = at_root(TREE, ruled_out)
    assert branching._narrowest(graph, marks, open_checks) == narrowest


@pytest.mark.parametrize(("room", "choices"), [(1, []), (2, [2]), (3, [2]), (4, [1, 2])])
def test_a_choice_is_dropped_if_the_checks_that_it_opens_need_too_many_bits(room, choices):
    """Bit 2 needs one more bit, and bit 1 needs three."""
    checks = [[0, 1, 2], [1, 3], [1, 4], [1, 5], [2, 6]]
    graph, marks, path, _ = at_root(checks)
    branching._list_choices(graph, marks, path, 1, room, np.zeros(6, int), 1)
    assert sorted(path.choices[path.untried[1] : path.first[2]]) == choices
    if choices == [2]:
        assert marks.bits[1] == DECIDED


def test_a_search_stops_at_its_budget_or_at_1024_sets():
    graph, everything = adjacency(h.Code(np.ones((1, 60)))), [Branch([], [], list(range(60)))]
    assert branching.explore(graph, 2, everything, 7).nodes == 7
    found = branching.explore(graph, 2, everything, 10**6)
    assert len(found.sets) == 1024 and found.left


def test_a_root_that_needs_too_many_bits_is_the_only_node():
    assert branching.explore(adjacency(code_of(TREE)), 6, [Branch([], [], [0])], 99) == ([], [], 1)


def test_the_second_half_of_a_branch_rules_out_the_first():
    first, second = branching.halves(Branch([3], [4], [5, 6, 7, 8, 9, 10]))
    assert (first, second) == (([3], [4], [5, 6, 7]), ([3], [4, 5, 6, 7], [8, 9, 10]))


def test_branches_are_dealt_like_cards_and_share_the_bar_evenly():
    assert all_sets._dealt(list("abcde"), 0.5, 2) == [(list("ace"), 0.25), (list("bd"), 0.25)]
    assert all_sets._dealt(["a"], 0.5, 2) == [(["a"], 0.5)]


def test_roots_with_many_checks_go_first_and_among_equals_those_with_narrow_ones():
    code = code_of([[0, 1, 2, 3], [1, 3, 4], [2, 3]])
    plan = all_sets._plan(code, symmetry.no_symmetry(5))
    assert plan.original.tolist() == [3, 2, 1, 4, 0] and plan.roots == [0, 1, 2, 3, 4]
    assert np.diff(plan.graph.start).tolist() == [2, 3, 4]


@pytest.mark.parametrize("factor", [2, 7, 12])
def test_one_root_stands_for_each_block_of_circulants(factor):
    blocks = [[np.roll(np.eye(factor), i * j, 1) for j in range(3)] for i in range(2)]
    blocks.append([np.eye(factor), np.zeros((factor, factor)), np.zeros((factor, factor))])
    code = h.Code(np.block(blocks))
    assert all_sets._plan(code, symmetry.symmetry_of(code)).roots == [0, factor, 2 * factor]


def test_a_long_search_is_cut_into_many_branches_for_128_tasks(monkeypatch):
    monkeypatch.setattr(all_sets, "_TASK_SECONDS", 0)
    monkeypatch.setattr(all_sets, "_FIRST_BRANCHES", 200)
    code = h.lift(h.Ensemble([[3, 3]]), 100)
    plan = all_sets._plan(code, symmetry.no_symmetry(200))
    tasks = all_sets._first_tasks(plan, 20, all_sets._Found(plan))
    assert len(tasks) == 128 and sum(task.share for task in tasks) == pytest.approx(1)
    assert sum(len(task.branches) for task in tasks) == 200


def test_sets_of_250_bits_can_be_sought_and_larger_ones_only_in_no_larger_code():
    def repetition(bits):
        return h.Code(np.eye(bits - 1, bits) + np.eye(bits - 1, bits, 1))

    assert all_sets.all_stopping_sets(repetition(250), 999).weights == (250,)
    assert all_sets.all_stopping_sets(repetition(251), 250).weights == ()
    with pytest.raises(ValueError, match="up_to"):
        all_sets.all_stopping_sets(repetition(251), 251)
    assert all_sets.stopping_sets_within(repetition(3), 99, 1).complete_up_to == 1
    assert all_sets.stopping_sets_within(repetition(3), 99).complete_up_to == 3
