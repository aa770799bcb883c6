"""Slow work on a page, through Streamlit's own script runner."""

import threading

import pytest
from streamlit.testing.v1 import AppTest

from lfp import InputError
from tests.support import until
from workbench.dashboard.background import Computations
from workbench.dashboard.visit import Visit


def script():
    import streamlit as st

    from workbench.dashboard.background import in_background

    given = st.session_state
    st.text(repr(in_background(given.visit, "sum", given.inputs, given.work, **given.options)))


def page(work, **options):
    app = AppTest.from_function(script, default_timeout=60)
    for key, value in {"visit": Visit(), "inputs": 1, "work": work, "options": options}.items():
        app.session_state[key] = value
    return app.run()


def computation(app):
    return next(reversed(app.session_state["visit"].state(Computations).known.values()))


def test_a_result_is_worked_out_once_for_its_inputs():
    calls = []
    app = page(lambda _: calls.append(1) or len(calls), patience=60)
    assert app.run().text[0].value == "1"
    app.session_state["inputs"] = 2
    assert app.run().text[0].value == "2"
    app.session_state["inputs"] = 1
    assert app.run().text[0].value == "1"


@pytest.mark.parametrize("error", [InputError("No such box."), OSError("/secret/path")])
def test_a_failure_is_shown_and_not_kept(error):
    errors = [error]

    def work(_):
        if errors:
            raise errors.pop()
        return 7

    app = page(work, patience=60)
    assert ("No such box" in app.error[0].value) == isinstance(error, InputError)
    assert "secret" not in app.error[0].value and app.button[0].label == "Try again"
    assert app.run().text[0].value == "7" and not app.error


def test_work_waits_for_its_click_shows_progress_and_stops_with_what_it_has():
    def work(progress):
        progress.report(0.5, "Half way")
        progress.stop.wait(60)
        return "so far"

    app = page(work, start=False)
    assert app.text[0].value == "None"
    app.button[0].click().run()
    until(lambda: computation(app).progress.words)
    assert app.run().get("progress")[0].proto.text == "Half way"
    app.button[0].click().run()
    assert computation(app).wait(60)
    assert app.run().text[0].value == "'so far'" and app.button[0].label == "Try again"


def test_new_inputs_stop_the_work_on_the_old_ones():
    stopped = threading.Event()
    app = page(lambda progress: progress.stop.wait(60) and stopped.set(), patience=0)
    app.session_state["inputs"], app.session_state["work"] = 2, lambda _: 0
    app.run()
    assert stopped.wait(60)


def test_another_plant_or_what_if_stops_what_is_unfinished_and_keeps_the_rest():
    computations = Computations()
    computations.follow("fewer boxes")
    slow = computations.start("ways out", 1, lambda progress: progress.stop.wait(60))
    assert computations.start("risk", 1, lambda _: 0.9).wait(60)
    computations.follow("fewer boxes")
    assert not slow.progress.stop.is_set()
    computations.follow("more boxes")
    assert slow.wait(30) and list(computations.known) == [("risk", 1)]
