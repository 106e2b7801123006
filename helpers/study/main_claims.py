"""The paper's main claims, each with its verdict and with all the findings that belong to it."""

import pkgutil
import tomllib
from pathlib import Path
from typing import NamedTuple

from helpers.study.results import Results
from helpers.study.verdicts import VERDICTS, Finding


class MainClaim(NamedTuple):
    """A main claim, judged."""

    statement: str
    verdict: str
    deciding: list[Finding]
    findings: list[Finding]  # a derived number comes right after its source
    link: str
    evidence: str


TOPICS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))["topics"]


def _grouped(findings: list[Finding]) -> list[Finding]:
    grouped = []
    for finding in findings:
        if not finding.source:
            grouped += [finding, *(other for other in findings if other.source == finding.what)]
    return grouped


def main_claims(results: Results) -> list[MainClaim]:
    """Each main claim gets the least favourable verdict among its deciding findings."""
    judged = []
    for topic in TOPICS:
        find = pkgutil.resolve_name(f"helpers.study.{topic['findings']}")
        findings = _grouped(list(find(results)))
        by_name = {finding.what: finding for finding in findings}
        deciding = [by_name[what] for what in topic["deciding"]]
        verdict = max((finding.verdict for finding in deciding), key=VERDICTS.index)
        ours, tests = zip(*((finding.ours, finding.paper) for finding in deciding), strict=True)
        evidence = topic["evidence"].format(*ours, tests=tests)
        judged.append(
            MainClaim(topic["statement"], verdict, deciding, findings, topic["link"], evidence)
        )
    return judged
