"""The names that the examples in the docstrings take for granted, and shared fixtures."""

import matplotlib
import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg

matplotlib.use("agg")  # or on a laptop, a test that draws would open a window

PAPERS_NOTEBOOKS = "0[1-6]_*.ipynb"


def pytest_runtest_call(item):
    """nbval runs the paper's notebooks in a kernel that cannot import pd_gldpc."""
    if item.path.match(PAPERS_NOTEBOOKS):
        kernel = item.parent.kernel
        blocking = kernel.execute_cell_input("__import__('sys').modules['pd_gldpc'] = None")
        kernel.await_reply(blocking)


@pytest.fixture(autouse=True, scope="session")
def _names_for_examples(doctest_namespace, tmp_path_factory):
    doctest_namespace.update(h=h, pg=pg, np=np, folder=tmp_path_factory.mktemp("examples"))


@pytest.fixture
def home(tmp_path_factory, monkeypatch):
    """An empty home folder."""
    folder = tmp_path_factory.mktemp("home")
    for variable in "HOME", "USERPROFILE":
        monkeypatch.setenv(variable, str(folder))
    return folder
