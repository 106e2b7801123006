"""Telling what a file is. `read_ensemble` and `read_code` both start here, and so agree.

Every number in a file is either used, or named in a one-line note as skipped.
"""

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from helpers.codes.code import Code
from helpers.ensembles.ensemble import Ensemble
from helpers.files import opened, records
from helpers.support import jsonfile
from helpers.support.compiled import Array
from pd_gldpc.formats import alist, authors, edge_lists, guess, protographs, shifts
from pd_gldpc.formats.addresses import address_table
from pd_gldpc.formats.braces import with_brackets
from pd_gldpc.formats.check_lists import advice_on, check_lists
from pd_gldpc.formats.contents import contents_of
from pd_gldpc.formats.labels import NUMBERED
from pd_gldpc.formats.matrices import is_literal, parse_grid
from pd_gldpc.formats.tables import NO_BLOCK, Further
from pd_gldpc.formats.text import NoFormat, ReadingNote, Row, Text, ambiguous, is_json, rows

_TABLES = ("matrix", NUMBERED, "shifts")
# A guess at one of these is noted.
_LISTS = ("shift list", guess.COLUMNS_FIRST, "check lists", "triplets", "DVB-S2")
_HEADED = ("qc", "alist, bits first", "alist, checks first", "edge list", "Matrix Market")
KINDS = (*_TABLES, *_LISTS, *_HEADED, "ProtographLDPC")  # what a caller may say that a file is
_MOST_PARALLEL = 8  # a table with larger entries is hardly a base matrix on its side


class Found(NamedTuple):
    """A file's content. A bare matrix may be a base matrix or a parity-check matrix."""

    what: str  # for messages: "it is ..."
    content: Ensemble | Code | shifts.Shifts | Array | sparse.spmatrix
    notes: Sequence[str] = ()  # on the choices that were made
    skipped: Sequence[str] = ()  # the places of all the numbers that are not in the content
    doubts: Sequence[str] = ()  # what else it may be
    first_nan: str = ""  # its place, if NaN was taken for an empty block without being asked

    def noting(self, note: str) -> "Found":
        """The same, with one more note."""
        return self._replace(notes=[*self.notes, note])


def _json(text: str) -> Found:
    if re.search(r'"format"\s*:\s*"pd-gldpc code"', text):
        return Found("a code in our JSON", records.to_code(jsonfile.parse(text, "code")))
    try:
        fields = jsonfile.parse(text, "design")
    except ValueError:
        if "pd-gldpc" in text:
            raise
        raise NoFormat("this JSON is not ours, but another program's") from None
    return Found("a design in our JSON", records.to_ensemble(fields))


def _alist(data: Iterator[Row], kind: str) -> Found:
    matrix = alist.alist(data)
    notes = []
    checks_first = alist.has_checks_first(matrix) if kind == "alist" else "checks" in kind
    if kind == "alist" and matrix.shape[0] > matrix.shape[1]:
        taken, other = ("checks", "bits") if checks_first else ("bits", "checks")
        notes = [f"read as an alist with {taken} first; if not, give kind='alist, {other} first'"]
    return Found("an alist, which holds a code", Code(matrix.T if checks_first else matrix), notes)


def _edge_list(text: Text, path: Path | None) -> Found:
    what = "an edge list, which holds a code"
    sizes = edge_lists.keyed_sizes(text)
    if sizes:
        code, first = edge_lists.keyed_edge_list(sizes, list(rows(text.body())))
        return Found(what, code, [f"read as checks and bits from {first}, without any puncturing"])
    code = edge_lists.edge_list(rows(text.body()))
    if path is None or not authors.is_edge_list(path):
        return Found(what, code)
    listing = authors.listing_beside(path)
    if listing is None:
        opened.note_missing(path.with_name("Component.txt"))
        return Found(what, code, ["there is no Component.txt beside it, so it has no GC nodes"])
    code = Code(code.checks, authors.gc_nodes(listing, code.bits))
    note = f"read with the GC nodes of {listing.name}; these files hold no puncturing"
    return Found(what, code, [f"{note}, so add any with punctured=SHARE or punctured=BITS"])


def as_shifts(found: Found, kind: str | None, further: Further = (), z: int | None = None) -> Found:
    """The bare matrix `found`, as a table of shifts for circulants of size `z`."""
    matrix: Any = found.content
    if kind is None and matrix.shape[0] > matrix.shape[1] > 2 and matrix.min() >= 0:
        readings = {"a list of shifts": "shift list", "a table of them": "shifts"}
        raise ambiguous("with more rows than columns, it", readings)
    table = shifts.shift_table(matrix.toarray() if sparse.issparse(matrix) else matrix, further)
    return found._replace(what="a table of circulant shifts", content=table._replace(factor=z))


def _matrix(found: Found, kind: str | None, further: Further = (), z: int | None = None) -> Found:
    """A bare matrix stays one, unless it marks blocks as missing or as sums of circulants."""
    matrix: Any = found.content
    if kind == "shifts":
        return as_shifts(found, kind, further, z)
    if kind != "matrix" and not sparse.issparse(matrix) and (further or NO_BLOCK in matrix):
        note = "read as a table of circulant shifts, in which -1, a dash or NaN is no block"
        return as_shifts(found, kind, further, z).noting(note)
    if z and kind is None:
        raise ambiguous(f"the {z} above it", {"Z, for shifts": "shifts", "a count": "matrix"})
    return found


def _table(text: Text, kind: str | None) -> Found:
    grid = parse_grid(text, kind)
    numbers = np.array(grid.single_entries() if kind == "matrix" else grid.numbers)
    found = Found("a matrix", numbers, skipped=grid.skipped, doubts=() if kind else grid.doubts)
    if kind != "shifts":
        found = found._replace(first_nan=grid.first_nan)
    z = grid.third_size
    if z is not None and z <= numbers.max():  # every shift is below the size of its circulant
        z = None
    return _matrix(found, kind, grid.further, z)


def _read_as(kind: str, text: Text, path: Path | None, is_guess: bool) -> Found:
    data = rows(text.body())
    match kind:
        case "ProtographLDPC":
            return Found("a ProtographLDPC design", protographs.protograph_ldpc(text.body()))
        case "printed":
            return Found("a printed ensemble", protographs.printed_ensemble(text.body()))
        case "alist" | "alist, bits first" | "alist, checks first":
            return _alist(data, kind)
        case "edge list":
            return _edge_list(text, path)
        case "Matrix Market":
            code = edge_lists.matrix_market(text.whole, data)
            return Found("a Matrix Market file, which holds a code", code)
        case "check lists":
            return Found("lists of each check's bits", check_lists(list(data)))
        case "DVB-S2":
            code, size = address_table(list(data), any_rate=not is_guess)
            return Found("a DVB-S2 address table", code, [size])
        case "triplets":
            matrix, size = edge_lists.triplets(list(data))
            return Found("triplets of a row, a column and a 1", matrix, [size])
        case "qc":
            return Found("a quasi-cyclic code", shifts.quasi_cyclic(text.body()))
        case "shift list" | guess.COLUMNS_FIRST:
            heading = shifts.list_heading(text)
            swapped = kind == guess.COLUMNS_FIRST or bool(heading and heading["swapped"])
            listed, skipped = shifts.shift_list(text.body(), swapped)
            what = f"a list of circulant shifts with {'columns' if swapped else 'rows'} first"
            return Found(what, listed, skipped=skipped)
    return _table(text, None if kind == guess.TABLE else kind)


def identify_text(whole: str, kind: str | None = None, path: Path | None = None) -> Found:
    """What the text `whole` holds. `kind`, one of KINDS, overrides the guess."""
    if kind is None and is_json(whole):
        return _json(whole)
    whole, skipped = with_brackets(whole)
    text = Text(whole)
    ending = Path(path.name.lower().removesuffix(".gz")).suffix if path else ""
    chosen = kind or guess.kind_of(text, ending)
    is_bracketed_list = chosen in _LISTS and is_literal(text)
    plain = Text(_as_text(parse_grid(text).single_entries())) if is_bracketed_list else text
    try:
        found = _read_as(chosen, plain, path, is_guess=kind is None)
    except ValueError as error:
        advice = guess.list_advice(plain) if chosen == guess.TABLE else ""
        if not advice:
            raise
        raise ValueError(f"{error.args[0]}; {advice}") from None
    if kind is None and chosen in _LISTS:
        found = found._replace(
            notes=[f"read as {found.what}, without any puncturing", *found.notes]
        )
    return found._replace(skipped=[*skipped, *text.skipped(), *found.skipped])


def _as_text(matrix: Iterable[Iterable[float]]) -> str:
    return "".join(" ".join(f"{value:.15g}" for value in row) + "\n" for row in matrix)


def _is_list(matrix: Array) -> bool:
    """Whether the rows of a dense matrix from a binary file are the lines of a list."""
    if matrix.max() <= 1 or matrix.shape[1] > guess.SAMPLE:
        return False
    return bool(guess.list_kind(Text(_as_text(matrix))))


def _stored_matrix(matrix: Any, kind: str | None) -> Found:
    """A matrix from a binary file, in which NaN may mark an empty block."""
    found = Found("a matrix", matrix)
    if kind != "matrix" and not sparse.issparse(matrix) and np.isnan(matrix).any():
        i, j = np.argwhere(np.isnan(matrix))[0]
        place = "" if kind == "shifts" else f"row {i}, column {j}"
        found = Found("a matrix", np.where(np.isnan(matrix), NO_BLOCK, matrix), first_nan=place)
    return _matrix(found, kind)


def identify(content: bytes, path: Path, kind: str | None, variable: str | None) -> Found:
    """What the file at `path`, with this `content`, holds."""
    matrix, text, skipped = contents_of(content, path, variable)
    if matrix is None:
        found = identify_text(text, kind, path)
        return found._replace(skipped=[*skipped, *found.skipped])
    is_sparse = sparse.issparse(matrix)
    if kind in ("matrix", "shifts") or (kind is None and (is_sparse or not _is_list(matrix))):
        return _stored_matrix(matrix, kind)._replace(skipped=skipped)
    if is_sparse:
        raise ValueError(f"it holds a sparse matrix, which cannot be of the kind {kind!r}")
    found = identify_text(_as_text(matrix), kind)
    return found._replace(skipped=[*skipped, *found.skipped])


def refuse_missing_number(found: Found) -> None:
    """NaN is an empty block only where the caller, a size Z or large entries speak for shifts."""
    table = found.content
    if not found.first_nan or not isinstance(table, shifts.Shifts):
        return
    if table.factor is None and table.sets.max(initial=0) <= guess.LIKE_SHIFTS:
        raise ValueError(
            f"{found.first_nan}: 'NaN' is not a number. If it marks an empty block in a table of "
            "shifts, give kind='shifts'"
        )


def refuse_no_rate(found: Found) -> None:
    """A bare matrix that leaves no message bits was almost surely meant as something else."""
    matrix: Any = found.content
    rows, columns = matrix.shape
    said = [f"{rows} rows and {columns} columns leave no rate", *found.doubts]
    advice = "" if sparse.issparse(matrix) else advice_on(matrix.tolist())
    if advice:
        raise ValueError("; ".join([*said, advice]))
    if columns in (2, 3) and rows > 2 * columns:
        said.append("it may be an edge list without its header 'checks bits edges'")
    elif matrix.max() > _MOST_PARALLEL:
        raise NoFormat("; ".join(said))
    elif rows > columns:
        said.append("it may be transposed")
    raise ValueError("; ".join(said) + ". To take it as it is, give kind='matrix'")


def tell(source: object, found: Found) -> None:
    """Say in one line which choices were made in reading `source`, and what was skipped."""
    skipped = ["skipped " + ", ".join(found.skipped)] if found.skipped else []
    notes = [*found.notes, *found.doubts, *skipped]
    if notes:
        warnings.warn(f"{source}: {'; '.join(notes)}", ReadingNote, stacklevel=3)
