"""One finite code: its single parity checks, its GC nodes and its punctured bits."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from helpers.codes import tanner
from helpers.codes.encoding import Encoder
from helpers.ensembles.components import ComponentCode
from helpers.ensembles.ensemble import added_checks
from helpers.support.checkpoints import digest
from helpers.support.compiled import Array
from helpers.support.validation import (
    code_size,
    count_matrix,
    frozen,
    instance,
    positions,
    selection,
)


class Peeling(NamedTuple):
    """A code as erasure decoders see it: single parity checks only.

    Each GC node stands as its dual words, over which peeling is ML decoding.
    """

    start: Array  # check c holds bits[start[c]:start[c + 1]]
    bits: Array
    hidden: Array  # by bit: whether it is punctured


def _binary(matrix: Any) -> sparse.csr_matrix:
    """A checked copy of a dense or sparse matrix of zeros and ones."""
    if not sparse.issparse(matrix):
        if not isinstance(matrix, np.ndarray) or matrix.ndim != 2:
            matrix = count_matrix(matrix, "parity-check matrix", 1)
        matrix = sparse.coo_matrix(matrix)
    if matrix.ndim != 2:
        raise ValueError("a parity-check matrix must be two-dimensional")
    code_size(matrix.shape[1], matrix.shape[0], matrix.nnz)
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    matrix = sparse.csr_matrix(matrix, copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if (matrix.data != 1).any():
        wrong = matrix.data[matrix.data != 1][0]
        raise ValueError(f"a parity-check matrix holds only 0 and 1, but this one holds {wrong}")
    return matrix.astype(np.int32)


class Code:
    """The binary code that satisfies some single parity checks and GC nodes (Section III-A).

    Parameters
    ----------
    checks : matrix of zeros and ones, dense or sparse
        Single parity checks, one in each row, with a one for each bit that takes part in it.
    gc_nodes : list of (ComponentCode, array)
        Pairs of a component code and an array of shape (nodes, mu). A row of the array lists the
        bits of one GC node, in the order of the component's positions.
    punctured : array of ints or of bools
        Positions of the bits that are not sent, or a mask with True for each of them.
    systematic : bool
        If true, the message must be the first `dimension` bits of a codeword. Otherwise the encoder
        chooses its place, which `message_bits` tells.

    Attributes
    ----------
    bits, length : int
        Number of all the bits, and number of those that are sent.
    dimension : int
        Number of message bits. It comes from the true rank of the parity-check matrix, which takes
        seconds for a very long code.
    rate : float
        Message bits for each sent bit, `dimension / length`.

    Examples
    --------
    >>> h.Code([[1, 1, 0], [0, 1, 1], [1, 0, 1]]).dimension
    1
    """

    systematic = False  # for a code that was pickled before there was a choice

    def __init__(
        self,
        checks: ArrayLike | sparse.spmatrix,
        gc_nodes: Sequence[tuple[ComponentCode, ArrayLike]] = (),
        punctured: ArrayLike = (),
        systematic: bool = False,
    ) -> None:
        instance(systematic, bool, "systematic")
        self.systematic = systematic
        self._checks = _binary(checks)
        self._gc_nodes = tuple(
            (component, positions(members, self.bits, "GC members"))
            for component, members in gc_nodes
        )
        for component, members in self._gc_nodes:
            instance(component, ComponentCode, "a GC node's component")
            if members.ndim != 2 or members.shape[1] != component.length:
                raise ValueError(f"GC nodes of the {component} need {component.length} bits each")
            if (np.diff(np.sort(members)) == 0).any():
                raise ValueError("a GC node lists the same bit twice")
        self._punctured = frozen(np.unique(selection(punctured, self.bits, "punctured bits")))
        if not self.length:
            raise ValueError("every bit is punctured, so nothing is transmitted")

    @property
    def checks(self) -> sparse.csr_matrix:
        """A copy of the single parity checks, without the components' rows."""
        return self._checks.copy()

    @property
    def gc_nodes(self) -> tuple[tuple[ComponentCode, Array], ...]:
        """The GC nodes, in pairs of a component code and an array of shape (nodes, mu).

        Each row of the array lists the bits of one node.
        """
        return self._gc_nodes

    @property
    def punctured(self) -> Array:
        """The positions of the bits that are not sent, in rising order."""
        return self._punctured

    @property
    def bits(self) -> int:
        """The number of bits, sent or not."""
        return int(self._checks.shape[1])

    @property
    def length(self) -> int:
        """The number of transmitted bits."""
        return self.bits - len(self.punctured)

    def _rows(self, patterns: Sequence[Array]) -> sparse.csr_matrix:
        """Each GC group's pattern laid over its nodes, above the single parity checks."""
        groups = list(zip((members for _, members in self.gc_nodes), patterns, strict=True))
        ones = sum(len(members) * pattern.sum() for members, pattern in groups)
        code_size(self.bits, 0, self._checks.nnz + ones)
        blocks = []
        for members, pattern in groups:
            i, j = np.nonzero(pattern)
            rows = (np.arange(len(members))[:, None] * len(pattern) + i).ravel()
            entries = np.ones(len(rows), np.int32), (rows, members[:, j].ravel())
            blocks.append(sparse.csr_matrix(entries, (len(members) * len(pattern), self.bits)))
        return sparse.vstack([*blocks, self._checks], format="csr")

    @property
    def parity_check(self) -> sparse.csr_matrix:
        """The whole matrix as in Fig. 4: the components' rows above the protograph's."""
        return self._rows([component.parity_check for component, _ in self.gc_nodes])

    @cached_property
    def _peeling(self) -> Peeling:
        rows = self._rows([component.dual_words for component, _ in self.gc_nodes])
        hidden = np.zeros(self.bits, bool)
        hidden[self.punctured] = True
        return Peeling(rows.indptr.astype(np.uint32), rows.indices.astype(np.uint32), hidden)

    @cached_property
    def _encoder(self) -> Encoder:
        encoder = Encoder(self.parity_check)
        return Encoder(self.parity_check, len(encoder.information)) if self.systematic else encoder

    @property
    def dimension(self) -> int:
        """The number of message bits, from the true rank of the parity-check matrix."""
        return len(self._encoder.information)

    @property
    def rate(self) -> float:
        """Message bits for each transmitted bit."""
        return self.dimension / self.length

    @property
    def message_bits(self) -> Array:
        """The positions at which a codeword shows its message."""
        return self._encoder.information

    def encode(self, message: ArrayLike) -> Array:
        """The codeword that carries a message.

        Parameters
        ----------
        message : array of `dimension` zeros and ones
            Bits to be carried. They appear in the codeword at `message_bits`.

        Returns
        -------
        array of `bits` zeros and ones
            Whole codeword, with its punctured bits included.
        """
        message = np.asarray(message)
        if message.shape != (self.dimension,) or not np.isin(message, [0, 1]).all():
            raise ValueError(f"a message must be {self.dimension} bits, each 0 or 1")
        return self._encoder.encode(message)

    @cached_property
    def girth(self) -> float:
        """The length of the shortest cycle of the Tanner graph, in which a GC node is one node.

        It is infinite if the graph has no cycle.
        """
        nodes = self._rows([np.ones((1, component.length), int) for component, _ in self.gc_nodes])
        rows, columns = nodes.nonzero()
        room = np.concatenate([nodes.getnnz(axis=0), nodes.getnnz(axis=1)])
        graph = tanner.empty_graph(room)
        tanner.connect(graph, columns.astype(np.int64), rows.astype(np.int64) + self.bits)
        roots = self.bits + np.arange(nodes.shape[0])
        girth = tanner.shortest_cycle(graph, roots, tanner.FAR)
        return math.inf if girth == tanner.FAR else girth

    def _fingerprint(self) -> str:
        """A digest that any change to an edge or to the puncturing would change."""
        checks = self._checks.sorted_indices()
        groups = [[component.parity_check, members] for component, members in self.gc_nodes]
        return digest([checks.indptr, checks.indices, groups, self.punctured])

    def __repr__(self) -> str:
        groups = []
        for code, members in self.gc_nodes:
            nodes = f"GC nodes of the {code}" if code.redundancy > 1 else added_checks(code)
            groups.append(f"{len(members)} {nodes}")
        return (
            f"Code of length {self.length} ({len(self.punctured)} more bits punctured): "
            + ", ".join([f"{self._checks.shape[0]} parity checks", *groups])
        )
