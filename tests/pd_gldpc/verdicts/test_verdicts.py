from dataclasses import replace

import numpy as np
import pytest

import helpers as h
from helpers.study import as_printed, paper
from pd_gldpc.show.findings import AllFindings, Headlines, tally
from pd_gldpc.verdicts import scorecard, simulation_findings
from pd_gldpc.verdicts.main_claims import main_claims
from pd_gldpc.verdicts.rules import (
    ASSUMED,
    MISPRINT,
    NOT_REPRODUCED,
    REPRODUCED,
    VERDICTS,
    claim,
    number,
)

KEY = "C2 8x16: threshold"  # printed as 0.4857


@pytest.fixture(scope="module")
def claims():
    return main_claims(h.Results())


@pytest.mark.parametrize(
    ("ours", "options", "verdict"),
    [
        (0.48579, {}, REPRODUCED),
        (0.48581, {}, NOT_REPRODUCED),
        ([0.48, 0.49], {}, REPRODUCED),
        ([0.1, 0.2], {}, NOT_REPRODUCED),
        (0.4857, {"capped": 0.4}, REPRODUCED),
        (0.49, {"capped": 0.4857}, ASSUMED),
        (0.49, {"capped": 0.4859}, NOT_REPRODUCED),
        (0.4857, {"assuming": "something"}, ASSUMED),
        (0.49, {"assuming": "something"}, NOT_REPRODUCED),
        (0.4857, {"own": 0.4857}, REPRODUCED),
        (0.4857, {"own": 0.47}, MISPRINT),
    ],
)
def test_the_rule_for_a_number(ours, options, verdict):
    assert number(KEY, ours, **options).verdict == verdict


def test_the_rule_for_a_claim():
    cases = [(True, ""), (True, "something"), (False, "something")]
    found = [claim("", "", "", "", holds, assuming=text).verdict for holds, text in cases]
    assert found == [REPRODUCED, ASSUMED, NOT_REPRODUCED]


def test_every_printed_number_is_judged_once_and_every_doubt_is_explained(claims):
    findings = [finding for judged in claims for finding in judged.findings]
    names = [finding.what for finding in findings]
    assert set(paper.PRINTED) <= set(names) and len(set(names)) == len(names)
    assert [f.what for f in findings if f.verdict != REPRODUCED and not f.note] == []
    for before, finding in zip(findings, findings[1:], strict=False):
        assert finding.source in ("", before.what, before.source)
    assert sum(tally(findings).values()) == sum(not finding.source for finding in findings)


def test_the_known_misprints_are_told_from_differences(claims):
    found = {f.what for judged in claims for f in judged.findings if f.verdict == MISPRINT}
    assert found == {
        "y_max 10: sum of rho",
        "y_max 10: lambda meets constraint (c)",
        "y_max 15: lambda meets constraint (c)",
        "C2 4x12: rho_d",
        "G_p: gain over G_c",
        "G_p: gain over random GLDPC",
        "G_p: doping ratio",
        *(f"C2 {size}: {what}" for size in ("8x16", "4x12") for what in ("length", "dimension")),
    }


def test_the_verdicts_that_the_prose_of_the_readme_and_notebook_00_reports(claims):
    doubted = [judged.statement for judged in claims if judged.verdict == NOT_REPRODUCED]
    assert len(claims) == 9 and len(doubted) == 1 and "Algorithm 3" in doubted[0]
    assert Headlines(claims)._repr_html_().count("<a href") == len(claims)
    assert AllFindings(claims)._repr_html_().count("<details>") == len(claims)


def test_the_flat_scorecard_keeps_its_three_verdicts():
    rows = scorecard.numbers(h.Results())
    assert [row.what for row in rows] == list(paper.PRINTED)
    assert {row.verdict for row in rows} == {"reproduced", "differs", "cannot be checked"}


def test_the_misprinted_virtual_node_against_an_independent_value():
    assert as_printed.threshold_without_exponent(h.design("C1 8x16")) == pytest.approx(
        0.478, abs=5e-4
    )
    single_edges = h.Ensemble(np.ones((3, 6)), {0: h.hamming(7)})  # where it makes no difference
    expected = h.threshold(single_edges)
    assert as_printed.threshold_without_exponent(single_edges) == pytest.approx(expected, abs=3e-4)


class Shifted:
    """Results in which the code `name` reaches `by` further than it does."""

    def __init__(self, name, by):
        self.name, self.by = name, by

    def curve(self, name, length):
        curve = h.Results().curve(name, length)
        shift = self.by if name == self.name else 0
        points = [replace(point, erasure=point.erasure + shift) for point in curve.points]
        return replace(curve, points=points)


@pytest.mark.parametrize(
    ("rival", "by", "verdict", "ours"),
    [
        ("AR4JA 1/2", 0.044, REPRODUCED, "0.0011 ahead"),
        ("AR4JA 1/2", 0.046, NOT_REPRODUCED, "0.0009 behind"),
        ("Pradhan 8x16", 0.0015, ASSUMED, "0.0026 behind"),
        ("Pradhan 8x16", 0.0025, NOT_REPRODUCED, "0.0036 behind"),
        ("Pradhan 8x16", -0.005, NOT_REPRODUCED, "0.0039 ahead"),
    ],
)
def test_a_stronger_rival_refutes_the_papers_comparison(rival, by, verdict, ours):
    finding = simulation_findings.against(Shifted(rival, by), "7a", rival)
    assert (finding.verdict, finding.ours) == (verdict, ours)


def test_a_main_claim_rests_on_findings_that_it_lists_and_takes_the_worst_verdict(claims):
    for judged in claims:
        assert judged.deciding and set(judged.deciding) <= set(judged.findings)
        ranks = [VERDICTS.index(finding.verdict) for finding in judged.deciding]
        assert judged.verdict == VERDICTS[max(ranks)]


def test_a_swapped_gain_is_explained_by_the_papers_own_thresholds(claims):
    notes = {finding.what: finding.note for judged in claims for finding in judged.findings}
    assert notes["G_p: gain over random GLDPC"].startswith("its own numbers give 0.0039")
    assert notes["G_p: gain over G_c"].startswith("its own numbers give 0.0079")


def test_table_3_says_why_its_claim_holds_where_one_of_its_numbers_does_not(claims):
    (judged,) = [judged for judged in claims if "Table 3" in judged.statement]
    (row,) = [finding for finding in judged.findings if finding.what == "C2 8x16: threshold"]
    assert (judged.verdict, row.verdict) == (REPRODUCED, NOT_REPRODUCED)
    assert row.paper in judged.evidence and NOT_REPRODUCED in judged.evidence
    assert "better than printed" in row.note
