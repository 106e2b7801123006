"""The teaching page's recipe for marking homework, run with the real nbgrader."""

import csv
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parent.parent
RECIPE = (ROOT / "docs/teaching.md").read_text("utf-8").partition("## Marking with nbgrader")[2]
ANSWER, TESTS = re.findall(r"```python\n(.*?)```", RECIPE, re.S)[:2]
COMMANDS = re.findall(r"^nbgrader .*", RECIPE, re.M)
STUB = "# YOUR CODE HERE\n    raise NotImplementedError()"
SUBMISSIONS = {
    "right": "return 1 - bit_degree / check_degree",
    "wrong": "return 0.5",
    "crashing": "return 1 - bit_degree / checks",
}


def graded_cell(source, name, **kind):
    marks = {"grade": False, "solution": False, "locked": False, "task": False} | kind
    return new_code_cell(
        source, metadata={"nbgrader": marks | {"grade_id": name, "schema_version": 3}}
    )


def run(line, folder):
    command = [sys.executable, "-m", *shlex.split(line, comments=True)]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"  # as if activated
    variables = os.environ | {"PYTHONPATH": str(ROOT), "PATH": path}
    done = subprocess.run(command, cwd=folder, env=variables, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr


def save(notebook, path):
    path.parent.mkdir(parents=True)
    nbformat.write(notebook, path)


def test_only_the_right_one_of_three_submissions_gets_the_marks(tmp_path):
    cells = [
        graded_cell(ANSWER, "answer", solution=True),
        graded_cell(TESTS, "tests", grade=True, locked=True, points=2),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    source = new_notebook(cells=cells, metadata={"kernelspec": kernel})
    save(source, tmp_path / "source/week2/rates.ipynb")
    generate, autograde, export = COMMANDS

    run(generate, tmp_path)
    released = tmp_path / "release/week2/rates.ipynb"
    assert "expected" not in released.read_text("utf-8")
    for student, line in SUBMISSIONS.items():
        handed_in = nbformat.read(released, 4)
        assert STUB in handed_in.cells[0].source
        handed_in.cells[0].source = handed_in.cells[0].source.replace(STUB, line)
        save(handed_in, tmp_path / "submitted" / student / "week2/rates.ipynb")

    run(autograde, tmp_path)
    run(export, tmp_path)
    rows = csv.DictReader((tmp_path / "grades.csv").read_text("utf-8").splitlines())
    marks = {row["student_id"]: (float(row["score"]), float(row["max_score"])) for row in rows}
    assert marks == {"right": (2, 2), "wrong": (0, 2), "crashing": (0, 2)}
    feedback = (tmp_path / "autograded/crashing/week2/rates.ipynb").read_text("utf-8")
    assert "for bit_degree=3, check_degree=6 yours raises NameError" in feedback
