"""What notebook 07 saves: a design, its code, that code's curve and the figure, as one set."""

import io
from collections.abc import Collection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from matplotlib.figure import Figure

import helpers as h
import pd_gldpc as pg
from helpers.files.records import point_row
from helpers.show.notebook import notify
from helpers.support.earlier import keep_copies
from helpers.support.jsonfile import write_atomically
from pd_gldpc.formats.writing import write_table

_NAMES = ("design.json", "code.json", "code.alist", "code.mtx", "fer.csv", "fer.pdf")


class FinishedCount(NamedTuple):
    """The `points` that were counted on `code`, which is a lifting of `ensemble` if it has one."""

    ensemble: h.Ensemble | None
    code: h.Code
    points: list[Any]

    def require(self, ensemble: h.Ensemble | None, code: h.Code) -> None:
        """Raise unless this is the count of that design and that code.

        A notebook's cells can be skipped or interrupted, and then older values stay around.
        """
        if ensemble != self.ensemble or code._fingerprint() != self.code._fingerprint():
            raise ValueError(
                "the last finished count is of another design or code. Run the cells under "
                '"One code" and "Counting errors" to their end, and then this one again.'
            )


def _files_of(count: FinishedCount, figure: Figure) -> dict[str, bytes]:
    named = {"code": count.code._fingerprint()}
    with TemporaryDirectory() as name:
        folder = Path(name)
        if count.ensemble:
            pg.write_ensemble(folder / "design.json", count.ensemble)
        for ending in "json", "alist", "mtx":
            pg.write_code(folder / f"code.{ending}", count.code)
        write_table(folder / "fer.csv", [point_row(point) | named for point in count.points])
        files = {path.name: path.read_bytes() for path in folder.iterdir()}
    picture = io.BytesIO()
    figure.savefig(picture, format="pdf", metadata={"CreationDate": None})  # so that it repeats
    return files | {"fer.pdf": picture.getvalue()}


def is_a_set(names: Collection[str]) -> bool:
    """Whether files of these `names` are what `save` writes."""
    return set(names) | {"design.json"} == set(_NAMES)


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
