from itertools import starmap

import pytest
from streamlit.testing.v1 import AppTest

from lfp.analysis.recommend import as_today
from lfp.tables.comparison import changed_parts, held_back, options
from tests.lfp.analysis.test_recommend import CALM, NOISY, priced
from tests.support import ROOT, task, until
from workbench import units
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import Visit
from workbench.findings import difference


def answer(plant, scenario=None):
    return Solution(asked := task(plant, scenario), asked.run())


def test_a_list_of_containers_has_no_pieces(tiny):
    def in_loads(item):
        box, pallet = item.packaging["Box"], item.packaging["Pallet"]
        guess = pallet.replace(capacity=0.58, estimated=True)
        return item.replace(packaging={"Box": box.replace(capacity=1), "Pallet": guess})

    listed = tiny.replace(items=[in_loads(item) for item in tiny.items])
    assert (units.capacity(tiny), units.quantity(tiny)) == ("Pieces", "Pieces")
    (visit := Visit()).add(listed)
    visit.change(enforce_fleet=False)
    app = AppTest.from_file(str(ROOT / "pages" / "plan.py"), default_timeout=60)
    for key, value in {"visit": visit, "admitted": True, "plan tabs": "Parts"}.items():
        app.session_state[key] = value
    until(lambda: app.run().table)
    choices = app.table[0].value
    assert "Pieces" not in choices and "0.58" in list(choices["Size, against today's container"])


def test_a_what_if_is_compared_only_in_one_currency(tiny):
    plants = (tiny, None), (tiny, {"trip_factor": 2}), (tiny.replace(currency="USD"), None)
    base, dearer, foreign = ((one.task, one.result) for one in starmap(answer, plants))
    assert difference.sentence(*dearer, *base, "today").startswith("This costs an extra 48.00 ")
    assert difference.sentence(*base, *dearer, "today").startswith("This saves 48.00 ")
    assert difference.change(*foreign, *base) is None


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


def opened(page, plant, monkeypatch, state=(), **scenario):
    """With all of its background work done."""
    monkeypatch.setattr("workbench.dashboard.background.wait", lambda is_done, _: is_done(60))
    (visit := Visit()).add(plant)
    visit.change(**scenario)
    for asked in filter(None, (visit.scenario, as_today(plant, visit.scenario))):
        until(lambda asked=asked: visit.ask("first", asked).done)
    app = AppTest.from_file(str(ROOT / "pages" / f"{page}.py"), default_timeout=120)
    for key, value in {"visit": visit, "admitted": True, **dict(state)}.items():
        app.session_state[key] = value
    assert not app.run().exception
    texts = (one.value for one in (*app.header, *app.markdown, *app.warning))
    return " ".join(texts).replace("\\", "")


def test_where_nothing_lasts_plan_falls_back_and_names_what_fleet_would_buy(tiny, monkeypatch):
    plant = priced(tiny, box=90_000, pallet=80_000)
    said = opened("plan", plant, monkeypatch, **NOISY)
    assert "passes no limit by more than today's containers do" in said
    assert "For a plan that lasts, buy 1 Pallet, for €80,000." in said
    fleet = opened("fleet", plant, monkeypatch, {"fleet tabs": "What to buy"}, **NOISY)
    assert "Buy 1 Pallet for €80,000" in fleet


@pytest.mark.parametrize("periods", [8, 10])
def test_a_horizon_of_ten_periods_gets_its_backtest(tiny, monkeypatch, periods):
    items = [item.replace(demand=[20] * (periods - 2) + [40, 20]) for item in tiny.items]
    plant = priced(tiny).replace(periods=[f"Day {t}" for t in range(periods)], items=items)
    said = opened("plan", plant, monkeypatch, **CALM, fleet={"Box": 4})
    assert ("were short in 0 of the 5 that followed, and today's in 0" in said) == (periods == 10)


@pytest.mark.slow
@pytest.mark.parametrize("run", [None, NOISY["long_run"]])
def test_every_tab_of_fleet_draws(tiny, monkeypatch, run):
    for tab in ("How many", "How often it holds", "What to buy", "Smallest fleet"):
        state = {"fleet tabs": tab, "target": 95.0}
        assert "## " in opened("fleet", priced(tiny), monkeypatch, state, long_run=run), tab
