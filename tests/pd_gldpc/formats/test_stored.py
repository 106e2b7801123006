"""Binary files and workbooks that hold no usable matrix, and the cells of a sheet as text."""

import io

import numpy as np
import openpyxl
import pytest
from scipy import sparse
from scipy.io import savemat

import pd_gldpc as pg
from pd_gldpc.formats import binary, workbook


def written(save, *arguments, **named):
    buffer = io.BytesIO()
    save(buffer, *arguments, **named)
    return buffer.getvalue()


def book_of(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return written(book.save)


@pytest.mark.parametrize("array", [np.ones(3), np.ones((0, 3)), np.array([["a", "b"]])])
def test_an_array_must_have_rows_and_columns_of_numbers(array):
    with pytest.raises(ValueError, match="no matrix of numbers"):
        binary.binary_matrix(written(np.save, array), None)


def test_a_sparse_matrix_that_points_outside_itself_is_refused():
    arrays = {"data": [1], "indices": [5], "indptr": [0, 1], "shape": [1, 2], "format": "csr"}
    with pytest.raises(ValueError, match="must be < 2"):
        binary.binary_matrix(written(np.savez, **arrays), None)


def test_a_file_that_unpacks_to_too_much_is_refused(monkeypatch):
    monkeypatch.setattr(binary, "MAX_EDGES", 100)
    monkeypatch.setattr(binary, "MAX_BYTES", 47)
    binary.binary_matrix(written(np.savez, H=np.ones((1, 284))), None)  # 2400 bytes in all
    for content in written(np.savez, H=np.ones((1, 285))), written(savemat, {"H": np.ones((2, 3))}):
        with pytest.raises(ValueError, match="unpacked size"):
            binary.binary_matrix(content, None)


def test_in_a_matlab_file_two_numbers_are_a_matrix_and_one_is_not():
    with pytest.raises(ValueError, match=r"matrices \['a', 'b'\]"):
        binary.binary_matrix(written(savemat, {"a": [1, 2], "b": [3, 4], "z": 5}), None)
    with pytest.raises(ValueError, match="no matrix; z is a single number; t is a text"):
        binary.binary_matrix(written(savemat, {"z": 5, "t": "words"}), None)


def test_a_stored_nan_is_named_by_its_place_and_a_sparse_matrix_is_no_list(saved):
    with pytest.raises(ValueError, match="row 0, column 2: 'NaN'"):
        pg.read_ensemble(saved(written(np.save, [[1, 1, np.nan], [np.nan, 1, 1]])))
    with pytest.raises(ValueError, match="sparse matrix, which cannot be"):
        pg.read_code(saved(written(sparse.save_npz, sparse.csr_matrix([[1, 1]]))), kind="triplets")


def test_a_sheet_loses_its_margin_and_the_marks_that_would_split_a_cell():
    content = book_of([[None, None, "a;b"], [], [None, "#2", 3]])
    assert workbook.sheet_as_text(content, None) == ";a b\n\nrow2;3\n"


@pytest.mark.parametrize(("limit", "most"), [("_MAX_CELLS", 6), ("_MAX_ROWS", 3)])
def test_a_sheet_may_reach_each_limit(limit, most, monkeypatch):
    content = book_of([[1, 2]] * 3)
    monkeypatch.setattr(workbook, limit, most)
    assert workbook.sheet_as_text(content, None) == "1;2\n" * 3
    monkeypatch.setattr(workbook, limit, most - 1)
    with pytest.raises(ValueError, match="limit"):
        workbook.sheet_as_text(content, None)
