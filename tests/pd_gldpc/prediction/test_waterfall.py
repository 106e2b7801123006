"""Each step of the waterfall's estimate, against enumeration and against equivalent ensembles."""

from itertools import product

import numpy as np
import plain
import pytest
from scipy import stats

import helpers as h
from helpers.ensembles.pexit import graph_of
from pd_gldpc.prediction import waterfall
from pd_gldpc.prediction.waterfall import Stages

REGULAR = h.Ensemble([[3, 3]])


def model_of(ensemble):
    graph = graph_of(ensemble)
    return graph, waterfall.model_for(graph, list(dict.fromkeys(ensemble.doping.values())), 16)


def stages_of(ensemble, factor, erasure, brake=0.0):
    graph, model = model_of(ensemble)
    count = waterfall.follow(graph, model, float(factor), erasure, brake)
    assert count > 0
    return Stages(*(array[:count] for array in model.stages))


@pytest.mark.parametrize("distances", [[2.0], [0.5, 3.0, 1.5], [-1.0, 2.0], [8.5], [-2.0]])
def test_a_frame_survives_if_the_closest_stage_does_and_no_crossing_happens(distances):
    z = np.array(distances)
    stages = Stages(0.4 + 0.01 * z, np.full(len(z), 0.01), np.full(len(z), 0.3))
    crossings = (z * stats.norm.pdf(z) * 0.3 / 2)[z > 0].sum()
    lost = -np.expm1(stats.norm.logcdf(z.min()) - crossings)
    assert waterfall.waterfall_fer(stages, len(z), 0.4) == pytest.approx(lost, rel=1e-9, abs=0)


def unsolved_moments(component, erased):
    """The mean and the variance of the number of bits that a node leaves unknown."""
    left, chances = [], []
    for pattern in product([0, 1], repeat=component.length):
        left.append(len(plain.ml_unknown(component.parity_check, np.flatnonzero(pattern))))
        chances.append(np.prod(np.where(pattern, erased, 1 - erased)))
    mean = np.dot(chances, left)
    return mean, np.dot(chances, (left - mean) ** 2)


def test_a_doped_bit_has_the_mean_the_variance_and_the_gain_of_its_node():
    component = h.shortened_hamming(6)
    graph, model = model_of(h.Ensemble([[2, 3]], {0: component}))
    model.scratch.y[0], model.scratch.p[0] = 0.8, 0.05
    bit = waterfall._hear(graph, model.patterns, 0, 0.5, model.scratch)
    mean, variance = unsolved_moments(component, 0.32)
    nearby, _ = unsolved_moments(component, 0.32 * (1 + 1e-6))
    gain = (nearby / mean - 1) / 1e-6
    assert bit == pytest.approx((mean / 6, gain, variance / 6, 0.1, 0.4), rel=1e-5)


def test_a_rows_variance_is_what_a_regression_on_its_erased_edges_leaves():
    graph, model = model_of(h.Ensemble([[2, 1, 1]]))
    entries = [0, 0, 1, 2]
    x, q = np.array([0.3, 0.1, 0.45]), np.array([0.2, 0.7, 0.4])
    patterns = np.array(list(product([0, 1], repeat=4)))
    chances = np.where(patterns, x[entries], 1 - x[entries]).prod(axis=1)
    scores = (patterns.sum(axis=1) == 1) * (patterns @ q[entries])
    causes = np.column_stack([np.ones(16), patterns]) * np.sqrt(chances)[:, None]
    _, (unexplained,), _, _ = np.linalg.lstsq(causes, scores * np.sqrt(chances))

    scratch = model.scratch
    scratch.x[:3], scratch.q[:3] = x, q
    scratch.all_known[0], scratch.pull[0] = chances[0], chances @ scores / chances[0]
    assert waterfall._variance_of_rows(graph, scratch) == pytest.approx(unexplained)


def test_the_sums_of_one_column_worked_by_hand():
    """Three quarters are sent, at erasure 1/3, so half are lost and a sixteenth stay unknown."""
    graph, model = model_of(h.Ensemble([[3]], puncturing={0: 1 / 4}))
    model.scratch.y[0], model.scratch.p[0], model.scratch.q[0] = 1 / 2, 1 / 3, 2 / 3
    sums = waterfall._sum_columns(graph, model.patterns, 1 / 3, model.scratch)
    assert (sums.unknown, sums.progress, sums.fresh) == pytest.approx((1 / 16, 1 / 24, 1 / 72))
    assert (sums.slope, sums.channel) == pytest.approx((3 / 32, 1 / 384))
    assert sums.variance == pytest.approx(15 / 256 - 3 / 32 - 1 / 768)


def test_a_leaf_hears_what_its_check_is_about_to_say():
    graph, model = model_of(h.Ensemble([[2, 1]]))
    scratch = model.scratch
    scratch.x[:2], scratch.all_known[0], scratch.pull[0] = (0.2, 0.5), 0.32, 0.09
    waterfall._update_leaves(graph, scratch)
    assert scratch.y[:2] == pytest.approx([0, 0.36]) and scratch.p[:2] == pytest.approx([0, 0.16])


def test_parallel_edges_and_their_split_copies_have_the_same_stages():
    design = h.Ensemble([[2, 1, 3, 1], [1, 2, 1, 0]], {0: h.hamming(7)}, {0: 0.5})
    coarse, fine = stages_of(design, 3000, 0.4), stages_of(design.split(3), 1000, 0.4)
    assert np.array(fine) == pytest.approx(np.array(coarse), rel=1e-6)


@pytest.mark.parametrize("factor", [500, 10**6])
def test_the_stages_end_when_fewer_bits_are_left_than_the_smallest_set_has(factor):
    answers = [1.0]
    for _ in range(60):
        answers.append(1 - (1 - 0.42 * answers[-1] ** 2) ** 5)
    halfway = np.convolve(answers[::2], [0.5, 0.5], "valid")
    assert len(stages_of(REGULAR, factor, 0.42).limit) == sum(2 * factor * 0.42 * halfway**3 >= 16)


def test_decoding_stalls_just_above_the_threshold_with_or_without_the_brake():
    graph, model = model_of(REGULAR)
    for brake in 0.0, 0.85:
        assert waterfall.follow(graph, model, 1e4, 0.4295, brake) == -1
        assert waterfall.follow(graph, model, 1e4, 0.4293, brake) > 0


def test_the_brake_lingers_in_the_tunnel_and_so_sees_the_threshold_from_afar():
    free, braked = stages_of(REGULAR, 1e4, 0.38), stages_of(REGULAR, 1e4, 0.38, 0.85)
    assert len(braked.limit) > 1.5 * len(free.limit)
    assert braked.limit.min() == pytest.approx(0.42944, abs=2e-4)


def test_a_slower_run_has_more_stages_but_renews_as_much_over_the_same_stretch():
    def renewed(erasure):
        stages = stages_of(REGULAR, 1e4, erasure)
        return stages.renewal[stages.limit < 0.44].sum()

    assert renewed(0.429) == pytest.approx(renewed(0.425), rel=0.25)
