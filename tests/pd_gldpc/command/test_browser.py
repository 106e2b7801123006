"""JupyterLab in headless Chromium, on loopback."""

import json
import os
import secrets
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

import helpers as h
from pd_gldpc.running import bundle

pytestmark = pytest.mark.browser


@pytest.fixture
def lab(tmp_path):
    bundle.copy(tmp_path)
    folders = ["RUNTIME_DIR", "CONFIG_DIR"]
    environment = os.environ | {f"JUPYTER_{name}": str(tmp_path / name) for name in folders}
    token = secrets.token_hex()
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        "--expose-app-in-browser",
        f"--IdentityProvider.token={token}",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(
        command, cwd=tmp_path, env=environment, stderr=subprocess.DEVNULL
    ) as server:
        try:
            for _ in range(600):
                time.sleep(0.1)
                if found := list(tmp_path.glob("RUNTIME_DIR/jpserver-*-open.html")):
                    break
            assert found, "JupyterLab did not start"
            (info,) = tmp_path.glob("RUNTIME_DIR/jpserver-*.json")
            yield json.loads(info.read_text())["url"] + "lab/tree/{}?token=" + token
        finally:
            server.terminate()


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1200, "height": 24000})
    page.set_default_timeout(120_000)
    return page


def run_all(page, address):
    page.goto(address)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
    )
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")


def test_the_playground_answers_its_switches_and_its_matrix(lab, page):
    run_all(page, lab.format("07_your_own_code.ipynb"))
    panel = page.locator(".playground")
    expect(panel).to_contain_text("Theorem 1 does not hold", timeout=120_000)
    picture = panel.locator("img").get_attribute("src")
    panel.get_by_label("dope 0", exact=True).check()
    expect(panel).to_contain_text("rate 0.4556", timeout=120_000)
    expect(panel).to_contain_text("Theorem 1 holds")
    expect(panel.locator("img")).not_to_have_attribute("src", picture, timeout=60_000)
    panel.get_by_label("puncture 0", exact=True).check()
    expect(panel).to_contain_text("rate 0.4970", timeout=60_000)
    for switch in "dope 0", "puncture 0":
        panel.get_by_label(switch, exact=True).uncheck()
    panel.locator("textarea").fill("3 3")
    panel.locator("textarea").blur()
    expect(panel).to_contain_text("rate 0.5000, threshold 0.4294", timeout=60_000)

    matrix = panel.locator("textarea")
    matrix.fill("\n".join(" ".join(map(str, row)) for row in h.design("C2 8x16").base))
    matrix.blur()
    expect(panel.get_by_label("puncture 15")).to_be_visible(timeout=60_000)
    assert matrix.evaluate("box => box.scrollHeight <= box.clientHeight")  # so no row has wrapped
    is_whole = "labels => labels.every(label => label.scrollWidth <= label.clientWidth)"
    assert panel.locator(".widget-checkbox label").evaluate_all(is_whole)


def test_maths_renders_and_the_slider_redraws_the_exit_chart(lab, page):
    run_all(page, lab.format("01_background_pexit.ipynb"))
    page.wait_for_selector("mjx-container")
    chart = page.locator(".widget-interact", has_text="staircase").first
    expect(chart).to_contain_text(
        "at erasure 0.42 the staircase ends at I = 1.0000", timeout=120_000
    )
    picture = chart.locator("img").get_attribute("src")
    chart.locator(".noUi-handle").press("ArrowRight")
    expect(chart).to_contain_text("at erasure 0.43 the staircase ends at I = 0.", timeout=60_000)
    assert chart.locator("img").get_attribute("src") != picture
    assert page.locator("mjx-merror").count() == 0
    peeling = page.locator(".widget-interact", has_text="after round")
    expect(peeling).to_contain_text("at erasure 0.3, after round 5: 0 bits erased")
