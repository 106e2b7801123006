"""A picture of a graph or a matrix, read back from its marks, is that graph or matrix."""

from collections import Counter

import numpy as np
import pytest
from matplotlib import pyplot as plt
from matplotlib.colors import to_hex

import helpers as h
from helpers.show import drawings
from helpers.show.plots import BLACK, BLUE, GREY, ORANGE, RED

BASE = [[2, 1, 0, 3], [1, 0, 1, 1]]
CHECKS = [[1, 1, 0, 0, 0, 0, 0, 1], [0, 1, 1, 0, 1, 0, 0, 0], [0, 0, 0, 1, 0, 1, 1, 0]]
GROUPS = [[2, 4, 6], [3, 5, 7]]
PLAIN = h.Code(CHECKS)
DOPED = h.Code(CHECKS, [(h.hamming(3), GROUPS)])
WORD = [1, h.ERASED, 0, 1, 0, h.ERASED, 0, 1]


def place(mark):
    (point,) = mark.get_xydata()
    return tuple(point)


def levels(ax):
    """The nodes, level by level from the top, and from left to right."""
    marks = sorted((line for line in ax.lines if line.get_marker() != "None"), key=place)
    heights = sorted({place(mark)[1] for mark in marks}, reverse=True)
    return [[mark for mark in marks if place(mark)[1] == height] for height in heights]


def fills(marks):
    return [mark.get_markerfacecolor() for mark in marks]


def words_on(ax, marks):
    words = {text.get_position(): text.get_text() for text in ax.texts}
    return [words[place(mark)] for mark in marks]


def lines_between(ax, first, second):
    ends = {place(first), place(second)}
    return [line for line in ax.lines if set(map(tuple, line.get_xydata())) == ends]


def joined(ax, rows, columns):
    return [[len(lines_between(ax, row, column)) for column in columns] for row in rows]


def arcs_between(ax, first, second):
    ends = {place(first), place(second)}
    return [arc for arc in ax.patches if set(arc._posA_posB) == ends]


def assert_fills_its_frame(ax):
    """All is in view, and the margin is the same above and below."""
    points = np.concatenate([line.get_xydata() for line in ax.lines])
    left, right = ax.get_xlim()
    bottom, top = ax.get_ylim()
    assert left < points[:, 0].min() and points[:, 0].max() < right
    assert points[:, 1].min() - bottom == pytest.approx(top - points[:, 1].max())
    assert bottom < points[:, 1].min() and not ax.axison


def assert_evenly_spread(marks, left, right):
    """Each stands in the middle of its equal share of the width."""
    borders = np.linspace(left, right, len(marks) + 1)
    assert [place(mark)[0] for mark in marks] == pytest.approx((borders[1:] + borders[:-1]) / 2)


def test_a_protograph_has_an_arc_for_each_edge(ax):
    drawings.protograph(h.Ensemble(BASE), "a title", ax)
    checks, columns = levels(ax)
    assert [[len(arcs_between(ax, c, v)) for v in columns] for c in checks] == BASE
    assert len(ax.patches) == 9 and ax.get_title() == "a title"
    assert words_on(ax, checks) == ["c0", "c1"]
    assert words_on(ax, columns) == ["v0", "v1", "v2", "v3"]
    assert {mark.get_marker() for mark in checks} == {"s"}
    assert {mark.get_marker() for mark in columns} == {"o"}
    assert_fills_its_frame(ax)
    for level in checks, columns:
        assert_evenly_spread(level, *ax.get_xlim())


def test_a_lone_check_stands_in_the_middle(ax):
    drawings.protograph(h.Ensemble([[3, 3]]), ax=ax)
    assert_evenly_spread(levels(ax)[0], *ax.get_xlim())


def test_a_protograph_marks_doped_and_punctured_columns_and_gc_rows(ax):
    graph = h.Ensemble(BASE, {2: h.hamming(7)}, {1: 0.5}, {0: h.single_parity_check(6)})
    drawings.protograph(graph, ax=ax)
    checks, columns, virtual = levels(ax)
    assert fills(checks) == [ORANGE, "white"]
    assert fills(columns) == [BLUE, "white", BLUE, BLUE]
    assert fills(virtual) == [ORANGE] and words_on(ax, virtual) == ["b2"]
    assert joined(ax, virtual, columns) == [[0, 0, 1, 0]]
    assert place(virtual[0])[0] == place(columns[2])[0]
    assert_fills_its_frame(ax)


def test_a_check_doped_protograph_shows_its_gc_row(ax):
    drawings.protograph(h.CheckDoped([[1] * 7, [1] * 7], {1: h.hamming(7)}), ax=ax)
    checks, _ = levels(ax)
    assert fills(checks) == ["white", ORANGE]


def test_only_the_columns_of_a_cycle_have_red_edges(ax):
    drawings.protograph(h.Ensemble(BASE), ax=ax, cycle=[0])
    red = [arc for arc in ax.patches if to_hex(arc.get_edgecolor()) == RED.lower()]
    checks, columns = levels(ax)
    assert red == [arc for check in checks for arc in arcs_between(ax, check, columns[0])]


def test_names_can_be_read_on_their_nodes(ax):
    drawings.protograph(h.Ensemble([[1, 1]]), ax=ax)
    inks = {text.get_text(): text.get_color() for text in ax.texts}
    assert inks == {"c0": BLACK, "v0": "white", "v1": "white"}
    assert min(text.zorder for text in ax.texts) > max(line.zorder for line in ax.lines)


def test_a_tanner_graph_joins_the_bits_to_their_checks(ax):
    drawings.tanner(PLAIN, "a title", ax)
    checks, bits = levels(ax)
    assert joined(ax, checks, bits) == CHECKS
    assert fills(bits) == [BLUE] * 8 and fills(checks) == ["white"] * 3
    assert not ax.texts and ax.get_title() == "a title"
    assert_fills_its_frame(ax)
    for level in checks, bits:
        assert_evenly_spread(level, *ax.get_xlim())


def test_gc_nodes_stand_below_the_bits_that_they_join(ax):
    drawings.tanner(DOPED, ax=ax)
    checks, bits, gc_nodes = levels(ax)
    assert joined(ax, checks, bits) == CHECKS
    assert [np.flatnonzero(row).tolist() for row in joined(ax, gc_nodes, bits)] == GROUPS
    assert fills(gc_nodes) == [ORANGE, ORANGE] and not ax.texts
    assert_evenly_spread(gc_nodes, place(bits[2])[0], place(bits[7])[0])
    assert_fills_its_frame(ax)


@pytest.mark.parametrize("given", [{"word": WORD}, {"erased": [0, 1, 0, 0, 0, 1, 0, 0]}])
def test_erased_bits_are_hollow_and_their_edges_red(given, ax):
    drawings.tanner(PLAIN, ax=ax, **given)
    checks, bits = levels(ax)
    assert fills(bits) == [BLUE, "white", BLUE, BLUE, BLUE, "white", BLUE, BLUE]
    for j, bit in enumerate(bits):
        colors = {line.get_color() for check in checks for line in lines_between(ax, check, bit)}
        assert colors == ({RED} if j in (1, 5) else {GREY})


@pytest.mark.parametrize("code", [PLAIN, DOPED])
def test_a_word_is_written_on_its_bits_and_every_node_is_named(code, ax):
    drawings.tanner(code, ax=ax, word=WORD)
    checks, bits, *below = levels(ax)
    assert "".join(words_on(ax, bits)) == "1?010?01"
    assert words_on(ax, checks) == ["c0", "c1", "c2"]
    assert [words_on(ax, level) for level in below] == ([["GC", "GC"]] if code is DOPED else [])
    names = {text.get_text(): text.get_position() for text in ax.texts}
    for j, bit in enumerate(bits):
        x, y = names[f"v{j}"]
        assert x == place(bit)[0]
        assert (y > place(bit)[1]) == (code is DOPED)  # out of the way of the GC nodes' edges


def test_the_squares_of_a_matrix_are_its_ones_with_the_components_rows_in_orange(ax):
    drawings.parity_check(DOPED, "a title", ax)
    (squares,) = ax.collections
    columns, rows = np.array(squares.get_offsets(), int).T
    read = np.zeros((7, 8), int)
    read[rows, columns] = 1
    assert read[4:].tolist() == CHECKS
    assert np.flatnonzero(read[:2].any(axis=0)).tolist() == GROUPS[0]
    assert np.flatnonzero(read[2:4].any(axis=0)).tolist() == GROUPS[1]
    colors = [to_hex(color).upper() for color in squares.get_facecolors()]
    assert colors == [ORANGE if row < 4 else BLUE for row in rows]
    assert (ax.get_xlim(), ax.get_ylim()) == ((-1, 8), (7, -1))  # the first row is at the top
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_title()) == ("bit", "row", "a title")


def test_the_squares_of_a_longer_code_are_smaller(ax):
    for bits in 10, 100, 200, 5000:
        drawings.parity_check(h.Code(np.ones((1, bits), int)), ax=ax)
    areas = [squares.get_sizes()[0] for squares in ax.collections]
    assert areas == sorted(set(areas), reverse=True)
    assert areas[1] == pytest.approx(4 * areas[2])


def test_thin_lines_pass_between_the_blocks_of_a_lifting(ax):
    code = h.lift(h.Ensemble([[1, 1, 1], [1, 1, 1]], {0: h.hamming(3)}), 6)
    drawings.parity_check(code, ax=ax, block=6)  # 4 rows of GC nodes, above 2 by 3 blocks
    _, upright, level = ax.collections
    assert [ends.tolist() for ends in upright.get_segments()] == [
        [[5.5, -1], [5.5, 16]],
        [[11.5, -1], [11.5, 16]],
    ]
    assert sorted(ends.tolist() for ends in level.get_segments()) == [
        [[-1, 3.5], [18, 3.5]],
        [[-1, 9.5], [18, 9.5]],
    ]


@pytest.mark.parametrize(("rows", "heights"), [(2, [1.5]), (3, [0.5, 2.5])])
def test_a_line_passes_below_a_single_row_but_not_above_the_first(rows, heights, ax):
    drawings.parity_check(h.Code(np.ones((rows + 2, 4), int)), ax=ax, block=2)
    assert sorted(ends[0, 1] for ends in ax.collections[2].get_segments()) == heights


def test_each_degree_has_a_bar_as_high_as_its_share(ax):
    drawings.degrees({8: 0.7, 2: 0.3}, "a title", ax)
    assert [bar.get_center()[0] for bar in ax.patches] == pytest.approx([2, 8])
    assert [bar.get_height() for bar in ax.patches] == [0.3, 0.7]
    assert list(ax.get_xticks()) == [2, 8] and ax.get_title() == "a title"
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("variable degree", "share of edges")


def test_a_larger_graph_gets_a_wider_figure_up_to_the_width_of_a_page(ax):
    widths = []
    for columns in 2, 8, 17, 40:
        drawings.protograph(h.Ensemble([[1] * columns]))
        widths.append(plt.gcf().get_figwidth())
    assert widths[0] < widths[1] < widths[2] == widths[3] and not ax.lines


def test_parallel_edges_fan_out_evenly(ax):
    drawings.protograph(h.Ensemble([[3, 1]]), ax=ax)
    bends = Counter(np.sign(arc.get_connectionstyle().rad) for arc in ax.patches)
    assert bends == {-1: 1, 0: 2, 1: 1}
