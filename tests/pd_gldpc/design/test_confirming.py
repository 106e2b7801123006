"""The counts by which `best_code` chooses and confirms, on curves that are known exactly."""

from types import SimpleNamespace

import pytest

import helpers as h
from helpers.support.workers import Engine
from pd_gldpc.design import beyond_counting, confirming, tally
from pd_gldpc.design.contenders import BestCode, Contender, Request
from pd_gldpc.design.tally import Tally
from pd_gldpc.prediction.stopping_sets import StoppingSets

ENGINE = Engine(workers=1, executor=None, checkpoint=None)
REQUEST = Request(2500, 1e-3, 20_000, 2, 7, ENGINE)
LIFTING = Contender("regular", h.Ensemble([[3, 3]]), 7)


@pytest.fixture
def counts(monkeypatch):
    """Count with no noise, and list the counts. A "code" has the FER erasure^power."""
    made = []

    def simulate(code, erasure, errors, frames, seed, **engine):
        made.append(SimpleNamespace(erasure=erasure, errors=errors, frames=frames, seed=seed))
        fer = erasure ** getattr(code, "power", 9)
        if fer * frames > errors:
            return [h.Point(erasure, round(errors / fer), errors, "errors")]
        return [h.Point(erasure, frames, round(fer * frames), "frames")]

    for module in tally, confirming, beyond_counting:
        monkeypatch.setattr(module, "simulate", simulate)
    return made


def code_of(power):
    return SimpleNamespace(power=power, length=2500)


def contender_of(power, hoped_for=None, lifting_seed=7):
    estimate = SimpleNamespace(erasure_at=lambda fer: hoped_for or fer ** (1 / power))
    return SimpleNamespace(
        ensemble=power,
        lifting_seed=lifting_seed,
        code=lambda length: code_of(power),
        estimate=lambda length: estimate,
    )


def test_a_confirmation_aims_four_and_a_half_deviations_below_the_fer():
    assert tally.aim_below(3e-3, 81) == pytest.approx(2e-3)


@pytest.mark.parametrize(
    ("erasure", "errors"), [(0.2, [16]), (0.05, [16]), (0.115, [16, 64]), (0.1, [16, 64, 100])]
)
def test_a_count_grows_fourfold_until_it_is_clear(erasure, errors, counts):
    Tally(1e-3, 1, ENGINE).until_clear(code_of(3), erasure)
    assert [(one.errors, one.frames) for one in counts] == [(n, 1000 * n) for n in errors]


@pytest.mark.parametrize(("power", "reach"), [(0.4, 3.16e-8), (1, 1e-3), (3, 0.1), (30, 0.794)])
def test_the_reach_is_found_to_a_hundredth_over_eight_decades(power, reach, counts):
    assert 0.975 * reach <= Tally(1e-3, 1, ENGINE).reach(code_of(power)) <= reach


@pytest.mark.parametrize(("power", "errors"), [(2, 1000), (5, 506), (9, 156), (30, 100)])
def test_a_flatter_curve_gets_more_errors_so_as_to_give_four_percent_away(power, errors, counts):
    fitted = Tally(1e-3, 1, ENGINE).fitted_to(code_of(power))
    assert fitted.errors == pytest.approx(errors, rel=0.1) and fitted.errors <= 1000


def test_of_equal_codes_the_first_is_best_and_no_channel_erases_more_than_all(counts):
    judge = Tally(1e-3, 1, ENGINE)
    assert judge.best_of([code_of(power) for power in (3, 6, 6, 4)]) == 1
    assert judge.surely_fails(code_of(3), 1.05) and counts[-1].erasure == 1
    assert not judge.surely_fails(code_of(3), 0.102)


def test_a_failed_tally_steps_down_ever_further_on_fresh_frames(counts, monkeypatch):
    monkeypatch.setattr(Tally, "reach", lambda *_: 0.5)
    point = Tally(1e-3, 4, ENGINE).confirmation(code_of(9))
    assert [one.erasure for one in counts] == [0.5, 0.495, 0.485, 0.471, 0.452]
    assert [one.seed for one in counts] == [5, 6, 7, 8, 9] and point.erasure == 0.452


def test_a_winner_is_confirmed_at_about_half_the_fer_on_a_grid(counts):
    point = confirming._confirmation(contender_of(9), REQUEST, 4)
    assert point.erasure == 0.4295 and len(counts) == 1  # 0.4296^9 is 1e-3 / 2.006
    assert (counts[0].errors, counts[0].frames) == (20, 20_000)


def test_a_failed_confirmation_steps_down_ever_further_on_fresh_frames(counts):
    point = confirming._confirmation(contender_of(9, hoped_for=0.4426), REQUEST, 4)
    assert [one.erasure for one in counts] == [0.4425, 0.4415, 0.4395, 0.4365, 0.4325]
    assert [one.seed for one in counts] == [4, 5, 6, 7, 8] and point.interval[1] <= 1e-3


def test_a_code_that_always_fails_is_given_up_at_no_erasures(counts):
    with pytest.raises(ValueError, match="fails even with no erasures"):
        confirming._confirmation(contender_of(0, hoped_for=0.002), REQUEST, 4)
    assert [one.erasure for one in counts] == [0.002, 0.001, 0]


@pytest.mark.parametrize(
    ("confirmed", "rivals", "holds"),
    [
        (0.45, [contender_of(7), contender_of(12, lifting_seed=8)], True),
        (0.45, [contender_of(7), contender_of(12)], False),
        (0.43, [], False),
    ],
)
def test_an_answer_holds_up_if_neither_it_nor_a_rival_goes_much_further(
    confirmed, rivals, holds, counts
):
    """The code reaches 0.464."""
    answer = BestCode(None, code_of(9), h.Point(confirmed, 1, 0, "frames"), [])
    assert confirming._holds_up(answer, rivals, REQUEST) == holds


def test_counting_alone_puts_the_winner_first_and_confirms_it_on_fresh_frames(counts):
    contenders = [contender_of(power) for power in (5, 9, 6, 7)]
    answer = confirming._by_counting(contenders, REQUEST, 4)
    assert [one.ensemble for one in answer.contenders] == [9, 5, 6, 7]
    assert 0.43 < answer.erasure < 0.464
    assert counts[0].seed == 4 and counts[-1].seed > 1000


@pytest.mark.parametrize(
    ("weights", "searches", "broken"),
    [((), 1, ()), ((10,), 1, ()), ((9,), 3, (9, 9)), ((4, 5, 6), 3, (4, 5, 4, 5))],
)
def test_harmful_sets_are_broken_one_for_a_thousand_bits_and_a_search_comes_last(
    weights, searches, broken, monkeypatch
):
    """Near 0.39, a set of 9 bits costs a fifth of the FER."""
    asked, sets = [], tuple(tuple(range(weight)) for weight in weights)

    def search(code, erasure, frames, seed, *_, **options):
        asked.append((frames, seed))
        assert LIFTING.estimate(2500).fer(erasure) == pytest.approx(0.003, rel=0.05)
        return StoppingSets(sets, weights)

    monkeypatch.setattr(confirming, "stopping_sets", search)
    monkeypatch.setattr(confirming, "breaking_swaps", lambda *_: [])
    mended = confirming._without_light_sets(LIFTING, REQUEST, 0.25, 4)
    assert asked == [(5000, 4), (5000, 5), (5000, 6)][:searches]
    assert (mended.broken, mended.weights) == (broken, weights)


def test_all_are_searched_the_finalists_counted_and_the_best_two_tried_again(counts, monkeypatch):
    searches = []

    def search(code, erasure, frames, seed, *_, **options):
        searches.append((frames, seed))
        return StoppingSets((), ())

    monkeypatch.setattr(confirming, "stopping_sets", search)
    monkeypatch.setattr(confirming, "_holds_up", lambda *_: True)
    answer = confirming.best_confirmed([LIFTING] * 4, [], REQUEST._replace(finalists=3))
    assert searches == [(1500, 7)] * 4 + [(6000, 10)] * 2 and len(answer.contenders) == 4
    assert [(one.frames, one.seed) for one in counts[:5]] == [(3000, 7)] * 3 + [(3000, 8)] * 2
    assert LIFTING.estimate(2500).fer(counts[0].erasure) == pytest.approx(5e-3, rel=0.05)
    assert counts[5].seed > 1000 and counts[5].frames == 20_000


@pytest.mark.parametrize(("confirming_frames", "frames"), [(10**10, 2 * 10**6), (10**5, 10**5)])
def test_a_cheap_count_aims_at_fifty_errors(confirming_frames, frames, counts):
    request = REQUEST._replace(confirming_frames=confirming_frames)
    beyond_counting._cheap_count(LIFTING, request, 1)
    (made,) = counts
    assert (made.frames, made.errors) == (frames, 100)
    assert LIFTING.estimate(2500).waterfall(made.erasure) * frames == pytest.approx(50, rel=0.05)


@pytest.mark.parametrize(
    ("weights", "proved"),
    [
        ((), "no stopping set of up to 14 bits"),
        ((12, 13), "2 minimal stopping sets of up to 14 bits, of which the lightest weighs 12"),
    ],
)
def test_an_answer_prints_what_is_known_of_its_winner(weights, proved):
    winner = LIFTING._replace(weights=weights, proved_up_to=14, predicted=0.25)
    point = h.Point(0.4, 1000, 3, "frames")
    estimated = repr(BestCode(winner.ensemble, None, point, [winner, LIFTING], is_estimate=True))
    assert f"proved: {proved}\n" in estimated and estimated.endswith("at erasure 0.2500")
    assert "confirmed at erasure 0.4000" in repr(BestCode(winner.ensemble, None, point, [winner]))
