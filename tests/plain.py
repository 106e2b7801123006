"""Plain, slow versions that the fast kernels are checked against."""

from collections import Counter
from functools import cache
from itertools import combinations

import numpy as np
from numba import njit
from numba.typed import List

import helpers as h
from helpers.erasure import bitsliced
from helpers.support.randomness import as_key, stream, substream


def rank(matrix):
    basis = []
    for row in np.asarray(matrix, int):
        vector = int("0" + "".join(map(str, row)), 2)
        for b in basis:
            vector = min(vector, vector ^ b)
        if vector:
            basis.append(vector)
    return len(basis)


def ml_unknown(parity_check, erased):
    """The erased positions that Gaussian elimination leaves undetermined."""
    rows = [sum(int(row[j]) << j for j in erased) for row in parity_check]
    for j in erased:
        pivot = next((r for r in rows if r >> j & 1 and not r & (1 << j) - 1), None)
        if pivot:
            rows = [r ^ pivot if r >> j & 1 else r for r in rows if r != pivot] + [pivot]
    return {j for j in erased if 1 << j not in rows}


def peel(code, erased):
    """The set of bits that stay erased, with every node decoded by Gaussian elimination."""
    nodes = [(row, [[1] * len(row)]) for row in code.checks.tolil().rows]
    nodes += [(list(m), c.parity_check) for c, members in code.gc_nodes for m in members]
    left, before = set(np.flatnonzero(erased)), None
    while left != before:
        before = set(left)
        for bits, matrix in nodes:
            lost = [k for k, v in enumerate(bits) if v in left]
            left -= {bits[k] for k in set(lost) - ml_unknown(matrix, lost)}
    return left


@cache
def hidden_counts(component):
    mu, counts = component.length, np.zeros(component.length)
    for size in range(1, mu + 1):
        for erased in combinations(range(mu), size):
            counts[size - 1] += len(ml_unknown(component.parity_check, erased)) / mu
    return counts


@njit
def _iterate_plainly(base, channel, hidden, iterations):
    n_c, n_v = base.shape
    y, log_known = np.ones((n_c, n_v)), np.zeros((n_c, n_v))
    for _ in range(iterations + 1):
        worst = 0.0
        for j in range(n_v):
            p = channel[j]
            for i in range(n_c):
                p *= y[i, j] ** base[i, j]
            answer, mu = 0.0, len(hidden[j])
            for k in range(mu):
                answer += hidden[j][k] * p**k * (1 - p) ** (mu - 1 - k)
            worst = max(worst, p * answer)
            for i in range(n_c):
                if base[i, j]:
                    x = channel[j] * answer
                    for t in range(n_c):
                        x *= y[t, j] ** (base[t, j] - (t == i))
                    log_known[i, j] = max(np.log1p(-min(x, 1.0)), -1000.0)
        if worst < 1e-12:
            return True
        moved = False
        for i in range(n_c):
            for j in range(n_v):
                if base[i, j]:
                    total = 0.0
                    for t in range(n_v):
                        total += log_known[i, t] * (base[i, t] - (t == j))
                    new = -np.expm1(total)
                    moved |= y[i, j] - new > 1e-12 * new
                    y[i, j] = new
        if not moved:
            break
    return False


def decodes(ensemble, erasure, iterations=10**8):
    """Flooding density evolution with no shortcuts, until it decodes or nothing moves."""
    columns = range(ensemble.base.shape[1])
    share = np.array([ensemble.puncturing.get(j, 0.0) for j in columns])
    hidden = List(
        hidden_counts(ensemble.doping[j]) if j in ensemble.doping else np.ones(1) for j in columns
    )
    return _iterate_plainly(ensemble.base, share + (1 - share) * erasure, hidden, iterations)


def random_ensemble(seed, degrees=(1, 2, 2, 3, 3, 4, 7)):
    """A small protograph with parallel edges, mixed doping, and whole or partial puncturing."""
    rng = np.random.default_rng(seed)
    n_c = rng.integers(2, 5)
    while True:
        base = rng.multinomial(rng.choice(degrees, n_c + rng.integers(2, 5)), [1 / n_c] * n_c).T
        if base.any(axis=1).all():
            break
    codes = [h.hamming(7), h.extended_hamming(8), h.shortened_hamming(6), h.single_parity_check(4)]
    columns = range(base.shape[1])
    doping = {j: codes[rng.integers(4)] for j in columns if rng.random() < 0.25}
    shares = {j: rng.choice([1, 0.3, 0.6]) for j in columns[1:] if rng.random() < 0.15}
    return h.Ensemble(base, doping, shares)


def with_gc_rows(ensemble, seed):
    """`ensemble` with a random component, often a lopsided one, on each row of degree 3 to 8."""
    rng, gc_rows = np.random.default_rng(seed), {}
    for i, degree in enumerate(ensemble.base.sum(axis=1)):
        if 3 <= degree <= 8:
            checks = rng.integers(2, size=(2, degree))
            checks[0, :2] = 1
            gc_rows[i] = h.ComponentCode(checks)
    return h.Ensemble(ensemble.base, ensemble.doping, ensemble.puncturing, gc_rows)


def chance_hidden(parity_check, erasures, k):
    """The chance that a node cannot tell bit k, summed over the other bits' patterns."""
    total, others = 0.0, [m for m in range(len(erasures)) if m != k]
    for size in range(len(others) + 1):
        for erased in combinations(others, size):
            if k in ml_unknown(parity_check, sorted([*erased, k])):
                total += np.prod([erasures[m] if m in erased else 1 - erasures[m] for m in others])
    return total


def trajectory_by_edge(ensemble, erasure, iterations):
    """Density evolution with a message on every single edge."""
    n_c, n_v = ensemble.base.shape
    edges = [(i, j) for (i, j), b in np.ndenumerate(ensemble.base) for _ in range(b)]
    y, rows = np.ones(len(edges)), []
    for _ in range(iterations + 1):
        posterior, x = np.empty(n_v), np.empty(len(edges))
        for j in range(n_v):
            own = [e for e, (_, column) in enumerate(edges) if column == j]
            share = ensemble.puncturing.get(j, 0)
            channel = share + (1 - share) * erasure
            if j in ensemble.doping:
                channel *= ensemble.doping[j].transfer(channel * y[own].prod())
            posterior[j] = channel * y[own].prod()
            x[own] = [channel * y[[f for f in own if f != e]].prod() for e in own]
        rows.append(posterior)
        for i in range(n_c):
            own = [e for e, (row, _) in enumerate(edges) if row == i]
            for k, e in enumerate(own):
                if i in ensemble.gc_rows:
                    y[e] = chance_hidden(ensemble.gc_rows[i].parity_check, x[own], k)
                else:
                    y[e] = 1 - np.prod(1 - np.delete(x[own], k))
    return np.array(rows)


def random_code(seed):
    """An irregular code of a prime length, with overlapping GC nodes and some punctured bits."""
    rng = np.random.default_rng(seed)
    bits = rng.choice([11, 67, 131, 199])
    checks = rng.random((bits // 3, bits)) < rng.choice([2, 4, 7], (bits // 3, 1)) / bits
    gc_nodes = [
        (component, [rng.permutation(bits)[: component.length] for _ in range(1 + bits // 30)])
        for component in (h.hamming(7), h.single_parity_check(4))
    ]
    return h.Code(checks, gc_nodes, rng.random(bits) < 0.05)


def peel_for(code, erased, iterations):
    """The bits that stay erased, if first all checks answer at once, and then all GC nodes."""
    checks = [(row, [[1] * len(row)]) for row in code.checks.tolil().rows]
    gc_nodes = [(list(m), c.parity_check) for c, members in code.gc_nodes for m in members]
    left = set(np.flatnonzero(erased))
    for nodes in [checks, gc_nodes] * iterations:
        found = set()
        for bits, matrix in nodes:
            lost = [k for k, v in enumerate(bits) if v in left]
            found |= {bits[k] for k in set(lost) - ml_unknown(matrix, lost)}
        left -= found
    return sorted(left)


def undetermined(code, erased):
    """The erased bits that are in some dependent set of erased columns, each held as an integer."""
    matrix, positions = code.parity_check.tocsc(), np.flatnonzero(erased)
    positions = positions[np.argsort(matrix.getnnz(axis=0)[positions], kind="stable")]  # for speed
    basis, dependent = {}, 0
    for k, v in enumerate(positions):
        rows = matrix.indices[matrix.indptr[v] : matrix.indptr[v + 1]]
        column, members = sum(1 << int(row) for row in rows), 1 << k
        while column.bit_length() in basis:
            other, its_members = basis[column.bit_length()]
            column, members = column ^ other, members ^ its_members
        if column:
            basis[column.bit_length()] = column, members
        else:
            dependent |= members
    return [v for k, v in enumerate(positions) if dependent >> k & 1]


def frames_of_simulate(code, erasure, frames, seed=1):
    """The erasure flags that `h.simulate` draws, with a row for each frame."""
    groups = []
    for group in range(1 + frames // 256):
        words = np.empty((code.bits, 4), np.uint64)
        state = substream(stream(seed, as_key(erasure)), group)
        bitsliced.draw(words, code._peeling.hidden, erasure, state)
        groups.append(np.unpackbits(words.view(np.uint8), axis=1, bitorder="little").T)
    return np.vstack(groups)[:frames] == 1


def residuals(bits_left):
    """As a point holds them: (bits left, frames) for the failed frames."""
    return tuple(sorted(Counter(left for left in bits_left if left).items()))
