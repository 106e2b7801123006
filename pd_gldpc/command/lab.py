"""Opening JupyterLab on the notebooks, and finding out beforehand whether its kernels work."""

import os
import re
import subprocess
import sys
from pathlib import Path

import helpers
from helpers.study.store import NOTEBOOKS
from pd_gldpc.running import bundle
from pd_gldpc.running.execution import advice_on_hidden_package

_IS_INSTALLED = NOTEBOOKS.parent.name == "helpers"  # and not a checkout
_COPY = Path("pd-gldpc-notebooks")  # on which the user of an installed package works
_COLOUR = re.compile(r"\x1b\[[\d;]*m")  # a terminal's code for one, as in a kernel's traceback
_ADVICE = (
    " `jupyter kernelspec list` shows which Python its kernel python3 is. That Python must import"
    " this package from any folder."
)

# This runs as JupyterLab does, and starts the kernel that JupyterLab would pick.
_TRY_A_KERNEL = """
import sys
import jupyterlab.labapp
from nbclient import execute
from nbformat.v4 import new_code_cell, new_notebook

folder, cell = sys.argv[1:]
execute(new_notebook(cells=[new_code_cell(cell)]), folder, kernel_name="python3")
"""
_FIRST_CELL = """
import os, ipywidgets, helpers.show.kinds, helpers.show.plots
assert os.path.samefile(helpers.__file__, {ours!a}), "it imports " + helpers.__file__
"""


def _environment() -> dict[str, str]:
    own_kernel_first = {"JUPYTER_PREFER_ENV_PATH": "1"}  # even if another user owns this Python
    return own_kernel_first | dict(os.environ)


def start(options: list[str]) -> int:
    """Run JupyterLab with these `options` until it is shut down, and return its exit status."""
    if _IS_INSTALLED:
        bundle.copy(_COPY)
    first_page = "--LabApp.default_url=/lab/tree/00_start_here.ipynb"
    command = [sys.executable, "-m", "jupyterlab", first_page, *options]
    return subprocess.call(command, cwd=_COPY if _IS_INSTALLED else NOTEBOOKS, env=_environment())


def _last_words(errors: bytes) -> str:
    lines = errors.decode(errors="replace").strip().splitlines()
    return _COLOUR.sub("", lines[-1]) if lines else "it ended without a word"


def faults(folder: Path | None = None) -> list[str]:
    """Why a notebook of `folder` could not import this package in JupyterLab, if it could not.

    Executing the notebooks does not tell. Those kernels work in the caller's folder, where they
    may find the package by luck, and they are always the caller's Python.
    """
    folder = folder or (_COPY.absolute() if _IS_INSTALLED and _COPY.is_dir() else NOTEBOOKS)
    cell = _FIRST_CELL.format(ours=helpers.__file__)
    command = [sys.executable, "-c", _TRY_A_KERNEL, str(folder), cell]
    environment = _environment() | {"PYTHONIOENCODING": "utf-8"}
    tried = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False)
    if tried.returncode == 0:
        return []
    advice = advice_on_hidden_package(folder) or _ADVICE
    return [f"The notebooks would fail in JupyterLab: {_last_words(tried.stderr)}.{advice}"]
