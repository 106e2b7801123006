"""The Python that runs the project: the active one if it can, and otherwise that of .venv."""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from launcher import installing
from launcher.installing import CONSTRAINTS, ROOT

VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

_RUNNING = f"{sys.version_info.major}.{sys.version_info.minor}"
_SAY_VERSION = "import sys; assert sys.version_info >= (3, 11); print(*sys.version_info[:2])"
# It never imports `helpers`, since a fault in the checkout is no fault of the environment.
_TRY_LIBRARIES = """
import importlib.util, os, sys

root, depth, *libraries = sys.argv[1:]
ours = importlib.util.find_spec("helpers")
assert ours and ours.origin, "the project is missing"
assert os.path.samefile(os.path.dirname(ours.origin), os.path.join(root, "helpers")), ours.origin
for name in libraries:
    assert importlib.util.find_spec(name.partition(".")[0]), name + " is missing"
    if depth == "import":
        importlib.import_module(name)
"""
_LIBRARIES = [
    "filelock",
    "ipykernel.kernelapp",
    "ipywidgets",
    "jupyterlab.labapp",
    "latex2mathml",
    "lazy_loader",
    "matplotlib.figure",
    "nbconvert",
    "numba",
    "openpyxl",
    "pandas",
    "papermill",
    "scipy.stats",
    "tqdm",
    "yaml",
]
_USERS_SETTINGS = ("NUMBA_", "MPL")  # a wrong one of these variables makes an import fail


def _ask(python: Path, script: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    """Run a `script` that sees only what is installed, and none of the user's settings."""
    command = [str(python), "-I", "-X", "utf8", "-c", script, *arguments]
    variables = {
        name: os.environ[name] for name in os.environ if not name.startswith(_USERS_SETTINGS)
    }
    try:
        return subprocess.run(
            command, env=variables, capture_output=True, encoding="utf-8", errors="replace"
        )
    except OSError as error:
        return subprocess.CompletedProcess(command, 1, "", str(error))


def _version_of(python: Path) -> str:
    """Such as "3.11". It is empty if `python` does not start, or is too old."""
    return ".".join(_ask(python, _SAY_VERSION).stdout.split()[-2:])


def _fault_of(python: Path, extra: str, depth: str = "find") -> str:
    """Why `python` cannot run this checkout. It is empty if it can.

    To "find" the libraries takes a moment. To "import" them is surer, but takes seconds.
    """
    libraries = [*_LIBRARIES, "distributed"] if extra else _LIBRARIES
    answer = _ask(python, _TRY_LIBRARIES, str(ROOT), depth, *libraries)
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


def _install(extra: str) -> str:
    """Install into .venv. If it does not work even then, return why."""
    print(f"Installing into {VENV}; the first time takes a few minutes.", flush=True)
    installing.install(PYTHON, extra)
    installing.mend_path_file(VENV)
    fault = _fault_of(PYTHON, extra, "import")
    if not fault:
        _stamp(extra).write_text(_wanted(), encoding="utf-8")
    return fault


def _create(extra: str) -> None:
    """Make .venv anew. If that fails, all is left as it was, so another Python can be tried."""
    old = VENV.with_name(".venv-broken")
    shutil.rmtree(old, ignore_errors=True)
    if os.path.lexists(VENV):
        VENV.rename(old)
    try:
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        if fault := _install(extra):
            raise installing.SetUpError(f"the libraries are installed, but do not work: {fault}")
    except BaseException:
        shutil.rmtree(VENV, ignore_errors=True)
        if os.path.lexists(old):
            old.rename(VENV)
        raise
    shutil.rmtree(old, ignore_errors=True)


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
    return _install(extra)


def _replace(fault: str, extra: str) -> None:
    print(f"Replacing {VENV}, which is broken: {fault}.", flush=True)
    _create(extra)


@contextmanager
def _explaining_failure() -> Iterator[None]:
    try:
        yield
    except (installing.SetUpError, ValueError) as error:  # venv refuses a path with a colon
        sys.exit(f"Setting up failed: {error}")
    except (subprocess.CalledProcessError, OSError) as error:
        cause = installing.long_path_advice() or "It needs a network, and Python's venv and pip."
        sys.exit(f"Setting up failed: {error}\n{cause}")


def own(extra: str) -> Path:
    """The Python of .venv, with the project and its `extra` installed."""
    with _explaining_failure():
        if not VENV.exists():
            _create(extra)
        elif fault := _update(extra):
            _replace(fault, extra)
    return PYTHON


def replace_if_broken(python: Path, extra: str) -> bool:
    """After a command has failed: make .venv anew if it is the cause, and return whether it is."""
    fault = _fault_of(PYTHON, extra, "import") if python == PYTHON else ""
    if fault:
        with _explaining_failure():
            _replace(fault, extra)
    return bool(fault)
