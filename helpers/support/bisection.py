"""The search for the largest probability that passes a test, from Python or from a kernel."""

from collections.abc import Callable
from typing import Any

from helpers.support.compiled import subroutine


@subroutine
def largest_passing(
    passes: Callable[..., bool],
    arguments: tuple[Any, ...],
    tolerance: float,
    low: float = 0.0,
    step: float = 1.0,
    lean: float = 0.5,
    on_grid: bool = False,
) -> float:
    """The largest x up to 1 for which `passes(x, *arguments)` was seen to hold, or else `low`.

    The test must hold below some point and fail above it. With the defaults this is plain
    halving of [0, 1], until the bracket is no wider than `tolerance`.

    Where the answer is known to lie just above `low`, give a small `step`: probes climb by
    it, and it grows fourfold with each success. Where a failure is cheaper than a success,
    let `lean` put the probe more than halfway up the bracket. `on_grid` probes only
    multiples of `tolerance`, so that the answer does not depend on the order of the probes.

    >>> largest_passing(lambda x, square: x * x <= square, (0.25,), 1e-3)
    0.5
    """
    high = 1.0
    while high - low > tolerance:
        probe = min(low + step, (1 - lean) * low + lean * high)
        if on_grid:
            probe = max(probe // tolerance * tolerance, low + tolerance)
        if passes(probe, *arguments):
            low = probe
            step *= 4
        else:
            high = probe
    return low


def passing_point(curve: Callable[[float], float], level: float) -> float:
    """Where a `curve` that rises from 0 to 1 passes `level`, to four decimals."""
    return round(largest_passing(lambda x: curve(x) < level, (), 4e-5), 4)
