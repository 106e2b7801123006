"""The set-up in run.py, with pip played by a mock."""

import importlib.metadata
import runpy
import subprocess
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import helpers as h

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("can_be_had", [True, False])
def test_the_recorded_versions_come_first(can_be_had, monkeypatch, capsys):
    constrained = []

    def pip(command, **_):
        constrained.append("constraints.txt" in command)
        return subprocess.CompletedProcess(command, int(constrained[-1] and not can_be_had))

    monkeypatch.setattr(subprocess, "run", pip)
    runpy.run_path(str(ROOT / "run.py"))["install"](".")
    assert constrained == ([True] if can_be_had else [True, False])
    assert len(capsys.readouterr().out.splitlines()) == (0 if can_be_had else 1)


def test_the_recorded_versions_are_allowed():
    _, *lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    recorded = dict(line.split("==") for line in lines)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    asked = {need.name: need.specifier for need in map(Requirement, project["dependencies"])}
    assert all(recorded[name] in asked[name] for name in ("numba", "numpy", "scipy"))


def test_the_version_is_that_of_the_installed_package():
    assert h.__version__ == importlib.metadata.version("pd-gldpc")
