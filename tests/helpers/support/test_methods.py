"""The versions of the methods, and what becomes of a file that another version made."""

import pytest

from helpers.support import methods

REVISED = {  # a raised version makes users redo their saved work, so none may move by accident
    "threshold": 2,
    "distance ratio": 2,
    "lifting": 2,
    "random GLDPC code": 2,
    "annealing": 2,
    "finite-length estimate": 3,
    "Gaussian threshold": 2,
    "Gaussian simulation": 2,
}


def test_a_file_without_versions_is_outdated_for_just_the_revised_methods():
    assert methods.changed_since({}, methods.VERSIONS) == sorted(REVISED)
    assert methods.changed_since({"methods": REVISED}, methods.VERSIONS) == []


def test_a_record_of_methods_must_be_a_mapping():
    with pytest.raises(TypeError, match="the record of methods"):
        methods.changed_since({"methods": ["lifting"]}, ["lifting"])


def test_a_recording_holds_what_is_used_while_it_is_open():
    with methods.recording() as outer:
        methods.note_use("lifting")
        with methods.recording() as inner:
            methods.note_use("simulation")
        methods.note_use("threshold")
    methods.note_use("annealing")
    assert inner == {"simulation"} and outer == {"lifting", "simulation", "threshold"}
    assert methods.used_so_far().items() >= methods.versions([*outer, "annealing"]).items()


def test_files_that_are_set_aside_are_numbered_from_2(tmp_path):
    for content in "abc":
        (tmp_path / "point.json").write_text(content)
        methods.set_aside(tmp_path / "point.json")
    kept = {path.name: path.read_text() for path in (tmp_path / "outdated").iterdir()}
    assert kept == {"point.json": "a", "point-2.json": "b", "point-3.json": "c"}
    assert not (tmp_path / "point.json").exists()
