"""What the tests of figures share."""

import pytest
from matplotlib import pyplot as plt


@pytest.fixture
def shown(monkeypatch):
    """Call a function that must show one figure, and return that figure's axes."""
    figures = []
    monkeypatch.setattr(plt, "show", lambda: figures.append(plt.gcf()))

    def axes_of(function, *arguments, **options):
        figures.clear()
        function(*arguments, **options)
        (figure,) = figures
        return figure.axes

    yield axes_of
    plt.close("all")


@pytest.fixture
def ax():
    """Empty axes."""
    yield plt.figure().subplots()
    plt.close("all")
