"""Notebook 07's parameters are applied or refused, and never ignored."""

import nbformat
import pytest

import helpers as h
from helpers.command import bundle
from helpers.show import own_design

SHIFTS = "3 0 - 4 9 1\n- 2 1 0 5 7\n6 - 8 11 2 -\n"


def set_up(notebook, last, **values):
    """The names of a notebook after its settings, and after the first cell that holds `last`."""
    cells = [
        c.source for c in nbformat.read(bundle.find(notebook), 4).cells if c.cell_type == "code"
    ]
    imports, parameters, reading, *later = cells
    namespace = {}
    exec(f"{imports}\n{parameters}", namespace)
    namespace |= values
    exec(reading, namespace)
    exec(next(cell for cell in later if last in cell), namespace)
    return namespace


@pytest.fixture
def table(tmp_path):
    (tmp_path / "shifts.txt").write_text(SHIFTS)
    return {"parity_check": str(tmp_path / "shifts.txt"), "factor": "20"}


def test_a_ready_code_is_punctured_by_columns_of_blocks(table):
    whole = set_up("07", "ready_code", **table, punctured="0,2")["ready"]
    assert whole.punctured.tolist() == [*range(20), *range(40, 60)]
    half = set_up("07", "ready_code", **table, punctured="1", puncturing="1/2")["ready"]
    assert half.length == 110 and set(half.punctured // 20) == {1}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("base", "C2 8x16"),
        ("doped", "0"),
        ("components", "hamming 7"),
        ("rate", "2/3"),
        ("length", "1000"),
        ("puncturing", "1/2"),
        ("punctured", "6"),
        ("iterations", "9"),
    ],
)
def test_what_a_ready_code_cannot_use_is_refused(table, name, value):
    with pytest.raises(ValueError, match=name.replace("puncturing", "punctured share")):
        set_up("07", "ready_code", **table, **{name: value})


@pytest.mark.parametrize(
    ("notebook", "values"),
    [
        ("07", {"factor": "20"}),
        ("07", {"kind": "matrix"}),
        ("05", {"component": "hamming 7", "doped": "none"}),
        ("10", {"other_column": "0"}),
    ],
)
def test_so_is_any_other_parameter_without_effect(notebook, values):
    with pytest.raises(ValueError, match=f"parameter {next(iter(values))}: it has no effect"):
        set_up(notebook, "ready_code", **values)


def test_a_file_that_is_no_table_of_shifts_has_no_columns_of_blocks(tmp_path):
    h.write_code(tmp_path / "code.json", h.lift(h.design("C2 4x12"), 15))
    with pytest.raises(ValueError, match="needs factor"):
        own_design.ready_code(tmp_path / "code.json", None, None, [], [0])
    with pytest.raises(ValueError, match="its own puncturing"):
        own_design.ready_code(tmp_path / "code.json", None, None, [0.5])
