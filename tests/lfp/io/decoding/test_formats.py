"""Every kind of file gives the same cells, with their formats and what was hidden."""

import datetime
import io
import random
import re

import pytest
from python_calamine import CalamineWorkbook

from lfp import InputError, limits
from lfp.io.decoding import decode
from lfp.io.decoding.grid import Grid
from lfp.io.decoding.sheet import UNCALCULATED, Broken, as_text
from tests.lfp.io.decoding import files


def cells(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return [sheet.rows for sheet in decode(data, "a.xls", **options).sheets]


@pytest.mark.parametrize("kind", files.WORKBOOKS)
def test_a_workbook_keeps_its_formats_and_what_is_hidden(kind):
    plan, old = decode(files.WORKBOOKS[kind](), "export.xls").sheets
    assert [list(map(as_text, row)) for row in plan.rows] == [
        ["Part", "Suffix", "Lead time", "Due"],
        ["Kühler & Co", "4711.1", "12", "2027-01-04"],
        ["Kühler & Co", "-3", "0.25", "x"],
    ]
    assert (plan.shown(1, 1), plan.units(2), plan.units(1)) == ("4711.10", {1: "h"}, {})
    assert (plan.hidden_rows, plan.hidden_columns) == ({2}, {2})
    assert plan.merged == (((1, 0), (2, 0)),)
    assert (plan.name, plan.hidden) == ("Plan", False)
    assert (old.name, old.hidden, old.rows) == ("Old", True, [["kept"]])


def test_another_reader_agrees_on_the_binary_workbook():
    book = CalamineWorkbook.from_filelike(io.BytesIO(files.xlsb()))
    theirs = book.get_sheet_by_name("Plan").to_python()
    theirs[2][0] = theirs[1][0]  # merged
    assert [list(map(as_text, row)) for row in theirs] == [
        list(map(as_text, row)) for row in cells(files.xlsb())[0]
    ]


def test_errors_and_short_records_in_a_binary_workbook():
    more = files.xlsb_row(3) + files.record(3, "IIB", 1, 0, 7) + files.record(16, "Id", 0, 2.5)
    assert cells(files.xlsb(more))[0][3] == ["", Broken("#DIV/0!"), 2.5]


def test_a_formula_that_was_never_calculated_is_no_zero():
    def result(data):
        return cells(data)[0][3][1]

    assert result(files.xlsx(lambda sheet: sheet.write_formula("B4", "=B2*2"))) is UNCALCULATED
    assert result(files.xls(formula=True)) is UNCALCULATED
    row = '<Row><Cell ss:Index="2" ss:Formula="=1"/></Row></Table>'
    assert result(files.XML.replace("</Table>", row, 1)) is UNCALCULATED
    saved = files.unzipped(files.xlsx(lambda sheet: sheet.write_formula("B4", "=B2*0")))
    saved["xl/workbook.xml"] = saved["xl/workbook.xml"].replace(b'fullCalcOnLoad="1"', b"")
    assert result(files.zipped(saved)) == 0


def test_cells_without_addresses_keep_their_errors_and_formats():
    def fill(sheet):
        sheet.write("A3", "no gap in the row")
        sheet.write_formula("D3", "=1/0", None, "#DIV/0!")

    members = files.unzipped(files.xlsx(fill))
    name = "xl/worksheets/sheet1.xml"
    members[name] = re.sub(rb'(<c|<row) r="\w+"', rb"\1", members[name])
    sheet = decode(files.zipped(members)).sheets[0]
    assert (sheet.cell(2, 3), sheet.units(2)) == (Broken("#DIV/0!"), {1: "h"})
    assert sheet.hidden_rows == {2}


@pytest.mark.parametrize(
    "data",
    [files.xlsx(lambda sheet: sheet.write_comment("C1", "in shifts")), files.ods(), files.xlsb()],
    ids=["xlsx", "ods", "xlsb"],
)
def test_notes_on_cells_are_named(data):
    assert decode(data).notes == ("Notes on cells of sheet 'Plan' were not used: C1 'in shifts'.",)


def test_a_time_in_xml_is_a_time():
    (rows, _) = cells(files.XML.replace("2027-01-04T00", "1899-12-31T22"))
    assert rows[1][3] == datetime.time(22)


def test_a_page_keeps_its_title_and_joins_a_header_to_its_body():
    page = """<h1>Demand in thousands</h1><table><tr><td>
    <table><tr><td>Part<td>Mon</table><table><tr><td>007<td>1.200</table></td></tr></table>
    <table><caption>Boxes</caption><tr><td colspan=2>Tote<td>3</table>Printed today"""
    found = decode(page.encode())
    assert [(sheet.name, sheet.rows) for sheet in found.sheets] == [
        ("Table 1", [["Demand in thousands"], ["Part", "Mon"], ["007", "1.200"]]),
        ("Boxes", [["Tote", "Tote", "3"]]),
    ]
    assert "Printed today" in found.notes[0]


def test_a_printed_list_keeps_its_line_numbers():
    (rows,) = cells(files.LIST)
    header = ["", "Material", "Text", "Quantity"]
    assert {n: row for n, row in enumerate(rows, 1) if row} == {
        1: ["04.01.2027      Packaging by part      1"],
        3: header,
        5: ["", "000417", '"A" | B', "1.200,000"],
        8: header,
        10: ["", "000418", "", "12,000"],
        11: ["*", "", "", "1.212,000"],
    }


def test_a_list_aligned_by_spaces():
    listed = (
        "Part    Box type  Quantity\n-------\nA 1     Tote         1,5\nB2                    30\n"
    )
    known = {"Part", "Box type", "Quantity"}.__contains__
    assert cells(listed, known=known)[0][2:4] == [["A 1", "Tote", "1,5"], ["B2", "", "30"]]
    with pytest.raises(InputError, match=r"row 3.*no one header"):
        cells(listed.replace("A 1     Tote", "A 1 long Tot"), known=known)


REFUSED = {
    "ends in the middle of a table": files.PAGE[:-40],
    "cut short or damaged": files.XML[:-40],
    "archive is cut short": files.mhtml()[:-60],
    "row 10: ends in the middle": files.LIST[: files.LIST.index("12,000|")],
    "no table": "<html><body>Session expired</body></html>",
    "in a folder beside it": "<html><frameset></frameset></html>",
    "defines entities": files.XML.replace("<Workbook", '<!DOCTYPE a [<!ENTITY b "c">]><Workbook'),
    "nested too deeply": "<table><td>" * 100,
    "not a workbook": files.zipped({"plant.csv": "a,b"}),
    "2,000,001 rows": files.XML.replace('<Row ss:Hidden="1"', '<Row ss:Index="2000001"'),
    "9,000 columns": files.XML.replace('Cell ss:Index="2"', 'Cell ss:Index="9000"'),
    "columns, past": "<table><tr><td colspan=999999999>a<td>b</table>",
    "rows, past": files.xlsb(files.xlsb_row(2**31) + files.record(5, "IId", 0, 0, 1)),
}


@pytest.mark.parametrize("words", REFUSED)
def test_what_cannot_be_read_says_why(words):
    with pytest.raises(InputError, match=words):
        cells(REFUSED[words])


@pytest.mark.parametrize("kind", [*files.WORKBOOKS, "page", "list"])
def test_the_limit_on_cells_holds_in_every_format(kind, monkeypatch):
    data = SAMPLES[kind]()
    monkeypatch.setattr(limits, "TABLE_CELLS", 10 if kind == "list" else 110)  # a sheet costs 100
    with pytest.raises(InputError, match="past the limit"):
        cells(data)


def test_a_hidden_sheet_past_the_limits_does_not_stop_the_others():
    members = files.unzipped(files.xlsx())
    name = "xl/worksheets/sheet2.xml"
    members[name] = members[name].replace(b'<c r="A1"', b'<c r="XFD1048576"')
    found = decode(files.zipped(members))
    assert len(found.sheets[0].rows) == 3 and "'Old' is too large" in found.notes[0]


SAMPLES = files.WORKBOOKS | {"page": files.PAGE.encode, "list": files.LIST.encode}
BITS = [b"", b"<", b">", b'"', b"|", b"\n", b"-", b"\xff", b"\0", b"&#", b"9" * 12, b"nan", b"\x81"]


def damaged(data, rng):
    if data.startswith(b"PK"):
        members = files.unzipped(data)
        name = rng.choice([name for name in members if "theme" not in name and "Props" not in name])
        return files.zipped(members | {name: damaged(members[name], rng)})
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        new = rng.choice([*BITS, rng.randbytes(1), data[rng.randint(0, len(data)) :][:30]])
        data[at : at + rng.choice([0, 1, len(new), len(new), 20])] = new
    return bytes(data)


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_damaged_file_gives_cells_or_an_input_error(kind, draws=200, seed=0):
    data, rng, refused = SAMPLES[kind](), random.Random(seed), 0
    for _ in range(draws):
        try:
            for sheet in decode(damaged(data, rng)).sheets:
                for r, row in enumerate(sheet.rows[:9]):
                    assert all(isinstance(sheet.shown(r, c), str) for c in range(len(row)))
        except InputError:
            refused += 1
    assert 0 < refused < draws


@pytest.mark.parametrize(
    ("number", "shown", "meant"),
    [
        *[(0.5, "1", 0.5), (2.5, "3", 2.5), (0.125, "0,13", 0.125), (1234.5, "1.235 kg", 1234.5)],
        *[(-2.5, "(3)", -2.5), (0.125, "13%", 0.125), (0.4, "-", 0.4), (7, "###", 7)],
        *[(123456789012, "1.23E+11", 123456789012), (1.5, "1 1/2", 1.5), (46391, "1/4", "1/4")],
        *[(46392, "5 Jan", "5 Jan"), (46391, "Mon", "Mon"), (0.5, "12:00", "12:00")],
    ],
)
@pytest.mark.parametrize("attribute", ["x:num", "sdval"])
def test_a_page_gives_the_exact_number_but_a_date_as_shown(attribute, number, shown, meant):
    assert cells(f'<table><tr><td {attribute}="{number}">{shown}</table>') == [[[meant]]]


def test_a_page_that_shows_thousands_says_so():
    (sheet,) = decode(b'<table><tr><td x:num="12500">13</table>').sheets
    assert (sheet.rows, sheet.divisors(0)) == ([[12500]], {0: 1000})


@pytest.mark.parametrize(
    "row",
    [
        "<tr><td><font><b>a<td>1",
        "<a name=top></a><tr><td>a</td><td>1</td></tr>",
        "<form><tr><td>a</font></p></div></td></form><td><div>1</td></tr>",
        "<tr><td><p>a<td><span>1<tr></tr>",
        "<tbody><tr><td><div>a<td><div>1</tr></tbody>",
    ],
)
def test_sloppy_tags_lose_no_row(row):
    (rows,) = cells(f"<html><div><table>{row * 3000}</table></div></html>")
    assert [row for row in rows if row] == [["a", "1"]] * 3000


@pytest.mark.parametrize("shown", ["#N/A", "#DIV/0!", "#WERT!", "#¡REF!", "#Н/Д", "Err:502"])
def test_an_error_that_an_ods_saves_as_zero_is_no_zero(shown):
    members = files.unzipped(files.ods())
    content = members["content.xml"].replace(b'"0.25"', b'"0"')
    members["content.xml"] = content.replace(b">0.25<", f">{shown}<".encode())
    assert cells(files.zipped(members))[0][2][2] == Broken(shown)


@pytest.mark.parametrize("kind", ["xlsx", "xlsb", "ods"])
@pytest.mark.parametrize("rename", [lambda name: name.replace("/", "\\"), "/{}".format])
def test_members_may_be_named_as_other_zip_programs_do(kind, rename):
    data = files.WORKBOOKS[kind]()
    renamed = files.zipped({rename(name): part for name, part in files.unzipped(data).items()})
    assert decode(renamed) == decode(data)


def test_a_members_time_may_differ_from_the_directorys():
    data = files.xlsx()
    assert decode(re.sub(rb"(?s)(PK\x03\x04.{6}).{4}", rb"\1ABCD", data)) == decode(data)


def test_a_drop_down_list_is_no_formula_of_the_last_cell():
    members, name = files.unzipped(files.xlsx()), "xl/worksheets/sheet1.xml"
    xml = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", members[name]).replace(b"xmlns=", b"xmlns:x=")
    listed = b'<x:extLst><x:ext xmlns:xm="m"><xm:f>Old!A1:A3</xm:f></x:ext></x:extLst>'
    members[name] = xml.replace(b"</x:worksheet>", listed + b"</x:worksheet>")
    assert decode(files.zipped(members)) == decode(files.xlsx())


VDA = [start.ljust(128) for start in ("51102WORKS    SELLER   0001100012", "51201020", "51902")]


@pytest.mark.parametrize(
    ("standard", "message"),
    [
        ("EDIFACT", "UNA:+.? 'UNB+UNOA:2+WORKS+SELLER+270104:0600+7'UNH+1+DELJIT:D:04B:UN'"),
        ("EDIFACT", "\r\nUNB+UNOC:3+WORKS+SELLER'\r\n"),
        ("EDIFACT", "UNH+7+DELFOR:D:97A:UN'\nBGM+241+7'\n"),
        ("X12", "ISA*00*          *00*          *ZZ*WORKS~GS*PS*WORKS~ST*830*0001~"),
        ("X12", "ISA|00|          |00|          |01|WORKS\nST|862|0001\n"),
        ("VDA", "".join(VDA)),
        ("VDA", "\r\n".join(line.rstrip().replace("51", "55", 1) for line in VDA)),
    ],
)
def test_raw_edi_is_named_with_what_to_export(standard, message):
    with pytest.raises(InputError, match=rf"raw EDI message \({standard}\).*CSV or XLSX"):
        cells(message)


@pytest.mark.parametrize("start", ["UNA,B", "ISA,part", "51102,a long description\n51201,b"])
def test_a_table_that_begins_like_edi_is_a_table(start):
    assert cells(f"{start}\n1,2\n")[0][-1] == ["1", "2"]


@pytest.mark.parametrize("kind", [*files.WORKBOOKS, "page"])
def test_a_lack_of_memory_is_not_blamed_on_the_file(kind, monkeypatch):
    data = SAMPLES[kind]()
    monkeypatch.setattr(Grid, "sheet", lambda grid: bytes(2**62))
    with pytest.raises(InputError, match="memory ran out"):
        cells(data)
