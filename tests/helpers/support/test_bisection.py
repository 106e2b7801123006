import pytest

from helpers.support.bisection import largest_passing

GRID = 2.0**-10


@pytest.mark.parametrize("limit", [0, 0.0004, 0.25, 0.7071, 1])
@pytest.mark.parametrize("options", [{}, {"lean": 0.8}, {"step": 1e-3}])
def test_every_order_of_probes_finds_the_limit(limit, options):
    def passes(x, bound):
        return x <= bound

    assert limit - GRID <= largest_passing(passes, (limit,), GRID, **options) <= limit
    on_grid = largest_passing(passes, (limit,), GRID, on_grid=True, **options)
    assert on_grid == min(limit // GRID * GRID, 1 - GRID)
