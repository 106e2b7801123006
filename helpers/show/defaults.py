"""The settings that a bundled notebook's text describes, and a notice when a run has others.

They are looked up in the bundle, since a reader may have typed over them in the notebook itself.
"""

import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from typing import Any

from IPython.display import display

from helpers.show import cells
from helpers.show.notebook import Notice
from helpers.show.parameters import Reader
from helpers.study.store import NOTEBOOKS

_HARMLESS = ("workers", "scheduler", "output", "save")  # no number in a text depends on these
_LONGEST = 60  # characters of a value that are shown


def _bundled_defaults() -> Iterator[dict[str, Any]]:
    for path in sorted(NOTEBOOKS.glob("[0-9][0-9]_*.ipynb")):
        with suppress(OSError, ValueError):  # it is being edited, and is no concern
            cell = cells.parameters_cell(json.loads(path.read_bytes()))
            values = cells.defaults(cell)
            yield {name: values[name] for name in cells.annotations(cell)}


def _described(names: Collection[str]) -> dict[str, Any]:
    """The defaults of the bundled notebook that has just these parameters, if there is one."""
    for defaults in _bundled_defaults():
        if set(defaults) == set(names):
            return defaults
    return {}


def _shown(value: Any) -> str:
    text = " ".join(str(value).split()) or "nothing"
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "..."


def note_other_settings(namespace: Mapping[str, Any], readers: Mapping[str, Reader]) -> None:
    """Say which of the converted parameters in `namespace` differ from the defaults."""
    changes = []
    for name, default in _described(readers).items():
        if name not in _HARMLESS and repr(namespace[name]) != repr(readers[name](default)):
            changes.append(f"{name} is {_shown(namespace[name])} in place of {_shown(default)}")
    if changes:
        warning = "The text below describes the defaults, and may not fit what you see."
        display(Notice(f"In this run, {'; '.join(changes)}. {warning}"))
