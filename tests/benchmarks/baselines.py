"""The obvious compiled methods, against which the benchmark measures."""

import ctypes
import time
from ctypes.util import find_library

import numpy as np
from numba import njit

from helpers.ensembles.pexit import iterate


@njit
def peel_frames(graph, hidden, erasure, frames):
    """One frame at a time, with a count and an XOR of the erased bits at each check."""
    start, _, bit_start, rows = graph
    count, which = np.zeros((2, len(start) - 1), np.int32)
    stack, errors = np.empty(len(count), np.int32), 0
    for _ in range(frames):
        count[:], which[:], left, top = 0, 0, 0, 0
        for v in range(len(hidden)):
            if hidden[v] or np.random.random() < erasure:  # noqa: NPY002
                left += 1
                for e in range(bit_start[v], bit_start[v + 1]):
                    count[rows[e]] += 1
                    which[rows[e]] ^= v
        for c in range(len(count)):
            if count[c] == 1:
                stack[top], top = c, top + 1
        while top:
            top -= 1
            if count[stack[top]] == 1:
                v, left = which[stack[top]], left - 1
                for e in range(bit_start[v], bit_start[v + 1]):
                    c = rows[e]
                    count[c] -= 1
                    which[c] ^= v
                    if count[c] == 1:
                        stack[top], top = c, top + 1
        errors += left > 0
    return errors


@njit(fastmath=True)
def sum_product_frames(start, bits, length, sigma, frames, iterations):
    """Layered sum-product in the tanh form, one frame at a time. Returns the failed frames."""
    total, answer = np.empty(length), np.empty(len(bits))
    widest = np.diff(start).max()
    heard, own, before, errors = np.empty(widest), np.empty(widest), np.empty(widest), 0
    for _ in range(frames):
        for v in range(length):
            total[v] = 2 * np.random.normal(1, sigma) / sigma**2  # noqa: NPY002
        answer[:] = 0
        for _ in range(iterations):
            for c in range(len(start) - 1):
                first, product = start[c], 1 - 1e-15
                for k in range(start[c + 1] - first):
                    heard[k] = total[bits[first + k]] - answer[first + k]
                    own[k], before[k] = np.tanh(heard[k] / 2), product
                    product *= own[k]
                product = 1.0
                for k in range(start[c + 1] - first - 1, -1, -1):
                    t = before[k] * product
                    answer[first + k] = np.log((1 + t) / (1 - t))
                    total[bits[first + k]] = heard[k] + answer[first + k]
                    product *= own[k]
            if total.min() > 0:  # cheaper than a syndrome, which favours this baseline
                break
        errors += total.min() <= 0
    return errors


@njit
def bisect_plainly(graph):
    """Bisection to 1e-5 over the package's own iteration, without its shortcuts."""
    low, step = 0.0, 0.5
    while step > 5e-6:
        old, new, moved = graph.states.before, graph.states.after, 1.0
        old[:] = 1.0
        while moved > 1e-8:
            if iterate(graph, low + step, old, new) < 1e-12:
                low += step
                break
            moved = 0.0
            for e in range(len(old)):
                moved = max(moved, 1 - new[e] / old[e])
            old, new = new, old
        step /= 2
    return low


def m4ri_rank(matrix):
    """The rank of a sparse binary matrix by the C library M4RI, and the seconds of that step.

    Filling its dense matrix is not timed.
    """
    if not (found := find_library("m4ri")):
        raise ModuleNotFoundError("there is no library m4ri")
    m4ri = ctypes.CDLL(found)
    m4ri.mzd_from_str.restype = ctypes.c_void_p
    digits = (matrix.astype(np.uint8).toarray() + ord("0")).tobytes()
    dense = ctypes.c_void_p(m4ri.mzd_from_str(*matrix.shape, digits))
    started = time.perf_counter()
    rank = m4ri.mzd_echelonize(dense, 0)
    seconds = time.perf_counter() - started
    m4ri.mzd_free(dense)
    return rank, seconds
