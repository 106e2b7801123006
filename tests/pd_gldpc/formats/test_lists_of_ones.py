"""The limits and the messages of edge lists, triplets, alists and lists of each check's bits."""

import pytest

from pd_gldpc.formats import alist, check_lists, edge_lists
from pd_gldpc.formats.text import Text, rows

HUGE = 10**10


def data_of(lines):
    return rows(enumerate(lines.split("/"), 1))


def market(kind):
    return lambda data: edge_lists.matrix_market(f"%%MatrixMarket matrix {kind}", data).checks


READERS = {
    "edges": lambda data: edge_lists.edge_list(data).checks,
    "triplets": lambda data: edge_lists.triplets(list(data))[0],
    "alist": alist.alist,
    "checks": lambda data: check_lists.check_lists(list(data)).checks,
    "valued": market("coordinate integer general"),
    "symmetric": market("coordinate pattern symmetric"),
    "array": market("array real general"),
}


@pytest.mark.parametrize(
    ("reader", "lines", "matrix"),
    [
        ("valued", "1 3 3/1 1 1/1 2 0/1 3 1", [[1, 0, 1]]),
        ("symmetric", "2 2 2/1 1/2 1", [[1, 1], [1, 0]]),
        ("array", "2 3/1/0/1/1/0/1", [[1, 1, 0], [0, 1, 1]]),
        ("triplets", "1 2 1", [[0, 1]]),
        ("triplets", "1 0 1/0 2 1", [[0, 0, 1], [1, 0, 0]]),
        ("triplets", "1 2 1/1 3 0", [[0, 1, 0]]),
        ("triplets", "1 3 0/1 2 1", [[0, 1, 0]]),
        ("triplets", "1 4 2/1 2 1/1 3 1", [[0, 1, 1, 0]]),
        ("triplets", "1 2 1/1 1 1/1 3 0", [[1, 1, 0]]),
        ("alist", "3 1/1 2/1 0 1/2/1/0/1/1 3", [[1, 0, 1]]),
        ("alist", "3 2/2 2/1 2/2 3", [[1, 1, 0], [0, 1, 1]]),
        ("alist", "3 2/2 2/1 2 1/2 2/1/1 2/2", [[1, 1, 0], [0, 1, 1]]),
        ("checks", "3 1/1 3", [[1, 0, 1]]),
        ("checks", "1/3/2/1 3", [[1, 0, 1]]),
    ],
)
def test_a_small_matrix(reader, lines, matrix):
    assert READERS[reader](data_of(lines)).toarray().tolist() == matrix


@pytest.mark.parametrize(
    ("reader", "lines", "cause"),
    [
        ("edges", "2 3 3/1 1/2 3/2 3", "check 2 and bit 3 are joined twice"),
        ("edges", "2 3 2/1 1", "ends before entry 2 of 2"),
        ("edges", "2 3 1/1 1/2 2", "line 3: there is more data"),
        ("edges", "2 3 1/3 1", "line 2: check 3 is out of range; they count 1 to 2"),
        ("edges", "2 3 1/1 0", "line 2: bit 0 is out of range; they count 1 to 3"),
        ("valued", "1 3 1/1 1 2", "line 2: an entry"),
        ("array", "1 2/1/1/1", "line 4: there is more data"),
        ("triplets", "1 2 0", "line 1: the value of a triplet"),
        ("triplets", "1 2 1/1 3 2/1 1 1", "line 2: the value of a triplet"),
        ("triplets", "1 4 3/1 2 1/1 3 1", "line 1: it announces 3 ones, above 2"),
        ("triplets", "1 1 1/1 2 1/1 4 1 1", "line 3: a triplet needs 3 numbers, but has 4"),
        ("triplets", "1 2/1 1 1", "line 1: a triplet needs 3"),
        ("alist", "3 1/1 2/1 2 1/2", "line 3: a degree"),
        ("alist", "3 1/1 2/1 0 1", "ends within the lists of degrees"),
        ("alist", "2 1/1 2/1 1/1/1/1/1", "bit degrees sum to 2, check degrees to 1"),
        ("alist", "3 1/1 2/1 0 1/2/1/0/1/1", "ends within the lists of each node's bits"),
        ("alist", "3 1/1 2/1 0 1/2/1/0/1/1 3/2", "line 9: there is more data"),
        ("alist", "3 1/1 2/1 0 1/2/1/0/1/1 2", "whether check 1 has bit 2"),
        ("alist", "3 2/2 3/1 2/2 3", "degree"),
        ("alist", "3 2/2 2/2 1 1/2 2/1/1 2/2", "ends within"),
        ("checks", "3 2/1 3", "a line for each check"),
        ("checks", "3 1 5/1 3", "a line for each check"),
        ("checks", "3/1 3", "a line for each check"),
        ("edges", f"2 {HUGE} 1/1 1", "limit"),
        ("array", f"2 {HUGE}/1", "limit"),
        ("triplets", f"1 {HUGE} 1", "limit"),
        ("alist", f"{HUGE} 1/1 1", "limit"),
        ("checks", f"{HUGE} 1/1 2", "limit"),
    ],
)
def test_a_fault_is_named_with_its_line(reader, lines, cause):
    with pytest.raises(ValueError, match=cause):
        READERS[reader](data_of(lines))


def test_keys_give_the_sizes_and_a_zero_shows_where_counting_starts():
    pairs = "1 1\n1 2\n2 3\n"
    assert edge_lists.keyed_sizes(Text("N = 4\nM = 2\nedges = 3\n" + pairs)) == [2, 4, 3]
    for lines, first in ("1 1/2 3", 1), ("0 0/1 2", 0):
        code, found = edge_lists.keyed_edge_list([2, 3], list(data_of(lines)))
        assert found == first and code.checks.toarray().tolist() == [[1, 0, 0], [0, 0, 1]]


@pytest.mark.parametrize(
    ("lines", "advice"),
    [
        ("1 2 3/2 3 4/1 3 4", "add the sizes '4 3' as a first line"),
        ("4 3/0 1 2/1 2 3/0 2 3", "count the bits from 1"),
        ("4 3/1 2 3/2 3 4/1 3 4", ""),
        ("1 2 3/2 3 4", ""),
        ("1 2 3/2 3 4/1 4", ""),
        ("1 2 3/2 3 4/1 3 3", ""),
        ("1 2 3/2 3 5/1 3 5", ""),
        ("1 2 3/2 3 1/3 1 2", ""),
    ],
)
def test_advice_is_given_only_on_three_or_more_sets_that_name_every_bit(lines, advice):
    given = check_lists.advice_on([row.numbers for row in data_of(lines)])
    assert given.removeprefix("if each line lists the bits of a check, ") == advice
