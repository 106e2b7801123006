"""Components, ensembles, codes and results as plain data for JSON, and back."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from helpers.codes.code import Code
from helpers.ensembles.components import ComponentCode
from helpers.ensembles.ensemble import Ensemble
from helpers.erasure.simulation import Point
from helpers.search.common import SearchResult
from helpers.support.jsonfile import Fields
from helpers.support.validation import code_size, instance, positions

AnyPoint: TypeAlias = Any  # a `Point`, or its like from the Gaussian channel of `pd_gldpc`


def fields_of(record: Fields, *names: str) -> list[Any]:
    """The values under `names`, which must be exactly the keys of `record`."""
    instance(record, dict, "a record")
    if set(record) != set(names):
        raise ValueError(f"expected the fields {sorted(names)}, but found {sorted(record)}")
    return [record[name] for name in names]


def from_component(code: ComponentCode) -> Fields:
    rows = ["".join(map(str, row)) for row in code.parity_check]
    return {"name": code.name, "parity_check": rows}


def to_component(record: Fields) -> ComponentCode:
    name, rows = fields_of(record, "name", "parity_check")
    return ComponentCode([[int(bit) for bit in row] for row in rows], name)


def _from_placed(components: Mapping[int, ComponentCode]) -> Fields:
    return {str(place): from_component(code) for place, code in components.items()}


def _to_placed(record: Fields, name: str) -> dict[int, ComponentCode]:
    instance(record, dict, name)
    return {int(place): to_component(code) for place, code in record.items()}


def from_ensemble(ensemble: Ensemble) -> Fields:
    """The field "gc_rows" is there only if needed, so that other designs stay at version 1."""
    record = {
        "base": ensemble.base.tolist(),
        "doping": _from_placed(ensemble.doping),
        "puncturing": {str(j): share for j, share in ensemble.puncturing.items()},
    }
    if ensemble.gc_rows:
        record["gc_rows"] = _from_placed(ensemble.gc_rows)
    return record


def to_ensemble(record: Fields) -> Ensemble:
    instance(record, dict, "a design")
    fields = fields_of({"gc_rows": {}} | record, "base", "doping", "puncturing", "gc_rows")
    base, doping, puncturing, gc_rows = fields
    instance(puncturing, dict, "puncturing")
    return Ensemble(
        base,
        _to_placed(doping, "doping"),
        {int(j): share for j, share in puncturing.items()},
        _to_placed(gc_rows, "gc_rows"),
    )


def from_code(code: Code) -> Fields:
    """The field "systematic" is there only if it is true, so that other codes stay at version 1."""
    checks = code.checks
    optional: Fields = {"systematic": True} if code.systematic else {}
    return optional | {
        "bits": code.bits,
        "punctured": code.punctured.tolist(),
        "gc_nodes": [
            {"component": from_component(component), "members": members.tolist()}
            for component, members in code.gc_nodes
        ],
        "checks": [row.tolist() for row in np.split(checks.indices, checks.indptr[1:])[:-1]],
    }


def to_code(record: Fields) -> Code:
    names = "bits", "punctured", "gc_nodes", "checks", "systematic"
    bits, punctured, groups, checks, systematic = fields_of({"systematic": False} | record, *names)
    starts = np.cumsum([0, *map(len, checks)])
    code_size(bits, len(checks), starts[-1])
    members = positions([v for check in checks for v in check], bits, "the checks' bits")
    matrix = sparse.csr_matrix((np.ones(len(members)), members, starts), (len(checks), int(bits)))
    gc_nodes = []
    for group in groups:
        component, their_bits = fields_of(group, "component", "members")
        gc_nodes.append((to_component(component), their_bits))
    return Code(matrix, gc_nodes, punctured, systematic)


def from_search(result: SearchResult) -> Fields:
    return {
        "ensemble": from_ensemble(result.ensemble),
        "threshold": result.threshold,
        "trials": result.trials,
        "history": {
            "trials": [trials for trials, _ in result.history],
            "best": [round(best, 6) for _, best in result.history],
            "seconds": [round(seconds, 2) for seconds in result.seconds],
            "edges": result.edges,
        },
    }


def to_search(record: Fields) -> SearchResult:
    history = record["history"]
    return SearchResult(
        to_ensemble(record["ensemble"]),
        record["threshold"],
        record["trials"],
        list(zip(history["trials"], history["best"], strict=True)),
        history["seconds"],
        history.get("edges", []),  # format version 1 had none
    )


def from_point(point: AnyPoint) -> Fields:
    residuals = {
        "bits": [bits for bits, _ in point.residuals],
        "frames": [frames for _, frames in point.residuals],
    }
    return asdict(point) | {"residuals": residuals}


def point_fields(record: Fields) -> Fields:
    """The arguments that make a point of either channel from its record."""
    pairs = zip(record["residuals"]["bits"], record["residuals"]["frames"], strict=True)
    return record | {"residuals": tuple(pairs)}


def to_point(record: Fields) -> Point:
    return Point(**point_fields(record))


def point_row(point: AnyPoint) -> dict[str, Any]:
    """A point as one row of a table. With no errors the rates are left blank: `high` bounds it."""
    low, high = point.interval
    counts = {
        "frames": point.frames,
        "errors": point.errors,
        "fer": point.fer if point.errors else "",
        "low": low,
        "high": high,
        "stopped": point.stopped,
    }
    if isinstance(point, Point):
        return {"erasure": point.erasure, **counts}
    return {
        "ebn0": point.ebn0,
        **counts,
        "ber": point.ber if point.errors else "",
        "mean_iterations": point.iterations if point.iterations > 0 else "",  # it may be NaN
    }
