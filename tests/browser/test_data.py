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
    tick_row,
    type_in,
    upload,
)
from tests.support import ROOT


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
        expect(page.get_by_text("Proven optimal")).to_be_visible()
        go(page, "Data")
        upload(page, table)
        press(page, "Save and solve")
        expect(metric(page, "Total cost")).to_have_text("50.00")
        expect(metric(page, "Saving against today")).to_have_text("18.00")
        expect(page.locator(".barlayer .point")).to_have_count(5)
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
    expect(page.get_by_text("no column gives capacity")).to_be_visible()
    page.look("mapping")
    edit_cell(page, row=2, column=3, text="capacity")
    answers = {
        "Periods, each with the file's usage": "Mon, Tue",
        "Holding cost of a piece for a period": 1,
        "Lead time of a container, in periods": 0.5,
        "Fleet of Box": 4,
        "Trip cost of Box": 2,
    }
    for label, text in answers.items():
        type_in(page, label, text)
    page.look("form")
    press(page, "Save and solve")
    expect(metric(page, "Total cost")).to_have_text("15.00")

    go(page, "Data")
    open_tab(page, "Packaging")
    edit_cell(page, row=0, column=2, text="25")
    go(page, "Plan")
    go(page, "Data")
    press(page, "Save as a new version")
    expect(page.get_by_role("heading", name="pfep, version 2")).to_be_visible()
    go(page, "Plan")
    expect(metric(page, "Total cost")).to_have_text("4.00")
    assert [run.cost for run in history.runs()] == [4, 15]
