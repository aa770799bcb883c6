"""The tutorial, followed word for word. What it quotes must be on the screen."""

import re

from playwright.sync_api import expect

from tests.browser.driver import fetch, go, metric, open_tab, press, type_in, upload
from tests.browser.looks import faults
from tests.support import ROOT

TEXT = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")


def test_the_tutorial_is_true(server, visit, tmp_path):
    page, quotes = visit(server.url), re.findall(r"^> (.*)", TEXT, re.MULTILINE)
    named = {" ".join(name.split()) for name in re.findall(r"\*\*(.*?)\*\*", TEXT, re.DOTALL)}

    def do(step, name, *more):
        named.discard(name)
        return step(page, name, *more)

    def sees(_, words):
        expect(page.get_by_text(words).first).to_be_visible()

    def sees_the_next_quote():
        sees(page, quotes.pop(0))
        page.look(f"tutorial-{len(quotes)}")

    do(go, "Data")
    upload(page, ROOT / "instances/call-offs.csv")
    sees(page, "3 questions")
    page.look("tutorial-questions")
    assert faults(page) == []
    do(type_in, "Periods, the same for all", 0.5)
    do(type_in, "Cost, the same for all", 2)
    do(press, "That, and 5 % more")
    sees_the_next_quote()
    for left_out in ("above the header", "a total", "'Supplier'"):
        sees(page, left_out)
    do(press, "Estimate alternatives")
    do(open_tab, "Settings")
    do(type_in, "Periods in a year", 240)
    assert faults(page) == []
    do(press, "Save and solve")
    do(sees, "Plan")

    do(sees, "Proven optimal")
    sees_the_next_quote()
    sees_the_next_quote()
    expect(metric(page, "Holds in")).to_have_text("0 % of weeks")
    do(open_tab, "What to change first")
    sees_the_next_quote()

    do(go, "Fleet")
    do(open_tab, "What to buy")
    sees_the_next_quote()
    do(press, "Open it in What-if")
    sees(page, "fleet Bin L: 140")

    do(go, "Fleet")
    do(open_tab, "How often it holds")
    sees_the_next_quote()
    do(type_in, "It should hold in (%)", 95)
    sees_the_next_quote()

    do(press, "Download")
    report = do(fetch, "Report with charts", tmp_path).read_text(encoding="utf-8")
    first_page = re.search("<header>.*</header>", report, re.DOTALL)[0]
    assert all(one in first_page for one in ("Buy 69 Bin L", "67 %", "keep ", "add 3 Bin L"))
    do(sees, "Dispatch workbook")
    assert (quotes, named) == ([], set())
