"""The binary erasure channel: decode, and count the frames that fail (Section V).

peeling            the decoder, one frame at a time and with real bit values
bitsliced, lanes   the same decoder on 256 frames at once, and the wide words that it uses
simulation         counted points of a frame error rate curve
smooth             the whole curve, estimated from a few thousand frames
limit              the Singleton bound, which no curve can pass
"""

from helpers.old_names import submodules_of

__getattr__ = submodules_of(__name__)
