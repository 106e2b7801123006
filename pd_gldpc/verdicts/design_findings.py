"""Section IV and Table 3: the two design algorithms, and the matrices that the paper prints."""

from collections.abc import Iterable, Iterator

import helpers as h
from helpers.search.distributions import BULK
from helpers.study import paper
from helpers.study.figures import FIGURES, Figure
from helpers.study.results import Results, table_2_draws
from helpers.support.jsonfile import Fields
from pd_gldpc.verdicts import rules
from pd_gldpc.verdicts.rules import PLACED, Finding, assumed_of, claim, number

_EVOLVED = ("C1 8x16", "C1 4x12", "C2 8x16", "C2 4x12")
_BETTER_THAN_PRINTED = (
    "ours is higher, with the assumed cap or none: the design is a little better than printed, "
    "but a number counts as reproduced only if its digits match"
)
_STAND_IN = "the matrix was not found; ours is a stand-in"


def _listed(counts: Iterable[int]) -> str:
    return ",".join(map(str, counts))


def _node_counts(y_max: int) -> Finding:
    """The printed lambda has four decimals, so its hidden digits may tip a count over."""
    key = f"y_max {y_max}: G_c counts"
    printed = paper.MENDED_DISTRIBUTIONS[y_max]
    as_printed = number(key, _listed(printed.node_counts()), why="lambda rounds to other counts")
    if as_printed.verdict == rules.REPRODUCED:
        return as_printed
    for degree in printed.variable:
        shares = {**printed.variable, degree: printed.variable[degree] + 0.00005}
        if h.Distribution(shares, printed.check).node_counts() == paper.counts(y_max):
            note = f"the share of degree {degree} was rounded down in print"
            return as_printed._replace(verdict=rules.ASSUMED, note=note)
    return as_printed


def _distribution(results: Results, y_max: int) -> Iterator[Finding]:
    row = f"y_max {y_max}"
    mended = paper.MENDED_DISTRIBUTIONS[y_max]
    rho = sum(paper.DISTRIBUTIONS[y_max].check.values())
    # This sum is of the paper's own numbers, so a difference is a misprint. Hence `own`.
    yield number(f"{row}: sum of rho", rho, own=rho, why="a share has a wrong digit")
    mending = "" if mended is paper.DISTRIBUTIONS[y_max] else "that digit is mended"
    yield number(f"{row}: distribution threshold", mended.threshold, assuming=mending)
    best = results["evidence"]["optimum"][list(paper.DISTRIBUTIONS).index(y_max)]
    yield claim(
        "Table 2",
        f"{row}: lambda is optimised",
        test="within 0.001 of the optimum",
        ours=f"{mended.threshold:.4f} against {best:.4f}",
        holds=best - mended.threshold < 1e-3,
        why="a linear program finds a better one",
    )
    yield _node_counts(y_max)
    spare = (paper.counts(y_max) + y_max * BULK).min()
    met = claim(
        "Table 2",
        f"{row}: lambda meets constraint (c)",
        test="no count below 0",
        ours=f"least count {spare}",
        holds=spare >= 0,
        why="its own counts are too few for y_max bulks",
    )
    yield met if spare >= 0 else met._replace(verdict=rules.MISPRINT)


def _protographs(results: Results, y_max: int) -> Iterator[Finding]:
    row = f"y_max {y_max}"
    draws = table_2_draws(results, y_max)
    why = f"the protograph is not printed, and its value is outside our {len(draws)} draws"
    ys = [draw["y"] for draw in draws]
    yield number(f"{row}: y", ys, assuming=PLACED, why=why)
    doped_counts = paper.counts(y_max) + int(paper.value(f"{row}: y")) * BULK
    yield number(f"{row}: G_p counts", _listed(doped_counts), source=f"{row}: y")
    for graph in "G_c", "G_p":
        ours = [draw[graph] for draw in draws]
        capped = [draw[f"{graph} capped"] for draw in draws]
        yield number(f"{row}: {graph} threshold", ours, capped=capped, assuming=PLACED, why=why)
    yield gain(f"{row}: gain", results, y_max, why)


def gain(key: str, results: Results, y_max: int, why: str) -> Finding:
    """The printed number `key`, which is G_p's threshold less G_c's."""
    draws = table_2_draws(results, y_max)
    doped, plain = f"y_max {y_max}: G_p threshold", f"y_max {y_max}: G_c threshold"
    return number(
        key,
        [draw["G_p"] - draw["G_c"] for draw in draws],
        capped=[draw["G_p capped"] - draw["G_c capped"] for draw in draws],
        own=paper.value(doped) - paper.value(plain),
        assuming=PLACED,
        why=why,
        source=doped,
    )


def _all_draws(results: Results) -> list[Fields]:
    return [draw for y_max in paper.DISTRIBUTIONS for draw in table_2_draws(results, y_max)]


def doping_gains(results: Results) -> Finding:
    """Whether G_p has a higher threshold than G_c in every one of our runs of Algorithm 2."""
    gains = [draw["G_p"] - draw["G_c"] for draw in _all_draws(results)]
    return claim(
        "IV-A",
        "doping gains at equal degrees",
        test="in every draw",
        ours=f"gains of {min(gains):.4f} to {max(gains):.4f} in {len(gains)} draws",
        holds=min(gains) > 0,
        assuming=PLACED,
    )


def algorithm_2(results: Results) -> Iterator[Finding]:
    """At an equal degree distribution, doping raises the threshold."""
    yield doping_gains(results)
    seen = results["evidence"]
    yield claim(
        "IV-A",
        "G_c and the doped G_p share their degrees",
        test="equal",
        ours="equal" if seen["same degrees"] else "unequal",
        holds=seen["same degrees"],
    )
    draws = _all_draws(results)
    first_try = sum(draw["tries"] == 1 for draw in draws)
    doped_first = f"{seen['doped first passes']} of {seen['draws']} with the doped ones first"
    yield claim(
        "IV-A",
        "it does not matter which columns are doped",
        test="step 4 always passes",
        ours=f"{first_try} of {len(draws)} pass; {doped_first}",
        holds=first_try == len(draws),
        assuming="PEG takes the undoped degree-2 columns first",
    )
    for y_max in paper.DISTRIBUTIONS:
        yield from _distribution(results, y_max)
        yield from _protographs(results, y_max)


def _search(results: Results, name: str) -> Finding:
    """Whether some run of Algorithm 3 reaches the printed threshold, within the assumed cap.

    The text as printed is tried first. If only another reading gets there, that is the assumption.
    """
    key = f"{name}: threshold"
    readings = results.readings(name)
    capped = {
        text: max(h.threshold(run.ensemble, paper.ASSUMED_CAP) for run in runs)
        for text, runs in readings.items()
    }
    target = paper.value(key)
    reaching = [text for text in readings if capped[text] >= target]
    best = reaching[0] if reaching else max(capped, key=lambda text: capped[text])
    return claim(
        "IV-B",
        f"Algorithm 3 reaches {name}",
        test=f"the threshold {paper.PRINTED[key].text} within the cap",
        ours=f"{capped['as printed']:.4f} as printed, and {capped[best]:.4f} if read otherwise",
        holds=bool(reaching),
        assuming="" if best == "as printed" else f"read as: {best}",
        why=f"none of {len(readings)} readings does, in three seeds each; nearest: {best}",
    )


def algorithm_3(results: Results) -> Iterator[Finding]:
    """Differential evolution finds the four printed matrices, or ones as good."""
    for name in _EVOLVED:
        yield _search(results, name)


def _threshold_and_gap(name: str, ensemble: h.Ensemble) -> Iterator[Finding]:
    key = f"{name}: threshold"
    assuming = assumed_of(name)
    ours, capped = h.threshold(ensemble), h.threshold(ensemble, paper.ASSUMED_CAP)
    why = _BETTER_THAN_PRINTED if capped > paper.value(key) else ""
    yield number(key, ours, capped=capped, assuming=assuming, why=why)
    if f"{name}: gap to capacity" in paper.PRINTED:
        capacity = 1 - ensemble.rate
        yield number(
            f"{name}: gap to capacity",
            capacity - ours,
            capped=capacity - capped,
            assuming=assuming,
            why="the gap is capacity minus the threshold above, so it differs as that does",
            source=key,
        )


def average_degree(results: Results, name: str) -> Finding:
    """The average degree that Table 3 prints for the design `name`."""
    ours = results.ensemble(name).average_degree
    return number(f"{name}: average degree", ours, assuming=assumed_of(name))


def _table_3_row(results: Results, name: str) -> Iterator[Finding]:
    ensemble = results.ensemble(name)
    findings = [
        number(f"{name}: rate", ensemble.rate, assuming=assumed_of(name)),
        *_threshold_and_gap(name, ensemble),
        average_degree(results, name),
    ]
    stand_in = paper.CAVEATS.get(name) == "stand-in"
    for finding in findings:
        yield finding._replace(verdict=rules.UNCHECKED, note=_STAND_IN) if stand_in else finding


def _against_rivals(results: Results, figure: Figure) -> Iterator[Finding]:
    ar4ja, _, pradhan, c2 = map(results.ensemble, figure.codes)
    name = figure.codes[-1]
    lead = h.threshold(c2) - h.threshold(ar4ja)
    capped = h.threshold(c2, paper.ASSUMED_CAP) - h.threshold(ar4ja, paper.ASSUMED_CAP)
    yield number(
        f"{name}: gain over AR4JA",
        lead,
        capped=capped,
        why="the gain is this threshold minus that of AR4JA, so it differs if either does",
        source=f"{name}: threshold",
    )
    share = 100 * c2.average_degree / pradhan.average_degree
    yield number(f"{name}: percent of Pradhan's degree", share, source=f"{name}: average degree")
    rho_d = c2.puncturing[0]  # by the paper's formula, from its matrix and target rate
    yield number(f"{name}: rho_d", rho_d, own=rho_d, why="that is what its formula needs")


def as_good_as_stated(name: str) -> Finding:
    """Whether a printed matrix has at least its printed threshold."""
    stated = paper.PRINTED[f"{name}: threshold"].text
    limit = h.threshold(paper.DESIGNS[name])
    return claim(
        "IV-B",
        f"{name} is as good as stated",
        test=f"at least {stated}",
        ours=f"threshold {limit:.4f}",
        holds=limit >= float(stated),
    )


def _cheap_to_puncture(name: str) -> Finding:
    whole = h.Ensemble(paper.DESIGNS[name].base, paper.DESIGNS[name].doping)
    doped = h.threshold(whole.punctured_to(1 / 2))
    even = h.threshold(whole.punctured_to(1 / 2, range(16)))
    return claim(
        "I",
        f"{name}: doped columns are cheap to puncture",
        test="better than evenly",
        ours=f"{doped:.4f} against {even:.4f}",
        holds=doped > even,
        why="it holds only for a matrix designed to be punctured",
    )


def _c1_against_c2(size: str) -> Finding:
    dense, light = paper.DESIGNS[f"C1 {size}"].base, paper.DESIGNS[f"C2 {size}"].base
    heaviest = dense.sum(axis=0).argmax()
    return claim(
        "IV-B",
        f"{size}: C1's heaviest column is doped, and C2 is sparser",
        test="both",
        ours=f"column {heaviest}; {light.sum()} edges against {dense.sum()}",
        holds=heaviest == 0 and light.sum() < dense.sum(),
    )


def printed_matrices(results: Results) -> Iterator[Finding]:
    """The printed matrices come close to capacity, with fewer edges than their rivals."""
    yield from map(as_good_as_stated, ["C2 8x16", "C2 4x12"])
    for name in "C1 8x16", "C1 4x12":
        yield from _threshold_and_gap(name, paper.DESIGNS[name])
    for figure in FIGURES["7a"], FIGURES["7b"]:
        for name in figure.codes:
            yield from _table_3_row(results, name)
        yield from _against_rivals(results, figure)
    yield from map(_cheap_to_puncture, ["C1 8x16", "C2 8x16"])
    yield from map(_c1_against_c2, ["8x16", "4x12"])
