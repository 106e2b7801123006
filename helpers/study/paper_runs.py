"""The long runs that reproduce the paper: for each stored result, its job and parameters."""

import re
from collections.abc import Callable
from typing import NamedTuple

from helpers.study import evidence, jobs, paper
from helpers.support.jsonfile import Fields


class Experiment(NamedTuple):
    """`job(results, **parameters)` makes the data of one stored result."""

    job: Callable[..., object]
    parameters: Fields


class Figure(NamedTuple):
    """The codes that one figure compares, at about one length."""

    length: int
    codes: list[str]


FIGURES = {  # the paper's own code comes last
    "6": Figure(30000, ["AR4JA 1/2", "G_c", "random GLDPC", "G_p"]),
    "7a": Figure(48000, ["AR4JA 1/2", "Divsalar 4x8", "Pradhan 8x16", "C2 8x16"]),
    "7b": Figure(45000, ["AR4JA 2/3", "Divsalar 2x6", "Pradhan 4x12", "C2 4x12"]),
}
_DEEP = ("G_p", "C2 8x16", "C2 4x12")  # our own runs follow these down to 1e-5, to look for a floor

HALF: Fields = {"shape": [8, 16], "doped": [0, 1], "rate": 1 / 2, "max_entry": 5}
TWO_THIRDS: Fields = {"shape": [4, 12], "doped": [0], "rate": 2 / 3, "max_entry": 3}


def result_name(*parts: object) -> str:
    """The name, fit for a file, under which a result is stored.

    >>> result_name("fer", "AR4JA 1/2", 48000)
    'fer_ar4ja_1_2_48000'
    """
    text = " ".join(map(str, parts)).lower()
    return "_".join(re.findall(r"[^\W_]+", text))


def _run(job: Callable[..., object], space: Fields | None = None, **settings: object) -> Experiment:
    """`job` with the parameters `space` and `settings`, and unless they say otherwise, seed 1."""
    return Experiment(job, {"seed": 1} | (space or {}) | settings)


def _algorithm_3() -> dict[str, Experiment]:
    return {
        f"algorithm_3_{name}_{size}": _run(
            jobs.algorithm_3, space, rate=rate, generations=6000, runs=3
        )
        for size, space in [("8x16", HALF), ("4x12", TWO_THIRDS)]
        for name, rate in [("c1", None), ("c2", space["rate"])]
    }


def _curve(code: str, length: int, goal: float) -> Experiment:
    """A curve on the erasure channel, down to the FER `goal`."""
    limits = {"errors": 100, "frames": 15_000_000, "smooth_frames": 3000}
    return _run(jobs.curve, {"code": code, "length": length, "goal": goal} | limits)


def _figure_curves() -> dict[str, Experiment]:
    """The paper's figures, down to 1e-4. Where we go on to 1e-5, this top part has its own name."""
    return {
        result_name("top" if code in _DEEP else "fer", code, length): _curve(code, length, 1e-4)
        for length, codes in FIGURES.values()
        for code in codes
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
