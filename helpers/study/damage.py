"""Finding the damaged parts of a result, so that reading one names the file and its remedy.

A *shape* says what a value should be:

    a tuple of types    one of just these types
    [shape]             a list, with that shape for every item
    {key: shape}        a record with these keys, and perhaps more. A key ending in ? may be absent.
    a function          it gives the shape for this value, or raises an error if none fits

Damage stops only what reads it. A design still loads if the history of its search is lost.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from helpers.support.jsonfile import Fields

Shape = tuple[type, ...] | list["Shape"] | dict[str, "Shape"] | Callable[[Any], "Shape"]


class Source(NamedTuple):
    """The file of a result, and what to do if that is damaged."""

    path: Path
    remedy: str


class _DamagedRecord(dict[str, Any]):
    """A record that raises a ValueError if a damaged field is read, or all fields at once."""

    def __init__(self, fields: Fields, errors: dict[str, str]) -> None:
        super().__init__(fields)
        self._errors = errors

    def __getitem__(self, key: str) -> Any:
        if key in self._errors:
            raise ValueError(self._errors[key])
        return super().__getitem__(key)

    def get(self, key: str, default: Any = None) -> Any:
        return self[key] if key in self or key in self._errors else default

    def _refuse(self) -> NoReturn:
        raise ValueError(next(iter(self._errors.values())))

    __iter__ = keys = values = items = _refuse


def _error(source: Source, place: str, flaw: str) -> str:
    return f"{source.path} cannot be read as a result: {place} {flaw}. {source.remedy}"


def _guarded_record(record: Fields, shape: dict[str, Shape], source: Source, place: str) -> Fields:
    fields, errors = dict(record), {}
    for marked_key, inner in shape.items():
        key = marked_key.removesuffix("?")
        inner_place = f'{place}["{key}"]' if place else key
        if key in record:
            try:
                fields[key] = guarded(record[key], inner, source, inner_place)
            except ValueError as error:
                errors[key] = str(error)
        elif key == marked_key:
            errors[key] = _error(source, inner_place, "is missing")
    return _DamagedRecord(fields, errors) if errors else fields


def guarded(value: Any, shape: Shape, source: Source, place: str = "") -> Any:
    """`value`, in which any field that does not have its `shape` raises a ValueError when read.

    Damage that lies in no field raises that error at once. `place` is where the value is in its
    file. A value with no damage comes back as plain lists and dicts.
    """
    if isinstance(value, _DamagedRecord):
        return value  # it is guarded already
    if callable(shape):
        try:
            shape = shape(value)
        except (ValueError, TypeError, LookupError, ArithmeticError) as error:
            raise ValueError(_error(source, place, f"is damaged ({error})")) from None
    if isinstance(shape, dict) and isinstance(value, dict):
        return _guarded_record(value, shape, source, place)
    if isinstance(shape, list) and isinstance(value, list):
        return [guarded(item, shape[0], source, f"{place}[{k}]") for k, item in enumerate(value)]
    if isinstance(shape, tuple) and type(value) in shape:
        return value
    raise ValueError(_error(source, place, f"should not be {value!r:.40}"))
