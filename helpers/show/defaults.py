"""The settings that a bundled notebook's text describes, and a notice when a run has others.

They are looked up in the bundle, since a reader may have typed over them in the notebook itself.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from IPython.display import display

from helpers.show import cells
from helpers.show.notebook import Notice
from helpers.show.parameters import Reader
from helpers.study.store import NOTEBOOKS

_HARMLESS = ("workers", "scheduler", "output", "save")  # no number in a text depends on these
_LONGEST = 60  # characters of a value that are shown


def _described(number: str) -> dict[str, Any]:
    """The defaults of the bundled notebook with this `number`, if it can be read."""
    for path in NOTEBOOKS.glob(f"{number}_*.ipynb"):
        with suppress(OSError, ValueError):  # it is being edited, and is no concern
            return cells.defaults(cells.parameters_cell(json.loads(path.read_bytes())))
    return {}


def _shown(value: Any) -> str:
    text = " ".join(str(value).split()) or "nothing"
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "..."


def note_other_settings(
    namespace: Mapping[str, Any], readers: Mapping[str, Reader], notebook: str = ""
) -> None:
    """Say which converted parameters in `namespace` differ from the defaults of that `notebook`."""
    changes = []
    for name, default in _described(notebook).items():
        if name in _HARMLESS or name not in readers:
            continue
        if repr(namespace[name]) != repr(readers[name](default)):
            changes.append(f"{name} is {_shown(namespace[name])} in place of {_shown(default)}")
    if changes:
        warning = "The text below describes the defaults, and may not fit what you see."
        display(Notice(f"In this run, {'; '.join(changes)}. {warning}"))
