"""What the book holds: its cover, the notebooks, the manual and the public calls, each as HTML."""

import inspect
import re
from collections.abc import Callable, Iterator
from html import unescape
from pathlib import Path
from typing import NamedTuple

from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

import helpers as h
import pd_gldpc as pg
from pd_gldpc.book import answers
from pd_gldpc.book.controls import draw_controls
from pd_gldpc.book.narrow import without_tags
from pd_gldpc.running.bundle import APPENDIX, DOCS
from pd_gldpc.running.execution import without

MANUAL = [  # its pages in DOCS, in reading order
    "installing",
    "designs",
    "misprints",
    "sweeps",
    "files",
    "long-runs",
    "best-code",
    "gaussian",
    "teaching",
    "speed",
    "reference",
    *APPENDIX,
]

_NOTICE = """<aside>Sliders and answer boxes work here, if scripts are on. To change a setting or
to run code, open the notebook itself.</aside>"""
_HEADING = re.compile(
    r"""
    <h(?P<level>\d)\ id="(?P<anchor>[^"]*)">  # <h2 id="The-map">
    (?P<name>.*?)                             # The map
    <a\ class="anchor-link"                   # nbconvert ends every heading with such a link
    """,
    re.VERBOSE,
)


class Heading(NamedTuple):
    """A heading as plain text, and the anchor by which a link reaches it."""

    level: int  # 1 for a title, 2 for a section, and so on
    anchor: str
    name: str


class Chapter(NamedTuple):
    """One page of the book, before its links are mended and its menus are added."""

    source: str  # the name of the file that it comes from, by which other pages link to it
    page: str  # the name of the file that it becomes
    body: str

    @property
    def headings(self) -> list[Heading]:
        """Its headings, from top to bottom."""
        return [
            Heading(int(found["level"]), unescape(found["anchor"]), without_tags(found["name"]))
            for found in _HEADING.finditer(self.body)
        ]

    @property
    def title(self) -> str:
        """Its first title, or its file's name if it has none."""
        titles = (heading.name for heading in self.headings if heading.level == 1)
        return next(titles, Path(self.source).stem)


class _Renderer(IPythonRenderer):
    """Writes maths as MathML, which browsers show by themselves, and links `docs/PAGE.md`."""

    def inline_math(self, body: str) -> str:
        return convert(body)

    def block_math(self, body: str) -> str:
        # latex2mathml lays out align* as a table, but would print the "&" of aligned.
        return convert(body.replace("{aligned}", "{align*}"), display="block")

    def codespan(self, text: str) -> str:
        html = str(super().codespan(text))
        is_manual_page = re.fullmatch(r"docs/[\w-]+\.md", text)
        return f'<a href="{text}">{html}</a>' if is_manual_page else html


def _html_of(markdown: str) -> str:
    return MarkdownWithMath(renderer=_Renderer(escape=False)).render(markdown)


def _for_reading(cells: list[NotebookNode]) -> Iterator[NotebookNode]:
    """The cells with their solutions folded, and without what needs a running kernel."""
    for cell in cells:
        tags = cell.metadata.get("tags", [])
        if "solution" in tags:
            yield new_markdown_cell(answers.solution(cell))
        elif "control" in tags:
            yield new_markdown_cell(cell.source)
        elif "exercise" in tags and "check(" in cell.source:
            yield new_markdown_cell(answers.exercise(cell))
        elif "skip-execution" not in tags and "needs-kernel" not in tags:
            yield cell


def of_notebook(path: Path, folder: Path, student: bool = False) -> Chapter:
    """An executed notebook. The pictures of its controls go to `folder`."""
    notebook = without(path, ["solution"] if student else [])
    draw_controls(notebook.cells, folder)
    notebook.cells = list(_for_reading(notebook.cells))
    notebook.nbformat_minor = 5  # the new cells have ids, which older versions do not allow
    exporter = HTMLExporter(
        template_name="basic", exclude_input_prompt=True, exclude_output_prompt=True
    )
    exporter.register_filter("markdown2html", _html_of)
    body, _ = exporter.from_notebook_node(notebook)
    return Chapter(path.name, f"{path.stem}.html", _NOTICE + body)


def _of_markdown(source: str, page: str, markdown: str) -> Chapter:
    return Chapter(source, page, f'<div class="prose">{_html_of(markdown)}</div>')


def cover() -> Chapter:
    """The page on which the book opens."""
    path = Path(__file__).with_name("cover.md")
    return _of_markdown(path.name, "index.html", path.read_text("utf-8"))


def manual() -> list[Chapter]:
    """The pages of the manual. Their prefix keeps them apart from a notebook of the same name."""
    paths = [DOCS / f"{name}.md" for name in MANUAL]
    return [
        _of_markdown(path.name, f"manual-{path.stem}.html", path.read_text("utf-8"))
        for path in paths
    ]


def _entry(name: str, value: Callable[..., object]) -> str:
    """The call without its annotations, and the docstring as `help` shows it."""
    parameters = inspect.signature(value).parameters.values()
    plain = inspect.Signature([item.replace(annotation=item.empty) for item in parameters])
    return f"## {name}\n\n`{name}{plain}`\n\n```text\n{inspect.getdoc(value)}\n```"


def public_calls() -> Chapter:
    """A page with every public function and class."""
    public = {f"h.{name}": getattr(h, name) for name in dir(h)}
    public |= {f"pg.{name}": getattr(pg, name) for name in pg.__all__}
    public |= {f"pg.awgn.{name}": getattr(pg.awgn, name) for name in pg.awgn.__all__}
    names = sorted(filter(lambda name: callable(public[name]), public), key=str.lower)
    texts = ["# Every public call", *(_entry(name, public[name]) for name in names)]
    return _of_markdown("api.html", "api.html", "\n\n".join(texts))
