"""Running one notebook over a grid of parameters."""

import sys
import time
from collections.abc import Generator
from concurrent.futures import Executor, Future
from contextlib import closing
from dataclasses import asdict
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

import yaml
from tqdm import tqdm

from helpers.show import parameters
from helpers.show.notebook import reported
from helpers.support.checkpoints import digest
from helpers.support.clusters import naming_a_loss, watch_of
from helpers.support.jsonfile import Fields
from helpers.support.paths import expanded
from helpers.support.workers import CORES
from pd_gldpc.running import bundle, declared, execution
from pd_gldpc.running.execution import LEFT_OUT
from pd_gldpc.sweep import chart, point_files, points
from pd_gldpc.sweep.grid import SAVE, Grid, combinations
from pd_gldpc.sweep.inputs import Inputs, with_home
from pd_gldpc.sweep.points import Ending, SweepPoint
from pd_gldpc.sweep.table import Table, alone_in

_MISSPELT = 0.8  # a name with this likeness to a column is taken for a slip


def _refuse_misspelt_axes(grid: Grid, sample: list[Fields], table: Table) -> None:
    """Other points may report more columns than the `sample`, so only a near miss is refused."""
    rows = [*sample, *(row for point in table.done() for row in point)]
    columns = chart.columns_of([dict.fromkeys(grid.vary), *rows])
    results = [name for name in columns if name not in grid.vary]  # ebn0 is no slip for ebn0s
    for name in grid.x, grid.y:
        is_near = get_close_matches(name, results, n=1, cutoff=_MISSPELT)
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

    def tell(self, ending: Ending) -> None:
        notices = list(ending.notices)
        for path, checksum in ending.read.items():
            if self._first_read.setdefault(path, checksum) != checksum:
                notices.append(
                    f"{path} has changed during the sweep, so the table mixes its versions. Unless "
                    "the notebook writes that file itself, run the same command again."
                )
        for notice in notices:
            if notice not in self._said:
                self._said.add(notice)
                print(f"  note: {notice}", file=sys.stderr)


class _Planned(NamedTuple):
    """A point, with its place in the grid."""

    number: int
    varied: Fields  # the values that set it apart from the others
    point: SweepPoint


def _place_to_save(typed: str, default: object) -> str:
    """For "none", a notebook gets the empty text only if its default shows that it expects that."""
    place = parameters.place_to_save(typed)
    return place or (typed if default else "")


def _plan(
    grid: Grid, path: Path, folder: Path, left_out: tuple[str, ...]
) -> tuple[list[_Planned], bytes]:
    """Read all the inputs. Returns the points, and the content of sweep.grid.yml."""
    notebook = execution.without(path, left_out)
    defaults = with_home(declared.defaults(notebook))
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    inputs = Inputs()
    planned = []
    fingerprints = []
    for number, varied in enumerate(combinations(grid, defaults)):
        typed = with_home(grid.fixed | varied)
        unset = {name: value for name, value in defaults.items() if name not in typed}
        fingerprint = inputs.fingerprint(code, typed)
        if isinstance(typed.get(SAVE), str):  # only now, so that no point's name depends on a home
            typed[SAVE] = _place_to_save(typed[SAVE], defaults[SAVE])
        point = SweepPoint(
            notebook=notebook,
            executed=folder / "points" / f"{path.stem}-{fingerprint}.ipynb",
            typed=typed,
            defaults=defaults,
            files=inputs.of(typed),
            default_files=inputs.readable(unset),
        )
        planned.append(_Planned(number, varied, point))
        fingerprints.append(fingerprint)
    every_value = {name: [value] for name, value in grid.fixed.items()} | grid.vary
    declared.warn_of_unread_flags(notebook, every_value)
    settings = yaml.safe_dump({"version": 1} | asdict(grid), sort_keys=False)
    return planned, f"# {digest(fingerprints)}\n{settings}".encode()


def _progress(ended: int, total: int, varied: Fields) -> str:
    values = ", ".join(f"{name}={value}" for name, value in varied.items())
    return f"[{ended}/{total}] {values}"


def _enter_earlier_runs(planned: list[_Planned], table: Table, notices: _Notices) -> list[_Planned]:
    """Enter the points that were finished earlier into the `table`, and return the others."""
    waiting = []
    for one in planned:
        rows, files = point_files.earlier_run(one.point)
        notices.expect(files | one.point.checksums)
        if rows:
            table.add(one.number, one.varied, "done", rows)
            print(f"{_progress(len(table), len(planned), one.varied)}: finished earlier")
        else:
            waiting.append(one)
    return waiting


def _enter_run(
    one: _Planned, run: Future[Ending], table: Table, notices: _Notices, on_cluster: bool
) -> None:
    """Enter a point whose `run` has ended into the `table`, as done or as failed."""
    try:
        ending = point_files.finish(one.point, run, on_cluster)
    except ValueError as error:
        print(f"  failed: {error}", file=sys.stderr)
        table.add(one.number, one.varied, "failed", [{"error": str(error)}])
    else:
        notices.tell(ending)
        table.add(one.number, one.varied, "done", ending.rows)


def _as_they_end(
    waiting: list[_Planned], jobs: int, executor: Executor | None
) -> Generator[tuple[_Planned, Future[Ending]], None, None]:
    """Run the `waiting` points. Closing this stops the unfinished ones, on a cluster too."""
    watch = watch_of(executor)
    runs = {}
    with execution.side_by_side(jobs) as threads, naming_a_loss(watch):
        try:
            if watch and waiting:
                watch.threads()  # which meets the workers, before a point can kill an old one
            for one in waiting:
                runs[points.start(one.point, threads, executor)] = one
            for run in execution.as_they_end(runs, watch):
                yield runs.pop(run), run
        finally:
            for run in runs:
                run.cancel()


def _fill(
    table: Table,
    grid: Grid,
    planned: list[_Planned],
    stored_report: list[Fields],
    jobs: int,
    executor: Executor | None,
) -> None:
    """Enter every point into the `table`, and write that after each."""
    notices = _Notices()
    waiting = _enter_earlier_runs(planned, table, notices)
    _refuse_misspelt_axes(grid, stored_report, table)
    table.write()
    for file, aside in point_files.keep_edited_files([one.point for one in waiting]).items():
        print(f"{file} is saved anew. Your edited version is now in {aside}")

    started = time.monotonic()
    with closing(_as_they_end(waiting, jobs, executor)) as runs:
        for ended, (one, run) in enumerate(runs, 1):
            seconds_each = (time.monotonic() - started) / ended
            left = tqdm.format_interval(seconds_each * (len(waiting) - ended))
            print(f"{_progress(len(table) + 1, len(planned), one.varied)}: {left} left", flush=True)
            _enter_run(one, run, table, notices, on_cluster=executor is not None)
            table.write()
            _refuse_misspelt_axes(grid, stored_report, table)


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
    folder = expanded(folder)
    path = bundle.find(grid.notebook)
    planned, described = _plan(grid, path, folder, left_out)
    table = Table(folder, described)
    with alone_in(folder):
        _fill(table, grid, planned, reported(path), jobs, executor)
        done = len(table.done())
        print(f"{done} of {len(planned)} points done; the table is {table.write()}")
        if done:
            _draw(grid, table)
    return len(planned) - done
