"""Parameters by annotation, the self-checks, the playground and the limit in FER figures."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import helpers as h
import pd_gldpc as pg
from helpers.show import kinds, plots
from pd_gldpc.show import playground


def test_a_parameter_is_read_as_its_annotation_says():
    namespace = {"Rate": kinds.Rate, "Columns": kinds.Columns}
    exec('rate: Rate = "2/3"\ndoped: Columns = "0:2"\nother: int = "left alone"', namespace)
    for _ in range(2):
        kinds.read_parameters(namespace)
    assert [namespace[name] for name in ("rate", "doped", "other")] == [
        2 / 3,
        [0, 1, 2],
        "left alone",
    ]
    namespace["In"] = ["# Parameters\nrat = 1"]
    with pytest.raises(ValueError, match="Did you mean 'rate'"):
        kinds.read_parameters(namespace)


def test_the_playground_follows_its_controls_and_survives_a_bad_matrix(monkeypatch, capsys):
    seen = []
    monkeypatch.setattr(playground, "view", lambda *shown: seen.append(shown))
    controls = playground.Playground([[3, 3, 2]])
    controls._doped[2].value = controls._punctured[0].value = True
    assert seen[-1] == (h.Ensemble([[3, 3, 2]], {2: h.hamming(15)}, {0: 0.5}), 0.42)
    controls._matrix.value = "3 x"
    assert "no design yet" in capsys.readouterr().out
    controls._matrix.value = "3 4"  # column 2 is gone, and its switch with it
    assert seen[-1] == (h.Ensemble([[3, 4]], puncturing={0: 0.5}), 0.42)
    assert controls._doped[2].layout.display == "none"


def test_a_fer_figure_shows_the_limit_and_the_capacity():
    curve = h.Results().curve("AR4JA 1/2", 48000)
    lines = {
        line.get_label(): line
        for line in plots.fer(long={"a": curve}, ax=Figure().subplots()).lines
    }
    x, y = lines["limit for any (48000, 24000) code"].get_data()
    assert np.interp(np.log(1e-4), np.log(y), x) == pytest.approx(0.4915, abs=1e-4)
    assert lines["capacity, rate 0.5"].get_xdata()[0] == 0.5


@pytest.mark.parametrize(
    ("ensemble", "said"),
    [
        (h.Ensemble([[3, 3]], dict.fromkeys([0, 1], h.hamming(3))), "no room for a message"),
        (h.Ensemble([[3, 3, 3]], puncturing={0: 1, 1: 0.5}), "Fewer bits are sent"),
    ],
)
def test_the_playground_explains_an_impossible_rate(ensemble, said, capsys, monkeypatch):
    monkeypatch.setattr(plots, "show", lambda: None)
    playground.view(ensemble, 0.4)
    printed = capsys.readouterr().out
    assert said in printed and "capacity" not in printed


def test_fresh_points_are_joined_and_a_gaussian_figure_shows_its_limit():
    points = [pg.awgn.GaussianPoint(ebn0, 100, 10, "errors", 1024) for ebn0 in (2.0, 1.0, 1.5)]
    ax = plots.fer({"a": points}, ax=Figure().subplots(), codes=[pg.nr_code(512, 1024)])
    counts, *_, limit, _ = ax.lines
    assert counts.get_linestyle() == "-" and list(counts.get_xdata()) == [1, 1.5, 2]
    x, y = limit.get_data()
    assert np.interp(-np.log(1e-4), -np.log(y), x) == pytest.approx(1.32, abs=0.01)
    assert len(ax.get_legend().texts) == 3


def test_a_users_notebook_is_not_taken_for_a_bundled_one_with_the_same_parameters(capsys):
    settings = 'scale: Scale = "all"\nworkers: Count = 2\nscheduler: Text = ""\noutput: Text = ""'
    namespace = dict(vars(kinds))
    exec(settings, namespace)
    kinds.read_parameters(namespace)
    assert not capsys.readouterr().out
    kinds.read_parameters(namespace, notebook="00")
    assert "scale is all in place of quick" in capsys.readouterr().out
