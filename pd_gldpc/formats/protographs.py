"""Ensembles with more than a matrix: ProtographLDPC's files, and our own printed form."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction

import numpy as np

from helpers.ensembles.components import ComponentCode, named_component, single_parity_check
from helpers.ensembles.ensemble import Ensemble
from helpers.support.compiled import Array
from helpers.support.validation import MAX_BASE_SIDE, MAX_ENTRY, whole
from pd_gldpc.formats.tables import rectangle
from pd_gldpc.formats.text import (
    PRINTED_NOTE,
    Cells,
    Line,
    Row,
    cells,
    expect,
    expect_end,
    position,
    rows,
)

_KEYWORD = re.compile(
    r"""
    \s* "? (?P<word> dense | sparse | transmitted_bits ) \b "?    # transmitted_bits
    [\s,;]* (?P<rest> .* )                                        # 1 3 4 5
    """,
    re.IGNORECASE | re.VERBOSE,
)
_COMPONENT = re.compile(
    r"""
    \( (?P<length> \d{1,3} ) , \d+ \) [ ]    # (15,11)
    (?P<family> [A-Za-z ]+? )                # Hamming
    (?: [ ]node | , | $ )
    """,
    re.VERBOSE,
)
_ADDED_CHECKS = re.compile(r"added single checks of (?P<length>\d{1,3}) bits")


def _sent_columns(listed: Line, n_v: int) -> list[int]:
    """The columns that are `listed` after the keyword transmitted_bits, counted from 0."""
    line, numbers = next(rows([listed]))
    sent = [position(j, n_v, line, "column") for j in numbers]
    if len(set(sent)) < len(sent):
        raise ValueError(f"line {line}: a column is listed twice")
    return sent


def _dense_or_sparse(line: Line | None) -> str:
    """The keyword that stands alone on this `line`, above the entries."""
    if line is None:
        raise ValueError("at the end: expected dense or sparse")
    number, text = line
    keyword = _KEYWORD.match(text)
    if not keyword or keyword["rest"] or keyword["word"].lower() == "transmitted_bits":
        raise ValueError(f"line {number}: expected dense or sparse")
    return keyword["word"].lower()


def _dense_base(entries: Iterator[Row], n_c: int, n_v: int) -> Array:
    """A line for each row."""
    base = np.zeros((n_c, n_v), np.int64)
    for i in range(n_c):
        base[i] = expect(next(entries, None), n_v, f"a row of the dense {n_c}x{n_v} matrix")
    expect_end(entries)
    return base


def _sparse_base(entries: Iterator[Row], n_c: int, n_v: int) -> Array:
    """A row, a column and a number of edges on each line."""
    base = np.zeros((n_c, n_v), np.int64)
    seen = set()
    for row in entries:
        i, j, count = expect(row, 3, "a sparse entry")
        at = position(i, n_c, row.line, "row"), position(j, n_v, row.line, "column")
        if at in seen:
            raise ValueError(f"line {row.line}: entry ({i}, {j}) is given twice")
        seen.add(at)
        base[at] = whole(count, f"line {row.line}: the entry", 0, MAX_ENTRY)
    return base


def protograph_ldpc(numbered: Iterator[Line]) -> Ensemble:
    """ProtographLDPC's format: the shape, perhaps transmitted_bits, dense or sparse, entries."""
    shape = expect(next(rows(numbered), None), 2, "the header")
    n_c, n_v = (whole(side, "a side of the base matrix", 1, MAX_BASE_SIDE) for side in shape)

    sent = list(range(n_v))
    line = next(numbered, None)
    if line is not None:
        number, text = line
        keyword = _KEYWORD.match(text)
        if keyword and keyword["word"].lower() == "transmitted_bits":
            sent = _sent_columns((number, keyword["rest"]), n_v)
            line = next(numbered, None)

    if _dense_or_sparse(line) == "dense":
        base = _dense_base(rows(numbered), n_c, n_v)
    else:
        base = _sparse_base(rows(numbered), n_c, n_v)
    return Ensemble(base, puncturing={j: 1 for j in range(n_v) if j not in sent})


def _component(note: str) -> ComponentCode | None:
    """The component that a line of the printed form names, as in "(15,11) Hamming"."""
    added = _ADDED_CHECKS.search(note)
    if added:
        return single_parity_check(int(added["length"]))
    found = _COMPONENT.search(note)
    if not found:
        return None
    printed = found["family"]
    if printed == "code":  # the name of a component that was given by its matrix
        raise ValueError("the printed form does not hold a component's matrix; use write_ensemble")
    family = "spc" if printed == "single parity check" else printed.split()[0]
    return named_component(f"{family} {found['length']}")


def _share(percent: str) -> float:
    """The simple fraction that was printed as `percent`, such as 8/15 for 53.33."""
    share = Fraction(percent) / 100
    simple = share.limit_denominator(120)
    return float(simple if abs(simple - share) <= Fraction(1, 20_000) else share)


def printed_ensemble(numbered: Iterable[Line]) -> Ensemble:
    """What `print(ensemble)` shows below its title: a table, and notes on rows and columns."""
    table = []
    puncturing = {}
    placed: dict[str, dict[int, ComponentCode]] = {"row": {}, "column": {}}
    for number, line in numbered:
        note = re.match(PRINTED_NOTE, line)
        if not note:
            table.append(Cells(number, cells(line)))
            continue
        row_or_column = note[1]
        place = int(note[2])
        line = " ".join(line.split())  # a copy from a web page may have no-break spaces
        component = _component(line)
        if component:
            placed[row_or_column][place] = component
        percent = re.search(r"(\d{1,3}\.\d\d)% punctured", line)
        if percent:
            puncturing[place] = _share(percent[1])
        if not component and not percent:
            raise ValueError(f"line {number}: it names neither a component nor a punctured share")
    return Ensemble(rectangle(table).single_entries(), placed["column"], puncturing, placed["row"])
