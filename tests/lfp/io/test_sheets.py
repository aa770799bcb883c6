"""No sheet is dropped unmentioned, and none is counted twice."""

import pytest

from tests.lfp.io.exports import (
    DEMAND,
    answered,
    as_xlsx,
    changed,
    demand,
    figures,
    long,
    plain,
    read,
    table,
    told,
    with_column,
    without,
)

HEAD, *ROWS = table()
MASTER = without(table(), "Mon", "Tue", "Wed")


def wanted(periods, start=0, part="Part"):
    rows = ([name, *row[start : start + len(periods)]] for name, row in DEMAND.items())
    return [[part, *periods], *rows]


def week(periods, start):
    return [[*HEAD[:7], *periods], *([*r[:7], *DEMAND[r[0]][start:][: len(periods)]] for r in ROWS)]


SAME = {
    "a sheet for each line": {"Doors": [HEAD, *ROWS[:2]], "Seats": [HEAD, *ROWS[2:]]},
    "a sheet for each container": {"Totes": [HEAD, *ROWS[::2]], "Cages": [HEAD, *ROWS[1::2]]},
    "a copy": {"Plan": table(), "Plan (2)": table()},
    "demand on its own": {"PFEP": MASTER, "MRP": wanted(["Mon", "Tue", "Wed"], part="Material")},
    "demand first": {"MRP": wanted(["W1", "W2", "W3"]), "PFEP": MASTER},
    "an average beside the demand": {
        "PFEP": with_column(MASTER, "Daily usage", [80, 80, 32, 40]),
        "MRP": wanted(["Mon", "Tue", "Wed"]),
    },
    "a sheet for each day": {day: week(["Demand"], t) for t, day in enumerate(HEAD[7:])},
    "weeks out of order": {f"KW {n}": week(["Demand"], t) for t, n in [(2, 1), (1, 52), (0, 51)]},
    "the dates go on": {"A": week(["2027-01-04", "2027-01-05"], 0), "B": week(["2027-01-11"], 2)},
    "the weekdays come again": {"Week 1": week(["Mon", "Tue"], 0), "Week 2": week(["Mon"], 2)},
    "notes and a summary": {
        "Read me": [["Ask logistics about this file."]],
        "Plan": table(),
        "Pivot": [["Row labels", "Sum of Mon"], ["Tote", 138], ["Cage", 105]],
        "Suppliers": [["Supplier", "Name", "Country"], ["S1", "Acme", "DE"]],
        "Empty": [],
    },
    "containers below the parts": {
        "Plan": [
            *without(table(), "Fleet", "Trip cost"),
            [],
            ["Container", "Fleet", "Trip cost"], ["Tote", 30, 12], ["Cage", 4, 40],
        ]
    },
    "containers beside the parts": {
        "Plan": [
            row + beside
            for row, beside in zip(
                without(table(), "Fleet", "Trip cost"),
                [["", "Container", "Fleet", "Trip cost"], [], ["", "Tote", 30, 12],
                 [], ["", "Cage", 4, 40]],
                strict=True,
            )
        ]
    },
    "a sheet of totals": {"Line 1": [HEAD, *ROWS[:2]], "Line 2": [HEAD, *ROWS[2:]], "All": table()},
    "a sheet of stock": {"Plan": table(), "Stock": wanted(["Mon", "Tue", "Wed"], 3)},
    "the next week below": {"Plan": [*week(["W1", "W2"], 0), [], *week(["W3"], 2)]},
}  # fmt: skip


@pytest.mark.parametrize("name", SAME)
def test_sheets_add_up_to_the_plant(name):
    reading = read(SAME[name])
    assert figures(reading.instance) == plain()
    for fate in reading.sheets:
        assert fate.used or fate.reason == "empty" or fate.name in told(reading)


def test_a_part_on_the_sheets_of_two_lines_counts_twice():
    found = demand(read({"Line A": table(), "Line B": [HEAD, ROWS[2]]}))
    assert found["B200 @ Line A"] == found["B200 @ Line B"] == [48, 36, 12] and len(found) == 4


def test_two_sheets_with_the_same_parts_and_periods_are_asked_about():
    sheets = {"North": table(), "South": week(["Mon", "Tue", "Wed"], 3)}
    assert demand(answered(sheets, "stations"))["A100 @ South"] == [200, 10, 60]
    assert figures(answered(sheets, "Periods").instance) == plain(6)
    assert figures(answered(sheets, "Leave 'South'").instance) == plain()


def test_a_sheet_with_other_names_for_its_columns_is_asked_about():
    other = [["Zeichnung", "Box", *HEAD[2:]], *ROWS[2:]]
    sheets = {"One": [HEAD, *ROWS[:2]], "Two": other}
    assert figures(answered(sheets, "Zeichnung").instance) == plain()
    other[0][1] = "Gebinde"
    assert figures(answered(sheets, "Read it", "Zeichnung", "Gebinde").instance) == plain()


def test_a_sheet_of_stock_is_not_taken_for_the_missing_demand():
    sheets = {"PFEP": MASTER, "Stock": wanted(["Mon", "Tue", "Wed"])}
    assert figures(answered(sheets, "Read it").instance) == plain()


def test_a_hidden_sheet_is_named_and_offered():
    sheets = {"One": [HEAD, *ROWS[:2]], "Two": [HEAD, *ROWS[2:]]}
    content = as_xlsx(sheets, lambda book: setattr(book["Two"], "sheet_state", "hidden"))
    reading = read(content)
    assert list(demand(reading)) == ["A100"] and "sheet 'Two': hidden" in told(reading)
    assert figures(read(content, reading.offers[0].answers[0].lines).instance) == plain()


def test_a_master_list_may_hold_parts_that_are_not_in_use():
    sheets = {"PFEP": MASTER, "MRP": wanted(["Mon", "Tue", "Wed"])[:-1]}
    assert list(demand(answered(sheets, "leave them out"))) == ["A100", "B200"]
    assert demand(answered(sheets, "no demand"))["C300"] == [0, 0, 0]


def test_a_part_that_the_master_list_lacks_is_asked_about():
    sheets = {"PFEP": MASTER, "MRP": [*wanted(["Mon", "Tue", "Wed"]), ["Z9", 1, 2, 3]]}
    (question,) = read(sheets).questions
    assert "'Z9'" in question.text
    assert figures(answered(sheets, "Leave").instance) == plain()


def test_order_lines_beside_a_master_list():
    orders = without(long(["2027-01-04", "2027-01-05", "2027-01-06"]), *HEAD[1:7])
    assert figures(read({"Orders": orders, "PFEP": MASTER}).instance) == plain()


def test_demand_that_names_no_station_is_asked_about():
    master = with_column([*MASTER, MASTER[3]], "Station", ["S1", "S1", "S1", "S1", "S2"])
    sheets = {"PFEP": master, "MRP": wanted(["Mon", "Tue", "Wed"])}
    assert demand(answered(sheets, "Split"))["B200 @ S2"] == [24, 18, 6]
    assert demand(answered(sheets, "In full"))["B200 @ S2"] == [48, 36, 12]


def test_ids_that_lost_their_zeros_on_one_sheet_are_not_planned_apart():
    ids = {"A100": "0071", "B200": "0072", "C300": "0073"}
    mrp = changed(wanted(["Mon", "Tue", "Wed"]), "Part", lambda part: int(ids[part]))
    reading = read({"PFEP": changed(MASTER, "Part", ids.get), "MRP": mrp})
    assert demand(reading)["0072"] == [48, 36, 12] and "zeros" in told(reading)


def test_blocks_under_one_another_are_tables_of_their_own():
    first, later = table(["Mon", "Tue"]), without(table(["Mon", "Tue", "Wed", "Thu"]), "Mon", "Tue")
    assert figures(read([*first, [], *later]).instance) == plain(4)
    assert figures(read([*MASTER, [], *wanted(["Mon", "Tue", "Wed"])]).instance) == plain()
    weeks = [["Week 1"], *first, [], ["Week 2"], first[0], *later[1:]]
    assert figures(read(weeks).instance) == plain(4)
