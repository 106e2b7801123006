"""numba's cache on disk, made safe against damaged files, other processes and other users.

This reaches into private parts of numba, so `compiled` uses it only with a numba that we tested.
"""

from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Any

from filelock import FileLock
from numba.core.compiler_lock import global_compiler_lock

_FOR_EVERY_USER = 0o666


class _ForgivingCache:
    """Stands in front of one kernel's `cache`. Whatever goes wrong there costs only compiling."""

    def __init__(self, cache: Any) -> None:
        self._cache = cache

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled code for `signature`, or None if it must be compiled."""
        try:
            code = self._cache.load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self._cache.flush()
            return None
        # numba enters a file into its index before it writes it. If that writing fails, the
        # index points to whatever code had the file's name before.
        arguments = tuple(getattr(signature, "args", signature))
        return code if code and tuple(code.signature.args) == arguments else None

    def save_overload(self, signature: Any, code: Any) -> None:
        """Keep `code`, unless the disk is full, or the index is damaged and not ours to mend."""
        with suppress(Exception):
            self._cache.save_overload(signature, code)


def _in_turn(lock: Path, compile_or_load: Callable[[Any], Any], signature: Any) -> Any:
    """Let one process at a time at a kernel's cache. The others wait, and then find it compiled.

    numba's own lock comes first, as it does when one kernel compiles another, or two threads
    could deadlock. Without our lock, the worst that happens is that both processes compile.
    """
    with global_compiler_lock, ExitStack() as held:
        with suppress(Exception):  # the file may be another user's, or the disk may have no locks
            held.enter_context(FileLock(lock, mode=_FOR_EVERY_USER))
        return compile_or_load(signature)


def enable(dispatcher: Any) -> None:
    """Keep what the `dispatcher` of a kernel compiles on disk, if some folder is writable."""
    try:
        dispatcher.enable_caching()
    except RuntimeError:  # no folder is
        return
    lock = Path(dispatcher.stats.cache_path, f"{dispatcher.py_func.__qualname__}.lock")
    dispatcher._cache = _ForgivingCache(dispatcher._cache)
    dispatcher.compile = partial(_in_turn, lock, dispatcher.compile)
