"""A matrix of dual words and a list of punctured bits decode erasures as the code itself does."""

import warnings

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg

BASE = [[2, 1, 0, 1, 3, 1], [3, 1, 1, 0, 1, 1], [2, 0, 1, 2, 0, 1]]
DESIGNS = {
    "doped": h.design("C2 8x16"),
    "two components": h.Ensemble(
        BASE, {0: pg.component_from("extended 8"), 4: h.hamming(7)}, {0: 0.5}
    ),
    "only punctured": h.design("AR4JA 1/2"),
}


@pytest.mark.parametrize("decoder", ["peeling", "elimination"])
@pytest.mark.parametrize(("ending", "kind"), [("alist", "alist, bits first"), ("mtx", None)])
@pytest.mark.parametrize("name", DESIGNS)
def test_the_code_that_is_read_back_has_the_same_counts(name, ending, kind, decoder, tmp_path):
    code = h.lift(DESIGNS[name], h.factor_for(DESIGNS[name], 400))
    with warnings.catch_warnings(action="error"):
        pg.write_code(tmp_path / f"v1.2.{ending}", code, dual_words=True)
    unsent = np.loadtxt(tmp_path / "v1.2.punctured.txt", int, ndmin=1)
    back = pg.read_code(tmp_path / f"v1.2.{ending}", kind=kind, punctured=unsent)
    assert not back.gc_nodes and back.dimension == code.dimension

    middle = h.smooth_curve(code, 50, decoder=decoder).erasure_at(0.3)
    (ours,), (theirs,) = (h.simulate(c, middle, 999, 999, decoder=decoder) for c in (code, back))
    assert theirs == ours and 0 < ours.errors < ours.frames


def test_a_plain_alist_points_to_the_option_and_has_no_list(tmp_path):
    with pytest.warns(UserWarning, match="dual_words=True") as said:
        pg.write_code(tmp_path / "code.alist", h.lift(h.design("C2 4x12"), 15))
    assert said[0].filename == __file__
    assert [path.name for path in tmp_path.iterdir()] == ["code.alist"]


def test_no_list_of_another_code_stays(tmp_path):
    for punctured in [2], []:
        code = h.Code([[1, 1, 1]], punctured=punctured)
        pg.write_code(tmp_path / "code.alist", code, dual_words=True)
        _, *listed = (tmp_path / "code.punctured.txt").read_text().splitlines()
        assert list(map(int, listed)) == punctured


def test_json_takes_no_dual_words(tmp_path):
    with pytest.raises(ValueError, match="dual_words is for"):
        pg.write_code(tmp_path / "code.json", h.Code([[1, 1]]), dual_words=True)
