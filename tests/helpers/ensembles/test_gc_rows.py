"""Rows that are GC nodes, alone and together with doping and puncturing."""

import pickle

import numpy as np
import plain
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import helpers as h
import pd_gldpc as pg
from helpers.ensembles.pexit import graph_of, iterate
from helpers.show import drawings, plots

HAMMING = h.hamming(7)
MIXED = h.Ensemble(
    [[2, 1, 1, 2, 1, 0], [1, 2, 1, 0, 1, 3]], {5: h.hamming(3)}, {0: 0.25}, gc_rows={0: HAMMING}
)
LOPSIDED = h.ComponentCode([[1, 1, 0, 0, 0, 0], [0, 1, 1, 1, 1, 1]])


def test_rate_degree_and_ratio_are_those_of_a_lifting():
    code = h.lift(MIXED, 120)
    matrix, gc_nodes = code.parity_check, sum(len(members) for _, members in code.gc_nodes)
    assert MIXED.rate == pytest.approx((code.bits - matrix.shape[0]) / code.length)
    assert MIXED.average_degree == pytest.approx(matrix.nnz / code.bits)
    assert MIXED.doping_ratio == pytest.approx(gc_nodes / (gc_nodes + code.checks.shape[0]))
    assert MIXED.punctured_to(0.25).gc_rows == {0: HAMMING}


@pytest.mark.parametrize("seed", range(12))
def test_the_trajectory_is_that_of_summing_every_pattern(seed):
    ensemble = plain.with_gc_rows(plain.random_ensemble(seed), seed)
    expected = plain.trajectory_by_edge(ensemble, 0.55, 6)
    assert h.trajectory(ensemble, 0.55, 6) == pytest.approx(expected, rel=1e-9, abs=1e-15)


def test_known_thresholds_exact_averaged_bounded_and_capped():
    both = h.Ensemble([[1] * 7] * 2, gc_rows={0: HAMMING, 1: HAMMING})
    as_columns = h.Ensemble([[1, 1]], {0: HAMMING, 1: HAMMING}, {1: 1})  # the same code
    assert h.threshold(both) == pytest.approx(0.75645, abs=1.5e-5)
    assert h.threshold(both, averaged=True) == pytest.approx(0.75645, abs=1.5e-5)
    bounded = h.threshold(as_columns, decoder="bounded")
    assert h.threshold(both, decoder="bounded") == pytest.approx(bounded, abs=1.5e-5)
    assert h.threshold(both, 10) < h.threshold(both, 100) < h.threshold(both)
    long = h.Ensemble([[15], [15]], gc_rows=dict.fromkeys([0, 1], h.hamming(15)))
    assert long.rate < 0 < h.threshold(long)


def test_a_parity_check_as_a_gc_row_changes_nothing():
    base = [[2, 1, 1, 1], [1, 2, 3, 1]]
    same = h.Ensemble(base, gc_rows={0: h.single_parity_check(5)})
    assert h.threshold(same) == h.threshold(h.Ensemble(base))


@pytest.mark.parametrize("method", ["peg", "random"])
@pytest.mark.parametrize(
    "ensemble", [MIXED, h.Ensemble([[3, 3, 0], [1, 1, 3]], gc_rows={0: LOPSIDED})]
)
def test_the_waterfall_of_a_lifting_is_at_the_threshold(ensemble, method):
    code = h.lift(ensemble, 9000, method=method)
    assert h.smooth_curve(code, 40).erasure_at(0.5) == pytest.approx(
        h.threshold(ensemble), abs=0.005
    )
    _, members = code.gc_nodes[-1]
    assert (np.diff(np.sort(members, axis=0), axis=0) == 1).all()  # each bit once in a position


@pytest.mark.parametrize(
    "ensemble",
    [
        h.Ensemble([[1, 1, 1, 4]], gc_rows={0: HAMMING}),  # three degree-1 bits form a word
        h.Ensemble([[1, 1, 3, 0], [0, 0, 3, 4]], gc_rows={1: HAMMING}),
        h.Ensemble([[1, 2]] * 2, gc_rows=dict.fromkeys([0, 1], h.ComponentCode([[0, 1, 1]]))),
    ],
)
def test_a_bit_floor_gives_threshold_zero(ensemble):
    floor = h.trajectory(ensemble, 0.2, 300)[-1].max()
    assert (h.threshold(ensemble) == 0) == (floor > 1e-12)


def test_check_doped_is_a_front():
    front = h.CheckDoped([[1, 1, 3, 0], [0, 0, 3, 4]], {1: HAMMING})
    assert front.ensemble == h.Ensemble(front.base, gc_rows=front.doping) != h.Ensemble(front.base)
    assert (front.rate, front.threshold()) == (front.ensemble.rate, 0.0)
    assert front.lift(8).gc_nodes[0][1].shape == (8, 7)
    with pytest.raises(ValueError, match="row 0 has degree 5"):
        h.CheckDoped(front.base, {0: HAMMING})


def test_it_is_saved_shown_and_drawn(tmp_path):
    pg.write_ensemble(tmp_path / "design.json", MIXED)
    assert pg.read_ensemble(tmp_path / "design.json") == pickle.loads(pickle.dumps(MIXED)) == MIXED
    assert '"version": 2' in (tmp_path / "design.json").read_text()
    assert "row 0: a (7,4) Hamming node" in repr(MIXED)
    ax = Figure().subplots()
    drawings.protograph(MIXED, ax=ax)
    squares = [to_hex(line.get_markerfacecolor()) for line in ax.lines if line.get_marker() == "s"]
    assert squares == [plots.ORANGE.lower(), "#ffffff", plots.ORANGE.lower()]


@pytest.mark.parametrize(
    "analysis",
    [
        h.theorem_1,
        h.small_weight_exponent,
        h.distance_ratio,
        lambda ensemble: h.growth_rate(ensemble, [0.1]),
        lambda ensemble: h.weight_enumerator(ensemble, 3),
    ],
)
def test_what_needs_plain_rows_says_so(analysis):
    with pytest.raises(ValueError, match=r"single parity check.*GC nodes as rows \[0\]"):
        analysis(MIXED)


def test_thousands_of_long_gc_rows_take_little_memory():
    base = np.tile(np.full(4, 4), (4000, 1))
    ensemble = h.Ensemble(base, gc_rows=dict.fromkeys(range(4000), h.extended_hamming(16)))
    assert sum(np.asarray(part).nbytes for part in graph_of(ensemble).gc_rows) < 2 * 2**20
    assert h.trajectory(ensemble, 0.5, 1)[-1].max() < 1e-12


def test_algorithm_1_averages_what_comes_and_goes():
    base = np.array([[1] * 7, [0, 3, 0, 0, 0, 0, 2], [1, 2, 1, 3, 1, 2, 2]])
    limit = h.threshold(h.Ensemble(base, gc_rows={0: HAMMING}), averaged=True)

    def decodes(erasure):
        y = np.ones(base.shape)
        for _ in range(3000):
            x = erasure * (y**base).prod(axis=0) / y
            y = 1 - ((1 - x) ** base).prod(axis=1, keepdims=True) / (1 - x)
            y[0] = HAMMING.transfer(x[0].mean())
            y = np.where(base > 0, np.maximum(y, 1e-30), 1.0)
        return (y**base).prod(axis=0).max() < 1e-12

    assert decodes(limit - 1e-3) and not decodes(limit + 1e-3)


def test_an_averaged_row_gives_every_position_the_same_answer():
    ensemble = h.Ensemble([[1] * 6, [2] * 6], gc_rows={0: LOPSIDED})
    graph, answers = graph_of(ensemble, averaged=True), np.empty(12)
    iterate(graph, 0.3, np.ones(12), answers)
    assert answers[graph.row[:-1] == 0] == pytest.approx([LOPSIDED.transfer(0.3)] * 6)
