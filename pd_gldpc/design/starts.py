"""Where an annealing chain starts: a doping that has the wanted rate, on a plain matrix."""

from collections.abc import Mapping, Sequence
from copy import deepcopy

import numpy as np

from helpers.ensembles.components import ComponentCode
from helpers.ensembles.ensemble import Ensemble, punctured_shares
from helpers.search.common import search_template
from helpers.support.compiled import Array
from helpers.support.validation import probability
from pd_gldpc.design.chain import UNDOPED, UNSCORED, Chain, Design, Space


def free_template(
    shape: Sequence[int],
    doping: Mapping[int, ComponentCode] | None,
    rate: float | None,
    components: Sequence[ComponentCode],
) -> Ensemble:
    """A start at `rate`. A search with `components` may dope and puncture any column for it."""
    template = search_template(shape, doping, None)
    if (doping and not components) or rate is None or not probability(rate, "rate"):
        return search_template(shape, doping, rate)
    base = template.base
    doped = dict(template.doping)
    spare = [j for j in range(base.shape[1]) if j not in doped]
    while components and spare and Ensemble(base, doped).rate > rate + 1e-12:
        strongest = max(components, key=lambda code: code.redundancy / code.length)
        doped[spare.pop(0)] = strongest  # doping lowers the rate
    template = Ensemble(base, doped)
    punctured = list(doped)
    unsent = base.shape[1] * (1 - template.rate / rate)  # and puncturing raises it
    if abs(unsent) < 1e-12:
        return template
    while spare and len(punctured) < unsent - 1e-12:
        punctured.append(spare.pop(0))
    return template.punctured_to(rate, punctured)


def _first_matrix(shape: tuple[int, ...], edges: int, rng: np.random.Generator) -> Array:
    """`edges` edges, spread evenly over the columns and over the rows within each."""
    n_c, n_v = shape
    base = np.zeros(shape, np.int16)
    for e in range(edges):
        j = e % n_v
        # The row with the fewest edges in this column; then an empty row; then any.
        rows = np.lexsort([rng.random(n_c), base.any(axis=1), base[:, j]])
        base[rows[0], j] += 1
    return base


def first_chain(
    template: Ensemble, codes: list[ComponentCode], space: Space, rng: np.random.Generator
) -> Chain:
    """The template's doping on a matrix of average degree 3, or as near as the caps allow."""
    n_c, n_v = template.base.shape
    component = np.full(n_v, UNDOPED)
    for j, code in template.doping.items():
        component[j] = codes.index(code)
    spare_ones = int(space.max_ones - space.ones[component].sum())
    spare_work = int(space.max_work * template.transmitted - space.work[component].sum())
    most = min(space.max_edges, space.max_entry * n_c * n_v, spare_ones, spare_work)
    least = max(space.min_edges, space.min_degree * n_v, space.min_row_degree * n_c)
    if most < least:
        raise ValueError(f"the caps allow at most {most} edges, but at least {least} are needed")
    base = _first_matrix((n_c, n_v), min(most, max(least, 3 * n_v)), rng)
    design = Design(base, component, punctured_shares(template))
    return Chain(design, deepcopy(design), UNSCORED, UNSCORED)
