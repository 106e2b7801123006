"""Fitting a page's text, tables, formulas and pictures to a narrow screen, with no script.

Whatever has words wraps. Whatever would lose its shape by wrapping scrolls, in a box that shows
that it does. This file marks which is which, and narrow.css does the rest.
"""

import re
from html import escape, unescape

_FEWEST_WORDS_OF_PROSE = 5  # in one cell of a table
_FEWEST_COLUMNS_TO_HIDE = 6  # so many never fit a phone, whatever they hold
_MOST_CARDS_OF_NUMBERS = 8  # a longer table of numbers is for looking along its columns
_ENLARGE = (
    '<label class="picture"><input type="checkbox" autocomplete="off" '
    'aria-label="Enlarge the picture"> Enlarge, or tap the picture{picture}</label>'
)


def without_tags(html: str) -> str:
    """The plain text of `html`."""
    return unescape(re.sub(r"<[^>]*>", "", html))


def _words(html: str) -> int:
    return len(re.findall(r"[^\W\d]{2,}", without_tags(html)))


def _scrolling(html: str, tag: str = "div") -> str:
    """`html` in a box that scrolls if it must. Within a paragraph, the `tag` must be "span"."""
    return f'<{tag} class="scrolls"><{tag}>{html}</{tag}></{tag}>'


def _line(html: str) -> str:
    """A line that wraps under its own indent, unless it has no word, like a row of a matrix."""
    if not _words(html):
        return f'<span class="line">{html}</span>'
    text = without_tags(html)
    indent = len(text) - len(text.lstrip(" "))
    breakable = html.replace("(</span>", "(</span><wbr>")  # rather there than within a name
    return f'<span class="line wraps" style="--indent:{indent}ch">{breakable}</span>'


def _listing(found: re.Match[str]) -> str:
    lines = found["text"].removeprefix("\n").splitlines(keepends=True)
    return _scrolling(f"{found['start']}{''.join(map(_line, lines))}</pre>")


def _labelled(row: str, heads: list[str]) -> str:
    """The `row`, in which each cell carries the head of its column."""
    labels = (escape(without_tags(head)) for head in heads)
    return re.sub(r"<t[dh]\b", lambda cell: f'{cell[0]} data-head="{next(labels, "")}"', row)


def _table(found: re.Match[str]) -> str:
    """A table becomes a card for each row, if it is prose in many columns, or short and wide."""
    table = re.sub(r"\b[\d.]+e-\d+\b(?![^<]*>)", r'<span class="whole">\g<0></span>', found[0])
    heads = re.findall(r"<th\b[^>]*>(.*?)</th>", table.partition("</tr>")[0], re.DOTALL)
    cells = re.findall(r"<td\b[^>]*>(.*?)</td>", table, re.DOTALL)
    is_prose = max(map(_words, cells), default=0) >= _FEWEST_WORDS_OF_PROSE
    is_short = len(cells) <= _MOST_CARDS_OF_NUMBERS * len(heads)
    if not is_prose and not (is_short and len(heads) >= _FEWEST_COLUMNS_TO_HIDE):
        return _scrolling(table)
    if len(heads) <= 2:
        return f'<div class="pairs">{table}</div>'
    table = re.sub(r"(?s)<tr\b.*?</tr>", lambda row: _labelled(row[0], heads), table)
    return f'<div class="cards">{_scrolling(table)}</div>'


def _formula(found: re.Match[str]) -> str:
    return _scrolling(found[0], "span")


def _picture(found: re.Match[str]) -> str:
    return _ENLARGE.format(picture=_scrolling(found[0], "span"))


def fitted(html: str) -> str:
    """The text of a page, marked up for narrow.css."""
    html = re.sub(r"(?s)(?P<start><pre\b[^>]*>)(?P<text>.*?)</pre>", _listing, html)
    html = re.sub(r"(?s)<table\b.*?</table>", _table, html)
    html = re.sub(r'(?s)<math\b[^>]*display="block".*?</math>', _formula, html)
    return re.sub(r"<img\b[^>]*>", _picture, html)
