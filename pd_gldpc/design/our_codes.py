"""The designs that our searches have found, and the codes that stand for them and for 5G.

A best code's protograph and seeds are written out in helpers/study/best_codes.toml. So it needs no
stored result, and is the same at every scale.

How each design was picked:

rate_1_2_low_floor, rate_2_3_low_floor
    From over 30 searches each, by the estimated erasure probability at a FER of 1e-9, among the
    designs that can be lifted wholly by circulants.
rate_1_2_1000, rate_1_2_8000, rate_1_2_48000, rate_2_3_45000
    By counted errors, in one long call of `best_code` each.
rate_1_2_awgn_8192
    From some forty searches, by counted errors.
rate_1_2_awgn, rate_1_2_finite
    From six searches each, by counted errors among the most promising.
rate_1_2, rate_2_3, rate_1_2_free, rate_2_3_free
    From two to six searches each, by the threshold.

The stored result design_NAME holds the search. For the low-floor codes and rate_1_2_awgn_8192, it
holds only the searches that had the winner's settings.

One unlucky stopping set could spoil rate_2_3_low_floor. The proof does not cover a set of 29 bits.
Punctured bits are always erased, so such a set might have only 21 bits that the channel must erase.
With its shifted copies, it would add about 1e-9 to the FER at the erasure probability 0.296, where
C2 4x12 reaches 1e-9. The expected floor there, from `Estimate` with `smallest_set=29`, is less than
a sixth of 1e-9. So such a set is unlikely, but that floor is good only to an order of magnitude.
"""

import helpers as h
from helpers.study import store
from helpers.study.catalogue import OURS, WRITTEN_OUT
from helpers.support.jsonfile import Fields
from helpers.support.validation import whole
from pd_gldpc.design.edge_swaps import swapped
from pd_gldpc.design.nr import nr_code

_OTHER_LIFTINGS = 1000  # added to the seed of a best code's lifting, past any that its search tried


def best_code_search(name: str) -> Fields:
    """The search that found the best code `name`. At no scale is another put in its place."""
    return store.checked(store.result_name("design", name))["data"]


def _best_lifting(name: str, length: int, seed: int) -> h.Code:
    """Seed 1 at the code's own length is the best code itself. Any other gets no edge swaps."""
    entry, ensemble = WRITTEN_OUT[name], h.design(name)
    factor = h.factor_for(ensemble, length)
    if whole(seed, "seed") != 1 or factor != entry["factor"]:
        return h.lift(ensemble, factor, seed + _OTHER_LIFTINGS, method=entry["method"])
    lifted = h.lift(ensemble, factor, entry["seed"], method=entry["method"])
    try:
        return swapped(lifted, entry["swaps"])
    except ValueError:  # so the lifting has come out differently, and its digest will show that
        return lifted


def our_code(name: str, length: int, seed: int) -> h.Code:
    """What `h.Results.code` gives for one of our best codes, or for their rival "5G 1/2"."""
    if name == "5G 1/2":
        return nr_code(whole(length, "length") // 2, length)
    return _best_lifting(name, length, seed)


def best_designs() -> dict[str, h.Ensemble]:
    """Our own best designs. Each is stored with the search that found it.

    Returns
    -------
    dict of str to Ensemble
        Designs by name. One that was made for a length, such as "rate_1_2_8000", also has a best
        lifting, which `h.Results().code(name, length)` builds.

    Examples
    --------
    >>> round(h.threshold(pg.best_designs()["rate_1_2"]), 4)
    0.4901
    """
    return {name: h.design(name) for name in OURS}
