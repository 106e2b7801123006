import csv
import random

import numpy as np
import pytest
from scipy import io, sparse

import helpers as h
import pd_gldpc as pg
from helpers.study import paper
from pd_gldpc.formats.writing import write_table

pytestmark = pytest.mark.filterwarnings("ignore::pd_gldpc.formats.text.ReadingNote")

BASE = [[2, 0, 1, 3], [1, 2, 0, 1]]
DESIGNS = {
    "table": "2 0 1 3\n1 2 0 1\n",
    "shaped": "2 4\n2 0 1 3\n1 2 0 1\n",
    "dense": "2 4\ndense\n2 0 1 3\n1 2 0 1\n",
    "sparse": "2 4\nsparse\n1 1 2\n1 3 1\n1 4 3\n2 1 1\n2 2 2\n2 4 1\n",
}
LITERALS = [
    "B = [2 0 1 3; 1, 2, 0, 1];",
    "% a base matrix\nB = [2 0 ...\n 1 3\n1 2 0 1]",
    "import numpy as np\nB = np.array([\n [2, 0, 1, 3],  # first\n [1, 2, 0, 1],\n], dtype=int)",
    "[[2. 0. 1. 3.]\n [1. 2. 0. 1.]]",
    "B=\\left[\\begin{array}{cccc}\n\\bold{2} & 0 & 1 & 3\\\\\n"
    "\\mathbf{1} & 2 & 0 & 1\n\\end{array}\\right]",
    "\\begin{bmatrix} 2&0&1&3 \\\\ 1&2&0&1 \\\\ \\end{bmatrix}",
    'v0,v1,v2,v3\n"2","0","1","3"\n1,2,0,1',
    "2 0 1 3; 1 2 0 1",
    "2013/1201",
]
H = [[1, 0, 0, 1, 0, 0], [0, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 0], [0, 0, 1, 0, 0, 1]]
PAIRS = "".join(f"{i + 1} {j + 1}\n" for i, j in np.argwhere(H))
HEAD = "6 4\n2 2\n1 1 2 2 1 1\n2 2 2 2\n"
CODES = {
    "padded.alist": HEAD + "1 0\n2 0\n2 4\n1 3\n3 0\n4 0\n1 4\n2 3\n4 5\n3 6\n",
    "bare.txt": "# bits, checks\n" + HEAD + "1\n2\n2 4\n1 3\n3\n4\n# checks\n1 4\n2 3\n4 5\n3 6",
    "shifts.qc": "3 2 2\n\n0 1 -1\n-1 1 0\n",
    "edges.txt": "4 6 8\n" + PAIRS,
    "pattern.mtx": "%%MatrixMarket matrix coordinate pattern general\n% c\n4 6 8\n" + PAIRS,
    "table.txt": "".join(" ".join(map(str, row)) + "\n" for row in H),
}
SAVED_AS = {
    "plain": str.encode,
    "BOM": lambda t: t.encode("utf-8-sig"),
    "UTF-16": lambda t: t.encode("utf-16"),
    "UTF-16 without a mark": lambda t: t.encode("utf-16-be"),
    "CRLF": lambda t: t.replace("\n", "\r\n").encode(),
    "CR": lambda t: t.replace("\n", "\r").encode(),
    "tabs": lambda t: t.replace(" ", "\t").encode(),
    "commas": lambda t: t.replace(" ", ", ").encode(),
    "semicolons": lambda t: t.replace(" ", ";").replace("\n", ";;\n").encode(),
    "blank rows": lambda t: t.replace("\n", "\n\n  \n").encode(),
    "title": lambda t: ("Matrice de r\xe9f\xe9rence 3\n" + t).encode("cp1252"),
    "decimals": lambda t: t.replace("2", "2.0").encode(),
}


@pytest.mark.parametrize("how", SAVED_AS)
def test_files_read_the_same_however_they_were_saved(saved, how):
    for text in DESIGNS.values():
        assert pg.read_ensemble(saved(SAVED_AS[how](text))) == h.Ensemble(BASE)
    for name, text in CODES.items():
        assert pg.read_code(saved(SAVED_AS[how](text), name)).parity_check.toarray().tolist() == H


@pytest.mark.parametrize("text", LITERALS)
def test_literals_typed_or_saved(saved, text):
    assert pg.ensemble_from(text) == pg.ensemble_from(str(saved(text))) == h.Ensemble(BASE)


def test_puncturing_is_read(saved):
    design = saved(DESIGNS["dense"].replace("dense", "transmitted_bits 1 2 3\ndense"))
    assert pg.read_ensemble(design).puncturing == {3: 1}
    assert pg.read_code(saved(CODES["shifts.qc"] + "\n1 0 1", "a.qc")).punctured.tolist() == [2, 3]
    assert pg.read_code(saved("1 1 3\n1\n", "a.qc")).checks.indices.tolist() == [1, 2, 0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2 4\ndense\n1 1 2\n1 3 1\n", "line 3: .* needs 4 numbers, but has 3"),
        (DESIGNS["dense"] + "1 1 1 1", "line 5: there is more data"),
        (DESIGNS["sparse"] + "3 1 1", "line 9: row 3 is out of range"),
        (DESIGNS["sparse"] + "1 1 1", "line 9: .* twice"),
        ("3 4\n2 0 1 3\n1 2 0 1", "line 1: .* announces 3x4"),
        ("2 0 1\n\n1 2", "line 3: .* ragged"),
        ("[2 0 1\n\n1 2]", "line 3: .* ragged"),
        ("2 O 1\n1 2 1", "line 1: 'O' is not a number"),
        ("x 1 1\n1 2 1", "line 1: 'x' is not a number"),
        ("2,,1\n1,2,1", "line 1: a cell is empty"),
        ("2 1.5\n1 1", "line 1: 1.5 is fractional"),
        ("2 1 1\n1 -2 1", "line 2: .* negative"),
        ("2,0;1,0\n1,0;2,0", "'2,0' is not a number"),
        ("0,1,2,3\n2,0,1,3\n1,2,0,1", "line 1 may be a heading"),
        ("v0,v1,v2,v3\n0,2,1,1\n1,1,2,1\n2,1,1,1", "row numbers"),
        ("v0,v1,v2\n2,1,\n1,1,", "2 entries under 3 column names"),
        (b'{"format":\n"caf\xe9"}', "line 2 is not UTF-8"),
        ("[2 1; 1 2] * 2", "after the matrix"),
        ("[[2, 1], [1, 2]", "do not match"),
        ("102\n011", "spaces or commas"),
        ("999999 999999\nsparse\n", "above the limit"),
        ("", "no numbers"),
        ('{"format": "pd-gldpc design", "version": 2}', "version 2"),
        ('{"format": "pd-gldpc design", "version": 3}', "version 3; this release reads up to 2"),
        ('{"format": "pd-gldpc result", "version": 1}', "should be 'pd-gldpc design'"),
    ],
)
def test_a_faulty_design_names_file_line_and_cause(saved, text, cause):
    with pytest.raises(ValueError, match=f"file.txt: .*{cause}"):
        pg.read_ensemble(saved(text))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.alist", CODES["padded.alist"][:-4], "file ends"),
        ("a.alist", CODES["padded.alist"][:-4] + "3 5", "halves disagree"),
        ("a.alist", CODES["padded.alist"][:-4] + "3 7", "line 14: bit 7 is out of range"),
        ("a.alist", "9000000000 4\n2 2\n", "above the limit"),
        ("a.qc", "3 2 2000000000\n0 0 0\n0 0 0", "above the limit"),
        ("a.qc", "3 2 2\n0 1 2\n0 0 0", "line 2: a shift is 2"),
        ("a.txt", "4 6 9\n" + PAIRS, "ends before entry 9"),
        ("a.txt", "4 6 9\n" + PAIRS + "1 1", "joined twice"),
        ("a.mtx", "4 6 8\n" + PAIRS, "banner"),
        ("a.npz", "PK\x03\x04, but no archive", "save_npz"),
    ],
)
def test_a_faulty_code_names_its_cause(saved, name, text, cause):
    with pytest.raises(ValueError, match=cause):
        pg.read_code(saved(text, name))


def test_round_trips(tmp_path):
    design = paper.DESIGNS["later, two codes"]
    pg.write_ensemble(tmp_path / "design.json", design)
    assert pg.read_ensemble(tmp_path / "design.json") == design
    code = h.lift(design, 120)
    pg.write_code(tmp_path / "code.json", code)
    again = pg.read_code(tmp_path / "code.json")
    assert h.simulate(again, [0.45]) == h.simulate(code, [0.45])
    assert (again.girth, again.length, repr(again)) == (code.girth, code.length, repr(code))
    for name in "code.alist", "code.mtx":
        with pytest.warns(UserWarning, match="the puncturing or the ML decoding"):
            pg.write_code(tmp_path / name, code)
    sparse.save_npz(tmp_path / "code.npz", code.parity_check)
    for path in tmp_path.glob("code.*"):
        assert (pg.read_code(path).parity_check != code.parity_check).nnz == 0
    for matrix in np.array(H), sparse.coo_matrix([[1, 1], [1, 0]]):
        io.mmwrite(tmp_path / "scipy.mtx", matrix)
        assert (pg.read_code(tmp_path / "scipy.mtx").checks != sparse.csr_matrix(matrix)).nnz == 0


def test_version_1_files_still_open(saved):
    component = '{"name": "Hamming", "parity_check": ["101", "011"]}'
    design = (
        '{"format": "pd-gldpc design", "version": 1, "base": [[2, 3]], '
        f'"doping": {{"0": {component}}}, "puncturing": {{"0": 0.5}}}}'
    )
    assert pg.read_ensemble(saved(design)) == h.Ensemble([[2, 3]], {0: h.hamming(3)}, {0: 0.5})
    code = pg.read_code(
        saved(
            '{"format": "pd-gldpc code", "version": 1, "bits": 4, "punctured": [3], '
            f'"gc_nodes": [{{"component": {component}, "members": [[0, 1, 2]]}}], '
            '"checks": [[2, 3]]}'
        )
    )
    assert (code.length, code.encode([1]).tolist()) == (3, [1, 1, 1, 1])


def test_csv_keeps_text_as_text_and_shows_no_rate_without_errors(tmp_path):
    write_table(
        tmp_path / "t.csv", [{"a": "=1+1", "b": "1/2", "c": 'x,"y"\nz', "d": -1, "e": "007"}]
    )
    with (tmp_path / "t.csv").open(newline="") as file:
        assert list(csv.reader(file, quoting=csv.QUOTE_NONNUMERIC))[1] == [
            "'=1+1",
            "1/2",
            'x,"y"\nz',
            -1,
            "007",
            1,
        ]
    pg.write_points(tmp_path / "p.csv", h.simulate(h.Code(H), [0], frames=10))
    (row,) = csv.DictReader((tmp_path / "p.csv").read_text().splitlines())
    assert row["fer"] == "" and float(row["high"]) == pytest.approx(0.3085, abs=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_fuzzed_files_are_read_or_refused_cleanly(saved, tmp_path, seed):
    small = h.Ensemble([[2, 3]], {0: h.hamming(3)}, {0: 0.5})
    pg.write_ensemble(tmp_path / "d.json", small)
    pg.write_code(tmp_path / "c.json", h.lift(small, 6))
    sparse.save_npz(tmp_path / "c.npz", sparse.csr_matrix(H), compressed=bool(seed % 2))
    samples = [(pg.read_ensemble, "d.txt", t.encode()) for t in [*DESIGNS.values(), *LITERALS]]
    samples += [(pg.read_code, name, text.encode()) for name, text in CODES.items()]
    for reader, name in (
        (pg.read_ensemble, "d.json"),
        (pg.read_code, "c.json"),
        (pg.read_code, "c.npz"),
    ):
        samples += 3 * [(reader, name, (tmp_path / name).read_bytes())]
    pieces = [bytes([c]) for c in b'0129-.,;[]{}\\&"e# \n\0\xff'] + [b"", b"", b"9" * 12, b"null"]
    rng, refused = random.Random(seed), 0
    for _ in range(1500):
        reader, name, content = rng.choice(samples)
        sound = reader(saved(content, name))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(content) + 1)
            content = content[:at] + rng.choice(pieces) + content[at + rng.choice([0, 1, 1, 6]) :]
        try:
            read = reader(saved(content, name))
        except ValueError as error:
            assert name in str(error)
            refused += 1
        else:
            if name == "padded.alist":  # it says everything twice, so damage cannot pass
                assert (read.checks != sound.checks).nnz == 0
    assert 750 < refused < 1500
