"""What a bare matrix is taken for, the advice on one with no rate, and rows that may be masks."""

import numpy as np
import pytest
from scipy import sparse

import pd_gldpc as pg
from pd_gldpc.formats import alist, foreign_rows, identify
from pd_gldpc.formats.identify import Found
from pd_gldpc.formats.text import Cells, ReadingNote


@pytest.mark.parametrize(
    ("shape", "entry", "advice"),
    [
        ((5, 2), 9, "edge list without its header"),
        ((7, 3), 1, "edge list without its header"),
        ((6, 3), 8, "may be transposed"),
        ((9, 4), 1, "may be transposed"),
        ((6, 3), 9, "not in a format that we read"),
        ((3, 3), 1, "leave no rate. To take it as it is"),
    ],
)
def test_the_advice_on_a_matrix_with_no_rate(shape, entry, advice):
    with pytest.raises(ValueError, match=advice):
        identify.refuse_no_rate(Found("a matrix", np.full(shape, entry)))


def test_only_a_tall_full_table_of_three_or_more_columns_may_be_a_list():
    for matrix in np.zeros((3, 3)), np.zeros((4, 2)), np.eye(4, 3) - 1:
        assert identify.as_shifts(Found("", matrix), None).content.shape == matrix.shape
    with pytest.raises(ValueError, match="a list of shifts"):
        identify.as_shifts(Found("", np.zeros((4, 3))), None)


def test_a_third_size_can_be_z_only_if_it_is_above_every_entry():
    assert identify.identify_text("1 4 5\n0 1 2 5").what == "a matrix"
    with pytest.raises(ValueError, match="the 6 above it may be Z"):
        identify.identify_text("1 4 6\n0 1 2 5")


def test_nan_marks_an_empty_block_beside_an_entry_above_sixteen():
    identify.refuse_missing_number(identify.identify_text("0 NaN 17"))
    with pytest.raises(ValueError, match="line 1: 'NaN' is not a number"):
        identify.refuse_missing_number(identify.identify_text("0 NaN 16"))


def test_a_note_points_at_the_callers_line(saved):
    with pytest.warns(ReadingNote) as notes:
        pg.read_code(saved("Table 2\n1 1 0\n0 1 1"))
    assert notes[0].filename == __file__


@pytest.mark.parametrize(
    ("shape", "rank", "checks_first"), [((9, 8), 7, True), ((9, 8), 6, False), ((8, 8), 8, False)]
)
def test_an_alist_has_checks_first_if_its_rate_would_be_below_a_quarter(shape, rank, checks_first):
    matrix = np.eye(*shape)
    matrix[rank:] = 0
    assert alist.has_checks_first(sparse.coo_matrix(matrix)) == checks_first


@pytest.mark.parametrize(
    ("lines", "entry", "lone"),
    [([1, 2, 4], "1", 4), ([1, 3, 4], "1", 1), ([1, 2, 4], "2", None), ([1, 3, 5], "1", None)]
    + [([1, 2, 4, 5], "1", None), ([1, 3, 4, 6], "1", None)],
)
def test_a_lone_row_has_flags_and_lies_beyond_the_only_break(lines, entry, lone):
    row = foreign_rows.lone_row([Cells(line, ["0", entry]) for line in lines])
    assert (row and row.line) == lone


@pytest.mark.parametrize(
    ("labels", "entry", "doubted"),
    [
        ("r1 r2 extra", "1", [3]),
        ("extra r1 r2", "1", [1]),
        ("r1 extra r2", "1", []),
        ("r1 r2 extra", "2", []),
        ("r1 r2 r3", "1", []),
        ("top doped doping", "2", [2]),
        ("top punctured", "2", [2]),
        ("punctured", "1", []),
    ],
)
def test_a_label_casts_doubt_if_it_speaks_of_columns_or_ends_a_series(labels, entry, doubted):
    body = [Cells(line, [label, entry]) for line, label in enumerate(labels.split(), 1)]
    assert [int(doubt.split()[1]) for doubt in foreign_rows.label_doubts(body)] == doubted


@pytest.mark.parametrize(
    ("comments", "doubted"),
    [
        ({4: "these are doped"}, [4]),
        ({4: "these two are doped"}, []),
        ({3: "doped"}, [4]),
        ({1: "doped"}, []),
        ({2: "doped", 4: "doped"}, [2]),
    ],
)
def test_a_comment_of_up_to_three_words_can_name_a_row(comments, doubted):
    body = [Cells(line, ["0", "1"]) for line in (2, 4)]
    doubts = foreign_rows.comment_doubts(body, comments)
    assert [int(doubt.split()[1]) for doubt in doubts] == doubted
