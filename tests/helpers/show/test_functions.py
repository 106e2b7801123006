"""What a self-check says to a function that is unfinished, wrong or broken."""

import sys

import nbclient
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from helpers.show.exercises import EXERCISES, Function, check


def untouched(p, mu):
    return None


def only_described(p, mu):
    """To do."""


def as_nbgrader_leaves_it(p, mu):
    raise NotImplementedError()


def printing(p, mu):
    print(1 - (1 - p) ** (mu - 1))


def without_its_last_return(p, mu):
    if mu == 2:
        return p


def raising(p, mu):
    return p / (mu - 2)


def long_winded(p, mu):
    raise KeyError("word " * 1000)


@pytest.mark.parametrize(
    ("function", "reply"),
    [
        *((stub, "Not answered yet.") for stub in (None, untouched, only_described)),
        (as_nbgrader_leaves_it, "Not answered yet."),
        (printing, "Not yet: for p=0.5, mu=2 yours prints, but returns nothing."),
        (without_its_last_return, "Not yet: for p=0.5, mu=3 yours returns nothing. Does every"),
        (raising, "Not yet: for p=0.5, mu=2 yours raises ZeroDivisionError: "),
        (long_winded, "Not yet: for p=0.5, mu=2 yours raises KeyError: 'word word"),
        (lambda p, mu: sys.exit(), "Not yet: for p=0.5, mu=2 yours raises SystemExit."),
        (lambda p: p, "Not yet: for x=0.5, mu=2 yours raises TypeError: "),
        (lambda chance, n: 1, "Not yet: for chance=0.5, n=2 yours gives 1."),
        (lambda *both: "0.5", "Not yet: for x=0.5, mu=2 yours gives '0.5'."),
        (
            lambda p, mu: np.linspace(0, 1, 2000),
            "Not yet: for p=0.5, mu=2 yours gives an array of shape (2000,), where a single value",
        ),
        (lambda p, mu: list(range(9999)), "Not yet: for p=0.5, mu=2 yours gives [0, 1, 2, "),
        (
            lambda p, mu: round(1 - (1 - p) ** (mu - 1), 3),
            "Close: for p=0.5, mu=5 yours gives 0.938. Keep more digits.",
        ),
        (0.5, "This one wants the function itself"),
    ],
)
def test_the_reply_names_the_fault_and_its_input_in_a_line_or_two(function, reply, capsys):
    assert not check("2.4", function)
    (said,) = capsys.readouterr().out.splitlines()
    assert said.startswith(reply) and len(said) < 220


def test_a_function_that_is_close_at_first_but_wrong_later_hears_nothing_of_digits():
    mark = check("mine", lambda x: x, expected=np.sin, inputs=[0.1, 0.2, 1])
    assert mark.reply == "Not yet: for x=1 yours gives 1."


def test_a_right_function_may_print_as_it_works(capsys):
    def talking(p, mu):
        print("working")
        return 1 - (1 - p) ** (mu - 1)

    assert check("2.4", talking) and capsys.readouterr().out == "Correct.\n"


def test_a_matrix_is_shown_whole_if_it_is_small():
    mark = check("1.3", lambda H, bits: True)
    assert mark.reply.startswith("Not yet: for H=[[") and "]], bits=[0] yours" in mark.reply
    assert "where the shape (6,) is wanted" in check("5.3", lambda *_: 0).reply


def test_ctrl_c_still_stops_an_endless_function():
    def interrupted(p, mu):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        check("2.4", interrupted)


@pytest.mark.parametrize("name", [n for n in EXERCISES if isinstance(EXERCISES[n], Function)])
def test_a_lazy_function_does_not_pass(name):
    for guess in 0, 1, "text":
        assert check(name, lambda *_, guess=guess: guess).reply.startswith("Not yet")


@pytest.mark.parametrize("weights", [[8, 10, 12], [24, 30, 40]])
@pytest.mark.parametrize("wrong", [lambda w: 0, lambda w: 2 * 0.4**w, lambda w: w * 0.3**w])
def test_a_wrong_function_is_neither_right_nor_close_just_since_all_is_tiny(wrong, weights):
    assert check("floor", wrong, expected=lambda w: 0.4**w, inputs=weights).reply[:7] == "Not yet"
    assert check("floor", lambda w: 2**w / 5**w, expected=lambda w: 0.4**w, inputs=weights)


@pytest.mark.slow
def test_what_a_function_draws_or_displays_is_not_shown(tmp_path):
    source = """
from matplotlib import pyplot as plt
from helpers.show.exercises import check
def drawing(n):
    plt.plot([n])
    plt.show()
    display(n)
    plt.plot([n])
    return n
check("mine", drawing, expected=int, inputs=range(3))"""
    notebook = new_notebook(cells=[new_code_cell(source)])
    (output,) = nbclient.execute(notebook, cwd=str(tmp_path)).cells[0].outputs
    assert output.text == "Correct.\n"
