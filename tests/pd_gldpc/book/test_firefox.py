"""The book's formulas and answer boxes in a real Firefox, at the width of a phone."""

import shutil

import pytest
from pages import FORMULA_FAULTS
from typed_answers import TYPED

from helpers.show import exercises

pytestmark = [pytest.mark.slow, pytest.mark.browser]

ENTER = "\ue007"  # the key, as WebDriver names it
# Marionette's own profile already switches off telemetry and updates.
OFFLINE = {"network.dns.disabled": True, "network.proxy.type": 0}


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    from marionette_driver.marionette import Marionette  # only the slow tests install it

    program = shutil.which("firefox-esr") or shutil.which("firefox")
    assert program, "install Firefox"
    folder = tmp_path_factory.mktemp("firefox")
    driver = Marionette(
        app="fxdesktop",
        bin=program,
        port=0,
        headless=True,
        app_args=["--offline"],
        prefs=OFFLINE,
        workspace=str(folder),
        gecko_log=str(folder / "gecko.log"),
    )
    try:
        driver.start_session()
        yield driver
    finally:
        driver.cleanup()


def open_narrow(firefox, path, folder):
    """Firefox has no window as narrow as a phone, so the page goes into a frame."""
    frame = folder / f"frame_{path.name}"
    frame.write_text(f'<iframe src="{path.as_uri()}" width="360" height="600"></iframe>')
    firefox.navigate(frame.as_uri())
    firefox.switch_to_frame(0)


def test_every_formula_fits_and_is_laid_out(book, firefox, tmp_path):
    paths = [path for path in book.glob("*.html") if "<math" in path.read_text("utf-8")]
    assert paths
    for path in paths:
        open_narrow(firefox, path, tmp_path)
        firefox.execute_script(
            "document.querySelectorAll('main details').forEach((one) => one.open = true)"
        )
        assert firefox.execute_script("return innerWidth") == 360
        assert firefox.execute_script(f"return ({FORMULA_FAULTS})()") == [], path.name


def test_an_answer_gets_the_reply_that_the_notebook_gives(book, firefox, tmp_path):
    for exercise in dict.fromkeys(name for name, _, _ in TYPED):
        (path,) = book.glob(f"{exercise.partition('.')[0]:0>2}_*.html")
        open_narrow(firefox, path, tmp_path)
        form = firefox.find_element("xpath", f"//form[contains(., 'Your answer to {exercise} ')]")
        box, reply = (form.find_element("tag name", tag) for tag in ("input", "output"))
        for text in (text for name, text, _ in TYPED if name == exercise):
            box.clear()
            box.send_keys(text + ENTER)
            assert reply.text == exercises.check(exercise, text).reply, (exercise, text)
