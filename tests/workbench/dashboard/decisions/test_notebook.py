"""A download carries only the findings that are true of its plan."""

import lfp
from workbench.dashboard.decisions.notebook import Notebook
from workbench.findings.finding import Finding

GIVEN, BUSY = lfp.Scenario(), lfp.Scenario(demand_factor=2)


def filled(plant):
    notebook = Notebook()
    for topic, cost in {"changes": None, "purchase": None, "risk": 50, "target": 50}.items():
        notebook.write(plant, GIVEN, Finding(topic, topic, topic), cost)
    return notebook


def test_findings_stay_with_their_scenario_and_a_risk_with_its_plan(tiny):
    notebook = filled(tiny)
    named = GIVEN.replace(name="A title")
    assert list(notebook.read(tiny, named, 50)) == ["risk", "target", "purchase", "changes"]
    assert list(notebook.read(tiny, GIVEN, 60)) == ["purchase", "changes"]
    assert notebook.read(tiny, BUSY, 50) == {}


def test_a_new_version_takes_what_it_does_not_outdate(tiny):
    notebook, adopted = filled(tiny), lfp.adopt(tiny, lfp.solve(tiny).plan)
    notebook.carry(tiny, adopted, GIVEN, adopted=True)
    carried = notebook.read(adopted, GIVEN, 50)
    assert list(carried) == ["risk", "target", "purchase"]
    assert "before the adoption" in carried["purchase"].context

    notebook.carry(tiny, repriced := tiny.replace(periods_per_year=9), GIVEN, adopted=False)
    assert list(notebook.read(repriced, GIVEN, 50)) == ["risk"]
