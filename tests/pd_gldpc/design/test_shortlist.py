"""The sizes, the searches and the contenders that `best_code` starts from."""

from fractions import Fraction
from types import SimpleNamespace

import pytest

import helpers as h
import pd_gldpc as pg
from pd_gldpc.design import best_code, beyond_counting, shortlist
from pd_gldpc.design.annealing import NoDesignFound

REGULAR = h.Ensemble([[3, 3]])


@pytest.mark.parametrize(
    ("rate", "shape"),
    [(0.05, (20, 21)), (1 / 8, (15, 17)), (1 / 4, (13, 17)), (3 / 4, (5, 17)), (0.9, (4, 31))],
)
def test_a_long_code_gets_about_sixteen_sent_columns_and_one_to_puncture(rate, shape):
    assert shortlist.size_for(48000, rate) == (shape, rate)


def test_the_rate_rises_only_if_no_factor_gives_the_length():
    """From 199 to 201 bits may be sent, so eight message columns carry 96 or 104 bits."""
    assert shortlist._liftable_rate(200, 0.48, 8) == 0.48
    assert shortlist._liftable_rate(200, 0.482, 8) == 0.482
    assert shortlist._liftable_rate(200, 0.483, 8) == pytest.approx(104 / 201)
    assert shortlist.size_for(200, 1 / 2) == ((11, 21), 1 / 2)


@pytest.mark.parametrize("length", [200, 211, 1000])
def test_a_regular_rival_has_the_least_rate_that_forty_columns_allow(length):
    fitting = [n for n in range(2, 41) if min(length % n, -length % n) <= length / 100]
    for percent in range(5, 100):
        rates = [Fraction(k, n) for n in fitting for k in range(n) if 100 * k >= percent * n]
        shape = shortlist._regular_shape(length, percent / 100)
        assert (shape and 1 - Fraction(*shape)) == min(rates, default=None)


def test_regular_rivals_have_the_degrees_from_three_to_five_that_the_cap_allows():
    rivals = shortlist.regular_ensembles(200, 1 / 2, 9)
    assert [rival.base.tolist() for rival in rivals] == [[[3, 3]], [[4, 4]], [[5, 5]]]
    assert shortlist.regular_ensembles(200, 1 / 2, 3) == [REGULAR]
    assert shortlist.regular_ensembles(200, 0.99, 9) == []


def test_the_columns_that_are_nearest_to_a_further_whole_bit_get_one():
    ensemble = h.Ensemble([[3] * 4], puncturing={0: 0.12, 1: 0.37, 2: 0.21, 3: 0.5})
    fitted = shortlist._in_whole_bits(ensemble, 10)
    assert dict(fitted.puncturing) == {0: 0.1, 1: 0.4, 2: 0.2, 3: 0.5}


def searches_scoring(scores, monkeypatch):
    """Let the searches end with these scores in turn. Returns the list of their options."""
    searches = []

    def anneal(**options):
        score = scores[len(searches)]
        searches.append(options)
        if score is None:
            raise NoDesignFound
        return SimpleNamespace(ensemble=REGULAR, history=[(1, 0.0), (2, 0.1), (3, score)])

    monkeypatch.setattr(shortlist, "anneal", anneal)
    return searches


def test_each_kind_is_searched_from_each_seed_and_the_best_again_for_longer(monkeypatch):
    searches = searches_scoring([0.40, None, 0.42, 0.44, 0.4195, 0.421, 0.43], monkeypatch)
    found = shortlist.shortlist(400, 100, range(7, 9), {})
    courses = [(one["seed"], one["smallest_set"], one["steps"]) for one in searches]
    assert courses == [(7, 20, 100), (8, 30, 100)] * 3 + [(9, 30, 400)]
    assert [one["doping"] for one in searches] == [None] * 4 + [{0: h.hamming(15)}] * 2 + [None]
    assert [one["min_gc_columns"] for one in searches] == [0, 0, 0, 0, 1, 1, 0]
    assert all(one["chains"] == 2 and one["degree_one"] for one in searches)
    assert [design.score for design in found] == [0.44, 0.43]


@pytest.mark.parametrize(
    ("scores", "kept"),
    [([0.1, 0.4, 0.2, 0.3], [0.4, 0.3]), ([0.3851, 0.4, 0.3849, 0.39], [0.4, 0.39, 0.3851])],
)
def test_a_third_design_stays_only_within_the_error_of_the_estimate(scores, kept, monkeypatch):
    searches_scoring(scores, monkeypatch)
    assert [design.score for design in shortlist.shortlist(400, 1, range(1), {})] == kept


@pytest.fixture
def entered(monkeypatch):
    """Make `best_code` return what it would hand to its later steps."""
    monkeypatch.setattr(best_code, "best_confirmed", lambda *arguments: arguments)
    monkeypatch.setattr(beyond_counting, "best_by_estimate", lambda *arguments: arguments)
    return searches_scoring([0.4, 0.3, 0.2, 0.1] * 9, monkeypatch)


def test_the_defaults_of_best_code(entered):
    designed, regular, request = pg.best_code(1000, 1 / 2)
    assert (request.fer, request.confirming_frames, request.finalists) == (1e-4, 200_000, 3)
    assert [one["steps"] for one in entered] == [100_000] * 3 + [400_000]
    assert (entered[0]["max_average_degree"], entered[0]["workers"]) == (4.6, 1)
    assert [one.lifting_seed for one in designed] == [1, 2] * 2
    assert [one.lifting_seed for one in regular] == [*range(1, 9)] * 2


def test_an_estimate_takes_four_times_the_liftings_and_a_shape_bars_regular_codes(entered):
    everyone, _ = pg.best_code(1000, 1 / 2, 1e-9, shape=(4, 8), liftings=3, seed=0)
    assert [one.lifting_seed for one in everyone] == [*range(12)] * 2
    assert (entered[0]["shape"], entered[0]["smallest_set"]) == ((4, 8), 21)


@pytest.mark.parametrize(
    ("name", "allowed", "refused"),
    [("rate", 0.05, 0.049), ("rate", 0.95, 0.951), ("errors", 10, 9)]
    + [(name, 1, 0) for name in ("runs", "liftings", "finalists", "steps", "max_frames")],
)
def test_the_limits_of_best_codes_arguments(name, allowed, refused, entered):
    pg.best_code(1000, **{"rate": 1 / 2, name: allowed})
    with pytest.raises(ValueError, match=name):
        pg.best_code(1000, **{"rate": 1 / 2, name: refused})


@pytest.mark.parametrize("options", [{"fer": 1e-3}, {"fer": 1e-12, "shape": (4, 8)}])
def test_it_says_so_if_no_search_finds_a_design(options, monkeypatch):
    searches_scoring([None] * 3, monkeypatch)
    with pytest.raises(NoDesignFound, match="raise steps"):
        pg.best_code(1000, 1 / 2, **options)
