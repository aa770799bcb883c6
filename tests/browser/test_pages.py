"""Each page's main job, in a real browser."""

import json
import re
import sys
from functools import partial

import openpyxl
from playwright.sync_api import expect

import lfp
from tests.browser.driver import (
    PORT,
    Server,
    choose,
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
from tests.support import NASTY, ROOT, TINY, nasty_plant, start, task, until
from workbench.wording import money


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


def test_launch_watch_reload_stop_and_open_the_plan(server, visit, history):
    page = visit(f"{server.url}/methods")
    type_in(page, "Time limit, seconds", 300)
    press(page, "Launch")
    latest = "() => document.querySelector('.js-plotly-plot')?.data?.[0].x.at(-1)"
    first = until(lambda: page.evaluate(latest))
    until(lambda: (page.evaluate(latest) or 0) > first)
    page.reload()
    expect(page.get_by_text("running", exact=True)).to_be_visible()
    page.get_by_role("main").get_by_role("button", name="Stop").click()
    expect(page.get_by_text("stopped", exact=True)).to_be_visible()
    page.get_by_role("link", name="Open plan").click()
    (run,) = [run for run in history.runs() if run.state == "stopped"]
    expect(metric(page, "Total cost")).to_have_text(money(run.cost))
    expect(page.get_by_text(re.compile("Within .* of the optimum"))).to_be_visible()


def test_cut_the_fleet_read_why_fix_save_and_compare(server, visit, history, demo):
    page = visit(f"{server.url}/what_if")
    type_in(page, "KLT-6429 containers", 100)
    short = lfp.solve(demo, {"fleet": {"KLT-6429": 100}})
    expect(page.get_by_text(short.reasons[0])).to_be_visible()
    page.look("no-plan")
    press(page, short.details["fix"]["label"])
    cost = money(lfp.solve(demo, short.details["fix"]["scenario"]).cost)
    expect(metric(page, "Total cost")).to_have_text(cost)
    assert history.count() == 1, "only the baseline is recorded until a save"
    press(page, "Save")
    page.get_by_role("link", name="Compare with the baseline").click()
    expect(page.get_by_role("heading", name="Comparing 2 runs")).to_be_visible()
    other = visit(page.url)
    expect(other.get_by_role("cell", name=cost)).to_be_visible()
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
    page.goto(f"{server.url}/what_if")
    expect(page.locator(".barlayer .point").first).to_be_visible()
    is_holding = True
    for _ in range(2):
        page.get_by_role("slider", name="KLT-4315").first.press("ArrowLeft")
        page.wait_for_timeout(700)
    while held:
        held.pop(0)()
    is_holding = False
    expect(page.get_by_text("KLT-4315: 264")).to_be_visible()
    expect(page.get_by_label("KLT-4315 containers")).to_have_value("264")


def test_a_plant_that_is_still_solving_does_not_differ_from_itself(server, visit, history):
    history.add_plant(plant := lfp.generate(2000, 6, 20, seed=1, fleet_level=0.9))
    page = visit(f"{server.url}/what_if?plant={plant.digest[:8]}")
    expect(metric(page, "Total cost")).to_be_visible()
    page.wait_for_timeout(2000)  # for a better plan to come
    page.get_by_role("tab", name="Feeding chart").click()
    expect(page.get_by_text("Parts 1 to 48 of 2,000")).to_be_visible()
    assert page.get_by_test_id("stMetricDelta").all_inner_texts() == ["no change"] * 3


def test_every_policy_has_a_control_and_scenarios_come_back(server, visit, history, tiny, tmp_path):
    page = visit(f"{server.url}/what_if?plant={tiny.digest[:8]}", height=1400)
    for section in ("Deliveries and stock", "Changing containers", "Renting, and fleets by period"):
        page.get_by_text(section).click()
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
    choose(page, "Trip cost by type", "The same for every type")
    open_tab(page, "Why this container?")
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
    expect(page.get_by_text("-18.00 (26.5 %)")).to_be_visible()
    press(page, "Saved and files")
    press(page, "Mixed")
    expect(metric(page, "Total cost")).to_have_text(money(lfp.solve(tiny, saved).cost))
    file = fetch(page, "Download this scenario", tmp_path)
    assert lfp.read_scenario(file) == saved
    file.write_text(json.dumps({"trip_factor": 2}))
    upload(page, file)
    expect(metric(page, "Total cost")).to_have_text("98.00")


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


def test_a_study_gives_its_tables(server, visit, tmp_path):
    page = visit(f"{server.url}/methods")
    open_tab(page, "Study")
    type_in(page, "Seconds for each run", 2)
    press(page, "Run the study")
    expect(page.get_by_text("Kept in the History.")).to_be_visible()
    page.look("study")
    lines = fetch(page, "CSV", tmp_path).read_text().splitlines()
    assert [line.split(",")[:2] for line in lines[1:3]] == [["mod1", "5921"], ["mod3", "4584"]]


def test_a_user_s_text_stays_text(server, visit, history):
    history.add_plant(plant := nasty_plant())
    page = visit(f"{server.url}/?plant={plant.digest[:8]}")
    expect(page.get_by_role("heading", name=plant.name)).to_be_visible()
    for name in NASTY:
        expect(page.locator(".legendtext").get_by_text(name, exact=True)).to_be_visible()
    open_tab(page, "One part")
    expect(page.get_by_role("cell", name="![a](b)", exact=True)).to_be_visible()
    go(page, "What-if")
    for name in NASTY:
        expect(page.get_by_test_id("stSlider").get_by_text(name, exact=True)).to_be_visible()
    type_in(page, "Scenario name", odd := ":red[x] :smile: $a$ www.example.com -> **b**")
    press(page, "Save")
    page = visit(f"{server.url}/history?run={history.runs()[0].id}")
    assert page.locator("h2").inner_text().replace("\u2060", "") == odd
    expect(page.locator("h2 a, h2 strong, h2 .katex, img[src=b]")).to_have_count(0)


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


def test_a_damaged_history_still_gives_the_plan(home, visit):
    home.mkdir()
    (home / "history.duckdb").write_text("not a database")
    with Server(home) as server:
        page = visit(server.url)
        expect(page.get_by_text("Nothing is being saved.")).to_be_visible()
        expect(page.get_by_text("Proven optimal")).to_be_visible()
    assert (home / "history.duckdb").read_text() == "not a database"
