"""Our own searches for protographs and codes.

annealing         simulated annealing
constraints       what its designs must satisfy
starts, goals     where one of its chains starts, and what it can aim at
chain, cooling    a chain's steps, and the temperatures through which it goes
best_code         from a length, a rate and an error rate to a code
shortlist         its first step: the designs that are worth lifting
contenders        its request, the liftings that compete, and its answer
confirming        its later steps, where the error rate can be counted
beyond_counting   the same where it cannot
tally             its last resort: judging codes by counted errors alone
edge_swaps        breaking the stopping sets that were found in a lifted code
our_codes         the designs and codes that these searches have found
finer             doping a part of a column, or across several
nr                their rivals from 5G, built from the tables in nr_base_graphs.txt
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
