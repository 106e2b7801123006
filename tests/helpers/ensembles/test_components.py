from itertools import combinations, product

import numpy as np
import plain
import pytest

import helpers as h
import pd_gldpc as pg

CODES = [
    h.hamming(7),
    h.extended_hamming(8),
    h.shortened_hamming(10),
    h.single_parity_check(5),
    h.ComponentCode([[1, 1, 0, 0, 0], [0, 1, 1, 1, 0], [1, 0, 1, 1, 0]]),
    h.ComponentCode(np.eye(9, 10) + np.eye(9, 10, 1)),
]


@pytest.mark.parametrize("code", CODES, ids=str)
def test_properties_agree_with_enumeration(code):
    H, mu = code.parity_check, code.length
    words = [w for w in product([0, 1], repeat=mu) if not (H @ w % 2).any()]
    assert len(words) == 2**code.dimension
    assert list(code.weights) == np.bincount(np.sum(words, axis=1), minlength=mu + 1).tolist()
    ranks = [sum(plain.rank(H[:, s]) for s in combinations(range(mu), k)) for k in range(mu + 1)]
    assert list(code.information_function) == ranks
    assert code.failure_counts() == pytest.approx(plain.hidden_counts(code))


@pytest.mark.parametrize("code", [h.hamming(15), *CODES], ids=str)
def test_gc_nodes_decode_every_pattern_as_gaussian_elimination_does(code):
    mu = code.length
    patterns = np.array(list(product([False, True], repeat=mu)))
    nodes = np.arange(patterns.size).reshape(-1, mu)
    many = h.Code(np.zeros((0, patterns.size)), [(code, nodes)])
    left = h.decode(many, np.where(patterns, -1, 0).ravel()).reshape(-1, mu) < 0
    for pattern, unknown in zip(patterns, left, strict=True):
        erased = np.flatnonzero(pattern).tolist()
        assert set(np.flatnonzero(unknown)) == plain.ml_unknown(code.parity_check, erased)


def test_large_components_obey_the_area_theorem():
    x = np.linspace(0, 1, 4001)
    for code in h.hamming(31), h.extended_hamming(32), h.hamming(63):
        assert np.trapezoid(code.transfer(x), x) == pytest.approx(code.dimension / code.length)


def test_bounded_distance_is_weaker_than_ml():
    x = np.linspace(0.05, 0.9, 9)
    assert (h.hamming(7).transfer(x, "bounded") > h.hamming(7).transfer(x)).all()
    assert h.hamming(7).transfer(x, "bounded") == pytest.approx(1 - (1 - x) ** 5 * (1 + 5 * x))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: h.hamming(14), "one of 3, 7, 15"),
        (lambda: h.ComponentCode([[1, 2]]), "above the limit of 1"),
        (lambda: h.ComponentCode([[0, 0]]), "at least one check"),
        (lambda: h.ComponentCode(np.ones((1, 65))), "limit of 64"),
        (lambda: h.ComponentCode(np.eye(12, 30)), "limit is 6"),
        (lambda: h.ComponentCode(np.eye(13, 24)), "limit is 12"),
        (lambda: pg.component_from("haming 15"), "name a family"),
    ],
)
def test_bad_components_are_refused(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


def test_the_golay_code_and_the_authors_design_with_it():
    golay = pg.component_from("golay 24")
    weights = {w: count for w, count in enumerate(golay.weights) if count}
    assert weights == {0: 1, 8: 759, 12: 2576, 16: 759, 24: 1}
    x = np.linspace(0, 1, 2001)
    assert np.trapezoid(golay.transfer(x), x) == pytest.approx(1 / 2)
    base = pg.ensemble_from("025111210040/130201121331/031020202011").base
    design = h.Ensemble(base, {0: h.hamming(15), 1: golay}).punctured_to(3 / 4)
    assert design.puncturing[0] == 23 / 45
    assert h.threshold(design) == pytest.approx(0.2392, abs=1e-4)

    code = h.lift(design, 120)
    word = code.encode(np.random.default_rng(1).integers(2, size=code.dimension))
    for seed in range(3):
        received = h.erase(code, word, 0.23, seed)
        left = plain.peel(code, received < 0)
        assert h.decode(code, received).tolist() == [
            -1 if v in left else b for v, b in enumerate(word)
        ]
    below, above = h.simulate(code, [0.17, 0.27], frames=256)
    assert below.fer < 0.1 and above.fer > 0.9
