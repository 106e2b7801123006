import pytest

import helpers as h
import pd_gldpc as pg
from helpers.show import parameters as p
from pd_gldpc.show.own_design import design_from

FIVE = [0.4, 0.42, 0.44, 0.46, 0.48]


@pytest.mark.parametrize(
    ("reader", "forms", "value"),
    [
        (p.probability, ["1/2", 0.5, "5e-1", " 50% "], 0.5),
        (p.count, ["1e6", 1e6, "1_000_000", 10**6], 10**6),
        (p.flag, ["false", False, "No", 0], False),
        (p.each(p.whole), ["[0,1]", "0,1", "0 1", "(0, 1)", "0:1", [0, 1], ["0", "1"]], [0, 1]),
        (p.each(p.whole), [0, "0", "[0]"], [0]),
        (p.each(p.whole), ["", "[]", "none", None], []),
        (p.each(p.probability), ["0.4:0.48:0.02", "0.4:0.02:0.48", "0.4:0.48", FIVE], FIVE),
        (p.optional(p.count), ["none", None, ""], None),
        (p.or_keep(p.each(p.whole)), ["keep"], None),
        (
            p.components,
            ["hamming 3", "Hamming(3)", "[[1,0,1],[0,1,1]]", [[1, 0, 1], [0, 1, 1]]],
            [h.hamming(3)],
        ),
        (
            p.components,
            ["hamming7, extended hamming 8", ["hamming 7", "extended 8"]],
            [h.hamming(7), h.extended_hamming(8)],
        ),
    ],
)
def test_values_as_people_type_them(reader, forms, value):
    for form in forms:
        assert reader(form) == value


@pytest.mark.parametrize(
    ("reader", "value"),
    [
        (p.probability, "3/2"),
        (p.probability, "1/0"),
        (p.probability, "nan"),
        (p.count, "2.5"),
        (p.count, True),
        (p.flag, "flase"),
        (p.scale, "fast"),
        (p.each(p.probability), "0.5:0.4:0.01"),
        (p.each(p.probability), "0:1:1e-9"),
        (p.components, "[[1,0,1],[0,1]]"),
        (design_from, "missing.txt"),
    ],
)
def test_a_bad_value_names_its_parameter(reader, value):
    with pytest.raises(ValueError, match="parameter x: "):
        p.read({"x": value}, x=reader)


def test_the_reading_cell_can_be_run_twice():
    namespace = {"code": "hamming 7"}
    for _ in range(2):
        p.read(namespace, code=pg.component_from)
    assert namespace["code"] == h.hamming(7)


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("1e-13:3e-13:1e-13", [1e-13, 2e-13, 3e-13]),
        ("5e-20:1e-20", [5e-20, 4e-20, 3e-20, 2e-20, 1e-20]),
        ("0.1:0.1000000002:1.0e-10", [0.1, 0.1000000001]),
        ("1.5e-12:4.5e-12:1.5e-12", [1.5e-12, 3e-12, 4.5e-12]),
        ("0:1:1/3", [0, 0.333333333333, 0.666666666667, 1]),  # as released, since these key streams
    ],
)
def test_a_range_keeps_its_small_values(typed, values):
    assert p.items(typed)[: len(values)] == values


def test_a_range_in_matlabs_order_gets_the_other_spelling(recwarn):
    with pytest.warns(UserWarning, match="write -1:1:0.5$"):
        assert p.items("-1:0.5:1") == [-1, 0]
    assert p.items("-1:1:0.5") == [-1, -0.5, 0, 0.5, 1] and len(p.items("-4:2:1")) == 7
    assert p.items("0:0.5:1") == [0, 0.5, 1] and not recwarn.list
