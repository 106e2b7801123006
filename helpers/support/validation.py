"""Limits, and the checks that stand between a caller and the compiled kernels."""

import math
from collections.abc import Collection, Iterable
from numbers import Real
from typing import Any

import numpy as np
from scipy import sparse

from helpers.support.compiled import Array

MAX_BASE_SIDE = 4000
MAX_ENTRY = 1000
MAX_BITS = 5_000_000
MAX_EDGES = 50_000_000


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _is_whole(value: Any) -> bool:
    return _is_number(value) and -math.inf < value < math.inf and value == int(value)


def divided_up(total: int, size: int) -> int:
    """total / size, rounded up: how many parts of `size` it takes to hold `total`."""
    return (total + size - 1) // size


def whole(value: Any, name: str, least: int = 0, most: float = 2**62) -> int:
    """`value` as an int from `least` to `most`. 1e6 passes; 2.5 does not."""
    if not _is_whole(value):
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    if value < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    if value > most:
        raise ValueError(f"{name} is {value}, above the limit of {most}")
    return int(value)


def probability(value: Any, name: str) -> float:
    """`value` as a float in [0, 1]."""
    if not _is_number(value) or not 0 <= value <= 1:
        raise ValueError(f"{name} must be a probability in [0, 1], not {value}")
    return float(value)


def probabilities(values: Any, name: str) -> list[float]:
    """One probability, or any array of them, as a flat list."""
    return [probability(value, name) for value in np.ravel(np.array(values, object))]


def real(value: Any, name: str, least: float, most: float) -> float:
    """`value` as a float from `least` to `most`."""
    if not _is_number(value) or not least <= value <= most:
        raise ValueError(f"{name} must be a number from {least:g} to {most:g}, not {value!r}")
    return float(value)


def positive(value: Any, name: str) -> float:
    """`value` as a finite float above 0."""
    if not _is_number(value) or not 0 < value < math.inf:
        raise ValueError(f"{name} must be positive, not {value}")
    return float(value)


def index(value: Any, size: int, name: str) -> int:
    """`value` as a position among `size`, counted from 0."""
    position = whole(value, name, -(2**62))
    if not 0 <= position < size:
        raise ValueError(f"{name} {position} is out of range: they count from 0 to {size - 1}")
    return position


def positions(values: Any, bits: int, name: str) -> Array:
    """A read-only array of positions among `bits` bits."""
    array = np.asarray(values)
    if array.dtype.kind not in "iuf" or (array != np.floor(array)).any():
        raise ValueError(f"{name} must be positions, which are whole numbers")
    if array.size and (array.min() < 0 or array.max() >= bits):
        raise ValueError(f"{name} are out of range: bits count from 0 to {bits - 1}")
    return frozen(array.astype(np.int64))


def refuse_pattern(values: Any, name: str) -> None:
    """Refuse zeros and ones with repeats, which may be positions or may be a mask."""
    flat = np.ravel(values)
    if flat.dtype.kind in "iuf" and np.isin(flat, [0, 1]).all() and len(set(flat)) < len(flat):
        as_positions = np.unique(flat).astype(int).tolist()
        marked = np.flatnonzero(flat).tolist()
        as_mask = str(marked) if len(marked) <= 6 else f"{len(marked)} places"
        raise ValueError(
            f"{name}: these zeros and ones may be the positions {as_positions}, or a mask that "
            f"marks {as_mask}. Give each position once, or write the mask with True and False"
        )


def selection(values: Any, size: int, name: str) -> Array:
    """Positions among `size`, which are listed, or else marked by a boolean mask as in NumPy."""
    array = np.asarray(values)
    if array.dtype.kind != "b":
        refuse_pattern(array, name)
        return positions(array, size, name)
    if array.shape != (size,):
        raise ValueError(f"{name}: a mask needs {size} values in one row, not {array.shape}")
    return frozen(np.flatnonzero(array))


def columns_in(values: Iterable[Any], size: int, name: str) -> list[int]:
    """The same for the columns of a matrix, each of which is a `name`. Their order is kept."""
    listed = list(values)
    if listed and all(isinstance(value, bool | np.bool_) for value in listed):
        return list(selection(listed, size, f"{name}s").tolist())
    refuse_pattern(listed, f"{name}s")
    return [index(j, size, name) for j in listed]


def one_of(value: object, choices: Collection[object], name: str) -> None:
    """Refuse a `value` that is not among `choices`."""
    if value not in list(choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def instance(value: object, kind: type, name: str) -> None:
    """Refuse a `value` of another type than `kind`."""
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be of type {kind.__name__}, not {type(value).__name__}")


def code_size(bits: int, checks: int, edges: int) -> None:
    """Refuse a code past the limits, before anything of its size is allocated."""
    whole(bits, "the number of bits", 1, MAX_BITS)
    whole(checks, "the number of checks", 0, MAX_BITS)
    whole(edges, "the number of edges", 0, MAX_EDGES)


def _as_rows(matrix: Any, name: str) -> Any:
    """A scipy sparse matrix or a pandas frame as an array; anything else as it is."""
    if sparse.issparse(matrix):
        whole(max(matrix.shape), f"the longer side of the {name}", 1, MAX_BASE_SIDE)
        return matrix.toarray()
    if hasattr(matrix, "columns") and hasattr(matrix, "to_numpy"):
        if "Unnamed: 0" in list(matrix.columns):
            raise ValueError(f"the {name} has row labels as a column; read it with index_col=0")
        return matrix.to_numpy()
    return matrix


def count_matrix(rows: Any, name: str, largest: int = MAX_ENTRY) -> Array:
    """A read-only int64 copy of a matrix whose entries are whole numbers up to `largest`."""
    rows = _as_rows(rows, name)
    try:
        whole(len(rows), f"the number of rows of the {name}", 1, MAX_BASE_SIDE)
        widths = [len(row) for row in (rows.A if isinstance(rows, np.matrix) else rows)]
    except TypeError:
        raise ValueError(f"the {name} must be two-dimensional: a list of rows") from None
    for i, width in enumerate(widths):
        if width != widths[0]:
            raise ValueError(
                f"the {name} is ragged: row {i} has {width} entries, but row 0 has {widths[0]}"
            )
    whole(widths[0], f"the number of columns of the {name}", 1, MAX_BASE_SIDE)
    try:
        matrix = np.array(rows)
        if matrix.ndim != 2 or matrix.dtype.kind not in "biufO":
            raise TypeError
        matrix = matrix.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"the {name} must be a list of rows of ordinary numbers") from None
    for wrong, cause in [
        (~np.isfinite(matrix), "is not a finite number"),
        (matrix < 0, "is negative"),
        (matrix != np.floor(matrix), "is fractional, not a whole number"),
        (matrix > largest, f"is above the limit of {largest}"),
    ]:
        if wrong.any():
            i, j = np.argwhere(wrong)[0]
            raise ValueError(f"entry {matrix[i, j]:g} (row {i}, column {j}) of the {name} {cause}")
    return frozen(matrix.astype(np.int64, order="C"))


def frozen(array: Array) -> Array:
    """Make `array` read-only, so that what was checked stays as it was checked."""
    array.flags.writeable = False
    return array
