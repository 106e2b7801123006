"""Reading a comparison of doping, and telling which side is ahead."""

import pytest

import helpers as h
from helpers.files import records
from pd_gldpc.verdicts.doping_comparisons import Interval, outcomes, winner


def search(side, threshold):
    return {
        "side": side,
        "ensemble": records.from_ensemble(h.Ensemble([[3, 3]])),
        "threshold": threshold,
        "distance ratio": 0.02,
        "seconds": 1,
        "points": [{"errors": 10, "frames": 100}, {"errors": 3, "frames": 10}],
    }


def sides_with(doped, undoped):
    rows = [search("doped", value) for value in doped]
    rows += [search("undoped", value) for value in undoped]
    return outcomes({"made up": rows}, "made up")


def test_each_search_goes_to_its_side_with_the_mean_fer_of_its_liftings():
    sides = sides_with([0.45], [0.41, 0.42])
    assert [outcome.threshold for outcome in sides["undoped"]] == [0.41, 0.42]
    assert sides["doped"][0].fer == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("low", "high", "ahead"),
    [(0.1, 0.2, "doped"), (0, 0.2, "neither"), (-0.2, 0, "neither"), (-0.2, -0.1, "undoped")],
)
def test_a_side_is_ahead_only_if_no_gain_of_zero_fits(low, high, ahead):
    assert Interval(low, high).ahead == ahead


def test_the_higher_scores_win_unless_lower_ones_are_better():
    sides = sides_with([5, 6, 7, 8], [1, 2, 3, 4])
    assert winner(sides, "threshold") == "doped"
    assert winner(sides, "threshold", lower_wins=True) == "undoped"
    assert winner(sides_with([1, 3, 5, 7], [2, 4, 6, 8]), "threshold") == "neither"
