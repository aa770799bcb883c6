"""The `lfp` command. Each command imports what it needs, so that `lfp solve` starts fast."""

import gc
import os
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads cost more to start than they save

app = typer.Typer(
    help="Proven optimal plans for feeding an assembly line.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Plant = Annotated[Path, Argument(metavar="INSTANCE", help="JSON, CSV, TSV, XLSX, XLS or ODS.")]
ScenarioFile = Annotated[Path | None, Option("--scenario", help="A scenario file.")]
Json = Annotated[bool, Option("--json", help="Print one JSON value and nothing else.")]
NoSave = Annotated[bool, Option("--no-save", help="Do not record it in the history.")]
Decimal = Annotated[str | None, Option(help="The file's decimal mark, if it does not tell: . or ,")]
Seconds = Annotated[float | None, Option(help="Seconds for a whole solve.  [default: 30]")]
Gap = Annotated[float | None, Option(help="Stop at this (cost - bound) / cost.  [default: 0]")]
Model = Annotated[str | None, Option(help="mod1 to mod5, strong or assignment.")]


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


@app.command("app")
def dashboard(
    port: Annotated[int, Option(min=1, max=65535)] = 8501,
    host: Annotated[str, Option(help="The address to listen on.")] = "127.0.0.1",
    login: Annotated[Path | None, Option(help="A TOML file that turns login on.")] = None,
    allow_anyone: Annotated[
        bool, Option("--allow-anyone", help="Listen beyond loopback with no login.")
    ] = False,
    demo: Annotated[
        bool, Option("--demo", help="A throw-away history for each visitor, and short solves.")
    ] = False,
    dask: Annotated[str | None, Option(help="A Dask scheduler for sweeps and studies.")] = None,
    browser: Annotated[bool, Option(help="Open it in the browser.")] = True,
) -> None:
    """Open the dashboard."""
    from workbench import server

    server.serve(host, port, login, allow_anyone, demo, dask, browser)


@app.command()
def solve(
    instance: Plant,
    scenario: ScenarioFile = None,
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
    out: Annotated[Path | None, Option(help="Save as .json, .csv, .xlsx or .html.")] = None,
    decimal: Decimal = None,
    json: Json = False,
    no_save: NoSave = False,
) -> None:
    """Find the best plan. Ctrl-C stops, and keeps the best so far."""
    from workbench import commands

    chosen = _given(method=method, model=model, solver=solver, relax=relax)
    chosen |= _given(time_limit=time_limit, gap=gap, seed=seed, threads=threads)
    settings = commands.settings(chosen, setting or [], published)
    raise typer.Exit(
        commands.solve(*commands.load(instance, scenario, decimal), settings, out, json, no_save)
    )


@app.command()
def sweep(
    instance: Plant,
    vary: Annotated[list[str], Option(metavar="KEY=FROM:TO:STEP|KEY=A,B,C", help="A key to vary.")],
    scenario: ScenarioFile = None,
    workers: Annotated[int | None, Option(help="Local processes.  [default: the cores]")] = None,
    dask: Annotated[str | None, Option(metavar="ADDRESS", help="A Dask scheduler.")] = None,
    time_limit: Seconds = None,
    gap: Gap = None,
    decimal: Decimal = None,
    json: Json = False,
    no_save: NoSave = False,
) -> None:
    """Solve a range or a grid of scenarios. The same command resumes a stopped sweep."""
    from workbench import commands

    settings = commands.settings(_given(time_limit=time_limit, gap=gap))
    plant, base = commands.load(instance, scenario, decimal)
    raise typer.Exit(commands.sweep(plant, base, settings, vary, workers, dask, json, no_save))


@app.command("min-fleet")
def min_fleet(
    instance: Plant,
    container: Annotated[str | None, Option(metavar="ID", help="Shrink only this type.")] = None,
    scenario: ScenarioFile = None,
    time_limit: Annotated[float, Option(help="Seconds in all.")] = 30.0,
    decimal: Decimal = None,
    json: Json = False,
) -> None:
    """Find the smallest fleet that has a plan."""
    from workbench import commands

    plant, base = commands.load(instance, scenario, decimal)
    raise typer.Exit(commands.min_fleet(plant, base, container, time_limit, json))


@app.command()
def convert(
    source: Annotated[Path, Argument(metavar="IN")],
    target: Annotated[Path, Argument(metavar="OUT", help=".json, .csv, .xlsx, .lp or .mps.")],
    model: Model = None,
    scenario: ScenarioFile = None,
    decimal: Decimal = None,
) -> None:
    """Save a plant in another format, or as a model for another solver."""
    from workbench import commands

    commands.convert(*commands.load(source, scenario, decimal), target, model)


@app.command()
def generate(
    out: Annotated[Path, Option(help=".json, .csv or .xlsx.")],
    items: int = 191,
    types: int = 3,
    periods: int = 7,
    seed: int = 0,
    fleet_level: Annotated[float, Option(help="0.9 is tight, 1.2 loose.")] = 1.02,
    trips_by_period: Annotated[bool, Option(help="Let trip costs differ by period.")] = False,
    like: Annotated[
        str | None, Option(help="Instead, a published instance's look-alike, such as test191_111.")
    ] = None,
) -> None:
    """Write a generated plant."""
    from lfp import generator, write

    shape = items, types, periods, seed
    plant = (
        generator.look_alike(like)
        if like
        else generator.generate(*shape, fleet_level=fleet_level, trips_by_period=trips_by_period)
    )
    write(plant, out)


@app.command()
def runs(
    limit: Annotated[int | None, Option(min=0, max=10**9, help="Only the newest few.")] = None,
    json: Json = False,
) -> None:
    """List the history, newest first."""
    from workbench import commands

    commands.runs(limit, json)


@app.command()
def backup(file: Path) -> None:
    """Copy the whole history to one file."""
    from workbench import commands

    commands.backup(file)


@app.command()
def restore(file: Path) -> None:
    """Add a backup's plants, scenarios and runs to the history. Nothing is overwritten."""
    from workbench import commands

    commands.restore(file)


def main() -> None:
    gc.set_threshold(50_000)  # imports and plants are many objects, and little garbage
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        app(prog_name="lfp")
    except Exception as error:
        if os.environ.get("LFP_DEBUG"):
            raise
        from lfp import InputError
        from store import HistoryError

        expected = isinstance(error, InputError | HistoryError)
        print(f"lfp: {error if expected else repr(error)}", file=sys.stderr)
        sys.exit(2 if expected else 1)


if __name__ == "__main__":
    main()
