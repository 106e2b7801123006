"""Notebook 07's parameters are applied, refused or named in a notice, but never ignored."""

import nbformat
import pytest

import helpers as h
import pd_gldpc as pg
from pd_gldpc.running import bundle
from pd_gldpc.show import own_design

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
    if last:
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
        ("iterations", "9"),
    ],
)
def test_what_a_ready_code_cannot_use_gets_a_notice(table, name, value, capsys):
    assert set_up("07", "ready_code", **table, **{name: value})["ready"].length == 120
    assert f"parameter {name} has no effect" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("notebook", "values"),
    [
        ("07", {"factor": "20"}),
        ("07", {"kind": "matrix"}),
        ("07", {"punctured": "3"}),
        ("07", {"message_only": "true"}),
        ("07", {"ebn0s": "1", "erasures": "0.4"}),
        ("07", {"erasures": "0.4", "ebn0s": "1", "channel": "awgn"}),
        ("07", {"components": "hamming 7", "base": "[3 3]"}),
        ("07", {"puncturing": "1/2", "base": "[3 3]"}),
        ("05", {"component": "hamming 7", "doped": "none"}),
    ],
)
def test_so_does_any_other_parameter_without_effect(notebook, values, capsys):
    set_up(notebook, "ready_code" if notebook == "07" else "", **values)
    assert f"parameter {next(iter(values))} has no effect" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("notebook", "values", "cause"),
    [
        ("07", {"puncturing": "1/2", "rate": "1/2"}, "puncturing or rate, not both"),
        ("07", {"ebn0s": "1"}, "set channel to awgn"),
        ("07", {"erasures": "0.4", "channel": "awgn"}, "give ebn0s"),
        ("10", {"other_column": "0"}, "must differ from column"),
    ],
)
def test_a_parameter_that_contradicts_another_is_refused(notebook, values, cause):
    with pytest.raises(ValueError, match=cause):
        set_up(notebook, "ready_code", **values)


def test_a_column_that_loses_its_doping_but_not_its_puncturing_is_named(capsys):
    assert 1 in set_up("07", "ready_code", base="C2 8x16", doped="0")["ensemble"].puncturing
    assert "column 1 is no longer doped" in capsys.readouterr().out


def test_a_file_that_is_no_table_of_shifts_keeps_its_own_puncturing(tmp_path, capsys):
    code = h.lift(h.design("C2 4x12"), 15)
    pg.write_code(tmp_path / "code.json", code)
    assert (
        own_design.ready_code(tmp_path / "code.json", None, None, [0.5], [0]).length == code.length
    )
    said = capsys.readouterr().out
    assert "punctured has no effect" in said and "its own puncturing" in said


@pytest.mark.parametrize("path", bundle.notebooks(), ids=lambda path: path.stem)
def test_a_notebook_says_when_its_text_describes_other_settings(path, capsys):
    cells = [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    imports, parameters, reading, *_ = cells
    for scale in "quick", "Paper":
        exec(f"{imports}\n{parameters}\nscale = {scale!r}\n{reading}", {})
        said = capsys.readouterr().out
        assert (
            ("scale is paper in place of quick. The text" in said) if scale != "quick" else not said
        )


def test_only_a_value_that_differs_is_named(capsys):
    set_up("10", "", copies="6.0", workers="1", length="3e3")
    assert capsys.readouterr().out.startswith(
        "Note: In this run, length is 3000 in place of 30000."
    )
