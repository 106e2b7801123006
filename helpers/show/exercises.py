"""The notebooks' self-checks. The right answers are computed here, out of the student's sight."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import stats

import helpers as h
from helpers.erasure.limit import singleton_bound
from helpers.show.notebook import Exercise, is_close
from helpers.study import paper
from helpers.study.catalogue import design
from helpers.support.compiled import Array
from helpers.support.counting import exact_interval
from helpers.support.validation import one_of


class Number(NamedTuple):
    """An exercise whose answer is a number, or a list of them."""

    expected: Callable[[], object]
    tolerance: float = 0.0
    against: float | None = None  # it is first to be predicted as "above" or "below" this
    needs_python: bool = False  # the book and a calculator do not suffice, so it gets no box there

    def exercise(self) -> Exercise:
        """Its self-check."""
        return Exercise(self.expected(), self.tolerance, self.against)


class Function(NamedTuple):
    """An exercise whose answer is a function. It must match `reference` on all the `cases`."""

    reference: Callable[..., object]
    cases: Sequence[tuple[object, ...]]
    tolerance: float = 1e-9


def _is_stopping_set(matrix: Array, bits: list[int]) -> bool:
    received = np.zeros(matrix.shape[1], int)
    received[bits] = h.ERASED
    return bool((h.decode(h.Code(matrix), received) == received).all())


def _ml_recovers(matrix: Array, bits: list[int]) -> bool:
    return h.Code(matrix[:, bits]).dimension == 0


def _regular_threshold(bit_degree: int, check_degree: int) -> float:
    return h.Distribution({bit_degree: 1}, {check_degree: 1}).threshold


def _doped(rows: int, columns: int, doped: int, component: h.ComponentCode) -> h.Ensemble:
    return h.Ensemble(np.ones((rows, columns)), dict.fromkeys(range(doped), component))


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
    tried = [h.Ensemble(plain.base, {j: h.hamming(15)}).punctured_to(plain.rate) for j in columns]
    return np.argmax([h.threshold(ensemble) for ensemble in tried])


def _noise_deviation(ebn0: float, rate: float) -> float:
    return float((2 * rate * 10 ** (ebn0 / 10)) ** -0.5)


def _loss_without_doping(name: str) -> float:
    return h.threshold(design(name)) - h.threshold(h.Ensemble(design(name).base))


def _ratio_answer(a: float, b: float) -> float:
    t = (1 - a) / (1 + a) * (1 - b) / (1 + b)
    return (1 - t) / (1 + t)


_H = h.hamming(7).parity_check
_ROW = np.array([0, 1, 2, 3, 5, 0])

EXERCISES: dict[str, Number | Function] = {
    "1.1": Number(lambda: h.threshold(h.Ensemble([[4, 4]])), 1e-3, _regular_threshold(3, 6)),
    "1.2": Number(lambda: h.hamming(7).weights[3]),
    "1.3": Function(
        _is_stopping_set,
        [(_H, bits) for bits in ([0], [0, 3], [3, 4, 6], [0, 1, 3], [0, 1, 2], [3, 4, 5, 6])],
    ),
    "1.4": Function(_regular_threshold, [(3, 6), (3, 9), (4, 6), (5, 10)], 1e-3),
    "2.1": Number(lambda: _added_rows(h.lift(design("C2 8x16"), 150, method="random"))),
    "2.2": Function(
        lambda *design: _doped(*design).rate,
        [
            (8, 16, 2, h.hamming(15)),
            (4, 12, 1, h.hamming(15)),
            (2, 3, 1, h.hamming(7)),
            (3, 6, 0, h.hamming(7)),
        ],
    ),
    "2.3": Number(lambda: design("C2 4x12").puncturing[0], 1e-3),
    "2.4": Function(_spc_answer, [(0.5, 2), (0.1, 4), (0.3, 15), (0.0, 7)]),
    "3.1": Number(lambda: _largest_forest(8)),
    "3.2": Number(lambda: _lowest_ratio([3, 4, 5])),
    "3.3": Number(
        lambda: h.small_weight_exponent(
            h.Ensemble([[2, 2]], dict.fromkeys([0, 1], h.extended_hamming(8)))
        ),
        0.01,
    ),
    "3.4": Function(
        _has_cycle,
        [
            ([(0, 1), (1, 2)],),
            ([(0, 1), (1, 2), (2, 0)],),
            ([(0, 1), (2, 2)],),
            ([(0, 1), (2, 3), (1, 0)],),
            ([(0, 1), (2, 3), (1, 2), (4, 3)],),
            ([(0, 1), (2, 3), (1, 2), (3, 0)],),
        ],
    ),
    "4.1": Number(lambda: len(h.protograph(paper.counts(5), 3).base)),
    "4.2": Number(lambda: h.protograph(paper.counts(5), 3).doping_ratio, 1e-4),
    "4.3": Function(
        lambda variable, check: h.Distribution(variable, check).rate,
        [({3: 1}, {6: 1}), ({2: 0.4, 3: 0.6}, {7: 1}), ({2: 0.3, 8: 0.7}, {8: 0.5, 9: 0.5})],
    ),
    "5.1": Number(_best_in_50_iterations, needs_python=True),
    "5.2": Number(lambda: design("C2 8x16").average_degree, 0.005),
    "5.3": Function(
        _mutant,
        [(_ROW, _ROW[::-1], np.roll(_ROW, k), scale, 5) for k, scale in enumerate([0.6, 0.8, 0.9])],
    ),
    "6.1": Number(lambda: float(np.sqrt(stats.binom.var(48000, 0.47)) / 48000), 1e-4),
    "6.2": Number(lambda: exact_interval(0, 10_000)[1], 1e-5),
    "6.3": Function(
        lambda length, dimension, erasure: singleton_bound(length, dimension, erasure)[0],
        [(3, 1, 0.5), (7, 4, 0.2), (100, 50, 0.4), (60, 40, 0.3)],
    ),
    "7.1": Number(lambda: _best_column_to_dope("Divsalar 4x8"), needs_python=True),
    "7.2": Number(lambda: design("later, two codes").lifting_step),
    "8.1": Number(lambda: float(stats.expon.sf(0.002, scale=0.001)), 0.01),
    "8.2": Number(lambda: _loss_without_doping("rate_1_2"), 1e-3, needs_python=True),
    "9.1": Number(lambda: _noise_deviation(1.0, 1 / 2), 0.005, against=1),
    "9.2": Function(_ratio_answer, [(1.0, 5.0), (0.1, 0.2), (3.0, 0.5), (4.0, 9.0)]),
    "10.1": Number(lambda: _doped(4 * 3, 8 * 3, 1, h.hamming(15)).rate, 5e-4),
    "10.2": Number(lambda: design("C2 4x12").split(5).base.sum()),
    "11.1": Number(lambda: sum(0.4**weight for weight in [10] * 3 + [12] * 20), 1e-5),
    "11.2": Number(lambda: 2000 * 4**2),
    "12.1": Number(lambda: stats.mannwhitneyu([1, 2, 3, 4], [5, 6, 7, 8]).pvalue, 1e-3),
    "12.2": Number(lambda: h.hamming(15).dual_words.sum() / 15),
    "13.1": Number(lambda: 2 ** (1000 - 997)),
    "13.2": Function(
        _ml_recovers,
        [(_H, list(bits)) for size in range(1, 8) for bits in combinations(range(7), size)]
        + [(h.extended_hamming(8).parity_check, list(bits)) for bits in combinations(range(8), 4)],
    ),
}


def _in_one_line(value: object) -> str:
    return str(value.tolist() if isinstance(value, np.ndarray) else value)


def _check_function(exercise: Function, answer: Callable[..., object]) -> None:
    for case in exercise.cases:
        given = answer(*deepcopy(case))
        if given is None:
            print("Not answered yet.")
            return
        if not is_close(given, exercise.reference(*case), exercise.tolerance):
            arguments = ", ".join(map(_in_one_line, case))
            print(f"Not yet: for {arguments} yours gives {_in_one_line(given)}.")
            return
    print("Correct.")


def check(name: str, answer: object) -> None:
    """Say whether `answer` solves the exercise `name`, without giving the right one away."""
    one_of(name, EXERCISES, "an exercise's name")
    exercise = EXERCISES[name]
    if answer is None:
        print("Not answered yet.")
    elif isinstance(exercise, Number):
        exercise.exercise().check(answer)
    elif callable(answer):
        _check_function(exercise, answer)
    else:
        print("This one wants the function itself, without brackets after its name.")
