"""The manual: its examples run, and its lists are complete."""

import re
import shlex
from fractions import Fraction

import pytest

import helpers as h
import pd_gldpc as pg
from helpers.study.catalogue import ALL_NAMES, BEST_CODES, LOW_FLOOR
from pd_gldpc.book.chapters import DOCS, MANUAL
from pd_gldpc.command import cli
from pd_gldpc.show.predictions import confirmed

PAGES = {name: (DOCS / f"{name}.md").read_text("utf-8") for name in MANUAL}
README = (DOCS.parent / "README.md").read_text("utf-8")
OPENING_IN_PYTHON = {
    name: example[2]
    for name, page in PAGES.items()
    if (example := re.search(r"```(\w+)\n(.*?)```", page, re.S))[1] == "python"
}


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
    exec(re.findall(r"```python\n(.*?)```", PAGES["designs"], re.S)[1], built)
    theirs = confirmed(h.Results(), named)
    (ours,) = h.simulate(built[unnamed], theirs.erasure, frames, frames, seed=101)
    assert ours.interval[1] < theirs.interval[0]
    said = f"{ours.fer:.0e}, where `{named}` has {theirs.fer:.0e}".replace("e-0", "e-")
    assert said in PAGES["designs"]
