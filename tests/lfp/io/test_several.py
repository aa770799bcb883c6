"""Several files are the sheets of one workbook."""

import pytest

import lfp
from lfp import InputError, limits
from lfp.io import Source
from tests.lfp.io.bills import FILL, as_workbook, demand

PLAN = b"Model,2027-05-17,2027-05-18\nVan,10,20\n"
FILES = {
    "build_2027-05-17.csv": PLAN,
    "bom.txt": b"Model\tPart\tQty per\nVan\tB-1\t2\n",
    "packaging.csv": b"Part;Container;Pack qty\nB-1;Tote;10\n",
}


def source(**changes):
    return Source.of([*(FILES | changes).items()])


def names(files):
    return [sheet.name for sheet in Source.of(files).sheets()]


def test_files_are_read_together_and_an_error_names_its_own(tmp_path):
    for name, data in FILES.items():
        (tmp_path / name).write_bytes(data)
    paths = [tmp_path / name for name in FILES]
    assert demand(lfp.read(paths, recipe=FILL)) == {"B-1": [20, 40]}
    paths[1].write_bytes(b"")
    with pytest.raises(InputError, match=r"^bom\.txt: the file is empty"):
        lfp.read(paths)
    with pytest.raises(InputError, match=r"^[^,]*gone\.csv: No such file"):
        lfp.read([paths[0], tmp_path / "gone.csv"])
    with pytest.raises(InputError, match="no file was given"):
        lfp.read([])


def test_a_sheet_is_named_so_that_next_weeks_recipe_fits():
    assert names([*FILES.items()]) == ["build", "bom", "packaging"]
    assert names([("Plan KW20.csv", PLAN), ("20270517 bom.csv", PLAN)]) == ["Plan", "bom"]
    assert names([("Line 1.csv", PLAN), ("Line 2.csv", PLAN)]) == ["Line 1", "Line 2"]
    assert names([("a.csv", PLAN), ("A.txt", PLAN)]) == ["a", "A (2)"]
    (_, one), (_, other) = (as_workbook({"S": [[1]], x: [[2]]}).files[0] for x in "TU")
    assert names([("a.xlsx", one), ("b.xlsx", other)]) == ["a S", "T", "b S", "U"]


def test_next_weeks_plan_alone_takes_the_place_of_this_weeks():
    plan = b"Model,2027-05-24,2027-05-25,2027-05-26\nVan,1,2,3\n"
    later = source().updated([("Export (3).csv", plan)])
    assert demand(later.read(FILL).instance) == {"B-1": [2, 4, 6]}
    assert (later.shape, later.sheets()[0].name) == (source().shape, "build")
    assert source().updated([("stock.csv", b"Part,Stock\nB-1,5\n")]) is None


def test_each_file_has_its_own_decimal_mark():
    files = {
        "bom.txt": b"Model,Part,Qty per\nVan,B-1,0.5\n",
        "packaging.csv": b"Part;Container;Pack qty;Lead time\nB-1;Tote;1.200;0,5\n",
    }
    (item,) = source(**files).read(FILL).instance.items
    assert (item.demand, item.packaging["Tote"].capacity) == ((5, 10), 1200)
    files["packaging.csv"] = b"Part;Container;Pack qty\nB-1;Tote;1.200\n"
    assert "could be 1200 or 1.2" in str(source(**files).read(FILL).error())
    (item,) = source(**files).read(FILL | {"decimal": ","}).instance.items
    assert (item.demand, item.packaging["Tote"].capacity) == ((5, 10), 1200)


def test_a_whole_plant_cannot_be_one_of_several(tiny):
    with pytest.raises(InputError, match=r"plant\.json: .*Give it alone"):
        source(**{"plant.json": lfp.io.to_bytes(tiny, ".json")}).read()


@pytest.mark.parametrize(("limit", "size"), [("FILE_BYTES", 60), ("TABLE_CELLS", 12)])
def test_the_limits_hold_for_all_files_together(limit, size, monkeypatch):
    monkeypatch.setattr(limits, limit, size)
    with pytest.raises(InputError, match="past the limit"):
        source().read(FILL)
