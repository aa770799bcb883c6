"""A recipe settles a file and next week's too, fills in what they lack, and estimates."""

import json
import re

import pytest

import lfp
from lfp.io import Receipt, Recipe, Source, recipe_from_bytes, recipe_to_bytes, roles
from tests.lfp.io.exports import (
    answered,
    as_csv,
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
from tests.support import ROOT


def this_weeks(weeks):
    rows = table([f"Line-on {week}" for week in weeks], capacity="Fill", lead_time="Lead time (d)")
    return [[f"Printed in {weeks[0]}"], [], *without(rows, "Fleet")]


def test_a_saved_recipe_settles_next_weeks_file():
    first = Source(as_csv(this_weeks(["KW 50", "KW 51", "KW 52"])), "a.csv")
    recipe = Recipe()
    while questions := first.read(recipe).questions:
        recipe = recipe.merged(questions[0].answers[0].lines)
    saved = recipe_from_bytes(recipe_to_bytes(recipe.lasting(first.shape)))
    second = Source(as_csv(this_weeks(["KW 52", "KW 53", "KW 1", "KW 2"])), "b.csv")
    assert second.shape == saved.shape != Source(as_csv(table()), "c.csv").shape
    assert demand(second.read(saved))["A100"] == [90, 120, 30, 200]


def test_what_holds_for_one_file_alone_is_not_saved():
    recipe = Recipe(rows={"3": "ignore"}, cells={"C2": "31"})
    first = read(table(), recipe).instance.items[0]
    assert {name: pack.capacity for name, pack in first.packaging.items()} == {"Tote": 31}
    assert recipe.lasting("x").is_empty


def test_a_recipe_is_taken_as_a_file_or_as_keys(tmp_path):
    (path := tmp_path / "plant.csv").write_bytes(as_csv(without(table(), "Holding cost")))
    with pytest.raises(lfp.InputError, match=r'plant.csv: .*\n(.*\n)*.*\{"fill": \{"holding_cost"'):
        lfp.read(path)
    (saved := tmp_path / "recipe.json").write_text(
        json.dumps(keys := {"fill": {"holding_cost": 2}})
    )
    plants = {lfp.read(path, recipe=one) for one in (saved, str(saved), keys, lfp.Recipe(**keys))}
    assert [item.holding_cost for plant in plants for item in plant.items] == [2, 2, 2]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"colums": {}}, "'columns'?"),
        ({"columns": {"A": "capcity"}}, "'capacity'?"),
        ({"fill": {"fleet": 1.5}}, "whole number"),
        ({"fill": {"holding_cost": {"A": 1}}}, "a number"),
        ({"units": {"lead_time": "parsecs"}}, "must be a unit"),
        ({"calendar": {"days_in_week": 5}}, "hours_per_day"),
        ({"cells": {"A99": "1"}}, "no such cell"),
        ({"header_row": 99}, "no row 99"),
        ({"encoding": "klingon"}, "no encoding"),
        ({"format": "lfp-scenario/1"}, "lfp-recipe/1"),
        ([], "an object"),
    ],
)
def test_a_wrong_recipe_names_the_key(keys, words):
    with pytest.raises(lfp.InputError, match=words.replace("?", r"\?")):
        read(table(), keys)


def test_columns_that_a_recipe_does_not_name_are_left_out_but_for_the_periods():
    rows = with_column(table(part="Drawing"), "Safety stock", [5, 5, 5, 5], 2)
    named = {header: header.lower().replace(" ", "_") for header in table()[0][1:7]}
    reading = read(rows, {"columns": {"Drawing": "part", **named}})
    assert figures(reading.instance) == plain() and "'Safety stock': not in the" in told(reading)


def test_a_column_that_the_file_no_longer_has_is_mentioned():
    recipe = {"columns": {"Buffer": "safety_stock"}, "other_columns": "read"}
    assert "'Buffer'" in told(read(table(), recipe))


def test_rows_are_left_out_by_what_they_hold():
    rows = with_column(table(), "Plant", ["North", "North", "South", "north"], 1)
    assert list(demand(read(rows, {"only": {"Plant": ["North"]}}))) == ["A100", "C300"]
    assert list(demand(read(rows, {"leave_out": {"Plant": ["North"]}}))) == ["B200"]


def test_an_encoding_that_the_bytes_do_not_tell_is_asked_about():
    rows = [table()[0], ["Ø1", "Tote", 30, 1, 1, 30, 12, 1, 2, 3]]
    data = as_csv(rows).decode().encode("cp1252")
    assert list(demand(read(data, {"encoding": "cp1250"}))) == ["Ř1"]
    assert all("encoding" in a.lines for question in read(data).questions for a in question.answers)


@pytest.mark.parametrize(
    ("way", "cost"), [("max", 0.8), ("min", 0.2), ("mean", 0.4), ("first", 0.2)]
)
def test_a_figure_that_differs_is_combined(way, cost):
    rows = long(["W1", "W2", "W3"], "Week")
    rows[3][4] = 0.8
    assert len(read(rows).questions) == 1
    assert read(rows, {"combine": {"holding_cost": way}}).instance.items[0].holding_cost == cost


def test_what_is_missing_is_typed_for_all_or_by_container():
    rows = without(table(), "Fleet", "Trip cost")
    assert (
        figures(answered(rows, {"Tote": 12, "cage": 40}, {"Tote": 30, "Cage": 4}).instance)
        == plain()
    )
    assert [kind.fleet for kind in answered(rows, 3, 7).instance.containers] == [7, 7]


@pytest.mark.parametrize("count", ["loop", "all"])
def test_the_needed_fleet_is_just_enough_for_today(count):
    rows = with_column(
        without(table(), "Fleet"), "Safety stock", {"A100": 70, "B200": 0, "C300": 9}
    )
    rows = with_column(rows, "Opening stock", {"A100": 0, "B200": 100, "C300": 0})
    rows = with_column(rows, "Current container", {"A100": "Tote", "B200": "Tote", "C300": "Cage"})
    plant = read(rows, {"fill": {"fleet": "needed", "fleet_count": count}}).instance
    assert lfp.solve(plant, {"max_changes": 0}).proven
    for kind in plant.containers:
        fewer = {"max_changes": 0, "fleet": {kind.id: kind.fleet - 1}}
        assert lfp.solve(plant, fewer).status == "infeasible"


def boxes(**columns):
    rows = [
        ["Part", "Container", "Capacity", "Lead time", "Holding cost", "Fleet", "Trip cost", "Mon"],
        ["A", "Small", 25, 1, 0.1, 50, 10, 500],
        ["B", "Medium", 7, 2, 9, 50, 12, 14],
        ["C", "Huge", 100, 1, 0.1, 50, 60, 100],
    ]
    for header, cells in columns.items():
        rows = with_column(rows, header.replace("_", " "), cells, 7)
    return rows


@pytest.mark.parametrize(
    "sizes",
    [
        {"Container_volume": [24, 48, 960]},
        {"Length": [400, 600, 1200], "Width": [300, 400, 1000], "Height": [200, 200, 800]},
        {"H": [20, 20, 80], "W": [30, 40, 100], "L": [40, 60, 120]},
        {"Dimensions": ["400x300x200", "600 x 400 x 200", "1,2 × 1 × 0,8 m"]},
    ],
)
def test_alternatives_are_offered_and_estimated_by_volume(sizes):
    (offer,) = [one for one in read(boxes(**sizes)).offers if one.id == "alternatives"]
    reading = read(boxes(**sizes), offer.answers[0].lines)
    found = {
        (item.id, name): (pack.capacity, pack.lead_time)
        for item in reading.instance.items
        for name, pack in item.packaging.items()
        if pack.estimated
    }
    assert found == {("A", "Medium"): (50, 1), ("B", "Small"): (3, 2)}
    assert [item.current_container for item in reading.instance.items] == [
        "Small",
        "Medium",
        "Huge",
    ]
    assert "Estimated 2 alternatives" in told(reading)


def test_an_estimate_respects_weight_limits_and_the_parts_size():
    sizes = {
        "Box_length": [400, 600, 1200],
        "Box_width": [300, 400, 1000],
        "Box_height": [200, 200, 800],
    }
    sizes |= {"Part_length": [10, 550, 10], "Part_width": [9] * 3, "Part_height": [9] * 3}
    rows = boxes(**sizes, Piece_weight=[0.5, 0, 0], Tare=[1, 2, 40], Max_weight=[15, 20, 900])
    first, second, _ = read(rows, {"alternatives": {}}).instance.items
    assert first.packaging["Medium"].capacity == 36 and list(second.packaging) == ["Medium"]


def test_trip_cost_by_volume():
    rows = without(boxes(Dimensions=["400x300x200", "600x400x200", "1200x1000x800"]), "Trip cost")
    assert [kind.trip_cost for kind in answered(rows, 100).instance.containers] == [2.4, 4.8, 96]


def test_five_hundred_container_types():
    rows = [boxes(Volume=[1] * 3)[0]]
    rows += [
        [f"P{n}", f"K{n % 500}", 10, 1, 0.1, 50, 10, 20 + n % 500, 30 + n] for n in range(1000)
    ]
    plant = read(
        rows, {"columns": {"Volume": "volume"}, "other_columns": "read", "alternatives": {}}
    ).instance
    assert plant.shape == (1000, 500, 1) and {len(item.packaging) for item in plant.items} == {4}


def test_the_receipt_of_a_clean_file_is_one_sentence():
    receipt = read(table()).receipt
    assert receipt.lines() == [
        "Read 3 parts, 2 container types and 3 periods (Mon to Wed), with a demand of 456 in all."
    ]
    assert Receipt.from_dict(json.loads(json.dumps(receipt.to_dict()))) == receipt


def test_the_manual_names_every_key_and_role():
    manual = "".join(
        (ROOT / "docs" / page).read_text("utf-8") for page in ("files.md", "reading.md")
    )
    names = [*Recipe.model_fields, *roles.ROLES]
    assert [name for name in names if not re.search(f'`"?{name}[`" ]', manual)] == []
