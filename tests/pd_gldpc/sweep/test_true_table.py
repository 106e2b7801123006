"""Whatever is edited, deleted or interrupted, a sweep's table is that of its inputs at its start.

Most sweeps here run their notebook in this process, so that there can be hundreds of them.
"""

import csv
import json
import random
import shutil
import warnings
from pathlib import Path

import nbformat
import pytest
from papermill.iorw import load_notebook_node
from papermill.parameterize import parameterize_notebook

from helpers.files import opened
from helpers.show import notebook as shown
from pd_gldpc.command.cli import main
from pd_gldpc.running import execution
from pd_gldpc.sweep import sweep

SETTINGS = 'n = 2\nflag = False\nnumber = ""\ncode = ""\nsave = ""\nbase = "base.txt"'
BODY = """
from pathlib import Path

import helpers as h
from helpers.show.notebook import report

results = dict(
    product=n * {factor},
    chosen="yes" if flag else "no",
    number_read=Path(number).read_text(),
    gc_checks=sum(component.redundancy for component, _ in h.read_code(code).gc_nodes),
    edges=int(h.read_ensemble(base).base.sum()),
)
Path(save).mkdir(parents=True, exist_ok=True)
Path(save, "results.txt").write_text(str(list(results.values())))
report(**results, source=number)
"""
MATRICES = {1: "1 3\n1 1 1", 2: "2 3\n1 1 0\n0 1 1"}  # by their number of checks
CHOICES = {
    "factor": [2, 3],  # in the notebook's text
    "number": ["7", "8"],  # in a file that the notebook reads by itself
    "component": [0, 1, 2],  # named in Component.txt; with 0 there is no such file
    "swapped": [False, True],  # whether the two components' matrices are
    "degree": [3, 4],  # in the file that a default names
}


def write_notebook(path, settings, body):
    notebook = nbformat.v4.new_notebook()
    notebook.cells = [
        nbformat.v4.new_code_cell(settings, metadata={"tags": ["parameters"]}),
        nbformat.v4.new_code_cell(body),
    ]
    nbformat.write(notebook, path)


def write_inputs(state):
    write_notebook("own.ipynb", SETTINGS, BODY.format(**state))
    Path("number.txt").write_text(state["number"])
    Path("base.txt").write_text(f"{state['degree']} 3")
    Path("codes/small").mkdir(parents=True, exist_ok=True)
    Path("codes/small/LDPC_PCM.txt").write_text("1 4 2\n1 3\n1 4")
    Path("codes/small/Component.txt").unlink(missing_ok=True)
    if state["component"]:
        Path("codes/small/Component.txt").write_text(f"{state['component']}\n1\n3\n1 1\n1 2\n1 3")
    Path("codes/Component code").mkdir(exist_ok=True)
    for k in MATRICES:
        matrix = MATRICES[3 - k if state["swapped"] else k]
        Path(f"codes/Component code/parity_check_matrix_{k}.txt").write_text(matrix)


def right_results(state, n, flag):
    checks = state["component"]
    if checks and state["swapped"]:
        checks = 3 - checks
    chosen = "yes" if flag == "true" else "no"
    return [n * state["factor"], chosen, state["number"], checks, state["degree"] + 3]


def run_in_this_process(notebook, target, values, bar):
    outputs = []
    notebook = parameterize_notebook(
        load_notebook_node(notebook), values, kernel_name="python3", language="python"
    )
    with pytest.MonkeyPatch.context() as kernel, warnings.catch_warnings(action="ignore"):
        kernel.setattr(opened, "_checksums", {})
        kernel.setenv(opened.STARTED_IN, str(Path.cwd()))
        kernel.chdir(".")  # and come back here afterwards
        kernel.setattr(shown, "display", lambda _, metadata: outputs.append({"metadata": metadata}))
        try:
            exec("\n".join(cell.source for cell in notebook.cells), {})
        except OSError as error:
            raise ValueError(str(error)) from None
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(json.dumps({"cells": [{"outputs": outputs}]}))
    return []


@pytest.fixture
def quick(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sweep, "_draw", lambda *_: None)
    monkeypatch.setattr(execution, "run", run_in_this_process)


def rows_in(folder):
    return list(csv.DictReader(Path(folder, "sweep.csv").read_text().splitlines()))


class Meddler:
    """Stands in for `execution.run`. It edits the inputs just before a run, or interrupts it."""

    def __init__(self, seed, run):
        self.rng, self.run = random.Random(seed), run
        self.state = {name: values[-1] for name, values in CHOICES.items()}
        self.is_active, self.runs = False, 0
        write_inputs(self.state)

    def edit(self):
        name = self.rng.choice(list(CHOICES))
        self.state = self.state | {name: self.rng.choice(CHOICES[name])}
        write_inputs(self.state)

    def __call__(self, *arguments, **options):
        self.runs += 1
        before = self.state
        act = self.rng.choice(["", "edit", "edit", "undo", "undo", "stop"]) * self.is_active
        if act == "stop":
            raise KeyboardInterrupt
        if act:
            self.edit()
        notices = self.run(*arguments, **options)
        if act == "undo":
            self.state = before
            write_inputs(before)
        return notices


def sweep_and_check(meddler, flag, folder):
    """Returns the table, if the sweep was not interrupted."""
    at_start = meddler.state
    fixed = ["number=number.txt", "code=codes/small/LDPC_PCM.txt", "save=kept", f"flag={flag}"]
    flags = [f"--set={setting}" for setting in fixed]
    status = main(["sweep", "own.ipynb", "--vary=n=1:3", *flags, "--jobs=1", f"--output={folder}"])
    assert status in (0, 130)
    rows = rows_in(folder)
    for row in rows:
        right = right_results(at_start, int(row["n"]), flag)
        assert list(row.values())[2:-1] == ["done", *map(str, right), "number.txt"]
        assert Path(row["save"], "results.txt").read_text() == str(right)
    return rows if status == 0 else None


def survives(seed, sweeps, monkeypatch):
    meddler = Meddler(seed, execution.run)
    monkeypatch.setattr(execution, "run", meddler)
    for _ in range(sweeps):
        meddler.is_active = meddler.rng.random() < 0.7
        sweep_and_check(meddler, meddler.rng.choice(["false", "false", "true"]), "swept")
        if meddler.rng.random() < 0.5:
            meddler.edit()
        if meddler.rng.random() < 0.2:
            shutil.rmtree("kept", ignore_errors=True)
    meddler.is_active = False
    finished = sweep_and_check(meddler, "false", "swept")
    runs = meddler.runs
    assert sweep_and_check(meddler, "false", "swept") == finished and meddler.runs == runs
    assert sweep_and_check(meddler, "false", "fresh") == finished and len(finished) == 3


@pytest.mark.parametrize("seed", range(5))
def test_a_finished_table_equals_that_of_a_fresh_sweep(seed, quick, monkeypatch):
    survives(seed, 12, monkeypatch)


@pytest.mark.slow
def test_it_does_with_real_kernels_too(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    survives(1, 2, monkeypatch)


def test_a_file_that_only_the_code_names_is_watched_too(quick, monkeypatch, capsys):
    body = "import helpers as h\nfrom helpers.show.notebook import report\n"
    write_notebook("own.ipynb", "n = 1", body + "report(bits=h.read_code('h.txt').bits)")
    Path("h.txt").write_text("1 1")

    def run_and_edit(*arguments, **options):
        notices = run_in_this_process(*arguments, **options)
        Path("h.txt").write_text("1 1 1")
        return notices

    monkeypatch.setattr(execution, "run", run_and_edit)
    command = ["sweep", "own.ipynb", "--vary=n=1,2", "--jobs=1", "--output=."]
    assert main(command) == 0 and "h.txt has changed during the sweep" in capsys.readouterr().err
    assert main(command) == 0 and capsys.readouterr().out.count("finished earlier") == 1
    assert [row["bits"] for row in rows_in(".")] == ["3", "3"]


@pytest.mark.parametrize(("use", "is_reused"), [("int(n) * 2", True), ("n * 2", False)])
def test_an_old_point_is_redone_if_text_may_have_misled_it(use, is_reused, quick, capsys):
    write_notebook(
        "own.ipynb", "n = 1", f"from helpers.show.notebook import report\nreport(a={use})"
    )
    command = ["sweep", "own.ipynb", "--vary=n=2", "--output=."]
    assert main(command) == 0
    (kept,) = Path("points").glob("*.json")
    old = json.loads(kept.read_text()) | {"version": 2, "methods": {}, "rows": [{"a": "22"}]}
    del old["files"]
    kept.write_text(json.dumps(old))
    assert main(command) == 0
    assert rows_in(".")[0]["a"] == ("22" if is_reused else "4")
    assert ("it was given n as text" in capsys.readouterr().err) != is_reused


def test_a_log_that_the_notebook_appends_to_loses_no_line(quick):
    body = "from helpers.show.notebook import report\nreport(a=1)\n"
    body += "with open(log, 'a') as file:\n    file.write(str(n))"
    write_notebook("own.ipynb", "n = 1\nlog = ''", body)
    Path("log.txt").write_text("0")
    assert main(["sweep", "own.ipynb", "--vary=n=1:3", "--set=log=log.txt", "--jobs=1"]) == 0
    assert Path("log.txt").read_text() == "0123"


def test_a_named_file_that_the_code_also_opens_leaves_no_wrong_row(quick, monkeypatch, capsys):
    body = "import helpers as h\nfrom helpers.show.notebook import report\n"
    body += "report(more=h.read_code(files.split(',')[0]).bits - h.read_code('h.txt').bits)"
    write_notebook("own.ipynb", "n = 1\nfiles = ''", body)
    command = ["sweep", "own.ipynb", "--vary=n=1", "--set=files=h.txt,h.txt", "--output=."]

    def edit_and_run(*arguments, **options):
        Path("h.txt").write_text("1 1 1")
        return run_in_this_process(*arguments, **options)

    for run in edit_and_run, run_in_this_process:
        Path("h.txt").write_text("1 1")
        monkeypatch.setattr(execution, "run", run)
        assert main(command) == 0
    assert "h.txt has changed" in capsys.readouterr().err and rows_in(".")[0]["more"] == "0"


def test_a_column_that_resembles_a_varied_parameter_is_no_slip(quick):
    body = "from helpers.show.notebook import report\nreport(**{levels: 1})"
    write_notebook("own.ipynb", "levels = ''", body)
    assert main(["sweep", "own.ipynb", "--vary=levels=other,level", "--y=level", "--jobs=1"]) == 0
