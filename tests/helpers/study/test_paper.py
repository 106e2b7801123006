"""The paper's designs and numbers agree with each other, and with values computed elsewhere."""

import pytest

import helpers as h
from helpers.study import paper

HAMMING = h.hamming(15)


@pytest.mark.parametrize(
    ("name", "doping", "puncturing", "rate", "threshold"),
    [
        ("C1 8x16", [HAMMING] * 2, {}, 7 / 15, 0.52274),
        ("C1 4x12", [HAMMING], {}, 29 / 45, 0.34043),
        ("C2 8x16", [HAMMING] * 2, {0: 8 / 15, 1: 8 / 15}, 1 / 2, 0.48798),
        ("C2 4x12", [HAMMING], {0: 0.4}, 2 / 3, 0.31961),
        ("AR4JA 1/2", [], {1: 1}, 1 / 2, 0.43874),
        ("AR4JA 2/3", [], {1: 1}, 2 / 3, 0.28892),
        ("Divsalar 4x8", [], {}, 1 / 2, 0.46873),
        ("Divsalar 2x6", [], {}, 2 / 3, 0.29153),
        ("Pradhan 8x16", [], {}, 1 / 2, 0.48759),
        ("later, one code", [HAMMING] * 2, {0: 8 / 15, 1: 8 / 15}, 1 / 2, 0.4911),
        (
            "later, two codes",
            [HAMMING, h.extended_hamming(8)],
            {0: 23 / 30, 1: 23 / 30},
            1 / 2,
            0.49285,
        ),
    ],
)
def test_a_design_has_its_doping_rate_and_threshold(name, doping, puncturing, rate, threshold):
    design = paper.DESIGNS[name]
    assert dict(design.doping) == dict(enumerate(doping))
    assert dict(design.puncturing) == pytest.approx(puncturing)
    assert design.rate == pytest.approx(rate)
    assert h.threshold(design) == pytest.approx(threshold, abs=1e-4)


@pytest.mark.parametrize(("y_max", "threshold"), [(5, 0.4814), (10, 0.4695), (15, 0.4477)])
def test_a_distribution_of_table_2_gives_its_threshold_and_node_counts(y_max, threshold):
    mended = paper.MENDED_DISTRIBUTIONS[y_max]
    assert sum(mended.variable.values()) == pytest.approx(1, abs=2e-4)
    assert set(mended.check) == {8, 9} and sum(mended.check.values()) == pytest.approx(1)
    assert mended.rate == pytest.approx(1 / 2, abs=1e-3)
    assert mended.threshold == pytest.approx(threshold, abs=1e-4)
    assert mended.node_counts() == pytest.approx(paper.counts(y_max), abs=1)
    assert sum(paper.counts(y_max)) == sum(paper.counts(y_max, "G_p")) == 400


def test_only_the_misprinted_share_is_mended():
    assert set(paper.MENDED_DISTRIBUTIONS) == set(paper.DISTRIBUTIONS) == {5, 10, 15}
    printed, mended = paper.DISTRIBUTIONS[10], paper.MENDED_DISTRIBUTIONS[10]
    assert sum(printed.check.values()) == pytest.approx(0.992)
    assert (printed.variable, printed.check[8]) == (mended.variable, mended.check[8])


def test_the_random_gldpc_ensemble_has_rate_one_half_and_its_threshold():
    assert sum(paper.RANDOM_GLDPC.variable.values()) == pytest.approx(1)
    assert paper.RANDOM_GLDPC.rate == pytest.approx(1 / 2, abs=1e-3)
    assert paper.RANDOM_GLDPC.threshold == pytest.approx(0.46656, abs=2e-5)


def test_a_printed_number_may_be_a_fraction():
    assert paper.value("Fig. 1 example: rate") == 3 / 7
    assert paper.value("C2 8x16: threshold") == 0.4857
    assert paper.PRINTED["Pradhan 4x12: threshold"] == ("Table 3", "0.320")


def test_only_a_code_that_may_not_be_the_papers_has_a_caveat():
    assert (paper.CAVEATS["G_p"], paper.CAVEATS["Pradhan 4x12"]) == ("rebuilt", "stand-in")
    assert "C2 8x16" not in paper.CAVEATS
