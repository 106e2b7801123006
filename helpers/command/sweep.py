"""Running one notebook over a grid of parameters."""

import sys
import time
from concurrent.futures import Executor, as_completed
from dataclasses import asdict
from difflib import get_close_matches
from pathlib import Path

import yaml
from tqdm import tqdm

from helpers.command import bundle, chart, declared, execution, points
from helpers.command.execution import LEFT_OUT
from helpers.command.grid import Grid, combinations
from helpers.command.inputs import Inputs
from helpers.command.points import Outcome, Point
from helpers.command.table import Table
from helpers.show import parameters
from helpers.show.notebook import reported
from helpers.support.checkpoints import digest
from helpers.support.jsonfile import Fields
from helpers.support.workers import CORES

_MISSPELT = 0.8  # a name with this likeness to a column is taken for a slip


def _refuse_misspelt_axes(grid: Grid, sample: list[Fields], table: Table) -> None:
    """Other points may report more columns than the `sample`, so only a near miss is refused."""
    rows = [*sample, *(row for point in table.done() for row in point)]
    columns = chart.columns_of([dict.fromkeys(grid.vary), *rows])
    results = [name for name in columns if name not in grid.vary]  # ebn0 is no slip for ebn0s
    for name in grid.x, grid.y:
        is_near = get_close_matches(name, results, 1, _MISSPELT)
        if is_near and name.removesuffix("_result") not in columns:
            parameters.refuse_unknown(name, columns, "column to plot")


class _Notices:
    """Says once each thing that the points' runs have noticed."""

    def __init__(self) -> None:
        self._said: set[str] = set()
        self._first_read: dict[str, str] = {}

    def expect(self, checksums: dict[str, str]) -> None:
        """Remember what these files held at the start."""
        self._first_read |= checksums

    def tell(self, outcome: Outcome) -> None:
        notices = list(outcome.notices)
        for path, checksum in outcome.read.items():
            if self._first_read.setdefault(path, checksum) != checksum:
                notices.append(
                    f"{path} has changed during the sweep, so the table mixes its versions. Unless "
                    "the notebook writes that file itself, run the same command again."
                )
        for notice in notices:
            if notice not in self._said:
                self._said.add(notice)
                print(f"  note: {notice}", file=sys.stderr)


def _plan(
    grid: Grid, path: Path, folder: Path, left_out: tuple[str, ...]
) -> tuple[list[tuple[Fields, Point]], bytes]:
    """Read all the inputs. Returns each point with its varied values, and sweep.grid.yml."""
    notebook, inputs = execution.without(path, left_out), Inputs()
    defaults = declared.defaults(notebook)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    planned, fingerprints = [], []
    for varied in combinations(grid, defaults):
        typed = grid.fixed | varied
        unset = {name: value for name, value in defaults.items() if name not in typed}
        fingerprints.append(inputs.fingerprint(code, typed))
        executed = folder / "points" / f"{path.stem}-{fingerprints[-1]}.ipynb"
        files, default_files = inputs.of(typed), inputs.readable(unset)
        planned.append((varied, Point(notebook, executed, typed, defaults, files, default_files)))
    settings = yaml.safe_dump({"version": 1} | asdict(grid), sort_keys=False)
    return planned, f"# {digest(fingerprints)}\n{settings}".encode()


def _progress(ended: int, total: int, varied: Fields) -> str:
    values = ", ".join(f"{name}={value}" for name, value in varied.items())
    return f"[{ended}/{total}] {values}"


def _draw(grid: Grid, table: Table) -> None:
    drawn = chart.chart_of(grid, table.done())
    figure = chart.figure_of(drawn)
    picture = table.keep("png", chart.file_of(figure, "png"))
    table.keep("pdf", chart.file_of(figure, "pdf"))
    print(f"The plot is {picture}, and also a PDF")
    if drawn.left_out:
        print(f"It leaves out {drawn.left_out} of the points, which lack {drawn.x} or {drawn.y}")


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
    path = bundle.find(grid.notebook)
    planned, described = _plan(grid, path, folder, left_out)
    table, notices, waiting = Table(folder, described), _Notices(), []
    for number, (varied, point) in enumerate(planned):
        rows, files = points.earlier_run(point)
        notices.expect(files | point.checksums)
        if rows:
            table.add(number, varied, "done", rows)
            print(f"{_progress(len(table), len(planned), varied)}: finished earlier")
        else:
            waiting.append(number)
    stored_report = reported(path)
    _refuse_misspelt_axes(grid, stored_report, table)
    table.write()

    started = time.monotonic()
    with execution.side_by_side(jobs) as threads:
        runs = {}
        for number in waiting:
            _, point = planned[number]
            runs[points.start(point, threads, executor)] = number
        for count, run in enumerate(as_completed(runs), 1):
            number = runs.pop(run)
            varied, point = planned[number]
            left = tqdm.format_interval((time.monotonic() - started) / count * len(runs))
            print(f"{_progress(len(table) + 1, len(planned), varied)}: {left} left", flush=True)
            try:
                outcome = points.finish(point, run)
            except ValueError as error:
                print(f"  failed: {error}", file=sys.stderr)
                table.add(number, varied, "failed", [{"error": str(error)}])
            else:
                notices.tell(outcome)
                table.add(number, varied, "done", outcome.rows)
            table.write()
            _refuse_misspelt_axes(grid, stored_report, table)

    done = len(table.done())
    print(f"{done} of {len(planned)} points done; the table is {table.write()}")
    if done:
        _draw(grid, table)
    return len(planned) - done
