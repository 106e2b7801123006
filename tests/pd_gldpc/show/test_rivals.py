"""The figures and tables of `rivals` show the numbers that they name."""

from types import SimpleNamespace

import pytest
from matplotlib import pyplot as plt

import helpers as h
from helpers.search.common import SearchResult
from pd_gldpc.show import rivals


def runs(*thresholds):
    return [
        SearchResult(h.Ensemble([[3, 3]]), best, 9, [(1, 0.1), (9, best)], [1, 100 * best])
        for best in thresholds
    ]


READINGS = {"as printed": runs(0.1, 0.2), "lucky": runs(0.1, 0.5), "steady": runs(0.4, 0.44)}
RESULTS = SimpleNamespace(
    origin="stored",
    readings={"C2 8x16": READINGS, "C2 4x12": READINGS}.get,
    searches={"race_8x16": runs(0.48), "race_4x12": runs(0.3)}.get,
)


@pytest.fixture(autouse=True)
def _no_window(monkeypatch):
    monkeypatch.setattr(plt, "show", lambda: None)
    yield
    plt.close("all")


def rows_of(table):
    return [" ".join(line.split()) for line in repr(table).splitlines()[1:]]


def test_the_table_has_the_reading_with_the_best_mean():
    assert rows_of(rivals.search_table(RESULTS)) == [
        "8x16 Algorithm 3 as printed 2 0.1000 to 0.2000 15",
        "8x16 Algorithm 3, steady 2 0.4000 to 0.4400 42",
        "8x16 annealing 1 0.4800 48",
        "4x12 Algorithm 3 as printed 2 0.1000 to 0.2000 15",
        "4x12 Algorithm 3, steady 2 0.4000 to 0.4400 42",
        "4x12 annealing 1 0.3000 30",
    ]


def test_searches_are_drawn_against_time_around_the_papers_threshold():
    rivals.searches_by_time(RESULTS)
    for ax, size, best in zip(plt.gcf().axes, ["8x16", "4x12"], [0.48, 0.3], strict=True):
        lines = {line.get_label(): line for line in ax.lines}
        mark = h.threshold(h.design(f"C2 {size}"))
        assert lines["annealing"].get_xydata()[-1].tolist() == [100 * best, best]
        assert lines["the paper's matrix"].get_ydata()[0] == mark
        assert (ax.get_xlabel(), ax.get_xscale()) == ("CPU seconds", "log")
        assert ax.get_ylim() == pytest.approx((0.84 * mark, 1.015 * mark))


def test_each_design_goes_to_the_panel_of_its_rate():
    rivals.threshold_and_degree({"a": h.Ensemble([[3, 3, 3]]), "b": h.Ensemble([[4, 4]])})
    drawn = {ax.get_title(): ax.lines[0].get_xydata()[0] for ax in plt.gcf().axes}
    assert drawn["rate 1/2"] == pytest.approx([4, 0.3834], abs=1e-4)
    assert drawn["rate 2/3"] == pytest.approx([3, 0.2828], abs=1e-4)


def test_the_strengths_of_the_regular_code():
    regular = h.Ensemble([[3, 3]])
    curve = SimpleNamespace(erasure_at={1e-3: 0.41}.get)
    capped, ratio = h.threshold(regular, 50), h.distance_ratio(regular)
    assert rows_of(rivals.strengths({"a": regular}, {"a": curve})) == [
        f"a 3.0000 0.4294 {capped:.4f} {ratio:.4f} 0.4100"
    ]
