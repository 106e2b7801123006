"""A notebook's sliders and switches for the book, with a picture drawn ahead for every state.

The notebook's own cells are run, with `interact` replaced by a loop over all its settings. On the
page, book.js only shows the picture that the settings name.
"""

import io
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from html import escape
from itertools import product
from pathlib import Path
from typing import Any
from unittest.mock import patch

import ipywidgets as widgets
from matplotlib import pyplot as plt
from nbformat import NotebookNode

from helpers.command.execution import LEFT_OUT


def _settings(knob: Any) -> list[Any]:
    """All that a switch or a slider can be set to."""
    if isinstance(knob, widgets.Checkbox):
        return [False, True]
    steps = round((knob.max - knob.min) / knob.step)
    return [round(knob.min + k * knob.step, 9) for k in range(steps + 1)]


def _input(knob: Any) -> str:
    if isinstance(knob, widgets.Checkbox):
        return f'<label><input type="checkbox"{" checked" * knob.value}> {knob.description}</label>'
    limits = f'min="{knob.min}" max="{knob.max}" step="{knob.step}" value="{knob.value}"'
    return f'<label>{knob.description} <input type="range" {limits}> <span></span></label>'


def _every_state(cell: NotebookNode, folder: Path, draw: Callable[..., None], **given: Any) -> None:
    """Stands in for `interact`. It makes `cell` the HTML of the controls and all their pictures."""
    knobs = {name: knob for name, knob in given.items() if not isinstance(knob, widgets.fixed)}
    opening, figures = {name: knob.value for name, knob in given.items()}, []
    nearest = [min(_settings(k), key=lambda x: abs(x - k.value)) for k in knobs.values()]
    for settings in product(*map(_settings, knobs.values())):
        with redirect_stdout(io.StringIO()) as printed:
            draw(**opening | dict(zip(knobs, settings, strict=True)))
        state = "_".join(f"{setting:g}" for setting in settings)
        source = f"states/{cell.id}_{state}.png"
        plt.savefig(folder / source)
        plt.close("all")
        figures.append(
            f'<figure data-state="{state}"{" hidden" * (list(settings) != nearest)}>'
            f'<img loading="lazy" src="{source}" alt="{escape(cell.metadata.get("alt", ""))}">'
            f"<figcaption>{escape(printed.getvalue().strip())}</figcaption></figure>"
        )
    form = f"<form hidden>{''.join(map(_input, knobs.values()))}</form>"
    cell.source = f'<div class="control" aria-live="polite">{form}{"".join(figures)}</div>'


def draw_controls(cells: list[NotebookNode], folder: Path) -> None:
    """Turn the source of each cell tagged "control" into HTML, whose pictures go to `folder`."""
    tags = [cell.metadata.get("tags", []) for cell in cells]
    end = max((k + 1 for k, own in enumerate(tags) if "control" in own), default=0)
    namespace: dict[str, Any] = {}
    (folder / "states").mkdir(parents=True, exist_ok=True)
    plt.switch_backend("agg")
    with patch.object(plt, "show"), redirect_stdout(io.StringIO()):
        for cell, own in zip(cells[:end], tags, strict=False):
            if cell.cell_type == "code" and set(own).isdisjoint(LEFT_OUT):
                with patch.object(widgets, "interact", partial(_every_state, cell, folder)):
                    exec(cell.source, namespace)
                plt.close("all")
