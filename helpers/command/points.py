"""One point of a sweep: running it here or on another machine, and keeping what it reports."""

from concurrent.futures import Executor, Future
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from helpers.command.execution import execute
from helpers.files import records
from helpers.show import parameters
from helpers.show.notebook import reported, reported_methods
from helpers.support import jsonfile, methods
from helpers.support.checkpoints import digest
from helpers.support.jsonfile import Fields, write_atomically

SAVE = "save"  # the parameter that tells a notebook where to write its files


class Point(NamedTuple):
    """A notebook with its values. Once it is finished, its rows are kept beside `executed`."""

    notebook: Path
    executed: Path
    values: Fields
    left_out: tuple[str, ...]  # the tags of cells that are not run


class Outcome(NamedTuple):
    """How a run ended."""

    error: str  # empty if there was none
    made: dict[Path, bytes]  # the files that it wrote on another machine, by their places here


def _named_files(name: str, value: Any) -> list[str]:
    """The files that the parameter `name` gives the notebook to read."""
    try:
        words = [] if name == SAVE else map(str, [value, *parameters.items(value)])
        return [word for word in words if Path(word).is_file()]
    except (OSError, ValueError):
        return []


def fingerprint(code: list[str], values: Fields) -> str:
    """It changes with the cells that are run, with the `values`, and with the files they name."""
    inputs = []
    for name, value in sorted(values.items()):
        contents = [Path(file).read_bytes().hex() for file in _named_files(name, value)]
        inputs.append((name, value, digest(contents)))
    return digest([code, inputs])


def _run_here(point: Point) -> Outcome:
    """Run a point with this machine's files."""
    try:
        execute(point.notebook, point.executed, point.values, False, point.left_out)
    except ValueError as error:
        return Outcome(str(error), {})
    return Outcome("", {})


def _redirected(value: Any, places: dict[str, Path]) -> Any:
    """`value`, with the paths that it is or lists replaced by their `places`."""
    if str(value) in places:
        return str(places[str(value)])
    if any(path in str(value) for path in places):
        return [str(places.get(str(item), item)) for item in parameters.items(value)]
    return value


def _run_elsewhere(point: Point, inputs: dict[str, bytes]) -> Outcome:
    """Run a point without a shared disk. Each of its paths gets a temporary folder of its own."""
    outputs = [str(point.executed), *filter(None, [parameters.text(point.values.get(SAVE))])]
    with TemporaryDirectory() as folder:
        places = {path: Path(folder, digest(path), Path(path).name) for path in [*inputs, *outputs]}
        for path, content in inputs.items():
            write_atomically(places[path], content)
        values = {name: _redirected(value, places) for name, value in point.values.items()}
        notebook, executed = places[str(point.notebook)], places[str(point.executed)]
        error, made = _run_here(Point(notebook, executed, values, point.left_out))
        for path in outputs:
            for file in filter(Path.is_file, places[path].parent.rglob("*")):
                made[Path(path).parent / file.relative_to(places[path].parent)] = file.read_bytes()
    for path, place in places.items():
        error = error.replace(str(place), path)
    return Outcome(error, made)


def start(point: Point, threads: Executor, cluster: Executor | None) -> Future[Outcome]:
    """Hand `point` to the `cluster`, with the files that it needs, or else to our `threads`."""
    if cluster is None:
        return threads.submit(_run_here, point)
    files = [file for name, value in point.values.items() for file in _named_files(name, value)]
    if any(Path(file).name.lower().startswith("ldpc_pcm") for file in files):
        raise ValueError("the authors' files cannot be sent together; save them with write_code")
    inputs = {file: Path(file).read_bytes() for file in [str(point.notebook), *files]}
    return cluster.submit(_run_elsewhere, point, inputs)


def finish(point: Point, run: Future[Outcome]) -> list[Fields]:
    """Keep what a `run` has made, and return the rows that it reported."""
    try:
        outcome = run.result()
    except Exception as error:  # Dask gives a point up once it has lost several workers
        raise ValueError(f"it could not be run: {error!r}") from None
    for path, content in outcome.made.items():
        write_atomically(path, content)
    rows = [] if outcome.error else reported(point.executed)
    if not rows:
        silent = f"{point.notebook.name} reports nothing; end it with a call of `report`"
        raise ValueError(outcome.error or silent)
    record = {"parameters": point.values, "methods": reported_methods(point.executed), "rows": rows}
    jsonfile.save(point.executed.with_suffix(".json"), "sweep point", record)
    return rows


def earlier_rows(point: Point) -> list[Fields]:
    """The rows of an earlier run of `point`, unless there was none or it is outdated."""
    finished = point.executed.with_suffix(".json")
    if not finished.exists():
        return []
    record = jsonfile.load(finished, "sweep point")
    # Format version 1 does not say which methods a point used, so it may be any of them.
    if changed := methods.changed_since(record, record.get("methods", methods.VERSIONS)):
        methods.warn_outdated(finished, changed, methods.REDONE)
        for path in filter(Path.exists, [finished, point.executed]):
            methods.set_aside(path)
        return []
    _, _, rows = records.fields_of({"methods": {}} | record, "parameters", "methods", "rows")
    return list(rows)
