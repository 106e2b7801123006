"""Our objects as plain data, and back."""

import json

import helpers as h
from helpers.files import records


def test_a_design_survives_json():
    design = h.Ensemble([[3, 4], [1, 2]], {1: h.hamming(3)}, {1: 0.25}, {0: h.hamming(7)})
    assert records.to_ensemble(json.loads(json.dumps(records.from_ensemble(design)))) == design
