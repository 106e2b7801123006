"""Our own searches for protographs and codes.

annealing, chain  simulated annealing, and the steps of one of its chains
starts, goals     where a chain starts, and what it can aim at
best_code         from a length, a rate and an error rate to a confirmed code
shortlist         its first step: the designs that are worth lifting
tally             its last resort: judging codes by counted errors alone
edge_swaps        breaking the stopping sets that were found in a lifted code
"""
