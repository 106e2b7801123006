"""What notebooks show besides figures: tables, self-checks, and the numbers a sweep gathers."""

import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import display

from helpers.support.jsonfile import Fields
from helpers.support.methods import used_so_far

_REPORT = "pd-gldpc report"
_METHODS = "pd-gldpc methods"


def _text(value: Any) -> str:
    if not isinstance(value, float):
        return str(value)
    if np.isnan(value):
        return ""
    return f"{value:.2e}" if 1e-30 < abs(value) < 1e-3 else f"{value:.4f}"


class Table:
    """Rows of named values, shown whole and to four decimals, which is what nbval compares."""

    def __init__(self, rows: Any) -> None:
        self._frame = pd.DataFrame(
            rows if isinstance(rows, Mapping) else list(rows), dtype=object
        ).map(_text)

    def __repr__(self) -> str:
        return str(self._frame.to_string(index=False))

    def _repr_html_(self) -> str:
        with pd.option_context("display.max_colwidth", None):
            html = self._frame.to_html(index=False, border=0)
        return re.sub(r"<(t[dh])>", r'<\1 style="text-align:left">', re.sub(r"\n *", "", html))


def is_close(answer: Any, expected: Any, tolerance: float) -> bool:
    """Whether a student's `answer`, which may be anything, matches the `expected` numbers."""
    try:
        numbers = np.asarray(answer, float)
    except (TypeError, ValueError):
        return False
    return numbers.shape == np.shape(expected) and np.allclose(numbers, expected, 1e-12, tolerance)


class Exercise:
    """A self-check against the `expected` value, which the notebook computes."""

    def __init__(self, expected: Any, tolerance: float = 0.0) -> None:
        self._expected, self._tolerance = expected, tolerance

    def check(self, answer: Any) -> None:
        """Say whether `answer` is right, without giving the right one away."""
        if answer is None:
            print("Not answered yet.")
            return
        right = is_close(answer, self._expected, self._tolerance)
        print("Correct." if right else "Not yet: try again.")


def report(rows: Sequence[Mapping[str, Any]] = (), **values: Any) -> None:
    """Show this run's headline `values`, and leave them, on each of `rows`, for a sweep."""
    plain = [
        {
            name: value.item() if isinstance(value, np.generic) else value
            for name, value in {**values, **row}.items()
        }
        for row in rows or [{}]
    ]
    metadata = {_REPORT: json.dumps(plain), _METHODS: used_so_far()}
    display(Table([values] if values else plain), metadata=metadata)


def _left_by_report(executed: Path) -> list[Fields]:
    """Read without nbformat, which would cost every notebook seconds to import."""
    cells = json.loads(Path(executed).read_bytes())["cells"]
    outputs = (out for cell in cells for out in cell.get("outputs", []))
    return [out["metadata"] for out in outputs if _REPORT in out.get("metadata", {})]


def reported(executed: Path) -> list[Fields]:
    """The rows that `report` left in an executed notebook."""
    return [row for left in _left_by_report(executed) for row in json.loads(left[_REPORT])]


def reported_methods(executed: Path) -> dict[str, int]:
    """The versions of the methods behind those rows."""
    lists = [left.get(_METHODS, {}) for left in _left_by_report(executed)]
    return {name: version for methods in lists for name, version in methods.items()}
