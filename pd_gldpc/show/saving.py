"""What notebook 07 saves: a design, its code, that code's curve and the figure, as one set."""

import warnings
from collections.abc import Collection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from matplotlib.figure import Figure

import helpers as h
import pd_gldpc as pg
from helpers.files.records import point_row
from helpers.show import plots
from helpers.show.notebook import notify
from helpers.support.earlier import keep_copies
from helpers.support.jsonfile import Fields, write_atomically
from pd_gldpc.formats.writing import LossWarning, write_table

_IN_EVERY_SET = ("code.json", "code.alist", "code.mtx", "fer.csv", "fer.pdf")
_DUAL_WORDS = ("dual_words.alist", "dual_words.punctured.txt")  # earlier releases saved neither
_NAMES = ("design.json", *_IN_EVERY_SET, *_DUAL_WORDS)
_MOST_DUAL_ONES = 2_000_000  # an alist with more takes long to write, and few would want it


class FinishedCount(NamedTuple):
    """The `points` that were counted on `code`, which is a lifting of `ensemble` if it has one."""

    ensemble: h.Ensemble | None
    code: h.Code
    points: list[Any]
    decoded_by: str = ""  # the erasure decoder in words, unless it is the usual one

    def rows(self, **columns: Any) -> list[Fields]:
        """The points as rows of a table, with these further `columns`."""
        decoder = {"decoded_by": self.decoded_by} if self.decoded_by else {}
        return [point_row(point) | columns | decoder for point in self.points]

    def require(self, ensemble: h.Ensemble | None, code: h.Code, decoded_by: str = "") -> None:
        """Raise unless this is the count of that design and that code, by that decoder.

        A notebook's cells can be skipped or interrupted, and then older values stay around.
        """
        if ensemble != self.ensemble or code._fingerprint() != self.code._fingerprint():
            raise ValueError(
                "the last finished count is of another design or code. Run the cells under "
                '"One code" and "Counting errors" to their end, and then this one again.'
            )
        if decoded_by != self.decoded_by:
            raise ValueError(
                "the last finished count was made with another decoder. Run the cell under "
                '"Counting errors" to its end, and then this one again.'
            )


def _write_dual_words(path: Path, code: h.Code) -> None:
    ones = sum(len(nodes) * int(component.dual_words.sum()) for component, nodes in code.gc_nodes)
    if ones <= _MOST_DUAL_ONES:
        pg.write_code(path, code, dual_words=True)
    else:
        notify(
            f"{path.name} is not saved, since the dual words of this code have {ones} ones. To "
            "write it anyway, call pg.write_code with dual_words=True"
        )


def _files_of(count: FinishedCount, figure: Figure) -> dict[str, bytes]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        if count.ensemble:
            pg.write_ensemble(folder / "design.json", count.ensemble)
        # The set as a whole loses nothing, and the notebook says what each file keeps.
        with warnings.catch_warnings(action="ignore", category=LossWarning):
            for ending in "json", "alist", "mtx":
                pg.write_code(folder / f"code.{ending}", count.code)
            _write_dual_words(folder / "dual_words.alist", count.code)
        write_table(folder / "fer.csv", count.rows(code=count.code._fingerprint()))
        files = {path.name: path.read_bytes() for path in folder.iterdir()}
    return files | {"fer.pdf": plots.pdf_of(figure)}


def is_a_set(names: Collection[str]) -> bool:
    """Whether files of these `names` are what `save` writes, or wrote in an earlier release."""
    return set(_IN_EVERY_SET) <= set(names) <= set(_NAMES)


def put(folder: Path, new: dict[str, bytes]) -> str:
    """Write a set. If that of `folder` differs, it moves aside, and the answer says where."""
    old = {name: (folder / name).read_bytes() for name in _NAMES if (folder / name).is_file()}
    aside = keep_copies(folder, old) if old != new else None
    for name in old:  # all go first, so that even an interruption leaves no mixture
        (folder / name).unlink()
    for name, content in new.items():
        write_atomically(folder / name, content)
    return f"the files that {folder} held are now in {aside}" if aside else ""


def save(folder: Path, count: FinishedCount, figure: Figure) -> None:
    """Write the set. Files of another set in `folder` move to its subfolder `earlier`."""
    if notice := put(folder, _files_of(count, figure)):
        notify(notice)
