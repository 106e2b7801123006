"""The figures that explain an idea. Each function draws one figure, and shows it."""

from collections.abc import Callable, Mapping, Sequence
from math import prod
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap

import helpers as h
from helpers.erasure.smooth import SmoothCurve
from helpers.show import drawings, plots
from helpers.show.plots import BLACK, BLUE, GREY, ORANGE, RED
from helpers.support.compiled import Array


def _words_by_round(code: h.Code, received: Array) -> list[Array]:
    """The word as it is received, and after each round that finds something."""
    found_in = h.peeling_rounds(code, received)
    decoded = h.decode(code, received)
    rounds = found_in.max(initial=0)  # a bit that is never found has -1
    return [np.where(found_in > turn, h.ERASED, decoded) for turn in range(rounds + 1)]


def peeling(code: h.Code, received: Array) -> None:
    """The labelled graph as it is received, and after each round that finds something."""
    words = _words_by_round(code, received)
    for turn, ax in enumerate(np.ravel(plots.panels(len(words), width=2.7, height=2.3))):
        drawings.tanner(code, f"after round {turn}" if turn else "received", ax, word=words[turn])
    plots.show()


def stuck_and_freed(checks: h.Code, gc_node: h.Code, received: Array) -> None:
    """What is left of one word under separate checks, and under the GC node that they form."""
    first, second, third = plots.panels(3, width=3.4, height=2.5)
    drawings.tanner(checks, "separate checks: stuck", first, word=h.decode(checks, received))
    drawings.tanner(gc_node, "one GC node: before", second, word=received)
    drawings.tanner(gc_node, "and after", third, word=h.decode(gc_node, received))
    for ax in second, third:
        ax.set_ylim(-0.95, 0.45)
    plots.show()


def peel_step_by_step(code: h.Code, step: int, erasure: float, seed: int) -> None:
    """One random erasure pattern after `step` rounds, for a slider."""
    found_in = h.peeling_rounds(code, h.erase(code, np.zeros(code.bits), erasure, seed))
    hidden = (found_in > step) | (found_in < 0)
    drawings.tanner(code, erased=hidden)
    plots.show()
    print(f"at erasure {erasure:g}, after round {step}: {hidden.sum()} bits erased")


def lifting(protograph: h.Ensemble, code: h.Code) -> None:
    """A protograph, a lifting of it, and that lifting's matrix."""
    left, middle, right = plots.panels(3, width=3.4, height=2.8)
    drawings.protograph(protograph, "the protograph", left)
    drawings.tanner(code, "a lifting", middle)
    factor = code.bits // protograph.base.shape[1]
    drawings.parity_check(code, "its parity-check matrix", right, block=factor)
    plots.show()


def waterfalls(codes: Sequence[h.Code], seed: int) -> None:
    """The FER of codes of one rate and several lengths, each with its limit."""
    ax = plots.panels(width=9, height=4.2)
    x = np.linspace(0.3, 0.56, 200)
    plots.axes("erasure probability", "frame error rate", "Longer codes fall more steeply", ax)
    for code, color in zip(codes, plots.PALETTE, strict=False):
        ax.plot(
            x, h.smooth_curve(code, 500, seed).fer(x), color=color, label=f"length {code.length}"
        )
        plots.limit(ax, code.length, code.dimension, color)
    plots.capacity(ax, codes[-1].rate)
    ax.set_xlim(x[0], x[-1])
    ax.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    plots.show()


def exit_chart(
    bit_to_check: Callable[[float, Any], Any], check_to_bit: Callable[[Any], Any], erasure: float
) -> None:
    """The two updates of a regular ensemble as curves of I, and the staircase between them."""
    y = 1.0
    corners = [(0.0, 0.0)]
    for _ in range(1000):  # just below the threshold, the staircase has hundreds of steps
        x = bit_to_check(erasure, y)
        corners += [(1 - y, 1 - x), (1 - check_to_bit(x), 1 - x)]
        y = check_to_bit(x)
    grid = np.linspace(0, 1, 200)
    ax = plots.axes(
        "$I_{EC} = 1 - y$: what checks tell bits",
        "$I_{EV} = 1 - x$: what bits tell checks",
        f"EXIT chart at erasure probability {erasure:g}",
        ylim=(max(0, 0.9 - erasure), 1.01),
    )
    ax.plot(1 - grid, 1 - bit_to_check(erasure, grid), label="the bits' rule")
    ax.plot(1 - check_to_bit(grid), 1 - grid, "--", label="the checks' rule")
    ax.plot(*np.transpose(corners), color=BLACK, linewidth=0.7, label="decoding")
    plots.show()
    print(f"at erasure {erasure:g} the staircase ends at I = {1 - y:.4f}")


def three_constructions(example: h.Ensemble, code: h.Code, seed: int) -> None:
    """The paper's Fig. 2: three orders in which to arrive at a code with GC nodes."""
    conventional = h.Ensemble([[1] * 7, [1] * 7], gc_rows={0: h.hamming(7)})
    unstructured = h.Distribution({2: 0.4, 3: 0.6}, {7: 1}, h.hamming(7), gc_share=0.2)
    random_code = h.random_gldpc(unstructured, 84, seed, method="random")
    a, b, c = plots.panels(3, 3, width=3.6, height=2.4)
    drawings.protograph(h.Ensemble(conventional.base), "(a) conventional: a protograph", a[0])
    drawings.protograph(conventional, "replace a check", a[1])
    drawings.tanner(h.lift(conventional, 3, seed), "then lift", a[2])
    drawings.degrees(unstructured.variable, "(b) random: only the degrees", b[0])
    drawings.tanner(h.Code(random_code.checks), "join at random to plain checks", b[1])
    drawings.tanner(random_code, "and to GC nodes", b[2])
    drawings.protograph(h.Ensemble(example.base), "(c) partial: a protograph", c[0])
    drawings.tanner(h.Code(code.checks), "lift", c[1])
    drawings.tanner(code, "then add GC nodes", c[2])
    plots.show()


def _look_of_column(ensemble: h.Ensemble, j: int) -> tuple[str, str, str]:
    """The name, the colour and the dashes for the kind of column that column j is."""
    if j in ensemble.doping:
        return "doped", ORANGE, "-"
    if j in ensemble.puncturing:
        return "punctured, not doped", RED, "-"
    if ensemble.base[:, j].sum() <= 2:
        return "degree 1 or 2", GREY, "--"
    return "degree above 2", BLUE, "-"


def draw_columns(
    ax: Axes, ensemble: h.Ensemble, erasure: float, iterations: int, title: str
) -> None:
    """Each column's erasure probability by iteration, coloured by the kind of column."""
    course = h.trajectory(ensemble, erasure, iterations)
    plots.axes("iteration", "chance that a bit is still erased", title, ax, ylim=(-0.02, 1.0))
    named = set()
    for j in range(ensemble.base.shape[1]):
        name, color, dashes = _look_of_column(ensemble, j)
        ax.plot(course[:, j], dashes, color=color, label=None if name in named else name)
        named.add(name)


def columns(ensembles: Mapping[str, h.Ensemble], erasure: float, iterations: int) -> None:
    """`draw_columns` for several ensembles on one channel, side by side."""
    panels = np.ravel(plots.panels(len(ensembles), width=3.7, height=3.7))
    for (name, ensemble), ax in zip(ensembles.items(), panels, strict=True):
        draw_columns(ax, ensemble, erasure, iterations, f"{name}\nrate {ensemble.rate:.3f}")
    plots.show()


def _draw_knob(ax: Axes, ensembles: Mapping[Any, h.Ensemble], knob: str, title: str) -> None:
    """Threshold, rate and capacity of the `ensembles`, by the setting of the `knob`."""
    rates = np.array([ensemble.rate for ensemble in ensembles.values()])
    curves: dict[str, Any] = {
        "threshold": [h.threshold(ensemble) for ensemble in ensembles.values()],
        "capacity, 1 - rate": 1 - rates,
        "rate": rates,
    }
    plots.lines(list(ensembles), curves, knob, "probability, or rate", title, ax=ax)


def knobs(doped: Mapping[int, h.Ensemble], punctured: Mapping[float, h.Ensemble]) -> None:
    """Threshold, rate and capacity, as columns are doped and as they are then punctured."""
    left, right = plots.panels(2)
    _draw_knob(left, doped, "doped columns", "first dope")
    _draw_knob(right, punctured, "punctured share of the doped columns", "then puncture")
    plots.show()


def smiley(side: int) -> Array:
    """A face of `side` by `side` pixels, each 0 or 1."""
    x, y = np.meshgrid(np.linspace(-1, 1, side), np.linspace(1, -1, side))
    radius = np.hypot(x, y)
    outline = (radius > 0.82) & (radius < 0.98)
    eyes = np.hypot(abs(x) - 0.33, y - 0.28) < 0.14
    mouth = (radius > 0.42) & (radius < 0.58) & (y < -0.15)
    return (outline | eyes | mouth).astype(int)


def picture_by_round(code: h.Code, received: Array, shape: tuple[int, int]) -> None:
    """The picture in a word's first message bits, at five stages of peeling."""
    words = _words_by_round(code, received)
    pixels = code.message_bits[: prod(shape)].reshape(shape)
    turns = np.linspace(0, len(words) - 1, 5).round().astype(int)
    colors = ListedColormap([ORANGE, "white", BLACK])  # for -1, 0 and 1
    for turn, ax in zip(turns, plots.panels(5, width=2.1, height=2.5), strict=True):
        ax.imshow(words[turn][pixels], cmap=colors, vmin=-1, vmax=1)
        stage = f"round {turn}" if turn else "received"
        ax.set_title(f"{stage}\n{np.sum(words[turn] == h.ERASED)} bits unknown", fontsize=10)
        ax.set(xticks=[], yticks=[])
    plots.show()


def predictions(cases: Mapping[str, tuple[h.Ensemble, h.Code, SmoothCurve]]) -> None:
    """For each case, a simulated waterfall beside its exact and its averaged threshold."""
    for (name, (ensemble, code, curve)), ax in zip(cases.items(), plots.panels(2), strict=True):
        exact, averaged = h.threshold(ensemble), h.threshold(ensemble, averaged=True)
        x = np.linspace(exact - 0.02, 1 - code.rate + 0.012, 400)
        plots.axes("erasure probability", "frame error rate", name, ax, xlim=(x[0], x[-1]))
        ax.plot(x, curve.fer(x), label=f"simulated, length {code.length}")
        ax.axvline(exact, color=BLACK, label="exact PEXIT")
        ax.axvline(averaged, color=ORANGE, linestyle="--", label="averaged PEXIT")
        plots.limit(ax, code.length, code.dimension)
        plots.capacity(ax, code.rate)
        ax.legend(fontsize=8, loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=2)
    plots.show()


def cycles(ensembles: Sequence[h.Ensemble]) -> None:
    """Protographs side by side, each with the cycle that breaks Theorem 1, if it has one."""
    panels = np.ravel(plots.panels(len(ensembles), height=3.2))
    for ensemble, ax in zip(ensembles, panels, strict=True):
        verdict = h.theorem_1(ensemble)
        title = "Theorem 1 holds" if verdict else "Theorem 1 fails"
        drawings.protograph(ensemble, title, ax, verdict.cycle)
        print(verdict)
    plots.show()


def spectrum(ensemble: h.Ensemble, factors: Sequence[int], top: float) -> None:
    """The growth rate up to the relative weight `top`, and the exact counts that approach it."""
    deltas = np.linspace(top / 100, top, 50)
    ax = plots.axes(r"relative weight $\delta$", r"log(mean number of words) / length")
    ax.plot(deltas, h.growth_rate(ensemble, deltas), label=r"the limit $r(\delta)$")
    for factor in factors:
        length = factor * ensemble.base.shape[1]
        means = np.array(h.weight_enumerator(ensemble, factor, int(top * length)), float)
        weights = np.flatnonzero(means)[1:]
        ax.plot(weights / length, np.log(means[weights]) / length, ".", label=f"length {length}")
    ax.axhline(0, color=BLACK, linewidth=0.7)
    plots.show()


def the_idea(example: h.Ensemble, code: h.Code) -> None:
    """A protograph, its lifting, and the GC nodes that partial doping then adds."""
    first, second, third = plots.panels(3, width=3.6, height=2.9)
    drawings.protograph(h.Ensemble(example.base), "1. a small graph of checks and bits", first)
    drawings.tanner(h.Code(code.checks), "2. copied many times, and shuffled", second)
    drawings.tanner(code, "3. stronger checks on one kind of bit", third)
    for ax in first, second:
        ax.set_ylim(third.get_ylim())
    plots.show()
