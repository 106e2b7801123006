"""The exported book: as files, and in a browser with no server behind it."""

import re
from html import unescape
from urllib.parse import unquote

import ipywidgets
import nbformat
import pytest
from pages import opened
from playwright.sync_api import expect

from pd_gldpc.book import chapters, controls, every_state
from pd_gldpc.book.book import export, write_book
from pd_gldpc.book.narrow import without_tags
from pd_gldpc.running import bundle

pytestmark = pytest.mark.slow

PHONE = {"width": 360, "height": 740}
LAPTOP = {"width": 1280, "height": 800}


def test_the_book_needs_no_network_and_every_link_leads_somewhere(book):
    pages = {path.name: path.read_text("utf-8") for path in book.glob("*.html")}
    assert len(pages) == len(bundle.notebooks()) + len(chapters.MANUAL) + 2
    for name, page in pages.items():
        assert not re.search(r'(src|href)="http', page) and "No description has been" not in page
        assert all((book / file).is_file() for file in re.findall(r'src="(?!data:)(.*?)"', page))
        assert all((book / file).is_file() for file in re.findall('data-picture="(.*?)"', page))
        assert "$" not in re.sub(r"<pre.*?</pre>|<script>.*|alt=\".*?\"", "", page, flags=re.S), (
            name
        )
        for link in re.findall(r'href="([^"]+)"', page):
            target, _, heading = unquote(unescape(link)).partition("#")
            ids = re.findall(r' id="([^"]+)"', pages[target or name])
            assert not heading or heading in [unquote(unescape(found)) for found in ids], link
    assert all(f'href="{name}"' in pages["index.html"] for name in pages if name != "index.html")
    assert pages["03_theorem_1.html"].count("<summary>Solution") == 4
    assert all(f'id="h.{name}"' in pages["api.html"] for name in ("lift", "Results"))
    assert all(f'id="pg.{name}"' in pages["api.html"] for name in ("anneal", "awgn.decode"))
    assert 'id="h.anneal"' not in pages["api.html"]
    assert '<a href="manual-files.html"><code>docs/files.md' in pages["07_your_own_code.html"]
    assert "<math" in pages["01_background_pexit.html"]
    assert sum(path.stat().st_size for path in book.rglob("*")) < 25e6


def test_no_link_of_the_manual_is_lost_in_the_book(book):
    """A link to a page that is not in the book would become plain text."""
    for name in chapters.MANUAL:
        written = (chapters.DOCS / f"{name}.md").read_text("utf-8")
        page = (book / f"manual-{name}.html").read_text("utf-8")
        text = page[page.index("<main>") : page.index('<nav class="neighbours">')]
        assert text.count("<a href=") == len(re.findall(r"\]\([^)]+\)", written)), name


def test_the_cover_says_how_to_install_and_no_chapter_says_to_run_a_cell(book):
    assert "python run.py lab" in without_tags((book / "index.html").read_text("utf-8"))
    orders = r"(?i)just run|in place of None|run the (?:next )?cell|runs in about|in JupyterLab"
    for path in book.glob("[01]*.html"):
        assert not re.findall(orders, without_tags(path.read_text("utf-8"))), path.name


def test_a_book_of_other_notebooks_has_the_manual_and_no_dead_link(tmp_path):
    text = "# Mine\n\nSee [another](gone.ipynb), [below](#Two,-words).\n\n## Two, words"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)])
    nbformat.write(notebook, tmp_path / "files.ipynb")  # the manual has a page of that name
    folder = export(tmp_path, tmp_path / "book").parent
    assert "See another, <a" in (folder / "files.html").read_text("utf-8")
    assert "alist" in (folder / "manual-files.html").read_text("utf-8")
    for page in folder.glob("*.html"):
        targets = re.findall(r'href="([^"#]+)', page.read_text("utf-8"))
        assert all((folder / target).is_file() for target in targets), page.name


def test_the_pages_on_upgrading_and_contributing_come_last_and_apart(tmp_path):
    cover = write_book([], tmp_path).read_text("utf-8")
    menu = cover[cover.index('<nav class="menu') : cover.index("</nav>")]
    manual, appendix = menu.partition("<p>Manual</p>")[2].split("<p>Appendix</p>")
    assert "manual-files.html" in manual and "api.html" in manual
    assert "upgrading" not in manual and "contributing" not in manual
    last = re.findall(r'href="(.*?)"', appendix)
    assert last == ["manual-upgrading.html", "manual-contributing.html"]
    assert '">Upgrading →' in (tmp_path / "api.html").read_text("utf-8")


@pytest.mark.browser
@pytest.mark.parametrize("viewport", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_it_opens_on_the_title_the_papers_idea_and_the_picture(book, browser, viewport):
    page = opened(browser, book / "index.html", viewport=viewport)
    expect(page.get_by_role("heading", name="Partially doped GLDPC codes")).to_be_in_viewport()
    expect(page.get_by_text("What the paper says")).to_be_in_viewport()
    expect(page.locator("main img")).to_be_in_viewport()
    expect(page.locator("main img")).not_to_have_js_property("naturalWidth", 0)


@pytest.mark.browser
def test_the_contents_stay_beside_the_text_and_lead_into_the_manual(book, browser):
    page = opened(browser, book / "11_best_code.html", viewport=LAPTOP)
    menu = page.locator(".menu:visible")
    beside, text = menu.bounding_box(), page.locator("main").bounding_box()
    assert beside["x"] + beside["width"] <= text["x"]
    expect(menu.get_by_role("link", name="Simulated annealing")).to_have_count(0)  # of chapter 8

    menu.get_by_role("link", name="One call").click()
    expect(page.get_by_role("heading", name="One call")).to_be_in_viewport()
    expect(menu.get_by_role("link", name="11. The best code")).to_be_in_viewport()
    menu.get_by_role("link", name="Which code to take").click()
    page.locator("main").get_by_role("link", name="the code of 5G").click()
    expect(page.get_by_role("heading", name="The code of 5G")).to_be_in_viewport()


@pytest.mark.browser
def test_on_a_phone_the_contents_open_even_without_scripts(book, browser):
    page = opened(browser, book / "03_theorem_1.html", viewport=PHONE, java_script_enabled=False)
    section = page.get_by_role("link", name="Counting codewords", exact=True)
    expect(section).to_be_hidden()
    page.get_by_role("link", name="Contents").click()
    section.click()
    expect(page.get_by_role("heading", name="Counting codewords")).to_be_in_viewport()


@pytest.mark.browser
def test_the_sliders_show_every_state(book, browser):
    page = opened(browser, book / "01_background_pexit.html")
    peeling, chart, _ = page.locator(".control").all()
    shown = peeling.locator("figcaption :visible")
    expect(shown).to_contain_text("at erasure 0.3, after round 5: 0 bits erased")
    peeling.get_by_label("erasure").fill("0.6")
    expect(shown).to_contain_text(re.compile("at erasure 0.6, after round 5: [1-9]"))

    shown, slider = chart.locator("figcaption :visible"), chart.get_by_label("erasure")
    expect(shown).to_contain_text("at erasure 0.42 the staircase ends at I = 1.0000")
    slider.press("Home")
    for hundredths in range(25, 61):  # the threshold is 0.4294
        end = "1.0000" if hundredths < 43 else "0."
        expect(shown).to_contain_text(f"{hundredths / 100:g} the staircase ends at I = {end}")
        slider.press("ArrowRight")
    expect(chart.locator("img")).to_have_attribute("src", re.compile("_0.6.png"))
    expect(chart.locator("img")).not_to_have_js_property("naturalWidth", 0)


@pytest.mark.browser
def test_the_switches_dope_their_columns(book, browser):
    control = opened(browser, book / "03_theorem_1.html").locator(".control")
    for column, verdict in (3, "does not hold"), (0, "holds"):
        control.get_by_label(f"dope column {column}").check()
        expect(control.locator("figcaption :visible")).to_contain_text(f"Theorem 1 {verdict}")


@pytest.mark.browser
def test_it_reads_without_scripts_and_on_a_phone(book, browser):
    page = opened(browser, book / "01_background_pexit.html", java_script_enabled=False)
    expect(page.locator(".control figure:visible")).to_have_count(3)
    expect(page.locator("form:visible")).to_have_count(0)
    page = browser.new_page(offline=True, viewport=PHONE)
    for path in sorted(book.glob("*.html"), reverse=True):
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], path.name
    assert all(cell.bounding_box()["width"] > 300 for cell in page.locator(".verdicts td").all())
    expect(page.locator(".verdicts tbody tr")).to_have_count(9)


def test_a_control_opens_at_the_setting_nearest_to_its_value():
    slider = ipywidgets.FloatSlider(0.42, min=0.1, max=0.6, step=0.1)
    assert every_state._opening_setting(slider) == 0.4


def test_magics_before_a_control_do_not_stop_the_book(tmp_path):
    sources = [
        "%matplotlib inline\nfrom matplotlib import pyplot as plt\n!echo hello\n%time a = 2",
        "%%time\nfrom ipywidgets import Checkbox, widgets\nb = 3",
        "widgets.interact(lambda on: print(a * b * on, len(plt.plot([on]))), on=Checkbox());",
    ]
    cells = list(map(nbformat.v4.new_code_cell, sources))
    cells[-1].metadata.tags = ["control"]
    controls.draw_controls(cells, tmp_path)
    assert re.findall("<span data-state[^>]*>(.*?)<", cells[-1].source) == ["0 1", "6 1"]
    assert {path.suffix for path in tmp_path.rglob("*.*")} == {".png"}


def test_a_cell_that_fails_before_a_control_is_shown(tmp_path):
    cells = list(map(nbformat.v4.new_code_cell, ["1 / 0", "interact(print)"]))
    cells[-1].metadata.tags = ["control"]
    with pytest.raises(ValueError, match="a control needs.*ZeroDivisionError.*drawing_controls"):
        controls.draw_controls(cells, tmp_path)
    assert (tmp_path / "drawing_controls.ipynb").exists()


def test_a_control_that_draws_nothing_is_not_shown_as_prose(tmp_path):
    cell = nbformat.v4.new_code_cell("x = 1", metadata={"tags": ["control"]})
    with pytest.raises(ValueError, match="must call interact"):
        controls.draw_controls([cell], tmp_path)
