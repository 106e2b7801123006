"""Pressing Ctrl-C for one child process, on any system."""

import os
import signal
import subprocess
import sys

# Windows sends Ctrl-C to a whole console. So the child gets its own, which this script joins.
_PRESS_ON_WINDOWS = """
import ctypes, sys
windows = ctypes.windll.kernel32
windows.FreeConsole()
assert windows.AttachConsole(int(sys.argv[1]))
windows.SetConsoleCtrlHandler(None, True)
assert windows.GenerateConsoleCtrlEvent(0, 0)
"""
# A test runner in the background may ignore Ctrl-C, and its children would inherit that.
_LISTEN = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"


def start(script, *arguments, **options):
    """Run a Python `script` for which Ctrl-C can be pressed."""
    if os.name == "nt":
        options["creationflags"] = subprocess.CREATE_NO_WINDOW  # a console, but a hidden one
    return subprocess.Popen([sys.executable, "-c", _LISTEN + script, *arguments], **options)


def press(child):
    if os.name == "nt":
        subprocess.run([sys.executable, "-c", _PRESS_ON_WINDOWS, str(child.pid)], check=True)
    else:
        child.send_signal(signal.SIGINT)
