"""The verdicts as notebook 00 shows them: the main claims, then every finding, folded."""

from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape

from helpers.show.notebook import html_table
from helpers.study.main_claims import MainClaim
from helpers.study.verdicts import ASSUMED, VERDICTS, Finding


def tally(findings: Iterable[Finding]) -> dict[str, int]:
    """How many findings have each verdict. A derived number is not counted a second time."""
    counts = Counter(finding.verdict for finding in findings if not finding.source)
    return {verdict: counts[verdict] for verdict in VERDICTS}


def _assumptions(claim: MainClaim) -> str:
    """The assumptions on which the claim's verdict rests, if it rests on any."""
    notes = (
        finding.note for finding in claim.deciding if finding.verdict == claim.verdict == ASSUMED
    )
    return "; ".join(dict.fromkeys(part for note in notes for part in note.split("; ")))


class Headlines:
    """Each main claim with its verdict, the evidence, and a link to where they are shown."""

    def __init__(self, claims: Sequence[MainClaim]) -> None:
        self._claims = claims

    def __repr__(self) -> str:
        parts = ((c.statement, c.verdict, _assumptions(c), c.evidence) for c in self._claims)
        return "\n".join(" | ".join(texts) for texts in parts)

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
        table = html_table(["the paper claims", "our verdict", "what we found", "see"], rows)
        return f'<div class="verdicts">{table}</div>'


def _cells(finding: Finding) -> list[str]:
    what = f"↳ {finding.what}" if finding.source else finding.what
    return [finding.where, what, finding.paper, finding.ours, finding.verdict, finding.note]


class AllFindings:
    """Every finding, in one folded table for each main claim."""

    def __init__(self, claims: Sequence[MainClaim]) -> None:
        self._claims = claims

    def __repr__(self) -> str:
        findings = (finding for claim in self._claims for finding in claim.findings)
        return "\n".join(" | ".join(_cells(finding)) for finding in findings)

    def _repr_html_(self) -> str:
        heads, parts = ["where", "what", "paper, or test", "ours", "verdict", "note"], []
        for k, claim in enumerate(self._claims, 1):
            counts = [f"{n} {verdict}" for verdict, n in tally(claim.findings).items() if n]
            rows = [list(map(escape, _cells(finding))) for finding in claim.findings]
            summary = f"{k}. {escape(claim.statement)} <i>({', '.join(counts)})</i>"
            parts.append(
                f"<details><summary>{summary}</summary>{html_table(heads, rows)}</details>"
            )
        return "".join(parts)
