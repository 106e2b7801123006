"""The compile cache notices what a kernel imports, can be shared, and survives damage."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numba
import pytest

from helpers.support import compiled

needs_cache = pytest.mark.skipif(not compiled._IS_TESTED, reason="this numba gets no cache")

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


@needs_cache
def test_a_constant_from_another_module_is_never_stale(package, tmp_path):
    printed = []
    for step in 1, 1, 2:
        (package / "constants.py").write_text(SOURCES["constants"].format(step))
        command, environment = [sys.executable, "-B", "-c", SCRIPT], dict(os.environ)
        printed.append(subprocess.check_output(command, cwd=tmp_path, env=environment).split())
    assert printed == [[b"1", b"1", b"0"], [b"1", b"1", b"1"], [b"2", b"2", b"0"]]


@pytest.mark.slow
@needs_cache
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


@pytest.fixture
def doubling(tmp_path, monkeypatch):
    """Makes one kernel anew, as the next process would, with its cache in `tmp_path`."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def make():
        def double(x):
            return 2 * x

        double.__qualname__ = "double"  # Windows allows no <locals> in a file's name
        return compiled.kernel(double)

    return make


def hits(kernel):
    return sum(kernel.stats.cache_hits.values())


@needs_cache
@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda _: b"",
        lambda whole: whole[: len(whole) // 2],
        lambda whole: bytes(len(whole)),
        lambda whole: whole[:103] + bytes(len(whole[103:615])) + whole[615:],
    ],
    ids=["empty", "cut", "zeros", "a hole"],
)
def test_a_damaged_file_is_compiled_again_and_mended(ending, damage, doubling, tmp_path):
    doubling()(3)
    (file,) = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(damage(file.read_bytes()))
    first, second = doubling(), doubling()
    assert (first(3), hits(first), second(3), hits(second)) == (6, 0, 6, 1)


@needs_cache
def test_code_that_is_filed_under_another_signature_is_not_run(doubling, tmp_path):
    assert doubling()(3) == 6 and doubling()(0.25) == 0.5
    for_ints, for_floats = sorted(tmp_path.rglob("*.nbc"))
    for_floats.write_bytes(for_ints.read_bytes())
    kernel = doubling()
    assert kernel(0.25) == 0.5 and hits(kernel) == 0


@needs_cache
def test_files_that_cannot_be_opened_cost_only_the_compiling(doubling, tmp_path):
    """A folder in a file's place denies everybody, as another user's file denies a student."""
    doubling()(3)
    (index,) = tmp_path.rglob("*.nbi")
    kernel = doubling()
    for file in index, index.with_name(f"{kernel.py_func.__qualname__}.lock"):
        file.unlink(missing_ok=True)
        file.mkdir()
    assert kernel(3) == 6


@needs_cache
@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid(), reason="only root can change user")
def test_a_second_user_of_the_cache_gets_its_code(package, tmp_path):
    (package / "constants.py").write_text(SOURCES["constants"].format(1))
    as_another_user = (  # who may be unable to read this Python, so it first loads all it needs
        "import os; from toy.outer import indirect; from toy.direct import direct; indirect();"
        "os.seteuid(65534); print(direct(), sum(direct.stats.cache_hits.values()))"
    )
    with TemporaryDirectory() as shared:  # pytest's own folders are closed to other users
        options = {"cwd": tmp_path, "env": os.environ | {"NUMBA_CACHE_DIR": shared}}
        subprocess.run([sys.executable, "-c", SCRIPT], check=True, **options)
        for folder in Path(shared), *Path(shared).iterdir():
            folder.chmod(0o1777)
        printed = subprocess.check_output([sys.executable, "-c", as_another_user], **options)
    assert printed.split() == [b"1", b"1"]


@pytest.mark.slow
def test_an_untested_numba_gives_the_same_answers_from_its_public_parts(tmp_path):
    answers = (
        "import pd_gldpc as pg;"
        "e = h.design('C2 8x16'); code = h.lift(e, 30); print(h.threshold(e), code._fingerprint(),"
        "h.simulate(code, 0.4), pg.awgn.simulate(code, 2.0, 20, 300))"
    )
    untested = (
        "import numba, sys; numba.__version__ = '0.99.0';"
        "sys.modules['helpers.support.kernel_cache'] = None;"
    )
    usual = subprocess.check_output([sys.executable, "-c", f"import helpers as h; {answers}"])
    command = [sys.executable, "-c", f"{untested} import helpers as h; {answers}"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert subprocess.check_output(command, env=environment) == usual
    assert not list(tmp_path.iterdir())


@needs_cache
def test_nor_is_one_from_a_module_of_the_other_package(package, tmp_path):
    """The kernel and its constant are in two modules of a stand-in for pd_gldpc."""
    upper = tmp_path / "pd_gldpc"
    upper.mkdir()
    (upper / "__init__.py").touch()
    (upper / "direct.py").write_text(
        "from toy.compiled import kernel\nfrom pd_gldpc import constants\n"
        "@kernel\ndef direct():\n    return constants.STEP\n"
    )
    for step in 1, 2:
        (upper / "constants.py").write_text(f"STEP = {step}\n")
        script = "from pd_gldpc.direct import direct; print(direct())"
        printed = subprocess.check_output([sys.executable, "-B", "-c", script], cwd=tmp_path)
        assert int(printed) == step
