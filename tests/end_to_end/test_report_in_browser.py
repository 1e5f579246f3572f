"""Reports, opened from disk in headless Chromium."""

import io
import os
import re
import shutil
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.image import imread
from playwright.sync_api import sync_playwright
from sample_result import AWKWARD, sample_result

from isobase import motions
from isobase.units import g

TITLE = "</title><img src=x onerror=alert(1)> {{ 7 * 7 }} $a^$ 隔震"
FILE_NAME = "<b onclick=alert(2)> $x_$ & 地震波.csv"
STUDY = f"""
title = "{TITLE}"
project = 2417
author = "A. Author"
checker = "<i>校核</i>"
date = 2026-03-31

[model]
kind = "isolation-layer"
x = [-3, 3]
y = [-3, 3]
mass = "800 t"
bearing = {{ k1 = "9262 kN/m", k2 = "926 kN/m", yield_force = "90.4 kN" }}

[analysis]
kind = "time-history"
x = {{ file = "{FILE_NAME}", units = "m/s^2" }}
"""


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None and os.environ.get("CI") != "true":
        pytest.skip("needs chromium on PATH")
    assert chromium, "CI must have chromium on PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


def visit(browser, path):
    """The loaded page, with whatever it asked for and whatever went wrong in it."""
    page = browser.new_context(offline=True).new_page()
    seen = SimpleNamespace(page=page, requests=[], faults=[])
    page.on("request", lambda request: seen.requests.append(request.url))
    page.on("pageerror", seen.faults.append)
    page.on("console", lambda message: seen.faults.append(message.text))
    page.on("dialog", lambda dialog: (seen.faults.append(dialog.message), dialog.dismiss()))
    page.goto(path.as_uri())
    return seen


@pytest.mark.skipif(os.name == "nt", reason="Windows allows no markup in a file's name")
def test_a_run_gives_a_self_contained_report(browser, cli, tmp_path):
    record = motions.generated_record(1, pga=0.3 * g, duration=8)
    np.savetxt(tmp_path / FILE_NAME, np.column_stack([record.times, record.acceleration]), delimiter=",")
    (tmp_path / "study.toml").write_text(STUDY, encoding="utf-8")
    done = cli("run", "study.toml", "--out", "out")
    assert done.returncode == 0, done.stderr
    plots = list((tmp_path / "out").glob("*.png"))
    alone = (tmp_path / "out" / "report.html").rename(tmp_path / "sent-on.html")

    seen = visit(browser, alone)
    page = seen.page
    assert (seen.requests, seen.faults) == ([alone.as_uri()], [])
    assert page.title() == page.inner_text("h1") == TITLE
    assert FILE_NAME.removesuffix(".csv") in page.inner_text("#inputs")
    assert page.locator("script, [onerror], [onclick]").count() == 0
    order = page.eval_on_selector_all("section", "sections => sections.map(section => section.id)")
    assert " ".join(order) == (
        "governing answer warnings assumptions model plots key-figures tables inputs solver versions"
    )
    cells = page.locator("#title-block td:not(.blank)").all_inner_texts()
    assert cells == ["2417", "2026-03-31", "A. Author", "<i>校核</i>"]
    assert "not checked" in page.inner_text("#governing")

    assert page.locator("#model img").count() >= 1
    assert page.locator("#plots img").count() == page.locator("#plots figure").count() == len(plots) >= 3
    for image in page.locator("img").all():
        assert image.evaluate("image => image.complete && image.naturalWidth > 500")
        colours = imread(io.BytesIO(image.screenshot()))[..., :3]
        assert (np.ptp(colours, axis=2) > 0.2).sum() > 100, "axes and text are grey; data is in colour"


def test_names_in_tables_and_messages_stay_text_and_fit_a_printed_page(browser, tmp_path):
    result = sample_result(problem=AWKWARD, warnings=(AWKWARD, "x" * 400), history=None)
    breakout = '"; } } body { display: none } </style>\\\n' + "隔震" * 200 + "x" * 400
    seen = visit(browser, result.save(tmp_path, title=breakout, project=breakout, author="x" * 400))
    assert seen.page.is_visible("h1")
    assert seen.faults == []
    for section in ("#governing", "#warnings", "#tables"):
        assert AWKWARD in seen.page.inner_text(section)
    seen.page.emulate_media(media="print")
    seen.page.set_viewport_size({"width": 657, "height": 979})  # A4, less the margins
    assert seen.page.evaluate("document.documentElement.scrollWidth") <= 657
    box = re.search(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", seen.page.pdf(prefer_css_page_size=True))
    assert [float(points) * 25.4 / 72 for points in box.groups()] == pytest.approx([210, 297], abs=0.5)


def test_this_browser_would_notice_a_request_and_a_script_error(browser, tmp_path):
    (tmp_path / "bad.html").write_text('<img src="absent.png"><script>absent()</script>')
    seen = visit(browser, tmp_path / "bad.html")
    assert any(url.endswith("absent.png") for url in seen.requests)
    assert any("absent is not defined" in str(fault) for fault in seen.faults)
