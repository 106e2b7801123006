"""The list of long runs: for each stored result, its job and the job's parameters."""

import re
from collections.abc import Callable
from itertools import product
from typing import NamedTuple

from helpers.study import evidence, finer_jobs, jobs, own_jobs, paper
from helpers.support.jsonfile import Record


class Experiment(NamedTuple):
    """`job(results, **parameters)` makes the data of one stored result."""

    job: Callable[..., object]
    parameters: Record


class Figure(NamedTuple):
    """The codes that one figure compares, at about one length."""

    length: int
    codes: list[str]


FIGURES = {  # the paper's own code comes last
    "6": Figure(30000, ["AR4JA 1/2", "G_c", "random GLDPC", "G_p"]),
    "7a": Figure(48000, ["AR4JA 1/2", "Divsalar 4x8", "Pradhan 8x16", "C2 8x16"]),
    "7b": Figure(45000, ["AR4JA 2/3", "Divsalar 2x6", "Pradhan 4x12", "C2 4x12"]),
}
BEYOND = {
    "1/2": Figure(48000, ["later, two codes", "rate_1_2", "rate_1_2_free", "rate_1_2_finite"]),
    "2/3": Figure(45000, ["rate_2_3", "rate_2_3_free"]),
}
GAUSSIAN = Figure(8192, ["AR4JA 1/2", "C2 8x16", "rate_1_2_awgn"])


class Task(NamedTuple):
    """What one of our records is a record for."""

    length: int
    rate: float
    fer: float


RECORDS = {
    "rate_1_2_1000": Task(1000, 1 / 2, 1e-4),
    "rate_1_2_8000": Task(8000, 1 / 2, 1e-4),
    "rate_1_2_48000": Task(48000, 1 / 2, 1e-5),
    "rate_2_3_45000": Task(45000, 2 / 3, 1e-4),
}
# Counting has confirmed the records, so their codes stay, though the estimate that steered their
# searches has been corrected. Only the release of this commit finds them again.
KEPT = {f"design_{name}": "e973d69" for name in RECORDS}
_RECORD_GOALS = dict(zip(RECORDS, [1e-5, 1e-4, 1e-3, 1e-3], strict=True))  # for their curves
# These are followed down to 1e-5 at this length, to look for a floor.
_DEEP = {"G_p": 30000, "C2 8x16": 48000, "C2 4x12": 45000, "rate_1_2_finite": 48000}

HALF: Record = {"shape": [8, 16], "doped": [0, 1], "rate": 1 / 2, "max_entry": 5}
TWO_THIRDS: Record = {"shape": [4, 12], "doped": [0], "rate": 2 / 3, "max_entry": 3}
_FREE: Record = {
    "min_row_degree": 1,  # a chain may pass through such rows; no winner has one
    "components": ["hamming 15", "hamming 3", "extended 8", "extended 16", "spc 4"],
    "max_entry": 8,
    "degree_one": True,
}

# What each side of the race may use. The lengths are the same, so that both lift alike.
_LONG_COMPONENTS = {
    "doped": ["hamming 15", "shortened 6", "spc 5", "spc 3"],
    "undoped": ["spc 5", "spc 3", "spc 6", "spc 15"],
}
_SHORT_COMPONENTS = {
    "doped": ["shortened 6", "hamming 7", "hamming 15", "spc 3"],
    "undoped": ["spc 7", "spc 6", "spc 15", "spc 3"],
}

# Under the cap on work, many doped moves are refused at once. So the same CPU time buys more.
_DOPED_STEPS = {(990, "work"): 190_000, (8000, "work"): 260_000, (48000, "work"): 190_000}

READINGS: dict[str, Record] = {  # of Algorithm 3, besides "as printed" and "truncated"
    "crossover reversed": {"crossover": 0.12},
    "fixed weight": {"fixed_weight": True},
    "sparse start": {"sparse_start": True},
    "truncated, crossover reversed": {"truncate": True, "crossover": 0.12},
    "truncated, fixed weight": {"truncate": True, "fixed_weight": True},
    "all four": {"truncate": True, "crossover": 0.12, "fixed_weight": True, "sparse_start": True},
}


def result_name(*parts: object) -> str:
    """The name, fit for a file, under which a result is stored.

    >>> result_name("fer", "AR4JA 1/2", 48000)
    'fer_ar4ja_1_2_48000'
    """
    text = " ".join(map(str, parts)).lower()
    return "_".join(re.findall(r"[^\W_]+", text))


def _run(job: Callable[..., object], space: Record | None = None, **settings: object) -> Experiment:
    return Experiment(job, {"seed": 1} | (space or {}) | settings)


def _designs() -> dict[str, Experiment]:
    return {
        "design_rate_1_2": _run(jobs.design, HALF, max_edges=69, steps=400_000, chains=6),
        "design_rate_2_3": _run(jobs.design, TWO_THIRDS, max_edges=47, steps=300_000, chains=6),
        "design_rate_1_2_free": _run(jobs.design, HALF | _FREE, steps=200_000, chains=2),
        "design_rate_2_3_free": _run(jobs.design, TWO_THIRDS | _FREE, steps=200_000, chains=4),
        "design_rate_1_2_finite": _run(
            jobs.finite_design,
            HALF | _FREE,
            components=["hamming 15", "hamming 3", "shortened 6", "shortened 10", "spc 5"],
            max_average_degree=4.58,
            margin=0.125,
            steps=100_000,
            caps=[120, 200],
            runs=3,
            length=48000,
            erasure=0.472,
            finalists=3,
            frames=1_000_000,
        ),
        "confirmation": _run(
            jobs.confirmation,
            codes=["C2 8x16", "Pradhan 8x16", "rate_1_2_finite"],
            length=48000,
            erasure=0.472,
            frames=1_500_000,
            runs=2,
            seed=101,
        ),
    }


def _records() -> dict[str, Experiment]:
    efforts: dict[str, Record] = {
        "rate_1_2_1000": {"steps": 60_000, "liftings": 4, "finalists": 20, "errors": 400},
        "rate_1_2_8000": {"steps": 100_000, "liftings": 2, "finalists": 6, "errors": 150},
        "rate_1_2_48000": {"steps": 300_000, "liftings": 2, "finalists": 3, "errors": 50},
        "rate_2_3_45000": {"steps": 200_000, "liftings": 2, "finalists": 4, "errors": 60},
    }
    efforts["rate_2_3_45000"]["shape"] = [9, 23]  # with room for two punctured columns
    return {
        f"design_{name}": _run(own_jobs.record, task._asdict() | efforts[name], runs=2)
        for name, task in RECORDS.items()
    }


class _Check(NamedTuple):
    """How a record is checked after its search."""

    counted_at: float  # the erasure probability that we state for it
    hunted_at: float
    hunted_frames: int


def _checks_of_records() -> dict[str, Experiment]:
    """A last count and a last hunt in each record's code, on frames that its search never saw."""
    checks = {
        "rate_1_2_1000": _Check(0.3895, 0.41, 5_000_000),
        "rate_1_2_8000": _Check(0.4575, 0.465, 1_000_000),
        "rate_1_2_48000": _Check(0.48, 0.483, 300_000),
        "rate_2_3_45000": _Check(0.3155, 0.317, 300_000),
    }
    found = {}
    for name, check in checks.items():
        code: Record = {"code": name, "length": RECORDS[name].length, "seed": 101}
        found[f"recount_{name}"] = _run(
            own_jobs.recount, code, erasure=check.counted_at, errors=100, frames=20_000_000
        )
        found[f"sets_{name}"] = _run(
            own_jobs.hunt, code, erasure=check.hunted_at, frames=check.hunted_frames
        )
    return found


def _heats() -> dict[str, Experiment]:
    """The race of doping on the erasure channel."""
    long, short = _LONG_COMPONENTS, _SHORT_COMPONENTS
    common: Record = {"max_entry": 6, "degree_one": True, "steps": 100_000, "runs": 5}
    budgets: dict[str, Record] = {
        "degree": {"max_average_degree": 3.5},
        "work": {"max_work": 3.75},
    }
    for_threshold = common | {"shape": [8, 16], "sides": long, "started_columns": 2}
    papers = for_threshold | {"max_average_degree": 4.58}  # that of C2 8x16
    heats = {
        "heat_threshold_paper": _run(own_jobs.heat, papers, degree_one=False),
        "heat_threshold_free": _run(own_jobs.heat, papers),
    }
    for name, budget in budgets.items():
        heats[f"heat_threshold_{name}"] = _run(own_jobs.heat, for_threshold | budget)
    # At length 990, unlike 1000, both sides can be lifted with the doping that they start from.
    trials = [(990, 0.39, 1_000_000), (8000, 0.458, 400_000), (48000, 0.482, 60_000)]
    for (length, erasure, frames), (name, budget) in product(trials, budgets.items()):
        heats[f"heat_{length}_{name}"] = _run(
            own_jobs.heat,
            common | budget,
            runs=8,
            chains=2,
            steps=150_000,
            doped_steps=_DOPED_STEPS.get((length, name), 165_000),
            shape=[9, 17],
            sides=short if length == 990 else long,
            started_columns=1,
            length=length,
            fer=1e-4,
            smallest_set=20,
            trial={"erasure": erasure, "errors": 50, "frames": frames, "liftings": 2},
        )
    return heats


def _gaussian() -> dict[str, Experiment]:
    """The design, the heats and the curves on the Gaussian channel."""
    search: Record = {"max_entry": 6, "degree_one": True, "margin": 0.125}
    trial: Record = {"length": GAUSSIAN.length, "errors": 50, "iterations": 100}
    found = {
        "design_rate_1_2_awgn": _run(
            own_jobs.gaussian_design,
            search,
            shape=[8, 15],
            caps=[50, 65, 80],
            runs=2,
            steps=100_000,
            highest=0.33,
            trial=trial | {"ebn0": 1.0, "frames": 20_000},
        ),
    }
    heat: Record = search | {
        "shape": [8, 15],
        "started_columns": 1,
        "channel": "awgn",
        "iterations": 80,
        "max_average_degree": 4.58,
        "steps": 60_000,
        "runs": 5,
        "trial": trial | {"ebn0": 0.9, "errors": 30, "frames": 5000, "liftings": 2},
    }
    found["heat_awgn"] = _run(own_jobs.heat, heat, sides=_LONG_COMPONENTS)
    found["heat_awgn_plain"] = _run(own_jobs.heat, heat, sides=_LONG_COMPONENTS | {"undoped": []})
    for code in GAUSSIAN.codes:
        found[result_name("awgn", code, GAUSSIAN.length)] = _run(
            own_jobs.gaussian_curve,
            code=code,
            length=GAUSSIAN.length,
            start=0.6,
            goal=1e-5,
            errors=30,
            frames=1_000_000,
            iterations=trial["iterations"],
        )
    return found


_SPACES = [("8x16", HALF, 69), ("4x12", TWO_THIRDS, 47)]  # each with the edges of its C2


def _algorithm_3() -> dict[str, Experiment]:
    return {
        f"algorithm_3_{name}_{size}": _run(
            jobs.algorithm_3, space, rate=rate, generations=6000, runs=3
        )
        for size, space, _ in _SPACES
        for name, rate in [("c1", None), ("c2", space["rate"])]
    }


def _other_searches() -> dict[str, Experiment]:
    found = {}
    for size, space, edges in _SPACES:
        found[f"race_{size}"] = _run(jobs.race, space, max_edges=edges, steps=100_000, runs=5)
        found[f"readings_c2_{size}"] = _run(
            jobs.readings, space, variants=READINGS, generations=6000, runs=3
        )
    return found


def _curve(code: str, length: int, goal: float) -> Experiment:
    limits = {"errors": 100, "frames": 15_000_000, "smooth_frames": 3000}
    return _run(jobs.curve, {"code": code, "length": length, "goal": goal} | limits)


def _figure_curves() -> dict[str, Experiment]:
    """The paper's figures, down to 1e-4. Where we go on to 1e-5, this top part has its own name."""
    return {
        result_name("top" if code in _DEEP else "fer", code, length): _curve(code, length, 1e-4)
        for length, codes in FIGURES.values()
        for code in codes
    }


def _own_curves() -> dict[str, Experiment]:
    goals = {(code, length): 1e-3 for length, codes in BEYOND.values() for code in codes}
    goals |= {(code, length): 1e-5 for code, length in _DEEP.items()}
    goals |= {(name, task.length): _RECORD_GOALS[name] for name, task in RECORDS.items()}
    return {
        result_name("fer", code, length): _curve(code, length, goal)
        for (code, length), goal in goals.items()
    }


OF_THE_PAPER = {  # what `--scale paper` remakes
    "evidence": _run(evidence.measure, draws=50),
    "table_2": _run(
        jobs.table_2,
        y_maxes=[5, 10, 15],
        draws=20,
        placements=["falling", "peg", "random"],
        cap=paper.ASSUMED_CAP,
    ),
    "figure_6_seeds": _run(
        jobs.confirmation,
        codes=["G_c", "random GLDPC", "G_p"],
        length=30000,
        erasure=0.458,
        frames=1_000_000,
        runs=4,
        seed=101,
    ),
    "design_pradhan_4x12": _run(
        jobs.design,
        TWO_THIRDS,
        doped=[],
        max_entry=8,
        min_edges=61,
        max_edges=61,
        steps=100_000,
        chains=2,
    ),
    **_algorithm_3(),
    **_figure_curves(),
}
EXPERIMENTS = {
    **OF_THE_PAPER,
    **_designs(),
    **_other_searches(),
    **_heats(),
    **_records(),
    **_checks_of_records(),
    **_gaussian(),
    "finer_doping": _run(
        finer_jobs.comparison,
        designs=["Divsalar 4x8", "C2 4x12", "C2 8x16"],
        shape=[3, 6],
        degrees=[2, 2, 3, 3, 4, 7],
        draws=30,
        copies=3,
    ),
    **_own_curves(),
}


def _rebuilt_codes() -> list[list[object]]:
    """[name, length, seed] of every named code behind a stored count."""
    found = set()
    for job, parameters in EXPERIMENTS.values():
        if job in (jobs.curve, own_jobs.gaussian_curve):
            found.add((parameters["code"], parameters["length"], parameters["seed"]))
        if job is jobs.confirmation:
            seeds = range(parameters["seed"], parameters["seed"] + parameters["runs"])
            found.update(product(parameters["codes"], [parameters["length"]], seeds))
    return [list(code) for code in sorted(found)]


EXPERIMENTS["code_digests"] = Experiment(jobs.code_digests, {"rebuilt": _rebuilt_codes()})


_FINITE_SEARCH = ["annealing", "threshold", "distance ratio", "finite-length estimate"]
_GAUSSIAN_SEARCH = [
    "annealing",
    "threshold",
    "distance ratio",
    "Gaussian approximation",
    "Gaussian threshold",
]
_METHODS_OF_JOB: dict[Callable[..., object], list[str]] = {
    evidence.measure: [
        "Algorithm 2",
        "threshold",
        "distance ratio",
        "weight enumerator",
        "lifting",
    ],
    jobs.table_2: ["Algorithm 2", "threshold"],
    jobs.algorithm_3: ["Algorithm 3", "threshold"],
    jobs.readings: ["Algorithm 3", "threshold"],
    jobs.design: ["annealing", "threshold", "distance ratio"],
    jobs.race: ["annealing", "threshold", "distance ratio"],
    jobs.finite_design: [
        "annealing",
        "threshold",
        "distance ratio",
        "circulant lifting",
        "smooth curve",
        "simulation",
    ],
    own_jobs.heat: ["annealing", "threshold", "distance ratio", "lifting", "simulation"],
    own_jobs.record: [*_FINITE_SEARCH, "lifting", "stopping-set hunt", "simulation"],
    own_jobs.recount: ["simulation"],
    own_jobs.hunt: ["stopping-set hunt"],
    own_jobs.gaussian_design: [*_GAUSSIAN_SEARCH, "lifting", "Gaussian simulation"],
    finer_jobs.comparison: ["threshold"],
    own_jobs.gaussian_curve: ["Gaussian simulation"],
    jobs.curve: ["smooth curve", "simulation"],
    jobs.confirmation: ["simulation"],
}


def _methods_of_code(code: str) -> list[str]:
    """How `Results.code` makes this code. "peg" falls back on the other lifting at need."""
    if code == "random GLDPC":
        return ["random GLDPC code"]
    if code in ("G_c", "G_p"):  # their factor is too small for circulants
        return ["Algorithm 2", "threshold", "lifting"]
    if code in RECORDS:  # it is never searched for again
        return ["lifting"]
    design = result_name("design", code)
    return ["circulant lifting", *(methods_behind(design) if design in EXPERIMENTS else [])]


def methods_behind(name: str) -> set[str]:
    """The methods on which the result `name` depends, those that made its codes included."""
    job, parameters = EXPERIMENTS[name]
    codes = [parameters["code"]] if "code" in parameters else parameters.get("codes", [])
    codes = codes or [code for code, _, _ in parameters.get("rebuilt", [])]
    found = set(_METHODS_OF_JOB.get(job, [])).union(*map(_methods_of_code, codes))
    if parameters.get("channel") == "awgn":  # a heat on that channel
        found |= {*_GAUSSIAN_SEARCH, "Gaussian simulation"}
    if job is own_jobs.heat and "length" in parameters:
        found.add("finite-length estimate")
    if job is own_jobs.gaussian_curve:  # at this length a factor may not suit circulants
        found.add("lifting")
    return found
