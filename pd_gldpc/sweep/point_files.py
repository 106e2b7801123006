"""The JSON file in which a finished point of a sweep is kept, and whether it can be reused.

It lies beside the point's executed notebook. It holds the values as typed and as the notebook got
them, the reported rows, the versions of the methods behind them, and the checksums of the files
that the point read and wrote.
"""

import re
import warnings
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path

from helpers.files import opened, records
from helpers.support import jsonfile, methods
from helpers.support.earlier import keep_copies
from helpers.support.jsonfile import Fields
from helpers.support.paths import at_home
from pd_gldpc.running import declared
from pd_gldpc.sweep.inputs import files_under
from pd_gldpc.sweep.points import Ending, SweepPoint, ending_of

_KIND = "sweep point"
_CHANGES_FOLDER = re.compile(r"^[^#\n]*\bchdir\(|^\s*%(cd|pushd)\b", re.MULTILINE)


def _path_of(point: SweepPoint) -> Path:
    return point.executed.with_suffix(".json")


def _read_besides_inputs(point: SweepPoint, ending: Ending) -> dict[str, str]:
    """The checksums of what the run read, but for those that are in the point's fingerprint."""
    in_fingerprint = {Path(path): checksum for path, checksum in point.checksums.items()}
    besides = {}
    for path, checksum in ending.read.items():
        if in_fingerprint.get(Path(path)) != checksum:
            besides[path] = checksum
    return besides


def _files_of_a_worker(point: SweepPoint, read: dict[str, str]) -> list[str]:
    """Those of the files that a worker has `read` which are missing here, or differ."""
    unsent = (path for path in read if path not in point.files | point.default_files)
    return [path for path in unsent if not opened.still_hold({path: read[path]})]


def finish(point: SweepPoint, run: Future[Ending], on_cluster: bool = False) -> Ending:
    """Keep what a `run` has made. If it has failed, a ValueError says why."""
    ending = ending_of(run)
    read = _read_besides_inputs(point, ending)
    if on_cluster and (foreign := _files_of_a_worker(point, read)):
        warnings.warn(
            f"WARNING: a worker has used its own {', '.join(foreign)}, which is missing on this "
            "machine, or differs. That point's row is in the table, but is never reused.",
            stacklevel=2,
        )
        return ending._replace(read={})
    record = {
        "parameters": point.typed,
        "values": point.values,
        "methods": ending.methods,
        "files": read | ending.saved,
        "rows": ending.rows,
    }
    jsonfile.save(_path_of(point), _KIND, record)
    return ending._replace(read=read)


def keep_edited_files(points: list[SweepPoint]) -> dict[Path, Path | None]:
    """Copy aside each file that was saved by a point, and that these `points` would overwrite.

    A file is spared that if it is still as some point left it. Returns where each copy is.
    """
    there = [file for point in points for file in files_under(point.save)]
    if not there:
        return {}
    left: dict[Path, list[str]] = {}
    for path in points[0].executed.parent.rglob("*.json"):  # also of outdated and other points
        with suppress(ValueError, AttributeError):  # it is damaged, or no point's file
            for file, checksum in jsonfile.load(path, _KIND).get("files", {}).items():
                # An earlier release saved below a folder ~, and the user may have moved that home.
                for place in Path(file), at_home(Path(file)):
                    left.setdefault(place.absolute(), []).append(checksum)
    copies = {}
    for file in there:
        checksums = left.get(file.absolute())
        if checksums and opened.checksum(file.read_bytes()) not in checksums:
            copies[file] = keep_copies(file.parent, [file.name])
    return copies


def _lists_its_files(record: Fields) -> bool:
    """Before format version 3, a point did not list what it had read and saved."""
    return "files" in record


def _fault_before_version_4(point: SweepPoint, record: Fields) -> str | None:
    """Why release 0.8.0 or an earlier one may have got this point wrong, if it may have."""
    if "values" in record:
        return None
    by_annotation = declared.typed_by_annotation(point.notebook)
    was_text = {
        name: typed
        for name, typed in point.typed.items()
        if name in by_annotation or str(typed).strip().lower() in ("y", "n")
    }
    if misread := declared.misread_as_text(point.notebook, was_text, point.values):
        return f"it was given {', '.join(misread)} as text"
    code = "\n".join(cell.source for cell in point.notebook.cells if cell.cell_type == "code")
    has_relative_path = not all(Path(file).is_absolute() for file in record.get("files", {}))
    if has_relative_path and _CHANGES_FOLDER.search(code):
        return "it does not say in which folder it found its files"
    return None


def _fault_before_version_3(point: SweepPoint, record: Fields) -> str | None:
    """The same for the releases whose points did not list their files."""
    if _lists_its_files(record):
        return None
    if point.default_files:
        first_file = next(iter(point.default_files))
        return f"it does not say what {first_file} held"
    misread = declared.misread_as_text(point.notebook, point.typed, point.values)
    if misread:
        return f"it was given {', '.join(misread)} as text"
    return None


def _warn_if_outdated(point: SweepPoint, record: Fields) -> bool:
    """Warn if an earlier release may have got this point wrong, and return whether that is so."""
    # Format version 1 does not say which methods a point used, so it may be any of them.
    used = record.get("methods", methods.VERSIONS)
    changed = methods.changed_since(record, used)
    if changed:
        methods.warn_outdated(_path_of(point), changed, methods.REDONE)
        return True
    fault = _fault_before_version_3(point, record) or _fault_before_version_4(point, record)
    if fault:
        message = f"{_path_of(point)} is outdated: {fault}. {methods.REDONE}"
        warnings.warn(message, methods.OutdatedWarning, stacklevel=2)
        return True
    return False


def earlier_run(point: SweepPoint) -> tuple[list[Fields], dict[str, str]]:
    """The rows of an earlier run of `point` and its files' checksums, if that run still holds.

    Otherwise both are empty, and the point must be run.
    """
    path = _path_of(point)
    if not path.exists():
        return [], {}
    record = jsonfile.load(path, _KIND)

    if _warn_if_outdated(point, record):
        methods.set_aside(path)
        if point.executed.exists():
            methods.set_aside(point.executed)
        return [], {}
    if not _lists_its_files(record) and point.save and not files_under(point.save):
        return [], {}  # what it saved is gone

    complete: Fields = {"values": {}, "methods": {}, "files": {}} | record
    *_, files, rows = records.fields_of(
        complete, "parameters", "values", "methods", "files", "rows"
    )
    if not opened.still_hold(files):
        return [], {}
    return list(rows), files
