"""The shape of the data that each job returns. `damage` says how a shape is written."""

from collections.abc import Callable
from inspect import isfunction
from types import NoneType
from typing import Any

from helpers.files import records
from helpers.study import evidence, jobs, low_floor_jobs, own_jobs
from helpers.study.damage import Shape

Record = dict[str, Shape]

_WHOLE, _NUMBER, _TEXT, _FLAG = (int,), (int, float), (str,), (bool,)
_ANYTHING = (dict, list, str, int, float, bool, NoneType)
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

_OF_JOB: dict[Callable[..., object], Shape] = {
    evidence.measure: {
        **_each(_NUMBER, "draws", "least ratio", "weight-2 words", "bits under GC nodes"),
        **_each(_NUMBER, "averaged", "exact", "doped first passes"),
        "same degrees": _FLAG,
        "optimum": [_NUMBER],
    },
    jobs.algorithm_3: [{**_READING, "truncate": _FLAG}],
    jobs.confirmation: [{"code": _TEXT, "seed": _WHOLE, "point": _POINT}],
    jobs.curve: CURVE,
    jobs.design: _SEARCH,
    jobs.readings: [_READING],
    jobs.table_2: [
        {
            **_each(_TEXT, "source", "placement", "counts"),
            **_each(_WHOLE, "seed", "y", "tries"),
            **_each(_NUMBER, "y_max", "distribution", "G_c", "G_p", "G_c capped", "G_p capped"),
        }
    ],
    low_floor_jobs.all_sets: {"up to": _NUMBER, "sets": [_each(_WHOLE, "size", "weight", "sets")]},
    low_floor_jobs.comparison: [
        {**_COMPARED, "lifting": _WHOLE, "weights": [_WHOLE], "lifted score": _NUMBER}
    ],
    low_floor_jobs.deep_counts: [_POINT],
    low_floor_jobs.design: {**_RUN, "lifting seed": _WHOLE, "estimates": [_NUMBER]},
    own_jobs.annealing_runs: [_RUN],
    own_jobs.best_code: {
        "ensemble": _ensemble,
        "lifting seed": _WHOLE,
        "trades": [[_WHOLE]],
        "point": _POINT,
        "contenders": [_CONTENDER],
    },
    own_jobs.code_digests: [{**_each(_TEXT, "code", "digest"), **_each(_NUMBER, "length", "seed")}],
    own_jobs.comparison: [_COMPARED],
    own_jobs.finer_doping: {
        "designs": [
            {**_each(_TEXT, "matrix", "way", "best"), "tried": _WHOLE, "threshold": _NUMBER}
        ],
        "random": [_each(_NUMBER, "whole columns", "in part", "across")],
    },
    own_jobs.finite_design: {
        **_RUN,
        "cap": _CAP,
        "candidates": [
            {**_CANDIDATE, **_each(_NUMBER, "capped threshold", "distance ratio", "smooth FER")}
        ],
    },
    own_jobs.gaussian_curve: GAUSSIAN_CURVE,
    own_jobs.gaussian_design: {**_SEARCH, "candidates": [{**_CANDIDATE, "threshold": _NUMBER}]},
    own_jobs.recount: _either_point,
    own_jobs.set_weights: {"sets by weight": [_pair]},
}


def of_result(job: Callable[..., object]) -> Record:
    """The shape of a whole result of this `job`. A job of the user's own may return anything."""
    data = _OF_JOB.get(job, _ANYTHING) if isfunction(job) else _ANYTHING
    return {"command": _TEXT, "parameters": (dict,), "data": data}
