"""The tutorial is true, and its plant gets containers that last."""

import json
import re

import lfp
from tests.browser.tutorial import TEXT, follow
from tests.support import ROOT


def test_the_tutorial_is_true(server, visit, tmp_path):
    page, taken = visit(server.url), []
    follow(page, tmp_path, lambda _, name: (taken.append(name), page.look(name[:-4])))
    assert taken == re.findall(r"!\[.*?\]\((.*?)\)", TEXT)


def test_its_plant_holds_with_and_without_the_purchase():
    recipe = json.loads(re.search("```json door.json(.*?)```", TEXT, re.DOTALL)[1])
    found = lfp.recommend(lfp.read(ROOT / "instances/call-offs.csv", recipe=recipe), time_limit=120)
    assert found.buy and found.plan.short < found.unbought.short <= 0.02
