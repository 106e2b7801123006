"""What the paper prints: its designs, and the one table of its numbers.

Nothing here is computed. The baselines that it cites but does not print carry their source.
"""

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


def _rows(where: str, names: str, table: dict[str, str]) -> dict[str, Printed]:
    """One entry for each cell of `table`, whose columns are `names`, keyed "row: column"."""
    return {
        f"{subject}: {name}": Printed(where, text)
        for subject, row in table.items()
        for name, text in zip(names.split(", "), row.split(), strict=True)
    }


PRINTED: dict[str, Printed] = {
    **_rows(
        "I",
        "gain over AR4JA, percent of Pradhan's degree",
        {
            "C2 8x16": "0.0477 87.2",
            "C2 4x12": "0.032 80.5",
        },
    ),
    "Fig. 1 example: rate": Printed("II-B", "3/7"),
    **_rows(
        "Table 2",
        "sum of rho, distribution threshold, G_c counts, G_c threshold, "
        "G_p counts, y, G_p threshold, gain",
        {
            "y_max 5": "1 0.4815 165,134,47,23,5,26 0.4620 240,114,17,3,0,26 5 0.4699 0.0079",
            "y_max 10": "1 0.4696 152,121,57,38,9,23 0.4523 287,85,3,2,0,23 9 0.4638 0.0115",
            "y_max 15": "1 0.4476 131,94,86,59,14,16 0.4352 341,38,2,3,0,16 14 0.4534 0.0182",
        },
    ),
    **_rows("IV-B", "threshold, rate", {"C1 8x16": "0.5227 0.4667", "C1 4x12": "0.3397 0.6444"}),
    **_rows("IV-B", "rho_d", {"C2 8x16": "0.5333", "C2 4x12": "0.4058"}),
    "random GLDPC: threshold": Printed("V-A", "0.466"),
    "random GLDPC: doping ratio": Printed("V-A", "0.4"),
    **_rows(
        "V-A",
        "length, dimension, doping ratio, gain over random GLDPC, gain over G_c",
        {
            "G_p": "30000 15000 0.02439 0.0079 0.0039",
        },
    ),
    **_rows(
        "Table 3",
        "rate, threshold, average degree, gap to capacity",
        {
            "AR4JA 1/2": "0.5 0.438 3 0.062",
            "Divsalar 4x8": "0.5 0.468 4.25 0.032",
            "Pradhan 8x16": "0.5 0.486 5.25 0.014",
            "C2 8x16": "0.5 0.4857 4.58 0.0143",
            "AR4JA 2/3": "0.67 0.287 3.29 0.046",
            "Divsalar 2x6": "0.67 0.292 5 0.041",
            "Pradhan 4x12": "0.67 0.320 5.08 0.013",
            "C2 4x12": "0.67 0.319 4.09 0.014",
        },
    ),
    **_rows(
        "V-B",
        "length, dimension, doping ratio",
        {
            "C2 8x16": "48000 24000 0.016393",
            "C2 4x12": "45000 30000 0.016393",
        },
    ),
}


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

_BASES = {  # a digit an entry, a word a row
    "C1 8x16": """
        5200000011100000 4000000001010100 5501001000011100 5010215500550503
        5301115100001120 0010000141300210 4000000110100000 0500001030011110""",
    "C1 4x12": "300313012230 301310001201 310300000102 333300310100",
    "C2 8x16": """
        2052130010010001 2000100000011000 1200001000000010 1000000102102120
        2000000101000000 1110100010002110 0001204010100031 3110100000010000""",
    "C2 4x12": "200100321022 201100110022 310001100001 212032001303",
    "AR4JA 1/2": "12000 03111 01212",
    "AR4JA 2/3": "1200000 0311131 0121213",
    "Divsalar 4x8": "42001001 40110101 41001010 40220111",
    "Divsalar 2x6": "830011 803312",
    "Pradhan 8x16": """
        1200100400000001 0100010022100011 0312100040032203 0500001100100100
        1311120010000000 1500031000100000 0400000110000001 0500000001001010""",
    "later, one code": """
        0041100010010000 0040010120000001 0011111010020100 1011012100501110
        0050100000100000 0040030200001000 0102100030230010 0012021011000000""",
    "later, two codes": """
        0200100200000100 0110020500110010 1030001215010320 0200010001100001
        0120000501001200 0200000120002001 0210001000000100 0211020000200000""",
}


def _matrix(name: str) -> list[list[int]]:
    return [[int(digit) for digit in row] for row in _BASES[name].split()]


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

_REPOSITORY = "the authors' repository on GitHub (jaewon07kim)"
SOURCES = {
    **dict.fromkeys(["C1 8x16", "C1 4x12", "C2 8x16", "C2 4x12"], "printed in the paper"),
    **dict.fromkeys(["AR4JA 1/2", "AR4JA 2/3"], "Divsalar et al. 2009"),
    "Divsalar 4x8": "inferred: a sample of ProtographLDPC whose edges and threshold fit",
    "Divsalar 2x6": "inferred: the 4x8 with checks merged; edges and threshold fit",
    "Pradhan 8x16": f"inferred: in {_REPOSITORY}; edges and threshold fit",
    "Pradhan 4x12": "stand-in: not found, so annealed here with the same 61 edges",
    "random GLDPC": "inferred: node sizes chosen so that rate and threshold fit",
    **dict.fromkeys(["G_c", "G_p"], "rebuilt by Algorithm 2 from Table 2's node counts"),
    **dict.fromkeys(["later, one code", "later, two codes"], _REPOSITORY),
}
# The codes that are not certainly those of the paper: "inferred", "rebuilt" or "stand-in".
CAVEATS = {
    **dict.fromkeys(["Divsalar 4x8", "Divsalar 2x6", "Pradhan 8x16", "random GLDPC"], "inferred"),
    **dict.fromkeys(["G_c", "G_p"], "rebuilt"),
    "Pradhan 4x12": "stand-in",
}
