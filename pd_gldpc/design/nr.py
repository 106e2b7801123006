"""The LDPC codes of 5G NR, by 3GPP TS 38.212, Sections 5.2.2, 5.3.2 and 5.4.2."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from scipy import sparse

from helpers.codes.code import Code
from helpers.support.validation import whole

_TABLES = Path(__file__).with_name("nr_base_graphs.txt")
_LIFTING_SIZES = [  # Table 5.3.2-1. One set of shifts serves all the sizes in a line.
    (2, 4, 8, 16, 32, 64, 128, 256),
    (3, 6, 12, 24, 48, 96, 192, 384),
    (5, 10, 20, 40, 80, 160, 320),
    (7, 14, 28, 56, 112, 224),
    (9, 18, 36, 72, 144, 288),
    (11, 22, 44, 88, 176, 352),
    (13, 26, 52, 104, 208),
    (15, 30, 60, 120, 240),
]
_SET_OF = {size: index for index, sizes in enumerate(_LIFTING_SIZES) for size in sizes}
_MESSAGE_COLUMNS = {1: 22, 2: 10}  # by base graph
_ROWS = {1: 46, 2: 42}
_CORE_ROWS = 4  # they fix the first parity columns together; each later row fixes one more
_UNSENT_COLUMNS = 2


def _usual_graph(k: int, n: int) -> int:
    """The base graph that the standard picks for k bits with no CRC, of which it sends n."""
    is_short = k <= 292
    is_medium = k <= 3824 and 100 * k <= 67 * n
    has_low_rate = 4 * k <= n
    return 2 if is_short or is_medium or has_low_rate else 1


def _used_columns(k: int, graph: int) -> int:
    """The standard's K_b: the number of columns over which a message of k bits is spread."""
    if graph == 2:
        for most_bits, columns in (192, 6), (560, 8), (640, 9):
            if k <= most_bits:
                return columns
    return _MESSAGE_COLUMNS[graph]


def _lifting_size(k: int, graph: int) -> int:
    """The least Z at which the message fits."""
    columns = _used_columns(k, graph)
    most = columns * max(_SET_OF)
    if k > most:
        raise ValueError(
            f"base graph {graph} puts at most {most} message bits into one code; "
            f"{k} need segmentation"
        )
    return min(z for z in _SET_OF if columns * z >= k)


def nr_code(dimension: int, length: int, *, graph: int | None = None) -> Code:
    """The 5G NR code of a size, shortened and punctured as the standard says. It has no CRC.

    Its message is its first bits, so `encode` gives the standard's codeword, without the filler
    bits and before any interleaving. Published curves count errors on `code.message_bits` only.
    A size that would need segmentation or repetition is refused.

    Parameters
    ----------
    dimension : int
        Number of message bits, from 12 to 8448.
    length : int
        Number of sent bits, which are those of redundancy version 0. Raising it sends more parity
        bits, and so lowers the rate.
    graph : {1, 2}, optional
        Base graph, by default the one that the standard picks for `dimension` bits with no CRC.
        Give it if `dimension` includes a CRC, since the standard picks by the size without that. So
        3824 bits and a CRC of 16 need `pg.nr_code(3840, 7648, graph=2)`.

    Returns
    -------
    Code
        Code that can be simulated on either channel. Its first 2 Z bits are punctured, where Z is
        the lifting size. At a very high rate, so are its last parity bits.

    Examples
    --------
    >>> pg.nr_code(4096, 8192)
    Code of length 8192 (384 more bits punctured): 4480 parity checks
    """
    k = whole(dimension, "dimension", 12)
    n = whole(length, "length", k + 1)
    graph = _usual_graph(k, n) if graph is None else whole(graph, "graph", 1, 2)
    z = _lifting_size(k, graph)
    unsent = _UNSENT_COLUMNS * z
    parity_bits = _ROWS[graph] * z
    most = k + parity_bits - unsent
    if n > most:
        raise ValueError(f"5G has {most} bits to send for this message; {n} need repetition")

    table = np.loadtxt(_TABLES, int)
    blocks = table[table[:, 0] == graph]  # by block: its graph, row, column, and shift in each set
    _, rows, columns, *shifts = blocks.T[:, :, None]
    t = np.arange(z)
    checks = rows * z + t
    bits = columns * z + (t + shifts[_SET_OF[z]]) % z
    whole_matrix = sparse.csr_matrix((np.ones(bits.size), (checks.ravel(), bits.ravel())))

    # The message bits past k are known zeros. A parity bit that is not sent drops out with its
    # row, unless that is a core row, which the sent ones need.
    m = max(unsent + n - k, _CORE_ROWS * z)
    kept = np.r_[:k, _MESSAGE_COLUMNS[graph] * z + np.arange(m)]
    punctured = np.r_[:unsent, unsent + n : k + m]
    return Code(whole_matrix[:m, kept], punctured=punctured, systematic=True)
