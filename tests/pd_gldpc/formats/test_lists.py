"""Lists of shifts, of each check's bits, of edges and of addresses; and MATLAB's structs."""

import io
import random

import numpy as np
import pytest
from scipy import sparse
from scipy.io import savemat

import helpers as h
import pd_gldpc as pg
from pd_gldpc.formats.text import ReadingNote

pytestmark = pytest.mark.filterwarnings("ignore::pd_gldpc.formats.text.ReadingNote")

BLOCKS = [(i, j) for i in range(3) for j in range(6) if (i + j) % 4]
LIST = np.c_[BLOCKS, np.random.default_rng(1).integers(40, size=(len(BLOCKS), 8))]
SWAPPED = LIST[:, [1, 0, *range(2, 10)]]
H = np.array([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 0, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])
PAIRS = np.argwhere(H)


def table(rows, mark=" ", heading=""):
    return heading + "".join(mark.join(map(str, row)) + "\n" for row in rows)


def without_repeats(rows):
    firsts = [rows[0][0], *("" if a[0] == b[0] else b[0] for a, b in zip(rows, rows[1:]))]  # noqa: B905
    return [[first, *row[1:]] for first, row in zip(firsts, rows, strict=True)]


def mat(**variables):
    buffer = io.BytesIO()
    savemat(buffer, variables)
    return buffer.getvalue()


LISTS = {
    "headed": table(LIST, ",", "Row index,Column index,Set 0,Set 1\n"),
    "no heading": table(LIST, "\t"),
    "counted from 1": table(LIST + ([1, 1] + [0] * 8)),
    "repeats left blank": table(without_repeats(LIST), "\t"),
    "repeats left out": table(without_repeats(LIST)),
    "columns first": table(SWAPPED, ",", "Column index,Row index,Set 0,Set 1\n"),
    "columns first, no heading": table(SWAPPED),
    "MATLAB": mat(table=LIST * 1.0),
}
CHECKS = [[1, 2, 4, 5], [1, 3, 6, 0], [2, 3, 4, 7]]
CODES = {
    "PEG, sizes on three lines": table([[7], [3], [4], *CHECKS]),
    "PEG, sizes in a padded row": table([[7, 3, 4, 0], *CHECKS]),
    "PEG, not padded": table([[7, 3], *(np.trim_zeros(row) for row in CHECKS)]),
    "keys, from 0": table(PAIRS, " ", "nc: 7\nmc: 3\nnnz: 11\npuncture [0]:\n"),
    "keys, from 1": table(PAIRS + 1, " ", "nv = 7\nnc = 3\n"),
    "struct": mat(LDPC={"H": sparse.csc_matrix(H * 1.0), "Z": 1, "name": "mine"}),
}
ADDRESSES = [[20, 712, 9000, 14000], [5, 13100], [14999, 31]]


def circulants(shape, z, listed):
    matrix = np.zeros((shape[0], z, shape[1], z), int)
    for i, j, shift in listed:
        matrix[i, :, j] += np.roll(np.eye(z, dtype=int), shift, 1)
    return matrix.reshape(shape[0] * z, -1).tolist()


def matrix_of(code):
    return code.parity_check.toarray().tolist()


@pytest.mark.parametrize("name", LISTS)
def test_a_list_of_shifts_in_any_form(saved, name):
    with pytest.warns(ReadingNote, match="list of circulant shifts"):
        code = pg.read_code(saved(LISTS[name]), factor=12)  # 12 = 3 * 4, which takes set 1
    assert matrix_of(code) == circulants((3, 6), 12, LIST[:, [0, 1, 3]])


@pytest.mark.parametrize("mark", [",", "\t", " "])
@pytest.mark.parametrize("leave_out", [list, without_repeats])
def test_no_empty_cell_moves_a_block(saved, mark, leave_out):
    for line, place in np.ndindex(len(LIST), 8):
        rows = leave_out(LIST.tolist())
        rows[line][2 + place] = ""
        with pytest.raises(ValueError, match=f"line {line + 2} lacks a shift"):
            pg.read_ensemble(saved(table(rows, mark, "row col shifts\n")))
        with pytest.raises(ValueError):
            pg.read_code(saved(table(rows, mark)), factor=12)


def test_a_short_list_may_be_a_table_and_a_tall_table_a_list(saved):
    short = saved(table(LIST[:8]))
    with pytest.raises(ValueError, match="kind='shift list'.*kind='shifts'"):
        pg.read_code(short, factor=12)
    assert pg.read_code(short, 12, kind="shifts").length == 120
    assert pg.read_code(short, 12, kind="shift list").length == 72
    with pytest.raises(ValueError, match="more rows than columns.*kind='shift list'"):
        pg.read_code(saved(table([*LIST, LIST[0]])), factor=12)


@pytest.mark.parametrize(
    ("text", "name", "factor"),
    [
        ("3 2 5\n1&3 0 -1\n4 2 0\n", "a.qc", None),
        ("3 2 5\n1&3 0 -\n4 2 0\n", "a.txt", None),
        ("1&3, 0, -1\n4, 2, 0\n", "a.csv", 5),
        ("Z = 5;\nS = [1&3 4; 0 2; -1 0]';", "a.m", 5),
    ],
)
def test_two_shifts_in_a_block_are_added(saved, text, name, factor):
    listed = [(0, 0, 1), (0, 0, 3), (0, 1, 0), (1, 0, 4), (1, 1, 2), (1, 2, 0)]
    assert matrix_of(pg.read_code(saved(text, name), factor)) == circulants((2, 3), 5, listed)
    assert pg.read_ensemble(saved(text, name)) == h.Ensemble([[2, 1, 0], [1, 1, 1]])
    with pytest.raises(ValueError):
        pg.read_ensemble(saved(text, name), kind="matrix")


@pytest.mark.parametrize("header", ["4 2 5", "2 4 5", "5 2 4", "5 4 2"])
@pytest.mark.parametrize("name", ["a.txt", "a.qc"])
def test_a_size_header_in_any_order(saved, header, name):
    code = pg.read_code(saved(f"{header}\n1 -1 0 -1\n-1 4 0 2\n", name))
    listed = [(0, 0, 1), (0, 2, 0), (1, 1, 4), (1, 2, 0), (1, 3, 2)]
    assert matrix_of(code) == circulants((2, 4), 5, listed)


@pytest.mark.parametrize("name", CODES)
def test_a_code_however_it_is_listed(saved, name):
    with pytest.warns(ReadingNote):
        assert matrix_of(pg.read_code(saved(CODES[name]))) == H.tolist()


GRID = [[*range(k, 12, 4)] for k in range(4)] + [[*range(k, k + 3)] for k in range(0, 12, 3)]
WIDE = [[0, 1, 3, 4], [0, 2, 3, 5], [1, 2, 3, 6]]


@pytest.mark.parametrize(
    "lists",
    [GRID, [*GRID[:6], [0, 5, 6, 11], [1, 3, 8, 10], [2, 4, 7, 9]], WIDE],
    ids=["regular", "irregular", "wide"],
)
@pytest.mark.parametrize(("first", "has_sizes"), [(0, False), (1, False), (0, True)])
def test_lists_of_checks_in_another_way_get_advice_that_works(saved, lists, first, has_sizes):
    sizes = [max(map(max, lists)) + 1, len(lists)]
    given = [sizes] * has_sizes + [np.add(bits, first) for bits in lists]
    with pytest.raises(ValueError, match="if each line lists the bits of a check") as caught:
        pg.read_code(saved(table(given, ",")))
    assert ("count the bits from 1" in str(caught.value)) == (first == 0)
    assert ("add the sizes '{} {}'".format(*sizes) in str(caught.value)) != has_sizes
    code = pg.read_code(saved(table([sizes, *(np.add(bits, 1) for bits in lists)], ",")))
    assert code.checks.tolil().rows.tolist() == lists


def test_long_lists_of_checks_are_counted_to_their_end(saved):
    code = h.lift(h.Ensemble([[3, 3]]), 601, method="random")
    lists = np.array(code.checks.tolil().rows.tolist()) + 1
    assert (pg.read_code(saved(table([[1202], [601], [6], *lists]))).checks != code.checks).nnz == 0
    half_alist = saved(table([[1202, 601], [3, 6], *lists]))
    assert (pg.read_code(half_alist).checks != code.checks).nnz == 0
    for kind in None, "check lists":
        with pytest.raises(ValueError):
            pg.read_code(saved(table([[1202], [601], [6], *lists[:-1]])), kind=kind)


SMALL = [[0, 0, 21], [0, 1, 22], [0, 2, 20], [1, 1, 23], [1, 2, 24], [1, 3, 20]]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (table(SMALL, " ", "# was: col row shift\nrow col shift\n"), None),
        (table(SMALL, " ", "% row col shift\n"), None),
        (table(SMALL, ",", "row_index,column_index,shift\n"), None),
        (str(SMALL), "shift list"),
    ],
)
def test_a_list_with_one_set(saved, text, kind):
    assert matrix_of(pg.read_code(saved(text), 31, kind=kind)) == circulants((2, 4), 31, SMALL)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[k, *row] for k, row in enumerate(SMALL)], "numbers the lines"),
        ([[2, 4, 31], *SMALL], "size"),
    ],
)
def test_other_numbers_in_a_list_are_no_blocks(saved, rows, cause):
    with pytest.raises(ValueError, match=cause):
        pg.read_ensemble(saved(table(rows, ",", "row,col,shift\n")))


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("# entry (row, col): shift\n0 0 0 0\n0 1 2 3\n1 0 4 2\n1 1 3 0", (4, 4)),
        ("2 3 5\n0 -1 1\n2 3 -1", (2, 3)),
        ("0 1\n-1 2\n3 -1", (3, 2)),
    ],
)
def test_a_table_of_shifts_stays_one(saved, text, shape):
    assert pg.read_code(saved(text), 5).checks.shape == (5 * shape[0], 5 * shape[1])


def test_an_address_table_is_dvb_s2s_encoder(saved):
    """Each message bit is added at its addresses, and then the parity bits are summed up."""
    code = pg.read_code(saved(table(ADDRESSES)), kind="DVB-S2")
    k, m = 3 * 360, 16200 - 3 * 360
    message, parity = np.random.default_rng(1).integers(2, size=k), np.zeros(m, int)
    for bit in np.flatnonzero(message):
        for x in ADDRESSES[bit // 360]:
            parity[(x + bit % 360 * (m // 360)) % m] ^= 1
    word = np.append(message, parity.cumsum() % 2)
    assert code.checks.shape == (m, 16200) and not (code.checks @ word % 2).any()
    assert code.checks.nnz == 8 * 360 + 2 * m - 1
    assert pg.read_code(saved(table([[40000, 7, 9, 11], [5, 6, 8]])), kind="DVB-S2").length == 64800
    even = np.random.default_rng(1).permutation(3600)[:105].reshape(35, 3)
    assert pg.read_code(saved(table(even))).checks.shape == (3600, 16200)
    with pytest.raises(ValueError, match="fit no frame"):
        pg.read_code(saved("70000 1"), kind="DVB-S2")


def test_a_field_of_a_struct_is_chosen_by_its_path(saved):
    path = saved(mat(LDPC={"H": H, "inner": {"G": H[:2]}}, n=7))
    with pytest.raises(
        ValueError, match=r"\['LDPC.H', 'LDPC.inner.G'\]; choose one with variable="
    ):
        pg.read_code(path)
    assert matrix_of(pg.read_code(path, variable="LDPC.inner.G")) == H[:2].tolist()
    with pytest.raises(ValueError, match="no matrix; B is a cell array"):
        pg.read_code(saved(mat(B=H.astype(object))))
    with pytest.raises(ValueError, match="pchk-to-alist"):
        pg.read_code(saved(b"\x80P\0\0\3\0\0\0"))


@pytest.mark.parametrize("seed", range(2))
def test_fuzzed_lists_are_read_or_refused_cleanly(saved, seed):
    samples = [text for text in [*LISTS.values(), *CODES.values()] if isinstance(text, str)]
    samples += [table(ADDRESSES), "5 2 4\n1&3 -1 0 -1\n-1 4 0 2\n", "4 2 7\n1&2 0 - 1\n0 0 1 1"]
    kinds = [None] * 12 + list(h.files.identify.KINDS)
    pieces = [*"0129-.,;:=&|[]\t \n", "", "", "9" * 12, "-1"]
    rng, refused = random.Random(seed), 0
    for _ in range(1500):
        text = rng.choice(samples)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 1, 1, 6]) :]
        try:
            pg.read_code(saved(text), rng.choice([None, 12]), kind=rng.choice(kinds))
        except ValueError as error:
            assert not any(
                word in str(error) for word in ("array", "sequence", "operand", "unpack")
            )
            refused += 1
    assert 750 < refused < 1500
