"""Step 1 of Algorithm 2 at the ends of its range, and what a seed gives."""

import numpy as np
import pytest

import helpers as h
from helpers.search import distributions


def exact_counts(distribution):
    nodes = np.array([share / degree for degree, share in distribution.variable.items()])
    return 400 * nodes / nodes.sum()


def test_the_most_doping_leaves_just_the_nodes_that_it_takes():
    best = h.optimal_distribution(26)
    assert list(best.variable) == [2, 3, 4, 5, 6, 20] and list(best.check) == [8, 9]
    assert exact_counts(best)[1:5] == pytest.approx([4 * 26, 6 * 26, 4 * 26, 26])
    assert best.rate == pytest.approx(0.5)
    assert 200 / sum(share / degree for degree, share in best.check.items()) == pytest.approx(1638)


def test_the_undoped_degree_2_columns_must_fit_into_a_tree_on_the_rows():
    least, most = distributions._bounds(1)  # one bulk leaves 196 rows
    assert least.tolist() == [0, 4, 6, 4, 1, 0] and most.tolist() == [195, *[400] * 5]


@pytest.mark.parametrize(
    ("counts", "rho"),
    [
        ([0, 200, 200, 0, 0, 0], {7: 1}),
        ([0, 100, 300, 0, 0, 0], {7: 7 / 15, 8: 8 / 15}),
        ([0, 0, 399, 1, 0, 0], {8: 1592 / 1601, 9: 9 / 1601}),
        ([0, 0, 200, 200, 0, 0], {9: 1}),
    ],
)
def test_200_checks_share_the_edges_as_evenly_as_they_can(counts, rho):
    assert distributions._from_counts(np.array(counts)).check == pytest.approx(rho)


def test_the_genes_of_table_2_give_its_counts():
    genes = np.array([1585, 165, 47, 23, 5])
    assert distributions._counts_of(genes).tolist() == [165, 134, 47, 23, 5, 26]


def test_the_default_seed_gives_the_same_distribution():
    recorded = [0.2207039, 0.2449491, 0.0739792, 0.0616696, 0.0328451, 0.3658530]  # release 0.9.0
    assert list(h.evolved_distribution(5).variable.values()) == pytest.approx(recorded, abs=1e-7)


@pytest.mark.parametrize("search", [h.evolved_distribution, h.optimal_distribution])
@pytest.mark.parametrize("y_max", [0, 27])
def test_there_are_from_1_to_26_bulks(search, y_max):
    with pytest.raises(ValueError, match="y_max"):
        search(y_max)
