"""Component codes: the short linear codes that GC nodes enforce (Section II)."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache, cached_property
from math import comb

import numpy as np
from numpy.typing import ArrayLike

from helpers.support.compiled import Array
from helpers.support.validation import count_matrix, frozen, instance, one_of, whole

MAX_LENGTH = 64
SHORT = 16  # up to this length, any number of checks is allowed
_MEDIUM, _MEDIUM_CHECKS = 24, 12  # up to this length, this many: enough for the Golay code
MAX_CHECKS = 6  # for longer ones


def _with_vector(basis: tuple[int, ...], vector: int) -> tuple[int, ...]:
    """The reduced basis, unique for each space, of `basis` and `vector` together."""
    for b in basis:
        vector = min(vector, vector ^ b)
    if not vector:
        return basis
    return tuple(sorted([vector, *(min(b, b ^ vector) for b in basis)]))


def _basis(vectors: Iterable[int]) -> tuple[int, ...]:
    basis: tuple[int, ...] = ()
    for vector in vectors:
        basis = _with_vector(basis, vector)
    return basis


def _packed(rows: Array) -> list[int]:
    """Each row of 0s and 1s as one integer, with entry k as its bit k."""
    return [sum(int(bit) << k for k, bit in enumerate(row)) for row in rows]


def krawtchouk(n: int, w: int, k: int) -> int:
    """The coefficient of x^w in (1 - x)^k (1 + x)^(n - k)."""
    return sum((-1) ** i * comb(k, i) * comb(n - k, w - i) for i in range(w + 1))


class ComponentCode:
    """A short binary (mu, kappa) code, which a GC node enforces (Section II).

    Parameters
    ----------
    parity_check : matrix of zeros and ones
        Checks that every codeword satisfies, one in each row. They need not be independent. The
        matrix may have up to 16 columns at any rank, 24 columns at rank 12 or less, or 64 columns
        at rank 6 or less.
    name : str
        Name of the code's family, used when the code is printed.

    Attributes
    ----------
    length, dimension, redundancy : int
        Numbers of bits (mu), of message bits (kappa) and of independent checks (mu - kappa).
    distance : int
        Minimum distance: the fewest ones in a codeword other than zero.

    Examples
    --------
    >>> code = h.ComponentCode([[1, 1, 0], [0, 1, 1]])
    >>> code.length, code.dimension, code.distance
    (3, 1, 3)
    """

    def __init__(self, parity_check: ArrayLike, name: str = "code") -> None:
        self.parity_check = count_matrix(parity_check, "component's parity-check matrix", 1)
        instance(name, str, "a component's name")
        self.name = name
        self.length = whole(self.parity_check.shape[1], "a component's length", 2, MAX_LENGTH)
        self._rows = _basis(_packed(self.parity_check))
        self.redundancy = len(self._rows)
        self.dimension = self.length - self.redundancy
        if not self.redundancy or not self.dimension:
            raise ValueError("a component needs at least one check and one non-zero codeword")
        above, limit = (_MEDIUM, MAX_CHECKS) if self.length > _MEDIUM else (SHORT, _MEDIUM_CHECKS)
        if self.length > above and self.redundancy > limit:
            raise ValueError(
                f"this component has {self.redundancy} independent checks; "
                f"above {above} bits the limit is {limit}"
            )
        self._columns = [
            sum((row >> j & 1) << i for i, row in enumerate(self._rows)) for j in range(self.length)
        ]

    def __repr__(self) -> str:
        return f"({self.length},{self.dimension}) {self.name}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ComponentCode) and np.array_equal(
            self.parity_check, other.parity_check
        )

    def __hash__(self) -> int:
        return hash(self._rows)

    @property
    def syndromes(self) -> tuple[int, ...]:
        """For each position, the independent checks that a 1 there breaks, as one integer."""
        return tuple(self._columns)

    @cached_property
    def _dual(self) -> list[int]:
        words = [0]
        for row in self._rows:
            words += [word ^ row for word in words]
        return words

    @cached_property
    def dual_words(self) -> Array:
        """The dual codewords of minimal support, shape (words, mu).

        An erased bit is determined exactly when one of these meets no other erased bit,
        so peeling over them is ML erasure decoding.
        """
        words = np.array([[w >> j & 1 for j in range(self.length)] for w in self._dual[1:]])
        return frozen(words[[self._is_minimal(word) for word in words]])

    def _is_minimal(self, word: Array) -> bool:
        """No other dual word hides inside `word` if the columns outside it have full rank but 1."""
        outside = [column for column, bit in zip(self._columns, word, strict=True) if not bit]
        return len(_basis(outside)) == self.redundancy - 1

    @cached_property
    def weights(self) -> tuple[int, ...]:
        """The number of codewords of each weight from 0 to mu, by the MacWilliams identity."""
        dual = Counter(word.bit_count() for word in self._dual)
        return tuple(
            sum(count * krawtchouk(self.length, w, k) for k, count in dual.items())
            >> self.redundancy
            for w in range(self.length + 1)
        )

    @property
    def distance(self) -> int:
        """The minimum distance, which is the fewest ones in a codeword other than zero."""
        return next(w for w, count in enumerate(self.weights) if w and count)

    @cached_property
    def information_function(self) -> tuple[int, ...]:
        """For h from 0 to mu, the summed rank of all h-column submatrices of the checks.

        >>> hamming(7).information_function
        (0, 7, 42, 98, 105, 63, 21, 3)
        """
        few_checks = self.redundancy <= MAX_CHECKS
        return self._ranks_by_span() if few_checks else self._ranks_by_subset()

    def _ranks_by_subset(self) -> tuple[int, ...]:
        """Go through all 2^mu subsets, for a short code with too many spans.

        If 2^d dual words are zero on a subset, its rank is the number of checks less d.
        """
        inside = np.zeros(2**self.length, np.uint16)  # by set: the dual words that lie within it
        inside[self._dual] = 1
        for j in range(self.length):
            pairs = inside.reshape(-1, 2, 2**j)
            pairs[:, 1] += pairs[:, 0]
        ranks = self.redundancy - np.bitwise_count(inside[::-1] - 1)  # reversed: the complement
        sizes = np.bitwise_count(np.arange(2**self.length, dtype=np.uint32))
        return tuple(int(ranks[sizes == h].sum()) for h in range(self.length + 1))

    def _ranks_by_span(self) -> tuple[int, ...]:
        """Group the subsets by the space that they span, of which few checks leave few.

        subsets[space][h] counts those of size h. Taking in one more column moves a subset
        to a larger space and size.
        """
        subsets: dict[tuple[int, ...], Array] = {(): np.eye(self.length + 1, dtype=np.int64)[0]}
        for column in self._columns:
            for space, by_size in list(subsets.items()):
                larger = _with_vector(space, column)
                subsets[larger] = subsets.get(larger, 0) + np.append(0, by_size[:-1])
        ranks = [len(space) * by_size.astype(object) for space, by_size in subsets.items()]
        return tuple(np.sum(ranks, axis=0))

    def failure_counts(self, decoder: str = "ml") -> Array:
        """The numbers of erasure patterns that keep a GC node from finding a bit.

        Parameters
        ----------
        decoder : {"ml", "bounded"}
            How a GC node decodes. "ml" is maximum likelihood. "bounded" corrects only fewer
            erasures than the component's minimum distance.

        Returns
        -------
        array of mu floats
            Counts by the number h of erasures. Entry h is the number of ways for h erasures among
            the other bits to hide a bit, averaged over the bits.
        """
        one_of(decoder, ["ml", "bounded"], "decoder")
        mu, e = self.length, self.information_function
        if decoder == "bounded":
            too_many = range(self.distance - 1, mu)  # the bit itself is one more erasure
            return np.array([float(comb(mu - 1, h)) if h in too_many else 0.0 for h in range(mu)])
        # Equation (1) of the paper counts the patterns that leave the bit determined.
        return np.array(
            [(mu * comb(mu - 1, h) - (h + 1) * e[h + 1] + (mu - h) * e[h]) / mu for h in range(mu)]
        )

    def transfer(self, erasure: ArrayLike, decoder: str = "ml") -> Array:
        """The chance that a GC node cannot tell a bit from the other bits.

        Parameters
        ----------
        erasure : float or array
            Chance that each of the other bits is erased, from 0 to 1. Raising it makes the node
            fail more often.
        decoder : {"ml", "bounded"}
            How a GC node decodes. "ml" is maximum likelihood. "bounded" corrects only fewer
            erasures than the component's minimum distance.

        Returns
        -------
        array
            Chance of an erased answer for each value of `erasure`, in the same shape.
        """
        x = np.asarray(erasure, float)[..., None]
        if not ((x >= 0) & (x <= 1)).all():
            raise ValueError("erasure must hold probabilities in [0, 1]")
        h = np.arange(self.length)
        return (x**h * (1 - x) ** (self.length - 1 - h)) @ self.failure_counts(decoder)


def _lightest_columns(checks: int, length: int, odd: bool = False) -> Array:
    """A matrix of `length` distinct non-zero columns, by rising weight; perhaps only `odd` ones."""
    columns = [c for c in range(1, 2**checks) if not odd or c.bit_count() % 2]
    columns.sort(key=lambda c: (c.bit_count(), [-(c >> i & 1) for i in range(checks)]))
    return np.array([[c >> i & 1 for c in columns[:length]] for i in range(checks)])


@cache
def hamming(length: int) -> ComponentCode:
    """The binary Hamming code of a length.

    Its parity-check matrix has r rows, and each non-zero column of r bits exactly once. So it has
    length n = 2^r - 1, dimension k = n - r and minimum distance d = 3. The paper dopes with Hamming
    codes (Section III-A), and its designs use the (15,11) code (Section IV). For the definition,
    see also "Hamming Code" in Wolfram MathWorld.

    Parameters
    ----------
    length : int
        Length n: 3, 7, 15, 31 or 63. A longer code adds fewer checks for each bit, and so costs
        less rate and protects less.

    Returns
    -------
    ComponentCode
        Hamming code, with the columns of its parity-check matrix in order of rising weight.

    Examples
    --------
    >>> h.hamming(15)
    (15,11) Hamming
    """
    one_of(length, [3, 7, 15, 31, 63], "a Hamming code's length")
    return ComponentCode(_lightest_columns(int(length).bit_length(), int(length)), "Hamming")


@cache
def extended_hamming(length: int) -> ComponentCode:
    """The Hamming code with one more bit, which makes the weight of every codeword even.

    It has length n = 2^r, dimension k = n - r - 1 and minimum distance d = 4. It is not among the
    paper's components, which are the codes of `hamming` (Section III-A).

    Parameters
    ----------
    length : int
        Length n: 4, 8, 16 or 32. A longer code adds fewer checks for each bit.

    Returns
    -------
    ComponentCode
        Code whose parity-check matrix has r + 1 rows, and each column of odd weight exactly once.

    Examples
    --------
    >>> h.extended_hamming(8)
    (8,4) extended Hamming
    """
    one_of(length, [4, 8, 16, 32], "an extended Hamming code's length")
    columns = _lightest_columns(int(length).bit_length(), int(length), odd=True)
    return ComponentCode(columns, "extended Hamming")


@cache
def shortened_hamming(length: int) -> ComponentCode:
    """A Hamming code from which some bits are taken out, to reach any length.

    Let r be the least number with 2^r > n. The parity-check matrix keeps the n lightest columns of
    the Hamming code with r checks. So the code has length n, dimension k = n - r and minimum
    distance d = 3. The paper uses only whole Hamming codes (Section III-A).

    Parameters
    ----------
    length : int
        Length n, from 3 to 63. At a length of 2^r - 1 nothing is taken out.

    Returns
    -------
    ComponentCode
        Shortened code, with the columns of its parity-check matrix in order of rising weight.

    Examples
    --------
    >>> h.shortened_hamming(10)
    (10,6) shortened Hamming
    """
    length = whole(length, "a shortened Hamming code's length", 3, MAX_LENGTH - 1)
    return ComponentCode(_lightest_columns(length.bit_length(), length), "shortened Hamming")


@cache
def single_parity_check(length: int) -> ComponentCode:
    """The code of all words of even weight. As a component it is just one more check.

    It has length n, dimension k = n - 1 and minimum distance d = 2. Every ordinary check node
    enforces such a code (Section II-B of the paper).

    Parameters
    ----------
    length : int
        Length n, from 2 to 64. A longer code shares its one check among more bits.

    Returns
    -------
    ComponentCode
        Code whose parity-check matrix is one row of ones.

    Examples
    --------
    >>> h.single_parity_check(4)
    (4,3) single parity check
    """
    length = whole(length, "a single parity check's length", 2, MAX_LENGTH)
    return ComponentCode([[1] * length], "single parity check")


@cache
def golay(length: int) -> ComponentCode:
    """The (24,12) Golay code, of distance 8. It is its own dual, so its generators check it."""
    one_of(length, [24], "the Golay code's length")
    polynomial = [1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1]  # of the cyclic (23,12) code
    rows = [[0] * k + polynomial + [0] * (11 - k) + [1] for k in range(12)]
    return ComponentCode(rows, "Golay")


def named_component(name: str) -> ComponentCode:
    """A component by family and length, such as "hamming 15", "spc 4" or "golay 24"."""
    families = {
        "hamming": hamming,
        "extended": extended_hamming,
        "shortened": shortened_hamming,
        "spc": single_parity_check,
        "golay": golay,
    }
    match = re.fullmatch(r"([a-z]+?)(?:[ _-]?hamming)?[ _:(-]*(\d{1,9})\)?", name.strip().lower())
    if not match or match[1] not in families:
        raise ValueError(
            f"{name!r} is not a component; name a family ({', '.join(families)}) and a length, "
            "as in 'hamming 15'"
        )
    return families[match[1]](int(match[2]))
