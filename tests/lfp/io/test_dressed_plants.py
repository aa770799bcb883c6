"""However a plant is dressed up, it is read as itself or asked about: never as another plant."""

import json

import pytest

import lfp
from lfp.io import read_with_notes
from tests.lfp.io.dressing import Export, as_read
from tests.lfp.io.exports import figures, read


@pytest.mark.slow
def test_a_dressed_plant_is_read_as_itself_or_asked_about():
    unaided, ways = 0, set()
    for seed in range(400):
        export = Export(seed)
        reading = read(export.data)
        assert bool(reading.plant) != bool(reading.questions)
        assert all(fate.role or fate.reason or fate.asked for fate in reading.columns)
        if reading.plant:
            assert as_read(reading.plant) == export.truth, (seed, export.ways)
            unaided, ways = unaided + 1, ways | set(export.ways)
    assert unaided > 340 and len(ways) == 19


@pytest.mark.slow
def test_every_answer_settles_its_question():
    tried = 0
    for seed in range(400, 700):
        data = Export(seed).data
        for question in read(data).questions:
            assert question.answers or question.prompts, seed
            for lines in [a.lines for a in question.answers] + [
                e.lines(2) for e in question.prompts
            ]:
                assert question not in read(data, lines).questions, (seed, lines)
                tried += 1
    assert tried > 50


def comparable(plant):
    """The reference plants do not say which container is today's."""
    return figures(plant).replace(items=[i.replace(current_container=None) for i in plant.items])


def test_no_reference_export_is_misread(reference):
    folder, unaided = reference / "exports", 0
    for name, case in json.loads((folder / "expected.json").read_text("utf-8")).items():
        found = read_with_notes(folder / name).plant
        if found and "plant" in case:
            assert comparable(found) == comparable(lfp.Instance.from_dict(case["plant"])), name
            unaided += 1
        elif found and "wrong" in case:
            assert comparable(found) != comparable(lfp.Instance.from_dict(case["wrong"])), name
    assert unaided == 50


@pytest.mark.parametrize(
    ("name", "shape", "cost"), [("C_CA", (220, 23), 346_580), ("C_CI2", (1374, 106), 1_928_360)]
)
def test_renaults_deliveries_with_their_recipe(reference, name, shape, cost):
    plant = lfp.read(reference / f"renault/{name}.csv", recipe=reference / "renault/recipe.json")
    result = lfp.solve(plant)
    assert (plant.shape[:2], result.status, result.cost) == (shape, "optimal", cost)


def test_renaults_deliveries_by_answering_questions(reference):
    source, recipe = lfp.io.open_source(reference / "renault/C_CA.csv"), lfp.Recipe()
    typed, asked = {"no lead_time": 2, "no trip_cost": 20}, 0
    while questions := source.read(recipe).questions:
        for one in questions:
            way = next(e for e in one.prompts if e.path[0] == "fill") if one.id in typed else None
            recipe = recipe.merged(way.lines(typed[one.id]) if way else one.answers[0].lines)
            asked += 1
        assert asked <= 6
    assert lfp.solve(source.read(recipe).instance).cost == 346_580
    other = lfp.io.open_source(reference / "renault/C_CI2.csv")
    assert other.shape == source.shape and other.read(recipe).instance.shape[0] == 1374
