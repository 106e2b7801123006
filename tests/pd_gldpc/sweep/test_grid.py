"""Reading a grid, and listing its points."""

from pathlib import Path

import pytest

from pd_gldpc.sweep.grid import Grid, combinations, read_grid


def grid_in(folder, text):
    (folder / "grid.yml").write_text(text)
    return read_grid(str(folder / "grid.yml"))


def test_a_grid_keeps_its_values_as_typed(tmp_path):
    text = "version: 1\nnotebook: 07\nvary: {rate: [1/2, 0.50]}\nfixed: {at: 1:3}\ny: fer"
    assert grid_in(tmp_path, text) == Grid("07", {"rate": ["1/2", "0.50"]}, {"at": "1:3"}, y="fer")


def test_a_notebook_beside_the_grid_is_found_there(tmp_path):
    (tmp_path / "mine.ipynb").touch()
    assert grid_in(tmp_path, "notebook: mine.ipynb").notebook == str(tmp_path / "mine.ipynb")


def test_a_bare_name_is_a_bundled_grid_or_else_a_notebook():
    assert list(read_grid("doping_map").vary) == ["rate", "iterations"]
    assert read_grid("07") == Grid("07")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("notebook: [", "not valid YAML"),
        ("x: rate", "a grid names its notebook"),
        ("[notebook]", "a grid names its notebook"),
        ("notebook: 07\nversion: 2", "format version 2"),
        ("notebook: 07\nfixd: {}", "Did you mean 'fixed'"),
        ("notebook: 07\nvary: seed", "vary"),
        ("notebook: 07\nfixed:\n  a: 1\n  a: 2", "line 3: a key is repeated"),
    ],
)
def test_a_faulty_grid_is_refused(text, said, tmp_path):
    with pytest.raises(ValueError, match=said):
        grid_in(tmp_path, text)


def test_the_points_are_all_combinations_with_the_last_parameter_changing_fastest():
    points = combinations(Grid("", {"a": [1, 2], "b": [3, 4]}), ["a", "b"])
    assert [(point["a"], point["b"]) for point in points] == [(1, 3), (1, 4), (2, 3), (2, 4)]


@pytest.mark.parametrize(
    ("vary", "said"),
    [
        ({}, "nothing to sweep"),
        ({"seed": [1], "rate": []}, "nothing to sweep"),
        ({"sed": [1]}, "Did you mean 'seed'"),
        ({"seed": range(73), "rate": range(137)}, "the number of points"),  # 10001 of them
    ],
)
def test_a_grid_needs_known_parameters_and_up_to_ten_thousand_points(vary, said):
    with pytest.raises(ValueError, match=said):
        combinations(Grid("", vary), ["seed", "rate"])


@pytest.mark.parametrize(
    ("save", "pattern"), [("kept", "kept/rate_1_2-*"), ("kept/d.json", "kept/d-rate_1_2-*.json")]
)
def test_points_whose_values_read_alike_still_save_to_different_places(save, pattern):
    grid = Grid("", {"rate": ["1/2", "1.2"]}, {"save": save})
    first, second = (Path(point["save"]) for point in combinations(grid, ["rate", "save"]))
    assert first != second and first.match(pattern) and second.match(pattern)


def test_a_place_to_save_that_alone_is_varied_stays_as_it_is():
    assert combinations(Grid("", {"save": ["kept"]}), ["save"]) == [{"save": "kept"}]
