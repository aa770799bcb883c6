"""The History page, in a real browser."""

from playwright.sync_api import expect

import lfp
from tests.browser.driver import (
    choose,
    fetch,
    open_tab,
    press,
    tick_row,
    type_in,
)
from tests.support import ROOT, TINY, start, task, until
from workbench.wording import percent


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


def test_a_point_of_the_chart_opens_its_run(server, visit, history, tiny):
    costs = {}
    for factor in (1, 2, 3):
        job = task(tiny, {"name": f"Trips times {factor}", "trip_factor": factor})
        costs[factor] = (result := job.run()).cost
        id = history.add_run(job, result)
    page = visit(f"{server.url}/history")
    dearer = percent(costs[3] / costs[1] - 1)
    expect(
        page.get_by_role("heading", name=f"{dearer} more than the plant as given")
    ).to_be_visible()
    choose(page, "Cost against", "Cost against: trip costs")
    expect(page.locator(".xtitle")).to_have_text("Trip costs, % of the plant's")
    drawn = page.evaluate("document.querySelector('.js-plotly-plot').data")
    points = [p for t in drawn if "customdata" in t for p in zip(t["x"], t["y"], strict=True)]
    assert sorted(points) == [(100 * factor, cost) for factor, cost in costs.items()]
    page.locator(".scatterlayer .point").nth(1).click(force=True)
    expect(page.get_by_role("heading", name="Trips times 3: ")).to_be_visible()
    assert id in page.url
    press(page, "All runs")
    expect(page.get_by_text("3 runs", exact=True)).to_be_visible()


def test_scenarios_are_compared_by_their_plans_and_methods_by_convergence(
    server, visit, history, tiny, tmp_path
):
    jobs = task(tiny), task(tiny, {"enforce_fleet": False}), task(tiny, model="mod3")
    given, free, other = (history.add_run(job, job.run()) for job in jobs)
    page = visit(f"{server.url}/history?run={given},{free}")
    expect(page.get_by_role("heading", name="costs 44.00, 12.0 % less than")).to_be_visible()
    for panel in ("xy", "x2y"):
        expect(page.locator(f".subplot.{panel} .barlayer .point").first).to_be_visible()
    expect(page.get_by_role("tab", name="Convergence")).to_have_count(0)
    open_tab(page, "Fleet use")
    expect(page.locator(".legendtext", has_text="Fleet")).to_be_visible()
    open_tab(page, "Changed parts")
    assert fetch(page, "Download as CSV", tmp_path).read_text("utf-8-sig").splitlines() == [
        "Part,Name,Station,1. As given,2. No fleet limits,Cost change",
        "002,Hinge,Door,Box,Pallet,-6",
    ]

    page.goto(f"{server.url}/history?run={given},{other}")
    expect(page.locator(".legendtext", has_text="mod3: cost")).to_be_visible()
    expect(page.get_by_role("tab", name="Feeding charts")).to_have_count(0)


def test_ten_runs_stand_side_by_side_and_a_stranger_is_not_subtracted(server, visit, history, tiny):
    jobs = [task(tiny, {"trip_factor": 2 - n / 10}) for n in range(9)]
    jobs.append(task(lfp.generate(4, 2, 3), {"enforce_fleet": False}))
    ids = [history.add_run(job, job.run()) for job in jobs]
    page = visit(f"{server.url}/history?run={','.join(ids)}")
    expect(page.get_by_role("heading", name="Of 9 runs that compare, “9. ")).to_be_visible()
    expect(page.get_by_role("row")).to_have_count(11)
    expect(page.get_by_role("cell", name="Does not compare: another plant")).to_have_count(1)
    expect(page.locator(".ytick")).to_have_count(9)
    open_tab(page, "Two plans")
    choose(page, "On the right", "10. No fleet limits")
    expect(page.get_by_role("heading", name="They do not compare: another plant.")).to_be_visible()


def test_a_plant_is_followed_from_week_to_week(server, visit, history, demo):
    items = [item.replace(demand=[2 * d for d in item.demand]) for item in demo.items]
    for plant in (demo, demo.replace(name="Next *week*", items=items)):
        history.add_run(job := task(plant), job.run())
    page = visit(f"{server.url}/history")
    open_tab(page, "Week by week")
    expect(page.get_by_role("heading", name="are short in 5 of 6 periods")).to_be_visible()
    for words in ("They fit", "None: short of", "'Next *week*' in place of", "100.0 % more per"):
        expect(page.get_by_role("cell", name=words)).to_have_count(1)
    expect(page.locator(".legendtext", has_text="Current containers")).to_be_visible()


def test_a_run_shows_its_warning_and_its_receipt(server, visit, history):
    plant = lfp.read(ROOT / "tests/data/demo-loop.json")
    history.add_plant(plant, ["Read 191 parts.", "Left out column '*Total*'."])
    id = history.add_run(job := task(plant, {"closed_periods": ["Wed"]}), job.run())
    page = visit(f"{server.url}/history")
    expect(page.get_by_role("heading", name="It has a warning.")).to_be_visible()
    page.goto(f"{server.url}/history?run={id}")
    expect(page.get_by_text("More KLT-4315 stand at the line")).to_be_visible()
    open_tab(page, "Receipt")
    expect(page.get_by_text("Left out column '*Total*'.")).to_be_visible()
    page.look("warned-run")
    press(page, "Count them all")
    expect(page.get_by_role("heading", name="What-if", exact=True)).to_be_visible()
    expect(page.get_by_text("in Wed; containers counted: all")).to_be_visible()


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
