"""The five verdicts, and the rules by which a number or a claim of the paper gets one."""

from typing import NamedTuple

import numpy as np

from helpers.show.notebook import span
from helpers.study import paper

REPRODUCED = "reproduced"
ASSUMED = "reproduced under a stated assumption"
MISPRINT = "misprint"
NOT_REPRODUCED = "not reproduced"
UNCHECKED = "cannot be checked"
VERDICTS = (REPRODUCED, ASSUMED, MISPRINT, NOT_REPRODUCED, UNCHECKED)

CAPPED = f"at most {paper.ASSUMED_CAP} iterations"
PLACED = "PEG takes the columns by falling degree"
INFERRED = "the baseline is the one that we inferred"

Value = float | str | list[float]  # a list stands for a number that depends on the draw


class Finding(NamedTuple):
    """One number or statement of the paper, beside ours."""

    where: str
    what: str
    paper: str  # the number as printed, or the test that we put the statement to
    ours: str
    verdict: str
    note: str = ""  # the assumption, or our explanation of a difference
    source: str = ""  # for a derived number, the `what` of the one that it follows from


def agrees(key: str, ours: Value) -> bool:
    """Whether the printed number is within one unit of its last digit of ours, or of our range.

    That allows for both rounding and truncation. Whole numbers and lists must be equal.
    """
    text = paper.PRINTED[key].text
    if isinstance(ours, str):
        return ours == text
    digits = len(text.partition(".")[2])
    unit = 10.0**-digits if digits else 1e-9
    return bool(np.min(ours) - unit < paper.value(key) < np.max(ours) + unit)


def assumed_of(baseline: str) -> str:
    """What a finding about this `baseline` must assume of it, if anything."""
    return INFERRED if paper.CAVEATS.get(baseline) == "inferred" else ""


def shown(key: str, ours: Value) -> str:
    """Our value or range, with one more digit than the paper prints."""
    if isinstance(ours, str):
        return ours
    digits = len(paper.PRINTED[key].text.partition(".")[2])
    places = 0 if isinstance(np.min(ours), np.integer) else max(digits + 1, 4)
    return span(ours, places)


def number(
    key: str,
    ours: Value,
    *,
    capped: Value | None = None,
    assuming: str = "",
    own: Value | None = None,
    why: str = "",
    source: str = "",
) -> Finding:
    """The verdict on the printed number `key`.

    `ours` rests on `assuming`, if that is given. `capped` is our value at the assumed cap.
    `own` is what the paper's other numbers give for it; if the two disagree, it is a misprint.
    `why` explains a misprint or a difference.
    """
    where, text = paper.PRINTED[key]
    both = shown(key, ours) + ("" if capped is None else f"; capped {shown(key, capped)}")
    if own is not None and not agrees(key, own):
        verdict, note = MISPRINT, f"its own numbers give {shown(key, own)}: {why}"
    elif agrees(key, ours):
        verdict, note = ASSUMED if assuming else REPRODUCED, assuming
    elif capped is not None and agrees(key, capped):
        verdict, note = ASSUMED, "; ".join(filter(None, [assuming, CAPPED]))
    else:
        verdict, note = NOT_REPRODUCED, why
    return Finding(where, key, text, both, verdict, note, source)


def claim(
    where: str, what: str, test: str, ours: str, holds: bool, *, assuming: str = "", why: str = ""
) -> Finding:
    """The verdict on a statement, by whether it passes `test`, which is our reading of it."""
    if not holds:
        return Finding(where, what, test, ours, NOT_REPRODUCED, why)
    return Finding(where, what, test, ours, ASSUMED if assuming else REPRODUCED, assuming)
