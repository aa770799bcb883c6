"""A decision with no view of its own gets a tab from its entry."""

from dataclasses import replace

from streamlit.testing.v1 import AppTest

from tests.support import ROOT
from workbench.dashboard.decisions import tabs
from workbench.dashboard.visit import Visit
from workbench.decisions import DECISIONS


def test_a_default_tab_has_the_fields_and_the_finding(tiny, monkeypatch):
    [limits] = [one for one in DECISIONS if one.command == "limits"]
    monkeypatch.setattr(tabs, "DECISIONS", [replace(limits, page="Plan")])
    monkeypatch.setattr("workbench.dashboard.background.wait", lambda is_done, _: is_done(60))
    (visit := Visit()).add(tiny)
    app = AppTest.from_file(str(ROOT / "pages" / "plan.py"), default_timeout=60)
    for key, value in {"visit": visit, "admitted": True, "plan tabs": limits.title}.items():
        app.session_state[key] = value
    assert [field.label for field in app.run().number_input] == ["Most"]
    assert any("is the dearest limit" in text.value for text in app.markdown)
