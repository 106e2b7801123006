"""The package outside the checkout: from a built wheel, and from a local git URL."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from helpers.study.store import NOTEBOOKS


def call(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_hands_out_and_runs_the_notebooks(source, tmp_path):
    project, env = tmp_path / "project", tmp_path / "env"
    shutil.copytree(
        NOTEBOOKS.parent, project, ignore=shutil.ignore_patterns(".*", "output", "__pycache__")
    )
    if source == "wheel":
        call(sys.executable, "-m", "build", "--outdir", tmp_path, project, cwd=tmp_path)
        (package,) = tmp_path.glob("*.whl")
    else:
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        for step in ["init"], ["add", "."], [*identity, "commit", "-m", "Test"]:
            call("git", *step, cwd=project)
        package = f"git+{project.as_uri()}"
    venv.create(env)
    paths = sysconfig.get_paths("venv", {"base": env, "platbase": env})
    python = shutil.which("python", path=paths["scripts"])
    call(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        package,
        cwd=tmp_path,
    )
    shutil.rmtree(project, ignore_errors=True)
    # Borrow only the dependencies. A path added this way does not bring the checkout along.
    (env / paths["purelib"] / "dependencies.pth").write_text(
        sysconfig.get_path("purelib") + os.linesep
    )
    templates = "share/jupyter/nbconvert"  # which that dependency installs beside its code
    shutil.copytree(Path(sys.prefix, templates), env / templates)
    command = shutil.which("pd-gldpc", path=paths["scripts"])
    assert str(env) in call(
        python, "-c", "import helpers as h; print(h.study.store.NOTEBOOKS)", cwd=tmp_path
    )
    call(command, "copy", "class", cwd=tmp_path)
    assert len(list((tmp_path / "class").glob("*.ipynb"))) == len(list(NOTEBOOKS.glob("*.ipynb")))
    assert (tmp_path / "class/docs/files.md").is_file()
    call(python, "-c", "import helpers as h; h.nr_code(40, 80)", cwd=tmp_path)
    (tmp_path / "one").mkdir()
    shutil.copy(tmp_path / "class/00_start_here.ipynb", tmp_path / "one")
    call(command, "export", "one", "--output", "book", cwd=tmp_path)
    assert (tmp_path / "book/manual-files.html").is_file()
    notebook = "00" if source == "wheel" else "class/01_background_pexit.ipynb"
    assert "done in" in call(command, "reproduce", notebook, cwd=tmp_path)
    assert len(list((tmp_path / "output").glob("*.ipynb"))) == 1
