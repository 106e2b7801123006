"""Small matrices as people write them: tables, and MATLAB, Python or LaTeX literals.

A literal may be transposed, by ', .T, ^T or a call of transpose. LaTeX may have booktabs rules, and
a label such as ^{(1)}. In a table, a dot is 0, and a first line may give the sizes in either order.
"""

import re
from collections.abc import Iterator
from itertools import filterfalse, islice

from helpers.support.validation import MAX_BASE_SIDE
from pd_gldpc.formats.foreign_rows import comment_doubts, label_doubts
from pd_gldpc.formats.tables import Grid, entry, plain_table, rectangle, split
from pd_gldpc.formats.text import (
    OPENING,
    Cells,
    Line,
    Text,
    comments,
    holds_number,
    is_nan,
    joined,
    refuse_second_table,
)

_CLOSING = re.compile(  # what may follow the last bracket of a literal
    r"""
    ( , \s* ( dtype \s* = \s* )? (?! \d ) [\w.'\"]+ )?       # , dtype=np.int8
    [\s,]* \)*                                               # )
    (?P<transposed> \.?' | \.T | \.transpose\(\) )?          # .T
    [\s;]*                                                   # ;
    """,
    re.VERBOSE,
)
_LIST_OF_ROWS = re.compile(r"\s*(\[[^][]+\]\s*(,\s*)?)+")  # [1, 2], [3, 4]
_ROWS_IN_A_LINE = re.compile(r"(\d|NaN)\s*[ ,]\s*(-?\d|NaN).*;.*\d")  # 1 2; 3 4
_LATEX_FONT = re.compile(  # all that can be dropped from a superscript
    r"""
      \\ (math|text) [a-z]*    # \mathsf
    | \\ (rm|sf|bf) \b         # \rm
    | \\ [,;!\]]               # a thin space, or the end of a display
    | \\end\{ .*               # \end{equation}
    | [\s{}$.,]
    """,
    re.VERBOSE,
)
_TRANSPOSED = re.compile(r"T|tr?|\\top|\\intercal|\\prime")
_MATRIX_NAME = re.compile(r"|\(\w+\)|\*|\\star|\\ast")  # no superscript, (1), or a star
_LATEX_DRESSING = re.compile(  # all that can be dropped from a row
    r"""
      \\ ( c (mid)? (rule|line) ) ( \(\w+\) )? \{ [^}]* \}    # \cline{1-2} or \cmidrule(lr){1-2}
    | \\ (hline|toprule|midrule|bottomrule|bold|mathbf|textbf|boldsymbol|bm|bf) \b
    | [{}$]
    """,
    re.VERBOSE,
)
_LATEX = re.compile(
    r"""
    \\begin\{
    (?:
        (?:array|tabular) \} \s* (?: \{ [^}]* \} )?    # \begin{array}{cc}
      | (?:[pbBvV]|small)? matrix \}                   # \begin{bmatrix}
    )
    (?P<rows> .*? )                                    # 1 & 2 \\ 3 & 4
    \\end\{ (?:array|tabular|\w*matrix) \}
    """,
    re.DOTALL | re.VERBOSE,
)
_LATEX_ROW_END = r"\\\\(?:\[\w+\])?"  # two backslashes, perhaps with a gap such as [2pt]
_CONTINUED = "\r"  # stands for MATLAB's three dots, which end a line but no row
_LINE_END = re.compile(f"[\n{_CONTINUED}]")


def _pieces(text: str, start: int, stop: int, separator: str) -> Iterator[Line]:
    """The non-blank parts of text[start:stop] between separators, with their line numbers."""
    number = len(_LINE_END.findall(text, 0, start)) + 1
    for k, piece in enumerate(re.split(f"({separator})", text[start:stop])):
        if k % 2 == 0 and piece.strip():
            yield number + len(_LINE_END.findall(piece[: -len(piece.lstrip())])), piece.strip()
        number += len(_LINE_END.findall(piece))


def _latex_rows(text: str, start: int, stop: int) -> list[Line]:
    """The rows of an environment, as lines of a plain table."""
    table = []
    for number, row in _pieces(text, start, stop, _LATEX_ROW_END):
        row = _LATEX_DRESSING.sub("", row).replace("\\cdot", ".")
        if row.strip():
            table.append((number, ";".join(cell.strip() or '""' for cell in row.split("&"))))
    # Rows may share a line of the file, so each gets a number of its own if they do.
    is_distinct = len({number for number, _ in table}) == len(table)
    return table if is_distinct else [(k, row) for k, (_, row) in enumerate(table, 1)]


def _latex(text: str, kind: str | None) -> Grid:
    """One environment. Its superscript must transpose it or name it."""
    found = list(islice(_LATEX.finditer(text), 2)) if text.count("\\begin") < 50 else []
    if len(found) != 1:
        raise ValueError("LaTeX input must hold exactly one array or matrix environment")
    table = Text(joined(_latex_rows(text, *found[0].span("rows"))))
    labelled = [Cells(number, split(row)) for number, row in table.body()]
    doubts = [] if kind else label_doubts(labelled)
    grid = plain_table(table.titles, table.body(), kind or "matrix", {})
    before, after = text[: found[0].start()], text[found[0].end() :]
    around = " ".join(f"{before} ... {after}".split())
    outside = [f"the text around it ({around[:60]})"] if holds_number(around) else []
    skipped = [*table.skipped(), *grid.skipped, *outside]
    grid = grid._replace(skipped=skipped, doubts=[*doubts, *grid.doubts])
    _, _, raised = after.replace("'", "^T").partition("^")
    raised_in_that_line, _, _ = raised.partition("\n")
    superscript = _LATEX_FONT.sub("", raised_in_that_line)
    if _TRANSPOSED.fullmatch(superscript):
        return grid.transposed()
    if not _MATRIX_NAME.fullmatch(superscript):
        raise ValueError(f"unexpected superscript {superscript[:12]!r} after the matrix")
    return grid


def _literal_row(number: int, row: str) -> Cells:
    """The cells of a `row`. If it goes on for more lines, a slip there is refused with its own."""
    _, *further_lines = _LINE_END.split(row)
    for later, line in enumerate(further_lines, number + 1):
        for cell in filterfalse(is_nan, line.replace(",", " ").split()):
            entry(cell, later)
    return Cells(number, re.split(r"\s*,\s*|\s+", row.rstrip(",")))


def _literal(text: str) -> Grid:
    """A MATLAB or Python literal, perhaps transposed."""
    refuse_second_table(text, text.index("["))
    text = text.replace("...\n", _CONTINUED)
    start, stop = text.index("[") + 1, text.rfind("]")
    if stop < 0 or text.count("[") != text.count("]"):
        raise ValueError("its square brackets do not match")
    closing = _CLOSING.fullmatch(text[stop + 1 :].strip())
    if not closing:
        raise ValueError(f"unexpected {text[stop + 1 :].strip()[:20]!r} after the matrix")
    if "[" in text[start:stop]:  # a list of rows
        if not _LIST_OF_ROWS.fullmatch(text[start:stop]):
            raise ValueError("expected one list of rows, such as [[1, 2], [3, 4]]")
        pieces = _pieces(text, start, stop, r"\[|\][\s,]*")
    else:  # MATLAB
        pieces = _pieces(text, start, stop, r"[;\n]")
    grid = rectangle([_literal_row(number, row) for number, row in pieces])
    is_transposed_after = bool(closing["transposed"])
    is_transposed_before = "transpose(" in text[:start]
    if is_transposed_after != is_transposed_before:  # both would undo each other
        return grid.transposed()
    return grid


def is_literal(text: Text) -> bool:
    """Whether `text` holds a matrix in brackets or in LaTeX, and not a bare table."""
    openings = (OPENING.match(line) for _, line in islice(text.body(), 50))
    return "\\begin" in text.whole or any(openings)


def parse_grid(text: Text, kind: str | None = None) -> Grid:
    """The matrix in `text`, in which a dash is -1. `kind` is as for `plain_table`."""
    body = list(islice(text.body(), 10 * MAX_BASE_SIDE))
    if len(text.whole) > 4 * MAX_BASE_SIDE**2 or len(body) == 10 * MAX_BASE_SIDE:
        raise ValueError(f"the matrix is above the limit of {MAX_BASE_SIDE} rows and columns")
    number, first = body[0]
    first = first.strip()
    if "\\begin" in text.whole:
        return _latex(joined(body), kind)
    if OPENING.match(first):
        rows = [Cells(k, re.findall(r"-?[\d.]+", line)) for k, line in body if holds_number(line)]
        doubts = [] if kind else comment_doubts(rows, comments(text.whole))
        return _literal(joined(body))._replace(doubts=doubts)
    if is_literal(text):
        raise ValueError(f"line {number}: there are numbers before the opening bracket")
    if len(body) == 1 and re.fullmatch(r"\d+(/\d+)+", first):  # 213/123, a digit for each entry
        return rectangle([Cells(number, list(row)) for row in first.split("/")])
    if len(body) == 1 and _ROWS_IN_A_LINE.search(first):
        return _literal(joined([(number, f"[{first}]")]))
    return plain_table(text.titles, body, kind, comments(text.whole))


def parse_matrix(text: str) -> list[list[int]]:
    """The matrix of whole numbers, from 0 up, in `text`.

    >>> parse_matrix("B = [1 2; 0 3];")
    [[1, 2], [0, 3]]
    """
    return parse_grid(Text(text)).single_entries()
