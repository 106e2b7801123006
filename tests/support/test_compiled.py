"""The compile cache notices what a kernel imports, and serves several processes."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from helpers.support import compiled

SOURCES = {
    "constants": "STEP = {}\n",
    "inner": (
        "from toy.compiled import subroutine\nfrom toy.constants import STEP\n"
        "@subroutine\ndef step():\n    return STEP\n"
    ),
    "outer": (
        "from toy.compiled import kernel\nfrom toy.inner import step\n"
        "@kernel\ndef indirect():\n    return step()\n"
    ),
    "direct": (
        "from toy.compiled import kernel\nfrom toy.constants import STEP\n"
        "@kernel\ndef direct():\n    return STEP\n"
    ),
}
SCRIPT = (
    "from toy.outer import indirect; from toy.direct import direct;"
    "print(direct(), indirect(), sum(direct.stats.cache_hits.values()))"
)


@pytest.fixture
def package(tmp_path):
    package = tmp_path / "toy"
    package.mkdir()
    (package / "compiled.py").write_bytes(Path(compiled.__file__).read_bytes())
    for name, source in SOURCES.items():
        (package / f"{name}.py").write_text(source)
    return package


def test_a_constant_from_another_module_is_never_stale(package, tmp_path):
    printed = []
    for step in 1, 1, 2:
        (package / "constants.py").write_text(SOURCES["constants"].format(step))
        command, environment = [sys.executable, "-B", "-c", SCRIPT], dict(os.environ)
        printed.append(subprocess.check_output(command, cwd=tmp_path, env=environment).split())
    assert printed == [[b"1", b"1", b"0"], [b"1", b"1", b"1"], [b"2", b"2", b"0"]]


@pytest.mark.slow
def test_of_processes_that_start_at_once_only_one_compiles(package, tmp_path):
    (package / "constants.py").write_text(SOURCES["constants"].format(1))
    script = (
        "from toy.direct import direct; print(flush=True); input();"
        "direct(); print(sum(direct.stats.cache_hits.values()))"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0, "cwd": tmp_path}
    children = [subprocess.Popen([sys.executable, "-c", script], **pipes) for _ in range(3)]
    for child in children:
        child.stdout.readline()
    for child in children:
        child.stdin.write(b"\n")
    assert sorted(int(child.communicate()[0]) for child in children) == [0, 1, 1]
