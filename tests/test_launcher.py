"""run.py and its set-up, on real environments. Only the download of the libraries is left out."""

import ast
import importlib.metadata
import os
import subprocess
import sys
import sysconfig
import tomllib
import venv
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import helpers as h
from launcher import commands, environment, installing
from launcher.installing import ROOT

RUNNING = f"{sys.version_info.major}.{sys.version_info.minor}"


def test_an_old_python_gets_one_sentence():
    source = (ROOT / "run.py").read_text("utf-8")
    ast.parse(source, feature_version=(3, 4))
    script = f"import sys; sys.version_info = (3, 9, 6); exec({source!r})"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 1 and len(done.stderr.splitlines()) == 1
    assert "install Python 3.11 or later" in done.stderr


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """A .venv under an awkward name, and the extras that get installed there."""
    folder = tmp_path / "Álvaro Müller 李" / ".venv"
    python = folder / environment.PYTHON.relative_to(environment.VENV)
    monkeypatch.setattr(environment, "PYTHON", python)
    monkeypatch.setattr(environment, "VENV", folder)
    monkeypatch.setattr(venv.EnvBuilder, "_setup_pip", lambda *_: None)
    extras = []

    def borrow_ours(python, extra):
        extras.append(extra)
        ours = [str(ROOT), sysconfig.get_path("purelib")]
        link_in(folder).write_text(f"import sys; sys.path += {ours!a}", "ascii")

    monkeypatch.setattr(installing, "install", borrow_ours)
    return extras


def link_in(folder):
    return Path(sysconfig.get_path("purelib", "venv", {"base": folder}), "borrowed.pth")


@pytest.mark.slow
def test_an_environment_that_works_is_kept(installs, monkeypatch, capsys):
    environment.own("")
    (mine := environment.VENV / "mine.txt").touch()
    capsys.readouterr()
    assert environment.own("") == environment.PYTHON and not capsys.readouterr().out
    monkeypatch.setattr(environment, "_RUNNING", "3.99")
    environment.own("test")
    said = capsys.readouterr().out
    assert f"Using Python {RUNNING}" in said and "To use Python 3.99, delete that folder" in said
    assert installs == ["", "test"] and mine.exists()


@pytest.mark.parametrize(
    "lost", [lambda: environment.PYTHON, lambda: link_in(environment.VENV)], ids=["python", "rest"]
)
@pytest.mark.slow
def test_a_broken_environment_is_replaced(installs, lost, capsys):
    environment.own("")
    lost().unlink()
    environment.own("")
    assert "which is broken" in capsys.readouterr().out and installs == ["", ""]
    assert lost().exists()


@pytest.mark.slow
def test_a_library_that_no_longer_imports_is_found_after_a_failure(installs, monkeypatch):
    python = environment.own("")
    monkeypatch.setenv("NUMBA_NUM_THREADS", "0")  # numba refuses this, but .venv is not to blame
    assert not environment.replace_if_broken(python, "")
    link_in(environment.VENV).with_name("filelock.py").write_text("raise ImportError('damaged')")
    assert environment.replace_if_broken(python, "") and installs == ["", ""]


@pytest.mark.slow
def test_an_environment_that_cannot_be_replaced_stays(installs, monkeypatch):
    def fail(*_):
        raise subprocess.CalledProcessError(1, "pip")

    environment.own("")
    link_in(environment.VENV).write_text("# mine")
    monkeypatch.setattr(installing, "install", fail)
    with pytest.raises(SystemExit, match="needs a network"):
        environment.own("")
    assert link_in(environment.VENV).read_text() == "# mine"


def test_a_path_that_python_refuses_is_named(installs, tmp_path, monkeypatch):
    monkeypatch.setattr(environment, "VENV", tmp_path / f"2026{os.pathsep}27" / ".venv")
    with pytest.raises(SystemExit, match="contains the PATH separator"):
        environment.own("")


def test_a_failed_first_set_up_leaves_the_way_free_for_another_python(installs, monkeypatch):
    def fail(*_):
        raise installing.SetUpError("no wheel")

    monkeypatch.setattr(installing, "install", fail)
    with pytest.raises(SystemExit, match="Setting up failed: no wheel"):
        environment.own("")
    assert not environment.VENV.exists()


def test_an_active_environment_is_used_only_for_its_own_checkout(installs, tmp_path, monkeypatch):
    assert environment.active("") == Path(sys.executable)
    (tmp_path / "helpers").mkdir()
    monkeypatch.setattr(environment, "ROOT", tmp_path)
    assert environment.active("") is None


@pytest.mark.slow
def test_a_users_own_helpers_file_does_not_replace_the_command(installs, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("helpers.py").write_text("raise SystemExit(7)")
    assert commands.main(["copy", "class"]) == 0 and not installs
    assert Path("class/00_start_here.ipynb").exists()


def test_the_path_to_the_checkout_can_be_read_in_any_encoding(tmp_path, monkeypatch):
    root = tmp_path / "Álvaro Müller 李"
    libraries = root / ".venv/Lib/site-packages"
    libraries.mkdir(parents=True)
    (libraries / "_pd_gldpc.pth").write_text(str(root), "utf-8")
    monkeypatch.setattr(installing, "ROOT", root)
    installing.mend_path_file(root / ".venv")
    assert (libraries / (libraries / "_pd_gldpc.pth").read_text("ascii")).samefile(root)


@pytest.mark.parametrize(
    ("length", "limited", "is_named"), [(97, True, False), (98, True, True), (200, False, False)]
)
def test_a_path_too_long_for_windows_is_named(length, limited, is_named, installs, monkeypatch):
    def fail(*_, **__):
        raise FileNotFoundError("No such file or directory")

    monkeypatch.setattr(installing, "ROOT", Path("x" * length))
    monkeypatch.setattr(installing, "_limits_paths", lambda: limited)
    monkeypatch.setattr(venv, "create", fail)
    with pytest.raises(SystemExit) as stopped:
        environment.own("")
    assert ("limit of 260" in str(stopped.value)) == is_named


@pytest.mark.parametrize("can_be_had", [True, False])
def test_the_recorded_versions_come_first_and_nothing_is_compiled(can_be_had, monkeypatch, capsys):
    constrained = []

    def pip(command, **_):
        if "install" in command:
            constrained.append("constraints.txt" in command)
            assert "--prefer-binary" in command and "numba" in command[command.index("-e") - 1]
        fails = "constraints.txt" in command and not can_be_had
        return subprocess.CompletedProcess(command, int(fails))

    monkeypatch.setattr(subprocess, "run", pip)
    monkeypatch.setattr(installing, "_limits_paths", lambda: False)
    installing.install(Path("python"), "")
    assert constrained == ([True] if can_be_had else [True, False])
    assert len(capsys.readouterr().out.splitlines()) == (0 if can_be_had else 1)


@pytest.mark.slow
def test_without_a_wheel_of_numba_it_names_a_python_that_has_one(tmp_path, monkeypatch):
    other = "3.12" if RUNNING != "3.12" else "3.13"
    tag = f"cp{other.replace('.', '')}-none-any"
    with zipfile.ZipFile(tmp_path / f"numba-0.62.1-{tag}.whl", "w") as wheel:
        wheel.writestr("numba-0.62.1.dist-info/WHEEL", f"Wheel-Version: 1.0\nTag: {tag}\n")
        about = "Metadata-Version: 2.1\nName: numba\nVersion: 0.62.1\n"
        wheel.writestr("numba-0.62.1.dist-info/METADATA", about)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", tmp_path.as_uri())
    with pytest.raises(installing.SetUpError, match=f"one for Python {other}. Install Python"):
        installing._refuse_python_without_numba(Path(sys.executable))


def test_the_recorded_versions_are_allowed():
    _, *lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    recorded = dict(line.split("==") for line in lines)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    asked = {need.name: need.specifier for need in map(Requirement, project["dependencies"])}
    assert all(recorded[name] in asked[name] for name in ("numba", "numpy", "scipy"))


def test_the_version_is_that_of_the_installed_package():
    assert h.__version__ == importlib.metadata.version("pd-gldpc")
