"""Every period is kept, in time order, and nothing else becomes one."""

import datetime

import pytest

from tests.lfp.io.exports import (
    DAYS,
    DEMAND,
    answered,
    demand,
    figures,
    plain,
    read,
    table,
    told,
    with_column,
)

DATES = ["2027-01-04", "2027-01-05", "2027-01-06"]
IN_ORDER = [
    "Mon|Tues|Weds|Thurs|Fri (short)", "Mon|Tue|Wed|Thu|Fri|Mon.1|Tue.1", "Thu|Fri|Mon|Tue",
    "Mon|Tue|Wed|Thu|Fri|Mon|Tue", "Sun|Mon|Tue|Wed|Thu|Fri|Sat", "M|T|W|Th|F", "Mo|Tu|We|Th|Fr",
    "lundi|mardi|mercredi", "Lunedì|Martedì|Mercoledì", "maandag|dinsdag|woensdag",
    "Pn|Wt|Śr|Czw|Pt", "Po|Út|St|Čt|Pá", "Пн|Вт|Ср", "周一|周二|周三", "Mån|Tis|Ons",
    "Seg|Ter|Qua|Qui|Sex", "L|M|X|J|V", "Mon 04/01|Tue 05/01|Wed 06/01",
    "Mo 21.12.|Di 22.12.|Mi 23.12.", "Mon_1|Tue_1|Mon_2|Tue_2", "Mon AM|Mon PM|Tue AM|Tue PM",
    "Mon early|Mon late|Tue early", "Mon S1|Mon S2|Tue S1|Tue S2", "Mon|Tue*|Wed",
    "Fri|Sat (OT)|Mon", "Fri|Sat OT|Mon", "Mon|Tue|Wed - half day|Thu", "KW 50|KW 51|KW 02",
    "CW51|CW52|CW53|CW1", "KW51/26|KW52/26|KW01/27", "W51-2026|W01-2027", "2026-W52|2027-W01",
    "2026W52|2027W01", "202651|202652|202701", "2026/51|2026/52|2027/01", "Wk51|Wk52|Wk1",
    "S51|S52|S01", "Sem 51|Sem 52|Sem 1", "Week #1|Week #2", "W 48|W 50|W 3|W 5",
    "WK 01 (04/01)|WK 02 (11/01)", "Week 1 (Jan 4)|Week 2 (Jan 11)", "W|W+1|W+2", "N|N+1|N+2",
    "51. KW|52. KW|1. KW", "第1周|第2周|第3周", "Week of 1/4|Week of 1/11|Week of 1/18",
    "WE 10 Jan|WE 17 Jan", "Nov 2026|Dec 2026|Jan 2027", "Nov-26|Dec-26|Jan-27",
    "Oct|Nov|Dec|Jan|Feb", "Okt|Nov|Dez|Jän", "11/2026|12/2026|01/2027",
    "2026-11|2026-12|2027-01", "M11|M12|M01", "janv.|févr.|mars|avr.", "Sept 26|Oct 26|Nov 26",
    "Mar|Apr|May", "Nov '26|Dec '26|Jan '27", "Jan 30|Jan 31|Feb 1", "Dec 28|Dec 29|Jan 4|Jan 5",
    "Dec 21|Dec 28|Jan 4", "Q3|Q4|Q1", "Q4 2026|Q1 2027", "2026 Q4|2027 Q1", "Q4 FY26|Q1 FY27",
    "H2 2026|H1 2027", "2026|2027|2028", "FY26|FY27", "22h|23h|0h", "22:00|23:00|00:00|01:00",
    "10pm|11pm|12am|1am", "06-14|14-22|22-06", "6-7h|7-8h|8-9h",
    "06:00-14:00|14:00-22:00|22:00-06:00", "Early|Late|Night", "Night|Early|Late",
    "Früh|Spät|Nacht", "Shift A|Shift B|Shift C", "1st shift|2nd shift|3rd shift",
    "Day shift|Night shift", "Today|Tomorrow|D+2", "J|J+1|J+2", "D-1|D|D+1", "Day 1|Day 2|Day 10",
    "T1|T2|T3", "P12|P13|P1", "1|2|3|4", "29|30|31|1|2", "28.12.|29.12.|04.01.",
    "12/30|12/31|1/4", "30/12|31/12|4/1", "20270104|20270105", "46391|46392|46393",
    "04-Jan-27|05-Jan-27", "4 janv. 2027|5 janv. 2027", "2027年1月4日|2027年1月5日",
    "1月4日|1月5日", "2027-01-04 06:00|2027-01-04 14:00|2027-01-05 06:00",
    "D 04.01.2027|D 05.01.2027", "W 51/2026|W 52/2026|W 01/2027", "M 11/2026|M 12/2026",
    "Qty Mon|Qty Tue", "Req W1|Req W2|Req W3", "Firm W1|Firm W2|Fcst W3", "Dec 28|Dec 29",
    "2027.1|2027.2|2027.10|2027.11", "Early|Late|Night|Early 2", "Mon|Tue|Next Mon|Next Tue",
    "Q3|Q4|Q1 next year", "This Mon|This Tue|Following Mon", "21-27 Dec|28 Dec-3 Jan|4-10 Jan",
    "Dec 21-27|Dec 28-Jan 3|Jan 4-10", "Jan 18-24|Jan 25-31|Feb 1-7", "1/18-24|1/25-31|2/1-7",
    "18.-24.01.|25.-31.01.|01.-07.02.", "18–22 Jan 2027|25–29 Jan 2027|1–5 Feb 2027",
    "18 Jan-22 Jan|25 Jan-29 Jan|1 Feb-5 Feb", "Wk 26/52|Wk 27/01|Wk 27/02",
]  # fmt: skip


@pytest.mark.parametrize("prefix", ["", "Demand "])
@pytest.mark.parametrize("names", IN_ORDER)
def test_periods_in_time_order_stay_as_they_stand(names, prefix):
    periods = [prefix + name for name in names.split("|")]
    assert figures(read(table(periods)).instance) == plain(len(periods))


@pytest.mark.parametrize(
    ("names", "order"),
    [
        ("W1|W10|W2", [0, 2, 1]),
        ("Fri|Mon|Thu|Tue|Wed", [1, 3, 4, 2, 0]),
        ("Dec 2026|Feb 2027|Jan 2027", [0, 2, 1]),
        ("Apr|Feb|Jan|Mar", [2, 1, 3, 0]),
        ("2027-W01|2026-W53|2026-W52", [2, 1, 0]),
        ("KW 01|KW 02|KW 51|KW 52|KW 03", [2, 3, 0, 1, 4]),
        ("01.2027|02.2027|51.2026|52.2026", [2, 3, 0, 1]),
        ("Q1 2027|Q3 2026|Q4 2026", [1, 2, 0]),
    ],
)
def test_periods_are_sorted_only_where_their_order_cannot_be_time(names, order):
    reading = read(table(names.split("|")))
    assert demand(reading)["A100"] == [DEMAND["A100"][t] for t in order]
    assert "time order" in told(reading)


def test_dates_that_would_lie_years_apart_are_not_sorted():
    reading = read(table([f"Demand {day}" for day in ("26-12-30", "26-12-31", "27-01-04")]))
    assert figures(reading.instance) == plain() and "the file's order" in told(reading)


@pytest.mark.parametrize(
    "names",
    ["26-52|27-01|27-02", "06-14|14-22|22-06|06-14 (2)", "Jan|Feb|Jan.1|Feb.1", "6h|14h|22h|6h.1"],
)
def test_demand_columns_named_like_their_neighbours_are_periods(names):
    periods = [f"Demand {name}" for name in names.split("|")]
    assert figures(read(table(periods)).instance) == plain(len(periods))


def test_ranges_of_days_are_weeks():
    rows = table(["Jan 4-10", "Jan 11-17", "Jan 18-24"], lead_time="Lead time (weeks)")
    assert figures(read(rows).instance) == plain()


@pytest.mark.parametrize("names", ["Mon|Tue|NW Mon|NW Tue", "Mon|Tue|Mon II|Tue II"])
def test_a_second_run_under_an_unknown_word_is_asked_about(names):
    assert figures(answered(table(names.split("|")), "follow one another").instance) == plain(4)


def of_demand(figure):
    return {part: figure(row[:3]) for part, row in DEMAND.items()}


BESIDE = [
    (of_demand(sum), [
        "Total weekly demand", "Demand (total)", "Total", "Σ", "Week", "Demand week", "Wk total",
        "Demand Mon-Wed", "Mon-Wed", "Bedarf gesamt", "Gesamtbedarf", "Wochenbedarf",
        "Demand all", "Demand horizon", "Demand 3 days", "Demand Week 1", "W1", "Razem", "",
        "Demand X",
    ]),
    (of_demand(lambda row: round(sum(row) / 3, 1)), [
        "Ø Bedarf", "ADU", "Demand avg/day", "Daily demand", "Typical demand", "Demand level",
    ]),
    (of_demand(max), [
        "Peak demand", "Demand high", "Worst day", "Spitzenbedarf",
    ]),
    ({"A100": 2, "B200": 1, "C300": 4}, [
        "Usage per vehicle", "Usage/veh", "Usage", "Qty per car", "Demand class", "Demand CV",
        "Usage factor", "Demand rank", "Demand days", "Verbrauch je Fzg", "Consumo por veículo",
        "Usage stations", "Demand hits", "Price", "Unit price", "Weight", "Demand %",
        "Demand source",
    ]),
    ({"A100": 21000, "B200": 9100, "C300": 8800}, [
        "Annual demand", "Demand 2026", "Demand last year", "Demand LY", "Usage 12M", "EAU",
        "Demand value", "Demand (€)", "Usage last 30 days", "Demand FY26", "Vendor",
        "Lifetime demand",
    ]),
    ({"A100": 140, "B200": 50, "C300": 45}, [
        "Stock 18.12.2026", "Stock Mon", "MOQ", "Reorder point", "Demand last week",
        "Demand previous", "In transit", "Demand min", "Demand sigma",
    ]),
]  # fmt: skip
NO_PERIODS = {header: cells for cells, headers in BESIDE for header in headers}


@pytest.mark.parametrize("at", [7, 10], ids=["before", "after"])
@pytest.mark.parametrize("prefix", ["", "Demand "])
@pytest.mark.parametrize("header", NO_PERIODS)
def test_a_column_beside_the_periods_is_no_period(header, prefix, at):
    reading = read(with_column(table([prefix + d for d in DAYS]), header, NO_PERIODS[header], at))
    assert figures(reading.instance) == plain()
    assert f"'{header}'" in told(reading) or not header


@pytest.mark.parametrize(
    "header", ["Thrusday", "Extra", "Later", "Inventur", "Xmas", "", "Dzień 4"]
)
@pytest.mark.parametrize("at", [2, 3], ids=["inside", "last"])
def test_figures_like_demand_under_an_unknown_name_are_asked_about(header, at):
    rows = table([*DAYS[:at], header, *DAYS[at:]])
    assert figures(answered(rows, "is a period").instance) == plain(4)
    assert len(answered(rows, "Leave").instance.periods) == 3


def test_a_total_after_each_week_is_left_out():
    rows = table(["Mon 4 Jan", "Tue 5 Jan", "Mon 11 Jan", "Tue 12 Jan"])
    rows = with_column(rows, "W2", {part: sum(row[2:4]) for part, row in DEMAND.items()})
    rows = with_column(rows, "W1", {part: sum(row[:2]) for part, row in DEMAND.items()}, 9)
    assert figures(read(rows).instance) == plain(4)


def test_a_lone_date_is_no_period_without_a_word():
    stock = {"A100": 140, "B200": 50, "C300": 45}
    assert (
        figures(read(with_column(table(["W1", "W2", "W3"]), "2026-12-18", stock)).instance)
        == plain()
    )
    for periods, at in ((DAYS, 10), (DATES, 10), (DATES, 1)):
        rows = with_column(table(periods), "2026-12-18", stock, at)
        assert figures(answered(rows, "Leave").instance) == plain()


def test_a_sum_among_periods_with_names_of_their_own_is_asked_about():
    rows = with_column(table(["Demand A", "Demand B", "Demand C"]), "Demand Z", of_demand(sum))
    assert figures(answered(rows, "Leave").instance) == plain()


@pytest.mark.parametrize("form", ["Demand {} LY", "Demand {} (old)", "Demand {} (boxes)"])
@pytest.mark.parametrize("days", [DAYS, DAYS[:1]])
def test_other_figures_for_the_same_periods_are_no_later_periods(form, days):
    rows = table([f"Demand {day}" for day in DAYS])
    for day in days:
        rows = with_column(rows, form.format(day), {"A100": 3, "B200": 40, "C300": 1})
    assert figures(answered(rows, *["Leave"] * ("boxes" not in form)).instance) == plain()


@pytest.mark.parametrize("header", ["Fleet value", "Fleet total", "Trip cost total"])
def test_other_figures_of_a_fleet_do_not_displace_it(header):
    assert figures(read(with_column(table(), header, [5, 6, 7, 8], 3)).instance) == plain()


def test_a_week_that_lost_its_last_zero_keeps_its_place():
    assert figures(read({"Plan": table([2027.09, 2027.1, 2027.11])}).instance) == plain()


def test_beside_periods_that_are_all_named_demand_an_unknown_column_is_left_out():
    rows = with_column(
        table([f"Demand {day}" for day in DAYS]), "Abruf", of_demand(min) | {"B200": 5}
    )
    assert figures(read(rows).instance) == plain() and "'Abruf'" in told(read(rows))


def test_days_that_go_on_as_weeks_are_asked_about():
    rows = table(["2027-01-04", "2027-01-05", "2027-01-06", "W2", "W3"])
    assert len(answered(rows, "are periods", "equal length").instance.periods) == 5
    assert len(answered(rows, "are periods", "Spread").instance.periods) == 13


@pytest.mark.parametrize(
    "above",
    [
        ["Week 1", "", "Week 2", ""],
        ["KW 52", "KW 52", "KW 1", "KW 1"],
        ["Firm", "", "Forecast", ""],
        ["This week", "", "Next week", ""],
        ["04.01.", "05.01.", "11.01.", "12.01."],
        [datetime.date(2027, 1, day) for day in (4, 5, 11, 12)],
    ],
)
def test_a_second_block_under_a_two_row_header_is_kept_or_asked_about(above):
    content = {"Plan": [[""] * 7 + above, *table(["Mon", "Tue", "Mon", "Tue"])]}
    reading = read(content)
    reading = answered(content, "periods") if reading.questions else reading
    assert figures(reading.instance) == plain(4)


def test_another_series_under_the_same_periods_is_left_out():
    rows = table()
    for day in DAYS:
        rows = with_column(rows, day, {"A100": 500, "B200": 300, "C300": 7})
    reading = read([[""] * 7 + ["Demand", "", "", "Stock", "", ""], *rows])
    assert figures(reading.instance) == plain() and "'Stock Mon'" in told(reading)


def test_dates_that_could_be_read_both_ways_are_asked_about_when_it_matters():
    assert read(table(["01/02/2027", "02/02/2027"])).plant
    rows = table(["03/01/2027", "01/02/2027", "02/03/2027", "01/01/2027"])
    assert demand(answered(rows, "day comes"))["A100"] == [200, 90, 120, 30]
    assert demand(answered(rows, "month comes"))["A100"] == [200, 120, 30, 90]


def test_what_is_overdue_is_asked_about():
    rows = with_column(table(), "Backlog", {"A100": 5, "B200": 0, "C300": 1}, 7)
    assert demand(answered(rows, "Yes"))["A100"] == [95, 120, 30]
    assert figures(answered(rows, "No").instance) == plain()


def test_one_figure_holds_in_the_periods_that_the_user_names():
    assert demand(answered(table(["Daily usage"]), "Mon to Fri"))["B200"] == [48] * 5
    weekly = answered(table(["Weekly demand"]), "Mon to Sat", "6")
    assert demand(weekly)["B200"] == [8] * 6
