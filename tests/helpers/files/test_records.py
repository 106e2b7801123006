"""Our objects as plain data, and back."""

import json
from types import SimpleNamespace

import pytest

import helpers as h
from helpers.files import records
from helpers.support import validation


def test_a_design_survives_json():
    design = h.Ensemble([[3, 4], [1, 2]], {1: h.hamming(3)}, {1: 0.25}, {0: h.hamming(7)})
    assert records.to_ensemble(json.loads(json.dumps(records.from_ensemble(design)))) == design


CHECKS = [[1, 1, 0, 0], [0, 0, 0, 0], [0, 1, 1, 1]]
CODE = {
    "bits": 4,
    "punctured": [2],
    "gc_nodes": [{"component": {"name": "sum", "parity_check": ["111"]}, "members": [[3, 0, 1]]}],
    "checks": [[0, 1], [], [1, 2, 3]],
}
DESIGN = {"base": [[3, 3]], "doping": {}, "puncturing": {"1": 0.5}}
POINT = {
    "erasure": 0.4,
    "frames": 10,
    "errors": 5,
    "stopped": "errors",
    "residuals": {"bits": [7, 30], "frames": [1, 4]},
}


def search(**history):
    history = {"trials": [1, 9], "best": [0.3, 0.4], "seconds": [0.5, 2]} | history
    return {"ensemble": DESIGN, "threshold": 0.4, "trials": 12, "history": history}


def test_a_design_without_gc_rows_has_no_such_field():
    design = h.Ensemble([[3, 3]], puncturing={1: 0.5})
    assert records.from_ensemble(design) == DESIGN and records.to_ensemble(DESIGN) == design


@pytest.mark.parametrize("flag", [{}, {"systematic": True}])
def test_a_code_lists_the_bits_of_each_check(flag):
    code = records.to_code(CODE | flag)
    ((component, members),) = code.gc_nodes
    assert code.checks.toarray().tolist() == CHECKS and code.punctured.tolist() == [2]
    assert component.parity_check.tolist() == [[1, 1, 1]] and members.tolist() == [[3, 0, 1]]
    assert code.systematic is bool(flag)
    assert records.from_code(code) == CODE | flag


def test_a_code_with_too_many_edges_is_refused(monkeypatch):
    monkeypatch.setattr(validation, "MAX_EDGES", 4)
    monkeypatch.setattr(records, "Code", None)  # it is refused before it is built
    with pytest.raises(ValueError, match="the number of edges"):
        records.to_code(CODE)


@pytest.mark.parametrize(
    ("record", "message"),
    [
        ([], "a design must be of type dict"),
        (DESIGN | {"doping": []}, "doping must be of type dict"),
        (DESIGN | {"puncturing": []}, "puncturing must be of type dict"),
        (DESIGN | {"doping": {"0": ["name", "parity_check"]}}, "a record must be of type dict"),
        (DESIGN | {"dopping": {}}, "but found .*dopping"),
        ({"base": [[3, 3]]}, "expected the fields"),
    ],
)
def test_a_faulty_design_is_refused_in_words(record, message):
    with pytest.raises((TypeError, ValueError), match=message):
        records.to_ensemble(record)


def test_a_search_is_stored_to_six_decimals_and_a_hundredth_of_a_second():
    found = records.to_search(search(best=[1 / 3, 0.4], seconds=[2 / 3, 2], edges=[8, 6]))
    assert (found.threshold, found.trials, found.history) == (0.4, 12, [(1, 1 / 3), (9, 0.4)])
    stored = search(best=[0.333333, 0.4], seconds=[0.67, 2], edges=[8, 6])
    assert records.from_search(found) == stored


def test_a_search_of_the_first_format_has_no_edges():
    assert records.to_search(search()).edges == []


def test_a_point_keeps_what_its_failures_left():
    point = h.Point(0.4, 10, 5, "errors", ((7, 1), (30, 4)))
    assert records.to_point(POINT) == point and records.from_point(point) == POINT


def test_lists_that_are_read_side_by_side_must_be_equally_long():
    with pytest.raises(ValueError):
        records.to_search(search(best=[0.3]))
    with pytest.raises(ValueError):
        records.to_point(POINT | {"residuals": {"bits": [7, 30], "frames": [1]}})


@pytest.mark.parametrize(
    ("errors", "fer", "low", "high"), [(5, 0.5, 0.1871, 0.8129), (0, "", 0, 0.3085)]
)
def test_a_row_has_the_interval_and_a_rate_only_if_a_frame_failed(errors, fer, low, high):
    row = records.point_row(h.Point(0.4, 10, errors, "frames"))
    counts = {"erasure": 0.4, "frames": 10, "errors": errors, "stopped": "frames"}
    assert row == pytest.approx(counts | {"fer": fer, "low": low, "high": high}, abs=1e-4)


@pytest.mark.parametrize(("iterations", "mean"), [(0.5, 0.5), (0, ""), (float("nan"), "")])
def test_a_row_from_the_gaussian_channel_leaves_unknown_iterations_blank(iterations, mean):
    counts = {"frames": 10, "errors": 5, "fer": 0.5, "interval": (0.2, 0.8), "stopped": "errors"}
    row = records.point_row(SimpleNamespace(ebn0=1.5, ber=0.01, iterations=iterations, **counts))
    assert (row["ebn0"], row["ber"], row["mean_iterations"]) == (1.5, 0.01, mean)
