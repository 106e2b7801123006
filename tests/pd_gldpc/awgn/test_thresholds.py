"""Thresholds on the Gaussian channel: published and exact values, and the search's shortcut."""

import math

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.ensembles.pexit import graph_of
from helpers.support.bisection import largest_passing
from helpers.support.randomness import stream
from pd_gldpc.awgn import channel, density_evolution, reciprocal
from pd_gldpc.awgn.nodes import workspace_for

HAMMING_ROWS = h.Ensemble([[1] * 7] * 2, gc_rows=dict.fromkeys([0, 1], h.hamming(7)))


@pytest.mark.parametrize(
    ("ensemble", "known"),
    [
        (h.Ensemble([[3, 3]]), 1.10),
        (h.Ensemble([[2, 2]]), 10 * math.log10(2 * math.log(3))),  # exact: set by stability
        (h.design("later, two codes"), 0.61),  # degree 1, two components, puncturing
        (HAMMING_ROWS, 1.27),
    ],
)
def test_known_thresholds(ensemble, known):
    """The last two come from a sampled density evolution written apart from this package."""
    assert pg.awgn.threshold(ensemble) == pytest.approx(known, abs=0.05)


@pytest.mark.slow
def test_stability_holds_at_a_high_signal_level():
    """Here nearly every sample is sure, and only the bound behind them can see the limit."""
    design = h.Ensemble([[2] * 200])
    exact = 10 * math.log10(math.log(399) / design.rate)
    assert pg.awgn.threshold(design) == pytest.approx(exact, abs=0.02)


def test_a_column_of_high_degree_sends_the_sum_of_its_other_messages():
    design = h.Ensemble([[8, 8]])
    wires = density_evolution._wires_of(design, graph_of(design))
    llrs = np.array([30, 10, 0, 5, 0, 0, 0, 0] * 2)[:, None].repeat(32, axis=1)
    samples = density_evolution._Samples(
        channel=channel.ratios_of(np.full((2, 32), 2.0)),
        to_node=np.ones((16, 32), np.float32),
        to_bit=channel.ratios_of(llrs),
        offsets=np.zeros(16, np.int64),
        workspace=workspace_for(16, wires.trellises),
    )
    density_evolution._iterate(wires, samples, 1, stream(1))
    assert -np.log(samples.to_node) == pytest.approx((47 - llrs).clip(max=41.45), abs=0.01)


def test_a_column_that_stays_in_doubt_has_no_threshold():
    assert pg.awgn.threshold(h.Ensemble([[1, 1, 2]])) == math.inf
    with pytest.raises(ValueError, match="without message bits"):
        pg.awgn.threshold(h.Ensemble([[3], [3]]))


@pytest.mark.parametrize(("rate", "limit"), [(1 / 2, 0.187), (2 / 3, 1.059), (1e-4, -1.591)])
def test_capacity(rate, limit):
    assert pg.awgn.capacity(rate) == pytest.approx(limit, abs=2e-3)


@pytest.mark.parametrize(
    ("name", "known"), [("AR4JA 1/2", 0.63), ("AR4JA 2/3", 1.45), ("C2 8x16", 0.54)]
)
def test_the_reciprocal_approximation_is_close(name, known):
    design = h.design(name)
    tables = reciprocal.tables_for(list(dict.fromkeys(design.doping.values())))
    entropy = largest_passing(reciprocal.decodes, (graph_of(design), tables, 0), 1e-4)
    assert channel.ebn0_with_entropy(entropy, design.rate) == pytest.approx(known, abs=0.05)


def test_a_single_check_as_a_gc_node_has_the_reciprocal_answer():
    tables = reciprocal.tables_for([h.single_parity_check(2)])  # it passes a message on
    assert tables.gc_entropy[0] == pytest.approx(np.linspace(0, 1, 33), abs=0.005)


def test_the_search_beats_the_regular_code_and_reports_density_evolution():
    found = pg.anneal((3, 5), None, 1 / 2, channel="awgn", degree_one=True, steps=3000)
    assert found.ensemble.rate == 0.5 and dict(found.ensemble.puncturing) == {0: 1.0}
    assert pg.awgn.capacity(1 / 2) < found.threshold < 1.0  # (3,6) has 1.10
    _, score = found.history[-1]
    assert channel.ebn0_with_entropy(score, 1 / 2) == pytest.approx(found.threshold, abs=0.08)
