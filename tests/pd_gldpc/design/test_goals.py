"""The scores of annealing, against the thresholds and the estimates that they stand for."""

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.ensembles.ensemble import punctured_shares
from pd_gldpc.design import annealing, goals
from pd_gldpc.design.chain import REJECTED, UNDOPED, Design
from pd_gldpc.design.constraints import Constraints

REGULAR, AR4JA = h.Ensemble([[3, 3]]), h.design("AR4JA 1/2")
AIMS = {
    "threshold": (goals._threshold, {}),
    "length": (goals._erasure_at_fer, {"length": 4000}),
    "awgn": (goals._gaussian_entropy, {"channel": "awgn"}),
}


def prepared(ensemble, margin=0.0, channel="erasure", length=None):
    """The design, the goal and the space of a chain that stands at `ensemble`."""
    rules = Constraints([], 5, 0, None, None, None, 0, True, 2, margin)
    codes = rules.codes(ensemble)
    goal = annealing._Aim(channel, None, length, 1e-3, 16).goal(ensemble, codes)
    columns = range(ensemble.base.shape[1])
    doping = ensemble.doping
    goal.graph.component[:] = [codes.index(doping[j]) if j in doping else UNDOPED for j in columns]
    goal.graph.punctured[:] = punctured_shares(ensemble)
    design = Design(ensemble.base.astype(np.int16), goal.graph.component, goal.graph.punctured)
    return design, goal, rules.space(ensemble, 0)


def score(aim, ensemble, needed, best_score=0.0, margin=0.0):
    score_of, options = AIMS[aim]
    design, goal, space = prepared(ensemble, margin, **options)
    return score_of(design, needed, goal, space, 0.003, best_score)


@pytest.mark.parametrize("needed", [0.0, 0.3, 0.41, 0.425, 0.429])
def test_a_threshold_is_exact_if_it_may_be_the_best_and_else_within_a_third_of_a_degree(needed):
    assert score("threshold", REGULAR, needed, 0.4294) == pytest.approx(0.42944, abs=3e-5)
    assert 0.42944 - 0.001 <= score("threshold", REGULAR, needed, 0.5) <= 0.42944


@pytest.mark.parametrize("best_score", [0.0, 0.5])
def test_the_score_at_a_length_is_where_the_estimate_has_the_fer(best_score):
    expected = pg.Estimate(REGULAR, 4000).erasure_at(1e-3)
    reached = score("length", REGULAR, expected - 0.004, best_score)
    assert reached == pytest.approx(expected, abs=1e-3)
    assert score("length", REGULAR, expected + 0.002, best_score) == REJECTED


def test_a_score_at_a_length_goes_no_further_than_an_unlucky_frame_above_what_was_needed():
    assert score("length", REGULAR, 0.3, 0.5) == pytest.approx(0.3 + 1.25 / 4000**0.5, abs=1e-4)


@pytest.mark.parametrize(("second_look", "is_refuted"), [(2e-3, False), (2.1e-3, True)])
def test_a_second_look_refutes_only_a_new_best_at_twice_the_fer(
    second_look, is_refuted, monkeypatch
):
    monkeypatch.setattr(goals, "waterfall", lambda *_: second_look)
    assert (score("length", REGULAR, 0.39) == REJECTED) == is_refuted
    assert score("length", REGULAR, 0.39, best_score=0.5) > 0.39


def test_the_floor_grows_with_the_power_of_the_smallest_set():
    _, goal, _ = prepared(REGULAR, length=4000)
    look = goals._Look(erasure=0.1, reach=0.5, stage_count=0, floor=1e-3 / 2**16)
    assert goals._meets_fer(0.199, goal, look) and not goals._meets_fer(0.201, goal, look)


def test_the_gaussian_score_is_what_the_channel_lacks_at_the_threshold():
    """The (3,6) ensemble decodes up to a noise of 0.881, where the capacity is 0.571."""
    assert score("awgn", REGULAR, 0.41) == pytest.approx(0.429, abs=0.004)


@pytest.mark.parametrize("aim", AIMS)
def test_a_design_is_rejected_if_it_falls_short_or_lacks_distance_or_margin(aim):
    assert score(aim, REGULAR, 0.44) == REJECTED
    assert score(aim, h.Ensemble([[2, 3]]), 0.01) == REJECTED
    assert score(aim, h.Ensemble([[1, 1, 3, 3]]), 0.001) == REJECTED
    assert score(aim, AR4JA, 0.3, margin=0.19) >= 0.3  # its small-weight exponent is -0.2
    assert score(aim, AR4JA, 0.3, margin=0.21) == REJECTED


@pytest.mark.parametrize(("chain_bits", "passes"), [(15, True), (26, False)])
def test_a_design_with_degree_one_always_keeps_a_margin(chain_bits, passes):
    """A word runs from a leaf along a chain, and ends in a bit of degree 5."""
    base = np.eye(chain_bits, chain_bits + 1, dtype=int)
    base += np.eye(chain_bits, chain_bits + 1, 1, dtype=int)
    base = np.vstack([base, [0] * chain_bits + [4]])
    ensemble = h.Ensemble(base)
    assert (-0.1 < h.small_weight_exponent(ensemble) < -0.05) == passes
    design, _, space = prepared(ensemble)
    assert goals.passes_theorem_1(design, space) and goals.keeps_margin(design, space) == passes


def checks_on(*lengths):
    doping = {j: h.single_parity_check(mu) for j, mu in enumerate(lengths)}
    return h.Ensemble([[3] * 4], doping)


@pytest.mark.parametrize(
    ("ensemble", "length", "factor"),
    [
        (REGULAR, 202, 101),
        (REGULAR, 200, 100),
        (checks_on(), 202, 0),
        (AR4JA, 1004, 251),
        (checks_on(7), 1000, 252),
        (checks_on(7), 998, 0),
        (checks_on(4, 6), 1008, 252),
        (checks_on(4, 6), 1032, 0),
        (h.Ensemble([[3] * 70]), 210, 3),
        (h.Ensemble([[4] * 70]), 210, 0),
    ],
)
def test_a_factor_suits_every_component_and_entry_and_misses_by_a_hundredth_at_most(
    ensemble, length, factor
):
    design, goal, _ = prepared(ensemble, length=length)
    assert goals._factor(design, goal) == factor


def test_only_a_search_for_a_length_restarts_and_is_colder_the_longer_the_code():
    aims = [{}, {"channel": "awgn"}, {"length": 3600}, {"length": 14400}]
    found = [prepared(REGULAR, **aim)[1] for aim in aims]
    assert [goal.temperature_scale() for goal in found] == [1, 1, 1, 0.5]
    assert [goal.restarts_unscored_chains() for goal in found] == [False, False, True, True]


def test_the_limits_of_the_length_and_the_fer():
    assert goals.checked_length_and_fer(200, 0.01) == (200, 0.01)
    for length, fer, name in (199, 0.01, "length"), (200, 0.0101, "fer"), (200, 0, "fer"):
        with pytest.raises(ValueError, match=name):
            goals.checked_length_and_fer(length, fer)
