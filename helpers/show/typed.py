"""Reading an answer as people type it: "0,383", "40%", "2/5", "7 of 35" or "below, 0.383".

The book's answers.js takes its patterns from here, so they keep to what JavaScript knows too.
"""

import re
from typing import NamedTuple

REWRITES = [  # in this order, on the lowercase text
    (r"\([0-9]+,[0-9]+\)", "?"),  # a pair such as (3,6) is no decimal
    (r"""["'“”‘’()\[\]]""", " "),
    (r"[−–]", "-"),
    (r"\s*[x×*·]\s*10\s*(?:\^|\*\*)\s*", "e"),  # 3.7 x 10^-4
    (r"(?<=[0-9])\s(?=[0-9]{3}\b)", ""),  # 32 000
    (r"per ?cent\b", "%"),
    (r"\bhigher\b", "above"),
    (r"\blower\b", "below"),
    (r"^[\s,;:]+|[\s,;:.!]+$", ""),
]
_NUMBER = r"[-+]?(?:[0-9]+(?:[.,][0-9]+)*|\.[0-9]+)(?:e[-+]?[0-9]+)?"
_LEAD = r"(?:about|approx(?:imately|\.)?|roughly|and|at|column|degree|[≈~]|[^\s0-9=<>!]*\s*=)"
_UNIT = r"(?:bit|row|column|edge|check|node|way|pattern|codeword|frame|step)s?"
PATTERNS = {
    "prediction": r"^(?:above|below)\b[\s,;:]*|[\s,;:]*\b(?:above|below)$",
    "amount": (
        rf"^(?:{_LEAD}\s*){{0,3}}(?P<top>{_NUMBER})\s*"
        rf"(?:(?P<link>/|of|out of|in)\s*(?P<bottom>{_NUMBER}))?\s*(?P<percent>%)?\s*(?:{_UNIT})?$"
    ),
    "decimal": r"^[^.,]*[.,]?[^.,]*$",
    "thousands": r"^[-+]?[1-9][0-9]{0,2}(?:[.,][0-9]{3})+$",
}


class Asked(NamedTuple):
    """What kind of number the question asks for."""

    is_count: bool = False
    out_of: int | None = None  # the total that the question names, if any


class Typed(NamedTuple):
    """What an answer says. Either part may be missing."""

    prediction: str  # "above", "below" or ""
    numbers: list[float]  # each way to read its number


def _values(digits: str) -> list[float]:
    """A comma or a point may mark the decimals or the thousands, so "32,000" has two values."""
    values = []
    if re.search(PATTERNS["decimal"], digits):
        values.append(float(digits.replace(",", ".")))
    if re.search(PATTERNS["thousands"], digits):
        values.append(float(re.sub("[.,]", "", digits)))
    return values


def _numbers(text: str, asked: Asked) -> list[float]:
    """The words "7 of 35" are a share. For a count they can be read only if 35 is its total."""
    amount = re.search(PATTERNS["amount"], text)
    if not amount:
        return []
    tops, bottoms = _values(amount["top"]), _values(amount["bottom"] or "1")
    if asked.out_of in bottoms:
        bottoms = [1]
    elif asked.is_count and amount["link"] not in (None, "/"):
        return []
    numbers = [top / bottom for top in tops for bottom in bottoms if bottom]
    return [number / 100 for number in numbers] if amount["percent"] else numbers


def read(text: str, asked: Asked) -> Typed | None:
    """What `text` says, or None if any part of it cannot be read.

    >>> read("Below, about 38.5%", Asked())
    Typed(prediction='below', numbers=[0.385])
    >>> read("7 or 8", Asked()) is None
    True
    """
    text = text.lower()
    for pattern, replacement in REWRITES:
        text = re.sub(pattern, replacement, text)
    found = re.search(PATTERNS["prediction"], text)
    if not found:
        return Typed("", numbers) if (numbers := _numbers(text, asked)) else None
    rest = text.replace(found[0], "", 1)
    numbers = _numbers(rest, asked)
    return Typed(re.sub("[^a-z]", "", found[0]), numbers) if numbers or not rest else None
