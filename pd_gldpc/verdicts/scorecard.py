"""The findings as flat lists with three verdicts, which is how release 0.1's notebook reads them.

`main_claims` has the same findings grouped, and tells five verdicts apart.
"""

from typing import NamedTuple

from helpers.study import paper
from helpers.study.results import Results
from pd_gldpc.verdicts import rules
from pd_gldpc.verdicts.main_claims import main_claims
from pd_gldpc.verdicts.rules import REPRODUCED, Finding, Value

DIFFERS = "differs"
_COARSE = {
    rules.ASSUMED: REPRODUCED,
    rules.MISPRINT: DIFFERS,
    rules.NOT_REPRODUCED: DIFFERS,
}


class Row(NamedTuple):
    """One line of the scorecard."""

    where: str
    what: str
    paper: str
    ours: str
    verdict: str
    why: str = ""


def _row(finding: Finding) -> Row:
    verdict = _COARSE.get(finding.verdict, finding.verdict)
    return Row(finding.where, finding.what, finding.paper, finding.ours, verdict, finding.note)


def _rows(results: Results) -> dict[str, Row]:
    findings = (finding for claim in main_claims(results) for finding in claim.findings)
    return {finding.what: _row(finding) for finding in findings}


def judge(key: str, ours: Value) -> Row:
    """The printed number `key` beside `ours`."""
    return _row(rules.number(key, ours))


def numbers(results: Results) -> list[Row]:
    """A row for each number in `paper.PRINTED`."""
    rows = _rows(results)
    return [rows[key] for key in paper.PRINTED]


def claims(results: Results) -> list[Row]:
    """A row for each testable claim; the `paper` field holds the test that it must pass."""
    return [row for what, row in _rows(results).items() if what not in paper.PRINTED]
