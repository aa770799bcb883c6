"""Whatever lfp writes as a plant reads back equal."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lfp
from lfp.io import from_bytes, to_bytes
from lfp.validation import tidy
from tests.support import NASTY

AWKWARD = [
    *NASTY, "007", "7", "NA", "1E5", "a", "A", "Total", "part", "container", "#N/A", "'=x", "-3",
    '="7"', "D2", "D1", "D10", "Mon", "01/02/2026", "2026-02-01", "(pcs)", "a,b", "a\nb", "a  b",
    "_x0041_", "<r>x</r>", "sep=;", "verbatim", "ü€", "x y z", "# note", "Line 4", "4.00638E+12",
    "03-Jan", "*", "kg", "000s", "Past due", "a @ b", "station", "W1", "Week", "-", "all",
]  # fmt: skip
letters = st.characters(exclude_categories=["Cc", "Cs", "Cn"])
awkward = st.sampled_from(AWKWARD) | st.text(letters, min_size=1, max_size=6).map(tidy).filter(bool)
positive = st.floats(1e-9, 1e9) | st.sampled_from([1.125, 1200, 0.1, 3])
amounts = positive | st.just(0)


@st.composite
def plants(draw):
    """Each list of names is plain half the time, since one awkward name changes all."""

    def names(plain):
        return draw(st.sampled_from([awkward, st.sampled_from(plain.split(","))]))

    def some(values, least=1):
        return draw(st.lists(values, min_size=least, max_size=3, unique=True))

    periods, types = some(names("Mon,Tue,Wed")), some(names("Box,Cage,0600,600"))
    places = names("Line 1,Door left side,S10,7")

    def each(values):
        return st.lists(values, min_size=len(periods), max_size=len(periods))

    pack = st.fixed_dictionaries(
        {"capacity": positive, "lead_time": amounts}, optional={"estimated": st.booleans()}
    )
    item = st.fixed_dictionaries(
        {
            "holding_cost": amounts,
            "demand": each(amounts),
            "packaging": st.dictionaries(st.sampled_from(types), pack, min_size=1),
        },
        optional={
            **dict.fromkeys(("opening_stock", "safety_stock", "max_stock", "weight"), amounts),
            "name": names("Bolt,Total seal,Nut"),
            "station": places,
            "current_container": st.sampled_from(types),
        },
    )
    counts = st.integers(0, 10**9)
    kind = st.fixed_dictionaries(
        {"fleet": counts | each(counts), "trip_cost": amounts | each(amounts)},
        optional={
            **dict.fromkeys(("footprint", "load", "tare", "max_weight", "price"), amounts),
            "volume": positive,
        },
    )
    about = {
        "name": awkward,
        "currency": names("EUR,$"),
        "periods_per_year": positive,
        "fleet_count": st.just("all"),
    }
    return lfp.Instance.from_dict(
        {
            **draw(st.fixed_dictionaries({}, optional=about)),
            "periods": periods,
            "containers": [draw(kind) | {"id": name} for name in types],
            "items": [draw(item) | {"id": name} for name in some(names("1,2,3,001,A-7"))],
            "stations": [{"id": s, "space": draw(st.none() | amounts)} for s in some(places, 0)],
        }
    )


@pytest.mark.slow
@settings(max_examples=250)
@given(plants())
def test_round_trips_keep_the_instance_equal(plant):
    for suffix in (".json", ".csv", ".xlsx"):
        assert from_bytes(to_bytes(plant, suffix), f"other{suffix}").instance == plant, suffix


def test_a_stored_table_keeps_names_that_an_export_would_not_have():
    data = (
        b"part,container,capacity,lead_time,fleet,trip_cost,holding_cost,demand Line 4,"
        b"demand Past due,demand Tue,plant_name\nResult,Max,5,1,9,2,1,3,4,7,Old\n"
    )
    plant = from_bytes(data, "a.csv").instance
    assert (plant.periods, list(plant.part_index)) == (("Line 4", "Past due", "Tue"), ["Result"])


def test_totals_that_a_user_adds_to_a_template_are_left_out(tiny):
    head, *rows = to_bytes(tiny, ".csv").decode().splitlines()
    lines = [f"{head},demand total", *(f"{row},40" for row in rows), "Total,,,,,,,,,,99,99,,198"]
    assert from_bytes("\n".join(lines).encode(), "a.csv").instance == tiny


def test_the_demo_reads_back_with_nothing_to_say(demo):
    for suffix in (".csv", ".xlsx"):
        reading = from_bytes(to_bytes(demo, suffix), f"other{suffix}")
        assert (reading.instance, reading.notes, reading.is_ours) == (demo, [], True)
