"""A row is an order line, and the rows of one part, station and period add up."""

import datetime

import pytest

from tests.lfp.io.exports import (
    DEMAND,
    answered,
    demand,
    long,
    read,
    told,
    with_column,
    without,
)

DATES = ["2027-01-04", "2027-01-05", "2027-01-06"]
WANTED = {part: row[:3] for part, row in DEMAND.items()}


@pytest.mark.parametrize(
    ("header", "quantity", "dates"),
    [
        ("Date", "Demand", DATES),
        ("Due date", "Qty", ["30.12.2026", "31.12.2026", "04.01.2027"]),
        ("Bedarfstermin", "Menge", ["04.01.27", "05.01.27", "06.01.27"]),
        ("Requirement date", "Required qty", ["1/13/2027", "1/14/2027", "2/1/2027"]),
        ("Delivery date", "Order quantity", ["1/4/2027", "1/5/2027", "1/6/2027"]),
        ("Date", "Qty", ["26-12-30", "26-12-31", "27-01-04"]),
        ("Date", "Qty", ["27.01.30", "27.01.31", "27.02.01"]),
        ("Fecha", "Cantidad", ["4-ene-2027", "5-ene-2027", "6-ene-2027"]),
        ("When", "Pieces", ["2027-01-04T06:00:00Z", "2027-01-05 14:30", "2027-01-06 23:59:59"]),
        ("Arrival", "Units", [202701040600, 202701051430, 202701062359]),
        ("Date", "Usage", [20270104, 20270105, 20270106]),
        ("Date", "Quantity", [46391, 46392, 46393]),
        ("Date", "Quantity", [datetime.datetime(2027, 1, day, 6) for day in (4, 5, 6)]),
        ("Date", "Daily demand", DATES),
        ("Date", "Demand (pcs)", ["30 Dec", "31 Dec", "4 Jan"]),
        ("Day", "Demand", ["Mon", "Tue", "Wed"]),
        ("Week", "Forecast", [51, 52, 1]),
        ("KW", "Bedarf", ["52/2026", "53/2026", "01/2027"]),
        ("Week", "Demand", ["2026-W52", "2026-W53", "2027-W01"]),
        ("Week", "Demand", [202652, 202653, 202701]),
        ("Month", "Demand", ["Nov 2026", "Dec 2026", "Jan 2027"]),
        ("Period", "Demand", [9, 10, 11]),
        ("period", "demand", ["P1", "P2", "P10"]),
        ("Shift", "Demand", [1, 2, 3]),
    ],
)
@pytest.mark.parametrize("is_reversed", [False, True])
def test_a_long_table_is_read_unaided(header, quantity, dates, is_reversed):
    head, *rows = long(dates, header, quantity)
    rows = [head, *rows[:: -1 if is_reversed else 1]]
    assert demand(read(rows if isinstance(dates[0], str) else {"Orders": rows})) == WANTED


def test_weeks_that_would_lie_years_apart_need_their_order_confirmed():
    rows = long(["Wk 26/52", "Wk 27/01", "Wk 27/02"], "Week")
    assert demand(answered(rows, "Wk 26/52, Wk 27/01, Wk")) == WANTED


def test_a_question_in_periods_says_how_long_one_is():
    (question,) = read(without(long(DATES), "Lead time")).questions
    assert question.text.endswith("A period is one day.")


@pytest.mark.parametrize("header", ["Scenario", "Release no", "Plant"])
def test_versions_of_one_demand_are_not_added_up_unasked(header):
    head, *rows = long(DATES)
    both = with_column([head, *rows, *rows], header, ["North"] * 9 + ["South"] * 9)
    assert demand(answered(both, "Only 'North'")) == WANTED
    assert demand(answered(both, "added up"))["A100"] == [180, 240, 60]
    assert demand(read(with_column([head, *rows], header, range(9)))) == WANTED


def test_order_lines_add_up_and_the_busiest_container_is_todays():
    rows = long(DATES)
    rows += [rows[1], ["A100", "Cage", 240, 0.5, 0.2, 4, 40, DATES[1], 1000]]
    first = read(rows).instance.items[0]
    assert (first.demand, first.current_container) == ((180, 1120, 30), "Cage")
    assert set(first.packaging) == {"Tote", "Cage"}


def test_one_demand_that_stands_for_each_container_is_asked_about():
    rows = long(DATES)
    rows += [["A100", "Cage", 240, 0.5, 0.2, 4, 40, *row[7:]] for row in rows[1:4]]
    assert demand(answered(rows, "Once")) == WANTED
    assert demand(answered(rows, "adds up"))["A100"] == [180, 240, 60]


def test_a_part_at_two_docks_is_two_items():
    rows = with_column([*long(DATES), long(DATES)[1]], "Dock", ["N"] * 9 + ["S"])
    assert list(demand(read(rows))) == ["A100 @ N", "A100 @ S", "B200", "C300"]


@pytest.mark.parametrize(
    ("period", "names", "first"),
    [
        ("day", ("2026-12-31", "2027-01-03", "2027-01-04"), [90, 120, 30]),
        ("week", ("2026-W53", "2027-W01"), [210, 30]),
        ("month", ("2026-12", "2027-01"), [90, 150]),
    ],
)
def test_dates_are_grouped_as_the_recipe_says(period, names, first):
    reading = read(long(["2026-12-31", "2027-01-03", "2027-01-04"]), {"period": period})
    assert (reading.instance.periods, demand(reading)["A100"]) == (names, first)


def test_days_with_no_row_are_named_and_can_be_planned():
    reading = read(rows := long(["2027-01-08", "2027-01-11"]))
    assert "2027-01-09, 2027-01-10" in told(reading)
    assert demand(read(rows, {"empty_periods": "keep"}))["A100"] == [90, 0, 0, 120]


def test_a_year_and_a_week_name_the_period_together():
    rows = with_column(long([52, 53, 1], "Week"), "Year", [2026, 2026, 2027] * 3)
    assert read(rows).instance.periods == ("2026-W52", "2026-W53", "2027-W01")


def test_year_month_and_day_make_a_date():
    rows = with_column(long([31, 1, 31], "Day"), "Month", [12, 1, 1] * 3)
    rows = with_column(rows, "Year", [2026, 2027, 2027] * 3)
    assert read(rows).instance.periods == ("2026-12-31", "2027-01-01", "2027-01-31")


def test_two_dates_or_two_quantities_are_asked_about():
    rows = with_column(long(DATES, "Ship date"), "Dock date", DATES[::-1] * 3)
    assert demand(answered(rows, "Dock date"))["A100"] == [30, 120, 90]
    rows = with_column(long(DATES, quantity="Order qty"), "Open qty", [1] * 9)
    assert demand(answered(rows, "Open qty"))["A100"] == [1, 1, 1]


def test_dates_whose_order_hangs_on_the_day_coming_first_are_asked_about():
    rows = long(["01/02/2027", "02/01/2027", "03/01/2027"])
    assert demand(answered(rows, "day comes"))["A100"] == [120, 30, 90]


@pytest.mark.parametrize("cell", ["", "asap"])
def test_a_row_with_no_date_is_asked_about(cell):
    rows = long(DATES)
    rows[2][7] = cell
    assert demand(answered(rows, "Leave"))["A100"] == [90, 0, 30]


def test_subtotals_between_order_lines_are_left_out():
    head, *rows = long(DATES)
    total = ["A100", "Tote", 30, 0.5, 0.2, 30, 12]
    for row in ([*total, "", 240], [*total, "Total", 240], ["A100 Total", *[""] * 7, 240]):
        assert demand(read([head, *rows[:3], row, *rows[3:]])) == WANTED


def test_an_order_line_that_equals_the_two_before_it_is_kept():
    rows = without(long(DATES), "Capacity", "Lead time", "Holding cost")
    rows = [rows[0], *([*row[:-1], n] for row, n in zip(rows[1:], [10, 20, 30] * 3, strict=True))]
    fill = {"capacity": 5, "lead_time": 1, "holding_cost": 1}
    assert demand(read(rows, {"fill": fill}))["B200"] == [10, 20, 30]


def test_lines_that_may_be_no_demand_are_asked_about():
    rows = [*long(DATES), [*long(DATES)[1][:-1], 500]]
    rows = with_column(rows, "Status", ["Open"] * 9 + ["Cancelled"])
    assert demand(answered(rows, "Leave")) == WANTED
