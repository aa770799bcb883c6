"""The Fleet page and the manager's decisions, in a real browser."""

import re
from html import unescape

from playwright.sync_api import expect

from tests.browser.driver import choose, fetch, go, metric, open_tab, press, settle, type_in, unfold
from tests.browser.looks import faults
from workbench.findings import phrases


def says(page, words):
    expect(page.get_by_text(words).first).to_be_visible()


def test_a_manager_tries_the_purchase_and_adopts_the_recommendation(
    server, visit, demo, history, tmp_path
):
    page = visit(f"{server.url}/fleet")
    open_tab(page, "How often it holds")
    says(page, re.compile(r"It is short on [\d.]+ % of days \(today \d+ % of days\)"))
    page.look("manager-risk")
    open_tab(page, "What to buy")
    type_in(page, "Life (years)", 4)
    says(page, "A container lasts 4 years")
    says(page, "The best saving for each budget")
    order = re.match(r"Buy (.*) for", page.get_by_role("heading", name="Buy ").inner_text())[1]
    page.look("manager-purchase")

    go(page, "Plan")
    says(page, "A container lasts 4 years")
    says(page, f"and buy {order}, to save")
    press(page, "Download")
    report = unescape(fetch(page, "Report with charts", tmp_path).read_text("utf-8"))
    first_page, _, rest = report.rpartition("<header>")[2].partition("</header>")
    assert f"and buy {order}" in first_page and "Saving by budget" not in first_page
    assert "Saving by budget" in rest
    page.keyboard.press("Escape")

    unfold(page, "Start with a few, and buy nothing")
    says(page, "Change 10 parts to save")
    page.look("manager-changes")
    press(page, "Adopt this plan")
    says(page, re.compile("The containers adopted on .* still fit"))
    adopted = history.instance(history.plants()[0].digest)
    added = {
        a.id: a.fleet - b.fleet for a, b in zip(adopted.containers, demo.containers, strict=True)
    }
    assert phrases.containers({name: count for name, count in added.items() if count}) == order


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
    says(page, "Buy 1 Pallet for 300. That saves 300 a year, and pays back in 12 months.")
    type_in(page, "Budget", 299)
    says(page, "Buy nothing")

    open_tab(page, "Smallest fleet")
    says(page, "The smallest fleet is worth 300, against 500 today.")
    expect(metric(page, "Demand can grow by")).to_have_text("0 %")
    open_tab(page, "Sweeps")
    press(page, "Solve 41 cases")
    says(page, "Kept in the History.")


def test_containers_that_no_longer_fit_are_put_right_in_a_click(server, visit, history, tiny):
    kinds = [kind.replace(fleet=n) for kind, n in zip(tiny.containers, (1, 2), strict=True)]
    history.add_plant(plant := tiny.replace(name="Next week", containers=kinds))
    page = visit(f"{server.url}/?plant={plant.digest[:8]}")
    says(page, "Today's containers do not fit. It takes 1 change to have a plan.")
    says(page, "Box is short")
    unfold(page, "The fewest changes that fit this horizon")
    page.look("fewest")
    press(page, "Adopt only these")
    settle(page)
    says(page, re.compile("The containers adopted on .* still fit."))
