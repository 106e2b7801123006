"""Damage at any depth of a result gives an error that names the file and its remedy."""

import copy
import json
import pickle

import pytest

import helpers as h
from helpers.study import store
from helpers.support import jsonfile, methods
from pd_gldpc.design.our_codes import best_code_search
from pd_gldpc.remake.recipes import RECIPES, Recipe

STORED = store.FOLDER
ONE_OF_EACH_JOB = sorted({job: name for name, (job, _) in RECIPES.items()}.values())
REMOVED = object()
MAY_BE_ABSENT = {"edges", "iterations"}  # older releases did not store them


def fields(name):
    return jsonfile.load(STORED / f"{name}.json", "result")


def places(value, path=()):
    """The path to every field, and to the first item of every list."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value))[:1]:
            yield (*path, key)
            yield from places(value[key], (*path, key))


def at(value, path):
    for key in path:
        value = value[key]
    return value


def changed(result, path, new):
    result = copy.deepcopy(result)
    if new is REMOVED:
        del at(result, path[:-1])[path[-1]]
    else:
        at(result, path[:-1])[path[-1]] = new
    return result


def is_harmless(path, new):
    """Whether an intact result can look like this."""
    if "counted" in path[:-1] or new is None and path[-1] in ("cap", "counted"):
        return True
    if new is not REMOVED:
        return False
    is_finalists_count = "candidates" in path and path[-1] in ("errors", "frames")
    is_item = isinstance(path[-1], int) or path[-2:-1] in (("doping",), ("puncturing",))
    return is_item or is_finalists_count or path[-1] in MAY_BE_ABSENT


def write(path, result):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"format": "pd-gldpc result", "version": 3} | result), "utf-8")


@pytest.fixture
def own_store(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "FOLDER", tmp_path / "store")
    return store.FOLDER


def test_every_stored_result_comes_back_as_plain_data():
    for name in RECIPES:
        record = h.Results().record(name)
        assert json.dumps(record) == json.dumps(fields(name))
        assert b"helpers" not in pickle.dumps(record["data"])


@pytest.mark.parametrize("name", [*ONE_OF_EACH_JOB, "heat_awgn"])
def test_each_field_is_removed_and_retyped(name, own_store):
    result = fields(name)
    if isinstance(result["data"], list):
        del result["data"][2:]
    for path in places(result["data"], ("data",)):
        other_type = 7 if isinstance(at(result, path), str) else "x"
        for new in REMOVED, None, other_type:
            if is_harmless(path, new):
                continue
            write(own_store / f"{name}.json", changed(result, path, new))
            with pytest.raises(ValueError, match=f"{name}.json cannot be read.*remake {name}"):
                at(h.Results().record(name), path)


@pytest.mark.parametrize(
    ("name", "path", "new", "read"),
    [
        ("design_rate_1_2", ("ensemble", "base", 0), [1], lambda r: r.ensemble("rate_1_2")),
        ("race_4x12", (0, "history", "best"), [], lambda r: r.searches("race_4x12")),
        (
            "algorithm_3_c2_4x12",
            (0, "truncate"),
            REMOVED,
            lambda r: r.searches("algorithm_3_c2_4x12"),
        ),
        ("fer_g_c_30000", ("points", 0, "stopped"), REMOVED, lambda r: r.curve("G_c", 30000)),
        ("fer_g_c_30000", ("survived", 9), True, lambda r: r.curve("G_c", 30000)),
        (
            "awgn_c2_8x16_8192",
            ("points", 0, "bits"),
            {},
            lambda r: r.gaussian_curve("C2 8x16", 8192),
        ),
        ("sets_rate_1_2_1000", ("sets by weight", 0), [3], lambda r: dict(r["sets_rate_1_2_1000"])),
    ],
)
@pytest.mark.parametrize("scale", ["quick", "all"])
def test_each_reader_names_the_file(name, path, new, read, scale, own_store, tmp_path):
    folder, remedy = (
        (own_store, "Restore") if scale == "quick" else (tmp_path / "results", "Delete")
    )
    write(folder / f"{name}.json", changed(fields(name), ("data", *path), new))
    with pytest.raises(ValueError, match=remedy) as error:
        read(h.Results(scale, folder=tmp_path))
    assert str(folder / f"{name}.json") in str(error.value)


def test_damage_stops_only_what_reads_it(own_store):
    name = "design_rate_1_2"
    write(own_store / f"{name}.json", changed(fields(name), ("data", "history"), REMOVED))
    assert h.design("rate_1_2").rate == 1 / 2
    with pytest.raises(ValueError, match=r'data\["history"\] is missing'):
        h.Results()[name]["history"]


def test_the_search_of_a_best_code_is_guarded_too(own_store):
    name = "design_rate_1_2_1000"
    write(own_store / f"{name}.json", changed(fields(name), ("data", "contenders"), REMOVED))
    with pytest.raises(ValueError, match=f"{name}.json"):
        best_code_search("rate_1_2_1000")["contenders"]


def test_a_users_own_curve_is_guarded_too(own_store):
    damaged = changed(fields("fer_g_c_30000"), ("data", "girth"), REMOVED)
    write(own_store / "fer_mine_30000.json", damaged)
    with pytest.raises(ValueError, match="fer_mine_30000.json.*girth"):
        h.Results().curve("mine", 30000)


def test_a_users_own_job_may_return_anything_under_any_name(tmp_path, monkeypatch):
    monkeypatch.setitem(RECIPES, "table_2", Recipe(lambda _: {"mine": None}, {}))
    assert h.Results("all", folder=tmp_path)["table_2"] == {"mine": None}


def test_an_unknown_method_outdates_a_result_and_stops_nothing(own_store):
    write(own_store / "evidence.json", changed(fields("evidence"), ("methods", "no such"), 1))
    with methods.recording() as used, pytest.warns(methods.OutdatedWarning, match="no such"):
        assert h.Results()["evidence"]["draws"] == 50
    assert "threshold" in methods.versions(used)
