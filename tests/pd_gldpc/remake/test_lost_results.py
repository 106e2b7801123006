"""A lost or damaged result hurts only what needs it, and its recipe brings it back."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import helpers as h
from helpers.study import store
from helpers.study.catalogue import BEST_CODES
from helpers.support import jsonfile, methods
from pd_gldpc.command.cli import main
from pd_gldpc.remake.recipes import OF_THE_PAPER, RECIPES, Recipe

DAMAGE = {
    "cut short": '{"format": "pd-gldpc result", "vers',
    "empty": "",
    "without data": '{"format": "pd-gldpc result", "version": 3, "command": ""}',
    "null data": '{"format": "pd-gldpc result", "version": 3, "data": null}',
    "null methods": '{"format": "pd-gldpc result", "version": 3, "data": [1], "methods": null}',
}


@pytest.fixture
def empty_store(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "FOLDER", tmp_path / "store")
    store.FOLDER.mkdir()
    return store.FOLDER


@pytest.mark.filterwarnings("ignore:Codes cannot be compared")
def test_a_result_is_remade_with_nothing_in_the_store(empty_store, tmp_path):
    name = "recount_rate_1_2_1000"
    assert main(["remake", name, "--output", str(tmp_path), "--workers", "1"]) == 0
    remade = store.load(tmp_path / "results" / f"{name}.json")
    assert remade == store.load(store.NOTEBOOKS / "results" / f"{name}.json")


def test_a_design_that_a_result_needs_is_remade_first(empty_store, tmp_path, monkeypatch):
    job, parameters = RECIPES["design_rate_2_3"]
    monkeypatch.setitem(RECIPES, "design_rate_2_3", Recipe(job, parameters | {"steps": 300}))
    assert h.Results("all", folder=tmp_path).ensemble("rate_2_3").base.shape == (4, 12)
    assert (tmp_path / "results/design_rate_2_3.json").exists()


def test_the_best_codes_need_no_stored_result(empty_store):
    assert all(h.design(name).rate >= aim.rate - 1e-9 for name, aim in BEST_CODES.items())
    with pytest.warns(UserWarning, match="cannot be compared.*code_digests.json is missing"):
        assert h.Results().code("rate_1_2_1000", 1000).length == 992


def test_a_missing_result_says_how_to_remake_it(empty_store):
    with pytest.raises(FileNotFoundError, match="table_2.json is missing.*remake table_2"):
        h.Results()["table_2"]


@pytest.mark.parametrize("text", DAMAGE.values(), ids=DAMAGE)
def test_a_damaged_result_is_named_and_hurts_no_other(text, empty_store):
    shutil.copy(store.NOTEBOOKS / "results" / "design_rate_2_3.json", empty_store)
    (empty_store / "design_rate_1_2.json").write_text(text)
    with pytest.raises(ValueError, match="design_rate_1_2.json cannot be read.*remake"):
        h.design("rate_1_2")
    assert h.design("rate_2_3").rate == 2 / 3


def test_nothing_reads_a_result_just_to_start(tmp_path):
    """In a copy of the package whose every result is damaged."""
    package = Path(h.__file__).parent
    shutil.copytree(package, tmp_path / "helpers", ignore=shutil.ignore_patterns("*.nb?"))
    (tmp_path / "notebooks/results").mkdir(parents=True)
    for name in RECIPES:
        (tmp_path / f"notebooks/results/{name}.json").write_text("{")
    script = (
        "import helpers as h; from pd_gldpc.command.cli import main; "
        "print(h.__file__, h.design('C2 8x16').rate); main(['--help'])"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    said = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    assert str(tmp_path).encode() in said and b" 0.5" in said and b"remake" in said


@pytest.mark.parametrize(("made_by", "is_reused"), [({"lifting": 2}, True), (None, False)])
def test_with_no_stored_twin_a_remade_result_is_judged_by_its_own_methods(
    made_by, is_reused, empty_store, tmp_path, monkeypatch, recwarn
):
    monkeypatch.setitem(RECIPES, "toy", Recipe(lambda _, seed: "new", {"seed": 1}))
    fields = {"parameters": {"seed": 1}, "data": "old"} | ({"methods": made_by} if made_by else {})
    jsonfile.save(tmp_path / "results/toy.json", "result", fields)
    assert h.Results("all", folder=tmp_path)["toy"] == ("old" if is_reused else "new")
    assert any(w.category is methods.OutdatedWarning for w in recwarn) != is_reused


def test_a_changed_recipe_is_followed_and_the_old_result_kept(tmp_path, monkeypatch):
    for seed in 1, 2:
        monkeypatch.setitem(RECIPES, "toy", Recipe(lambda _, seed: [seed], {"seed": seed}))
        assert h.Results("all", folder=tmp_path)["toy"] == [seed]
    assert json.loads((tmp_path / "results/outdated/toy.json").read_text())["data"] == [1]


def test_a_result_that_a_user_has_added_to_the_store_is_still_read(empty_store):
    shutil.copy(store.NOTEBOOKS / "results/evidence.json", empty_store / "evidence_of_mine.json")
    assert h.Results()["evidence_of_mine"]["draws"] == 50
    with pytest.raises(ValueError, match="a result's name"):
        h.Results()["evidence_of_nobody"]


def test_damaged_digests_stop_no_code(empty_store):
    jsonfile.save(empty_store / "code_digests.json", "result", {"data": [{}]})
    with pytest.warns(UserWarning, match="code_digests is lost or damaged"):
        assert h.Results().code("5G 1/2", 200).length == 200


def test_a_remade_result_is_reused_until_it_is_damaged(tmp_path, monkeypatch):
    calls = []
    recipe = Recipe(lambda _, shape: calls.append(shape) or [1], {"shape": (2, 3)})
    monkeypatch.setitem(RECIPES, "toy", recipe)
    results = h.Results("all", folder=tmp_path)
    assert results["toy"] == results["toy"] == [1] and len(calls) == 1
    (tmp_path / "results/toy.json").write_text("junk")
    with pytest.raises(ValueError, match="toy.json cannot be read.*Delete it"):
        results["toy"]


def test_remaking_by_name_runs_an_edited_job_and_keeps_what_differs(tmp_path, monkeypatch):
    def remade_with(job):
        monkeypatch.setitem(RECIPES, "toy", Recipe(job, {"seed": 1}))
        assert main(["remake", "toy", "--output", str(tmp_path)]) == 0
        return store.load(tmp_path / "results/toy.json")["data"]

    assert remade_with(lambda _, seed: (1, 2)) == remade_with(lambda _, seed: (1, 2)) == [1, 2]
    assert not (tmp_path / "results/outdated").exists()
    assert remade_with(lambda _, seed: "edited") == "edited"
    assert store.load(tmp_path / "results/outdated/toy.json")["data"] == [1, 2]
    (tmp_path / "results/toy.json").write_text("junk")
    assert remade_with(lambda _, seed: "mended") == "mended"
    assert (tmp_path / "results/outdated/toy-2.json").read_text() == "junk"


def test_remaking_everything_goes_on_where_it_stopped_and_says_so(tmp_path, monkeypatch, capsys):
    calls = []
    for name in list(RECIPES):
        monkeypatch.delitem(RECIPES, name)
    for name in "first", "second":
        monkeypatch.setitem(RECIPES, name, Recipe(lambda _, x: calls.append(x) or x, {"x": name}))
        assert main(["remake", "--output", str(tmp_path)]) == 0
    assert calls == ["first", "second"]
    assert capsys.readouterr().out.count("kept from an earlier run; `pd-gldpc remake first`") == 1


def test_results_that_are_named_together_are_each_made_once_and_from_each_other(
    tmp_path, monkeypatch
):
    calls = []

    def part(results):
        calls.append("part")
        return [len(calls)]

    def whole(results):
        calls.append("whole")
        return results["part"] + [0]

    monkeypatch.setitem(RECIPES, "part", Recipe(part, {}))
    monkeypatch.setitem(RECIPES, "whole", Recipe(whole, {}))
    for _ in range(2):
        assert main(["remake", "whole", "part", "--output", str(tmp_path)]) == 0
    assert calls == ["whole", "part"] * 2
    assert store.load(tmp_path / "results/whole.json")["data"] == [4, 0]


def test_a_users_own_recipe_for_the_top_of_a_curve_is_followed(tmp_path, monkeypatch):
    top = Recipe(lambda _: dict(store.read("fer_rate_1_2_48000")["data"], girth=999), {})
    for recipes in RECIPES, OF_THE_PAPER:
        monkeypatch.setitem(recipes, "top_rate_1_2_48000", top)
    assert h.Results("paper", folder=tmp_path).curve("rate_1_2", 48000).girth == 999
