"""A matrix in braces, as in C, Java and Mathematica. It is rewritten with square brackets.

Declared sizes must fit the entries. With `B[2][3]`, one flat list of six entries will do too.
"""

import re
from math import prod

from helpers.support.validation import MAX_BASE_SIDE
from pd_gldpc.formats.text import (
    holds_number,
    is_footer,
    is_title,
    joined,
    lines,
    refuse_second_table,
)

_BLOCK_COMMENT = re.compile(r"/\*.{0,5000}?\*/|\(\*.{0,5000}?\*\)", re.S)  # /* C */, (* Wolfram *)
_BRACED = re.compile(
    r"""
    (?P<head> [^{}]* )                                # int B[2][2] =
    (?P<body> \{ \s* \{ .* \} | \{ [-\d\s,.]+ \} )    # {{1, 2}, {3, 4}}, or {1, 2, 3, 4}
    (?P<closing> [\s\]);]* )
    (?P<footer> [^{}]* )
    """,
    re.S | re.VERBOSE,
)
_DECLARED_SIZE = re.compile(r"\[\s*(\d{1,9})\s*\]")  # each [2] of int B[2][2]
_CHANGES_THE_MATRIX = re.compile(  # at the end of what stands before it
    r"""
      - $                                              # B = -
    | \b (?! Transpose | MatrixForm ) \w+ \s* \[ $     # B = Inverse[
    """,
    re.VERBOSE,
)
_TRANSPOSE_BEFORE = re.compile(r"Transpose\s*[\[@]")  # Transpose[{{1, 2}}] or Transpose @ {{1, 2}}
_TRANSPOSE_AFTER = re.compile(
    r"""
    \}\} [ \]]* // \s* Transpose    # {{1, 2}} // Transpose
    \s* (?: // | ; | $ )            # and no more words, which would make it a comment in C
    """,
    re.MULTILINE | re.VERBOSE,
)


def _only_line_breaks(text: str) -> str:
    return "\n" * text.count("\n")


def _as_rows(body: str, sizes: list[int], is_array: bool) -> str:
    """One list of all the entries is cut into rows by the declared `sizes`."""
    entries = body.strip("[], \t\n").split(",")
    if len(sizes) == 2 and len(entries) == prod(sizes):
        width = sizes[1]
        starts = range(0, len(entries), width)
        return "[" + ",".join(f"[{','.join(entries[k : k + width])}]" for k in starts) + "]"
    if is_array or "\n" in body.strip("[] \t\n"):
        raise ValueError("its rows cannot be told apart; put each one into braces of its own")
    return f"[{body}]"


def _check_sizes(body: str, sizes: list[int]) -> None:
    rows = re.findall(r"\[([^][]*)\]", body)
    shape = [len(rows), len(re.findall(r"[^\s,]+", rows[0])) if rows else 0]
    if len(sizes) == 2 and sizes != shape:
        raise ValueError("it declares {}x{} entries, but has {}x{}".format(*sizes, *shape))


def with_brackets(text: str) -> tuple[str, list[str]]:
    """`text` with its matrix in square brackets, if that is in braces; and what was skipped."""
    if "{" not in text or "\\" in text or len(text) > 4 * MAX_BASE_SIDE**2:
        return text, []
    plain = _BLOCK_COMMENT.sub(lambda comment: " " + _only_line_breaks(comment[0]), text)
    found = _BRACED.fullmatch(joined(list(lines(plain))))
    if not found:
        return text, []
    titles, _, declaration = found["head"].rstrip().rpartition("\n")
    others = [line for line in titles.splitlines() if line and not is_title(line)]
    others += [line for line in found["footer"].splitlines() if line and not is_footer(line)]
    is_nested = found["body"].count("{") > 1
    if others and not is_nested:  # so the braces are a part of some title
        return text, []

    sizes = [int(size) for size in _DECLARED_SIZE.findall(declaration)]
    body = found["body"].replace("{", "[").replace("}", "]")
    body = body if is_nested else _as_rows(body, sizes, is_array="]" in found["head"])
    try:
        _check_sizes(body, sizes)
    except ValueError:
        refuse_second_table(found.string, found.start("body"))
        raise
    if _CHANGES_THE_MATRIX.search(declaration):
        raise ValueError(f"unexpected {declaration[-20:]!r} before the matrix")
    flips = len(_TRANSPOSE_BEFORE.findall(declaration)) + len(_TRANSPOSE_AFTER.findall(plain))
    if flips % 2 == 1:
        body += ".T"
    unused = _DECLARED_SIZE.sub("", declaration) if len(sizes) == 2 else declaration
    skipped = [f"the declaration ({declaration[:40]})"] if holds_number(unused) else []
    above = titles + _only_line_breaks(found["head"][len(titles) :])
    below = _only_line_breaks(found["closing"]) + found["footer"]
    return above + body + below, skipped
