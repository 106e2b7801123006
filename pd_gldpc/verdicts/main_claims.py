"""The paper's main claims in our words, each with its verdict and all the findings behind it."""

from collections.abc import Iterable
from typing import NamedTuple

from helpers.study.paper import PRINTED
from helpers.study.results import Results
from pd_gldpc.verdicts import design_findings, simulation_findings, theory_findings
from pd_gldpc.verdicts.rules import VERDICTS, Finding


class MainClaim(NamedTuple):
    """A main claim, judged."""

    statement: str
    verdict: str
    deciding: list[Finding]  # the findings on which the verdict rests
    findings: list[Finding]  # all of them; a derived number comes right after its source
    link: str  # the notebook and the heading that show them
    evidence: str  # the deciding findings, in a sentence


def _grouped(findings: list[Finding]) -> list[Finding]:
    grouped = []
    for finding in findings:
        if not finding.source:
            grouped.append(finding)
            grouped += [other for other in findings if other.source == finding.what]
    return grouped


def _judged(
    statement: str, deciding: list[Finding], findings: Iterable[Finding], link: str, evidence: str
) -> MainClaim:
    """A main claim gets the least favourable verdict among its deciding findings."""
    verdict = max((finding.verdict for finding in deciding), key=VERDICTS.index)
    return MainClaim(statement, verdict, deciding, _grouped(list(findings)), link, evidence)


def _construction(results: Results) -> MainClaim:
    alone = theory_findings.one_column_alone(results)
    rate = theory_findings.rate_of("C1 4x12")
    return _judged(
        "A single column of a protograph can be doped, at a small cost in rate.",
        deciding=[alone, rate],
        findings=theory_findings.construction(results),
        link="02_pd_construction.ipynb#What-doping-costs",
        evidence=(
            f"In our lifting the {alone.ours}, and doping one column of twelve lowers the rate "
            f"only from 2/3 to {rate.ours}."
        ),
    )


def _analysis(results: Results) -> MainClaim:
    predicts = theory_findings.pexit_predicts(results)
    misleads = theory_findings.averaging_misleads(results)
    return _judged(
        "The simple PEXIT analysis predicts such a code, where it can mislead for older ones.",
        deciding=[predicts, misleads],
        findings=theory_findings.analysis(results),
        link="02_pd_construction.ipynb#Is-the-analysis-more-accurate",
        evidence=(
            f"A real doped code loses half its frames {predicts.ours}, "
            "but where a GC node replaces a check, as in older GLDPC codes, "
            f"the threshold is misjudged by {misleads.ours}."
        ),
    )


def _theorem(results: Results) -> MainClaim:
    distance = theory_findings.distance_grows(results)
    return _judged(
        "With no cycle of undoped degree-2 columns, distance grows with length (Theorem 1).",
        deciding=[distance],
        findings=theory_findings.theorem(results),
        link="03_theorem_1.ipynb#Putting-the-theorem-to-the-test",
        evidence=f"The distance, as a share of the length, was {distance.ours}.",
    )


def _algorithm_2(results: Results) -> MainClaim:
    gains = design_findings.doping_gains(results)
    return _judged(
        "At equal degrees, doping raises the threshold (Algorithm 2, Table 2).",
        deciding=[gains],
        findings=design_findings.algorithm_2(results),
        link="04_algorithm_2.ipynb#The-protographs-of-Table-2",
        evidence=f"Doping brought threshold {gains.ours}.",
    )


def _figure_6(results: Results) -> MainClaim:
    twin = simulation_findings.against(results, "6", "G_c")
    unstructured = simulation_findings.against(results, "6", "random GLDPC")
    return _judged(
        "That doped code beats its undoped twin and a random GLDPC code (Fig. 6).",
        deciding=[twin, unstructured],
        findings=simulation_findings.figure_6(results),
        link="06_simulations.ipynb#Figure-6",
        evidence=(
            f"At a FER of 1e-3, it is {twin.ours} of its twin in erasure probability, "
            f"and {unstructured.ours} of the random code."
        ),
    )


def _algorithm_3(results: Results) -> MainClaim:
    c1_8x16, c1_4x12, c2_8x16, c2_4x12 = searches = list(design_findings.algorithm_3(results))
    return _judged(
        "Differential evolution finds the four printed designs (Algorithm 3).",
        deciding=[c2_8x16, c2_4x12, c1_8x16, c1_4x12],
        findings=searches,
        link="05_algorithm_3.ipynb#Other-readings-of-the-text",
        evidence=(
            f"For C2 8x16 the search should reach {c2_8x16.paper}, but it gets {c2_8x16.ours}."
        ),
    )


def _table_3(results: Results) -> MainClaim:
    half = design_findings.as_good_as_stated("C2 8x16")
    two_thirds = design_findings.as_good_as_stated("C2 4x12")
    degree = design_findings.average_degree(results, "C2 8x16")
    printed = " and ".join(PRINTED[f"C2 {size}: threshold"].text for size in ("8x16", "4x12"))
    return _judged(
        "Those designs come within 0.015 of capacity, with few edges (Table 3).",
        deciding=[half, two_thirds, degree],
        findings=design_findings.printed_matrices(results),
        link="05_algorithm_3.ipynb#The-printed-matrices",
        evidence=(
            f"C2 8x16 has the {half.ours} and an average degree of {degree.ours}, "
            f"and C2 4x12 has the {two_thirds.ours}. The claim holds if they reach the "
            f"paper's {printed}. The list of every number, further down, is stricter: it asks "
            'for the same digits, so there even a better threshold reads "not reproduced".'
        ),
    )


def _figure_7(results: Results) -> MainClaim:
    ar4ja = simulation_findings.against(results, "7a", "AR4JA 1/2")
    pradhan = simulation_findings.against(results, "7a", "Pradhan 8x16")
    return _judged(
        "As codes they beat AR4JA, and match the best undoped protographs (Fig. 7).",
        deciding=[ar4ja, pradhan],
        findings=simulation_findings.figure_7(results),
        link="06_simulations.ipynb#Figure-7",
        evidence=(
            f"At a FER of 1e-3, C2 8x16 is {ar4ja.ours} of AR4JA in erasure probability, "
            f"and {pradhan.ours} Pradhan's code."
        ),
    )


def _floors(results: Results) -> MainClaim:
    half = simulation_findings.no_floor(results, "7a")
    two_thirds = simulation_findings.no_floor(results, "7b")
    return _judged(
        "They show no error floor down to a frame error rate of 1e-4.",
        deciding=[half, two_thirds],
        findings=simulation_findings.floors(results),
        link="06_simulations.ipynb#Waterfall-or-floor",
        evidence=(
            f"A floor would show as small failures, but C2 8x16 had {half.ours}, "
            f"and C2 4x12 had {two_thirds.ours}."
        ),
    )


def main_claims(results: Results) -> list[MainClaim]:
    """The nine main claims, in the order in which notebook 00 tells them."""
    return [
        _construction(results),
        _analysis(results),
        _theorem(results),
        _algorithm_2(results),
        _figure_6(results),
        _algorithm_3(results),
        _table_3(results),
        _figure_7(results),
        _floors(results),
    ]
