"""Racks, weights and prices: read where their meaning is certain, and offered where it is not."""

import pytest

from tests.lfp.io.exports import changed, figures, plain, read, table, told, with_column, without

STATIONS = {"A100": "Door", "B200": "Door", "C300": "Seat"}
CELLS = {
    "weight": {"A100": 0.25, "B200": 1.2, "C300": 3},
    "tare": {"Tote": 1.5, "Cage": 60},
    "max_weight": {"Tote": 15, "Cage": 900},
    "footprint": {"Tote": 0.24, "Cage": 1.2},
    "space": {"Door": 6, "Seat": 2.5},
    "load": {"Tote": 0.5, "Cage": 4},
    "price": {"Tote": 9, "Cage": 140},
    "volume": {"Tote": 48, "Cage": 960},
}


def held(plant):
    records = {one.id: one for one in (*plant.items, *plant.containers, *plant.stations)}
    return {key: {name: getattr(records[name], key) for name in own} for key, own in CELLS.items()}


@pytest.mark.parametrize(
    "headers",
    [
        "|".join(CELLS),
        "Weight (kg)|Tare (kg)|Max weight (kg)|Footprint (m²)|Space (m2)|"
        "Container load|Price|Volume",
        "Part weight|Empty weight|Weight limit|Box footprint|Rack space|"
        "Tugger slots|Box price (€)|Inside volume [l]",
        "Stückgewicht|Leergewicht|Höchstgewicht|Stellfläche|Regalfläche|"
        "Load units|Behälterpreis|Innenvolumen",
    ],
)
def test_one_table_gives_them_under_their_usual_names(headers):
    rows = with_column(table(), "Station", STATIONS, 1)
    if headers.islower():
        rows[0] = [h.lower().replace(" ", "_") for h in rows[0][:8]] + [
            f"demand {h}" for h in rows[0][8:]
        ]
    for header, cells in zip(headers.split("|"), CELLS.values(), strict=True):
        rows = with_column(rows, header, cells)
    assert held(read(rows).instance) == CELLS


def test_a_workbook_gives_them_by_the_sheet_that_they_stand_on():
    parts = [["Part", "Station", "Holding cost", "Mon", "Weight (g)", "Price"]]
    parts += [[p, STATIONS[p], 1, 5, 1000 * kg, 77] for p, kg in CELLS["weight"].items()]
    keys = ["tare", "max_weight", "footprint", "load", "price", "volume"]
    kinds = [
        [
            "Container",
            "Fleet",
            "Trip cost",
            "Tare",
            "Max. weight [kg]",
            "Footprint (m2)",
            "Load",
            "Price",
            "Volume",
        ]
    ]
    kinds += [[name, 9, 9, *(CELLS[key][name] for key in keys)] for name in ("Tote", "Cage")]
    stations = [["Station", "Space (cm2)"], *([s, 1e4 * m2] for s, m2 in CELLS["space"].items())]
    pairs = [row[:4] for row in table()]
    reading = read({"Parts": parts, "Packaging": pairs, "Containers": kinds, "Racks": stations})
    assert held(reading.instance) == CELLS and "column 'Price'" in told(reading)


@pytest.mark.parametrize(
    "header", ["Price", "Weight", "Volume", "Load", "Space", "Max load", "Estimated"]
)
@pytest.mark.parametrize(
    "cells", [[5, 5, 8, 3], [7, 7, 7, 7], [1, 2, 3, 4], ["n/a", "", -3, "1,5"]]
)
def test_a_column_whose_meaning_is_not_certain_is_left_out(header, cells):
    reading = read(with_column(table(), header, cells, 3))
    assert figures(reading.instance) == plain() and f"'{header}'" in told(reading)


def test_a_bare_weight_is_offered():
    rows = with_column(table(), "Weight", CELLS["weight"], 3)
    (offer,) = [one for one in read(rows).offers if "'Weight'" in one.text]
    assert [i.weight for i in read(rows, offer.answers[0].lines).instance.items] == [0.25, 1.2, 3]


@pytest.mark.parametrize(
    "header", ["Tare", "tare", "Unit weight", "Max weight (pallets/h)", "Currency", "Footprint"]
)
@pytest.mark.parametrize("cells", [[1, 2, 3, 4], ["n/a", "?", -3, "#REF!"]])
def test_a_fault_in_one_of_them_does_not_stop_the_file(header, cells):
    reading = read(with_column(table(), header, cells, 3))
    assert reading.plant and (f"'{header}'" in told(reading) or header == "Currency")


def test_the_plants_own_keys_come_from_columns_or_the_recipe():
    keys = {"fleet_count": "all", "currency": "EUR", "periods_per_year": 250}
    rows = table()
    for header, value in zip(
        ["Fleet count", "Currency", "Periods per year"], ["All", "EUR", 250], strict=True
    ):
        rows = with_column(rows, header, [value, "", "", ""])
    for plant in (read(rows).instance, read(table(), {"fill": keys}).instance):
        assert {key: getattr(plant, key) for key in keys} == keys


def test_a_recipe_fills_them_in():
    fill = {key: cells for key, cells in CELLS.items() if key != "weight"}
    rows = with_column(with_column(table(), "Station", STATIONS, 1), "kg", CELLS["weight"], 1)
    recipe = {"fill": fill, "columns": {"kg": "weight"}, "other_columns": "read"}
    assert held(read(rows, recipe).instance) == CELLS


def test_a_fleet_count_in_figures_is_the_fleet():
    assert figures(read(table(fleet="Fleet count")).instance) == plain()


def test_estimated_pairs_are_marked():
    rows = with_column(without(table(), "Wed"), "Estimated", ["", "Yes", "no", "TRUE"])
    flags = [pack.estimated for i in read(rows).instance.items for pack in i.packaging.values()]
    assert flags == [True, False, False, True]
    assert read(changed(rows, "Estimated", lambda cell: cell and "perhaps")).plant
