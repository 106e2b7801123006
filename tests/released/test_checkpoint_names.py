"""A search with any options must look for its checkpoint under the name that it always had."""

import pytest

import helpers as h
from helpers.beyond.design import annealing

COMPONENTS = [h.hamming(7), h.single_parity_check(3)]
NAMES = {
    "4f6cbd29974654f2e110": {},
    "1a9acf433ce26af85533": {
        "length": 1260,
        "degree_one": True,
        "components": COMPONENTS,
        "max_average_degree": 4.6,
    },
    "3bd0519f016c1acc5567": {
        "length": 8000,
        "fer": 1e-5,
        "smallest_set": 20,
        "min_row_degree": 3,
        "max_work": 9,
        "components": COMPONENTS,
        "min_gc_columns": 1,
    },
    "a0d123411565f8c39660": {
        "min_edges": 14,
        "max_edges": 30,
        "margin": 0.1,
        "iterations": 50,
        "chains": 2,
    },
    "dd634bbbfef06908dd52": {"channel": "awgn", "min_row_degree": 1, "max_work": 8},
}


@pytest.mark.parametrize("name", NAMES)
def test_a_search_opens_the_file_of_its_released_name(name, tmp_path, monkeypatch):
    """The file is damaged, so a search that opens it stops there and takes no step."""
    monkeypatch.setattr(annealing, "_next_state", None)
    (tmp_path / f"anneal-{name}.json").write_text("damaged")
    with pytest.raises(ValueError, match=f"damaged checkpoint.*{name}"):
        h.anneal((3, 6), None, 0.5, checkpoint=tmp_path, **NAMES[name])
