"""Every page of the book on an upright phone, with all that is folded unfolded."""

import re
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from io import BytesIO
from threading import Event, Thread

import pytest
from matplotlib.image import imread
from pages import FORMULA_FAULTS, opened
from playwright.sync_api import expect

pytestmark = [pytest.mark.slow, pytest.mark.browser]

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True}
LESSON = "01_background_pexit.html"

# Each piece of text that passes the screen's edge, with the whole cell or line that holds it.
CUT_TEXTS = """() => {
  const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  const edge = document.querySelector("main").getBoundingClientRect().right - 15;
  const range = document.createRange();
  const cut = [];
  while (texts.nextNode()) {
    const text = texts.currentNode;
    const passes = (start, length) => {
      range.setStart(text, start);
      range.setEnd(text, start + length);
      return range.getBoundingClientRect().right > edge;
    };
    if (!passes(0, text.length)) continue;
    const words = [...text.data.matchAll(/[^ \\n]+/g)]; // a space may hang over the edge
    if (!words.some((word) => passes(word.index, word[0].length))) continue;
    const holder = text.parentElement.closest("td, th, .line");
    cut.push([holder?.localName, (holder ?? text).textContent]);
  }
  return cut;
}"""
# The boxes that hide more than the blank margin of a table's cell.
SCROLLING_BOXES = """() => [...document.querySelectorAll("main *")].filter(
  (box) => getComputedStyle(box).overflowX !== "visible" && box.scrollWidth > box.clientWidth + 9
)"""


def every_page(book, browser):
    """The pages in turn, with no script, since none of this may need one."""
    page = opened(browser, book / "index.html", java_script_enabled=False, **PHONE)
    for path in sorted(book.glob("*.html")):
        page.goto(path.as_uri())
        page.locator("main details").evaluate_all("all => all.forEach((one) => one.open = true)")
        yield page


def has_a_shadow(box):
    """Whether the right edge of `box` is blue, and not white or grey, for most of its height."""
    red, _, blue = imread(BytesIO(box.screenshot()))[:, -4, :3].T
    return (blue - red > 0.2).mean() > 0.5


def top_of(element):
    return element.bounding_box()["y"]


def test_no_prose_no_code_and_no_formula_is_cut(book, browser):
    for page in every_page(book, browser):
        assert page.evaluate("document.documentElement.scrollWidth") == 360, page.url
        assert page.evaluate(FORMULA_FAULTS) == [], page.url
        for holder, text in page.evaluate(CUT_TEXTS):
            assert holder, (page.url, text)
            words = re.findall(r"[A-Za-z]{2,}", text)
            assert holder == "th" or len(words) <= (4 if holder == "td" else 0), (page.url, text)


def test_whatever_scrolls_shows_that_it_does_until_its_end_is_reached(book, browser):
    count = 0
    for page in every_page(book, browser):
        for box in page.evaluate_handle(SCROLLING_BOXES).get_properties().values():
            assert has_a_shadow(box), (page.url, box.inner_text())
            box.evaluate("box => box.scrollLeft = box.scrollWidth")
            assert not has_a_shadow(box), (page.url, box.inner_text())
            count += 1
    assert count


def test_a_card_names_the_column_of_each_of_its_cells(book, browser):
    page = opened(browser, book / "00_start_here.html", **PHONE)
    labels = page.locator(".verdicts tbody tr:last-child td").evaluate_all(
        "cells => cells.map((cell) => getComputedStyle(cell, '::before').content)"
    )
    heads = ["the paper claims", "our verdict", "what we found", "see"]
    assert labels == [f'"{head}: "' for head in heads]


def test_every_picture_offers_to_grow_to_its_full_size(book, browser):
    for page in every_page(book, browser):
        pictures = page.locator("main img")
        expect(page.get_by_text("tap the picture")).to_have_count(pictures.count())
        pictures.evaluate_all("all => all.forEach((picture) => picture.click())")
        widths = pictures.evaluate_all("all => all.map((one) => [one.width, one.naturalWidth])")
        assert all(shown == drawn > 0 for shown, drawn in widths), page.url
        assert page.evaluate("document.documentElement.scrollWidth") == 360, page.url


def test_a_tap_or_the_keyboard_enlarges_a_picture_and_leads_back_to_the_same_place(book, browser):
    page = opened(browser, book / LESSON, **PHONE)
    picture, switch = page.locator("main img").first, page.get_by_label("Enlarge").first
    picture.evaluate("picture => picture.scrollIntoView({block: 'center'})")
    small = picture.bounding_box()
    for toggle in partial(page.touchscreen.tap, 180, small["y"] + 20), partial(switch.press, " "):
        toggle()
        expect(picture).to_have_js_property("width", picture.evaluate("one => one.naturalWidth"))
        assert top_of(picture) == small["y"] and has_a_shadow(picture.locator("../.."))
        toggle()
        expect(switch).not_to_be_checked()
        assert picture.bounding_box() == small


def test_the_contents_open_from_the_end_of_every_page_and_cover_no_heading(book, browser):
    for page in every_page(book, browser):
        bar, menu = page.locator(".bar"), page.get_by_role("navigation", name="Contents")
        place = page.evaluate("scrollTo(0, document.body.scrollHeight), scrollY")
        for is_open in True, False, True:
            page.touchscreen.tap(40, 20)
            expect(menu).to_be_visible(visible=is_open)
            assert page.evaluate("scrollY") == place, page.url
        for section in menu.locator('[href^="#"]').all()[:1]:
            section.tap()
            expect(menu).to_be_hidden()
            heading = page.locator("h2:target")
            expect(heading).to_be_in_viewport()
            assert top_of(heading) >= bar.bounding_box()["height"], page.url


def test_back_leads_to_the_text_and_never_to_the_contents(book, browser):
    page = browser.new_page(offline=True, viewport={"width": 390, "height": 740}, has_touch=True)
    for name in "index.html", "01_background_pexit.html":
        page.goto((book / name).as_uri())
    for _ in range(3):  # open, close, open
        page.touchscreen.tap(40, 20)
    menu = page.get_by_role("navigation", name="Contents")
    menu.get_by_role("link", name="2. Partial doping").tap()
    page.wait_for_url("**/02_*")
    page.go_back()
    expect(menu).to_be_hidden()
    page.go_back()
    assert page.url.endswith("index.html")


@pytest.fixture
def slow_site(book):
    """The book's address on a server, and an event without which that holds back its answers."""
    flowing = Event()

    class Handler(SimpleHTTPRequestHandler):
        def do_GET(self):
            flowing.wait()
            super().do_GET()

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=book)) as server:
        Thread(target=server.serve_forever).start()
        flowing.set()
        yield f"http://127.0.0.1:{server.server_port}", flowing
        flowing.set()
        server.shutdown()


def test_on_a_slow_connection_a_picture_stays_and_the_text_keeps_still(slow_site, browser):
    address, flowing = slow_site
    page = browser.new_page(**PHONE)
    page.goto(f"{address}/{LESSON}")
    for control in page.locator(".control").all():
        picture, slider = control.locator("img:visible"), control.get_by_label("erasure")
        control.scroll_into_view_if_needed()
        opening, room = picture.get_attribute("src"), control.bounding_box()
        flowing.clear()
        for key in ["Home", *["ArrowRight"] * 5, "End"]:
            slider.press(key)
            assert picture.evaluate("one => one.complete && one.naturalWidth > 0")
            assert control.bounding_box() == room
        expect(picture).to_have_attribute("src", opening)
        expect(picture).to_have_css("opacity", "0.5")  # since it no longer fits the slider
        flowing.set()
        expect(picture).to_have_attribute("src", re.compile(f"_{slider.input_value()}[_.]"))
        expect(picture).to_have_css("opacity", "1")
        assert control.bounding_box() == room


def test_after_back_a_slider_and_its_picture_agree(book, browser):
    page = opened(browser, book / LESSON, **PHONE)
    chart = page.locator(".control").nth(1)
    chart.get_by_label("erasure").press("End")
    page.locator(".neighbours a").last.click()
    page.wait_for_url("**/02_*")
    page.go_back()
    page.wait_for_timeout(200)  # a browser restores a form only after the page has loaded
    value = chart.get_by_label("erasure").input_value()
    expect(chart.locator("img:visible")).to_have_attribute("src", re.compile(f"_{value}.png"))
    assert f"at erasure {value} " in chart.inner_text()
