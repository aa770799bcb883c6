"""The Methods page, in a real browser."""

import re

from playwright.sync_api import expect

from store.records import ACTIVE
from tests.browser.driver import (
    choose,
    fetch,
    metric,
    open_tab,
    press,
    type_in,
)
from tests.support import task, until
from workbench.wording import money


def test_launch_watch_reload_stop_and_open_the_plan(server, visit, history, line):
    job = task(line)  # the published problem: under the demo's rules, mod3 finds no plan for long
    history.add_run(job, job.run())
    page = visit(f"{server.url}/methods?plant={line.digest[:8]}")
    type_in(page, "Time limit, seconds", 300)
    press(page, "Launch")
    latest = "() => document.querySelector('.js-plotly-plot')?.data?.[0].x.at(-1)"
    first = until(lambda: page.evaluate(latest))
    until(lambda: (page.evaluate(latest) or 0) > first)
    page.reload()
    expect(page.get_by_text("Running", exact=True)).to_be_visible()
    page.get_by_role("main").get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Stopped", exact=True)).to_be_visible()
    page.get_by_role("link", name="Open plan").click()
    (run,) = [run for run in history.runs() if run.state == "stopped"]
    expect(metric(page, "Total cost")).to_have_text(money(run.cost))
    expect(page.get_by_text(re.compile("Within .* of the optimum"))).to_be_visible()


def test_each_racer_has_a_stop_of_its_own(server, visit, history):
    page = visit(f"{server.url}/methods")
    type_in(page, "Time limit, seconds", 300)
    for model in ("mod1", "mod2"):
        choose(page, "Model", model)
        press(page, "Add to a race")
    press(page, "Start the race")
    stops = page.get_by_role("main").get_by_role("button", name="Stop")
    expect(stops).to_have_count(2)
    stops.first.click()
    expect(stops).to_have_count(1)
    states = {run.settings.model: run.state for run in history.runs() if run.settings.model}
    assert states["mod1"] == "stopped" and states["mod2"] in ACTIVE
    stops.click()
    expect(stops).to_have_count(0)
    expect(page.get_by_text("Stopped", exact=True)).to_have_count(2)
    page.set_viewport_size({"width": 390, "height": 800})
    cells = page.locator(".st-key-racer-1 [data-testid=stColumn]")
    labels = cells.evaluate_all("all => all.map(one => getComputedStyle(one, ':before').content)")
    assert labels[:4] == ['"Run"', '"State"', '"Cost"', '"Bound"']
    cells.last.scroll_into_view_if_needed()
    page.look("race-phone")


def test_a_study_gives_its_tables(server, visit, tmp_path):
    page = visit(f"{server.url}/methods")
    open_tab(page, "Study")
    type_in(page, "Seconds for each run", 2)
    press(page, "Run the study")
    expect(page.get_by_text("Kept in the History.")).to_be_visible()
    expect(
        page.get_by_role("heading", name="has the cheapest plan on 1 of 1 plant")
    ).to_be_visible()
    assert not re.search(r"\blb\b", page.get_by_role("main").text_content())
    page.look("study")
    lines = fetch(page, "CSV", tmp_path).read_text().splitlines()
    assert [line.split(",")[:2] for line in lines[1:3]] == [["mod1", "5921"], ["mod3", "4584"]]
