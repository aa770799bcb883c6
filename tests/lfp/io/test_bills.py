"""Demand from a bill of materials and a build plan."""

import random

import pytest

import lfp
from lfp import InputError, limits
from tests.lfp.io.bills import FILL, Works, as_files, as_workbook, demand, reach


def rows(text):
    return [line.strip().split(",") for line in text.split("/ ")]


PACKAGING = "Part,Container,Pack qty/ B-1,Tote,10/ C-2,Tote,50"
PLAN = "Model,Mon,Tue/ Van,10,20/ Car,1,2"
BILL = "Model,Part,Qty per/ Van,B-1,2/ Van,C-2,4/ Car,B-1,3"
DEMAND = {"B-1": [23, 46], "C-2": [40, 80]}


def source(**sheets):
    sheets = {"bom": BILL, "plan": PLAN, "packaging": PACKAGING} | sheets
    return as_files({name: rows(text) for name, text in sheets.items() if text})


def read(recipe=None, **sheets):
    return source(**sheets).read(lfp.Recipe.from_dict(FILL).merged(recipe or {}))


@pytest.mark.parametrize("seed", range(90))
def test_every_form_leads_to_the_plant_and_none_is_misread(seed):
    works = Works(seed)
    found = reach((as_files if seed // 6 % 2 else as_workbook)(works.sheets()), works.demand())
    assert {item.id: dict(item.usage) for item in found.plant.items} == works.usage()
    assert {one.id: list(one.build) for one in found.plant.products} == works.build


def test_the_receipt_says_how_and_a_scenario_changes_the_mix():
    found = read()
    assert "3 lines of a bill of materials, and 33 built of 'Van', 'Car'" in found.notes[0]
    more = found.plant.replace(items=read(plan="Model,Mon,Tue/ Van,12,24/ Car,1,2").plant.items)
    assert lfp.solve(found.plant, {"build_factor": {"Van": 1.2}}).cost == lfp.solve(more).cost
    roles = [(c.header, c.role) for c in found.columns if c.sheet == "plan"]
    assert roles == [("Model", "product"), ("Mon", "build"), ("Tue", "build")]


UNASKED = {
    "packaging in the bill": {
        "bom": "Model,Part,Qty per,Container,Pack qty/ Van,B-1,2,Tote,10/ Van,B-1,2,Cage,90/ "
        "Van,C-2,4,Tote,50/ Car,B-1,3,Tote,10",
        "packaging": "",
    },
    "a plan for every part": {
        "bom": "Part,Van,Car,Daily usage,Container,Pack qty/ B-1,2,3,34,Tote,10/ C-2,4,,60,Tote,50",
        "packaging": "",
    },
    "a named plan": {"plan": "Model,Description,Build Mon,Build Tue/ Van,Long,10,20/ Car,Red,1,2"},
    "a plan for each line": {
        "plan": "Model,Mon,Tue/ Van,10,20",
        "second": "Model,Mon,Tue/ Car,1,2",
    },
    "lines in one plan": {"plan": "Line,Model,Mon,Tue/ A,Van,4,5/ B,Van,6,15/ B,Car,1,2"},
    "totals both ways": {"plan": "Day,Van,Car,Total/ Mon,10,1,11/ Tue,20,2,22/ Total,30,3,33"},
    "orders by model": {
        "plan": "Order,Model,Day,Quantity/ O-71,Van,Mon,10/ O-72,Car,Mon,1/ O-73,Van,Tue,20/ "
        "O-74,Car,Tue,2"
    },
    "a base quantity": {
        "bom": "Material,Base quantity,Component,Component quantity/ Van,100,B-1,200/ "
        "Van,100,C-2,400/ Car,1,B-1,3"
    },
    "an outline": {
        "bom": "Level,Part,Qty/ 1,Van,1/ 1.1,B-1,2/ 1.2,Door,1/ 1.2.1,C-2,4/ 2,Car,1/ 2.1,B-1,3"
    },
    "levels under a product": {
        "bom": "Product,Level,Component,Qty/ Van,1,Door,1/ Van,2,C-2,4/ Van,1,B-1,2/ Car,1,B-1,3"
    },
    "an assembly opened once": {
        "bom": "Level,Part,Qty/ 0,Van,/ 1,Kit,1/ 2,B-1,2/ 1,C-2,4/ 0,Car,/ 1,Kit,1/ 1,B-1,1"
    },
    "options": {
        "bom": "Model,Part,Qty per,Option/ Van,B-1,2,/ Van,C-2,10,Roof/ Car,B-1,6,Tow",
        "options": "Option,Take rate/ Roof,40%/ Tow,50%",
    },
    "options by model": {
        "bom": "Model,Part,Qty per,Option/ Van,B-1,8,Tow/ Van,C-2,4,/ Car,B-1,6,Tow",
        "options": "Option,Van,Car/ Tow,25%,50%",
    },
    "a total and a mix": {
        "bom": "Model,Part,Qty per/ Van,B-1,2/ Van,C-2,5/ Car,B-1,3.5",
        "plan": "Day,Vehicles/ Mon,10/ Tue,20",
        "mix": "Model,Mix/ Van,80%/ Car,20%",
    },
    "one product": {
        "bom": "Part,Qty per vehicle/ B-1,2.3/ C-2,4",
        "plan": "Day,Vehicles/ Mon,10/ Tue,20",
    },
    "one product in a row": {
        "bom": "Part,Qty per vehicle,Take rate (%)/ B-1,4.6,50/ C-2,4,100",
        "plan": ",Mon,Tue/ Vehicles,10,20",
    },
    "a product that is not built": {"bom": BILL + "/ Bus,B-1,9/ Bus,D-3,9"},
    "an indented list of one product": {
        "bom": "Explosion level,Item Number,Component number,Comp. Qty (CUn)/ .1,0010,B-1,2.3/ "
        ".1,0020,Door,1/ ..2,0010,C-2,4",
        "plan": "Material,Date,Planned qty/ VAN-1,17.05.2027,10/ VAN-1,18.05.2027,20",
    },
    "lines of the type Item": {
        "bom": "Production BOM No.,Type,No.,Description,Quantity per,Scrap %/ "
        "Van,Item,B-1,Bracket,2,0/ Van,Item,C-2,Clip,4,0/ Car,Item,B-1,Bracket,3,0"
    },
    "a column for each part": {"bom": "Model,B-1,C-2/ Van,2,4/ Car,3,0"},
    "a row for each vehicle": {
        "bom": "VIN,Date,B-1,C-2/ V-1,2027-05-17,20,40/ V-2,2027-05-17,3,/ V-3,2027-05-18,46,80",
        "plan": "",
    },
    "models by letter": {
        "bom": "Part,Model A,Model B/ B-1,2,3/ C-2,4,0",
        "plan": "Model,Mon,Tue/ A,10,20/ B,1,2",
    },
    "days above the header": {
        "bom": "Mon,10,1/ Tue,20,2/ Part,Qty per vehicle Van,Qty per vehicle Car/ B-1,2,3/ C-2,4,0",
        "plan": "",
    },
    "side by side": {
        "bom": "Model,Part,Qty per,,Model,Mon,Tue/ Van,B-1,2,,Van,10,20/ Van,C-2,4,,Car,1,2/ "
        "Car,B-1,3,,,,",
        "plan": "",
    },
    "beside a price list": {"prices": "Model,List price/ Van,5000/ Car,7000"},
    "German": {
        "bom": "Fahrzeug,Sachnummer,Menge/ Van,B-1,2/ Van,C-2,4/ Car,B-1,3",
        "plan": "Tag,Fahrzeug,Stückzahl/ Mo,Van,10/ Mo,Car,1/ Di,Van,20/ Di,Car,2",
    },
}


@pytest.mark.parametrize("form", UNASKED)
def test_a_plain_form_needs_no_question(form):
    assert demand(read(**UNASKED[form]).instance) == DEMAND


ASKED = {
    "ticks": ("not a number", {"bom": "Part,Van,Car/ B-1,2,3/ C-2,x,"}, {"C-2": [10, 20]}),
    "a repeated line": ("more than once", {"bom": BILL + "/ Van,C-2,1"}, {"C-2": [50, 100]}),
    "alternative bills": (
        "more than once",
        {"bom": "Model,Part,Qty per,Alt/ Van,B-1,9,B/ Van,B-1,2,A/ Van,C-2,4,A/ Car,B-1,3,A"},
        {},
    ),
    "multiplied out": (
        "quantities below them",
        {"bom": "Level,Part,Qty/ 0,Van,1/ 1,B-1,2/ 1,Door,2/ 2,C-2,4/ 0,Car,1/ 1,B-1,3"},
        {},
    ),
    "whole orders": (
        "more than one piece",
        {
            "bom": "Order,Part,Quantity/ O-71,B-1,23/ O-71,C-2,40/ O-72,B-1,46/ O-72,C-2,80",
            "plan": "Order,Date,Quantity/ O-71,2027-05-17,10/ O-72,2027-05-18,20",
        },
        {},
    ),
    "spares": ("How does that demand count", {"more": "Part,Mon,Tue/ C-2,1,0"}, {"C-2": [41, 80]}),
    "for all": (
        "more than once",
        {"bom": "Part,Qty per,Model/ B-1,2,All/ B-1,1,Car/ C-2,4,Van"},
        {},
    ),
    "for two": (
        "more than once",
        {"bom": "Model,Part,Qty/ Van;Car,B-1,2/ Car,B-1,1/ Van,C-2,4"},
        {},
    ),
    "common": ("Whose are they", {"bom": "Part,Qty per,Model/ B-1,1,Car/ B-1,2,/ C-2,4,Van"}, {}),
    "scrap": (
        "What does 'Scrap %' say",
        {"bom": "Model,Part,Qty per,Scrap %/ Van,B-1,2,0/ Van,C-2,4,5/ Car,B-1,3,0"},
        {"C-2": [42, 84]},
    ),
    "a batch": (
        "What does 'Quantity' say",
        {"bom": "Product,Quantity,Component,Component qty/ Van,10,B-1,20/ ,,C-2,40/ Car,1,B-1,3"},
        {},
    ),
    "a turned cell": ("row 3, column C", {"bom": "Model,B-1,C-2/ Van,2,4/ Car,3,none"}, {}),
    "unknown words": (
        "Which column gives the part",
        {"bom": "Part,Antal/ B-1,2.3/ C-2,4", "plan": "Bygg,Mon,Tue/ Van,10,20"},
        {},
    ),
    "overdue": ("overdue", {"plan": "Model,Past due,Mon,Tue/ Van,4,6,20/ Car,0,1,2"}, {}),
    "versions": (
        "more than one 'Version'",
        {
            "plan": "Version,Day,Model,Qty/ A,Mon,Van,7/ B,Mon,Van,10/ B,Mon,Car,1/ B,Tue,Van,20/ "
            "B,Tue,Car,2"
        },
        {},
    ),
    "a cancelled vehicle": (
        "marks some rows as 'cancelled'",
        {"plan": "VIN,Day,Model,Status/ V-1,Mon,Van,open/ V-2,Mon,Van,cancelled/ V-3,Tue,Car,open"},
        {"B-1": [2, 3], "C-2": [4, 0]},
    ),
    "days, then weeks": (
        "2 days, then 3 weeks",
        {"plan": "Model,2027-05-13,2027-05-14,2027-05-17,2027-05-24,2027-05-31/ Van,1,1,5,5,5"},
        {"B-1": [4, 10, 10, 10], "C-2": [8, 20, 20, 20]},
    ),
    "a slip": ("'Van.' is not built", {"bom": BILL.replace("Van,B-1", "Van.,B-1")}, {}),
    "products taken for parts": (
        "no row of demand",
        {"bom": "Part,Antal/ B-1,2.3/ C-2,4", "plan": "Material,Mon,Tue/ Van,10,20"},
        {},
    ),
    "a blank": ("no quantity", {"bom": BILL + "/ Car,C-2,"}, {"C-2": [41, 82]}),
    "no bill": ("'Bus' has no bill", {"plan": PLAN + "/ Bus,5,5"}, {}),
    "no bill, across": (
        "'Bus' has no bill",
        {"plan": "Day,Van,Car,Bus/ Mon,10,1,5/ Tue,20,2,5"},
        {},
    ),
    "no packaging": ("'D-3' has no container", {"bom": BILL + "/ Car,D-3,1"}, {}),
    "a cycle": (
        "cycle: 'Door' takes 'Lock', which takes 'Door'",
        {
            "bom": "Parent,Part,Qty per/ Van,Door,2/ Van,B-1,2/ Car,B-1,3/ Door,C-2,2/ "
            "Door,Lock,1/ Lock,C-2,0/ Lock,Door,1"
        },
        {},
    ),
    "its own part": ("cycle: 'Van' takes 'Van'", {"bom": BILL + "/ Van,Van,1"}, {}),
}


@pytest.mark.parametrize("form", ASKED)
def test_a_doubt_is_named_and_an_answer_settles_it(form):
    words, sheets, changes = ASKED[form]
    assert words in str(read(**sheets).error())
    assert reach(source(**sheets), DEMAND | changes)


FLAT = {
    "beside each line": "Model,Part,Qty per,Daily volume/ Van,B-1,2,10/ Van,C-2,4,10/ Car,B-1,3,1",
    "above the header": "Built per day,10,1/ Part,Van,Car/ B-1,2,3/ C-2,4,0",
    "below the parts": "Part,Van,Car/ B-1,2,3/ C-2,4,0/ Daily volume,10,1",
    "with no product": "Part,Qty per vehicle,Vehicles per day/ B-1,2.3,10/ C-2,8,5",
}


@pytest.mark.parametrize("form", FLAT)
def test_a_daily_volume_holds_for_each_day_of_a_period(form):
    recipe = {"periods": ["W1", "W2"], "calendar": {"days_per_week": 5}}
    found = read(recipe, bom=FLAT[form], plan="")
    assert demand(found.instance) == {"B-1": [115, 115], "C-2": [200, 200]}


def test_a_bill_alone_asks_what_is_built():
    (question,) = read(plan="").questions
    lines = question.prompts[0].lines(dict(zip(question.prompts[0].each, (10, 1), strict=True)))
    found = read(lines | {"periods": ["Mon"]}, plan="")
    assert demand(found.instance) == {"B-1": [23], "C-2": [40]}


def test_a_file_that_gives_the_demand_is_asked_nothing_about_its_bill():
    sheets = {"demand": "Part,Mon,Tue/ B-1,25,50/ C-2,41,81", "bom": BILL + "/ Van,B-1,1"}
    found = read(**sheets)
    assert demand(found.instance) == {"B-1": [25, 50], "C-2": [41, 81]}
    (offer,) = (offer for offer in found.offers if offer.id == "bill")
    found = read(offer.answers[0].lines, demand=sheets["demand"])
    assert (found.plant.items[0].demand, found.plant.items[0].usage["Car"]) == ((25, 50), 3)


def test_a_list_of_parts_is_no_bill_though_nothing_is_packed():
    sheets = {"plan": "Product,Mon,Tue/ B-1,5,6", "bom": "Product,Qty/ B-1,7", "packaging": ""}
    found = read({"fill": {"container": "Tote", "capacity": 9}}, **sheets)
    assert demand(found.instance) == {"B-1": [5, 6]} and not found.plant.products


def test_a_packed_assembly_is_fed_as_well_as_its_parts():
    found = read(bom="Parent,Part,Qty per/ Van,B-1,2/ Car,B-1,3/ B-1,C-2,2")
    assert demand(found.instance) == {"B-1": [23, 46], "C-2": [46, 92]}


def test_a_part_stays_in_a_week_when_its_product_is_not_built():
    found = read(plan="Model,Mon,Tue/ Car,1,2")
    assert demand(found.instance) == {"B-1": [3, 6], "C-2": [0, 0]}


def test_vehicles_of_one_model_may_differ():
    found = read(
        bom="VIN,Part,Qty/ V-1,B-1,2/ V-2,B-1,2/ V-2,C-2,6/ V-3,B-1,1",
        plan="VIN,Date,Model/ V-1,2027-05-17,Van/ V-2,2027-05-18,Van/ V-3,2027-05-18,Car",
    )
    assert demand(found.instance) == {"B-1": [2, 3], "C-2": [0, 6]}
    assert {item.id: item.usage for item in found.plant.items}["C-2"] == {"Van": 3}


def ladder(levels, quantity):
    """Each level has two assemblies that both take both of the next: 2 ** levels ways down."""
    lines = [f"{a}{n},{b}{n + 1},{quantity}" for n in range(levels) for a in "LR" for b in "LR"]
    ends = ["Van,L0,2", "Car,L0,3", f"L{levels},B-1,1", f"R{levels},B-1,1", "Van,C-2,4"]
    return "/ ".join(["Parent,Part,Qty per", *ends, *lines])


def test_a_deep_bill_is_worked_out_once_for_each_assembly():
    assert demand(read(bom=ladder(3000, 0.5)).instance) == DEMAND
    with pytest.raises(InputError, match=r"row \d+.*past the limit"):
        read(bom=ladder(3000, 2))


def test_a_bill_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "BILL_LINES", 100)
    with pytest.raises(InputError, match="lines in a bill of materials is past the limit"):
        read(bom=ladder(30, 0.5))


def test_thousands_of_products_give_their_demand_alone():
    names = [f"M-{n}" for n in range(1001)]
    found = read(
        bom="/ ".join(["Model,Part,Qty per", *(f"{x},B-1,1/ {x},C-2,2" for x in names)]),
        plan="/ ".join(["Model,Mon,Tue", *(f"{x},1,2" for x in names)]),
    )
    assert demand(found.instance) == {"B-1": [1001, 2002], "C-2": [2002, 4004]}
    assert not found.plant.products and "1,001 products are too many" in found.notes[0]


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
@pytest.mark.parametrize(
    "names", [("Van", "Car"), ("Total", "Mon"), ("van", "Van"), ("001", "1"), ("=A1", "x (kg)")]
)
def test_products_are_written_and_read_back(tiny, tmp_path, suffix, names):
    usages = [dict(zip(names, (0.5, 0), strict=True)), {names[1]: 1 / 3}, {}]
    plant = tiny.replace(
        products=[{"id": name, "build": [n, 2.5]} for n, name in enumerate((*names, "Idle"))],
        items=[item.replace(usage=usage) for item, usage in zip(tiny.items, usages, strict=True)],
    )
    lfp.write(plant, tmp_path / f"plant{suffix}")
    assert lfp.read(tmp_path / f"plant{suffix}") == plant


ODD = ["", "x", "-1", "0", "1e12", "Total", "Van", "Mon", "#N/A", "5 boxes", "3 kg", "Level", "50%"]


def test_damaged_bills_give_a_plant_or_a_question(seeds=range(120)):
    outcomes = set()
    for seed in seeds:
        rng, forms = random.Random(seed), [*UNASKED.values(), *(one[1] for one in ASKED.values())]
        forms += [{"bom": bill, "plan": ""} for bill in FLAT.values()]
        texts = {"bom": BILL, "plan": PLAN, "packaging": PACKAGING} | rng.choice(forms)
        sheets = {name: rows(text) for name, text in texts.items() if text}
        sheets = Works(seed).sheets() if seed % 3 == 0 else sheets
        for _ in range(rng.randint(1, 3)):
            table = rng.choice(list(sheets.values()))
            if row := rng.choice(table):
                row[rng.randrange(len(row))] = rng.choice([*ODD, *rng.choice(table)])
        given, recipe = as_files(sheets), lfp.Recipe.from_dict(FILL)
        try:
            for _ in range(4):
                found = given.read(recipe)
                outcomes.add(bool(found.plant))
                assert bool(found.plant) != bool(found.questions), seed
                if ways := [a for one in (*found.questions, *found.offers) for a in one.answers]:
                    recipe = recipe.merged(rng.choice(ways).lines)
        except InputError:
            continue
    assert outcomes == {True, False}
