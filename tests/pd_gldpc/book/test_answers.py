"""The book's answer boxes and solutions."""

import re
from math import sqrt

import pytest
from pages import opened
from playwright.sync_api import expect
from typed_answers import TYPED

from helpers.show import exercises
from pd_gldpc.book.book import write_book
from pd_gldpc.running import bundle

pytestmark = pytest.mark.slow

# Every exercise with a box but 1.1, worked out from the book's text with a calculator.
BY_HAND = {
    "1.2": 7,  # the triples of columns that sum to zero, which the text has counted
    "2.1": 2 * 150 / 15 * 4,
    "2.3": 12 - (12 - 4 - 4 / 15) * 3 / 2,
    "3.1": 8 - 1,
    "3.2": 3,  # the lowest degree makes light words commonest
    "3.3": (1 - 2 / 2) - (1 - 1 / 4),
    "4.1": 200 - 3 * 4,
    "4.2": 3 / (188 + 3),
    "5.2": (69 + 2 * 32 / 15) / 16,
    "6.1": sqrt(0.47 * 0.53 / 48000),
    "6.2": 1 - 0.025 ** (1 / 10_000),
    "7.2": 15 * 8,
    "8.1": 2.718**-2,
    "9.1": 10 ** (-1 / 20),
    "10.1": (8 - 4 - 4 / 45) / 8,
    "10.2": 5 * 47,
    "11.1": 3 * 0.4**10 + 20 * 0.4**12,
    "11.2": 2000 * 4**2,
    "12.1": 2 / 70,
    "12.2": 15 * 8 / 15,
    "13.1": 2 * 2 * 2,
}


def reply_to(page, name, typed):
    form = page.locator("form", has_text=f"Your answer to {name} ")
    form.locator("input").fill(typed)
    form.get_by_role("button").click()
    return form.locator("output")


@pytest.mark.browser
def test_every_answer_box_can_be_solved_from_the_book(book, browser):
    everything = "".join(path.read_text("utf-8") for path in book.glob("*.html"))
    assert set(re.findall(r"Your answer to ([\d.]+)", everything)) == {"1.1", *BY_HAND}
    without_a_box = len(exercises.EXERCISES) - len(BY_HAND) - 1
    assert everything.count("This exercise needs Python") == without_a_box

    page = opened(browser, book / "01_background_pexit.html")
    chart = page.locator(".control").last
    slider = chart.get_by_label("erasure")
    while "ends at I = 1.0000" in chart.locator("figure:visible").inner_text():
        last_that_decodes = slider.input_value()
        slider.press("ArrowRight")
    expect(reply_to(page, "1.1", last_that_decodes)).to_have_text("Correct.")

    for name, answer in BY_HAND.items():
        (path,) = book.glob(f"{name.partition('.')[0]:0>2}_*.html")
        if page.url != path.as_uri():
            page.goto(path.as_uri())
        expect(reply_to(page, name, f"{answer:.6f}")).to_have_text("Correct.")


@pytest.mark.browser
def test_an_answer_gets_the_reply_that_the_notebook_gives(book, browser):
    page = opened(browser, book / "index.html")
    for name, text, _ in TYPED:
        (path,) = book.glob(f"{name.partition('.')[0]:0>2}_*.html")
        if page.url != path.as_uri():
            page.goto(path.as_uri())
        assert reply_to(page, name, text).inner_text() == exercises.check(name, text).reply, text


@pytest.mark.browser
def test_two_questions_get_two_boxes_and_a_reply_goes_when_either_changes(book, browser):
    page = opened(browser, book / "01_background_pexit.html")
    prediction = page.get_by_label("Your prediction for 1.1")
    prediction.select_option("above")
    expect(reply_to(page, "1.1", "")).to_contain_text("Not so")
    reply = reply_to(page, "1.1", "0.383")
    expect(reply).to_contain_text("your prediction does not fit")
    prediction.select_option("below")
    expect(reply).to_be_empty()
    page.get_by_label("Your answer to 1.1").press("Enter")
    expect(reply).to_have_text("Correct.")
    page.get_by_label("Your answer to 1.1").press("9")
    expect(reply).to_be_empty()
    expect(page.locator("select")).to_have_count(1)


def test_every_solution_shows_its_answer_and_its_reasons_as_prose(book):
    everything = "".join(path.read_text("utf-8") for path in book.glob("[01]*.html"))
    answers = re.findall(r"<summary>Solution</summary>\s*<p><b>(.*?)</b></p>\s*<p>\w", everything)
    assert len(answers) == len(exercises.EXERCISES)
    assert "The answer is 0.3834, which is below 0.4294." in answers


def test_a_students_book_has_the_hints_and_the_boxes_but_no_solution(tmp_path):
    write_book([bundle.find("02")], tmp_path, student=True)
    page = (tmp_path / "02_pd_construction.html").read_text("utf-8")
    assert page.count("<summary>Hint") == 4 and "Your answer to 2.1" in page
    assert not re.search("Solution|free_share|The answer is", page)
