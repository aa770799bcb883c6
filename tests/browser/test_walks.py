"""Three people's walks through the product, start to end."""

import os

import openpyxl
import pytest
from playwright.sync_api import expect

import lfp
from store.records import Filter
from tests.browser.driver import (
    Server,
    choose,
    fetch,
    go,
    metric,
    open_tab,
    press,
    settle,
    slide,
    type_in,
    unfold,
    upload,
)
from tests.support import until
from workbench.wording import Money

money = Money("EUR")
LAPTOP = {"width": 1366, "height": 768, "scheme": "light"}
OLD_PROJECTOR = {"width": 1024, "height": 768, "scheme": "dark"}
PROJECTOR = {"width": 1920, "height": 1080, "scheme": "dark"}


def on(usual):
    """Each walk has its own screen; to take screenshots, it runs on all of them."""
    screens = [LAPTOP, OLD_PROJECTOR, PROJECTOR] if os.environ.get("LFP_SCREENSHOTS") else [usual]
    return pytest.mark.parametrize("screen", screens, ids=lambda screen: str(screen["width"]))


@on(LAPTOP)
def test_a_manager_learns_whether_fewer_small_containers_will_do(
    server, visit, demo, tmp_path, screen
):
    lfp.write(plant := demo.replace(name="Line 4"), sheet := tmp_path / "line.xlsx")
    page, width = visit(f"{server.url}/data", **screen), screen["width"]
    upload(page, sheet)
    expect(page.get_by_text("3 container types and 6 periods")).to_be_visible()
    page.look(f"manager-data-{width}")
    press(page, "Save and solve")
    expect(page.get_by_role("heading", name="Line 4")).to_be_visible()
    page.look(f"manager-plan-{width}")

    go(page, "What-if")
    expect(page.get_by_text("the plant as given, in the long run")).to_be_visible()
    page.get_by_role("radio", name="This horizon").click()
    slide(page, "KLT-4315", -15)
    cost = lfp.solve(plant, {"fleet": {"KLT-4315": 267}}).cost
    expect(metric(page, "Total cost")).to_have_text(money(cost))
    expect(page.get_by_text("Proven optimal")).to_be_visible()
    go(page, "Fleet")
    go(page, "What-if")
    expect(page.get_by_label("KLT-4315 containers")).to_have_value("267")
    type_in(page, "Scenario name", "Fewer small boxes")
    press(page, "Save")
    link = page.locator("code").filter(has_text="run=").inner_text()
    page.look(f"manager-what-if-{width}")
    press(page, "Download")
    summary = dict(
        openpyxl.load_workbook(fetch(page, "Dispatch workbook", tmp_path))["Summary"].values
    )
    assert summary["Cost"] == cost and summary["Scenario"].startswith("Fewer small boxes")

    colleague = visit(link, **screen)
    open_tab(colleague, "Figures")
    expect(colleague.get_by_role("cell", name="KLT-4315: 267")).to_be_visible()
    expect(colleague.get_by_role("cell", name=money(cost))).to_be_visible()
    colleague.look(f"manager-link-{width}")


def _has_a_bound(result):
    return result and any(point.bound for point in result.trace)


def _has_branched(result):
    return result and result.plan and result.details.get("model")


@on(OLD_PROJECTOR)
def test_an_analyst_finds_a_race_again_after_a_restart(server, visit, history, screen):
    page, width = visit(f"{server.url}/methods", **screen), screen["width"]
    type_in(page, "Time limit, seconds", 3600)  # they are stopped once they have enough to show
    choose(page, "Solver", "GLPK")
    press(page, "Add to a race")
    choose(page, "Solver", "HiGHS")
    choose(page, "Method", "local branching from GRASP")
    press(page, "Add to a race")
    page.look(f"analyst-form-{width}")
    press(page, "Start the race")
    stops = page.get_by_role("main").get_by_role("button", name="Stop")
    expect(stops).to_have_count(2)
    glpk, branching = history.runs(Filter(group=history.groups()[0].id))[::-1]
    for left, (run, shown) in enumerate(((glpk, _has_a_bound), (branching, _has_branched))):
        until(lambda: shown(history.result(run.id)), 300)  # noqa: B023
        stops.first.click()
        expect(stops).to_have_count(1 - left)
    name = branching.settings.title
    page.get_by_text(f"Inside {name}").scroll_into_view_if_needed()
    page.look(f"analyst-race-{width}")

    until(lambda: any(run.status == "optimal" for run in history.runs()))
    server.restart()
    page = visit(f"{server.url}/history", **screen)
    open_tab(page, "Races, sweeps and studies")
    page.get_by_role("button", name=f"mod3 (GLPK) against {branching.settings.title}").click()
    expect(page.get_by_role("heading", name="Comparing 2 runs")).to_be_visible()
    page.look(f"analyst-history-{width}")
    for entry in ("mod3 (GLPK): bound", f"{name}: cost", "Proven optimum"):
        expect(page.locator(".legendtext", has_text=entry)).to_be_visible()
    assert [run.state for run in history.runs(Filter(group=glpk.group_id))] == ["stopped"] * 2
    go(page, "Methods")
    expect(page.get_by_text(f"Inside {name}")).to_be_visible()


@on(PROJECTOR)
def test_a_presenter_needs_no_file_and_no_network(home, visit, demo, screen):
    with Server(home, "--demo") as server:
        page, width, requests = visit("about:blank", **screen), screen["width"], []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(f"{server.url}/?for=horizon")
        expect(page.get_by_role("heading", name="Repack")).to_be_visible()
        for tab in ("Limits", "Parts", "Feeding chart"):
            open_tab(page, tab)
            expect(page.locator(".js-plotly-plot").first).to_be_visible()
            page.look(f"presenter-{tab.split()[0]}-{width}")

        go(page, "What-if")
        unfold(page, "Deliveries and stock")
        choose(page, "No deliveries in", "Sat")
        page.keyboard.press("Escape")
        reason = lfp.solve(demo, {"closed_periods": ["Sat"]}).reasons[0]
        expect(page.get_by_text(reason).first).to_be_visible()
        press(page, "Reset")
        slide(page, "KLT-4315", -2)
        fewer = lfp.solve(demo, {"fleet": {"KLT-4315": 308}})
        expect(metric(page, "Total cost")).to_have_text(money(fewer.cost))
        press(page, "Save")

        go(page, "Methods")
        expect(page.get_by_label("Time limit, seconds")).to_have_attribute("max", "10")
        go(page, "History")
        expect(page.get_by_text("2 runs", exact=True)).to_be_visible()
        page.look(f"presenter-history-{width}")
        other = visit(f"{server.url}/history")
        expect(other.get_by_text("0 runs", exact=True)).to_be_visible()
        settle(other)
    assert [url for url in requests if not url.startswith((server.url, "data:", "blob:"))] == []
    assert not home.exists() and "Traceback" not in server.log.read_text()
