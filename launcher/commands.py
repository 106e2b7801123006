"""The commands of run.py: `test` is handled here, and any other goes to pd-gldpc."""

import io
import os
import subprocess
import sys
from pathlib import Path

from launcher import environment
from launcher.installing import ROOT

# As `-m helpers`, but with the working directory last on the path, where a user's own helpers.py
# cannot take the package's place.
_PD_GLDPC = (
    "import sys; sys.path.append(sys.path.pop(0)); "
    "from pd_gldpc.command.cli import main; sys.exit(main())"
)


def call(python: Path, arguments: list[str], cwd: Path | None = None) -> int:
    """Run `python`. After Ctrl-C, let it save its work and end by itself."""
    path = f"{python.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    variables = {**os.environ, "PATH": path, "PYTHONUTF8": "1"}
    variables.pop("MPLBACKEND", None)  # notebooks need the inline backend
    child = subprocess.Popen([str(python), *arguments], cwd=cwd, env=variables)
    while True:
        try:
            return child.wait()
        except KeyboardInterrupt:
            continue


def test(options: list[str]) -> int:
    """Run every check, even after one fails. Options but --browser and --slow go to pytest."""
    python = environment.own("test,slow" if "--slow" in options else "test")
    left_out = [f"not {mark}" for mark in ("browser", "slow") if f"--{mark}" not in options]
    chosen = ["-m", " and ".join(left_out)]
    rest = [option for option in options if option not in ("--browser", "--slow")]
    checks = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy"],
        ["pytest", "-n", "2", "--dist", "loadscope", *chosen, *rest],
    ]
    failures = [call(python, ["-m", *check], ROOT) != 0 for check in checks]
    return int(any(failures))


def main(arguments: list[str]) -> int:
    """Run the command that the `arguments` of run.py name, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # its encoding may lack a letter of our path
        sys.stdout.reconfigure(errors="backslashreplace")
    if not arguments or arguments[0].startswith("-"):
        arguments = ["reproduce", *arguments]
    if arguments[0] == "test":
        return test(arguments[1:])
    extra = "dask" if any(word.startswith("--scheduler") for word in arguments) else ""
    python = environment.active(extra) or environment.own(extra)
    command = ["-c", _PD_GLDPC, *arguments]
    status = call(python, command)
    if status == 1 and environment.replace_if_broken(python, extra):
        return call(python, command)
    return status
