"""The reciprocal channel approximation, against the same rules worked out with no tables."""

import numpy as np
import pytest
from scipy import optimize

import helpers as h
from helpers.ensembles.pexit import graph_of
from pd_gldpc.awgn import reciprocal
from pd_gldpc.awgn.channel import entropy

TABLES = reciprocal.tables_for([])


def snr_with(missing):
    return optimize.brentq(lambda snr: entropy(snr) - missing, 0, 60, xtol=1e-14)


def reciprocal_of(snr):
    return snr_with(1 - entropy(snr))


@pytest.mark.parametrize("snr", [2e-9, 1e-6, 0.013, 0.77, 5.3, 14.1])
def test_the_tables_hold_the_entropy_and_its_inverse(snr):
    assert reciprocal._look_up(TABLES.entropy, snr) == pytest.approx(entropy(snr), rel=1e-3)
    assert 1 - reciprocal._look_up(TABLES.entropy, snr) == pytest.approx(1 - entropy(snr), 1e-4, 0)
    if snr < 1:
        assert reciprocal._look_up(TABLES.snr, 1 - entropy(snr)) == pytest.approx(snr, 1e-4, 0)


def test_a_look_up_beyond_the_table_takes_its_end():
    assert reciprocal._look_up(TABLES.entropy, -1.0) == pytest.approx(1, abs=2e-9)
    assert reciprocal._look_up(TABLES.entropy, 1e9) == pytest.approx(entropy(32), rel=1e-6, abs=0)


def test_a_partly_punctured_bit_has_the_mean_entropy_of_its_two_kinds():
    mean = 0.75 * entropy(0.8) + 0.25 * entropy(0.3)
    assert reciprocal._entropy_of_bit(TABLES, 0.3, 0.5, 0.25) == pytest.approx(mean, rel=1e-4)


@pytest.mark.parametrize("missing", [0.11, 0.5, 0.9])
def test_a_repetition_node_answers_the_sum_of_its_other_two_bits(missing):
    tables = reciprocal.tables_for([h.single_parity_check(2), h.hamming(3)])
    assert reciprocal._gc_answer(tables, 1, missing) == pytest.approx(2 * snr_with(missing), 0.02)
    assert reciprocal._gc_answer(tables, 1, 1.0) == pytest.approx(0, abs=1e-6)


def test_the_table_of_a_hamming_code_has_the_area_of_its_rate():
    (table,) = reciprocal.tables_for([h.hamming(7)]).gc_entropy
    assert np.trapezoid(table, dx=1 / 32) == pytest.approx(4 / 7, abs=0.01)


def test_the_messages_of_a_regular_ensemble_follow_the_plain_recursion():
    channel, answer = snr_with(0.4), 0.0
    for _ in range(4):
        answer = reciprocal_of(5 * reciprocal_of(channel + 2 * answer))
    graph = graph_of(h.Ensemble([[3, 3]]))
    assert not reciprocal.decodes(0.4, graph, TABLES, 3)  # it has already begun the fourth
    assert graph.states.before[:2] == pytest.approx(answer, rel=1e-3)


@pytest.mark.parametrize("missing", [0.2, 0.35, 0.41])
def test_the_cap_allows_just_the_iterations_that_make_a_bit_sure(missing):
    channel, answer, iterations = snr_with(missing), 0.0, 0
    while 3 * answer <= 12:
        answer = reciprocal_of(5 * reciprocal_of(channel + 2 * answer))
        iterations += 1
    graph = graph_of(h.Ensemble([[3, 3]]))
    assert reciprocal.decodes(missing, graph, TABLES, iterations)
    assert not reciprocal.decodes(missing, graph, TABLES, iterations - 1)


def test_a_column_that_never_becomes_sure_spoils_the_others():
    assert not reciprocal.decodes(
        0.2, graph_of(h.Ensemble([[3, 3, 0, 0], [0, 0, 1, 1]])), TABLES, 0
    )
