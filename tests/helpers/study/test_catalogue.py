"""Each name gives its design and its code, and each figure has its stored curves."""

import warnings
from dataclasses import FrozenInstanceError

import pytest

import helpers as h
from helpers.study import catalogue, figures, store

STORED = h.Results()
AIMS = catalogue.BEST_CODES | catalogue.LOW_FLOOR


@pytest.mark.parametrize("name", AIMS)
def test_a_best_code_is_for_what_its_search_aimed_at(name):
    searched = STORED.record(f"design_{name}")["parameters"]
    assert AIMS[name] == (searched["length"], searched["rate"], searched["fer"])
    assert h.design(name).rate == pytest.approx(AIMS[name].rate, abs=2e-3)


def test_every_design_is_listed_once():
    assert sorted(catalogue.ALL_NAMES) == sorted({*catalogue.NAMES, *catalogue.OURS})


def test_an_unknown_design_is_refused():
    with pytest.raises(ValueError, match="a design's name"):
        h.design("C3 8x16")


def test_the_uneven_protograph_has_the_thresholds_of_the_stored_evidence():
    exact, averaged = catalogue.UNEVEN.threshold(), catalogue.UNEVEN.threshold(averaged=True)
    evidence = STORED["evidence"]
    assert [exact, averaged] == pytest.approx([evidence["exact"], evidence["averaged"]], abs=1e-5)


def test_g_c_and_g_p_are_those_of_the_first_row_of_table_2():
    plain, doped = h.design("G_c"), h.design("G_p")
    assert plain.base.shape == (200, 400) and not plain.doping
    assert doped.base.shape == (180, 400) and len(doped.doping) == 5 * 15
    assert [h.threshold(plain), h.threshold(doped)] == pytest.approx([0.4620, 0.4699], abs=2e-3)


@pytest.mark.parametrize(
    ("name", "length", "dimension"),
    [("AR4JA 1/2", 200, 100), ("5G 1/2", 200, 100), ("random GLDPC", 600, 300)],
)
def test_a_code_comes_at_the_length_that_is_asked_for(name, length, dimension):
    code = STORED.code(name, length)
    assert code.length == length and code.dimension == pytest.approx(dimension, abs=4)
    assert bool(code.gc_nodes) == (name == "random GLDPC")


def test_a_best_code_is_rebuilt_as_it_was_stored():
    with warnings.catch_warnings(action="error"):
        assert STORED.code("rate_1_2_1000", 1000).length == 992


def test_the_warning_of_a_changed_code_points_at_the_caller(monkeypatch):
    monkeypatch.setattr(catalogue, "code", lambda *_: h.Code([[1] * 992]))
    with pytest.warns(UserWarning, match="has come out differently") as said:
        STORED.code("rate_1_2_1000", 1000)
    assert said[0].filename == __file__


def test_a_code_is_built_even_if_the_digests_are_lost(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "FOLDER", tmp_path)
    with pytest.warns(UserWarning, match="code_digests is lost or damaged"):
        assert STORED.code("AR4JA 1/2", 40).length == 40


@pytest.mark.parametrize("figure", (figures.FIGURES | figures.BEYOND).values())
def test_the_codes_of_a_figure_have_curves_of_about_its_length(figure):
    for name in figure.codes:
        assert STORED.curve(name, figure.length).length == pytest.approx(figure.length, rel=0.02)


def test_the_gaussian_figure_has_its_curves():
    length, names = figures.GAUSSIAN
    for name in names:
        assert STORED.gaussian_curve(name, length).length == pytest.approx(length, rel=0.02)


def test_a_curve_cannot_be_changed():
    with pytest.raises(FrozenInstanceError):
        STORED.curve("G_c", 30000).length = 1
