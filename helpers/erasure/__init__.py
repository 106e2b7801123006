"""The binary erasure channel: decode, and count the frames that fail (Section V).

peeling            the paper's decoder, one frame at a time and with real bit values
bitsliced, lanes   the same decoder on 256 frames at once, and the wide words that it uses
arrivals           the same decoder on a frame whose bits arrive one by one
capped             peeling with a cap on its iterations
elimination        maximum likelihood, which no decoder can beat
decoders           the choice among those, and `decode`
simulation         counted points of a frame error rate curve
smooth             the whole curve, estimated from a few thousand frames
limit              the Singleton bound, which no curve can pass
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
