"""The arguments and options that several commands take."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

Plant = Annotated[Path, Argument(metavar="INSTANCE", help="JSON, a table or a workbook.")]
ScenarioFile = Annotated[Path | None, Option("--scenario", help="A scenario file.")]
RecipeFile = Annotated[Path | None, Option("--recipe", help="A recipe: how to read the file.")]
Json = Annotated[bool, Option("--json", help="Print one JSON value and nothing else.")]
NoSave = Annotated[bool, Option("--no-save", help="Do not record it in the history.")]
Decimal = Annotated[str | None, Option(help="The file's decimal mark, if it does not tell: . or ,")]
Seconds = Annotated[float | None, Option(help="Seconds for a whole solve.  [default: 30]")]
Gap = Annotated[float | None, Option(help="Stop at this (cost - bound) / cost.  [default: 0]")]
Model = Annotated[str | None, Option(help="mod1 to mod5, strong or assignment.")]


def given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
