"""The progress bar, outside a notebook."""

import sys

from helpers.support import progress


def test_it_needs_no_ipython(monkeypatch):
    monkeypatch.delitem(sys.modules, "IPython", raising=False)
    assert list(progress.progress(range(3), "counting")) == [0, 1, 2]
