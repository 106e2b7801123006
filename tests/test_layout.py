"""The shape of the package: folders in layers, and no circle of imports."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import helpers as h

PACKAGE = Path(h.__file__).parent
LAYERS = [
    "support",
    "ensembles",
    "codes",
    "erasure",
    "awgn",
    "search",
    "files",
    "study",
    "show",
    "command",
]
MODULES = {f"helpers.{path.parent.name}.{path.stem}": path for path in PACKAGE.glob("*/[a-z]*.py")}


def imports_of(path):
    """The modules of the package that a file imports, anywhere in it."""
    found = set()
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                found.add(inner if inner in MODULES else node.module)
    return {name for name in found if name.split(".")[0] == "helpers"}


def test_a_folder_imports_only_from_itself_and_below():
    for name, path in MODULES.items():
        for other in imports_of(path):
            assert other in MODULES, f"{name} imports {other}, which is an old path or the top"
            assert LAYERS.index(other.split(".")[1]) <= LAYERS.index(path.parent.name), name


def test_imports_form_no_circle():
    order = TopologicalSorter({name: imports_of(path) for name, path in MODULES.items()})
    assert set(order.static_order()) == set(MODULES)


def test_each_folder_introduces_its_modules_and_has_its_tests():
    for path in MODULES.values():
        introduction = (path.parent / "__init__.py").read_text("utf-8")
        assert re.search(rf"\b{path.stem}\b", introduction), path
    for layer in LAYERS:
        assert list((Path(__file__).parent / layer).glob("test_*.py"))
