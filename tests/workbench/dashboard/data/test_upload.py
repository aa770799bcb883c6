"""From a file and some answers to a plant, and to next week's plant with no answers."""

import json
from typing import get_args

import pytest

import lfp
from lfp import io
from lfp.io.roles import ROLES
from tests.orders import RECIPE, orders
from tests.support import TINY, edited
from workbench.dashboard.data import gains, labels, year
from workbench.dashboard.data.steps import Step, recipe_of, steps_of
from workbench.dashboard.data.upload import Upload


def opened(history, text, name="week 1.csv"):
    return Upload.of([(name, text.encode())], history)


def settled(history, **more):
    upload = opened(history, orders())
    for role, value in (RECIPE["fill"] | more).items():
        upload.take(Step.setting("fill", role, value))
    return upload


def test_a_plant_that_is_set_up_counts_all_and_a_complete_file_keeps_its_meaning(history, tiny):
    assert settled(history).save().fleet_count == "all"
    assert opened(history, io.to_bytes(tiny, ".csv").decode()).save() == tiny
    assert opened(history, TINY.read_text(), "tiny.json").save() == tiny
    assert len(history.recipes()) == 1


def test_mending_a_cell_of_our_own_table_does_not_change_what_it_counts(history, tiny):
    upload = opened(history, io.to_bytes(tiny, ".csv").decode().replace(",40,", ",#REF!,", 1))
    (question,) = upload.reading.questions
    cells = io.Recipe().with_cells({question.faults[0].cell: "40"}).cells
    upload.take(Step("fix", "", "", {"cells": cells}))
    assert upload.save() == tiny and not history.recipes()


def test_an_answer_can_be_taken_back_and_a_bad_one_changes_nothing(history):
    upload = settled(history)
    plant = upload.reading.plant
    upload.take(Step.setting("fill", "fleet", 2.5))
    assert "whole number" in upload.refused and upload.reading.plant == plant
    upload.take_back("fill lead_time")
    assert [one.id for one in upload.reading.questions] == ["no lead_time"] and not upload.refused


def test_next_weeks_file_needs_no_answer_and_keeps_what_was_adopted(history):
    upload = settled(history, plant_name="Door line")
    upload.take(Step.setting("alternatives", None, {}))
    first = upload.save()
    history.adopt(first, edited(first, current_container="Crate"))
    later = opened(history, orders(1), "week 2.csv")
    second = later.save()
    assert (second.name, second.periods[0]) == ("Door line", "2027-01-11")
    assert [item.current_container for item in second.items[:2]] == ["Crate", "Tote"]
    receipt = " ".join(history.plant_receipt(second.digest))
    assert "recipe saved for 'Door line'" in receipt and "1 part keeps" in receipt
    later.keep("adopted", False)
    assert later.save().items[0].current_container == "Tote"


def test_a_sister_plant_borrows_the_recipe_with_a_warning_and_then_has_its_own(history):
    settled(history, plant_name="Door line").save()
    sister = opened(history, orders(parts="WXYZ"), "sister.csv")
    assert "other parts" in sister.match.note(sister.reading.plant)
    sister.take(Step.setting("fill", "fleet", 77))
    assert sister.save().name == "sister"
    again = [opened(history, orders(1, parts)).reading.plant for parts in ("ABCD", "WXYZ")]
    assert [plant.containers[0].fleet for plant in again] == [9, 77]


def test_a_file_that_needs_no_recipe_is_given_no_other_plants(history):
    one, other = (io.to_bytes(lfp.generate(n, 2, 3, 1), ".csv").decode() for n in (3, 9))
    upload = opened(history, one)
    upload.take(Step.setting("units", "demand", 1000))
    upload.save()
    assert opened(history, one).match and not opened(history, other).match


def test_a_recipe_is_the_sum_of_its_steps_and_they_are_in_words():
    given = RECIPE | {
        "columns": {"Cost": "holding_cost"},
        "combine": {"holding_cost": "max"},
        "calendar": {"hours_per_day": 16},
        "alternatives": {},
        "date_order": "day_first",
        "spare_fleet": 0.05,
    }
    for more in ({}, {"other_columns": "read"}):
        recipe, merged = io.Recipe.from_dict(given | more), io.Recipe()
        for step in steps_of(recipe):
            merged = merged.merged(json.loads(json.dumps(step.lines)))
            assert "_" not in step.about + step.answer
        assert merged == recipe


def choices(kind):
    """The texts that a recipe's key can take."""
    return [kind] if isinstance(kind, str) else [c for k in get_args(kind) for c in choices(k)]


def test_every_recipe_key_every_choice_of_it_and_every_role_has_plain_words():
    fields = dict(io.Recipe.model_fields)
    assert fields.keys() - {"format", "name", "shape"} <= labels.KEYS.keys()
    for key in fields.keys() & labels.KEYS.keys():
        assert set(choices(fields[key].annotation)) <= labels.KEYS[key][1].keys(), key
    assert len({labels.role(role) for role in ROLES}) == len(ROLES)


def test_each_saved_answer_is_taken_back_by_itself():
    given = {
        "columns": {"A": "part", "B": "demand"},
        "other_columns": "read",
        "sheets": {"One": "use", "Two": "ignore"},
        "fill": {"fleet": "needed"},
        "spare_fleet": 0.05,
    }
    steps = {step.id: step for step in steps_of(io.Recipe.from_dict(given))}
    assert steps["fill fleet"].answer == "what today's containers need, and 5 % more"
    left = recipe_of(s for id, s in steps.items() if id in ("columns B", "sheets Two"))
    assert left == io.Recipe(
        columns={"B": "demand"}, other_columns="read", sheets={"Two": "ignore"}
    )


@pytest.mark.parametrize(
    ("periods", "in_a_year"),
    [
        (["2027-01-07", "2027-01-08", "2027-01-11"], 250),
        (["2027-01-08", "2027-01-09", "2027-01-11"], 300),
        ([f"2027-03-{day:02}" for day in (1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 15)], 275),
        (["Thu", "Fri"], 250),
        (["Fri", "Sat", "Sun"], 350),
        (["2027-01-04", "2027-01-11", "2027-01-18"], 50),
        (["Jan", "Feb"], 12),
        (["P1", "P2"], None),
    ],
)
def test_the_year_goes_by_the_periods_names(periods, in_a_year):
    assert (year.likely(periods) or [None])[0] == in_a_year


def test_a_year_that_is_assumed_is_on_the_receipt_and_follows_the_length_of_a_period(history):
    plant = settled(history).save()
    assert plant.periods_per_year == 250
    assert "Took a year to have 250 periods" in " ".join(history.plant_receipt(plant.digest))
    again = Upload.again(history, plant.digest)
    again.take(Step.setting("period", None, "week"))
    assert again.plant.periods_per_year == 50


def test_answers_that_leave_nothing_to_gain_are_named(history):
    upload = settled(history)
    upload.take(Step.setting("alternatives", None, {}))
    assert gains.flaws(upload.plant, upload.recipe) == []
    upload.take_back("fill trip_cost")
    upload.take(Step.setting("trip_cost_per_volume", None, 0.1))
    (flaw,) = gains.flaws(upload.plant, upload.recipe)
    assert "both follow the volume" in flaw.text
    assert [s.id for s in upload.steps if s.sets(*flaw.answers[0])] == ["trip_cost_per_volume None"]
