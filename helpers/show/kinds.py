"""The kinds of notebook parameter. Annotating a parameter with one says how to read it.

from helpers.show.kinds import *
erasure: Probability = 0.42  # in the cell tagged "parameters"
read_parameters(globals())  # in the next cell
"""

from typing import Annotated, Any

import helpers as h
from helpers.erasure.decoders import check_choice
from helpers.show import parameters as p, settings
from helpers.show.defaults import note_other_settings
from helpers.study.figures import FIGURES

# What `import *` gives a notebook. papermill understands an annotation only if it has no dot.
__all__ = [
    "Cap",
    "Channel",
    "Columns",
    "ColumnsOrKeep",
    "Component",
    "Components",
    "Count",
    "Counts",
    "ErasureDecoder",
    "Figures",
    "FileKind",
    "Flag",
    "Numbers",
    "Placement",
    "Probabilities",
    "Probability",
    "Rate",
    "Scale",
    "Source",
    "Text",
    "Whole",
    "read_parameters",
]


def _rate(value: Any) -> float:
    rate = p.number(value)
    if not 0 <= rate <= 1:
        raise ValueError(
            f"a rate is the number of message bits for each sent bit, from 0 to 1, not {value}"
        )
    return rate


def _erasure_decoder(value: Any) -> str:
    decoder = p.text(value).lower()
    check_choice(decoder, None)
    return decoder


Whole = Annotated[int, p.whole]
Count = Annotated[int, p.count]
Counts = Annotated[list[int], p.each(p.count)]
Cap = Annotated[int | None, p.optional(p.count)]
Probability = Annotated[float, p.probability]
Probabilities = Annotated[list[float], p.each(p.probability)]
Rate = Annotated[float | None, p.optional(_rate)]
Numbers = Annotated[list[float], p.each(p.number)]
Channel = Annotated[str, p.channel]
ErasureDecoder = Annotated[str, _erasure_decoder]
Flag = Annotated[bool, p.flag]
Text = Annotated[str, p.text]
Scale = Annotated[str, p.scale]
# These two may hold a mask, which `validation.columns_in` turns into positions.
Columns = Annotated[list[int], p.columns]
ColumnsOrKeep = Annotated[list[int] | None, p.or_keep(p.columns)]
Component = Annotated[h.ComponentCode, p.component]
Components = Annotated[list[h.ComponentCode], p.components]
Source = Annotated[object, lambda value: value]  # a matrix, its text, a file or a design's name
FileKind = Annotated[str | None, p.optional(p.file_kind)]
Placement = Annotated[str, p.choice("falling", "peg", "random")]
Figures = Annotated[list[str], p.each(p.choice(*FIGURES))]


def read_parameters(namespace: dict[str, Any], notebook: str = "") -> None:
    """Convert each parameter that has a kind, and stop at a name that was not declared.

    A bundled `notebook` gives its number, such as "01". It then also says which settings differ
    from those that its text describes.
    """
    note_other_settings(namespace, settings.read(namespace), notebook)
