"""The verdicts as notebook 00 shows them: the main claims, then every finding, folded."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from itertools import zip_longest

from helpers.show.notebook import html_table
from pd_gldpc.verdicts.main_claims import MainClaim
from pd_gldpc.verdicts.rules import ASSUMED, VERDICTS, Finding

# The heads of the columns, each with its width in a terminal. A line has at most 100 characters.
_CLAIM_COLUMNS = {"the paper claims": 32, "our verdict": 24, "what we found": 40}
_FINDING_COLUMNS = {
    "where": 9,
    "what": 21,
    "paper, or test": 15,
    "ours": 15,
    "verdict": 12,
    "note": 18,
}


def _text_row(cells: Sequence[str], widths: Sequence[int]) -> str:
    """Cells side by side, each wrapped to its width, on as many lines as the longest needs."""
    wrapped = [textwrap.wrap(cell, width) for cell, width in zip(cells, widths, strict=True)]
    lines = []
    for parts in zip_longest(*wrapped, fillvalue=""):
        padded = [part.ljust(width) for part, width in zip(parts, widths, strict=True)]
        lines.append("  ".join(padded).rstrip())
    return "\n".join(lines)


def _text_table(columns: dict[str, int], rows: Iterable[Sequence[str]]) -> str:
    """A table for a terminal. `columns` gives the width under each head.

    >>> print(_text_table({"what": 9, "verdict": 7}, [["the rate of C2", "holds"]]))
    what       verdict
    ---------  -------
    the rate   holds
    of C2
    """
    widths = list(columns.values())
    heads = _text_row(list(columns), widths)
    rule = _text_row(["-" * width for width in widths], widths)
    body = "\n\n".join(_text_row(row, widths) for row in rows)
    return f"{heads}\n{rule}\n{body}"


def tally(findings: Iterable[Finding]) -> dict[str, int]:
    """How many findings have each verdict. A derived number is not counted a second time."""
    counts = Counter(finding.verdict for finding in findings if not finding.source)
    return {verdict: counts[verdict] for verdict in VERDICTS}


def _assumptions(claim: MainClaim) -> str:
    """The assumptions on which the claim's verdict rests, if it rests on any."""
    if claim.verdict != ASSUMED:
        return ""
    assumptions = []
    for finding in claim.deciding:
        if finding.verdict == ASSUMED:
            assumptions += finding.note.split("; ")
    return "; ".join(dict.fromkeys(assumptions))  # each only once


class Headlines:
    """Each main claim with its verdict, the evidence, and a link to where they are shown."""

    def __init__(self, claims: Sequence[MainClaim]) -> None:
        self._claims = claims

    def __repr__(self) -> str:
        rows = []
        for k, claim in enumerate(self._claims, 1):
            assumptions = _assumptions(claim)
            verdict = f"{claim.verdict}: {assumptions}" if assumptions else claim.verdict
            rows.append([f"{k}. {claim.statement}", verdict, claim.evidence])
        return _text_table(_CLAIM_COLUMNS, rows)

    def _repr_html_(self) -> str:
        rows = [
            (
                f"{k}. {escape(claim.statement)}",
                f"<b>{claim.verdict}</b><br>{escape(_assumptions(claim))}",
                escape(claim.evidence),
                f'<a href="{claim.link}">notebook&nbsp;{claim.link[:2]}</a>',
            )
            for k, claim in enumerate(self._claims, 1)
        ]
        table = html_table([*_CLAIM_COLUMNS, "see"], rows)
        return f'<div class="verdicts">{table}</div>'


def _cells(finding: Finding) -> list[str]:
    what = f"↳ {finding.what}" if finding.source else finding.what
    return [finding.where, what, finding.paper, finding.ours, finding.verdict, finding.note]


def _counts(claim: MainClaim) -> str:
    """How many of the claim's findings have each verdict, in words."""
    counts = tally(claim.findings)
    return ", ".join(f"{count} {verdict}" for verdict, count in counts.items() if count)


class AllFindings:
    """Every finding, in one folded table for each main claim."""

    def __init__(self, claims: Sequence[MainClaim]) -> None:
        self._claims = claims

    def __repr__(self) -> str:
        parts = []
        for k, claim in enumerate(self._claims, 1):
            parts.append(textwrap.fill(f"{k}. {claim.statement} ({_counts(claim)})", width=100))
            parts.append(_text_table(_FINDING_COLUMNS, map(_cells, claim.findings)))
        return "\n\n".join(parts)

    def _repr_html_(self) -> str:
        parts = []
        for k, claim in enumerate(self._claims, 1):
            rows = [list(map(escape, _cells(finding))) for finding in claim.findings]
            table = html_table(list(_FINDING_COLUMNS), rows)
            summary = f"{k}. {escape(claim.statement)} <i>({_counts(claim)})</i>"
            parts.append(f"<details><summary>{summary}</summary>{table}</details>")
        return "".join(parts)
