"""One point of a sweep: running it on the inputs that it was given, and keeping what it reports.

A point runs on the user's own files while those are as they were at the sweep's start. Otherwise,
and on a cluster, it runs on copies.
"""

import warnings
from concurrent.futures import Executor, Future
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from nbformat import NotebookNode

from helpers.command import declared, execution, inputs
from helpers.command.grid import SAVE
from helpers.command.inputs import Contents, Copies
from helpers.files import opened, records
from helpers.show import parameters
from helpers.show.notebook import reported, reported_files, reported_methods
from helpers.support import jsonfile, methods
from helpers.support.jsonfile import Fields, write_atomically


class Point(NamedTuple):
    """A notebook with its values and files. Once it is finished, it is kept beside `executed`."""

    notebook: NotebookNode
    executed: Path
    typed: Fields  # the values that the grid sets
    defaults: Fields  # of all the notebook's parameters
    files: Contents  # those that the typed values name
    default_files: Contents  # those that the other parameters name

    @property
    def values(self) -> Fields:
        """The typed values, as the notebook gets them."""
        return declared.as_declared(self.typed, self.defaults)

    @property
    def save(self) -> str:
        """The file or folder to which the notebook is told to write, if any."""
        return parameters.text(self.typed.get(SAVE))


class Outcome(NamedTuple):
    """How a run ended."""

    error: str  # empty if there was none
    notices: list[str]
    rows: list[Fields]
    methods: dict[str, int]
    read: dict[str, str]  # the checksum of each file that our readers opened
    saved: dict[str, str]  # the checksum of each file that it wrote to `save`
    brought_back: Contents  # what it wrote among the copies, by the real paths


def _files_under(place: str) -> list[Path]:
    """The file `place`, or the files in that folder."""
    return [path for path in [Path(place), *Path(place).rglob("*")] if place and path.is_file()]


def _run(notebook: NotebookNode, executed: Path, values: Fields) -> Outcome:
    save = parameters.text(values.get(SAVE))
    before = inputs.stamps(_files_under(save))
    try:
        notices = execution.run(notebook, executed, values, bar=False)
    except ValueError as error:
        return Outcome(str(error), [], [], {}, {}, {}, {})
    after = inputs.stamps(_files_under(save))
    written = [file for file in after if after[file] != before.get(file)]
    return Outcome(
        error="",
        notices=notices,
        rows=reported(executed),
        methods=reported_methods(executed),
        read=reported_files(executed),
        saved={str(file): opened.checksum(file.read_bytes()) for file in written},
        brought_back={},
    )


def _run_on_copies(point: Point, places: dict[str, tuple[str, ...]]) -> Outcome:
    """Run a point without touching any of its paths, which may be those of another machine."""
    contents = point.default_files | point.files
    with TemporaryDirectory() as folder:
        copies = Copies(Path(folder), places)
        copies.fill(contents)
        for copy in copies.of.values():
            copy.parent.mkdir(parents=True, exist_ok=True)
        given = point.defaults | point.values
        redirected = {name: copies.redirected(value) for name, value in given.items()}
        moved = {name: new for name, new in redirected.items() if new is not given[name]}
        outcome = _run(point.notebook, copies.of[str(point.executed)], point.values | moved)

        sent = {copies.of[path]: content for path, content in contents.items()}
        brought_back = {}
        for path, copy in copies.of.items():
            for file in _files_under(str(copy)):
                content = file.read_bytes()
                if content != sent.get(file):
                    brought_back[str(Path(path, file.relative_to(copy)))] = content
    restored = copies.restored
    return outcome._replace(
        error=restored(outcome.error),
        rows=[{name: restored(value) for name, value in row.items()} for row in outcome.rows],
        read={restored(path): checksum for path, checksum in outcome.read.items()},
        saved={restored(path): checksum for path, checksum in outcome.saved.items()},
        brought_back=brought_back,
    )


def _places(point: Point) -> dict[str, tuple[str, ...]]:
    paths = [*point.files, *point.default_files, str(point.executed), point.save]
    return {path: inputs.place_in_copy(path) for path in paths if path}


def _has_read_the_defaults(point: Point, outcome: Outcome) -> bool:
    """Whether the files that the defaults name were as at the start, as far as it read them."""
    read = {Path(path): checksum for path, checksum in outcome.read.items()}
    for path, content in point.default_files.items():
        if outcome.error and not opened.still_hold({path: opened.checksum(content)}):
            return False
        if Path(path) in read and read[Path(path)] != opened.checksum(content):
            return False
    return True


def _run_here(point: Point) -> Outcome:
    """Run a point on the user's files. If those have changed by its end, run it on copies."""

    def stamps_now() -> object:
        return inputs.stamps(map(Path, inputs.named_files(point.typed)))

    before = stamps_now()
    at_start = {path: opened.checksum(content) for path, content in point.files.items()}
    if set(inputs.named_files(point.typed)) == set(at_start) and opened.still_hold(at_start):
        outcome = _run(point.notebook, point.executed, point.values)
        if stamps_now() == before and _has_read_the_defaults(point, outcome):
            return outcome
    return _run_on_copies(point, _places(point))


def start(point: Point, threads: Executor, cluster: Executor | None) -> Future[Outcome]:
    """Hand `point` to the `cluster`, or else to our `threads`."""
    if cluster is None:
        return threads.submit(_run_here, point)
    return cluster.submit(_run_on_copies, point, _places(point))


def finish(point: Point, run: Future[Outcome]) -> Outcome:
    """Keep what a `run` has made. If it has failed, a ValueError says why."""
    try:
        outcome = run.result()
    except Exception as error:  # Dask gives a point up once it has lost several workers
        raise ValueError(f"it could not be run: {error!r}") from None
    for path, content in outcome.brought_back.items():
        write_atomically(path, content)
    if outcome.error:
        raise ValueError(outcome.error)
    if not outcome.rows:
        raise ValueError("the notebook reports nothing; end it with a call of `report`")
    named = set(map(Path, point.files))  # the point's fingerprint stands for those
    read = {path: checksum for path, checksum in outcome.read.items() if Path(path) not in named}
    kept = {
        "parameters": point.typed,
        "methods": outcome.methods,
        "files": read | outcome.saved,
        "rows": outcome.rows,
    }
    jsonfile.save(point.executed.with_suffix(".json"), "sweep point", kept)
    return outcome._replace(read=read)


def _why_outdated(point: Point, kept: Fields) -> str:
    """The reason, if an earlier release may have got this point wrong."""
    # Format version 1 does not say which methods a point used, so it may be any of them.
    if changed := methods.changed_since(kept, kept.get("methods", methods.VERSIONS)):
        return f"it was made by another version of: {', '.join(changed)}"
    if "files" in kept:  # so it has format version 3 or later
        return ""
    misread = declared.misread_as_text(point.notebook, point.typed, point.values)
    return f"it was given {', '.join(misread)} as text" if misread else ""


def earlier_rows(point: Point) -> list[Fields]:
    """The rows of an earlier run of `point`, if there is one and it still holds."""
    finished = point.executed.with_suffix(".json")
    if not finished.exists():
        return []
    kept = jsonfile.load(finished, "sweep point")
    if reason := _why_outdated(point, kept):
        message = f"{finished} is outdated: {reason}. {methods.REDONE}"
        warnings.warn(message, methods.OutdatedWarning, stacklevel=2)
        for path in filter(Path.exists, [finished, point.executed]):
            methods.set_aside(path)
        return []
    if "files" not in kept and point.save and not _files_under(point.save):
        return []  # before format version 3, a point did not list what it saved
    complete = {"methods": {}, "files": {}} | kept
    _, _, files, rows = records.fields_of(complete, "parameters", "methods", "files", "rows")
    return list(rows) if opened.still_hold(files) else []
