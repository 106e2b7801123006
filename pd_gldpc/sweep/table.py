"""Keeping a sweep's table and plot in its folder, without losing those of another sweep.

A result with the name of a varied parameter gets the ending `_result`, and a varied parameter
`status` gets the column `status_parameter`. Text that a spreadsheet would run as a formula gets a
leading apostrophe. If Windows keeps sweep.csv from being replaced, the table goes to
sweep.new1.csv, and the plots likewise. If this sweep's notebook or input files have changed, its
old table, plot and grid move to the folder `earlier`, like those of another sweep.
"""

from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from helpers.support.earlier import keep_copies
from helpers.support.jsonfile import Fields, write_atomically
from pd_gldpc.formats.writing import csv_bytes

_GRID = "sweep.grid.yml"
_LOCK = ".sweep.lock"
_OWN_COLUMNS = ("status", "format_version")
_ENDINGS = ("csv", "png", "pdf")
_SPARES = 9  # names for a file whose own is held by another program


def _names(ending: str) -> list[str]:
    """The name of the sweep's file with this ending, and then its spare names."""
    return [f"sweep.{ending}", *(f"sweep.new{k}.{ending}" for k in range(1, _SPARES + 1))]


def _unlike(taken: Collection[str], name: str, ending: str) -> str:
    """`name`, with the `ending` as often as it takes to tell it from the `taken` ones."""
    while name in taken:
        name += ending
    return name


def column_of(parameter: str) -> str:
    """The column of a varied parameter, which gives way to the table's own."""
    return _unlike(_OWN_COLUMNS, parameter, "_parameter")


@contextmanager
def alone_in(folder: Path) -> Iterator[None]:
    """Wait until no other sweep is running in `folder`, and keep the others out."""
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / _LOCK)
    with ExitStack() as held:
        with suppress(OSError, NotImplementedError):  # some network disks have no locks
            try:
                held.enter_context(lock.acquire(timeout=0))
            except Timeout:
                print(f"Another sweep is running in {folder}. Waiting for its end.", flush=True)
                held.enter_context(lock.acquire())
        yield


class Table:
    """The rows of the points that have ended so far, in the order of the grid."""

    def __init__(self, folder: Path, described: bytes) -> None:
        self._folder = folder
        self._described = described  # the grid, under a fingerprint of all its inputs
        self._rows: dict[int, list[Fields]] = {}  # by the point's number
        self._places: dict[str, Path] = {}  # by ending: where that file was last written

    def __len__(self) -> int:
        return len(self._rows)

    def add(self, number: int, varied: Fields, status: str, results: list[Fields]) -> None:
        """Enter one point. A result that is named like a varied parameter gets its own column."""
        start: Fields = {}
        for name, value in varied.items():
            start[column_of(name)] = value if isinstance(value, int | float) else str(value)
        start["status"] = status
        rows = []
        for result in results:
            row = dict(start)
            for name, value in result.items():
                is_free = name not in start and name not in _OWN_COLUMNS
                column = name if is_free else _unlike([*row, *result], name, "_result")
                row[column] = value
            rows.append(row)
        self._rows[number] = rows

    def done(self) -> list[list[Fields]]:
        """The rows of each point that has not failed."""
        points = (self._rows[number] for number in sorted(self._rows))
        return [rows for rows in points if rows[0]["status"] == "done"]

    def write(self) -> Path:
        """Write the CSV file, and return where it is."""
        rows = [row for number in sorted(self._rows) for row in self._rows[number]]
        return self.keep("csv", csv_bytes(rows))

    def keep(self, ending: str, content: bytes) -> Path:
        """Write the sweep's file with this `ending`, under a spare name if need be."""
        self._claim_folder()  # every time, since a disk without locks lets another sweep in
        own, *spares = (self._folder / name for name in _names(ending))
        place = _write_to_first([own, *spares], content)
        if place != own and place != self._places.get(ending):
            print(f"{own} cannot be replaced, and may be open elsewhere; see {place}", flush=True)
        self._places[ending] = place
        for spare in spares:
            if spare != place:
                with suppress(OSError):
                    spare.unlink(missing_ok=True)
        return place

    def _claim_folder(self) -> None:
        """The table and plot of any other sweep move aside."""
        grid = self._folder / _GRID
        if grid.is_file() and grid.read_bytes() == self._described:
            return
        names = [_GRID, *(name for ending in _ENDINGS for name in _names(ending))]
        if aside := keep_copies(self._folder, names):
            for name in names:
                with suppress(OSError):  # it is not there, or a spreadsheet holds it
                    (self._folder / name).unlink()
            print(f"The table and plot of another sweep are now in {aside}")
        write_atomically(grid, self._described)


def _write_to_first(paths: list[Path], content: bytes) -> Path:
    """Write to the first of these `paths` that takes it. If none does, raise the first error."""
    errors = []
    for path in paths:
        try:
            write_atomically(path, content)
        except OSError as error:
            errors.append(error)
        else:
            return path
    raise errors[0]
