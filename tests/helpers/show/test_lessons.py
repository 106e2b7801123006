"""The figures that explain an idea show what is worked out here by hand."""

from math import comb, log

import numpy as np
import pytest
from matplotlib.colors import to_hex
from scipy import ndimage

import helpers as h
from helpers.erasure.smooth import SmoothCurve
from helpers.show import lessons
from helpers.show.plots import BLACK, BLUE, GREY, ORANGE, RED

E = h.ERASED
REGULAR = h.Ensemble([[3, 3]])
EXAMPLE = h.Ensemble([[1, 1, 1], [1, 0, 1]], {0: h.hamming(7)})


def chain(bits):
    """A repetition code in which each check joins two neighbours. Peeling gains a bit a round."""
    return h.Code(np.eye(bits - 1, bits, dtype=int) + np.eye(bits - 1, bits, 1, dtype=int))


def named(ax):
    return {line.get_label(): line for line in ax.lines if not line.get_label().startswith("_")}


def titles(axes):
    return [ax.get_title() for ax in axes]


def written_word(ax):
    return "".join(text.get_text() for text in ax.texts if text.get_text() in ("0", "1", "?"))


def census(ax):
    """How many bits, checks and GC nodes a graph has."""
    marks = [(line.get_marker(), line.get_markerfacecolor()) for line in ax.lines]
    return marks.count(("o", BLUE)), marks.count(("s", "white")), marks.count(("s", ORANGE))


def is_all_in_view(ax):
    bottom, top = ax.get_ylim()
    heights = np.concatenate([line.get_ydata() for line in ax.lines])
    return bottom < heights.min() and heights.max() < top


def test_peeling_has_a_panel_for_each_round(shown):
    axes = shown(lessons.peeling, chain(3), np.array([1, E, E]))
    assert titles(axes) == ["received", "after round 1", "after round 2"]
    assert list(map(written_word, axes)) == ["1??", "11?", "111"]


@pytest.mark.parametrize(("word", "written"), [([1, 1, 1], "111"), ([E, E, E], "???")])
def test_peeling_that_finds_nothing_has_one_panel(word, written, shown):
    (ax,) = shown(lessons.peeling, chain(3), np.array(word))
    assert written_word(ax) == written


def test_a_gc_node_frees_the_word_on_which_its_checks_are_stuck(shown):
    rows = [[1, 1, 1, 0, 1, 0, 0], [1, 1, 0, 1, 0, 1, 0], [1, 0, 1, 1, 0, 0, 1]]
    gc_node = h.Code(np.zeros((0, 7), int), [(h.ComponentCode(rows), [range(7)])])
    received = np.array([E, E, E, 1, 1, 1, 1])
    axes = shown(lessons.stuck_and_freed, h.Code(rows), gc_node, received)
    assert list(map(written_word, axes)) == ["???1111", "???1111", "1111111"]
    assert [census(ax)[1:] for ax in axes] == [(3, 0), (0, 1), (0, 1)]
    for ax in axes[1:]:
        assert is_all_in_view(ax) and ax.get_ylim()[1] < 1  # no room is left for checks


def test_the_slider_frees_the_neighbours_of_known_bits_at_each_step(shown, capsys):
    code = chain(12)
    known = np.flatnonzero(h.erase(code, np.zeros(12), 0.8, 3) != E)
    distances = [min(abs(known - bit)) for bit in range(12)]
    assert max(distances) >= 2
    for step in range(3):
        (ax,) = shown(lessons.peel_step_by_step, code, step, 0.8, 3)
        hollow = [one.get_markerfacecolor() != BLUE for one in ax.lines if one.get_marker() == "o"]
        assert hollow == [distance > step for distance in distances]
        said = f"at erasure 0.8, after round {step}: {sum(hollow)} bits erased\n"
        assert capsys.readouterr().out == said


def test_the_slider_never_frees_a_stopping_set(shown, capsys):
    shown(lessons.peel_step_by_step, chain(3), 5, 1.0, 1)
    assert "3 bits erased" in capsys.readouterr().out


def test_a_lifting_stands_between_its_protograph_and_its_matrix(shown):
    protograph = h.Ensemble([[1, 1, 1], [1, 0, 1]])
    left, middle, right = shown(lessons.lifting, protograph, h.lift(protograph, 4))
    assert census(left) == (3, 2, 0) and census(middle) == (12, 8, 0)
    ones, upright, _ = right.collections
    assert len(ones.get_offsets()) == 5 * 4
    assert [ends[0, 0] for ends in upright.get_segments()] == [3.5, 7.5]


def test_each_waterfall_has_its_own_limit_and_the_last_its_capacity(shown):
    (ax,) = shown(lessons.waterfalls, [chain(2), chain(3), chain(4)], 1)
    lines = named(ax)
    for bits in 2, 3, 4:
        waterfall, limit = lines[f"length {bits}"], lines[f"limit for any ({bits}, 1) code"]
        x, y = waterfall.get_data()
        assert y == pytest.approx(x**bits)  # a repetition code fails only if all is erased
        assert limit.get_color() == waterfall.get_color()
    assert ax.get_xlim() == (x[0], x[-1])
    assert x[0] < 0.4294 < 0.5 < x[-1] <= 1  # the threshold and the capacity of the (3,6) code
    assert lines["capacity, rate 0.25"].get_xdata()[0] == 0.75
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("erasure probability", "frame error rate")


def bit_to_check(erasure, y):
    return erasure * y**2


def check_to_bit(x):
    return 1 - (1 - x) ** 5


def test_an_exit_chart_has_both_rules_and_a_staircase_between_them(shown):
    (ax,) = shown(lessons.exit_chart, bit_to_check, check_to_bit, 0.4)
    lines = named(ax)
    from_checks, from_bits = lines["the bits' rule"].get_data()
    assert from_bits == pytest.approx(1 - 0.4 * (1 - from_checks) ** 2)
    assert (min(from_checks), max(from_checks)) == (0, 1)
    from_checks, from_bits = lines["the checks' rule"].get_data()
    assert from_checks == pytest.approx(from_bits**5)
    assert (min(from_bits), max(from_bits)) == (0, 1)
    corners = lines["decoding"].get_xydata()
    by_hand = [[0, 0], [0, 0.6], [0.07776, 0.6], [0.07776, 0.65979], [0.12503, 0.65979]]
    assert corners[:5] == pytest.approx(np.array(by_hand), abs=1e-5)
    bottom, top = ax.get_ylim()
    assert 0.4 < bottom < 0.6 and 1 < top < 1.1


@pytest.mark.parametrize(("erasure", "end"), [(0.4294, "1.0000"), (1, "0.0000")])
def test_the_staircase_reaches_the_top_up_to_the_threshold(erasure, end, shown, capsys):
    (ax,) = shown(lessons.exit_chart, bit_to_check, check_to_bit, erasure)
    assert capsys.readouterr().out == f"at erasure {erasure} the staircase ends at I = {end}\n"
    assert 0 <= ax.get_ylim()[0] <= 1 - erasure


def test_each_construction_brings_in_its_gc_nodes_at_its_own_step(shown):
    axes = shown(lessons.three_constructions, EXAMPLE, h.lift(EXAMPLE, 7), 1)
    conventional, random, partial = axes[:3], axes[3:6], axes[6:]
    assert [title[:3] for title in titles(axes[::3])] == ["(a)", "(b)", "(c)"]
    assert list(map(census, conventional)) == [(7, 2, 0), (7, 1, 1), (21, 3, 3)]
    assert len(conventional[0].patches) == 14
    assert list(map(census, partial)) == [(3, 2, 0), (21, 14, 0), (21, 14, 1)]

    shares = {round(bar.get_center()[0]): bar.get_height() for bar in random[0].patches}
    assert shares == {2: 0.4, 3: 0.6}
    # Such bits have 2.5 edges on average. So 84 of them fill 30 nodes of degree 7.
    assert list(map(census, random[1:])) == [(84, 24, 0), (84, 24, 6)]


def test_the_idea_takes_three_steps_that_are_drawn_to_one_scale(shown):
    axes = shown(lessons.the_idea, EXAMPLE, h.lift(EXAMPLE, 7))
    assert list(map(census, axes)) == [(3, 2, 0), (21, 14, 0), (21, 14, 1)]
    assert len({ax.get_ylim() for ax in axes}) == 1


def test_each_kind_of_column_has_its_look_and_is_named_once(ax):
    base = [[1, 2, 1, 1, 2, 1], [1, 1, 1, 0, 1, 3]]
    ensemble = h.Ensemble(base, {0: h.hamming(7)}, {0: 0.5, 1: 0.5})
    lessons.draw_columns(ax, ensemble, 0.2, 4, "a title")
    assert [line.get_color() for line in ax.lines] == [ORANGE, RED, GREY, GREY, BLUE, BLUE]
    assert {name: ax.lines.index(line) for name, line in named(ax).items()} == {
        "doped": 0,
        "punctured, not doped": 1,
        "degree 1 or 2": 2,
        "degree above 2": 4,
    }
    assert (ax.get_xlabel(), ax.get_title()) == ("iteration", "a title")
    bottom, top = ax.get_ylim()
    assert -0.1 < bottom < 0 and top == 1


def test_the_columns_of_each_ensemble_follow_density_evolution(shown):
    left, right = shown(lessons.columns, {"a": REGULAR, "b": h.Ensemble([[3, 3, 3]])}, 0.4, 3)
    assert titles([left, right]) == ["a\nrate 0.500", "b\nrate 0.667"]
    assert (len(left.lines), len(right.lines)) == (2, 3)
    after_one_round = 0.4 * (1 - 0.6**5) ** 3
    assert pytest.approx(after_one_round) in list(left.lines[0].get_ydata())


def test_the_knobs_show_threshold_rate_and_capacity(shown):
    doped = {0: REGULAR, 1: h.Ensemble([[4, 4]])}
    punctured = {0.0: REGULAR, 0.5: h.Ensemble([[3, 3]], puncturing={0: 0.5})}
    left, right = shown(lessons.knobs, doped, punctured)
    assert named(left)["threshold"].get_ydata() == pytest.approx([0.42944, 0.38345], abs=1e-4)
    assert list(named(right)["rate"].get_xdata()) == [0, 0.5]
    assert named(right)["rate"].get_ydata() == pytest.approx([1 / 2, 2 / 3])
    assert named(right)["capacity, 1 - rate"].get_ydata() == pytest.approx([1 / 2, 1 / 3])
    assert titles([left, right]) == ["first dope", "then puncture"]


def test_a_smiley_has_two_eyes_above_a_mouth_within_a_round_outline():
    face = lessons.smiley(101)
    assert face.shape == (101, 101) and set(face.flat) == {0, 1}
    assert (face == face[:, ::-1]).all()
    parts, count = ndimage.label(face)
    assert count == 4
    outline, left_eye, right_eye, mouth = (np.argwhere(parts == k) for k in range(1, 5))
    assert outline.mean(axis=0) == pytest.approx([50, 50], abs=0.1)
    assert 0 < outline.min() < 5 and np.ptp(outline[:, 0]) == np.ptp(outline[:, 1])
    assert left_eye[:, 1].max() < 50 < right_eye[:, 1].min()
    assert left_eye[:, 0].max() < 50 < mouth[:, 0].min()
    assert mouth[:, 0].max() - mouth[:, 0].min() < np.ptp(mouth[:, 1]) / 2


def test_a_picture_is_shown_at_five_even_stages_of_peeling(shown):
    axes = shown(lessons.picture_by_round, chain(9), np.array([1] + [E] * 8), (1, 1))
    assert titles(axes) == [
        "received\n8 bits unknown",
        "round 2\n6 bits unknown",
        "round 4\n4 bits unknown",
        "round 6\n2 bits unknown",
        "round 8\n0 bits unknown",
    ]
    assert not any(len(ax.get_xticks()) or len(ax.get_yticks()) for ax in axes)


def test_a_pixel_is_orange_until_it_is_known_and_then_black_or_white(shown):
    code = h.Code([[1] * 5])
    received = np.ones(5, int)
    received[code.message_bits[:2]] = E, 0
    first, *_, last = shown(lessons.picture_by_round, code, received, (2, 2))
    for ax, corner in (first, ORANGE), (last, BLACK):
        (image,) = ax.images
        colors = [[to_hex(c).upper() for c in row] for row in image.to_rgba(image.get_array())]
        assert colors == [[corner, "#FFFFFF"], [BLACK, BLACK]]
        assert image.get_clim() == (E, 1)


def test_a_prediction_shows_both_thresholds_beside_the_simulated_waterfall(shown):
    base = [[1] * 7, [0, 3, 0, 0, 0, 0, 2], [1, 2, 1, 3, 1, 2, 2]]
    uneven = h.Ensemble(base, gc_rows={0: h.hamming(7)})
    curve = SmoothCurve(4, (3,))  # it fails only if all four bits are erased
    cases = {"regular": (REGULAR, chain(2), curve), "uneven": (uneven, chain(4), curve)}
    left, right = shown(lessons.predictions, cases)
    assert titles([left, right]) == ["regular", "uneven"]

    lines = named(left)
    assert lines["exact PEXIT"].get_xdata()[0] == pytest.approx(0.42944, abs=1e-4)
    assert lines["capacity, rate 0.5"].get_xdata()[0] == 0.5
    assert "limit for any (2, 1) code" in lines
    x, y = lines["simulated, length 2"].get_data()
    assert y == pytest.approx(x**4)
    assert left.get_xlim() == (x[0], x[-1]) and 0.38 < x[0] < 0.42944 and 0.5 < x[-1] < 0.55

    exact, averaged = (
        named(right)[f"{kind} PEXIT"].get_xdata()[0] for kind in ("exact", "averaged")
    )
    assert averaged > exact + 0.01


def test_a_cycle_that_breaks_theorem_1_is_red(shown, capsys):
    tree, loop = h.Ensemble([[1, 3, 2], [1, 0, 1]]), h.Ensemble([[1, 1, 2], [1, 1, 1]])
    axes = shown(lessons.cycles, [tree, loop])
    assert titles(axes) == ["Theorem 1 holds", "Theorem 1 fails"]
    colors = [[to_hex(arc.get_edgecolor()).upper() for arc in ax.patches] for ax in axes]
    assert [some.count(RED) for some in colors] == [0, 4]
    first, second = capsys.readouterr().out.splitlines()
    assert first.startswith("Theorem 1 holds") and second.startswith("Theorem 1 does not hold")


def test_the_spectrum_of_a_repetition_code_is_half_the_entropy(shown):
    """Lifted N times, one check on two bits has C(N, w) words of weight 2w."""
    (ax,) = shown(lessons.spectrum, h.Ensemble([[1, 1]]), [10], 0.4)
    deltas, rates = named(ax)[r"the limit $r(\delta)$"].get_data()
    entropy = -deltas * np.log(deltas) - (1 - deltas) * np.log(1 - deltas)
    assert rates == pytest.approx(entropy / 2, abs=1e-4)
    assert 0 < deltas[0] < 0.01 and deltas[-1] == 0.4
    counts = [[2 * w / 20, log(comb(10, w)) / 20] for w in (1, 2, 3, 4)]
    assert named(ax)["length 20"].get_xydata() == pytest.approx(np.array(counts))
    assert list(ax.lines[-1].get_ydata()) == [0, 0]


def test_the_legends_of_waterfalls_cover_no_curve(shown):
    (ax,) = shown(lessons.waterfalls, [chain(2)], 1)
    assert ax.get_legend().get_window_extent().x0 >= ax.bbox.x1
    case = REGULAR, chain(2), SmoothCurve(2, (1,))
    for ax in shown(lessons.predictions, {"a": case, "b": case}):
        assert ax.get_legend().get_window_extent().y1 <= ax.bbox.y0


def test_predictions_need_a_case_for_each_of_their_two_panels(shown):
    with pytest.raises(ValueError):
        shown(lessons.predictions, {})
