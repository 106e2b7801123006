"""The paper on partially doped generalized LDPC codes, as tools. Columns count from 0.

Notebooks 01 to 06 need nothing else. What we built around the paper is in `pd_gldpc`.

The public names are all here, and __init__.pyi lists them. Each loads its folder when it is
first used. A folder imports only from those after it in this list:

show        what the notebooks read and display
study       the paper's printed numbers, the named designs, and the stored results
files       our own objects as JSON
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

_public, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)
__all__ = [*_names, *old_names.RENAMED[__name__]]  # so that `import *` gives what it always did
old_names.install()


def __getattr__(name: str) -> Any:
    """A public name, or else a folder, or an old name such as `best_code` or `paper`."""
    return _public(name) if name in _names else old_names.look_up(__name__, name)
