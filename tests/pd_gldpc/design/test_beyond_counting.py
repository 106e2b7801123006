"""`best_code` for a FER that is too low to count, and the estimate for one code."""

import pytest

import helpers as h
import pd_gldpc as pg
from helpers.support.workers import Engine
from pd_gldpc.design import best_code, beyond_counting
from pd_gldpc.design.contenders import Contender, Request, best_first
from pd_gldpc.prediction.code_estimate import CodeEstimate

REGULAR = h.Ensemble([[3, 3]])
SHORT = {"steps": 500, "liftings": 1, "finalists": 2}


@pytest.fixture
def little_work(monkeypatch):
    monkeypatch.setattr(beyond_counting, "_FIRST_NODES", 20_000)
    monkeypatch.setattr(beyond_counting, "_LAST_NODES", 200_000)
    monkeypatch.setattr(beyond_counting, "_CHEAP_BITS", 10**7)


def test_a_floor_adds_the_sets_that_were_found_and_those_above_the_proof():
    found = CodeEstimate(REGULAR, 1000, (10, 12))
    assert found.floor(0.3) == pytest.approx(0.3**10 + 0.3**12)
    proved = found._replace(proved_up_to=14)
    assert proved.floor(0.3) - found.floor(0.3) == pytest.approx(
        pg.Estimate(REGULAR, 1000, 15).floor(0.3)[0]
    )
    assert proved.fer(proved.erasure_at(1e-9)) == pytest.approx(1e-9, rel=0.02)


def test_a_count_scales_the_waterfall_and_raises_the_floor():
    plain = CodeEstimate(REGULAR, 1000)
    point = h.Point(0.36, 10_000, 14, "frames", ((8, 5), (300, 9)))
    counted = plain._replace(counted=point)
    assert counted.waterfall(0.36) == pytest.approx(10 / 10_000)
    assert counted.waterfall(0.3) / plain.waterfall(0.3) == pytest.approx(
        1e-3 / plain.waterfall(0.36)
    )
    assert counted.floor(0.18) == pytest.approx(5 / 10_000 / 2**8) and plain.floor(0.18) == 0


def test_the_contender_that_bears_most_comes_first():
    contenders = [Contender("", REGULAR, 1, predicted=x) for x in (0.2, 0.4, 0.3)]
    assert [one.predicted for one in best_first(contenders)] == [0.4, 0.3, 0.2]


def test_a_lifting_with_a_light_set_loses_though_no_count_can_see_it(little_work):
    """The (2,4) ensemble has cycles, which are stopping sets. Both are tried in either order."""
    request = Request(400, 1e-9, 10**10, 1, 1, Engine(workers=2, executor=None, checkpoint=None))
    contenders = [Contender("cycles", h.Ensemble([[2, 2]]), 1), Contender("regular", REGULAR, 1)]
    for order in contenders, contenders[::-1]:
        best = beyond_counting.best_by_estimate(order, request)
        assert [one.family for one in best.contenders] == ["regular", "cycles"]


def test_an_estimated_answer_says_what_is_counted_proved_and_estimated(little_work):
    best = pg.best_code(300, 1 / 2, 1e-9, **SHORT)
    winner = best.contenders[0]
    assert best.is_estimate and 0 < best.erasure < best.point.erasure and best.point.errors >= 5
    assert best.code.rate >= 1 / 2 and best.point.frames <= 10**7 // 300
    assert pg.all_stopping_sets(best.code, winner.proved_up_to).weights == winner.weights
    assert sum(best.erasure**weight for weight in winner.weights) < 1.01e-9
    kinds = [line.split()[0] for line in repr(best).splitlines()[-3:]]
    assert kinds == ["counted:", "proved:", "estimated,"]


@pytest.mark.slow
def test_the_estimate_holds_where_it_can_still_be_counted(little_work):
    """The floor of an ensemble errs on the safe side, so the estimate gives a little away."""
    best = pg.best_code(300, 1 / 2, 1e-6, max_frames=10**6, **SHORT)
    there, further = h.simulate(best.code, [best.erasure, 1.2 * best.erasure], 30, 10**7, seed=5)
    assert best.is_estimate and there.interval[1] < 1e-6 < further.interval[0]


@pytest.mark.parametrize(
    ("length", "fer", "max_frames", "is_counted"),
    [
        (48000, 1e-6, None, True),
        (1000, 1e-7, None, True),
        (1000, 1e-8, None, False),
        (1000, 1e-9, 2 * 10**10, True),
        (1000, 1e-3, 19_999, False),
    ],
)
def test_where_counting_ends(length, fer, max_frames, is_counted, monkeypatch):
    monkeypatch.setattr(best_code, "shortlist", lambda *_: [])
    monkeypatch.setattr(best_code, "best_confirmed", lambda *_: True)
    monkeypatch.setattr(beyond_counting, "best_by_estimate", lambda *_: False)
    assert pg.best_code(length, 1 / 2, fer, max_frames=max_frames) is is_counted


@pytest.mark.parametrize("length", [200, 211, 1000, 10**6])
def test_a_harmful_set_has_a_size_that_annealing_takes(length):
    for rate in 0.05, 0.5, 0.95:
        for fer in 1e-2, 1e-9, 1e-300:
            assert 2 <= beyond_counting.harmful_set(length, rate, fer) <= length // 4


def test_where_no_design_is_found_the_regular_codes_still_compete(little_work):
    best = pg.best_code(211, 0.9, 1e-12, steps=100, liftings=1, finalists=1)
    assert best.is_estimate and best.code.rate >= 0.9 and best.contenders[0].family == "regular"
