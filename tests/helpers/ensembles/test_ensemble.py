import pickle

import numpy as np
import pytest

import helpers as h
from helpers.study import paper

GC = h.hamming(15)


def test_rate_degree_and_ratio_of_c2():
    c2 = paper.DESIGNS["C2 8x16"]
    assert c2.rate == 0.5
    assert dict(c2.puncturing) == {0: 8 / 15, 1: 8 / 15}
    assert c2.average_degree == pytest.approx((69 + 64 / 15) / 16)
    assert c2.doping_ratio == pytest.approx(1 / 61)
    assert pickle.loads(pickle.dumps(c2)) == c2


def test_an_ensemble_cannot_change_after_its_checks():
    base = np.array([[3, 3]])
    ensemble = h.Ensemble(base)
    base[0, 0] = -1
    assert ensemble.base[0, 0] == 3
    with pytest.raises(ValueError, match="read-only"):
        ensemble.base[0, 0] = -1
    with pytest.raises(TypeError):
        ensemble.doping[9] = GC


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([[3, -1]],), "row 0, column 1.*negative"),
        (([[3, 1.5]],), "fractional"),
        (([[3, np.nan]],), "finite"),
        (([[3, 3], [1]],), "ragged"),
        (([3, 3],), "two-dimensional"),
        (([["a", "b"]],), "numbers"),
        (([],), "at least 1"),
        (([[3, 0]],), "column 1.*all zeros"),
        (([[3, 10**9]],), "above the limit"),
        ((np.broadcast_to(1, (10**5, 10**5)),), "above the limit"),
        (([[3, 3]], {2: GC}), "column 2 is out of range"),
        (([[3, 3]], {-1: GC}), "out of range"),
        (([[3, 3]], {0: 15}), "ComponentCode"),
        (([[3, 3]], None, {0: 1.2}), r"probability in \[0, 1\]"),
        (([[3, 3]], None, {0: 1, 1: 1}), "nothing is transmitted"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        h.Ensemble(*arguments)


def test_an_unreachable_rate_is_refused():
    with pytest.raises(ValueError, match="out of reach"):
        paper.DESIGNS["C2 8x16"].punctured_to(0.9)


def test_a_bare_matrix_is_refused_as_the_lifting_refuses_it():
    for function in h.factor_for, h.lift:
        with pytest.raises(TypeError, match="ensemble must be of type Ensemble, not list"):
            function([[3, 3]], 100)


def test_single_parity_checks_are_printed_as_added_checks_and_not_as_doping():
    checks = {0: h.single_parity_check(5), 1: h.ComponentCode([[1, 1, 0]])}
    ensemble = h.Ensemble([[3, 3, 3]], checks, {0: 0.5})
    assert repr(ensemble).splitlines()[2:] == [
        "column 0: added single checks of 5 bits, 50.00% punctured",
        "column 1: added single checks of the (3,2) code",
    ]
    assert repr(h.lift(ensemble, 30)).endswith(
        "30 parity checks, 6 added single checks of 5 bits, "
        "10 added single checks of the (3,2) code"
    )
    large = h.Ensemble(np.ones((2, 40)), checks | {2: GC})
    assert repr(large).endswith(", 1 doped columns, 2 columns with added single checks")
    assert ensemble.doping_ratio == pytest.approx(8 / 23)


def test_the_printed_matrix_has_one_space_between_its_widest_entries():
    assert repr(h.Ensemble([[12, 0, 3], [1, 1, 1]])).splitlines()[1] == " 12  .  3"
