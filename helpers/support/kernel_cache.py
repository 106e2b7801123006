"""numba's cache on disk, made safe against damaged files, other processes and other users.

This reaches into private parts of numba, so `compiled` uses it only with a numba that we tested.
"""

import pickle
import zlib
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Any

from filelock import FileLock
from numba.core.compiler_lock import global_compiler_lock
from numba.core.serialize import dumps

_FOR_EVERY_USER = 0o666


class _CheckedFiles:
    """Stands in front of one kernel's `files`. Whatever is wrong there costs only compiling.

    Damaged machine code would crash the process, so each entry gets a checksum. It also gets its
    key, since numba enters a file into its index before it writes that file. If the writing fails,
    the index points to whatever code had that name before.
    """

    def __init__(self, files: Any) -> None:
        self._files = files
        self.flush = files.flush

    def load(self, key: Any) -> Any:
        """The compiled code under `key`, or None if it must be compiled."""
        try:
            checksum, packed = self._files.load(key) or (None, b"")
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None
        if checksum != zlib.crc32(packed):
            return None
        its_key, code = pickle.loads(packed)
        return code if its_key == key else None

    def save(self, key: Any, code: Any) -> None:
        """Keep `code`, unless the disk is full, or the index is damaged and not ours to mend."""
        with suppress(Exception):
            packed = dumps((key, code))
            self._files.save(key, (zlib.crc32(packed), packed))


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
    dispatcher._cache._cache_file = _CheckedFiles(dispatcher._cache._cache_file)
    dispatcher.compile = partial(_in_turn, lock, dispatcher.compile)
