"""The names that the examples in the docstrings take for granted, and shared fixtures."""

import matplotlib
import numpy as np
import pytest

import helpers as h

matplotlib.use("agg")  # or on a laptop, a test that draws would open a window


@pytest.fixture(autouse=True, scope="session")
def _names_for_examples(doctest_namespace, tmp_path_factory):
    doctest_namespace.update(h=h, np=np, folder=tmp_path_factory.mktemp("examples"))


@pytest.fixture
def home(tmp_path_factory, monkeypatch):
    """An empty home folder."""
    folder = tmp_path_factory.mktemp("home")
    for variable in "HOME", "USERPROFILE":
        monkeypatch.setenv(variable, str(folder))
    return folder
