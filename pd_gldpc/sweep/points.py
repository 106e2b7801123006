"""One point of a sweep: running it on the inputs that it was given.

A point runs on the user's own files while those are as they were at the sweep's start. Otherwise,
and on a cluster, it runs on copies.

On a cluster, a point may find a file that was not sent on the worker's own disk. Unless our machine
has the same file, there is a warning. The row goes into the table, but every later sweep runs the
point again. If a worker is lost, Dask runs its points again, and one that keeps losing it fails.
"""

from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from nbformat import NotebookNode

from helpers.files import opened
from helpers.show import parameters
from helpers.show.notebook import reported, reported_files, reported_folders, reported_methods
from helpers.support import clusters
from helpers.support.jsonfile import Fields, write_atomically
from pd_gldpc.running import declared, execution
from pd_gldpc.show import saving
from pd_gldpc.sweep import inputs
from pd_gldpc.sweep.grid import SAVE
from pd_gldpc.sweep.inputs import Contents, Copies


@dataclass(frozen=True)
class SweepPoint:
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
    def unset(self) -> Fields:
        """The defaults that the grid leaves as they are."""
        return {name: value for name, value in self.defaults.items() if name not in self.typed}

    @cached_property
    def checksums(self) -> dict[str, str]:
        """The checksums of the files that the typed values name."""
        return {path: opened.checksum(content) for path, content in self.files.items()}

    @property
    def save(self) -> str:
        """The file or folder to which the notebook is told to write, if any."""
        return parameters.place_to_save(self.typed.get(SAVE))


class Ending(NamedTuple):
    """How a run ended."""

    error: str  # empty if there was none
    notices: list[str]
    rows: list[Fields]
    methods: dict[str, int]
    read: dict[str, str]  # the checksum of each file that our readers opened
    saved: dict[str, str]  # the checksum of each file that it wrote to `save`
    brought_back: Contents  # what it wrote among the copies, by the real paths
    rewritten: tuple[str, ...] = ()  # the inputs to whose copies it wrote


def _named_where_it_went(point: SweepPoint, executed: Path) -> dict[str, Path]:
    """What a path in a parameter means in another folder, to which the notebook has gone."""
    words = inputs.words_in(point.defaults | point.typed)
    found = {}
    for folder in reported_folders(executed):
        for word in words:
            with suppress(OSError, ValueError):  # it is no path
                if not Path(word).is_absolute() and Path(folder, word).is_file():
                    found[word] = Path(folder, word)
    return found


def _run(point: SweepPoint, executed: Path, values: Fields) -> Ending:
    save = parameters.place_to_save(values.get(SAVE))
    before = inputs.stamps(inputs.files_under(save))
    try:
        notices = execution.run(point.notebook, executed, values, bar=False)
    except ValueError as error:
        return Ending(
            str(error), notices=[], rows=[], methods={}, read={}, saved={}, brought_back={}
        )
    after = inputs.stamps(inputs.files_under(save))
    written = [file for file in after if after[file] != before.get(file)]
    elsewhere = _named_where_it_went(point, executed)
    checksums = {str(file): opened.checksum(file.read_bytes()) for file in elsewhere.values()}
    given = inputs.words_in(point.defaults | values)
    for word in elsewhere.keys() - given:
        notices.append(
            f"the notebook changes its folder, so {word} may mean {elsewhere[word]}. "
            f"But it was given a copy of {word}, so its results may be wrong. Give the whole path."
        )
    return Ending(
        error="",
        notices=notices,
        rows=reported(executed),
        methods=reported_methods(executed),
        read=checksums | reported_files(executed),
        saved={str(file): opened.checksum(file.read_bytes()) for file in written},
        brought_back={},
    )


def _values_for_copies(point: SweepPoint, copies: Copies) -> Fields:
    """The point's values, and any default that names a file, with the paths of the `copies`."""
    values = point.values
    for name, value in (point.defaults | point.values).items():
        redirected = copies.redirected(value)
        if redirected is not value:
            values[name] = redirected
    return values


def _written_among(copies: Copies, point: SweepPoint, sent: Contents) -> Contents:
    """The executed notebook and the saved files, by their real paths. The `sent` are left out."""
    copies_of_sent = {copies.of[path] for path in sent}
    places = [str(point.executed)]
    if point.save:
        places.append(point.save)
    written = {}
    for place in places:
        copy = copies.of[place]
        for file in inputs.files_under(str(copy)):
            if file not in copies_of_sent:
                real_path = Path(place, file.relative_to(copy))
                written[str(real_path)] = file.read_bytes()
    return written


def _with_real_paths(ending: Ending, copies: Copies) -> Ending:
    """`ending`, with the real path wherever it names one of the `copies`."""
    rows = []
    for row in ending.rows:
        rows.append({name: copies.restored(value) for name, value in row.items()})

    read = {}
    for path, checksum in ending.read.items():
        real_path = copies.restored(path)
        # If both a file and its copy were read, the file counts, since it may have changed.
        read[real_path] = ending.read.get(real_path, checksum)

    saved = {copies.restored(path): checksum for path, checksum in ending.saved.items()}
    return ending._replace(error=copies.restored(ending.error), rows=rows, read=read, saved=saved)


def _named_but_not_sent(point: SweepPoint) -> dict[str, str]:
    """The checksums of the files that the point's parameters name on this machine alone."""
    here = inputs.Inputs()
    named = here.of(inputs.with_home(point.typed)) | here.readable(inputs.with_home(point.unset))
    unsent = named.keys() - point.files.keys() - point.default_files.keys()
    return {path: opened.checksum(named[path]) for path in unsent}


def _run_on_copies(point: SweepPoint, places: dict[str, tuple[str, ...]]) -> Ending:
    """Run a point without touching any of its paths, which may be those of another machine."""
    sent = point.default_files | point.files
    with TemporaryDirectory() as folder:
        copies = Copies(Path(folder), places)
        copies.fill(sent)
        executed = copies.of[str(point.executed)]
        unsent = _named_but_not_sent(point)
        with execution.stopping_once(clusters.cancellation()):
            ending = _run(point, executed, _values_for_copies(point, copies))
        ending = ending._replace(
            read=unsent | ending.read,
            brought_back=_written_among(copies, point, sent),
            rewritten=copies.changed_from(sent),
        )
    return _with_real_paths(ending, copies)


def _places(point: SweepPoint) -> dict[str, tuple[str, ...]]:
    """Where the copy of each of the point's paths goes. Only the user's machine can tell."""
    paths = [*point.files, *point.default_files, str(point.executed), point.save]
    return {path: inputs.place_in_copy(path) for path in paths if path}


def _has_read_the_defaults(point: SweepPoint, ending: Ending) -> bool:
    """Whether the files that the defaults name were as at the start, as far as it read them."""
    read = {Path(path): checksum for path, checksum in ending.read.items()}
    for path, content in point.default_files.items():
        if ending.error and not opened.still_hold({path: opened.checksum(content)}):
            return False
        if Path(path) in read and read[Path(path)] != opened.checksum(content):
            return False
    return True


def _run_here(point: SweepPoint) -> Ending:
    """Run a point on the user's files. If those have changed by its end, run it on copies."""

    def stamps_now() -> object:
        return inputs.stamps(map(Path, inputs.named_files(point.typed)))

    before = stamps_now()
    in_place = None
    has_same_files = set(inputs.named_files(point.typed)) == set(point.files)
    if has_same_files and opened.still_hold(point.checksums):
        in_place = _run(point, point.executed, point.values)
        if stamps_now() == before and _has_read_the_defaults(point, in_place):
            return in_place
    on_copies = _run_on_copies(point, _places(point))
    if not on_copies.rewritten:
        return on_copies
    # The notebook writes to such a file itself, as to a log. That must reach the real one, once.
    ending = in_place or _run(point, point.executed, point.values)
    notice = f"the notebook writes to {on_copies.rewritten[0]}, so edit no file during this sweep"
    return ending._replace(notices=[*ending.notices, notice])


def start(point: SweepPoint, threads: Executor, cluster: Executor | None) -> Future[Ending]:
    """Hand `point` to the `cluster`, or else to our `threads`."""
    if cluster is None:
        return threads.submit(_run_here, point)
    return cluster.submit(_run_on_copies, point, _places(point))


def _put_in_place(files: Contents) -> list[str]:
    """Write the files of a run on copies, and return any notices."""
    folders: dict[Path, Contents] = {}
    for path, content in files.items():
        folders.setdefault(Path(path).parent, {})[Path(path).name] = content
    notices = []
    for folder, contents in folders.items():
        if saving.is_a_set(contents):  # the notebook has not seen the set that this one replaces
            notices.append(saving.put(folder, contents))
        else:
            for name, content in contents.items():
                write_atomically(folder / name, content)
    return list(filter(None, notices))


def ending_of(run: Future[Ending]) -> Ending:
    """Wait for a `run`, and put its files in place. If it has failed, a ValueError says why."""
    try:
        ending = run.result()
    except Exception as error:  # Dask gives a point up once it has lost several workers
        raise ValueError(f"it could not be run: {error!r}") from None
    ending = ending._replace(notices=ending.notices + _put_in_place(ending.brought_back))
    if ending.error:
        raise ValueError(ending.error)
    if not ending.rows:
        raise ValueError("the notebook reports nothing; end it with a call of `report`")
    return ending
