"""The links and headings of a small book of made-up chapters."""

import re
from pathlib import Path

import pytest

from pd_gldpc.book import book, chapters
from pd_gldpc.book.chapters import Chapter, Heading


def chapter(name, markdown):
    return Chapter(f"{name}.ipynb", f"{name}.html", chapters._html_of(markdown))


LINKS = """
[whole](../notebooks/second.ipynb) [part](second.ipynb#side-by-side-again) [here](#Start)
[unknown part](second.ipynb#Gone) [lost](third.ipynb)
[two
lines](second.ipynb)
"""
MADE_UP = {
    "first": chapter("first", f"# One\n\n## Start\n\n### Detail\n{LINKS}"),
    "second": chapter("second", "## Side by side, *again*\n\n# Two & more"),
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(chapters, "of_notebook", lambda path, *_: MADE_UP[path.stem])
    monkeypatch.setattr(chapters, "manual", list)
    monkeypatch.setattr(book.bundle, "APPENDIX", ())
    monkeypatch.setattr(chapters, "public_calls", lambda: chapter("api", "# Calls"))
    paths = [Path("first.ipynb"), Path("second.ipynb")]
    assert book.write_book(paths, tmp_path) == tmp_path / "index.html"
    return tmp_path


def part_of(page, start, end):
    return page.read_text("utf-8").partition(start)[2].partition(end)[0]


def links_in(html):
    return re.findall(r'<a href="([^"]*)">(.*?)</a>', html, re.DOTALL)


def test_a_chapter_is_named_by_its_first_title_or_else_by_its_file():
    assert MADE_UP["second"].title == "Two & more"
    assert MADE_UP["second"].headings[0] == Heading(2, "Side-by-side,-again", "Side by side, again")
    assert chapter("untitled", "## A section").title == "untitled"


def test_the_book_has_a_file_for_each_chapter_and_the_headline_picture(folder):
    names = {path.name for path in folder.iterdir()}
    assert names == {"index.html", "first.html", "second.html", "api.html", "headline.png"}
    assert part_of(folder / "second.html", "<title>", "</title>") == "Two &amp; more"


def test_a_link_to_a_notebook_leads_to_its_page_and_a_lost_one_becomes_text(folder):
    text = part_of(folder / "first.html", "<main>", "<nav")
    assert links_in(text) == [
        ("second.html", "whole"),
        ("second.html#Side-by-side,-again", "part"),
        ("first.html#Start", "here"),
        ("second.html#Gone", "unknown part"),
        ("second.html", "two\nlines"),
    ]
    assert "</a> lost" in text


def test_the_contents_unfold_only_the_sections_of_the_page_that_is_open(folder):
    contents = part_of(folder / "first.html", 'aria-label="Contents">', "</nav>")
    assert [target for target, _ in links_in(contents) if target.startswith("#")] == ["#Start"]


def test_each_page_links_to_those_before_and_after_it(folder):
    def neighbours(name):
        return links_in(part_of(folder / name, '<nav class="neighbours">', "</nav>"))

    assert neighbours("index.html") == [("first.html", "One →")]
    assert [target for target, _ in neighbours("first.html")] == ["index.html", "second.html"]
    assert neighbours("second.html") == [("first.html", "← One"), ("api.html", "Calls →")]
    assert neighbours("api.html") == [("second.html", "← Two &amp; more")]
