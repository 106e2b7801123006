"""Parameters as a real kernel reads them, since it compiles a cell unlike any other Python."""

import csv
import subprocess
import sys

import nbformat
import pytest
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager

from pd_gldpc.command.cli import main
from pd_gldpc.running import bundle

IMPORTS = "from helpers.show import kinds\nfrom helpers.show.kinds import *"
SETTINGS = 'rate: Rate = "1/2"\nn: int = 2\nplain = "3"\ndoped: Columns = "0:1"\nlast: str = "x"'
READ = "read_parameters(globals())"
SHOW = "print(rate, n, repr(plain), doped)"
ADVICE = "Run the cell that calls read_parameters"


@pytest.fixture(params=["lab", "nbval"])
def run(request):
    """Runs cells in one kernel, and returns what the last one shows. nbval keeps no history."""
    manager = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    manager.start_kernel()
    client = manager.blocking_client()
    client.start_channels()
    client.wait_for_ready(timeout=120)

    def run_cells(*cells):
        for cell in cells:
            messages = []
            options = {"store_history": request.param == "lab", "stop_on_error": False}
            client.execute_interactive(cell, output_hook=messages.append, timeout=300, **options)
        return "".join(map(shown_by, messages))

    yield run_cells
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def shown_by(message):
    content = message["content"]
    displayed = content.get("data", {}).get("text/plain", "")
    return content.get("text") or content.get("evalue") or displayed


def test_every_parameter_is_read_however_the_cells_are_cut(run):
    expected = "0.5 2 '3' [0, 1]\n"
    assert run("\n".join([IMPORTS, SETTINGS, READ, SHOW])) == expected
    assert run("%reset -f", IMPORTS, READ) == ""  # nothing is annotated
    assert run(SETTINGS, READ, READ, SHOW) == expected
    assert run('%%time\na: kinds.Count = "7"\nb: "Flag" = "no"', READ, "[a, b]") == "[7, False]"
    later = "from __future__ import annotations\nc: Count = '1e3'\nd: Missing = '4'"
    assert run(later, READ, "[c, d]") == "[1000, '4']"


def test_a_kind_is_what_it_was_where_its_line_ran(run, tmp_path):
    branches = 'if True:\n    a: Probability = "0.4"\nelse:\n    a: Probabilities = "0.4"'
    hidden = 'f: Flag = "no"\nfrom enum import Flag'
    no_python = f"%%writefile {(tmp_path / 'grid.yml').as_posix()}\na: 1"
    assert run(IMPORTS, branches, hidden, no_python, READ, "[a, f]") == "[0.4, False]"
    assert run("%reset -f", IMPORTS, "a = 7", READ, "a") == "7"


def test_settings_may_come_from_another_notebook(run, tmp_path):
    sources = [f"{IMPORTS}\nfirst: Count = '7'\nsecond: Count = '8'", SETTINGS]
    common = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    nbformat.write(common, tmp_path / "common.ipynb")
    include = f"%run {(tmp_path / 'common.ipynb').as_posix()}"
    assert run(include, READ, "[first, rate, doped]") == "[7, 0.5, [0, 1]]"


def test_a_cell_that_needs_only_what_the_skipped_one_derives_is_told_too(run):
    assert ADVICE in run(IMPORTS, SETTINGS, "double")
    assert run(f"{READ}\ndouble = 2 * rate", "double") == "1.0"
    assert ADVICE in run(SETTINGS, "double")


def test_a_skipped_cell_is_named_and_controls_keep_working(run):
    assert ADVICE in run(IMPORTS, SETTINGS, "rate * 2.0")
    assert run("import math; math.e > 2") == "True"  # it uses no parameter
    assert run(READ, "def on_click():\n    return rate * 2.0", "on_click()") == "1.0"
    assert run(SETTINGS.replace("1/2", "1/4"), "on_click()") == "0.5"
    assert ADVICE in run(SHOW) and ADVICE not in run(READ, SHOW)
    assert run(SETTINGS.replace("1/2", "half")) == ""
    assert run(READ) == "parameter rate: 'half' is not a number"
    assert ADVICE in run(SHOW)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "later", "shown"),
    [("03", "plain, doped = ", "Figure"), ("07", "ensemble = ready = ", "rate")],
)
def test_a_bundled_notebook_survives_a_skipped_cell(name, later, shown, run):
    notebook = nbformat.read(bundle.find(name), 4)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    imports, settings, reading, *rest = code
    (cell,) = (cell for cell in rest if cell.startswith(later))
    said = run(imports, settings, reading, "base = [[3, 3]]", settings, cell)
    assert shown in said and ADVICE in said


def test_a_script_is_read_too(tmp_path):
    (tmp_path / "script.py").write_text("\n".join([IMPORTS, SETTINGS, READ, SHOW]))
    printed = subprocess.check_output([sys.executable, tmp_path / "script.py"], text=True)
    assert printed == "0.5 2 '3' [0, 1]\n"


@pytest.mark.parametrize(
    "cells",
    [[IMPORTS, 'rate: Rate = "1/2"\nn: int = 2'], ["", "n = 2\nrate = 0.5", IMPORTS]],
    ids=["beside kinds", "with no annotation"],
)
def test_a_plain_parameter_can_be_swept(cells, tmp_path):
    report = "from helpers.show.notebook import report\nreport(product=n * rate)"
    notebook = nbformat.v4.new_notebook()
    notebook.cells = list(map(nbformat.v4.new_code_cell, [*cells, READ, report]))
    notebook.cells[1].metadata.tags = ["parameters"]
    nbformat.write(notebook, tmp_path / "own.ipynb")
    flags = ["--vary=n=3", "--set=rate=1/4", f"--output={tmp_path}"]
    assert main(["sweep", str(tmp_path / "own.ipynb"), *flags]) == 0
    (row,) = csv.DictReader((tmp_path / "sweep.csv").read_text("utf-8").splitlines())
    assert row["product"] == "0.75"
