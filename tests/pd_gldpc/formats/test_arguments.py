"""The checks, the notes and the small choices of the public readers and writers."""

import json

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from pd_gldpc.formats import authors, codes, protographs
from pd_gldpc.formats.text import ReadingNote

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("reader", [pg.read_code, pg.read_ensemble, pg.ensemble_from])
def test_an_unknown_kind_is_refused(reader, saved):
    with pytest.raises(ValueError, match="kind"):
        reader([[3, 3]] if reader is pg.ensemble_from else saved("1 1"), kind="table")


@pytest.mark.parametrize("writer", [pg.write_code, pg.write_ensemble])
def test_a_bare_matrix_is_not_written(writer, tmp_path):
    with pytest.raises(TypeError, match="must be of type"):
        writer(tmp_path / "file.json", [[1, 1]])


def test_a_file_gets_the_oldest_version_that_holds_it(tmp_path):
    path = tmp_path / "file.json"
    for write, content, version in [
        (pg.write_code, h.Code([[1, 1]]), 1),
        (pg.write_code, h.Code([[1, 1]], systematic=True), 2),
        (pg.write_ensemble, h.Ensemble([[3, 4]]), 1),
        (pg.write_ensemble, h.Ensemble([[3, 4]], gc_rows={0: h.hamming(7)}), 2),
    ]:
        write(path, content)
        assert json.loads(path.read_text())["version"] == version


def test_an_alist_is_written_as_mackay_does_and_warns_the_caller_of_a_loss(tmp_path):
    path = tmp_path / "code.alist"
    with pytest.warns(UserWarning, match="does not keep the puncturing, so") as caught:
        pg.write_code(path, h.Code([[1, 1, 1], [0, 1, 0]], punctured=[0]))
    lines = ["3 2", "2 3", "1 2 1", "3 1", "1 0", "1 2", "1 0", "1 2 3", "2 0 0"]
    assert path.read_text().splitlines() == lines and caught[0].filename == __file__
    with pytest.warns(UserWarning, match="the ML decoding of components"):
        pg.write_code(path, h.Code(np.zeros((0, 3)), [(h.hamming(3), [[0, 1, 2]])]))
    with pytest.raises(ValueError, match="the file's ending"):
        pg.write_code(tmp_path / "code.txt", h.Code([[1, 1]]))


def test_an_entry_above_sixteen_gets_a_note_unless_the_kind_is_given():
    pg.ensemble_from("[16 3]")
    pg.ensemble_from("[17 3]", kind="matrix")
    with pytest.warns(ReadingNote, match="if they are shifts"):
        pg.ensemble_from("[17 3]")


def test_a_square_matrix_is_a_code_if_it_has_message_bits_or_its_kind_is_given(saved):
    assert pg.read_code(saved("1 1\n1 1")).dimension == 1
    assert pg.read_code(saved("1 0\n1 1"), kind="matrix").dimension == 0
    for text, kind, cause in ("1 0\n1 1", None, "no rate"), ("2 0\n1 1", "matrix", "base matrix"):
        with pytest.raises(ValueError, match=cause):
            pg.read_code(saved(text), kind=kind)
    with pytest.warns(ReadingNote, match="no message bits"):
        pg.read_code(saved("2 2 2\n1 1\n2 2"))


def test_a_share_is_punctured_among_the_bits_under_gc_nodes():
    code = h.Code(np.ones((1, 9)), [(h.hamming(7), [range(2, 9)])], [0])
    first, *added = codes.with_punctured(code, 3 / 7).punctured
    assert first == 0 and len(added) == 3 and min(added) >= 2


@pytest.mark.parametrize(
    ("percent", "share"),
    [("53.33", 8 / 15), ("0.83", 1 / 120), ("33.34", 0.3334), ("3.12", 1 / 32)],
)
def test_a_printed_share_becomes_the_simple_fraction_that_rounds_to_it(percent, share):
    assert protographs._share(percent) == share


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2", "at the end: expected dense or sparse"),
        ("0 2\ndense", "a side of the base matrix"),
        ("1 2\ndense 3 3", "line 2: expected dense or sparse"),
        ("1 2\ntransmitted_bits 1\ntransmitted_bits", "line 3: expected dense or sparse"),
        ("1 2\ntransmitted_bits 1 1\ndense\n3 3", "line 2: a column is listed twice"),
        ("1 2\ndense\n3 3\n3 3", "line 4: there is more data"),
        ("1 2\nsparse\n1 1 3\n1 1 3", "line 4: entry .1, 1. is given twice"),
        ("1 2\nsparse\n1 1 -1", "line 3: the entry"),
    ],
)
def test_a_faulty_file_of_protograph_ldpc(text, cause):
    with pytest.raises(ValueError, match=cause):
        protographs.protograph_ldpc(enumerate(text.splitlines(), 1))


def test_a_sparse_protograph_may_list_an_entry_of_zero():
    text = "2 3\nsparse\n1 1 3\n1 2 0\n2 2 2\n2 3 1"
    assert pg.ensemble_from(text).base.tolist() == [[3, 0, 0], [0, 2, 1]]


def test_the_authors_components_are_sought_up_to_two_folders_above(saved):
    edges = saved("1 2 2\n1 1\n1 2", "a/b/c/LDPC_PCM.txt")
    assert authors.companions(edges) == []
    listing = saved("4\n1\n2\n1 1\n1 2", "a/b/c/Component.txt")
    saved("1 1", "Component code/parity_check_matrix_4.txt")
    near = saved("1 1", "a/Component code/parity_check_matrix_4.txt")
    assert authors.companions(edges) == [listing, near.resolve()]
    with pytest.raises(ValueError, match="line 6: there is more data"):
        authors.gc_nodes(saved("4\n1\n2\n1 1\n1 2\n1 1", "a/b/c/Component.txt"), 2)
    with pytest.raises(ValueError, match="GC node 1 has 3 bits"):
        authors.gc_nodes(saved("4\n2\n2\n1 1\n1 2\n1 3\n2 4", "a/b/c/Component.txt"), 4)
