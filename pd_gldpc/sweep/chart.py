"""The plot of a sweep: one column of its table against another.

A point of a sweep has one row, or several, such as one for each erasure probability. The first
column of numbers in which those rows differ is the point's *level*.
"""

import io
from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from helpers.show import parameters, plots
from helpers.show.plots import CountedRate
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
    rates: dict[str, list[CountedRate]] | None = None  # the same lines, if they have intervals
    title: str = ""


def columns_of(rows: Iterable[Fields]) -> list[str]:
    """The columns of these rows, in the order in which they first appear."""
    return list(dict.fromkeys(name for row in rows for name in row))


def _is_number(value: object) -> bool:
    return isinstance(value, int | float)


def _is_count(row: Fields, y: str) -> bool:
    """Whether the column `y` of this row is a counted frame error rate, with its interval."""
    has_interval = all(_is_number(row.get(name)) for name in ("errors", "low", "high"))
    return y == "fer" and y in row and has_interval


def _height(row: Fields, y: str) -> Any:
    """The row's value of `y`. A count with no errors leaves its rate blank, which here is 0."""
    return 0.0 if _is_count(row, y) and not row["errors"] else row.get(y)


def _inner_columns(points: list[list[Fields]]) -> list[str]:
    """The columns in which the rows of some point differ. Separate counts do, even if equal."""
    inner = []
    for rows in points:
        for name in columns_of(rows):
            values = {str(row.get(name)) for row in rows}
            are_counts = len(rows) > 1 and _is_count(rows[0], name)
            if len(values) > 1 or are_counts:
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


def _rate_in(row: Fields, x: str, y: str) -> CountedRate:
    height = _height(row, y)
    low, high = (row["low"], row["high"]) if _is_count(row, y) else (height, height)
    return CountedRate(row[x], height, low, high)


def _without_repeats(values: Iterable[Any]) -> list[Any]:
    """A value may be a list, so a set will not do."""
    kept = []
    for value in values:
        if value not in kept:
            kept.append(value)
    return kept


def _chart(points: list[list[Fields]], x: str, y: str, labelling: list[str]) -> Chart:
    """A line of y against x for each set of values in the `labelling` columns."""
    by_label: dict[str, list[Fields]] = {}
    left_out = 0
    for point in points:
        shown = [row for row in point if row.get(x, "") != "" and _is_number(_height(row, y))]
        if not shown:
            left_out += 1
        for row in shown:
            by_label.setdefault(_label(row, labelling), []).append(row)

    lines, rates = {}, {}
    for label, rows in by_label.items():
        lines[label] = _without_repeats((row[x], _height(row, y)) for row in rows)
        rates[label] = _without_repeats(_rate_in(row, x, y) for row in rows)
    counts = [row for rows in by_label.values() for row in rows if _is_count(row, y)]
    if not counts:
        return Chart(x, y, lines, left_out)
    decoders = {str(row.get("decoded_by", "")) for row in counts}  # if they differ, labels say so
    return Chart(x, y, lines, left_out, rates, title=decoders.pop() if len(decoders) == 1 else "")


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


def _are_numbers(places: Iterable[Any]) -> bool:
    try:
        for place in places:
            parameters.number(place)
    except ValueError:
        return False
    return True


def _draw_line(ax: Axes, marks: Sequence[Any], in_numbers: bool, **look: Any) -> None:
    """Draw (x, y) pairs or counted rates. If each x is another number, a line joins them."""
    has_intervals = isinstance(marks[0], CountedRate)
    if in_numbers:
        marks = sorted((parameters.number(x), *rest) for x, *rest in marks)
    else:
        marks = [(_literal(x), *rest) for x, *rest in marks]
    places = [mark[0] for mark in marks]
    if not in_numbers or len(set(places)) < len(places):
        look["linestyle"] = "none"
    if has_intervals:
        ax.xaxis.update_units(places)  # so that words keep their order, with or without errors
        plots.draw_rates(ax, [CountedRate(*mark) for mark in marks], **look)
    else:
        ax.plot(places, [y for _, y in marks], **look)


def figure_of(chart: Chart) -> Figure:
    """Markers are hollow and differ in shape, so that no line hides another."""
    figure = Figure((7.6, 4.4), layout="constrained")
    scale = "log" if chart.y in _ERROR_RATES else "linear"
    ax = figure.add_subplot()
    plots.axes(_literal(chart.x), _literal(chart.y), _literal(chart.title), ax, yscale=scale)
    pairs = [pair for line in chart.lines.values() for pair in line]
    in_numbers = _are_numbers(x for x, _ in pairs)
    lines: Mapping[str, Sequence[Any]] = chart.rates or chart.lines
    looks = zip(cycle(plots.PALETTE), cycle(_MARKERS), cycle(_DASHES))
    for (label, marks), (color, marker, dashes) in zip(lines.items(), looks, strict=False):
        look = {"color": color, "marker": marker, "markerfacecolor": "none", "linestyle": dashes}
        _draw_line(ax, marks, in_numbers, label=_literal(label), **look)
    if chart.rates:
        plots.footnote(ax, plots.notes_on_rates([fer for _, fer in pairs]))
    if not in_numbers:
        ax.tick_params("x", labelrotation=30)
    if any(lines) and len(lines) <= _MOST_LABELS:
        ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def file_of(figure: Figure, ending: str) -> bytes:
    """The figure as a "png" or "pdf" file."""
    if ending == "pdf":
        return plots.pdf_of(figure)
    buffer = io.BytesIO()
    figure.savefig(buffer, format=ending, dpi=120)
    return buffer.getvalue()


def save_series(series: Mapping[str, Sequence[Any]], x: str, y: str, stem: Path) -> None:
    """Write (x, y) pairs, a line for each label, as PNG and PDF. Earlier releases offered this."""
    lines = {label: list(line) for label, line in series.items()}
    figure = figure_of(Chart(x, y, lines, left_out=0))
    for ending in "png", "pdf":
        write_atomically(stem.with_suffix(f".{ending}"), file_of(figure, ending))
