"""An argument that is given under both its old and its new name."""

import pytest

from helpers.support.renaming import renamed_argument


def test_both_names_at_once_are_refused():
    double = renamed_argument("x", "value")(lambda value: 2 * value)
    assert double(3) == 6
    with pytest.raises(TypeError, match="'x'"):
        double(x=3, value=4)
