"""Set up .venv, then hand over to the pd-gldpc command. Needs only Python 3.11 or later.

python run.py                    execute every notebook into output/
python run.py --scale paper      remake the paper's long runs first; "all" remakes ours too
python run.py lab                open the notebooks in JupyterLab
python run.py test               run ruff, mypy, pytest and nbval; --browser and --slow add tests
python run.py COMMAND ...        any other pd-gldpc command, such as sweep or export
"""

import hashlib
import os
import re
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
CONSTRAINTS = ROOT / "constraints.txt"
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(project: str) -> None:
    """Install the recorded versions of the libraries, or where they cannot be had, the newest."""
    pip = [str(PYTHON), "-m", "pip", "install", "-q", "--disable-pip-version-check", "-e", project]
    if not sys.dont_write_bytecode:  # then Python compiles only what is imported, once
        pip.append("--no-compile")
    names = re.findall(r"^(\S+)==", CONSTRAINTS.read_text(encoding="utf-8"), re.MULTILINE)
    # Without --only-binary, pip would spend an hour building an old version for a new Python.
    recorded = ["-c", CONSTRAINTS.name, "--only-binary", ",".join(names)]
    if subprocess.run([*pip, *recorded], cwd=ROOT, capture_output=True).returncode:
        print(f"The versions in {CONSTRAINTS.name} cannot be had; results may differ with others.")
        subprocess.run(pip, cwd=ROOT, check=True)


def set_up(extra: str) -> None:
    """Install the project with `extra`, unless that was done for these versions and this place."""
    stamp = VENV / f"installed-{extra or 'base'}"
    asked_for = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes()
    wanted = hashlib.sha256(asked_for + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="utf-8") == wanted:
        return
    print(f"Installing into {VENV}; the first time takes a few minutes.", flush=True)
    try:
        if not PYTHON.exists() or not any(PYTHON.parent.glob("pip*")):
            venv.create(VENV, with_pip=True, symlinks=os.name != "nt", clear=VENV.exists())
        install(f".[{extra}]" if extra else ".")
    except (subprocess.CalledProcessError, OSError) as error:
        sys.exit(f"Setting up failed: {error}\nIt needs a network, and Python's venv and pip.")
    stamp.write_text(wanted, encoding="utf-8")


def call(*arguments: str, cwd: Path | None = None) -> int:
    """Run a module of the environment. After Ctrl-C, let it save its work and end by itself."""
    path = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    environment = {**os.environ, "PATH": path, "PYTHONUTF8": "1"}
    environment.pop("MPLBACKEND", None)  # notebooks need the inline backend
    child = subprocess.Popen([str(PYTHON), "-m", *arguments], cwd=cwd, env=environment)
    while True:
        try:
            return child.wait()
        except KeyboardInterrupt:
            continue


def test(options: list[str]) -> int:
    """Run every check, even after one fails. Options but --browser and --slow go to pytest."""
    left_out = [f"not {mark}" for mark in ("browser", "slow") if f"--{mark}" not in options]
    chosen = ["-m", " and ".join(left_out)]
    rest = [option for option in options if option not in ("--browser", "--slow")]
    checks = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy"],
        ["pytest", "-n", "2", "--dist", "loadscope", *chosen, *rest],
    ]
    failures = [call(*check, cwd=ROOT) != 0 for check in checks]
    return int(any(failures))


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("pd-gldpc needs Python 3.11 or later.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if not arguments or arguments[0].startswith("-"):
        arguments = ["reproduce", *arguments]
    if arguments[0] == "test":
        set_up("test")
        return test(arguments[1:])
    set_up("dask" if any(word.startswith("--scheduler") for word in arguments) else "")
    return call("helpers", *arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
