"""What we built around the paper, whose own tools are in `helpers`. Columns count from 0.

The public names are all here, and __init__.pyi lists them. Each loads its folder when it is
first used. A folder imports from `helpers`, and from the folders after it in this list:

command      the pd-gldpc command
book         the notebooks and the manual as HTML pages
sweep        one notebook over a grid of parameters
running      finding, copying and executing notebooks
show         what notebook 00 and those from 07 on display
verdicts     our judgement of the paper's claims
remake       the recipes and jobs that make the stored results
formats      typed matrices, and other tools' files
design       our own searches for protographs and codes
prediction   waterfalls and floors at a finite length
awgn         the Gaussian channel
"""

from typing import Any

import lazy_loader

import helpers
from helpers import old_names

__version__ = helpers.__version__

_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> Any:
    """A public name, or else a folder."""
    return _public(name) if name in __all__ else old_names.look_up(__name__, name)
