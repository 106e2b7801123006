"""The guess at a text's format. It asks one question after the other, each of a sample."""

import re
from contextlib import suppress
from itertools import islice

import numpy as np

from pd_gldpc.formats import check_lists
from pd_gldpc.formats.addresses import reaches_into_a_frame
from pd_gldpc.formats.edge_lists import are_triplets, keyed_sizes
from pd_gldpc.formats.matrices import is_literal
from pd_gldpc.formats.shifts import list_heading, shift_list
from pd_gldpc.formats.tables import NO_BLOCK, entry
from pd_gldpc.formats.text import PRINTED_NOTE, Line, Row, Text, ambiguous, cells

TABLE = "table"  # a bare matrix, or a table of shifts
COLUMNS_FIRST = "shift list, columns first"
LIKE_SHIFTS = 16  # larger entries are more often shifts or positions than counts of edges
SAMPLE = 500  # lines; enough for all of 5G's list or of a DVB-S2 table
_ADVISED = 100_000  # lines; a longer file is not read a second time for the sake of advice
_TOP = 1200  # characters, within which a banner must stand
_PROTOGRAPH_LDPC = re.compile(
    r"""
    ( ^ | [\r\n] ) [ \t]*          # at the start of a line,
    "? (dense|sparse) "?           # one of these keywords,
    [ \t,;]* ( [\r\n#] | $ )       # and after it at most a comment;
    | transmitted_bits             # or this keyword anywhere
    """,
    re.IGNORECASE | re.VERBOSE,
)


def _widths(top: list[Row]) -> list[int]:
    return [len(row.numbers) for row in top]


def _is_matrix_with_a_rate(top: list[Row]) -> bool:
    return len(set(_widths(top))) == 1 and len(top) < len(top[0].numbers)


def _is_alist(top: list[Row]) -> bool:
    """Two pairs start an alist. If only pairs follow, there must be one for each node of a side."""
    sizes = top[0].numbers
    if _widths(top[:2]) != [2, 2] or max(sizes) <= 1:
        return False
    if set(_widths(top)) != {2}:
        return True
    return min(sizes) > 1 and (len(top) - 2 in sizes or len(top) >= SAMPLE)


def _is_edge_list(top: list[Row]) -> bool:
    return _widths(top[:2]) == [3, 2] and min(top[0].numbers) > 0


def _is_qc(top: list[Row]) -> bool:
    """Whether the first line is AFF3CT's `columns rows Z` for the lines below."""
    if len(top[0].numbers) != 3 or min(top[0].numbers) < 1:
        return False
    n, m, z = top[0].numbers
    fits = set(_widths(top[1:])) == {n} and len(top) - 1 in (m, m + 1, SAMPLE - 1)
    if not fits or _is_matrix_with_a_rate(top):
        return False
    entries = np.array([row.numbers for row in top[1:]])
    if NO_BLOCK not in entries and z in (entries.sum(), np.count_nonzero(entries)):
        raise ambiguous(f"the {z} in line {top[0].line}", {"Z": "qc", "the edges": "matrix"})
    return True


def _is_check_lists(top: list[Row], lines: int) -> bool:
    """Whether a file of so many `lines` has one for each check, and those name each bit."""
    header = check_lists.header_of(top)
    if header is None or header.checks != lines - header.lines:
        return False
    lists = [np.trim_zeros(row.numbers, "b") for row in top[header.lines :]]
    are_sets = all(min(bits, default=0) > 0 and len(set(bits)) == len(bits) for bits in lists)
    named = set().union(*lists)
    has_all = len(top) < lines or len(named) == header.bits
    is_narrow = _widths(top)[-1] < header.bits  # or it would be a matrix under its size
    return are_sets and has_all and is_narrow and max(named) <= header.bits


def _is_address_table(top: list[Row]) -> bool:
    """Whether the rows hold numbers that reach well into a DVB-S2 frame."""
    are_addresses = len(top[0].numbers) > 2 and min(min(row.numbers) for row in top) >= 0
    return are_addresses and reaches_into_a_frame(top) and not _is_matrix_with_a_rate(top)


def _shift_list_kind(sample: list[Line]) -> str | None:
    """The kind of list, if the first two numbers of the lines are the blocks of a protograph."""
    try:
        shifts, _ = shift_list(sample, columns_first=False)
    except ValueError:
        return None
    fewer, more = sorted([shifts.base().sum(axis=1), shifts.base().sum(axis=0)], key=len)
    is_protograph = 1 < len(fewer) < len(more) and fewer.min() > 1 and more.min() > 0
    is_long = len(shifts.sets) >= shifts.sets.shape[1] + 2 > 3  # as a matrix, it has no rate
    if not is_protograph or not (is_long or shifts.sets.max() > LIKE_SHIFTS):
        return None
    return "shift list" if shifts.shape[0] < shifts.shape[1] else COLUMNS_FIRST


def _sample_rows(sample: list[Line]) -> list[Row]:
    """The lines as numbers, up to the first that has a label or an empty cell."""
    top = []
    with suppress(ValueError):
        for number, line in sample:
            top.append(Row(number, [entry(cell, number) for cell in cells(line)]))
    return top


def list_kind(text: Text) -> str | None:
    """The kind of a list that may be as rectangular as a matrix, if `text` is one."""
    sample = list(islice(text.body(), SAMPLE))
    top = _sample_rows(sample)
    is_whole = len(top) == len(sample) > 1
    if is_whole and are_triplets(top):
        return "triplets"
    is_checks = is_whole and _is_check_lists(top, sum(1 for _ in text.body()))
    kind = "check lists" if is_checks else _shift_list_kind(sample)
    if kind and is_whole and _is_matrix_with_a_rate(top):
        readings = {"a list": kind, "a matrix": "matrix", "a table of shifts": "shifts"}
        raise ambiguous("it", readings)
    return kind


def list_advice(text: Text) -> str:
    """What it takes to read a `text` that is no table, if it seems to list each check's bits."""
    body = list(islice(text.body(), _ADVISED))
    data = _sample_rows(body)
    is_whole = len(data) == len(body) < _ADVISED
    return check_lists.advice_on([row.numbers for row in data]) if is_whole else ""


def _kind_by_numbers(text: Text, ending: str) -> str:
    sample = list(islice(text.body(), SAMPLE))
    top = _sample_rows(sample)
    if ending == ".qc":
        # AFF3CT's header starts with the number of columns. Any other is a table's size header.
        has_other_header = len(top) > 1 and top[0].numbers[0] != len(top[1].numbers)
        return TABLE if has_other_header else "qc"
    kind = list_kind(text)
    if kind:
        return kind
    if len(top) < 2:
        return TABLE
    if _is_alist(top):
        return "alist"
    if _is_edge_list(top):
        return "edge list"
    if _is_qc(top):
        return "qc"
    return "DVB-S2" if len(top) == len(sample) and _is_address_table(top) else TABLE


def kind_of(text: Text, ending: str) -> str:
    """One of KINDS, or else "printed", "alist" or TABLE."""
    if "%%matrixmarket" in text.whole[:_TOP].lower() or ending == ".mtx":
        return "Matrix Market"
    if ending == ".alist":
        return "alist"
    if _PROTOGRAPH_LDPC.search(text.whole):
        return "ProtographLDPC"
    if is_literal(text):
        return TABLE
    if re.search(rf"[\r\n]{PRINTED_NOTE}", text.whole):
        return "printed"
    if list_heading(text):
        return "shift list"
    if keyed_sizes(text):
        return "edge list"
    return _kind_by_numbers(text, ending)
