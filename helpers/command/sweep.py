"""Run one notebook over a grid of parameters, and gather a CSV file and a plot."""

import math
import re
import sys
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

import nbformat
import yaml

from helpers.command import bundle
from helpers.files import records
from helpers.files.text import decoded, reading
from helpers.files.writing import write_table
from helpers.show import parameters, plots
from helpers.show.notebook import reported, reported_methods
from helpers.study.results import NOTEBOOKS
from helpers.support import jsonfile, methods
from helpers.support.checkpoints import digest
from helpers.support.jsonfile import Fields
from helpers.support.validation import instance, whole

MAX_POINTS = 10_000
_SAVE = "save"  # the parameter that tells a notebook where to write its files


@dataclass
class Grid:
    """`vary` lists each swept parameter's values; `fixed` holds for every point."""

    notebook: str
    vary: dict[str, list[Any]] = field(default_factory=dict)
    fixed: dict[str, Any] = field(default_factory=dict)
    x: str = ""
    y: str = ""


class _Loader(yaml.BaseLoader):
    """Keeps every value as typed (YAML proper reads 1:3 as 63), and refuses a repeated key."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        mapping = super().construct_mapping(node, deep)
        if len(mapping) < len(node.value):
            raise ValueError(f"line {node.start_mark.line + 1}: a key is repeated in this block")
        return mapping


def read_grid(name: str) -> Grid:
    """The grid in a YAML file, a bundled grid by name, or an empty grid over a notebook."""
    path, bundled = Path(name), NOTEBOOKS / "grids" / f"{name}.yml"
    if path.suffix.lower() not in (".yml", ".yaml"):
        if not bundled.is_file():
            return Grid(name)
        path = bundled
    with reading(path) as content:
        try:
            settings = yaml.load(decoded(content, words_matter=True), _Loader)
        except (yaml.YAMLError, RecursionError) as error:
            raise ValueError(f"it is not valid YAML: {error}") from None
        if not isinstance(settings, dict) or "notebook" not in settings:
            raise ValueError("a grid names its notebook, as in 'notebook: 07_your_own_code'")
        if (version := settings.pop("version", "1")) != "1":
            raise ValueError(f"it has format version {version}; this release reads 1")
        for key, value in settings.items():
            parameters.refuse_unknown(key, list(Grid.__dataclass_fields__), "setting")
            instance(value, dict if key in ("vary", "fixed") else str, key)
        grid = Grid(**settings)
    grid.vary = {name: parameters.items(values) for name, values in grid.vary.items()}
    if (path.parent / grid.notebook).is_file():
        grid.notebook = str(path.parent / grid.notebook)
    return grid


def _contents(value: Any) -> str:
    """A fingerprint of the files that `value` names, so that editing one reruns its points."""
    try:
        paths = [Path(str(item)) for item in [value, *parameters.items(value)]]
        return digest([path.read_bytes().hex() for path in paths if path.is_file()])
    except (OSError, ValueError):
        return ""


def _finished_rows(finished: Path) -> list[Fields] | None:
    """The rows of an earlier run of a point, unless there was none or it is outdated."""
    if not finished.exists():
        return None
    record = jsonfile.load(finished, "sweep point")
    # Format version 1 does not say which methods a point used, so it may be any of them.
    changed = methods.changed_since(record, record.get("methods", methods.VERSIONS))
    if changed:
        methods.warn_outdated(finished, changed, methods.REDONE)
        for path in finished, finished.with_suffix(".ipynb"):
            if path.exists():
                methods.set_aside(path)
        return None
    _, _, rows = records.fields_of({"methods": {}} | record, "parameters", "methods", "rows")
    return list(rows)


def _run_point(notebook: Path, values: Fields, folder: Path) -> list[Fields]:
    """The rows that the notebook reports, from an earlier run of the same point if there is one."""
    code = [cell.source for cell in nbformat.read(notebook, 4).cells if cell.cell_type == "code"]
    inputs = [
        (name, value, _contents(None if name == _SAVE else value))
        for name, value in sorted(values.items())
    ]
    finished = folder / f"{notebook.stem}-{digest([code, inputs])}.json"
    rows = _finished_rows(finished)
    if rows is not None:
        print("  finished earlier", flush=True)
        return rows
    executed = finished.with_suffix(".ipynb")
    bundle.execute(notebook, executed, values, bar=False)
    rows = reported(executed)
    if not rows:
        raise ValueError(f"{notebook.name} reports nothing; end it with a call of `report`")
    record = {"parameters": values, "methods": reported_methods(executed), "rows": rows}
    jsonfile.save(finished, "sweep point", record)
    return rows


def _own_place_to_save(grid: Grid, point: Fields) -> Fields:
    """A value of `save` for this point alone, so that no point overwrites another's files."""
    shared = parameters.text((grid.fixed | point).get(_SAVE))
    others = {name: value for name, value in point.items() if name != _SAVE}
    if not shared or not others:
        return {}
    words = re.findall(r"[^\W_]+", " ".join(f"{name} {value}" for name, value in others.items()))
    label = f"{'_'.join(words)[:60]}-{digest(others)[:6]}"  # 1/2 and 1.2 have the same words
    path = Path(shared)
    if path.suffix.lower() == ".json":
        return {_SAVE: str(path.with_stem(f"{path.stem}-{label}"))}
    return {_SAVE: str(path / label)}


def _plot(grid: Grid, rows: list[dict[str, Any]], columns: list[str], path: Path) -> None:
    x, y = grid.x or next(iter(grid.vary)), grid.y or columns[0]
    for name in (x, y):
        parameters.refuse_unknown(name, [*grid.vary, *columns], "column to plot")
    try:
        places: list[Any] = [parameters.number(row.get(x)) for row in rows]
    except ValueError:
        places = [str(row.get(x)) for row in rows]
    series: dict[str, list[tuple[Any, float]]] = {}
    for place, row in zip(places, rows, strict=True):
        names = [name for name in dict.fromkeys([*grid.vary, "code"]) if name != x and name in row]
        if isinstance(row.get(y), int | float):
            label = ", ".join(f"{name} {row[name]}" for name in names)
            series.setdefault(label, []).append((place, row[y]))
    plots.save_series(series, x, y, path)


def sweep(grid: Grid, folder: Path) -> int:
    """Run the unfinished points into `folder`, and write the results. Returns how many failed."""
    notebook = bundle.find(grid.notebook)
    known = bundle.parameter_names(notebook)
    for name in [*grid.vary, *grid.fixed]:
        parameters.refuse_unknown(name, known)
    if not grid.vary or not all(grid.vary.values()):
        raise ValueError("there is nothing to sweep; give values, as in --vary seed=1,2,3")
    total = whole(math.prod(map(len, grid.vary.values())), "the number of points", 1, MAX_POINTS)
    rows, columns, failed = [], [], 0
    for k, values in enumerate(product(*grid.vary.values()), 1):
        point = dict(zip(grid.vary, values, strict=True))
        typed = {name: v if isinstance(v, int | float) else str(v) for name, v in point.items()}
        print(f"[{k}/{total}]", ", ".join(f"{name}={v}" for name, v in typed.items()), flush=True)
        place = _own_place_to_save(grid, point)
        typed |= place
        try:
            found = _run_point(notebook, grid.fixed | point | place, folder / "points")
        except ValueError as error:
            print(f"  failed: {error}", file=sys.stderr, flush=True)
            rows.append(typed | {"status": "failed", "error": str(error)})
            failed += 1
            continue
        for row in found:  # a result that is named like a swept parameter gets its own column
            row = {f"{name}_result" if name in point else name: v for name, v in row.items()}
            rows.append(typed | {"status": "done"} | row)
            columns += [name for name in row if name not in columns]
    write_table(folder / "sweep.csv", rows)
    print(f"{total - failed} of {total} points done; the table is {folder / 'sweep.csv'}")
    if columns:
        _plot(grid, [row for row in rows if row["status"] == "done"], columns, folder / "sweep")
        print(f"The plot is {folder / 'sweep.png'}, and also a PDF")
    return failed
