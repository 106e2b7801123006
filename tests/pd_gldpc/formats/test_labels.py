"""Both sides of each rule that tells a table's labels from its entries."""

import pytest

from pd_gldpc.formats import labels
from pd_gldpc.formats.labels import NUMBERED, Heading
from pd_gldpc.formats.text import Cells


def body_of(text):
    """Rows are parted by a slash, and an underscore is an empty cell."""
    rows = enumerate(text.split("/"), 1)
    return [Cells(line, [cell.strip("_") for cell in row.split()]) for line, row in rows]


def heading_of(text, **how):
    return Heading(body_of(text)[0].cells, **how)


NONE = Heading()
DELIMITED, ALIGNED = {"is_delimited": True}, {"is_aligned": True}


@pytest.mark.parametrize(
    ("heading", "body", "kind", "entries"),
    [
        (NONE, "1 2 3/3 3 3", None, "1 2 3/3 3 3"),
        (NONE, "1 2 3 4", None, "1 2 3 4"),
        (NONE, "2 3 4 5/3 3 3 3", None, "2 3 4 5/3 3 3 3"),
        (NONE, "1 2 3 4/3 3 3 3", NUMBERED, "3 3 3 3"),
        (NONE, "1 2 3 4/3 3 3 3", "matrix", "1 2 3 4/3 3 3 3"),
        (NONE, "1 7 7/2 7 7/3 7 7/4 7 7", None, "1 7 7/2 7 7/3 7 7/4 7 7"),
        (NONE, "1 7/2 7/3 7/4 7/5 7", None, "1 7/2 7/3 7/4 7/5 7"),
        (NONE, "1 7/2 7", NUMBERED, "7/7"),
        (NONE, "top 7/low 8", None, "7/8"),
        (NONE, "top/low", None, "top/low"),
        (NONE, "top 1/low 8", None, "1/8"),
        (NONE, "top 1 2", None, "1 2"),
        (NONE, "r1 1 2/r2 7 7", None, "1 2/7 7"),
        (NONE, "top 2 1/low 7 7", None, "2 1/7 7"),
        (NONE, "_ 0 1/0 7 8/1 8 7", None, "7 8/8 7"),
        (NONE, "0 1/0 7 8/1 8 7", None, "7 8/8 7"),
        (NONE, "index 1 2/top 7 8", None, "7 8"),
        (NONE, "mine 1 2/1 7 8/2 8 7", None, "7 8/8 7"),
        (NONE, "5 1 2/1 7 8/2 8 7", None, "5 1 2/1 7 8/2 8 7"),
        (NONE, "id 1/1 7", None, "id 1/1 7"),
        (NONE, "id 1/1 7 8", None, "id 1/1 7 8"),
        (heading_of("name v1 v2"), "1 7 8/2 8 7", None, "7 8/8 7"),
        (heading_of("v1 v2"), "1 7 8/2 8 7", None, "7 8/8 7"),
        (heading_of("v1 v2"), "1 7 8/2 8 7", "matrix", "1 7 8/2 8 7"),
        (heading_of("v1 v2 v3"), "1 7 8/2 8 7", None, "1 7 8/2 8 7"),
        (heading_of("name v1 v2"), "3 7 8/2 8 7", None, "3 7 8/2 8 7"),
        (heading_of("row left right"), "1 7 8/2 8 7", None, "1 7 8/2 8 7"),
        (heading_of("row left right", **ALIGNED), "1 7 8/2 8 7", None, "7 8/8 7"),
        (heading_of("row left right", **DELIMITED), "1 7 8/2 8 7", None, "7 8/8 7"),
        (heading_of("row left", **DELIMITED), "1 7/2 8", None, "1 7/2 8"),
        (heading_of("left right", **ALIGNED), "1 7 8/2 8 7", None, "7 8/8 7"),
        (heading_of("left right"), "1 7 8/2 8 7", None, "1 7 8/2 8 7"),
        (heading_of("left", **ALIGNED), "0 7/1 8", None, "0 7/1 8"),
        (heading_of("name v1 v2", **ALIGNED), "3 7 8", "matrix", "3 7 8"),
        (heading_of("v1 v2"), "7 7 7 7", None, "7 7 7 7"),
        (heading_of("_ v1"), "7 7 7 7", None, "7 7 7 7"),
        (heading_of("my own total"), "7 7 7", None, "7 7 7"),
        (heading_of("v1 v2 v3"), "7 7", "matrix", "7 7"),
    ],
)
def test_what_is_left_of_a_table(heading, body, kind, entries):
    left, _ = labels.without_labels(heading, body_of(body), kind)
    assert [row.cells for row in left] == [row.cells for row in body_of(entries)]


@pytest.mark.parametrize(
    ("heading", "body", "cause"),
    [
        (NONE, "1 2 3 4/3 3 3 3", "line 1 may be a heading"),
        (NONE, "top 1 2/low 7 7", "line 1 may be a heading"),
        (NONE, "1 7 7/2 7 7/3 7 7/4 7 7/5 7 7", "first column may be"),
        (heading_of("v1 v2 v3"), "1 7 7/2 7 7/3 7 7", "first column may be"),
        (heading_of("left mid right", **DELIMITED), "1 7 7/2 7 7", "first column may be"),
        (heading_of("left right", **DELIMITED), "1 7 7/2 7 7", "first column may be"),
        (heading_of("left right"), "0 7 7/1 7 7", "first column may be"),
        (heading_of("index"), "1 7 7/2 7 7", "first column may be"),
        (heading_of("name v1 v2", **ALIGNED), "3 7 8", "sets the first column apart"),
        (heading_of("name v1 v2", **DELIMITED), "3 7 8", "sets the first column apart"),
        (heading_of("_ left right"), "top 7 7 7", "line 1: 3 entries under 2 labels"),
        (heading_of("v1 v2 v3"), "7 7", "line 1: 2 entries under 3 column names"),
        (heading_of("v1 v2 v3"), "7 7 7 7 7", "5 entries under 3 column names"),
        (heading_of("_ left sum"), "top 7 7", "'sum' looks like sums"),
        (NONE, "top 3 3/low 4 4/Total 7 7", "'Total' looks like sums"),
    ],
)
def test_what_is_refused(heading, body, cause):
    with pytest.raises(ValueError, match=cause):
        labels.without_labels(heading, body_of(body), None)


@pytest.mark.parametrize(
    ("cells", "is_series"),
    [("v1 v2", True), ("B C", True), ("v1", False), ("v1 v1", False), ("v1 c2", False)]
    + [("a c", False), ("ab cd", False), ("v v1", False)],
)
def test_a_series_has_two_or_more_names_that_go_on(cells, is_series):
    assert labels.is_series(cells.split()) == is_series
