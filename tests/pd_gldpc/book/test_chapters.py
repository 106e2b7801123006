"""What becomes of a notebook's cells, and of the public calls, in the book."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from pd_gldpc.book import chapters


def code(source, *tags):
    return new_code_cell(source, metadata={"tags": list(tags)})


@pytest.mark.parametrize(
    ("cell", "start"),
    [
        (code("x = 1", "solution"), "<details><summary>Solution</summary>"),
        (code("<div>knobs</div>", "control"), "<div>knobs</div>"),
        (code('check("1.2", None)', "exercise"), "<div><form hidden"),
        (code('check("5.1", None)', "exercise"), "*This exercise needs Python"),
        (code('check("1.3", None)', "exercise"), "*This exercise needs Python"),
        (code('def f(): ...\ncheck("1.3", f)', "exercise"), "*This exercise needs Python"),
    ],
    ids=["solution", "control", "number", "hard number", "no number", "function"],
)
def test_what_needs_a_kernel_turns_into_text(cell, start):
    (read,) = chapters._for_reading([cell])
    assert read.cell_type == "markdown" and read.source.startswith(start)


def test_other_cells_stay_unless_they_show_nothing_without_a_kernel():
    staying = [code("x = 1"), code("check(x)"), code("x = 2", "exercise")]
    going = [code("x = 3", "skip-execution"), code("x = 4", "needs-kernel")]
    assert list(chapters._for_reading(staying + going)) == staying


def test_a_notebook_becomes_a_page_with_maths_and_outputs_but_no_prompts(tmp_path, monkeypatch):
    def draw_controls(cells, folder):
        cells[-1].source = "<div>knobs</div>"

    monkeypatch.setattr(chapters, "draw_controls", draw_controls)
    result = new_output("execute_result", {"text/plain": "forty-two"}, execution_count=77)
    cells = [
        new_markdown_cell("# Mine\n\n$x^2$, `docs/files.md` and `plain`"),
        new_code_cell("6 * 7", execution_count=77, outputs=[result]),
        code("interact(draw)", "control"),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "mine.ipynb")
    page = chapters.of_notebook(tmp_path / "mine.ipynb", tmp_path)
    assert (page.source, page.page, page.title) == ("mine.ipynb", "mine.html", "Mine")
    assert page.body.startswith("<aside>") and "forty-two" in page.body
    assert "<msup>" in page.body and "<div>knobs</div>" in page.body
    assert '<a href="docs/files.md"><code>' in page.body and 'href="plain"' not in page.body
    assert "[77]" not in page.body


def test_the_manual_has_a_page_for_each_of_its_files():
    pages = {page.source: page.page for page in chapters.manual()}
    assert set(pages) == {path.name for path in chapters.DOCS.glob("*.md")}
    assert pages["files.md"] == "manual-files.html"


def test_the_public_calls_of_both_packages_are_listed_in_the_order_of_the_alphabet():
    page = chapters.public_calls()
    names = [heading.name for heading in page.headings if heading.level == 2]
    assert {"h.lift", "h.Ensemble", "pg.anneal", "pg.awgn.simulate"} < set(names)
    assert names.index("h.design") < names.index("h.Ensemble") < names.index("h.lift")
    assert "<code>h.design(name)</code>" in page.body
