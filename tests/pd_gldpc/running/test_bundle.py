"""The notebooks as files, through papermill, and through the command."""

import base64
import csv
import json
import re
import subprocess
import sys
import tomllib

import nbformat
import papermill
import pytest
import yaml
from packaging.specifiers import SpecifierSet

from helpers.show import kinds
from helpers.show.exercises import EXERCISES
from helpers.show.notebook import reported
from helpers.study.store import NOTEBOOKS
from pd_gldpc.command.cli import main
from pd_gldpc.running import bundle
from pd_gldpc.sweep.grid import read_grid

ROOT = NOTEBOOKS.parent


def tagged(path, tag):
    return [cell for cell in nbformat.read(path, 4).cells if tag in cell.metadata.get("tags", [])]


def prose(path):
    cells = nbformat.read(path, 4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def printed_by(cell):
    """Jupyter may store one printed line in several pieces."""
    return "".join(output.get("text", "") for output in cell.outputs)


@pytest.mark.parametrize("path", bundle.notebooks(), ids=lambda path: path.stem)
def test_a_notebook_is_complete(path):
    (cell,), listed = tagged(path, "parameters"), papermill.inspect_notebook(str(path))
    assert list(listed) == re.findall(r"^(\w+):", cell.source, re.M)
    assert "scale" in listed and all(entry["help"] for entry in listed.values())
    cells = [c for c in nbformat.read(path, 4).cells if c.cell_type == "code"]
    assert cells[1] == cell
    assert cells[2].source.startswith(f'read_parameters(globals(), notebook="{path.stem[:2]}")')
    assert all(hasattr(kinds, entry["inferred_type_name"]) for entry in listed.values())
    for cell in cells:
        assert cell.execution_count or cell.metadata.tags[:2] == ["skip-execution", "nbval-skip"]
        assert not any(
            out.output_type == "error" or out.get("name") == "stderr" for out in cell.outputs
        )
        has_figure = any("image/png" in out.get("data", {}) for out in cell.outputs)
        assert ("alt" in cell.metadata) == (has_figure or cell in tagged(path, "control"))
    solutions = tagged(path, "solution")
    number = int(path.stem[:2])
    names = [name for name in EXERCISES if name.startswith(f"{number}.")]
    assert len(solutions) == len(names) >= (3 if 1 <= number <= 6 else 2 if number else 0)
    assert prose(path).count("<summary>Hint") == len(names)
    unanswered = [cell for cell in cells if printed_by(cell) == "Not answered yet.\n"]
    assert [re.search(r'check\("(.*)"', c.source)[1] for c in unanswered] == names
    for cell in solutions:
        (folded,) = cell.outputs
        assert cell.metadata.jupyter.source_hidden
        assert folded.data["text/html"].startswith("<details>")


def test_every_listed_misprint_has_its_cell():
    listed = re.findall(
        r"^\| (\d+) \|.*\((\.\./notebooks/\w+\.ipynb)\)",
        (ROOT / "docs/misprints.md").read_text("utf-8"),
        re.M,
    )
    assert len(listed) == 9
    for number, link in listed:
        assert tagged(ROOT / "docs" / link, f"misprint-{number}")
    asides = re.findall(r"^> \*\*Misprint (\d)", "\n".join(map(prose, bundle.notebooks())), re.M)
    assert asides == list("123456789")  # in the order that a reader meets them


def test_the_headline_picture_is_the_first_notebooks_last_figure():
    outputs = (
        out for c in nbformat.read(bundle.find("00"), 4).cells for out in c.get("outputs", [])
    )
    *_, figure = (out.data["image/png"] for out in outputs if "image/png" in out.get("data", {}))
    assert base64.b64decode(figure) == (ROOT / "docs/headline.png").read_bytes()


def test_conda_and_pip_ask_for_the_same_packages():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    conda = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    assert conda[1:] == [*project["dependencies"], "pip", {"pip": ["-e ."]}]
    # Binder takes the version from an entry of just this form, and ignores any other.
    version = re.fullmatch(r"python=(3\.\d+)", conda[0])[1]
    assert version in SpecifierSet(project["requires-python"])


def run_papermill(name, folder, **values):
    flags = [word for pair in values.items() for word in ("-p", *pair)]
    command = [sys.executable, "-m", "papermill", bundle.find(name), "out.ipynb", *flags]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    return done, reported(folder / "out.ipynb")


@pytest.mark.slow
def test_a_misspelt_parameter_stops_the_run(tmp_path):
    done, rows = run_papermill("01", tmp_path, erasur="0.3")
    assert done.returncode and not rows and "Did you mean 'erasure'?" in done.stderr


@pytest.mark.slow
def test_your_own_matrix_is_saved_and_comes_back_as_a_ready_code(tmp_path):
    common = {"erasures": "0.3:0.4:0.05", "frames": "1e3", "rank": "false"}
    done, typed = run_papermill(
        "07",
        tmp_path,
        base="[2 1 0 1 3 1; 3 1 1 0 1 1; 2 0 1 2 0 1]",
        doped="0,1",
        components="hamming 7",
        rate="1/2",
        length="1000",
        save="kept",
        **common,
    )
    assert done.returncode == 0, done.stderr
    assert [(row["erasure"], row["rate"]) for row in typed] == [(0.3, 0.5), (0.35, 0.5), (0.4, 0.5)]
    assert (tmp_path / "kept/fer.pdf").read_bytes().startswith(b"%PDF")
    _, ready = run_papermill("07", tmp_path, parity_check="kept/code.json", **common)
    assert [row["errors"] for row in ready] == [row["errors"] for row in typed]


@pytest.mark.slow
def test_a_table_of_shifts_runs_as_a_ready_code(tmp_path):
    (tmp_path / "shifts.txt").write_text("3 0 - 4 9 1\n- 2 1 0 5 7\n6 - 8 11 2 -\n")
    done, rows = run_papermill("07", tmp_path, parity_check="shifts.txt", factor="20", frames="99")
    assert done.returncode == 0, done.stderr
    assert rows[0]["length"] == 120
    assert "read as a table of circulant shifts" in (tmp_path / "out.ipynb").read_text("utf-8")


@pytest.mark.slow
def test_a_sweep_survives_a_failed_point_and_skips_finished_ones(tmp_path, capsys):
    grid = tmp_path / "grid.yml"
    grid.write_text(
        "notebook: 07\nvary:\n  puncturing: [1/5, =oops, 8/15]\n"
        "fixed: {base: C2 8x16, length: 1000, frames: 1e2, rank: false, erasures: 0.4}\n"
    )
    command = ["sweep", str(grid), "--output", str(tmp_path), "--y", "rate"]
    assert main(command) == 1
    assert "parameter puncturing" in capsys.readouterr().err
    rows = list(csv.DictReader((tmp_path / "sweep.csv").read_text("utf-8").splitlines()))
    assert [(r["puncturing"], r["status"], r["rate"][:4]) for r in rows] == [
        ("1/5", "done", "0.47"),
        ("'=oops", "failed", ""),
        ("8/15", "done", "0.5"),
    ]
    assert (tmp_path / "sweep.png").exists() and (tmp_path / "sweep.pdf").exists()
    assert main([*command, "--vary", "puncturing=1/5,8/15"]) == 0
    assert capsys.readouterr().out.count("finished earlier") == 2
    assert main([*command, "--set", "frame=5"]) == 1
    assert "Did you mean 'frames'?" in capsys.readouterr().err


@pytest.mark.slow
def test_a_sweep_takes_both_channels(tmp_path, capsys):
    fixed = ["base=[3 3]", "length=300", "frames=64", "ebn0s=1,2", "erasures=0.4", "iterations=20"]
    flags = [word for setting in fixed for word in ("--set", setting)]
    axes = ["--x", "ebn0", "--y", "ber", "--output", str(tmp_path)]
    assert main(["sweep", "07", "--vary", "channel=erasure,awgn", *flags, *axes]) == 0
    erased, *rows = csv.DictReader((tmp_path / "sweep.csv").read_text("utf-8").splitlines())
    assert erased["status"] == "done" and erased["erasure"] == "0.4"
    assert "parameter iterations has no effect on the erasure channel" in capsys.readouterr().err
    assert [float(row["ebn0"]) for row in rows] == [1, 2]
    assert float(rows[0]["threshold"]) == pytest.approx(1.1, abs=0.03)
    assert float(rows[0]["fer"]) > float(rows[0]["ber"]) > 0


@pytest.mark.parametrize("name", ["puncturing", "component", "y_max", "doping_map"])
def test_the_bundled_grids_name_real_parameters(name):
    grid = read_grid(name)
    assert grid.vary and {*grid.vary, *grid.fixed} <= set(
        bundle.parameter_names(bundle.find(grid.notebook))
    )


def test_named_notebooks_start_in_the_order_given(tmp_path, monkeypatch):
    started = []
    monkeypatch.setattr(
        bundle, "execute", lambda path, *_, **__: started.append(path.stem[:2]) or []
    )
    assert main(["reproduce", "03", "01", "02", "--jobs=1", f"--output={tmp_path}"]) == 0
    assert started == ["03", "01", "02"]


def test_copy_never_overwrites(tmp_path, capsys):
    main(["copy", str(tmp_path)])
    edited, lost = tmp_path / "03_theorem_1.ipynb", tmp_path / "06_simulations.ipynb"
    edited.write_text("my work")
    lost.unlink()
    assert main(["copy", str(tmp_path)]) == 0
    assert edited.read_text() == "my work" and json.loads(lost.read_bytes())["cells"]
    assert capsys.readouterr().out.count("kept your version") == 1


def test_a_students_copy_has_the_exercises_and_no_solutions(tmp_path):
    assert main(["copy", "--student", str(tmp_path)]) == 0
    for source in bundle.notebooks():
        handed_out = nbformat.read(tmp_path / source.name, 4)
        nbformat.validate(handed_out)
        solutions = tagged(source, "solution")
        assert handed_out.cells == [c for c in nbformat.read(source, 4).cells if c not in solutions]
        assert "# Solution" not in (tmp_path / source.name).read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "left_out"), [([], set()), (["--student"], {"contributing.md", "upgrading.md"})]
)
def test_a_copy_has_the_pages_for_its_reader_and_no_dead_link(flags, left_out, tmp_path):
    assert main(["copy", *flags, str(tmp_path)]) == 0
    pages = list((tmp_path / "docs").glob("*.md"))
    written = {path.name for path in (ROOT / "docs").glob("*.md")}
    assert written - {page.name for page in pages} == left_out
    for page in pages:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8")):
            assert (page.parent / target).is_file(), f"{page.name} links to {target}"
    for notebook in bundle.notebooks(tmp_path):
        for named in re.findall(r"docs/[\w-]+\.md", prose(notebook)):
            assert (tmp_path / named).is_file(), f"{notebook.name} names {named}"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rival", "said"),
    [("5g", "5G"), ("AR4JA 1/2", "AR4JA 1/2"), ("none", None)],
)
def test_your_code_meets_the_rival_that_you_name(rival, said, tmp_path):
    small = {"base": "[3 3]", "length": "600", "frames": "64", "channel": "awgn", "ebn0s": "1"}
    done, (row,) = run_papermill("07", tmp_path, rival=rival, message_only="true", **small)
    assert done.returncode == 0 and row["mean_iterations"] > 1, done.stderr
    (cell,) = tagged(tmp_path / "out.ipynb", "rival")
    printed = printed_by(cell)
    for rules in "flooding, 100 iterations", "sorted, 50 iterations":
        assert (f"{said}: {rules}" in printed and f"yours: {rules}" in printed) == bool(said)
