"""The recipe of every stored result: its name, the job that makes it, and that job's parameters.

`pd-gldpc remake NAME` follows one, and the tests hold the stored files to them. `RECIPES`, at the
end, has them all.

These results reproduce the paper, and the scale "paper" remakes them:

fer_CODE_LENGTH      for Figs. 6 and 7: counted points about a decade apart, with the number of bits
                     that each lost frame left erased, and a smooth curve
top_CODE_LENGTH      the curves of G_p and the two C2 codes down to a FER of 1e-4; their `fer_`
                     results go on to 1e-5, and count as our own
table_2              Algorithm 2, from the paper's node counts and from ours, with three orders of
                     placing the edges, and with and without a cap on the iterations
figure_6_seeds       three codes of Fig. 6 at one erasure probability, on more liftings
algorithm_3_*        the searches for the paper's four designs, as printed and rounded down
design_pradhan_4x12  the search for our stand-in for that baseline
evidence             small measurements on which the verdicts rest

These are our own, and only the scale "all" remakes them:

design_*             the search behind each of our designs
fer_CODE_LENGTH      the curve of any other code
recount_*, sets_*    for a best code: a count on fresh frames, and the stopping sets that it met
counts_*             the deepest counts of the two low-floor codes
all_sets_*           every small stopping set of those two codes, and of the two C2 codes
confirmation         rate_1_2_finite and two rivals, on liftings that took no part in picking it
readings_*           six more readings of Algorithm 3, on the two C2 designs
race_*               annealing searches with the size, the doping and the edges of a C2 design
heat_*               comparisons of doped with undoped designs; those in HANDICAPPED are not fair
comparison_low_floor one more of those, at a FER that is too low to count
awgn_*               Gaussian points 0.1 dB apart; `store.gaussian_name` explains the names
finer_doping         the best doping of whole columns, of parts of columns, and across columns
code_digests         a digest of each code behind a stored curve
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from helpers.study import paper
from helpers.study.catalogue import BEST_CODES, LOW_FLOOR
from helpers.study.figures import FIGURES, GAUSSIAN
from helpers.study.store import gaussian_name, result_name
from helpers.support.jsonfile import Fields
from pd_gldpc.remake import evidence, jobs, low_floor_jobs, own_jobs


class Recipe(NamedTuple):
    """`job(results, **parameters)` makes the data of one result."""

    job: Callable[..., object]
    parameters: Fields


Recipes = dict[str, Recipe]  # by the name of the result

# The names "heat_..." and "race_...", and the parameter "trial" for the settings of a simulation,
# are what released files hold. They are kept so that those files are still recognised.

_FRESH = 101  # the first seed of counts that confirm something, and so took no part in choosing it
# The spaces in which the paper searches for its two C2 designs.
HALF: Fields = {"shape": [8, 16], "doped": [0, 1], "rate": 1 / 2, "max_entry": 5}
TWO_THIRDS: Fields = {"shape": [4, 12], "doped": [0], "rate": 2 / 3, "max_entry": 3}
_SPACES = {"8x16": HALF, "4x12": TWO_THIRDS}
_C2_EDGES = {"8x16": 69, "4x12": 47}
_C2_DEGREE = 4.58  # the average degree of C2 8x16
# The paper follows its own codes down to 1e-4. We go on to 1e-5, to look for a floor.
_DEEP = {"G_p": 30000, "C2 8x16": 48000, "C2 4x12": 45000}


def _recipe(job: Callable[..., object], seed: int = 1, **parameters: Any) -> Recipe:
    return Recipe(job, {"seed": seed, **parameters})


def _curve(code: str, length: int, goal: float) -> Recipe:
    limits = {"errors": 100, "frames": 15_000_000, "smooth_frames": 3000}
    return _recipe(jobs.curve, code=code, length=length, goal=goal, **limits)


# The paper's part, which the scale "paper" remakes.


def _tables_of_the_paper() -> Recipes:
    recipes = {
        "evidence": _recipe(evidence.measure, draws=50),
        "table_2": _recipe(
            jobs.table_2,
            y_maxes=[5, 10, 15],
            draws=20,
            placements=["falling", "peg", "random"],
            cap=paper.ASSUMED_CAP,
        ),
        "design_pradhan_4x12": _recipe(
            jobs.design,
            shape=[4, 12],
            doped=[],
            rate=2 / 3,
            max_entry=8,
            min_edges=61,
            max_edges=61,
            steps=100_000,
            chains=2,
        ),
    }
    for size, punctured in _SPACES.items():
        unpunctured: Fields = {**punctured, "rate": None}
        for kind, space in ("c1", unpunctured), ("c2", punctured):
            name = f"algorithm_3_{kind}_{size}"
            recipes[name] = _recipe(jobs.algorithm_3, **space, generations=6000, runs=3)
    return recipes


def _figures_of_the_paper() -> Recipes:
    recipes = {}
    for length, codes in FIGURES.values():
        for code in codes:
            kind = "top" if code in _DEEP else "fer"
            recipes[result_name(kind, code, length)] = _curve(code, length, 1e-4)
    recipes["figure_6_seeds"] = _recipe(
        jobs.confirmation,
        _FRESH,
        codes=["G_c", "random GLDPC", "G_p"],
        length=30000,
        erasure=0.458,
        frames=1_000_000,
        runs=4,
    )
    return recipes


# Our own part, which only the scale "all" remakes.


def _other_searches() -> Recipes:
    """More readings of Algorithm 3, and single annealing chains in the same two spaces."""
    truncated, crossed = {"truncate": True}, {"crossover": 0.12}
    fixed, sparse = {"fixed_weight": True}, {"sparse_start": True}
    variants = {
        "crossover reversed": crossed,
        "fixed weight": fixed,
        "sparse start": sparse,
        "truncated, crossover reversed": {**truncated, **crossed},
        "truncated, fixed weight": {**truncated, **fixed},
        "all four": {**truncated, **crossed, **fixed, **sparse},
    }
    recipes = {}
    for size, space in _SPACES.items():
        recipes[f"readings_c2_{size}"] = _recipe(
            jobs.readings, **space, variants=variants, generations=6000, runs=3
        )
        recipes[f"race_{size}"] = _recipe(
            own_jobs.annealing_runs, **space, max_edges=_C2_EDGES[size], steps=100_000, runs=5
        )
    return recipes


def _designs_in_the_papers_sizes() -> Recipes:
    free: Fields = {
        "max_entry": 8,
        "min_row_degree": 1,
        "components": ["hamming 15", "hamming 3", "extended 8", "extended 16", "spc 4"],
        "degree_one": True,
    }
    finite: Fields = free | {
        "components": ["hamming 15", "hamming 3", "shortened 6", "shortened 10", "spc 5"],
        "max_average_degree": _C2_DEGREE,
        "margin": 0.125,
    }
    return {
        "design_rate_1_2": _recipe(
            jobs.design, **HALF, max_edges=_C2_EDGES["8x16"], steps=400_000, chains=6
        ),
        "design_rate_2_3": _recipe(
            jobs.design, **TWO_THIRDS, max_edges=_C2_EDGES["4x12"], steps=300_000, chains=6
        ),
        "design_rate_1_2_free": _recipe(jobs.design, **HALF | free, steps=200_000, chains=2),
        "design_rate_2_3_free": _recipe(jobs.design, **TWO_THIRDS | free, steps=200_000, chains=4),
        "design_rate_1_2_finite": _recipe(
            own_jobs.finite_design,
            **HALF | finite,
            steps=100_000,
            caps=[120, 200],
            runs=3,
            length=48000,
            erasure=0.472,
            finalists=3,
            frames=1_000_000,
        ),
        "confirmation": _recipe(
            jobs.confirmation,
            _FRESH,
            codes=["C2 8x16", "Pradhan 8x16", "rate_1_2_finite"],
            length=48000,
            erasure=0.472,
            frames=1_500_000,
            runs=2,
        ),
        "finer_doping": _recipe(
            own_jobs.finer_doping,
            designs=["Divsalar 4x8", "C2 4x12", "C2 8x16"],
            shape=[3, 6],
            degrees=[2, 2, 3, 3, 4, 7],
            draws=30,
            copies=3,
        ),
    }


def _best_codes() -> Recipes:
    """For each best code: its search, a count on fresh frames, and a search for stopping sets."""
    efforts: dict[str, Fields] = {
        "rate_1_2_1000": {"steps": 60_000, "liftings": 4, "finalists": 20, "errors": 400},
        "rate_1_2_8000": {"steps": 100_000, "liftings": 2, "finalists": 6, "errors": 150},
        "rate_1_2_48000": {"steps": 300_000, "liftings": 2, "finalists": 3, "errors": 50},
        "rate_2_3_45000": {"steps": 200_000, "liftings": 2, "finalists": 4, "errors": 60},
    }
    efforts["rate_2_3_45000"]["shape"] = [9, 23]
    counted_at = {
        "rate_1_2_1000": 0.3895,
        "rate_1_2_8000": 0.4575,
        "rate_1_2_48000": 0.48,
        "rate_2_3_45000": 0.3155,
    }
    set_searches: dict[str, Fields] = {
        "rate_1_2_1000": {"erasure": 0.41, "frames": 5_000_000},
        "rate_1_2_8000": {"erasure": 0.465, "frames": 1_000_000},
        "rate_1_2_48000": {"erasure": 0.483, "frames": 300_000},
        "rate_2_3_45000": {"erasure": 0.317, "frames": 300_000},
    }
    recipes = {}
    for name, aim in BEST_CODES.items():
        code: Fields = {"code": name, "length": aim.length}
        recipes[f"design_{name}"] = _recipe(
            own_jobs.best_code, **aim._asdict(), **efforts[name], runs=2
        )
        recipes[f"recount_{name}"] = _recipe(
            own_jobs.recount, _FRESH, **code, erasure=counted_at[name], errors=100, frames=2 * 10**7
        )
        recipes[f"sets_{name}"] = _recipe(
            own_jobs.set_weights, _FRESH, **code, **set_searches[name]
        )
    return recipes


def _low_floors() -> Recipes:
    """For each code with a low floor: its search, its deepest counts, and all its small sets."""
    searches: dict[str, Fields] = {
        "rate_1_2_low_floor": {"shape": [11, 20], "smallest_set": 30, "runs": 3},
        "rate_2_3_low_floor": {"shape": [9, 23], "smallest_set": 29, "runs": 12},
    }
    degrees = {"rate_1_2_low_floor": _C2_DEGREE, "rate_2_3_low_floor": 4.09}
    counts: dict[str, Fields] = {
        "rate_1_2_low_floor": {"erasures": [0.482, 0.4805, 0.479, 0.4775], "errors": 25},
        "rate_2_3_low_floor": {"erasures": [0.316, 0.3145, 0.312], "errors": 50},
    }
    recipes = {}
    for name, aim in LOW_FLOOR.items():
        recipes[f"design_{name}"] = _recipe(
            low_floor_jobs.design,
            **aim._asdict(),
            **searches[name],
            # All these lengths divide 15, so that a lifting can be wholly cyclic.
            components=["spc 5", "spc 3", "spc 15"],
            degree_one=True,
            max_entry=6,
            max_average_degree=degrees[name],
            steps=300_000,
        )
        recipes[f"counts_{name}"] = _recipe(
            low_floor_jobs.deep_counts,
            _FRESH,
            code=name,
            length=aim.length,
            **counts[name],
            frames=30_000_000,
        )
    proofs = [  # the code, its length, and the size up to which its stopping sets are sought
        ("rate_1_2_low_floor", 48000, 36),
        ("rate_2_3_low_floor", 45000, 28),
        ("C2 8x16", 48000, 30),
        ("C2 4x12", 45000, 24),
    ]
    for code, length, up_to in proofs:
        recipes[result_name("all_sets", code)] = _recipe(
            low_floor_jobs.all_sets, code=code, length=length, up_to=up_to
        )
    return recipes


def _erasure_curves() -> Recipes:
    curves = [  # the code, its length, and the FER down to which it is followed
        *((code, length, 1e-5) for code, length in _DEEP.items()),
        ("later, two codes", 48000, 1e-3),
        ("rate_1_2", 48000, 1e-3),
        ("rate_1_2_free", 48000, 1e-3),
        ("rate_1_2_finite", 48000, 1e-5),
        ("rate_2_3", 45000, 1e-3),
        ("rate_2_3_free", 45000, 1e-3),
        ("rate_1_2_1000", 1000, 1e-5),
        ("rate_1_2_8000", 8000, 1e-4),
        ("rate_1_2_48000", 48000, 1e-3),
        ("rate_2_3_45000", 45000, 1e-3),
        ("rate_1_2_low_floor", 48000, 1e-3),
        ("rate_2_3_low_floor", 45000, 1e-3),
    ]
    return {
        result_name("fer", code, length): _curve(code, length, goal)
        for code, length, goal in curves
    }


def _gaussian_designs() -> Recipes:
    rules: Fields = {"degree_one": True, "margin": 0.125}
    simulation = {"length": GAUSSIAN.length, "errors": 50, "frames": 20_000, "iterations": 100}
    return {
        "design_rate_1_2_awgn": _recipe(
            own_jobs.gaussian_design,
            **rules,
            shape=[8, 15],
            max_entry=6,
            caps=[50, 65, 80],
            runs=2,
            steps=100_000,
            highest=0.33,
            trial={**simulation, "ebn0": 1.0},
        ),
        "design_rate_1_2_awgn_8192": _recipe(
            own_jobs.gaussian_design,
            **rules,
            shape=[18, 34],
            max_entry=2,
            max_work=4.8,
            caps=[42],
            runs=1,
            steps=300_000,
            highest=0.5,
            trial={**simulation, "ebn0": 0.85, "method": "peg", "message_only": True},
        ),
    }


def _gaussian_curves() -> Recipes:
    """Each curve has a `start` in dB and a `goal` for its FER, and limits for each point."""
    recipes = {}

    def add(code: str, iterations: int, **settings: Any) -> None:
        name = gaussian_name(code, GAUSSIAN.length, iterations, settings.get("schedule", "layered"))
        recipes[name] = _recipe(
            own_jobs.gaussian_curve,
            code=code,
            length=GAUSSIAN.length,
            iterations=iterations,
            **settings,
        )

    for code in GAUSSIAN.codes:
        add(code, 100, start=0.6, goal=1e-5, errors=30, frames=1_000_000)

    # The standards count errors on the message bits, and so do all the curves from here on.
    on_message: Fields = {"seed": _FRESH, "lifting": 1, "message_only": True}
    rivals = ["5G 1/2", "rate_1_2_awgn_8192"]
    long: Fields = {**on_message, "errors": 50, "frames": 1_500_000}
    for code in rivals:
        add(code, 100, **long, start=0.5, goal=1e-5)
        add(code, 10, **long, start=1.0, goal=1e-3)
    add("AR4JA 1/2", 10, **long, start=1.2, goal=1e-3)

    # The two schedules that do not depend on the order of a matrix's rows.
    for schedule, few, many in ("sorted", 10, 100), ("flooding", 20, 200):
        fair = on_message | {"schedule": schedule}
        for code in [*rivals, "AR4JA 1/2"]:
            add(code, few, **fair, start=1.0, goal=1e-3, errors=100, frames=60_000)
        for code in rivals:
            add(code, many, **fair, start=0.6, goal=1e-4, errors=30, frames=200_000)
        for code in GAUSSIAN.codes:
            add(code, many, **fair, start=0.6, goal=1e-3, errors=50, frames=40_000)
    return recipes


_GC_NODES = ["hamming 15", "shortened 6"]
_SINGLE_CHECKS = ["spc 5", "spc 3", "spc 6", "spc 15"]
_FAIR_SIDES = {"doped": _GC_NODES + _SINGLE_CHECKS, "undoped": _SINGLE_CHECKS}
_FOR_A_THRESHOLD: Fields = {"shape": [8, 16], "started_columns": 2, "steps": 100_000}
_FOR_A_LENGTH: Fields = {
    "shape": [9, 17],
    "started_columns": 1,
    "steps": 150_000,
    "chains": 2,
    "runs": 8,
    "fer": 1e-4,
    "smallest_set": 20,
}


def _comparison(seed: int, degree_one: bool = True, **parameters: Any) -> Recipe:
    return _recipe(own_jobs.comparison, seed, max_entry=6, degree_one=degree_one, **parameters)


def _two_liftings(erasure: float, frames: int) -> Fields:
    return {"erasure": erasure, "errors": 50, "frames": frames, "liftings": 2}


def _fair_comparisons() -> Recipes:
    """Doped against undoped designs, where the doped side may use all that the other may.

    Wherever the doped side may add a GC node to a column, the undoped side may add a single check
    of the same length. So both have the same choice of lifting factors. Only in "heat_awgn_plain"
    and its flooding twin may neither side add single checks.

    A step of the doped side is often cheaper, since more of its moves break a limit and are never
    scored. So where the aim is a FER, it gets more steps, and at least about the same CPU time.
    """
    recipes = {
        "heat_threshold_paper": _comparison(
            11,
            **_FOR_A_THRESHOLD,
            sides=_FAIR_SIDES,
            degree_one=False,
            max_average_degree=_C2_DEGREE,
            runs=8,
        ),
        "heat_48000_degree": _comparison(
            11,
            **_FOR_A_LENGTH,
            sides=_FAIR_SIDES,
            length=48000,
            max_average_degree=3.5,
            doped_steps=165_000,
            trial=_two_liftings(0.482, 60_000),
        ),
    }
    recipes["comparison_low_floor"] = _recipe(
        low_floor_jobs.comparison,
        21,
        sides=_FAIR_SIDES,
        shape=[9, 17],
        started_columns=1,
        max_entry=6,
        degree_one=True,
        max_average_degree=_C2_DEGREE,
        length=8000,
        fer=1e-9,
        smallest_set=22,
        steps=150_000,
        doped_steps=165_000,
        runs=8,
        liftings=2,
        frames=200_000,
    )
    under_noise: Fields = {
        "shape": [8, 15],
        "started_columns": 1,
        "channel": "awgn",
        "iterations": 80,
        "margin": 0.125,
        "max_average_degree": _C2_DEGREE,
        "steps": 60_000,
        "runs": 6,
    }
    simulation = {"length": 8192, "ebn0": 0.9, "errors": 30, "frames": 5000, "liftings": 2}
    layered = {**simulation, "schedule": "sorted", "iterations": 100}
    flooding = {**simulation, "schedule": "flooding", "iterations": 200}
    plain_sides = {"doped": _GC_NODES, "undoped": []}
    for name, sides in ("heat_awgn", _FAIR_SIDES), ("heat_awgn_plain", plain_sides):
        recipes[name] = _comparison(11, **under_noise, sides=sides, trial=layered)
        recipes[f"{name}_flooding"] = _comparison(11, **under_noise, sides=sides, trial=flooding)
    return recipes


def _handicapped_comparisons() -> Recipes:
    """Here the doped side lacks some of the single checks that the other side has.

    So they are no fair test, and no notebook cites them. They stay for programs that read them.
    """
    sides = {"doped": [*_GC_NODES, "spc 5", "spc 3"], "undoped": _SINGLE_CHECKS}
    short_sides = {
        "doped": ["shortened 6", "hamming 7", "hamming 15", "spc 3"],
        "undoped": ["spc 7", "spc 6", "spc 15", "spc 3"],
    }
    by_degree: Fields = {"max_average_degree": 3.5}
    by_work: Fields = {"max_work": 3.75}
    threshold: Fields = {**_FOR_A_THRESHOLD, "sides": sides, "runs": 5}
    short: Fields = {**_FOR_A_LENGTH, "length": 990, "sides": short_sides}
    middle: Fields = {**_FOR_A_LENGTH, "length": 8000, "sides": sides}
    long: Fields = {**_FOR_A_LENGTH, "length": 48000, "sides": sides}
    short["trial"] = _two_liftings(0.39, 1_000_000)
    middle["trial"] = _two_liftings(0.458, 400_000)
    long["trial"] = _two_liftings(0.482, 60_000)
    return {
        "heat_threshold_free": _comparison(1, **threshold, max_average_degree=_C2_DEGREE),
        "heat_threshold_degree": _comparison(1, **threshold, **by_degree),
        "heat_threshold_work": _comparison(1, **threshold, **by_work),
        "heat_990_degree": _comparison(1, **short, **by_degree, doped_steps=165_000),
        "heat_990_work": _comparison(1, **short, **by_work, doped_steps=190_000),
        "heat_8000_degree": _comparison(1, **middle, **by_degree, doped_steps=165_000),
        "heat_8000_work": _comparison(1, **middle, **by_work, doped_steps=260_000),
        "heat_48000_work": _comparison(1, **long, **by_work, doped_steps=190_000),
    }


def _digests(others: Recipes) -> Recipe:
    """A digest of every named code on which one of the `others` counts errors."""
    rebuilt = set()
    for job, parameters in others.values():
        if job in (jobs.curve, own_jobs.gaussian_curve):
            lifting = parameters.get("lifting", parameters["seed"])
            rebuilt.add((parameters["code"], parameters["length"], lifting))
        if job is jobs.confirmation:
            for lifting in range(parameters["seed"], parameters["seed"] + parameters["runs"]):
                rebuilt |= {(code, parameters["length"], lifting) for code in parameters["codes"]}
    return Recipe(own_jobs.code_digests, {"rebuilt": [list(code) for code in sorted(rebuilt)]})


OF_THE_PAPER = _tables_of_the_paper() | _figures_of_the_paper()
OUR_RUNS = {
    **_other_searches(),
    **_designs_in_the_papers_sizes(),
    **_best_codes(),
    **_low_floors(),
    **_erasure_curves(),
    **_gaussian_designs(),
    **_gaussian_curves(),
    **_fair_comparisons(),
    **_handicapped_comparisons(),
}
OUR_RUNS["code_digests"] = _digests(OF_THE_PAPER | OUR_RUNS)
RECIPES = OF_THE_PAPER | OUR_RUNS

HANDICAPPED = list(_handicapped_comparisons())
