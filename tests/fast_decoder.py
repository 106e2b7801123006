"""The inner steps of the Gaussian simulation, with every bit counted."""

import numpy as np

from pd_gldpc.awgn import lanes, simulation
from pd_gldpc.awgn.sum_product import Rules


def decoder_for(layout, flooding=False):
    return lanes.decoder_for(layout, Rules(50, flooding), np.ones(len(layout.hidden), bool))


def outcomes(layout, snr, rules, key, first, passes):
    counted = np.ones(len(layout.hidden), bool)
    return simulation._outcomes(layout, snr, rules, counted, key, first, passes)


def wrong_bits(layout, snr, iterations, key, first, passes):
    return outcomes(layout, snr, Rules(iterations), key, first, passes)[0]
