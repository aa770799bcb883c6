"""Sweeps and studies."""

from contextlib import closing

import psutil
import pytest

import lfp
from lfp.analysis.batches import grid, study
from lfp.analysis.batches.sweep import solve_all, sweep_tasks
from lfp.parallel.executors import Local
from lfp.settings import Settings
from tests.brute import random_plant
from tests.support import until
from workbench.batch_job import Batch


def test_a_range_includes_its_end_exactly():
    specs = [
        "fleet_factor=0.7:1:0.1",
        "max_changes=3:1:-1",
        "enforce_fleet=true,False",
        "closed_periods=1,2",
    ]
    assert list(grid.parse(specs).values()) == [
        [0.7, 0.8, 0.9, 1],
        [3, 2, 1],
        [True, False],
        ["1", "2"],
    ]


@pytest.mark.slow
def test_reused_points_equal_points_solved_alone():
    vary, reused = {"fleet_factor": [0, 0.5, 1, 2, 3], "max_changes": [0, 1, 9]}, set()
    with closing(Local(2)) as executor:
        for seed in range(25):
            plant = lfp.Instance.from_dict(random_plant(seed))
            base = {"rent": {"S": 2}} if seed % 2 else {}
            tasks = sweep_tasks(plant, base, grid.points(vary), Settings())
            results = dict(solve_all(tasks, executor))
            for n, task in enumerate(tasks):
                alone = task.run()
                assert (results[n].status, results[n].cost) == (
                    alone.status,
                    pytest.approx(alone.cost),
                )
            reused |= {result.status for result in results.values() if "reused" in result.details}
    assert reused == {"optimal", "infeasible"}


class Counting(Local):
    def __init__(self, solved):
        super().__init__(1)
        self.solved = solved

    def submit(self, task):
        self.solved.append(task.scenario.trip_factor)
        return super().submit(task)


def trip_sweep(demo, count):
    points = grid.points({"trip_factor": [1 + n / 20 for n in range(count)]})
    return points, sweep_tasks(demo, None, points, Settings())


@pytest.mark.slow
def test_a_stopped_sweep_resumes_without_repeating_points(demo, history):
    points, tasks = trip_sweep(demo, 30)
    about, solved = {"kind": "sweep", "name": "x", "spec": points}, []
    first = Batch(tasks, lambda: Counting([]), history, **about)
    until(lambda: len(first.results) >= 3)
    first.stop()
    assert first.wait(60) and [group.state for group in history.groups()] == ["stopped"]
    second = Batch(tasks, lambda: Counting(solved), history, **about)
    assert second.wait(90) and (second.id, second.state) == (first.id, "finished")
    left = [point["trip_factor"] for n, point in enumerate(points) if n not in first.results]
    assert sorted(solved) == left
    assert history.count() == len(history.points(first.id)) == 30


def test_a_lost_local_worker_s_point_is_solved_again(demo):
    _, tasks = trip_sweep(demo, 4)
    with closing(Local(1)) as executor:
        future = executor.submit(tasks[0])
        children = psutil.Process().children
        until(
            lambda: [
                c
                for c in children()
                if c.status() != "zombie" and "parallel.child" in " ".join(c.cmdline())
            ]
        )[-1].kill()
        assert future.result(60).cost == tasks[0].run().cost


def test_a_study_gives_the_published_tables_and_the_true_distance(tiny):
    tasks, entries = study.study_tasks([tiny], [Settings(model="mod1"), Settings(method="grasp")])
    runs = study.runs_table(entries, {n: task.run() for n, task in enumerate(tasks)})
    assert runs[["Method", "Cost", "Optimum", "Above optimum %"]].values.tolist() == [
        ["mod1", 50, 50, 0],
        ["grasp", 50, 50, 0],
    ]
    summary = study.summary_table(runs)
    assert summary["Wins"].tolist() == [1, 1] and summary["Variables"][0] == 24
    assert 0 < summary["Relaxation, % of optimum"][0] < 100
