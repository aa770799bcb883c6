"""The Fleet page and the manager's decisions, in a real browser."""

import re
from html import unescape

from playwright.sync_api import expect

import lfp
from tests.browser.driver import choose, fetch, go, metric, open_tab, press, settle, type_in
from tests.browser.looks import faults
from workbench.findings import changes, purchases, risk


def says(page, words):
    expect(page.get_by_text(words).first).to_be_visible()


def test_a_manager_takes_one_report_to_the_budget_meeting(server, visit, demo, history, tmp_path):
    given, best = lfp.Scenario(), lfp.solve(demo)
    odds, ten = lfp.risk(demo, base=best), lfp.first_changes(demo, count=10)
    page = visit(server.url)
    expect(metric(page, "Holds in")).to_have_text(risk.of_horizons(demo, odds.holds))
    says(page, "if demand varies 5 %")

    go(page, "Fleet")
    open_tab(page, "How often it holds")
    type_in(page, "It should hold in (%)", 95)
    reached = page.get_by_text(re.compile(r"it holds in 9[5-9](\.\d)? % of weeks"))
    expect(reached).to_have_count(2)
    ways = reached.all_inner_texts()
    page.look("manager-target")

    open_tab(page, "What to buy")
    type_in(page, "Life (years)", 4)
    order = purchases.purchase(demo, given, lfp.buy(demo, life=4)).sentence
    says(page, "A container lasts 4 years")
    says(page, order)
    says(page, "The best saving for each budget")
    page.look("manager-purchase")

    go(page, "Plan")
    open_tab(page, "What to change first")
    says(page, changes.first(demo, given, ten, best).sentence)
    page.look("manager-changes")
    press(page, "Adopt these changes")
    says(page, re.compile("The containers adopted on .* still hold"))
    adopted = lfp.adopt(demo, ten.result.plan)
    assert len(history.adoption(adopted.digest).moves) == 10
    expect(metric(page, "Holds in")).to_contain_text("%")

    press(page, "Download")
    report = fetch(page, "Report with charts", tmp_path)
    first_page = unescape(re.search("<header>.*</header>", report.read_text("utf-8"), re.S)[0])
    saved = changes.adopted(demo, adopted, given, ten.saving).sentence
    for sentence in ("The plan holds in", *ways, order, saved, "repeat this horizon"):
        assert sentence[1:] in first_page
    visit(report.as_uri()).look("manager-report")


def test_fleet_opens_on_its_answer_and_asks_for_prices_in_place(server, visit, tiny):
    page = visit(f"{server.url}/fleet?plant={tiny.digest[:8]}", width=1024)
    expect(page.get_by_role("heading", name="Growing to")).to_be_visible()
    says(page, "The fleet of Pallet is the dearest limit")
    choose(page, "Vary", "Only Pallet")
    says(page, "Growing to 2 Pallet saves 6.00")
    assert faults(page) == []

    open_tab(page, "What to buy")
    press(page, "Use these prices")
    says(page, "Give the periods in a year")
    for title, value in {
        "Price of Box": 100,
        "Price of Pallet": 300,
        "Periods in a year": 200,
    }.items():
        page.get_by_label(title, exact=True).and_(page.locator("input")).fill(str(value))
    press(page, "Use these prices")
    says(page, "Buy 1 Pallet for 300. That saves 600 a year, and pays back in 6 months.")
    type_in(page, "Budget", 299)
    says(page, "Buy nothing")

    open_tab(page, "Smallest fleet")
    says(page, "The smallest fleet is worth 300, against 500 today.")
    expect(metric(page, "Demand can grow by")).to_have_text("0 %")
    open_tab(page, "Sweeps")
    press(page, "Solve 41 cases")
    says(page, "Kept in the History.")


def test_containers_that_no_longer_hold_are_mended_in_a_click(server, visit, history, tiny):
    kinds = [kind.replace(fleet=n) for kind, n in zip(tiny.containers, (1, 2), strict=True)]
    history.add_plant(plant := tiny.replace(name="Next week", containers=kinds))
    page = visit(f"{server.url}/?plant={plant.digest[:8]}")
    says(page, "Today's containers do not hold. 1 change can mend that.")
    says(page, "Box is short")
    page.look("mend")
    press(page, "Adopt the mend")
    settle(page)
    says(page, re.compile("still hold. Adopted 1 change of container."))
