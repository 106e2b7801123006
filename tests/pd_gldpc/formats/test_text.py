"""How bytes become lines, lines become cells and numbers, and titles and footers are told."""

import gzip

import pytest

from pd_gldpc.formats import text
from pd_gldpc.formats.text import Text


@pytest.mark.parametrize(
    ("cell", "value"), [("9" * 15, 10**15 - 1), ("-2.0", -2), ("3e2", 300), ("0" * 20, 0)]
)
def test_a_whole_number_in_any_form(cell, value):
    assert text.integer(cell, 1) == value


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (str(10**15), "far above every limit"),
        ("-1e15", "far above every limit"),
        ("0.5", "perhaps a degree distribution"),
        ("1.5", "is fractional$"),
        ("-0.5", "is fractional$"),
        ("", "a cell is empty"),
        ("²", "is not a number"),
    ],
)
def test_what_is_no_whole_number(cell, cause):
    with pytest.raises(ValueError, match=f"line 7: .*{cause}"):
        text.integer(cell, 7)


def test_a_file_may_reach_the_limit_packed_or_not(saved, monkeypatch):
    assert text.MAX_BYTES == 256 * 1024 * 1024
    monkeypatch.setattr(text, "MAX_BYTES", 100)
    for pack in bytes, gzip.compress:
        with text.reading(saved(pack(b"1" * 100))) as content:
            assert content == b"1" * 100
        too_long = saved(pack(b"1" * 101))
        with pytest.raises(ValueError, match="above the limit"), text.reading(too_long):
            pass


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-16", "utf-32", "latin-1"])
def test_the_encoding_is_told_with_or_without_a_mark(encoding):
    assert text.decoded("3 3 # é".encode(encoding)) == "3 3 # é"


def test_a_byte_that_is_not_utf_8_is_named_by_its_line_if_words_matter():
    with pytest.raises(ValueError, match="line 3 is not UTF-8"):
        text.decoded(b"\n\ncaf\xe9\n", words_matter=True)
    with pytest.raises(ValueError, match="line 1 is not UTF-8"):
        text.decoded(b'{"name": "caf\xe9"}')


def test_lines_and_comments_keep_their_numbers():
    whole = "# one\r\n1 2 % two % more\r\n\r\nZ = 5; B = [\n"
    assert list(text.lines(whole)) == [(2, "1 2 "), (4, "Z = 5;"), (4, "B = [")]
    assert text.comments(whole) == {1: " one\n", 2: " two % more\n"}
    assert text.joined([(2, " a"), (5, "b ")]) == "\na\n\n\nb"
    with pytest.raises(ValueError, match="begins in line 3;"):
        text.refuse_second_table("\nA = [1]\nB = [2]", 6)


def test_only_a_pair_of_quotes_is_taken_off_a_cell():
    assert text.cells('"1", "", ", "2, 3", " 4 ",') == ["1", "", '"', '"2', '3"', "4"]


@pytest.mark.parametrize(
    "line", ["a b c", "Table 2", "4x8 1 2 3", "Z = 5", "---", "my 1 of 2 codes"]
)
def test_a_title(line):
    assert text.is_title(line)


@pytest.mark.parametrize(
    "line", ["a 1", "- - -", "row 1 2", "1 two three", "top NaN NaN 1", "one 1 two 2", "x top 1 2"]
)
def test_no_title(line):
    assert not text.is_title(line)


@pytest.mark.parametrize(
    ("line", "is_footer"),
    [("Z = 5", True), ("===", True), ("see page 3 (top)", True), ("row 1 2", False)]
    + [("bits 1101", False), ("the end]", False), ("\\hline", False), ("B(1) = one", False)]
    + [("x y", False), ("none", False), ("column 1: doped with it", False)],
)
def test_a_footer_is_prose_or_a_setting(line, is_footer):
    assert text.is_footer(line) == is_footer


def test_footers_keep_their_order_and_number_twenty_at_most():
    assert Text("3 3\nfirst note\nlast note").footers == [(2, "first note"), (3, "last note")]
    assert len(Text("3 3\n" + "a note\n" * 21).footers) == 20


def test_a_note_quotes_forty_characters_of_a_line():
    title = "Table 2 " + "abcdefgh" * 5
    assert Text(f"{title}\n3 3").skipped() == [f"line 1 ({title[:40]}) as a header"]
