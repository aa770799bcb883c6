"""The commands that answer a manager's questions. docs/decisions.md describes them."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from workbench.cli.options import Decimal, Json, NoSave, Plant, RecipeFile, ScenarioFile

if TYPE_CHECKING:
    from workbench.cli.answering import Inquiry

commands = typer.Typer()
InAll = Annotated[float, Option(help="Seconds in all.")]
Out = Annotated[Path | None, Option(help="Save as .json, .csv, .xlsx or .html.")]


def _inquiry(context: typer.Context) -> "Inquiry":
    """From the arguments that all of these commands take."""
    from workbench.cli import inputs
    from workbench.cli.answering import Inquiry

    given = context.params
    paths = {key: given[key] and Path(given[key]) for key in ("scenario", "recipe", "out")}
    plant, scenario, receipt = inputs.load_with_receipt(
        Path(given["instance"]), paths["scenario"], given["decimal"], paths["recipe"]
    )
    return Inquiry(plant, scenario, receipt, given["time_limit"], given["json"], paths["out"])


@commands.command("min-fleet")
def min_fleet(
    context: typer.Context,
    instance: Plant,
    container: Annotated[str | None, Option(metavar="ID", help="Shrink only this type.")] = None,
    by: Annotated[
        str, Option(help="count, or value: the fleet that costs least to buy.")
    ] = "count",
    scenario: ScenarioFile = None,
    time_limit: InAll = 30.0,
    out: Out = None,
    recipe: RecipeFile = None,
    decimal: Decimal = None,
    json: Json = False,
) -> None:
    """Find the smallest fleet that has a plan."""
    import lfp
    from workbench.findings import purchases

    ask = _inquiry(context)
    found = ask.work(lfp.min_fleet, container=container, by=by)
    record = found.to_dict() | {"status": found.result.status, "reasons": found.result.reasons}
    finding = purchases.smallest(ask.plant, ask.scenario, found)
    ask.answer(record, [finding], found.result, found.scenario)


@commands.command()
def buy(
    context: typer.Context,
    instance: Plant,
    life: Annotated[float, Option(metavar="YEARS", help="How long a container lasts.")],
    loss: Annotated[float, Option(metavar="SHARE", help="Lost each year, such as 0.03.")] = 0.0,
    budget: Annotated[float | None, Option(help="The most to spend.")] = None,
    curve: Annotated[bool, Option("--curve", help="Also the best for each budget.")] = False,
    scenario: ScenarioFile = None,
    time_limit: InAll = 30.0,
    out: Out = None,
    recipe: RecipeFile = None,
    decimal: Decimal = None,
    json: Json = False,
) -> None:
    """Find the containers that are worth buying, and when they pay back."""
    import lfp
    from workbench.findings import purchases

    ask = _inquiry(context)
    found = ask.work(lfp.buy, life=life, loss=loss, budget=budget)
    record, findings = found.to_dict(), [purchases.purchase(ask.plant, ask.scenario, found)]
    if curve:
        points = ask.work(lfp.budget_curve, life=life, loss=loss, base=found.base, best=found)
        record["curve"] = [one.to_dict() for one in points]
        findings.append(purchases.budgets(ask.plant, ask.scenario, points))
    ask.answer(record, findings, found.result, found.scenario)


@commands.command()
def risk(
    context: typer.Context,
    instance: Plant,
    part_noise: Annotated[float, Option(metavar="SHARE", help="Each part's own variation.")] = 0.05,
    plant_noise: Annotated[float, Option(metavar="SHARE", help="That of all together.")] = 0.0,
    draws: Annotated[int, Option(help="How many times to draw the demand.")] = 1000,
    seed: Annotated[int, Option(help="The seed of the draws.")] = 0,
    target: Annotated[
        float | None, Option(metavar="SHARE", help="Price two ways to hold this often.")
    ] = None,
    scenario: ScenarioFile = None,
    time_limit: InAll = 30.0,
    out: Out = None,
    recipe: RecipeFile = None,
    decimal: Decimal = None,
    json: Json = False,
) -> None:
    """Find how often the best plan holds when demand varies."""
    import lfp
    from workbench.findings import risk

    ask = _inquiry(context)
    noise = {"part_noise": part_noise, "plant_noise": plant_noise, "draws": draws, "seed": seed}
    reached = None if target is None else ask.work(lfp.reach_target, target=target, **noise)
    found = reached.now if reached else ask.work(lfp.risk, **noise)
    record, findings = found.to_dict(), [risk.risk(ask.plant, ask.scenario, found)]
    if reached and found.result.plan:
        record |= {key: value for key, value in reached.to_dict().items() if key != "now"}
        findings.append(risk.target(ask.plant, ask.scenario, reached))
    ask.answer(record, findings, found.result)


@commands.command()
def changes(
    context: typer.Context,
    instance: Plant,
    count: Annotated[int | None, Option(help="List the best changes, at most this many.")] = None,
    mend: Annotated[bool, Option("--mend", help="List the fewest that give a plan.")] = False,
    adopt: Annotated[
        Path | None, Option(metavar="FILE", help="Write the plant with these changes made.")
    ] = None,
    scenario: ScenarioFile = None,
    time_limit: InAll = 30.0,
    out: Out = None,
    recipe: RecipeFile = None,
    decimal: Decimal = None,
    json: Json = False,
    no_save: NoSave = False,
) -> None:
    """Find which parts to repack first. By itself, it shows the saving for each number."""
    import lfp
    from workbench.findings import changes as wording

    if mend and count is not None:
        raise lfp.InputError("Give --count or --mend, not both.")
    if adopt and not mend and count is None:
        raise lfp.InputError("--adopt needs a list of changes: add --count N or --mend.")
    ask = _inquiry(context)
    plant, given = ask.plant, ask.scenario
    if not mend and count is None:
        curve = ask.work(lfp.change_curve)
        record = {"curve": [one.to_dict() for one in curve]}
        ask.answer(record, [wording.curve(plant, given, curve)], curve[-1].result)
    found = ask.work(lfp.fewest_changes) if mend else ask.work(lfp.first_changes, count=count)
    findings = [(wording.standing if mend else wording.first)(plant, given, found)]
    if adopt and found.result.plan:
        new = ask.adopt(found.result, adopt, save=not no_save)
        saving = found.saving if found.today_holds else None
        findings.append(replace(wording.adopted(plant, new, given, saving), rows=()))
    ask.answer(found.to_dict(), findings, found.result, found.scenario)


@commands.command("ways-out")
def ways_out(
    context: typer.Context,
    instance: Plant,
    scenario: ScenarioFile = None,
    time_limit: InAll = 30.0,
    out: Out = None,
    recipe: RecipeFile = None,
    decimal: Decimal = None,
    json: Json = False,
) -> None:
    """Find the choices of a plant that has no plan, each with its price."""
    import lfp
    from workbench.findings import bottlenecks

    ask = _inquiry(context)
    found = ask.work(lfp.ways_out)
    finding = bottlenecks.ways_out(ask.plant, ask.scenario, found)
    is_answered = bool(found.ways or found.result.plan)
    ask.answer(found.to_dict(), [finding], found.result, answered=is_answered)


@commands.command()
def limits(
    context: typer.Context,
    instance: Plant,
    most: Annotated[int, Option(min=1, help="How many single limits to price.")] = 8,
    scenario: ScenarioFile = None,
    time_limit: InAll = 30.0,
    out: Out = None,
    recipe: RecipeFile = None,
    decimal: Decimal = None,
    json: Json = False,
) -> None:
    """Find what each limit that binds costs."""
    import lfp
    from workbench.findings.bottlenecks import costs

    ask = _inquiry(context)
    found = ask.work(lfp.limit_costs, most=most)
    ask.answer(found.to_dict(), [costs(ask.plant, ask.scenario, found)], found.result)
