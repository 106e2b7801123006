"""What a self-check says to an answer that is a function."""

import dis
import inspect
import io
import textwrap
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout, suppress
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from helpers.show.replies import CORRECT, UNANSWERED, as_numbers, is_close

_LONGEST = 75  # characters of one value in a reply
_ROUNDING = 0.005  # a function that is never further off than this only lacks digits
_DOING_NOTHING = {"RESUME", "NOP", "LOAD_CONST", "RETURN_VALUE", "RETURN_CONST"}

Case = tuple[object, ...]


def briefly(value: object) -> str:
    """`value` within a part of one line."""
    if isinstance(value, np.ndarray) and value.size > 32:
        return f"an array of shape {value.shape}"
    plain = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    text = " ".join(repr(plain).split())
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "..."


def _is_stub(function: Callable[..., object]) -> bool:
    """Whether its body only returns a constant, as `return None` and `pass` do."""
    with suppress(TypeError):  # it is not written in Python
        return all(step.opname in _DOING_NOTHING for step in dis.get_instructions(function))
    return False


def _names(function: Callable[..., object], case: Case) -> list[str]:
    """What `function` calls these arguments, if it has a name for each."""
    with suppress(TypeError, ValueError):
        names = list(inspect.signature(function).bind(*case).arguments)
        if len(names) == len(case):
            return names
    return []


class _Fault(NamedTuple):
    """How a function went wrong on one input."""

    words: str  # these follow "yours"
    lacks_only_digits: bool = False


class Function(NamedTuple):
    """An exercise whose answer is a function. It must match `reference` on all the `cases`."""

    reference: Callable[..., object]
    cases: Sequence[Case]  # the simplest first, since a reply names the first that fails
    tolerance: float = 1e-9

    def described(self, case: Case, function: Callable[..., object]) -> str:
        """The input `case`, with the names that `function` has for its arguments."""
        values = map(briefly, case)
        names = _names(function, case) or _names(self.reference, case)
        return ", ".join(map("{}={}".format, names, values) if names else values)

    def _fault(self, answer: Callable[..., object], case: Case) -> _Fault | None:
        expected, printed = self.reference(*deepcopy(case)), io.StringIO()
        try:
            with redirect_stdout(printed):  # or hundreds of inputs would flood the page
                given = answer(*deepcopy(case))
        except NotImplementedError:
            return _Fault(UNANSWERED)
        except (Exception, SystemExit) as error:
            message = textwrap.shorten(str(error), 2 * _LONGEST, placeholder="...")
            return _Fault(f"raises {type(error).__name__}: {message}".rstrip(": ."))
        if is_close(given, expected, self.tolerance):
            return None
        if given is None and _is_stub(answer):
            return _Fault(UNANSWERED)
        if given is None and printed.getvalue():
            return _Fault("prints, but returns nothing. Hand the result back with `return`")
        if given is None:
            return _Fault("returns nothing. Does every path through it end in a `return`?")
        wanted, numbers = as_numbers(expected), as_numbers(given)
        if wanted is not None and numbers is not None and wanted.shape != numbers.shape:
            size = f"the shape {wanted.shape}" if wanted.ndim else "a single value"
            return _Fault(f"gives {briefly(given)}, where {size} is wanted")
        return _Fault(f"gives {briefly(given)}", is_close(given, expected, _ROUNDING))

    def reply_to(self, answer: object) -> str:
        """The reply to an `answer` of any type. Nothing that it raises gets through."""
        if answer is None:
            return UNANSWERED
        if not callable(answer):
            return "This one wants the function itself, without brackets after its name."
        reply = CORRECT
        for case in self.cases:
            if not (fault := self._fault(answer, case)):
                continue
            if fault.words == UNANSWERED:
                return UNANSWERED
            finding = f"for {self.described(case, answer)} yours {fault.words}"
            if not fault.lacks_only_digits:
                return f"Not yet: {finding}" + ("" if finding.endswith(("?", "...")) else ".")
            if reply == CORRECT:
                reply = f"Close: {finding}. Keep more digits, to be within {self.tolerance:g}."
        return reply
