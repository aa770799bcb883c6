"""The Plan page, and what surrounds every page, in a real browser."""

import re

from playwright.sync_api import expect

import lfp
from lfp.tables.comparison import options
from lfp.tables.view import View
from tests.browser.driver import (
    Server,
    choose,
    go,
    metric,
    open_tab,
    press,
    type_in,
)
from tests.many_types import many_types
from tests.support import NASTY, nasty_plant
from workbench.wording import Money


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
    expect(sliders).to_have_count(7)
    seen = sliders.get_by_test_id("stWidgetLabel").all_inner_texts()
    heard = [one.get_attribute("aria-label") for one in sliders.get_by_role("slider").all()]
    for names in (seen, heard):
        assert [re.sub("[\u2060\ufeff]", "", name) for name in names[1:6]] == NASTY
    type_in(page, "Scenario name", odd := ":red[x] :smile: $a$ www.example.com -> **b**")
    press(page, "Save")
    page = visit(f"{server.url}/history?run={history.runs()[0].id}")
    assert page.locator("h2").inner_text().replace("\u2060", "").rpartition(": ")[0] == odd
    expect(page.locator("h2 a, h2 strong, h2 .katex, img[src=b]")).to_have_count(0)


def test_a_damaged_history_still_gives_the_plan(home, visit):
    home.mkdir()
    (home / "history.duckdb").write_text("not a database")
    with Server(home) as server:
        page = visit(server.url)
        expect(page.get_by_text("Nothing is being saved.")).to_be_visible()
        expect(page.get_by_text("Proven optimal")).to_be_visible()
    assert (home / "history.duckdb").read_text() == "not a database"


def test_the_plan_says_what_arrives_what_stands_where_and_why(server, visit, demo):
    result, page = lfp.solve(demo), visit(server.url)
    view = View.of(demo, lfp.Scenario(), result)
    expect(page.get_by_role("heading", name=re.compile("saves about €.* a year"))).to_be_visible()
    expect(metric(page, "Holds in")).to_contain_text("% of weeks")
    type_in(page, "Find a part", result.plan[0].item)
    expect(page.locator(".bartext")).to_have_text([str(n) for n in result.plan[0].deliveries if n])

    heavy = next(row for row in range(191) if options(view, row)["Why"].str.contains("weigh").any())
    open_tab(page, "One part")
    type_in(page, "Find a part", demo.items[heavy].id)
    expect(page.get_by_role("cell", name=re.compile("Not possible: .*weigh")).first).to_be_visible()
    expect(page.get_by_text(f"Its kanban is {view.parts['Kanban'][heavy]} ")).to_be_visible()

    fullest = view.space.loc[(view.space["Used"] / view.space["Limit"]).idxmax()]
    open_tab(page, "Stations")
    expect(page.get_by_text(f"{fullest['Station']} holds 16 parts")).to_be_visible()
    open_tab(page, "Limits")
    expect(page.get_by_text("is the dearest limit")).to_be_visible()
    racks = page.locator(".st-key-space-use")
    expect(racks.locator(".ytick").first).to_have_text(fullest["Station"])
    expect(page.locator(".legendtext", has_text="Waiting at the line")).to_be_visible()
    expect(page.locator(".st-key-Load-use .barlayer .point")).to_have_count(6)


def test_choices_that_rest_on_an_estimate_are_counted_and_can_be_dropped(server, visit, history):
    history.add_plant(plant := many_types(60, 20, 5))
    count = View.of(plant, lfp.Scenario(), lfp.solve(plant)).parts["Estimated"].sum()
    page = visit(f"{server.url}/?plant={plant.digest[:8]}")
    expect(page.get_by_text(f"The capacity is an estimate for {count} parts")).to_be_visible()
    choose(page, "Show only", "Estimated capacities")
    expect(page.get_by_text(f"Parts 1 to {count} of {count}.")).to_be_visible()
    press(page, "Plan without estimates")
    without = lfp.solve(plant, {"ignore": ["estimated"]})
    expect(page.get_by_text("What-if: ignore estimated capacities")).to_be_visible()
    expect(metric(page, "Total cost")).to_have_text(Money.of(plant)(without.cost))
