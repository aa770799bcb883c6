"""A command for each of `workbench.decisions`. docs/decisions.md describes them."""

from inspect import Parameter, signature
from typing import Annotated, Any

import typer

from workbench.cli.options import (
    Command,
    Gap,
    Json,
    Out,
    Plant,
    PlantOptions,
    given,
    reads_a_plant,
    taking,
)
from workbench.decisions import DECISIONS, Decision, Option

commands = typer.Typer()


def command_for(decision: Decision) -> Command:
    def command(
        instance: Plant,
        how: PlantOptions,
        time_limit: Annotated[float, typer.Option(help="Seconds in all.")] = 30.0,
        gap: Gap = None,
        out: Out = None,
        json: Json = False,
        **options: Any,
    ) -> None:
        from workbench.cli import inputs, steps
        from workbench.cli.inquiry import Inquiry

        inputs.check_out(out)
        settings = inputs.settings(given(time_limit=time_limit, gap=gap))
        ask = Inquiry(decision, *inputs.load(instance, how), settings, json, out)
        getattr(steps, decision.steps or "once")(ask, **given(**options))

    *shared, _ = signature(command).parameters.values()
    own = map(_parameter, (*decision.options, *decision.extras))
    return reads_a_plant(taking([*own, *shared], command))


def _parameter(option: Option) -> Parameter:
    flag, is_switch = f"--{option.name.replace('_', '-')}", option.kind is bool
    declared = typer.Option(flag, help=option.help, metavar=option.metavar)
    default = Parameter.empty if option.required else False if is_switch else None
    annotation = Annotated[option.kind, declared]  # type: ignore[name-defined]
    return Parameter(option.name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


for one in DECISIONS:
    commands.command(one.command, help=one.help)(command_for(one))
