"""The LDPC codes of 5G NR, by 3GPP TS 38.212, Sections 5.2.2, 5.3.2 and 5.4.2."""

from pathlib import Path

import numpy as np
from scipy import sparse

from helpers.codes.code import Code
from helpers.support.validation import whole

_TABLES = Path(__file__).with_name("nr_base_graphs.txt")
# Each lifting size, with the set of shifts that serves it.
_SET_OF = {odd << j: odd // 2 for odd in range(1, 16, 2) for j in range(9) if 2 <= odd << j <= 384}
_MESSAGE_COLUMNS = {1: 22, 2: 10}  # by base graph
_ROWS = {1: 46, 2: 42}
_CORE_ROWS = 4  # they fix the first parity columns together; each later row fixes one more
_UNSENT_COLUMNS = 2


def _graph_and_size(k: int, n: int) -> tuple[int, int]:
    """The base graph, and the lifting size Z."""
    graph = 2 if k <= 292 or (k <= 3824 and 100 * k <= 67 * n) or 4 * k <= n else 1
    columns = 22 if graph == 1 else 10 if k > 640 else 9 if k > 560 else 8 if k > 192 else 6
    if k > (most := columns * max(_SET_OF)):
        raise ValueError(
            f"at this rate 5G puts at most {most} message bits into one code; {k} need segmentation"
        )
    return graph, min(z for z in _SET_OF if columns * z >= k)


def nr_code(dimension: int, length: int) -> Code:
    """The 5G NR code of a size, shortened and punctured as the standard says. It has no CRC.

    Its message is its first bits, so `encode` gives the standard's codeword, without the filler
    bits and before any interleaving. Published curves count errors on `code.message_bits` only.
    A size that would need segmentation or repetition is refused.

    Parameters
    ----------
    dimension : int
        Message bits, from 12 to 8448.
    length : int
        Sent bits: those of redundancy version 0.

    Returns
    -------
    Code
        For either channel. Its first 2 Z bits are punctured, where Z is the lifting size.

    Examples
    --------
    >>> h.nr_code(4096, 8192)
    Code of length 8192 (384 more bits punctured): 4480 parity checks
    """
    k = whole(dimension, "dimension", 12)
    n = whole(length, "length", k + 1)
    graph, z = _graph_and_size(k, n)
    unsent, parity_bits = _UNSENT_COLUMNS * z, _ROWS[graph] * z
    if n > (most := k + parity_bits - unsent):
        raise ValueError(f"5G has {most} bits to send for this message; {n} need repetition")

    table = np.loadtxt(_TABLES, int)
    _, rows, columns, *shifts = table[table[:, 0] == graph].T[:, :, None]
    t = np.arange(z)
    checks, bits = rows * z + t, columns * z + (t + shifts[_SET_OF[z]]) % z
    whole_matrix = sparse.csr_matrix((np.ones(bits.size), (checks.ravel(), bits.ravel())))

    # The message bits past k are known zeros. A parity bit that is not sent drops out with its
    # row, unless that is a core row, which the sent ones need.
    m = max(unsent + n - k, _CORE_ROWS * z)
    kept = np.r_[:k, _MESSAGE_COLUMNS[graph] * z + np.arange(m)]
    punctured = np.r_[:unsent, unsent + n : k + m]
    return Code(whole_matrix[:m, kept], punctured=punctured, systematic=True)
