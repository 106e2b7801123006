"""Workbooks, Octave's text, braces, bits, triplets and footers; and that all advice works."""

import io
import random
import re
import warnings
import zipfile

import numpy as np
import openpyxl
import pytest

import helpers as h
import pd_gldpc as pg
from pd_gldpc.formats import workbook
from pd_gldpc.formats.text import ReadingNote

pytestmark = pytest.mark.filterwarnings("ignore::pd_gldpc.formats.text.ReadingNote")

BASE = [[2, 1, 0, 1], [1, 3, 1, 0]]
TABLE = "2 1 0 1\n1 3 1 0\n"
H = [[1, 1, 0, 1, 0], [0, 1, 1, 0, 0], [1, 0, 1, 0, 1]]
ONES = [(i + 1, j + 1) for j, i in np.argwhere(np.transpose(H))]


def lines_of(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def xlsx(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()  # its first sheet stays empty
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def repacked(content, change):
    """A workbook whose sheets' XML has been through `change`."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheets/" in name else old.read(name))
    return buffer.getvalue()


def octave(name, kind, header, rows):
    sizes = "".join(f"# {key}: {value}\n" for key, value in header.items())
    return f"# name: {name}\n# type: {kind}\n{sizes}{lines_of(rows)}\n\n"


OCTAVE_B = octave("B", "matrix", {"rows": 2, "columns": 4}, BASE)
OCTAVE_MASK = octave("p", "matrix", {"rows": 1, "columns": 4}, [[0, 1, 0, 0]])
BASES = {
    "footer": TABLE + "Source: notes",
    "footer in a CSV": "2,1,0,1\n1,3,1,0\n,,,\nFrom Table 3,,,\nof the paper,,,",
    "footer under tabs": "2\t1\t0\t1\t\n1\t3\t1\t0\t\nSource: notes\t\t\t\t",
    "footer under MATLAB": "B = [2 1 0 1\n1 3 1 0];\nSource: notes",
    "footer under Markdown": "|a|b|c|d|\n|-|-|-|-|\n|2|1|0|1|\n|1|3|1|0|\n\nSource: notes",
    "long labels": "The first check node,2,1,0,1\nThe other check node of ours,1,3,1,0",
    "a comment that is no Octave": "# name: mine\n# type: protograph\n" + TABLE,
    "like Octave, without sizes": "# name: B\n# type: matrix\n" + TABLE,
    "like Octave, with a type of its own": OCTAVE_B.replace("matrix", "base matrix"),
    "like Octave, under a title": "My design\n" + OCTAVE_B,
    "like Octave, with dots": OCTAVE_B.replace("0", "."),
    "C, under a comment": "// Transpose of G\nint B[2][4] = {{2,1,0,1},{1,3,1,0}};",
    "workbook with #": xlsx(B=[["#", *"abcd"], [1, *BASE[0]], [2, *BASE[1]]]),
    "a last row of dots": "first 2 1 . 1\nsecond 1 3 1 .",
    "Mathematica": "B = {{2, 1, 0, 1}, (* two *) {1, 3, 1, 0}} // MatrixForm",
    "Mathematica, transposed": "Transpose[{{2, 1}, {1, 3}, {0, 1}, {1, 0}}]",
    "Mathematica, transposed after": "{{2, 1}, {1, 3}, {0, 1}, {1, 0}} // Transpose",
    "C": "#include <x.h>\nstatic int B[2][4] =\n{\n {2,1,0,1}, /* 7 */\n {1,3,1,0},\n};",
    "C, in one list": "int B[2][4] = {2, 1, 0,\n1, 1, 3, 1, 0};",
    "Java": "int[][] b = new int[][] {{2,1,0,1},{1,3,1,0}};",
    "a title with braces": "Entries from the set {0, 1}, and others\n" + TABLE,
    "a footer with braces": TABLE + "Most entries are from the set {0, 1}",
    "Octave": "# Created by Octave 8.4.0\n" + OCTAVE_B + octave("Z", "scalar", {}, [[5]]),
    "Octave, integers": octave(
        "B", "int32 matrix", {"ndims": 2}, [[2, 4], *np.reshape(BASE, (-1, 1), order="F")]
    ),
    "workbook": xlsx(B=[["A title; in words"], [], *([None, *row] for row in BASE), ["Mine"]]),
    "workbook with labels": xlsx(B=[[None, *"abcd"], ["c1", *BASE[0]], ["c2", *BASE[1]]]),
    "workbook of text": xlsx(Notes=[["none"]], B=[list(map(str, row)) for row in BASE]),
    "workbook with a formula": repacked(
        xlsx(B=[[2, 1, 0, "=B1"], BASE[1]]), lambda xml: re.sub(b"<v ?/>|<v></v>", b"<v>1</v>", xml)
    ),
    "workbook with a wrong size": repacked(xlsx(B=BASE), lambda xml: xml.replace(b":D2", b":C1")),
}
CODES = {
    "bits": "11010\n01100\n10101\n",
    "bits under their size": "H =\n3 5\n11010\n01100\n10101\n",
    "triplets": lines_of([*one, 1] for one in ONES),
    "triplets from 0": "row,col,value\n" + "".join(f"{i - 1},{j - 1},1.0\n" for i, j in ONES),
    "triplets under their size": lines_of([[3, 5, 8], *([*one, 1] for one in ONES)]),
    "triplets above their size": lines_of([*([*one, 1] for one in ONES), [3, 5, 0]]),
    "an edge list with a footer": lines_of([[3, 5, 8], *ONES]) + "Made by hand",
    "Octave, sparse": octave(
        "H", "sparse matrix", {"nnz": 8, "rows": 3, "columns": 5}, ([*one, 1] for one in ONES)
    ),
    "triplets in a workbook": xlsx(H=[[*one, 1] for one in ONES]),
}
REFUSED = {
    "line 4 is a mask": ",a,b,c,d\nc0,2,1,0,1\nc1,1,3,1,0\npunctured,0,1,0,0",
    "its label 'sent'": r"\begin{tabular}{ccccc}a&2&1&0&1\\b&1&3&1&0\\sent&1&0&1&1\end{tabular}",
    "line 5 is a mask": xlsx(B=[*BASE, [], ["# punctured"], [0, 1, 0, 0]]),
    r"matrices \['B', 'p'\]": OCTAVE_B + OCTAVE_MASK,
    "several matrices called B|matrices .'B', 'B'": OCTAVE_B + OCTAVE_B,
    "ends before a row": OCTAVE_B.replace("rows: 2", "rows: 3"),
    "save full": octave("D", "diagonal matrix", {"rows": 2, "columns": 2}, [[1], [1]]),
    r"sheets \['A', 'B'\]": xlsx(A=H, B=BASE),
    "line 1: a formula has no value": xlsx(B=[[2, 1, 0, "=B1"], [1, 3, 1, "=C1"]]),
    "line 2: a cell is empty": xlsx(B=[BASE[0], [1, None, 1, 0]]),
    "line 1: a cell is empty": xlsx(B=[[*row, None, *row] for row in BASE]),
    "declares 3x4 entries, but has 2x4": "int B[3][4] = {{2,1,0,1},{1,3,1,0}};",
    "two tables": "B = {{2,1,0,1},{1,3,1,0}};\np = {{0,1,0,0}};",
    "rows cannot be told apart": "int B[8] = {2,1,0,1,\n1,3,1,0};",
    "after the matrix": "base = [2 1; 1 3; 0 1; 1 0];\nbase = base';",
    "its rows cannot be told": "int B[M][N] = {2,1,0,1,1,3,1,0};",
    "before the matrix": "Reverse[{{2,1,0,1},{1,3,1,0}}]",
    "stands in the title": "H = 11010\n01100\n10101",
    "'parity' is not": "11010\n01100\n10101 parity",
    "count of its addresses": "3 9 5000 14000\n2 8 7000\n2 7 900",
    "ragged": "11010\n1100\n10101",
    "'NaN' is not a number": "first 2 1 0 1\nsecond 1 3 1 0\nthird NaN NaN NaN NaN",
    "To convert another, load it": "5 3 8\n2 2 2 2 2\n4 3 3\n1 3 2 7 3 1 4 5\n1 5 2 2\n1 3",
}


@pytest.mark.parametrize("name", BASES)
def test_a_base_matrix_in_each_form(saved, name):
    assert pg.read_ensemble(saved(BASES[name])).base.tolist() == BASE


@pytest.mark.parametrize("name", CODES)
def test_a_code_in_each_form(saved, name):
    assert pg.read_code(saved(CODES[name])).checks.toarray().tolist() == H


def test_a_component_in_each_form(saved):
    for source in "101\n011", "{{1,0,1},{0,1,1}}", saved(xlsx(H=[[1, 0, 1], [0, 1, 1]])):
        assert pg.component_from(source) == h.hamming(3)


@pytest.mark.parametrize("cause", REFUSED)
def test_what_is_in_doubt_is_refused_with_its_cause(saved, cause):
    with pytest.raises(ValueError, match=cause):
        pg.read_ensemble(saved(REFUSED[cause]))


def test_a_name_picks_a_variable_or_a_sheet_and_the_others_are_named(saved):
    with pytest.warns(ReadingNote, match="skipped the variable p"):
        assert pg.read_ensemble(saved(OCTAVE_MASK + OCTAVE_B), variable="B").base.tolist() == BASE
    with pytest.raises(ValueError, match="'H' is not among them"):
        pg.read_ensemble(saved(OCTAVE_B), variable="H")
    book = saved(xlsx(**{"Sheet 1": BASE, "Other": H}))
    assert pg.read_ensemble(book, variable="Sheet 1").base.tolist() == BASE
    with pytest.raises(ValueError, match="'Sheet1' is not among them"):
        pg.read_ensemble(book, variable="Sheet1")


def test_no_argument_is_ignored_in_silence(saved):
    npy = io.BytesIO()
    np.save(npy, H)
    for content in lines_of(H), npy.getvalue():
        with pytest.warns(ReadingNote, match="the name 'B', as the file has no named parts"):
            pg.read_code(saved(content), variable="B")
        with pytest.warns(ReadingNote, match="shift_set has no effect"):
            pg.read_code(saved(content), shift_set=0)
    with pytest.warns(ReadingNote, match="'shifts' has no effect"):
        pg.ensemble_from(BASE, kind="shifts")


def test_an_ensemble_or_a_component_is_taken_as_it_is():
    design, component = h.design("C2 8x16"), h.hamming(7)
    assert pg.ensemble_from(design) is design and pg.component_from(component) is component
    with pytest.warns(ReadingNote, match="'shifts' has no effect"):
        assert pg.ensemble_from(design, kind="shifts") is design
    check_doped = h.CheckDoped([[3, 4]], {0: component})
    assert pg.ensemble_from(check_doped) == h.Ensemble([[3, 4]], gc_rows={0: component})


def test_3gpps_list_in_a_workbook(saved):
    listed = [[0, 0, 21], [None, 1, 22], [None, 2, 20], [1, 1, 23], [None, 2, 24], [None, 3, 20]]
    book = saved(xlsx(BG=[["Row\nindex", "Column\nindex", "Set index"], *listed]))
    assert pg.read_ensemble(book).base.tolist() == [[1, 1, 1, 0], [0, 1, 1, 1]]
    assert pg.read_code(book, 31).checks[0].indices.tolist() == [21, 31 + 22, 62 + 20]


def test_the_limits_hold_for_a_workbook(saved, monkeypatch):
    with pytest.raises(ValueError, match="is 4001, above the limit of 4000"):
        pg.read_ensemble(saved(xlsx(B=[[1] * 4001])))
    far_down = repacked(xlsx(B=BASE), lambda xml: xml.replace(b'<row r="2"', b'<row r="99999999"'))
    monkeypatch.setattr(workbook, "_MAX_ROWS", 1000)
    with pytest.raises(ValueError, match="above the limit of 1000 rows"):
        pg.read_ensemble(saved(far_down))
    monkeypatch.setattr(workbook, "_MAX_CELLS", 7)
    with pytest.raises(ValueError, match="number of cells in 'B' is 8"):
        pg.read_ensemble(saved(xlsx(B=BASE)))
    monkeypatch.setattr(workbook, "MAX_BYTES", 10_000)
    with pytest.raises(ValueError, match="its unpacked size"):
        pg.read_ensemble(saved(xlsx(B=BASE)))


def addresses(length, rows):
    """A table with the standard's form. Its rows get longer again, as in DVB-S2X."""
    rng = np.random.default_rng(rows)
    widths = [(12, 3, 8)[3 * k // rows] for k in range(rows)]
    return [rng.choice(length - 360 * rows, width, replace=False) for width in widths]


@pytest.mark.parametrize(
    ("length", "rows"),
    [(16200, 18), (32400, 18), (16200, 30), (32400, 30), (64800, 40), (64800, 90)],
)
def test_an_address_table_gets_its_own_length_and_the_note_gives_it(saved, length, rows):
    for kind in None, "DVB-S2":
        with pytest.warns(ReadingNote, match=f"{360 * rows} message bits in a frame of {length}$"):
            code = pg.read_code(saved(lines_of(addresses(length, rows))), kind=kind)
        assert code.checks.shape == (length - 360 * rows, length)


def test_a_table_with_rows_missing_is_not_passed_off_as_the_standards(saved):
    table = addresses(64800, 90)
    for kept in range(2, 90):
        with pytest.raises(ValueError):
            pg.read_code(saved(lines_of(table[:kept])))
    with pytest.raises(ValueError, match="stop well short"):
        pg.read_code(saved(lines_of(table[:81])), kind="DVB-S2")  # 81 rows is a size of DVB-S2X
    with pytest.warns(ReadingNote, match="no size of DVB-S2"):
        pg.read_code(saved(lines_of(table[:89])), kind="DVB-S2")


def said_by(reader, path, **arguments):
    """The error, or else the note."""
    with warnings.catch_warnings(record=True, action="always", category=ReadingNote) as notes:
        try:
            reader(path, **arguments)
        except ValueError as error:
            assert str(path) in str(error)
            return str(error)
    return "".join(str(note.message) for note in notes)


def advice_in(message):
    """Each argument that a message names, with a value for it."""
    yield from ({"kind": kind} for kind in re.findall(r"kind='(.*?)'", message))
    if "factor=" in message:
        yield {"factor": 7}
    if "shift_set=" in message:
        yield {"shift_set": 0}
    if names := re.search(r"\['([^'\\]*)'.*variable=", message):
        yield {"variable": names[1]}


def follow_advice(reader, path, given):
    """Take every piece of advice, and that which follows it. Returns how many there were."""
    message, pieces = said_by(reader, path, **given), 0
    for advice in advice_in(message):
        assert not advice.items() <= given.items(), (message, given, path.read_bytes())
        if advice.keys() <= given.keys():  # it says to change an argument, which may be right
            assert said_by(reader, path, **given | advice) != message
        else:
            pieces += 1 + follow_advice(reader, path, given | advice)
    return pieces


def damaged(content, rng):
    pieces = [bytes([c]) for c in b"0129-.,;:#=[]{}<>/ \t\n\n"] + [b"", b"", b"9" * 12]
    for _ in range(rng.randint(0, 3)):
        at = rng.randrange(len(content) + 1)
        content = content[:at] + rng.choice(pieces) + content[at + rng.choice([0, 1, 1, 6]) :]
    return content


@pytest.mark.parametrize("seed", range(3))
def test_fuzzed_files_are_read_or_refused_cleanly_and_their_advice_works(saved, seed):
    samples = [*BASES.values(), *CODES.values(), *REFUSED.values()]
    samples += [lines_of(addresses(16200, 9)), lines_of(np.transpose(BASE)), "0 1 2 3\n" + TABLE]
    samples += ["2 -1 0\n1 3 -1", "2 4 7\n" + TABLE, lines_of([*one, 1, 2] for one in ONES)]
    rng, pieces = random.Random(seed), 0
    for _ in range(300):
        sample = rng.choice(samples)
        if isinstance(sample, str):
            sample = damaged(sample.encode(), rng)
        elif rng.random() < 0.3:
            sample = damaged(sample, rng)
        else:
            sample = repacked(sample, lambda xml: damaged(xml, rng))
        pieces += follow_advice(rng.choice([pg.read_ensemble, pg.read_code]), saved(sample), {})
    assert pieces > 50
