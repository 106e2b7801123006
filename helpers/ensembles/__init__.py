"""Protographs, and what is true of them as the lifting factor grows (Sections II and III).

components, ensemble     the short codes inside GC nodes, and the `Ensemble` type
pexit, gc_rows           one iteration of Algorithm 1, and its step for rows that are GC nodes
convergence, thresholds  whether those iterations end in success, and up to which erasure rate
light_words              Theorem 1, and the small-weight exponent that extends it
weights                  the exact mean number of codewords of each weight
saddle, growth           how that number grows with length, and the distance ratio
degrees                  unstructured ensembles, given by their degree distributions
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
