"""What the paper prints: its designs, and the one table of its numbers.

Nothing here is computed. The baselines that it cites but does not print carry their source.
"""

import tomllib
from pathlib import Path
from typing import NamedTuple

import helpers as h
from helpers.search.distributions import DEGREES

# The paper names no cap on PEXIT's iterations, yet most of its thresholds look capped. This
# round number is our assumption for all of them. It is not fitted to any one.
ASSUMED_CAP = 400
# Nor does it say in which order PEG takes the columns. This order was picked because it fits.
ASSUMED_PLACEMENT = "falling"


class Printed(NamedTuple):
    """A number as the paper prints it; the digits of `text` show its precision."""

    where: str
    text: str


_TABLES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
PRINTED = {
    key: Printed(where, text)
    for where, numbers in _TABLES["printed"].items()
    for key, text in numbers.items()
}
SOURCES: dict[str, str] = _TABLES["sources"]
# The codes that are not certainly those of the paper: "inferred", "rebuilt" or "stand-in".
CAVEATS = {name: source.partition(":")[0] for name, source in SOURCES.items() if ":" in source}


def value(key: str) -> float:
    """The paper's number under `key` of PRINTED."""
    top, _, bottom = PRINTED[key].text.partition("/")
    return float(top) / float(bottom or 1)


def counts(y_max: int, graph: str = "G_c") -> tuple[int, ...]:
    """Table 2's node counts, by degree, for "G_c" or "G_p"."""
    return tuple(map(int, PRINTED[f"y_max {y_max}: {graph} counts"].text.split(",")))


def _table_2(variable: list[float], check: list[float]) -> h.Distribution:
    return h.Distribution(dict(zip(DEGREES, variable, strict=True)), {8: check[0], 9: check[1]})


DISTRIBUTIONS = {
    5: _table_2([0.2049, 0.2489, 0.1150, 0.074, 0.0210, 0.3363], [0.9735, 0.0265]),
    10: _table_2([0.1894, 0.2255, 0.1431, 0.1191, 0.0357, 0.2872], [0.9908, 0.0012]),
    15: _table_2([0.1632, 0.1758, 0.2143, 0.1827, 0.0543, 0.2098], [0.9940, 0.0060]),
}
MENDED_DISTRIBUTIONS = DISTRIBUTIONS | {  # rho's misprinted last share, set to complete the sum
    10: h.Distribution(DISTRIBUTIONS[10].variable, {8: 0.9908, 9: 1 - 0.9908})
}
RANDOM_GLDPC = h.Distribution(
    {3: 0.8, 4: 0.01, 6: 0.01, 8: 0.18}, {15: 1}, h.hamming(15), value("random GLDPC: doping ratio")
)


def _matrix(name: str) -> list[list[int]]:
    return [[int(digit) for digit in row] for row in _TABLES["matrices"][name].split()]


_ONE_COLUMN = {0: h.hamming(15)}
_TWO_COLUMNS = {0: h.hamming(15), 1: h.hamming(15)}
_TWO_CODES = {0: h.hamming(15), 1: h.extended_hamming(8)}
DESIGNS: dict[str, h.Ensemble] = {
    "C1 8x16": h.Ensemble(_matrix("C1 8x16"), _TWO_COLUMNS),
    "C1 4x12": h.Ensemble(_matrix("C1 4x12"), _ONE_COLUMN),
    "C2 8x16": h.Ensemble(_matrix("C2 8x16"), _TWO_COLUMNS).punctured_to(1 / 2),
    "C2 4x12": h.Ensemble(_matrix("C2 4x12"), _ONE_COLUMN).punctured_to(2 / 3),
    "AR4JA 1/2": h.Ensemble(_matrix("AR4JA 1/2"), puncturing={1: 1}),
    "AR4JA 2/3": h.Ensemble(_matrix("AR4JA 2/3"), puncturing={1: 1}),
    "Divsalar 4x8": h.Ensemble(_matrix("Divsalar 4x8")),
    "Divsalar 2x6": h.Ensemble(_matrix("Divsalar 2x6")),
    "Pradhan 8x16": h.Ensemble(_matrix("Pradhan 8x16")),
    "later, one code": h.Ensemble(_matrix("later, one code"), _TWO_COLUMNS).punctured_to(1 / 2),
    "later, two codes": h.Ensemble(_matrix("later, two codes"), _TWO_CODES).punctured_to(1 / 2),
}
