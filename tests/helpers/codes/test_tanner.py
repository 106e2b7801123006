"""The searches on a Tanner graph and the work that they count, on paths and rings."""

import numpy as np
import pytest

from helpers.codes import flaws, tanner
from helpers.codes.tanner import FAR


def graph_of(us, vs):
    us, vs = np.array(us), np.array(vs)
    graph = tanner.empty_graph(np.bincount(np.concatenate([us, vs])))
    tanner.connect(graph, us, vs)
    return graph


def ring(nodes):
    return graph_of(np.arange(nodes), np.roll(np.arange(nodes), -1))


def test_distances_reach_up_to_their_limit_and_leave_no_trace():
    graph = ring(10)
    assert tanner.distances(graph, 0, FAR, 1, 9).tolist() == [1, 2, 3, 4, 5, 4, 3, 2, 1]
    assert tanner.distances(graph, 0, 2, 1, 9).tolist() == [1, 2, *[FAR] * 5, 2, 1]
    assert tanner.distances(graph, 0, FAR, 2, 3).tolist() == [2, 3, 4]
    assert tanner.distances(graph, 3, FAR, 8, 1).tolist() == [5]
    assert (graph.depth == FAR).all()


def test_distances_give_up_after_120000_nodes():
    path = graph_of(np.arange(120_001), np.arange(120_001) + 1)
    assert tanner.distances(path, 0, FAR, 119_999, 2).tolist() == [119_999, FAR]


@pytest.mark.parametrize(("limit", "found"), [(FAR, 10), (11, 10), (10, 10), (8, 8)])
def test_the_shortest_cycle_is_cut_off_at_the_limit(limit, found):
    assert tanner.shortest_cycle(ring(10), np.array([3]), limit) == found


def search_on_a_ring(bits):
    """Bits stand at the even places, and checks at the odd ones."""
    return flaws.search_on(ring(2 * bits), np.tile([0, 2], bits))


@pytest.mark.parametrize("bits", [2, 3, 7, 24])
def test_a_ring_is_one_cycle_and_one_stopping_set(bits):
    search, is_bit = search_on_a_ring(bits), np.tile([1, 0], bits)
    assert flaws.on_cheap_cycle(search, is_bit, 0, 1, bits)
    assert not flaws.on_cheap_cycle(search, is_bit, 0, 1, bits - 1)
    assert flaws.in_stopping_set(search, 0, bits, 10**9)
    assert not flaws.in_stopping_set(search, 0, bits - 1, 10**9)


@pytest.mark.parametrize(("work", "found"), [(8, True), (7, False)])
def test_the_search_for_a_set_gives_up_once_its_work_is_spent(work, found):
    search = search_on_a_ring(5)  # each bit takes two steps, and the fifth is tried after eight
    assert flaws.in_stopping_set(search, 0, 5, work) == found
    assert not search.erased.any()
