"""Whether a student's value, which may be anything, matches the right one."""

from collections.abc import Mapping
from contextlib import suppress
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

_LABELLED = Mapping | pd.Series | pd.DataFrame
_LISTED = list | tuple | np.ndarray | pd.Series | pd.DataFrame


def as_numbers(value: Any) -> Any:
    """`value` as an array of floats, or None if it is not made of real numbers."""
    value = value.toarray() if sparse.issparse(value) else value
    with suppress(TypeError, ValueError, OverflowError):
        if np.asarray(value).dtype.kind not in "USc" and value is not None:
            return np.asarray(value, float)
    return None


def _items(value: Any) -> list[Any] | None:
    if isinstance(value, list | tuple):
        return list(value)
    return np.atleast_1d(value).tolist() if isinstance(value, _LISTED) else None


def _paired(answer: Any, expected: Any) -> list[tuple[Any, Any]] | None:
    """The parts of two containers, side by side. None if their labels or their sizes differ."""
    if isinstance(expected, _LABELLED) and isinstance(answer, _LABELLED):
        given, wanted = dict(answer.items()), dict(expected.items())
        return [(given[key], wanted[key]) for key in wanted] if set(given) == set(wanted) else None
    mine, right = _items(answer), _items(expected)
    if mine is None or right is None or len(mine) != len(right):
        return None
    return list(zip(mine, right, strict=True))


def is_close(answer: Any, expected: Any, tolerance: float, relative: float = 1e-12) -> bool:
    """Numbers may be off by the `tolerance`, plus the share `relative` of the right one.

    That also holds within lists, dictionaries and tables. Words match in any case.
    """
    if isinstance(expected, str):
        return isinstance(answer, str) and answer.strip().casefold() == expected.strip().casefold()
    if isinstance(expected, Integral) and isinstance(answer, Integral):
        return abs(int(answer) - int(expected)) <= tolerance
    by_label = isinstance(expected, _LABELLED) and isinstance(answer, _LABELLED)
    given, wanted = as_numbers(answer), as_numbers(expected)
    if wanted is not None and not by_label:
        if given is None or given.shape != wanted.shape:
            return False
        return np.allclose(given, wanted, rtol=relative, atol=tolerance, equal_nan=True)
    if isinstance(expected, _LABELLED | _LISTED):
        pairs = _paired(answer, expected)
        return pairs is not None and all(is_close(*pair, tolerance, relative) for pair in pairs)
    return not isinstance(answer, _LISTED) and bool(answer == expected)
