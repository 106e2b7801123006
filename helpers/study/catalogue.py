"""Every named design, and the code that stands for it at a length.

A design is printed in the paper (`paper`), built by its Algorithm 2, found by one of our searches
(a result "design_NAME"), or one of our best codes, which best_codes.toml writes out.
"""

import tomllib
import warnings
from pathlib import Path
from typing import NamedTuple

import helpers as h
from helpers.ensembles.components import named_component
from helpers.files import records
from helpers.old_names import way_up
from helpers.study import paper, store
from helpers.support.validation import one_of


class Aim(NamedTuple):
    """What one of our best codes is the best for."""

    length: int
    rate: float
    fer: float


BEST_CODES = {
    "rate_1_2_1000": Aim(1000, 1 / 2, 1e-4),
    "rate_1_2_8000": Aim(8000, 1 / 2, 1e-4),
    "rate_1_2_48000": Aim(48000, 1 / 2, 1e-5),
    "rate_2_3_45000": Aim(45000, 2 / 3, 1e-4),
}
# Two more best codes, for a FER that is too low to count, and the paper's code that each rivals.
LOW_FLOOR = {
    "rate_1_2_low_floor": Aim(48000, 1 / 2, 1e-9),
    "rate_2_3_low_floor": Aim(45000, 2 / 3, 1e-9),
}
RIVALS = {"rate_1_2_low_floor": "C2 8x16", "rate_2_3_low_floor": "C2 4x12"}
# Our designs in the sizes of the paper's matrices.
BEST = ("rate_1_2", "rate_2_3", "rate_1_2_free", "rate_2_3_free", "rate_1_2_finite")
NAMES = (*paper.DESIGNS, "G_c", "G_p", "Pradhan 4x12", *BEST)
OURS = (*BEST, *BEST_CODES, "rate_1_2_awgn", "rate_1_2_awgn_8192", *LOW_FLOOR)
ALL_NAMES = (*NAMES, *(name for name in OURS if name not in NAMES))

# A conventional GLDPC protograph, picked from 150 random draws as the one on which averaged PEXIT
# errs most.
UNEVEN = h.CheckDoped([[1] * 7, [0, 3, 0, 0, 0, 0, 2], [1, 2, 1, 3, 1, 2, 2]], {0: h.hamming(7)})

WRITTEN_OUT = tomllib.loads(Path(__file__).with_name("best_codes.toml").read_text("utf-8"))


def _best_ensemble(name: str) -> h.Ensemble:
    entry = WRITTEN_OUT[name]
    base = [[int(digit) for digit in row] for row in entry["base"]]
    doping = {int(j): named_component(text) for j, text in entry["doping"].items()}
    puncturing = {int(j): share for j, share in entry["puncturing"].items()}
    return h.Ensemble(base, doping, puncturing)


def ensemble(name: str, results: "h.Results") -> h.Ensemble:
    """The design `name`. If a search of ours defines it, then `results` has or makes that."""
    one_of(name, ALL_NAMES, "a design's name")
    if name in paper.DESIGNS:
        return paper.DESIGNS[name]
    if name in WRITTEN_OUT:
        return _best_ensemble(name)
    if name in ("G_c", "G_p"):
        pair = h.doped_pair(paper.counts(5), 5, paper.ASSUMED_PLACEMENT)
        return pair.conventional if name == "G_c" else pair.doped
    search = results[store.result_name("design", name)]
    return records.to_ensemble(search["ensemble"])


def code(name: str, length: int, seed: int, results: "h.Results") -> h.Code:
    """The code `name` near `length` sent bits, built anew from its `seed`."""
    if name == "random GLDPC":
        return h.random_gldpc(paper.RANDOM_GLDPC, length, seed)
    if name == "5G 1/2" or name in WRITTEN_OUT:
        return way_up("our_code")(name, length, seed)
    design = ensemble(name, results)
    return h.lift(design, h.factor_for(design, length), seed, method="peg")


def warn_if_changed(name: str, seed: int, built: h.Code) -> None:
    """Warn if a stored result rests on this code, and another library version has changed it."""
    try:
        rows = store.checked("code_digests")["data"]
        digests = {(row["code"], row["length"], row["seed"]): row["digest"] for row in rows}
    except (OSError, ValueError) as error:
        reason = f"the result code_digests is lost or damaged ({error})"
        warnings.warn(f"Codes cannot be compared with their digests: {reason}", stacklevel=1)
        return
    stored = digests.get((name, built.length, seed))
    if stored is not None and stored != built._fingerprint():
        warnings.warn(
            f"{name} at length {built.length} has come out differently from the code behind "
            "the stored results. The library versions in constraints.txt rebuild that one.",
            stacklevel=3,
        )


def design(name: str) -> h.Ensemble:
    """Any named ensemble: one of the paper's, a baseline, or one of ours.

    Parameters
    ----------
    name : str
        Name of the design. The paper's own are "C1 8x16", "C1 4x12", "C2 8x16", "C2 4x12", "G_c"
        and "G_p". Its baselines are "AR4JA 1/2", "AR4JA 2/3", "Divsalar 4x8", "Divsalar 2x6",
        "Pradhan 8x16" and "Pradhan 4x12". Its authors later published "later, one code" and
        "later, two codes". Ours are the keys of `pg.best_designs()`.

    Returns
    -------
    Ensemble
        Protograph, doped and punctured as it is used.

    Examples
    --------
    >>> h.design("C2 8x16").rate
    0.5
    """
    return ensemble(name, h.Results())
