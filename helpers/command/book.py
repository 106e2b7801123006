"""The notebooks as a small book of HTML pages, which needs no network and no scripts."""

import inspect
import re
from collections.abc import Callable, Iterator, Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

import nbformat
from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

import helpers as h
from helpers.support.jsonfile import write_atomically

_API_TITLE = "The helpers package"
_STYLE = """
body { font: 17px/1.55 Georgia, serif; color: #222; max-width: 56em; margin: auto; padding: 1em; }
h1, h2, h3, nav, summary { font-family: sans-serif; line-height: 1.25; }
h2 { margin-top: 1.8em; }
nav { display: flex; justify-content: space-between; gap: 1em; font-size: 14px; margin: 1.5em 0; }
pre, code { font-size: 13px; line-height: 1.35; }
pre { overflow-x: auto; margin: 0.6em 0; }
.highlight pre { background: #f5f5f5; padding: 0.6em; }
.output_subarea, math[display="block"] { overflow-x: auto; }
math[display="block"] { margin: 0.8em 0; padding: 0.2em 0; }
img { max-width: 100%; }
table { border-collapse: collapse; font: 13px/1.4 sans-serif; margin: 0.8em 0; }
th, td { border-bottom: 1px solid #ddd; padding: 0.3em 0.6em; text-align: left; }
blockquote { border-left: 4px solid #E69F00; background: #fdf6e8; margin: 1em 0; padding: 1px 1em; }
summary { cursor: pointer; font-size: 15px; margin: 0.4em 0; }
.anchor-link, .prompt { display: none; }
"""


class Chapter(NamedTuple):
    """A notebook, with the headings that the contents list needs."""

    page: str
    title: str
    sections: list[str]
    notebook: NotebookNode


class _Renderer(IPythonRenderer):
    """Writes maths as MathML, which browsers show by themselves."""

    def inline_math(self, body: str) -> str:
        return convert(body)

    def block_math(self, body: str) -> str:
        return convert(body, display="block")


def _html_of(markdown: str) -> str:
    return MarkdownWithMath(renderer=_Renderer(escape=False)).render(markdown)


def _for_reading(cells: list[NotebookNode]) -> Iterator[NotebookNode]:
    """The cells with their solutions folded, and without what needs a running kernel."""
    for cell in cells:
        tags = cell.metadata.get("tags", [])
        if "solution" in tags:
            listing = f"```python\n{cell.source}\n```"
            folded = f"<details><summary>Solution</summary>\n\n{listing}\n\n</details>"
            yield nbformat.v4.new_markdown_cell(folded)
        elif "skip-execution" not in tags and "needs-kernel" not in tags:
            yield cell


def _chapter(path: Path) -> Chapter:
    notebook = nbformat.read(path, 4)
    notebook.cells, notebook.nbformat_minor = list(_for_reading(notebook.cells)), 5
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    titles, sections = (re.findall(rf"^{marks} (.+)", prose, re.M) for marks in ("#", "##"))
    return Chapter(f"{path.stem}.html", titles[0] if titles else path.stem, sections, notebook)


def _api_entry(name: str, value: Callable[..., object]) -> str:
    """The call without its annotations, and the docstring as `help` shows it."""
    parameters = inspect.signature(value).parameters.values()
    plain = inspect.Signature([item.replace(annotation=item.empty) for item in parameters])
    return f"## {name}\n\n`{name}{plain}`\n\n```text\n{inspect.getdoc(value)}\n```"


def _api_chapter() -> Chapter:
    """A page with every public function and class."""
    public = {f"h.{name}": getattr(h, name) for name in h.__all__}
    public |= {f"h.awgn.{name}": getattr(h.awgn, name) for name in h.awgn.__all__}
    names = sorted(filter(lambda name: callable(public[name]), public), key=str.lower)
    texts = [f"# {_API_TITLE}", *(_api_entry(name, public[name]) for name in names)]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_markdown_cell, texts)))
    return Chapter("api.html", _API_TITLE, names, notebook)


def _link(target: str, text: str) -> str:
    return f'<a href="{escape(target)}">{escape(text)}</a>'


def _sections(chapter: Chapter) -> str:
    links = (_link(f"{chapter.page}#{name.replace(' ', '-')}", name) for name in chapter.sections)
    return f"<ul>{''.join(f'<li>{link}</li>' for link in links)}</ul>"


def _write_page(path: Path, title: str, body: str) -> None:
    style = _STYLE + HtmlFormatter().get_style_defs(".highlight")
    page = (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{style}</style></head><body>{body}</body></html>\n"
    )
    write_atomically(path, page.encode())


def write_book(paths: Sequence[Path], folder: Path) -> Path:
    """Write a page for each notebook, one for the API, and a list of contents, which it returns."""
    chapters = [*map(_chapter, paths), _api_chapter()]
    exporter = HTMLExporter(
        template_name="basic", exclude_input_prompt=True, exclude_output_prompt=True
    )
    exporter.register_filter("markdown2html", _html_of)
    stems = "|".join(re.escape(path.stem) for path in paths)
    for k, chapter in enumerate(chapters):
        body, _ = exporter.from_notebook_node(chapter.notebook)
        body = re.sub(rf'href="({stems})\.ipynb', r'href="\1.html', body)
        before = [_link(other.page, f"← {other.title}") for other in chapters[:k][-1:]]
        after = [_link(other.page, f"{other.title} →") for other in chapters[k + 1 : k + 2]]
        nav = f"<nav>{''.join([*before, _link('index.html', 'Contents'), *after])}</nav>"
        _write_page(folder / chapter.page, chapter.title, nav + body + nav)
    entries = (f"<h3>{_link(c.page, c.title)}</h3>{_sections(c)}" for c in chapters)
    _write_page(folder / "index.html", "Contents", f"<h1>Contents</h1>{''.join(entries)}")
    return folder / "index.html"
