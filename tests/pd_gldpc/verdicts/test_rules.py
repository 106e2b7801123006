"""When a printed number agrees with ours, and how ours is written beside it."""

import pytest

from pd_gldpc.verdicts import rules, scorecard


@pytest.mark.parametrize(
    ("key", "ours", "agrees"),
    [
        ("C2 8x16: threshold", 0.48561, True),  # printed as 0.4857
        ("C2 8x16: threshold", 0.48559, False),
        ("C2 4x12: threshold", 0.3199, True),  # printed as 0.319
        ("C2 4x12: threshold", 0.3201, False),
        ("y_max 5: y", 5, True),
        ("y_max 5: y", 5.001, False),
        ("y_max 5: y", [4, 6], True),
        ("y_max 5: G_c counts", "165,134,47,23,5,26", True),
        ("y_max 5: G_c counts", "165,134,47,23,6,25", False),
    ],
)
def test_a_number_agrees_within_a_unit_of_its_last_decimal(key, ours, agrees):
    assert rules.agrees(key, ours) is agrees


@pytest.mark.parametrize(
    ("key", "ours", "text"),
    [
        ("C2 8x16: threshold", 1 / 3, "0.33333"),
        ("C2 8x16: rate", 1 / 3, "0.3333"),
        ("y_max 5: y", [6, 4, 5], "4 to 6"),
    ],
)
def test_ours_has_one_more_decimal_and_at_least_four_unless_it_is_whole(key, ours, text):
    assert rules.shown(key, ours) == text


def test_a_capped_value_is_shown_and_its_assumption_joins_the_others():
    finding = rules.number("C2 4x12: threshold", 0.33, capped=0.319, assuming="a guess")
    assert finding.ours == "0.3300; capped 0.3190"
    assert finding.note == "a guess; at most 400 iterations"
    assert rules.number("C2 4x12: threshold", 0.33).ours == "0.3300"


def test_only_an_inferred_baseline_needs_an_assumption():
    assert rules.assumed_of("Divsalar 4x8") == rules.INFERRED
    assert rules.assumed_of("AR4JA 1/2") == rules.assumed_of("G_c") == ""


def test_the_scorecard_lists_as_claims_what_is_no_printed_number(monkeypatch):
    rows = {"Theorem 1": "a claim", "C2 8x16: rate": "a number"}
    monkeypatch.setattr(scorecard, "_rows", lambda _: rows)
    assert scorecard.claims(None) == ["a claim"]
