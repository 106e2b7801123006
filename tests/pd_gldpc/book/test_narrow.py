"""Which lines wrap, and which tables become cards, on a narrow screen."""

import re

import pandas as pd

from helpers.show.notebook import html_table
from pd_gldpc.book.narrow import fitted, without_tags

PROSE = "five words make it prose"


def test_a_line_with_a_word_wraps_under_its_indent_and_a_row_of_a_matrix_does_not():
    text = "Ensemble 1x2\n 3 . 1\n\n    <b>return</b> x &lt; 1\n"
    html = fitted(f"<pre>{text}</pre>")
    assert re.findall(r'class="line(?: wraps" style="--indent:(\d+))?', html) == ["0", "", "", "4"]
    assert without_tags(html) == without_tags(text)


def test_only_a_table_of_prose_with_three_columns_becomes_cards():
    def kind(*cells):
        return re.match(r'<div class="(\w+)"', fitted(html_table("abc"[: len(cells)], [cells])))[1]

    assert kind("0.1 to 0.2, 0.3 to 0.4", "2", "just four words here") == "scrolls"
    assert kind("1", PROSE) == "pairs"
    assert kind("1", "2", PROSE) == "cards"


def test_each_cell_of_a_card_carries_its_head_as_plain_text():
    html = fitted(html_table(["<code>n</code>", '"k"', "why"], [["1", "2", PROSE]] * 2))
    assert re.findall('<td data-head="(.*?)"', html) == ["n", "&quot;k&quot;", "why"] * 2


def test_the_index_of_a_data_frame_does_not_shift_the_heads():
    html = fitted(pd.DataFrame({"n": [1], "why": [PROSE]}).to_html())
    assert re.findall('<td data-head="(.*?)"', html) == ["n", "why"]


def test_a_short_and_wide_table_of_numbers_becomes_cards_and_keeps_its_exponents_whole():
    def table(rows, columns):
        body = f"<tr>{'<td>1.1e-04</td>' * columns}</tr>" * rows
        return fitted(f"<table><tr>{'<th>a</th>' * columns}</tr>{body}</table>")

    assert 'class="cards"' in table(8, 6)
    assert 'class="cards"' not in table(9, 6) + table(8, 5)
    assert '<span class="whole">1.1e-04</span>' in table(1, 1)
