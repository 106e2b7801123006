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


class LossWarning(UserWarning):
    """A file does not keep all that a code has."""


def _alist(matrix: sparse.csr_matrix) -> bytes:
    halves = [np.split(m.indices + 1, m.indptr[1:-1]) for m in (matrix.tocsc(), matrix)]
    degrees = [[len(node) for node in half] for half in halves]
    largest = [max(side) for side in degrees]
    lines = [matrix.shape[::-1], largest, *degrees]
    for half, most in zip(halves, largest, strict=True):
        lines += [node.tolist() + [0] * (most - len(node)) for node in half]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines).encode()


def _matrix_market(matrix: sparse.csr_matrix) -> bytes:
    buffer = io.BytesIO()
    mmwrite(buffer, matrix, f"pd-gldpc version {VERSION}", symmetry="general")
    return buffer.getvalue()


def _dual_word_rows(code: Code) -> sparse.csr_matrix:
    """The rows over which our decoder peels: the GC nodes' dual words, above the single checks."""
    start, bits, _ = code._peeling
    ones = np.ones(len(bits), np.int32)
    return sparse.csr_matrix((ones, bits, start), (len(start) - 1, code.bits)).sorted_indices()


def _punctured_list(code: Code) -> bytes:
    lines = ["# the bits that are not sent, counted from 0", *code.punctured]
    return "".join(f"{line}\n" for line in lines).encode()


def _warn_of_loss(code: Code, suffix: str, dual_words: bool) -> None:
    """Say what `code` has that a file of its matrix does not show."""
    lost = []
    if len(code.punctured) and not dual_words:
        lost.append("the puncturing")
    if code.gc_nodes and not dual_words:
        lost.append("the ML decoding of components")
    advice = ", and dual_words=True keeps the error rate on erasures" if lost else ""
    if code.systematic:
        lost.append("where the message is")
    if lost:
        warnings.warn(
            f"an {suffix} file does not keep {' or '.join(lost)}, so the code will perform "
            f"differently when read back; .json keeps everything{advice}",
            LossWarning,
            stacklevel=3,
        )


def write_code(path: PathLike, code: Code, *, dual_words: bool = False) -> None:
    """Save a code.

    An .alist or .mtx file holds the matrix alone. It loses puncturing, GC nodes, and the place of
    a systematic code's message. A code that has any of these gets a warning.

    With `dual_words`, another tool can still decode erasures as we do. Peeling then finds the same
    bits, though in another number of iterations. On the Gaussian channel the results differ.

    Parameters
    ----------
    path : path
        File to write. Missing folders are made. The name ends in .json, which loses nothing, or in
        .alist or .mtx.
    code : Code
        Finite code, such as `h.lift` or `pg.read_code` returns.
    dual_words : bool
        If true, a GC node gets a row for every word of its dual code, but for those that contain
        another and so add nothing. Peeling over these rows is ML decoding of the node. The
        punctured bits are listed beside NAME.alist or NAME.mtx in NAME.punctured.txt, counted from
        0. Such a matrix may have more rows than columns, so read an alist of it with
        kind="alist, bits first".

    Returns
    -------
    None
        Each file is replaced in one step, so a failure leaves the old one whole.

    Examples
    --------
    >>> pg.write_code(folder / "code.json", h.Code([[1, 1, 1]], punctured=[0]))
    >>> pg.read_code(folder / "code.json").length
    2
    >>> pg.write_code(folder / "all.alist", h.lift(h.design("C2 4x12"), 15), dual_words=True)
    >>> unsent = np.loadtxt(folder / "all.punctured.txt", int, ndmin=1)
    >>> pg.read_code(folder / "all.alist", kind="alist, bits first", punctured=unsent).length
    174
    """
    instance(code, Code, "code")
    instance(dual_words, bool, "dual_words")
    suffix = Path(path).suffix.lower()
    one_of(suffix, [".json", ".alist", ".mtx"], "the file's ending")
    if suffix == ".json":
        if dual_words:
            raise ValueError("dual_words is for .alist and .mtx; .json keeps the GC nodes whole")
        return jsonfile.save(path, "code", records.from_code(code), 2 if code.systematic else 1)
    _warn_of_loss(code, suffix, dual_words)
    matrix = _dual_word_rows(code) if dual_words else code.parity_check
    write_atomically(path, _alist(matrix) if suffix == ".alist" else _matrix_market(matrix))
    if dual_words:
        write_atomically(Path(path).with_suffix(".punctured.txt"), _punctured_list(code))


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
