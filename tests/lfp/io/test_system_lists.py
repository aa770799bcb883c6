"""Lists from other systems: any column in any role, signs, sums, nested rows, unequal periods."""

import contextlib
import datetime
import random

import pytest

from lfp import InputError
from lfp.io import Recipe, Source, from_sheets, to_bytes
from tests.lfp.io.exports import (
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
from tests.lfp.io.system_lists import FORMS, SystemList, as_read, follow

DATES = ["2027-01-04", "2027-01-05", "2027-01-06"]
PACKS = without(table(), "Mon", "Tue", "Wed")
USED = {"A100": [90, 120, 30], "B200": [48, 36, 12], "C300": [15, 70, 35]}


def labels(reading):
    return [answer.label for answer in reading.questions[0].answers]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3 * len(FORMS)))
def test_offered_answers_reach_the_plant(seed):
    made = SystemList(seed)
    unaided = read(made.data, made.recipe).plant
    assert unaided is None or as_read(unaided) == made.truth
    assert follow(made.data, made.recipe, made.truth), made.form


@pytest.mark.slow
def test_no_answer_brings_back_its_question():
    tried = 0
    for seed in range(100, 100 + 2 * len(FORMS)):
        made, rng = SystemList(seed), random.Random(seed)
        source = Source(made.data, "list")
        reading = source.read(made.recipe)
        for _ in range(5):
            if reading.questions:
                question = rng.choice(reading.questions)
                answer = rng.choice(question.answers) if question.answers else None
                if answer:
                    reading, tried = source.read(reading.recipe.merged(answer.lines)), tried + 1
                    assert question not in reading.questions, (seed, answer)
    assert tried > 40


def test_every_column_of_figures_is_offered_with_its_values_and_the_likely_one_first():
    rows = with_column(table(capacity="Kanban Size"), "Reorder point", [5, 5, 7, 9], 2)
    found = labels(read(rows))
    assert found[0] == "'Kanban Size' (30, 240, 12) gives it"
    assert all(any(name in label for label in found) for name in ("Reorder point", "Fleet"))
    assert figures(answered(rows, "Kanban Size").instance) == plain()


def test_no_sheet_goes_unmentioned():
    needs = [["Part", "Date", "Gross Requirement"], *(r[:1] + r[-2:] for r in long(DATES)[1:])]
    content = {"Packaging": PACKS, "Needs": needs, "Notes": [["Author", "Team"], ["Lee", "MRP"]]}
    assert all(f"sheet '{name}'" in str(read(content).error()) for name in content)
    assert demand(answered(content, "Gross Requirement")) == USED


def test_an_order_number_taken_for_the_part_is_overruled():
    rows = with_column(long(DATES), "Reference", [f"MO/{t}" for _ in USED for t in (7, 8, 9)])
    rows[0][0] = "Osa"
    assert demand(answered(rows, "'Osa' (A100, B200, C300) gives the part")) == USED


def test_only_one_question_lists_its_less_likely_answers():
    text = str(read(table(capacity="Kanban Size", lead_time="Total Loop")).error())
    assert text.count("Or, less likely:") == text.count("less likely answers are listed") == 1


def test_a_lead_time_by_part_or_by_container_holds_for_each_pair():
    for key, times in (
        ("Part", {"A100": 2, "B200": 3, "C300": 4}),
        ("Container", {"Tote": 2, "Cage": 4}),
    ):
        sheet = [[key, "Lead time"], *map(list, times.items())]
        items = read({"Plan": without(table(), "Lead time"), "Loops": sheet}).instance.items
        assert all(
            p.lead_time == times.get(k, times.get(i.id))
            for i in items
            for k, p in i.packaging.items()
        )


def test_days_and_hours_add_up():
    rows = with_column(table(lead_time="Loop (days)"), "Loop (h:min)", [datetime.time(4)] * 4, 4)
    reading = answered({"Plan": rows}, "The sum of", "16")
    assert reading.instance.items[1].packaging["Tote"].lead_time == 0.5
    assert "Added up 'Loop (days)', 'Loop (h:min)' for the lead time" in told(reading)


def test_a_receipts_date_is_no_period():
    rows = changed(long(DATES), "Quantity", lambda used: f"{used}-")
    reading = answered([*rows, [*rows[1][:-2], "2027-01-02", 500]], "leave out the positive")
    assert demand(reading) == USED and "1 positive one" in told(reading)


def test_changes_are_netted_and_may_not_pass_the_demand():
    rows = long(DATES)
    assert demand(answered([*rows, [*rows[2][:-1], -20]], "net them"))["A100"] == [90, 100, 30]
    rows.append([*rows[2][:-1], -130])
    assert "takes off more" in str(answered(rows, "net them").error())
    assert demand(answered(rows, "net them", "then 0"))["A100"] == [90, 0, 30]


def test_what_was_received_ahead_covers_the_first_running_totals():
    rows = with_column(long(DATES, quantity="Cum Required")[:4], "Cum Received", [1100] * 3)
    for row, total in zip(rows[1:], (1090, 1210, 1240), strict=True):
        row[-2] = total
    assert demand(answered(rows, "Cum Required", "from 'Cum Received'")) == {"A100": [0, 110, 30]}
    rows[3][-2] = 1200
    assert "must not fall" in str(answered(rows, "Cum Required", "from 0").error())


def test_a_row_that_is_left_out_still_names_the_part_below_it():
    rows = [["Part", "Measure", "Mon", "Tue", "Wed"]]
    for part, used in USED.items():
        rows += [[part, "Stock", 1, 2, 4], ["", "Requirements", *used]]
    recipe = {"blank_ids": "above", "only": {"Measure": ["Requirements"]}}
    assert demand(read({"Plan": rows, "Packaging": PACKS}, recipe)) == USED


def test_an_id_from_above_keeps_its_mask():
    def mask(book):
        book["Plan"]["A2"].number_format = "000-00"

    rows = long(DATES)[:4]
    rows[1][0], rows[2][0], rows[3][0] = 417, "", ""
    assert list(demand(read(as_xlsx({"Plan": rows}, mask), {"blanks": {"Part": "above"}}))) == [
        "004-17"
    ]


@pytest.mark.parametrize(
    ("header", "no", "yes"),
    [
        ("Item deleted", "", "X"),
        ("Löschkz.", "", "L"),
        ("Active", "yes", "no"),
        ("Cancelled on", "", "2026-12-01"),
        ("Status", "Open", "Deleted"),
    ],
)
def test_rows_that_are_flagged_as_deleted_are_asked_about(header, no, yes):
    rows = with_column([*table(), ["D400", *table()[3][1:]]], header, [*[no] * 4, yes])
    assert demand(read(rows, read(rows).questions[0].answers[0].lines)) == USED


@pytest.mark.parametrize(
    ("way", "used"), [("Once", [90, 0]), ("Split", [45, 45]), ("In full", [90, 90])]
)
def test_a_quantity_merged_over_rows(way, used):
    content = as_xlsx({"Plan": long(DATES)}, lambda book: book["Plan"].merge_cells("I2:I3"))
    assert demand(answered(content, way))["A100"] == [*used, 30]


@pytest.mark.parametrize(
    "header", ["Part demand", "NET DAILY CONSUMPTION", "Demand per", "Customer demand"]
)
def test_a_headers_words_are_no_period(header):
    rows = table([header])
    assert read(rows).plant is None
    assert demand(
        read(rows, {"periods": ["Mon"], "columns": {header: "demand"}, "other_columns": "read"})
    )["A100"] == [90]


@pytest.mark.parametrize(("way", "first"), [("thousands", 1200), ("decimals", 1.2)])
def test_one_half_does_not_decide_the_thousands(way, first):
    rows = [table()[0], [*PACKS[1], "1.200", 600, "2.400"], [*PACKS[3], 900, 300, 800]]
    reading = answered(rows, way)
    assert reading.instance.items[0].demand[0] == first
    assert reading.instance.items[0].packaging["Tote"].lead_time == 0.5


def release(periods, used):
    return [[*PACKS[0], *periods], [*PACKS[1], *used]]


DAYS_ON = [f"2027-03-{day:02}" for day in (1, 2, 3, 4, 5, 8, 15, 22, 29)] + [
    "2027-04-05",
    "2027-05-03",
]


@pytest.mark.parametrize(
    ("way", "used"),
    [
        ("into 65 days", [10] * 65),
        ("into 13 weeks", [50] * 13),
        ("into 3 months", [230, 220, 200]),
        ("only the 5 days", [10] * 5),
    ],
)
def test_days_then_weeks_then_months(way, used):
    rows = release(DAYS_ON, [10] * 5 + [50] * 4 + [200] * 2)
    assert "5 days, then 4 weeks, then 2 months" in read(rows).questions[0].text
    assert demand(answered(rows, way))["A100"] == used


@pytest.mark.parametrize(
    ("periods", "used", "spread"),
    [
        (["Thu", "Fri", "W11", "W12"], [10, 10, 50, 50], 12),
        (["W10", "W11", "Apr", "May"], [50, 50, 200, 200], 50),
        (["01-Mar", "02-Mar", "03-Mar", "08-Mar", "15-Mar"], [10, 10, 10, 50, 50], 13),
        (["2027-03-22", "2027-03-29", "2027-04-01", "2027-05-01"], [50, 30, 220, 210], 51),
    ],
)
def test_periods_of_unequal_length_in_other_forms(periods, used, spread):
    steps = ["are periods"] * periods[-1].startswith(("W", "M"))
    assert demand(answered(release(periods, used), *steps, "days"))["A100"] == [10] * spread


@pytest.mark.parametrize("days", [(21, 22, 23, 31), (1, 8, 15, 29), (1, 2, 3, 14, 15)])
def test_a_holiday_makes_no_longer_period(days):
    rows = release([f"2026-12-{day:02}" for day in days], [10] * len(days))
    assert len(read(rows).instance.periods) == len(days)


def test_a_lead_time_counts_the_new_periods():
    rows = release(DAYS_ON, [10] * 5 + [50] * 4 + [200] * 2)
    rows[0][3], rows[1][3] = "Lead time (days)", 2
    plant = answered(rows, "weeks", "5").instance
    assert plant.items[0].packaging["Tote"].lead_time == 0.4


def test_a_file_for_one_material():
    rows = without(long(DATES)[:4], "Part")
    (prompt,) = read(rows).questions[0].prompts
    assert demand(read(rows, prompt.lines("A100"))) == {"A100": USED["A100"]}
    assert demand(answered([["Material: A100"], [], *rows], "headings")) == {"A100": USED["A100"]}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_fleet_that_was_worked_out_stays_marked(suffix):
    plant = read(without(table(), "Fleet"), {"fill": {"fleet": "needed"}}).instance
    assert plant.fleet_assumed and read(to_bytes(plant, suffix)).instance == plant
    assert not read(table()).instance.fleet_assumed


def test_a_caption_above_each_block_names_its_part():
    rows = []
    for part, used in USED.items():
        rows += [["Material", part], ["Date", "Qty"], *map(list, zip(DATES, used, strict=True)), []]
    assert demand(answered({"List": rows, "Packaging": PACKS}, "headings")) == USED


@pytest.mark.parametrize(
    ("used", "other"), [("H", "S"), ("261", "101"), ("Gross requirement", "Planned order")]
)
def test_what_comes_in_is_not_added_to_what_is_used(used, other):
    rows = with_column([*long(DATES), long(DATES)[1]], "Kind", [*[used] * 9, other])
    assert demand(answered(rows, f"Only '{used}'")) == USED


def test_firm_and_forecast_take_turns():
    rows = with_column(long(DATES, quantity="Forecast Qty"), "Firm Qty", [0] * 9)
    for row in rows[1::3]:
        row[-2:] = row[-1], row[-2]
    assert demand(answered(rows, "The sum of")) == USED


def test_a_lead_time_that_stands_again_in_hours_is_no_second_leg():
    rows = table(lead_time="Lead time (days)")
    assert figures(read(with_column(rows, "Lead time hours", [8, 8, 4, 16], 4)).instance) == plain()
    assert read(with_column(rows, "Lead time hours", [2, 0, 4, 1], 4)).plant is None


@pytest.mark.slow
def test_no_damage_and_no_answer_gives_a_traceback():
    junk, asked = (
        ["", "-5", "Total", "x", "1.200", "2027-05-03", "Material: 7", "04:00", "#N/A", "{0}"],
        0,
    )
    for seed in range(150):
        made, rng = SystemList(seed), random.Random(seed)
        sheets = Source(made.data, "list").sheets()
        for rows in (rng.choice(sheets).rows for _ in range(rng.randint(1, 4))):
            row = rng.choice(rows)
            row[rng.randrange(len(row))] = rng.choice(junk)
        recipe = Recipe.from_dict(made.recipe)
        with contextlib.suppress(InputError):
            for _ in range(5):
                reading = from_sheets(sheets, "list", recipe)
                if not (ways := [a for q in reading.questions for a in q.answers]):
                    break
                assert str(reading.error())
                recipe, asked = recipe.merged(rng.choice(ways).lines), asked + 1
    assert asked > 300


def test_a_small_prior_total_still_shows_running_totals():
    rows = with_column(long(DATES)[:4], "Prior cum", [10] * 3)
    for row, total in zip(rows[1:], (100, 220, 250), strict=True):
        row[-2] = total
    assert demand(answered(rows, "from 'Prior cum'")) == {"A100": USED["A100"]}
