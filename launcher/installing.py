"""Installing the project with pip, from wheels, and finding the cause if that fails."""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
CONSTRAINTS = ROOT / "constraints.txt"

_OTHER_VERSIONS = "The versions in constraints.txt cannot be had; results may differ with others."
_OLDEST_PYTHON = 11  # the number after "3."
_NEWER_PYTHONS = 3  # so many beyond the running one are looked at
_LONGEST_ROOT = 97  # characters; below such a folder, the deepest file of .venv just fits Windows


class SetUpError(Exception):
    """Setting up has failed, for a reason that the message gives in full."""


def wheels_only() -> list[str]:
    """pip's options to take an older wheel, where it would spend an hour compiling a newer one."""
    compiled = re.findall(r"^(\S+)==", CONSTRAINTS.read_text(encoding="utf-8"), re.MULTILINE)
    return ["--prefer-binary", "--only-binary", ",".join(compiled)]


def _pip(python: Path, command: str) -> list[str]:
    return [str(python), "-X", "utf8", "-m", "pip", command, "-q", "--disable-pip-version-check"]


def _numba_has_wheel(python: Path, *options: str) -> bool:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (numba,) = (need for need in project["dependencies"] if need.startswith("numba"))
    with TemporaryDirectory() as folder:
        alone = ["--no-deps", "--only-binary", ":all:", "--retries", "0", "--dest", folder]
        command = [*_pip(python, "download"), *alone, *options, numba]
        return subprocess.run(command, capture_output=True).returncode == 0


def _refuse_python_without_numba(python: Path) -> None:
    """numba is the last of our libraries to reach a new Python, and the first to leave a system."""
    if _numba_has_wheel(python):
        return
    minors = range(_OLDEST_PYTHON, sys.version_info.minor + _NEWER_PYTHONS + 1)
    versions = [f"3.{minor}" for minor in minors]
    served = [one for one in versions if _numba_has_wheel(python, "--python-version", one)]
    if served:  # otherwise the network is the likelier cause
        raise SetUpError(
            "numba has no wheel for this Python on this machine. It has one for Python "
            f"{', '.join(served)}. Install Python {served[-1]}, delete the folder .venv if there "
            "is one, and run this again with that Python."
        )


def install(python: Path, extra: str) -> None:
    """Install the recorded versions of the libraries, or where they cannot be had, the newest."""
    pip = [*_pip(python, "install"), *wheels_only(), "-e", f".[{extra}]" if extra else "."]
    if not sys.dont_write_bytecode:  # then Python compiles only what is imported, once
        pip.append("--no-compile")
    if advice := long_path_advice():
        print(f"This may fail. {advice}", flush=True)
    recorded = subprocess.run([*pip, "-c", CONSTRAINTS.name], cwd=ROOT, capture_output=True)
    if recorded.returncode:
        _refuse_python_without_numba(python)
        print(_OTHER_VERSIONS, flush=True)
        subprocess.run(pip, cwd=ROOT, check=True)


def mend_path_file(venv: Path) -> None:
    """Let the file that points from `venv` to the checkout give a relative path.

    pip writes the absolute one, in UTF-8. Before 3.13, Python may read it in the system's encoding,
    and then misses the checkout, or does not start, if some folder's name has an accent.
    """
    for libraries in *venv.glob("Lib/site-packages"), *venv.glob("lib/*/site-packages"):
        for file in libraries.glob("*pd_gldpc.pth"):
            relative = os.path.relpath(ROOT, libraries).encode()
            if not file.read_bytes().isascii():
                file.write_bytes(relative)


def _limits_paths() -> bool:
    """Whether this is a Windows that allows paths of only 259 characters, as it does by default."""
    if sys.platform != "win32":
        return False
    import winreg

    settings = r"SYSTEM\CurrentControlSet\Control\FileSystem"
    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, settings) as key:
            allowed, _ = winreg.QueryValueEx(key, "LongPathsEnabled")
    except OSError:
        return True
    return not allowed


def long_path_advice() -> str:
    """What to do if the checkout lies too deep for Windows. It is empty if it does not."""
    if len(str(ROOT)) <= _LONGEST_ROOT or not _limits_paths():
        return ""
    return (
        f"The path of this folder has {len(str(ROOT))} characters, so some files in .venv pass "
        f"Windows' limit of 260. Move it to a path of at most {_LONGEST_ROOT} characters."
    )
