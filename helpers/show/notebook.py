"""What notebooks show besides figures: tables, notices, and the numbers a sweep gathers."""

import json
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from html import escape
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import display
from numpy.typing import ArrayLike

from helpers.files import opened
from helpers.support.jsonfile import Fields
from helpers.support.methods import used_so_far

_REPORT = "pd-gldpc report"
_METHODS = "pd-gldpc methods"
_FILES = "pd-gldpc files"
_FOLDER = "pd-gldpc folder"
_NOTICE = "pd-gldpc notice"
_CELL = '<td style="text-align:left; vertical-align:top">{}</td>'


def _text(value: Any) -> str:
    if not isinstance(value, float):
        return str(value)
    if np.isnan(value):
        return ""
    return f"{value:.2e}" if 1e-30 < abs(value) < 1e-3 else f"{value:.4f}"


def span(values: ArrayLike, digits: int = 4) -> str:
    """The least and the largest of `values`, as text."""
    numbers = np.asarray(values)
    ends = numbers.min(), numbers.max()
    return " to ".join(dict.fromkeys(f"{end:.{digits}f}" for end in ends))


def html_table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table whose cells are HTML already."""
    top = "".join(f'<th style="text-align:left">{head}</th>' for head in heads)
    body = "".join(f"<tr>{''.join(map(_CELL.format, row))}</tr>" for row in rows)
    return f"<table><thead><tr>{top}</tr></thead><tbody>{body}</tbody></table>"


class Table:
    """Rows of named values, shown whole and to four decimals, which is what nbval compares."""

    def __init__(self, rows: Any) -> None:
        if not isinstance(rows, Mapping):
            rows = list(rows)
        self._frame = pd.DataFrame(rows, dtype=object).map(_text)

    def __repr__(self) -> str:
        return str(self._frame.to_string(index=False))

    def _repr_html_(self) -> str:
        heads = [escape(str(name)) for name in self._frame.columns]
        return html_table(heads, self._frame.map(escape).to_numpy())


class Notice:
    """A sentence or two that stand out from a notebook's other output."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __repr__(self) -> str:
        return f"Note: {self._text}"

    def _repr_html_(self) -> str:
        look = "border-left:4px solid #E69F00; padding:0.4em 0.8em"
        return f'<p style="{look}"><b>Note:</b> {escape(self._text)}</p>'


def notify(text: str) -> None:
    """Show a notice in the notebook. The command that runs the notebook prints it too."""
    display(Notice(text), metadata={_NOTICE: text})


def note_unused(where: str, **is_set: object) -> None:
    """Give notice of each of these parameters that is set, though it has no effect `where`."""
    for name, value in is_set.items():
        if value:
            notify(f"parameter {name} has no effect {where}")


def _plain(value: Any) -> Any:
    """What stands for a reported `value` that JSON cannot hold."""
    if isinstance(value, np.generic | np.ndarray) and not isinstance(value, np.floating):
        return value.tolist()
    if isinstance(value, Real | Decimal):
        return float(value)
    return str(value)


def report(rows: Sequence[Mapping[str, Any]] = (), **values: Any) -> None:
    """Show this run's headline `values`, and leave them, on each of `rows`, for a sweep."""
    whole_rows = [{**values, **row} for row in rows or [{}]]
    left = json.dumps(whole_rows, default=_plain)
    metadata = {_REPORT: left, _METHODS: used_so_far(), _FILES: opened.so_far()}
    if opened.way_here() != Path():
        metadata[_FOLDER] = str(opened.way_here())
    display(Table([values] if values else json.loads(left)), metadata=metadata)


def _left_under(key: str, executed: Path) -> list[Any]:
    """What the outputs of a notebook hold under this key of their metadata.

    It is read without nbformat, which would cost every notebook seconds to import.
    """
    cells = json.loads(Path(executed).read_bytes())["cells"]
    outputs = (out for cell in cells for out in cell.get("outputs", []))
    return [out["metadata"][key] for out in outputs if key in out.get("metadata", {})]


def _merged_under(key: str, executed: Path) -> Fields:
    """The same for outputs that each hold a mapping. A later one overrules an earlier one."""
    merged: Fields = {}
    for mapping in _left_under(key, executed):
        merged.update(mapping)
    return merged


def reported(executed: Path) -> list[Fields]:
    """The rows that `report` left in an executed notebook."""
    return [row for rows in _left_under(_REPORT, executed) for row in json.loads(rows)]


def reported_methods(executed: Path) -> dict[str, int]:
    """The versions of the methods behind those rows."""
    return _merged_under(_METHODS, executed)


def reported_files(executed: Path) -> dict[str, str]:
    """The checksums of the files that our readers opened for those rows."""
    return _merged_under(_FILES, executed)


def reported_folders(executed: Path) -> list[str]:
    """Where the notebook was when it reported, if it had left the folder in which it began."""
    return _left_under(_FOLDER, executed)


def reported_notices(executed: Path) -> list[str]:
    """What `notify` said in an executed notebook."""
    return _left_under(_NOTICE, executed)
