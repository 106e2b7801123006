"""Pin a release: python tests/released/snapshot.py FOLDER, with that release installed.

The tests beside this file hold every later release to what it writes. From v0_3_0 on, a folder
keeps only the files that differ from the release before it, and `assemble` puts them together.
"""

import ast
import contextlib
import gzip
import hashlib
import inspect
import json
import pickle
import shutil
import sys
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import numpy as np

import helpers as h
import pd_gldpc as pg
from helpers.study.catalogue import ALL_NAMES, BEST_CODES, LOW_FLOOR
from pd_gldpc.command.cli import main
from pd_gldpc.running import bundle

HERE = Path(__file__).parent
# The releases at the commits e973d69, 2ee0009, 016b96f, c5edb8c, 9bf1883 and 23288b2.
LAYERS = ["v0_3_0", "v0_4_0", "v0_5_0", "v0_6_0", "v0_7_0", "v0_8_0"]
DESIGN = h.Ensemble([[2, 1, 1, 0], [1, 2, 1, 3]], {0: h.hamming(7)}, {0: 0.5})
GC_ROWS = h.Ensemble([[3, 4], [1, 2]], gc_rows={0: h.hamming(7)})
SEARCH = {"components": [h.hamming(7), h.single_parity_check(3)], "degree_one": True, "steps": 600}

NAMED = [*ALL_NAMES, "random GLDPC", "5G 1/2"]
CODES = {
    "untangled": lambda: h.lift(DESIGN, 70, seed=3),
    "untangled, prime factor": lambda: h.lift(h.Ensemble([[3, 3]]), 101, seed=4),
    "untangled, GC rows": lambda: h.lift(GC_ROWS, 30, seed=5),
    "random": lambda: h.lift(DESIGN, 70, seed=6, method="random"),
    "peg": lambda: h.lift(h.design("AR4JA 1/2"), 2048, seed=7, method="peg"),
    "random GLDPC": lambda: h.Results().code("random GLDPC", 1500, 8),
    "rate_1_2_1000": lambda: h.Results().code("rate_1_2_1000", 1000),
    "rate_1_2_8000": lambda: h.Results().code("rate_1_2_8000", 8000),
    "rate_1_2_48000": lambda: h.Results().code("rate_1_2_48000", 48000),
    "rate_2_3_45000": lambda: h.Results().code("rate_2_3_45000", 45000),
}

JOBS = {  # each leaves a checkpoint
    "simulate": lambda code, **engine: h.simulate(code, 0.4, 50, 700, **engine),
    "smooth": lambda code, **engine: h.smooth_curve(code, 20, **engine),
    "awgn": lambda code, **engine: h.awgn.simulate(code, 2.0, 20, 300, **engine),
    "evolve": lambda _, **engine: h.evolve(
        (2, 4), DESIGN.doping, 0.5, max_entry=3, generations=20, population=8, **engine
    ),
    "anneal": lambda _, **engine: h.anneal((3, 6), DESIGN.doping, 0.5, **SEARCH, **engine),
    "anneal_for_noise": lambda _, **engine: h.anneal(
        (3, 6), DESIGN.doping, 0.5, channel="awgn", **SEARCH, **engine
    ),
    "anneal_for_a_length": lambda _, **engine: h.anneal(
        (3, 6), None, 0.5, length=1260, **SEARCH, **engine
    ),
}

RESULTS = {  # one of each kind that a public function returns, and that a user may have pickled
    "Ensemble": lambda: DESIGN,
    "Ensemble_with_gc_rows": lambda: GC_ROWS,
    "ComponentCode": lambda: h.hamming(7),
    "Distribution": lambda: h.Distribution({3: 1}, {6: 1}),
    "CheckDoped": lambda: h.CheckDoped([[1] * 7] * 2, {0: h.hamming(7)}),
    "Verdict": lambda: h.theorem_1(h.Ensemble([[1, 1, 2], [1, 1, 1]])),
    "Code": lambda: _used(h.lift(DESIGN, 14)),
    "Point": lambda: JOBS["simulate"](h.lift(DESIGN, 14))[0],
    "awgn_Point": lambda: JOBS["awgn"](h.lift(DESIGN, 14))[0],
    "SmoothCurve": lambda: JOBS["smooth"](h.lift(DESIGN, 14)),
    "SearchResult": lambda: JOBS["evolve"](None),
    "DopedPair": lambda: h.doped_pair([165, 134, 47, 23, 5, 26], 1, "falling"),
    "StoppingSets": lambda: h.all_stopping_sets(h.lift(DESIGN, 14), 8),
    "Estimate": lambda: h.Estimate(h.Ensemble([[3, 3]]), 8000),
    "BestCode": lambda: h.best_code(256, 1 / 2, 1e-2, steps=500, liftings=1, finalists=1),
    "Results": lambda: h.Results(),
    "Curve": lambda: h.Results().curve("C2 8x16", 48000),
    "GaussianCurve": lambda: h.Results().gaussian_curve("C2 8x16", 8192),
}


def _used(code):
    """A code that has encoded and decoded holds its encoder and its graph, and pickles them."""
    h.decode(code, code.encode(np.ones(code.dimension, int)))
    return code


def digest_of(code):
    """A fingerprint of a code that owes nothing to the package's own."""
    matrix = code.parity_check.sorted_indices()
    parts = [matrix.indptr, matrix.indices, code.punctured, *(m for _, m in code.gc_nodes)]
    return hashlib.sha256(b"".join(np.asarray(p, "<i8").tobytes() for p in parts)).hexdigest()


def named_code(name):
    """A best code itself, and any other design at the short length of 6000."""
    aim = (BEST_CODES | LOW_FLOOR).get(name)
    return h.Results().code(name, aim.length if aim else 6000)


def defaults_of(function):
    """The default of each argument that has one, as text."""
    parameters = inspect.signature(function).parameters.values()
    return {p.name: repr(p.default) for p in parameters if p.default is not p.empty}


def _public_values():
    """(module:name, value) for the public names, and for the members of the public classes."""
    for module in h, pg, pg.awgn:
        for name in module.__all__:
            value = getattr(module, name)
            yield f"{module.__name__}:{name}", value
            for member, part in inspect.getmembers(value) if inspect.isclass(value) else []:
                is_offered = inspect.isfunction(part) or isinstance(
                    part, property | cached_property
                )
                if is_offered and not member.startswith("_"):
                    yield f"{module.__name__}:{name}.{member}", part


def _line(name, value):
    if not callable(value):
        return name
    parameters = inspect.signature(value).parameters.values()
    listed = ("*" * (p.kind is p.KEYWORD_ONLY) + p.name for p in parameters)
    return f"{name}({', '.join(listed)})"


def _module_paths():
    packages = [Path(package.__file__).parent for package in (h, pg)]
    paths = sorted(path for package in packages for path in package.glob("*/**/[a-z]*.py"))
    root = packages[0].parent
    return [".".join(path.relative_to(root).with_suffix("").parts) for path in paths]


def _needs(path):
    """What a notebook imports from the package, uses of that, and takes as parameters."""
    cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    nodes = [node for cell in cells for node in ast.walk(ast.parse(cell.source))]
    statements = (ast.unparse(n) for n in nodes if isinstance(n, ast.Import | ast.ImportFrom))
    imports = "\n".join(line for line in statements if "helpers" in line or "pd_gldpc" in line)
    namespace = {}
    exec(imports, namespace)
    used = {
        ast.unparse(node)
        for node in nodes
        if isinstance(node, ast.Attribute)
        and inspect.ismodule(namespace.get(ast.unparse(node.value)))
    }
    return {
        "imports": imports,
        "names": " ".join(sorted(used)),
        "parameters": " ".join(bundle.parameter_names(path)),
        "defaults": parameter_defaults(path),
    }


def parameter_defaults(path):
    """The defaults in a notebook's parameters cell, as text."""
    cells = nbformat.read(path, 4).cells
    (cell,) = (cell for cell in cells if "parameters" in cell.metadata.get("tags", []))
    return {line.target.id: ast.unparse(line.value) for line in ast.parse(cell.source).body}


def _save(path, data):
    path.write_text(json.dumps(data, indent=1) + "\n", "utf-8")


def write_interface(folder):
    values = dict(_public_values())
    lines = [_line(name, value) for name, value in values.items()]
    (folder / "names.txt").write_text("\n".join(lines) + "\n", "utf-8")
    defaults = {name: defaults_of(value) for name, value in values.items() if callable(value)}
    _save(folder / "defaults.json", {name: found for name, found in defaults.items() if found})
    (folder / "modules.txt").write_text("\n".join(_module_paths()) + "\n", "utf-8")
    _save(folder / "notebooks.json", {path.stem: _needs(path) for path in bundle.notebooks()})


def write_files(folder):
    code = h.lift(DESIGN, 14)
    h.write_ensemble(folder / "design.json", DESIGN)
    h.write_ensemble(folder / "gc_rows.json", GC_ROWS)
    h.write_code(folder / "code.json", code)
    h.write_code(folder / "systematic_code.json", h.nr_code(40, 100))
    h.write_points(folder / "points.csv", JOBS["simulate"](code))
    h.write_points(folder / "gaussian_points.csv", JOBS["awgn"](code))
    for name, job in JOBS.items():
        found = job(code, checkpoint=folder / "checkpoints" / name)
        if hasattr(found, "ensemble"):
            h.write_ensemble(folder / "found" / f"{name}.json", found.ensemble)
    for name, design in h.best_designs().items():
        h.write_ensemble(folder / "designs" / f"{name}.json", design)
    (folder / "results").mkdir()
    for name in "recount_rate_1_2_1000", "awgn_ar4ja_1_2_8192", "design_rate_2_3":
        shutil.copy(bundle.NOTEBOOKS / "results" / f"{name}.json", folder / "results")
    for name in "grid.yml", "tiny.ipynb":
        shutil.copy(HERE / "v0_1_0" / name, folder)
    with contextlib.chdir(folder):  # so that no file names this machine's folders
        main(["sweep", "grid.yml", "--output", "sweep"])
    for path in (folder / "sweep").rglob("*"):
        if path.suffix in (".ipynb", ".png", ".pdf", ".lock"):
            path.unlink()
    _save(folder / "digests.json", {name: digest_of(make()) for name, make in CODES.items()})
    _save(folder / "named_codes.json", {name: digest_of(named_code(name)) for name in NAMED})


def write_pickles(folder):
    (folder / "pickles").mkdir()
    for name, make in RESULTS.items():
        packed = gzip.compress(pickle.dumps(make()), mtime=0)
        (folder / "pickles" / f"{name}.pickle.gz").write_bytes(packed)


def assemble(release, folder):
    """Fill `folder` with all the files of the release with this name, such as "v0_4_0"."""
    for name in LAYERS[: LAYERS.index(release) + 1]:
        shutil.copytree(HERE / name, folder, dirs_exist_ok=True)
    return folder


def keep_differences(folder, earlier_release):
    """Delete the files in `folder` that the earlier release wrote in just the same way."""
    with TemporaryDirectory() as whole:
        earlier = assemble(earlier_release, Path(whole))
        for path in list(filter(Path.is_file, folder.rglob("*"))):
            twin = earlier / path.relative_to(folder)
            if twin.is_file() and twin.read_bytes() == path.read_bytes():
                path.unlink()


if __name__ == "__main__":
    target = Path(sys.argv[1])
    target.mkdir()
    write_interface(target)
    write_files(target)
    write_pickles(target)
    keep_differences(target, LAYERS[-1])
    print(f"Now add {target.name} to LAYERS.")
