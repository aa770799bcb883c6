"""The HTML report, opened and printed in a real browser."""

from playwright.sync_api import expect

from tests.browser.looks import faults
from tests.many_types import many_types
from tests.support import task
from workbench import exports
from workbench.decisions import topics
from workbench.findings.finding import Finding

A4 = 273 / 25.4 * 96  # pixels between the margins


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
    page.emulate_media(media="print")
    assert page.locator("header").evaluate("one => one.getBoundingClientRect().height") < A4
