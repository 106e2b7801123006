"""The files that a sweep's parameters name, as they were at its start, and copies of them.

When such a file changes, the running point starts over with the old content. From then on, the
points get the path of a temporary copy. If the notebook itself writes to the file, each write is
taken for an edit. Every point then runs twice, its inputs are not protected, and a notice says so.

A file that no parameter names is less well protected. *Our readers* are `read_code`,
`read_ensemble` and `component_from`.

- If its path is a parameter's default, and one of our readers opens it, the sweep keeps the old
  content. After an edit, a second run redoes the points.
- If its path is in the notebook's code, and one of our readers opens it, the later points see an
  edit. There is a warning, and a second run redoes the points.
- If the notebook opens it in another way, or imports it, the later points see an edit, and no run
  notices that.
"""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from helpers.files import opened
from helpers.show import parameters
from helpers.support.checkpoints import digest
from helpers.support.jsonfile import Fields, write_atomically
from helpers.support.paths import expanded
from pd_gldpc.formats import authors
from pd_gldpc.formats.text import MAX_BYTES
from pd_gldpc.sweep.grid import SAVE

Contents = dict[str, bytes]  # by path
_IN_A_PATH = r"[\w./\\-]"  # a letter, digit, dot, dash or slash of either kind


def _whole_item(paths: list[str]) -> str:
    """A pattern for any of these `paths`, where it is not a part of a longer one."""
    return f"(?<!{_IN_A_PATH})({'|'.join(map(re.escape, paths))})(?!{_IN_A_PATH})"


def _named_by(name: str, value: Any) -> list[str]:
    """The files that one parameter names, each followed by those that are read with it."""
    if name == SAVE:
        return []
    files = []
    try:
        for word in map(str, [value, *parameters.items(value, ranges=False)]):
            if Path(word).is_file():
                files += [word, *map(str, authors.companions(Path(word)))]
    except (OSError, TypeError, ValueError):  # the value is no list, or too long for a path
        pass
    return files


def _with_home(value: Any) -> Any:
    """`value`, in which each file that it names from `~` has its whole path."""
    if isinstance(value, list):
        return list(map(_with_home, value))
    if isinstance(value, str) and "~" in value:
        for word in dict.fromkeys([value, *parameters.items(value, ranges=False)]):
            with suppress(OSError, ValueError):  # it is too long for a path
                if not Path(word).exists() and expanded(word).is_file():
                    value = re.sub(_whole_item([word]), lambda one: str(expanded(one[0])), value)
    return value


def with_home(values: Fields) -> Fields:
    """The `values`, with the home folder for `~` in the files to read. Workers have other homes."""
    return {name: value if name == SAVE else _with_home(value) for name, value in values.items()}


def words_in(values: Fields) -> set[str]:
    """Each text that these parameters are or list, and that could name a file to read."""
    words = set()
    for value in (value for name, value in values.items() if name != SAVE):
        with suppress(TypeError):  # it is no list
            listed = [value, *parameters.items(value, ranges=False)]
            words |= {word for word in listed if isinstance(word, str)}
    return words


def named_files(values: Fields) -> list[str]:
    """The files that these parameters give a notebook to read."""
    return [file for name, value in values.items() for file in _named_by(name, value)]


def files_under(place: str) -> list[Path]:
    """The file `place`, or the files in that folder."""
    if not place:  # as a path, that would be the whole working directory
        return []
    return [path for path in [Path(place), *Path(place).rglob("*")] if path.is_file()]


class Inputs:
    """Each file is read once, so all the points of a sweep agree on its content."""

    def __init__(self) -> None:
        self._contents: Contents = {}

    def of(self, values: Fields) -> Contents:
        """The files that these parameters name."""
        return {file: self._content(file) for file in named_files(values)}

    def readable(self, values: Fields) -> Contents:
        """Of those, the ones that our readers could open. A bare word is taken for no file."""
        contents = {}
        for file in named_files(values):
            is_bare_word = file == Path(file).stem
            if is_bare_word or not os.access(file, os.R_OK):
                continue
            if Path(file).stat().st_size <= MAX_BYTES:
                contents[file] = self._content(file)
        return contents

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
        """Write these files' copies, and make the folder of every other copy."""
        for path, content in contents.items():
            write_atomically(self.of[path], content)
        for copy in self.of.values():
            copy.parent.mkdir(parents=True, exist_ok=True)

    def changed_from(self, contents: Contents) -> tuple[str, ...]:
        """The paths whose copies no longer have these `contents`."""
        changed = []
        for path, content in contents.items():
            if not opened.still_hold({str(self.of[path]): opened.checksum(content)}):
                changed.append(path)
        return tuple(changed)

    def redirected(self, value: Any) -> Any:
        """`value`, with the paths that it is or lists replaced by their copies.

        A value that names none of them comes back as the very same object. A path is replaced
        only where it is a whole item, so here "a.txt" is left alone within "data.txt":

        >>> copies = Copies(folder, {"a.txt": ("copy of a.txt",)})
        >>> first, second = copies.redirected("a.txt,data.txt").split(",")
        >>> Path(first).name, second
        ('copy of a.txt', 'data.txt')
        """
        if isinstance(value, str):
            return self._redirected_text(value)
        if isinstance(value, list | tuple):
            items = [self.redirected(item) for item in value]
            if items != list(value):
                return type(value)(items)
        return value

    def _redirected_text(self, text: str) -> str:
        if text in self.of:
            return str(self.of[text])
        if not any(path in text for path in self.of):
            return text
        listed = [
            str(item) for item in parameters.items(text, ranges=False) if str(item) in self.of
        ]
        if not listed:
            return text
        return re.sub(_whole_item(listed), lambda found: str(self.of[found[0]]), text)

    def restored(self, value: Any) -> Any:
        """`value`, but if it is text, with the real paths in place of the copies."""
        if isinstance(value, str):
            for path, copy in self.of.items():
                value = value.replace(str(copy), path)
        return value
