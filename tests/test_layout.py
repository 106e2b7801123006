"""The shape of the two packages: folders in layers, and a paper that needs nothing above it."""

import ast
import json
import pkgutil
import re
import shutil
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

import helpers as h
import pd_gldpc as pg
from helpers import old_names
from pd_gldpc.running import bundle

ROOT = Path(__file__).parent.parent
FOLDERS = {  # from the bottom up
    "helpers": ["support", "ensembles", "codes", "erasure", "search", "files", "study", "show"],
    "pd_gldpc": [
        *["awgn", "prediction", "design", "formats", "remake", "verdicts", "show"],
        *["running", "sweep", "book", "command"],
    ],
}
LAYERS = [f"{package}.{folder}" for package in FOLDERS for folder in FOLDERS[package]]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for package in FOLDERS
    for path in (ROOT / package).glob("*/[a-z]*.py")
}
FLAT_NAMES = {"h": dir(h), "pg": pg.__all__}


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
    """The files of our packages that a fresh Python has loaded after `script`."""
    ours = f"(m for n, m in sys.modules.items() if n.split('.')[0] in {list(FOLDERS)})"
    listing = f"import json, sys; print(json.dumps([m.__file__ for m in {ours}]))"
    command = [sys.executable, "-c", f"import helpers as h\n{script}\nprint()\n{listing}"]
    found = subprocess.check_output(command, text=True).splitlines()[-1]
    return [Path(path) for path in json.loads(found)]


def imports_of(source):
    """The modules of ours that `source` imports, anywhere in it."""
    found = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "a relative import"
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                is_module = inner in MODULES or inner in old_names.MOVED
                found.add(inner if is_module else node.module)
    return {name for name in found if name.split(".")[0] in FOLDERS}


def flat_names_in(source):
    """The pairs such as ("h", "lift") in `source`. Each loads its folder only when it is run."""
    nodes = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Attribute))
    pairs = {(ast.unparse(node.value), node.attr) for node in nodes}
    return {(short, name) for short, name in pairs if short in FLAT_NAMES and name[0] != "_"}


def home_of(short, name):
    value = getattr({"h": h, "pg": pg}[short], name)
    return getattr(value, "__module__", None) or getattr(value, "__name__", "helpers.support")


def layer_of(module):
    return LAYERS.index(".".join(module.split(".")[:2]))


def code_of(notebook):
    return [cell.source for cell in nbformat.read(notebook, 4).cells if cell.cell_type == "code"]


def test_a_folder_imports_only_from_itself_and_below():
    for name, path in MODULES.items():
        source = path.read_text("utf-8")
        others = imports_of(source) - {"helpers", "pd_gldpc", "helpers.old_names"}
        others |= {home_of(*pair) for pair in flat_names_in(source)}
        for other in others:
            assert other in MODULES or other in LAYERS, f"{name} imports {other}"
            assert layer_of(other) <= layer_of(name), f"{name} imports {other}"


def test_no_import_statement_of_helpers_reaches_pd_gldpc():
    for path in (ROOT / "helpers").rglob("*.py"):
        imported = imports_of(path.read_text("utf-8"))
        assert not [name for name in imported if "pd_gldpc" in name or name in old_names.MOVED]


def test_the_table_has_just_the_ways_up_that_are_taken():
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "helpers").rglob("*.py"))
    assert set(re.findall(r'way_up\("(\w+)"\)', sources)) == set(old_names.WAYS_UP)
    assert all(map(pkgutil.resolve_name, old_names.WAYS_UP.values()))


def test_imports_form_no_circle():
    imported = {name: imports_of(path.read_text("utf-8")) for name, path in MODULES.items()}
    assert set(TopologicalSorter(imported).static_order()) >= set(MODULES)


def test_the_notebooks_use_no_old_name():
    for path in bundle.notebooks():
        source = "\n".join(code_of(path))
        assert imports_of(source).isdisjoint(old_names.MOVED), path
        assert all(name in FLAT_NAMES[short] for short, name in flat_names_in(source)), path


def test_a_threshold_a_lifting_and_a_simulation_load_only_their_folders():
    script = "e = h.Ensemble([[3, 3]]); h.threshold(e); h.simulate(h.lift(e, 50), 0.4)"
    folders = {path.parent.name for path in loaded_by(script)}
    assert folders == {"helpers", *FOLDERS["helpers"][:4]}


def test_what_notebook_01_loads_is_small():
    """All its imports and public names. The bound is a tenth above today's size."""
    source = "\n".join(code_of(bundle.find("01")))
    statements = [line for line in ast.parse(source).body if imports_of(ast.unparse(line))]
    used = [f"{short}.{name}" for short, name in flat_names_in(source)]
    loaded = loaded_by("\n".join([*map(ast.unparse, statements), *used]))
    assert all(path.is_relative_to(ROOT / "helpers") for path in loaded)
    assert 1000 < sum(map(lines_of_code, loaded)) < 6500


def test_reading_the_stored_results_loads_no_recipe():
    loaded = loaded_by(
        "from helpers.study import store; list(map(h.Results().record, store.SHAPES))"
    )
    assert all(path.is_relative_to(ROOT / "helpers") for path in loaded)


@pytest.mark.slow
def test_nbval_blocks_pd_gldpc_in_the_papers_notebooks_alone(tmp_path):
    shutil.copy(ROOT / "conftest.py", tmp_path)
    cell = new_code_cell("import helpers\n_ = helpers.best_code", execution_count=1)
    for name in "06_theirs", "07_ours":
        nbformat.write(new_notebook(cells=[cell]), tmp_path / f"{name}.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-rfp"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False).stdout
    assert "FAILED 06_theirs" in said and "import of pd_gldpc halted" in said
    assert "PASSED 07_ours" in said


def test_modules_need_no_import_of_their_own():
    script = "h.search.annealing.anneal, h.study.results, h.paper; import helpers.awgn.channel"
    script += "; assert helpers.awgn.channel.capacity is h.awgn.capacity"
    script += "; import pd_gldpc as pg; pg.sweep.grid.read_grid, pg.design.finer"
    command = [sys.executable, "-c", f"import helpers as h; {script}"]
    assert subprocess.run(command, check=False).returncode == 0
    assert not hasattr(h.search, "missing") and not hasattr(pg, "missing")


def test_each_folder_introduces_its_modules_and_has_its_tests():
    for path in MODULES.values():
        introduction = (path.parent / "__init__.py").read_text("utf-8")
        assert re.search(rf"\b{path.stem}\b", introduction), path
    for layer in LAYERS:
        assert list(Path(ROOT, "tests", *layer.split(".")).glob("test_*.py")), layer
