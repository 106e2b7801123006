"""`help()` must be enough to use any public function or class."""

import inspect
import re
from functools import cached_property

import pytest

import helpers as h
import pd_gldpc as pg
from helpers.study.catalogue import ALL_NAMES, OURS
from pd_gldpc.formats.identify import KINDS

PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module, names in [(h, dir(h)), (pg, pg.__all__), (pg.awgn, pg.awgn.__all__)]
    for name in names
    if callable(getattr(module, name))
}


def sections_of(value):
    _, *parts = re.split(r"\n(\w+)\n-{4,}\n", inspect.getdoc(value))
    return dict(zip(parts[::2], parts[1::2], strict=True))


@pytest.mark.parametrize("name", PUBLIC)
def test_every_parameter_the_result_and_an_example_are_there(name):
    value = PUBLIC[name]
    sections = sections_of(value)
    described = re.findall(r"^(\w+) : .+\n    \S", sections.get("Parameters", ""), re.M)
    assert described == list(inspect.signature(value).parameters)
    assert sections["Attributes" if inspect.isclass(value) else "Returns"].strip()
    assert f"{value.__name__}(" in sections["Examples"]


def test_the_lists_of_valid_names_are_whole():
    for function, names in (pg.read_code, KINDS), (h.design, set(ALL_NAMES) - set(OURS)):
        text = " ".join(function.__doc__.split())
        assert [name for name in names if f'"{name}"' not in text] == []


def members_of(name, value):
    """A public function; or a class, with its public methods and properties."""
    yield name, value
    if inspect.isclass(value):
        for attribute, member in inspect.getmembers(value):
            is_code = inspect.isfunction(member) or isinstance(member, property | cached_property)
            if is_code and not attribute.startswith("_"):
                yield f"{name}.{attribute}", member


MEMBERS = dict(member for name, value in PUBLIC.items() for member in members_of(name, value))
CALLABLES = [name for name, member in MEMBERS.items() if callable(member)]
LONGEST_ANNOTATION = 60  # characters; ArrayLike, expanded, has several hundred


@pytest.mark.parametrize("name", CALLABLES)
def test_no_signature_shows_an_expanded_alias(name):
    """`from __future__ import annotations` keeps an annotation as it was written."""
    signature = inspect.signature(MEMBERS[name])
    annotations = [parameter.annotation for parameter in signature.parameters.values()]
    for annotation in [*annotations, signature.return_annotation]:
        shown = inspect.formatannotation(annotation)
        assert len(shown) <= LONGEST_ANNOTATION, shown
        assert not re.search(r"numpy\.|os\.PathLike", shown), shown
