"""How made-up verdicts read, in a terminal and in a notebook."""

import re

from pd_gldpc.show.findings import AllFindings, Headlines, tally
from pd_gldpc.verdicts.main_claims import MainClaim
from pd_gldpc.verdicts.rules import ASSUMED, MISPRINT, REPRODUCED, Finding

RATE = Finding("II", "rate", "0.5", "0.50", REPRODUCED, "no assumption")
LIMIT = Finding("III", "limit", "0.4", "0.40", ASSUMED, "a cap; PEG")
GAP = Finding("III", "gap", "0.1", "0.10", ASSUMED, "a cap", source="limit")
SLIP = Finding("IV", "n < k", "7", "8", MISPRINT)
CLAIMS = [
    MainClaim("It works.", ASSUMED, [RATE, LIMIT, GAP], [RATE, LIMIT, GAP], "02_a.ipynb#A", "Yes."),
    MainClaim("So n < k.", MISPRINT, [LIMIT, SLIP], [SLIP], "05_b.ipynb#B", "No."),
]


def cells_in(html):
    return re.findall(r"<td[^>]*>(.*?)</td>", html)


def test_a_derived_number_is_not_tallied():
    counts = tally([RATE, LIMIT, GAP, SLIP, SLIP])
    assert list(counts.values()) == [1, 1, 2, 0, 0]


def test_a_headline_names_each_assumption_once_and_only_if_its_verdict_rests_on_it():
    assert cells_in(Headlines(CLAIMS)._repr_html_()) == [
        "1. It works.",
        f"<b>{ASSUMED}</b><br>a cap; PEG",
        "Yes.",
        '<a href="02_a.ipynb#A">notebook&nbsp;02</a>',
        "2. So n &lt; k.",
        "<b>misprint</b><br>",
        "No.",
        '<a href="05_b.ipynb#B">notebook&nbsp;05</a>',
    ]


def test_in_a_terminal_the_headlines_are_numbered_and_wrapped():
    lines = [re.split(r"\s{2,}", line.strip()) for line in repr(Headlines(CLAIMS)).splitlines()]
    assert lines[0] == ["the paper claims", "our verdict", "what we found"]
    assert lines[2:] == [
        ["1. It works.", "reproduced under a", "Yes."],
        ["stated assumption: a"],
        ["cap; PEG"],
        [""],
        ["2. So n < k.", "misprint", "No."],
    ]


def test_all_findings_are_folded_under_their_claim_and_its_tally():
    html = AllFindings(CLAIMS)._repr_html_()
    assert re.findall("<summary>(.*?)</summary>", html) == [
        f"1. It works. <i>(1 reproduced, 1 {ASSUMED})</i>",
        "2. So n &lt; k. <i>(1 misprint)</i>",
    ]
    assert cells_in(html)[1::6] == ["rate", "limit", "↳ gap", "n &lt; k"]


def test_in_a_terminal_each_claim_is_followed_by_its_findings():
    lines = repr(AllFindings(CLAIMS)).splitlines()
    assert lines[0] == f"1. It works. (1 reproduced, 1 {ASSUMED})"
    assert lines[-5] == "2. So n < k. (1 misprint)"
    assert re.split(r"\s{2,}", lines[-1]) == ["IV", "n < k", "7", "8", "misprint"]


def test_no_line_is_wider_than_a_hundred_characters():
    wordy = [CLAIMS[0]._replace(statement="x" * 300)]
    for view in Headlines(wordy), AllFindings(wordy):
        assert max(map(len, repr(view).splitlines())) == 100
