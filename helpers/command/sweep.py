"""Run one notebook over a grid of parameters, and gather a CSV file and a plot."""

import math
import re
import sys
import time
from concurrent.futures import Executor, as_completed
from dataclasses import asdict, dataclass, field
from difflib import get_close_matches
from itertools import product
from pathlib import Path
from typing import Any

import yaml
from tqdm import tqdm

from helpers.command import bundle, execution, points
from helpers.command.execution import LEFT_OUT
from helpers.command.points import SAVE
from helpers.files.text import decoded, reading
from helpers.files.writing import write_table
from helpers.show import parameters, plots
from helpers.show.notebook import reported
from helpers.study.results import NOTEBOOKS
from helpers.support.checkpoints import digest
from helpers.support.jsonfile import Fields, write_atomically
from helpers.support.validation import instance, whole
from helpers.support.workers import CORES

MAX_POINTS = 10_000
_BY_CHANNEL = ["erasure", "ebn0", "ber", "mean_iterations"]  # columns that only some points have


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


def _own_place_to_save(grid: Grid, point: Fields) -> Fields:
    """A value of `save` for this point alone, so that no point overwrites another's files."""
    shared = parameters.text((grid.fixed | point).get(SAVE))
    others = {name: value for name, value in point.items() if name != SAVE}
    if not shared or not others:
        return {}
    words = re.findall(r"[^\W_]+", " ".join(f"{name} {value}" for name, value in others.items()))
    label = f"{'_'.join(words)[:60]}-{digest(others)[:6]}"  # 1/2 and 1.2 have the same words
    path = Path(shared)
    if path.suffix.lower() == ".json":
        return {SAVE: str(path.with_stem(f"{path.stem}-{label}"))}
    return {SAVE: str(path / label)}


def _plot(grid: Grid, rows: list[Fields], path: Path) -> None:
    columns = list(dict.fromkeys(name for row in rows for name in row))
    x, y = grid.x or columns[0], grid.y or columns[columns.index("status") + 1]
    for name in (x, y):
        parameters.refuse_unknown(name, columns, "column to plot")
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


def _check_axes(grid: Grid, sample: list[Fields], unsure: set[str], likeness: float) -> None:
    """Refuse a column to plot that is not in a `sample` of rows, but has this `likeness` to one.

    Other points may have more columns, so the `unsure` names pass.
    """
    columns = list(dict.fromkeys([*grid.vary, *(name for row in sample for name in row)]))
    for name in filter(None, [grid.x, grid.y] if sample else []):
        if name.removesuffix("_result") not in unsure and get_close_matches(
            name, columns, 1, likeness
        ):
            parameters.refuse_unknown(name, columns, "column to plot")


def _claim(folder: Path, described: bytes) -> None:
    """Take `folder` for the sweep `described`. The table and plot of any other move aside."""
    paths = (folder / f"sweep.{ending}" for ending in ("grid.yml", "csv", "png", "pdf"))
    old = {path.name: path.read_bytes() for path in paths if path.exists()}
    if old and old.get("sweep.grid.yml") != described:
        aside = folder / "earlier" / digest([file.hex() for file in old.values()])[:8]
        aside.mkdir(parents=True, exist_ok=True)
        for name in old:
            (folder / name).replace(aside / name)
        print(f"The table and plot of another sweep are now in {aside}")
    write_atomically(folder / "sweep.grid.yml", described)


def _rows(varied: Fields, status: str, found: list[Fields]) -> list[Fields]:
    """A point's part of the table. A result named like a swept parameter gets its own column."""
    typed = {name: v if isinstance(v, int | float) else str(v) for name, v in varied.items()}
    renamed = ({name + "_result" * (name in typed): v for name, v in row.items()} for row in found)
    return [typed | {"status": status} | row for row in renamed]


def _written(folder: Path, described: bytes, table: dict[int, list[Fields]]) -> list[Fields]:
    """Write the rows so far, in the order of the grid. Returns those that are done."""
    rows = [row for number in sorted(table) for row in table[number]]
    _claim(folder, described)  # every time, since another sweep may be running in this folder
    write_table(folder / "sweep.csv", rows)
    return [row for row in rows if row["status"] == "done"]


def _progress(finished: int, total: int, varied: Fields) -> str:
    return f"[{finished}/{total}] " + ", ".join(f"{name}={v}" for name, v in varied.items())


def _checked_points(grid: Grid, known: list[str]) -> list[Fields]:
    """The values that set each point apart, for a notebook with the `known` parameters."""
    for name in [*grid.vary, *grid.fixed]:
        parameters.refuse_unknown(name, known)
    if not grid.vary or not all(grid.vary.values()):
        raise ValueError("there is nothing to sweep; give values, as in --vary seed=1,2,3")
    whole(math.prod(map(len, grid.vary.values())), "the number of points", 1, MAX_POINTS)
    varied = (dict(zip(grid.vary, values, strict=True)) for values in product(*grid.vary.values()))
    return [point | _own_place_to_save(grid, point) for point in varied]


def sweep(
    grid: Grid,
    folder: Path,
    jobs: int = CORES,
    executor: Executor | None = None,
    left_out: tuple[str, ...] = LEFT_OUT,
) -> int:
    """Run the unfinished points into `folder`, and write the results. Returns how many failed.

    They run `jobs` at a time, by default one for each core, or else on the `executor`.
    """
    notebook = bundle.find(grid.notebook)
    known, sample = bundle.parameter_names(notebook), reported(notebook)
    code = [c.source for c in execution.without(notebook, left_out).cells if c.cell_type == "code"]
    keys = set(re.findall(r"""(\w+)[="']""", "\n".join(code))) - set(known)
    varied, unsure = _checked_points(grid, known), {*_BY_CHANNEL, *grid.vary, *keys}
    _check_axes(grid, sample, unsure, likeness=0)
    marks = [points.fingerprint(code, grid.fixed | own) for own in varied]
    settings = yaml.safe_dump({"version": 1} | asdict(grid), sort_keys=False)
    described = f"# {digest(marks)}\n{settings}".encode()
    table, waiting, failed = {}, {}, 0
    for number, own in enumerate(varied):
        executed = folder / "points" / f"{notebook.stem}-{marks[number]}.ipynb"
        point = points.Point(notebook, executed, grid.fixed | own, left_out)
        if found := points.earlier_rows(point):
            table[number] = _rows(own, "done", found)
            print(f"{_progress(len(table), len(varied), own)}: finished earlier")
        else:
            waiting[number] = point
    done, started = _written(folder, described, table), time.monotonic()

    with execution.side_by_side(jobs) as threads:
        runs = {points.start(point, threads, executor): k for k, point in waiting.items()}
        for count, run in enumerate(as_completed(runs), 1):
            number = runs.pop(run)
            own, left = varied[number], (time.monotonic() - started) / count * len(runs)
            progress = _progress(len(table) + 1, len(varied), own)
            print(f"{progress}: {tqdm.format_interval(left)} left", flush=True)
            try:
                table[number] = _rows(own, "done", points.finish(waiting[number], run))
            except ValueError as error:
                print(f"  failed: {error}", file=sys.stderr)
                table[number] = _rows(own, "failed", [{"error": str(error)}])
                failed += 1
            done = _written(folder, described, table)
            _check_axes(grid, sample + done, unsure, likeness=0.8)

    print(f"{len(varied) - failed} of {len(varied)} points done; the table is {folder}/sweep.csv")
    if done:
        _plot(grid, done, folder / "sweep")
        print(f"The plot is {folder / 'sweep.png'}, and also a PDF")
    return failed
