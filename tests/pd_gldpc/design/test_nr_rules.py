"""The limits in TS 38.212 by which 5G picks a base graph and spreads a message over it."""

import pytest

from pd_gldpc.design import nr


@pytest.mark.parametrize(
    ("k", "n", "graph"), [(3825, 15300, 2), (3825, 15299, 1), (3819, 5700, 2), (3819, 5699, 1)]
)
def test_the_second_graph_serves_up_to_the_rates_of_a_quarter_and_of_0_67(k, n, graph):
    assert nr._usual_graph(k, n) == graph


@pytest.mark.parametrize(
    ("k", "columns"), [(192, 6), (193, 8), (560, 8), (561, 9), (640, 9), (641, 10)]
)
def test_a_short_message_uses_fewer_columns_of_the_second_graph(k, columns):
    assert (nr._used_columns(k, 2), nr._used_columns(k, 1)) == (columns, 22)


def test_at_a_very_high_rate_the_four_core_rows_stay_and_their_last_bits_are_not_sent():
    code = nr.nr_code(440, 460)  # Z is 20
    assert code.checks.shape == (80, 520)
    assert code.punctured.tolist() == [*range(40), *range(500, 520)]
