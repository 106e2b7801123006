"""What a self-check says to an answer that is a function."""

import dis
import inspect
import textwrap
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from copy import deepcopy
from typing import NamedTuple

import numpy as np
from IPython.utils.capture import CapturedIO, capture_output
from matplotlib import pyplot as plt

from helpers.show.matching import as_numbers, is_close
from helpers.show.replies import CORRECT, UNANSWERED

_LONGEST = 75  # characters of one value in a reply

Case = tuple[object, ...]


def briefly(value: object) -> str:
    """`value` within a part of one line."""
    if isinstance(value, np.ndarray) and value.size > 32:
        return f"an array of shape {value.shape}"
    plain = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    text = " ".join(repr(plain).split())
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "..."


def _steps(function: Callable[..., object]) -> set[str]:
    """The kinds of instruction in `function`. Their names change from one Python to the next."""
    return {step.opname for step in dis.get_instructions(function)} - {"NOP"}


def _is_stub(function: Callable[..., object]) -> bool:
    """Whether its body only returns a constant, as `return None` and `pass` do."""
    with suppress(TypeError):  # it is not written in Python
        return _steps(function) <= _steps(lambda: None)
    return False


def _names(function: Callable[..., object], case: Case) -> list[str]:
    """What `function` calls these arguments, if it has a name for each."""
    with suppress(TypeError, ValueError):
        names = list(inspect.signature(function).bind(*case).arguments)
        if len(names) == len(case):
            return names
    return []


@contextmanager
def _out_of_sight() -> Iterator[CapturedIO]:
    """Hold back what is printed or drawn, since hundreds of inputs would flood the page."""
    earlier = set(plt.get_fignums())
    try:
        with capture_output() as captured:
            yield captured
    finally:
        for figure in set(plt.get_fignums()) - earlier:
            plt.close(figure)


def _rounding_of(results: list[object]) -> float:
    """A function that is never further than this from the right `results` only lacks digits."""
    arrays = (numbers for result in results if (numbers := as_numbers(result)) is not None)
    largest = max((np.abs(numbers).max(initial=0) for numbers in arrays), default=0)
    return min(0.005, largest / 50)


class _Fault(NamedTuple):
    """How a function went wrong on one input."""

    words: str  # these follow "yours"
    lacks_only_digits: bool = False


class Function(NamedTuple):
    """An exercise whose answer is a function. It must match `reference` on all the `cases`."""

    reference: Callable[..., object]
    cases: Sequence[Case]  # the simplest first, since a reply names the first that fails
    tolerance: float = 1e-9
    relative: float = 1e-12  # the share of a right result by which one may be off besides

    def described(self, case: Case, function: Callable[..., object]) -> str:
        """The input `case`, with the names that `function` has for its arguments."""
        values = map(briefly, case)
        names = _names(function, case) or _names(self.reference, case)
        return ", ".join(map("{}={}".format, names, values) if names else values)

    def _fault(
        self, answer: Callable[..., object], case: Case, expected: object, rounding: float
    ) -> _Fault | None:
        try:
            with _out_of_sight() as captured:
                given = answer(*deepcopy(case))
        except NotImplementedError:
            return _Fault(UNANSWERED)
        except (Exception, SystemExit) as error:
            message = textwrap.shorten(str(error), 2 * _LONGEST, placeholder="...")
            return _Fault(f"raises {type(error).__name__}: {message}".rstrip(": ."))
        if is_close(given, expected, self.tolerance, self.relative):
            return None
        if given is None and _is_stub(answer):
            return _Fault(UNANSWERED)
        if given is None and captured.stdout:
            return _Fault("prints, but returns nothing. Hand the result back with `return`")
        if given is None:
            return _Fault("returns nothing. Does every path through it end in a `return`?")
        wanted, numbers = as_numbers(expected), as_numbers(given)
        if wanted is not None and numbers is not None and wanted.shape != numbers.shape:
            size = f"the shape {wanted.shape}" if wanted.ndim else "a single value"
            return _Fault(f"gives {briefly(given)}, where {size} is wanted")
        return _Fault(f"gives {briefly(given)}", is_close(given, expected, rounding))

    def reply_to(self, answer: object) -> str:
        """The reply to an `answer` of any type. Nothing that it raises gets through."""
        if answer is None:
            return UNANSWERED
        if not callable(answer):
            return "This one wants the function itself, without brackets after its name."
        with _out_of_sight():
            results = [self.reference(*deepcopy(case)) for case in self.cases]
        reply, rounding = CORRECT, _rounding_of(results)
        for case, expected in zip(self.cases, results, strict=True):
            if not (fault := self._fault(answer, case, expected, rounding)):
                continue
            if fault.words == UNANSWERED:
                return UNANSWERED
            finding = f"for {self.described(case, answer)} yours {fault.words}"
            if not fault.lacks_only_digits:
                return f"Not yet: {finding}" + ("" if finding.endswith(("?", "...")) else ".")
            if reply == CORRECT:
                reply = f"Close: {finding}. Keep more digits."
        return reply
