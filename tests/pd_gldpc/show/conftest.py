"""Figures and tables, as the tests of this folder read them."""

import pytest
from matplotlib import pyplot as plt


@pytest.fixture
def shown(monkeypatch):
    """The axes of each figure that has been shown, in turn."""
    figures = []
    monkeypatch.setattr(plt, "show", lambda: figures.append(plt.gcf().axes))
    yield figures
    plt.close("all")


@pytest.fixture
def rows_of():
    """A function that gives the rows of a `Table`, each as its texts by column."""
    return lambda table: table._frame.to_dict("records")
