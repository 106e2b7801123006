"""The Gaussian channel, with BPSK. It is beyond the paper. Signal levels are Eb/N0 in dB.

channel            noise, likelihood ratios, and capacity
floats             sixteen float32 numbers as one value, for sixteen frames at once
nodes              how a check and a GC node answer their bits, in those
sum_product        the decoder, exact and for one frame
lanes              the same, fast and for sixteen
simulation         counting their errors
curves             the stored counts of one code
density_evolution  the threshold of an ensemble
reciprocal         a quick approximation of that, for use inside a search
"""

from pd_gldpc.awgn.channel import capacity, transmit
from pd_gldpc.awgn.density_evolution import threshold
from pd_gldpc.awgn.simulation import GaussianPoint, simulate
from pd_gldpc.awgn.sum_product import decode

__all__ = ["capacity", "threshold", "transmit", "decode", "simulate", "GaussianPoint"]
