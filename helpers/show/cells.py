"""What the text of a notebook's cell declares. Nothing else parses a parameters cell."""

import ast
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from IPython.core.inputtransformer2 import TransformerManager

_CELL_MAGIC = re.compile(r"\A\s*%%(time|capture)\b.*")  # those that stand over Python
SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)

# Enough to work out a default such as 10**6, int(1e6), sqrt(2) or np.pi / 4.
_BUILT_IN = {function.__name__: function for function in (abs, float, int, max, min, round)}
_ARITHMETIC = vars(math) | {"__builtins__": _BUILT_IN, "math": math, "np": np}


class Declaration(NamedTuple):
    """A line such as `seed: Whole = 1`, with its parts as text."""

    name: str
    annotation: str  # empty if there is none
    default: str  # empty if the line alone does not tell, as within an `if`


def parameters_cell(notebook: Mapping[str, Any]) -> str:
    """The text of the cell that is tagged "parameters", or no text if there is none."""
    for cell in notebook["cells"]:
        if "parameters" in cell["metadata"].get("tags", []):
            return "".join(cell["source"])
    return ""


def parsed(cell: str) -> ast.Module:
    """The syntax tree of a cell, which may hold IPython's magics. A faulty cell is empty."""
    try:
        return ast.parse(TransformerManager().transform_cell(_CELL_MAGIC.sub("", cell)))
    except (SyntaxError, ValueError):
        return ast.Module(body=[], type_ignores=[])


def _names(tree: ast.AST, use: type[ast.expr_context]) -> list[str]:
    names = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
    return [name.id for name in names if isinstance(name.ctx, use)]


def names_used(cell: str) -> list[str]:
    """The names whose values a cell asks for, each as often as it does."""
    return _names(parsed(cell), ast.Load)


def _assignments(tree: ast.AST) -> Iterator[ast.Assign | ast.AnnAssign]:
    """Those that set global names, in the order of the text."""
    for node in ast.iter_child_nodes(tree):
        if isinstance(node, ast.Assign | ast.AnnAssign):
            yield node
        elif not isinstance(node, SCOPES):
            yield from _assignments(node)


def _shares(target: ast.expr, value: str) -> dict[str, str]:
    """The part of `value` that each name in `target` gets, as in `a, b = 3, 6`."""
    if isinstance(target, ast.Name):
        return {target.id: value}
    names = _names(target, ast.Store)
    is_flat = names == [ast.unparse(part) for part in getattr(target, "elts", [])]
    return {name: f"({value})[{k}]" if value and is_flat else "" for k, name in enumerate(names)}


def declarations(cell: str) -> list[Declaration]:
    """Each name that a cell sets.

    >>> declarations("seed: Whole = 1")
    [Declaration(name='seed', annotation='Whole', default='1')]
    """
    tree = parsed(cell)
    found = []
    for line in _assignments(tree):
        targets: list[ast.expr]
        if isinstance(line, ast.AnnAssign):
            targets, annotation = [line.target], ast.unparse(line.annotation)
        else:
            targets, annotation = line.targets, ""
        value = ast.unparse(line.value) if line.value and line in tree.body else ""
        for target in targets:
            for name, default in _shares(target, value).items():
                found.append(Declaration(name, annotation, default))
    return found


def annotations(cell: str) -> dict[str, str]:
    """The annotation of each name that has one."""
    return {line.name: line.annotation for line in declarations(cell) if line.annotation}


def defaults(cell: str) -> dict[str, Any]:
    """The value that a cell gives each name. It is None if it takes other cells to tell."""
    found: dict[str, Any] = {}
    for name, _, default in declarations(cell):
        if not default:
            found.setdefault(name, None)
            continue
        try:
            value = eval(default, _ARITHMETIC | found)
        except Exception:
            value = None
        found[name] = value.tolist() if isinstance(value, np.generic | np.ndarray) else value
    return found


def has_imports(cell: str) -> bool:
    """Whether a cell imports anything."""
    return any(isinstance(line, ast.Import | ast.ImportFrom) for line in parsed(cell).body)


def injected_names(cell: str) -> list[str]:
    """The parameters that a cell sets, if it is the one that papermill puts after the defaults."""
    has_heading = cell.startswith("# Parameters\n")
    if not has_heading or annotations(cell):  # with those, it is a user's own cell
        return []
    return [line.name for line in declarations(cell) if not line.name.startswith("PAPERMILL_")]
