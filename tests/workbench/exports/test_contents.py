"""What the exports say: warnings, estimates, kanban counts, limits, decisions and the receipt."""

import csv
import io
import json
import re
from dataclasses import replace
from html import unescape

import openpyxl
import pytest

import lfp
from tests.lfp.analysis.test_recommend import CALM, priced
from tests.many_types import many_types
from tests.support import ROOT, task
from workbench import exports
from workbench.findings.difference import difference
from workbench.findings.finding import Finding
from workbench.findings.recommendation import recommendation

RISK = Finding("risk", "How often it holds", "It holds in 70 % of weeks.", ("From 1,000 draws.",))
PURCHASE = Finding(
    "purchase", "What to buy", "Buy 3 Box.", (), (("Container", "Buy"), ("Box", 3)), "At +5 %."
)
RECEIPT = ["Read 2 parts.", "Column “Total” was left out."]


def sheets(data):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}


def records(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def words(html, part="body"):
    inside = html.decode().rpartition(f"<{part}>")[2].partition(f"</{part}>")[0]
    return unescape(re.sub(r"<script.*?</script>|<[^>]*>", " ", inside, flags=re.DOTALL))


def every_format(job, result, *more):
    return {suffix: exports.export(job, result, suffix, *more) for suffix in exports.FORMATS}


@pytest.fixture(scope="module")
def by_hand():
    """Tuesday is closed, so its pieces wait on Monday night: 2 boxes of A and 1 of B.

    A's loop is 20 x 1 / 10 = 2 boxes, and B's is 1. Each also has one open at the line.
    """
    items = [
        {
            "id": name,
            "station": "Door",
            "holding_cost": 1,
            "demand": [demand, demand],
            "packaging": {"Box": {"capacity": 10, "lead_time": 1, "estimated": name == "B"}},
        }
        for name, demand in (("A", 20), ("B", 10))
    ]
    plant = {
        "name": "By hand",
        "periods": ["Mon", "Tue"],
        "fleet_count": "all",
        "currency": "EUR",
        "periods_per_year": 200,
        "containers": [{"id": "Box", "fleet": 8, "trip_cost": 5, "footprint": 0.5, "load": 2}],
        "stations": [{"id": "Door", "space": 2.5}],
        "items": items,
    }
    scenario = {"closed_periods": ["Tue"], "max_trips": 10, "max_load": 15}
    job = task(lfp.Instance.from_dict(plant), scenario)
    return every_format(job, job.run(), [PURCHASE, RISK], RECEIPT)


def test_kanban_counts_and_what_stands_at_each_station(by_hand):
    book = sheets(by_hand[".xlsx"])
    standing = [
        (
            row["Part"],
            row["Kanban"],
            row["At the line Mon"],
            row["At the line Tue"],
            row["Most space"],
        )
        for row in records(book["At the stations"])
    ]
    assert standing == [("A", 4, 3, 1, 1.5), ("B", 2, 2, 1, 1)]
    assert [row["Kanban"] for row in records(book["Assignment"])] == [4, 2]
    table = csv.DictReader(io.StringIO(by_hand[".csv"].decode("utf-8-sig")))
    assert [(row["Kanban"], row["Estimated"]) for row in table] == [("4", ""), ("2", "yes")]
    assert json.loads(by_hand[".json"])["kanban"] == {"A": 4, "B": 2}


def test_every_limit_is_listed_with_the_fullest_first(by_hand):
    rows = [tuple(row.values()) for row in records(sheets(by_hand[".xlsx"])["Limits"])]
    assert rows[:4] == [
        ("Space", "Door", "Mon", 2.5, 2.5, 100),
        ("Load", "Load", "Mon", 12, 15, 80),
        ("Fleet", "Box", "Mon", 6, 8, 75),
        ("Trips", "Trips", "Mon", 6, 10, 60),
    ]
    headings = re.findall("<h3>(.*?)</h3>", by_hand[".html"].decode().rpartition("</header>")[2])
    assert sorted(headings) == ["Fleet", "Load", "Space", "Trips"]


def test_the_first_page_has_the_money_the_estimates_and_every_decision_in_order(by_hand):
    first = words(by_hand[".html"], "header")
    # 6 trips at 5, Tuesday's 30 pieces wait a night, and each part's open box has 4.5 on 2 nights.
    said = [RISK.sentence, PURCHASE.sentence, PURCHASE.context, "€7,800", "estimate for 1 part"]
    places = [first.index(one) for one in (*said, RECEIPT[0], "the long run's mean")]
    assert places == sorted(places) and "not counted against the fleet" not in first
    assert RISK.details[0] in words(by_hand[".html"]) and RECEIPT[1] in words(by_hand[".html"])

    book = sheets(by_hand[".xlsx"])
    summary = dict(book["Summary"])
    assert (summary["Currency"], summary["Cost"], summary["Cost a year"]) == ("EUR", 60, 7800)
    assert summary["What to buy"] == "Buy 3 Box. At +5 %."
    assert tuple(book["What to buy"]) == PURCHASE.rows
    assert [(r["Part"], r["Estimated capacity"]) for r in records(book["Estimates"])] == [("B", 10)]
    assert [line for (line,) in book["Receipt"][1:]] == RECEIPT

    data = json.loads(by_hand[".json"])
    assert [one["topic"] for one in data["decisions"]] == ["risk", "purchase"]
    assert (data["receipt"], data["estimated"]) == (RECEIPT, ["B"])
    assert lfp.Result.from_dict(data).cost == 60


def test_every_format_warns_even_of_a_run_that_was_stored_without_its_warning():
    job = task(lfp.read(ROOT / "tests/data/demo-loop.json"), {"closed_periods": ["Wed"]})
    warning = (result := job.run()).warnings[0]
    files = every_format(job, replace(result, warnings=()))
    assert "KLT-4315" in warning and warning in words(files[".html"], "header")
    assert b'class="caution"' in files[".html"]
    assert ("Warning", warning) in sheets(files[".xlsx"])["Summary"]
    assert warning in files[".csv"].decode() and warning in json.loads(files[".json"])["warnings"]


def test_with_no_plan_the_reasons_and_the_ways_out_are_still_handed_on(tiny):
    job = task(tiny, {"fleet_factor": 0})
    result, ways = job.run(), Finding("ways", "Ways out", "Add 3 Pallet.")
    first = words(exports.export(job, result, ".html", [ways]), "header")
    assert all(one in first for one in ("No plan exists", result.reasons[0], ways.sentence))
    assert dict(sheets(exports.export(job, result, ".xlsx", [ways]))["Summary"])["Ways out"]
    with pytest.raises(lfp.InputError, match="no plan"):
        exports.export(job, result, ".csv")


@pytest.mark.slow
def test_a_large_plants_report_says_what_it_leaves_to_the_workbook():
    job = task(many_types(400, 173, 25), gap=0.05)
    said = words(exports.export(job, job.run(), ".html"))
    for note in ("The 12 fullest of 173.", "The first 12 periods.", "24 dearest parts of 400."):
        assert note in said


def test_the_report_leads_with_what_was_on_the_screen_and_ends_on_its_lists(tiny):
    """The figures are those of test_recommend.py, which works them out."""
    plant, scenario = priced(tiny), lfp.Scenario.from_dict(CALM)
    found = lfp.recommend(plant, scenario)
    job, said = task(plant, found.scenario), recommendation(plant, scenario, found)
    files = every_format(job, found.result, [RISK, said])
    first, whole = words(files[".html"], "header"), words(files[".html"])
    assert "buy 1 Pallet, to save about €2,940 a year" in first and "lasts 5 years" in first
    assert RISK.sentence not in first and "what-if" not in first
    places = [
        whole.index(one) for one in (RISK.sentence, "Feeding chart", "Recommendation: the list")
    ]
    assert places == sorted(places)
    book = sheets(files[".xlsx"])
    assert book["Containers to buy"][1][:5] == ("Pallet", 1, 1, 300, 300)
    assert dict(book["Summary"])["Recommendation"].startswith(said.sentence)

    base = task(plant, scenario)
    told = difference(job, found.result, base, base.run(), "the plant as given")
    first = words(exports.export(job, found.result, ".html", [told]), "header")
    assert "This saves €300 a year, against" in first and "Repack 3" not in first


def test_a_year_is_the_long_run_s_whichever_plan_is_exported(tiny):
    job = task(priced(tiny))
    summary = dict(sheets(exports.export(job, job.run(), ".xlsx"))["Summary"])
    assert (summary["Cost"], summary["Saving"]) == (50, 18)
    assert (summary["Cost a year"], summary["Saving a year"]) == (6360, 2700)
