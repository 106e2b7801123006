"""The sizes of DVB-S2's address tables, and the limits of what passes for one."""

from fractions import Fraction

import pytest

from pd_gldpc.formats import addresses
from pd_gldpc.formats.text import Row

# The true rates of the LDPC codes in EN 302 307, part 1 and then part 2.
RATES = {
    16200: "1/5 1/3 2/5 4/9 3/5 2/3 11/15 7/9 37/45 8/9  11/45 4/15 14/45 7/15 8/15 26/45 32/45",
    32400: "1/5 11/45 1/3",
    64800: "1/4 1/3 2/5 1/2 3/5 2/3 3/4 4/5 5/6 8/9 9/10  2/9 13/45 9/20 96/180 11/20 100/180 "
    "104/180 28/45 23/36 116/180 124/180 25/36 128/180 13/18 132/180 7/9 154/180",
}


def table(rows, largest):
    return [Row(line, [7, largest]) for line in range(1, rows + 1)]


@pytest.mark.parametrize("length", RATES)
def test_a_table_is_standard_at_the_standards_rates_and_no_others(length):
    standard = {Fraction(rate) * length / 360 for rate in RATES[length].split()}
    for rows in range(1, length // 360):
        found = addresses._length_of(table(rows, length - 360 * rows - 1), any_rate=True)
        assert found == (length, rows in standard)


def test_an_address_must_be_below_the_number_of_parity_bits():
    assert addresses._shortest_frame(table(20, 8999)) == 16200
    assert addresses._shortest_frame(table(20, 9000)) == 32400
    with pytest.raises(ValueError, match="fit no frame"):
        addresses.address_table(table(20, 57600))


@pytest.mark.parametrize(("largest", "reaches"), [(4500, False), (4501, True), (57600, False)])
def test_addresses_must_reach_past_the_middle_of_the_parity_bits(largest, reaches):
    assert addresses.reaches_into_a_frame(table(20, largest)) == reaches


def test_addresses_may_stop_as_short_as_they_do_once_in_a_million_tables():
    """Forty draws from 9000 all stay among the first 6371.5 with that chance."""
    assert addresses._length_of(table(20, 6371), any_rate=False) == (16200, True)
    with pytest.raises(ValueError, match="well short of the 9000 parity bits"):
        addresses._length_of(table(20, 6370), any_rate=False)


def test_a_table_of_another_size_must_be_asked_for():
    with pytest.raises(ValueError, match="give kind='DVB-S2'"):
        addresses.address_table(table(2, 15000))


def test_rows_that_all_begin_with_their_count_are_refused():
    counted = [Row(1, [2, 50, 15000]), Row(2, [3, 1, 8, 9])]
    with pytest.raises(ValueError, match="remove those counts"):
        addresses.address_table(counted, any_rate=True)
    code, _ = addresses.address_table([counted[0], Row(2, [1, 8, 9])], any_rate=True)
    assert code.bits == 16200
