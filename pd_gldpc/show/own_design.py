"""Notebook 07's ensemble: built from its parameters, summed up, and tried with more doping."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

import helpers as h
import pd_gldpc as pg
from helpers.show.notebook import note_unused, notify
from helpers.show.parameters import refuse_unknown
from helpers.study.catalogue import ALL_NAMES
from helpers.support.bisection import largest_passing
from helpers.support.jsonfile import Fields
from helpers.support.validation import columns_in, whole
from pd_gldpc.formats.codes import with_punctured
from pd_gldpc.formats.text import ReadingNote

Setting = TypeVar("Setting")


def _by_column(columns: list[int], values: list[Setting], name: str) -> dict[int, Setting]:
    """One value for all the `columns`, or one for each."""
    if not columns or len(values) not in (1, len(columns)):
        raise ValueError(f"{name} has {len(values)} values for the columns {columns}")
    if len(values) == 1:
        return dict.fromkeys(columns, values[0])
    return dict(zip(columns, values, strict=True))


@contextmanager
def _reading_parameter(name: str) -> Iterator[None]:
    """Name the parameter in any error, and print the reader's notes as plain lines."""
    try:
        with warnings.catch_warnings(record=True, action="always", category=ReadingNote) as notes:
            yield
    except (ValueError, TypeError, OSError) as error:
        raise ValueError(f"parameter {name}: {error}") from None
    for note in notes:
        print(note.message)


def design_from(value: Any, kind: str | None = None) -> h.Ensemble:
    """A bundled design by name, or else a matrix, its text or its file."""
    is_name = isinstance(value, str) and value in ALL_NAMES
    if is_name or not isinstance(value, str | Path):
        note_unused("on a design that is neither a file nor typed text", kind=kind)
    return h.design(value) if is_name else pg.ensemble_from(value, kind=kind)


def start_from(base: object, kind: str | None) -> h.Ensemble:
    """The ensemble that the parameter `base` names, holds or points to."""
    with _reading_parameter("base"):
        return design_from(base, kind)


def ready_code(
    path: str,
    factor: int | None,
    kind: str | None,
    puncturing: list[float],
    punctured: Sequence[int] = (),
) -> h.Code:
    """The code in a file, without the share `puncturing` of its `punctured` columns of blocks.

    The share is 1 unless given. With no columns, it is of the bits under GC nodes.
    """
    with _reading_parameter("parity_check"):
        code = pg.read_code(path, factor, kind=kind)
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
    return built if rate is None else built.punctured_to(rate, chosen)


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


def rival_named(typed: str) -> str:
    """The parameter `rival` in its proper spelling: "C2", "5G", "none" or a design's name."""
    words = {"c2": "C2", "5g": "5G", "none": "none", "": "none"}
    rival = words.get(typed.lower(), typed)
    refuse_unknown(rival, ["C2", "5G", "none", *ALL_NAMES], "rival")
    return rival


def summary(ensemble: h.Ensemble, channel: str = "erasure") -> dict[str, float]:
    """Print what Theorem 1 says of `ensemble`, and return its main figures on the `channel`."""
    if channel == "awgn":
        limit = pg.awgn.threshold(ensemble)
        gap = limit - pg.awgn.capacity(ensemble.rate)
    else:
        limit = h.threshold(ensemble)
        gap = 1 - ensemble.rate - limit
    figures = {
        "threshold": limit,
        "rate": ensemble.rate,
        "gap": gap,
        "average_degree": ensemble.average_degree,
    }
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


def ranking(ensemble: h.Ensemble, component: h.ComponentCode) -> list[Fields]:
    """Each undoped column, doped and punctured back to the same rate; the least gap first."""
    rows = []
    for j in sorted(set(range(ensemble.base.shape[1])) - set(ensemble.doping)):
        doping = {**ensemble.doping, j: component}
        tried = h.Ensemble(ensemble.base, doping, ensemble.puncturing, ensemble.gc_rows)
        with suppress(ValueError):  # one column may be too little to restore the rate
            tried = tried.punctured_to(ensemble.rate, [j])
        limit = h.threshold(tried)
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
