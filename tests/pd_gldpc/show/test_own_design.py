"""Notebook 07's parameters are applied, refused or named in a notice, but never ignored."""

from types import SimpleNamespace

import nbformat
import numpy as np
import openpyxl
import pytest
from matplotlib import pyplot as plt
from scipy import sparse

import helpers as h
import pd_gldpc as pg
from pd_gldpc.running import bundle
from pd_gldpc.show import own_design, own_sources

SHIFTS = "3 0 - 4 9 1\n- 2 1 0 5 7\n6 - 8 11 2 -\n"


def set_up(notebook, last, **values):
    """The names of a notebook after its settings, and after the first cell that holds `last`."""
    cells = [
        c.source for c in nbformat.read(bundle.find(notebook), 4).cells if c.cell_type == "code"
    ]
    imports, parameters, reading, *later = cells
    namespace = {}
    exec(f"{imports}\n{parameters}", namespace)
    namespace |= values
    exec(reading, namespace)
    if last:
        exec(next(cell for cell in later if last in cell), namespace)
    return namespace


@pytest.fixture
def table(tmp_path):
    (tmp_path / "shifts.txt").write_text(SHIFTS)
    return {"parity_check": str(tmp_path / "shifts.txt"), "factor": "20"}


def test_a_ready_code_is_punctured_by_columns_of_blocks(table):
    whole = set_up("07", "ready_code", **table, punctured="0,2")["ready"]
    assert whole.punctured.tolist() == [*range(20), *range(40, 60)]
    half = set_up("07", "ready_code", **table, punctured="1", puncturing="1/2")["ready"]
    assert half.length == 110 and set(half.punctured // 20) == {1}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("base", "C2 8x16"),
        ("doped", "0"),
        ("components", "hamming 7"),
        ("rate", "2/3"),
        ("length", "1000"),
        ("puncturing", "1/2"),
        ("iterations", "9"),
    ],
)
def test_what_a_ready_code_cannot_use_gets_a_notice(table, name, value, capsys):
    assert set_up("07", "ready_code", **table, **{name: value})["ready"].length == 120
    assert f"parameter {name} has no effect" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("notebook", "values"),
    [
        ("07", {"factor": "20"}),
        ("07", {"kind": "matrix"}),
        ("07", {"punctured": "3"}),
        ("07", {"message_only": "true"}),
        ("07", {"ebn0s": "1", "erasures": "0.4"}),
        ("07", {"erasures": "0.4", "ebn0s": "1", "channel": "awgn"}),
        ("07", {"components": "hamming 7", "base": "[3 3]"}),
        ("07", {"puncturing": "1/2", "base": "[3 3]"}),
        ("07", {"sheet": "first"}),
        ("07", {"rival_sheet": "first"}),
        ("07", {"decoder": "elimination", "channel": "awgn"}),
        ("07", {"erasure_iterations": "9", "decoder": "elimination", "channel": "awgn"}),
        ("05", {"component": "hamming 7", "doped": "none"}),
    ],
)
def test_so_does_any_other_parameter_without_effect(notebook, values, capsys):
    set_up(notebook, "ready_code" if notebook == "07" else "", **values)
    assert f"parameter {next(iter(values))} has no effect" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("notebook", "values", "cause"),
    [
        ("07", {"puncturing": "1/2", "rate": "1/2"}, "puncturing or rate, not both"),
        ("07", {"ebn0s": "1"}, "set channel to awgn"),
        ("07", {"erasures": "0.4", "channel": "awgn"}, "give ebn0s"),
        ("07", {"decoder": "elimination", "erasure_iterations": "9"}, "erasure_iterations: .*both"),
        ("07", {"decoder": "ML"}, "parameter decoder: .*could mean two things"),
        ("10", {"other_column": "0"}, "must differ from column"),
    ],
)
def test_a_parameter_that_contradicts_another_is_refused(notebook, values, cause):
    with pytest.raises(ValueError, match=cause):
        set_up(notebook, "ready_code", **values)


def test_a_column_that_loses_its_doping_but_not_its_puncturing_is_named(capsys):
    assert 1 in set_up("07", "ready_code", base="C2 8x16", doped="0")["ensemble"].puncturing
    assert "column 1 is no longer doped" in capsys.readouterr().out


def test_a_file_that_is_no_table_of_shifts_keeps_its_own_puncturing(tmp_path, capsys):
    code = h.lift(h.design("C2 4x12"), 15)
    pg.write_code(tmp_path / "code.json", code)
    assert (
        own_design.ready_code(tmp_path / "code.json", None, None, [0.5], [0]).length == code.length
    )
    said = capsys.readouterr().out
    assert "punctured has no effect" in said and "its own puncturing" in said


@pytest.mark.parametrize("path", bundle.notebooks(), ids=lambda path: path.stem)
def test_a_notebook_says_when_its_text_describes_other_settings(path, capsys):
    cells = [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    imports, parameters, reading, *_ = cells
    for scale in "quick", "Paper":
        exec(f"{imports}\n{parameters}\nscale = {scale!r}\n{reading}", {})
        said = capsys.readouterr().out
        assert (
            ("scale is paper in place of quick. The text" in said) if scale != "quick" else not said
        )


def test_only_a_value_that_differs_is_named(capsys):
    set_up("10", "", copies="6.0", workers="1", length="3e3")
    assert capsys.readouterr().out.startswith(
        "Note: In this run, length is 3000 in place of 30000."
    )


SMALL = {"base": "[2 1 0 1 3 1; 3 1 1 0 1 1; 2 0 1 2 0 1]", "length": "300", "frames": "256"}
COUNTING = ("ready_code", "summary = ", "code = ready", "budget = ", "def rival_code")


def run_cells(namespace, *marks):
    """Run the code cell of notebook 07 that holds each of these `marks`."""
    cells = [c.source for c in nbformat.read(bundle.find("07"), 4).cells if c.cell_type == "code"]
    for mark in marks:
        exec(next(cell for cell in cells if mark in cell), namespace)
    return namespace


@pytest.fixture
def compared(monkeypatch):
    """Notebook 07's names after it has compared two small codes."""
    monkeypatch.setattr(plt, "show", lambda: None)
    yield lambda **values: run_cells(set_up("07", "", **SMALL | values), *COUNTING)
    plt.close("all")


@pytest.mark.parametrize(
    ("values", "keywords", "words"),
    [
        ({}, {}, ""),
        ({"erasure_iterations": "6"}, {"iterations": 6}, "peeling, at most 6 iterations"),
        (
            {"decoder": "Elimination"},
            {"decoder": "elimination"},
            "elimination (maximum likelihood)",
        ),
    ],
)
def test_both_codes_get_the_chosen_decoder_and_it_is_named(compared, values, keywords, words):
    found = compared(**values)
    for code, points in zip(found["codes"], found["points"].values(), strict=True):
        middle = h.smooth_curve(code, 300, 1, **keywords).erasure_at(0.5)
        assert middle in [point.erasure for point in points]
        assert points == h.simulate(code, [p.erasure for p in points], 100, 256, **keywords)
    assert plt.gca().get_title().partition("\n")[2] == words
    assert {row.get("decoded_by") for row in found["counted"].rows()} == {words or None}


def test_a_count_by_another_decoder_is_not_set_beside_the_rival(compared):
    found = compared(erasures="0.3") | {"erasure_iterations": "5"}
    with pytest.raises(ValueError, match="another decoder"):
        run_cells(found, "read_parameters", "def rival_code")


def test_iterations_points_to_the_cap_of_the_erasure_channel(capsys):
    assert set_up("07", "", iterations="9")["decoding"]["iterations"] is None
    assert "use erasure_iterations" in capsys.readouterr().out


def test_the_summary_is_that_of_the_chosen_decoder(capsys):
    regular = h.Ensemble([[3, 3, 3]])
    free, capped = h.threshold(regular), h.threshold(regular, 10)
    plain = own_design.summary(regular)
    assert list(plain)[:4] == ["threshold", "rate", "gap", "average_degree"]
    assert (plain["threshold"], plain["gap"]) == pytest.approx((free, 1 / 3 - free))
    assert "peeling" not in capsys.readouterr().out

    found = own_design.summary(regular, iterations=10)
    assert (found["threshold"], found["uncapped_threshold"]) == (capped, free)
    assert found["gap"] == pytest.approx(1 / 3 - capped)
    assert "at most 10 iterations" in capsys.readouterr().out

    found = own_design.summary(regular, decoder="elimination")
    assert (found["peeling_threshold"], found["peeling_gap"]) == (free, plain["gap"])
    assert "threshold" not in found and "those of peeling" in capsys.readouterr().out


def test_the_notebook_hands_its_cap_to_the_summary_and_the_ranking():
    found = set_up("07", "ready_code", base="[3 3]", erasure_iterations="10")
    found["Table"] = lambda rows: found.update(ranked=rows)
    run_cells(found, "summary = ", "can_rank = ")
    assert found["summary"]["threshold"] == h.threshold(found["ensemble"], 10)
    assert found["ranked"] == own_design.ranking(found["ensemble"], h.hamming(15), 10)


@pytest.mark.parametrize("cap", [None, 10])
def test_the_ranking_dopes_each_other_column_and_restores_the_rate(cap):
    design = h.Ensemble([[2, 1, 1, 3], [1, 2, 1, 2]], {0: h.hamming(15)})
    rows = own_design.ranking(design, h.hamming(15), cap)
    assert [row["gap"] for row in rows] == sorted(row["gap"] for row in rows)
    assert {row["column"]: row["degree"] for row in rows} == {1: 3, 2: 2, 3: 5}
    for row in rows:
        doping = dict.fromkeys([0, row["column"]], h.hamming(15))
        tried = h.Ensemble(design.base, doping).punctured_to(design.rate, [row["column"]])
        assert row["threshold"] == h.threshold(tried, cap)
        assert row["gap"] == pytest.approx(1 - design.rate - row["threshold"])


def test_the_gaussian_gap_is_the_threshold_above_the_capacity(monkeypatch):
    monkeypatch.setattr(pg.awgn, "threshold", lambda ensemble: 1.1)
    found = own_design.summary(h.Ensemble([[3, 3]]), "awgn")
    assert found["gap"] == pytest.approx(1.1 - 0.187, abs=1e-3)
    for base in [[1], [2]], [[1, 2], [2, 1]]:
        with pytest.raises(ValueError, match="Gaussian channel needs a rate between 0 and 1"):
            own_design.summary(h.Ensemble(base), "awgn")


@pytest.mark.parametrize(("length", "step"), [(16, 1), (3600, 0.2), (10**6, 0.02)])
def test_the_gaussian_levels_start_one_step_before_the_waterfall(length, step, monkeypatch):
    def simulate(code, ebn0, *limits):
        return [SimpleNamespace(fer=0.55 if ebn0 < 3 else 0.45)]

    monkeypatch.setattr(pg.awgn, "simulate", simulate)
    levels = own_design.gaussian_waterfall(SimpleNamespace(length=length), 50, 1)
    assert levels[1] == pytest.approx(3, abs=0.04)
    assert np.diff(levels) == pytest.approx([step] * 4)


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({"punctured": "0:3", "puncturing": "1"}, "rate 1.5, which is above 1"),
        ({"doped": "0:5", "components": "hamming 3"}, "rate -0.1667, which is below 0"),
    ],
)
def test_an_impossible_rate_gets_a_notice_and_still_runs(compared, values, said, capsys):
    set_up("07", "ready_code", **SMALL, **values)
    assert said in capsys.readouterr().out
    assert compared(**values, erasures="0.1")["yours"]


def test_so_does_that_of_a_ready_code(table, capsys):
    set_up("07", "ready_code", **table, punctured="0:3")
    assert "this code has rate 1.5, which is above 1" in capsys.readouterr().out


def test_the_rates_0_and_1_get_no_notice(capsys):
    for rate in 0, 1:
        own_sources.note_rate(rate, "it")
    assert not capsys.readouterr().out


@pytest.mark.parametrize("rate", ["3/2", "-0.1"])
def test_an_impossible_rate_cannot_be_asked_for(rate):
    with pytest.raises(ValueError, match="parameter rate: a rate is the number of message bits"):
        set_up("07", "", rate=rate)


@pytest.mark.parametrize(
    ("name", "rate"), [("AR4JA 1/2", "1/2"), ("Divsalar 2x6", "0.6667"), ("C1 4x12", "0.6444")]
)
def test_a_design_may_be_asked_for_the_rate_that_it_has(name, rate):
    assert set_up("07", "ready_code", base=name, rate=rate)["ensemble"] == h.design(name)


@pytest.mark.parametrize(
    ("name", "rate", "is_spread"),
    [("rate_1_2_8000", "1/2", True), ("C2 4x12", "0.6667", False), ("C2 8x16", "0.52", False)],
)
def test_a_notice_says_if_that_spreads_uneven_puncturing(name, rate, is_spread, capsys):
    set_up("07", "ready_code", base=name, rate=rate)
    assert ("has that rate already" in capsys.readouterr().out) == is_spread


@pytest.mark.parametrize("rate", ["0.4999", "0.5001"])
def test_but_another_rate_needs_a_column_to_puncture(rate):
    with pytest.raises(ValueError, match="needs a column to puncture"):
        set_up("07", "ready_code", base="[3 3]", rate=rate)


@pytest.mark.parametrize("parameter", ["base", "rival"])
@pytest.mark.parametrize(
    ("typed", "hint"),
    [
        ("c2 8x16", "Did you mean 'C2 8x16'"),
        ("ar4ja 2/3", "Did you mean 'AR4JA 2/3'"),
        ("rate_1_2.csv", "'rate_1_2.csv'. The names are"),
    ],
)
def test_a_near_miss_is_answered_with_the_name(parameter, typed, hint):
    with pytest.raises(ValueError, match=f"parameter {parameter}: there is no file .*{hint}"):
        set_up("07", "ready_code", **{parameter: typed})


@pytest.mark.parametrize("parameter", ["base", "components"])
@pytest.mark.parametrize(
    ("typed", "damage"),
    [
        ("\begin{bmatrix} 1 & 1 & 0 \\ 0 & 1 & 1 \\end{bmatrix}", "a backspace"),
        ("\\begin{bmatrix} 1 & 1 & 0 \\ 0 & 1 & 1 \\end{bmatrix}", "one backslash"),
    ],
)
def test_latex_in_ordinary_quotes_is_explained(parameter, typed, damage):
    with pytest.raises(ValueError, match=f"parameter {parameter}: .*{damage}.*put an r before"):
        set_up("07", "ready_code", **{parameter: typed})


def test_such_latex_gets_a_notice_where_it_can_be_read(capsys):
    found = set_up("07", "ready_code", base="\begin{bmatrix}\n3 3 1\n1 2 2")
    assert found["ensemble"].base.tolist() == [[3, 3, 1], [1, 2, 2]]
    assert "Note: parameter base: check the matrix" in capsys.readouterr().out


def test_sound_latex_keeps_its_own_errors():
    with pytest.raises(ValueError, match="'x' is not a number"):
        own_design.start_from(r"\begin{bmatrix} 1 & 1 & 2 \\ 2 & 1 & x \end{bmatrix}", None)


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    for title, row in ("old", [1, 1]), ("2024", [1, 1, 1]):
        book.create_sheet(title).append(row)
    book.save(tmp_path / "designs.xlsx")
    return str(tmp_path / "designs.xlsx")


def test_a_sheet_is_chosen_for_the_base_a_ready_code_and_the_rival(workbook, compared):
    found = compared(base=workbook, sheet=2024, rival=workbook, rival_sheet="old", erasures="0.1")
    assert [code.rate for code in found["codes"]] == [2 / 3, 1 / 2]
    assert list(found["points"]) == ["yours", "rival: designs.xlsx old"]
    assert set_up("07", "ready_code", parity_check=workbook, sheet="2024")["ready"].length == 3


@pytest.mark.parametrize("typed", ["", "new"])
@pytest.mark.parametrize(
    ("parameter", "sheet"), [("base", "sheet"), ("parity_check", "sheet"), ("rival", "rival_sheet")]
)
def test_without_the_right_sheet_the_error_lists_them(workbook, compared, parameter, sheet, typed):
    with pytest.raises(ValueError, match=rf"\['2024', 'old'\]; .*with the parameter {sheet}$"):
        compared(**{parameter: workbook, sheet: typed}, erasures="0.1")


def test_a_rival_design_is_lifted_just_as_ones_own(compared, home):
    pg.write_ensemble(home / "same.json", h.design("C2 4x12"))
    found = compared(base="C2 4x12", rival="~/same.json", seed="3", erasures="0.25")
    yours, rival = found["codes"]
    assert yours._fingerprint() == rival._fingerprint()


@pytest.mark.parametrize(
    ("name", "text", "length"),
    [
        ("base.csv", "3,3\n", 300),
        ("shifts.txt", SHIFTS, 300),
        ("code.qc", "3 1 5\n\n0 1 2\n", 15),
        ("code.alist", "2 1\n1 2\n1 1\n2\n1\n1\n1 2\n", 2),
    ],
)
def test_a_rival_is_lifted_unless_it_is_a_ready_code(name, text, length, tmp_path, capsys):
    (tmp_path / name).write_text(text)
    assert own_sources.rival_in_file(str(tmp_path / name), "", 300, 1)[1].length == length
    assert ("a design" if length == 300 else "a ready code") in capsys.readouterr().out


def test_a_bare_matrix_is_a_ready_rival_if_it_is_sparse_or_large(tmp_path):
    sparse.save_npz(tmp_path / "sparse.npz", sparse.csr_matrix([[1, 1, 1]]))
    np.save(tmp_path / "large.npy", np.ones((1, 4001), int))
    for name, length in ("sparse.npz", 3), ("large.npy", 4001):
        assert own_sources.rival_in_file(str(tmp_path / name), "", 9000, 1)[1].length == length


def test_a_rival_with_two_readings_is_told_how_to_get_one(tmp_path):
    (tmp_path / "square.txt").write_text("1 2\n2 1\n")
    with pytest.raises(ValueError, match="kind='matrix'.*take the saved design.json"):
        own_sources.rival_in_file(str(tmp_path / "square.txt"), "", 300, 1)


@pytest.mark.parametrize(("puncturing", "rate"), [([0.5], None), ([], 2 / 3)])
def test_the_punctured_columns_get_a_share_or_reach_a_rate(puncturing, rate, capsys):
    built = own_design.build(h.Ensemble([[3, 3]]), None, [], [1], puncturing, rate)
    assert built.puncturing == {1: 0.5} and not capsys.readouterr().out


def test_a_ready_code_takes_one_share_of_the_bits_under_its_gc_nodes(tmp_path):
    pg.write_code(tmp_path / "code.json", h.lift(h.Ensemble([[1, 1, 2]], {0: h.hamming(7)}), 14))
    assert len(own_design.ready_code(tmp_path / "code.json", None, None, [0.5]).punctured) == 7
    with pytest.raises(ValueError, match="number of shares"):
        own_design.ready_code(tmp_path / "code.json", None, None, [0.5, 0.5])
