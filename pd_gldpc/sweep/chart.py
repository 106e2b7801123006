"""The plot of a sweep: one column of its table against another.

A point of a sweep has one row, or several, such as one for each erasure probability. The first
column of numbers in which those rows differ is the point's *level*.
"""

import io
from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from helpers.show import parameters, plots
from helpers.support.jsonfile import Fields, write_atomically
from pd_gldpc.sweep.grid import Grid
from pd_gldpc.sweep.table import column_of

_MARKERS = "osD^v<>"
_DASHES = ["-", "--", ":", "-."]
_MOST_LABELS = 20  # a longer legend would leave no room for the plot
_ERROR_RATES = ("fer", "ber")


class Chart(NamedTuple):
    """The two columns, and the (x, y) pairs of each line by its label."""

    x: str
    y: str
    lines: dict[str, list[tuple[Any, float]]]
    left_out: int  # the points that have nothing to show


def columns_of(rows: Iterable[Fields]) -> list[str]:
    """The columns of these rows, in the order in which they first appear."""
    return list(dict.fromkeys(name for row in rows for name in row))


def _is_number(value: object) -> bool:
    return isinstance(value, int | float)


def _inner_columns(points: list[list[Fields]]) -> list[str]:
    """The columns in which the rows of some point differ."""
    inner = []
    for rows in points:
        for name in columns_of(rows):
            values = {str(row.get(name)) for row in rows}
            if len(values) > 1:
                inner.append(name)
    return list(dict.fromkeys(inner))


def _label(row: Fields, names: list[str]) -> str:
    """Without the quotes that a list from a grid file has around its items."""
    return ", ".join(f"{name} {row[name]}" for name in names if name in row).replace("'", "")


def _keys(inner: list[str], y: str, rows: list[Fields]) -> list[str]:
    """The columns that tell a point's rows apart: any names, such as a code's, and its level."""
    if y not in inner:
        return []
    keys = []
    for name in inner[: inner.index(y)]:
        keys.append(name)
        is_level = any(_is_number(row.get(name)) for row in rows)
        if is_level:
            break
    return keys


def _chart(points: list[list[Fields]], x: str, y: str, labelling: list[str]) -> Chart:
    """A line of y against x for each set of values in the `labelling` columns."""
    lines: dict[str, list[tuple[Any, float]]] = {}
    left_out = 0
    for point in points:
        shown = [row for row in point if row.get(x, "") != "" and _is_number(row.get(y))]
        if not shown:
            left_out += 1
        for row in shown:
            line = lines.setdefault(_label(row, labelling), [])
            if (row[x], row[y]) not in line:
                line.append((row[x], row[y]))
    return Chart(x, y, lines, left_out)


def chart_of(grid: Grid, points: list[list[Fields]]) -> Chart:
    """What to draw of these finished `points`. No line has two values at one x."""
    rows = [row for point in points for row in point]
    columns = columns_of(rows)
    y = grid.y or columns[columns.index("status") + 1]  # by default the first reported column
    parameters.refuse_unknown(y, columns, "column to plot")

    inner = _inner_columns([point for point in points if y in columns_of(point)])
    keys = _keys(inner, y, rows)
    default_x = keys[-1] if keys else columns[0]
    varied = list(map(column_of, grid.vary))
    x = column_of(grid.x) if grid.x in grid.vary else grid.x or default_x
    parameters.refuse_unknown(x, columns, "column to plot")

    apart = [*varied, *keys]
    if x not in apart and x in inner:  # it moves with the level, and takes its place
        apart = [*varied, *keys[:-1]]
    return _chart(points, x, y, labelling=[name for name in apart if name != x])


def _literal(text: Any) -> str:
    return str(text).replace("$", r"\$")


def _as_numbers(chart: Chart) -> dict[str, list[tuple[float, float]]] | None:
    """The lines from left to right, if every x is a number."""
    try:
        return {
            label: sorted((parameters.number(x), y) for x, y in line)
            for label, line in chart.lines.items()
        }
    except ValueError:
        return None


def figure_of(chart: Chart) -> Figure:
    """Markers are hollow and differ in shape, so that no line hides another."""
    figure = Figure((7.6, 4.4), layout="constrained")
    scale = "log" if chart.y in _ERROR_RATES else "linear"
    ax = plots.axes(_literal(chart.x), _literal(chart.y), ax=figure.add_subplot(), yscale=scale)
    in_numbers = _as_numbers(chart)
    lines = chart.lines if in_numbers is None else in_numbers
    for (label, line), marker, dashes in zip(lines.items(), cycle(_MARKERS), cycle(_DASHES)):
        places, values = zip(*line, strict=True)
        is_curve = in_numbers is not None and len(set(places)) == len(places)
        ax.plot(
            list(map(_literal, places)) if in_numbers is None else places,
            values,
            linestyle=dashes if is_curve else "none",
            marker=marker,
            markerfacecolor="none",
            label=_literal(label),
        )
    if in_numbers is None:
        ax.tick_params("x", labelrotation=30)
    if any(lines) and len(lines) <= _MOST_LABELS:
        ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def file_of(figure: Figure, ending: str) -> bytes:
    """The figure as a "png" or "pdf" file."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format=ending, dpi=120)
    return buffer.getvalue()


def save_series(series: Mapping[str, Sequence[Any]], x: str, y: str, stem: Path) -> None:
    """Write (x, y) pairs, a line for each label, as PNG and PDF. Earlier releases offered this."""
    lines = {label: list(line) for label, line in series.items()}
    figure = figure_of(Chart(x, y, lines, left_out=0))
    for ending in "png", "pdf":
        write_atomically(stem.with_suffix(f".{ending}"), file_of(figure, ending))
