"""A control's pictures for every state, and their HTML, with no kernel."""

from base64 import b64decode, b64encode
from io import BytesIO

import ipywidgets as widgets
import nbformat
import numpy as np
import pytest
from matplotlib import pyplot as plt
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from pd_gldpc.book import controls, every_state
from pd_gldpc.running import execution


def png(width, height):
    file = BytesIO()
    plt.imsave(file, np.zeros((height, width)))
    return file.getvalue()


OFF, ON = png(1, 1), png(3, 2)


def code(source, *tags, **metadata):
    return new_code_cell(source, metadata={"tags": list(tags), **metadata})


@pytest.mark.filterwarnings("error")
def test_every_setting_of_the_knobs_is_drawn_on_a_figure_of_its_own(monkeypatch):
    outputs = []
    monkeypatch.setattr(every_state, "display", lambda data, raw: outputs.append((data, raw)))

    def draw(level, doped, name):
        print(name, level, doped, "after", len(plt.get_fignums()), "figures")
        plt.figure(figsize=(0.1, 0.1))
        plt.show()

    plt.figure()  # which an earlier cell has left open
    every_state.interact(
        draw,
        level=widgets.FloatSlider(0.27, min=0.1, max=0.3, step=0.1, description="level"),
        doped=widgets.Checkbox(False, description="doped"),
        name=widgets.fixed("toy"),
    )
    ((data, raw),) = outputs
    control = data[every_state.CONTROL]
    states = {state["name"]: state for state in control["states"]}
    assert raw and list(states) == ["0.1_0", "0.1_1", "0.2_0", "0.2_1", "0.3_0", "0.3_1"]
    assert [name for name in states if states[name]["is_opening"]] == ["0.3_0"]
    assert states["0.1_0"]["caption"] == "toy 0.1 False after 0 figures"
    assert states["0.3_1"]["caption"] == "toy 0.3 True after 0 figures"
    assert all(b64decode(state["picture"]).startswith(b"\x89PNG") for state in states.values())
    assert 'type="range" min="0.1" max="0.3" step="0.1"' in control["inputs"]
    assert '<input type="checkbox"> doped' in control["inputs"]


@pytest.fixture
def ran(monkeypatch):
    """The sources that a stand-in for the kernel gets. In it, "interact" leaves two states."""
    sources = []
    states = [
        every_state.State("0", False, b64encode(OFF).decode(), "a < b")._asdict(),
        every_state.State("1", True, b64encode(ON).decode(), "")._asdict(),
    ]
    control = {every_state.CONTROL: {"inputs": "<input>", "states": states}}

    def run(notebook, target, values, bar):
        assert not bar
        for cell in notebook.cells:
            sources.append(cell.source)
            cell.outputs = [new_output("stream", text="printed")]
            if cell.source == "interact":
                cell.outputs.append(new_output("display_data", control))
        nbformat.write(notebook, target)
        if "fail" in sources:
            raise ValueError("NameError")

    monkeypatch.setattr(execution, "run", run)
    return sources


def test_only_the_code_up_to_the_last_control_runs_and_no_lesson(ran, tmp_path):
    cells = [
        new_markdown_cell("text"),
        code("first"),
        code("interact", "control"),
        code("aside", "lesson"),
        code("between"),
        code("interact", "control"),
        code("later"),
    ]
    controls.draw_controls(cells, tmp_path)
    assert ran[1:] == ["first", "interact", "between", "interact"]
    assert [k for k, cell in enumerate(cells) if cell.source.startswith("<div")] == [2, 5]
    assert [path.name for path in tmp_path.iterdir()] == ["states"]


def test_a_notebook_without_controls_is_not_run(ran, tmp_path):
    controls.draw_controls([code("first")], tmp_path)
    assert not ran


def test_each_state_gets_a_picture_and_all_but_the_opening_one_are_hidden(ran, tmp_path):
    cell = code("interact", "control", alt="A graph")
    controls.draw_controls([cell], tmp_path)
    assert (tmp_path / f"states/{cell.id}_0.png").read_bytes() == OFF
    assert f'src="states/{cell.id}_1.png" alt="A graph" width="3" height="2"' in cell.source
    assert f'"0" data-picture="states/{cell.id}_0.png" hidden>a &lt; b<' in cell.source
    assert f'"1" data-picture="states/{cell.id}_1.png">' in cell.source


def test_the_cells_of_a_failed_run_stay_to_be_looked_at(ran, tmp_path):
    with pytest.raises(ValueError, match="a cell that a control needs has failed: NameError"):
        controls.draw_controls([code("fail"), code("interact", "control")], tmp_path)
    assert (tmp_path / "drawing_controls.ipynb").exists()
