"""The decoder of `sum_product` for sixteen frames at once, in float32 ratios.

A frame ends when its likeliest bits form a codeword, and its lane is then given the next
frame. The arithmetic is that of sum-product, except that a belief *saturates* at the end of its
range. That is harmless while many bits are in doubt, since the weak messages decide. But a few
wrong bits can hold each other up in a *trapping set*, and then only ever stronger messages from
the others can free them. So this decoder gives up a frame that looks trapped, whether or not it
would have won it later, and leaves it to the exact one.
"""

from typing import NamedTuple

import numpy as np

from helpers.support.compiled import Array, kernel, subroutine
from pd_gldpc.awgn import floats
from pd_gldpc.awgn.floats import LANES
from pd_gldpc.awgn.nodes import SUREST, Workspace, answer, within_range, workspace_for
from pd_gldpc.awgn.sum_product import Layout, Rules

IDLE = -1  # the frame number of a lane that has none
_EVERY_LANE = 2**LANES - 1
# A frame is in its *endgame* once it has a saturated belief and so few wrong bits. From there an
# ordinary frame loses wrong bits in almost every iteration. It looks trapped after so many
# iterations that bring no new low, or if its last iteration comes first.
_FEW_BITS = 40
_PATIENCE = 4
_NO_ENDGAME = _FEW_BITS + 1


class Outcomes(NamedTuple):
    """How each frame ended. The arrays are by frame."""

    wrong_bits: Array  # among the counted ones
    iterations: Array
    given_up: Array  # whether it looked trapped, in which case the others mean nothing


class Decoder(NamedTuple):
    """The frames in flight."""

    rules: Rules
    counted: Array  # by bit: whether an error there counts
    belief: Array  # by bit: P(1) / P(0), given all that it has heard
    spoken: Array  # what nodes hear: `belief` itself, or in flooding a copy from before them all
    undo: Array  # by edge: the inverse of what its node last multiplied the belief by
    unclipped: Array  # by position in one node: what it has heard, even if beyond the range
    workspace: Workspace
    guesses: Array  # by bit: an integer whose bit k is lane k's likelier value
    frame: Array  # by lane: the number of its frame, or IDLE
    age: Array  # by lane: the iterations that its frame has had
    fewest: Array  # by lane: the fewest wrong bits in its frame's endgame, or _NO_ENDGAME
    setbacks: Array  # by lane: the iterations of that endgame that brought no new low


def decoder_for(layout: Layout, rules: Rules, counted: Array) -> Decoder:
    """A decoder whose lanes are all idle."""
    widest = int(np.diff(layout.start).max(initial=0))
    belief = floats.ones(len(layout.hidden))
    return Decoder(
        rules=rules,
        counted=counted,
        belief=belief,
        spoken=floats.ones(len(belief)) if rules.flooding else belief,
        undo=floats.ones(len(layout.bits)),
        unclipped=floats.ones(widest),
        workspace=workspace_for(widest, layout.trellises),
        guesses=np.zeros(len(layout.hidden), np.uint16),
        frame=np.full(LANES, IDLE),
        age=np.zeros(LANES, np.int64),
        fewest=np.full(LANES, _NO_ENDGAME),
        setbacks=np.zeros(LANES, np.int64),
    )


@subroutine
def _forgetting(decoder: Decoder) -> tuple[floats.Floats, floats.Floats]:
    """Bounds that force `undo` to 1 in a lane with a new frame, and leave the others alone."""
    for lane in range(LANES):
        decoder.workspace.heard[0, lane] = 1.0 if decoder.age[lane] == 0 else np.inf
    high = floats.load(decoder.workspace.heard, 0)
    return floats.repeat(1.0) / high, high


@kernel
def iterate(layout: Layout, decoder: Decoder) -> None:
    """One iteration. Each node takes its last answer out of its bits, and puts a new one in.

    It must take out just what it put in. Where the belief was clipped, that is less than the
    whole answer. Taking out more would wear the belief down, and in the end turn it round.
    """
    workspace = decoder.workspace
    low, high = _forgetting(decoder)
    if decoder.rules.flooding:
        for v in range(len(decoder.belief)):
            floats.store(decoder.spoken, v, floats.load(decoder.belief, v))
    for c in range(len(layout.component)):
        first = np.int64(layout.start[c])
        degree = np.int64(layout.start[c + 1]) - first
        for k in range(degree):
            undo = floats.clip(floats.load(decoder.undo, first + k), low, high)
            bit = layout.bits[np.uint64(first + k)]
            belief = floats.load(decoder.belief, bit)
            spoken = floats.load(decoder.spoken, bit)
            floats.store(decoder.unclipped, k, belief * undo)
            floats.store(workspace.heard, k, within_range(spoken * undo))
        answer(workspace, layout.trellises, layout.component[c], int(degree))
        for k in range(degree):
            heard = floats.load(decoder.unclipped, k)
            belief = within_range(heard * floats.load(workspace.answer, k))
            floats.store(decoder.belief, layout.bits[np.uint64(first + k)], belief)
            floats.store(decoder.undo, first + k, heard / belief)
    for lane in range(LANES):
        decoder.age[lane] += 1


@kernel
def _guess(decoder: Decoder) -> int:
    """Guess every bit. Bit k of the result says whether lane k holds a saturated belief.

    A bit with even odds is guessed to be 1, so it is never right by luck in a simulation.
    """
    least = most = even = floats.repeat(1.0)
    for v in range(len(decoder.guesses)):
        belief = floats.load(decoder.belief, v)
        decoder.guesses[v] = floats.at_least(belief, even)
        least, most = floats.smaller(least, belief), floats.larger(most, belief)
    is_sure_zero = floats.at_least(floats.repeat(1 / SUREST), least)
    return is_sure_zero | floats.at_least(most, floats.repeat(SUREST))


@kernel
def _failing_lanes(layout: Layout, decoder: Decoder) -> int:
    """Bit k of the result says whether lane k's guess breaks a check."""
    failing = 0
    for row in range(len(layout.row_start) - 1):
        parity = 0
        for e in range(layout.row_start[row], layout.row_start[row + 1]):
            parity ^= decoder.guesses[layout.row_bits[e]]
        failing |= parity
        if failing == _EVERY_LANE:
            break
    return failing


@subroutine
def _wrong_bits(decoder: Decoder, lane: int, everywhere: bool) -> int:
    """The ones in a lane's guess: among the counted bits, or else `everywhere`."""
    mask = np.uint16(1 << lane)
    ones = np.int32(0)
    for v in range(len(decoder.guesses)):
        is_wrong = (decoder.guesses[v] & mask != 0) & (decoder.counted[v] | everywhere)
        ones = np.int32(ones + is_wrong)  # 32 bits, to count 8 at once
    return int(ones)


@subroutine
def _looks_trapped(decoder: Decoder, lane: int, is_last: bool) -> bool:
    """Keep the score of the endgame, for a frame that has saturated and is not decoded yet."""
    wrong = _wrong_bits(decoder, lane, everywhere=True)
    if wrong < decoder.fewest[lane]:
        decoder.fewest[lane] = wrong
    elif decoder.fewest[lane] != _NO_ENDGAME:
        decoder.setbacks[lane] += 1
    return decoder.setbacks[lane] >= _PATIENCE or (is_last and decoder.fewest[lane] != _NO_ENDGAME)


@subroutine
def _step(layout: Layout, decoder: Decoder, outcomes: Outcomes) -> None:
    """Iterate once, and let the frames that have ended leave their lanes."""
    iterate(layout, decoder)
    saturated = _guess(decoder)
    failing = _failing_lanes(layout, decoder)
    for lane in range(LANES):
        frame = decoder.frame[lane]
        if frame == IDLE:
            continue
        is_failing = failing >> lane & 1
        is_saturated = saturated >> lane & 1
        is_last = decoder.age[lane] >= decoder.rules.iterations
        if is_failing and (is_saturated or decoder.fewest[lane] != _NO_ENDGAME):
            outcomes.given_up[frame] = _looks_trapped(decoder, lane, is_last)
        if outcomes.given_up[frame] or is_last or not is_failing:
            outcomes.wrong_bits[frame] = _wrong_bits(decoder, lane, everywhere=False)
            outcomes.iterations[frame] = decoder.age[lane]
            decoder.frame[lane] = IDLE


@subroutine
def _idle_lane(decoder: Decoder) -> int:
    """A lane without a frame, or -1."""
    for lane in range(LANES):
        if decoder.frame[lane] == IDLE:
            return lane
    return -1


@kernel
def feed(layout: Layout, decoder: Decoder, ratios: Array, first: int, outcomes: Outcomes) -> None:
    """Start each row of `ratios` as soon as a lane is free. Its frames count from `first`.

    The all-zero word is taken to be sent. A frame's `outcomes` are complete when it ends.
    """
    for f in range(len(ratios)):
        while _idle_lane(decoder) < 0:
            _step(layout, decoder, outcomes)
        lane = _idle_lane(decoder)
        decoder.frame[lane] = first + f
        decoder.age[lane] = 0
        decoder.fewest[lane] = _NO_ENDGAME
        decoder.setbacks[lane] = 0
        for v in range(len(layout.hidden)):
            decoder.belief[v, lane] = 1.0 if layout.hidden[v] else ratios[f, v]


@kernel
def finish(layout: Layout, decoder: Decoder, outcomes: Outcomes) -> None:
    """Go on until the frames in flight have ended too."""
    for lane in range(LANES):
        while decoder.frame[lane] != IDLE:
            _step(layout, decoder, outcomes)
