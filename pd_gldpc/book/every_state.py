"""The half of a book's control that runs in the notebook's kernel, in place of `interact`."""

import io
import warnings
from base64 import b64encode
from collections.abc import Callable
from contextlib import redirect_stdout
from itertools import product
from typing import Any, NamedTuple

import ipywidgets as widgets
from IPython.display import display
from matplotlib import pyplot as plt

CONTROL = "application/vnd.pd-gldpc.control+json"  # the type of the output that it leaves


class State(NamedTuple):
    """What a control shows at one setting of its knobs."""

    name: str  # those settings, as book.js puts them together
    is_opening: bool
    picture: str  # a PNG file, in base 64
    caption: str


def _settings(knob: Any) -> list[Any]:
    """All that a switch or a slider can be set to."""
    if isinstance(knob, widgets.Checkbox):
        return [False, True]
    steps = round((knob.max - knob.min) / knob.step)
    return [round(knob.min + k * knob.step, 9) for k in range(steps + 1)]


def _opening_setting(knob: Any) -> Any:
    """The setting that is nearest to the value with which the notebook opens."""
    return min(_settings(knob), key=lambda setting: abs(setting - knob.value))


def _input(knob: Any) -> str:
    if isinstance(knob, widgets.Checkbox):
        checked = " checked" if knob.value else ""
        return f'<label><input type="checkbox"{checked}> {knob.description}</label>'
    limits = f'min="{knob.min}" max="{knob.max}" step="{knob.step}" value="{knob.value}"'
    return f'<label>{knob.description} <input type="range" {limits}> <span></span></label>'


def _drawn(draw: Callable[..., None], arguments: dict[str, Any]) -> tuple[str, str]:
    """The picture that `draw` draws for these `arguments`, and what it prints."""
    with redirect_stdout(io.StringIO()) as printed, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "FigureCanvasAgg is non-interactive")
        draw(**arguments)
    picture = io.BytesIO()
    plt.savefig(picture, format="png")
    plt.close("all")
    return b64encode(picture.getvalue()).decode(), printed.getvalue().strip()


def interact(draw: Callable[..., None], **given: Any) -> None:
    """Call `draw` at every setting of the knobs, and leave all that it shows as one output."""
    plt.switch_backend("agg")  # it has no window, so `plt.show` leaves the figure for us to save
    plt.close("all")
    knobs = {name: knob for name, knob in given.items() if not isinstance(knob, widgets.fixed)}
    fixed = {name: knob.value for name, knob in given.items() if name not in knobs}
    opening = tuple(_opening_setting(knob) for knob in knobs.values())
    states = []
    for settings in product(*map(_settings, knobs.values())):
        name = "_".join(f"{setting:g}" for setting in settings)
        picture, caption = _drawn(draw, fixed | dict(zip(knobs, settings, strict=True)))
        states.append(State(name, settings == opening, picture, caption)._asdict())
    inputs = "".join(map(_input, knobs.values()))
    display({CONTROL: {"inputs": inputs, "states": states}}, raw=True)
