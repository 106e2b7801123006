"""Section V: what the paper's text says of its frame error rates."""

from collections.abc import Iterator

from helpers.ensembles.ensemble import factor_for
from helpers.study import paper
from helpers.study.figures import FIGURES
from helpers.study.results import Results, table_2_draws
from pd_gldpc.verdicts.design_findings import gain
from pd_gldpc.verdicts.rules import INFERRED, PLACED, UNCHECKED, Finding, assumed_of, claim, number


def _papers_code(figure: str) -> str:
    return FIGURES[figure].codes[-1]


def against(results: Results, figure: str, rival: str) -> Finding:
    """The paper's code in this `figure` against one `rival`, at a FER of 1e-3.

    The paper claims to match Pradhan's codes, and to beat the others.
    """
    where, name, length = f"Fig. {figure}", _papers_code(figure), FIGURES[figure].length
    reach = results.curve(name, length).erasure_at(1e-3)
    lead = reach - results.curve(rival, length).erasure_at(1e-3)
    ours = f"{abs(lead):.4f} {'ahead' if lead > 0 else 'behind'}"
    if paper.CAVEATS.get(rival) == "stand-in":
        return Finding(where, f"{name} is near {rival}", "", ours, UNCHECKED, "ours is a stand-in")

    assumptions = [PLACED] if name == "G_p" else []
    if assumed_of(rival):
        assumptions.append(assumed_of(rival))
    if rival.startswith("Pradhan"):
        what, test, holds = f"{name} is near {rival}", "within 0.003 at FER 1e-3", abs(lead) < 0.003
    else:
        what, test, holds = f"{name} beats {rival}", "ahead at FER 1e-3", lead > 0
    return claim(where, what, test, ours, holds, assuming="; ".join(assumptions))


def _comparisons(results: Results, figure: str) -> Iterator[Finding]:
    for rival in FIGURES[figure].codes:
        if rival != _papers_code(figure):
            yield against(results, figure, rival)
    where = f"Fig. {figure}"
    yield Finding(where, f"the points of {where}", "", "", UNCHECKED, "our source has no figures")


def _size(results: Results, figure: str) -> Iterator[Finding]:
    """The paper's own size follows from its protograph and the nearest valid lifting factor."""
    name, length = _papers_code(figure), FIGURES[figure].length
    curve, ensemble = results.curve(name, length), results.ensemble(name)
    nearest = round(factor_for(ensemble, length) * ensemble.transmitted)
    why = "no lifting factor that 15 divides gives the printed size"
    yield number(f"{name}: length", curve.length, own=nearest, why=why)
    own_dimension = round(nearest * ensemble.rate)
    yield number(
        f"{name}: dimension", curve.dimension, own=own_dimension, why=why, source=f"{name}: length"
    )


def figure_6(results: Results) -> Iterator[Finding]:
    """Algorithm 2's code beats a random GLDPC code, its undoped twin, and AR4JA."""
    yield from _comparisons(results, "6")
    yield from _size(results, "6")
    rival = paper.RANDOM_GLDPC
    swapped = "the two gains are swapped"
    yield number("random GLDPC: threshold", rival.threshold, assuming=INFERRED)
    lead = paper.value("y_max 5: G_p threshold") - paper.value("random GLDPC: threshold")
    yield number(
        "G_p: gain over random GLDPC",
        [draw["G_p"] - rival.threshold for draw in table_2_draws(results, 5)],
        own=lead,
        why=swapped,
        source="random GLDPC: threshold",
    )
    over_twin = gain("G_p: gain over G_c", results, 5, swapped)
    yield over_twin._replace(source="random GLDPC: threshold")  # one cause, so one group
    share = number("random GLDPC: doping ratio", rival.gc_share)
    yield share._replace(verdict=UNCHECKED, note="it is an input")
    ratio = results.ensemble("G_p").doping_ratio
    yield number("G_p: doping ratio", ratio, own=ratio, why="it counts 200 checks, but G_p has 180")


def figure_7(results: Results) -> Iterator[Finding]:
    """The evolved codes beat AR4JA and Divsalar's protographs, and match Pradhan's."""
    for figure in "7a", "7b":
        yield from _comparisons(results, figure)
        yield from _size(results, figure)


def no_floor(results: Results, figure: str) -> Finding:
    """Whether the failures of the paper's code are still large ones at a FER of 1e-4."""
    name = _papers_code(figure)
    curve = results.curve(name, FIGURES[figure].length)
    last = next(point for point in curve.points if point.fer <= 1e-4)
    small = last.failures_below(curve.length / 100)
    return claim(
        f"Fig. {figure}",
        f"{name} has no floor down to 1e-4",
        test="under 1 in 10 failures small",
        ours=f"{small} among {last.errors} at FER {last.fer:.1e}",
        holds=10 * small < last.errors,
        assuming=PLACED if name == "G_p" else "",
        why="small stopping sets show",
    )


def floors(results: Results) -> Iterator[Finding]:
    """No error floor shows down to a FER of 1e-4."""
    for figure in "7a", "7b", "6":
        yield no_floor(results, figure)
