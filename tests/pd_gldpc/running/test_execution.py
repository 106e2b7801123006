"""Which Python runs a notebook, what its parameters arrive as, and what a dead kernel says."""

import json
import os
import sys

import nbformat
import pytest

from helpers.support.workers import usable_cores
from pd_gldpc.running import declared, execution


def notebook_with(source, kernel="python3", tags=()):
    notebook = nbformat.v4.new_notebook()
    notebook.metadata.kernelspec = {"name": kernel, "display_name": "", "language": "python"}
    notebook.cells = [nbformat.v4.new_code_cell(source, metadata={"tags": list(tags)})]
    return notebook


@pytest.mark.parametrize(
    ("line", "typed", "value"),
    [
        ("x = 2", "3", 3),
        ("x = -2", "1e6", 10**6),
        ("x = 2", "2.5", 2.5),
        ("x = 2", "12345678901234567890123", 12345678901234567890123),
        ("x: int = 10**6  # frames", "-7", -7),
        ("x = int(1e6)", "7", 7),
        ("x = 0.5", "3", 3.0),
        ("x = 1 / 2", "1/4", 0.25),
        ("x = np.pi", "inf", float("inf")),
        ("x = 2", "inf", float("inf")),
        ("x = False", "false", False),
        ("x = False", "Yes", True),
        ("x = True", "0", False),
        ("x = True", "maybe", "maybe"),
        ("x = 2", "none", "none"),
        ("x = '2'", "3", "3"),
        ("k = 1\nx = 2 * k\nprint(x)", "3", 3),
        ("x = False\n%matplotlib inline\nimport os", "no", False),
        ("x = np.int64(round(sqrt(4)));", "3", 3),
        ("x = None", "3", "3"),
        ("x: int | None = None", "3", 3),
        ("x: float = 2 * elsewhere", "3", 3.0),
        ("x: list[int] = None", "3", "3"),
        ("x, y = 3, 6", "4", 4),
        ("x = open('f')", "3", "3"),
    ],
)
def test_a_value_arrives_as_a_number_or_flag_if_the_default_is_one(line, typed, value):
    defaults = declared.defaults(notebook_with(line, tags=["parameters"]))
    (arrived,) = declared.as_declared({"x": typed}, defaults).values()
    assert arrived == value and type(arrived) is type(value)


@pytest.fixture
def personal_kernels(tmp_path, monkeypatch):
    """Two that come before the environment's own, and die at once."""
    for name in "python3", "mine":
        argv = [sys.executable, "-c", "raise SystemExit('No module named ipykernel')"]
        spec = {"argv": argv, "display_name": name, "language": "python"}
        (tmp_path / "kernels" / name).mkdir(parents=True)
        (tmp_path / "kernels" / name / "kernel.json").write_text(json.dumps(spec))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))


@pytest.mark.parametrize("kernel", ["python3", "conda-env-elsewhere"])
def test_the_usual_kernel_and_a_missing_one_are_our_own(kernel, personal_kernels, tmp_path):
    notebook = notebook_with(f"import sys; assert sys.prefix == {sys.prefix!r}", kernel)
    notices = execution.run(notebook, tmp_path / "{a}{" / "out.ipynb", {}, bar=False)
    assert [kernel in notice for notice in notices] == ([] if kernel == "python3" else [True])


def test_a_kernel_that_cannot_start_shows_why(personal_kernels, tmp_path):
    with pytest.raises(ValueError, match="status 1; it last said: No module named ipykernel"):
        execution.run(notebook_with("1", "mine"), tmp_path / "out.ipynb", {}, bar=False)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such signal")
def test_a_kernel_that_is_killed_shows_why(tmp_path):
    notebook = notebook_with("import os; os.kill(os.getpid(), 9)")
    with pytest.raises(ValueError, match="signal 9 .* memory"):
        execution.run(notebook, tmp_path / "out.ipynb", {}, bar=False)


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 4),
        ({"cpu.max": "max 100000\n"}, 4),
        ({"cpu.max": "150000 100000\n"}, 2),
        ({"cpu.max": "900000 100000\n"}, 4),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 4),
        ({"cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 1),
    ],
)
def test_only_the_cores_that_we_may_use_count(files, cores, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 2, 5}, raising=False)
    (tmp_path / "cpu").mkdir()
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    assert usable_cores(tmp_path) == cores


@pytest.mark.parametrize("file", ["helpers.py", "helpers/__init__.py"])
@pytest.mark.slow
def test_a_users_file_that_hides_the_package_is_named(file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).touch()
    notebook = notebook_with("from helpers.show.notebook import report")
    with pytest.raises(ValueError, match="hides the package helpers") as raised:
        execution.run(notebook, tmp_path / "out.ipynb", {}, bar=False)
    assert str(tmp_path / file) in str(raised.value)
