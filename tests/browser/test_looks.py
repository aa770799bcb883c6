"""Every tab of every page reads well, with few types and with many, on a narrow screen too."""

import os
import re

import pytest
from playwright.sync_api import expect

from tests.browser.driver import choose, go, settle
from tests.browser.looks import faults
from tests.many_types import many_types
from tests.support import task
from workbench import wording

WIDTHS = (1366, 1024)
PLANTS = {"demo": "light", "150 types": "dark"}  # for screenshots, each is walked in both
ALL_IS_DRAWN = """() => {
  const all = id => [...document.querySelectorAll(`[data-testid=${id}]`)];
  const fits = one => Math.abs(one.querySelector('.main-svg')?.clientWidth - one.clientWidth) < 2;
  const grids = all('stDataFrame').filter(one => one.checkVisibility());
  return all('stPlotlyChart').every(fits) && grids.every(one => one.querySelector('canvas th'));
}"""


def test_the_check_finds_each_kind_of_fault(visit):
    page = visit("about:blank", width=1024)
    page.set_content("<p>Holding cost</p><svg><text y=20>One</text><text y=40>Two</text></svg>")
    assert faults(page) == []
    page.set_content(
        "<p style='width: 1100px'>holding_cost</p><input aria-label='KLT\\-4315'>"
        "<svg><text y=20>One</text><text y=26>Two</text></svg>"
    )
    assert [fault.partition(":")[0] for fault in faults(page)] == [
        "overlap",
        "sideways",
        "raw",
        "raw",
    ]


class Walk:
    def __init__(self, page, name):
        self.page, self.name, self.found, self.seen = page, name, [], []

    def inspect(self, where):
        self.seen.append(where)
        page, narrow_first = self.page, self.page.viewport_size["width"] == WIDTHS[-1]
        busy = "[data-testid=stProgress], [data-testid=stSpinner], [data-testid=stSkeleton]"
        expect(page.locator(busy)).to_have_count(0, timeout=120_000)
        expect(page.get_by_text("Something went wrong")).to_have_count(0)
        for width in WIDTHS[:: -1 if narrow_first else 1]:
            page.set_viewport_size({"width": width, "height": 1400})
            page.wait_for_function(ALL_IS_DRAWN)
            if faults(page):  # it may only have been on its way
                page.wait_for_timeout(1500)
                self.found += [f"{where} at {width}: {fault}" for fault in faults(page)]
            page.look(re.sub(r"\W+", "-", f"{self.name} {width} {where}"), wait=100)

    def tabs(self, where):
        tabs = self.page.get_by_role("tab")
        self.inspect(where)
        for n in range(1, tabs.count()):
            tabs.nth(n).click()
            settle(self.page)
            self.inspect(f"{where}, {tabs.nth(n).inner_text()}")


@pytest.mark.parametrize(
    ("name", "scheme"),
    [(name, scheme) for name in PLANTS for scheme in PLANTS.values()]
    if os.environ.get("LFP_SCREENSHOTS")
    else PLANTS.items(),
)
def test_the_six_pages(server, visit, history, demo, name, scheme):
    plant = demo if name == "demo" else many_types(180, 150, 8)
    jobs = [task(plant), *(task(plant, {"demand_factor": factor}) for factor in (0.9, 0.95))]
    history.add_plant(plant)
    own = f"plant={plant.digest[:8]}"
    page = visit(f"{server.url}/?{own}", scheme=scheme)
    walk = Walk(page, f"{name} {scheme}")
    for title in ("Plan", "Data", "What-if", "Fleet", "Methods"):
        go(page, title)  # the first, before the page has loaded: the link's plant must hold
        expect(page.get_by_text(wording.shape(plant.shape)).first).to_be_visible()
        walk.tabs(title)
    given, other, _ = (history.add_run(job, job.run()) for job in jobs)  # the latest are charted
    go(page, "History")
    walk.tabs("History")
    page.get_by_role("tab", name="Runs").click()
    choose(page, "Cost against", "Cost against: demand")
    walk.inspect("History against demand")
    for where, runs in (("A run", other), ("Two runs", f"{given},{other}")):
        page.goto(f"{server.url}/history?{own}&run={runs}")
        expect(page.get_by_role("tab").first).to_be_visible()
        settle(page)
        walk.tabs(where)
    assert not walk.found, "\n".join(walk.found)
    assert len(walk.seen) > 20, walk.seen
