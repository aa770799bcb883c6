"""A plant's tables go through the editor and come back with just the edits."""

import pytest

from lfp import InputError
from tests.many_types import many_types
from tests.support import nasty_plant
from workbench.dashboard.data import labels
from workbench.dashboard.data.draft import Draft


def window(draft, table, text=""):
    draft.close()
    found = draft.open(table, text, draft.find(table, text))
    found.edited = found.frame.copy()
    return found


def test_tables_that_are_only_looked_at_give_the_same_plant(demo, tiny, line):
    for plant in (demo, tiny, line, nasty_plant(), many_types(60, 20)):
        draft = Draft(plant)
        for table, header in draft.headers.items():
            window(draft, table)
            assert not any("_" in labels.heading(name, "EUR") for name in header)
        assert draft.instance() == plant


def test_every_key_of_the_shop_floor_and_of_purchases_can_be_edited(tiny):
    draft = Draft(tiny)
    box = {"footprint": 2, "load": 3, "tare": 4, "max_weight": 50, "price": 6, "volume": 7}
    about = {"fleet_count": "all", "currency": "CZK", "periods_per_year": 250}
    window(draft, "Containers").edited.loc[0, list(box)] = list(box.values())
    window(draft, "Parts", "002").edited.loc[0, "weight"] = 0.5
    window(draft, "Packaging", "pallet 002").edited.loc[0, "estimated"] = True
    window(draft, "Stations", "door").edited.loc[0, "space"] = 12.5
    draft.settings |= about
    plant = draft.instance().to_dict()
    assert plant.items() >= about.items() and plant["containers"][0].items() >= box.items()
    assert plant["stations"] == [{"id": "Door", "space": 12.5}]
    assert [item.get("weight") for item in plant["items"]] == [None, 0.5, None]
    assert plant["items"][1]["packaging"]["Pallet"]["estimated"]


def test_rows_are_added_and_deleted_through_a_search(tiny):
    draft = Draft(tiny)
    found = window(draft, "Packaging", "pallet")
    found.edited = found.edited.drop([0, 1])
    found = window(draft, "Packaging", "003")
    found.edited.loc[2] = ["002", "Pallet", 77, 1, False]
    first, second, third = draft.instance().items
    assert list(first.packaging) == ["Box"] and second.packaging["Pallet"].capacity == 77
    assert third == tiny.items[2]


def test_a_fault_names_the_part_and_the_column_in_words(tiny):
    draft = Draft(tiny)
    window(draft, "Parts").edited.loc[1, "holding_cost"] = None
    with pytest.raises(InputError, match="Parts, '002', Holding cost: is blank") as raised:
        draft.instance()
    assert "_" not in str(raised.value)


def test_alternatives_are_estimated_from_volumes_typed_later(tiny):
    alone = [
        i.replace(packaging={"Box": i.packaging["Box"]}, current_container="Box")
        for i in tiny.items
    ]
    draft = Draft(tiny.replace(items=alone))
    window(draft, "Containers").edited["volume"] = [1.0, 2.0]
    pairs = draft.instance({"alternatives": {}}).items[0].packaging
    assert pairs["Pallet"].estimated and pairs["Pallet"].capacity == 2 * pairs["Box"].capacity


def test_typing_a_fleet_ends_its_being_assumed_and_no_other_edit_does(tiny):
    draft = Draft(tiny.replace(fleet_assumed=True))
    window(draft, "Containers").edited.loc[0, "price"] = 9
    assert draft.instance().fleet_assumed
    window(draft, "Containers").edited.loc[0, "fleet"] = 99
    assert not draft.instance().fleet_assumed
