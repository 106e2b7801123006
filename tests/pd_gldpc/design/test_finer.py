"""Splitting, and the doping that it allows."""

import numpy as np
import plain
import pytest

import helpers as h
from pd_gldpc.design import finer

BARE = h.Ensemble(h.design("C2 4x12").base)


@pytest.mark.parametrize("seed", range(12))
def test_splitting_changes_no_message(seed):
    ensemble, copies = plain.random_ensemble(seed), 1 + seed % 4
    if seed % 3 == 0:
        ensemble = plain.with_gc_rows(ensemble, seed)
    fine = ensemble.split(copies)
    assert fine.base.shape == tuple(copies * side for side in ensemble.base.shape)
    for figure in "rate", "average_degree", "decoding_work", "doping_ratio":
        assert getattr(fine, figure) == pytest.approx(getattr(ensemble, figure))
    coarse = h.trajectory(ensemble, 0.4, 8).repeat(copies, axis=1)
    assert h.trajectory(fine, 0.4, 8) == pytest.approx(coarse)
    assert h.threshold(fine) == pytest.approx(h.threshold(ensemble), abs=2e-5)


def test_all_the_copies_or_a_row_over_them_are_the_papers_doping():
    code, limit = h.hamming(15), h.threshold(h.design("C2 4x12"))
    for design in finer.in_part(BARE, 3, {0: 3}, code), finer.across(BARE, [{0: 15}], code):
        assert design.rate == 2 / 3 and h.threshold(design) == pytest.approx(limit, abs=1e-4)


@pytest.mark.parametrize(
    "design",
    [
        finer.in_part(BARE, 2, {0: 1}, h.hamming(15)),
        finer.across(BARE, [{0: 4, 1: 3}, {0: 3, 2: 4}], h.hamming(7)),
    ],
)
def test_a_finer_design_decodes_near_its_threshold(design):
    code = h.lift(design, h.factor_for(design, 40_000), method="random")
    assert -0.006 < h.smooth_curve(code, 50).erasure_at(0.5) - h.threshold(design) < 0.001


def test_one_doped_copy_can_break_a_cycle():
    cyclic, code = h.Ensemble([[2, 3, 3]]), h.hamming(3)
    assert not finer.keeps_theorem_1(cyclic.split(3))
    assert finer.keeps_theorem_1(finer.in_part(cyclic, 3, {0: 1}, h.hamming(15)))
    assert finer.keeps_theorem_1(finer.across(cyclic, [{0: 1, 1: 2}], h.single_parity_check(3)))
    with pytest.raises(ValueError, match="no 2 copies left"):
        finer.across(cyclic, [{0: 2, 1: 1}] * 2, code)


@pytest.mark.parametrize("copies", [0, 1.5, 10**6])
def test_a_bad_number_of_copies(copies):
    with pytest.raises(ValueError, match="copies"):
        BARE.split(copies)


def test_decoding_work_is_what_the_decoder_visits():
    design = h.design("C2 8x16")
    code = h.lift(design, 30, method="random")
    assert design.decoding_work == pytest.approx(len(code._peeling.bits) / code.length)
    assert h.Ensemble(np.ones((3, 6))).decoding_work == 3


def test_a_random_matrix_that_cannot_be_drawn_is_given_up(monkeypatch):
    monkeypatch.setattr(finer, "_MOST_DRAWS", 200)
    rng = np.random.default_rng(1)
    assert finer.random_matrix([3, 3], [2], rng).base.sum(axis=1).tolist() == [2, 2, 2]
    with pytest.raises(ValueError, match="none of 200 random 4x3 matrices"):
        finer.random_matrix([4, 3], [2], rng)
