"""Finding notebooks and running several, with a stand-in for their execution."""

import re
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from pd_gldpc.running import bundle


def write_notebook(path, parameters=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    cell = new_code_cell(parameters, metadata={"tags": ["parameters"]})
    nbformat.write(new_notebook(cells=[cell]), path)
    return path


@pytest.mark.parametrize("name", ["3", "03", "03_theorem_1", "03_theorem_1.ipynb"])
def test_a_bundled_notebook_is_found_by_number_or_name(name):
    assert bundle.find(name).name == "03_theorem_1.ipynb"


def test_a_misspelt_notebook_and_an_empty_folder_are_refused(tmp_path):
    with pytest.raises(ValueError, match="Did you mean '03_theorem_1'"):
        bundle.find("03_theorem")
    with pytest.raises(ValueError, match="there are no notebooks in"):
        bundle.notebooks(tmp_path)


def test_each_notebook_gets_its_own_values_and_a_failure_stops_no_other(
    tmp_path, monkeypatch, capsys
):
    given = {}

    def execute(notebook, target, values, bar):
        given[target] = values, bar
        if notebook.stem == "bad":
            raise ValueError("it broke")
        return ["mind this"]

    monkeypatch.setattr(bundle, "execute", execute)
    sources = [write_notebook(tmp_path / "good.ipynb", "seed = 1")]
    sources.append(write_notebook(tmp_path / "bad.ipynb"))
    assert bundle.reproduce(sources[:1], Path("out"), {"seed": 2, "scale": "quick"}) == []
    said = capsys.readouterr()
    assert re.fullmatch(r"\[1/1\] good: done in \d+ s\n", said.out)
    assert said.err == "good: mind this\n"
    assert given == {Path("out/good.ipynb"): ({"seed": 2}, False)}
    assert bundle.reproduce(sources[::-1], Path("out"), {}) == ["bad failed: it broke"]
    assert "good: done" in capsys.readouterr().out


def test_notebooks_of_one_name_are_told_apart_and_none_runs_twice():
    paths = ["a/n.ipynb", "b/N.ipynb", "c/a/n.ipynb", "b/../a/n.ipynb", "b-N.ipynb"]
    names = bundle._output_names(list(map(Path, paths)))
    assert list(names.values()) == ["a-n.ipynb", "other-b-N.ipynb", "other-a-n.ipynb", "b-N.ipynb"]
