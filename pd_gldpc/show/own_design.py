"""Notebook 07's ensemble: built from its parameters, summed up, and tried with more doping."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np

import helpers as h
import pd_gldpc as pg
from helpers.erasure.decoders import check_choice
from helpers.show.notebook import note_unused, notify
from helpers.support.bisection import largest_passing
from helpers.support.jsonfile import Fields
from helpers.support.validation import columns_in, whole
from pd_gldpc.formats.codes import with_punctured
from pd_gldpc.show.own_sources import (  # those with `as` are here for released notebooks
    design_from as design_from,
    note_rate,
    reading_parameter,
    rival_named as rival_named,
    start_from as start_from,
)

Setting = TypeVar("Setting")
_SAME_RATE = 5e-5  # a design prints its rate to four decimals
_SAME_SHARE = 0.01  # such rounding moves a punctured share by less


def _by_column(columns: list[int], values: list[Setting], name: str) -> dict[int, Setting]:
    """One value for all the `columns`, or one for each."""
    if not columns or len(values) not in (1, len(columns)):
        raise ValueError(f"{name} has {len(values)} values for the columns {columns}")
    if len(values) == 1:
        return dict.fromkeys(columns, values[0])
    return dict(zip(columns, values, strict=True))


def _punctured_as_asked(
    code: h.Code, factor: int | None, puncturing: list[float], punctured: Sequence[int]
) -> h.Code:
    if factor is not None:
        punctured = columns_in(punctured, code.bits // factor, "punctured column")
    if punctured and factor is None:
        note_unused("on a ready code, unless factor gives the size of its blocks", punctured=True)
    if punctured and factor:
        rng = np.random.default_rng(0)
        bits = []
        for j, share in _by_column(list(punctured), puncturing or [1.0], "puncturing").items():
            bits += (j * factor + rng.permutation(factor)[: round(share * factor)]).tolist()
        return with_punctured(code, bits)
    if not puncturing:
        return code
    if len(code.punctured):
        note_unused("on a file with its own puncturing", puncturing=True)
        return code
    if not code.gc_nodes:
        note_unused("on a ready code with no GC nodes, unless punctured is set", puncturing=True)
        return code
    whole(len(puncturing), "the number of shares in puncturing, for a ready code,", 1, 1)
    return with_punctured(code, puncturing[0])


def ready_code(
    path: str,
    factor: int | None,
    kind: str | None,
    puncturing: list[float],
    punctured: Sequence[int] = (),
    sheet: str = "",
) -> h.Code:
    """The code in a file, without the share `puncturing` of its `punctured` columns of blocks.

    The share is 1 unless given. With no columns, it is of the bits under GC nodes.
    """
    with reading_parameter("parity_check"):
        code = pg.read_code(path, factor, kind=kind, variable=sheet or None)
    code = _punctured_as_asked(code, factor, puncturing, punctured)
    note_rate(code.rate, "this code")
    return code


def _at_rate(design: h.Ensemble, rate: float, columns: list[int]) -> h.Ensemble:
    """`design`, punctured to `rate`. If that cannot be done, it may have that rate already."""
    has_that_rate = abs(design.rate - rate) <= _SAME_RATE
    try:
        punctured = design.punctured_to(rate, columns)
    except ValueError:
        if not has_that_rate:
            raise
        return design
    changes = [punctured.puncturing.get(j, 0) - design.puncturing.get(j, 0) for j in columns]
    if has_that_rate and max(map(abs, changes)) > _SAME_SHARE:
        notify(
            "the design has that rate already, but parameter rate spreads its puncturing evenly "
            f"over the columns {columns}. To keep the design's own, leave rate empty."
        )
    return punctured


def build(
    start: h.Ensemble,
    doped: list[int] | None,
    components: list[h.ComponentCode],
    punctured: list[int],
    puncturing: list[float],
    rate: float | None,
) -> h.Ensemble:
    """`start`, changed by whichever of the other parameters are set."""
    n_v = start.base.shape[1]
    columns = columns_in(start.doping if doped is None else doped, n_v, "doped column")
    chosen = columns_in(punctured, n_v, "punctured column") if punctured else columns
    doping = {j: start.doping.get(j, h.hamming(15)) for j in columns}
    if not columns:
        note_unused("with no doped column", components=components)
    elif components:
        doping = _by_column(columns, components, "components")
    if puncturing and rate is not None:
        raise ValueError("give puncturing or rate, not both")
    if not puncturing and rate is None:
        note_unused("without puncturing or rate", punctured=punctured)
    shares = {}
    if not chosen:
        note_unused("with no doped or punctured column", puncturing=puncturing)
    elif puncturing:
        shares = _by_column(chosen, puncturing, "puncturing")
    built = h.Ensemble(start.base, doping, {**start.puncturing, **shares}, start.gc_rows)
    for j in start.doping:
        if j in built.puncturing and j not in doping and j not in chosen:
            notify(f"column {j} is no longer doped, but keeps the design's puncturing")
    if rate is not None:
        built = _at_rate(built, rate, chosen)
    note_rate(built.rate, "this design")
    return built


def levels(channel: str, erasures: list[float], ebn0s: list[float]) -> list[float]:
    """The places at which to simulate the `channel`. Those of the other one alone contradict it."""
    if channel == "awgn":
        if erasures and not ebn0s:
            raise ValueError("erasures is for the erasure channel; with channel awgn, give ebn0s")
        note_unused("on the Gaussian channel", erasures=erasures)
        return ebn0s
    if ebn0s and not erasures:
        raise ValueError("ebn0s is for the Gaussian channel; set channel to awgn too")
    note_unused("on the erasure channel", ebn0s=ebn0s)
    return erasures


def erasure_decoding(channel: str, decoder: str, erasure_iterations: int | None) -> Fields:
    """The keywords that choose the erasure decoder in `h.simulate`, and none on other channels."""
    if channel == "awgn":
        note_unused("on the Gaussian channel", decoder=decoder != "peeling")
        note_unused(
            "on the Gaussian channel, whose cap is iterations",
            erasure_iterations=erasure_iterations,
        )
        return {}
    try:
        check_choice(decoder, erasure_iterations)
    except ValueError as error:
        raise ValueError(f"parameters decoder and erasure_iterations: {error}") from None
    return {"decoder": decoder, "iterations": erasure_iterations}


def decoder_in_words(decoder: str = "peeling", iterations: int | None = None) -> str:
    """For a title or a table. Peeling with no cap is the usual decoder, and gets no words."""
    if decoder == "elimination":
        return "elimination (maximum likelihood)"
    if iterations is None:
        return ""
    return f"peeling, at most {iterations} iteration{'' if iterations == 1 else 's'}"


def _gaussian_figures(ensemble: h.Ensemble) -> dict[str, float]:
    if not 0 < ensemble.rate < 1:
        raise ValueError(
            f"the Gaussian channel needs a rate between 0 and 1, not {ensemble.rate:.4g}"
        )
    limit = pg.awgn.threshold(ensemble)
    gap = limit - pg.awgn.capacity(ensemble.rate)
    return {"threshold": limit, "rate": ensemble.rate, "gap": gap}


def _erasure_figures(
    ensemble: h.Ensemble, decoder: str, iterations: int | None
) -> dict[str, float]:
    """The threshold and the gap have their plain names only if they are those of this decoder."""
    limit = h.threshold(ensemble, iterations)
    gap = 1 - ensemble.rate - limit
    if decoder == "elimination":
        notify(
            "the threshold, the gap and any ranking are those of peeling. Elimination does at "
            "least as well, but we cannot compute its threshold."
        )
        return {"peeling_threshold": limit, "rate": ensemble.rate, "peeling_gap": gap}
    figures = {"threshold": limit, "rate": ensemble.rate, "gap": gap}
    if iterations is not None:
        print(f"The threshold and the gap are for {decoder_in_words(decoder, iterations)}.")
        figures["uncapped_threshold"] = h.threshold(ensemble)
    return figures


def summary(
    ensemble: h.Ensemble,
    channel: str = "erasure",
    decoder: str = "peeling",
    iterations: int | None = None,
) -> dict[str, float]:
    """Print what Theorem 1 says of `ensemble`, and return its main figures on the `channel`.

    The `decoder` and its cap on the `iterations` are those of the erasure channel.
    """
    if channel == "awgn":
        figures = _gaussian_figures(ensemble)
    else:
        figures = _erasure_figures(ensemble, decoder, iterations)
    figures["average_degree"] = ensemble.average_degree
    try:
        print(h.theorem_1(ensemble))
        figures["exponent"] = h.small_weight_exponent(ensemble)
        figures["distance_ratio"] = h.distance_ratio(ensemble)
    except ValueError as error:  # GC rows, or a very large base matrix
        print("No distance ratio:", error)
    return figures


def gaussian_waterfall(code: h.Code, iterations: int, seed: int, **rules: Any) -> list[float]:
    """Five signal levels in dB along the waterfall of `code`, found from a few frames.

    The `rules` go to `pg.awgn.simulate`.
    """
    low, high = -2.0, 14.0

    def mostly_fails(share: float) -> bool:
        ebn0 = low + share * (high - low)
        (point,) = pg.awgn.simulate(code, ebn0, 32, 32, iterations, seed, **rules)
        return point.fer > 0.5

    middle = low + largest_passing(mostly_fails, (), 1 / 512) * (high - low)
    step = min(max(12 / code.length**0.5, 0.02), 1.0)  # a waterfall narrows as the code grows
    return [round(middle + k * step, 2) for k in range(-1, 4)]


def ranking(
    ensemble: h.Ensemble, component: h.ComponentCode, iterations: int | None = None
) -> list[Fields]:
    """Each undoped column, doped and punctured back to the same rate; the least gap first.

    The thresholds are those of peeling, with this cap on its `iterations`.
    """
    rows = []
    for j in sorted(set(range(ensemble.base.shape[1])) - set(ensemble.doping)):
        doping = {**ensemble.doping, j: component}
        tried = h.Ensemble(ensemble.base, doping, ensemble.puncturing, ensemble.gc_rows)
        with suppress(ValueError):  # one column may be too little to restore the rate
            tried = tried.punctured_to(ensemble.rate, [j])
        limit = h.threshold(tried, iterations)
        row: Fields = {
            "column": j,
            "degree": ensemble.base[:, j].sum(),
            "rate": tried.rate,
            "threshold": limit,
            "gap": 1 - tried.rate - limit,
            "Theorem 1": "does not apply" if tried.gc_rows else h.theorem_1(tried).holds,
        }
        rows.append(row)
    return sorted(rows, key=lambda row: row["gap"])
