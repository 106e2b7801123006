"""The playground's controls and its view, with no browser."""

import ipywidgets as widgets
import pytest

import helpers as h
from pd_gldpc.show import playground


def controls_of(box):
    """Every control in the `box`, by its description."""
    found = {}
    for child in box.children:
        if isinstance(child, widgets.Box):
            found |= controls_of(child)
        elif hasattr(child, "description"):
            found[child.description] = child
    return found


@pytest.fixture
def viewed(monkeypatch):
    """The design and the erasure probability of each view, in turn."""
    views = []
    monkeypatch.setattr(playground, "view", lambda *arguments: views.append(arguments))
    return views


def test_the_view_states_the_figures_and_draws_the_graph_beside_its_decoding(shown, capsys):
    playground.view(h.Ensemble([[3, 3, 3]]), 0.25)
    figures, verdict = capsys.readouterr().out.splitlines()
    assert figures == "rate 0.6667, threshold 0.2828, capacity 0.3333"  # of the (3, 9) code
    assert verdict == str(h.theorem_1(h.Ensemble([[3, 3, 3]])))
    ((graph, decoding),) = shown
    assert graph.has_data()
    assert decoding.get_title() == "each column at erasure 0.25"
    assert [line.get_ydata()[-1] for line in decoding.lines] == pytest.approx([0, 0, 0])


@pytest.mark.parametrize(
    ("design", "said"),
    [
        (h.Ensemble([[2, 1], [1, 2]]), "no room for a message"),
        (h.Ensemble([[3, 3]], puncturing={0: 1}), "rate 1.0000"),
        (h.Ensemble([[3, 3]], puncturing={0: 1, 1: 0.2}), "Puncture less"),
    ],
)
def test_the_view_says_when_a_rate_makes_no_sense(design, said, shown, capsys):
    playground.view(design, 0.3)
    assert said in capsys.readouterr().out


def test_every_change_of_a_control_shows_the_design_that_they_now_describe(viewed):
    base = [[2, 1, 1], [1, 2, 2]]
    box = playground.Playground(base)
    controls = controls_of(box)
    assert viewed == [(h.Ensemble(base), 0.42)]
    controls["dope 1"].value = True
    controls["puncture 2"].value = True
    assert viewed[-1] == (h.Ensemble(base, {1: h.hamming(15)}, {2: 0.5}), 0.42)
    controls["component"].value = "hamming 7"
    controls["punctured"].value = 0.25
    controls["erasure"].value = 0.3
    assert viewed[-1] == (h.Ensemble(base, {1: h.hamming(7)}, {2: 0.25}), 0.3)
    assert len(viewed) == 6
    assert "playground" in box._dom_classes


def test_the_sliders_take_hundredths_and_nothing_redraws_in_the_middle_of_a_change(viewed):
    controls = controls_of(playground.Playground([[3, 3]]))
    for slider in controls["punctured"], controls["erasure"]:
        assert (slider.min, slider.max, slider.step) == (0, 1, 0.01)
        assert not slider.continuous_update
    assert not controls["base matrix"].continuous_update


def test_the_switches_of_missing_columns_are_hidden_and_do_nothing(viewed):
    controls = controls_of(playground.Playground([[3, 3, 3]]))
    controls["dope 2"].value = True
    controls["base matrix"].value = "3 3"
    visible = [name for name, control in controls.items() if control.layout.display != "none"]
    assert visible[4:] == ["dope 0", "dope 1", "puncture 0", "puncture 1"]
    assert viewed[-1][0] == h.Ensemble([[3, 3]])


@pytest.mark.parametrize(
    ("row", "is_taken"),
    [([1], True), ([1] * 16, True), ([1] * 17, False), ([20] * 10, True), ([20] * 10 + [1], False)],
)
def test_it_takes_up_to_16_columns_and_200_edges(row, is_taken, viewed, capsys):
    playground.Playground([row])
    assert bool(viewed) == is_taken
    assert ("That is no design yet" in capsys.readouterr().out) != is_taken


def test_each_view_replaces_the_one_before_without_a_flicker(viewed, monkeypatch):
    waits = []
    monkeypatch.setattr(widgets.Output, "clear_output", lambda _, wait: waits.append(wait))
    controls_of(playground.Playground([[3, 3]]))["erasure"].value = 0.3
    assert waits == [True, True]
