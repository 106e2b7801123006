"""The notebooks' self-checks. The right answers are computed here, out of the student's sight."""

from collections.abc import Callable, Iterable
from copy import deepcopy
from html import escape
from typing import Any, NamedTuple

import numpy as np
from IPython.display import display
from scipy import stats

import helpers as h
from helpers.codes.packed import eliminate, pack
from helpers.erasure.limit import singleton_bound
from helpers.show import inputs as tried
from helpers.show.functions import Function, briefly
from helpers.show.replies import CORRECT, Exercise, Mark, said
from helpers.study import paper
from helpers.study.catalogue import design
from helpers.support.compiled import Array
from helpers.support.counting import exact_interval
from helpers.support.validation import real


class Number(NamedTuple):
    """An exercise whose answer is a number, or a list of them."""

    expected: Callable[[], object]
    tolerance: float = 0.0
    against: float | None = None  # it is first to be predicted as "above" or "below" this
    needs_python: bool = False  # the book and a calculator do not suffice, so it gets no box there
    out_of: int | None = None  # the total, if the question asks how many of that

    def exercise(self) -> Exercise:
        """Its self-check."""
        return Exercise(self.expected(), self.tolerance, self.against, self.out_of)

    def reply_to(self, answer: object) -> str:
        """The reply to an `answer` of any type."""
        return self.exercise().reply_to(answer)


def _is_stopping_set(matrix: Array, bits: list[int]) -> bool:
    received = np.zeros(matrix.shape[1], int)
    received[bits] = h.ERASED
    return bool((h.decode(h.Code(matrix), received) == received).all())


def _ml_recovers(matrix: Array, bits: list[int]) -> bool:
    return bool((eliminate(pack(matrix[:, bits].T), len(matrix)) >= 0).all())


def _regular_threshold(bit_degree: int, check_degree: int) -> float:
    return h.Distribution({bit_degree: 1}, {check_degree: 1}).threshold


def _doped(rows: int, columns: int, doped: int, component: h.ComponentCode) -> h.Ensemble:
    return h.Ensemble(np.ones((rows, columns)), dict.fromkeys(range(doped), component))


def _doped_rate(rows: int, columns: int, doped_columns: int, component: h.ComponentCode) -> float:
    return _doped(rows, columns, doped_columns, component).rate


def _added_rows(code: h.Code) -> int:
    return int(code.parity_check.shape[0] - code.checks.shape[0])


def _spc_answer(x: float, mu: int) -> float:
    return float(h.single_parity_check(mu).transfer(x))


def _largest_forest(rows: int) -> int:
    ring = np.eye(rows, dtype=int) + np.roll(np.eye(rows, dtype=int), 1, axis=0)
    sizes = range(rows + 1)
    return max(k for k in sizes if h.theorem_1(h.Ensemble(np.c_[ring[:, :k], [3] * rows])))


def _has_cycle(pairs: list[tuple[int, int]]) -> bool:
    rows = 1 + max(map(max, pairs))
    columns = [np.bincount(pair, minlength=rows) for pair in pairs]
    return not h.theorem_1(h.Ensemble(np.column_stack([*columns, [3] * rows])))


def _lowest_ratio(bit_degrees: list[int]) -> int:
    return min(bit_degrees, key=lambda degree: h.distance_ratio(h.Ensemble([[degree, degree]])))


def _mutant(a: Array, b: Array, c: Array, scale: float, largest: int) -> Array:
    return np.clip(np.rint(a + scale * (b - c)), 0, largest)


def _best_in_50_iterations() -> object:
    return np.argmax([h.threshold(design(name), 50) for name in ("Divsalar 4x8", "C2 8x16")])


def _best_column_to_dope(name: str) -> object:
    """Each column of the undoped design is tried, and punctured back to the same rate."""
    plain = design(name)
    columns = range(plain.base.shape[1])
    doped = [h.Ensemble(plain.base, {j: h.hamming(15)}).punctured_to(plain.rate) for j in columns]
    return np.argmax([h.threshold(ensemble) for ensemble in doped])


def _noise_deviation(ebn0: float, rate: float) -> float:
    return float((2 * rate * 10 ** (ebn0 / 10)) ** -0.5)


def _loss_without_doping(name: str) -> float:
    return h.threshold(design(name)) - h.threshold(h.Ensemble(design(name).base))


def _ratio_answer(a: float, b: float) -> float:
    t = (1 - a) / (1 + a) * (1 - b) / (1 + b)
    return (1 - t) / (1 + t)


EXERCISES: dict[str, Number | Function] = {
    "1.1": Number(lambda: h.threshold(h.Ensemble([[4, 4]])), 5e-4, _regular_threshold(3, 6)),
    "1.2": Number(lambda: h.hamming(7).weights[3], out_of=35),
    "1.3": Function(_is_stopping_set, list(tried.erasure_patterns())),
    "1.4": Function(_regular_threshold, list(tried.regular_degrees()), 1e-3),
    "2.1": Number(lambda: _added_rows(h.lift(design("C2 8x16"), 150, method="random"))),
    "2.2": Function(_doped_rate, list(tried.doped_sizes())),
    "2.3": Number(lambda: design("C2 4x12").puncturing[0], 1e-3),
    "2.4": Function(_spc_answer, list(tried.silent_bits())),
    "3.1": Number(lambda: _largest_forest(8)),
    "3.2": Number(lambda: _lowest_ratio([3, 4, 5])),
    "3.3": Number(
        lambda: h.small_weight_exponent(
            h.Ensemble([[2, 2]], dict.fromkeys([0, 1], h.extended_hamming(8)))
        ),
        0.01,
    ),
    "3.4": Function(_has_cycle, list(tried.pairs_of_rows())),
    "4.1": Number(lambda: len(h.protograph(paper.counts(5), 3).base)),
    "4.2": Number(lambda: h.protograph(paper.counts(5), 3).doping_ratio, 1e-4),
    "4.3": Function(
        lambda variable, check: h.Distribution(variable, check).rate, list(tried.distributions())
    ),
    "5.1": Number(_best_in_50_iterations, needs_python=True),
    "5.2": Number(lambda: design("C2 8x16").average_degree, 0.005),
    "5.3": Function(_mutant, list(tried.mutations())),
    "6.1": Number(lambda: float(np.sqrt(stats.binom.var(48000, 0.47)) / 48000), 1e-4),
    "6.2": Number(lambda: exact_interval(0, 10_000)[1], 1e-5),
    "6.3": Function(
        lambda length, dimension, erasure: singleton_bound(length, dimension, erasure)[0],
        list(tried.code_sizes()),
    ),
    "7.1": Number(lambda: _best_column_to_dope("Divsalar 4x8"), needs_python=True),
    "7.2": Number(lambda: design("later, two codes").lifting_step),
    "8.1": Number(lambda: float(stats.expon.sf(0.002, scale=0.001)), 0.01),
    "8.2": Number(lambda: _loss_without_doping("rate_1_2"), 1e-3, needs_python=True),
    "9.1": Number(lambda: _noise_deviation(1.0, 1 / 2), 0.005, against=1),
    "9.2": Function(_ratio_answer, list(tried.ratios())),
    "10.1": Number(lambda: _doped(4 * 3, 8 * 3, 1, h.hamming(15)).rate, 5e-4),
    "10.2": Number(lambda: design("C2 4x12").split(5).base.sum()),
    "11.1": Number(lambda: sum(0.4**weight for weight in [10] * 3 + [12] * 20), 1e-5),
    "11.2": Number(lambda: 2000 * 4**2),
    "12.1": Number(lambda: stats.mannwhitneyu([1, 2, 3, 4], [5, 6, 7, 8]).pvalue, 1e-3),
    "12.2": Number(lambda: h.hamming(15).dual_words.sum() / 15),
    "13.1": Number(lambda: 2 ** (1000 - 997)),
    "13.2": Function(_ml_recovers, list(tried.erasure_patterns())),
}


def _own_exercise(
    expected: Any, inputs: Iterable[object] | None, tolerance: float | None
) -> Number | Function:
    """A teacher's exercise, from the keywords of `check`."""
    if tolerance is not None:
        tolerance = real(tolerance, "tolerance", 0, np.inf)
    if not callable(expected):
        if inputs is not None:
            raise ValueError("inputs are for a function, so expected must be your own function")
        return Number(lambda: expected, tolerance or 0.0)
    listed = [] if inputs is None else inputs
    cases = [case if isinstance(case, tuple) else (case,) for case in listed]
    if not cases:
        raise ValueError("expected is a function, so give the inputs on which to try it")
    if tolerance is None:  # her values may be tiny, as error rates are
        return Function(expected, cases, 1e-15, relative=1e-9)
    return Function(expected, cases, tolerance)


def _bundled(name: str) -> Number | Function:
    if name not in EXERCISES:
        raise ValueError(
            f"{name!r} is not an exercise's name, as '1.1' is. For an exercise of your own, give "
            "its right answer as expected=..."
        )
    return EXERCISES[name]


def check(
    name: str,
    answer: object,
    *more: object,
    expected: object = None,
    inputs: Iterable[object] | None = None,
    tolerance: float | None = None,
) -> Mark:
    """Say whether `answer` solves an exercise, without giving the right one away.

    Parameters
    ----------
    name : str
        Number of a bundled exercise, such as "1.2". With `expected`, any name will do.
    answer : object
        Student's value or function. A number may also be text, such as "2/5" or "40%".
    *more : object
        Rest of an answer in parts, such as a number after a prediction.
    expected : object, optional
        Right answer to an exercise of your own, or a function that solves it.
    inputs : list, optional
        Inputs on which to compare with that function. A tuple stands for several arguments.
    tolerance : float, optional
        Largest distance from `expected` that passes. By default a value must be exact, and a
        function right to nine digits.

    Returns
    -------
    Mark
        Object that is true only for a right answer, and that a notebook does not show.

    Examples
    --------
    >>> assert check("week 2", "40/2", expected=20)
    Correct.
    >>> mark = check("week 3", lambda n: 2 * n, expected=lambda n: n * n, inputs=range(5))
    Not yet: for n=1 yours gives 2.
    """
    if expected is not None:
        exercise = _own_exercise(expected, inputs, tolerance)
    elif inputs is not None or tolerance is not None:
        raise ValueError("inputs and tolerance are for an exercise of your own, with expected=...")
    else:
        exercise = _bundled(name)
    return said(exercise.reply_to((answer, *more) if more else answer))


class _Folded:
    """A sentence that a notebook shows only when it is clicked."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return f"<details><summary>The solution's answer</summary>{escape(self._text)}</details>"


def show_solution(name: str, solution: Any) -> None:
    """Show, folded, what the worked `solution` of a bundled exercise gives. It must be right."""
    exercise = _bundled(name)
    if (reply := exercise.reply_to(solution)) != CORRECT:
        raise ValueError(f"the worked solution of exercise {name} does not pass. {reply}")
    if isinstance(exercise, Function):
        case = exercise.cases[len(exercise.cases) // 5]
        given = np.asarray(solution(*deepcopy(case)))
        shown = f"{given:.4g}" if given.dtype.kind == "f" and not given.ndim else briefly(given)
        display(_Folded(f"For example, {exercise.described(case, solution)} gives {shown}."))
        return
    words = [f"{solution:.4g}" if exercise.tolerance else f"{solution:g}"]
    if exercise.against is not None:
        side = "above" if solution > exercise.against else "below"
        words.append(f"which is {side} {exercise.against:.4g}")
    display(_Folded(f"The answer is {', '.join(words)}."))
