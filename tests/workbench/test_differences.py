"""How two plants differ."""

from lfp.instance import Container, Item
from tests.support import edited
from workbench import differences


def test_parts_demand_and_containers_are_each_named(tiny):
    box, *others = tiny.containers
    first, second, _ = tiny.items
    doubled = [item.replace(demand=[2 * d for d in item.demand]) for item in (first, second)]
    later = tiny.replace(
        name="Next week",
        items=[*doubled, first.replace(id="new")],
        containers=[box.replace(fleet=77), *others],
        currency="CHF",
    )
    assert differences.between(tiny, later) == [
        "1 part added (new)",
        "1 part removed (003)",
        "other demand for 2 parts (100.0 % more per period in all)",
        f"fleet of Box from {box.fleet} to 77",
        "currency from none to CHF",
    ]
    assert differences.sentence(tiny, later, 1) == "1 part added (new); and 4 more."
    assert differences.sentence(tiny, tiny.replace(name="Other")) == "The same data."


def test_a_longer_horizon_is_not_more_demand(tiny):
    items = [item.replace(demand=item.demand * 2) for item in tiny.items]
    longer = tiny.replace(periods=["a", "b", "c", "d"], items=items)
    assert differences.between(tiny, longer) == [
        "4 periods in place of 2",
        "other demand for 3 parts",
    ]


def test_another_build_plan_is_not_another_range(demo):
    first, *others = demo.products
    later = demo.replace(products=[first.replace(build=[b + 1 for b in first.build]), *others])
    assert differences.between(demo, later) == [f"build changed for 1 product ({first.id})"]


def test_no_number_of_a_part_or_a_type_changes_unremarked(tiny):
    box, *others = tiny.containers
    for key in Item.model_fields:
        if isinstance(getattr(tiny.items[0], key), float) or key == "max_stock":
            (said,) = differences.between(tiny, edited(tiny, **{key: 977}))
            assert "001" in said and "977" in said
    for key in set(Container.model_fields) - {"id"}:
        changed = tiny.replace(containers=[box.replace(**{key: 977}), *others])
        (said,) = differences.between(tiny, changed)
        assert "Box" in said and "977" in said
    reordered = tiny.replace(items=tiny.items[::-1])
    assert differences.between(tiny, reordered) == ["the same data in another order"]
