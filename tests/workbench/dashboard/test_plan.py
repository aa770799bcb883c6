import lfp
from lfp.tables.comparison import changed_parts, held_back, options
from tests.support import task
from workbench.dashboard.plan import headline
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.what_if import comparison


def answer(plant, scenario=None):
    return Solution(asked := task(plant, scenario), asked.run())


def test_the_headline_is_the_saving_or_that_there_is_none(tiny):
    plant = tiny.replace(currency="EUR", periods_per_year=100)
    best = answer(plant)
    assert headline.sentence(best).endswith(" saves about €900 a year.")  # 68 less 50, 50 times
    adopted = answer(lfp.adopt(plant, best.result.plan))
    assert headline.sentence(adopted) == "Today's containers are already the cheapest choice."


def test_a_what_if_is_compared_only_in_one_currency(tiny):
    base, dearer = answer(tiny), answer(tiny, {"trip_factor": 2})
    assert comparison.sentence(dearer, base, "today").startswith("This costs an extra 48.00 ")
    assert comparison.sentence(base, dearer, "today").startswith("This saves 48.00 ")
    assert comparison.difference(answer(tiny.replace(currency="USD")), base) is None


def test_parts_are_compared_by_id_whatever_their_order(tiny):
    base = answer(tiny, {"max_changes": 0}).view
    turned = answer(tiny.replace(items=tiny.items[::-1])).view
    moved = changed_parts(turned, base)
    assert set(moved["Part"]) == set(turned.parts["Part"][turned.parts["Changed"]]) != set()
    assert moved["Cost change"].sum() == -18


def test_every_part_with_a_cheaper_container_is_held_back(demo):
    view = answer(demo).view
    for part, is_held in enumerate(held_back(view)[:60]):
        why = options(view, part)["Why"]
        assert is_held == why.str.startswith("Cheaper").any() or why.str.startswith("Not").any()
    assert held_back(view)[:60].any()
    free = {"enforce_fleet": False, "ignore": ["space", "max_weight", "max_stock"]}
    assert not held_back(answer(demo, free).view).any()
