"""The Gaussian channel, with BPSK. It is beyond the paper. Signal levels are Eb/N0 in dB.

channel            noise, likelihood ratios, and capacity
floats             sixteen float32 numbers as one value, for sixteen frames at once
nodes              how a check and a GC node answer their bits, in those
sum_product        the decoder, exact and for one frame
lanes              the same, fast and for sixteen
simulation         counting their errors
density_evolution  the threshold of an ensemble
reciprocal         a quick approximation of that, for use inside a search
"""

from helpers.beyond.awgn.channel import capacity, transmit
from helpers.beyond.awgn.density_evolution import threshold
from helpers.beyond.awgn.simulation import Point, simulate
from helpers.beyond.awgn.sum_product import decode

__all__ = ["capacity", "threshold", "transmit", "decode", "simulate", "Point"]
