"""The limits and the messages of .qc files and of lists of shifts."""

import numpy as np
import pytest

import pd_gldpc as pg
from pd_gldpc.formats import shifts
from pd_gldpc.formats.text import ReadingNote


def numbered(lines):
    return list(enumerate(lines.split("/"), 1))


def listed(lines):
    found, _ = shifts.shift_list(numbered(lines), columns_first=False)
    return np.c_[found.blocks, found.sets].tolist()


def test_each_lifting_size_of_5g_picks_its_own_set():
    eight = shifts.Shifts((1, 1), np.zeros((1, 2), int), np.zeros((1, 8), int))
    for number, smallest in enumerate([2, 3, 5, 7, 9, 11, 13, 15]):
        assert {eight.set_for(smallest * 2**j) for j in range(5)} == {number}
    for table, factor in (eight, 17), (eight, 0), (eight._replace(sets=np.zeros((1, 2))), 3):
        with pytest.raises(ValueError, match="sets of shifts; choose"):
            table.set_for(factor)


def test_a_qc_file_gives_its_circulants_and_its_unsent_blocks():
    found = shifts.quasi_cyclic(numbered("3 1 4/0&3 -1 2/1 1 0"))
    code, eye = found.code(4, 0), np.eye(4, dtype=int)
    blocks = [eye + np.roll(eye, 3, axis=1), 0 * eye, np.roll(eye, 2, axis=1)]
    assert (code.checks.toarray() == np.hstack(blocks)).all()
    assert code.punctured.tolist() == [8, 9, 10, 11]
    assert shifts.quasi_cyclic(numbered("2 1 1/0 0")).factor == 1


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("3 1 0/0 0 0", "a size in the header"),
        ("3 2 4/0 1 2", "line 1: it announces 2 rows of 3 shifts, above 1 lines of 3"),
        ("3 1 4/0 1 2/1 1 1/1 1 1", "above 3 lines of 3"),
        ("3 1 4/0 1", "above 1 lines of 2"),
        ("3 2 4/0 1 2/0 4 1", "line 3: a shift"),
        ("3 1 4/0 1&4 2", "line 2: a shift"),
        ("3 1 4/0 1 2/1 2 1", "line 3: a puncturing flag"),
        ("3 1 4/0 1 2/1 -1 1", "line 3: a puncturing flag"),
        ("3 1 4/0 1 2/1 1&2 1", "line 3: '1&2' is not a number"),
        ("3 1 999999999/0 1 2", "limit"),
    ],
)
def test_a_faulty_qc_file(lines, cause):
    with pytest.raises(ValueError, match=cause):
        shifts.quasi_cyclic(numbered(lines))


@pytest.mark.parametrize(
    ("lines", "blocks"),
    [
        ("0 0 5/1 6/1 0 7/2 8", [[0, 0, 5], [0, 1, 6], [1, 0, 7], [1, 2, 8]]),
        ("2 2 5/2 3 6", [[1, 1, 5], [1, 2, 6]]),
        ("1 0 5/1 3 6", [[1, 0, 5], [1, 3, 6]]),
        ("0 0 5/1 1 6/2 0 7", [[0, 0, 5], [1, 1, 6], [2, 0, 7]]),
        ("2 2 5/0 0 6/1 1 7", [[2, 2, 5], [0, 0, 6], [1, 1, 7]]),
        ("2 3 5/0 0 6/0 1 6/1 1 7", [[2, 3, 5], [0, 0, 6], [0, 1, 6], [1, 1, 7]]),
        (",,0,1/0,0,5,6/,1,7,8", [[0, 0, 5, 6], [0, 1, 7, 8]]),
        (",0,0,5/,0,1,6", [[0, 0, 5], [0, 1, 6]]),
    ],
)
def test_the_blocks_of_a_list(lines, blocks):
    assert listed(lines) == blocks


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("0 1/1 2", "needs a row, a column and a shift"),
        ("0 3 5/3 6", "line 2 lacks a shift"),
        ("0 0 5/0 1 6/2 7", "line 3 lacks a shift"),
        ("0,0,5/,1,6/2,7", "line 3 lacks a shift"),
        ("0,0,5/0,,6", "line 2 lacks a shift"),
        ("0 0 5/0 -1 6", "line 2: a row or column"),
        ("0 0 5/99999 1 6", "line 2: a row or column"),
        ("0 0 5 5/0 1 -1 6", "line 2: a shift"),
        ("0 0 5/1 1 6/2 0 7/3 1 8", "only numbers the lines"),
        ("2 3 9/0 2 5/0 1 6/1 0 7", "line 1 gives the size"),
        ("0 0 5/0 1 6/0 1 7/0 0 8", r"line 3: block \[0, 1\] is given twice"),
    ],
)
def test_a_faulty_list(lines, cause):
    with pytest.raises(ValueError, match=cause):
        listed(lines)


def test_the_numbers_of_the_sets_are_named_as_skipped():
    _, skipped = shifts.shift_list(numbered(",,0,1/0,0,5,6/0,1,7,8"), columns_first=False)
    assert skipped == ["line 1 as the numbers of the sets"]


@pytest.mark.filterwarnings("error")
def test_a_shift_as_large_as_the_factor_is_reduced_with_a_note(saved):
    path = saved("0 1 4")
    assert pg.read_code(path, 5).bits == 15
    for factor in 4, 1:
        with pytest.warns(ReadingNote, match=f"up to 4, and were reduced modulo {factor}"):
            pg.read_code(path, factor)
    with pytest.raises(ValueError, match="limit"):
        pg.read_code(path, 10**9)
