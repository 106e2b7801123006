"""The self-checks take the answers that are worked out here, and refuse the usual mistakes."""

from collections import Counter
from functools import cache
from itertools import combinations
from math import comb, exp, floor, sqrt

import numpy as np
import plain
import pytest

import helpers as h
from helpers.show import exercises

# The right answer to each exercise, and how far from it an answer may be.
NUMBERS = {
    "1.1": (0.38345, 5e-4),
    "1.2": (7, 0),  # the lines of the Fano plane
    "2.1": (2 * 10 * 4, 0),
    "2.3": (0.4, 1e-3),
    "3.1": (7, 0),  # the edges of a tree on 8 rows
    "3.2": (3, 0),
    "3.3": (-3 / 4, 0.01),
    "4.1": (188, 0),
    "4.2": (3 / 191, 1e-4),
    "5.1": (0, 0),  # 0.4594 against 0.4556
    "5.2": ((69 + 64 / 15) / 16, 0.005),
    "6.1": (sqrt(0.47 * 0.53 / 48000), 1e-4),
    "6.2": (1 - 0.025**0.0001, 1e-5),
    "7.2": (120, 0),
    "8.1": (exp(-2), 0.01),
    "9.1": (10**-0.05, 0.005),
    "10.1": (22 / 45, 5e-4),
    "10.2": (5 * 47, 0),
    "11.1": (0.0003145728 + 0.00033554432, 1e-5),
    "11.2": (32000, 0),
    "12.1": (2 / comb(8, 4), 1e-3),
    "12.2": (8, 0),
    "13.1": (8, 0),
}


@pytest.fixture
def passes(capsys):
    def is_accepted(name, answer):
        mark = exercises.check(name, answer)
        said = capsys.readouterr().out
        assert said.strip() and bool(mark) == (said == "Correct.\n")
        return bool(mark)

    return is_accepted


@pytest.mark.parametrize("name", NUMBERS)
def test_a_number_passes_just_within_its_tolerance(name, passes):
    right, tolerance = NUMBERS[name]
    assert exercises.EXERCISES[name].expected() == pytest.approx(right, rel=2e-5)
    for sign in -1, 1:
        assert passes(name, right + sign * 0.9 * tolerance)
        assert not passes(name, right + sign * (1.1 * tolerance or 0.01))


@pytest.mark.parametrize(("name", "against"), [("1.1", 0.42944), ("9.1", 1)])
def test_a_prediction_is_against_the_number_that_the_question_names(name, against):
    assert exercises.EXERCISES[name].against == pytest.approx(against, abs=1e-5)


def test_the_best_column_to_dope_has_a_higher_threshold_than_any_other(passes):
    base = h.design("Divsalar 4x8").base
    tried = [h.Ensemble(base, {j: h.hamming(15)}, {j: 8 / 15}) for j in range(8)]
    (best,) = (j for j in range(8) if passes("7.1", j))
    best_threshold = h.threshold(tried.pop(best))
    assert all(h.threshold(other) < best_threshold for other in tried)


def test_the_loss_without_doping_is_the_difference_of_two_thresholds(passes):
    loss = 0.4901 - h.threshold(h.Ensemble(h.design("rate_1_2").base))
    assert passes("8.2", loss - 8e-4) and passes("8.2", loss + 8e-4)
    assert not passes("8.2", loss + 1.2e-3)


def test_only_the_exercises_that_take_a_threshold_of_a_design_need_python():
    numbers = {n: e for n, e in exercises.EXERCISES.items() if isinstance(e, exercises.Number)}
    assert {name for name in numbers if numbers[name].needs_python} == {"5.1", "7.1", "8.2"}


def is_stopping_set(matrix, bits):
    return all(sum(row[bit] for bit in bits) != 1 for row in matrix)


@cache
def regular_threshold(bit_degree, check_degree):
    x = np.linspace(0.001, 1, 2000)
    return min(x / (1 - (1 - x) ** (check_degree - 1)) ** (bit_degree - 1))


def doped_rate(rows, columns, doped, component):
    return 1 - (rows + doped * (1 - component.dimension / component.length)) / columns


def has_cycle(pairs):
    """Some of the pairs meet every row an even number of times."""
    subsets = (some for size in range(len(pairs)) for some in combinations(pairs, size + 1))
    return any(not (np.bincount(np.ravel(some)) % 2).any() for some in subsets)


def distribution_rate(variable, check):
    assert sum(variable.values()) == sum(check.values()) == 1
    bits = sum(share / degree for degree, share in variable.items())
    return 1 - sum(share / degree for degree, share in check.items()) / bits


def mutate(a, b, c, scale, largest):
    entries = zip(a.flat, b.flat, c.flat, strict=True)
    mutant = [floor(x + scale * (y - z) + 0.5) for x, y, z in entries]
    return np.reshape([min(max(entry, 0), largest) for entry in mutant], a.shape)


def least_fer(length, dimension, erasure):
    too_many = range(length - dimension + 1, length + 1)
    return sum(comb(length, e) * erasure**e * (1 - erasure) ** (length - e) for e in too_many)


def ml_recovers(matrix, bits):
    return plain.rank(matrix[:, bits]) == len(bits)


def has_cycle_by_a_label_that_changes(pairs):
    """It follows the hint, but looks the old label up again while it overwrites that."""
    piece = {row: row for pair in pairs for row in pair}
    for top, bottom in pairs:
        if piece[top] == piece[bottom]:
            return True
        for row in piece:
            if piece[row] == piece[top]:
                piece[row] = piece[bottom]
    return False


def has_an_obvious_cycle(pairs):
    has_loop = any(top == bottom for top, bottom in pairs)
    has_twins = len(set(map(frozenset, pairs))) < len(pairs)
    return has_loop or has_twins or len(pairs) >= len(set(np.ravel(pairs)))


def threshold_in_20_rounds(bit_degree, check_degree):
    return h.threshold(h.Ensemble(np.ones((bit_degree, check_degree))), 20)


FUNCTIONS = {
    "1.3": is_stopping_set,
    "1.4": regular_threshold,
    "2.2": doped_rate,
    "2.4": lambda p, mu: 1 - (1 - p) ** (mu - 1),
    "3.4": has_cycle,
    "4.3": distribution_rate,
    "5.3": mutate,
    "6.3": least_fer,
    "9.2": lambda a, b: (a + b) / (1 + a * b),
    "13.2": ml_recovers,
}


def test_every_exercise_is_solved_here():
    assert {*NUMBERS, *FUNCTIONS, "7.1", "8.2"} == set(exercises.EXERCISES)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_passes_just_within_its_tolerance(name, passes):
    tolerance = 1e-3 if name == "1.4" else 1e-9
    right = FUNCTIONS[name]
    assert passes(name, right)
    assert passes(name, lambda *case: np.add(right(*case), 0.9 * tolerance))
    assert not passes(name, lambda *case: np.add(right(*case), 1.1 * tolerance))


MISTAKES = {
    "only codewords stop": ("1.3", lambda H, bits: not (H[:, bits].sum(axis=1) % 2).any()),
    "any three bits stop": ("1.3", lambda H, bits: len(bits) >= 3),
    "every check must be met": ("1.3", lambda H, bits: (H[:, bits].sum(axis=1) >= 2).all()),
    "the rate is always 1/2": ("1.4", lambda bit, check: regular_threshold(bit, 2 * bit)),
    "bits always have degree 3": ("1.4", lambda bit, check: regular_threshold(3, check)),
    "one column is doped": ("2.2", lambda m, n, doped, code: doped_rate(m, n, 1, code)),
    "there is one component": ("2.2", lambda m, n, doped, code: 1 - (m + doped * 4 / 15) / n),
    "a bit hears itself": ("2.4", lambda p, mu: 1 - (1 - p) ** mu),
    "silent and known are swapped": ("2.4", lambda p, mu: 1 - p ** (mu - 1)),
    "a double edge is no cycle": (
        "3.4",
        lambda pairs: has_cycle([p for p in pairs if p[0] != p[1]]),
    ),
    "twins are one": ("3.4", lambda pairs: has_cycle(list({tuple(sorted(p)) for p in pairs}))),
    "the graph is in one piece": ("3.4", lambda pairs: len(pairs) >= len(set(np.ravel(pairs)))),
    "a cycle is short": ("3.4", lambda pairs: has_cycle(pairs[:3])),
    "two known rows close a cycle": (
        "3.4",
        lambda pairs: any(
            a == b or {a, b} <= set(np.ravel(pairs[:k])) for k, (a, b) in enumerate(pairs)
        ),
    ),
    "shares are of nodes": (
        "4.3",
        lambda variable, check: 1 - sum(d * variable[d] for d in variable) / max(check),
    ),
    "checks have one degree": ("4.3", lambda v, check: distribution_rate(v, {max(check): 1})),
    "it is rounded down": ("5.3", lambda a, b, c, f, top: np.clip((a + f * (b - c)) // 1, 0, top)),
    "there is no top": ("5.3", lambda a, b, c, f, top: mutate(a, b, c, f, 99)),
    "there is no floor": ("5.3", lambda a, b, c, f, top: np.minimum(np.rint(a + f * (b - c)), top)),
    "n - k erasures are too many": ("6.3", lambda n, k, erasure: least_fer(n, k + 1, erasure)),
    "k stands for n - k": ("6.3", lambda n, k, erasure: least_fer(n, n - k, erasure)),
    "the ratio is upside down": ("9.2", lambda a, b: (1 + a * b) / (a + b)),
    "it is the rule of a bit": ("9.2", lambda a, b: a * b),
    "only the first rows count": ("1.3", lambda H, bits: is_stopping_set(H[:3], bits)),
    "no check may have one or three": ("1.3", lambda H, bits: set(H[:, bits].sum(1)) <= {0, 2, 4}),
    "it stops too early": ("1.4", threshold_in_20_rounds),
    "it is the capacity": ("1.4", lambda bit, check: bit / check),
    "a node adds three rows": ("2.2", lambda m, n, k, code: 1 - (m + 3 * k / code.length) / n),
    "the dimension counts": (
        "2.2",
        lambda m, n, k, code: 1 - (m + k * code.dimension / code.length) / n,
    ),
    "the first order will do": ("2.4", lambda p, mu: min((mu - 1) * p, 1)),
    "a label changes in its loop": ("3.4", has_cycle_by_a_label_that_changes),
    "a cycle is obvious": ("3.4", has_an_obvious_cycle),
    "a cycle has at most four pairs": (
        "3.4",
        lambda pairs: any(map(has_cycle, combinations(pairs, min(4, len(pairs))))),
    ),
    "degrees are averaged": (
        "4.3",
        lambda v, c: 1 - sum(d * v[d] for d in v) / sum(d * c[d] for d in c),
    ),
    "two degrees are all": (
        "4.3",
        lambda v, c: 1 - sum(c[d] / d for d in list(c)[:2]) / sum(v[d] / d for d in list(v)[:2]),
    ),
    "the top is always 5": ("5.3", lambda a, b, c, f, top: mutate(a, b, c, f, 5)),
    "all erased is left out": ("6.3", lambda n, k, e: least_fer(n, k, e) - e**n),
    "one term is all": ("6.3", lambda n, k, e: least_fer(n, k, e) - least_fer(n, k - 1, e)),
    "the smaller one decides": ("9.2", min),
    "there are enough rows": ("13.2", lambda H, bits: len(bits) <= len(H)),
    "peeling can start": ("13.2", lambda H, bits: not is_stopping_set(H, bits)),
    "the bits are no codeword": ("13.2", lambda H, bits: (H[:, bits].sum(axis=1) % 2).any()),
    "the rank is over the reals": (
        "13.2",
        lambda H, bits: np.linalg.matrix_rank(H[:, bits]) == len(bits),
    ),
}


def test_every_function_has_several_mistakes_here():
    assert min(Counter(name for name, _ in MISTAKES.values())[name] for name in FUNCTIONS) >= 3


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_usual_mistake_does_not_pass(mistake, passes):
    assert not passes(*MISTAKES[mistake])


def test_a_function_that_spoils_its_arguments_spoils_no_later_check(passes):
    def spoiling(pairs):
        answer = has_cycle(pairs)
        pairs.clear()
        return answer

    assert passes("3.4", spoiling) and passes("3.4", has_cycle)


def test_a_number_does_not_pass_for_a_function(passes):
    assert not passes("2.4", 0.5)


def test_an_unknown_exercise_is_refused():
    with pytest.raises(ValueError, match="an exercise's name"):
        exercises.check("99.1", 1)


def test_no_setting_of_the_slider_at_which_decoding_is_stuck_passes(passes):
    assert passes("1.1", 0.383) and not passes("1.1", 0.384)


def test_a_solution_is_folded_and_never_says_correct(monkeypatch, capsys):
    shown = []
    monkeypatch.setattr(exercises, "display", shown.append)
    exercises.show_solution("1.1", 0.383447)
    exercises.show_solution("9.1", 0.89125)
    exercises.show_solution("11.2", 32000.0)
    exercises.show_solution("9.2", FUNCTIONS["9.2"])
    assert list(map(repr, shown)) == [
        "The answer is 0.3834, which is below 0.4294.",
        "The answer is 0.8912, which is below 1.",
        "The answer is 32000.",
        "For example, a=0.5, b=0.2 gives 0.6364.",
    ]
    assert shown[2]._repr_html_().startswith("<details><summary>")
    assert not capsys.readouterr().out
    with pytest.raises(ValueError, match="solution of exercise 1.2 does not pass"):
        exercises.show_solution("1.2", 8)
