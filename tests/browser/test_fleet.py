"""The Fleet page, in a real browser."""

from playwright.sync_api import expect

from tests.browser.driver import metric, open_tab, press


def test_every_question_about_the_fleet_gets_its_answer(server, visit):
    page = visit(f"{server.url}/fleet")
    expect(page.get_by_role("heading", name="Growing to")).to_be_visible()
    expect(page.get_by_role("heading", name="is the dearest limit")).to_be_visible()
    open_tab(page, "Smallest fleet")
    expect(page.get_by_text("No smaller fleet works.")).to_be_visible()
    expect(metric(page, "Demand can grow by")).to_contain_text("%")
    open_tab(page, "Sweeps")
    press(page, "Solve 41 cases")
    expect(page.get_by_text("Kept in the History.")).to_be_visible()
