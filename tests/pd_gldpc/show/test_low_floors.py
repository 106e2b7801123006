"""The picture and the table of a code with a low floor, on made-up counts and proofs."""

from types import SimpleNamespace

import numpy as np
import pytest

import helpers as h
from helpers.files import records
from pd_gldpc.prediction.stopping_sets import SMALL
from pd_gldpc.show import low_floors

NAME = "rate_1_2_low_floor"
CURVE = [h.Point(0.42, 200, 100, "errors"), h.Point(0.38, 10_000, 100, "errors")]
DEEP = [
    h.Point(0.35, 10**6, 7, "frames", ((SMALL, 3), (SMALL + 1, 4))),
    h.Point(0.4, 1000, 100, "errors", ((5, 2), (400, 98))),
]


class MadeUp(dict):
    """The rival is the (3, 6) code. Ours is AR4JA, which sends four of its five columns."""

    both_origins = "made up"

    def curve(self, name, length):
        return SimpleNamespace(length=1000, dimension=500, points=CURVE)

    def ensemble(self, name):
        return h.design("AR4JA 1/2") if name == NAME else h.Ensemble([[3, 3]])


RESULTS = MadeUp(
    counts_rate_1_2_low_floor=[records.from_point(point) for point in DEEP],
    all_sets_rate_1_2_low_floor={"up to": 36, "sets": []},
    all_sets_c2_8x16={"up to": 30, "sets": [{"weight": 10, "sets": 2}, {"weight": 25, "sets": 1}]},
)


@pytest.fixture
def picture(shown):
    low_floors.picture(RESULTS, NAME, others=["Pradhan 8x16"])
    (panels,) = shown
    return panels


def test_only_our_code_has_deep_counts_and_they_join_its_curve_in_order():
    rival, ours = low_floors.rival_and_ours(RESULTS, NAME)
    assert (rival.name, rival.points, rival.estimate.weights) == ("C2 8x16", CURVE, (10, 10, 25))
    assert [point.erasure for point in ours.points] == [0.42, 0.4, 0.38, 0.35]


def test_the_picture_has_every_count_on_a_scale_down_to_one_in_a_billion(picture):
    left, _ = picture
    counts = {bars.get_label(): list(bars.lines[0].get_ydata()) for bars in left.containers}
    assert counts == {
        "Pradhan 8x16 (inferred)": [0.5, 0.01],
        "C2 8x16": [0.5, 0.01],
        "our low-floor code, rate 1/2": [0.5, 0.1, 0.01, 7e-6],
    }
    assert (left.get_yscale(), left.get_title()) == ("log", "Length about 48000 (made up)")
    assert left.get_yticks() == pytest.approx(np.logspace(-9, 0, 10), rel=1e-6, abs=0)
    bottom, top = left.get_ylim()
    assert 1e-10 < bottom < 1e-9 and 1 < top < 2
    legend = {text.get_text() for text in left.get_legend().get_texts()}
    assert {"counted, with 95% intervals", "estimated", "proved: no code gets here"} < legend
    assert left.get_legend().get_window_extent().y1 < left.get_window_extent().y0


def test_each_estimate_runs_from_below_the_picture_up_to_the_first_count(picture):
    left, _ = picture
    dashed = [line for line in left.lines if line.get_linestyle() == "--" and len(line.get_xdata())]
    assert len(dashed) == 2
    for line in dashed:
        assert line.get_ydata()[0] < left.get_ylim()[0]
        assert line.get_xdata()[-1] == 0.42 and line.get_ydata()[-1] > 0.1


def test_the_shade_lies_under_the_singleton_bound_and_ends_the_picture(picture):
    left, _ = picture
    (shade,) = (one for one in left.collections if one.get_label().startswith("proved"))
    erasures, rates = shade.get_paths()[0].vertices.T
    assert rates.max() == pytest.approx(0.99, abs=0.001)
    assert rates[erasures == erasures.min()].max() < left.get_ylim()[0]
    # 99 frames in 100 have over 500 erasures once the mean is 2.33 deviations above that.
    assert left.get_xlim()[1] == erasures.max() == pytest.approx(0.5 + 2.33 * 0.0158, abs=0.002)


def test_the_bars_tell_the_proved_sizes_from_the_estimated_ones(picture):
    _, right = picture
    proved, estimated = right.patches[::2], right.patches[1::2]
    assert [(bar.get_y(), bar.get_height(), bar.get_fill()) for bar in proved] == [
        (0, 30, True),
        (0, 36, True),
    ]
    assert [(bar.get_y(), bar.get_fill()) for bar in estimated] == [(30, False), (36, False)]
    texts = [text.get_text() for text in right.texts]
    assert texts == ["proved:\n3\nup to 30", "estimated", "proved:\nnone\nup to 36", "estimated"]
    heights = [text.get_position()[1] for text in right.texts]
    bottom, top = right.get_ylim()
    assert 0 == bottom < heights[0] < 30 < heights[1] < top
    assert [label.get_text() for label in right.get_xticklabels()] == ["C2", "ours"]


def test_the_table_sets_each_figure_of_the_rival_beside_ours(rows_of):
    rows = rows_of(low_floors.table(RESULTS, NAME))
    found = {row["figure"]: (row["C2 8x16"], row["ours"]) for row in rows}
    assert found["average degree"] == ("3.00", "3.00")
    assert found["edges for each sent bit"] == ("3.00", "3.75")
    assert found["lowest erasure probability tried"] == ("0.3800", "0.3500")
    assert found["errors there"] == ("100 in 10000", "7 in 1000000")
    assert found[f"failures of at most {SMALL} bits, at all points"] == ("0", "5")
    assert found["stopping sets"] == ("3 up to 30 bits", "none up to 36 bits")
    by_two_sets_of_ten_bits = (1e-9 / 2) ** (1 / 10)
    reach, _ = found["erasure probability for a FER of 1e-09"]
    assert float(reach) == pytest.approx(by_two_sets_of_ten_bits, abs=2e-4)
    assert found["floor there"][0] == "1e-09"
