"""What belongs to a plant carries over to its next files, and to a changed answer."""

import pytest

from store import History, deletion, origins, transfer
from tests.orders import orders
from tests.three_files import bill, build_plan, packaging
from workbench.dashboard.data.steps import Step
from workbench.dashboard.data.upload import Upload

ANSWERS = {"lead_time": 1, "trip_cost": 5, "fleet": "needed", "plant_name": "Cab line"}


def set_up(history, *files, **answers):
    upload = Upload.of(files or [build_plan(), bill(), packaging()], history)
    for role, value in (ANSWERS | answers).items():
        upload.take(Step.setting("fill", role, value))
    return upload.save()


def edit(history, plant, kinds=None, parts=None, **about):
    """`kinds` and `parts` are the changes by id."""
    containers = [k.replace(**(kinds or {}).get(k.id, {})) for k in plant.containers]
    items = [item.replace(**(parts or {}).get(item.id, {})) for item in plant.items]
    history.add_edit(plant, edited := plant.replace(containers=containers, items=items, **about))
    return edited


def each(plant, key):
    return {kind.id: getattr(kind, key) for kind in plant.containers}


def test_a_build_plan_alone_keeps_all_that_was_set_week_after_week(history):
    first = set_up(history)
    typed = {"currency": "CZK", "periods_per_year": 240, "name": "Line 2"}
    edit(history, first, {"Tote": {"price": 9}}, {"Seat": {"safety_stock": 4}}, **typed)
    for week in (1, 2):
        upload = Upload.of([build_plan(week, vans=90)], History(history.home))
        assert not upload.reading.questions and upload.kept_files == ["bill.csv", "packaging.csv"]
        assert each(upload.reading.plant, "fleet") != each(first, "fleet")
        plant = upload.save()
        assert plant.to_dict().items() >= typed.items()
        assert each(plant, "fleet") == each(first, "fleet") and each(plant, "price")["Tote"] == 9
        assert plant.items[plant.part_index["Seat"]].safety_stock == 4
        assert plant.items[plant.part_index["Rail"]].demand[0] == 180
        assert "in place of" in upload.changes[0]
        assert any("other demand for 4 parts" in one for one in upload.changes) == (week == 1)
    receipt = " ".join(history.plant_receipt(plant.digest))
    assert "Kept the last version's fleet" in receipt and "price of 1 container type" in receipt
    upload.keep("fleet", False)
    upload.keep("settings", False)
    assert upload.plant.containers == upload.reading.plant.containers and not upload.plant.currency


def test_a_new_file_that_gives_a_figure_wins_and_one_that_is_kept_does_not(history):
    first = set_up(history, build_plan(), bill(), packaging(container_price=20))
    edit(history, first, {"Tote": {"price": 9}})
    assert each(Upload.of([build_plan(1)], history).plant, "price")["Tote"] == 9
    name, data = packaging(container_price=20)
    upload = Upload.of([(name, data.replace(b"0.02", b"0.03"))], history)
    assert each(upload.plant, "price")["Tote"] == 20
    assert "takes the place of what was set by hand: price" in upload.notes[0]


def test_only_the_fleets_that_a_file_leaves_blank_are_kept(history):
    def files(vans, totes):
        fleets = f"Container,Fleet\nTote,{totes}\nCrate,\nCage,\n".encode()
        return build_plan(vans=vans), bill(), packaging(), ("fleets.csv", fleets)

    first = set_up(history, *files(60, 50))
    assert each(Upload.of(files(200, 70), history).plant, "fleet") == each(first, "fleet") | {
        "Tote": 70
    }


def test_figures_of_one_weeks_periods_lapse_and_added_containers_stay(history):
    first = set_up(history)
    seat = first.items[first.part_index["Seat"]]
    packs = {"Cage": seat.packaging["Cage"], "Tote": {"capacity": 1, "lead_time": 1}}
    edit(history, first, parts={"Seat": {"packaging": packs, "demand": [1] * 5}})
    upload = Upload.of([build_plan(1)], history)
    now = upload.plant.items[first.part_index["Seat"]]
    assert set(now.packaging) == {"Cage", "Tote"} and now.demand == seat.demand
    assert "Not kept" in upload.notes[-1] and "demand of 1 part (Seat)" in upload.notes[-1]


def test_an_answer_is_changed_later_and_the_edits_stay(history):
    first = set_up(history)
    edited = edit(history, first, {"Tote": {"price": 9}}, {"Seat": {"demand": [1] * 5}})
    upload = Upload.again(History(history.home), edited.digest)
    assert upload.plant == edited and not upload.changes
    upload.take_back("fill trip_cost")
    assert [one.id for one in upload.reading.questions] == ["no trip_cost"]
    upload.take(Step.setting("fill", "trip_cost", 8))
    assert upload.plant == edited.replace(
        containers=[kind.replace(trip_cost=8) for kind in edited.containers]
    )
    assert Upload.of([build_plan(1)], history).plant.containers[0].trip_cost == 5
    upload.save()
    assert Upload.of([build_plan(1)], history).plant.containers[0].trip_cost == 8


@pytest.mark.parametrize("is_assumed", [True, False])
def test_a_longer_round_trip_works_an_assumed_fleet_out_again(history, is_assumed):
    first = edit(history, set_up(history), currency="EUR", fleet_assumed=is_assumed)
    upload = Upload.again(history, first.digest)
    upload.take(Step.setting("fill", "lead_time", 3))
    assert (each(upload.plant, "fleet") != each(first, "fleet")) == is_assumed
    upload.take(Step.setting("fill", "fleet", 7))
    assert set(each(upload.plant, "fleet").values()) == {7}


def test_a_type_that_one_week_does_not_use_keeps_its_fleet_and_price(history):
    first = set_up(history, ("week 1.csv", orders().encode()))
    edit(history, first, {"Cage": {"price": 70}}, fleet_assumed=True)
    without = "".join(row for row in orders(1).splitlines(True) if "Cage" not in row)
    Upload.of([("week 2.csv", without.encode())], history).save()
    plant = Upload.of([("week 3.csv", orders(2, more=400).encode())], history).plant
    assert each(plant, "fleet") == each(first, "fleet") and each(plant, "price")["Cage"] == 70


def test_a_plant_whose_files_were_not_kept_gives_its_prices(history):
    first = set_up(history, ("week 1.csv", orders().encode()))
    with history.database.transaction() as db:
        db.execute("DELETE FROM origins")
    edit(history, first, {"Cage": {"price": 70}}, currency="EUR")
    plant = Upload.of([("week 2.csv", orders(1, more=400).encode())], history).plant
    assert (each(plant, "price")["Cage"], plant.currency) == (70, "EUR")
    assert each(plant, "fleet") == each(first, "fleet")


def test_a_sister_plants_build_plan_is_not_given_this_ones_bill(history):
    set_up(history)
    upload = Upload.of([build_plan(1, products=("Bus", "Coach"))], history)
    assert not upload.follows and not upload.plant


def test_the_files_are_kept_once_are_in_a_backup_and_go_with_the_plant(history, tmp_path):
    set_up(history)
    plant = Upload.of([build_plan(1)], history).save()
    transfer.backup(history, backup := tmp_path / "backup.duckdb")
    transfer.restore(other := History(tmp_path / "other"), backup)
    assert origins.files(other, origins.of(other, plant.digest))[0] == build_plan(1)
    assert deletion.delete(history, ["Cab line"]).rows["files"] == 4
    assert not Upload.of([build_plan(2)], history).follows
    assert b"Quantity per" not in history.database.path.read_bytes()
