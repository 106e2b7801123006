"""Frame error rates on the erasure channel, predicted and not counted.

estimate           the curve that an ensemble should have at a length
waterfall, floor   its two parts
stopping_sets      the small stopping sets that one code really has
"""
