"""A case goes into an address and comes back whole, or the address is refused in plain words."""

import base64
import random
import zlib

import pytest

import lfp
from lfp import InputError
from tests.support import nasty_plant
from workbench.dashboard import links
from workbench.dashboard.visit import Visit, opening


def arrive(query, *plants):
    visit = Visit()
    for plant in plants:
        visit.add(plant)
    visit.refresh()
    links.follow(visit, query)
    return visit


def packed(text):
    return base64.urlsafe_b64encode(zlib.compress(text)).decode()


def test_only_a_plant_with_a_year_and_containers_opens_on_the_long_run(demo):
    bare = [item.replace(current_container=None) for item in demo.items]
    assert opening(demo).long_run
    assert not opening(demo.replace(periods_per_year=None)).long_run
    assert not opening(demo.replace(items=bare)).long_run


def test_an_untouched_plant_needs_only_its_digest(demo):
    assert links.query(Visit()) == {"plant": demo.digest[:8]}
    assert not arrive({"for": "horizon"}).scenario.long_run


@pytest.mark.parametrize("is_long_run", [True, False])
def test_the_whole_case_comes_back(is_long_run):
    visit, plant = Visit(), nasty_plant()
    visit.add(plant)
    part = plant.items[0]
    visit.change(name="a&b=c #ü", pin={part.id: next(iter(part.packaging))}, demand_factor=1.1)
    visit.change_run(part_noise=0.1, periods=250)
    visit.plan_for(long_run=is_long_run)
    visit.assumed["life"], visit.applies_what_if = 3.0, False
    other = arrive(links.query(visit), plant)
    for name in ("plant", "scenario", "run", "case", "assumed"):
        assert getattr(other, name) == getattr(visit, name), name
    assert other.run.periods == 250 and bool(other.case.long_run) == is_long_run


def test_an_address_cut_short_or_altered_never_gives_another_case():
    visit = Visit()
    visit.change(fleet={"KLT-4315": 300}, demand_factor=1.02)
    query = links.query(visit)
    case = query["case"]
    cut = [case[:n] for n in range(1, len(case))]
    altered = [f"{case[:n]}{'AB'[case[n] == 'A']}{case[n + 1 :]}" for n in range(len(case) - 1)]
    others = ["é", *map(packed, (b"[]", b"\xff", b'{"assumed":{"life":-1}}', b'{"x":1}'))]
    for damaged in (*cut, *altered, *others, packed(b" " * 3_000_000 + b"{}")):
        try:
            links.follow(other := Visit(), {"case": damaged})
        except InputError as error:
            assert "address is damaged" in str(error) and other.scenario == other.given
        else:  # a bit of padding
            assert damaged in altered and other.scenario == visit.scenario


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({"plant": "0000"}, "not in this history"),
        ({"for": "ever"}, "damaged"),
        ({"case": "A" * 7000}, "too long"),
        ({"case": packed(b'{"scenario":{"fleet":{"Crate":1}}}')}, "no container 'Crate'"),
    ],
)
def test_what_cannot_be_followed_is_named(query, words):
    with pytest.raises(InputError, match=words):
        arrive(query)


def test_a_what_if_too_long_for_an_address_says_so_at_both_ends():
    visit, draw = Visit(), random.Random(0)
    visit.add(plant := lfp.generate(5000, 3, 2, seed=1))
    visit.change(pin={item.id: draw.choice(list(item.packaging)) for item in plant.items})
    query = links.query(visit)
    assert query["case"] == links.TOO_LONG
    with pytest.raises(InputError, match="too long for an address"):
        arrive(query, plant)
