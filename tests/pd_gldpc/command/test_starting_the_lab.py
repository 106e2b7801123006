"""Where JupyterLab is started, and how a failed trial of its kernel is told."""

import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

from helpers.study.store import NOTEBOOKS
from pd_gldpc.command import lab
from pd_gldpc.running import bundle


@pytest.fixture(autouse=True)
def process(monkeypatch, tmp_path):
    """A stand-in for whichever process is started."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("JUPYTER_PREFER_ENV_PATH", raising=False)
    stand_in = Mock(return_value=Mock(returncode=0))
    monkeypatch.setattr(subprocess, "call", stand_in)
    monkeypatch.setattr(subprocess, "run", stand_in)
    return stand_in


def test_in_a_checkout_it_opens_on_the_notebooks_themselves(process, tmp_path):
    process.return_value = 5
    assert lab.start(["--no-browser"]) == 5
    (command,), options = process.call_args
    assert command[:3] == [sys.executable, "-m", "jupyterlab"] and command[-1] == "--no-browser"
    assert options["cwd"] == NOTEBOOKS and not list(tmp_path.iterdir())
    assert options["env"]["JUPYTER_PREFER_ENV_PATH"] == "1"


def test_an_installed_package_works_on_a_copy_and_tries_its_kernel_there(process, monkeypatch):
    monkeypatch.setattr(lab, "_IS_INSTALLED", True)
    monkeypatch.setattr(bundle, "copy", Path.mkdir)
    assert lab.faults() == []
    lab.start([])
    assert lab.faults() == []
    folders = [call.kwargs["cwd"] for call in process.call_args_list]
    assert folders == [NOTEBOOKS, Path("pd-gldpc-notebooks"), Path.cwd() / "pd-gldpc-notebooks"]


@pytest.mark.parametrize(
    ("errors", "said"),
    [(b"one\ntwo\n\x1b[0;31mImportError\x1b[0m: no\n", "ImportError: no"), (b"", "without a word")],
)
def test_a_failed_trial_is_told_by_its_last_line_with_advice(errors, said, process, tmp_path):
    process.return_value = Mock(returncode=1, stderr=errors)
    (fault,) = lab.faults(tmp_path)
    assert f"{said}. `jupyter kernelspec list`" in fault
    (tmp_path / "helpers.py").touch()
    (fault,) = lab.faults(tmp_path)
    assert "hides the package" in fault and "kernelspec" not in fault


def test_a_real_process_that_fails_is_reported_and_raises_nothing(monkeypatch, tmp_path):
    monkeypatch.undo()
    monkeypatch.setattr(lab, "_TRY_A_KERNEL", "raise SystemExit('no kernel here')")
    (fault,) = lab.faults(tmp_path)
    assert "would fail in JupyterLab: no kernel here." in fault
