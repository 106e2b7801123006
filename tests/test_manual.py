"""The manual: its examples run, its lists are complete, and all that it names exists."""

import re
import shlex
from fractions import Fraction
from functools import reduce

import nbformat
import numpy as np
import pytest

import helpers as h
import pd_gldpc as pg
from helpers.study.catalogue import ALL_NAMES, BEST_CODES, LOW_FLOOR
from pd_gldpc.book.chapters import DOCS, MANUAL
from pd_gldpc.command import cli
from pd_gldpc.show.predictions import confirmed

ROOT = DOCS.parent
PAGES = {name: (DOCS / f"{name}.md").read_text("utf-8") for name in MANUAL}
README = (ROOT / "README.md").read_text("utf-8")
FILES = [ROOT / "README.md", *(DOCS / f"{name}.md" for name in PAGES)]
OPENING_IN_PYTHON = {
    name: example[2]
    for name, page in PAGES.items()
    if (example := re.search(r"```(\w+)\n(.*?)```", page, re.S))[1] == "python"
}
EXAMPLES_OF_DESIGNS = re.findall(r"```python\n(.*?)```", PAGES["designs"], re.S)


def test_the_readme_and_the_book_list_every_page_in_one_order():
    assert re.findall(r"^\| \[.*\]\(docs/(.*)\.md\)", README, re.M) == MANUAL
    assert sorted(path.stem for path in DOCS.glob("*.md")) == sorted(MANUAL)


@pytest.mark.parametrize("name", MANUAL)
def test_a_page_has_an_example_before_its_first_section(name):
    assert "```" in PAGES[name].partition("\n## ")[0]


@pytest.mark.slow
@pytest.mark.parametrize("name", OPENING_IN_PYTHON)
def test_a_pages_opening_example_runs_by_itself(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(OPENING_IN_PYTHON[name], {})
    assert capsys.readouterr().out


def headings_of(markdown):
    without_code = re.sub(r"```.*?```", "", markdown, flags=re.S)
    return re.findall(r"^#+ (.*)", without_code, re.M)


def anchors_of(path):
    """Jupyter only puts dashes for spaces. GitHub also drops capitals and punctuation."""
    if path.suffix == ".ipynb":
        cells = nbformat.read(path, 4).cells
        prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
        return [heading.replace(" ", "-") for heading in headings_of(prose)]
    headings = headings_of(path.read_text("utf-8"))
    return [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings]


@pytest.mark.parametrize("page", FILES, ids=lambda path: path.stem)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for link in re.findall(r"\]\(([^):]+)\)", page.read_text("utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.is_file(), link
        assert not anchor or anchor in anchors_of(target), link


def is_source_path(text):
    """Whether `text` is a path into the checkout. A user's files, and what we write, are not."""
    if not re.fullmatch(r"[\w.][\w./-]*", text) or "/" not in text:
        return False
    first = text.partition("/")[0]
    if first in ("output", "points", "earlier", "DIR", ".", ".venv"):
        return False
    return text.endswith((".py", ".pyi", ".toml", "/")) or (ROOT / first).is_dir()


@pytest.mark.parametrize("page", FILES, ids=lambda path: path.stem)
def test_every_source_path_exists(page):
    """A path is written from the root of the checkout, by itself or as a word of a command."""
    code = " ".join(re.findall(r"```.*?```|`.*?`", page.read_text("utf-8"), re.S))
    code = re.sub(r"tests/released/v\w+", "", code)  # the folder that the next release will write
    paths = filter(is_source_path, code.replace("`", " ").split())
    assert [path for path in paths if not (ROOT / path).exists()] == []


@pytest.mark.parametrize("page", FILES, ids=lambda path: path.stem)
def test_h_names_the_papers_tools_and_pg_ours(page):
    text = page.read_text("utf-8")
    for short, dotted in re.findall(r"(?<![\w.])(h|pg)\.(\w+(?:\.\w+)*)", text):
        names = dotted.split(".")
        reduce(getattr, names, {"h": h, "pg": pg}[short])
        if short == "h" and page.stem != "upgrading":  # that page speaks of old names
            assert names[0] in dir(h), f"h.{dotted}"


def test_the_command_takes_every_line_that_the_manual_gives_it():
    text = "\n".join([README, *PAGES.values()])
    lines = re.findall(r"^(?:pd-gldpc|python run\.py) (.*)", text, re.M)
    assert len(lines) > 10
    for line in lines:
        words = shlex.split(line, comments=True)
        if not words or words[0].startswith("-"):  # run.py adds this word
            words.insert(0, "reproduce")
        if words[0] != "test":  # and handles this one itself
            assert callable(cli._parser().parse_args(words).run), line


def test_one_table_has_every_design_with_its_rate():
    rows = re.findall(r"^\| (\**)`([^`]+)`\** \| (\d+/\d+) \|", PAGES["designs"], re.M)
    assert sorted(name for _, name, _ in rows) == sorted(ALL_NAMES)
    for _, name, rate in rows:
        assert h.design(name).rate == pytest.approx(Fraction(rate), abs=1e-4), name
    assert {name for _, name, _ in rows[:6]} == {*BEST_CODES, *LOW_FLOOR}
    assert {name for bold, name, _ in rows if bold} >= set(LOW_FLOOR)


@pytest.mark.parametrize(
    ("length", "from_worst_to_best"),
    [
        (48000, ["rate_1_2_free", "C2 8x16", "rate_1_2_finite", "rate_1_2_low_floor"]),
        (48000, ["rate_1_2_low_floor", "rate_1_2_48000"]),
        (45000, ["C2 4x12", "rate_2_3_free", "rate_2_3_low_floor", "rate_2_3_45000"]),
    ],
)
def test_the_counts_rank_the_designs_as_that_table_does(length, from_worst_to_best):
    borne = [h.Results().curve(name, length).erasure_at(1e-3) for name in from_worst_to_best]
    assert borne == sorted(borne)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("unnamed", "named", "frames"),
    [("short", "rate_1_2_1000", 2 * 10**6), ("longer", "rate_1_2_8000", 10**6)],
)
def test_an_unnamed_code_beats_the_named_one_on_fresh_frames(unnamed, named, frames):
    built = {"h": h, "pg": pg}
    exec(EXAMPLES_OF_DESIGNS[2], built)
    theirs = confirmed(h.Results(), named)
    (ours,) = h.simulate(built[unnamed], theirs.erasure, frames, frames, seed=101)
    assert ours.interval[1] < theirs.interval[0]
    said = f"{ours.fer:.0e}, where `{named}` has {theirs.fer:.0e}".replace("e-0", "e-")
    assert said in PAGES["designs"]


def test_the_codes_to_take_have_the_sizes_in_their_table():
    rows = re.findall(r"^\| `(\w+)` \| (\d+) \| (\d+) \| (\d+) \| (\d+) \|", PAGES["designs"], re.M)
    assert {name for name, *_ in rows} == set(re.findall(r"\*\*`(\w+)`\*\*", PAGES["designs"]))
    for name, asked, *sizes in rows:
        code = h.Results().code(name, int(asked))
        assert list(map(int, sizes)) == [code.length, code.dimension, len(code.punctured)]
        assert len(set(code.message_bits) & set(code.punctured)) > 50


def some_burst_loses_a_frame(code, order, size):
    for start in range(len(order) - size + 1):
        word = np.zeros(code.bits, int)
        word[[*code.punctured, *order[start : start + size]]] = h.ERASED
        if h.ERASED in h.decode(code, word):
            return True
    return False


def test_the_shortest_bursts_that_lose_a_frame_are_those_of_the_manual():
    built = {"code": h.Results().code("rate_1_2_1000", 1000)}
    exec(EXAMPLES_OF_DESIGNS[1], built)
    sizes = re.search(r"has (\d+) bits. In this shuffled order it has (\d+)", PAGES["designs"])
    for order, size in ("sent", int(sizes[1])), ("order", int(sizes[2])):
        assert some_burst_loses_a_frame(built["code"], built[order], size)
        assert not some_burst_loses_a_frame(built["code"], built[order], size - 1)
