"""One small table, written in each kind of file."""

import datetime
import io
import quopri
import struct
import zipfile

import xlsxwriter
import xlwt
from odf import office, opendocument, style, table, text

# Every writer hides row 3, column C and the sheet Old, merges A2:A3 and gives B2:C2 these formats.
ROWS = [
    ["Part", "Suffix", "Lead time", "Due"],
    ["Kühler & Co", 4711.1, 12.0, datetime.datetime(2027, 1, 4)],
    ["", -3.0, 0.25, "x"],
]
FORMATS = {(1, 1): "0.00", (1, 2): '0" h"', (1, 3): "yyyy-mm-dd"}
CELLS = [(r, c, v) for r, row in enumerate(ROWS) for c, v in enumerate(row) if v != ""]


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx(change=lambda sheet: None):
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        sheet = book.add_worksheet("Plan")
        sheet.merge_range("A2:A3", "")
        for r, c, value in CELLS:
            sheet.write(r, c, value, book.add_format({"num_format": FORMATS.get((r, c), 0)}))
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column("C:C", options={"hidden": True})
        change(sheet)
        old = book.add_worksheet("Old")
        old.write(0, 0, "kept")
        old.hide()
    return stream.getvalue()


def xls(formula=False):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plan", cell_overwrite_ok=True)
    sheet.merge(1, 2, 0, 0)
    for r, c, value in CELLS:
        sheet.write(r, c, value, xlwt.easyxf(num_format_str=FORMATS.get((r, c), "General")))
    if formula:
        sheet.write(3, 1, xlwt.Formula("B2*2"))
    sheet.row(2).hidden = sheet.col(2).hidden = True
    old = book.add_sheet("Old")
    old.write(0, 0, "kept")
    old.visibility = 1
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods():
    document = opendocument.OpenDocumentSpreadsheet()
    document.automaticstyles.addElement(unseen := style.Style(name="unseen", family="table"))
    unseen.addElement(style.TableProperties(display="false"))
    sheet = table.Table(name="Plan")
    sheet.addElement(table.TableColumn(numbercolumnsrepeated=2))
    sheet.addElement(table.TableColumn(visibility="collapse"))
    for r, row in enumerate(ROWS):
        sheet.addElement(line := table.TableRow(visibility="filter" if r == 2 else "visible"))
        for c, value in enumerate(row):
            kind = {"valuetype": "string"}
            if isinstance(value, float):
                kind = {"valuetype": "float", "value": value}
            elif not isinstance(value, str):
                kind = {"valuetype": "date", "datevalue": value.isoformat()}
            line.addElement(cell := table.TableCell(numberrowsspanned=1 + (r == 1 > c), **kind))
            cell.addElement(text.P(text={4711.1: "4711,10", 12: "12 h"}.get(value, str(value))))
            if (r, c) == (0, 2):
                cell.addElement(note := office.Annotation())
                note.addElement(text.P(text="in shifts"))
    old = table.Table(name="Old", stylename="unseen")
    old.addElement(line := table.TableRow())
    line.addElement(table.TableCell(valuetype="string", stringvalue="kept"))
    for one in (sheet, old):
        document.spreadsheet.addElement(one)
    document.write(stream := io.BytesIO())
    return stream.getvalue()


def record(kind, layout="", *values, tail=b""):
    def sevens(n):
        return bytes([n]) if n < 128 else bytes([n & 127 | 128]) + sevens(n >> 7)

    body = struct.pack("<" + layout, *values) + tail
    return sevens(kind) + sevens(len(body)) + body


def wide(words):
    return struct.pack("<I", len(words)) + words.encode("utf-16-le")


def xlsb_row(r, hidden=False):
    return record(0, "IIHBBBI", r, 0, 300, 0, 16 * hidden, 0, 0)


def xlsb(more=b""):
    def sheet(cells, before=b"", after=b""):
        start = record(129) + record(148, "4I", 0, 2, 0, 3) + before + record(145)
        return start + cells + record(146) + after + record(130)

    strings = [*ROWS[0], ROWS[1][0]]
    cells = xlsb_row(0) + b"".join(record(7, "III", c, 0, c) for c in range(4))
    cells += xlsb_row(1) + record(7, "III", 0, 0, 4) + record(2, "IIi", 1, 1, 471110 << 2 | 3)
    cells += record(2, "III", 2, 2, 0x40280000) + record(5, "IId", 3, 3, 46391)
    cells += xlsb_row(2, hidden=True) + record(2, "IIi", 1, 0, -3 << 2 | 2)
    cells += record(9, "IIdHII", 2, 0, 0.25, 0, 0, 0) + record(6, "II", 3, 0, tail=wide("x"))
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    parts = {
        "worksheets/sheet1": "worksheet",
        "worksheets/sheet2": "worksheet",
        "styles": "styles",
        "sharedStrings": "sharedStrings",
    }
    links = "".join(
        f'<Relationship Id="r{n}" Type="{kinds}/{kind}" Target="{path}.bin"/>'
        for n, (path, kind) in enumerate(parts.items())
    )
    return zipped(
        {
            "_rels/.rels": f'<Relationships><Relationship Id="r" Type="{kinds}/officeDocument" '
            'Target="xl/workbook.bin"/></Relationships>',
            "xl/_rels/workbook.bin.rels": f"<Relationships>{links}</Relationships>",
            "xl/workbook.bin": record(131)
            + record(143)
            + record(156, "II", 0, 1, tail=wide("r0") + wide("Plan"))
            + record(156, "II", 1, 2, tail=wide("r1") + wide("Old"))
            + record(144)
            + record(132),
            "xl/sharedStrings.bin": record(159, "II", 5, 5)
            + b"".join(record(19, "B", 0, tail=wide(one)) for one in strings)
            + record(160),
            "xl/styles.bin": record(615, "I", 1)
            + record(44, "H", 164, tail=wide('0" h"'))
            + record(616)
            + record(617, "I", 4)
            + b"".join(record(47, "HH12x", 0, code) for code in (0, 2, 164, 14))
            + record(618),
            "xl/worksheets/sheet1.bin": sheet(
                cells + more, record(60, "4IH", 2, 2, 0, 0, 1), record(176, "4I", 1, 2, 0, 0)
            ),
            "xl/worksheets/_rels/sheet1.bin.rels": '<Relationships><Relationship Id="r" '
            f'Type="{kinds}/comments" Target="../comments1.bin"/></Relationships>',
            "xl/comments1.bin": record(635, "5I16x", 0, 0, 0, 2, 2)
            + record(637, "B", 1, tail=wide("in shifts") + bytes(4))
            + record(636),
            "xl/worksheets/sheet2.bin": sheet(
                xlsb_row(0) + record(6, "II", 0, 0, tail=wide("kept"))
            ),
        }
    )


XML = """<?xml version="1.0" encoding="windows-1252"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="a"><NumberFormat ss:Format="Fixed"/></Style>
<Style ss:ID="b"><NumberFormat ss:Format="0&quot; h&quot;"/></Style></Styles>
<Worksheet ss:Name="Plan"><Table><Column ss:Index="3" ss:Hidden="1"/>
<Row><Cell><Data ss:Type="String">Part</Data></Cell>
<Cell><Data ss:Type="String">Suffix</Data></Cell>
<Cell><ss:Data ss:Type="String"><B>Lead</B> time</ss:Data></Cell>
<Cell><Data ss:Type="String">Due</Data></Cell></Row>
<Row><Cell ss:MergeDown="1"><Data ss:Type="String">Kühler & Co</Data></Cell>
<Cell ss:StyleID="a"><Data ss:Type="Number">4711.1</Data></Cell>
<Cell ss:StyleID="b"><Data ss:Type="Number">12</Data></Cell>
<Cell><Data ss:Type="DateTime">2027-01-04T00:00:00.000</Data></Cell></Row>
<Row ss:Hidden="1"><Cell ss:Index="2"><Data ss:Type="Number">-3</Data></Cell>
<Cell ss:Formula="=1/4"><Data ss:Type="Number">0.25</Data></Cell>
<Cell><Data ss:Type="String">x</Data></Cell></Row></Table></Worksheet>
<Worksheet ss:Name="Old"><Table><Row><Cell><Data ss:Type="String">kept</Data></Cell></Row></Table>
<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet></Workbook>"""

PAGE = """<html><head><meta charset="windows-1252"><title>Plan</title>
<style>.off {display: none}</style><script>"<table>"</script></head><body>
<table><col span=2><col class=off>
<tr><th>Part<th>Suffix<th>Lead<br>time<th><!-- <td> -->Due
<tr><td rowspan=2>K&uuml;hler &amp; Co</td><td x:num="4711.1">4711.10</td>
<td x:num="12" title="a>b">12&nbsp;h</td><td x:num="46391">2027-01-04</td></tr>
<tr style='display:none'><td x:num="-3">-3</td><td x:num="0.25">0.2</td><td><b>x</b></td></tr>
</table></body></html>"""


def mhtml():
    index = "".join(
        f'<x:ExcelWorksheet><x:Name>{name}</x:Name><x:WorksheetSource HRef="f/{name}.htm"/>'
        for name in ("Plan", "Old")
    )
    pages = {
        "book": f"<html><xml>{index}</xml><frameset></frameset></html>",
        "f/tabstrip": "<html><table><tr><td>Plan</td></tr></table></html>",
        "f/Plan": PAGE.replace("&uuml;", "ü"),
        "f/Old": "<html><xml><x:Visible>SheetHidden</xml><table><td>kept</table></html>",
    }
    data = b'MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n\tboundary="next"\r\n\r\n'
    for name, page in pages.items():
        data += (
            f"--next\r\nContent-Location: file:///C:/{name}.htm\r\n"
            "Content-Transfer-Encoding: quoted-printable\r\n"
            'Content-Type: text/html; charset="windows-1252"\r\n\r\n'
        ).encode()
        data += quopri.encodestring(page.encode("cp1252")) + b"\r\n"
    return data + b"--next--\r\n"


LIST = """\
04.01.2027      Packaging by part      1
----------------------------------
| |Material|Text    |    Quantity|
|--------------------------------|
| |000417  |"A" | B |   1.200,000|
\f04.01.2027      Packaging by part      2
----------------------------------
| |Material|Text    |    Quantity|
|--------------------------------|
| |000418  |        |      12,000|
|*|        |        |   1.212,000|
----------------------------------
"""

WORKBOOKS = {
    "xlsx": xlsx,
    "xls": xls,
    "ods": ods,
    "xlsb": xlsb,
    "xml": lambda: XML.encode("cp1252"),
    "mhtml": mhtml,
}
