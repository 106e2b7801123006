"""What a self-check says to a value, however it is written, and a teacher's own exercises."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from IPython.core.formatters import DisplayFormatter
from scipy import sparse
from typed_answers import RIGHT, TYPED, UNREADABLE, WRONG

from helpers.show.exercises import check
from helpers.show.replies import Exercise

TABLE = pd.DataFrame({"name": ["x", "y"], "fer": [0.5, 0.25]})


@pytest.mark.parametrize(("name", "text", "reply"), TYPED)
def test_an_answer_is_read_as_people_type_it(name, text, reply, capsys):
    mark = check(name, text)
    assert capsys.readouterr().out.startswith(reply)
    assert bool(mark) == (reply == RIGHT)


@pytest.mark.parametrize(
    ("name", "answer", "reply"),
    [
        ("2.3", [Fraction(2, 5)], RIGHT),
        ("2.3", [Decimal("0.4")], RIGHT),
        ("2.3", [np.float32(0.4)], RIGHT),
        ("2.3", [np.array([0.4])], RIGHT),
        ("1.1", [("below", 0.383)], RIGHT),
        ("1.1", ["below", 0.383], RIGHT),
        ("3.3", [-0, 75], UNREADABLE),  # as Python reads -0,75, which loses its sign
        ("1.2", [float("nan")], WRONG),
        ("1.2", [10**400], WRONG),
        ("1.2", [[7, 7]], UNREADABLE),
        ("1.2", [{7}], UNREADABLE),
        ("1.2", [7j], UNREADABLE),
        ("1.2", [print], UNREADABLE),
        *(("1.2", [nothing], "Not answered yet.") for nothing in (None, ..., "", " ")),
    ],
)
def test_an_answer_may_be_of_any_type(name, answer, reply):
    assert check(name, *answer).reply.startswith(reply)


def test_a_mark_adds_nothing_to_a_cells_output(capsys):
    mark = check("1.2", 7)
    assert DisplayFormatter().format(mark) == ({}, {})
    assert capsys.readouterr().out == "Correct.\n" and repr(mark) == "Mark('Correct.')"


@pytest.mark.parametrize(
    ("expected", "right", "wrong"),
    [
        (20, [20, 20.0, "20", "40/2"], [19, 20.001, None, "twenty", [20, 20]]),
        (0, [0, "0%"], [1e-9, None]),
        (0.3, [0.1 + 0.2], [0.3001]),
        (2**80, [2**80], [2**80 + 1]),
        (False, [False, np.False_], [True, None, "False"]),
        ([1, 2], [[1, 2], (1, 2), np.array([1.0, 2])], [[2, 1], [1], 1, [[1, 2]], "1, 2"]),
        ("Peeling", [" peeling"], ["ML", 3]),
        ({3, 4}, [{4, 3}], [{3}, [3, 4], np.array([3, 4])]),
        ([[1], [2, 3]], [[[1], [2, 3]]], [[[1], [2]]]),
        ({"r": 0.3}, [{"r": 0.1 + 0.2}], [{"r": 0.31}, {"s": 0.3}, {"r": 0.3, "s": 1}, [0.3]]),
        ({"r": np.array([1, 2])}, [{"r": [1, 2]}], [{"r": [2, 1]}]),
        ((1, np.arange(3)), [(1, np.arange(3))], [(1, np.arange(2)), (2, np.arange(3)), 1]),
        ([1, np.nan], [[1, np.nan]], [[1, 0]]),
        (np.array(["a", "b"]), [np.array(["a", "b"]), ["A", "B"]], [["b", "a"], "ab"]),
        (sparse.eye(2), [sparse.eye(2), np.eye(2)], [sparse.eye(3), np.ones((2, 2))]),
        (
            pd.Series({"a": 1, "b": 2}),
            [pd.Series({"b": 2, "a": 1}), {"a": 1, "b": 2}, [1, 2]],
            [pd.Series({"b": 1, "a": 2}), [2, 1]],
        ),
        (TABLE, [TABLE.copy(), TABLE[["fer", "name"]]], [TABLE[["name"]], TABLE.assign(fer=1), 2]),
    ],
)
def test_a_teacher_may_expect_any_value(expected, right, wrong):
    assert all(check("week 2", answer, expected=expected) for answer in right)
    assert not any(check("week 2", answer, expected=expected) for answer in wrong)


def test_her_value_comes_before_a_bundled_one_and_may_have_a_tolerance():
    assert check("1.2", 8, expected=8)
    assert check("mine", [1.09, 2], expected=[1, 2], tolerance=0.1)
    assert check("mine", {"r": 1.09}, expected={"r": 1}, tolerance=0.1)
    assert not check("mine", 1.11, expected=1, tolerance=0.1)


@pytest.mark.parametrize(
    ("answer", "reply"),
    [(0.33, "Close: give"), (0.33333333, "Close: give"), (0.3, WRONG), (0.34, WRONG)],
)
def test_a_rounded_value_hears_about_digits(answer, reply):
    assert check("mine", answer, expected=1 / 3).reply.startswith(reply)


def test_she_may_give_a_function_and_its_inputs():
    assert check("mine", lambda n: n**2, expected=lambda n: n * n, inputs=range(5))
    assert check("mine", lambda a, b: b + a, expected=np.add, inputs=[(1, 2), (3, 4)])
    assert check("mine", lambda bits: set(bits), expected=set, inputs=[[1, 1], [2, 3]])
    assert check("mine", round, expected=float, inputs=[1.2], tolerance=0.25)
    assert not check("mine", round, expected=float, inputs=[1.2], tolerance=0)


@pytest.mark.parametrize(
    ("keywords", "said"),
    [
        ({}, "give its right answer as expected="),
        ({"expected": abs}, "give the inputs"),
        ({"expected": abs, "inputs": []}, "give the inputs"),
        ({"expected": 3, "inputs": [1]}, "expected must be your own function"),
        ({"tolerance": 0.1}, "with expected="),
        ({"inputs": [1]}, "with expected="),
        ({"expected": 3, "tolerance": -0.5}, "tolerance must be a number from 0"),
    ],
)
def test_her_own_slip_is_an_error_and_no_reply(keywords, said):
    with pytest.raises(ValueError, match=said):
        check("week 2", abs, **keywords)


def test_the_notebooks_of_the_first_release_check_with_an_exercise_of_their_own(capsys):
    exercise = Exercise(0.5, tolerance=0.01)
    marks = [exercise.check(answer) for answer in (None, 0.505, 0.6)]
    assert list(map(bool, marks)) == [False, True, False]
    assert capsys.readouterr().out.splitlines() == [mark.reply for mark in marks]
