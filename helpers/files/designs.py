"""Ensembles and component codes, from files or typed text, and to JSON."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from helpers.codes.code import Code
from helpers.ensembles.components import ComponentCode, named_component
from helpers.ensembles.ensemble import Ensemble
from helpers.files import records
from helpers.files.binary import binary_matrix
from helpers.files.guess import LIKE_SHIFTS
from helpers.files.identify import KINDS, Found, identify, identify_text, refuse_no_rate, tell
from helpers.files.matrices import parse_grid
from helpers.files.shifts import Shifts
from helpers.files.text import Text, decoded, reading
from helpers.support import jsonfile
from helpers.support.jsonfile import PathLike
from helpers.support.validation import instance, one_of


def _ensemble(found: Found, source: object, trusting: bool) -> Ensemble:
    content = found.content
    if isinstance(content, Code):
        raise ValueError(f"it is {found.what}, not a protograph: read it with read_code")
    if isinstance(content, Shifts):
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
    return _ensemble(identify_text(text, kind), "the typed matrix", trusting=kind is not None)


def read_ensemble(
    path: PathLike, *, kind: str | None = None, variable: str | None = None
) -> Ensemble:
    """A design, a base matrix, or the protograph of a table of shifts; see docs/files.md.

    Where the format had to be guessed, a warning says so, and `kind` overrides the guess.
    `variable` picks one of several matrices in a .mat or .npz file, or a field of a struct.
    """
    one_of(kind, [None, *KINDS], "kind")
    with reading(path) as content:
        found = identify(content, Path(path), kind, variable)
        return _ensemble(found, path, trusting=kind is not None)


def write_ensemble(path: PathLike, ensemble: Ensemble) -> None:
    """Save `ensemble`, with its doping, puncturing and GC rows, as versioned JSON."""
    instance(ensemble, Ensemble, "ensemble")
    version = 2 if ensemble.gc_rows else 1  # the oldest that holds it, which any release opens
    jsonfile.save(path, "design", records.from_ensemble(ensemble), version)


def _names_a_file(text: str) -> bool:
    """Whether `text` is a file that exists, or could not be a typed matrix."""
    if len(text) < 250 and Path(text).is_file():
        return True
    return not re.search(r"[][;\n&]", text) and bool(re.search(r"[^\W\d]", text))


def ensemble_from(source: Any, *, kind: str | None = None) -> Ensemble:
    """An ensemble from whatever a user has: a matrix, its text, or the path of a file."""
    one_of(kind, [None, *KINDS], "kind")
    if isinstance(source, Path) or (isinstance(source, str) and _names_a_file(source)):
        return read_ensemble(source, kind=kind)
    return parse_ensemble(source, kind) if isinstance(source, str) else Ensemble(source)


def _component(matrix: Any, skipped: Sequence[str], source: object) -> ComponentCode:
    component = ComponentCode(matrix)
    tell(source, Found("a matrix", matrix, skipped=skipped))
    return component


def _typed_component(text: Text, source: object) -> ComponentCode:
    grid = parse_grid(text)
    return _component(grid.single_entries(), [*text.skipped(), *grid.skipped], source)


def component_from(source: Any) -> ComponentCode:
    """A component from a name like "hamming 15", or a parity-check matrix, its text or file."""
    if not isinstance(source, str | Path):
        return ComponentCode(source)
    if not _names_a_file(str(source)):
        return _typed_component(Text(str(source)), "the typed matrix")
    if not Path(source).is_file() and not re.search(r"[./\\]", str(source)):
        return named_component(str(source))
    with reading(source) as content:
        matrix, skipped = binary_matrix(content, None)
        if matrix is None:
            return _typed_component(Text(decoded(content)), source)
        return _component(matrix, skipped, source)
