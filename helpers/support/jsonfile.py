"""Versioned JSON files, written so that a crash never leaves half of one."""

import json
import os
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from helpers.support.paths import PathLike, expanded

VERSION = 1  # the format version of every kind of file that _NEWEST does not list
_NEWEST = {
    "design": 2,  # adds "gc_rows"
    "code": 2,  # adds "systematic"
    "sweep point": 4,  # adds "values"; 3 adds "files"; 2 adds "methods", also to the next two
    "result": 3,  # these two add the iterations of a count
    "checkpoint": 3,
}

Fields = dict[str, Any]  # a JSON object
Answer = TypeVar("Answer")

_PAUSES = (0.01, 0.03, 0.1, 0.3)  # seconds between tries at a file that another program holds


def patiently(use_file: Callable[[], Answer]) -> Answer:
    """Call `use_file`, and again if it is denied.

    Windows denies access to a file while another program has it open. A virus scanner or a
    backup does that for a moment to every file that changes.
    """
    for pause in _PAUSES:
        with suppress(PermissionError):
            return use_file()
        time.sleep(pause)
    return use_file()


def write_atomically(path: PathLike, content: bytes) -> None:
    """Replace `path` in one step. On any failure the old file stays as it was."""
    path = expanded(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex[:16]}.partial")  # short, for Windows
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        patiently(lambda: partial.replace(path))
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with suppress(OSError):
            partial.unlink()


def _formatted(value: object, indent: str = "") -> str:
    """JSON with each innermost list or record on one line."""
    flat = json.dumps(value)
    if isinstance(value, dict):
        labelled = [(f"{json.dumps(str(key))}: ", item) for key, item in value.items()]
    elif isinstance(value, list):
        labelled = [("", item) for item in value]
    else:
        return flat
    if len(flat) < 100 or not any(isinstance(item, dict | list) for _, item in labelled):
        return flat
    deeper = indent + " "
    lines = [deeper + label + _formatted(item, deeper) for label, item in labelled]
    opening, closing = flat[0], flat[-1]
    return opening + "\n" + ",\n".join(lines) + "\n" + indent + closing


def save(path: PathLike, kind: str, fields: Fields, version: int | None = None) -> None:
    """Write `fields` under a header with the `kind` of file and its format version.

    The version is the newest, unless the caller knows that an older one holds everything.
    """
    header = {"format": f"pd-gldpc {kind}", "version": version or _NEWEST.get(kind, VERSION)}
    write_atomically(path, (_formatted(header | fields) + "\n").encode())


def _distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        raise ValueError("a key appears twice in one JSON object")
    return record


def parse(text: str, kind: str) -> Fields:
    """The fields of a file of this `kind`, or a ValueError that says why it is not one."""
    try:
        record = json.loads(text, object_pairs_hook=_distinct)
    except (json.JSONDecodeError, RecursionError) as error:
        raise ValueError(f"it is not valid JSON: {error}") from None
    found = record.pop("format", None) if isinstance(record, dict) else None
    if found != f"pd-gldpc {kind}":
        raise ValueError(f"its \"format\" should be 'pd-gldpc {kind}', but is {found!r}")
    version = record.pop("version", None)
    newest = _NEWEST.get(kind, VERSION)
    if version not in range(1, newest + 1):
        raise ValueError(f"it has format version {version!r}; this release reads up to {newest}")
    if not record:
        raise ValueError(f"it announces a {kind} of format version {version}, but holds nothing")
    return record


def load(path: PathLike, kind: str) -> Fields:
    """`parse` on a file, with its name in any error."""
    try:
        return parse(patiently(Path(path).read_bytes).decode("utf-8-sig"), kind)
    except ValueError as error:
        raise ValueError(f"{path} cannot be read as a {kind}: {error}") from None
