"""The notebooks as a whole: find, copy, execute and export them."""

import os
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
import papermill

from helpers.command.book import is_solution, write_book
from helpers.command.interrupts import passed_to_kernel
from helpers.show.parameters import refuse_unknown
from helpers.study.results import NOTEBOOKS
from helpers.support.jsonfile import write_atomically


def notebooks(folder: Path = NOTEBOOKS) -> list[Path]:
    """The notebooks of `folder`, in reading order."""
    found = sorted(folder.glob("*.ipynb"))
    if not found:
        raise ValueError(f"there are no notebooks in {folder}")
    return found


def find(name: str) -> Path:
    """A notebook's path, or a bundled one by its name or number."""
    if Path(name).is_file():
        return Path(name)
    bundled = {path.stem: path for path in notebooks()}
    stem = name.removesuffix(".ipynb")
    stem = next((known for known in bundled if known[:2] == stem.zfill(2)), stem)
    refuse_unknown(stem, bundled, "notebook")
    return bundled[stem]


def _without_solutions(path: Path) -> bytes:
    notebook = nbformat.read(path, 4)
    notebook.cells = [cell for cell in notebook.cells if not is_solution(cell)]
    return f"{nbformat.writes(notebook)}\n".encode()


def copy(folder: Path, student: bool = False) -> list[Path]:
    """Copy the notebooks, grids and results to `folder`. Returns the edited files left alone.

    For a `student`, the notebooks have no solutions.
    """
    kept = []
    for source in [*notebooks(), *NOTEBOOKS.glob("grids/*.yml"), *NOTEBOOKS.glob("results/*.json")]:
        stripped = student and source.suffix == ".ipynb"
        content = _without_solutions(source) if stripped else source.read_bytes()
        target = folder / source.relative_to(NOTEBOOKS)
        if not os.path.lexists(target):
            write_atomically(target, content)
        elif not target.is_file() or target.read_bytes() != content:
            kept.append(target)
    return kept


def parameter_names(notebook: Path) -> list[str]:
    """The parameters that `notebook` takes."""
    return list(papermill.inspect_notebook(str(notebook)))


def execute(notebook: Path, target: Path, values: Mapping[str, Any], bar: bool = True) -> None:
    """Run `notebook` into `target` through papermill. A failing cell raises ValueError."""
    if target.resolve() == notebook.resolve():
        raise ValueError(f"the output would overwrite {notebook}; choose another folder")
    target.parent.mkdir(parents=True, exist_ok=True)
    os.environ.pop("MPLBACKEND", None)  # the kernel needs its inline backend
    try:
        with passed_to_kernel() as hooks:
            papermill.execute_notebook(
                str(notebook),
                str(target),
                dict(values),
                progress_bar=bar and {"desc": notebook.stem},
                request_save_on_cell_execute=False,
                extra_arguments=["--log-level=CRITICAL"],
                **hooks,
            )
    except papermill.PapermillExecutionError as error:
        raise ValueError(f"{error.ename}: {error.evalue} (see {target})") from None
    except RuntimeError as error:  # the kernel died
        raise ValueError(f"{error} (see {target})") from None


def reproduce(sources: list[Path], output: Path, values: Mapping[str, Any]) -> list[str]:
    """Execute `sources` into `output`, each with the `values` it takes. Returns the failures."""
    failures = []
    for notebook in sources:
        started, names = time.monotonic(), parameter_names(notebook)
        try:
            taken = {name: value for name, value in values.items() if name in names}
            execute(notebook, output / notebook.name, taken, os.isatty(2))
            print(f"{notebook.stem}: done in {time.monotonic() - started:.0f} s", flush=True)
        except ValueError as error:
            failures.append(f"{notebook.stem} failed: {error}")
    return failures


def export(source: Path, folder: Path) -> Path:
    """Write linked HTML pages for the notebooks in `source`. Returns the page of contents."""
    return write_book(notebooks(source), folder)
