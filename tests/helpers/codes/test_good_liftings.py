"""Every valid factor gives a good code, and the searches behind that find what they should."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import helpers as h
from helpers.codes import flaws, tanner
from helpers.codes.circulants import first_step
from helpers.study import paper

C2, AR4JA = paper.DESIGNS["C2 8x16"], paper.DESIGNS["AR4JA 1/2"]
REGULAR = h.Ensemble([[3, 3]])
DOPED = h.Ensemble([[2, 1, 0, 1, 3, 1], [3, 1, 1, 0, 1, 1], [2, 0, 1, 2, 0, 1]], {0: h.hamming(3)})


def median_fer(ensemble, factor, erasure, seeds, method):
    codes = (h.lift(ensemble, factor, seed, method=method) for seed in range(seeds))
    return np.median([h.simulate(code, erasure, 40, 100_000)[0].fer for code in codes])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ensemble", "factors", "erasure"),
    [
        (REGULAR, range(58, 63), 0.17),
        (AR4JA, range(40, 44), 0.17),
        (DOPED, range(36, 46, 3), 0.27),
        (C2, [45, 60, 75], 0.32),
    ],
    ids=["regular", "AR4JA", "doped", "C2"],
)
def test_short_codes_have_under_a_third_of_the_floor_of_random_ones(ensemble, factors, erasure):
    for factor in factors:
        floor = median_fer(ensemble, factor, erasure, 15, "random")
        assert median_fer(ensemble, factor, erasure, 3, "untangled") < floor / 3, factor


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ensemble", "factors"),
    [(REGULAR, range(6006, 6009)), (AR4JA, [12006, 12007]), (C2, [15 * 211, 15 * 212])],
    ids=["regular", "AR4JA", "C2"],
)
def test_long_codes_are_in_line_with_their_neighbours(ensemble, factors):
    """6007, 12007 and 211 are prime. "peg" takes circulants where they suit, and else untangles."""
    limit, middles = h.threshold(ensemble), []
    for factor in factors:
        code = h.lift(ensemble, factor, method="peg")
        assert code.girth >= 6
        assert h.simulate(code, limit - 0.03, frames=2048)[0].errors == 0, factor
        middles.append(h.smooth_curve(code, 60).erasure_at(0.5))
    assert np.ptp(middles) < 0.003


def test_the_tiniest_factors_lift():
    for factor in range(3, 8):
        assert h.lift(REGULAR, factor).checks.getnnz(axis=0).tolist() == [3] * 2 * factor
    assert h.lift(h.Ensemble([[1, 1]]), 1).checks.toarray().tolist() == [[1, 1]]


def search_on(code):
    rows, bits = code.checks.nonzero()
    rows, bits = rows.astype(np.int64) + code.bits, bits.astype(np.int64)
    graph = tanner.empty_graph(np.bincount(np.concatenate([bits, rows])))
    tanner.connect(graph, bits, rows)
    distances = np.repeat([0, 2], [code.bits, code.checks.shape[0]])
    return flaws.search_on(graph, distances), list(zip(bits.tolist(), rows.tolist(), strict=True))


@pytest.mark.parametrize("seed", range(4))
def test_cheap_cycles_against_networkx(seed):
    code = h.lift(h.Ensemble([[1, 2, 1], [1, 1, 1]]), 7, seed, method="random")
    (search, edges), rng = search_on(code), np.random.default_rng(seed)
    cost = np.append(rng.integers(1, 6, code.bits), rng.integers(3, size=code.checks.shape[0]))
    for bit, node in edges:
        rest = nx.Graph([edge for edge in edges if edge != (bit, node)])
        path = nx.shortest_path_length(rest, bit, node, lambda _, to, __: cost[to])
        least = int(cost[bit] + path)
        assert flaws.on_cheap_cycle(search, cost, bit, node, least)
        assert not flaws.on_cheap_cycle(search, cost, bit, node, least - 1)


@pytest.mark.parametrize("seed", range(4))
def test_stopping_sets_against_listing_them(seed):
    code = h.lift(h.Ensemble([[1, 2, 1], [1, 1, 1]]), 5, seed, method="random")
    (search, _), matrix, members = search_on(code), code.checks.toarray(), set()
    for size in range(2, 5):
        for bits in combinations(range(code.bits), size):
            connected = nx.is_connected(nx.Graph(matrix[:, bits].T @ matrix[:, bits]))
            if connected and 1 not in matrix[:, bits].sum(axis=1):
                members |= set(bits)
        found = {v for v in range(code.bits) if flaws.in_stopping_set(search, v, size, 10**9)}
        assert found <= members and bool(found) == bool(members)
    assert found and not search.erased.any()


def test_no_small_stopping_set_is_left_where_cycles_alone_would_leave_one():
    code = h.lift(paper.DESIGNS["Pradhan 8x16"], 31)
    (point,) = h.simulate(code, 0.28, errors=300)
    assert point.failures_below(8) == 0 < point.errors


def test_it_takes_as_many_bits_as_its_distance_to_stop_a_gc_node():
    search, _ = search_on(h.Code([[1] * 7]))
    search.distance[7] = 3
    assert not flaws.in_stopping_set(search, 0, 2, 10**9)
    assert flaws.in_stopping_set(search, 0, 3, 10**9)


def test_gc_nodes_that_are_gathered_last_close_no_short_cycle():
    ensemble = h.Ensemble([[3, 3]], {0: h.hamming(7)})
    assert first_step(ensemble, 7 * 3 * 601) is None  # no divisor makes enough blocks
    ensemble = h.Ensemble([[3, 1] + [1] * 14, [0, 2] + [1] * 14], {5: h.hamming(7)})
    assert h.lift(ensemble, 315, method="peg").girth >= 6


def test_the_random_gldpc_code_gets_the_same_care():
    careless, careful = (
        h.random_gldpc(paper.RANDOM_GLDPC, 9000, method=method)
        for method in ("random", "untangled")
    )
    assert careless.girth == 4 < careful.girth
    degrees = [
        code.checks.getnnz(axis=0) + np.bincount(code.gc_nodes[0][1].ravel(), minlength=9000)
        for code in (careless, careful)
    ]
    assert np.array_equal(*degrees)
