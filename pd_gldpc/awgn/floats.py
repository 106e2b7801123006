"""Sixteen float32 numbers as one value for numba kernels: one for each frame in flight.

An array of such values has shape (n, LANES). No operation is fused or reordered, so every
machine gets the same bits.
"""

import operator
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from helpers.support import vectors
from helpers.support.compiled import Array, subroutine

LANES = 16
Floats: TypeAlias = Any  # for annotations: such a value has no Python class, only a numba type


class _Floats(vectors.VectorType):
    pass


_FLOATS = _Floats(types.float32, LANES)
vectors.define(_FLOATS, operator.add, "fadd")
vectors.define(_FLOATS, operator.sub, "fsub")
vectors.define(_FLOATS, operator.mul, "fmul")
vectors.define(_FLOATS, operator.truediv, "fdiv")

load = vectors.loader(_FLOATS)
store = vectors.storer(_FLOATS)
repeat = vectors.repeater(_FLOATS)


def ones(count: int) -> Array:
    """An array of `count` values, each of which fills one line of the processor's cache."""
    room = np.ones((count + 1) * LANES, np.float32)
    skip = -room.ctypes.data % 64 // room.itemsize
    return room[skip : skip + count * LANES].reshape(count, LANES)


def _chooser(comparison: str) -> Any:
    """The function of (a, b) that gives a where `comparison` holds between them, and else b."""

    @intrinsic
    def choose(_: Any, a: Any, b: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return builder.select(builder.fcmp_ordered(comparison, *values), *values)

        return _FLOATS(a, b), build

    return choose


smaller = _chooser("<")
larger = _chooser(">")


@subroutine
def clip(value: Floats, low: Floats, high: Floats) -> Floats:
    """`value`, brought between the two others."""
    return smaller(larger(value, low), high)


@intrinsic
def at_least(_: Any, value: Any, limit: Any) -> Any:
    """An integer whose bit k says whether value >= limit in lane k."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        flags = builder.bitcast(builder.fcmp_ordered(">=", *values), ir.IntType(LANES))
        return builder.zext(flags, ir.IntType(64))

    return types.int64(value, limit), build
