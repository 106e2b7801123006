"""Sweeps and runs that could end with a stale row, or overwrite what a user wants to keep."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from pd_gldpc.command.cli import main
from pd_gldpc.running import bundle, execution
from pd_gldpc.sweep import chart, points
from pd_gldpc.sweep.grid import Grid
from pd_gldpc.sweep.sweep import sweep as run_sweep
from pd_gldpc.sweep.table import alone_in
from tests.pd_gldpc.sweep.test_true_table import quick, rows_in, write_notebook  # noqa: F401

pytestmark = pytest.mark.usefixtures("quick")

RUN_IN_A_KERNEL = execution.run
IMPORTS = "import os\nimport helpers as h\nfrom helpers.show.notebook import report\n"
SAVING = IMPORTS + (
    "if save:\n    h.write_ensemble(os.path.join(save, 'd.json'), h.Ensemble([[n, FACTOR]]))\n"
    "report(got=save)"
)


def sweep(*flags):
    return main(["sweep", "own.ipynb", "--jobs=1", "--output=out", *flags])


def as_version_3(**changes):
    (path,) = Path("out/points").glob("*.json")
    record = json.loads(path.read_text()) | {"version": 3} | changes
    del record["values"]
    path.write_text(json.dumps(record))


@pytest.mark.parametrize("has_twin", [True, False])
def test_a_file_is_watched_in_the_folder_where_it_was_read(has_twin, capsys):
    body = "os.chdir('data')\nbits = h.read_code('b.txt').bits\nos.chdir('..')\nreport(bits=bits)"
    write_notebook("own.ipynb", "n = 1", IMPORTS + body)
    Path("data").mkdir()
    for path in ["data/b.txt", "b.txt"][: 1 + has_twin]:
        Path(path).write_text("1 1")
    assert sweep("--vary=n=1") == sweep("--vary=n=1") == 0
    assert capsys.readouterr().out.count("finished earlier") == 1
    Path("data/b.txt").write_text("1 1 1")
    assert sweep("--vary=n=1") == 0 and rows_in("out")[0]["bits"] == "3"
    as_version_3(files={"b.txt": "missing"}, rows=[{"bits": 0}])
    assert sweep("--vary=n=1") == 0 and rows_in("out")[0]["bits"] == "3"
    assert "in which folder" in capsys.readouterr().err


OWN_READING = IMPORTS + "os.chdir('data')\nreport(read=open(file).read())"


def test_a_named_file_is_watched_where_the_notebook_has_gone(capsys):
    write_notebook("own.ipynb", "n = 1\nfile = 'b.txt'", OWN_READING)
    Path("data").mkdir()
    Path("b.txt").write_text("0")
    for number in "112":
        Path("data/b.txt").write_text(number)
        assert sweep("--vary=n=1") == 0 and rows_in("out")[0]["read"] == number
    assert capsys.readouterr().out.count("finished earlier") == 1
    with ThreadPoolExecutor(1) as elsewhere:  # which gets a copy of the twin
        run_sweep(Grid("own.ipynb", {"n": [2]}), Path("out"), executor=elsewhere)
    assert f"so b.txt may mean {Path('data/b.txt')}" in capsys.readouterr().err


@pytest.mark.slow
def test_a_real_kernel_tells_where_it_has_gone(monkeypatch):
    monkeypatch.setattr(execution, "run", RUN_IN_A_KERNEL)
    write_notebook("own.ipynb", "file = ''", OWN_READING)
    Path("data").mkdir()
    Path("data/b.txt").write_text("1")
    assert sweep("--vary=file=b.txt") == 0
    (kept,) = Path("out/points").glob("*.json")
    assert list(json.loads(kept.read_text())["files"]) == [str(Path("data/b.txt"))]


def test_an_old_point_stays_if_its_notebook_only_speaks_of_folders(capsys):
    body = "cd = 6  # no chdir(...)\nreport(bits=h.read_code('b.txt').bits)"
    write_notebook("own.ipynb", "n = 1", IMPORTS + body)
    Path("b.txt").write_text("1 1")
    assert sweep("--vary=n=1") == 0
    as_version_3()
    assert sweep("--vary=n=1") == 0 and "finished earlier" in capsys.readouterr().out


def test_a_set_from_a_cluster_replaces_the_whole_of_the_old_one():
    names = ["code.json", "code.alist", "code.mtx", "fer.csv", "fer.pdf"]
    points._put_in_place({f"kept/{name}": b"old" for name in [*names, "design.json"]})
    (notice,) = points._put_in_place({f"kept/{name}": b"new" for name in names})
    assert not Path("kept/design.json").exists() and "earlier" in notice
    assert [file.read_bytes() for file in Path("kept").glob("earlier/*/*")] == [b"old"] * 6


def test_a_second_sweep_in_a_folder_waits_for_the_first(capsys):
    write_notebook("own.ipynb", "n = 1", IMPORTS + "report(a=n)")
    second = threading.Thread(target=sweep, args=["--vary=n=1"])
    with alone_in(Path("out")):
        second.start()
        while second.is_alive() and "Waiting for its end" not in capsys.readouterr().out:
            second.join(0.05)
        assert second.is_alive() and not Path("out/sweep.csv").exists()
    second.join()
    assert rows_in("out")[0]["a"] == "1"


def test_notebooks_of_one_name_are_all_kept(monkeypatch, capsys):
    def execute(notebook, target, *_, **__):
        if notebook.parent.name == "b":
            raise ValueError(f"see {target}")
        targets[target.name] = notebook
        return []

    targets, sources = {}, ["a/work", "b/work", "c/a/Work", "c/a-work", "c/own"]
    for name in sources:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        write_notebook(f"{name}.ipynb", "", "")
    monkeypatch.setattr(bundle, "execute", execute)
    assert main(["reproduce", "a", "b", "c", "c/a", "c/own.ipynb"]) == 1
    assert f"b-work failed: see {Path('output/b-work.ipynb')}" in capsys.readouterr().err
    assert len({name.lower() for name in targets}) == 4 == len(set(targets.values()))
    assert targets["own.ipynb"] == Path("c/own.ipynb")


def test_y_and_n_are_flags_and_another_word_gets_a_warning(capsys):
    write_notebook("own.ipynb", "flag = True", IMPORTS + "report(got=repr(flag))")
    assert sweep("--vary=flag=n,Y,Flase") == 0
    assert [row["got"] for row in rows_in("out")] == ["False", "True", "'Flase'"]
    (warning,) = capsys.readouterr().err.splitlines()
    assert "flag=Flase is neither true nor false" in warning


@pytest.mark.parametrize(("word", "is_redone"), [("n", True), ("no", False)])
def test_an_old_point_that_got_n_as_text_is_redone(word, is_redone):
    write_notebook("own.ipynb", "flag = True", IMPORTS + "report(got=repr(flag))")
    assert sweep(f"--vary=flag={word}") == 0
    as_version_3(rows=[{"got": "old"}])
    assert sweep(f"--vary=flag={word}") == 0
    assert rows_in("out")[0]["got"] == ("False" if is_redone else "old")


def test_no_column_takes_the_place_of_another():
    body = "report(a=1, n=2, n_result=3, status=4, format_version=5)"
    write_notebook("own.ipynb", "status = 'x'\nn = 0", IMPORTS + body)
    assert sweep("--vary=status=new", "--vary=n=7") == 0
    assert rows_in("out") == [
        {
            "status_parameter": "new",
            "n": "7",
            "status": "done",
            "a": "1",
            "n_result_result": "2",
            "n_result": "3",
            "status_result": "4",
            "format_version_result": "5",
            "format_version": "1",
        }
    ]
    rows = [[{"status_parameter": k, "status": "done", "a": 2 * k}] for k in (1, 2)]
    drawn = chart.chart_of(Grid("", {"status": [1, 2]}, x="status"), rows)
    assert drawn.lines == {"": [(1, 2), (2, 4)]}


@pytest.mark.parametrize("factor", ["3", "4"], ids=["same notebook", "changed notebook"])
def test_a_saved_file_that_the_user_has_edited_is_kept(factor, capsys):
    write_notebook("own.ipynb", "n = 1\nsave = ''", SAVING.replace("FACTOR", "3"))
    assert sweep("--vary=n=2,3", "--set=save=kept") == 0
    edited = Path(rows_in("out")[0]["save"], "d.json")
    edited.write_text("my notes")
    write_notebook("own.ipynb", "n = 1\nsave = ''", SAVING.replace("FACTOR", factor))
    assert sweep("--vary=n=2,3", "--set=save=kept") == 0
    (kept,) = Path("kept").glob("*/earlier/*/*")
    assert kept.read_text() == "my notes" and str(kept.parent) in capsys.readouterr().out
    assert json.loads(edited.read_text())["base"] == [[2, int(factor)]]


def test_a_sweep_saves_nothing_for_none():
    write_notebook("own.ipynb", "n = 1\nsave = ''", SAVING.replace("FACTOR", "3"))
    assert sweep("--vary=n=2", "--set=save=None") == 0
    assert (
        sorted(map(str, Path().iterdir())) == ["out", "own.ipynb"]
        and rows_in("out")[0]["got"] == ""
    )


def test_a_sweep_reads_watches_and_writes_in_the_home_folder(home, capsys):
    body = SAVING.replace("FACTOR", "int(open(factor).read())")
    write_notebook(home / "own.ipynb", "n = 1\nsave = ''\nfactor = ''", body)
    flags = ["--vary=n=2", "--set=save=~/kept", "--set=factor=~/f.txt", "--output=~/out"]
    for factor in 3, 3, 4:
        (home / "f.txt").write_text(str(factor))
        assert main(["sweep", "~/own.ipynb", *flags]) == 0
        (saved,) = home.glob("kept/*/d.json")
        assert json.loads(saved.read_text())["base"] == [[2, factor]]
    assert capsys.readouterr().out.count("finished earlier") == 1
    assert (home / "out/sweep.csv").exists() and not Path("~").exists()


def test_any_kind_of_number_can_be_reported():
    values = "a=Fraction(1, 4), b=Decimal('0.5'), c=np.array(2), d=np.float32(1), e=np.True_"
    body = "from decimal import Decimal\nfrom fractions import Fraction\nimport numpy as np\n"
    write_notebook("own.ipynb", "n = 1", f"{IMPORTS}{body}report({values})")
    assert sweep("--vary=n=1") == 0
    assert [rows_in("out")[0][name] for name in "abcde"] == ["0.25", "0.5", "2", "1.0", "True"]
