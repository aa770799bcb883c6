"""Whatever is exported imports again, and a user's text stays text."""

import csv
import io
import json

import openpyxl
import pytest

import lfp
from lfp.io import from_bytes, scenario_from_bytes
from tests.support import NASTY, ROOT, nasty_plant, task
from workbench import exports
from workbench.findings.finding import Finding

NASTY_FINDING = Finding(
    "changes", "What to change first", NASTY[0], tuple(NASTY), (tuple(NASTY),) * 2, NASTY[1]
)


def test_the_templates_hold_the_tiny_plant(tiny):
    plants = {lfp.read(ROOT / f"instances/template.{kind}") for kind in ("csv", "xlsx")}
    assert plants == {tiny.replace(fleet_count="all")}


def test_the_dispatch_workbook_imports_again_with_its_scenario(demo):
    scenario = {"name": "No Saturday", "closed_periods": ["Sat"], "ignore": ["space"]}
    job = task(demo, scenario | {"enforce_fleet": False})
    result = job.run()
    data = exports.export(job, result, ".xlsx", [NASTY_FINDING], NASTY)
    assert (from_bytes(data, "x.xlsx").instance, scenario_from_bytes(data)) == (demo, job.scenario)
    book = openpyxl.load_workbook(io.BytesIO(data))
    assert book.sheetnames[:5] == ["Summary", "Assignment", "Dispatch", "Fleet use", "Stock"]
    assert dict(book["Summary"].values)["Cost"] == result.cost
    _, *lines = book["Dispatch"].values
    assert sum(line[5] for line in lines) == sum(sum(row.deliveries) for row in result.plan)
    places = [(demo.periods.index(line[0]), line[1]) for line in lines]
    assert places == sorted(places) and len(book["Dispatch"].row_breaks.brk) == 4
    setup = book["Dispatch"].sheet_properties.pageSetUpPr
    assert not (setup and setup.fitToPage), "it would override the page breaks"


@pytest.mark.parametrize("suffix", [".csv", ".html", ".json"])
def test_a_result_without_its_plant_is_never_read_as_one(demo, suffix):
    data = exports.export(job := task(demo), job.run(), suffix)
    with pytest.raises(lfp.InputError):
        _ = from_bytes(data, f"plan{suffix}").instance


@pytest.fixture(scope="module")
def nasty():
    job = task(nasty_plant().replace(currency="<b>x</b>"), {"name": "=2+2"})
    result, more = job.run(), ([NASTY_FINDING], NASTY)
    return {suffix: exports.export(job, result, suffix, *more) for suffix in exports.FORMATS}


def test_no_text_runs_in_a_workbook(nasty):
    book = openpyxl.load_workbook(io.BytesIO(nasty[".xlsx"]))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    assert [cell.value for cell in book["Assignment"]["A"][1:]] == NASTY


def test_no_text_runs_in_csv_html_or_a_file_name(nasty):
    rows = list(csv.reader(io.StringIO(nasty[".csv"].decode("utf-8-sig"))))
    assert rows[1][0] == "'=1+1" and not any(cell.startswith("=") for row in rows for cell in row)
    html = nasty[".html"].decode()
    assert "<b>x</b>" not in html and "&lt;b&gt;x&lt;/b&gt;" in html and "<script src" not in html
    assert [row["item"] for row in json.loads(nasty[".json"])["plan"]] == NASTY
    assert exports.file_name("../x\\..\\y: z", ".csv") == "x-y-z.csv"
