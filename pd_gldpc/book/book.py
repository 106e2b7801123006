"""The notebooks and the manual as a book of HTML pages, which needs no kernel and no network."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from html import escape, unescape
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

from pygments.formatters import HtmlFormatter

from helpers.support.jsonfile import write_atomically
from pd_gldpc.book import answers, chapters, narrow
from pd_gldpc.book.chapters import Chapter
from pd_gldpc.running import bundle

_HEADLINE = "headline.png"
_STYLE = "".join(
    Path(__file__).with_name(name).read_text("utf-8") for name in ("book.css", "narrow.css")
)
_SCRIPT = answers.script() + Path(__file__).with_suffix(".js").read_text("utf-8")
_LINK_TO_A_SOURCE = re.compile(
    r"""
    <a\ href="
    (?P<path>[^":#]+\.(?:ipynb|md))?  # ../notebooks/03_theorem_1.ipynb; none within one page
    (?:\#(?P<anchor>[^"]*))?          # #Counting-codewords
    ">(?P<text>.*?)</a>
    """,
    re.VERBOSE | re.DOTALL,
)


def _link(target: str, text: str) -> str:
    return f'<a href="{escape(target)}">{escape(text)}</a>'


def _as_on_github(anchor: str) -> str:
    """The form in which the manual names its headings. Jupyter keeps capitals and commas.

    >>> _as_on_github("Side-by-side,-and-on-a-cluster")
    'side-by-side-and-on-a-cluster'
    """
    return re.sub(r"[^\w-]", "", unquote(anchor).lower())


def _mended(link: re.Match[str], here: Chapter, by_source: Mapping[str, Chapter]) -> str:
    """A link to a notebook or to the manual, led to its page. Only its text, if there is none."""
    there = by_source.get(PurePosixPath(unquote(link["path"])).name) if link["path"] else here
    if there is None:
        return link["text"]
    target = there.page
    if link["anchor"]:
        anchors = {_as_on_github(heading.anchor): heading.anchor for heading in there.headings}
        written = unescape(link["anchor"])
        target += "#" + anchors.get(_as_on_github(written), written)
    return f'<a href="{escape(target)}">{link["text"]}</a>'


def _menu_item(chapter: Chapter, here: Chapter) -> str:
    """A link to the chapter. If the reader is there, its sections follow."""
    link = _link(chapter.page, chapter.title)
    if chapter is not here:
        return f"<li>{link}</li>"
    sections = "".join(
        f"<li>{_link('#' + heading.anchor, heading.name)}</li>"
        for heading in chapter.headings
        if heading.level == 2
    )
    return f'<li aria-current="page">{link}<ul>{sections}</ul></li>'


def _menu(cover: Chapter, parts: Mapping[str, Sequence[Chapter]], here: Chapter) -> str:
    """The contents, and the bar that opens them in a narrow window.

    They are open while they are the address's target, so any link closes them, with no script.
    """
    contents = f"<p>{_link(cover.page, cover.title)}</p>"
    for name, part in parts.items():
        items = "".join(_menu_item(chapter, here) for chapter in part)
        contents += f"<p>{name}</p><ul>{items}</ul>"
    return (
        f'<nav class="menu" id="book-contents" aria-label="Contents">{contents}</nav>'
        '<div class="bar" id="book-bar"><a class="open" href="#book-contents">Contents</a>'
        '<a class="close" href="#book-bar">Close the contents</a></div>'
    )


def _neighbours(book: Sequence[Chapter], k: int) -> str:
    """The links from chapter `k` to those before and after it."""
    before = _link(book[k - 1].page, f"← {book[k - 1].title}") if k > 0 else ""
    after = _link(book[k + 1].page, f"{book[k + 1].title} →") if k + 1 < len(book) else ""
    return f'<nav class="neighbours"><span>{before}</span><span>{after}</span></nav>'


def _write_page(path: Path, title: str, body: str) -> None:
    style = _STYLE + HtmlFormatter().get_style_defs(".highlight")
    page = (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{style}</style></head>"
        f"<body>{body}<script>{_SCRIPT}</script></body></html>\n"
    )
    write_atomically(path, page.encode())


def write_book(paths: Sequence[Path], folder: Path, student: bool = False) -> Path:
    """Write the book, with the notebooks at `paths` as its chapters. Returns its first page.

    For a `student`, the solutions are left out.
    """
    cover = chapters.cover()
    notebooks = [chapters.of_notebook(path, folder, student) for path in paths]
    pages = {Path(page.source).stem: page for page in chapters.manual()}
    appendix = [pages.pop(name) for name in bundle.APPENDIX]
    manual = [*pages.values(), chapters.public_calls()]
    parts = {"Chapters": notebooks, "Manual": manual, "Appendix": appendix}
    book = [cover, *notebooks, *manual, *appendix]
    by_source = {chapter.source: chapter for chapter in book}
    for k, chapter in enumerate(book):
        menu = _menu(cover, parts, chapter)
        mend = partial(_mended, here=chapter, by_source=by_source)
        text = narrow.fitted(_LINK_TO_A_SOURCE.sub(mend, chapter.body))
        body = f"{menu}<main>{text}{_neighbours(book, k)}</main>"
        _write_page(folder / chapter.page, chapter.title, body)
    write_atomically(folder / _HEADLINE, (chapters.DOCS / _HEADLINE).read_bytes())
    return folder / cover.page


def export(source: Path, folder: Path, student: bool = False) -> Path:
    """The same for all the notebooks in the folder `source`."""
    return write_book(bundle.notebooks(source), folder, student)
