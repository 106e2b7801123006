"""The Python that runs the project: the active one if it can, and otherwise that of .venv."""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

from launcher import installing
from launcher.installing import CONSTRAINTS, ROOT

VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

_RUNNING = f"{sys.version_info.major}.{sys.version_info.minor}"
_LIBRARIES = ["ipykernel", "ipywidgets", "jupyterlab", "matplotlib", "pandas", "papermill", "scipy"]
_SAY_VERSION = "import sys; assert sys.version_info >= (3, 11); print(*sys.version_info[:2])"
_TRY_PROJECT = """
import importlib.util, os, sys
import helpers, numba

root, *libraries = sys.argv[1:]
assert os.path.samefile(helpers.__path__[0], os.path.join(root, "helpers")), helpers.__file__
for name in libraries:
    assert importlib.util.find_spec(name), name + " is missing"
"""


def _ask(python: Path, script: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    """Run a `script` that can import only what is installed, wherever we happen to be."""
    command = [str(python), "-I", "-X", "utf8", "-c", script, *arguments]
    try:
        return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    except OSError as error:
        return subprocess.CompletedProcess(command, 1, "", str(error))


def _version_of(python: Path) -> str:
    """Such as "3.11". It is empty if `python` does not start, or is too old."""
    return ".".join(_ask(python, _SAY_VERSION).stdout.split()[-2:])


def _fault_of(python: Path, extra: str) -> str:
    """Why `python` cannot run this checkout. It is empty if it can."""
    libraries = [*_LIBRARIES, "distributed"] if extra else _LIBRARIES
    answer = _ask(python, _TRY_PROJECT, str(ROOT), *libraries)
    if answer.returncode == 0:
        return ""
    return answer.stderr.strip().rpartition("\n")[-1] or f"status {answer.returncode}"


def active(extra: str) -> Path | None:
    """The running Python, if it is not that of .venv, and yet has this checkout installed."""
    python = Path(sys.executable)
    is_own = VENV.is_dir() and VENV.samefile(sys.prefix)
    return None if is_own or _fault_of(python, extra) else python


def _stamp(extra: str) -> Path:
    """The file that says for which versions, and in which place, `extra` was installed."""
    return VENV / f"installed-{extra or 'base'}"


def _wanted() -> str:
    asked_for = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes()
    return hashlib.sha256(asked_for + bytes(ROOT)).hexdigest()


def _install(extra: str) -> None:
    print(f"Installing into {VENV}; the first time takes a few minutes.", flush=True)
    installing.install(PYTHON, extra)
    installing.mend_path_file(VENV)
    if fault := _fault_of(PYTHON, extra):
        raise installing.SetUpError(f"the libraries are installed, but do not work: {fault}")
    _stamp(extra).write_text(_wanted(), encoding="utf-8")


def _create(extra: str) -> None:
    """Make .venv anew. If that fails it is removed, so that another Python can be tried."""
    try:
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt", clear=VENV.exists())
        _install(extra)
    except BaseException:
        shutil.rmtree(VENV, ignore_errors=True)
        raise


def _update(extra: str) -> str:
    """Bring the existing .venv up to date. If it is broken, return why."""
    installing.mend_path_file(VENV)  # before its Python starts, which that file can prevent
    version = _version_of(PYTHON)
    if not version:
        return "its Python does not start, or is too old"

    if version != _RUNNING:
        advice = f"To use Python {_RUNNING}, delete that folder and run this again."
        print(f"Using Python {version}, from {VENV}. {advice}", flush=True)
    stamp = _stamp(extra)
    if stamp.is_file() and stamp.read_text(encoding="utf-8") == _wanted():
        return _fault_of(PYTHON, extra)
    if _ask(PYTHON, "import pip").returncode:
        return "it has no pip"
    _install(extra)
    return ""


def own(extra: str) -> Path:
    """The Python of .venv, with the project and its `extra` installed."""
    try:
        if not VENV.exists():
            _create(extra)
        elif fault := _update(extra):
            print(f"Replacing {VENV}, which is broken: {fault}.", flush=True)
            _create(extra)
    except installing.SetUpError as error:
        sys.exit(f"Setting up failed: {error}")
    except (subprocess.CalledProcessError, OSError) as error:
        cause = installing.long_path_advice() or "It needs a network, and Python's venv and pip."
        sys.exit(f"Setting up failed: {error}\n{cause}")
    return PYTHON
