"""The files that people really have: each kind is read right, or refused with its diagnosis."""

import gzip
import io
import pickle
import random
import warnings
import zipfile
from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import savemat

import helpers as h
import pd_gldpc as pg
from pd_gldpc.formats import text as text_module
from pd_gldpc.formats.text import ReadingNote

pytestmark = pytest.mark.filterwarnings("error")  # a note must be expected

BASE = np.array([[3, 1, 0, 2, 1], [0, 2, 1, 1, 4]])
FRAME = pd.DataFrame(BASE)
NAMED = pd.DataFrame(BASE, ["c1", "c2"], [f"v{j}" for j in range(5)])
TALL = "3 0; 1 2; 0 1; 2 1; 1 4"
BASES = {
    "pandas": FRAME.to_csv(),
    "pandas with tabs": FRAME.to_csv(sep="\t"),
    "pandas, printed": FRAME.to_string(),
    "pandas, index named": NAMED.reset_index(drop=True).to_csv(index_label="row"),
    "both labels": NAMED.to_csv(),
    "both labels, printed": NAMED.to_string(),
    "row labels": "a 3 1 0 2 1\nb 0 2 1 1 4",
    "labels with colons": "row 1: 3 1 0 2 1\nrow 2: 0 2 1 1 4",
    "a margin": ",,3,1,0,2,1\n,,0,2,1,1,4",
    "indented by tabs": "\t3\t1\t0\t2\t1\n\t0\t2\t1\t1\t4",
    "Markdown": "| | a | b | c | d | e |\n|:-|-:|-|-|-|-|\n"
    "| c0 | **3** | 1 | 0 | 2 | 1 |\n|c1|0|2|1|1|4|",
    "booktabs": "\\begin{tabular}{@{}lccccc@{}}\\toprule\n"
    " & $v_1$ & $v_2$ & $v_3$ & $v_4$ & $v_5$\\\\\n"
    "\\cmidrule(lr){2-6}\n$c_1$ &3&1&0&2&1\\\\\n$c_2$ &0&2&1&1&4\\\\\n\\bottomrule\\end{tabular}",
    "pandas, as floats": FRAME.to_csv().replace("1", "1.0"),
    "spaced by two tabs": "3\t\t1\t\t0\t\t2\t\t1\n0\t\t2\t\t1\t\t1\t\t4",
    "indented digits": "\t31021/02114",
    "indented keyword": "2 5\n\tdense\n\t3 1 0 2 1\n\t0 2 1 1 4",
    "fenced": "```text\n3 1 0 2 1\n0 2 1 1 4\n```",
    "a title with a word for sums": "Base matrix, row weights apart\n3 1 0 2 1\n0 2 1 1 4",
    "dots": " 3 1 . 2 1\n . 2 1 1 4",
    "printed": str(h.Ensemble(BASE)),
    "MATLAB'": f"B = [{TALL}]';",
    "MATLAB.'": f"[{TALL}].'",
    "MATLAB transpose": f"B = transpose([{TALL}]);",
    "NumPy.T": f"np.array({BASE.T.tolist()}).T",
    "np.transpose": f"B = np.transpose(np.array({BASE.T.tolist()}))",
    **{
        f"LaTeX {mark}": "\\left[\\begin{array}{cc}3&0\\\\1&2\\\\0&1\\\\2&1\\\\1&4"
        "\\end{array}\\right]" + mark
        for mark in ["^T", "^{\\top}", "^{\\mathsf{T}}"]
    },
}

NOTED = {name for name in BASES if name.startswith("pandas")} | {"labels with colons", "printed"}

H = np.array([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])


def neighbours(matrix):
    return "".join(" ".join(map(str, 1 + np.flatnonzero(row))) + "\n" for row in matrix)


def alist(matrix, degrees=True, halves=(0, 1)):
    sums = matrix.sum(axis=0), matrix.sum(axis=1)
    top = [matrix.shape[::-1], [side.max() for side in sums], *(sums if degrees else [])]
    lists = [neighbours(matrix.T), neighbours(matrix)]
    return "".join(" ".join(map(str, row)) + "\n" for row in top) + "".join(
        lists[k] for k in halves
    )


def binary(save, *arguments, **options):
    buffer = io.BytesIO()
    save(buffer, *arguments, **options)
    return buffer.getvalue()


EDGES = "3 7 12\n" + "".join(f"{i + 1} {j + 1}\n" for i, j in np.argwhere(H))
CODES = {
    **{
        f"half-{degrees}-{half}.alist": alist(H, degrees, [half]).encode()
        for degrees in (True, False)
        for half in (0, 1)
    },
    "half.txt": alist(H, False, [0]).encode(),
    "dense.npy": binary(np.save, H.astype(bool)),
    "dense.npz": binary(np.savez, H=H),
    "dense.mat": binary(savemat, {"H": H, "note": "text"}),
    "sparse.mat": binary(savemat, {"H": sparse.csc_matrix(H * 1.0)}, do_compression=True),
    "packed.alist.gz": gzip.compress(alist(H).encode()),
    "packed.npy.gz": gzip.compress(binary(np.save, H)),
}
SHIFTS = {
    "minus.txt": "2 -1 0 1\n-1 3 1 0\n",
    "dashes.txt": "2 - 0 1\n– 3 1 0\n",
    "large.m": "S = [22 -1 10 6; -1 383 1 0];",
    "listed.csv": "Row index i,Column index j,Set index\n,,0\n"
    "0,0,2\n,2,0\n,3,1\n1,1,3\n,2,1\n,3,0\n",
    "listed.tsv": "row\tcol\tshift\n1\t1\t2\n\t3\t0\n\t4\t1\n2\t2\t3\n2\t3\t1\n\t4\t0\n",
}


def matrix_of(code):
    return code.parity_check.toarray().tolist()


@pytest.mark.parametrize("name", BASES)
def test_a_base_matrix_however_it_is_dressed(saved, name):
    for content in BASES[name], gzip.compress(BASES[name].replace("\n", "\r\n").encode("utf-16")):
        with pytest.warns(ReadingNote, match="skipped") if name in NOTED else nullcontext():
            assert pg.read_ensemble(saved(content)) == h.Ensemble(BASE)


def test_frames_sparse_matrices_and_binary_files(saved):
    files = [saved(binary(np.save, BASE), "b.npy"), saved(binary(savemat, {"B": BASE}), "b.mat")]
    for source in FRAME, NAMED, sparse.csr_matrix(BASE), sparse.coo_array(BASE), *files:
        assert pg.ensemble_from(source) == h.Ensemble(BASE)
    assert matrix_of(h.Code(pd.DataFrame(H))) == H.tolist()
    with pytest.raises(ValueError, match="index_col=0"):
        h.Ensemble(pd.read_csv(io.StringIO(FRAME.to_csv())))
    both = saved(binary(savemat, {"B": BASE, "H": H}), "both.mat")
    assert matrix_of(pg.read_code(both, variable="H")) == H.tolist()
    with pytest.raises(ValueError, match=r"\['B', 'H'\]; choose one with variable="):
        pg.read_code(both)


def test_the_printed_form_keeps_its_doping_puncturing_and_gc_rows():
    mixed = h.Ensemble(BASE, {0: h.single_parity_check(4)}, {1: 1}, {0: h.hamming(7)})
    for ensemble in mixed, h.design("C2 8x16"), h.design("later, two codes"):
        with pytest.warns(ReadingNote, match=r"skipped line 1 \(Ensemble"):
            assert pg.ensemble_from(str(ensemble)) == ensemble


def test_added_single_checks_are_read_back_in_either_wording():
    ensemble = h.Ensemble(BASE, {0: h.single_parity_check(4)}, {0: 0.5})
    note = "column 0: doped with (4,3) single parity check, 50.00% punctured"
    assert pg.ensemble_from(BASES["dots"] + "\n" + note) == ensemble
    pasted = note.replace("% ", "%\xa0").replace(") ", ")\xa0")
    assert pg.ensemble_from(BASES["dots"] + "\n" + pasted) == ensemble
    for design in ensemble, h.Ensemble(BASE, {4: h.single_parity_check(15)}):
        assert "added single checks" in str(design)
        with pytest.warns(ReadingNote, match="skipped line 1"):
            assert pg.ensemble_from(str(design)) == design
    with pytest.raises(ValueError, match="does not hold a component's matrix"):
        pg.ensemble_from(str(h.Ensemble(BASE, {0: h.ComponentCode([[1, 1, 0]])})))


@pytest.mark.parametrize("name", CODES)
def test_a_code_however_it_is_stored(saved, name):
    assert matrix_of(pg.read_code(saved(CODES[name], name))) == H.tolist()


def test_an_alist_with_checks_first_says_so_and_can_be_overruled(saved):
    path = saved(alist(H.T))
    with pytest.warns(ReadingNote, match="checks first.*kind='alist, bits first'"):
        assert matrix_of(pg.read_code(path)) == H.tolist()
    assert matrix_of(pg.read_code(path, kind="alist, bits first")) == H.T.tolist()
    redundant = np.vstack([H, H, H])
    with pytest.warns(ReadingNote, match="with bits first"):
        assert pg.read_code(saved(alist(redundant))).dimension == 4


@pytest.mark.parametrize("name", SHIFTS)
def test_shifts_give_the_protograph_and_the_code(saved, name):
    path, shifts = saved(SHIFTS[name], name), [[2, None, 0, 1], [None, 3, 1, 0]]
    blocks = [
        [np.zeros((5, 5)) if s is None else np.roll(np.eye(5), s, 1) for s in r] for r in shifts
    ]
    with pytest.warns(ReadingNote, match="circulant shifts"):
        assert pg.read_ensemble(path) == h.Ensemble([[1, 0, 1, 1], [0, 1, 1, 1]])
        assert matrix_of(pg.read_code(path, factor=5)) == np.block(blocks).tolist()
    with pytest.raises(ValueError, match="circulant shifts.*factor=Z"):
        pg.read_code(path)


def test_a_full_table_of_shifts_and_the_choice_among_sets(saved):
    full = saved("0 20 41\n")
    with pytest.warns(ReadingNote, match="up to 41, and were reduced modulo 3 as in 5G.*WiMAX"):
        assert pg.read_code(full, factor=3).checks[0].indices.tolist() == [0, 5, 8]
    with pytest.warns(ReadingNote, match="reduced modulo 41"):
        pg.read_code(full, factor=41)
    pg.read_code(full, factor=42)  # with no note
    with pytest.warns(ReadingNote, match="kind='shifts'"):
        pg.read_ensemble(saved("1 20 41\n"))
    assert pg.read_ensemble(full, kind="shifts") == h.Ensemble([[1, 1, 1]])
    eight = saved("0 0 0 1 2 3 4 5 6 7\n0 1 0 0 0 0 0 0 0 0\n")
    for factor, chosen in (256, 0), (384, 1), (20, 2), (15, 7):  # as 5G assigns them
        assert pg.read_code(eight, factor, kind="shift list").checks.indices[0] == chosen
    with pytest.raises(ValueError, match="8 sets.*shift_set="):
        pg.read_code(eight, 17, kind="shift list")
    assert pg.read_code(eight, 17, kind="shift list", shift_set=4).checks.indices[0] == 4
    pg.read_code(eight, 5, kind="shift list", shift_set=4)  # only the chosen set can bring a note


WITH_NAN = np.array([[np.nan, np.nan, np.nan, 1], [2, 3, 0, np.nan]])
NAN_TABLES = {
    "MATLAB": "T = ...\n  [...\n  NaN NaN NaN 1 ; ...\n  2 3 0 NaN ; ...\n  ];",
    "one line": "NaN NaN NaN 1; 2 3 0 NaN",
    "CSV": "nan,nan,nan,1.0\n2.0,3.0,0.0,nan",
    "labelled": "top NaN NaN NaN 1\nlow 2 3 0 NaN",
    "Octave": "# name: T\n# type: matrix\n# rows: 2\n# columns: 4\nNaN NaN NaN 1\n2 3 0 NaN\n"
    "# name: Z\n# type: scalar\n5",
    ".mat": binary(savemat, {"T": WITH_NAN}),
    ".npy": binary(np.save, WITH_NAN),
}


@pytest.mark.parametrize("name", NAN_TABLES)
def test_nan_is_an_empty_block_in_a_table_of_shifts(saved, name):
    path, same = saved(NAN_TABLES[name]), saved("-1 -1 -1 1\n2 3 0 -1", "same.txt")
    with warnings.catch_warnings(action="ignore", category=ReadingNote):
        assert matrix_of(pg.read_code(path, factor=5)) == matrix_of(pg.read_code(same, factor=5))
        assert pg.read_ensemble(path, kind="shifts") == h.Ensemble([[0, 0, 0, 1], [1, 1, 1, 0]])


@pytest.mark.parametrize(
    "content", ["1 1 0\n0 NaN 1", binary(np.save, WITH_NAN)], ids=["text", ".npy"]
)
def test_nan_in_any_other_matrix_is_a_missing_number(saved, content):
    for reader in pg.read_ensemble, pg.read_code:
        with pytest.raises(ValueError, match="(line 2|column 0): 'NaN' is not.*kind='shifts'"):
            reader(saved(content))
        with pytest.raises(ValueError, match="(?i)nan"):
            reader(saved(content), kind="matrix")
    with pytest.raises(ValueError, match="not a (finite )?number"):
        pg.component_from(saved(content))


def test_large_entries_or_a_size_z_show_that_nan_stands_among_shifts():
    for text in "94 NaN 0\nNaN 27 0", "2 3 5\n4 NaN 0\nNaN 2 0":
        with pytest.warns(ReadingNote, match="NaN is no block"):
            assert pg.ensemble_from(text) == h.Ensemble([[1, 0, 1], [0, 1, 1]])


@pytest.fixture
def authors(saved):
    saved("1 3\n1 1 1\n", "Component code/parity_check_matrix_4.txt")
    saved("2 3\n1 1 0\n0 1 1\n", "Component code/parity_check_matrix_9.txt")
    pairs = "1 3\n2 4\n1 1\n1 2\n2 6\n2 5\n" + "1 7\n1 1\n1 4\n"
    saved("4 9\n2 1\n3 3\n" + pairs, "codes/small/Component.txt")
    return saved(EDGES, "codes/small/LDPC_PCM.txt")


def test_the_authors_files_keep_their_gc_nodes_and_take_puncturing(authors):
    with pytest.warns(ReadingNote, match="hold no puncturing.*punctured="):
        code = pg.read_code(authors)
        assert len(pg.read_code(authors, punctured=3 / 7).punctured) == 3
        assert pg.read_code(authors, punctured=[6]).punctured.tolist() == [6]
    groups = [(component.dimension, members.tolist()) for component, members in code.gc_nodes]
    assert groups == [(2, [[2, 0, 1], [3, 5, 4]]), (1, [[6, 0, 3]])]


def test_the_authors_files_with_a_part_missing(authors, tmp_path):
    (tmp_path / "Component code/parity_check_matrix_9.txt").unlink()
    with pytest.raises(ValueError, match="Component.txt: it names component 9, but there is no"):
        pg.read_code(authors)
    (authors.parent / "Component.txt").unlink()
    with pytest.warns(ReadingNote, match="no Component.txt"):
        assert not pg.read_code(authors).gc_nodes


C_TABLES = (
    "#if SHORT\nint B{0} = {{{{2, 1, 1}},\n {{1, 2, 1}}}};\n"
    "#else\nint B{0} = {{{{3, 1, 1}},\n {{1, 3, 1}}}};\n#endif\n"
)


def workbook(buffer):
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("xl/workbook.xml", "")


@pytest.mark.parametrize(
    ("content", "diagnosis"),
    [
        (EDGES.partition("\n")[2], "12 rows and 2 columns leave no rate; it may be an edge list"),
        (f"[{TALL}]".replace("; 1 4", ""), "no rate; it may be transposed"),
        (
            "".join(" ".join(map(str, row)) + "\n" for row in H.T[:5]),
            "no rate; it may be transposed",
        ),
        ("2 1 3\n1 2 1\n\n1 1 2\n3 1 1\n", "no rate; it may hold two matrices"),
        (",0,1,2,3\n0,2,1,1,\n1,1,2,1,\n", "line 2: 3 entries under 4 labels"),
        ("a,2,1,1,1\nb,1,2,1,0\nTotal,3,3,2,1\n", "'Total' looks like sums"),
        (",x,y,z,sum\na,2,1,1,4\nb,1,2,1,4\n", "'sum' looks like sums"),
        ("3\t\t1\t2\n1\t2\t\t4\n", "line 1: a cell is empty"),
        ("\t3\t1\t2\n1\t2\t4\t\n", "line 1: a cell is empty"),
        ("\\begin{bmatrix}1&2\\end{bmatrix}^{-1}", "after the matrix"),
        ("A = [1 2 3];\nB = [3 2 1];", "two tables or more, and the second begins in line 2"),
        (C_TABLES.format("[ROWS][COLS]"), "two tables or more, and the second begins in line 5"),
        (C_TABLES.format("[2][3]"), "two tables or more, and the second begins in line 5"),
        ("B = [[1, 2, 3], 4, [3, 2, 1]]", "one list of rows"),
        ("T = ...\n[...\n3 x 5;\n1 2 4];", "line 3: 'x' is not a number"),
        ("[3 1 ...\n5; ...\n1 2 ...\nx];", "line 4: 'x' is not a number"),
        ("[[3, 1,\n x], [1, 2, 4]]", "line 2: 'x' is not a number"),
        ('{"format": "CSC", "n_rows": 2}', "JSON is not ours.*To convert"),
        ("{'H': [[1, 1, 0]]}", "JSON is not ours.*To convert"),
        ('{"format": "pd-gldpc design", ', "not valid JSON"),
        (alist(H)[:-3], "file ends"),
        (binary(workbook), "no sound Excel workbook"),
        (b"MATLAB 7.3 MAT-file\0", "'-v7'"),
        (pickle.dumps(BASE), "pickle"),
        (binary(np.save, np.array([{}])), "no sound .npy"),
        (binary(np.save, np.ones(3)), "no matrix of numbers"),
        (gzip.compress(b"1 2 3\n", mtime=0)[:-6], "gzip file, but is damaged"),
    ],
    ids=lambda value: "" if len(value) > 60 else None,
)
def test_both_readers_give_the_same_diagnosis(saved, content, diagnosis):
    said = set()
    for reader in pg.read_ensemble, pg.read_code:
        with pytest.raises(ValueError, match=diagnosis) as caught:
            reader(saved(content))
        said.add(str(caught.value))
    assert len(said) == 1


def test_the_wrong_reader_names_the_right_one(saved):
    for content in alist(H), EDGES:
        with pytest.raises(ValueError, match="holds a code.*read_code"):
            pg.read_ensemble(saved(content))
    with pytest.raises(ValueError, match="base matrix: read it with read_ensemble, and lift it"):
        pg.read_code(saved(BASES["dots"]))


def test_a_doubt_is_said_and_an_argument_settles_it(saved):
    two = saved("2 1 3 1 1\n1 2 1 1 0\n# again\n1 1 2 0 1\n3 1 1 2 2\n")
    with pytest.warns(ReadingNote, match="two matrices.*line 4"):
        pg.read_ensemble(two)
    assert pg.read_ensemble(two, kind="matrix").base.shape == (4, 5)
    assert pg.ensemble_from(f"[{TALL}]", kind="matrix") == h.Ensemble(BASE.T)


def test_the_size_limit_holds_after_unpacking(saved, monkeypatch):
    monkeypatch.setattr(text_module, "MAX_BYTES", 2**20)
    with pytest.raises(ValueError, match="unpacked, the file is above the limit of 1 MB"):
        pg.read_code(saved(gzip.compress(b"0 " * 2**20)))


def test_a_matlab_file_that_crashes_scipys_reader_is_refused(saved):
    content = bytearray(binary(savemat, {"H": H * 1.0}))
    type_of_the_data = len(content) - 8 * H.size - 8
    assert content[type_of_the_data] == 9  # doubles
    content[type_of_the_data] = 0
    with pytest.raises(ValueError, match="the data of H are damaged"):
        pg.read_code(saved(bytes(content), "H.mat"))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_fuzzed_files_are_read_or_refused_cleanly(saved, authors, seed):
    samples = [(f"{k}.txt", content.encode()) for k, content in enumerate(BASES.values())]
    samples += [*CODES.items(), *((name, content.encode()) for name, content in SHIFTS.items())]
    samples += [("printed.txt", str(h.design("C2 4x12")).encode())]
    samples += 3 * [("codes/small/Component.txt", (authors.parent / "Component.txt").read_bytes())]
    pieces = [bytes([c]) for c in b"0129-.,;:|[]{}\\&'\t \n\0\x7f\xff"] + [b"", b"9" * 12]
    readers = [pg.read_ensemble, pg.read_code, lambda path: pg.read_code(path, factor=7)]
    rng, refused = random.Random(seed), 0
    for _ in range(2000):
        name, content = rng.choice(samples)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(content) + 1)
            content = content[:at] + rng.choice(pieces) + content[at + rng.choice([0, 1, 1, 6]) :]
        path = saved(content, name)
        try:
            with warnings.catch_warnings(action="ignore", category=ReadingNote):
                rng.choice(readers)(authors if "Component" in name else path)
        except ValueError as error:
            assert str(path.parent) in str(error)
            refused += 1
    assert 1000 < refused < 2000
