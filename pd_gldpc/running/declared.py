"""What a notebook's parameters cell declares, and so in which form typed values must reach it.

A default that is a number or a flag gives the type. It may be arithmetic, like 10**6, but it must
not depend on another cell. If it does, or if it is None, an annotation int, float or bool gives the
type. A value that does not fit stays text. For a flag there is then a warning, since Python takes
such text for true.
"""

import ast
import re
import warnings
from contextlib import suppress
from typing import Any

from nbformat import NotebookNode

from helpers.show import cells, kinds, parameters
from helpers.support.jsonfile import Fields

_ZEROS = {"int": 0, "float": 0.0, "bool": False}


def typed_by_annotation(notebook: NotebookNode) -> Fields:
    """A zero for each parameter like `n: int | None = None`, whose default tells no type."""
    cell = cells.parameters_cell(notebook)
    default_of = cells.defaults(cell)
    zeros = {}
    for name, annotation in cells.annotations(cell).items():
        words = set(re.findall(r"\w+", annotation)) - {"None", "Optional", "typing"}
        if default_of[name] is None and len(words) == 1 and words <= _ZEROS.keys():
            zeros[name] = _ZEROS[words.pop()]
    return zeros


def defaults(notebook: NotebookNode) -> Fields:
    """The default of each parameter, or a value of its type. It is None if neither can be told."""
    return cells.defaults(cells.parameters_cell(notebook)) | typed_by_annotation(notebook)


def _like(default: Any, typed: str) -> Any:
    """`typed` as a flag or a number, if the `default` is one and `typed` reads as one."""
    if isinstance(default, bool):
        with suppress(ValueError):
            return parameters.flag(typed)
    elif isinstance(default, int | float):
        for read in int, float, parameters.number:  # int comes first, to keep a long seed exact
            with suppress(ValueError):
                number = read(typed)
                is_whole = isinstance(default, int) and number % 1 == 0
                return int(number) if is_whole else float(number)
    return typed


def as_declared(values: Fields, default_of: Fields) -> Fields:
    """The `values`, with text turned into a flag or a number wherever the default is one."""
    return {
        name: _like(default_of[name], value) if isinstance(value, str) else value
        for name, value in values.items()
    }


def _with_kind(notebook: NotebookNode) -> list[str]:
    """The parameters that the notebook reads and checks by itself."""
    annotations = cells.annotations(cells.parameters_cell(notebook))
    return [name for name, annotation in annotations.items() if annotation in vars(kinds)]


def warn_of_unread_flags(notebook: NotebookNode, typed: dict[str, list[Any]]) -> None:
    """Warn of each of the `typed` values that stays text, though its parameter is a flag."""
    default_of = defaults(notebook)
    for name in typed.keys() - _with_kind(notebook):
        for value in typed[name] if isinstance(default_of[name], bool) else []:
            if isinstance(value, str) and _like(default_of[name], value) is value:
                warnings.warn(
                    f"{name}={value} is neither true nor false, so the notebook gets it as text. "
                    "In an `if`, any text but the empty one counts as true.",
                    stacklevel=2,
                )


def _is_only_converted(name: str, code: list[str]) -> bool:
    """Whether the `code` never uses `name` but as int(name) or float(name)."""
    uses = sum(cells.names_used(cell).count(name) for cell in code)
    nodes = [node for cell in code for node in ast.walk(cells.parsed(cell))]
    calls = [ast.unparse(node) for node in nodes if isinstance(node, ast.Call)]
    return uses == calls.count(f"int({name})") + calls.count(f"float({name})")


def misread_as_text(notebook: NotebookNode, typed: Fields, values: Fields) -> list[str]:
    """The parameters for which the `typed` text may give other results than the `values` do.

    Sweep points before format version 3 were run on the text.
    """
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    with_kind = _with_kind(notebook)
    misread = []
    for name in typed:
        if typed[name] == values[name]:  # it is text today too, or it never was
            continue
        notebook_converts_it = name in with_kind or _is_only_converted(name, code)
        if not notebook_converts_it:
            misread.append(name)
    return misread
