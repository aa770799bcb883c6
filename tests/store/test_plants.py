"""What is kept with a plant: receipts, recipes, and the containers that were adopted."""

import pytest

import lfp
from store import History, transfer
from tests.support import NASTY, edited, task


def export(current, name="week 1", parts="ABCD", types="xyz", estimated=""):
    """`current` has a container for each part."""
    pairs = {k: {"capacity": 5, "lead_time": 1, "estimated": k in estimated} for k in types}
    common = {"holding_cost": 1, "demand": [9], "packaging": pairs}
    return lfp.Instance.from_dict(
        {
            "name": name,
            "periods": [name],
            "containers": [{"id": k, "fleet": 9, "trip_cost": 1} for k in "xyz"],
            "items": [
                {"id": part, "current_container": k.strip(), **common}
                for part, k in zip(parts, current, strict=True)
            ],
        }
    )


def carried(history, plant):
    found = history.adoption_for(plant).carry_to(plant)
    return "".join(item.current_container or " " for item in found.plant.items), found


def test_a_run_keeps_the_receipt_that_its_plant_had_then(history, tiny):
    job = task(tiny)
    bare = history.add_run(job, result := job.run())
    history.add_plant(tiny, NASTY)
    first = history.add_run(job, result)
    second = history.add_run(job, result, receipt=["Read again."])
    assert [history.receipt(id) for id in (bare, first, second)] == [
        (),
        tuple(NASTY),
        ("Read again.",),
    ]
    history.add_edit(tiny, changed := edited(tiny, holding_cost=3))
    read, then = history.plant_receipt(changed.digest)
    assert read == "Read again." and "edited" in then


def test_sister_plants_with_one_shape_of_file_keep_a_recipe_each(history):
    history.save_recipe("shape", {"decimal": "."}, export("xxxx"))
    history.save_recipe("shape", {"period": "day"}, export("xxxx", "sister", "AFGH"))
    history.save_recipe("shape", {"decimal": ","}, export("xxxx", "week 2", "ABCE"))
    ours, theirs = history.recipes("shape")
    assert (ours.plant, ours.body, theirs.plant) == ("week 2", {"decimal": ","}, "sister")
    assert history.recipes("another") == []
    history.delete_recipe(ours.id)
    assert history.recipes() == [theirs]


def test_an_adoption_carries_over_unless_the_file_knows_better(history):
    history.adopt(export("xxxx"), export("yyyx"))
    now, found = carried(history, export("xzyzx", "week 2", "ABCDE"))
    assert (now, found.moved) == ("yzyzx", 1)
    assert "1 part keeps" in found.notes[0] and "'B': the file names yet another" in found.notes[1]
    assert carried(history, export("    ", "week 2"))[0] == "yyy "
    assert history.adoption_for(export("xxxx", "week 1", "AFGH")) is None


def test_adoptions_add_up_over_weeks_in_which_a_part_is_absent(history):
    history.adopt(export("xxxx"), export("yyxx"))
    second = export("xxx", "week 2", "ACD")
    kept = carried(history, second)[1].plant
    history.add_plant(kept, adoption=history.adoption_for(second))
    history.adopt(kept, export("zxx", "week 2", "ACD"))
    assert carried(history, export("xxxx", "week 3"))[0] == "zyxx"
    assert carried(history, export("yxxx", "week 3"))[0] == "zyxx"


def test_an_edit_corrects_an_adoption(history):
    history.adopt(export("xxxx"), export("yyxx"))
    history.add_edit(export("yyxx"), export("xyzx"))
    assert carried(history, export("xxxx", "week 2"))[0] == "xyxx"


@pytest.mark.parametrize(("estimated", "expected"), [("y", "yxxx"), ("", "xxxx")])
def test_only_an_estimated_pair_comes_along_with_its_adoption(history, estimated, expected):
    history.adopt(export("xxxx", estimated=estimated), export("yxxx", estimated=estimated))
    now, found = carried(history, export("xxxx", "week 2", types="x"))
    assert now == expected
    if estimated:
        assert found.plant.items[0].packaging["y"].estimated
    else:
        assert "no longer lets them use" in found.notes[0]


def test_a_backup_moves_them_all(history, tmp_path):
    history.add_plant(before := export("xxxx"), ["Read."])
    history.adopt(before, after := export("yxxx"))
    history.save_recipe("shape", {"decimal": ","}, before)
    transfer.backup(history, file := tmp_path / "backup")
    transfer.restore(other := History(tmp_path / "other"), file)
    assert other.recipes() == history.recipes() != []
    assert other.adoption(after.digest).moves["A"].now == "y"
    assert other.plant_receipt(before.digest) == ("Read.",)
