"""Size headers, margins, bits without spaces and ragged rows, on both sides of each rule."""

import pytest

import pd_gldpc as pg
from pd_gldpc.formats import tables
from pd_gldpc.formats.matrices import parse_grid, parse_matrix
from pd_gldpc.formats.text import NoFormat, Text


def grid_of(lines, kind=None):
    return parse_grid(Text(lines.replace("/", "\n")), kind)


@pytest.mark.parametrize(
    ("lines", "kind", "numbers", "third_size"),
    [
        ("1 3/7 7 7", None, [[7, 7, 7]], None),
        ("3 1 9/7 7 7 ", "matrix", [[3, 1, 9], [7, 7, 7]], None),
        ("1 4 9/7 7 7 7", None, [[7, 7, 7, 7]], 9),
        ("1 3/top 7 7 7", None, [[7, 7, 7]], None),
        ("1 2/7 7", None, [[1, 2], [7, 7]], None),
        ("2 3 4/1 1 1/2 2 2", None, [[1, 1, 1], [2, 2, 2]], 4),
        ("2 3 3/1 1 1/2 2 2", None, [[2, 3, 3], [1, 1, 1], [2, 2, 2]], None),
        ("2 3 4/1 1 1/2 2 2", "matrix", [[2, 3, 4], [1, 1, 1], [2, 2, 2]], None),
        ("5 3 4/1 1 1/2 2 2", None, [[5, 3, 4], [1, 1, 1], [2, 2, 2]], None),
        ("2 4/1101/0111", None, [[1, 1, 0, 1], [0, 1, 1, 1]], None),
        ("10/01", None, [[1, 0], [0, 1]], None),
        ("3/4", None, [[3], [4]], None),
        ("13/14", "matrix", [[13], [14]], None),
        (". 1/2 ·", None, [[0, 1], [2, 0]], None),
        ("\t3\t4/5\t6", None, [[3, 4], [5, 6]], None),
        ("3\t\t4/5\t\t6", None, [[3, 4], [5, 6]], None),
        (",,3,4/,,5,6", None, [[3, 4], [5, 6]], None),
        ("check 1: 3 4/check 2: 5 6", "matrix", [[3, 4], [5, 6]], None),
    ],
)
def test_the_numbers_of_a_table(lines, kind, numbers, third_size):
    grid = grid_of(lines, kind)
    assert (grid.numbers, grid.third_size) == (numbers, third_size)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("2 3/7 7 7", "line 1: it announces 2x3, above 1x3"),
        ("13/4", "line 1: entries need spaces"),
        ("3 3/3 -2", "line 2: entry -2 is negative"),
        ("3 3/3 -1&2", "entry -1&2 is negative"),
        ("3 3/3 2&-1", "entry 2&-1 is negative"),
        ("3,3,3/3,,3", "line 2: a cell is empty.*or 0 for no edge"),
        ("3,-1,3/3,,3", "write -1 for no block$"),
        ("3,-,3/3,,3", "write -1 for no block$"),
        ("the rows are 1101/0111", "a row of bits stands in the title above line 2"),
    ],
)
def test_a_faulty_table(lines, cause):
    with pytest.raises(ValueError, match=cause):
        grid_of(lines)


@pytest.mark.parametrize(
    ("usual", "odd", "are_slips"), [(2, 1, True), (7, 2, False), (8, 2, True), (8, 3, False)]
)
def test_a_quarter_as_many_odd_rows_as_usual_ones_are_slips(usual, odd, are_slips):
    with pytest.raises(ValueError) as refusal:
        grid_of("7 7 7 7/" * usual + "7 7 7/" * odd)
    assert isinstance(refusal.value, NoFormat) != are_slips
    if are_slips:
        assert f"line {usual + 1}: the matrix is ragged; this row has 3" in str(refusal.value)


@pytest.mark.parametrize("lines", ["3 3\n3 -1", "3 3\n0&1 3"])
def test_a_base_matrix_has_no_missing_block_and_no_sum(lines):
    with pytest.raises(ValueError, match="as only shifts may"):
        parse_matrix(lines)


def test_further_shifts_are_transposed_with_their_table():
    grid = grid_of("0 1&2&3 4").transposed()
    assert grid.numbers == [[0], [1], [4]] and grid.further == [(1, 0, 2), (1, 0, 3)]


@pytest.mark.parametrize(
    ("above", "is_delimited", "is_aligned"),
    [("  left  right", False, True), ("left,right", True, False), ("\tleft right", False, False)]
    + [("left\tright", True, False), (" left   right", False, False)],
)
def test_how_a_heading_stands_above_its_table(above, is_delimited, is_aligned):
    heading = tables._heading(["left", "right"], above, "0    7      7")
    assert (heading.is_delimited, heading.is_aligned) == (is_delimited, is_aligned)


@pytest.mark.parametrize(
    ("literal", "line"),
    [
        ("\nB = [1 2\n\n3 x]", 4),
        ("[[1, 2],\n [3,\n  x]]", 3),
        ("[1 ...\n 2; 3 ...\n x]", 3),
        ("\\begin{bmatrix}\n1 & 2 \\\\\n\n3 & x\n\\end{bmatrix}", 4),
        ("\n\n\\begin{bmatrix} 1 & 2 \\\\ 3 & x \\end{bmatrix}", 2),
        ("int B[2][2] =\n/* a\nnote */ {{1, 2},\n{3, x}};", 4),
    ],
)
def test_a_slip_in_a_literal_is_named_by_its_line(literal, line, saved):
    with pytest.raises(ValueError, match=f"line {line}: 'x' is not a number"):
        pg.read_ensemble(saved(literal))
