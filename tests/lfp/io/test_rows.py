"""Which rows are parts, which column names them, and where they are used."""

import datetime

import pytest

from tests.lfp.io.exports import (
    answered,
    as_xlsx,
    changed,
    demand,
    figures,
    plain,
    read,
    table,
    told,
    with_column,
    without,
)

SUMS, WITH_REPEATS = [153, 226, 77], [243, 346, 107]
BLANK = [""] * 5


@pytest.mark.parametrize(
    ("at", "row"),
    [
        (5, ["Total", "", *BLANK, *SUMS]),
        (5, ["Total", "Total", 382, 2.25, 2.5, 68, 104, *WITH_REPEATS]),
        (5, ["", "", *BLANK, *WITH_REPEATS]),
        (5, ["", "Total", *BLANK, *SUMS]),
        (5, ["Összesen", "", *BLANK, *SUMS]),
        (5, ["Yhteensä", "", *BLANK, *SUMS]),
        (5, ["Yhteensä", "", *BLANK, *WITH_REPEATS]),
        (5, ["Plant 12", "-", 382, 2.25, 2.5, 68, 104, *WITH_REPEATS]),
        (5, ["Average", "", 95.5, 0.56, 0.63, 17, 26, 60.75, 86.5, 26.75]),
        (5, ["Average", "Tote", 95.5, 0.56, 0.63, 30, 12, 60.75, 86.5, 26.75]),
        (5, ["Keskiarvo", "", 95.5, 0.5625, 0.625, 17, 26, 60.75, 86.5, 26.75]),
        (5, ["Max", "", 240, 1, 1.5, 30, 40, 90, 120, 35]),
        (5, ["3 parts", "", *BLANK, *SUMS]),
        (5, ["**", "", *BLANK, *SUMS]),
        (5, ["Total (3 items)", "", *BLANK, 999, 999, 999]),
        (1, ["Grand total", "", *BLANK, *SUMS]),
        (1, ["Line 4", "", *BLANK, *WITH_REPEATS]),
        (3, ["A100 Total", "", *BLANK, 180, 240, 60]),
        (3, ["A100", "Subtotal", 270, 1, 0.4, 34, 52, 180, 240, 60]),
        (3, ["A100", "Result", *BLANK, 90, 120, 30]),
        (4, ["Doors", "", *BLANK, 228, 276, 72]),
        (4, ["Doors", "", *BLANK, 138, 156, 42]),
        (4, ["Sous-total", "Tote", 42, 0.75, 1.7, "", "", 138, 156, 42]),
        (5, ["Printed by J. Doe on 4 January"]),
        (5, ["*** End of report ***"]),
        (5, ["Page 1 of 1"]),
        (3, ["-----", "-----", "---"]),
    ],
)
def test_totals_and_remarks_are_no_parts(at, row):
    rows = table()
    reading = read([*rows[:at], row, *rows[at:]])
    assert figures(reading.instance) == plain()
    assert [fate.row for fate in reading.rows] == [at] and f"row {at + 1}" in told(reading)


@pytest.mark.parametrize("part", ["D400", "Total seal kit", "Max", "SUM-100", "Mean well PSU"])
def test_a_part_is_kept_though_it_looks_like_a_total(part):
    row = [part, "Tote", 50, 0.5, 0.1, 30, 12, *([63, 106, 47] if part == "D400" else [5, 6, 7])]
    assert list(demand(read([*table(), row]))) == ["A100", "B200", "C300", part]


def test_a_total_that_does_not_add_up_is_asked_about():
    rows = [*table(), ["Total", "Tote", 50, 0.5, 0.1, 30, 12, 500, 600, 700]]
    assert figures(answered(rows, "totals").instance) == plain()
    assert "Total" in demand(answered(rows, "parts"))


@pytest.mark.parametrize(
    ("part", "other", "cells"),
    [
        ("Component", "Item", [1, 2, 3, 4]),
        ("Material", "Item No.", ["0010", "0020", "0030", "0040"]),
        ("Material", "Item number", [10, 20, 40, 70]),
        ("Material", "Item", [110, 120, 130, 140]),
        ("Article", "Item", [41, 42, 43, 44]),
        ("Component", "Item", [1, 1, 2, 3]),
        ("Item", "Material", ["steel", "steel", "PA66", "rubber"]),
        ("Article", "Material", ["S235", "S235", "AlMg3", "S235"]),
        ("Reference", "Material", ["Edelstahl", "Edelstahl", "Guss", "Edelstahl"]),
    ],
)
def test_a_line_number_or_a_substance_is_not_the_part(part, other, cells):
    assert figures(read(with_column(table(part=part), other, cells, 0)).instance) == plain()


@pytest.mark.parametrize(
    ("other", "cells"), [("Item", [1, 2, 3, 4]), ("Material", ["steel", "steel", "zinc", "glass"])]
)
def test_the_part_is_asked_for_where_its_column_has_an_unknown_name(other, cells):
    rows = with_column(table(part="Zeichnung"), other, cells, 0)
    assert figures(answered(rows, "Zeichnung").instance) == plain()


def test_parts_may_be_numbered_from_one():
    numbers = {"A100": 1, "B200": 2, "C300": 3}
    assert list(demand(read(changed(table(part="Item"), "Item", numbers.get)))) == ["1", "2", "3"]


@pytest.mark.parametrize(
    "damaged",
    [
        "4.00638E+12",
        "4,00638E+12",
        "1E+15",
        "03-Jan",
        "Mar-12",
        "1/2/2027",
        "02. Mrz",
        datetime.date(2027, 3, 1),
        12345678901234567890,
    ],
)
def test_an_id_that_a_spreadsheet_damaged_is_asked_about(damaged):
    rows = changed(table(), "Part", lambda part: damaged if part == "B200" else part)
    content = rows if isinstance(damaged, str) else {"Plan": rows}
    (question,) = read(content).questions
    assert question.faults[0].cell[1:] == (3, 0)
    assert len(demand(answered(content, "as they stand"))) == 3
    typed = read(content).recipe.with_cells({question.faults[0].cell: "B200"})
    assert figures(read(content, typed).instance) == plain()


@pytest.mark.parametrize(
    ("mask", "shown"),
    [("000-0000", "001-2345"), ('"P"0', "P12345"), ("#,##0", "12345"), ("0.000", "12345.000")],
)
def test_an_id_is_read_as_its_mask_shows_it(mask, shown):
    def dress(book):
        book["Plan"]["A4"], book["Plan"]["A4"].number_format = 12345, mask

    assert list(demand(read(as_xlsx({"Plan": table()}, dress))))[1] == shown


def at_two_places(header, second=(40, 10, 30)):
    rows = [*table(), ["B200", "Tote", 12, 0.25, "", 30, 12, *second]]
    return with_column(rows, header, ["Left", "Left", "Left", "Left", "Right"], 2)


@pytest.mark.parametrize("second", [(40, 10, 30), (48, 36, 12)])
@pytest.mark.parametrize(
    "header", ["Station", "Work center", "Line", "Dock", "Abladestelle", "Where"]
)
def test_each_station_is_a_point_of_use(header, second):
    reading = answered(at_two_places(header, second), *["names the station"] * (header == "Where"))
    assert demand(reading)["B200 @ Left"] == [48, 36, 12]
    assert demand(reading)["B200 @ Right"] == list(second)
    assert [item.holding_cost for item in reading.instance.items] == [0.2, 1.5, 1.5, 0.6]
    assert list(demand(reading))[::3] == ["A100", "C300"]


def test_a_line_that_differs_between_a_parts_containers_is_asked_about():
    rows = with_column(table()[:3], "Line", ["L1", "L2"], 1)
    assert list(demand(answered(rows, "Yes"))) == ["A100 @ L1", "A100 @ L2"]
    assert list(demand(answered(rows, "No"))) == ["A100"]


def test_a_count_under_the_name_of_an_id_is_asked_about():
    parts = with_column(table(part="Material"), "Part No", [1, 2, 3, 4], 0)
    boxes = with_column(table(container="Container type"), "Container", [3, 1, 4, 1], 1)
    assert figures(answered(parts, "Material").instance) == plain()
    assert figures(answered(boxes, "type").instance) == plain()


def test_a_ditto_mark_and_a_second_row_of_dates_are_no_parts():
    head, *rows = table()
    rows[1][0] = '"'
    dates = [""] * 7 + ["04.01.2027", "05.01.2027", "06.01.2027"]
    assert figures(read([head, dates, *rows]).instance) == plain()


def test_ids_that_differ_only_in_leading_zeros_are_asked_about():
    rows = table()
    rows[1][0], rows[2][0] = "00417", "417"
    assert list(demand(answered(rows, "the same"))) == ["00417", "B200", "C300"]
    assert len(demand(answered(rows, "as they stand"))) == 4
    rows[2][7] = 5
    assert "two parts" in told(read(rows))


def test_rows_that_are_marked_obsolete_are_mentioned():
    rows = with_column(table(), "Status", ["Active", "Active", "Obsolete", "Active"], 1)
    reading = read(rows)
    assert figures(reading.instance) == plain() and "'Obsolete'" in told(reading)
    assert "B200" not in demand(read(rows, reading.offers[0].answers[0].lines))


def test_containers_that_differ_only_in_punctuation_are_mentioned():
    rows = table()
    rows[3][1] = "Tote."
    assert "'Tote' and 'Tote.' for two container types" in told(read(rows))


def test_a_row_that_adds_up_under_an_ordinary_id_is_asked_about():
    rows = [*table(), ["D400", "Tote", 112, 1.25, 2.1, 30, 12, 63, 106, 47]]
    assert "D400" in demand(answered(rows, "parts"))
    assert figures(answered(rows, "totals").instance) == plain()


def test_a_part_may_have_a_row_to_itself():
    rows = table()[:1]
    for part, used in (("A", 1), ("B", 1), ("C", 2)):
        rows += [[part, "", "", "", 1, "", "", used, used, used], [part, "Tote", 5, 1, "", 9, 9]]
    assert demand(read(rows))["C"] == [2, 2, 2]


def test_rows_of_one_part_and_container_are_asked_about_unless_they_are_copies():
    rows = without(at_two_places("Station"), "Station")
    assert demand(answered(rows, "adds up"))["B200"] == [88, 46, 42]
    copied = read([*table(), table()[3]])
    assert figures(copied.instance) == plain() and "once" in told(copied)


def test_demand_that_differs_between_a_parts_containers_is_one_question():
    rows = table()
    rows[2][7:] = [1, 2, 3]
    assert demand(answered(rows, "sum"))["A100"] == [91, 122, 33]


def test_sections_of_one_sheet_that_share_a_part_are_not_counted_once():
    head, *rows = table()
    for second in ([head, rows[2]], [rows[2]]):
        content = [["Line 1"], head, *rows, [], ["Line 2"], *second]
        assert demand(answered(content, "adds up"))["B200"] == [96, 72, 24]


def test_a_blank_part_is_asked_about_where_its_row_has_its_own_demand():
    rows = changed(table(), "Part", lambda part: "" if part == "B200" else part)
    assert list(demand(answered(rows, "Leave"))) == ["A100", "C300"]


def test_hidden_rows_and_columns_are_mentioned():
    def hide(book):
        book["Plan"].row_dimensions[4].hidden = book["Plan"].column_dimensions["I"].hidden = True

    reading = read(content := as_xlsx({"Plan": table()}, hide))
    assert figures(reading.instance) == plain()
    assert "1 hidden row" in told(reading) and "hidden column 'Tue'" in told(reading)
    assert list(demand(read(content, reading.offers[0].answers[0].lines))) == ["A100", "C300"]


def test_a_formula_that_was_never_calculated_is_asked_about():
    (question,) = read({"Plan": changed(table(), "Wed", lambda _: "=H2*2")}).questions
    assert "calculate" in question.text and len(question.faults) == 4


def test_rows_of_other_key_figures_are_not_added_to_the_demand():
    head, *rows = table()
    lines = [[*head[:7], "Key figure", *head[7:]]]
    for row in rows:
        lines += [[*row[:7], "Demand", *row[7:]], [*row[:7], "Stock", 500, 400, 300]]
    assert figures(answered(lines, "'Demand'").instance) == plain()
