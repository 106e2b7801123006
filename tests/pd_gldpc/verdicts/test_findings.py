"""Both sides of the rule behind each finding, on made-up results and the paper's own numbers."""

from types import SimpleNamespace

import pytest

import helpers as h
from helpers.study import paper
from pd_gldpc.verdicts import design_findings, simulation_findings, theory_findings
from pd_gldpc.verdicts.rules import (
    ASSUMED,
    INFERRED,
    MISPRINT,
    NOT_REPRODUCED,
    PLACED,
    REPRODUCED,
    UNCHECKED,
)

STORED = h.Results()


def by_name(findings):
    return {finding.what: finding for finding in findings}


def numbers_in(finding):
    """Our value, and then the capped one."""
    return [float(part) for part in finding.ours.split("; capped ")]


def with_evidence(changes):
    return {"evidence": STORED["evidence"] | changes}


def with_draws(*gains, tries=1, evidence=None):
    """For each row of Table 2, draws with its printed G_c and these gains; capped, a tenth more."""
    draws = []
    for y_max in 5, 10, 15:
        plain = paper.value(f"y_max {y_max}: G_c threshold")
        for gain in gains:
            case = {"y_max": y_max, "source": "paper", "placement": "falling"}
            found = {"y": y_max, "tries": tries, "G_c": plain, "G_p": plain + gain}
            draws.append(case | found | {"G_c capped": plain, "G_p capped": plain + 1.1 * gain})
    return with_evidence(evidence or {}) | {"table_2": draws}


def with_curve(**fields):
    return SimpleNamespace(curve=lambda *_: SimpleNamespace(**fields))


@pytest.mark.parametrize(("columns", "verdict"), [(1.0, REPRODUCED), (2.0, NOT_REPRODUCED)])
def test_gc_nodes_must_cover_just_one_column(columns, verdict):
    results = with_evidence({"bits under GC nodes": columns})
    assert theory_findings.one_column_alone(results).verdict == verdict


def test_the_printed_rates_and_doping_ratios_are_reproduced():
    assert {finding.verdict for finding in theory_findings.construction(STORED)} == {REPRODUCED}


@pytest.mark.parametrize(
    ("averaged", "verdict"), [(0.506, REPRODUCED), (0.494, REPRODUCED), (0.504, NOT_REPRODUCED)]
)
def test_averaging_misleads_if_it_errs_by_over_five_thousandths(averaged, verdict):
    results = with_evidence({"averaged": averaged, "exact": 0.5})
    assert theory_findings.averaging_misleads(results).verdict == verdict


@pytest.mark.parametrize(
    ("middle", "verdict"), [(0.479, REPRODUCED), (0.477, NOT_REPRODUCED), (0.499, NOT_REPRODUCED)]
)
def test_half_the_frames_must_fail_within_a_hundredth_of_the_threshold(middle, verdict):
    results = with_curve(erasure_at={0.5: middle}.get)  # C2 8x16 has the threshold 0.4880
    assert theory_findings.pexit_predicts(results).verdict == verdict


@pytest.mark.parametrize(("bounded", "verdict"), [(0.474, REPRODUCED), (0.476, NOT_REPRODUCED)])
def test_bounded_decoding_must_cost_over_five_thousandths(bounded, verdict, monkeypatch):
    monkeypatch.setattr(h, "threshold", lambda _, decoder=None: bounded if decoder else 0.48)
    *_, finding = theory_findings.analysis(STORED)
    assert finding.verdict == verdict


@pytest.mark.parametrize(
    ("ratio", "words", "verdicts"),
    [(0.001, 0.9, [ASSUMED, REPRODUCED]), (0, 1, [NOT_REPRODUCED, NOT_REPRODUCED])],
)
def test_theorem_1_needs_a_positive_ratio_and_less_than_one_light_word(ratio, words, verdicts):
    results = with_evidence({"least ratio": ratio, "weight-2 words": words})
    assert [finding.verdict for finding in theory_findings.theorem(results)] == verdicts


def test_doping_must_gain_in_every_draw():
    finding = design_findings.doping_gains(with_draws(0.001, 0.02))
    assert (finding.verdict, finding.ours) == (ASSUMED, "gains of 0.0010 to 0.0200 in 6 draws")
    assert design_findings.doping_gains(with_draws(0, 0.02)).verdict == NOT_REPRODUCED


@pytest.mark.parametrize(("tries", "verdict"), [(1, ASSUMED), (2, NOT_REPRODUCED)])
def test_the_choice_of_columns_does_not_matter_if_the_first_try_always_passes(tries, verdict):
    findings = by_name(design_findings.algorithm_2(with_draws(0.01, tries=tries)))
    assert findings["it does not matter which columns are doped"].verdict == verdict


def test_table_2_is_judged_row_by_row():
    optimum = [0.4814 + 0.0009, 0.4695 + 0.0012, 0.4476]
    results = with_draws(0.0079, evidence={"optimum": optimum})
    findings = by_name(design_findings.algorithm_2(results))

    def verdicts(what):
        return [findings[f"y_max {y_max}: {what}"].verdict for y_max in (5, 10, 15)]

    assert verdicts("lambda is optimised") == [REPRODUCED, NOT_REPRODUCED, REPRODUCED]
    assert verdicts("distribution threshold") == [REPRODUCED, ASSUMED, REPRODUCED]
    assert verdicts("G_c counts") == [REPRODUCED, ASSUMED, REPRODUCED]
    assert verdicts("G_p counts") == [REPRODUCED] * 3
    assert verdicts("lambda meets constraint (c)") == [REPRODUCED, MISPRINT, MISPRINT]
    assert verdicts("gain") == [ASSUMED, NOT_REPRODUCED, NOT_REPRODUCED]
    assert numbers_in(findings["y_max 5: gain"]) == [0.0079, 0.00869]


def test_counts_that_no_hidden_digit_explains_are_not_reproduced(monkeypatch):
    key = "y_max 10: G_c counts"
    monkeypatch.setitem(paper.PRINTED, key, paper.Printed("Table 2", "150,123,57,38,9,23"))
    assert design_findings._node_counts(10).verdict == NOT_REPRODUCED


@pytest.mark.parametrize(
    ("reached", "verdict", "note"),
    [
        ([[0.3, 0.319], [0.33], [0.3]], REPRODUCED, ""),
        ([[0.3], [0.32], [0.33]], ASSUMED, "read as: truncated"),
        ([[0.3], [0.318], [0.31]], NOT_REPRODUCED, "nearest: truncated"),
    ],
)
def test_the_first_reading_that_reaches_the_threshold_counts(reached, verdict, note, monkeypatch):
    monkeypatch.setattr(h, "threshold", lambda ensemble, _: ensemble)
    runs = [[SimpleNamespace(ensemble=value) for value in values] for values in reached]
    readings = dict(zip(["as printed", "truncated", "sparse"], runs, strict=True))
    *_, finding = design_findings.algorithm_3(SimpleNamespace(readings=lambda _: readings))
    assert finding.what == "Algorithm 3 reaches C2 4x12"  # whose threshold is printed as 0.319
    assert finding.verdict == verdict and finding.note.endswith(note)


@pytest.mark.parametrize(("threshold", "verdict"), [(0.319, REPRODUCED), (0.3189, NOT_REPRODUCED)])
def test_a_matrix_is_as_good_as_stated_from_its_printed_threshold_up(
    threshold, verdict, monkeypatch
):
    monkeypatch.setattr(h, "threshold", lambda _: threshold)
    assert design_findings.as_good_as_stated("C2 4x12").verdict == verdict


@pytest.fixture(scope="module")
def table_3():
    return by_name(design_findings.printed_matrices(STORED))


def test_gaps_and_gains_follow_from_the_thresholds(table_3):
    c2 = numbers_in(table_3["C2 8x16: threshold"])
    ar4ja = numbers_in(table_3["AR4JA 1/2: threshold"])
    gap = numbers_in(table_3["C2 8x16: gap to capacity"])
    gain = numbers_in(table_3["C2 8x16: gain over AR4JA"])
    assert gap == pytest.approx([0.5 - c2[0], 0.5 - c2[1]], abs=1e-4)
    assert gain == pytest.approx([c2[0] - ar4ja[0], c2[1] - ar4ja[1]], abs=1e-4)
    assert table_3["C2 8x16: threshold"].note.startswith("ours is higher")


def test_the_degrees_are_reproduced_and_a_stand_in_is_never_judged(table_3):
    for size in "8x16", "4x12":
        assert table_3[f"C2 {size}: percent of Pradhan's degree"].verdict == REPRODUCED
    unchecked = {name for name, finding in table_3.items() if finding.verdict == UNCHECKED}
    assert unchecked == {name for name in paper.PRINTED if name.startswith("Pradhan 4x12")}


def test_only_the_matrix_that_was_designed_for_it_is_cheap_to_puncture(table_3):
    c1, c2 = (table_3[f"{name} 8x16: doped columns are cheap to puncture"] for name in ("C1", "C2"))
    assert (c1.verdict, c2.verdict) == (NOT_REPRODUCED, REPRODUCED)
    doped, even = map(float, c2.ours.split(" against "))
    assert doped == pytest.approx(numbers_in(table_3["C2 8x16: threshold"])[0], abs=1e-4)
    # Sending 14.93 of 16 columns evenly is a second erasure channel, ahead of the real one.
    whole = h.threshold(h.Ensemble(h.design("C2 8x16").base, h.design("C2 8x16").doping))
    assert 1 - even == pytest.approx((1 - whole) * 15 / 14, abs=2e-4)


@pytest.mark.parametrize(
    ("c1", "c2", "verdict"),
    [
        ([[4, 3]], [[3, 3]], REPRODUCED),
        ([[3, 4]], [[3, 3]], NOT_REPRODUCED),
        ([[4, 3]], [[4, 3]], NOT_REPRODUCED),
    ],
)
def test_c1_must_have_its_heaviest_column_first_and_more_edges(c1, c2, verdict, monkeypatch):
    monkeypatch.setitem(paper.DESIGNS, "C1 toy", h.Ensemble(c1))
    monkeypatch.setitem(paper.DESIGNS, "C2 toy", h.Ensemble(c2))
    assert design_findings._c1_against_c2("toy").verdict == verdict


def test_a_tie_beats_no_rival_and_each_comparison_names_its_assumptions():
    tied = with_curve(erasure_at={1e-3: 0.45}.get)
    assert simulation_findings.against(tied, "7a", "AR4JA 1/2").verdict == NOT_REPRODUCED
    assert simulation_findings.against(tied, "7b", "Pradhan 4x12").verdict == UNCHECKED
    findings = by_name(simulation_findings.figure_6(STORED))
    assert findings["G_p beats G_c"].note == PLACED
    assert findings["G_p beats random GLDPC"].note == f"{PLACED}; {INFERRED}"
    assert "G_p beats G_p" not in findings
    assert findings["G_p: dimension"].verdict == REPRODUCED
    least, most = map(float, findings["G_p: gain over random GLDPC"].ours.split(" to "))
    assert 0.002 < least < 0.4699 - 0.466 < most < 0.005


@pytest.mark.parametrize(
    ("figure", "small", "verdict"),
    [("7a", 9, REPRODUCED), ("7a", 10, NOT_REPRODUCED), ("6", 9, ASSUMED)],
)
def test_a_floor_shows_once_a_tenth_of_the_failures_are_small(figure, small, verdict):
    """In a code of 10000 bits, a failure is small below 100 bits."""
    points = [
        h.Point(0.47, 900_000, 100, "errors", ((5, 100),)),
        h.Point(0.46, 1_000_000, 100, "errors", ((99, small), (100, 100 - small))),
        h.Point(0.45, 9_000_000, 100, "errors", ((5, 100),)),
    ]
    finding = simulation_findings.no_floor(with_curve(length=10_000, points=points), figure)
    assert (finding.verdict, finding.ours) == (verdict, f"{small} among 100 at FER 1.0e-04")
