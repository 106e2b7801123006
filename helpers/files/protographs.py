"""Ensembles with more than a matrix: ProtographLDPC's files, and our own printed form."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction

import numpy as np

from helpers.ensembles.components import ComponentCode, named_component
from helpers.ensembles.ensemble import Ensemble
from helpers.files.tables import rectangle
from helpers.files.text import PRINTED_NOTE, Cells, Line, cells, expect, expect_end, position, rows
from helpers.support.validation import MAX_BASE_SIDE, MAX_ENTRY, whole

_KEYWORD = re.compile(r'\s*"?(dense|sparse|transmitted_bits)\b"?[\s,;]*(.*)', re.I)


def protograph_ldpc(numbered: Iterator[Line]) -> Ensemble:
    """ProtographLDPC's format: the shape, perhaps transmitted_bits, dense or sparse, entries."""
    shape = expect(next(rows(numbered), None), 2, "the header")
    n_c, n_v = (whole(side, "a side of the base matrix", 1, MAX_BASE_SIDE) for side in shape)
    sent, kind = None, "transmitted_bits"
    while kind == "transmitted_bits":
        number, line = next(numbered, (0, ""))
        match = _KEYWORD.match(line)
        kind = match[1].lower() if match else ""
        if match and kind == "transmitted_bits" and sent is None:
            sent = [position(j, n_v, number, "column") for j in next(rows([(number, match[2])]))[1]]
            if len(set(sent)) < len(sent):
                raise ValueError(f"line {number}: a column is listed twice")
        elif not match or match[2] or kind == "transmitted_bits":
            raise ValueError(
                f"{f'line {number}' if number else 'at the end'}: expected dense or sparse"
            )
    base, entries, seen = np.zeros((n_c, n_v), np.int64), rows(numbered), set()
    if kind == "dense":
        for i in range(n_c):
            base[i] = expect(next(entries, None), n_v, f"a row of the dense {n_c}x{n_v} matrix")
        expect_end(entries)
    for row in entries:
        i, j, count = expect(row, 3, "a sparse entry")
        at = position(i, n_c, row.line, "row"), position(j, n_v, row.line, "column")
        if at in seen:
            raise ValueError(f"line {row.line}: entry ({i}, {j}) is given twice")
        seen.add(at)
        base[at] = whole(count, f"line {row.line}: the entry", 0, MAX_ENTRY)
    return Ensemble(base, puncturing={j: 1 for j in range(n_v) if sent and j not in sent})


def _component(note: str) -> ComponentCode | None:
    """The component that a line of the printed form names, as in "(15,11) Hamming"."""
    found = re.search(r"\((\d{1,3}),\d+\) ([A-Za-z ]+?)(?: node|,|$)", note)
    if not found:
        return None
    families = {"single parity check": "spc", "code": ""}
    family = families.get(found[2], found[2].split()[0])
    if not family:
        raise ValueError("the printed form does not hold a component's matrix; use write_ensemble")
    return named_component(f"{family} {found[1]}")


def _share(percent: str) -> float:
    """The simple fraction that was printed as `percent`, such as 8/15 for 53.33."""
    share = Fraction(percent) / 100
    simple = share.limit_denominator(120)
    return float(simple if abs(simple - share) <= Fraction(1, 20_000) else share)


def printed_ensemble(numbered: Iterable[Line]) -> Ensemble:
    """What `print(ensemble)` shows below its title: a table, and notes on rows and columns."""
    table, puncturing = [], {}
    placed: dict[str, dict[int, ComponentCode]] = {"row": {}, "column": {}}
    for number, line in numbered:
        note = re.match(PRINTED_NOTE, line)
        if not note:
            table.append(Cells(number, cells(line)))
            continue
        place, component = int(note[2]), _component(line.rstrip())
        if component:
            placed[note[1]][place] = component
        if percent := re.search(r"(\d{1,3}\.\d\d)% punctured", line):
            puncturing[place] = _share(percent[1])
        if not component and not percent:
            raise ValueError(f"line {number}: it names neither a component nor a punctured share")
    return Ensemble(rectangle(table).single_entries(), placed["column"], puncturing, placed["row"])
