"""A path that starts with `~`."""

from pathlib import Path

import pytest

import helpers as h
import pd_gldpc as pg
from helpers.show import parameters
from helpers.support.checkpoints import Checkpoint
from helpers.support.paths import DoubtWarning

DESIGN = h.Ensemble([[3, 3]])


@pytest.fixture(autouse=True)
def in_an_empty_folder(home, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_every_reader_and_writer_goes_to_the_home_folder(home):
    pg.write_ensemble("~/x/design.json", DESIGN)
    pg.write_code(Path("~/x/code.alist"), h.Code([[1, 1, 1]]))
    pg.write_points("~/x/fer.csv", [h.Point(0.4, 10, 1, "frames")])
    with Checkpoint("~/x", "job", []) as saved:
        saved.update(1)
    assert len(list((home / "x").iterdir())) == 4 and not Path("~").exists()
    assert pg.read_ensemble("~/x/design.json") == pg.ensemble_from("~/x/design.json") == DESIGN
    assert pg.read_code("~/x/code.alist").bits == 3
    (home / "component.txt").write_text("1 1 1")
    assert pg.component_from("~/component.txt").length == 3
    assert Checkpoint("~/x", "job", []).state == 1
    assert h.Results("paper", folder="~/x").engine["checkpoint"] == home / "x/checkpoints"


def test_a_literal_path_that_exists_is_still_used(home):
    with Checkpoint(Path("~/x").absolute(), "job", []) as saved:
        saved.update(1)
    with (
        pytest.warns(DoubtWarning, match="exists, so it is used"),
        Checkpoint("~/x", "job", []) as saved,
    ):
        saved.update(saved.state + 1)
    assert Checkpoint(Path("~/x").absolute(), "job", []).state == 2 and not list(home.iterdir())


def test_a_name_may_begin_with_a_tilde():
    pg.write_ensemble("~draft.json", DESIGN)
    assert Path("~draft.json").exists() and pg.read_ensemble("~draft.json") == DESIGN


def test_only_save_and_output_are_places(home, monkeypatch):
    notices = []
    monkeypatch.setattr(parameters, "notify", notices.append)
    Path("~/old").mkdir(parents=True)
    for typed, expected in [
        ({"save": "~/x", "output": "~/old"}, [str(home / "x"), str(Path("~/old").absolute())]),
        (
            {"save": "None", "output": "none", "rival": "none", "x": "~/x"},
            ["None", "none", "none", "~/x"],
        ),
    ]:
        names = list(typed)
        parameters.read(typed, **dict.fromkeys(names, parameters.text))
        assert [typed[name] for name in names] == expected
    assert [notice[:17] for notice in notices] == ["parameter output:"]


def test_none_is_no_place_by_either_test_that_notebooks_use():
    namespace = {"save": "none"}
    parameters.read(namespace, save=parameters.text)
    assert not namespace["save"] and namespace["save"] == "none"
