"""A sweep runs one notebook over a grid of parameters.

grid          reading the grid
sweep         running it
points        running one of its points, here or on a cluster
point_files   keeping a finished point, and reusing it
inputs        the files that the points read, as they were at the start
table         keeping its table
chart         drawing its plot
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
