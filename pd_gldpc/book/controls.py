"""A notebook's sliders and switches for the book, with a picture drawn ahead for every state.

A kernel runs the notebook's own cells, with `every_state.interact` in place of `interact`. On the
page, book.js only shows the picture that the settings name.
"""

from base64 import b64decode
from html import escape
from io import BytesIO
from pathlib import Path

import nbformat
from matplotlib.image import imread
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from helpers.support.jsonfile import Fields, write_atomically
from pd_gldpc.book.every_state import CONTROL, State
from pd_gldpc.running import execution

_FIRST_CELL = """
import ipywidgets
from pd_gldpc.book import every_state
for module in ipywidgets, ipywidgets.widgets, ipywidgets.widgets.interaction:
    module.interact = every_state.interact
"""


def _tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", []))


def _cells_to_run(cells: list[NotebookNode]) -> list[NotebookNode]:
    """The code up to the last control, which may use whatever an earlier cell has defined."""
    controls = [k for k, cell in enumerate(cells) if "control" in _tags(cell)]
    if not controls:
        return []
    code = [cell for cell in cells[: controls[-1] + 1] if cell.cell_type == "code"]
    return [cell for cell in code if _tags(cell).isdisjoint(execution.LEFT_OUT)]


def _executed(cells: list[NotebookNode], folder: Path) -> list[NotebookNode]:
    """The `cells`, run in a kernel. If one fails, they all stay in `folder` to be looked at."""
    copies = [new_code_cell(source) for source in [_FIRST_CELL, *(c.source for c in cells)]]
    target = folder / "drawing_controls.ipynb"
    try:
        execution.run(new_notebook(cells=copies), target, {}, bar=False)
    except ValueError as error:
        raise ValueError(f"a cell that a control needs has failed: {error}") from None
    executed = nbformat.read(target, 4).cells
    target.unlink()
    return list(executed[-len(cells) :])


def _size(png: bytes) -> str:
    """The attributes by which a page keeps room for a picture that has not arrived yet."""
    height, width, _ = imread(BytesIO(png)).shape
    return f'width="{width}" height="{height}"'


def _as_html(cell: NotebookNode, control: Fields, folder: Path) -> str:
    """The knobs and pictures of the `control` that `cell` has made. The pictures go to `folder`."""
    description = escape(cell.metadata.get("alt", ""))
    image = captions = ""
    for state in (State(**fields) for fields in control["states"]):
        source = f"states/{cell.id}_{state.name}.png"
        picture = b64decode(state.picture)
        write_atomically(folder / source, picture)
        if state.is_opening:
            image = f'<img src="{source}" alt="{description}" {_size(picture)}>'
        hidden = "" if state.is_opening else " hidden"
        captions += (
            f'<span data-state="{state.name}" data-picture="{source}"{hidden}>'
            f"{escape(state.caption)}</span>"
        )
    # After Back, a browser would otherwise move the knobs to where they were, and tell no script.
    form = f'<form hidden autocomplete="off">{control["inputs"]}</form>'
    figure = f"<figure>{image}<figcaption>{captions}</figcaption></figure>"
    return f'<div class="control" aria-live="polite">{form}{figure}</div>'


def draw_controls(cells: list[NotebookNode], folder: Path) -> None:
    """Turn the source of each cell tagged "control" into HTML, whose pictures go to `folder`."""
    needed = _cells_to_run(cells)
    if not needed:
        return
    for cell, executed in zip(needed, _executed(needed, folder), strict=True):
        drawn = [out.data[CONTROL] for out in executed.outputs if CONTROL in out.get("data", {})]
        if drawn:
            cell.source = _as_html(cell, drawn[-1], folder)
        elif "control" in _tags(cell):
            raise ValueError(f"a cell tagged control must call interact:\n{cell.source}")
