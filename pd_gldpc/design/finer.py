"""Doping that is finer than a column: of some of its copies, or across several columns.

Both split the ensemble first, and then give all the doped bits the same puncturing, so that
the rate stays what it was.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations, product

import numpy as np

from helpers.ensembles.components import ComponentCode, hamming
from helpers.ensembles.ensemble import Ensemble
from helpers.ensembles.light_words import theorem_1
from helpers.ensembles.thresholds import threshold
from helpers.support.jsonfile import Fields

WAYS = ("whole columns", "in part", "across")
_MOST_DRAWS = 10**6  # for one random matrix, which takes up to a minute


def in_part(
    ensemble: Ensemble, copies: int, doped: Mapping[int, int], component: ComponentCode
) -> Ensemble:
    """Dope the first doped[j] of the `copies` copies of each column j."""
    fine = ensemble.split(copies)
    columns = [j * copies + copy for j, count in doped.items() for copy in range(count)]
    if not columns:
        return fine
    doping = {**fine.doping, **dict.fromkeys(columns, component)}
    return Ensemble(fine.base, doping, fine.puncturing, fine.gc_rows).punctured_to(
        ensemble.rate, columns
    )


def across(
    ensemble: Ensemble, nodes: Sequence[Mapping[int, int]], component: ComponentCode
) -> Ensemble:
    """Split into mu copies, and add a GC row for each of the `nodes`.

    A node takes node[j] copies of each column j, which no other node has taken.
    """
    mu = component.length
    fine = ensemble.split(mu)
    taken = dict.fromkeys(range(ensemble.base.shape[1]), 0)  # copies, by column
    rows = np.zeros((len(nodes), fine.base.shape[1]), int)
    for row, node in zip(rows, nodes, strict=True):
        for j, count in node.items():
            if j not in taken or taken[j] + count > mu:
                raise ValueError(f"column {j} has no {count} copies left for this node")
            row[j * mu + taken[j] : j * mu + taken[j] + count] = 1
            taken[j] += count
    gc_rows = {**fine.gc_rows, **{len(fine.base) + k: component for k in range(len(nodes))}}
    doped = Ensemble(np.vstack([fine.base, rows]), fine.doping, fine.puncturing, gc_rows)
    return doped.punctured_to(ensemble.rate, np.flatnonzero(rows.any(axis=0)).tolist())


def keeps_theorem_1(ensemble: Ensemble) -> bool:
    """Theorem 1's test, for an ensemble whose GC rows were added by `across`.

    Such a row protects its bits as a doped column's GC nodes do, so they count as doped.
    """
    doping = dict(ensemble.doping)
    for i, component in ensemble.gc_rows.items():
        doping |= dict.fromkeys(np.flatnonzero(ensemble.base[i]).tolist(), component)
    checks = np.delete(ensemble.base, list(ensemble.gc_rows), axis=0)
    return theorem_1(Ensemble(checks, doping)).holds


def _dopings(bare: Ensemble, copies: int) -> dict[str, dict[str, Ensemble]]:
    """Every way to dope at most two columns with the (15,11) code, by kind and by name."""
    code = hamming(15)
    whole = {"none": bare}
    part = {}
    straddling = {}
    for a, b in combinations(range(bare.base.shape[1]), 2):
        for m, n in product(range(copies + 1), repeat=2):
            doped = {j: count for j, count in [(a, m), (b, n)] if count}
            if m % copies or n % copies:
                name = ", ".join(f"{count}/{copies} of {j}" for j, count in doped.items())
                part[name] = in_part(bare, copies, doped, code)
            elif doped:
                name = " and ".join(map(str, doped))
                whole[name] = in_part(bare, 1, dict.fromkeys(doped, 1), code)
        nodes = [{a: 8, b: 7}, {a: 7, b: 8}]
        straddling[f"half of {a} and {b}"] = across(bare, nodes[:1], code)
        straddling[f"all of {a} and {b}"] = across(bare, nodes, code)
    return dict(zip(WAYS, [whole, part, straddling], strict=True))


def best_by_way(bare: Ensemble, copies: int) -> list[Fields]:
    """For each way, its best doping that passes Theorem 1's test. The threshold is 0 if none."""
    rows = []
    for way, tried in _dopings(bare, copies).items():
        scores = {name: threshold(one) for name, one in tried.items() if keeps_theorem_1(one)}
        best = max(scores, key=lambda name: scores[name], default="")
        rows.append(
            {"way": way, "tried": len(tried), "best": best, "threshold": scores.get(best, 0)}
        )
    return rows


def random_matrix(shape: list[int], degrees: list[int], rng: np.random.Generator) -> Ensemble:
    """Each column draws its degree from `degrees`, and each edge its row."""
    n_c, n_v = shape
    for _ in range(_MOST_DRAWS):
        base = rng.multinomial(rng.choice(degrees, n_v), [1 / n_c] * n_c).T
        if base.sum(axis=1).min() >= 2:
            return Ensemble(base)
    raise ValueError(
        f"none of {_MOST_DRAWS} random {n_c}x{n_v} matrices has two edges in every row; "
        "raise the degrees, or give fewer rows"
    )
