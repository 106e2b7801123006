"""The one place where a user's file becomes numbered lines, and a line becomes numbers."""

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
    "triplets, lists of each check's bits, a DVB-S2 address table, ProtographLDPC, and our own JSON"
)
_CONVERT = "load it with the tool that made it, and save its matrix as CSV, .npy or .mat"
_FOOTER_LINES = 20  # at most

_NUMBER = re.compile(r"[+-]?(\d{1,30}\.?\d{0,30}|\.\d{1,30})([eE][+-]?\d{1,3})?", re.ASCII)
# Such as `Z = 5;` or `n: 6`, or a list that gives its own length, as in `puncture [2]: 4 7`.
SETTING = re.compile(r"\s*([^\W\d]\w*)\s*(?:[:=][\s,;]*(\d{1,15})[\d./]*[\s,;]*|\[\d+\]\s*:.*)")
OPENING = re.compile(r"\s*([\w.]+\s*=\s*)?([\w.]+\(\s*){0,2}\[")  # of a matrix in brackets
RULE = re.compile(r"[\s|:+=-]*(---|===)[\s|:+=-]*|\s*(\|\s*:?-+:?\s*)+\|?\s*|\s*```\w*\s*")
PRINTED_NOTE = r"[ \t]*(row|column) (\d{1,9}): (?:a \(|doped with|[\d.]+% punctured)"
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)|(?<!\d)%|//")  # but not Excel's #N/A or #DIV/0!
_LIKE_AN_ENTRY = re.compile(r"[-–—.·]+|[\d&]+|#.*|nan|inf|null|none|n/?a", re.I)
_NEXT_STATEMENT = re.compile(r"(?<=\d[;,])\s*(?=[^\W\d]\w*\s*=)")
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
    return bool(re.match(r"\s*\{\s*[\"'}]", text)) or '"format":' in text[:1000]


def decoded(content: bytes, words_matter: bool = False) -> str:
    """Text from UTF-8, UTF-16 or UTF-32; from any code page too, if only its numbers matter."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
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
        if line.strip().strip(',;"\t '):
            for statement in _NEXT_STATEMENT.split(line) if "=" in line else [line]:
                yield number, statement.rstrip("\n")


def comments(text: str) -> dict[int, str]:
    """What `lines` leaves out, by the number of its line."""
    numbered = enumerate(io.StringIO(text, newline=None), 1)
    return {k: line[found.end() :] for k, line in numbered if (found := _COMMENT.search(line))}


def joined(numbered: list[Line]) -> str:
    """The text of these lines, each still on the line of its number."""
    parts, last = [], 1
    for number, line in numbered:
        parts.append("\n" * (number - last) + line.strip())
        last = number
    return "".join(parts)


def cells(line: str) -> list[str]:
    """A line split at semicolons, or else commas, or else white space, and unquoted."""
    line = line.strip().rstrip(",; \t")
    mark = ";" if ";" in line else "," if "," in line else None
    parts = [cell.strip() for cell in line.split(mark)]
    return [c[1:-1].strip() if len(c) > 1 and c[0] == c[-1] == '"' else c for c in parts]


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


def is_title(line: str) -> bool:
    """Whether a line is prose or column names, rather than numbers with a slip among them."""
    if OPENING.match(line) or "\\begin" in line:
        return False
    if SETTING.fullmatch(line) or RULE.fullmatch(line) or re.match(r"\s*\d+ ?[x×] ?\d", line):
        return True
    words = [word for word in re.split(r'[\s,;"|]+', line) if word]
    numbers = [bool(_NUMBER.fullmatch(word)) for word in words]
    names = [w for w in words if re.search(r"[^\W\d]{3}|^[^\W\d]_?\d+$", w)]
    names = [name for name in names if name.lower() not in ("nan", "inf", "null", "none")]
    if not names or numbers[0]:
        return not any(numbers) and any(re.match(r"[^\W\d]", word) for word in words)
    return 2 * sum(numbers) < len(words) or (sum(numbers) == 1 and words[0] in names)


def is_footer(line: str) -> bool:
    """Whether a line below a matrix is prose or a setting, and neither a row nor its closing."""
    if SETTING.fullmatch(line) or RULE.fullmatch(line):
        return True
    is_unbalanced = any(line.count(a) != line.count(b) for a, b in ("()", "[]", "{}"))
    is_code = is_unbalanced or "\\" in line or re.match(r"\s*[\w.()]+\s*=|\s*\.", line)
    if is_code or re.match(PRINTED_NOTE, line):
        return False
    words = re.findall(r'[^\s,;"|]+', line)
    are_entries = [bool(_NUMBER.fullmatch(w) or _LIKE_AN_ENTRY.fullmatch(w)) for w in words]
    has_row = any(map(all, pairwise(are_entries))) or re.search(r"\b[01]{3,}\b", line)
    return not has_row and any(
        re.search(r"[^\W\d]{3}", word) for word in words if not _LIKE_AN_ENTRY.fullmatch(word)
    )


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
        if re.search(r"[^\W\d]", whole[-2000:]):  # a long file of numbers is spared this pass
            last = deque(islice(self.body(), 1, None), _FOOTER_LINES)
            self.footers = list(takewhile(lambda line: is_footer(line[1]), reversed(last)))[::-1]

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
    if row := next(rest, None):
        raise ValueError(f"line {row.line}: there is more data than the header announces")


def position(value: int, size: int, line: int, what: str, first: int = 1) -> int:
    """A position counted from `first` in the file, as one counted from 0."""
    if not first <= value < first + size:
        counted = f"they count {first} to {first + size - 1}"
        raise ValueError(f"line {line}: {what} {value} is out of range; {counted}")
    return value - first
