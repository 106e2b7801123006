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
    def checksums(self) -> dict[str, str]:
        """Those of the files that the typed values name."""
        return {path: opened.checksum(content) for path, content in self.files.items()}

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
    rewritten: tuple[str, ...] = ()  # the inputs to whose copies it wrote


def _files_under(place: str) -> list[Path]:
    """The file `place`, or the files in that folder."""
    if not place:  # as a path, that would be the whole working directory
        return []
    return [path for path in [Path(place), *Path(place).rglob("*")] if path.is_file()]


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

        sent, brought_back = {copies.of[path] for path in contents}, {}
        for path in filter(None, [str(point.executed), point.save]):
            for file in set(_files_under(str(copies.of[path]))) - sent:
                brought_back[str(Path(path, file.relative_to(copies.of[path])))] = file.read_bytes()
        rewritten = tuple(
            path
            for path, content in contents.items()
            if not opened.still_hold({str(copies.of[path]): opened.checksum(content)})
        )
    restored = copies.restored
    read = {restored(path): checksum for path, checksum in outcome.read.items()}
    read_in_place = {path: own for path, own in outcome.read.items() if restored(path) == path}
    return outcome._replace(
        error=restored(outcome.error),
        rows=[{name: restored(value) for name, value in row.items()} for row in outcome.rows],
        read=read | read_in_place,
        saved={restored(path): checksum for path, checksum in outcome.saved.items()},
        brought_back=brought_back,
        rewritten=rewritten,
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

    before, in_place = stamps_now(), None
    has_same_files = set(inputs.named_files(point.typed)) == set(point.files)
    if has_same_files and opened.still_hold(point.checksums):
        in_place = _run(point.notebook, point.executed, point.values)
        if stamps_now() == before and _has_read_the_defaults(point, in_place):
            return in_place
    on_copies = _run_on_copies(point, _places(point))
    if not on_copies.rewritten:
        return on_copies
    # The notebook writes to such a file itself, as to a log. That must reach the real one, once.
    outcome = in_place or _run(point.notebook, point.executed, point.values)
    notice = f"the notebook writes to {on_copies.rewritten[0]}, so edit no file during this sweep"
    return outcome._replace(notices=[*outcome.notices, notice])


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
    named = {Path(path): own for path, own in point.checksums.items()}  # as in its fingerprint
    read = {path: own for path, own in outcome.read.items() if named.get(Path(path)) != own}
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
    if point.default_files:
        return f"it does not say what {next(iter(point.default_files))} held"
    misread = declared.misread_as_text(point.notebook, point.typed, point.values)
    return f"it was given {', '.join(misread)} as text" if misread else ""


def earlier_run(point: Point) -> tuple[list[Fields], dict[str, str]]:
    """The rows of an earlier run of `point` and its files' checksums, if that run still holds."""
    finished = point.executed.with_suffix(".json")
    if not finished.exists():
        return [], {}
    kept = jsonfile.load(finished, "sweep point")
    if reason := _why_outdated(point, kept):
        message = f"{finished} is outdated: {reason}. {methods.REDONE}"
        warnings.warn(message, methods.OutdatedWarning, stacklevel=2)
        for path in filter(Path.exists, [finished, point.executed]):
            methods.set_aside(path)
        return [], {}
    if "files" not in kept and point.save and not _files_under(point.save):
        return [], {}  # before format version 3, a point did not list what it saved
    complete: Fields = {"methods": {}, "files": {}} | kept
    _, _, files, rows = records.fields_of(complete, "parameters", "methods", "files", "rows")
    return (list(rows), files) if opened.still_hold(files) else ([], {})
