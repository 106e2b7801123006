"""Matrices in NumPy's, scipy's and MATLAB's binary files, and advice for other binary files."""

import io
import json
import subprocess
import sys
import warnings
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from math import prod
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import whosmat

from helpers.support.validation import MAX_EDGES, code_size, whole
from pd_gldpc.formats import matlab
from pd_gldpc.formats.text import MAX_BYTES

_ADVICE = {  # by the first bytes
    b"MATLAB 7.3": "a MATLAB 7.3 file; save it again with the option '-v7'",
    b"Octave-1-": "in Octave's binary format; save it again with the option '-v7'",
    b"\x89HDF": "an HDF5 file; save the matrix with numpy.save",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel or Word file; save the table as .xlsx or CSV",
    b"%PDF": "a PDF; copy the matrix into a text file",
    b"\x89PNG": "a picture; type the matrix into a text file",
    b"\xff\xd8\xff": "a picture; type the matrix into a text file",
    b"\x80P\0\0": "in Radford Neal's binary format; convert it with his pchk-to-alist",
    b"BZh": "packed with bzip2; unpack it, or pack it with gzip",
    b"\xfd7zXZ": "packed with xz; unpack it, or pack it with gzip",
    **dict.fromkeys(
        [b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"],
        "a Python pickle, which is unsafe to open; save the matrix with numpy.save",
    ),
}
HOW_TO_CHOOSE = "choose one with variable=NAME, in read_ensemble or read_code"
_ZIP_ADVICE = {  # by a member's name
    "xl/workbook.bin": "a binary Excel workbook; save it as .xlsx",
    "word/document.xml": "a Word document; copy the table into a text file",
    "content.xml": "an OpenDocument file; save the table as .xlsx or CSV",
}
_NO_MATRIX = {  # by MATLAB's class
    "cell": "cell array, which cell2mat can turn into a matrix",
    "struct": "struct array",
    "char": "text",
    **dict.fromkeys(["object", "function", "opaque"], "MATLAB object"),
}


@contextmanager
def foreign_reader(what: str) -> Iterator[None]:
    """Other libraries raise almost anything on a damaged file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception as error:
        raise ValueError(f"it is no sound {what}: {error}") from None


def choose(names: Collection[str], variable: str | None, what: str) -> str:
    """The name `variable`, or else the only one. `what` says what the `names` are those of."""
    if variable is None and len(names) == 1:
        return next(iter(names))
    if variable is None or variable not in names:
        missing = "" if variable is None else f"{variable!r} is not among them; "
        raise ValueError(f"it holds the {what} {sorted(names)}; {missing}{HOW_TO_CHOOSE}")
    return variable


def unused_variable(variable: str | None) -> list[str]:
    """A few words for the reader's note, if `variable` was given for a file with no names."""
    return [] if variable is None else [f"the name {variable!r}, as the file has no named parts"]


def _npz(content: bytes, variable: str | None) -> tuple[Any, list[str]]:
    what = "file of numpy.savez or scipy.sparse.save_npz"
    with foreign_reader(what), zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        size = sum(member.file_size for member in archive.infolist())
    for name, advice in _ZIP_ADVICE.items():
        if name in names:
            raise ValueError(f"it is {advice}")
    if not all(name.endswith(".npy") for name in names):
        raise ValueError("it is a zip archive; unpack it")
    whole(size, "its unpacked size", 0, 24 * MAX_EDGES)
    if "format.npy" in names:
        with foreign_reader(what):
            return sparse.load_npz(io.BytesIO(content)), unused_variable(variable)
    name = choose([name.removesuffix(".npy") for name in names], variable, "matrices")
    with foreign_reader(what):
        return np.load(io.BytesIO(content))[name], []


def _in_own_process(content: bytes, *arguments: str) -> bytes:
    with foreign_reader("MATLAB file"):
        command = [sys.executable, "-P", matlab.__file__]  # -P: our folder hides no module
        reader = subprocess.run([*command, *arguments], input=content, capture_output=True)
    if reader.returncode:
        raise ValueError(f"it is no sound MATLAB file: the data of {arguments[-1]} are damaged")
    return reader.stdout


def _mat(content: bytes, variable: str | None) -> tuple[Any, list[str]]:
    with foreign_reader("MATLAB file"):
        listed = whosmat(io.BytesIO(content))
    structs = [name for name, _, kind in listed if kind == "struct"]
    if structs and variable not in {name for name, _, _ in listed} - set(structs):
        listed = [item for item in listed if item[0] not in structs]
        listed += json.loads(_in_own_process(content, "--fields", *structs))
    found = {
        name: (shape, kind)
        for name, shape, kind in listed
        if kind not in _NO_MATRIX and prod(shape) > 1
    }
    if not found:
        held = [f"{name} is a {_NO_MATRIX.get(kind, 'single number')}" for name, _, kind in listed]
        raise ValueError("; ".join(["it holds no matrix", *held]))
    name = choose(found, variable, "matrices")
    shape, kind = found[name]
    if kind == "sparse":
        code_size(shape[-1], shape[0], 0)
    else:
        whole(8 * prod(shape), "its unpacked size", 0, MAX_BYTES)
    matrix, _ = binary_matrix(_in_own_process(content, name), None)
    others = [other for other, _, kind in listed if other != name and kind != "char"]
    return matrix, [f"the variable {other}" for other in others if variable is None]


def binary_matrix(content: bytes, variable: str | None) -> tuple[Any, list[str]]:
    """The matrix in a binary file, or None if `content` is no such file; and what was skipped."""
    skipped: list[str] = []
    for start, advice in _ADVICE.items():
        if content.startswith(start):
            raise ValueError(f"it is {advice}")
    if content.startswith(b"\x93NUMPY"):
        with foreign_reader(".npy file"):
            matrix = np.load(io.BytesIO(content))
            skipped = unused_variable(variable)
    elif content.startswith(b"MATLAB 5.0 MAT-file"):
        matrix, skipped = _mat(content, variable)
    elif content.startswith(b"PK\x03\x04"):
        matrix, skipped = _npz(content, variable)
    else:
        return None, skipped
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf" or 0 in matrix.shape:
        raise ValueError(
            f"it holds no matrix of numbers, but {matrix.dtype} of shape {matrix.shape}"
        )
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix, skipped
