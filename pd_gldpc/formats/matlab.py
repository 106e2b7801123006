"""List the variables of a MATLAB file, or turn one into NumPy's or scipy's own format.

A damaged file can crash scipy's compiled reader, and would take the user's notebook with it.
So `binary` runs this file as a program of its own. The MATLAB file comes on standard input.
With a matrix's name as the argument, that matrix goes to standard output. With "--fields" and
the names of structs, a JSON list of their fields does, in the form of scipy's `whosmat`.
"""

import io
import json
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import loadmat


def _leaves(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """`value` itself, or if it is one struct, its fields under names like LDPC.H."""
    if value.dtype.names and value.size == 1:
        for field in value.dtype.names:
            yield from _leaves(f"{name}.{field}", value.flat[0][field])
    else:
        yield name, value


def _class_of(value: Any) -> str:
    if sparse.issparse(value):
        return "sparse"
    return {"O": "cell", "V": "struct", "U": "char"}.get(value.dtype.kind, "double")


def _load(content: bytes, names: list[str]) -> dict[str, Any]:
    loaded = loadmat(io.BytesIO(content), variable_names=names)
    return dict(leaf for name in names for leaf in _leaves(name, loaded[name]))


def fields(content: bytes, structs: list[str]) -> bytes:
    found = _load(content, structs)
    return json.dumps([[name, v.shape, _class_of(v)] for name, v in found.items()]).encode()


def convert(content: bytes, name: str) -> bytes:
    matrix = _load(content, [name.partition(".")[0]])[name]
    converted = io.BytesIO()
    if sparse.issparse(matrix):
        sparse.save_npz(converted, matrix, compressed=False)
    else:
        np.save(converted, matrix, allow_pickle=False)
    return converted.getvalue()


if __name__ == "__main__":
    file = sys.stdin.buffer.read()
    first, *others = sys.argv[1:]
    if first == "--fields":
        sys.stdout.buffer.write(fields(file, structs=others))
    else:
        sys.stdout.buffer.write(convert(file, name=first))
