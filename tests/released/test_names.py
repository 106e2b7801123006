"""Every release's public names, and what its notebooks import and take, must still be there."""

import importlib
import inspect
import json
import re
import subprocess
import sys
from functools import reduce
from pathlib import Path

import pytest

import helpers as h
from helpers import old_names
from helpers.command import bundle

# A release has such a file only if it differs from that of the release before.
NAME_LISTS = sorted(Path(__file__).parent.glob("v0_*/names.txt"))
NOTEBOOKS = {
    f"{path.parent.name} {name}": (name, needs)
    for path in sorted(Path(__file__).parent.glob("v0_*/notebooks.json"))
    for name, needs in json.loads(path.read_text("utf-8")).items()
}


@pytest.mark.parametrize("names", NAME_LISTS, ids=lambda path: path.parent.name)
def test_every_name_is_there_and_takes_its_arguments(names):
    """A line of names.txt is `module:name(arguments)`, with a star on keyword-only ones."""
    for line in names.read_text("utf-8").splitlines():
        module, name, listed = re.fullmatch(r"([\w.]+):([\w.]+)(?:\((.*)\))?", line).groups()
        value = reduce(getattr, name.split("."), importlib.import_module(module))
        if listed is None:
            continue
        old = listed.split(", ") if listed else []
        new = inspect.signature(getattr(value, "py_func", value))
        positional = [argument for argument in old if not argument.startswith("*")]
        assert list(new.parameters)[: len(positional)] == positional, line
        new.bind(**{argument.lstrip("*"): None for argument in old})


@pytest.mark.parametrize(("name", "needs"), NOTEBOOKS.values(), ids=NOTEBOOKS)
def test_a_notebooks_imports_names_and_parameters_are_there(name, needs):
    namespace = {}
    exec(needs["imports"], namespace)
    for used in needs["names"].split():
        assert eval(used, namespace) is not None
    assert set(needs["parameters"].split()) <= set(bundle.parameter_names(bundle.find(name)))


def in_a_fresh_python(lines):
    """With any warning as an error. pytest loads a module with doctests in a way of its own."""
    subprocess.run([sys.executable, "-W", "error", "-c", "\n".join(lines)], check=True)


def test_a_renamed_function_keeps_its_old_name():
    lines = ["import helpers, pd_gldpc"]
    for path, names in old_names.RENAMED.items():
        lines.append(f"import {path}; assert not hasattr({path}, 'never_there')")
        for old, today in names.items():
            lines.append(f"from {path} import {old} as old")
            lines.append(f"assert old is {today.replace(':', '.')}")
    lines.append("from helpers.study.race import *; GAUSSIAN_HEATS, winner")
    lines.append("from helpers.study.results import *; EXPERIMENTS, Results")
    lines.append("from helpers.awgn import *; Point, simulate")
    lines.append("from helpers import *; best_code, read_code, threshold")
    in_a_fresh_python(lines)


def test_an_old_path_needs_no_import_of_its_own():
    in_a_fresh_python(["import helpers", *old_names.MOVED])


def test_all_that_a_release_defined_in_any_module_is_there():
    """A line of defined.txt has a module, and the public names that releases have defined in it."""
    for line in Path(__file__).with_name("defined.txt").read_text("utf-8").splitlines():
        path, *names = line.split()
        module = importlib.import_module(path)
        assert [name for name in names if not hasattr(module, name)] == [], path


@pytest.mark.parametrize(
    ("slip", "advice"),
    [
        ("ensemble", " Did you mean h.Ensemble?"),
        ("code", " Did you mean h.Code?"),
        ("simulation", " Did you mean h.simulate?"),
        ("validation", ""),
    ],
)
def test_calling_an_old_module_names_what_may_be_meant(slip, advice):
    with pytest.raises(TypeError) as error:
        getattr(h, slip)([[3, 3]])
    assert str(error.value) == f"h.{slip} is a module, and cannot be called.{advice}"
