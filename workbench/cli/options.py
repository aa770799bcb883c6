"""The arguments and options that several commands take."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import wraps
from inspect import Parameter, Signature, signature
from itertools import permutations
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

Command = Callable[..., None]
Plant = Annotated[list[Path], Argument(metavar="INSTANCE...", help="JSON, tables or workbooks.")]
Json = Annotated[bool, Option("--json", help="Print one JSON value and nothing else.")]
NoSave = Annotated[bool, Option("--no-save", help="Do not record it in the history.")]
Out = Annotated[Path | None, Option(help="Save as .json, .csv, .xlsx or .html.")]
Seconds = Annotated[float | None, Option(help="Seconds for a whole solve.  [default: 30]")]
Gap = Annotated[float | None, Option(help="Stop at this (cost - bound) / cost.  [default: 0]")]
Model = Annotated[str | None, Option(help="mod1 to mod5, strong or assignment.")]
_WRITTEN = ("out", "target", "adopt")  # the paths that commands write; they read all others


@dataclass(frozen=True)
class PlantOptions:
    """How to read a plant, and its scenario."""

    scenario: Annotated[Path | None, Option(help="A scenario file.")] = None
    long_run: Annotated[
        bool, Option("--long-run", help="Choose containers for all the weeks to come.")
    ] = False
    recipe: Annotated[Path | None, Option(help="A recipe: how to read the file.")] = None
    decimal: Annotated[
        str | None, Option(help="The file's decimal mark, if it does not tell: . or ,")
    ] = None


def taking(parameters: Iterable[Parameter], command: Command) -> Command:
    """Typer reads a command's options from its signature."""
    named = [one.replace(kind=Parameter.KEYWORD_ONLY) for one in parameters]
    command.__signature__ = Signature(named)  # type: ignore[attr-defined]
    command.__annotations__ = {one.name: one.annotation for one in named}
    return command


def reads_a_plant(command: Command) -> Command:
    """Give a command the `PlantOptions`, which it then takes together as `how`."""
    shared = signature(PlantOptions).parameters

    @wraps(command)
    def gathered(**values: Any) -> None:
        how = PlantOptions(**{name: values.pop(name) for name in shared})
        command(how=how, **values)

    own = [one for one in signature(command).parameters.values() if one.name != "how"]
    return taking([*own, *shared.values()], gathered)


def sparing_inputs(command: Command) -> Command:
    """Refuse to write a file that the command also reads, or writes twice, by whatever name."""

    @wraps(command)
    def checked(**values: Any) -> None:
        paths = [
            (name, path)
            for name, value in values.items()
            for path in (value if isinstance(value, list) else [value])
            if isinstance(path, Path)
        ]
        for (name, path), (other_name, other) in permutations(paths, 2):
            if name in _WRITTEN and _is_same(path, other):
                from lfp import InputError

                does = "also writes" if other_name in _WRITTEN else "reads"
                words = f"this would overwrite {other}, which the command {does}. Use another name."
                raise InputError(words, str(path))
        command(**values)

    return checked


def _is_same(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:  # one of them is yet to be written
        return one.parent.resolve() / one.name == other.parent.resolve() / other.name


def given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
