"""The progress bar within a made-up notebook, and on a stream that is no terminal."""

import sys
from types import SimpleNamespace

import pytest

from helpers.support.progress import progress


@pytest.fixture
def displays(monkeypatch):
    """For each display that the notebook is asked to make, all that it has shown."""
    made = []

    def display(content, raw, display_id):
        assert raw and display_id
        made.append(shown := [])
        return SimpleNamespace(update=lambda content, raw: shown.append(raw and content))

    ipython = SimpleNamespace(
        get_ipython=lambda: SimpleNamespace(kernel=None), display=SimpleNamespace(display=display)
    )
    monkeypatch.setitem(sys.modules, "IPython", ipython)
    return made


def test_a_quick_job_shows_nothing(displays):
    with progress(None, "counting", 3) as bar:
        bar.fp.write("\r")
        assert bar.delay == 1
    assert displays == []


def test_a_long_job_rewrites_one_line_and_leaves_it_empty(displays):
    with progress(None, "counting", 4) as bar:
        bar.start_t = bar.last_print_t = bar.start_t - 10  # as if it had run for a while
        bar.update(2)
    ((first, *_, last),) = displays
    assert first["text/plain"].startswith("counting:  50%") and len(first["text/plain"]) == 90
    assert last == {}


def test_a_shell_without_a_kernel_is_no_notebook_and_a_log_gets_no_bar(displays, capsys):
    sys.modules["IPython"].get_ipython = lambda: None
    bar = progress(range(3), "counting")
    assert list(bar) == [0, 1, 2] and bar.disable and not bar.leave
