"""A unit is converted where the file says enough, and asked about where it does not."""

import datetime
from itertools import accumulate

import pytest
from openpyxl.comments import Comment

from lfp.io.decoding import number_formats
from tests.lfp.io.exports import (
    DAYS,
    answered,
    as_csv,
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

WEEKS = ["W1", "W2", "W3"]


def times(rows, header, factor):
    return changed(rows, header, lambda value: round(value * factor, 9))


@pytest.mark.parametrize(
    ("header", "periods", "factor", "answers"),
    [
        ("Lead time (days)", DAYS, 1, []),
        ("Lead time in days", ["2027-01-04", "2027-01-05", "2027-01-06"], 1, []),
        ("Lead time [wk]", WEEKS, 1, []),
        ("Lead time (periods)", WEEKS, 1, []),
        ("Lead time (calendar days)", WEEKS, 7, []),
        ("Lead time (min)", ["6h", "7h", "8h"], 60, []),
        ("Lead time days", WEEKS, 5, ["5"]),
        ("LeadTimeDays", WEEKS, 7, ["7"]),
        ("lead_time_days", WEEKS, 7, ["7"]),
        ("Lead time, d", WEEKS, 7, ["7"]),
        ("Lead time / days", WEEKS, 7, ["7"]),
        ("Lead time\n(working days)", WEEKS, 5, ["5"]),
        ("Lead time (days, round trip)", WEEKS, 7, ["7"]),
        ("Lead time (days)", ["04.01.2027", "11.01.2027", "18.01.2027"], 7, ["7"]),
        ("Lead time (days)", ["Jan", "Feb", "Mar"], 30, ["30"]),
        ("Umlaufzeit in Std.", DAYS, 16, ["16"]),
        ("Lead time hrs", DAYS, 24, ["24"]),
        ("Prazo (dias úteis)", WEEKS, 5, ["5"]),
        ("Délai (j)", WEEKS, 7, ["7"]),
        ("Lead time (minutes)", DAYS, 480, ["8"]),
        ("Lead time (h)", ["Shift 1", "Shift 2", "Shift 3"], 7.5, ["7.5"]),
        ("Lead time (weeks)", DAYS, 0.2, ["5"]),
        ("Lead time (shifts)", DAYS, 2, ["2"]),
        ("Lead time (h)", ["Demand A", "Demand B", "Demand C"], 10, [10]),
    ],
)
def test_lead_time_is_brought_to_periods(header, periods, factor, answers):
    rows = times(table(periods, lead_time=header), header, factor)
    assert figures(answered(rows, *answers).instance) == plain()


@pytest.mark.parametrize(
    ("header", "periods", "factor", "answers"),
    [
        ("Holding cost (€/pc/day)", DAYS, 1, []),
        ("Holding cost ct", DAYS, 100, []),
        ("Holding cost per 100 pcs", DAYS, 100, []),
        ("Lagerkosten (EUR/1000 Stk)", DAYS, 1000, []),
        ("Holding cost p.a.", WEEKS, 52, []),
        ("Annual holding cost", ["Jan", "Feb", "Mar"], 12, []),
        ("Holding cost per year", DAYS, 250, ["250"]),
        ("Holding cost/yr", DAYS, 365, ["365"]),
        ("Holding cost ($/unit-year)", DAYS, 365, ["365"]),
        ("Holding cost (per unit per annum)", DAYS, 365, ["365"]),
        ("Holding cost (annual)", DAYS, 365, ["365"]),
        ("Lagerkosten pro Jahr", DAYS, 250, ["250"]),
        ("Custo de estoque mensal", DAYS, 21, ["21"]),
        ("Holding cost per day", WEEKS, 1 / 5, ["5"]),
    ],
)
def test_holding_cost_is_brought_to_a_piece_and_a_period(header, periods, factor, answers):
    rows = times(table(periods, holding_cost=header), header, factor)
    assert figures(answered(rows, *answers).instance) == plain()


def test_a_holding_rate_is_applied_to_the_parts_value():
    rows = changed(table(WEEKS, holding_cost="Holding cost"), "Holding cost", lambda _: "26%")
    assert read(rows).questions
    priced = with_column(rows, "Unit price", {"A100": 40, "B200": 300, "C300": 120}, 2)
    assert figures(read(priced).instance) == plain()


@pytest.mark.parametrize(
    "form",
    [
        "Demand {} (000s)",
        "Demand {} ('000)",
        "{} (k pcs)",
        "Bedarf {} in Tsd.",
        "{} [x1000]",
        "Demand (thousands) {}",
        "Demand in 1000 {}",
    ],
)
def test_demand_in_thousands(form):
    rows = table([form.format(day) for day in DAYS])
    for header in rows[0][7:]:
        rows = times(rows, header, 0.001)
    assert figures(read(rows, {"decimal": "."}).instance) == plain()


@pytest.mark.parametrize("above", [["All quantities in thousands"], ["Bedarf in 1.000 Stück"]])
def test_a_scale_in_the_title_is_asked_about(above):
    assert demand(answered([above, [], *table()], "Yes"))["A100"] == [90_000, 120_000, 30_000]
    assert figures(answered([above, [], *table()], "No").instance) == plain()


def test_a_scale_in_a_footnote_a_sheets_name_or_a_sheet_of_notes_is_asked_about():
    words = "All quantities in thousands"
    noted = {"Plan": table(), "Notes": [[words]]}
    for content in ([*table(), [], [words]], {"Demand (000s)": table()}, noted):
        assert demand(answered(content, "Yes"))["A100"] == [90_000, 120_000, 30_000]


@pytest.mark.parametrize(
    "words",
    ["* Lead time in hours", "Note: lead times are in hours.", "Lead time: h; fleet as of May"],
)
def test_a_remark_gives_a_column_its_unit(words):
    rows = times(table(), "Lead time", 8)

    def comment(book):
        book["Plan"]["D1"].comment = Comment(words, "")

    forms = [[words], *rows], [*rows, [], [words]], {"Plan": rows, "Read me": [[words]]}
    for content in (*forms, as_xlsx({"Plan": rows}, comment)):
        assert figures(answered(content, "8").instance) == plain()


@pytest.mark.parametrize("words", ["Demand in weeks", "Lead time in days", "Fleet in May"])
def test_a_remark_that_changes_no_figure_asks_nothing(words):
    assert figures(read([[words], *table()]).instance) == plain()


def test_demand_in_boxes_by_the_title_is_asked_about():
    rows = [["Demand in boxes"], *table()]
    assert demand(answered(rows, "Yes", "first"))["B200"] == [576, 432, 144]


def test_running_totals_are_asked_about():
    head, *rows = table()
    rows = [["Cumulative call-offs"], head, *([*row[:7], *accumulate(row[7:])] for row in rows)]
    assert figures(answered(rows, "running total").instance) == plain()
    assert demand(answered(rows, "its own period"))["B200"] == [48, 84, 96]
    assert "must not fall" in read(table(), {"demand_is": "cumulative"}).questions[0].text


@pytest.mark.parametrize(
    ("header", "code"),
    [("{}", '#,##0,"k"'), ("{}", '0.0," Tsd"'), ("{} (000s)", "#,##0,"), ("{}", "#,##0,")],
)
def test_a_format_that_shows_thousands_multiplies_nothing(header, code):
    def show_thousands(book):
        for row in book["Plan"]["H2:J5"]:
            for cell in row:
                cell.number_format = code

    rows = table([header.format(day) for day in DAYS])
    assert figures(read(as_xlsx({"Plan": rows}, show_thousands)).instance) == plain()


@pytest.mark.parametrize(
    ("number", "shown", "by"),
    [(90_400, "90k", 1000), (1_250_000, "1,3 Mio", 10**6), (90, "90k", 1), (1200, "1.200 St", 1)],
)
def test_the_text_on_screen_tells_whether_its_format_divides(number, shown, by):
    assert number_formats.divisor(number_formats.inferred(number, shown)) == by


def test_a_figure_merged_over_periods_is_mentioned():
    reading = read(as_xlsx({"Plan": table()}, lambda book: book["Plan"].merge_cells("H4:I4")))
    assert "1 merged figure, from sheet 'Plan', row 4" in told(reading)


def test_units_in_a_second_header_row():
    head, *rows = times(table(), "Lead time", 24)
    named = ["", "", "pcs", "h", "€", "", "€", "pcs", "pcs", "pcs"]
    for content in ([head, named, *rows], [named, head, *rows]):
        assert figures(answered(content, "24").instance) == plain()


def test_units_in_cells_formats_and_a_column_of_their_own():
    hours = times(table(), "Lead time", 8)
    mixed = changed(hours, "Lead time", lambda h: "1 d" if h == 8 else f"{h * 60:g} min")
    clock = changed(hours, "Lead time", lambda h: f"{int(h)}:00")
    timed = {"Plan": changed(hours, "Lead time", lambda h: datetime.time(int(h)))}

    def show_hours(book):
        for cell in book["Plan"]["D"][1:]:
            cell.number_format = '0.0 "h"'

    formatted = as_xlsx({"Plan": hours}, show_hours)
    beside = with_column(hours, "Unit", ["h"] * 4, 4)
    apart = [with_column(hours, header, ["h"] * 4, 0) for header in ("Lead time unit", "Time unit")]
    for content in (mixed, clock, timed, formatted, beside, *apart):
        assert figures(answered(content, "8").instance) == plain()


def stocks(reading, role):
    return [getattr(item, role) for item in reading.instance.items]


def test_stock_in_days_per_cent_and_boxes():
    ones = {"A100": 1, "B200": 2, "C300": 0.5}
    days = read(with_column(table(), "Safety stock days", ones))
    assert stocks(days, "safety_stock") == [80, 64, 20] and "mean demand" in told(days)
    share = with_column(table(), "Safety stock %", {"A100": 10, "B200": 50, "C300": 0})
    assert stocks(answered(share, "period's"), "safety_stock") == [8, 16, 0]
    boxes = with_column(table(), "Max stock (bins)", ones)
    assert stocks(answered(boxes, "largest"), "max_stock") == [240, 24, 50]
    today = with_column(boxes, "Current container", {"A100": "Tote", "B200": "", "C300": ""})
    assert stocks(read(today), "max_stock") == [30, 24, 50]
    both = with_column(boxes, "Min stock (bins)", ones)
    assert len(read(both).questions) == 1


def test_capacity_in_kg_goes_by_the_parts_weight():
    rows = changed(table(capacity="Capacity kg"), "Capacity kg", lambda pieces: pieces / 2 + 0.2)
    weighed = with_column(rows, "Piece weight (g)", [500] * 4)
    for reading in (read(weighed), answered(with_column(rows, "Weight", [0.5] * 4), "'Weight'")):
        assert [i.packaging for i in reading.instance.items] == [i.packaging for i in plain().items]


def test_bulk_goods_need_no_conversion():
    rows = table([f"Demand {day} (kg)" for day in DAYS], capacity="Capacity (kg)")
    assert figures(read(rows).instance) == plain()


def test_demand_in_boxes_goes_by_the_capacity():
    rows = [row for row in table([f"{day} (boxes)" for day in DAYS]) if row[:2] != ["A100", "Cage"]]
    assert demand(read(rows))["B200"] == [48 * 12, 36 * 12, 12 * 12]


def test_a_column_of_units_for_the_demand():
    units = {"A100": "PC", "B200": "BOX", "C300": "TH"}
    named = read(with_column(table(), "Demand unit", units, 2))
    for reading in (named, answered(with_column(table(), "UoM", units, 2), "The demand")):
        assert [row[0] for row in demand(reading).values()] == [90, 48 * 12, 15_000]


@pytest.mark.parametrize("form", ["{} (rolls)", "Demand {} [sets]", "Demand {} sleeves"])
def test_a_word_after_every_period_may_be_a_unit(form):
    rows = table([form.format(day) for day in DAYS])
    assert demand(answered(rows, 10))["A100"] == [900, 1200, 300]
    assert demand(read(table([f"{day} (dozen)" for day in DAYS])))["A100"] == [1080, 1440, 360]


@pytest.mark.parametrize(
    ("role", "header", "is_a_unit"),
    [
        ("capacity", "Capacity (layers)", True),
        ("capacity", "Capacity (boxes/pallet)", True),
        ("lead_time", "Lead time (takt)", True),
        ("trip_cost", "Trip cost (per kg)", True),
        ("trip_cost", "Trip cost per piece", True),
        ("trip_cost", "Trip cost (EUR/pc)", True),
        ("trip_cost", "Trip cost per container", False),
        ("capacity", "Capacity (max)", False),
        ("lead_time", "Lead time (round trip)", False),
        ("fleet", "Fleet (owned)", False),
    ],
)
def test_unknown_words_in_brackets_are_asked_about(role, header, is_a_unit):
    reading = answered(table(**{role: header}), *["as they stand"] * is_a_unit)
    assert figures(reading.instance) == plain()


def test_two_currencies_need_a_rate():
    rows = times(
        table(holding_cost="Holding (USD)", trip_cost="Trip cost (EUR)"), "Holding (USD)", 2
    )
    assert figures(answered(rows, 0.5).instance) == plain()


def test_a_converted_lead_time_ties_up_no_container_too_many():
    rows = changed(table(lead_time="Lead time (h)"), "Lead time (h)", lambda _: 16)
    plant = read(
        without(rows, "Fleet"), {"calendar": {"hours_per_day": 24}, "fill": {"fleet": "needed"}}
    )
    assert plant.instance.containers[0].fleet == 2 + 3  # 90 * 2/3 / 30 is 2, and not 2.000001


@pytest.mark.parametrize(
    ("delimiter", "cell", "answer", "value"),
    [
        (",", "1.200", "comma", 1200),
        (";", "1.200", "point", 1.2),
        (";", "1,200", "comma", 1.2),
        ("\t", "1,200", "point", 1200),
        (";", "1.200,0", None, 1200),
        (";", "1 200", None, 1200),
        (";", "1'200", None, 1200),
        (",", "1.200.000", None, 1_200_000),
        (",", "0.125", None, 0.125),
    ],
)
def test_a_decimal_mark_is_never_guessed(delimiter, cell, answer, value):
    rows = [table()[0], ["A", "Tote", 500, 1, 1, 30, 12, cell, 950, 800]]
    reading = answered(as_csv(rows, delimiter), *[f"The {answer}"] * bool(answer))
    assert demand(reading)["A"] == [value, 950, 800]


def test_a_plain_csv_file_keeps_its_decimal_points():
    reading = read([table()[0], ["A", "Tote", 500, 1, "1.125", 30, 12, 1200, 950, 800]])
    assert reading.instance.items[0].holding_cost == 1.125 and "decimal point" in told(reading)


def test_bad_cells_make_one_question_for_each_cause():
    rows = changed(changed(table(), "Mon", lambda _: "n/a"), "Tue", lambda value: -value)
    assert [len(question.faults) for question in read(rows).questions] == [4, 4]
    assert demand(answered(rows, "as 0", "as 0"))["B200"] == [0, 0, 12]
