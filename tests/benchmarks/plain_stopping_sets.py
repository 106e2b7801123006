"""A plain compiled branch and bound for stopping sets, against which the benchmark measures.

A set grows from a root bit. A check is open while it meets the set exactly once. The search
takes the open check with the fewest free bits, and tries each of them in turn. If the best free
bit of an open check closes m open checks, that check needs at least 1/m more bits, and the
search turns back when the sum of these passes what is left. One root serves its whole orbit.
"""

import numpy as np
from numba import njit

from helpers.erasure.peeling import adjacency
from pd_gldpc.prediction.symmetry import symmetry_of


@njit(inline="always")
def _count_in(graph, met, closes, v, step):
    """Add or remove bit v, and keep for every bit the number of open checks that it would close."""
    for f in range(graph.bit_start[v], graph.bit_start[v + 1]):
        c = graph.checks[f]
        change = np.int32(met[c] + step == 1) - np.int32(met[c] == 1)
        met[c] += step
        if change:
            for e in range(graph.start[c], graph.start[c + 1]):
                closes[graph.bits[e]] += change


@njit(inline="always")
def _next_check(graph, met, closes, free, members, size, room):
    """The open check with the fewest free bits; -1 if none is open; -2 if the bound is passed."""
    best, fewest, needed = -1, len(free) + 1, 0.0
    for k in range(size):
        for f in range(graph.bit_start[members[k]], graph.bit_start[members[k] + 1]):
            c = graph.checks[f]
            if met[c] != 1:
                continue
            count, most = 0, 0
            for e in range(graph.start[c], graph.start[c + 1]):
                count += free[graph.bits[e]]
                most = max(most, free[graph.bits[e]] * closes[graph.bits[e]])
            if count == 0:
                return -2
            needed += 1 / most
            if needed > room + 1e-9:
                return -2
            if count < fewest:
                best, fewest = np.int64(c), count
    return best


@njit(error_model="numpy")
def _search(graph, order, is_root, up_to):
    """The stopping sets that the search meets, minimal or not, and the nodes that it visits."""
    met, closes = np.zeros(len(graph.start) - 1, np.int32), np.zeros(len(order), np.int32)
    free, members = np.ones(len(order), np.uint8), np.empty(up_to, np.uint32)
    choices = np.empty((up_to + 1, np.diff(graph.start).max()), np.uint32)
    count, tried = np.zeros(up_to + 1, np.int64), np.zeros(up_to + 1, np.int64)
    found, nodes = [], 0
    for root in order:
        choices[0, 0], count[0], tried[0], size = root, is_root[root], 0, 0
        while size or tried[0] < count[0]:
            if tried[size] == count[size]:
                for k in range(count[size]):
                    free[choices[size, k]] = 1
                size -= 1
                _count_in(graph, met, closes, members[size], -1)
                continue
            v = members[size] = choices[size, tried[size]]
            tried[size] += 1
            free[v] = 0
            _count_in(graph, met, closes, v, 1)
            size, nodes = size + 1, nodes + 1
            count[size] = tried[size] = 0
            c = _next_check(graph, met, closes, free, members, size, up_to - size)
            if c == -1:
                found.append(members[:size].copy())
            elif c >= 0:
                for e in range(graph.start[c], graph.start[c + 1]):
                    if free[graph.bits[e]]:
                        choices[size, count[size]] = graph.bits[e]
                        count[size] += 1
        free[root] = 0
    return found, nodes


def plain_search(code, up_to):
    """Stopping sets among which is a copy of each minimal one, and the number of nodes visited."""
    graph, symmetry = adjacency(code), symmetry_of(code)
    orbits = symmetry.orbits()
    degrees = np.bincount(orbits, np.diff(graph.bit_start)) / np.bincount(orbits)
    order = np.lexsort([orbits, -degrees[orbits], ~symmetry.loose])
    is_root = np.zeros(code.bits, bool)
    is_root[np.unique(orbits, return_index=True)[1]] = True
    return _search(graph, order, is_root, up_to)
