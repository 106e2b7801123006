"""The one place where a user's file becomes numbered lines, and a line becomes numbers.

Up to 20 lines of prose below the numbers are skipped, as long as no two numbers there follow each
other. An empty cell or a decimal comma is refused, with its line.
"""

import codecs
import gzip
import io
import re
import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from itertools import dropwhile, islice, pairwise, takewhile
from pathlib import Path
from typing import NamedTuple

from helpers.files import opened
from helpers.support.jsonfile import PathLike

MAX_BYTES = 256 * 2**20
Line = tuple[int, str]
FORMATS = (
    "a bare matrix, a table or list of shifts, AFF3CT's .qc, alist, Matrix Market, an edge list, "
    "triplets, lists of each check's bits below their sizes, a DVB-S2 address table, "
    "ProtographLDPC, and our own JSON"
)
_CONVERT = "load it with the tool that made it, and save its matrix as CSV, .npy or .mat"
_FOOTER_LINES = 20  # at most

_NUMBER = re.compile(
    r"""
    [+-]?
    ( \d{1,30} \.? \d{0,30} | \. \d{1,30} )    # 2, 2.0 or .5
    ( [eE] [+-]? \d{1,3} )?                    # e-3
    """,
    re.ASCII | re.VERBOSE,
)
SETTING = re.compile(
    r"""
    \s* (?P<name> [^\W\d] \w* ) \s*
    (?:
        [:=] [\s,;]* (?P<value> \d{1,15} ) [\d./]* [\s,;]*    # Z = 5;    n: 6    rate = 1/2
      | \[ \d+ \] \s* : .*                                    # puncture [2]: 4 7
    )
    """,
    re.VERBOSE,
)
OPENING = re.compile(  # of a matrix in brackets
    r"""
    \s* ( [\w.]+ \s* = \s* )?    # B =
    ( [\w.]+ \( \s* ){0,2}       # np.array(
    \[                           # [
    """,
    re.VERBOSE,
)
RULE = re.compile(  # a line that only rules off a table
    r"""
      [\s|:+=-]* ( --- | === ) [\s|:+=-]*        # +-----+-----+
    | \s* ( \| \s* :? -+ :? \s* )+ \|? \s*       # |:-|-:|    in Markdown
    | \s* ``` \w* \s*                            # ```text    in Markdown
    """,
    re.VERBOSE,
)
PRINTED_NOTE = (  # the start of a line below a printed ensemble
    r"[ \t]*(row|column) (\d{1,9}): "
    r"(?:a \("  # row 0: a (7,4) Hamming node
    r"|doped with"  # column 1: doped with (15,11) Hamming
    r"|added single checks"  # column 1: added single checks of 5 bits
    r"|[\d.]+% punctured)"  # column 2: 50.00% punctured
)
_COMMENT = re.compile(  # the mark that starts one
    r"""
      \# (?! [A-Z/0]+ [!?] | N/A )    # but not in Excel's errors, such as DIV/0! or N/A
    | (?<! \d ) %                     # but not in 50%
    | //
    """,
    re.VERBOSE,
)
_LIKE_AN_ENTRY = re.compile(  # what may stand in a matrix besides a number
    r"""
      [-–—.·]+                           # a dash or a dot, for no edge
    | [\d&]+                             # 1&3, a sum of circulants
    | \# .*                              # one of Excel's errors
    | nan | inf | null | none | n/?a     # a missing number
    """,
    re.IGNORECASE | re.VERBOSE,
)
_NEXT_STATEMENT = re.compile(  # the gap in `Z = 5; B = [`
    r"""
    (?<= \d [;,] )                # 5;
    \s*
    (?= [^\W\d] \w* \s* = )       # B =
    """,
    re.VERBOSE,
)
_LETTER = re.compile(r"[^\W\d]")  # of any alphabet, or an underscore
_THREE_LETTERS = re.compile(r"[^\W\d]{3}")  # enough for a word, unlike the e of 1e3
_COLUMN_NAME = re.compile(r"[^\W\d]_?\d+")  # v1 or c_12
_SIZE = re.compile(r"\s*\d+ ?[x×] ?\d")  # the start of 4x8 or of 4 × 8
_STATEMENT = re.compile(
    r"""
      \s* [\w.()]+ \s* =    # B(1) =
    | \s* \.                # .T
    """,
    re.VERBOSE,
)
_ASSIGNED_TABLE = re.compile(
    r"""
    = [\s.]*                                        # = ...
    ( new [\w\[\] ]+ | ( \w [\w.]* \( \s* )* )      # new int[][] or np.array(
    [\[{] [\s\[{.]* ( -? \d | NaN )                 # {{3
    """,
    re.VERBOSE,
)
_RUN_OF_BITS = re.compile(r"\b[01]{3,}\b")  # 1101, a row without spaces
_MISSING_NUMBERS = ("nan", "inf", "null", "none")
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


class ReadingNote(UserWarning):
    """What a reader took a file for, where it had to choose."""


class NoFormat(ValueError):
    """A file is in none of the formats that we read."""

    def __str__(self) -> str:
        return (
            f"it is not in a format that we read: {self.args[0]}. The formats are {FORMATS}. "
            f"To convert another, {_CONVERT}"
        )


class Row(NamedTuple):
    """A line of whole numbers."""

    line: int
    numbers: list[int]


class Cells(NamedTuple):
    """A line that has been split, but not yet understood."""

    line: int
    cells: list[str]


def ambiguous(what: str, readings: dict[str, str]) -> ValueError:
    """The refusal of `what`, which has these `readings`, each with the kind that picks it."""
    choices = " or ".join(f"{reading} (kind={kind!r})" for reading, kind in readings.items())
    return ValueError(f"{what} may be {choices}; say which")


def refuse_second_table(text: str, start: int) -> None:
    """Refuse a program whose first table begins at `start`, if it goes on to assign another."""
    second = _ASSIGNED_TABLE.search(text, start)
    if second:
        line = text.count("\n", 0, second.start()) + 1
        raise ValueError(
            f"it holds two tables or more, and the second begins in line {line}; keep only one"
        )


def _unpacked(content: bytes) -> bytes:
    """`content`, gunzipped if need be, and refused if it then passes the limit."""
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(f"it begins like a gzip file, but is damaged: {error}") from None
    if len(content) > MAX_BYTES:
        raise ValueError(f"unpacked, the file is above the limit of {MAX_BYTES >> 20} MB")
    return content


@contextmanager
def reading(path: PathLike) -> Iterator[bytes]:
    """The file's bytes, unpacked. Any complaint about them gets the file's name in front."""
    try:
        with Path(path).open("rb") as file:
            if Path(path).stat().st_size > MAX_BYTES:
                raise ValueError(f"the file is above the limit of {MAX_BYTES >> 20} MB")
            content = file.read(MAX_BYTES)
        opened.note(path, content)
        yield _unpacked(content)
    except (ValueError, TypeError, OverflowError) as error:
        raise ValueError(f"{path}: {error}") from None


def is_json(text: str) -> bool:
    """Whether `text` is meant as one of our JSON files."""
    opens_an_object = re.match(r"\s*\{\s*[\"'}]", text)  # {" or {' or {}, but not {{1, 2}}
    return bool(opens_an_object) or '"format":' in text[:1000]


def _encoding_of(content: bytes) -> str:
    """By its byte order mark; or without one, by the zero byte that UTF-16 has in a plain digit."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if content[:1] == b"\0":
        return "utf-16-be"
    if content[1:2] == b"\0":
        return "utf-16-le"
    return "utf-8"


def decoded(content: bytes, words_matter: bool = False) -> str:
    """Text from UTF-8, UTF-16 or UTF-32; from any code page too, if only its numbers matter."""
    encoding = _encoding_of(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise ValueError(f"it begins like {encoding} text, but is damaged") from None
        text = content.decode("latin-1")
        if words_matter or is_json(text):
            line = text.count("\n", 0, error.start) + 1
            raise ValueError(f"line {line} is not UTF-8; save the file as UTF-8") from None
    if "\0" in text:
        raise ValueError(f"it is a binary file of a kind that is not read; {_CONVERT}")
    return text.replace("\ufeff", "").replace("\u2212", "-").rstrip("\x1a")


def lines(text: str) -> Iterator[Line]:
    """The lines that hold something, numbered from 1, without comments (#, % or //).

    White space is kept, since it may stand for empty cells or align a heading. A line like
    `Z = 5; B = [` counts as two.
    """
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        line = _COMMENT.split(line, maxsplit=1)[0]
        if not line.strip().strip(',;"\t '):
            continue
        statements = _NEXT_STATEMENT.split(line) if "=" in line else [line]
        for statement in statements:
            yield number, statement.rstrip("\n")


def comments(text: str) -> dict[int, str]:
    """What `lines` leaves out, by the number of its line."""
    by_line = {}
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        mark = _COMMENT.search(line)
        if mark:
            by_line[number] = line[mark.end() :]
    return by_line


def joined(numbered: list[Line]) -> str:
    """The text of these lines, each still on the line of its number."""
    parts = []
    last = 1
    for number, line in numbered:
        parts.append("\n" * (number - last) + line.strip())
        last = number
    return "".join(parts)


def _unquoted(cell: str) -> str:
    if len(cell) > 1 and cell[0] == cell[-1] == '"':
        return cell[1:-1].strip()
    return cell


def cells(line: str) -> list[str]:
    """A line split at semicolons, or else commas, or else white space, and unquoted."""
    line = line.strip().rstrip(",; \t")
    if ";" in line:
        parts = line.split(";")
    elif "," in line:
        parts = line.split(",")
    else:
        parts = line.split()
    if '"' not in line:  # as in almost every line of a long file
        return [part.strip() for part in parts]
    return [_unquoted(part.strip()) for part in parts]


def integer(cell: str, line: int) -> int:
    """The whole number in `cell`, which may be written 2, 2.0 or 2e0."""
    if cell.isascii() and cell.isdigit() and len(cell) < 16:
        return int(cell)
    if not _NUMBER.fullmatch(cell):
        problem = f"{cell[:40]!r} is not a number" if cell else "a cell is empty"
        raise ValueError(f"line {line}: {problem}")
    value = Decimal(cell)
    if abs(value) >= 10**15:
        raise ValueError(f"line {line}: {cell} is far above every limit")
    if value != int(value):
        hint = "; such fractions are perhaps a degree distribution, which is not read"
        raise ValueError(f"line {line}: {cell} is fractional{hint if 0 < value < 1 else ''}")
    return int(value)


def is_nan(cell: str) -> bool:
    """Whether `cell` is MATLAB's NaN, which may mark an empty block in a table of shifts."""
    return cell.lower() == "nan"


def _is_name(word: str) -> bool:
    """Whether `word` is prose or the name of a column."""
    if word.lower() in _MISSING_NUMBERS:
        return False
    return bool(_THREE_LETTERS.search(word) or _COLUMN_NAME.fullmatch(word))


def _words(line: str) -> list[str]:
    """What stands between white space, quotes and the marks that separate cells."""
    return re.findall(r'[^\s,;"|]+', line)


def is_title(line: str) -> bool:
    """Whether a line is prose or column names, rather than numbers with a slip among them."""
    if OPENING.match(line) or "\\begin" in line:
        return False
    if SETTING.fullmatch(line) or RULE.fullmatch(line) or _SIZE.match(line):
        return True
    words = _words(line)
    numbers = [word for word in words if _NUMBER.fullmatch(word)]
    if not any(map(_is_name, words)):  # so only letters alone make a title, as in a b c
        return not numbers and any(_LETTER.match(word) for word in words)
    is_labelled_row = all(_NUMBER.fullmatch(word) or is_nan(word) for word in words[1:])
    if _NUMBER.fullmatch(words[0]) or (is_labelled_row and numbers and any(map(is_nan, words))):
        return False
    is_mostly_prose = len(numbers) < len(words) / 2
    is_named_number = len(numbers) == 1 and _is_name(words[0])  # as in "Table 2"
    return is_mostly_prose or is_named_number


def _is_code(line: str) -> bool:
    """Whether a line belongs to a program or to LaTeX, and so may close or change a matrix."""
    for opening, closing in ("(", ")"), ("[", "]"), ("{", "}"):
        if line.count(opening) != line.count(closing):
            return True
    return "\\" in line or bool(_STATEMENT.match(line))


def is_footer(line: str) -> bool:
    """Whether a line below a matrix is prose or a setting, and neither a row nor its closing."""
    if SETTING.fullmatch(line) or RULE.fullmatch(line):
        return True
    if _is_code(line) or re.match(PRINTED_NOTE, line):
        return False
    words = _words(line)
    are_entries = [bool(_NUMBER.fullmatch(w) or _LIKE_AN_ENTRY.fullmatch(w)) for w in words]
    has_two_in_a_row = any(left and right for left, right in pairwise(are_entries))
    if has_two_in_a_row or _RUN_OF_BITS.search(line):
        return False
    others = [word for word in words if not _LIKE_AN_ENTRY.fullmatch(word)]
    return any(_THREE_LETTERS.search(word) for word in others)


def below_title(numbered: Iterable[Line]) -> Iterator[Line]:
    """The lines from the first one that is no title."""
    return dropwhile(lambda line: is_title(line[1]), numbered)


def holds_number(text: str) -> bool:
    """Whether `text` has a number that is not just the end of a name, as in v1."""
    return bool(re.search(r"(?<!\w)\d", text))


def _quoted(line: Line) -> str:
    number, text = line
    return f"line {number} ({' '.join(text.split())[:40]})"


def named_titles(titles: Iterable[Line]) -> list[str]:
    """A few words for each of the `titles` that holds a number, for the reader's note."""
    return [f"{_quoted(line)} as a header" for line in titles if holds_number(line[1])]


class Text:
    """A text as its titles, the body below them, and the footers below that."""

    def __init__(self, whole: str) -> None:
        self.whole = whole
        self.titles = list(takewhile(lambda line: is_title(line[1]), lines(whole)))
        self.footers: list[Line] = []
        if not any(self.body()):
            raise NoFormat("it holds no numbers that form a row")
        if _LETTER.search(whole[-2000:]):  # a long file of numbers is spared this pass
            last = deque(islice(self.body(), 1, None), _FOOTER_LINES)
            for number, line in reversed(last):
                if not is_footer(line):
                    break
                self.footers.insert(0, (number, line))

    def body(self) -> Iterator[Line]:
        """The lines between the titles and the footers."""
        below = below_title(lines(self.whole))
        return takewhile(lambda line: line not in self.footers, below) if self.footers else below

    def skipped(self) -> list[str]:
        """The titles and footers that a note must name."""
        footers = [line for line in self.footers if not RULE.fullmatch(line[1])]
        return named_titles(self.titles) + [f"{_quoted(line)} as a footer" for line in footers]


def rows(numbered: Iterable[Line]) -> Iterator[Row]:
    """Each line as whole numbers."""
    for number, line in numbered:
        yield Row(number, [integer(cell, number) for cell in cells(line)])


def expect(row: Row | None, width: int, what: str) -> list[int]:
    """The numbers of `row`, which must be there and have `width` of them."""
    if row is None:
        raise ValueError(f"the file ends before {what}")
    line, numbers = row
    if len(numbers) != width:
        raise ValueError(f"line {line}: {what} needs {width} numbers, but has {len(numbers)}")
    return numbers


def next_row(data: Iterator[Row], width: int, what: str) -> Row:
    """The same for the next row of `data`, with its line."""
    row = next(data, None)
    return Row(row.line if row else 0, expect(row, width, what))


def expect_end(rest: Iterator[Row]) -> None:
    """Refuse anything after what the header promised."""
    row = next(rest, None)
    if row is not None:
        raise ValueError(f"line {row.line}: there is more data than the header announces")


def position(value: int, size: int, line: int, what: str, first: int = 1) -> int:
    """A position counted from `first` in the file, as one counted from 0."""
    if not first <= value < first + size:
        counted = f"they count {first} to {first + size - 1}"
        raise ValueError(f"line {line}: {what} {value} is out of range; {counted}")
    return value - first
