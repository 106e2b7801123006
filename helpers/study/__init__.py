"""This paper: its printed numbers, its named designs, and the stored results of our long runs.

paper            the designs and numbers as printed, from paper.toml; nothing in it is computed
as_printed       the misprinted formulas, kept apart from the right ones
figures          which codes are compared with each other
catalogue        every named design, and its code at a length
results          `Results`, through which the notebooks read a long run
curves           a code's long simulation, as `Results` returns it
store            the files of the results that come with the bundle, which contents.toml lists
shapes, damage   what such a file holds, and the error for one that departs from it
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
