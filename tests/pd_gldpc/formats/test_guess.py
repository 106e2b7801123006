"""Texts that only just pass, or only just fail, for each format."""

import pytest

from pd_gldpc.formats import guess
from pd_gldpc.formats.guess import COLUMNS_FIRST, TABLE
from pd_gldpc.formats.text import Text

BLOCKS = "0 0 {0}/0 1 {0}/1 1 {0}/1 2 {0}"


def kind_of(lines, ending=".txt"):
    return guess.kind_of(Text(lines.replace("/", "\n")), ending)


def wide(blocks, shift):
    """A list with three sets of shifts."""
    return blocks.format(f"{shift} 3 3")


@pytest.mark.parametrize(
    ("lines", "kind"),
    [
        ("2 1/1 2/1 1/2", "alist"),
        ("1 1/1 2/1", TABLE),
        ("2 2/5 5/1 2/1 2", "alist"),
        ("3 2/5 5/1 2/1 2/1 2", "alist"),
        ("3 2/5 5/1 2/1 2/1 2/1 2", TABLE),
        ("2 1/5 5/1 2/1 2", TABLE),
        ("900 700" + "/5 5" * 499, "alist"),
        ("900 700" + "/5 5" * 498, TABLE),
        ("4 2/1 1 1/1 1", TABLE),
        ("1 2 2/1 1/1 2", "edge list"),
        ("1 2 2/1 1", "edge list"),
        ("0 2 2/1 1/1 2", TABLE),
        ("4 1 9/0 1 2 3", "qc"),
        ("4 1 8/0 1 2 3/1 1 1 0", "qc"),
        ("4 1 9/0 1 2 3/1 1 1 0/1 1 1 0", TABLE),
        ("4 3 9/0 1 2 3/1 1 1 0", TABLE),
        ("4 1 0/0 1 2 3", TABLE),
        ("4 1 1/0 0 0 0", "qc"),
        ("4 1 4/-1 1 2 2", "qc"),
        ("5 1 9/0 1 2 3", TABLE),
        ("3 1 9/0 1 2", TABLE),
        ("3 2 9/0 1 2/2 2 1", "qc"),
        ("4 600 9" + "/0 1 2 3" * 600, "qc"),
        ("4 2/1 2 3/2 3 4", "check lists"),
        ("4 2/1 2 0/2 3 4", "check lists"),
        ("4/2/1 2 3/2 3 4", "check lists"),
        ("4 2/1 2 3/2 3 1", TABLE),
        ("4 2/1 2 3/2 3 5", TABLE),
        ("4 2/1 2 2/2 3 4", TABLE),
        ("4 2/1 0 2/0 2 4", TABLE),
        ("4 2/0 0 0/1 2 3", TABLE),
        ("4 2/1 2 3 4/4 3 2 1", TABLE),
        ("4 2/1 2 3/2 3 4/1 3 4", TABLE),
        ("0 50 15000/7 9", "DVB-S2"),
        ("0 50 15000 4/7 9 -1", TABLE),
        ("50 15000/7 9 3", TABLE),
        ("0 50 15000/7 9 3", TABLE),
        ("0 50 150 4/7 9", TABLE),
        ("0 50 15000 4/7 9/x 1 2", TABLE),
        (BLOCKS.format(17), "shift list"),
        (BLOCKS.format(16), TABLE),
        ("0 0 30/1 0 30/1 1 30/2 1 30", COLUMNS_FIRST),
        ("0 0 30/0 1 30/1 0 30/1 1 30", TABLE),
        ("0 0 30/0 1 30/0 2 30/1 2 30", TABLE),
        ("0 0 30/0 1 30/1 1 30/1 3 30", TABLE),
        ("0 0 30/0 1 30/0 2 30/0 3 30", TABLE),
        (BLOCKS.format("3 3"), "shift list"),
        (wide(BLOCKS, 16), TABLE),
        ("1 1 1/1 2 1/2 2 1/2 3 1", "triplets"),
        ("1 1 1/1 2 1/2 2 1", TABLE),
        ("0 0 1/0 1 1/1 0 1/1 1 1", TABLE),
        ("0 0 1/0 2 1/1 0 1/1 1 1", "triplets"),
        ("1 1 1/1 2 1/2 2 1/1 1 1/2 3 1", TABLE),
        ("n: 3/m: 2/1 1/1 2/2 3", "edge list"),
        ("n: 3/1 1/1 2/2 3", TABLE),
        ("n: 3/m: 2/1 1/1 2/2 3 1", TABLE),
    ],
    ids=lambda value: value[:40],
)
def test_the_guess(lines, kind):
    assert kind_of(lines) == kind


@pytest.mark.parametrize(
    ("lines", "readings"),
    [
        ("4 1 6/0 1 2 3", "the 6 in line 1 may be Z"),
        ("4 1 3/0 1 2 2", "the 3 in line 1 may be Z"),
        (wide(BLOCKS, 17), "may be a list"),
    ],
)
def test_two_readings_are_refused(lines, readings):
    with pytest.raises(ValueError, match=readings):
        kind_of(lines)


@pytest.mark.parametrize(
    ("lines", "ending", "kind"),
    [
        ("3 3", ".mtx", "Matrix Market"),
        ("3 3", ".alist", "alist"),
        ("4 1 6", ".qc", "qc"),
        ("4 1 6/0 1 2 3", ".qc", "qc"),
        ("1 4 6/0 1 2 3", ".qc", TABLE),
    ],
)
def test_the_ending_of_the_name_counts(lines, ending, kind):
    assert kind_of(lines, ending) == kind
