"""What the text of a parameters cell declares."""

import pytest

from helpers.show import cells, parameters


@pytest.mark.parametrize(
    ("cell", "defaults"),
    [
        ("a: Count = 1  # with x = 2 in its comment\nb = 'c=d'", {"a": 1, "b": "c=d"}),
        ("a: int | None = None\nb = c = 10**2", {"a": None, "b": 100, "c": 100}),
        ("a = [\n  1,\n  2,\n]\r\nb = dict(\n  c=1)", {"a": [1, 2], "b": None}),
        ("%%time\na = 2\n!ls\n%matplotlib inline\nb = a + 1", {"a": 2, "b": 3}),
        ("a = 1\nif a:\n    a = 2\n    b = 3", {"a": 1, "b": None}),
        ("a, b = 1, 2\nc: int\nd, *e = 1, 2", {"a": 1, "b": 2, "c": None, "d": None, "e": None}),
        ("%%writefile grid.yml\na: 1", {}),
        ("def f():\n    a = 1\nclass C:\n    b: int = 2\nC.b = d[e] = 3", {}),
        ("größe = 3", {"größe": 3}),
        ("a = (", {}),
        ("", {}),
    ],
)
def test_a_cell_declares_the_global_names_that_it_sets(cell, defaults):
    assert cells.defaults(cell) == defaults


@pytest.mark.parametrize(
    "history",
    [
        ["n: int = 2", "# Parameters\nn = 3\nPAPERMILL_INPUT_PATH = 'a'"],
        ["import os", "# Parameters\nn = 2"],
        ["import os", "# Parameters\nn = 2", "# Parameters\nn = 3"],
        ["import os\nrng = 1", "# Parameters\nn = 2"],
        ["# Parameters\nk = 2", "# Parameters\nk = 2\nn = 1"],
        ["x = 1", "# Parameters\nn: int = 2", "# Parameters\nn = 3"],
    ],
)
def test_papermill_may_set_what_the_cell_before_declares(history):
    parameters.read({"In": history})
    with pytest.raises(ValueError, match="unknown parameter 'nn'. Did you mean 'n'"):
        parameters.read({"In": [*history, "# Parameters\nnn = 3"]})
