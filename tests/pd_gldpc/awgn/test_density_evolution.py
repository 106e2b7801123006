"""The steps of sampled density evolution: its wires, its samples, and its climb."""

import math

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.ensembles.pexit import graph_of
from helpers.support.randomness import stream
from pd_gldpc.awgn import channel, density_evolution
from pd_gldpc.awgn.density_evolution import _Climb
from pd_gldpc.awgn.nodes import CHECK, workspace_for

REGULAR = h.Ensemble([[3, 3]])
DOPED = h.Ensemble([[2, 1], [0, 1]], {0: h.hamming(3)})


def test_each_edge_has_a_wire_and_a_doped_column_one_more():
    wires = density_evolution._wires_of(DOPED, graph_of(DOPED))
    assert wires.start.tolist() == [0, 3, 5] and wires.entry.tolist() == [0, 0, -1, 1, 2]
    nodes = np.split(wires.node_wires, wires.node_start[1:-1])
    assert [node.tolist() for node in nodes] == [[0, 1, 3], [4], [2, 2, 2]]
    assert wires.component.tolist() == [CHECK, CHECK, 0]


def test_an_iteration_renews_every_sample_and_the_copy_that_closes_its_ring():
    wires = density_evolution._wires_of(DOPED, graph_of(DOPED))
    samples = density_evolution._Samples(
        channel=channel.ratios_of(np.full((2, 80), 2.0)),
        to_node=np.ones((5, 80), np.float32),
        to_bit=np.ones((5, 80), np.float32),
        offsets=np.zeros(3, np.int64),
        workspace=workspace_for(3, wires.trellises),
    )
    density_evolution._iterate(wires, samples, 1, stream(1))
    of_two = 2 * math.atanh(math.tanh(1) ** 2)
    expected = np.array([of_two, of_two, 4, of_two, math.log(1e18)])
    assert -np.log(samples.to_bit) == pytest.approx(expected[:, None].repeat(80, 1), abs=1e-3)


def test_the_bhattacharyya_parameter_runs_from_one_down_to_what_samples_can_show():
    ratios = np.array([[1, 1], [4, 1 / 9], [1e-18, 1e-18]])
    assert density_evolution._bhattacharyya(ratios) == pytest.approx([1, 0.7, 1e-7], abs=0)


@pytest.mark.parametrize(
    ("base", "erasure", "start", "is_easy"),
    [
        ([[3, 3]], 0.42, 1.0, True),
        ([[3, 3]], 0.44, 1.0, False),
        ([[3, 3]], 0.9, 0.1, True),
        ([[2, 2]], 0.332, 1e-7, True),
        ([[2, 2]], 0.334, 1e-7, False),
    ],
)
def test_erasure_decoding_finishes_from_where_the_samples_end(base, erasure, start, is_easy):
    graph = graph_of(h.Ensemble(base))
    graph.states.before[:] = start
    assert density_evolution._rest_is_easy(graph, erasure) == is_easy


def test_the_channel_is_sampled_evenly_with_its_share_of_punctured_bits(monkeypatch):
    seen = []
    monkeypatch.setattr(density_evolution, "_iterate", lambda _, samples, *__: seen.append(samples))
    monkeypatch.setattr(density_evolution, "_rest_is_easy", lambda *_: True)
    design = h.Ensemble([[3, 3]], puncturing={0: 1 / 3})  # of rate 0.6
    for samples in 1, 6 * 4800, 10**9:
        assert density_evolution._climb(design, 0.0, _Climb(samples, 0.1, 1), 1) == 0
    assert [samples.to_bit.shape[1] - 16 for samples in seen] == [1024, 4800, 2**17]
    partly, sent = -np.log(seen[1].channel[:, :4800])
    assert (sent.mean(), sent.var()) == pytest.approx((2.4, 4.8), rel=5e-4)
    assert (partly == 0).sum() == 1600 and partly.mean() == pytest.approx(1.6, rel=2e-3)
    assert abs(np.corrcoef(sent, np.arange(4800))[0, 1]) < 0.05


def test_a_climb_stays_at_a_level_while_it_gains_and_gives_up_at_30_db(monkeypatch):
    left, levels = iter([0.9, 0.8, 0.7, 0.7] + [0.5] * 9), []
    monkeypatch.setattr(density_evolution, "_bhattacharyya", lambda _: np.full(6, next(left)))
    monkeypatch.setattr(density_evolution, "_rest_is_easy", lambda _, bound: levels.append(bound))
    assert density_evolution._climb(REGULAR, 28.0, _Climb(1, 1.0, 1), 1) == math.inf
    ebn0s = 10 * np.log10(-2 * np.log(levels))
    assert ebn0s == pytest.approx([28] * 4 + [29] * 2)


@pytest.mark.parametrize(
    ("rough", "fine", "starts", "threshold"),
    [
        (1.2, 1.118, [1.0], 1.11),
        (1.2, 0.718, [1.0, 0.8, 0.6], 0.71),
        (math.inf, 1.0, [], math.inf),
    ],
)
def test_the_fine_climb_steps_back_until_it_starts_below_the_threshold(
    rough, fine, starts, threshold, monkeypatch
):
    climbs = []

    def climb(ensemble, start, how, seed):
        climbs.append(start)
        assert seed == 1
        return max(start, rough if how.step > 0.01 else fine)

    monkeypatch.setattr(density_evolution, "_climb", climb)
    assert pg.awgn.threshold(REGULAR) == threshold
    assert climbs == pytest.approx([0.187, *starts], abs=1e-3)
