"""A small design to play with: every change redraws its graph, its figures and its decoding."""

from collections.abc import Sequence

import ipywidgets as widgets

import helpers as h
from helpers.ensembles.components import named_component
from helpers.show import drawings, lessons, plots
from helpers.support.validation import whole
from pd_gldpc.formats.matrices import parse_matrix

_MOST_COLUMNS = 16
_COMPONENTS = ["hamming 15", "hamming 7", "hamming 3", "extended 8", "spc 4"]


def view(ensemble: h.Ensemble, erasure: float) -> None:
    """What the playground shows for one design."""
    verdict = h.theorem_1(ensemble)
    limit = h.threshold(ensemble)
    if ensemble.rate <= 0:
        print("The checks and GC nodes leave no room for a message. Dope less, or add columns.")
    elif ensemble.rate > 1:
        print("Fewer bits are sent than the message has, so no decoder can work. Puncture less.")
    else:
        print(f"rate {ensemble.rate:.4f}, threshold {limit:.4f}, capacity {1 - ensemble.rate:.4f}")
    print(verdict)
    left, right = plots.panels(2, width=max(5.2, 0.4 * ensemble.base.shape[1]), height=3.5)
    key = "hollow: punctured; orange squares: GC nodes\nthick edges: a forbidden cycle"
    drawings.protograph(ensemble, key, left, verdict.cycle)
    lessons.draw_columns(right, ensemble, erasure, 60, f"each column at erasure {erasure:g}")
    plots.show()


def _switches(kind: str) -> list[widgets.Checkbox]:
    return [
        widgets.Checkbox(description=f"{kind} {j}", indent=False, layout={"width": "110px"})
        for j in range(_MOST_COLUMNS)
    ]


def _slider(name: str, value: float) -> widgets.FloatSlider:
    return widgets.FloatSlider(
        value, min=0, max=1, step=0.01, description=name, continuous_update=False
    )


class Playground(widgets.VBox):
    """The controls above their `view`. Show it as a cell's last line."""

    def __init__(self, base: Sequence[Sequence[int]], erasure: float = 0.42) -> None:
        text = "\n".join(" ".join(map(str, row)) for row in base)
        self._matrix = widgets.Textarea(
            text,
            description="base matrix",
            rows=9,
            continuous_update=False,
            layout={"width": "420px"},
        )
        self._component = widgets.Dropdown(options=_COMPONENTS, description="component")
        self._share = _slider("punctured", 0.5)
        self._erasure = _slider("erasure", erasure)
        self._doped = _switches("dope")
        self._punctured = _switches("puncture")
        self._output = widgets.Output()
        knobs = [self._component, self._share, self._erasure]
        wrapping = widgets.Layout(flex_flow="row wrap")
        super().__init__(
            [
                widgets.HBox([self._matrix, widgets.VBox(knobs)], layout=wrapping),
                widgets.HBox(self._doped, layout=wrapping),
                widgets.HBox(self._punctured, layout=wrapping),
                self._output,
            ]
        )
        self.add_class("playground")
        for control in self._matrix, *knobs, *self._doped, *self._punctured:
            control.observe(self._redraw, "value")
        self._redraw()

    def _ensemble(self) -> h.Ensemble:
        """The design that the controls describe. Switches of missing columns are hidden."""
        base = h.Ensemble(parse_matrix(self._matrix.value)).base
        whole(base.shape[1], "the number of columns in the playground", 1, _MOST_COLUMNS)
        whole(base.sum(), "the number of edges in the playground", 1, 200)
        columns = range(base.shape[1])
        for switches in self._doped, self._punctured:
            for j, switch in enumerate(switches):
                switch.layout.display = None if j in columns else "none"
        component = named_component(self._component.value)
        doping = {j: component for j in columns if self._doped[j].value}
        puncturing = {j: self._share.value for j in columns if self._punctured[j].value}
        return h.Ensemble(base, doping, puncturing)

    def _redraw(self, _: object = None) -> None:
        self._output.clear_output(wait=True)
        with self._output:
            try:
                view(self._ensemble(), self._erasure.value)
            except ValueError as error:
                print(f"That is no design yet: {error}")
