"""Where a bisection probes, worked by hand."""

import pytest

from helpers.support.bisection import largest_passing, passing_point


@pytest.mark.parametrize(
    ("limit", "tolerance", "options", "expected"),
    [
        (0.3, 1 / 8, {}, [1 / 2, 1 / 4, 3 / 8]),
        (0.3, 0.1, {}, [1 / 2, 1 / 4, 3 / 8, 5 / 16]),
        (0.6, 1 / 4, {"lean": 0.75}, [3 / 4, 9 / 16]),
        (0.6, 0.1, {"low": 0.5, "step": 0.01}, [0.51, 0.55, 0.71, 0.63]),
        (0.6, 1 / 8, {"lean": 0.8, "on_grid": True}, [3 / 4, 1 / 2, 5 / 8]),
    ],
)
def test_the_probes_halve_lean_climb_or_keep_to_a_grid(limit, tolerance, options, expected):
    probes = []

    def passes(x):
        probes.append(x)
        return x <= limit

    found = largest_passing(passes, (), tolerance, **options)
    assert probes == pytest.approx(expected)
    assert found == max(x for x in probes if x <= limit)


def test_a_curve_is_inverted_to_four_decimals():
    assert passing_point(lambda x: x * x, 0.5) == 0.7071
    for step in range(1000, 1020):
        assert passing_point(lambda x: x, (step + 0.85) / 10_000) == (step + 1) / 10_000


def test_a_flat_stretch_is_passed_at_its_start():
    assert passing_point(lambda x: min(2 * x, 0.5), 0.5) == 0.25
