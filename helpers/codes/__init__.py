"""One finite code, and the ways to draw one from an ensemble (Section III-A).

code, encoding   the `Code` type, its rank and its encoder
triangle, packed sparse and dense elimination, for the encoder and for a decoder
lifting          from an `Ensemble` to a `Code`
wiring           a lifting's edges and GC nodes: drawn at random, and then perhaps untangled
untangling       edge swaps that remove short cycles and small stopping sets
flaws            finding those: cheap cycles and small stopping sets
circulants       another way to choose the edges, for long codes: PEG over circulants
tanner           searches on a Tanner graph: distances and shortest cycles
conventional     GC nodes that replace checks: lifted GC rows, and the random GLDPC code
check_doped      `CheckDoped`, a short way to write an ensemble with GC rows
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
