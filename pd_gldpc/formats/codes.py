"""Reading a finite code."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from helpers.codes.code import Code
from helpers.ensembles.ensemble import Ensemble
from helpers.support.jsonfile import PathLike
from helpers.support.paths import expanded
from helpers.support.validation import one_of, probability, selection, whole
from pd_gldpc.formats.check_lists import advice_on
from pd_gldpc.formats.identify import (
    KINDS,
    Found,
    as_shifts,
    identify,
    refuse_missing_number,
    refuse_no_rate,
    tell,
)
from pd_gldpc.formats.shifts import Shifts
from pd_gldpc.formats.text import reading


def _from_shifts(
    found: Found, shifts: Shifts, factor: int | None, shift_set: int | None
) -> tuple[Code, Found]:
    """The code; and `found`, with a note if any shift had to be reduced."""
    if factor is None and shifts.factor is None:
        refuse_missing_number(found)
        raise ValueError(f"it is {found.what}, without the circulants' size; give that as factor=Z")
    z = whole(shifts.factor if factor is None else factor, "factor", 1)
    chosen = shifts.set_for(z) if shift_set is None else shift_set
    code = shifts.code(z, chosen)
    largest = shifts.sets[:, int(chosen)].max(initial=0)
    if largest >= z:
        found = found.noting(
            f"its shifts go up to {largest}, and were reduced modulo {z} as in 5G "
            "(most WiMAX codes scale theirs instead, which gives another code)"
        )
    return code, found


def _from_matrix(found: Found, trusting: bool) -> Code:
    matrix: Any = found.content
    entries = matrix.data if sparse.issparse(matrix) else matrix
    rows, columns = matrix.shape
    if not np.any(entries > 1):
        code = Code(matrix)
        if trusting or rows < columns or sparse.issparse(matrix) or code.dimension:
            return code
    if rows >= columns and not trusting:
        refuse_no_rate(found)
    advice = "" if sparse.issparse(matrix) else advice_on(matrix.tolist())
    raise ValueError(
        "it has entries above 1, so it is a base matrix: read it with read_ensemble, and lift "
        "it. If it is a table of circulant shifts, give factor=Z" + (advice and f"; {advice}")
    )


def with_punctured(code: Code, punctured: float | ArrayLike) -> Code:
    """`code` with more bits punctured: those listed, or a share of the bits under GC nodes."""
    if np.ndim(punctured) == 0:
        if not code.gc_nodes:
            raise ValueError(
                "a punctured share is taken from the bits under GC nodes, but there are none"
            )
        doped = np.unique(np.concatenate([members.ravel() for _, members in code.gc_nodes]))
        count = round(probability(punctured, "the punctured share") * len(doped))
        punctured = np.random.default_rng(0).permutation(doped)[:count]
    else:
        punctured = selection(punctured, code.bits, "punctured bits")
    return Code(code.checks, code.gc_nodes, np.union1d(code.punctured, punctured), code.systematic)


def read_code(
    path: PathLike,
    factor: int | None = None,
    *,
    kind: str | None = None,
    punctured: float | ArrayLike | None = None,
    shift_set: int | None = None,
    variable: str | None = None,
) -> Code:
    """A finite code, from a file.

    A one-line warning says what a guessed file was taken for, and names any numbers that were
    skipped. A file with two readings is refused. docs/files.md lists the formats.

    Parameters
    ----------
    path : path
        File to read, which may be gzipped.
    factor : int, optional
        Size Z of the circulants, for a file of shifts. Giving it makes a bare matrix a table of
        shifts. Raising it gives a longer code. Shifts that are not below it are reduced modulo Z,
        with a warning.
    kind : str, optional
        Format of the file, in place of a guess: "matrix", "numbered matrix", "shifts",
        "shift list", "shift list, columns first", "qc", "alist, bits first", "alist, checks first",
        "edge list", "triplets", "check lists", "DVB-S2", "Matrix Market" or "ProtographLDPC".
    punctured : float, list of ints or list of bools, optional
        Puncturing to add, which most formats cannot hold: a list of bits, a mask with True for each
        bit that is not sent, or the share of the bits under GC nodes.
    shift_set : int, optional
        Which of several sets of shifts to use, counted from 0. If there are eight and none is
        chosen, Z picks one as 5G does.
    variable : str, optional
        Name of the part of the file to read: a sheet in an .xlsx file, or a matrix in a .mat, .npz
        or Octave file. A field of a MATLAB struct has a name such as "LDPC.H".

    Returns
    -------
    Code
        Code with the GC nodes and puncturing that the file holds, if any.

    Examples
    --------
    >>> _ = (folder / "shifts.txt").write_text("0 1 2")
    >>> pg.read_code(folder / "shifts.txt", factor=5, punctured=range(5)).length
    10
    """
    one_of(kind, [None, *KINDS], "kind")
    path = expanded(path)
    with reading(path) as content:
        found = identify(content, path, kind, variable)
        if factor is not None and kind != "matrix" and isinstance(found.content, np.ndarray):
            found = as_shifts(found, kind)  # one with no block missing
        if isinstance(found.content, Shifts):
            code, found = _from_shifts(found, found.content, factor, shift_set)
        elif factor is not None:
            raise ValueError(f"it is {found.what}; only a table of shifts takes a factor")
        elif isinstance(found.content, Ensemble):
            raise ValueError(f"it is {found.what}: read it with read_ensemble, and lift it")
        elif isinstance(found.content, Code):
            code = found.content
        else:
            code = _from_matrix(found, trusting=kind is not None)
        if shift_set is not None and not isinstance(found.content, Shifts):
            found = found.noting(f"shift_set has no effect, as it is {found.what}")
        if code.checks.shape[0] >= code.bits and kind is None and not code.dimension:
            found = found.noting("this code has no message bits; the matrix may be transposed")
        tell(path, found)
        return code if punctured is None else with_punctured(code, punctured)
