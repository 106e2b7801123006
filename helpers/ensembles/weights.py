"""The exact mean number of codewords of each weight, at a finite lifting factor (Appendix A).

With weight d_v on each column v of degree q_v, the mean over all liftings by N is

    A(d) = prod_c A_c(d)  prod_v W_v(d_v) / binom(N, d_v)^q_v.

W_v counts a column's own words. A_c counts the ways to satisfy the N copies of check c. It
is the mean, over the heads k among N fair coins, of a product of Krawtchouk polynomials
K_d(k), one for each of the check's edges.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import comb, prod

import numpy as np

from helpers.ensembles.components import ComponentCode
from helpers.ensembles.ensemble import Ensemble, checked_factor, refuse_gc_rows
from helpers.support.methods import note_use
from helpers.support.validation import whole

MAX_TERMS = 2_000_000  # weight vectors d
_MAX_WORK = 1e11  # products of 64-bit words, as `_work` estimates them: a minute or two


def _own_words(component: ComponentCode | None, n: int, top: int) -> list[int]:
    """W_v(d) for d up to `top`: all words of n bits, or those that its GC nodes allow.

    For m nodes that is the series of A(x)^m. Differentiating it gives each term from the
    earlier ones, in a time that does not depend on m.
    """
    if component is None:
        return [comb(n, d) for d in range(top + 1)]
    m, words = n // component.length, [1]
    for d in range(1, top + 1):
        weights = range(1, min(d, component.length) + 1)
        total = sum((m * w - d + w) * component.weights[w] * words[d - w] for w in weights)
        words.append(total // d)
    return words


def _krawtchouk_table(n: int, top: int, points: int) -> list[list[int]]:
    """table[d][k] = K_d(k) for d up to `top` and the first `points` values of k."""
    table = [[1] * points, [n - 2 * k for k in range(points)]]
    for d in range(1, top):
        pairs = enumerate(zip(table[d], table[d - 1], strict=True))
        table.append([((n - 2 * k) * a - (n - d + 1) * b) // (d + 1) for k, (a, b) in pairs])
    return table


def _coin_rule(n: int, degree: int) -> list[int]:
    """Numbers c_k for k up to `degree`, with  mean of p(heads) = sum_k c_k p(k) / 2^degree.

    That holds for n coins and every polynomial p of that degree, by Newton's forward
    differences. So light words need only a few terms, however large n is.
    """
    if degree == n:
        return [comb(n, k) for k in range(n + 1)]
    rule = [0] * (degree + 1)
    for m in range(degree, -1, -1):  # Horner's rule for  sum_m binom(n, m) 2^(degree - m) (z - 1)^m
        rule = [lower - same for lower, same in zip([0, *rule], rule, strict=False)]
        rule[0] += comb(n, m) * 2 ** (degree - m)
    return rule


def _weight_vectors(n_v: int, most: int, top: int) -> Iterator[tuple[int, ...]]:
    """Every d with at most `most` on each of `n_v` columns, and at most `top` in all.

    They are counted up as on an odometer, where a wheel also turns over if the sum is full.

    >>> list(_weight_vectors(2, 2, 2))
    [(0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (0, 2)]
    """
    d, total = [0] * n_v, 0
    while True:
        yield tuple(d)
        for j in range(n_v):
            if d[j] < most and total < top:
                d[j] += 1
                total += 1
                break
            total -= d[j]
            d[j] = 0
        else:
            return


def _count_vectors(n_v: int, most: int, top: int) -> int:
    """How many `_weight_vectors` there are. Counting stops once it is past `MAX_TERMS`."""
    by_weight = np.zeros(top + 1, np.int64)
    by_weight[0] = 1
    for _ in range(n_v):  # each column adds a weight from 0 to `most`
        up_to = by_weight.cumsum()
        by_weight = up_to - np.pad(up_to, (most + 1, 0))[: top + 1]
        if by_weight.sum() > MAX_TERMS:
            break
    return int(by_weight.sum())


def _work(ensemble: Ensemble, n: int, most: int, vectors: int, points: int) -> float:
    """A rough count of word products: weight vectors, times terms, times their size."""
    words = 1 + min(n, most * n.bit_length()) / 64  # in one Krawtchouk value
    degrees = ensemble.base.sum(axis=1).tolist()
    for_checks = vectors * points * sum(degree * (20 + degree * words**2) for degree in degrees)
    return for_checks + points**2 * (20 + words)


def weight_enumerator(
    ensemble: Ensemble, factor: int, max_weight: int | None = None
) -> list[Fraction]:
    """The exact mean number of codewords of each weight, over all liftings (Appendix A).

    Every edge gets its own uniform permutation, and punctured bits count in the weight. The work
    grows fast with the columns and the weight, and too much of it is refused.

    Parameters
    ----------
    ensemble : Ensemble
        Protograph, with its doping and puncturing. It must have no GC rows.
    factor : int
        Lifting factor N, the number of copies of every node. Every doped column's component length
        must divide it, and no entry may exceed it.
    max_weight : int, optional
        Highest weight that is counted; by default all are. Lowering it saves work, so that light
        words can be counted at any factor.

    Returns
    -------
    list of Fraction
        Mean number of codewords of each weight w, as item w, from w = 0 on.

    Examples
    --------
    >>> [int(count) for count in h.weight_enumerator(h.Ensemble([[1, 1]]), 2)]
    [1, 0, 2, 0, 1]
    """
    refuse_gc_rows(ensemble, "the weight enumerator")
    note_use("weight enumerator")
    n, base = checked_factor(ensemble, factor), ensemble.base
    n_v = base.shape[1]
    top = n * n_v if max_weight is None else min(whole(max_weight, "max_weight"), n * n_v)
    most = min(n, top)  # the weight that one column can hold
    degree = min(n, top * int(base.max()))  # of a check's product of polynomials
    vectors = _count_vectors(n_v, most, top)
    if vectors > MAX_TERMS or _work(ensemble, n, most, vectors, degree + 1) > _MAX_WORK:
        raise ValueError("this enumerator has too many terms; lower max_weight or the factor")
    polynomials, rule = _krawtchouk_table(n, most, degree + 1), _coin_rule(n, degree)

    @cache
    def check_words(edges: tuple[int, ...]) -> int:
        """A_c, for a check with these weights on its edges."""
        total = sum(c * prod(polynomials[d][k] for d in edges) for k, c in enumerate(rule))
        return total // 2**degree

    column_factors = []
    for j, q in enumerate(base.sum(axis=0).tolist()):
        words = _own_words(ensemble.doping.get(j), n, most)
        column_factors.append([Fraction(words[d], comb(n, d) ** q) for d in range(most + 1)])
    columns_of_row = [np.repeat(np.arange(n_v), row).tolist() for row in base]

    means = [Fraction(0)] * (top + 1)
    for d in _weight_vectors(n_v, most, top):
        rows = (tuple(sorted(d[j] for j in columns if d[j])) for columns in columns_of_row)
        ways = prod(map(check_words, rows))
        if ways:
            means[sum(d)] += ways * prod(column_factors[j][d[j]] for j in range(n_v) if d[j])
    return means
