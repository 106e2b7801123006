"""The two decorators that compile a function: `kernel` and `subroutine`.

Their cache, and the options that make small steps free, rest on private parts of numba. With a
numba that we have not tested, they use none of those: kernels give the same answers, but each
process compiles them anew, and they run more slowly.
"""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

TESTED_NUMBAS = ("0.61", "0.62", "0.63", "0.64", "0.65", "0.66", "0.67", "0.68")
_IS_TESTED = ".".join(numba.__version__.split(".")[:2]) in TESTED_NUMBAS

_CONSTANTS = (int, float, str, tuple, np.generic, np.ndarray)
_OUR_MODULES = (f"{__name__.partition('.')[0]}.", "pd_gldpc.")  # how their names begin


def _home(value: object) -> ModuleType | None:
    """The module of ours from which `value` could be compiled into a kernel, if any."""
    is_named_tuple = isinstance(value, type) and issubclass(value, tuple)
    is_compiled = hasattr(value, "py_func")
    if not (is_named_tuple or is_compiled or isinstance(value, ModuleType)):
        return None
    module = inspect.getmodule(getattr(value, "py_func", value))
    return module if module and module.__name__.startswith(_OUR_MODULES) else None


def _fingerprint(namespace: dict[str, Any]) -> bytes:
    """A digest of all that a module's kernels can see: its source, constants and imports."""
    digest = hashlib.sha256(Path(namespace["__file__"]).read_bytes())
    for name, value in namespace.items():
        home = _home(value)
        if home and home.__name__ != namespace["__name__"]:
            digest.update(_fingerprint_of_import(home))
        elif isinstance(value, _CONSTANTS) and not name.startswith("__"):
            plain = value.tolist() if isinstance(value, np.ndarray) else value
            digest.update(repr(plain).encode())
    return digest.digest()


@cache
def _fingerprint_of_import(module: ModuleType) -> bytes:
    return _fingerprint(vars(module))


def _private(**options: bool) -> dict[str, bool]:
    return options if _IS_TESTED else {}


def kernel(function: Function) -> Function:
    """Compile `function` without the GIL, caching it on disk where a folder is writable.

    numba notices a change only in the kernel's own file, yet it freezes imported constants
    and functions into the machine code. Its cache files are named after the function, so a
    fingerprint of those imports goes into the name. So does numba's version, so that two
    environments can share a folder.
    """
    seen = _fingerprint(function.__globals__) + numba.__version__.encode()
    function.__qualname__ += "_" + hashlib.sha256(seen).hexdigest()[:8]
    own = _private(_nrt=True, forceinline=False)  # or a calling subroutine would pass on its own
    compiled = numba.njit(nogil=True, error_model="numpy", **own)(function)
    if _IS_TESTED and compiled is not function:  # as it is under NUMBA_DISABLE_JIT
        from helpers.support import kernel_cache  # another numba may lack what this imports

        kernel_cache.enable(compiled)
    return cast(Function, compiled)


def subroutine(function: Function) -> Function:
    """A step of a kernel, compiled into whichever kernel calls it.

    It may neither create nor return an array. That rule lets numba skip reference counting,
    so a kernel can be cut into small steps at no cost. Called from Python, a subroutine runs
    as the plain Python that it is.
    """
    register_jitable(error_model="numpy", **_private(_nrt=False, forceinline=True))(function)
    function.py_func = function  # type: ignore[attr-defined]  # the mark that a kernel has too
    return function
