"""The three erasure decoders: peeling with no cap, peeling with one, and elimination."""

from __future__ import annotations

from functools import cached_property
from typing import Protocol

from numpy.typing import ArrayLike

from helpers.codes.code import Code, Peeling
from helpers.erasure import bitsliced
from helpers.erasure.arrivals import survivable
from helpers.erasure.capped import Capped
from helpers.erasure.elimination import Elimination
from helpers.erasure.lanes import FRAMES
from helpers.erasure.peeling import ERASED, Adjacency, adjacency_of, checked_word, fill_in_rounds
from helpers.support.compiled import Array
from helpers.support.methods import note_use
from helpers.support.validation import instance, one_of, whole

_ML_IS_AMBIGUOUS = (
    'decoder="ml" could mean two things. In h.threshold it means maximum likelihood within each GC '
    'node, which decoder="peeling" does here. For maximum likelihood over the whole code, use '
    'decoder="elimination"'
)


class Decoder(Protocol):
    """One code with one way to decode it.

    Its fields name its checkpoints, so no decoder takes over the counts of another. With one
    `key`, all decoders meet the same frames.
    """

    @property
    def methods(self) -> list[str]:
        """Those among `methods.VERSIONS` that its answers rest on, besides the job's own."""

    @property
    def frames_per_pass(self) -> int:
        """How many frames `bits_left` decodes at once."""

    def frames_per_task(self, peeled: int) -> int:
        """How many frames to hand to `survived`, where peeling with no cap gets so many."""

    def fill_in(self, word: Array) -> None:
        """Replace ERASED by the bit's value, wherever this decoder finds it."""

    def bits_left(self, erasure: float, key: Array, first: int, passes: int) -> Array:
        """How many bits stay erased in each frame of `passes` passes, from pass `first` on."""

    def survived(self, key: Array, frames: range) -> Array:
        """The K of `arrivals`, for each of the `frames`."""


class Uncapped(Peeling):
    """A `Decoder` that peels until nothing moves."""

    frames_per_pass = FRAMES

    @property
    def methods(self) -> list[str]:
        return []

    @cached_property
    def _adjacency(self) -> Adjacency:
        return adjacency_of(self)

    def frames_per_task(self, peeled: int) -> int:
        return peeled

    def fill_in(self, word: Array) -> None:
        fill_in_rounds(self._adjacency, word)

    def bits_left(self, erasure: float, key: Array, first: int, passes: int) -> Array:
        return bitsliced.residuals(*self, erasure, key, first, passes)

    def survived(self, key: Array, frames: range) -> Array:
        return survivable(self._adjacency, self.hidden, key, frames.start, len(frames))


def check_choice(decoder: str, iterations: int | None) -> None:
    """Refuse an unknown `decoder`, or one that takes no cap and got one."""
    if isinstance(decoder, str) and decoder.lower() == "ml":
        raise ValueError(_ML_IS_AMBIGUOUS)
    one_of(decoder, ["peeling", "elimination"], "decoder")
    if decoder == "elimination" and iterations is not None:
        raise ValueError(
            'give a cap on the iterations or decoder="elimination", not both: elimination does '
            "not iterate"
        )


def decoder_for(code: Code, decoder: str, iterations: int | None) -> Decoder:
    """The decoder that a user's arguments ask for."""
    instance(code, Code, "code")
    check_choice(decoder, iterations)
    if decoder == "elimination":
        return Elimination.of(code)
    if iterations is not None:
        return Capped.of(code, whole(iterations, "iterations", 1))
    return Uncapped(*code._peeling)


def decode(
    code: Code, received: ArrayLike, *, iterations: int | None = None, decoder: str = "peeling"
) -> Array:
    """Fill in every erased bit that the decoder can find (Section II-C).

    In peeling each GC node decodes by maximum likelihood, but the code as a whole does not.
    Elimination finds exactly the bits that the received ones determine. It makes some bits
    *inactive*, and refuses a frame in which their number times that of the unknown bits exceeds
    2e9. Bits that are seen to break a check raise a ValueError.

    Parameters
    ----------
    code : Code
        Finite code, such as `h.lift` or `pg.read_code` returns.
    received : array of `code.bits` ints
        Output of the channel, with the punctured bits included. Each value is 0, 1 or ERASED.
    iterations : int, optional
        Cap on the iterations of peeling; by default there is none. In an iteration all the single
        parity checks answer at once, and then all the GC nodes.
    decoder : {"peeling", "elimination"}
        "elimination" is maximum-likelihood decoding of the whole code. It takes no `iterations`.

    Returns
    -------
    array of int8
        Copy of `received`, with the found bits filled in and ERASED where a bit stays unknown.

    Examples
    --------
    >>> h.decode(h.Code([[1, 1, 0], [0, 1, 1]]), [1, -1, -1]).tolist()
    [1, 1, 1]
    >>> h.decode(h.Code([[1, 1, 0], [0, 1, 1]]), [1, -1, -1], iterations=1).tolist()
    [1, 1, -1]
    >>> h.decode(h.Code([[1, 1, 0], [1, 1, 1]]), [-1, -1, -1], decoder="elimination").tolist()
    [-1, -1, 0]
    """
    word = checked_word(code, received, [0, 1, ERASED])
    chosen = decoder_for(code, decoder, iterations)
    note_use(*chosen.methods)
    chosen.fill_in(word)
    return word
