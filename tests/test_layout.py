"""The shape of the package: folders in layers, and no circle of imports."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import nbformat

import helpers as h
from helpers.command import bundle

PACKAGE = Path(h.__file__).parent
PAPER = ["support", "ensembles", "codes", "erasure", "search"]
LAYERS = [*PAPER, "beyond", "files", "study", "show", "command"]
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path
    for path in PACKAGE.glob("*/**/[a-z]*.py")
}


def lines_of_code(path):
    """Without docstrings, comments and blank lines."""
    text = Path(path).read_text("utf-8")
    documented = ast.Module | ast.ClassDef | ast.FunctionDef
    nodes = (node for node in ast.walk(ast.parse(text)) if isinstance(node, documented))
    docstrings = [node.body[0] for node in nodes if ast.get_docstring(node)]
    skipped = {k for doc in docstrings for k in range(doc.lineno, doc.end_lineno + 1)}
    lines = (line.strip() for k, line in enumerate(text.splitlines(), 1) if k not in skipped)
    return sum(bool(line) and not line.startswith("#") for line in lines)


def loaded_by(script):
    """The files of the package that a fresh Python has loaded after `script`."""
    listing = (
        "import sys; print(*(m.__file__ for n, m in sys.modules.items() if n[:8] == 'helpers.'))"
    )
    command = [sys.executable, "-c", f"import helpers as h\n{script}\nprint()\n{listing}"]
    found = subprocess.check_output(command, text=True).splitlines()[-1]
    return [Path(path.strip() + ".py") for path in found.split(".py")[:-1]]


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


def layer_of(module):
    return LAYERS.index(module.split(".")[1])


def homes_of_flat_names(path):
    """The folders behind each `h.name` in a file. Those load only when that line runs."""
    nodes = (
        n for n in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(n, ast.Attribute)
    )
    names = {node.attr for node in nodes if ast.unparse(node.value) == "h"} - {"ERASED", "__all__"}
    homes = {getattr(h, name).__module__ for name in names - {"awgn"}}
    return homes | ({"helpers.beyond.awgn"} if "awgn" in names else set())


def test_a_folder_imports_only_from_itself_and_below():
    for name, path in MODULES.items():
        others = imports_of(path)
        if "helpers" in others and layer_of(name) > LAYERS.index("beyond"):
            others = others - {"helpers"} | homes_of_flat_names(path)
        for other in others:
            assert other in MODULES or other == "helpers.beyond.awgn", f"{name} imports {other}"
            assert layer_of(other) <= layer_of(name), name


def test_imports_form_no_circle():
    order = TopologicalSorter({name: imports_of(path) for name, path in MODULES.items()})
    assert set(order.static_order()) == {*MODULES, "helpers"}


def test_a_threshold_a_lifting_and_a_simulation_load_only_the_paper():
    script = "e = h.Ensemble([[3, 3]]); h.threshold(e); h.simulate(h.lift(e, 50), 0.4)"
    loaded = loaded_by(script)
    assert {path.parent.name for path in loaded} == {"helpers", *PAPER[:4]}
    assert sum(map(lines_of_code, loaded)) < 4000


def test_the_papers_notebooks_load_nothing_from_beyond():
    """Their imports, and the public names and stored results that they use."""
    script = ['h.design("Pradhan 4x12"); h.Results().curve("C2 8x16", 48000)']
    for path in bundle.notebooks()[1:7]:
        cells = (cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code")
        imports, *rest = (cell.source for cell in cells)
        script += [imports, *set(re.findall(r"\bh\.\w+", "\n".join(rest)))]
    loaded = loaded_by("\n".join(script))
    assert len(loaded) > 50 and not [path for path in loaded if "beyond" in path.parts]


def test_modules_need_no_import_of_their_own():
    script = "h.search.annealing.anneal, h.study.results, h.paper; import helpers.awgn.channel"
    script += "; assert helpers.awgn.channel.capacity is h.awgn.capacity"
    command = [sys.executable, "-c", f"import helpers as h; {script}"]
    assert subprocess.run(command, check=False).returncode == 0
    assert set(h.__all__) <= set(dir(h)) and not hasattr(h.search, "missing")


def test_each_folder_introduces_its_modules_and_has_its_tests():
    for path in MODULES.values():
        introduction = (path.parent / "__init__.py").read_text("utf-8")
        assert re.search(rf"\b{path.stem}\b", introduction), path
    for layer in LAYERS:
        assert list((Path(__file__).parent / layer).rglob("test_*.py"))
