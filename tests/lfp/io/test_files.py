"""Files as people save them read like clean ones; broken ones name the place and the fix."""

import datetime
import io
import json
import random
import zipfile

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

import lfp
from lfp import limits
from lfp.io import from_bytes, to_bytes
from tests.support import TINY

CLEAN = """\
part,container,capacity,lead_time,holding_cost,fleet,trip_cost,demand D1,demand D2
0071,Box,25,0.25,0.5,40,20,1200,280
0071,Cage,1500,0.5,0.5,6,55.5,1200,280
NA,Box,10,0.25,2,40,20,30,0
1E5,Cage,80,1,1.25,6,55.5,7,9
"""
HEADER, *LINES = CLEAN.splitlines()
ROWS = [HEADER.split(","), *([*r[:2], *map(float, r[2:])] for r in (x.split(",") for x in LINES))]
PLANT = from_bytes(CLEAN.encode(), "plant.csv").instance
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def read(content, name="plant.csv"):
    return from_bytes(content.encode() if isinstance(content, str) else content, name).instance


def refusal(content, name="plant.csv"):
    with pytest.raises(lfp.InputError) as caught:
        read(content, name)
    return str(caught.value)


def headed(header):
    return "\n".join([header, *LINES])


def xlsx(rows=ROWS, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_the_clean_table():
    assert list(PLANT.part_index) == ["0071", "NA", "1E5"] and PLANT.periods == ("D1", "D2")
    assert PLANT.items[0].demand == (1200, 280) and PLANT.containers[1].trip_cost == 55.5
    assert PLANT.items[0].packaging["Cage"].capacity == 1500


SAME = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    "windows-1252": EUROPEAN.replace("part;", "Peça;").replace("55,5", "55,5 €").encode("cp1252"),
    "full-width letters": CLEAN.replace("NA,Box", "NA,Ｂｏｘ"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "sep line": "sep=|\r\n" + CLEAN.replace(",", "|"),
    "decimal commas": EUROPEAN.replace("1200", "1.200").replace("1500", "1\xa0500,0"),
    "thousands and currency": CLEAN.replace("1200", '"1,200"').replace("55.5", "R$ 55.50"),
    "case and spaces": CLEAN.upper()
    .replace(",", " ,\xa0")
    .replace("BOX", "Box", 1)
    .replace("CAGE", "Cage", 1),
    "columns reversed": "\n".join(",".join(x.split(",")[::-1]) for x in CLEAN.splitlines()),
    "extra columns": "\n".join([f"Buyer,{HEADER},Demand total", *(f"x,{x},5" for x in LINES)]),
    "title, gaps and totals": f"Line 4, week 2\n\n{HEADER}\n,,\n"
    + "\n\n".join(LINES)
    + "\nTotal,,,,,,,1237,289\n",
    "header repeated": "\n".join([HEADER, *LINES[:2], HEADER, *LINES[2:]]),
    "values given once": CLEAN.replace("0.5,0.5,6,55.5,1200,280", "0.5,,,,,"),
    "excel's text guard": CLEAN.replace("0071", '"=""0071"""'),
    "english": headed(
        "Part No.,Container Type,Pack Qty,Lead time (days),Holding Cost ($),Fleet,Trip Cost,D1,D2"
    ),
    "portuguese": headed(
        "Código,Embalagem,Peças por embalagem,Prazo,Custo de estoque,Frota,"
        "Custo por viagem,Demanda D1,Demanda_D2"
    ),
    "spanish": headed(
        "Número de parte,Contenedor,Capacidad,Tiempo de ciclo,Coste de inventario,"
        "Flota,Coste de viaje,Consumo (D1),Consumo (D2)"
    ),
    "german": headed(
        "Sachnummer,Behälter,Füllmenge,Umlaufzeit,Lagerkosten,Flotte,"
        "Fahrtkosten,D1 Bedarf,D2 Bedarf"
    ),
    "xlsx": xlsx(),
    "xlsx with two header rows": xlsx(
        [[""] * 7 + ["Demand"], [*ROWS[0][:7], "D1", "D2"], *ROWS[1:]]
    ),
    "xlsx merged": xlsx(change=lambda sheet: sheet.merge_cells("A2:A3")),
}


@pytest.mark.parametrize("name", SAME)
def test_the_same_plant_however_it_was_saved(name):
    assert read(SAME[name]) == PLANT


def test_a_number_format_keeps_leading_zeros():
    def pad(sheet):
        for cell in ("A2", "A3"):
            sheet[cell], sheet[cell].number_format = 71, "0000"

    assert read(xlsx(change=pad)) == PLANT


def test_formulas_give_their_saved_results():
    import xlsxwriter

    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for r, row in enumerate(ROWS):
            sheet.write_row(r, 0, row)
        sheet.write_formula("D2", "=0.35-0.1", None, 0.35 - 0.1)
    assert read(stream.getvalue()) == PLANT


def xls(error=False):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plan", cell_overwrite_ok=True)
    for r, row in enumerate(ROWS):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    sheet.write_merge(1, 2, 0, 0, 71, xlwt.easyxf(num_format_str="0000"))
    if error:
        sheet.row(2).set_cell_error(4, "#REF!")
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods(repeat=1):
    sheet = table.Table(name="Plan")
    for r, row in enumerate(ROWS):
        sheet.addElement(line := table.TableRow(numberrowsrepeated=repeat if r == 4 else 1))
        for c, value in enumerate(row):
            if (r, c) == (2, 0):
                line.addElement(table.CoveredTableCell())
                continue
            kind = (
                {"valuetype": "string"}
                if isinstance(value, str)
                else {"valuetype": "float", "value": value}
            )
            line.addElement(
                cell := table.TableCell(numberrowsspanned=1 + ((r, c) == (1, 0)), **kind)
            )
            cell.addElement(text.P(text=str(value)))
        line.addElement(table.TableCell(numbercolumnsrepeated=16000))
    document = opendocument.OpenDocumentSpreadsheet()
    document.spreadsheet.addElement(sheet)
    document.write(stream := io.BytesIO())
    return stream.getvalue()


def test_xls_and_ods():
    assert read(xls()) == read(ods()) == PLANT


@pytest.mark.parametrize(
    ("first", "second", "order"),
    [
        ("2026-12-31", "2026-12-30", -1),
        ("31/12/2026", "01/01/2027", 1),
        ("1/2/2027", "12/31/2026", -1),
        ("2 de janeiro de 2027", "31-Dez-26", -1),
        ("31 Dec", "1 Jan", 1),
        ("D10", "D9", -1),
        ("W52", "W1", 1),
        ("Fri", "Mon", 1),
        ("Late", "Early", 1),
    ],
)
def test_periods_are_put_in_time_order(first, second, order):
    plant = read(CLEAN.replace("D2", "\0").replace("D1", first).replace("\0", second))
    assert plant.periods == (first, second)[::order]
    assert plant.items[0].demand == (1200, 280)[::order]


def test_one_date_in_two_spellings_is_one_period():
    header = [
        *ROWS[0][:6],
        "Trip cost 22.12.2026",
        datetime.date(2026, 12, 21),
        datetime.datetime(2026, 12, 22),
    ]
    plant = read(xlsx([[*header, "Trip cost Dec 21, 2026"], *([*row, 3] for row in ROWS[1:])]))
    assert plant.periods == ("2026-12-21", "2026-12-22") and plant.containers[0].trip_cost == (
        3,
        20,
    )


def set_cell(name, value):
    return xlsx(change=lambda sheet: sheet.__setitem__(name, value))


WHOLE = "part,container,capacity,lead_time,holding_cost,fleet,trip_cost,demand A\nP,C,5,1,1,1,1,"
BROKEN = [
    ("", ["empty"]),
    (CLEAN.replace("Box", "Bâché").encode() + b"\xeb\n", ["byte", "Save it again as UTF-8"]),
    (HEADER, ["no parts below the header"]),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", ["not a text file"]),
    (CLEAN[:-12], ["row 5", "ends in the middle"]),
    (CLEAN + '"Z,Box', ["row 6", "quote"]),
    (CLEAN.replace("capacity", "size"), ["no column gives capacity", "'size'"]),
    (
        CLEAN.replace("NA,Box,10,0.25,2,40", "NA,Box,10,0.25,2,41"),
        ["row 4, column F (fleet)", "'41'", "row 2"],
    ),
    (CLEAN.replace(",30,0", ",30,"), ["row 4, column I (demand D2)", "blank"]),
    (
        CLEAN.replace("NA,Box,10", "NA,Box,0").replace("1.25", "n/a"),
        ["2 problems", "row 4", "'n/a'"],
    ),
    (CLEAN.replace("NA,Box", ",Box"), ["row 4, column A", "blank"]),
    (CLEAN.replace("NA,Box", "#N/A,Box"), ["row 4, column A", "#N/A"]),
    (CLEAN.replace(",6,", ",6.5,"), ["whole number"]),
    (CLEAN.replace(",7,", ",1e99,"), ["'1e99' is out of range"]),
    (CLEAN.replace("1.25", "1,25"), ["row 5", "more cells than the header"]),
    (CLEAN.replace("1.25", '"1,25"'), ["'1,25' does not fit the file's decimal point"]),
    (CLEAN.replace("lead_time", "Lead time (h)"), ["column D", "counts periods"]),
    (CLEAN.replace("trip_cost", "trip_cost D3"), ["column G", "no demand column has this period"]),
    (WHOLE + '"1,200"', ["'1,200' could be 1200 or 1.2"]),
    ((WHOLE + "1.200").replace(",", ";"), ["'1.200' could be 1200 or 1.2"]),
    (set_cell("E3", "#DIV/0!"), ["sheet 'Sheet', row 3, column E (holding_cost)", "#DIV/0!"]),
    (set_cell("E3", "=E2"), ["row 3, column E", "no saved result"]),
    (set_cell("C2", datetime.date(2026, 1, 2)), ["row 2, column C", "not a number"]),
    (xls(error=True), ["sheet 'Plan', row 3, column E", "#REF!"]),
    (xlsx()[:2000], ["cut short"]),
    (set_cell("XFD1048576", 1), ["past the limit"]),
    (ods(repeat=10**9), ["past the limit"]),
    ("{" + '"a":[' * 50, ["nested more than"]),
    ('{"name": "a", "name": "b"}', ["'name' stands twice"]),
    ('{"format": "lfp-instance/2"}', ["newer release"]),
    (TINY.read_text()[:300], ["line 10", "cut short"]),
    (
        TINY.read_text().replace("holding_cost", "holdng_cost", 1),
        ["items[0] ('001').holdng_cost", "'holding_cost'?"],
    ),
    (
        TINY.read_text().replace('"001"', "1").replace("0.3", "NaN"),
        ["in quotes", "('002').holding_cost"],
    ),
    (TINY.read_text().replace("[20.0, 20.0]", "[20]", 1), ["demand: has 1 values for 2 periods"]),
    (
        TINY.read_text().replace('"id": "Box"', '"id": "Bxo"'),
        ["'Box' is not a container. Did you mean 'Bxo'?"],
    ),
    (TINY.read_text().replace('"002"', '"001"'), ["'001' stands 2 times"]),
    (
        TINY.read_text().replace('"fleet": 2', '"fleet": [2, -1]'),
        ["containers[0] ('Box').fleet[1]", "0 or more"],
    ),
    (json.dumps({"items": [{}] * (limits.PARTS + 1)}), ["past the limit of 100,000"]),
]


@pytest.mark.parametrize(("content", "words"), BROKEN, ids=[words[-1] for _, words in BROKEN])
def test_a_broken_file_names_the_place(content, words):
    message = refusal(content)
    assert all(word in message for word in words), message


def test_the_user_can_settle_the_decimal_mark():
    data = (WHOLE + '"1,200"').encode()
    assert [from_bytes(data, "a.csv", mark).instance.items[0].demand for mark in ".,"] == [
        (1200,),
        (1.2,),
    ]


def test_oversize_files_are_refused_unread(tmp_path, monkeypatch):
    with (path := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(lfp.InputError, match="limit of 100 MB"):
        lfp.read(path)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    with zipfile.ZipFile(stream := io.BytesIO(xlsx()), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2**21))
    assert "unpacks to more than" in refusal(stream.getvalue())


def test_a_plain_sheet_is_completed_by_answers_and_a_column_choice():
    data = b"Part Number,Container Type,Fill,Usage Location,Daily Usage\n7,Box,10,A1,25\n"
    recipe = {
        "columns": {"Fill": "capacity"},
        "other_columns": "read",
        "periods": ["Mon", "Tue"],
        "fill": {"fleet": {"Box": 3}, "trip_cost": 2, "holding_cost": 0.1, "lead_time": 0.5},
    }
    assert "no periods" in refusal(data)
    (item,) = from_bytes(data, "a.csv", recipe=recipe).instance.items
    assert (item.station, item.demand, item.packaging["Box"].capacity) == ("A1", (25, 25), 10)


def test_a_workbook_names_a_part_that_one_sheet_lacks(tiny):
    book = openpyxl.load_workbook(io.BytesIO(to_bytes(tiny, ".xlsx")))
    book["Packaging"]["A2"] = "009"
    book.save(stream := io.BytesIO())
    assert "sheet 'Packaging', row 2, column A (part): '009' has no row with its demand" in refusal(
        stream.getvalue()
    )


def mutate(data, rng):
    bits = [
        b"",
        b",",
        b";",
        b'"',
        b"\n",
        b"-",
        b"1e400",
        b"\xff",
        b"{",
        b"]",
        b"null",
        b"Total",
        b"<",
        b"9" * 30,
    ]
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        data[start : start + rng.choice([0, 1, 1, 3, 20])] = rng.choice(
            [*bits, data[rng.randrange(99) :][:9]]
        )
    return bytes(data)


def mutate_inside(data, rng):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(stream := io.BytesIO(), "w") as new,
    ):
        victim = rng.choice(
            [n for n in old.namelist() if "sheet" in n or "content" in n.lower() or "Strings" in n]
        )
        for name in old.namelist():
            new.writestr(name, mutate(old.read(name), rng) if name == victim else old.read(name))
    return stream.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["csv", "json", "xlsx", "ods", "xls"])
def test_fuzzed_files_give_a_plant_or_an_input_error(kind, tiny):
    samples = {
        "csv": CLEAN.encode(),
        "json": TINY.read_bytes(),
        "xlsx": to_bytes(tiny, ".xlsx"),
        "ods": ods(),
        "xls": xls(),
    }
    rng, refused = random.Random(1), 0
    for _ in range(400):
        data = (mutate_inside if kind in ("xlsx", "ods") else mutate)(samples[kind], rng)
        try:
            assert lfp.solve(read(data)).proven
        except lfp.InputError as error:
            assert error.faults and all(fault.message for fault in error.faults)
            refused += 1
    assert 0 < refused < 400
