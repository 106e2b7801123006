"""Partially doped generalized LDPC codes. Columns count from 0.

The public names are all here, and __init__.pyi lists them. Each loads its folder when it is
first used. A folder imports only from those after it in this list, and the last five hold
the paper, and what checking it takes:

command     the pd-gldpc command
show        what the notebooks read and display
study       this paper: its printed numbers, the long runs, the verdicts
files       reading and writing
beyond      what is not in the paper: the Gaussian channel, our searches, predictions
search      Algorithms 2 and 3 (Section IV)
erasure     the erasure channel: decoding, and counting errors (Section V)
codes       one finite code (Section III-A)
ensembles   protographs, and what is true of them as they grow (Sections II and III)
support     compiling, checking input, workers, checkpoints
"""

from typing import Any

import lazy_loader

from helpers import old_names

__version__ = "0.9.0"

_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
old_names.install()


def __getattr__(name: str) -> Any:
    """A public name, or else a folder or an old module such as `helpers.paper`."""
    return _public(name) if name in __all__ else old_names.submodule(__name__, name)
