"""Sweeps over a tiny notebook: saving, outdated points, Ctrl-C, and a cluster on loopback."""

import csv
import json
import os
import subprocess
import time
from pathlib import Path

import ctrl_c
import nbformat
import pytest
from distributed import LocalCluster

import pd_gldpc as pg
from helpers.show.notebook import reported
from helpers.show.parameters import items
from pd_gldpc.command.cli import main
from pd_gldpc.running import bundle, declared, execution
from pd_gldpc.sweep import points, sweep
from pd_gldpc.sweep.table import Table

BODY = """
import os
import time
from pathlib import Path

import helpers as h
from helpers.show.notebook import report

ensemble = h.read_ensemble(base) if base else h.Ensemble([[int(degree)] * 2])
if str(degree) == fatal:
    os.kill(os.getppid(), 9)  # the Dask worker that started this kernel
if save:
    h.write_ensemble(save if save.endswith(".json") else Path(save) / "design.json", ensemble)
if wait and int(degree) == 4 and not Path(wait, "waiting").exists():
    try:
        Path(wait, "waiting").touch()
        for _ in range(6000):  # on Windows, a kernel's one long sleep cannot be interrupted
            time.sleep(0.1)
    finally:
        Path(wait, "waiting").write_text("tidied up")
sizes = {"dimension": h.read_code(code).dimension} if code else {}
report(threshold=h.threshold(ensemble), **sizes)
"""


@pytest.fixture
def command(tmp_path):
    notebook = nbformat.v4.new_notebook()
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "", "language": "python"}
    settings = 'degree = 3\nsave = ""\nwait = ""\nbase = ""\nfatal = ""\ncode = ""'
    notebook.cells = [
        nbformat.v4.new_code_cell(settings, metadata={"tags": ["parameters"]}),
        nbformat.v4.new_code_cell(BODY),
        nbformat.v4.new_code_cell("print('a', 'lesson')", metadata={"tags": ["lesson"]}),
    ]
    nbformat.write(notebook, tmp_path / "tiny.ipynb")
    return [
        "sweep",
        str(tmp_path / "tiny.ipynb"),
        "--output",
        str(tmp_path),
        "--vary",
        "degree=3,4",
    ]


def rows_in(folder):
    return list(csv.DictReader((folder / "sweep.csv").read_text().splitlines()))


@pytest.mark.parametrize("save", ["kept", "kept/best.json"])
@pytest.mark.slow
def test_each_point_saves_to_a_place_of_its_own(command, save, tmp_path, capsys):
    for _ in range(2):
        assert main([*command, "--set", f"save={tmp_path / save}"]) == 0
    assert capsys.readouterr().out.count("finished earlier") == 2
    for row in rows_in(tmp_path):
        path = Path(row["save"]) / ("" if save.endswith(".json") else "design.json")
        assert json.loads(path.read_text())["base"] == [[int(row["degree"])] * 2]


@pytest.mark.slow
def test_only_a_point_whose_method_has_changed_is_redone(command, tmp_path, capsys):
    assert main(command) == 0
    old, _ = tmp_path.glob("points/*.json")
    record = json.loads(old.read_text())
    assert list(record["methods"]) == ["threshold"]
    old.write_text(stale := json.dumps(record | {"methods": {"threshold": 1}, "rows": [{"x": 0}]}))
    assert main(command) == 0
    said = capsys.readouterr()
    assert said.out.count("finished earlier") == 1 and f"{old.name} is outdated" in said.err
    assert json.loads(old.read_text()) == record
    assert (old.parent / "outdated" / old.name).read_text() == stale


@pytest.mark.slow
def test_ctrl_c_reaches_the_notebook_and_the_same_command_goes_on(command, tmp_path, capsys):
    flag = tmp_path / "waiting"
    arguments = [*command, "--set", f"wait={tmp_path}"]  # a file would count as an input
    script = "import sys; from pd_gldpc.command.cli import main; sys.exit(main())"
    with ctrl_c.start(script, *arguments, stderr=subprocess.PIPE, text=True) as child:
        while not (flag.exists() and rows_in(tmp_path)) and child.poll() is None:
            time.sleep(0.05)
        ctrl_c.press(child)
        said = child.communicate(timeout=120)[1]
    assert child.returncode == 130 and "Traceback" not in said
    assert said.endswith("The same command goes on from here.\n")
    assert flag.read_text() == "tidied up"
    assert [(row["degree"], row["status"]) for row in rows_in(tmp_path)] == [("3", "done")]
    assert main(arguments) == 0 and capsys.readouterr().out.count("finished earlier") == 1
    assert [row["status"] for row in rows_in(tmp_path)] == ["done", "done"]


@pytest.mark.slow
def test_another_sweep_keeps_the_earlier_table_and_plot(command, tmp_path, capsys):
    assert main(command) == 0
    first = {name: (tmp_path / name).read_bytes() for name in ("sweep.csv", "sweep.png")}
    assert main(command) == 0 and not (tmp_path / "earlier").exists()
    assert main([*command[:-1], "degree=4"]) == 0
    (aside,) = (tmp_path / "earlier").iterdir()
    assert first == {name: (aside / name).read_bytes() for name in first}
    assert str(aside) in capsys.readouterr().out and len(rows_in(tmp_path)) == 1


@pytest.mark.slow
def test_the_table_depends_neither_on_the_jobs_nor_on_the_lessons(command, tmp_path, capsys):
    tables = []
    for name, flags in {"one": ["--jobs=1"], "whole": ["--jobs=3", "--whole"]}.items():
        assert main([*command, "--vary=degree=x,5", *flags, f"--output={tmp_path / name}"]) == 1
        tables.append((tmp_path / name / "sweep.csv").read_text().partition("(see")[0])
        executed = [path.read_text("utf-8") for path in (tmp_path / name).glob("points/*.ipynb")]
        assert any("a lesson" in text for text in executed) == (name == "whole")
        assert [row["degree"] for row in rows_in(tmp_path / name)] == ["3", "4", "x", "5"]
    assert tables[0] == tables[1] and "[4/4] degree=" in capsys.readouterr().out


def test_a_misspelt_column_is_refused_before_any_point(tmp_path, capsys):
    assert main(["sweep", "07", "--vary=seed=1:16", "--y=gapp", f"--output={tmp_path}"]) == 1
    assert "Did you mean 'gap'?" in capsys.readouterr().err
    assert main(["sweep", "07", "--vary=seed=1", "--x=erasures", f"--output={tmp_path}"]) == 1
    assert "Did you mean 'erasure'?" in capsys.readouterr().err
    assert {path.name for path in tmp_path.iterdir()} <= {".sweep.lock"}


def test_sweeps_that_take_turns_in_a_folder_keep_both_tables(tmp_path):
    for described, count in (b"long", 1), (b"short", 2), (b"long", 3):
        table = Table(tmp_path, described)
        table.add(0, {}, "done", [{"count": count}])
        table.write()
    kept = {rows_in(folder)[0]["count"] for folder in [tmp_path, *tmp_path.glob("earlier/*")]}
    assert kept == {"1", "2", "3"}


@pytest.mark.slow
def test_without_stored_outputs_it_is_refused_after_one(command, tmp_path, capsys):
    assert main([*command, "--jobs=1", "--y=treshold"]) == 1
    assert "Did you mean 'threshold'?" in capsys.readouterr().err and len(rows_in(tmp_path)) == 1


@pytest.mark.slow
def test_a_column_out_of_range_is_named_as_typed(tmp_path, capsys):
    assert main(["sweep", "10", "--vary=column=99", f"--output={tmp_path}"]) == 1
    assert "column 99 is out of range: they count from 0 to 11" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("later, one code", ["later, one code"]),
        ("C2 8x16, later, two codes,G_p", ["C2 8x16", "later, two codes", "G_p"]),
        ("[0,1],[2]", ["[0,1]", "[2]"]),
        ("[[0,1],[2]]", ["[0,1]", "[2]"]),
        ("[[1,2],[3,4]],[2 1; 1 2]", ["[[1,2],[3,4]]", "[2 1; 1 2]"]),
        ("'0,1'", ["0", "1"]),
        ("''", []),
        ("['a,b.txt']", ["a,b.txt"]),
        ("(0,1),(2)", ["(0,1)", "(2)"]),
        ("'a,b.txt', Ann's.txt, Bob's.txt", ["a,b.txt", "Ann's.txt", "Bob's.txt"]),
    ],
)
def test_values_are_split_only_between_them(typed, values):
    assert items(typed) == values


@pytest.mark.slow
@pytest.mark.parametrize("path", bundle.notebooks(), ids=lambda path: path.stem)
def test_a_notebook_reports_the_same_without_its_lessons(path, tmp_path):
    """Its stored outputs are those of a whole run, which nbval repeats."""
    execution.execute(path, tmp_path / "short.ipynb", {}, False, sweep.LEFT_OUT)
    assert reported(tmp_path / "short.ipynb") == [pytest.approx(row) for row in reported(path)]
    kept = execution.without(path, sweep.LEFT_OUT).cells
    assert not any('check("' in cell.source for cell in kept if cell.cell_type == "code")


def test_a_point_on_copies_touches_none_of_our_paths(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    notebook = nbformat.read(command[1], 4)
    typed, files = {"base": "gone/b.txt", "save": "."}, {"gone/b.txt": b"3 3 3"}
    point = points.SweepPoint(
        notebook, Path("{p}.ipynb"), typed, declared.defaults(notebook), files, {}
    )
    outcome = points._run_on_copies(point, points._places(point))
    assert not outcome.error and set(outcome.brought_back) == {"{p}.ipynb", "design.json"}
    assert json.loads(outcome.brought_back["design.json"])["base"] == [[3, 3, 3]]
    assert [path.name for path in tmp_path.iterdir()] == ["tiny.ipynb"]


def test_a_table_that_cannot_be_replaced_goes_to_a_spare_name(tmp_path, monkeypatch, capsys):
    def locked(method):
        def refuse(path, *arguments, **options):
            if tmp_path / "sweep.csv" in (path, *arguments):
                raise PermissionError(13, "Permission denied")
            return method(path, *arguments, **options)

        return refuse

    earlier, table = Table(tmp_path, b"earlier"), Table(tmp_path, b"later")
    earlier.add(0, {}, "done", [{"count": 1}])
    earlier.write()
    table.add(0, {}, "done", [{"count": 2}])
    with monkeypatch.context() as as_on_windows:
        as_on_windows.setattr(Path, "replace", locked(Path.replace))
        as_on_windows.setattr(Path, "unlink", locked(Path.unlink))
        assert table.write() == table.write() == tmp_path / "sweep.new1.csv"
    assert capsys.readouterr().out.count(f"see {tmp_path / 'sweep.new1.csv'}") == 1
    assert [rows_in(folder)[0]["count"] for folder in tmp_path.glob("earlier/*")] == ["1"]
    assert table.write() == tmp_path / "sweep.csv" and rows_in(tmp_path)[0]["count"] == "2"
    assert not (tmp_path / "sweep.new1.csv").exists()


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="the notebook kills its worker with a signal")
def test_a_cluster_gives_the_same_table_and_a_lost_worker_costs_its_point(
    command, tmp_path, monkeypatch
):
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        monkeypatch.chdir(tmp_path)  # only now, so that the workers cannot see these paths
        Path("good.txt").write_text("3 3 3")
        Path("bad.txt").write_text("3 x 3")
        scheduler = f"--scheduler={cluster.scheduler_address}"
        files = [*command[:-1], "base=good.txt,bad.txt", "--set=save=kept"]
        assert main([*files, scheduler]) == 1
        good, bad = remote = rows_in(tmp_path)
        assert pg.read_ensemble(Path(good["save"], "design.json")).rate == 2 / 3
        assert bad["error"].startswith("ValueError: bad.txt: it is not")
        for record in tmp_path.glob("points/*.json"):
            record.unlink()
        assert main(files) == 1 and rows_in(tmp_path) == remote

        Path("codes/Component code").mkdir(parents=True)
        Path("codes/Component code/parity_check_matrix_1.txt").write_text("1 3\n1 1 1")
        Path("codes/small").mkdir()
        Path("codes/small/Component.txt").write_text("1\n1\n3\n1 1\n1 2\n1 3")
        Path("codes/small/LDPC_PCM.txt").write_text("1 4 2\n1 3\n1 4")
        assert main([*command, "--set=code=codes/small/LDPC_PCM.txt", scheduler]) == 0
        assert [row["dimension"] for row in rows_in(tmp_path)] == ["2", "2"]

        cluster.scheduler.allowed_failures = 1
        assert main([*command, "--vary=degree=5", "--set=fatal=4", scheduler]) == 1
    assert [row["status"] for row in rows_in(tmp_path)] == ["done", "failed", "done"]
