"""The Data page, in a real browser."""

import sys

import openpyxl
from playwright.sync_api import expect

import lfp
from tests.browser.driver import (
    PORT,
    Server,
    edit_cell,
    fetch,
    go,
    metric,
    open_tab,
    press,
    settle,
    slide,
    tick_row,
    type_in,
    upload,
)
from tests.orders import orders
from tests.support import ROOT
from tests.three_files import bill, build_plan, packaging


def cost_of_this_horizon(page):
    """A plant that was set up here opens on the long run. What-if has the exact figure."""
    expect(metric(page, "Total cost a year")).to_be_visible()
    go(page, "What-if")
    page.get_by_text("This horizon", exact=True).click()
    settle(page)
    return metric(page, "Total cost")


def test_upload_solve_restart_and_find_the_run(home, visit, tiny, tmp_path):
    lfp.write(tiny.replace(name="Door line"), table := tmp_path / "plant.csv")
    plain = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        "app.py",
        f"--server.port={PORT}",
        "--server.headless=true",
    ]
    with Server(home, command=plain) as server:
        page = visit(server.url)
        expect(metric(page, "Saving a year")).to_be_visible()
        go(page, "Data")
        upload(page, table)
        press(page, "Save and solve")
        expect(metric(page, "Total cost")).to_have_text("50.00")
        expect(metric(page, "Saving against today")).to_have_text("18.00")
        open_tab(page, "Feeding chart")
        expect(page.locator(".st-key-gantt .barlayer .point")).to_have_count(5)
        page.reload()
        expect(page.get_by_role("heading", name="Door line")).to_be_visible()
        server.restart()
        page = visit(f"{server.url}/history")
        tick_row(page, 0)
        press(page, "Open")
        expect(page.get_by_role("cell", name="Door line")).to_be_visible()
        expect(page.get_by_test_id("stSidebarNavLink")).to_have_count(6)
        assert f"URL: {server.url}" in server.log.read_text()


def test_fix_a_broken_workbook_and_download_the_dispatch_list(server, visit, tmp_path):
    book = openpyxl.load_workbook(ROOT / "instances/template.xlsx")
    book["Packaging"]["C3"] = "#DIV/0!"
    book.save(broken := tmp_path / "broken.xlsx")
    page = visit(f"{server.url}/data")
    upload(page, broken)
    expect(page.get_by_text("row 3, column C (capacity): holds #DIV/0!")).to_be_visible()
    page.look("broken")
    page.get_by_label("sheet 'Packaging', row 3, column C (capacity)").fill("40")
    press(page, "Apply the fixes")
    press(page, "Save and solve")
    expect(metric(page, "Total cost")).to_have_text("50.00")
    press(page, "Download")
    dispatch = openpyxl.load_workbook(fetch(page, "Dispatch workbook", tmp_path))["Dispatch"]
    assert list(dispatch.values)[1][:7] == ("Mon", "Door", "001", "Bolt", "Pallet", 1, 40)


def test_a_plain_sheet_is_mapped_completed_and_edited(server, visit, history, write):
    sheet = write("Part No.;Container Type;Fill;Daily Usage\n007;Box;10;25\n", "pfep.csv")
    page = visit(f"{server.url}/data")
    upload(page, sheet)
    type_in(page, "These periods", "Mon, Tue")
    open_tab(page, "Columns")
    page.look("mapping")
    edit_cell(page, row=2, column=3, text="Capacity")
    expect(page.get_by_text("4 questions to settle.")).to_be_visible()
    type_in(page, "Periods, the same for all", 0.5)
    type_in(page, "Containers, the same for all", 4)
    for cost in (1, 2):  # of holding, then of a trip
        page.get_by_label("Cost, the same for all").first.fill(str(cost))
        press(page, "Use this")
    page.look("form")
    press(page, "Save and solve")
    expect(cost_of_this_horizon(page)).to_have_text("15.00")

    go(page, "Data")
    open_tab(page, "Packaging")
    edit_cell(page, row=0, column=2, text="25")
    go(page, "Plan")
    go(page, "Data")
    press(page, "Save as a new version")
    expect(page.get_by_role("heading", name="pfep, version 2")).to_be_visible()
    go(page, "Plan")
    expect(cost_of_this_horizon(page)).to_have_text("4.00")
    assert [run.cost for run in history.runs() if not run.scenario.long_run] == [4, 15]


def test_a_long_table_is_asked_about_once_and_never_again(server, visit, history, write, tmp_path):
    page = visit(f"{server.url}/data")
    upload(page, write(orders(), "week 1.csv"))
    expect(page.get_by_text("3 questions to settle.")).to_be_visible()
    page.look("questions")
    type_in(page, "Periods, the same for all", 1)
    type_in(page, "Cost, the same for all", 5)
    type_in(page, "Containers, the same for all", 9)
    expect(page.get_by_text("Read 4 parts, 3 container types and 3 periods")).to_be_visible()
    press(page, "Estimate alternatives")
    expect(page.get_by_text("Estimated 5 alternatives for 4 parts")).to_be_visible()
    page.look("receipt")
    recipe = fetch(page, "Download the recipe", tmp_path)
    press(page, "Save and solve")
    # Today's 11 trips a day fall to 6: two crates each for A and B, and a cage each for C and D.
    expect(cost_of_this_horizon(page)).to_have_text("90.00")
    expect(page.get_by_text("Today's containers 165.00")).to_be_visible()
    go(page, "Plan")
    press(page, "Adopt this plan")

    go(page, "Data")
    upload(page, later := write(orders(1, more=40), "week 2.csv"))
    expect(page.get_by_text("Read with the recipe saved for 'week 1'")).to_be_visible()
    expect(page.get_by_text("3 parts keep the container adopted")).to_be_visible()
    expect(page.get_by_text("to settle")).to_have_count(0)
    page.look("next-week")
    press(page, "Save and solve")
    expect(cost_of_this_horizon(page)).to_have_text("180.00")
    expect(page.get_by_text("Today's containers 180.00")).to_be_visible()
    plant = lfp.read(later, recipe=recipe)
    assert (plant.fleet_count, lfp.solve(plant).cost) == ("all", 180)
    assert "(2027-01-11 to 2027-01-13)" in history.receipt(history.runs()[0].id)[0]


def on_disk(folder, *files):
    for name, data in files:
        (folder / name).write_bytes(data)
    return [folder / name for name, _ in files]


def reload(page):
    page.reload()
    expect(page.get_by_role("heading", name="Data", exact=True)).to_be_visible()
    settle(page)


def test_three_files_to_another_mix_then_next_weeks_plan_alone_then_deletion(
    server, visit, history, tmp_path
):
    page = visit(f"{server.url}/data", height=1100)
    upload(page, on_disk(tmp_path, build_plan(), bill(), packaging()))
    expect(page.get_by_text("3 questions to settle.")).to_be_visible()
    page.look("three-files")
    type_in(page, "Periods, the same for all", 1)
    reload(page)
    expect(page.get_by_text("2 questions to settle.")).to_be_visible()
    type_in(page, "Cost, the same for all", 5)
    press(page, "That, and 20 % more")
    expect(page.get_by_text("Read 5 parts, 3 container types and 5 periods")).to_be_visible()
    expect(page.get_by_text("Took a year to have 250 periods")).to_be_visible()
    type_in(page, "Plant name", "Cab line")
    page.look("three-files-read")
    press(page, "Save and solve")
    expect(page.get_by_text("in the long run").first).to_be_visible()
    expect(metric(page, "Total cost a year")).to_be_visible()
    first = history.instance(history.plants()[0].digest)
    assert first.name == "Cab line" and first.fleet_assumed
    page.look("three-files-plan")

    cost = cost_of_this_horizon(page)
    slide(page, "Van", 4)
    more_vans = lfp.solve(first, {"build_factor": {"Van": 1.04}}).cost
    assert more_vans > lfp.solve(first).cost
    expect(cost).to_have_text(f"{more_vans:,.2f}")
    page.look("three-files-mix")

    go(page, "Data")
    open_tab(page, "Plant")
    type_in(page, "Currency", "CZK")
    press(page, "Save as a new version")
    expect(page.get_by_role("heading", name="Cab line, version 2")).to_be_visible()
    server.restart()
    page = visit(f"{server.url}/data", height=1100)
    upload(page, on_disk(tmp_path, build_plan(1, vans=66)))
    expect(page.get_by_text("its other files (bill.csv, packaging.csv)")).to_be_visible()
    expect(page.get_by_text("Other demand for 4 parts")).to_be_visible()
    expect(page.get_by_text("to settle")).to_have_count(0)
    page.look("three-files-next-week")
    press(page, "Save and look at it here")
    expect(page.get_by_role("heading", name="Cab line, version 3")).to_be_visible()
    second = history.instance(history.plants()[0].digest)
    assert (second.periods[0], second.currency) == ("2027-03-08", "CZK")
    assert second.containers == first.containers

    press(page, "Change an answer")
    page.look("three-files-answers")
    answer = page.get_by_test_id("stHorizontalBlock").filter(has_text="Trip cost → 5")
    answer.get_by_role("button").click()
    type_in(page, "Cost, the same for all", 7)
    expect(page.get_by_text("Trip cost changed for 3 container types")).to_be_visible()
    press(page, "Save and look at it here")

    press(page, "Delete")
    expect(page.get_by_text("'Cab line' will go: 4 versions of 5 parts")).to_be_visible()
    expect(page.get_by_text("4 uploaded files")).to_be_visible()
    page.look("delete")
    press(page, "Yes, delete for good")
    expect(page.get_by_text("Deleted Cab line.")).to_be_visible()
    assert "Cab line" not in {plant.name for plant in history.plants()}
    assert b"Hinge" not in history.database.path.read_bytes()
