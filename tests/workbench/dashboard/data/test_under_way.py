"""An upload grows file by file, and outlives its visit."""

from types import SimpleNamespace

import pytest

from store import deletion
from tests.orders import orders
from tests.three_files import bill, build_plan, packaging
from tests.workbench.dashboard.data.test_next_week import set_up
from tests.workbench.dashboard.data.test_settings import shown
from workbench.dashboard.data import files
from workbench.dashboard.data.steps import Step
from workbench.dashboard.data.under_way import Shelf, Uploads
from workbench.dashboard.data.upload import Upload
from workbench.deployment import OPTIONS


def test_a_file_that_cannot_be_opened_leaves_the_last_one_under_review(history):
    uploads = Uploads()
    uploads.receive([("week.csv", orders().encode())], history)
    uploads.receive([("cut.xlsx", b"PK\x03\x04")], history)
    uploads.add_waiting()
    assert uploads.under_review.name == "week.csv" and "cut.xlsx" in uploads.unreadable


def test_files_come_one_by_one_and_go_again_and_the_answers_stay(history):
    uploads = Uploads()
    uploads.receive([packaging()], history)
    for role, value in {"lead_time": 1, "trip_cost": 5, "fleet": 90}.items():
        uploads.under_review.take(Step.setting("fill", role, value))
    for file in (bill(), build_plan()):
        uploads.receive([file], history)
        assert not uploads.under_review.plant
        uploads.add_waiting()
    assert uploads.under_review.plant.products[0].build[0] == 60
    uploads.receive([build_plan(vans=70)], history)
    assert not uploads.waiting and uploads.under_review.plant.products[0].build[0] == 70
    uploads.remove(1)
    assert uploads.under_review.name == f"packaging.csv, {build_plan()[0]}"


def test_the_shelf_is_each_users_own_is_bounded_and_forgets_a_deleted_plant(history):
    shelf, plant = Shelf(), set_up(history)
    shelf.put(own := Upload.again(history, plant.digest), "a@example.com")
    others = [Upload.of([("week.csv", orders().encode())], history) for _ in range(7)]
    for upload in others:
        shelf.put(upload, "b@example.com")
    assert shelf.of("a@example.com") == [own] and shelf.of("b@example.com") == others[:0:-1]
    assert shelf.forget_the_deleted(history) == []
    deletion.delete(history, [plant.name])
    assert shelf.forget_the_deleted(history) == [own] and not shelf.of("a@example.com")


@pytest.mark.parametrize("is_demo", [False, True])
def test_an_upload_outlives_its_tab_except_in_a_demo(history, monkeypatch, is_demo):
    monkeypatch.setattr(OPTIONS, "demo", is_demo)
    monkeypatch.setattr(files, "SHELF", shelf := Shelf())
    visit = SimpleNamespace(user="", history=history, writable=history)
    (uploads := Uploads()).receive([packaging()], history)
    app = shown(lambda uploads: files.follow_the_address(visit, uploads), uploads)
    assert ("upload" in app.query_params, bool(shelf.of(""))) == (not is_demo, not is_demo)
