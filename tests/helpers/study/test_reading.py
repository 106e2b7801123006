"""What `Results` reads at each scale, and how it picks among the stored runs."""

from types import SimpleNamespace

import pytest

import helpers as h
from helpers.study import results, shapes, store
from helpers.study.damage import Source, guarded
from helpers.support import methods

STORED = h.Results()


@pytest.fixture
def remade(monkeypatch):
    """Results by name, which stand in for those that a long run would make."""
    made = {}
    remaking = SimpleNamespace(
        RECIPES=made,
        stored_or_remade=lambda _, name: {"data": made[name]},
        source_of=lambda _, name: store.source_of(name),
    )
    monkeypatch.setattr(results, "way_up", lambda _: remaking)
    return made


@pytest.mark.parametrize(
    ("scale", "origins"),
    [
        ("quick", ("stored", "stored", "stored")),
        ("paper", ("remade", "stored", "remade or stored")),
        ("all", ("remade", "remade", "remade")),
    ],
)
def test_a_scale_says_what_is_remade(scale, origins, tmp_path):
    some = h.Results(scale, folder=tmp_path)
    assert (some.origin, some.own_origin, some.both_origins) == origins
    checkpoint = None if scale == "quick" else tmp_path / "checkpoints"
    assert some.engine == {"workers": 1, "executor": None, "checkpoint": checkpoint}


@pytest.mark.parametrize("option", [{"scale": "fast"}, {"workers": 0}])
def test_a_bad_option_is_refused(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        h.Results(**option)


def curve(erasures, frames):
    counts = {"frames": frames, "errors": 1, "stopped": "errors"}
    counts["residuals"] = {"bits": [], "frames": []}
    points = [counts | {"erasure": erasure} for erasure in erasures]
    return {"length": 8, "dimension": 4, "girth": 6, "points": points, "survived": [3]}


@pytest.mark.parametrize(
    ("scale", "frames"), [("paper", [10, 10, 10, 99]), ("all", [99, 99, 99, 99])]
)
def test_the_paper_scale_sets_a_new_top_on_the_lowest_points(scale, frames, remade):
    remade["fer_g_p_30000"] = curve([0.5, 0.4, 0.3, 0.2], 99)
    remade["top_g_p_30000"] = curve([0.5, 0.4, 0.3], 10)
    points = h.Results(scale).curve("G_p", 30000).points
    assert [point.erasure for point in points] == [0.5, 0.4, 0.3, 0.2]
    assert [point.frames for point in points] == frames


def test_a_curve_with_no_top_of_its_own_is_remade_whole(remade):
    remade["fer_g_c_30000"] = curve([0.5], 99)
    assert len(h.Results("paper").curve("G_c", 30000).points) == 1


@pytest.mark.parametrize(
    ("iterations", "schedule", "ending"),
    [(100, "layered", ""), (10, "layered", "_10"), (100, "sorted", "_100_sorted")],
)
def test_a_gaussian_curve_is_named_by_what_is_unusual_in_its_decoder(iterations, schedule, ending):
    assert store.gaussian_name("5G 1/2", 8192, iterations, schedule) == f"awgn_5g_1_2_8192{ending}"


def test_searches_round_to_the_nearest_unless_the_others_are_asked_for():
    readings = STORED.readings("C1 4x12")
    assert list(readings) == ["as printed", "truncated"]
    assert STORED.searches("algorithm_3_c1_4x12") == readings["as printed"]
    assert STORED.searches("algorithm_3_c1_4x12", truncate=True) == readings["truncated"]
    assert STORED.searches("race_4x12") and not STORED.searches("race_4x12", truncate=True)


def test_c2_has_further_readings_of_three_seeds_each():
    readings = STORED.readings("C2 4x12")
    assert "crossover reversed" in readings and set(map(len, readings.values())) == {3}


def test_further_readings_count_if_a_recipe_can_make_them(remade):
    run = STORED["algorithm_3_c1_4x12"][0]
    remade["algorithm_3_c1_4x12"] = [run]
    assert list(h.Results("all").readings("C1 4x12")) == ["as printed"]
    remade["readings_c1_4x12"] = [run | {"reading": "mine"}]
    assert list(h.Results("all").readings("C1 4x12")) == ["as printed", "mine"]
    assert "mine" not in STORED.readings("C1 4x12")


def test_only_an_evolved_design_has_readings():
    with pytest.raises(ValueError, match="an evolved design"):
        STORED.readings("AR4JA 1/2")


def test_the_draws_of_table_2_are_of_one_case():
    draws = results.table_2_draws(STORED, 10)
    cases = {(draw["y_max"], draw["source"], draw["placement"]) for draw in draws}
    assert cases == {(10, "paper", "falling")}


def test_reading_a_result_notes_the_methods_behind_it():
    with methods.recording() as used:
        record = STORED.record("table_2")
    assert methods.versions(used) == record["methods"]


def test_a_damaged_record_still_gives_its_sound_fields(tmp_path):
    shape = {"sound": (int,), "lost": (int,), "optional?": (int,)}
    record = guarded({"sound": 1}, shape, Source(tmp_path, "Mend it."))
    assert (record["sound"], record.get("sound"), record.get("optional", 7)) == (1, 1, 7)
    with pytest.raises(ValueError, match="lost is missing. Mend it."):
        record.get("lost")


@pytest.mark.parametrize(("kept", "lost"), [("ebn0", "bits"), ("bits", "ebn0")])
def test_a_gaussian_point_is_known_by_either_of_its_fields(kept, lost, tmp_path):
    point = guarded({kept: 1}, shapes.BY_NAME["recount"], Source(tmp_path, ""))
    with pytest.raises(ValueError, match=f"{lost} is missing"):
        point[lost]


def test_the_store_has_what_the_bundle_lists_and_what_a_user_adds(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "FOLDER", tmp_path)
    (tmp_path / "mine.json").touch()
    assert store.has("table_2") and store.has("mine") and not store.has("other")
