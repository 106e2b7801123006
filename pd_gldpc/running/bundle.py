"""The notebooks as a whole: find, copy and execute them."""

import os
import sys
import time
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat

from helpers.show.parameters import refuse_unknown
from helpers.study.store import NOTEBOOKS
from helpers.support.clusters import Watch
from helpers.support.jsonfile import write_atomically
from helpers.support.paths import expanded
from pd_gldpc.running import declared
from pd_gldpc.running.execution import as_they_end, execute, side_by_side, without

DOCS = NOTEBOOKS.parent / "docs"
# The pages in DOCS that a student does not need. No other page links to them.
APPENDIX = ["upgrading", "contributing"]


def notebooks(folder: Path = NOTEBOOKS) -> list[Path]:
    """The notebooks of `folder`, in reading order."""
    found = sorted(folder.glob("*.ipynb"))
    if not found:
        raise ValueError(f"there are no notebooks in {folder}")
    return found


def find(name: str) -> Path:
    """A notebook's path, or a bundled one by its name or number."""
    if (path := expanded(name)).is_file():
        return path
    bundled = {path.stem: path for path in notebooks()}
    stem = name.removesuffix(".ipynb")
    number = stem.zfill(2)
    for known, path in bundled.items():
        if known[:2] == number:
            return path
    refuse_unknown(stem, bundled, "notebook")
    return bundled[stem]


def _as_copied(source: Path, student: bool) -> bytes:
    if student and source.suffix == ".ipynb":
        return f"{nbformat.writes(without(source, ['solution']))}\n".encode()
    if source.suffix == ".md":  # in a copy, the notebooks lie right above the manual
        return source.read_bytes().replace(b"](../notebooks/", b"](../")
    return source.read_bytes()


def copy(folder: Path, student: bool = False) -> list[Path]:
    """Copy the notebooks, grids, results and manual. Returns the edited files left alone.

    For a `student`, the notebooks have no solutions, and the manual has no appendix.
    """
    kept = []
    own = [*notebooks(), *NOTEBOOKS.glob("grids/*"), *NOTEBOOKS.glob("results/*.json")]
    pages = [path for path in DOCS.glob("*.md") if not (student and path.stem in APPENDIX)]
    for source in [*own, *pages]:
        content = _as_copied(source, student)
        target = folder / source.relative_to(NOTEBOOKS if source in own else NOTEBOOKS.parent)
        if not os.path.lexists(target):
            write_atomically(target, content)
        elif not target.is_file() or target.read_bytes() != content:
            kept.append(target)
    return kept


def parameter_names(notebook: Path) -> list[str]:
    """The parameters that `notebook` takes."""
    return list(declared.defaults(nbformat.read(notebook, 4)))


def _output_names(sources: list[Path]) -> dict[Path, str]:
    """A file name for each. Notebooks of one name get that of their folder in front."""
    distinct: dict[Path, Path] = {}
    for path in sources:
        distinct.setdefault(path.resolve(), path)
    uses = Counter(path.name.lower() for path in distinct.values())  # some disks ignore case
    taken = set(uses)
    names = {}
    for path in distinct.values():
        name = path.name
        if uses[name.lower()] > 1:
            name = f"{path.resolve().parent.name}-{name}"
            while name.lower() in taken:
                name = f"other-{name}"
            taken.add(name.lower())
        names[path] = name
    return names


def _timed(notebook: Path, target: Path, values: Mapping[str, Any]) -> float:
    started = time.monotonic()
    names = parameter_names(notebook)
    taken = {name: value for name, value in values.items() if name in names}
    for notice in execute(notebook, target, taken, bar=False):
        print(f"{target.stem}: {notice}", file=sys.stderr)
    return time.monotonic() - started


def reproduce(
    sources: list[Path],
    output: Path,
    values: Mapping[str, Any],
    jobs: int = 1,
    watch: Watch | None = None,
) -> list[str]:
    """Execute `sources` into `output`, each with the `values` it takes. Returns the failures.

    The `watch` on their cluster speaks for the notebooks, whose words are seen only at their end.
    """
    failures = []
    with side_by_side(jobs) as threads:
        runs = {}
        for path, name in _output_names(sources).items():
            runs[threads.submit(_timed, path, output / name, values)] = Path(name).stem
        for k, run in enumerate(as_they_end(runs, watch), 1):
            try:
                print(f"[{k}/{len(runs)}] {runs[run]}: done in {run.result():.0f} s", flush=True)
            except ValueError as error:
                failures.append(f"{runs[run]} failed: {error}")
    return sorted(failures)
