import networkx as nx
import numpy as np
import plain
import pytest

import helpers as h
from helpers.codes.circulants import first_step
from helpers.study import paper

C2 = paper.DESIGNS["C2 8x16"]


def tanner_girth(code):
    nodes = [*code.checks.tolil().rows, *(m for _, members in code.gc_nodes for m in members)]
    return nx.girth(nx.Graph((v, -1 - c) for c, bits in enumerate(nodes) for v in bits))


@pytest.mark.parametrize("method", ["untangled", "random"])
@pytest.mark.parametrize("seed", range(12))
def test_a_lifting_is_true_and_encodes(seed, method):
    ensemble = plain.random_ensemble(seed)
    n = h.factor_for(ensemble, [20, 150, 900][seed % 3])
    check_lifting(ensemble, n, h.lift(ensemble, n, seed, method=method), seed)


@pytest.mark.parametrize("doping", [{}, {0: h.hamming(3), 5: h.hamming(7)}])
def test_a_lifting_by_circulants_is_true_and_encodes(doping):
    ensemble = h.Ensemble([[3, 1] + [1] * 14, [0, 2] + [1] * 14], doping, {1: 0.3})
    assert first_step(ensemble, 315) == 3
    check_lifting(ensemble, 315, h.lift(ensemble, 315, method="peg"), 1)


def check_lifting(ensemble, n, code, seed):
    n_c, n_v = ensemble.base.shape
    blocks = code.checks.toarray().reshape(n_c, n, n_v, n)
    assert (blocks.sum(axis=1) == ensemble.base[:, :, None]).all()
    assert (blocks.sum(axis=3) == ensemble.base[:, None, :]).all()
    members = sorted(v for _, nodes in code.gc_nodes for v in nodes.ravel())
    assert members == [j * n + t for j in ensemble.doping for t in range(n)]
    hidden = [round(ensemble.puncturing.get(j, 0) * n) for j in range(n_v)]
    assert np.bincount(code.punctured // n, minlength=n_v).tolist() == hidden
    assert code.girth == tanner_girth(code)
    assert code.dimension == code.bits - plain.rank(code.parity_check.toarray())
    message = np.random.default_rng(seed).integers(2, size=code.dimension)
    word = code.encode(message)
    assert not (code.parity_check @ word % 2).any()
    assert (word[code.message_bits] == message).all()


@pytest.mark.parametrize(
    ("name", "factor", "girth"), [("C2 8x16", 3210, 8), ("AR4JA 1/2", 12000, 12)]
)
def test_girth_at_the_papers_length(name, factor, girth):
    code = h.lift(paper.DESIGNS[name], factor, method="peg")
    assert code.girth == girth == h.Code(code.checks, code.gc_nodes).girth
    assert code.rate == 0.5


def test_gc_nodes_of_different_columns_do_not_line_up():
    # The columns are tied bit to bit, so aligned nodes would close small graphs.
    ensemble = h.Ensemble([[1, 1]], dict.fromkeys([0, 1], h.single_parity_check(7)))
    matrix = h.lift(ensemble, 24 * 105, method="peg").parity_check
    assert nx.is_connected(nx.bipartite.from_biadjacency_matrix(matrix))


@pytest.mark.parametrize("seed", range(6))
def test_rank_with_many_dependent_rows(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.integers(2, size=(700, 90)) @ (rng.random((90, 400)) < 0.03) % 2
    code = h.Code(matrix)
    assert code.dimension == 400 - plain.rank(matrix)
    assert not (matrix @ code.encode(rng.integers(2, size=code.dimension)) % 2).any()


def test_the_seed_decides_the_code():
    a, b, c = (h.lift(C2, 60, seed).parity_check for seed in (1, 1, 2))
    assert (a != b).nnz == 0 < (a != c).nnz


def test_the_random_gldpc_code_follows_its_distribution():
    code = h.random_gldpc(paper.RANDOM_GLDPC, 3000)
    ((_, members),) = code.gc_nodes
    assert set(code.checks.getnnz(axis=1)) == {15}
    assert len(members) / (len(members) + code.checks.shape[0]) == pytest.approx(0.4, abs=0.002)
    assert code.rate == pytest.approx(0.5, abs=0.002)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: h.lift(C2, 3200), "3195 and 3210"),
        (lambda: h.lift(C2, 7), "nearest valid is 15"),
        (lambda: h.lift(C2, 1.5), "whole number"),
        (lambda: h.lift(C2, 15 * 10**9), "above the limit"),
        (lambda: h.lift(h.Ensemble([[3, 3]]), 2), "parallel edges"),
        (lambda: h.Code([[1, 1]], punctured=[2]), "out of range"),
        (lambda: h.Code([[1, 1, 1]], [(h.hamming(3), [[0, 1, 1]])]), "same bit twice"),
        (lambda: h.Code(np.array([[1, 2]])), "only 0 and 1"),
        (lambda: h.Code([[1, 1]]).encode([1, 0]), "must be 1 bits"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
