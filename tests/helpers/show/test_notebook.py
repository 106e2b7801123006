"""Tables and notices as they are shown, and reports as a sweep reads them back."""

import json
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from helpers.files import opened
from helpers.show import defaults, notebook, parameters
from helpers.show.notebook import Table


@pytest.fixture
def displayed(monkeypatch):
    """The outputs, as a notebook would hold them."""
    outputs = []

    def display(value, metadata=None):
        outputs.append({"text": repr(value), "metadata": metadata or {}})

    monkeypatch.setattr(notebook, "display", display)
    monkeypatch.setattr(defaults, "display", display)
    monkeypatch.delenv(opened.STARTED_IN, raising=False)
    return outputs


def saved(outputs, folder):
    cells = [{"cell_type": "markdown"}, {"outputs": [{"text": "printed"}, *outputs]}]
    path = folder / "executed.ipynb"
    path.write_text(json.dumps({"cells": cells}))
    return path


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (2 / 3, "0.6667"),
        (0.001, "0.0010"),
        (-0.00099, "-9.90e-04"),
        (1.5e-30, "1.50e-30"),
        (1e-30, "0.0000"),
        (12, "12"),
        (float("nan"), ""),
    ],
)
def test_a_table_has_four_decimals_unless_a_number_is_small(value, text):
    assert repr(Table([{"x": value}])).split() == f"x {text}".split()


def test_a_table_takes_rows_or_columns_and_escapes_its_html():
    by_rows = Table({"a<b": k, "c": "<i>"} for k in (7, 8))
    assert repr(by_rows) == repr(Table({"a<b": [7, 8], "c": ["<i>", "<i>"]}))
    assert "a&lt;b" in by_rows._repr_html_() and "<i>" not in by_rows._repr_html_()


def test_a_span_names_equal_ends_once():
    assert notebook.span([0.5, 1 / 3, 0.4]) == "0.3333 to 0.5000"
    assert notebook.span([0.501, 0.502], 2) == "0.50"


def test_only_a_parameter_that_is_set_is_said_to_have_no_effect(displayed, tmp_path):
    notebook.note_unused("here", cap=5, rate=None)
    said = "parameter cap has no effect here"
    assert [output["text"] for output in displayed] == [f"Note: {said}"]
    assert notebook.reported_notices(saved(displayed, tmp_path)) == [said]


def test_a_report_gives_its_values_to_each_of_its_rows(displayed, tmp_path):
    notebook.report([{"n": 1}, {"n": 2, "rate": 0.25}], rate=0.5)
    notebook.report(rate=0.75)
    notebook.report([{"n": 3}])
    assert [output["text"].split() for output in displayed] == [
        ["rate", "0.5000"],
        ["rate", "0.7500"],
        ["n", "3"],
    ]
    executed = saved(displayed, tmp_path)
    rows = [{"rate": 0.5, "n": 1}, {"rate": 0.25, "n": 2}, {"rate": 0.75}, {"n": 3}]
    assert notebook.reported(executed) == rows and notebook.reported_folders(executed) == []


@pytest.mark.parametrize(
    ("value", "plain"),
    [
        (np.int64(3), 3),
        (np.arange(2), [0, 1]),
        (np.longdouble(0.5), 0.5),
        (Fraction(1, 4), 0.25),
        (Decimal("1.5"), 1.5),
        (Path("a"), "a"),
    ],
)
def test_any_value_can_be_reported(value, plain, displayed, tmp_path):
    notebook.report(x=value)
    (row,) = notebook.reported(saved(displayed, tmp_path))
    assert row["x"] == plain and type(row["x"]) is type(plain)


def test_a_report_tells_its_methods_files_and_folder(displayed, tmp_path, monkeypatch):
    (tmp_path / "inner").mkdir()
    monkeypatch.chdir(tmp_path / "inner")
    monkeypatch.setenv(opened.STARTED_IN, str(tmp_path))
    monkeypatch.setattr(notebook, "used_so_far", lambda: {"threshold": 2})
    for files in {"a": "old", "b": "kept"}, {"a": "new"}:
        monkeypatch.setattr(opened, "so_far", files.copy)
        notebook.report(x=1)
    executed = saved(displayed, tmp_path)
    assert notebook.reported_methods(executed) == {"threshold": 2}
    assert notebook.reported_files(executed) == {"a": "new", "b": "kept"}
    assert notebook.reported_folders(executed) == ["inner", "inner"]


@pytest.mark.parametrize(
    ("typed", "shown"), [("", "nothing"), ("x" * 60, "x" * 60), ("x" * 61, "x" * 60 + "...")]
)
def test_a_notice_names_only_the_changes_that_matter(
    typed, shown, displayed, tmp_path, monkeypatch
):
    source = "name = 'a'\nsame = '1/2'\nworkers = 1\nplain = 1"
    cell = {"metadata": {"tags": ["parameters"]}, "source": source}
    (tmp_path / "01_own.ipynb").write_text(json.dumps({"cells": [cell]}))
    monkeypatch.setattr(defaults, "NOTEBOOKS", tmp_path)
    readers = {"name": parameters.text, "same": parameters.number, "workers": parameters.count}
    namespace = {"name": typed, "same": 0.5, "workers": 8, "plain": 2}
    defaults.note_other_settings(namespace, readers, "01")
    (notice,) = displayed
    assert notice["text"].startswith(f"Note: In this run, name is {shown} in place of a. ")
