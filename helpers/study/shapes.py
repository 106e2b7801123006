"""The shape of the data in each kind of result. `damage` says how a shape is written."""

from types import NoneType
from typing import Any

from helpers.files import records
from helpers.study.damage import Shape

Record = dict[str, Shape]

_WHOLE, _NUMBER, _TEXT, _FLAG = (int,), (int, float), (str,), (bool,)
ANYTHING = (dict, list, str, int, float, bool, NoneType)
_CAP = (*_NUMBER, NoneType)


def _each(shape: Shape, *keys: str) -> Record:
    return dict.fromkeys(keys, shape)


def _ensemble(record: Any) -> Shape:
    records.to_ensemble(record)
    return (dict,)


def _columns(shape: Record) -> Shape:
    """A record of lists that are read side by side. Those that it must have are equally long."""
    required = [key for key in shape if not key.endswith("?")]

    def equally_long(record: Any) -> Shape:
        columns = [record.get(key) for key in required] if isinstance(record, dict) else []
        if len({len(column) for column in columns if isinstance(column, list)}) > 1:
            raise ValueError("its lists differ in length")
        return shape

    return equally_long


def _pair(row: Any) -> Shape:
    if len(row) != 2:
        raise ValueError("it should be a pair")
    return [_WHOLE]


_COUNT: Record = {
    **_each(_WHOLE, "frames", "errors"),
    "stopped": _TEXT,
    "residuals": _columns(_each([_WHOLE], "bits", "frames")),
}
_POINT: Record = {**_COUNT, "erasure": _NUMBER}
_GAUSSIAN_POINT: Record = {**_COUNT, "ebn0": _NUMBER, "bits": _WHOLE, "iterations?": _NUMBER}


def _either_point(record: Any) -> Shape:
    return _GAUSSIAN_POINT if "ebn0" in record or "bits" in record else _POINT


CURVE: Record = {
    **_each(_WHOLE, "length", "dimension"),
    "girth": _NUMBER,
    "points": [_POINT],
    "survived": [_WHOLE],
}
GAUSSIAN_CURVE: Record = {**_each(_WHOLE, "length", "dimension"), "points": [_GAUSSIAN_POINT]}

_SEARCH: Record = {
    "ensemble": _ensemble,
    "threshold": _NUMBER,
    "trials": _WHOLE,
    "history": _columns(_each([_NUMBER], "trials", "best", "seconds", "edges?")),
}
_RUN: Record = {**_SEARCH, "seed": _WHOLE}
_READING: Record = {**_RUN, "reading": _TEXT}
_CANDIDATE: Record = {"cap": _CAP, **_each(_WHOLE, "seed", "errors?", "frames?")}
_CONTENDER: Record = {
    "family": _TEXT,
    "lifting seed": _WHOLE,
    **_each([_WHOLE], "broken sets", "lightest sets"),
    "predicted": _NUMBER,
    "counted": (list, NoneType),
}
_COMPARED: Record = {
    "side": _TEXT,
    "seed": _WHOLE,
    "ensemble": _ensemble,
    **_each(_NUMBER, "score", "threshold", "distance ratio", "seconds"),
    "points": [_either_point],
}

BY_NAME: dict[str, Shape] = {
    "evidence": {
        **_each(_NUMBER, "draws", "least ratio", "weight-2 words", "bits under GC nodes"),
        **_each(_NUMBER, "averaged", "exact", "doped first passes"),
        "same degrees": _FLAG,
        "optimum": [_NUMBER],
    },
    "algorithm_3": [{**_READING, "truncate": _FLAG}],
    "confirmation": [{"code": _TEXT, "seed": _WHOLE, "point": _POINT}],
    "curve": CURVE,
    "design": _SEARCH,
    "readings": [_READING],
    "table_2": [
        {
            **_each(_TEXT, "source", "placement", "counts"),
            **_each(_WHOLE, "seed", "y", "tries"),
            **_each(_NUMBER, "y_max", "distribution", "G_c", "G_p", "G_c capped", "G_p capped"),
        }
    ],
    "all_sets": {"up to": _NUMBER, "sets": [_each(_WHOLE, "size", "weight", "sets")]},
    "low_floor_comparison": [
        {**_COMPARED, "lifting": _WHOLE, "weights": [_WHOLE], "lifted score": _NUMBER}
    ],
    "deep_counts": [_POINT],
    "low_floor_design": {**_RUN, "lifting seed": _WHOLE, "estimates": [_NUMBER]},
    "annealing_runs": [_RUN],
    "best_code": {
        "ensemble": _ensemble,
        "lifting seed": _WHOLE,
        "trades": [[_WHOLE]],
        "point": _POINT,
        "contenders": [_CONTENDER],
    },
    "code_digests": [{**_each(_TEXT, "code", "digest"), **_each(_NUMBER, "length", "seed")}],
    "comparison": [_COMPARED],
    "finer_doping": {
        "designs": [
            {**_each(_TEXT, "matrix", "way", "best"), "tried": _WHOLE, "threshold": _NUMBER}
        ],
        "random": [_each(_NUMBER, "whole columns", "in part", "across")],
    },
    "finite_design": {
        **_RUN,
        "cap": _CAP,
        "candidates": [
            {**_CANDIDATE, **_each(_NUMBER, "capped threshold", "distance ratio", "smooth FER")}
        ],
    },
    "gaussian_curve": GAUSSIAN_CURVE,
    "gaussian_design": {**_SEARCH, "candidates": [{**_CANDIDATE, "threshold": _NUMBER}]},
    "recount": _either_point,
    "set_weights": {"sets by weight": [_pair]},
}


def of_result(data: Shape) -> Record:
    """The shape of a whole result, whose data has this shape."""
    return {"command": _TEXT, "parameters": (dict,), "data": data}
