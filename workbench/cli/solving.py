"""`lfp solve` and `lfp sweep`."""

import math
from contextlib import closing, suppress
from functools import cache
from json import dumps, loads
from typing import Annotated

import typer
from typer import Option

from workbench.cli.options import (
    Gap,
    Json,
    Model,
    NoSave,
    Out,
    Plant,
    PlantOptions,
    Seconds,
    given,
    reads_a_plant,
)

commands = typer.Typer()


@commands.command()
@reads_a_plant
def solve(
    instance: Plant,
    how: PlantOptions,
    method: Annotated[str, Option(help="auto, mip, cuts, grasp, lb, lb-fix or lb-grasp.")] = "auto",
    model: Model = None,
    solver: Annotated[str, Option(help="highs or glpk.")] = "highs",
    relax: Annotated[bool, Option("--relax", help="Solve only the linear relaxation.")] = False,
    time_limit: Seconds = None,
    gap: Gap = None,
    seed: Annotated[int | None, Option(help="The seed of every random choice.")] = None,
    threads: Annotated[int | None, Option(help="Threads for HiGHS.  [default: 1]")] = None,
    setting: Annotated[
        list[str] | None, Option("--set", metavar="KEY=VALUE", help="A method's parameter.")
    ] = None,
    published: Annotated[bool, Option("--published", help="Use the published times.")] = False,
    out: Out = None,
    all_causes: Annotated[
        bool, Option("--all-causes", help="With no plan, give every cause, not the largest.")
    ] = False,
    json: Json = False,
    no_save: NoSave = False,
) -> None:
    """Find the best plan. Ctrl-C stops, and keeps the best so far."""
    from lfp import io
    from lfp.parallel.workers import Pool
    from lfp.solve import Task
    from store import History
    from workbench import exports, wording
    from workbench.cli import console, inputs
    from workbench.jobs import Job

    options = given(method=method, model=model, solver=solver, relax=relax)
    options |= given(time_limit=time_limit, gap=gap, seed=seed, threads=threads)
    chosen = inputs.settings(options, setting or [], published)
    plant, base, receipt = inputs.load(instance, how)
    inputs.check_out(out)
    task = Task(plant, base, chosen)
    with closing(Pool(1)) as pool:
        job = Job(task, pool, None if no_save else History(), moment=math.inf, receipt=receipt)
        console.follow(job, lambda: wording.progress(job.result))
    result = job.result
    suffix = out.suffix.lower() if out else ""
    exported = cache(lambda: exports.export(task, result, suffix, receipt=receipt))
    try:  # first, since a closed pipe ends the printing
        if out and (result.plan or suffix != ".csv"):
            with io.naming(out):
                io.save(exported(), out)
        elif out:
            console.say(f"There is no plan to write to {out}.")
    finally:
        if json:  # the same as a .json file that is saved
            print(dumps(loads(exported()) if suffix == ".json" else result.to_dict()))
            console.print_warnings(result, on_stdout=False)
        else:
            console.print_result(plant, base, result, job.id, all_causes)
    raise typer.Exit(0 if result.plan or result.status == "relaxed" else 1)


@commands.command()
@reads_a_plant
def sweep(
    instance: Plant,
    vary: Annotated[list[str], Option(metavar="KEY=FROM:TO:STEP|KEY=A,B,C", help="A key to vary.")],
    how: PlantOptions,
    workers: Annotated[int | None, Option(help="Local processes.  [default: the cores]")] = None,
    dask: Annotated[str | None, Option(metavar="ADDRESS", help="A Dask scheduler.")] = None,
    time_limit: Seconds = None,
    gap: Gap = None,
    json: Json = False,
    no_save: NoSave = False,
) -> None:
    """Solve a range or a grid of scenarios. The same command resumes a stopped sweep."""
    from lfp.analysis.batches import grid
    from lfp.analysis.batches.sweep import sweep_tasks
    from lfp.parallel.executors import executor
    from store import History, HistoryError
    from workbench.batch_job import Batch
    from workbench.cli import console, inputs

    chosen = inputs.settings(given(time_limit=time_limit, gap=gap))
    plant, base, receipt = inputs.load(instance, how)
    points = grid.points(grid.parse(vary))
    tasks = sweep_tasks(plant, base, points, chosen)
    ready = executor(workers, dask)
    history, name = None if no_save else History(), f"{plant.name}: {', '.join(vary)}"
    if history:
        with suppress(HistoryError):  # the batch will say so
            history.add_plant(plant, receipt)
    batch = Batch(tasks, lambda: ready, history, kind="sweep", name=name, spec=points)
    if batch.resumed:
        console.say(f"Resuming: {batch.resumed:,} of {len(points):,} points are in the history.")
    console.follow(batch, lambda: f"{len(batch.results):,} of {len(points):,} points")
    solved = [(points[n], batch.results[n]) for n in sorted(batch.results)]
    console.print_sweep(plant, solved, json)
    raise typer.Exit(0 if any(result.plan for _, result in solved) and not batch.error else 1)
