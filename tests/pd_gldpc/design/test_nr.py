"""The 5G codes, against the standard's rules followed one bit at a time."""

import numpy as np
import plain
import pytest

import helpers as h
import pd_gldpc as pg
from pd_gldpc.design import nr

TABLE = np.loadtxt(nr._TABLES, int)
SETS = [[a * 2**j for j in range(8) if a * 2**j <= 384] for a in (2, 3, 5, 7, 9, 11, 13, 15)]


def standard_codeword(message, graph, z):
    """Section 5.3.2: every block of the whole codeword, filler bits included, as one row."""
    (index,) = (k for k, sizes in enumerate(SETS) if z in sizes)
    blocks = [(i, j, shifts[index] % z) for g, i, j, *shifts in TABLE if g == graph]
    k_b, rows = {1: (22, 46), 2: (10, 42)}[graph]
    word = np.zeros((k_b + rows, z), int)
    word.flat[: len(message)] = message

    def parity(row):
        return sum(np.roll(word[j], -shift) for i, j, shift in blocks if i == row) % 2

    # The four core rows add up to a shift of the first parity block. Each row then gives one more.
    core_sum = sum(map(parity, range(4))) % 2
    _, middle, _ = (shift for i, j, shift in blocks if j == k_b and i < 4)
    word[k_b] = np.roll(core_sum, middle)
    for row in [0, 1, 2, *range(4, rows)]:
        word[k_b + row + (row < 3)] = parity(row)
    assert not any(parity(row).any() for row in range(rows))
    return word, k_b


@pytest.mark.parametrize(
    ("k", "n", "graph", "z"),
    [
        (12, 13, 2, 2),
        (40, 200, 2, 7),
        (192, 400, 2, 32),
        (193, 400, 2, 26),
        (292, 300, 2, 40),
        (293, 300, 1, 14),
        (512, 1024, 2, 64),
        (561, 1123, 2, 64),
        (641, 1283, 2, 72),
        (670, 1000, 2, 72),
        (671, 1000, 1, 32),
        (3824, 7000, 2, 384),
        (3825, 7000, 1, 176),
        (3840, 19200, 2, 384),
        (4096, 8192, 1, 192),
        (4500, 4800, 1, 208),
        (5000, 9001, 1, 240),
        (8448, 25344, 1, 384),
    ],
)
def test_the_usual_graph_gives_the_standards_bits(k, n, graph, z):
    assert_standard(pg.nr_code(k, n), k, n, graph, z)


@pytest.mark.parametrize(
    ("k", "n", "graph", "z"),
    [
        (3840, 7648, 2, 384),
        (308, 400, 2, 40),
        (686, 1000, 2, 72),
        (500, 1000, 1, 24),
        (12, 20, 1, 2),
    ],
)
def test_a_chosen_graph_gives_the_standards_bits(k, n, graph, z):
    code = pg.nr_code(k, n, graph=graph)
    assert_standard(code, k, n, graph, z)
    assert code._fingerprint() != pg.nr_code(k, n)._fingerprint()


@pytest.mark.parametrize(
    ("k", "n", "graph", "cause"),
    [(3841, 7648, 2, "at most 3840"), (500, 2500, 1, "repetition"), (500, 1000, 3, "graph is 3")],
)
def test_a_graph_that_cannot_serve_is_refused(k, n, graph, cause):
    with pytest.raises(ValueError, match=cause):
        pg.nr_code(k, n, graph=graph)


def assert_standard(code, k, n, graph, z):
    message = np.random.default_rng(k).integers(2, size=k)
    word, k_b = standard_codeword(message, graph, z)
    buffer = np.r_[message[2 * z :], word[k_b:].ravel()]
    assert (code.dimension, code.length) == (k, n) and (code.message_bits == np.arange(k)).all()
    assert (np.delete(code.encode(message), code.punctured) == buffer[:n]).all()


def test_the_tables_have_the_standards_sizes():
    assert np.bincount(TABLE[:, 0]).tolist() == [0, 316, 197]
    assert {z: k for k, sizes in enumerate(SETS) for z in sizes} == nr._SET_OF
    assert len(nr._SET_OF) == 51


@pytest.mark.parametrize(
    ("k", "n", "cause"),
    [
        (8449, 17000, "segmentation"),
        (3841, 16000, "segmentation"),
        (8448, 25345, "repetition"),
        (3840, 19201, "repetition"),
        (100, 100, "length must be at least 101"),
        (11, 30, "dimension must be at least 12"),
        (100.5, 300, "whole number"),
    ],
)
def test_a_size_that_one_code_cannot_have_is_refused(k, n, cause):
    with pytest.raises(ValueError, match=cause):
        pg.nr_code(k, n)


def test_it_works_on_erasures_and_keeps_its_message_in_a_file(tmp_path):
    code, message = pg.nr_code(500, 1000), np.arange(500) % 2
    assert (h.decode(code, h.erase(code, code.encode(message), 0.3))[:500] == message).all()
    pg.write_code(tmp_path / "nr.json", code)
    again = pg.read_code(tmp_path / "nr.json", punctured=[700])
    assert (again.encode(message) == code.encode(message)).all()


@pytest.mark.parametrize("ending", ["alist", "mtx"])
def test_a_file_that_loses_the_place_of_the_message_says_so(ending, tmp_path):
    with pytest.warns(UserWarning, match="does not keep where the message is"):
        pg.write_code(tmp_path / f"code.{ending}", h.Code([[1, 1, 0], [0, 1, 1]], systematic=True))
    with pytest.warns(UserWarning, match="the puncturing.* or where the message is"):
        pg.write_code(tmp_path / f"code.{ending}", pg.nr_code(40, 100))


@pytest.mark.parametrize("seed", range(40))
def test_any_code_is_made_systematic_or_refused(seed):
    rng = np.random.default_rng(seed)
    checks = (rng.random((rng.integers(1, 7), rng.integers(7, 12))) < 0.5).astype(int)
    code, k = h.Code(checks, systematic=True), checks.shape[1] - plain.rank(checks)
    message = rng.integers(2, size=k)
    if plain.rank(checks[:, k:]) < plain.rank(checks):
        with pytest.raises(ValueError, match=f"cannot have its first {k} bits as the message"):
            code.encode(message)
    else:
        word = code.encode(message)
        assert (word[:k] == message).all() and not (checks @ word % 2).any()
