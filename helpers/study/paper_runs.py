"""The long runs that reproduce the paper: the job behind each stored result.

A run's parameters stand once, in its stored result.
"""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from helpers.study import evidence, jobs
from helpers.support import jsonfile
from helpers.support.jsonfile import Fields

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the notebooks inside the package; a checkout keeps them beside it.
NOTEBOOKS = (_PACKAGE if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent) / "notebooks"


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


def stored_runs(by_start: dict[str, Callable[..., object]]) -> dict[str, Experiment]:
    """The stored results whose names have these starts, each with the first job that fits."""
    found: dict[str, Experiment] = {}
    for start, job in by_start.items():
        for path in sorted(NOTEBOOKS.glob(f"results/{start}*.json")):
            found.setdefault(
                path.stem, Experiment(job, jsonfile.load(path, "result")["parameters"])
            )
    return found


# The paper's figures go down to 1e-4. Where we go on, this top part has a name of its own.
_CURVES = [
    result_name("top" if code in _DEEP else "fer", code, length)
    for length, codes in FIGURES.values()
    for code in codes
]
_JOBS: dict[str, Callable[..., object]] = {
    "evidence": evidence.measure,
    "table_2": jobs.table_2,
    "figure_6_seeds": jobs.confirmation,
    "design_pradhan_4x12": jobs.design,
    "algorithm_3_": jobs.algorithm_3,
    **dict.fromkeys(_CURVES, jobs.curve),
}
OF_THE_PAPER = stored_runs(_JOBS)  # what `--scale paper` remakes
