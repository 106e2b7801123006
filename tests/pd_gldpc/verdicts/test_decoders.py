"""What the README says of the decoders, counted on liftings that notebook 13 does not use."""

import pytest

import helpers as h

pytestmark = pytest.mark.slow

OURS, C2, AR4JA = "rate_1_2_low_floor", "C2 8x16", "AR4JA 1/2"
ML = {"decoder": "elimination"}


def counted(name, erasure, frames, decoder):
    code = h.Results().code(name, 48000, seed=2)
    return h.simulate(code, erasure, frames, frames, seed=2, workers=2, **decoder)[0]


@pytest.mark.parametrize(
    ("erasure", "frames", "ahead", "behind"),
    [
        (0.455, 5000, (OURS, {"iterations": 50}), (C2, {"iterations": 50})),
        (0.39, 5000, (C2, {"iterations": 20}), (OURS, {"iterations": 20})),
        (0.39, 5000, (OURS, {"iterations": 21}), (C2, {"iterations": 20})),
        (0.492, 1000, (OURS, ML), (C2, ML)),
    ],
)
def test_one_code_loses_clearly_fewer_frames_than_the_other(erasure, frames, ahead, behind):
    first, second = (counted(name, erasure, frames, decoder) for name, decoder in (ahead, behind))
    assert first.interval[1] < second.interval[0]
