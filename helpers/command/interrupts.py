"""Ctrl-C while papermill runs a notebook.

Left alone, it tears through papermill's event loop, which then prints tracebacks, and the
notebook never learns of it. So we pass it on to the notebook's kernel, whose running job
saves its checkpoint, and raise KeyboardInterrupt only when papermill has tidied up.
"""

import asyncio
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from jupyter_client import AsyncKernelManager

from helpers.support.jsonfile import Fields

_PATIENCE = 5  # seconds for a kernel to save its work


def _interrupt(manager: AsyncKernelManager) -> None:
    """Interrupt the kernel. If that falls between two messages it never replies, so end it."""

    def kill() -> None:
        if manager.has_kernel:
            asyncio.ensure_future(manager.provisioner.kill())

    if manager.has_kernel:
        asyncio.ensure_future(manager.interrupt_kernel())
        asyncio.get_running_loop().call_later(_PATIENCE, kill)


@contextmanager
def passed_to_kernel() -> Iterator[Fields]:
    """Handle Ctrl-C in that way. Yields the keywords that papermill needs for it."""
    managers: list[AsyncKernelManager] = []
    pressed, started = threading.Event(), threading.Event()

    class Manager(AsyncKernelManager):
        """papermill makes its own manager, and this one lets us find it."""

        def __init__(self, **options: object) -> None:
            super().__init__(**options)
            managers.append(self)

    def on_ctrl_c(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, previous)  # a second Ctrl-C does not wait
        if started.is_set():  # a kernel that is still starting would die of it
            with suppress(RuntimeError):  # no event loop runs between two cells
                asyncio.get_running_loop().call_soon_threadsafe(_interrupt, managers[-1])

    def before_each_cell(**_: object) -> None:
        started.set()
        if pressed.is_set():
            raise InterruptedError

    previous = signal.getsignal(signal.SIGINT)
    in_main_thread = threading.current_thread() is threading.main_thread()
    if previous is not signal.default_int_handler or not in_main_thread:
        yield {}  # Ctrl-C is someone else's business
        return
    signal.signal(signal.SIGINT, on_ctrl_c)
    try:
        yield {"kernel_manager_class": Manager, "on_cell_start": before_each_cell}
    finally:
        signal.signal(signal.SIGINT, previous)
        if pressed.is_set():
            raise KeyboardInterrupt from None
