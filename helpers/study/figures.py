"""Which codes are compared with each other, and at what length."""

from typing import NamedTuple


class Figure(NamedTuple):
    """The codes that one figure compares, at about one length."""

    length: int
    codes: list[str]


# The paper's Figs. 6 and 7. Its own code comes last.
FIGURES = {
    "6": Figure(30000, ["AR4JA 1/2", "G_c", "random GLDPC", "G_p"]),
    "7a": Figure(48000, ["AR4JA 1/2", "Divsalar 4x8", "Pradhan 8x16", "C2 8x16"]),
    "7b": Figure(45000, ["AR4JA 2/3", "Divsalar 2x6", "Pradhan 4x12", "C2 4x12"]),
}
# More designs of the same sizes, by rate, whose curves can be set beside Fig. 7.
BEYOND = {
    "1/2": Figure(48000, ["later, two codes", "rate_1_2", "rate_1_2_free", "rate_1_2_finite"]),
    "2/3": Figure(45000, ["rate_2_3", "rate_2_3_free"]),
}
# The codes whose Gaussian curves are stored beside those of 5G and our code for noise.
GAUSSIAN = Figure(8192, ["AR4JA 1/2", "C2 8x16", "rate_1_2_awgn"])
