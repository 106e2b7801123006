"""The edges of what a parameter may be: ranges, brackets, masks, places and doubts."""

import warnings

import pytest

import helpers as h
from helpers.show import cells, parameters as p


@pytest.mark.parametrize(
    ("reader", "typed", "value"),
    [
        (p.count, "1", 1),
        (p.whole, "0", 0),
        (p.whole, "9007199254740993", 2**53 + 1),
        (p.flag, " Yes", True),
        (p.flag, "off", False),
        (p.text, None, ""),
        (p.text, " a ", "a"),
        (p.scale, "PAPER", "paper"),
        (p.channel, "BEC", "erasure"),
        (p.channel, "gaussian", "awgn"),
        (p.or_keep(p.count), "3", 3),
        (p.columns, "", []),
        (p.columns, 2, [2]),
        (p.columns, [2], [2]),
        (p.columns, "2,0", [2, 0]),
        (p.columns, "false true", [False, True]),
        (p.columns, "True,false,true", [True, False, True]),
    ],
)
def test_a_value_is_read(reader, typed, value):
    assert repr(reader(typed)) == repr(value)


@pytest.mark.parametrize(
    ("reader", "typed", "message"),
    [
        (p.count, "0", "it must"),
        (p.columns, "0,1,1", "or a mask"),
        (p.columns, "00101", r"a mask that marks \[2, 4\]"),
        (p.columns, "true,2", "'true' is not a number"),
        (p.items, "1:1:0", "not a range"),
        (p.items, "3:1", "not a range"),
        (p.items, "1:2:3:4", "not a range"),
        (p.items, "0:1000", "the number of values"),
    ],
)
def test_a_doubtful_value_is_refused(reader, typed, message):
    with pytest.raises(ValueError, match=message):
        reader(typed)


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("1:1000", list(range(1, 1001))),
        ("0:0.8", [0, 0.2, 0.4, 0.6, 0.8]),
        ("0.1:0.3:0.1", [0.1, 0.2, 0.3]),
        ("3:1:-1", [3, 2, 1]),
        ("1:2, 7", [1, 2, "7"]),
        ("a:b,c", ["a:b", "c"]),
        ("[0],[1]", ["[0]", "[1]"]),
        ("[[0, 1], [2, 3]]", ["[0, 1]", "[2, 3]"]),
        ("f(a, g(b, c), d), e", ["f(a, g(b, c), d)", "e"]),
        ("[a]", ["a"]),
        ("a), b", ["a)", "b"]),
        ("'0,1'", ["0", "1"]),
        ("'a, b', c", ["a, b", "c"]),
        ("later, one code,G_p", ["later, one code", "G_p"]),
    ],
)
def test_a_list_is_cut_into_its_items(typed, found, recwarn):
    assert p.items(typed) == found and not recwarn.list


def test_a_range_may_be_left_as_one_item():
    assert p.items("1:3", ranges=False) == ["1:3"]


def test_a_range_that_is_the_same_in_both_orders_raises_no_doubt(recwarn):
    assert p.items("0:1:1") == [0, 1] and not recwarn.list


def test_only_a_first_tilde_is_the_home_folder(home):
    assert p.place("~/a") == str(home / "a") and p.place("~") == str(home)
    assert p.place("./a/~") == "./a/~"


def test_save_and_output_are_places_if_they_are_declared_as_text(home):
    namespace = {"save": "none", "output": "~", "title": "~"}
    p.read(namespace, save=p.text, output=p.text, title=p.text)
    assert namespace["save"] == "none" and not namespace["save"]
    assert (namespace["output"], namespace["title"]) == (str(home), "~")
    namespace = {"save": "yes"}
    p.read(namespace, save=p.flag)
    assert namespace["save"] is True


def test_a_file_goes_before_a_component_of_the_same_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert p.component("hamming7") == h.hamming(7)
    (tmp_path / "hamming7").write_text("1 1 1\n")
    assert p.component("hamming7").parity_check.tolist() == [[1, 1, 1]]


def test_a_doubt_becomes_a_notice_and_another_warning_stays_one(monkeypatch):
    def noisy(value):
        warnings.warn("something else", RuntimeWarning, stacklevel=1)
        return p.items(value)

    notices = []
    monkeypatch.setattr(p, "notify", notices.append)
    with pytest.warns(RuntimeWarning, match="something else"):
        p.read({"x": "-1:0.5:1"}, x=noisy)
    (notice,) = notices
    assert notice.startswith("parameter x: -1:0.5:1 is read as start:stop:step")


def test_a_value_is_converted_once_and_again_when_it_is_set_anew():
    namespace = {"x": "a"}
    for _ in range(2):
        p.read(namespace, x=lambda value: [value])
    assert namespace["x"] == ["a"]
    namespace["x"] = "b"
    p.read(namespace, x=lambda value: [value])
    assert namespace["x"] == ["b"]


def test_a_name_that_is_like_no_other_gets_no_guess():
    with pytest.raises(ValueError, match="^unknown parameter 'zzz'. The choices are: rate, seed$"):
        p.refuse_unknown("zzz", ["rate", "seed"])


def test_a_default_may_be_arithmetic():
    cell = "a = max(1, 2)\nb = min(1, 2)\nc = sqrt(9)\nd = np.arange(2)\ne = np.int64(1)"
    assert repr(cells.defaults(cell)) == repr({"a": 2, "b": 1, "c": 3.0, "d": [0, 1], "e": 1})
