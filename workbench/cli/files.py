"""`lfp convert` and `lfp generate`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from workbench.cli.options import Model, PlantOptions, reads_a_plant

commands = typer.Typer()


@commands.command()
@reads_a_plant
def convert(
    source: Annotated[list[Path], Argument(metavar="IN...")],
    target: Annotated[Path, Argument(metavar="OUT", help=".json, .csv, .xlsx, .lp or .mps.")],
    how: PlantOptions,
    model: Model = None,
    adopted: Annotated[
        Path | None, Option(help="An earlier version, whose current containers carry over.")
    ] = None,
) -> None:
    """Save a plant in another format, or as a model for another solver."""
    import lfp
    from lfp import InputError, io
    from lfp.solve import Task
    from workbench import exports
    from workbench.cli import inputs

    plant, base, _ = inputs.load(source, how)
    if adopted:
        plant = inputs.carried_over(plant, adopted)
    if target.suffix.lower() in (".lp", ".mps"):
        task = Task(plant, base, inputs.settings({"method": "mip", "model": model}))
        with io.naming(target):
            io.save(exports.model_file(task, target.suffix.lower()), target)
    elif model or base.overrides():
        raise InputError("--model, --scenario and --long-run apply only to an .lp or .mps file.")
    else:
        lfp.write(plant, target)


@commands.command()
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
