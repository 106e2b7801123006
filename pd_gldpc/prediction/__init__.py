"""Frame error rates on the erasure channel, predicted and not counted.

estimate           the curve that an ensemble should have at a length
waterfall, floor   its two parts
unavoidable        the small stopping sets that every lifting has, and the floor leaves out
stopping_sets      the small stopping sets that one code really has, found by decoding
all_sets           all of them up to a size, found by a complete search
branching          that search's tree, and the kernel that walks it
cuts               the bound that prunes the tree
symmetry           a code's circulants, which spare the search most of its roots
code_estimate      the estimate for one code, from its own stopping sets and counts
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
