"""A row is refused as a mask only if the file says so. Any other matrix is read whole."""

import warnings

import numpy as np
import pytest

import pd_gldpc as pg
from pd_gldpc.formats.text import ReadingNote

TOP = "2 1 0 1 1\n1 3 1 0 1\n"
NAMED = "c0,2,1,0,1,1\nc1,1,3,1,0,1\n"
LAST = [[2, 1, 0, 1, 1], [1, 3, 1, 0, 1], [0, 1, 0, 0, 1]]
FIRST = [LAST[2], *LAST[:2]]

TITLES = [
    "# AR4JA, punctured",
    "% punctured protograph",
    "# doped",
    "// shortened code",
    "# masked array code",
    "# punctured column: 1",
    "# rate 1/2 after puncturing",
    "Punctured AR4JA",
    "My base matrix",
    "# name: B\n# type: matrix",
]
GAPS = [
    "",
    "-----",
    "# extension rows",
    "# doped",
    "% punctured",
    "\n# doped",
    "\n# check on the punctured column",
    "-----\n# shortened Hamming",
]
REMARKS = ["# doped", "% GC node", "# punctured", "// not sent", "# last"]
ODD_LABELS = ["gc", "ext", "p", "doped", "shortened", "hamming", "punctured_check"]


def read(text):
    """The base matrix, and the note."""
    with warnings.catch_warnings(record=True, action="always", category=ReadingNote) as notes:
        base = pg.ensemble_from(text).base.tolist()
    return base, "".join(str(note.message) for note in notes)


def ordinary_base(rng):
    """Mostly of zeros and ones, as a mask is."""
    n_c = rng.integers(2, 6)
    base = rng.choice([0, 1, 1, 1, rng.choice([0, 2])], (n_c, rng.integers(n_c + 2, 10)))
    return base if base.any(axis=0).all() and base.any(axis=1).all() else ordinary_base(rng)


def ordinary_text(base, rng):
    """`base` with a title, labels, a remark and a gap, each perhaps. None of them names a mask."""
    form = rng.choice(["bare", "labelled", "MATLAB", "Python"], p=[0.4, 0.3, 0.15, 0.15])
    mark = ", " if form == "Python" else rng.choice([" ", "\t", ",", ";"][: 3 + (form != "MATLAB")])
    lines = [mark.join(map(str, row)) for row in base]
    if form == "labelled":
        labels = [f"c{i}" for i in range(len(base))]
        if rng.random() < 0.5:
            labels[rng.choice([0, -1])] = rng.choice(ODD_LABELS)
        lines = [label + mark + line for label, line in zip(labels, lines, strict=True)]
    if form == "Python":
        lines = [f"    [{line}]," for line in lines]
    if rng.random() < 0.3:
        lines[rng.integers(len(lines))] += "  " + rng.choice(REMARKS)
    if rng.random() < 0.6:
        is_table = form in ("bare", "labelled")
        gap = rng.choice([gap for gap in GAPS if is_table or "---" not in gap])
        lines.insert(rng.choice([1, len(base) - 1, rng.integers(1, len(base))]), gap)
    if form == "labelled" and rng.random() < 0.5:
        lines.insert(0, mark.join(["row", *(f"v{j}" for j in range(base.shape[1]))]))
    if form == "MATLAB":
        lines = ["B = [", *lines, "];"]
    if form == "Python":
        lines = ["B = np.array([", *lines, "])"]
    if rng.random() < 0.6:
        lines.insert(0, rng.choice(TITLES))
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("seed", range(2))
def test_a_matrix_in_an_ordinary_form_comes_back(seed):
    rng = np.random.default_rng(seed)
    for _ in range(500):
        base = ordinary_base(rng)
        text = ordinary_text(base, rng)
        assert read(text)[0] == base.tolist(), text


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (NAMED + "punctured,0,1,0,0,1", 3),
        (NAMED + "Punctured bits,0,0.5,0,0,0", 3),
        ("not sent,0,1,0,0,1\n" + NAMED, 1),
        (NAMED + "puncture_mask,0,1,0,0,1", 3),
        (TOP + "\n# punctured\n0 1 0 0 1", 5),
        (TOP + "-----\n% transmitted columns\n0 1 0 0 1", 5),
        (TOP + "# -----\n# mask\n0 1 0 0 1", 5),
        (TOP + "\n# puncturing pattern (1 = not sent)\n0 1 0 0 1", 5),
        (TOP + "\n# punctured\n0 1 0 0 1\n\n# doped\n1 0 0 0 0", 5),
        ("# puncturing pattern\n0 1 0 0 1\n\n" + TOP, 2),
        ("3 3 3\n\n# punctured\n0 1 0", 4),
        (f"B = [{TOP}\n% punctured\n0 1 0 0 1]", 5),
    ],
)
def test_a_row_that_the_file_calls_a_mask_is_refused(text, line):
    with pytest.raises(ValueError, match=f"line {line} is a mask and no check, by"):
        read(text)


@pytest.mark.parametrize(
    ("text", "base", "line", "sign"),
    [
        (TOP + "\n0 1 0 0 1", LAST, 4, "the break"),
        ("0 1 0 0 1\n-----\n" + TOP, FIRST, 1, "the break"),
        (TOP + "# extension rows\n0 1 0 0 1", LAST, 4, "the break"),
        (TOP + "\n# check on the punctured column\n0 1 0 0 1", LAST, 5, "the break"),
        ("# AR4JA, punctured\n0 1 0 0 1\n\n" + TOP, FIRST, 2, "the break"),
        (TOP + "# punctured\n0 1 0 0 1", LAST, 4, "the comment 'punctured'"),
        (TOP + "\n# doped\n0 1 0 0 1", LAST, 5, "the comment 'doped'"),
        (TOP + "0 1 0 0 1  # doped", LAST, 3, "the comment 'doped'"),
        ("# punctured\n0 1 0 0 1\n" + TOP, FIRST, 2, "the comment 'punctured'"),
        ("# punctured\n0 1 0 0 1\n" + f"\n{TOP}".replace("1\n", "1\n\n"), FIRST, 2, "the comment"),
        ("2 1 0 1 1\n\n# sent\n0 1 0 0 1\n1 3 1 0 1", [LAST[0], LAST[2], LAST[1]], 4, "the com"),
        (f"[{TOP}% punctured\n0 1 0 0 1]", LAST, 4, "the comment 'punctured'"),
        (NAMED + "gc,0,1,0,0,1", LAST, 3, "its label 'gc'"),
        ("keep,0,1,0,0,1\n" + NAMED, FIRST, 1, "its label 'keep'"),
        (NAMED + "punctured check,0,1,0,0,1", LAST, 3, "its label 'punctured check'"),
        (NAMED + "punctured,0,2,0,0,1", [*LAST[:2], [0, 2, 0, 0, 1]], 3, "its label"),
        (
            r"\begin{tabular}{c}a&2&1&0&1&1\\b&1&3&1&0&1\\gc&0&1&0&0&1\end{tabular}",
            LAST,
            3,
            "its label 'gc'",
        ),
    ],
)
def test_on_a_weaker_sign_the_row_is_a_check_and_gets_a_note(text, base, line, sign):
    found, note = read(text)
    assert found == base and f"line {line} counts as a check despite {sign}" in note
    with warnings.catch_warnings(record=True, action="always", category=ReadingNote) as notes:
        assert pg.ensemble_from(text, kind="matrix").base.tolist() == base
    assert not any("check" in str(note.message) for note in notes)


def test_a_title_says_nothing_of_the_first_row():
    assert read("# AR4JA, punctured\n1 0 1 1\n0 1 1 2") == ([[1, 0, 1, 1], [0, 1, 1, 2]], "")


def test_a_long_comment_does_not_outweigh_a_size_header():
    found, note = read(f"3 5\n{TOP}\n# which bits are punctured\n0 1 0 0 1")
    assert found == LAST and "line 6 counts as a check" in note


def test_codes_and_components_get_the_note_too(saved):
    path = saved("1 1 0 1 1 0 0\n1 0 1 1 0 1 0\n\n0 1 1 1 0 0 1\n")
    for reader in pg.read_code, pg.component_from:
        with pytest.warns(ReadingNote, match="line 4 counts as a check"):
            assert reader(path).dimension == 4
