"""Plant small faults in a package, one at a time, and see whether the tests catch them.

    python tests/benchmarks/mutations.py helpers --sample 60 --seed 1

Each fault meets only the quick tests and the examples of its own folder. They run in copies of
the checkout, which keep its compiled kernels. A fault that is missed needs a look: it may change
nothing, or only a colour, a size or a width.
"""

import argparse
import ast
import copy
import os
import random
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import SimpleQueue
from tempfile import TemporaryDirectory
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 400  # seconds, after which the tests count as hanging, and so the fault as caught
OPERATORS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
    ast.BitXor: ast.BitOr,
    ast.And: ast.Or,
    ast.Or: ast.And,
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
}
FUNCTIONS = {"min": "max", "max": "min", "any": "all", "all": "any"}


class Fault(NamedTuple):
    path: Path  # from the root of the checkout
    node: ast.AST
    changed: ast.AST

    def __str__(self):
        before, after = (ast.unparse(node)[:70] for node in (self.node, self.changed))
        return f"{self.path}:{self.node.lineno}  {before}  ->  {after}"


def changed(node):
    """`node` with a fault, or None if we know of none for its kind."""
    new = copy.copy(node)
    match node:
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in OPERATORS:
            new.op = OPERATORS[type(op)]()
        case ast.Compare(ops=[first, *rest]):
            new.ops = [OPERATORS[type(first)](), *rest]
        case ast.UnaryOp(op=ast.Not() | ast.USub() | ast.Invert()):
            new = node.operand
        case ast.Constant(value=bool(value)):
            new.value = not value
        case ast.Constant(value=int(value)):
            new.value = value + 1
        case ast.Constant(value=float(value)):
            new.value = 2 * value or 1.0
        case ast.Name(id=name, ctx=ast.Load()) if name in FUNCTIONS:
            new.id = FUNCTIONS[name]
        case ast.Expr(value=ast.Call()):
            new = ast.Pass()
        case _:
            return None
    return new


def nodes_that_run(node):
    """All below `node`, but for annotations and the insides of f-strings."""
    for field, value in ast.iter_fields(node):
        if field in ("annotation", "returns") or isinstance(node, ast.JoinedStr):
            continue
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST):
                yield child
                yield from nodes_that_run(child)


def faults_in(path):
    tree = ast.parse((ROOT / path).read_text("utf-8"))
    return [Fault(path, node, new) for node in nodes_that_run(tree) if (new := changed(node))]


def planted(source, fault):
    """The bytes of a file, with the fault in them."""
    lines = source.splitlines(keepends=True)
    before = b"".join(lines[: fault.node.lineno - 1]), lines[fault.node.lineno - 1]
    after = lines[fault.node.end_lineno - 1], b"".join(lines[fault.node.end_lineno :])
    new = ast.unparse(fault.changed)
    if isinstance(fault.changed, ast.expr) and not isinstance(fault.changed, ast.Constant):
        new = f"({new})"
    head = before[0] + before[1][: fault.node.col_offset]
    return head + new.encode() + after[0][fault.node.end_col_offset :] + after[1]


def tests_for(path):
    """Those that name the file's module come first, since they are the likeliest to fail."""
    files = sorted((ROOT / "tests" / path.parent).glob("test_*.py"))
    files.sort(key=lambda file: (path.stem not in file.name, path.stem not in file.read_text()))
    return [*(str(file.relative_to(ROOT)) for file in files), str(path.parent)]


def tests_pass(path, checkout):
    """Whether the quick tests of the folder of the file at `path` pass, and in time."""
    command = [sys.executable, "-B", "-m", "pytest", "-xq", "-m", "not slow and not browser"]
    try:
        run = subprocess.run(
            [*command, *tests_for(path)],
            cwd=checkout,
            env=os.environ | {"PYTHONPATH": str(checkout)},
            capture_output=True,
            timeout=PATIENCE,
        )
    except subprocess.TimeoutExpired:
        return False
    return run.returncode == 0


def is_caught(fault, checkout):
    file = checkout / fault.path
    file.write_bytes(planted(file.read_bytes(), fault))
    try:
        return not tests_pass(fault.path, checkout)
    finally:
        shutil.copy2(ROOT / fault.path, file)  # with its time, by which numba knows its cache


def try_all(faults, jobs, folder):
    """Print what became of each fault, and return how many were caught."""
    left_out = shutil.ignore_patterns(".venv", ".git", ".*_cache", "output")
    sound = shutil.copytree(ROOT, folder / "sound", ignore=left_out)
    for path in {fault.path.parent: fault.path for fault in faults}.values():
        if not tests_pass(path, sound):  # or every fault would seem to be caught
            raise SystemExit(f"the tests of {path.parent} fail even without a fault")
    checkouts = SimpleQueue()
    for k in range(jobs):
        checkouts.put(shutil.copytree(sound, folder / str(k)))

    def try_one(fault):
        checkout = checkouts.get()
        caught = is_caught(fault, checkout)
        checkouts.put(checkout)
        print("caught" if caught else "MISSED", fault, flush=True)
        return caught

    with ThreadPoolExecutor(jobs) as threads:
        return sum(threads.map(try_one, faults))


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("place", type=Path, help="a package, or one of its folders or files")
    parser.add_argument("--sample", type=int, default=60, help="how many faults to draw")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--list", action="store_true", help="only print the faults")
    options = parser.parse_args()

    modules = sorted(path.relative_to(ROOT) for path in ROOT.glob("[hp]*/*/[a-z]*.py"))
    chosen = [path for path in modules if path.is_relative_to(options.place)]
    possible = [fault for path in chosen for fault in faults_in(path)]
    faults = random.Random(options.seed).sample(possible, min(options.sample, len(possible)))
    if options.list:
        print(*sorted(faults, key=lambda fault: (fault.path, fault.node.lineno)), sep="\n")
        return
    with TemporaryDirectory() as folder:
        caught = try_all(faults, options.jobs, Path(folder))
    print(f"{caught} of {len(faults)} were caught, drawn from {len(possible)} possible faults.")


if __name__ == "__main__":
    main()
