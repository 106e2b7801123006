"""Notebook parameters as people type them. papermill hands most of them over as text."""

import difflib
import math
import re
import sys
import warnings
from collections.abc import Callable, Collection
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any

import helpers as h
from helpers.ensembles.components import named_component
from helpers.old_names import way_up
from helpers.show import cells
from helpers.show.notebook import notify
from helpers.study.catalogue import ALL_NAMES
from helpers.study.results import SCALES
from helpers.support import validation
from helpers.support.paths import DoubtWarning, expanded

Reader = Callable[[Any], Any]
MAX_RANGE = 1000
_FINE_STEP = 1e-9  # from this step up, a range's values are rounded to twelve decimals
# A comma within one of these ends no item: quotes, and a design's name such as "later, one code".
_ONE_ITEM = re.compile("|".join([r'(?<!\w)".*?"', r"(?<!\w)'.*?'", *ALL_NAMES]))
_IN_QUOTES = re.compile(
    r"""
    ^ (?P<quote> ['"] ) (?P<inside> [^'"]* ) (?P=quote) $    # "0,1,2", with no further quotes
    """,
    re.VERBOSE,
)
_ONLY_NUMBERS = re.compile(
    r"[\d\s.:/e%+-]*"
)  # such as 1/2 5e-1 50%, in which spaces separate items
_LIKE_A_RANGE = re.compile(r"[\d\s.:/e+-]+")  # such as 0.4:0.5:0.05
_MASK_OF_DIGITS = re.compile(
    "0[01]{2,}"
)  # such as 00101, which as a number would have no zero first
_LIKE_A_MATRIX = re.compile(r"\s*\[\s*\[?\s*\d")  # the start of [1 0 1] or of [[1, 0, 1]]


def _blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and value.strip().lower() in ("", "none"))


def number(value: Any) -> float:
    """A finite number, from forms such as 0.5, 1/2, 5e-1 and 50%."""
    typed = str(value).strip()
    top, slash, bottom = typed.removesuffix("%").partition("/")
    try:
        result = float(top)
        if slash:
            result /= float(bottom)
        if typed.endswith("%"):
            result /= 100
    except (ValueError, ZeroDivisionError):
        result = math.nan
    if not math.isfinite(result):
        raise ValueError(f"{value!r} is not a number")
    return result


def whole(value: Any) -> int:
    """A whole number from 0 up, such as 7 or 1e6."""
    if re.fullmatch(r"\d{1,30}", str(value)):  # a float would round a long seed
        return validation.whole(int(str(value)), "it")
    return validation.whole(number(value), "it")


def count(value: Any) -> int:
    """A whole number from 1 up."""
    return validation.whole(whole(value), "it", 1)


def probability(value: Any) -> float:
    """A number in [0, 1]."""
    return validation.probability(number(value), "it")


def flag(value: Any) -> bool:
    """true or false, in any case; also yes and no, y and n, on and off, 1 and 0."""
    word = str(value).strip().lower()
    if word in ("true", "yes", "y", "on", "1"):
        return True
    if word in ("false", "no", "n", "off", "0"):
        return False
    raise ValueError(f"{value!r} is neither true nor false")


def text(value: Any) -> str:
    """Text, with None as the empty text."""
    return "" if value is None else str(value).strip()


def place(value: Any) -> str:
    """A file or a folder, in which a first `~` is the home folder."""
    typed = text(value)
    return str(expanded(typed)) if Path(typed).parts[:1] == ("~",) else typed


class _NoPlace(str):
    """The word "none", but false in an `if`.

    Notebooks test `if save`, or `if save != "none"`. The empty text would pass the second test,
    and would then mean the working directory.
    """

    def __bool__(self) -> bool:
        return False


def place_to_save(value: Any) -> str:
    """A `place`. For nothing or "none", it is false in an `if`."""
    return _NoPlace(text(value)) if _blank(value) else place(value)


def choice(*options: str) -> Reader:
    """A reader for one of `options`, in any case."""

    def read_choice(value: Any) -> str:
        matches = [option for option in options if option.lower() == text(value).lower()]
        validation.one_of(matches[0] if matches else value, options, "it")
        return matches[0]

    return read_choice


scale = choice(*SCALES)


def channel(value: Any) -> str:
    """The channel "erasure" or "awgn", which may also be called "bec" and "gaussian"."""
    other_names = {"bec": "erasure", "gaussian": "awgn"}
    return str(choice("erasure", "awgn")(other_names.get(text(value).lower(), value)))


def optional(reader: Reader) -> Reader:
    """`reader`, except that nothing or "none" gives None."""
    return lambda value: None if _blank(value) else reader(value)


def or_keep(reader: Reader) -> Reader:
    """`reader`, except that "keep" gives None."""
    return lambda value: None if text(value).lower() == "keep" else reader(value)


def _readings_of_range(start: float, rest: list[float]) -> list[tuple[float, float]]:
    """The pairs (stop, step) that the numbers after `start` may mean, the likelier first."""
    if len(rest) == 1:  # whole numbers count up; anything else gets five points
        (stop,) = rest
        are_whole = start.is_integer() and stop.is_integer()
        step = 1 if are_whole else (stop - start) / 4
        rest = [stop, step]
    if len(rest) != 2:
        return []
    second, third = rest
    return [(second, third), (third, second)]


def _size_of_range(start: float, stop: float, step: float) -> int:
    """How many values it has. That is below 2 if the step leads away from the stop, or past it."""
    steps = (stop - start) / step + 1e-9 if step else 0  # so that rounding does not lose the stop
    return int(min(max(steps, 0), sys.maxsize)) + 1


def _value_in_range(start: float, step: float, k: int) -> float:
    """Free of rounding error, since the very bits of a value pick its random stream."""
    if abs(step) >= _FINE_STEP:
        return round(start + k * step, 12)
    return float(Fraction(repr(start)) + k * Fraction(f"{step:.12g}"))


def _warn_of_other_order(typed: str, size: int) -> None:
    start, stop, step = map(str.strip, typed.split(":"))
    warnings.warn(
        f"{typed.strip()} is read as start:stop:step, which gives {size} values. For steps of "
        f"{stop} up to {step}, as in MATLAB, write {start}:{step}:{stop}",
        DoubtWarning,
        stacklevel=2,
    )


def _range(typed: str) -> list[float]:
    """start:stop:step, or MATLAB's start:step:stop, whichever fits; the stop is included."""
    start, *rest = map(number, typed.split(":"))
    readings = _readings_of_range(start, rest)
    sizes = [_size_of_range(start, stop, step) for stop, step in readings]
    for (_, step), size in zip(readings, sizes, strict=True):
        if size < 2:
            continue
        validation.whole(size, f"the number of values in {typed}", 1, MAX_RANGE)
        if len(rest) == 2 and size < sizes[1]:
            _warn_of_other_order(typed, size)
        return [_value_in_range(start, step, k) for k in range(size)]
    raise ValueError(f"{typed!r} is not a range; write start:stop:step, as in 0.40:0.48:0.02")


def _depths(typed: str) -> list[int]:
    """How many brackets are open after each character."""
    depths = []
    depth = 0
    for mark in typed:
        if mark in "[({":
            depth += 1
        elif mark in "])}":
            depth -= 1
        depths.append(depth)
    return depths


def _split(typed: str) -> list[str]:
    """The parts between those commas that are outside all brackets and items."""
    masked = _ONE_ITEM.sub(lambda item: "x" * len(item[0]), typed)
    cuts = [k for k, depth in enumerate(_depths(masked)) if masked[k] == "," and depth <= 0]
    return [typed[before + 1 : after] for before, after in pairwise([-1, *cuts, len(typed)])]


def _unwrapped(typed: str) -> str:
    """`typed` without the quotes or brackets around the whole of it; "[0],[1]" has none."""
    typed = _IN_QUOTES.sub(r"\g<inside>", typed.strip())
    has_brackets_at_ends = typed[:1] + typed[-1:] in ("[]", "()", "{}")
    if has_brackets_at_ends and 0 not in _depths(typed)[:-1]:
        return typed[1:-1]
    return typed


def items(value: Any, ranges: bool = True) -> list[Any]:
    """A list, from a list, one value, or text such as "[0, 1]", "0,1" or "0.4:0.5:0.05".

    Without `ranges`, the last of these stays one item.
    """
    if _blank(value):
        return []
    if not isinstance(value, str):
        return list(value) if isinstance(value, Collection) else [value]
    typed = _unwrapped(value)
    parts = typed.split() if _ONLY_NUMBERS.fullmatch(typed) else _split(typed)
    found: list[Any] = []
    for item in parts:
        if ranges and ":" in item and _LIKE_A_RANGE.fullmatch(item):
            found += [int(x) if x.is_integer() else x for x in _range(item)]
        elif item.strip():
            found.append(item.strip().strip("'\""))
    return found


def each(reader: Reader) -> Reader:
    """A reader for a list of what `reader` reads."""
    return lambda value: [reader(item) for item in items(value)]


def columns(value: Any) -> list[int]:
    """Columns counted from 0, or a mask of them such as "false,true,false"."""
    listed = items(value)
    if len(listed) == 1 and isinstance(listed[0], str):  # as in "false true", or in "00001"
        (only,) = listed
        listed = list(only) if _MASK_OF_DIGITS.fullmatch(only) else only.split()
    if listed and all(str(item).lower() in ("true", "false") for item in listed):
        return list(map(flag, listed))
    numbers = list(map(whole, listed))
    validation.refuse_pattern(numbers, "the columns")
    return numbers


def component(value: Any) -> h.ComponentCode:
    """A component by its name, or else by its matrix or file."""
    if isinstance(value, h.ComponentCode):
        return value
    if isinstance(value, str):
        with suppress(ValueError):
            named = named_component(value)
            if not Path(value).is_file():
                return named
    return way_up("component_from")(value)


def file_kind(value: Any) -> str:
    """One of the words that say what a file is, such as "shifts"."""
    return choice(*way_up("KINDS"))(value)


def components(value: Any) -> list[h.ComponentCode]:
    """One component, by name, matrix or file, or a list of them."""
    try:
        return [] if _blank(value) else [component(value)]
    except (ValueError, OSError):
        if _LIKE_A_MATRIX.match(str(value)):  # a faulty matrix, not a list
            raise
        return [component(item) for item in items(value)]


def refuse_unknown(name: str, known: Collection[str], what: str = "parameter") -> None:
    """Raise, with the nearest known name, unless `name` is one of `known`."""
    if name not in known:
        near = difflib.get_close_matches(name.lower(), known, n=1, cutoff=0.5)
        hint = f"Did you mean {near[0]!r}? " if near else ""
        raise ValueError(f"unknown {what} {name!r}. {hint}The choices are: {', '.join(known)}")


def _refuse_misspelt(history: list[str], with_reader: Collection[str]) -> None:
    """Stop if papermill has set a name that the cell before its own does not declare."""
    pairs = [pair for pair in pairwise(["", *history]) if cells.injected_names(pair[1])]
    if not pairs:
        return
    before, cell = pairs[-1]
    injected = cells.injected_names(cell)
    declared = [line.name for line in cells.declarations(before)]
    # A user's own cell of plain defaults may have papermill's heading. It then follows the
    # imports, or an earlier version of itself.
    may_be_own = cells.has_imports(before) or set(declared) <= set(injected)
    if with_reader or not may_be_own:
        for name in injected:
            refuse_unknown(name, dict.fromkeys([*with_reader, *declared]))


# These mean a place in every notebook, though the released ones declare them as mere text.
_PLACES = {"save": place_to_save, "output": place}


def _value_of(name: str, typed: Any, reader: Reader) -> Any:
    """What `reader` makes of the `typed` value. Its doubts become notices."""
    with warnings.catch_warnings(record=True, action="always", category=DoubtWarning) as said:
        value = _PLACES[name](typed) if name in _PLACES and reader is text else reader(typed)
    for one in said:
        if one.category is DoubtWarning:
            notify(f"parameter {name}: {one.message}")
        else:
            warnings.warn_explicit(one.message, one.category, one.filename, one.lineno)
    return value


def converted_in(namespace: dict[str, Any]) -> dict[str, Any]:
    """What each parameter was last converted to, so that no value is converted twice."""
    return namespace.setdefault("_converted", {})


def convert(namespace: dict[str, Any], name: str, reader: Reader) -> None:
    """Convert one parameter in place."""
    converted = converted_in(namespace)
    try:
        if name not in converted or converted[name] is not namespace[name]:
            converted[name] = namespace[name] = _value_of(name, namespace[name], reader)
    except (ValueError, TypeError, OSError) as error:
        raise ValueError(f"parameter {name}: {error}") from None


def read(namespace: dict[str, Any], **readers: Reader) -> None:
    """Convert a notebook's parameters in place, and stop at one that it does not have."""
    _refuse_misspelt(namespace.get("In", []), readers)  # IPython lists the cells run so far there
    for name, reader in readers.items():
        convert(namespace, name, reader)
