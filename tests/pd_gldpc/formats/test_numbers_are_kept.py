"""Every number in a file is used or named, and a file with two readings is refused."""

import re
import warnings
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest

import helpers as h
import pd_gldpc as pg
from pd_gldpc.formats.designs import parse_ensemble
from pd_gldpc.formats.text import ReadingNote

TITLES = [
    "B =",
    "My base matrix",
    "Check matrix of code",
    "Row weights are all even",
    "Index of a protograph with six columns",
    "Base matrix, rate one half",
    "Table 3: a rate 1/2 design",
    "Z = 5;",
    "Matrix",
]
FOOTERS = ["Source: notes", "From Table 3 of the paper", "[1] Divsalar and others, 2009", "Z = 5"]
WORDS = ["left", "inner", "outer", "core", "spare", "extra", "tail"]


def read(text, kind=None):
    """The base matrix, and the note."""
    with warnings.catch_warnings(record=True, action="always", category=ReadingNote) as notes:
        base = parse_ensemble(text, kind).base.tolist()
    assert len(notes) <= 1 and not any("\n" in str(note.message) for note in notes)
    return base, "".join(str(note.message) for note in notes)


def random_base(rng):
    """Often with a first row or column that counts up, as labels would."""
    n_c = rng.integers(1, 6)
    base = rng.integers(4, size=(n_c, rng.integers(n_c + 1, 8)))
    if rng.random() < 0.5:
        base[:, 0] = np.arange(n_c) + rng.integers(2)
    if rng.random() < 0.15:
        base[0] = np.arange(base.shape[1]) + rng.integers(2)
    return base if base.any(axis=0).all() and base.any(axis=1).all() else random_base(rng)


def labels(rng, count, style):
    first = rng.integers(2)
    series = {
        "numbers": [str(first + k) for k in range(count)],
        "stems": [f"v{first + k}" for k in range(count)],
        "letters": list("abcdefg"[:count]),
        "words": WORDS[:count],
    }
    return series[style]


def dressed(base, rng):
    """`base` as a table, and whether any number stands in it that is no entry."""
    (n_c, n_v), table, styles = (
        base.shape,
        base.astype(str).tolist(),
        ["numbers", "stems", "letters"],
    )
    above, left = (rng.choice([None, None, *styles, "words"]) for _ in range(2))
    if above is None and left == "numbers" or above == "numbers" and left is None or n_v < 3:
        above = left = None  # nothing would tell these from entries
    if left:
        table = [[label, *row] for label, row in zip(labels(rng, n_c, left), table, strict=True)]
    mark = rng.choice([" ", "  ", "\t", ",", ";"])
    if above:
        corner = [rng.choice(["row", ""])] if left else []
        corner = ["row"] if left and above == "words" and " " in mark else corner
        table = [corner + labels(rng, n_v, above), *table]
    if " " in mark:  # right-aligned, as programs print
        table = [[cell.rjust(5) for cell in row] for row in table] if above else table
    indent = rng.choice(["", "", "   ", "\t"])
    lines = [indent + mark.join(row) for row in table]
    header = []
    if not above and n_v > 2 and rng.random() < 0.3:
        header = [mark.join(map(str, rng.permutation(base.shape)))]
    titles = [rng.choice(TITLES)] if rng.random() < 0.7 else []
    has_others = "numbers" in (above, left) or header or re.search(r"\d", "".join(titles))
    footers = [rng.choice(FOOTERS)] if rng.random() < 0.3 else []
    return "\n".join(titles + header + lines + footers), bool(has_others or footers)


def in_another_form(base, rng):
    """Text for a 0/1 matrix, in one of the forms that are no table with a cell for each entry."""
    rows = base.astype(str).tolist()
    nested = "{" + ",\n".join("{" + ", ".join(row) + "}" for row in rows) + "}"
    forms = [
        "\n".join(map("".join, rows)),
        nested,
        "const int8_t H[{}][{}] = ".format(*base.shape) + nested + ";",
    ]
    if base.sum() > 3:  # fewer triplets are a matrix of three columns
        forms.append("\n".join(f"{i + 1} {j + 1} 1" for j, i in np.argwhere(base.T)))
    parts = [rng.choice([*TITLES, ""]), rng.choice(forms), rng.choice([*FOOTERS, ""])]
    return "\n".join(parts)


@pytest.mark.parametrize("seed", range(2))
def test_bits_braces_and_triplets_come_back_unchanged_or_are_refused(seed):
    rng, refused = np.random.default_rng(seed), 0
    for _ in range(500):
        base = random_base(rng).clip(max=1)
        text = in_another_form(base, rng)
        try:
            assert read(text)[0] == base.tolist(), text
        except ValueError:
            refused += 1
    assert refused < 50


@pytest.mark.parametrize("seed", range(2))
def test_a_pattern_below_a_matrix_never_becomes_a_check_in_silence(seed):
    rng = np.random.default_rng(seed)
    for _ in range(500):
        base = random_base(rng)
        if len(base) + 1 == base.shape[1]:
            continue  # with the pattern it would have no rate, and may be guessed to be a list
        pattern = rng.integers(2, size=base.shape[1])
        mark = rng.choice([" ", "\t", ",", ";"])
        lines = [mark.join(map(str, row)) for row in [*base, pattern]]
        way = rng.choice(["label", "comment", "remark", "title"])
        if way == "label":
            names = [
                *labels(rng, len(base), rng.choice(["stems", "letters", "words"])),
                "Punctured",
            ]
            lines = [name + mark + line for name, line in zip(names, lines, strict=True)]
        elif way == "remark":
            lines[-1] += "  % not sent"
        else:
            lines.insert(-1, "\n# transmitted columns" if way == "comment" else "The pattern")
        with suppress(ValueError):
            found, note = read("\n".join(lines))
            assert ("skipped" if found == base.tolist() else "counts as a check") in note, lines


@pytest.mark.parametrize("seed", range(4))
def test_a_dressed_matrix_comes_back_unchanged_or_is_refused(seed):
    rng, refused = np.random.default_rng(seed), 0
    for _ in range(1000):
        base = random_base(rng)
        text, has_other_numbers = dressed(base, rng)
        try:
            found, note = read(text)
        except ValueError:
            refused += 1
        else:
            assert found == base.tolist(), text
            assert ("skipped" in note) == has_other_numbers, text
    assert refused < 250


@pytest.mark.parametrize("seed", range(2))
def test_under_any_title_the_kind_matrix_takes_every_entry(seed):
    rng = np.random.default_rng(seed)
    for _ in range(500):
        base, title = random_base(rng), rng.choice([*TITLES, "a b c", "x y", "v1 v2 v3 v4"])
        text = "\n".join([title, *(" ".join(map(str, row)) for row in base)])
        assert read(text, "matrix")[0] == base.tolist(), text


@pytest.mark.parametrize("title", ["My base matrix", "B =", "Check matrix of code"])
def test_a_title_is_not_taken_for_labels(title):
    assert read(f"{title}\n1 2 1 3\n2 1 2 1") == ([[1, 2, 1, 3], [2, 1, 2, 1]], "")


def test_pandas_printout_of_words_is_told_by_its_alignment():
    frame = pd.DataFrame([[2, 1, 3], [1, 2, 1]], columns=WORDS[:3])
    base, note = read(frame.to_string())
    assert base == frame.to_numpy().tolist() and "first column (0, ...) as row labels" in note


@pytest.mark.parametrize(
    ("text", "numbered"),
    [
        ("left inner outer\n0 2 1 3\n1 1 2 1", [[2, 1, 3], [1, 2, 1]]),
        ("node,left,inner,outer\n1,2,1,3\n2,1,2,1", [[2, 1, 3], [1, 2, 1]]),
        ("1 2 3 4\n3 1 1 2\n1 2 2 1", [[3, 1, 1, 2], [1, 2, 2, 1]]),
        ("0 1 2 3\n1 2 1 3\n2 1 2 1", [[2, 1, 3], [1, 2, 1]]),
    ],
)
def test_a_refusal_names_both_readings_and_each_argument_picks_its_own(text, numbered):
    with pytest.raises(ValueError) as caught:
        read(text)
    as_labels, as_entries = re.findall(r"kind='(.*?)'", str(caught.value))
    assert read(text, as_labels)[0] == numbered
    entries = [list(map(int, re.findall(r"\d+", line))) for line in text.splitlines()]
    assert read(text, as_entries)[0] == [row for row in entries if row]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("2\t4\n\t2\t1\t0\t1\n\t1\t1\t1\t1", "line 1 (2 4) as a size header"),
        ("2\t1\t0\t1\n\t\t1\t1\t1\t1", ""),
        ("4 2\n2 1 0 1\n1 1 1 1", "line 1 (4 2)"),
        ("2 x 4 matrix\nR = 0.5\n2 1 0 1\n1 1 1 1", "line 2 (R = 0.5)"),
        ("Design A B C\n2 1 0 1\n1 1 1 1", ""),
        (r"\begin{bmatrix}{\bf 2}&1&0&1 \\ 1&1&1&1 \end{bmatrix}", ""),
        (r"$\begin{pmatrix} 2&1\\1&1\\0&1\\1&1 \end{pmatrix}_{\text{a}}^{\!\mathbf{T}}$.", ""),
        ("rows: 2\ncolumns: 4\n2 1 0 1\n1 1 1 1", "line 2 (columns: 4)"),
        ("N = 9; B = [2 1 0 1; 1 1 1 1];", "line 1 (N = 9;)"),
        (r"\begin{bmatrix} 2&1&0&1 \\ 1&1&1&1 \end{bmatrix}^{(1)}", "^{(1)}"),
        (r"B = \begin{bmatrix} 2&1&0&1 \\ 1&1&1&1 \end{bmatrix}^{*}", ""),
        (r"\begin{pmatrix} 2&1 \\ 1&1 \\ 0&1 \\ 1&1 \end{pmatrix}_{4 \times 2}^T", "times 2"),
    ],
)
def test_what_is_skipped_is_named(text, named):
    base, note = read(text)
    assert base == [[2, 1, 0, 1], [1, 1, 1, 1]] and named in note and bool(note) == bool(named)


def test_a_matrix_under_its_size_is_no_list():
    assert read("2 3\n1 2 0\n2 3 1")[0] == [[1, 2, 0], [2, 3, 1]]
    assert read("rows: 1\ncols: 2\n3 3")[0] == [[3, 3]]


def test_a_component_names_what_it_skips_too():
    with pytest.warns(ReadingNote, match="size header"):
        assert pg.component_from("2 3\n1 0 1\n0 1 1") == h.hamming(3)


@pytest.mark.parametrize(
    ("text", "said", "unsaid"),
    [
        ("3,,2,-1\n4,0,-1,0", "write -1 for no block", "0 for"),
        ("3,,2,1\n4,0,1,0", "-1 for no block in a table of shifts, or 0 for no edge", "ragged"),
        ("5 3 8\n2 2 2 2 2\n4 3 3\n1 3 2 7 3 1 4 5\n1 5 2 2\n1 3", "The formats are", "ragged"),
        ("11 12 13 17\n" * 6, "The formats are", "transposed"),
        ("2\n2 3\n0.25 0.75", "perhaps a degree distribution", "ragged"),
        ("2 4 7\n2 1 0 1\n1 0 1 1", r"Z, for shifts \(kind='shifts'\) or a count", "ragged"),
        ("4 2 7\n2 1 0 1\n1 0 1 1", r"Z \(kind='qc'\) or the edges", "ragged"),
        (r"\begin{bmatrix}2&0&1\\1&2&1\end{bmatrix}^{(1)T}", "after the matrix", "ragged"),
        ("f([2 1 0 1; 1 1 1 1], 5)", "after the matrix", "ragged"),
    ],
)
def test_no_wrong_advice(text, said, unsaid):
    with pytest.raises(ValueError, match=said) as caught:
        read(text)
    assert unsaid not in str(caught.value)
