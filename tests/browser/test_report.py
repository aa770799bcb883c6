"""The report, opened and printed in a real browser: its first page is what was on the screen."""

import json
import os
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import lfp
from tests.browser.driver import fetch, press, settle, upload
from tests.browser.looks import faults
from tests.many_types import many_types
from tests.support import ROOT, task
from workbench import exports
from workbench.decisions import topics
from workbench.findings.finding import Finding

RENAULT = ROOT.parent / "shared/reference/renault"
LONGEST = 6000  # pixels


def advice(page):
    """What Plan says, once it has finished: its sentence, its figures and its assumptions."""
    expect(page.get_by_text(re.compile("A container lasts|that takes prices"))).to_be_visible(
        timeout=120_000
    )
    for _ in range(2):  # the end of one piece of work starts the next
        expect(page.get_by_role("main").get_by_role("button", name="Stop")).to_have_count(
            0, timeout=120_000
        )
        settle(page)
    parts = "h2, [data-testid=stMetricValue], [data-testid=stMetricDelta], [class*=st-key-assumes]"
    lines = [
        one.splitlines()[0] for one in page.get_by_role("main").locator(parts).all_inner_texts()
    ]
    return [re.sub("[\u2060\ufeff]", "", line).strip() for line in lines]


def sheets_of_its_first_page(page):
    page.add_style_tag(content="body > :not(header) { display: none } header { break-after: auto }")
    return len(re.findall(rb"/Type /Page\b", page.pdf(format="A4")))


def survives_a_reload_and_leads_the_report(page, visit, folder, name):
    said = advice(page)
    assert len(said) >= 10 and faults(page) == []
    page.look(f"{name}-plan")
    page.reload()
    assert advice(page) == said
    press(page, "Download")
    report = visit(fetch(page, "Report with charts", folder).as_uri(), width=1024)
    first = report.locator("header")
    words = " ".join(first.inner_text().split())
    for line in said:
        label, _, rest = line.partition(". ")
        assert label in words and rest in words
    expect(first.locator(".chart")).to_have_count(1)
    assert report.evaluate("document.body.scrollHeight") < LONGEST and faults(report) == []
    report.look(f"{name}-report")
    if screenshots := os.environ.get("LFP_SCREENSHOTS"):
        report.pdf(path=Path(screenshots, f"{name}.pdf"), format="A4")
    assert sheets_of_its_first_page(report) == 1
    return said


def test_the_demo_from_its_upload_to_the_report(server, visit, demo, tmp_path):
    lfp.write(demo.replace(name="Line 4"), sheet := tmp_path / "line.xlsx")
    page = visit(f"{server.url}/data")
    upload(page, sheet)
    expect(page.get_by_text("3 container types and 6 periods")).to_be_visible()
    page.reload()
    press(page, "Save and solve")
    said = survives_a_reload_and_leads_the_report(page, visit, tmp_path, "demo")
    assert re.fullmatch(r"Repack \d+ parts and buy .*, to save about €1,3\d0,000 a year\.", said[0])


@pytest.mark.skipif(not RENAULT.exists(), reason="Renault's lists are not at hand")
def test_a_raw_list_from_its_upload_to_the_report(server, visit, history, tmp_path):
    recipe = json.loads((RENAULT / "set_up.json").read_text())
    source = lfp.io.open_source(RENAULT / "C_CA.csv")
    history.save_recipe(source.shape, recipe, lfp.read(RENAULT / "C_CA.csv", recipe=recipe))
    page = visit(f"{server.url}/data")
    upload(page, RENAULT / "C_CA.csv")
    expect(page.get_by_text("23 container types and 40 periods")).to_be_visible()
    page.look("renault-data")
    page.reload()
    press(page, "Save and solve")
    expect(page.get_by_text("Backtest, with nothing bought")).to_be_visible(timeout=120_000)
    said = survives_a_reload_and_leads_the_report(page, visit, tmp_path, "renault")
    assert any("The fleet is assumed" in line for line in said)


def test_it_draws_offline_offers_no_upload_and_prints_every_decision_on_one_page(visit, tmp_path):
    job = task(many_types(200, 173, 8), gap=0.05)
    sentence = "A sentence as long as that of a target, with both its ways and their prices. " * 3
    findings = [Finding(topic, "A decision", sentence, context="As given.") for topic in topics()]
    (file := tmp_path / "report.html").write_bytes(
        exports.export(job, job.run(), ".html", findings)
    )
    page, requests = visit("about:blank", width=1024), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(file.as_uri())
    expect(page.locator(".chart").last.locator(".point").first).to_be_visible()
    buttons = page.locator(".modebar").first.locator(".modebar-btn")
    titles = " ".join(buttons.evaluate_all("all => all.map(one => one.dataset.title)")).lower()
    assert "download plot" in titles and "share" not in titles and "cloud" not in titles
    assert requests == [file.as_uri()] and faults(page) == []
    assert sheets_of_its_first_page(page) == 1
