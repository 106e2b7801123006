"""Lifting: from an ensemble to one code (Sections II-A and III-A).

The method "peg" needs a factor P * Z, where the circulants have a size Z of at least 100. P must
be at least the largest entry of the base matrix, and large enough to give 48 columns. It must be at
most the largest of 30, eight times that least value, and the length of the longest component.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from helpers.codes.circulants import circulant_wiring, first_step
from helpers.codes.code import Code
from helpers.codes.conventional import members_of_row
from helpers.codes.tanner import FAR
from helpers.codes.wiring import Wiring, random_wiring, untangled_wiring
from helpers.ensembles.components import ComponentCode
from helpers.ensembles.ensemble import Ensemble, checked_factor
from helpers.support.compiled import Array
from helpers.support.methods import note_use
from helpers.support.randomness import stream
from helpers.support.validation import one_of, whole


def _side_by_side(wiring: Wiring, n: int, bit_count: int) -> Wiring:
    """The same code with its doped bits renumbered, so that each GC node's bits are a run."""
    label = np.arange(bit_count)
    for j, members in wiring.groups.items():
        label[members] = j * n + np.arange(n).reshape(members.shape)
    groups = {j: label[members] for j, members in sorted(wiring.groups.items())}
    return wiring._replace(bits=label[wiring.bits], groups=groups)


def _punctured_bits(ensemble: Ensemble, n: int, rng: np.random.Generator) -> list[int]:
    bits = []
    for j, share in ensemble.puncturing.items():
        bits += (j * n + rng.permutation(n)[: round(share * n)]).tolist()
    return bits


def _code(ensemble: Ensemble, n: int, wiring: Wiring, punctured: list[int]) -> Code:
    n_c, n_v = ensemble.base.shape
    ones = np.ones(len(wiring.bits), np.int8)
    checks = sparse.csr_matrix((ones, (wiring.checks, wiring.bits)), (n_c * n, n_v * n))
    by_component: dict[ComponentCode, list[Array]] = {}
    for j, members in wiring.groups.items():
        by_component.setdefault(ensemble.doping[j], []).append(members)
    gc_nodes = [(component, np.vstack(parts)) for component, parts in by_component.items()]
    for i, component in ensemble.gc_rows.items():
        gc_nodes.append((component, members_of_row(checks[i * n : (i + 1) * n], ensemble.base[i])))
    is_plain = np.repeat([i not in ensemble.gc_rows for i in range(n_c)], n)
    return Code(checks[is_plain], gc_nodes, punctured)


def _wiring(
    ensemble: Ensemble, n: int, method: str, rng: np.random.Generator, state: Array
) -> Wiring:
    if method == "peg" and (p := first_step(ensemble, n)):
        note_use("circulant lifting")
        return circulant_wiring(ensemble, n, p, rng, state)
    note_use("lifting")
    if method == "random":
        return random_wiring(ensemble, n, rng)
    return untangled_wiring(ensemble, n, rng, state)


def lift(ensemble: Ensemble, factor: int, seed: int = 1, *, method: str = "untangled") -> Code:
    """One code of an ensemble, with `factor` copies of every node (Sections II-A and III-A).

    Column j becomes the bits from j * factor on, and each run of mu bits of a doped column shares a
    GC node. A random share of each punctured column is not sent.

    Parameters
    ----------
    ensemble : Ensemble
        Protograph, with its doping and puncturing.
    factor : int
        Lifting factor N, the number of copies of every node. Raising it gives a longer code. Every
        doped column's component length must divide it, and no entry may exceed it. `h.factor_for`
        finds a valid one.
    seed : int
        Seed of every random choice, from 0 up. With the same libraries, the same seed gives the
        same result.
    method : {"untangled", "peg", "random"}
        How the copies are joined. "random" is plain copy-and-permute. "untangled" then swaps edges
        until the worst short cycles and the smallest stopping sets are gone, and suits every
        factor. "peg" is progressive edge growth over circulants, which has a larger girth and is
        faster to simulate. Where circulants do not suit the factor, as when it is small or prime,
        "peg" is "untangled".

    Returns
    -------
    Code
        Code with about `factor * ensemble.transmitted` sent bits.

    Examples
    --------
    >>> h.lift(h.Ensemble([[3, 3]]), 100).length
    200
    """
    n, seed = checked_factor(ensemble, factor), whole(seed, "seed")
    one_of(method, ["untangled", "peg", "random"], "method")
    rng = np.random.default_rng(seed)
    wiring = _wiring(ensemble, n, method, rng, stream(seed))
    wiring = _side_by_side(wiring, n, ensemble.base.shape[1] * n)
    code = _code(ensemble, n, wiring, _punctured_bits(ensemble, n, rng))
    if wiring.girth < FAR:
        code.girth = wiring.girth  # measured on the way, and slow to measure again
    return code
