"""The `pd-gldpc` command.

cli   the subcommands and their flags
lab   opening JupyterLab, and checking that its kernels work
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
