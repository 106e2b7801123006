"""All that is not in the paper. Nothing in the folders below this one needs it.

awgn         the Gaussian channel: thresholds, decoding, and counting errors
design       our own searches: simulated annealing, and the best code for a length
prediction   waterfalls and floors at a finite length
finer        doping a part of a column, or across several
nr           the codes of 5G, from the tables in nr_base_graphs.txt
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
