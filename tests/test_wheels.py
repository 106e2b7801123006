"""Our libraries can be had on other systems, without compiling. This needs a network.

uv resolves them as that system would, which pip cannot: it reads a marker such as
`sys_platform == "win32"` for the machine that it runs on.
"""

import os
import re
import subprocess
import sys

import pytest

from launcher import installing
from launcher.installing import ROOT

pytestmark = pytest.mark.slow

WINDOWS, ARM_MAC, INTEL_MAC = "windows", "aarch64-apple-darwin", "x86_64-apple-darwin"


def wheels_for(system, python, *options):
    """The version that each library would have there."""
    target = ["--python-platform", system, "--python-version", python, "--only-binary", ":all:"]
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", *target, *options]
    variables = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "14.0", "UV_PYTHON": sys.executable}
    done = subprocess.run(command, cwd=ROOT, env=variables, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return dict(re.findall(r"^([\w.-]+)==(\S+)", done.stdout, re.MULTILINE))


@pytest.mark.parametrize("system", [WINDOWS, ARM_MAC])
def test_the_recorded_versions_have_wheels(system):
    versions = wheels_for(system, "3.11", "--constraints", "constraints.txt")
    assert f"numba=={versions['numba']}" in installing.CONSTRAINTS.read_text("utf-8")
    assert ("appnope" in versions) == (system == ARM_MAC)


@pytest.mark.parametrize(
    ("system", "python"),
    [
        *((system, python) for system in (WINDOWS, ARM_MAC) for python in ("3.13", "3.14", "3.15")),
        *((INTEL_MAC, python) for python in ("3.11", "3.13")),
    ],
)
def test_every_library_has_a_wheel(system, python):
    assert {"numba", "jupyterlab"} <= set(wheels_for(system, python))


def test_pip_with_our_options_takes_numbas_last_wheel_for_an_intel_mac(tmp_path):
    target = ["--platform", "macosx_14_0_x86_64", "--python-version", "3.13", "--no-deps"]
    download = [sys.executable, "-m", "pip", "download", "-q", "--dest", str(tmp_path), *target]
    subprocess.run([*download, *installing.wheels_only(), "numba"], check=True)
    assert [path.suffix for path in tmp_path.iterdir()] == [".whl"]


def test_none_of_colabs_libraries_must_be_replaced():
    versions = wheels_for("x86_64-manylinux_2_35", "3.13", "--constraints", "tests/colab.txt")
    assert versions["ipywidgets"] == "7.7.1"
