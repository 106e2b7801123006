"""A notebook's sliders and switches for the book, with a picture drawn ahead for every state.

The notebook's own cells are run, and each call of `interact` in them is turned into a loop over all
its settings. On the page, book.js only shows the picture that the settings name.
"""

import ast
import io
import warnings
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from html import escape
from itertools import product
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from IPython.core.inputtransformer2 import TransformerManager
from matplotlib import pyplot as plt
from nbformat import NotebookNode

from helpers.support.jsonfile import write_atomically
from pd_gldpc.running.execution import LEFT_OUT

_STAND_IN = "_draw_every_state"  # what the cells call in place of `interact`
_AROUND_PYTHON = ("time", "capture")  # the magics whose code has effects that last


def _settings(knob: Any) -> list[Any]:
    """All that a switch or a slider can be set to."""
    if isinstance(knob, widgets.Checkbox):
        return [False, True]
    steps = round((knob.max - knob.min) / knob.step)
    return [round(knob.min + k * knob.step, 9) for k in range(steps + 1)]


def _opening_setting(knob: Any) -> Any:
    """The setting that is nearest to the value with which the notebook opens."""
    return min(_settings(knob), key=lambda setting: abs(setting - knob.value))


def _input(knob: Any) -> str:
    if isinstance(knob, widgets.Checkbox):
        checked = " checked" if knob.value else ""
        return f'<label><input type="checkbox"{checked}> {knob.description}</label>'
    limits = f'min="{knob.min}" max="{knob.max}" step="{knob.step}" value="{knob.value}"'
    return f'<label>{knob.description} <input type="range" {limits}> <span></span></label>'


def _save_picture(draw: Callable[..., None], arguments: dict[str, Any], path: Path) -> str:
    """Write what `draw` draws for these `arguments` to `path`, and return what it prints."""
    with redirect_stdout(io.StringIO()) as printed:
        draw(**arguments)
    picture = io.BytesIO()
    plt.savefig(picture, format="png")
    plt.close("all")
    write_atomically(path, picture.getvalue())
    return printed.getvalue().strip()


def _every_state(cell: NotebookNode, folder: Path, draw: Callable[..., None], **given: Any) -> None:
    """Stands in for `interact`. It makes `cell` the HTML of the controls and all their pictures."""
    knobs = {name: knob for name, knob in given.items() if not isinstance(knob, widgets.fixed)}
    fixed = {name: knob.value for name, knob in given.items() if name not in knobs}
    opening = tuple(_opening_setting(knob) for knob in knobs.values())
    description = escape(cell.metadata.get("alt", ""))

    figures = []
    for settings in product(*map(_settings, knobs.values())):
        state = "_".join(f"{setting:g}" for setting in settings)
        source = f"states/{cell.id}_{state}.png"
        arguments = fixed | dict(zip(knobs, settings, strict=True))
        caption = _save_picture(draw, arguments, folder / source)
        hidden = "" if settings == opening else " hidden"
        figures.append(
            f'<figure data-state="{state}"{hidden}>'
            f'<img loading="lazy" src="{source}" alt="{description}">'
            f"<figcaption>{escape(caption)}</figcaption></figure>"
        )
    form = f"<form hidden>{''.join(map(_input, knobs.values()))}</form>"
    cell.source = f'<div class="control" aria-live="polite">{form}{"".join(figures)}</div>'


def _tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", []))


def _cells_to_run(cells: list[NotebookNode]) -> list[NotebookNode]:
    """The code up to the last control, which may use whatever an earlier cell has defined."""
    controls = [k for k, cell in enumerate(cells) if "control" in _tags(cell)]
    if not controls:
        return []
    code = [cell for cell in cells[: controls[-1] + 1] if cell.cell_type == "code"]
    return [cell for cell in code if _tags(cell).isdisjoint(LEFT_OUT)]


def _calling_the_stand_in(source: str) -> str:
    """`source`, with _STAND_IN called wherever it calls `interact`.

    >>> _calling_the_stand_in("widgets.interact(draw, x=slider)")
    '_draw_every_state(draw, x=slider)'
    """
    tree = ast.parse(TransformerManager().transform_cell(source))
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] == "interact":
            node.func = ast.Name(_STAND_IN, ast.Load())
    return ast.unparse(tree)


class _Shell:
    """Stands in for IPython. It runs the Python in a magic like %time, and skips other magics."""

    def __init__(self) -> None:
        self.namespace: dict[str, Any] = {"get_ipython": lambda: self}

    def run(self, source: str) -> None:
        exec(_calling_the_stand_in(source), self.namespace)

    def run_line_magic(self, name: str, line: str) -> None:
        if name in _AROUND_PYTHON:
            self.run(line)

    def run_cell_magic(self, name: str, line: str, cell: str) -> None:
        if name in _AROUND_PYTHON:
            self.run(cell)

    def system(self, *_: object) -> None:
        """A command of the system's shell, such as !pip, has had its effect already."""

    getoutput = system


def draw_controls(cells: list[NotebookNode], folder: Path) -> None:
    """Turn the source of each cell tagged "control" into HTML, whose pictures go to `folder`."""
    shell = _Shell()
    plt.switch_backend("agg")  # it has no window, so `plt.show` leaves the figure for us to save
    with warnings.catch_warnings(), redirect_stdout(io.StringIO()):
        warnings.filterwarnings("ignore", "FigureCanvasAgg is non-interactive")
        for cell in _cells_to_run(cells):
            shell.namespace[_STAND_IN] = partial(_every_state, cell, folder)
            first_line = cell.source.partition("\n")[0]
            # The cells run here and not in a kernel, since we need the functions that they define.
            try:
                shell.run(cell.source)
            except Exception as error:
                raise ValueError(
                    f"to draw a control, the cell that begins {first_line!r} was run without "
                    f"IPython's magics, and it failed: {error!r}"
                ) from error
            plt.close("all")
