"""The History page, in a real browser."""

from playwright.sync_api import expect

from tests.browser.driver import (
    fetch,
    press,
    tick_row,
    type_in,
)
from tests.support import TINY, start, task, until


def test_history_annotates_filters_repeats_and_deletes(server, visit, history, tiny, tmp_path):
    id = history.add_run(job := task(tiny, model="mod3"), job.run())
    page = visit(f"{server.url}/history?run={id}")
    press(page, "Name, tags and note")
    page.get_by_label("Tags, with commas between").fill("review")
    press(page, "Save")
    page.keyboard.press("Escape")
    page.look("one-run")
    press(page, "Run again")
    until(
        lambda: [(run.cost, run.settings.model) for run in history.runs()].count((50, "mod3")) == 2
    )
    press(page, "All runs")
    type_in(page, "Text", "review")
    expect(page.get_by_text("1 run", exact=True)).to_be_visible()
    assert id in fetch(page, "Export the list", tmp_path).read_text()
    tick_row(page, 0)
    press(page, "Delete")
    assert history.result(id)
    press(page, "Yes, delete")
    expect(page.get_by_text("0 runs", exact=True)).to_be_visible()
    assert history.result(id) is None


def test_eight_solves_beside_an_open_dashboard_are_all_recorded(server, visit, history):
    page = visit(f"{server.url}/history")
    solves = [start("solve", TINY, "--seed", seed) for seed in range(8)]
    while any(solve.poll() is None for solve in solves):
        page.reload()
        expect(page.get_by_role("tab", name="Runs")).to_be_visible()
    assert [(solve.communicate()[1].count("Warning"), solve.returncode) for solve in solves] == [
        (0, 0)
    ] * 8
    assert sorted(run.settings.seed for run in history.runs()) == list(range(8))
    page.reload()
    expect(page.get_by_text("8 runs", exact=True)).to_be_visible()
