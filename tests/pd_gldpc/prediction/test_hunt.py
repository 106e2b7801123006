"""What the hunt for stopping sets can see, how many frames it decodes, and how it reports."""

import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from pd_gldpc.prediction import stopping_sets as hunt
from pd_gldpc.prediction.stopping_sets import StoppingSets


@pytest.mark.parametrize(("bits", "found"), [(2, 1), (40, 1), (41, 0)])
def test_a_set_is_seen_up_to_forty_bits(bits, found):
    repetition = h.Code(np.eye(bits - 1, bits) + np.eye(bits - 1, bits, 1))
    assert pg.stopping_sets(repetition, 1.0, 1).sets == (tuple(range(bits)),) * found


def test_a_bit_with_no_check_is_a_set_by_itself():
    assert pg.stopping_sets(h.Code([[0, 1, 1, 0]]), 0.5, 256).sets == ((0,), (3,), (1, 2))


def test_each_of_256_frames_is_looked_at():
    """Each frame cuts the same 40 bits down to one of their 780 pairs, at random."""
    found = pg.stopping_sets(h.Code(np.ones((1, 40))), 1.0, 1)
    assert len(found.sets) == pytest.approx(780 * (1 - (779 / 780) ** 256), abs=15)


@pytest.mark.parametrize(
    ("options", "passes"), [({"frames": 256}, 1), ({"frames": 257}, 2), ({}, 391)]
)
def test_frames_are_rounded_up_to_whole_passes(options, passes, monkeypatch):
    made = []
    monkeypatch.setattr(hunt, "_search_batch", lambda *task: made.extend(task[-1]) or set())
    monkeypatch.setattr(hunt, "largest_batch", lambda _: 3)
    pg.stopping_sets(h.Code([[1, 1]]), 0.5, **options)
    assert made == list(range(passes))


def test_the_default_seed_is_one_and_bad_input_is_refused():
    code = h.Code(np.ones((1, 12)))
    default, first, second = (pg.stopping_sets(code, 0.05, 1, *seed) for seed in ([], [1], [2]))
    assert default == first != second
    with pytest.raises(ValueError, match="frames"):
        pg.stopping_sets(code, 0.5, 0)
    with pytest.raises((TypeError, ValueError), match="code"):
        pg.stopping_sets([[1, 1]], 0.5)


def test_the_report_lists_the_eight_lightest_and_the_floor_is_at_most_one():
    found = StoppingSets(tuple(tuple(range(n)) for n in range(1, 11)), tuple(range(1, 11)))
    assert repr(found) == "Small stopping sets found: 10. The lightest weigh 1, 2, 3, 4, 5, 6, 7, 8"
    assert found.floor([0.5, 0.9]).tolist() == [1023 / 1024, 1]
    assert repr(StoppingSets((), ())) == "No small stopping set was found"
