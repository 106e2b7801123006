"""The simulation against curves from AFF3CT's error_rate_references and Sionna's 5G tutorial."""

import pytest
from scipy import stats

import pd_gldpc as pg

# The (576, 288) code of IEEE 802.16e (WiMAX), as shifts of 24x24 circulants.
SHIFTS = """
 - 23 18  -  -  -  -  - 13 20  -  -  1  0  -  -  -  -  -  -  -  -  -  -
 -  6  -  -  -  5 19  2  -  -  -  3  -  0  0  -  -  -  -  -  -  -  -  -
 -  -  -  6  5 20  -  8  -  -  -  0  -  -  0  0  -  -  -  -  -  -  -  -
15  - 11  -  -  -  -  - 16  6  -  -  -  -  -  0  0  -  -  -  -  -  -  -
 -  -  9  -  -  - 21  -  - 10 18  -  -  -  -  -  0  0  -  -  -  -  -  -
 -  -  -  - 11 10  - 20  -  -  - 19  0  -  -  -  -  0  0  -  -  -  -  -
 -  - 23 13  -  -  -  -  -  3  4  -  -  -  -  -  -  -  0  0  -  -  -  -
 -  2 18  -  -  -  0  -  - 11  -  -  -  -  -  -  -  -  -  0  0  -  -  -
 3  -  -  - 20  6  - 10  -  -  - 12  -  -  -  -  -  -  -  -  0  0  -  -
 -  -  -  -  - 23  - 14  -  - 17 18  -  -  -  -  -  -  -  -  -  0  0  -
 -  -  1 16  -  -  -  -  9 12  -  -  -  -  -  -  -  -  -  -  -  -  0  0
10  -  -  -  - 16  - 10  -  -  -  6  1  -  -  -  -  -  -  -  -  -  -  0
"""


def agrees(point, errors, frames):
    """Whether chance explains the difference from a published count."""
    counts = [[point.errors, point.frames - point.errors], [errors, frames - errors]]
    return stats.fisher_exact(counts).pvalue > 0.01


@pytest.mark.parametrize(("ebn0", "errors", "frames"), [(1.5, 127, 1094), (2.0, 108, 6282)])
@pytest.mark.slow
def test_the_wimax_code(ebn0, errors, frames, tmp_path):
    (tmp_path / "wimax.txt").write_text(SHIFTS)
    code = pg.read_code(tmp_path / "wimax.txt", factor=24, kind="shifts")
    (point,) = pg.awgn.simulate(code, ebn0, errors=400, iterations=100, schedule="flooding")
    assert agrees(point, errors, frames)


def test_the_short_5g_code_with_10_layered_iterations():
    code = pg.nr_code(512, 1024)
    (point,) = pg.awgn.simulate(code, 2.0, iterations=10, counted=code.message_bits)
    assert agrees(point, 100, 27434)


@pytest.mark.parametrize(
    ("ebn0", "fer"), [(1.0, 0.416), pytest.param(1.25, 1.9e-2, marks=pytest.mark.slow)]
)
def test_the_long_5g_code_with_20_iterations_of_flooding(ebn0, fer):
    code = pg.nr_code(4000, 8000)
    options = {"iterations": 20, "counted": code.message_bits, "schedule": "flooding"}
    (point,) = pg.awgn.simulate(code, ebn0, **options)
    low, high = point.interval
    assert low < fer < high
