"""Matrices in braces and in Octave's text: their sizes, their limits and their messages."""

import pytest

from pd_gldpc.formats import octave
from pd_gldpc.formats.braces import with_brackets


@pytest.mark.parametrize(
    ("braced", "bracketed", "skipped"),
    [
        ("int B[2][3] = {1,2,3,4,5,6};", "[[1,2,3],[4,5,6]]", []),
        ("{1,2,3}", "[[1,2,3]]", []),
        ("int B[2] = {{1,2},{3,4}};", "[[1,2],[3,4]]", ["the declaration (int B[2] =)"]),
        ("Transpose[{{1,2}}]", "[[1,2]].T", []),
        ("{{1,2}} // Transpose", "[[1,2]].T", []),
        ("Transpose[{{1,2}}] // Transpose", "[[1,2]]", []),
        ("My code\nB =\n{{1,2}}\n;\nthe end", "My code\n\n[[1,2]]\n\nthe end", []),
    ],
)
def test_braces_become_brackets_on_the_same_lines(braced, bracketed, skipped):
    assert with_brackets(braced) == (bracketed, skipped)


@pytest.mark.parametrize("text", ["3 3", "\\bf {{1,2}}", "degrees {2, 3}\n3 3", "3 3\n3 3\n{1, 2}"])
def test_braces_in_latex_or_beside_a_table_are_left_alone(text):
    assert with_brackets(text) == (text, [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("int B[2][3] = {1,2,3,4,5};", "cannot be told apart"),
        ("{1,2,\n3,4}", "cannot be told apart"),
        ("int B[1][3] = {{1,2}};", "declares 1x3 entries, but has 1x2"),
        ("int B[1][2] = {{1,2}};\nint p[1][2] = {{0,1}};", "second begins in line 2"),
        ("B = -{{1,2}}", "unexpected 'B = -'"),
    ],
)
def test_faulty_braces(text, cause):
    with pytest.raises(ValueError, match=cause):
        with_brackets(text)


def variable(kind, lines, **sizes):
    header = {"name": "B", "type": kind, **sizes}
    return "".join(f"# {key}: {value}\n" for key, value in header.items()) + lines


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (variable("matrix", "1 2", rows=1), "lacks its number of columns"),
        (variable("matrix", "1 2\n3 4", rows=1, columns=2), "line 6: there is more data"),
        (variable("matrix", "", rows=1, columns=10**10), "limit"),
        (variable("matrix", f"1 {10**10}", ndims=2), "limit"),
        (variable("sparse matrix", "", nnz=0, rows=1, columns=10**10), "limit"),
        (variable("sparse matrix", "1 3 1", nnz=1, rows=1, columns=2), "line 6: column 3"),
        (variable("sparse matrix", "1 1 1\n1 2 1", nnz=1, rows=1, columns=2), "line 7: there is"),
        (variable("sparse matrix", "1 1 1\n1 1 1", nnz=2, rows=1, columns=2), "different entries"),
        ("\n\n7 8\n" + variable("matrix", "1 2", rows=1, columns=2), "line 3 stands above"),
    ],
)
def test_a_faulty_file_of_octaves(text, cause):
    with pytest.raises(ValueError, match=cause):
        octave.octave_matrix(text, None)


@pytest.mark.parametrize(
    ("text", "name", "may_be"),
    [
        (variable("matrix", "1 2", rows=1), None, True),
        (variable("matrix", "1 2"), "B", True),
        (variable("matrix", "1 2"), "C", False),
        (variable("matrix", "1 2", rows=2), None, False),
        (variable("matrix", "1 2", nnz=2), None, False),
        (variable("matrix", "1 2", ndims=2), None, False),
        (variable("range", "1 2"), None, False),
        (variable("matrix", "1 2\n") * 2, None, False),
    ],
)
def test_what_may_be_a_typed_table_under_a_header_like_octaves(text, name, may_be):
    assert octave.may_be_a_table(text, name) == may_be
