"""What each command hands on, prints and returns, with stand-ins for the long work."""

import io
import sys
import warnings
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock, create_autospec

import pytest

from helpers.study.store import NOTEBOOKS
from helpers.support.workers import CORES
from pd_gldpc.book import book
from pd_gldpc.command import cli, lab
from pd_gldpc.command.cli import main
from pd_gldpc.remake import remaking
from pd_gldpc.remake.recipes import OF_THE_PAPER, RECIPES
from pd_gldpc.running import bundle
from pd_gldpc.sweep import sweep


@pytest.fixture(autouse=True)
def work(monkeypatch, tmp_path):
    """The stand-ins by name. At first they all succeed, and nothing has been remade."""
    monkeypatch.chdir(tmp_path)
    stand_ins = SimpleNamespace()
    for module, name, answer in [
        (remaking, "remake", {}),
        (remaking, "reusable", None),
        (bundle, "copy", []),
        (lab, "faults", []),
        (lab, "start", 0),
        (sweep, "sweep", 0),
        (book, "export", Path("index.html")),
        (cli, "cluster", None),
        (cli, "watch_of", "a watch"),
    ]:
        setattr(stand_ins, name, create_autospec(getattr(module, name), return_value=answer))
        monkeypatch.setattr(module, name, getattr(stand_ins, name))
    stand_ins.reproduce = Mock(side_effect=lambda *_: [])
    monkeypatch.setattr(bundle, "reproduce", stand_ins.reproduce)
    return stand_ins


def remade(work):
    return [call.args[1] for call in work.remake.call_args_list]


def test_by_default_all_notebooks_run_last_first_and_the_lab_is_checked(work, capsys, tmp_path):
    assert main(["reproduce"]) == 0
    notebooks, output, values, jobs, watch = work.reproduce.call_args.args
    assert notebooks == sorted(NOTEBOOKS.glob("*.ipynb"), reverse=True)
    assert values == {"scale": "quick", "workers": CORES, "scheduler": "", "output": "output"}
    assert (output, jobs, watch) == (Path("output"), min(CORES, 2), None)
    assert work.faults.called and not remade(work)
    assert f"notebooks are in {tmp_path.resolve() / 'output'}" in capsys.readouterr().out


@pytest.mark.parametrize(("cores", "jobs"), [(1, 1), (16, 2)])
def test_at_most_two_notebooks_run_at_a_time_by_default(cores, jobs, work, monkeypatch):
    monkeypatch.setattr(cli, "CORES", cores)
    main(["reproduce"])
    assert work.reproduce.call_args.args[3] == jobs


def test_failed_notebooks_and_faults_of_the_lab_are_told_and_fail_the_command(work, capsys):
    work.reproduce.side_effect = [["03 failed"]]
    work.faults.return_value = ["no kernel"]
    assert main(["reproduce"]) == 1
    assert capsys.readouterr().err == "03 failed\nno kernel\n"


@pytest.mark.parametrize("scale", ["quick", "paper"])
def test_named_notebooks_and_folders_run_alone(scale, work, tmp_path):
    (tmp_path / "mine.ipynb").touch()
    assert main(["reproduce", "3", str(tmp_path), "--scale", scale]) == 0
    notebooks = work.reproduce.call_args.args[0]
    assert notebooks == [NOTEBOOKS / "03_theorem_1.ipynb", tmp_path / "mine.ipynb"]
    assert not work.faults.called and not remade(work)


@pytest.mark.parametrize(("scale", "recipes"), [("paper", OF_THE_PAPER), ("all", RECIPES)])
def test_a_larger_scale_first_makes_what_is_missing_and_then_runs_one_at_a_time(
    scale, recipes, work
):
    work.reusable.side_effect = lambda _, name: name == "table_2"
    assert main(["reproduce", "--scale", scale, "--jobs", "4"]) == 0
    assert remade(work) == [name for name in recipes if name != "table_2"]
    assert work.reproduce.call_args.args[3] == 1 and not work.faults.called


def test_a_cluster_is_watched_only_if_a_notebook_uses_it_and_it_answers(work, monkeypatch):
    names = {"01": ["scale"], "06": ["scale", "scheduler"]}
    monkeypatch.setattr(bundle, "parameter_names", lambda path: names[path.name[:2]])

    def watch_for(*notebooks):
        assert main(["reproduce", *notebooks, "--scheduler", "made up"]) == 0
        return work.reproduce.call_args.args[-1]

    assert watch_for("01") is None
    assert watch_for("01", "06") == "a watch"
    work.cluster.side_effect = OSError
    assert watch_for("06") is None


def test_named_results_are_made_anew_and_counted_off(work, capsys, tmp_path):
    work.reusable.return_value = {"data": 1}
    assert main(["remake", "table_2", "evidence", "--workers", "3", "--output", "there"]) == 0
    assert remade(work) == ["table_2", "evidence"]
    results = work.remake.call_args.args[0]
    assert (results.own_origin, results.engine["workers"]) == ("remade", 3)
    assert capsys.readouterr().out.splitlines() == [
        "[1/2] table_2",
        "[2/2] evidence",
        f"The remade results are in {tmp_path.resolve() / 'there' / 'results'}",
    ]


def test_with_no_names_every_result_is_made_that_is_not_there_yet(work, capsys):
    work.reusable.side_effect = lambda _, name: name != "table_2"
    assert main(["remake"]) == 0
    assert remade(work) == ["table_2"]
    assert capsys.readouterr().out.count("kept from an earlier run") == len(RECIPES) - 1


def test_a_misspelt_result_stops_the_command_before_any_work(work, capsys):
    assert main(["remake", "evidence", "tabel_2"]) == 1
    assert "Did you mean 'table_2'?" in capsys.readouterr().err and not remade(work)


def test_a_copy_says_where_it_is_and_what_it_has_kept(work, capsys, tmp_path):
    work.copy.return_value = [Path("edited.ipynb")]
    assert main(["copy", "class", "--student"]) == 0
    work.copy.assert_called_once_with(Path("class"), True)
    assert capsys.readouterr().out.splitlines() == [
        "kept your version of edited.ipynb",
        f"The notebooks are in {tmp_path.resolve() / 'class'}",
    ]


def test_the_lab_gets_the_unknown_options_and_gives_the_exit_status(work):
    work.start.return_value = 7
    assert main(["lab", "--no-browser"]) == 7
    work.start.assert_called_once_with(["--no-browser"])


def test_the_book_is_made_of_the_bundled_notebooks_unless_others_are_named(work, capsys, tmp_path):
    assert main(["export"]) == 0
    work.export.assert_called_with(NOTEBOOKS, Path("output/html"), False)
    assert capsys.readouterr().out == f"Open {tmp_path.resolve() / 'index.html'}\n"
    main(["export", "--student"])
    work.export.assert_called_with(NOTEBOOKS, Path("output/html-student"), True)
    main(["export", "mine", "--output", "there"])
    work.export.assert_called_with(Path("mine"), Path("there"), False)


@pytest.fixture
def grid_file():
    Path("mine.yml").write_text("notebook: 07\nvary: {a: [1, 2], b: [3, 4]}\nx: a\ny: fer")
    return "mine.yml"


def test_a_sweep_follows_its_file_into_a_folder_of_that_name(work, grid_file):
    assert main(["sweep", grid_file]) == 0
    grid, folder, jobs, _, left_out = work.sweep.call_args.args
    assert (list(grid.vary), grid.x, grid.y) == (["a", "b"], "a", "fer")
    assert (folder, jobs) == (Path("output/sweeps/mine"), CORES)
    assert "lesson" in left_out


def test_the_options_of_a_sweep_outrank_its_file(work, grid_file):
    work.sweep.return_value = 3
    changes = ["--set", "a =x=y", "--vary", "b=5,6", "--vary", "b=7", "--x", "b", "--y", "rate"]
    assert main(["sweep", grid_file, *changes, "--whole", "--output", "there", "--jobs=5"]) == 1
    grid, folder, jobs, _, left_out = work.sweep.call_args.args
    assert (grid.fixed, grid.vary) == ({"a": "x=y"}, {"b": ["5", "6", "7"]})
    assert (grid.x, grid.y, folder, jobs, left_out) == ("b", "rate", Path("there"), 5, ())


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ([], "required: COMMAND"),
        (["remake", "--fast"], "unrecognized arguments: --fast"),
        (["sweep", "07", "--set", "seed"], "expected NAME=VALUE"),
    ],
)
def test_a_wrong_command_line_is_refused(arguments, said, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert said in capsys.readouterr().err


@pytest.mark.parametrize(
    ("error", "status", "said"),
    [(OSError("disk full"), 1, "pd-gldpc: disk full"), (KeyboardInterrupt, 130, "Stopped.")],
)
def test_an_error_or_ctrl_c_ends_in_one_line(error, status, said, work, capsys):
    work.remake.side_effect = error
    assert main(["remake", "table_2"]) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith(said)


@pytest.mark.filterwarnings("always")
def test_a_warning_is_one_line_too(work, capsys):
    work.remake.side_effect = lambda *_: warnings.warn("mind this", stacklevel=1)
    assert main(["remake", "table_2"]) == 0
    assert capsys.readouterr().err == "pd-gldpc: mind this\n"


def test_a_letter_that_the_terminal_lacks_is_escaped(monkeypatch):
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="ascii", write_through=True)
    monkeypatch.setattr(sys, "stdout", terminal)
    assert main(["copy", "λ"]) == 0
    assert rb"\u03bb" in terminal.buffer.getvalue()


def test_a_log_shows_which_result_is_being_made_while_that_takes_its_time(work, monkeypatch):
    log, seen = io.TextIOWrapper(io.BytesIO(), encoding="utf-8"), []
    monkeypatch.setattr(sys, "stdout", log)
    work.remake.side_effect = lambda *_: seen.append(log.buffer.getvalue().strip())
    main(["remake", "table_2"])
    assert seen == [b"[1/1] table_2"]
