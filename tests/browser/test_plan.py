"""The Plan page, and what surrounds every page, in a real browser."""

import re

from playwright.sync_api import expect

from tests.browser.driver import (
    Server,
    go,
    open_tab,
    press,
    type_in,
)
from tests.support import NASTY, nasty_plant


def test_a_user_s_text_stays_text(server, visit, history):
    history.add_plant(plant := nasty_plant())
    page = visit(f"{server.url}/?plant={plant.digest[:8]}")
    expect(page.get_by_role("heading", name=plant.name)).to_be_visible()
    for name in NASTY:
        expect(page.locator(".legendtext").get_by_text(name, exact=True)).to_be_visible()
    open_tab(page, "One part")
    expect(page.get_by_role("cell", name="![a](b)", exact=True)).to_be_visible()
    go(page, "What-if")
    sliders = page.get_by_test_id("stSlider")
    seen = sliders.get_by_test_id("stWidgetLabel").all_inner_texts()
    heard = [one.get_attribute("aria-label") for one in sliders.get_by_role("slider").all()]
    for names in (seen, heard):
        assert [re.sub("[\u2060\ufeff]", "", name) for name in names[1:6]] == NASTY
    type_in(page, "Scenario name", odd := ":red[x] :smile: $a$ www.example.com -> **b**")
    press(page, "Save")
    page = visit(f"{server.url}/history?run={history.runs()[0].id}")
    assert page.locator("h2").inner_text().replace("\u2060", "") == odd
    expect(page.locator("h2 a, h2 strong, h2 .katex, img[src=b]")).to_have_count(0)


def test_a_damaged_history_still_gives_the_plan(home, visit):
    home.mkdir()
    (home / "history.duckdb").write_text("not a database")
    with Server(home) as server:
        page = visit(server.url)
        expect(page.get_by_text("Nothing is being saved.")).to_be_visible()
        expect(page.get_by_text("Proven optimal")).to_be_visible()
    assert (home / "history.duckdb").read_text() == "not a database"
