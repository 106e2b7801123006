"""Notebooks as files and as processes, for the command, the sweeps and the book.

bundle      finding, copying and executing the notebooks
execution   running notebooks side by side, and stopping them
declared    the parameters of a notebook, and the form in which their values reach it
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
