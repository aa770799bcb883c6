"""The commands that size the fleet."""

from json import dumps
from typing import Annotated

import typer
from typer import Option

from workbench.cli.options import Decimal, Json, Plant, ScenarioFile

commands = typer.Typer()


@commands.command("min-fleet")
def min_fleet(
    instance: Plant,
    container: Annotated[str | None, Option(metavar="ID", help="Shrink only this type.")] = None,
    scenario: ScenarioFile = None,
    time_limit: Annotated[float, Option(help="Seconds in all.")] = 30.0,
    decimal: Decimal = None,
    json: Json = False,
) -> None:
    """Find the smallest fleet that has a plan."""
    import lfp
    from workbench import wording
    from workbench.cli import console, inputs

    plant, base = inputs.load(instance, scenario, decimal)
    found = lfp.min_fleet(plant, container, base, time_limit=time_limit)
    result = found.result
    if json:
        about = {"proven": found.proven, "status": result.status, "reasons": result.reasons}
        print(dumps({"fleet": found.fleet, "cost": found.cost, **about}))
    elif found.fleet is None:
        print("\n".join([f"{wording.verdict(result)}.", *result.reasons]))
    else:
        console.print_table(
            [("Container", "Fleet"), *((k, f"{n:,}") for k, n in found.fleet.items())]
        )
        print("No smaller fleet works." if found.proven else "Time ran out: fewer may work.")
        print(f"Cost with it: {wording.money(found.cost)} ({wording.verdict(result).lower()})")
    raise typer.Exit(1 if found.fleet is None else 0)
