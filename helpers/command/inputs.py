"""The files that a sweep's parameters name, as they were at its start, and copies of them."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from helpers.command.grid import SAVE
from helpers.files import authors
from helpers.files.text import MAX_BYTES
from helpers.show import parameters
from helpers.support.checkpoints import digest
from helpers.support.jsonfile import Fields, write_atomically

Contents = dict[str, bytes]  # by path


def _named_by(name: str, value: Any) -> list[str]:
    """The files that one parameter names, each followed by those that are read with it."""
    if name == SAVE:
        return []
    files = []
    try:
        for word in map(str, [value, *parameters.items(value)]):
            if Path(word).is_file():
                files += [word, *map(str, authors.companions(Path(word)))]
    except (OSError, TypeError, ValueError):  # the value is no list, or too long for a path
        pass
    return files


def named_files(values: Fields) -> list[str]:
    """The files that these parameters give a notebook to read."""
    return [file for name, value in values.items() for file in _named_by(name, value)]


class Inputs:
    """Each file is read once, so all the points of a sweep agree on its content."""

    def __init__(self) -> None:
        self._contents: Contents = {}

    def of(self, values: Fields) -> Contents:
        """The files that these parameters name."""
        return {file: self._content(file) for file in named_files(values)}

    def readable(self, values: Fields) -> Contents:
        """Of those, the ones that our readers could open. A bare word is taken for no file."""
        paths = [file for file in named_files(values) if file != Path(file).stem]
        files = [file for file in paths if os.access(file, os.R_OK)]
        small = [file for file in files if Path(file).stat().st_size <= MAX_BYTES]
        return {file: self._content(file) for file in small}

    def _content(self, file: str) -> bytes:
        if file not in self._contents:
            self._contents[file] = Path(file).read_bytes()
        return self._contents[file]

    def fingerprint(self, code: list[str], values: Fields) -> str:
        """It changes with the cells that are run, with the `values`, and with their files."""
        described = []
        for name, value in sorted(values.items()):
            contents = [self._content(file).hex() for file in _named_by(name, value)]
            described.append((name, value, digest(contents)))
        return digest([code, described])


def stamps(files: Iterable[Path]) -> dict[Path, tuple[int, ...]]:
    """For each file that exists, some numbers that change whenever it is written."""
    found: dict[Path, tuple[int, ...]] = {}
    for file in files:
        try:
            status = file.stat()
        except OSError:
            continue
        found[file] = status.st_mtime_ns, status.st_ctime_ns, status.st_size
    return found


def place_in_copy(path: str) -> tuple[str, ...]:
    """The folders and name of a copy of `path`. Files that were neighbours stay neighbours."""
    real = Path(os.path.normpath(Path(path).parent.resolve() / Path(path).name))
    return digest(real.anchor), *real.parts[1:]


class Copies:
    """Stand-ins in a temporary `folder`, for paths that each have one of these `places`."""

    def __init__(self, folder: Path, places: dict[str, tuple[str, ...]]) -> None:
        self.of = {path: folder.resolve().joinpath(*parts) for path, parts in places.items()}

    def fill(self, contents: Contents) -> None:
        """Write these files' copies."""
        for path, content in contents.items():
            write_atomically(self.of[path], content)

    def redirected(self, value: Any) -> Any:
        """`value`, with the paths that it is or lists replaced by their copies."""
        if isinstance(value, list | tuple):
            copied = type(value)(map(self.redirected, value))
            return value if list(copied) == list(value) else copied
        if not isinstance(value, str) or not any(path in value for path in self.of):
            return value
        if value in self.of:
            return str(self.of[value])
        listed = [re.escape(item) for item in map(str, parameters.items(value)) if item in self.of]
        whole_item = rf"(?<![\w./\\-])({'|'.join(listed)})(?![\w./\\-])"
        return re.sub(whole_item, lambda path: str(self.of[path[0]]), value) if listed else value

    def restored(self, value: Any) -> Any:
        """`value`, but if it is text, with the real paths in place of the copies."""
        if isinstance(value, str):
            for path, copy in self.of.items():
                value = value.replace(str(copy), path)
        return value
