"""Thresholds and trajectories against closed forms and published values."""

import numpy as np
import pytest

import helpers as h
from helpers.support import methods

REGULAR = h.Ensemble([[3, 3]])


@pytest.mark.parametrize("cap", range(1, 10))
def test_a_capped_threshold_is_where_the_posterior_falls_to_1e_12(cap):
    # On a ring, a bit stays unknown if it is erased with `cap` neighbours on either side.
    exact = 1e-12 ** (1 / (2 * cap + 1))
    on_grid = np.floor(exact * 2**17) / 2**17
    assert h.threshold(h.Ensemble([[2]]), cap) == pytest.approx(on_grid + 5e-6, abs=1e-12)


@pytest.mark.parametrize(("cap", "known"), [(20, 0.3719), (50, 0.4556), (400, 0.4860)])
def test_the_papers_design_within_so_many_iterations(cap, known):
    assert h.threshold(h.design("C2 8x16"), cap) == pytest.approx(known, abs=1e-4)


def test_the_coupled_chain_of_kudekar_richardson_and_urbanke():
    positions = 2 * 16 + 1  # arXiv 1001.1826, with L = 16
    base = sum(np.eye(positions + 2, positions, -k) for k in range(3)).repeat(2, axis=1)
    assert h.threshold(h.Ensemble(base)) == pytest.approx(0.48815, abs=2e-5)


@pytest.mark.parametrize(
    ("degrees", "published"),
    [((3, 6), 0.488151), ((3, 4), 0.746010), ((4, 6), 0.665656), ((5, 10), 0.499486)],
)
def test_the_area_above_their_ml_thresholds_is_the_rate(degrees, published):
    ensemble = h.Ensemble(np.ones(degrees))
    points, weights = np.polynomial.legendre.leggauss(16)
    erasures = published + (1 - published) * (points + 1) / 2
    extrinsic = [h.trajectory(ensemble, erasure)[-1, 0] / erasure for erasure in erasures]
    assert weights @ extrinsic * (1 - published) / 2 == pytest.approx(ensemble.rate, abs=2e-6)


def test_a_trajectory_has_100_iterations_or_from_none_to_what_memory_allows():
    assert h.trajectory(REGULAR, 0.4).shape == (101, 2)
    assert h.trajectory(REGULAR, 0.4, 0).tolist() == [[0.4, 0.4]]
    with pytest.raises(ValueError, match="above the limit of 50000000$"):
        h.trajectory(REGULAR, 0.4, 10**12)


def test_a_gc_row_answers_each_edge_by_itself_unless_told_to_average():
    base = [[1] * 7, [0, 3, 0, 0, 0, 0, 2], [1, 2, 1, 3, 1, 2, 2]]
    ensemble = h.Ensemble(base, gc_rows={0: h.hamming(7)})
    exact = h.threshold(ensemble)
    below, above = (h.trajectory(ensemble, exact + off, 3000)[-1].max() for off in (-1e-4, 1e-4))
    assert below < 1e-12 < above
    assert abs(h.threshold(ensemble, averaged=True) - exact) > 2e-4


def test_a_bare_matrix_and_an_unknown_decoder_are_refused():
    with pytest.raises(TypeError, match="must be of type Ensemble"):
        h.threshold([[3, 3]])
    with pytest.raises(ValueError, match="decoder must be one of"):
        h.threshold(REGULAR, decoder="peeling")


@pytest.mark.parametrize(
    ("analysis", "method"),
    [
        (h.threshold, "threshold"),
        (lambda ensemble: h.trajectory(ensemble, 0.4), "threshold"),
        (lambda ensemble: h.growth_rate(ensemble, 0.5), "distance ratio"),
        (lambda ensemble: h.weight_enumerator(ensemble, 3), "weight enumerator"),
    ],
)
def test_each_analysis_names_the_method_that_it_relies_on(analysis, method):
    with methods.recording() as used:
        analysis(REGULAR)
    assert used == {method}
