"""Writing codes and tables for other tools."""

from __future__ import annotations

import csv
import io
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import mmwrite

import pd_gldpc as pg
from helpers.codes.code import Code
from helpers.erasure.simulation import Point
from helpers.files import records
from helpers.files.records import point_row
from helpers.support import jsonfile
from helpers.support.jsonfile import VERSION, PathLike, write_atomically
from helpers.support.validation import instance, one_of


def _alist(matrix: sparse.csr_matrix) -> bytes:
    halves = [np.split(m.indices + 1, m.indptr[1:-1]) for m in (matrix.tocsc(), matrix)]
    degrees = [[len(node) for node in half] for half in halves]
    largest = [max(side) for side in degrees]
    lines = [matrix.shape[::-1], largest, *degrees]
    for half, most in zip(halves, largest, strict=True):
        lines += [node.tolist() + [0] * (most - len(node)) for node in half]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines).encode()


def _beyond_the_matrix(code: Code) -> list[str]:
    """What `code` has that its parity-check matrix does not show."""
    parts = []
    if len(code.punctured):
        parts.append("the puncturing")
    if code.gc_nodes:
        parts.append("the ML decoding of components")
    if code.systematic:
        parts.append("where the message is")
    return parts


def write_code(path: PathLike, code: Code) -> None:
    """Save a code.

    An .alist or .mtx file holds the matrix alone. It loses puncturing, GC nodes, and the place of
    a systematic code's message. A code that has any of these gets a warning.

    Parameters
    ----------
    path : path
        File to write. Missing folders are made. The name ends in .json, which loses nothing, or in
        .alist or .mtx.
    code : Code
        Finite code, such as `h.lift` or `pg.read_code` returns.

    Returns
    -------
    None
        The file is replaced in one step, so a failure leaves the old one whole.

    Examples
    --------
    >>> pg.write_code(folder / "code.json", h.Code([[1, 1, 1]], punctured=[0]))
    >>> pg.read_code(folder / "code.json").length
    2
    """
    instance(code, Code, "code")
    suffix = Path(path).suffix.lower()
    one_of(suffix, [".json", ".alist", ".mtx"], "the file's ending")
    if suffix == ".json":
        return jsonfile.save(path, "code", records.from_code(code), 2 if code.systematic else 1)
    lost = _beyond_the_matrix(code)
    if lost:
        warnings.warn(
            f"an {suffix} file does not keep {' or '.join(lost)}, so the code will perform "
            "differently when read back; .json keeps everything",
            stacklevel=2,
        )
    if suffix == ".alist":
        return write_atomically(path, _alist(code.parity_check))
    buffer = io.BytesIO()
    mmwrite(buffer, code.parity_check, f"pd-gldpc version {VERSION}", symmetry="general")
    return write_atomically(path, buffer.getvalue())


def _inert(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if not isinstance(value, str) or re.fullmatch(r"[+-]?\d+\.?\d*(e[+-]?\d+)?", value):
        return value
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value


def csv_bytes(rows: Sequence[Mapping[str, Any]]) -> bytes:
    """`rows` as UTF-8 CSV, with text quoted and a last column for the format version."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow([*map(_inert, names), "format_version"])
    writer.writerows([*(_inert(row.get(name, "")) for name in names), VERSION] for row in rows)
    return text.getvalue().encode()


def write_table(path: PathLike, rows: Sequence[Mapping[str, Any]]) -> None:
    """Save `rows` as CSV."""
    write_atomically(path, csv_bytes(rows))


def write_points(path: PathLike, points: Iterable[Point | pg.awgn.GaussianPoint]) -> None:
    """Save simulated points as CSV, a row for each. With no errors, `fer` is left blank.

    Parameters
    ----------
    path : path
        File to write. Missing folders are made.
    points : list of Point
        Points that `h.simulate` or `pg.awgn.simulate` has returned.

    Returns
    -------
    None
        The file is replaced in one step, so a failure leaves the old one whole.

    Examples
    --------
    >>> pg.write_points(folder / "fer.csv", [h.Point(0.4, 1000, 100, "errors")])
    >>> (folder / "fer.csv").read_text().splitlines()[1][:16]
    '0.4,1000,100,0.1'
    """
    write_table(path, [point_row(point) for point in points])
