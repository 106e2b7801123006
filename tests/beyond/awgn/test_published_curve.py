"""The simulation against a curve from the AFF3CT project's error_rate_references."""

import pytest

import helpers as h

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


@pytest.mark.parametrize(("ebn0", "errors", "frames"), [(1.5, 127, 1094), (2.0, 108, 6282)])
def test_the_wimax_code_does_a_little_better_than_with_flooding(ebn0, errors, frames, tmp_path):
    """The published decoder floods, and so gets less far in the same 100 iterations."""
    (tmp_path / "wimax.txt").write_text(SHIFTS)
    code = h.read_code(tmp_path / "wimax.txt", factor=24, kind="shifts")
    (point,) = h.awgn.simulate(code, ebn0, errors=400, iterations=100)
    assert 0.5 < point.fer / (errors / frames) < 1.1
