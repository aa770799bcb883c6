"""`lfp runs`, `lfp backup` and `lfp restore`."""

from json import dumps
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from workbench.cli.options import Json

commands = typer.Typer()


@commands.command()
def runs(
    limit: Annotated[int | None, Option(min=0, max=10**9, help="Only the newest few.")] = None,
    json: Json = False,
) -> None:
    """List the history, newest first."""
    from store import History
    from workbench import wording
    from workbench.cli import console

    found = History().runs(limit=limit)
    if json:
        print(dumps([run.to_dict() for run in found]))
    elif not found:
        print("The history is empty. `lfp solve` and the dashboard add to it.")
    else:
        rows = [
            (
                r.id,
                f"{r.created:%Y-%m-%d %H:%M}",
                r.plant,
                r.title,
                r.state,
                console.status(r),
                wording.money(r.cost),
            )
            for r in found
        ]
        console.print_table(
            [("id", "started (UTC)", "plant", "run", "state", "status", "cost"), *rows]
        )


@commands.command()
def backup(file: Path) -> None:
    """Copy the whole history to one file."""
    from lfp import InputError
    from store import History, transfer
    from workbench import wording

    if not file.parent.is_dir() or file.is_dir():
        raise InputError("give a file in a folder that exists.", str(file))
    transfer.backup(history := History(), file)
    print(f"Saved {wording.count(history.count(), 'run')} to {file}.")


@commands.command()
def restore(file: Path) -> None:
    """Add a backup's plants, recipes, scenarios and runs to the history. Nothing is overwritten."""
    from lfp import io
    from store import History, transfer
    from workbench import wording

    with io.naming(file):
        added = transfer.restore(History(), file)
    print(f"Added {wording.count(added, 'run')} to the history.")
