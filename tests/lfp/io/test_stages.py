"""Each stage of the reader by itself, so that a failure names the step that broke."""

import json

import numpy as np
import pytest

from lfp.io import Recipe, Source
from lfp.io.decoding.sheet import Sheet
from lfp.io.reading import cells, periods
from lfp.io.reading.columns.sheets import choose
from lfp.io.reading.parsing import calendar_names, headers, labels, numbers
from lfp.io.reading.plant.assembly import Assembly
from lfp.io.reading.report import Answer, Ledger, Reason, Topic
from lfp.io.reading.tables import layout
from tests.lfp.io.dressing import Export
from tests.lfp.io.exports import long, table, with_column


class Stages:
    def __init__(self, rows, **recipe):
        self.sheets = rows if isinstance(rows[0], Sheet) else [Sheet("", rows)]
        self.ledger = Ledger(Recipe.from_dict(recipe))
        self.tables = choose(self.sheets, self.ledger)[0]
        self.table = self.tables[0]

    def cells(self):
        cells.type_cells(self.tables, self.sheets, self.ledger)
        return self

    def periods(self):
        return periods.place_in_time(self.tables, self.sheets, self.ledger)

    def plant(self):
        return Assembly(self.tables, self.periods(), self.ledger).plant("Plant")


def test_parsing_has_babels_names():
    assert json.loads(calendar_names.FILE.read_bytes()) == calendar_names.from_babel()


@pytest.mark.parametrize(
    ("label", "family", "rank"),
    [("Mrz", "month", 3), ("août", "month", 8), ("Śr", "weekday pl", 2), ("金", "weekday ja", 4)],
)
def test_parsing_places_a_name_in_time(label, family, rank):
    assert labels.stamps(label)[family].rank == rank


def test_parsing_leaves_the_decimal_mark_open():
    assert numbers.readings("1.200")[0] == {".": 1.2, ",": 1200}
    assert headers.meaning("Umlaufzeit [Std]").unit.name == "hour"


def test_report_asks_once_for_each_cause():
    ledger = Ledger(Recipe())
    for text in ("first", "second"):
        ledger.ask((Topic.MISSING, "fleet"), text, Answer("One", {"fill": {"fleet": 1}}))
    assert [(one.id, one.text) for one in ledger.questions.values()] == [("no fleet", "first")]


def test_tables_begin_at_the_header_below_a_title():
    (found,) = layout.tables(Sheet("", [["Plan"], [], *table()]), Recipe(), frozenset())
    assert (found.header_row, found.rows, found.roles) == (2, [3, 4, 5, 6], set())
    assert [(fate.row, fate.why) for fate in found.ledger.rows] == [(0, Reason.TITLE)]


def test_tables_may_stand_one_below_another():
    rows = [*table(), [], ["Container", "Fleet", "Trip cost"], ["Tote", 3, 4]]
    assert [t.rows for t in layout.tables(Sheet("", rows), Recipe(), frozenset())][1:] == [[7]]


def test_columns_get_their_roles_and_reasons():
    rows = with_column(table(), "Week", [240, 240, 96, 120])
    found = Stages(with_column(rows, "Item", [1, 2, 3, 4], 0)).table
    assert found.periods == ["Mon", "Tue", "Wed"] and found.column("part").header == "Part"
    assert [c.reason for c in found.columns if not c.role] == [Reason.LINE_NUMBER, Reason.SUMMARY]


def test_columns_of_a_long_table_name_no_period():
    found = Stages(long(["2027-01-04", "2027-01-05"])).table
    assert (found.column("period").header, found.periods) == ("Date", [])


def test_cells_become_numbers_and_a_total_is_no_data():
    rows = [*table(), ["Total", *[""] * 6, 243, 346, 107]]
    rows[1][3] = "0,5"
    found = Stages(rows).cells().table
    assert np.array_equal(found.column("lead_time").values, [0.5, 0.5, 0.25, 1])
    assert [fate.why for fate in found.ledger.rows] == [Reason.TOTAL]


def test_cells_give_a_blank_part_its_id_and_keep_its_text():
    rows = table()
    rows[2][0] = ""
    part = Stages(rows).cells().table.column("part")
    assert (part.texts[1], part.ids[1]) == ("", "A100")


def test_periods_are_put_in_time_order():
    horizon = Stages(table(["W2", "W1", "W3"])).cells().periods()
    assert (horizon.names, horizon.length) == (("W1", "W2", "W3"), "week")


def test_periods_date_each_order_line():
    stages = Stages(long(["10.01.2027", "11.01.2027"]), period="week").cells()
    stages.periods()
    assert stages.table.dates[:2] == ["2027-W01", "2027-W02"]


def test_plant_converts_units():
    stages = Stages(table(lead_time="Lead time (h)"), calendar={"hours_per_day": 10})
    assert stages.cells().plant().items[0].packaging["Tote"].lead_time == 0.05


def test_plant_asks_for_what_no_column_gives():
    stages = Stages([row[:5] + row[6:] for row in table()]).cells()
    assert stages.plant() is None and list(stages.ledger.questions) == [(Topic.MISSING, "fleet")]


def test_no_stage_changes_a_role_or_a_cell():
    def roles(stages):
        return [(c.role, c.period, c.reason) for t in stages.tables for c in t.columns]

    finished = 0
    for seed in range(60):
        stages = Stages(Source(Export(seed).data, "plant").sheets())
        settled = roles(stages)
        if not stages.ledger.questions:
            finished += bool(stages.cells().plant())
            assert roles(stages) == settled, seed
            for one in stages.tables:
                for c in one.columns:
                    assert list(c.cells) == [one.sheet.cell(r, c.index) for r in one.rows], seed
    assert finished > 40
