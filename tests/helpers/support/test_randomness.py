"""The kernels' random numbers, against the published outputs of SplitMix64."""

from collections import Counter

import numpy as np
import pytest

from helpers.support import randomness

SEED = 1234567
PUBLISHED = [  # Rosetta Code, "Pseudo-random numbers/Splitmix64"
    6457827717110365317,
    3203168211198807973,
    9817491932198370423,
    4593380528125082431,
    16408922859458223821,
]


@pytest.fixture
def state():
    return np.array([SEED], np.uint64)


def test_the_words_are_those_of_splitmix64(state):
    assert [randomness.random_word(state) for _ in PUBLISHED] == PUBLISHED


def test_a_uniform_number_is_the_top_53_bits_of_a_word(state):
    assert [randomness.uniform(state) for _ in PUBLISHED] == [
        word // 2048 / 2**53 for word in PUBLISHED
    ]


def test_an_integer_is_the_first_digit_of_that_fraction(state):
    assert [randomness.below(state, 10) for _ in PUBLISHED] == [3, 1, 5, 2, 8]


def test_one_in_four_holds_for_the_lowest_quarter(state):
    assert [randomness.one_in(state, 4) for _ in PUBLISHED] == [False, True, False, True, False]


def test_substream_k_starts_from_word_k_and_leaves_its_parent_alone(state):
    assert [randomness.substream(state, k)[0] for k in range(5)] == PUBLISHED
    assert state.tolist() == [SEED]


def test_a_stream_is_one_word_that_depends_on_its_whole_key():
    states = [tuple(randomness.stream(*key)) for key in [(1,), (2,), (1, 2), (2, 1), (1,)]]
    assert {len(state) for state in states} == {1}
    assert len(set(states)) == 4 and states[0] == states[-1]


def test_the_key_of_a_level_is_its_ieee_754_form():
    assert randomness.as_key(0.5) == 0x3FE0000000000000


def test_a_shuffle_gives_every_order_equally_often(state):
    orders = Counter()
    for _ in range(1200):
        items = [0, 1, 2]
        randomness.shuffle(state, items)
        orders[tuple(items)] += 1
    assert list(orders.values()) == pytest.approx([200] * 6, abs=45)
