"""The check before a class fails whenever a kernel of JupyterLab would."""

import json
import sys

import pytest

from pd_gldpc.command import lab
from pd_gldpc.command.cli import main
from pd_gldpc.running import bundle


@pytest.mark.slow
def test_a_sound_installation_passes(tmp_path):
    assert lab.faults(tmp_path) == []


@pytest.mark.slow
def test_a_file_that_hides_the_package_is_named(tmp_path):
    (tmp_path / "helpers.py").touch()
    (fault,) = lab.faults(tmp_path)
    assert f"{tmp_path / 'helpers.py'} hides the package" in fault


@pytest.mark.slow
def test_the_check_fails_if_only_the_labs_kernel_lacks_the_package(tmp_path, monkeypatch, capsys):
    launch = "import sys; sys.modules['helpers'] = None; import ipykernel.kernelapp as k"
    argv = [sys.executable, "-c", f"{launch}; k.launch_new_instance()", "-f", "{connection_file}"]
    (tmp_path / "kernels/python3").mkdir(parents=True)
    spec = {"argv": argv, "display_name": "", "language": "python"}
    (tmp_path / "kernels/python3/kernel.json").write_text(json.dumps(spec))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    monkeypatch.setattr(bundle, "execute", lambda *_, **__: [])
    assert main(["reproduce", f"--output={tmp_path}"]) == 1
    assert "would fail in JupyterLab: ModuleNotFoundError" in capsys.readouterr().err
