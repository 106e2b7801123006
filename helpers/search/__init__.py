"""Designing ensembles (Section IV).

distributions     step 1 of Algorithm 2: the best degree distribution
algorithm_2       its steps 2 to 4: the protographs G_c and G_p
algorithm_3       differential evolution of a base matrix
common            the template that a matrix search starts from, and the result that it returns
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
