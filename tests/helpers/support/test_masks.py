"""Wherever positions are taken, a boolean mask works as in NumPy, and a 0/1 pattern is refused."""

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.show import parameters
from pd_gldpc.formats.codes import with_punctured
from pd_gldpc.show import own_design

CHECKS = h.hamming(7).parity_check
ENSEMBLE = h.Ensemble(np.ones((3, 7), int))


def counted(bits):
    return pg.awgn.simulate(h.Code(CHECKS), 0.0, frames=200, counted=bits)


def typed(values):
    return parameters.columns(",".join(map(str, values)))


TAKERS = {
    "Code": lambda bits: h.Code(CHECKS, punctured=bits).punctured.tolist(),
    "read_code": lambda bits: with_punctured(
        h.Code(CHECKS, punctured=[0]), bits
    ).punctured.tolist(),
    "counted": counted,
    "punctured_to": lambda columns: ENSEMBLE.punctured_to(0.6, columns),
    "07, doped": lambda columns: own_design.build(ENSEMBLE, typed(columns), [], [], [], None),
    "07, punctured": lambda columns: own_design.build(
        ENSEMBLE, None, [], typed(columns), [1], None
    ),
}


@pytest.mark.parametrize("take", TAKERS.values(), ids=TAKERS)
def test_a_mask_gives_what_its_positions_do(take):
    for marked in [6], [0, 1], [1], [0, 3, 4]:
        mask = np.isin(np.arange(7), marked)
        assert take(mask) == take(mask.tolist()) == take(marked)


@pytest.mark.parametrize("take", TAKERS.values(), ids=TAKERS)
def test_a_pattern_is_refused_with_both_readings_and_so_is_a_short_mask(take):
    for pattern in [0, 0, 0, 0, 0, 0, 1], np.eye(7)[6]:
        with pytest.raises(ValueError, match=r"positions \[0, 1\], or a mask that marks \[6\]"):
            take(pattern)
    with pytest.raises(ValueError, match="a mask needs 7 values"):
        take([False, True])


def test_other_repeats_and_a_bit_that_is_punctured_already_still_pass():
    assert h.Code(CHECKS, punctured=[2, 2, 0]).punctured.tolist() == [0, 2]
    assert with_punctured(h.Code(CHECKS, punctured=[0, 1]), [0, 1]).length == 5


def test_a_position_out_of_range_is_told_the_last_valid_one():
    with pytest.raises(ValueError, match="bits count from 0 to 2"):
        h.Code([[1, 1, 1]], punctured=[3])
