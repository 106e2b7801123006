"""Ensembles and component codes, from files or typed text, and to JSON."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import numpy as np

from helpers.codes.check_doped import CheckDoped
from helpers.codes.code import Code
from helpers.ensembles.components import ComponentCode, named_component
from helpers.ensembles.ensemble import Ensemble
from helpers.files import records
from helpers.support import jsonfile
from helpers.support.jsonfile import PathLike
from helpers.support.paths import expanded
from helpers.support.validation import instance, one_of
from pd_gldpc.formats.braces import with_brackets
from pd_gldpc.formats.contents import contents_of
from pd_gldpc.formats.guess import LIKE_SHIFTS
from pd_gldpc.formats.identify import (
    KINDS,
    Found,
    identify,
    identify_text,
    refuse_missing_number,
    refuse_no_rate,
    tell,
)
from pd_gldpc.formats.matrices import parse_grid
from pd_gldpc.formats.quoting import explaining_quotes
from pd_gldpc.formats.shifts import Shifts
from pd_gldpc.formats.text import Text, reading


def _ensemble(found: Found, source: object, trusting: bool) -> Ensemble:
    content = found.content
    if isinstance(content, Code):
        raise ValueError(f"it is {found.what}, not a protograph: read it with read_code")
    if isinstance(content, Shifts):
        refuse_missing_number(found)
        content = content.protograph()
    elif not isinstance(content, Ensemble):
        if not trusting and content.shape[0] >= content.shape[1]:
            refuse_no_rate(found)
        content = Ensemble(content)
        if not trusting and content.base.max() > LIKE_SHIFTS:
            found = found.noting("read as a base matrix; if they are shifts, give kind='shifts'")
    tell(source, found)
    return content


def parse_ensemble(text: str, kind: str | None = None) -> Ensemble:
    """The ensemble in `text`, which may take any form that `read_ensemble` reads."""
    with explaining_quotes(text):
        return _ensemble(identify_text(text, kind), "the typed matrix", trusting=kind is not None)


def read_ensemble(
    path: PathLike, *, kind: str | None = None, variable: str | None = None
) -> Ensemble:
    """A design, a base matrix, or the protograph of a table of shifts, from a file.

    A one-line warning says what a guessed file was taken for, and names any numbers that were
    skipped. A file with two readings is refused. docs/files.md lists the formats.

    Parameters
    ----------
    path : path
        File to read, which may be gzipped.
    kind : str, optional
        Format of the file, in place of a guess: "matrix", "numbered matrix", "shifts",
        "shift list", "shift list, columns first", "qc", "alist, bits first", "alist, checks first",
        "edge list", "triplets", "check lists", "DVB-S2", "Matrix Market" or "ProtographLDPC".
    variable : str, optional
        Name of the part of the file to read: a sheet in an .xlsx file, or a matrix in a .mat, .npz
        or Octave file. A field of a MATLAB struct has a name such as "LDPC.H".

    Returns
    -------
    Ensemble
        Protograph with the doping and puncturing that the file holds, if any.

    Examples
    --------
    >>> _ = (folder / "base.txt").write_text("2 1 3\\n1 2 3")
    >>> pg.read_ensemble(folder / "base.txt").base.tolist()
    [[2, 1, 3], [1, 2, 3]]
    """
    one_of(kind, [None, *KINDS], "kind")
    path = expanded(path)
    with reading(path) as content:
        found = identify(content, path, kind, variable)
        return _ensemble(found, path, trusting=kind is not None)


def write_ensemble(path: PathLike, ensemble: Ensemble) -> None:
    """Save an ensemble, with its doping, puncturing and GC rows, as versioned JSON.

    Parameters
    ----------
    path : path
        File to write. Missing folders are made.
    ensemble : Ensemble
        Protograph, with its doping and puncturing.

    Returns
    -------
    None
        The file is replaced in one step, so a failure leaves the old one whole.

    Examples
    --------
    >>> pg.write_ensemble(folder / "c2.json", h.design("C2 8x16"))
    >>> pg.read_ensemble(folder / "c2.json") == h.design("C2 8x16")
    True
    """
    instance(ensemble, Ensemble, "ensemble")
    version = 2 if ensemble.gc_rows else 1  # the oldest that holds it, which any release opens
    jsonfile.save(path, "design", records.from_ensemble(ensemble), version)


def _names_a_file(text: str) -> bool:
    """Whether `text` is a file that exists, or could not be a typed matrix."""
    if len(text) < 250 and expanded(text).is_file():
        return True
    has_mark_of_matrix = any(mark in text for mark in "[]{;\n&")
    has_letter = bool(re.search(r"[^\W\d]", text))
    return has_letter and not has_mark_of_matrix


def ensemble_from(source: Any, *, kind: str | None = None) -> Ensemble:
    """An ensemble from whatever a user has. For a named one, see `h.design`.

    Parameters
    ----------
    source : matrix, str, path or Ensemble
        Base matrix, as a list of rows, an array or a data frame. It may also be a file, or the
        matrix's text, written as a table or as in MATLAB, Python or LaTeX. An ensemble is returned
        as it is.
    kind : str, optional
        Format of the text or file, in place of a guess. `pg.read_ensemble` lists the kinds.

    Returns
    -------
    Ensemble
        Protograph, undoped and unpunctured unless `source` says otherwise.

    Examples
    --------
    >>> pg.ensemble_from("[2 1 3; 1 2 3]") == pg.ensemble_from("213/123")
    True
    """
    one_of(kind, [None, *KINDS], "kind")
    if isinstance(source, Path) or (isinstance(source, str) and _names_a_file(source)):
        return read_ensemble(source, kind=kind)
    if isinstance(source, str):
        return parse_ensemble(source, kind)
    if kind not in (None, "matrix"):
        note = f"the kind {kind!r} has no effect, as it is neither a file nor text"
        tell("the matrix", Found("a matrix", source, [note]))
    if isinstance(source, CheckDoped):
        return source.ensemble
    if isinstance(source, Ensemble):
        return source
    return Ensemble(source)


def _component(found: Found, source: object) -> ComponentCode:
    matrix: Any = found.content
    component = ComponentCode(matrix)
    tell(source, found)
    return component


def _typed_component(typed: str, source: object) -> ComponentCode:
    typed, skipped = with_brackets(typed)
    text = Text(typed)
    grid = parse_grid(text)
    skipped += [*text.skipped(), *grid.skipped]
    matrix = np.array(grid.single_entries())
    return _component(Found("a matrix", matrix, skipped=skipped, doubts=grid.doubts), source)


def component_from(source: Any) -> ComponentCode:
    """A component code from its name or its parity-check matrix.

    Parameters
    ----------
    source : str, matrix, path or ComponentCode
        Family and length, such as "hamming 15", "extended 8", "shortened 10", "spc 4" or
        "golay 24". It may also be a parity-check matrix of zeros and ones, its text, or its file. A
        component code is returned as it is.

    Returns
    -------
    ComponentCode
        Code that `source` names, or whose parity checks it holds.

    Examples
    --------
    >>> pg.component_from("golay 24").distance
    8
    """
    if isinstance(source, ComponentCode):
        return source
    if not isinstance(source, str | Path):
        return ComponentCode(source)
    if not _names_a_file(str(source)):
        with explaining_quotes(str(source)):
            return _typed_component(str(source), "the typed matrix")
    if not Path(source).is_file() and not re.search(r"[./\\]", str(source)):
        return named_component(str(source))
    path = expanded(source)
    with reading(path) as content:
        matrix, text, skipped = contents_of(content, path, None)
        if matrix is None:
            return _typed_component(text, source)
        return _component(Found("a matrix", matrix, skipped=skipped), source)
