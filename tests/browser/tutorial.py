"""The tutorial, followed word for word. What it quotes must be on the screen."""

import re

from playwright.sync_api import expect

from tests.browser.driver import fetch, go, open_tab, press, settle, type_in, unfold, upload
from tests.browser.looks import faults
from tests.support import ROOT

TEXT = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
_GAP = 4000  # 0.5 % of the yearly cost, and the rounding
_NUMBER = r"\d+(?:[,.]\d+)*"


def change(page, assumption):
    page.locator(f".st-key-assumes-{assumption}").get_by_role("button", name="Change").click()
    settle(page)


def is_on(page, quote):
    """As the tutorial says, a figure may be a little off: a page stops short of a proof.

    So a year's amount may differ by the gap, a large count by 3, and a share by half a point.
    """
    words = [re.escape(one).replace(r"\.\.\.", ".*?") for one in re.split(_NUMBER, quote)]
    pattern = re.compile(f"({_NUMBER})".join(words))
    shown = page.get_by_text(pattern).first
    expect(shown).to_be_visible(timeout=90_000)
    seen = pattern.search(" ".join(shown.text_content().split())).groups()
    for quoted, found in zip(re.findall(_NUMBER, quote), seen, strict=True):
        a, b = (float(one.replace(",", "")) for one in (quoted, found))
        slack = _GAP if a > 10_000 else 0.5 if "." in quoted else 3 * (40 < a < 100)
        assert abs(a - b) <= slack * (not quote.startswith("Read")), (quote, seen)


def follow(page, folder, picture):
    """`picture` is called with a page or a part of one, and the name that the tutorial gives it."""
    quotes = re.findall(r"^> (.*)", TEXT, re.MULTILINE)
    named = {" ".join(name.split()) for name in re.findall(r"\*\*(.*?)\*\*", TEXT, re.DOTALL)}

    def do(step, name, *more):
        named.discard(name)
        return step(page, name, *more)

    def sees(_, words):
        expect(page.get_by_text(words).first).to_be_visible(timeout=90_000)

    def sees_quotes(count=1):
        for _ in range(count):
            is_on(page, quotes.pop(0))

    do(go, "Data")
    upload(page, ROOT / "instances/call-offs.csv")
    sees(page, "3 questions")
    assert faults(page) == []
    do(type_in, "Periods, the same for all", 0.5)
    do(type_in, "Cost, the same for all", 2)
    do(press, "That, and 5 % more")
    sees_quotes()
    for left_out in ("above the header", "a total", "'Supplier'"):
        sees(page, left_out)
    do(press, "Estimate alternatives")
    expect(page.get_by_role("button", name="Estimate alternatives")).to_have_count(0)
    expect(page.get_by_role("textbox", name="Plant name")).to_have_count(1)
    do(type_in, "Plant name", "Door line")
    assert faults(page) == []
    do(press, "Save and solve")

    do(sees, "Plan")
    sees_quotes(3)
    for name in ("Long run", "This horizon", "Prove it", "What it assumes", "Change"):
        do(sees, name)
    settle(page)
    assert faults(page) == []
    picture(page, "tutorial-plan.png")

    change(page, "repack")
    do(type_in, "Cost of repacking a part (EUR)", 500)
    page.keyboard.press("Escape")
    sees(page, "A repack costs €500, once")
    sees_quotes()

    do(open_tab, "What to do")
    do(unfold, "Start with a few, and buy nothing")
    sees_quotes()

    advice = page.get_by_role("heading", name="Repack").inner_text()
    do(sees, "Adopt this plan")
    do(press, "Download")
    do(sees, "Dispatch workbook")
    page.goto(do(fetch, "Report with charts", folder).as_uri())
    expect(page.locator("header .advice")).to_have_text(advice.replace("\u2060", ""))
    picture(page.locator("header"), "tutorial-report.png")
    assert (quotes, named) == ([], set())
