from dataclasses import replace

import lfp
from tests.support import ROOT, task
from workbench.dashboard.solve_cache import SolveCache, stored


def test_a_known_answer_is_not_solved_again_and_an_abandoned_one_stops(demo, pool, history):
    answers = SolveCache(pool)
    first = answers.ask(task(demo), "a", history)
    assert first.job.wait(60) and answers.ask(task(demo, {"name": "x"}), "b", history) is first
    assert SolveCache(pool).ask(task(demo), "a", history).answer.run == first.job.id
    slow = task(demo, model="mod3", time_limit=300)
    shared = answers.ask(slow, "a")
    answers.ask(slow, "b")
    answers.ask(task(demo), "a", history)
    assert not shared.job.wait(1)
    answers.ask(task(demo), "b", history)
    assert shared.job.wait(60) and history.count() == 1


def test_a_run_stored_without_its_warnings_gets_them_and_is_read_once(history):
    closed = task(lfp.read(ROOT / "tests/data/demo-loop.json"), {"closed_periods": ["Wed"]})
    result = closed.run()
    history.add_run(closed, replace(result, warnings=()))
    answer = stored(history, history.runs()[0])
    assert answer.result.warnings == result.warnings != ()
    assert stored(history, history.runs()[0]) is answer
