"""The What-if page, in a real browser."""

import json
import re
from functools import partial

from playwright.sync_api import expect

import lfp
from tests.browser.driver import (
    choose,
    edit_cell,
    fetch,
    go,
    metric,
    open_tab,
    press,
    settle,
    slide,
    switch,
    type_in,
    unfold,
    upload,
)
from tests.browser.looks import faults
from tests.many_types import many_types
from tests.support import ROOT
from workbench import exports
from workbench.wording import Money, money


def test_cut_the_fleet_read_why_fix_save_and_compare(server, visit, history, demo):
    page = visit(f"{server.url}/what_if?for=horizon")
    type_in(page, "KLT-6429 containers", 100)
    short = lfp.solve(demo, {"fleet": {"KLT-6429": 100}})
    expect(page.get_by_text(short.reasons[0])).to_be_visible()
    page.look("no-plan")
    press(page, short.details["fix"]["label"])
    cost = Money.of(demo)(lfp.solve(demo, short.details["fix"]["scenario"]).cost)
    expect(metric(page, "Total cost")).to_have_text(cost)
    assert history.count() == 1, "only the baseline is recorded until a save"
    press(page, "Save")
    page.get_by_role("link", name="Compare with the baseline").click()
    expect(page.get_by_role("heading", name="Comparing 2 runs")).to_be_visible()
    other = visit(page.url)
    expect(other.get_by_text(f"costs {cost}")).to_be_visible()
    expect(other.get_by_text("Time limit")).to_have_count(0)


def test_a_slider_that_outruns_the_server_keeps_its_value(server, visit):
    """The box beside it still holds the old count, and must not pass for a change."""
    held, is_holding = [], False

    def relay(socket):
        socket.connect_to_server().on_message(
            lambda frame: (
                held.append(partial(socket.send, frame)) if is_holding else socket.send(frame)
            )
        )

    page = visit("about:blank")
    page.route_web_socket("**/_stcore/stream", relay)
    page.goto(f"{server.url}/what_if?for=horizon")
    expect(page.locator(".barlayer .point").first).to_be_visible()
    is_holding = True
    for _ in range(2):
        page.get_by_role("slider", name="KLT-4315").first.press("ArrowLeft")
        page.wait_for_timeout(700)
    while held:
        held.pop(0)()
    is_holding = False
    expect(page.get_by_text("KLT-4315: 308")).to_be_visible()
    settle(page)
    expect(page.get_by_label("KLT-4315 containers")).to_have_value("308")


def test_a_plant_that_is_still_solving_does_not_differ_from_itself(server, visit, history):
    history.add_plant(plant := lfp.generate(2000, 6, 20, seed=1, fleet_level=0.9))
    page = visit(f"{server.url}/what_if?plant={plant.digest[:8]}")
    expect(metric(page, "Total cost")).to_be_visible()
    page.wait_for_timeout(2000)  # for a better plan to come
    page.get_by_role("tab", name="Feeding chart").click()
    expect(page.get_by_text("Parts 1 to 30 of 2,000")).to_be_visible()
    expect(page.get_by_role("heading", name="Move a control")).to_be_visible()
    gaps = re.findall(r"within [\d.]+ %|gap [\d.]+ %", page.inner_text("body"), re.IGNORECASE)
    assert len(gaps) == 1 or page.get_by_text("Proven optimal").count()


def test_every_policy_has_a_control_and_scenarios_come_back(server, visit, history, tiny, tmp_path):
    page = visit(f"{server.url}/what_if?plant={tiny.digest[:8]}", height=1400)
    unfold(page, "Deliveries and stock", "Changing containers", "Renting, and fleets by period")
    type_in(page, "Most trips in a period", "9, 8, 7")
    expect(page.get_by_text("has 3 values for 2 periods")).to_be_visible()
    typed = {
        "Most trips in a period": "9, 8",
        "Most parts that may change": 2,
        "Cost of each change": 1,
        "Rent of one Pallet, for the horizon": 3,
        "Box fleet by period": "3 4",
    }
    for label, text in typed.items():
        type_in(page, label, text)
    unfold(page, "Costs and lead times")
    choose(page, "Trip cost by type", "The same for every type")
    open_tab(page, "Parts")
    press(page, "Ban it")
    expect(page.get_by_role("button", name="001 banned from Pallet")).to_be_visible()
    type_in(page, "Scenario name", "Mixed")
    press(page, "Save")
    press(page, "Copy")
    expect(page.get_by_label("Scenario name")).to_have_value("Mixed (copy)")
    (saved,) = history.scenarios(tiny.name)
    assert saved.overrides() == {
        "fleet": {"Box": [3, 4]},
        "rent": {"Pallet": 3},
        "trip_policy": "flat",
        "ban": {"001": ["Pallet"]},
        "max_changes": 2,
        "changeover_cost": 1,
        "max_trips": [9, 8],
    }
    press(page, "Reset")
    expect(metric(page, "Total cost")).to_have_text("50.00")
    choose(page, "Against", "Against today's containers")
    expect(page.get_by_role("heading", name="This saves 18.00")).to_be_visible()
    press(page, "Saved and files")
    press(page, "Mixed")
    expect(metric(page, "Total cost")).to_have_text(money(lfp.solve(tiny, saved).cost))
    file = fetch(page, "Download this scenario", tmp_path)
    assert lfp.read_scenario(file) == saved
    file.write_text(json.dumps({"trip_factor": 2}))
    upload(page, file)
    expect(metric(page, "Total cost")).to_have_text("98.00")


def test_a_plan_that_the_floor_cannot_carry_is_amber_until_all_are_counted(server, visit, history):
    history.add_plant(plant := lfp.read(ROOT / "tests/data/demo-loop.json"))
    page = visit(f"{server.url}/what_if?plant={plant.digest[:8]}&for=horizon")
    badge = page.locator(".stMarkdownBadge").filter(has_text="optimal")
    expect(badge).to_contain_text("verified")
    green = badge.evaluate("badge => getComputedStyle(badge).color")
    unfold(page, "Deliveries and stock")
    choose(page, "No deliveries in", "Wed")
    page.keyboard.press("Escape")
    expect(page.get_by_test_id("stAlert").filter(has_text="KLT-4315")).to_contain_text("Tue")
    expect(badge).not_to_have_css("color", green)
    expect(page.get_by_text("fleet_count")).to_have_count(0)
    press(page, "Count them all")
    expect(page.get_by_label("Count those at the line").first).to_be_checked()
    counted = lfp.solve(plant, {"closed_periods": ["Wed"], "fleet_count": "all"})
    expect(page.get_by_text(counted.reasons[0])).to_be_visible()


def test_every_rule_of_the_floor_has_a_control(server, visit, history, demo):
    page = visit(f"{server.url}/what_if?for=horizon", height=1600)
    unfold(page, "Racks and weights", "Deliveries and stock")
    type_in(page, "Space at 080 Windscreen", 9)  # the fullest is offered first
    type_in(page, "Most that a full KLT-4315 may weigh", 12)
    type_in(page, "Most load in a period", 5000)
    switch(page, "Count those at the line")
    switch(page, "Heed maximum stock")
    wanted = {
        "space": {"080 Windscreen": 9},
        "max_weight": {"KLT-4315": 12},
        "max_load": 5000,
        "fleet_count": "loop",
        "ignore": ["max_stock"],
    }
    expect(metric(page, "Total cost")).to_have_text(Money.of(demo)(lfp.solve(demo, wanted).cost))
    switch(page, "Keep the plan within the racks")
    press(page, "Save")
    expect(page.get_by_text("Saved. This link")).to_be_visible()
    (saved,) = history.scenarios(demo.name)
    assert saved.overrides() == wanted | {"ignore": ["max_stock", "space"]}


def test_of_173_types_a_few_lead_and_a_table_has_the_rest(server, visit, history):
    history.add_plant(plant := many_types(1200, 173, 10))
    page = visit(f"{server.url}/what_if?plant={plant.digest[:8]}&for=horizon", 1024, 1100, "dark")
    expect(page.locator(".barlayer .point").first).to_be_visible()
    expect(page.get_by_role("slider")).to_have_count(6)  # all fleets, four types, and demand
    assert faults(page) == []
    kind = plant.containers[-1]
    press(page, "All 173 types")
    type_in(page, "Find a type", kind.id)
    edit_cell(page, 0, 2, "999")
    expect(page.get_by_text(f"the what-if (fleet {kind.id}: 999)")).to_be_visible()


def test_reload_back_and_a_copied_link_keep_the_case_on_every_page(server, visit, tiny):
    page = visit(f"{server.url}/what_if?plant={tiny.digest[:8]}")

    def shows(case, tab=page):
        expect(tab.get_by_text(f"Showing {case}.")).to_be_visible()
        settle(tab)

    type_in(page, "Box containers", 9)
    shows(first := "the what-if (fleet Box: 9), for this horizon alone")
    page.get_by_role("radio", name="Long run").click()
    shows(second := "the what-if (fleet Box: 9), in the long run")
    go(page, "Fleet")
    page.reload()
    shows(second)
    go(page, "Plan")
    shows(second, visit(page.url))
    switch(page, "Apply the what-if")
    shows("the plant as given, in the long run")
    for title, case in (
        ("Plan", second),
        ("Fleet", second),
        ("What-if", second),
        ("What-if", first),
    ):
        page.go_back()
        expect(page.get_by_role("heading", name=title, exact=True)).to_be_visible()
        shows(case)
    expect(page.get_by_label("Box containers")).to_have_value("9")
    page.goto(page.url[:-6])
    expect(page.get_by_text("This address is damaged")).to_be_visible()
    shows("the plant as given, for this horizon alone")


def test_more_of_a_product_on_a_phone_and_in_the_report(server, visit, tmp_path):
    page = visit(f"{server.url}/what_if?for=horizon", 390, 760)
    slide(page, "Build of Crew cab", 5)
    expect(page.get_by_text("build Crew cab +5 %")).to_be_visible()
    answer = page.get_by_role("heading", name=re.compile("a year, against the plant as given"))
    slider = page.get_by_role("group", name="Build of Crew cab")
    expect(answer).to_be_visible()
    slider.evaluate("one => one.scrollIntoView({block: 'center'})")
    for one in (answer, slider):
        expect(one).to_be_in_viewport(ratio=1)
    page.look("phone")
    page.set_viewport_size({"width": 1366, "height": 900})
    press(page, "Download")
    report = fetch(page, exports.FORMATS[".html"], tmp_path).read_text()
    assert answer.inner_text() in report
