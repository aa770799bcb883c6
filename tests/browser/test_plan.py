"""The Plan page, and what surrounds every page, in a real browser."""

import re

from playwright.sync_api import expect

import lfp
from lfp.analysis.outlook import long_run_cost
from lfp.tables.comparison import options
from lfp.tables.view import View
from tests.browser.driver import (
    Server,
    go,
    metric,
    open_tab,
    press,
    switch,
    type_in,
)
from tests.browser.tutorial import change
from tests.lfp.analysis.test_recommend import priced
from tests.support import NASTY, nasty_plant
from workbench.wording import Money


def says(page, words):
    expect(page.get_by_text(words).first).to_be_visible()


def test_a_user_s_text_stays_text(server, visit, history):
    history.add_plant(plant := nasty_plant())
    page = visit(f"{server.url}/?plant={plant.digest[:8]}")
    expect(page.get_by_role("heading", name=plant.name)).to_be_visible()
    open_tab(page, "Feeding chart")
    for name in NASTY:
        expect(page.locator(".legendtext").get_by_text(name, exact=True)).to_be_visible()
    open_tab(page, "Parts")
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
        expect(page.get_by_role("heading", name="Repack")).to_be_visible()
    assert (home / "history.duckdb").read_text() == "not a database"


def test_the_plan_says_what_arrives_what_stands_where_and_why(server, visit, demo):
    result, page = lfp.solve(demo), visit(f"{server.url}/?for=horizon")
    change(page, "purchase")
    type_in(page, "Budget (EUR)", 0)
    page.keyboard.press("Escape")
    view = View.of(demo, lfp.Scenario(), result)
    yearly = Money.of(demo).yearly(long_run_cost(demo, lfp.Scenario(), result))
    expect(metric(page, "Total cost a year")).to_have_text(yearly.removesuffix(" a year"))
    expect(page.get_by_text("fitted to this horizon alone")).to_be_visible()
    open_tab(page, "Feeding chart")
    type_in(page, "Find a part", result.plan[0].item)
    expect(page.locator(".bartext")).to_have_text([str(n) for n in result.plan[0].deliveries if n])

    heavy = next(row for row in range(191) if options(view, row)["Why"].str.contains("weigh").any())
    open_tab(page, "Parts")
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


def test_each_assumption_is_a_click_from_being_changed(server, visit, history, tiny):
    """The figures are those of test_recommend.py, which works them out."""
    bolt, *others = tiny.items
    guess = {"Pallet": bolt.packaging["Pallet"].replace(estimated=True)}
    items = [bolt.replace(packaging={**bolt.packaging, **guess}), *others]
    history.add_plant(plant := priced(tiny).replace(items=items, fleet_assumed=True))
    page = visit(f"{server.url}/?plant={plant.digest[:8]}")
    says(page, "Repack 3 parts and buy 1 Pallet, to save about €2,940 a year.")
    says(page, "With the purchase, this plan does.")

    def answer(assumption, act, *words):
        change(page, assumption)
        act()
        page.look(f"change-{assumption}")
        page.keyboard.press("Escape")
        for one in words:
            says(page, one)

    answer("purchase", lambda: type_in(page, "Life (years)", 2), "save about €2,850 a year")
    cost = "Cost of repacking a part (EUR)"
    answer("repack", lambda: type_in(page, cost, 100), "about €2,700 a year", "spread over 2 years")
    page.reload()
    says(page, "Repack 3 parts and buy 1 Pallet, to save about €2,700 a year.")
    noise = "Noise in each part's demand (%)"
    answer("noise", lambda: type_in(page, noise, 7), "varies by 7 % in a period, as it was set")
    answer("estimates", lambda: switch(page, "Use estimated capacities"), "are left out")
    says(page, "Repack 2 parts")
    answer("fleet", lambda: press(page, "These are counted"))
    expect(page.get_by_text("The fleet is assumed")).to_have_count(0)
