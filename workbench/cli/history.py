"""`lfp runs`, `lfp backup`, `lfp restore` and `lfp delete`."""

import sys
from json import dumps
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from workbench.cli.options import Json

commands = typer.Typer()


@commands.command()
def runs(
    limit: Annotated[int | None, Option(min=0, max=10**9, help="Only the newest few.")] = None,
    json: Json = False,
) -> None:
    """List the history, newest first."""
    from store import History, transfer
    from workbench import wording
    from workbench.cli import console

    with transfer.readable(History()) as history:
        found = history.runs(limit=limit)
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
    """Copy the whole history to one file, and verify the copy."""
    from lfp import InputError
    from store import History, transfer
    from workbench import wording

    if not file.parent.is_dir() or file.is_dir():
        raise InputError("give a file in a folder that exists.", str(file))
    saved = transfer.backup(History(), file)
    print(f"Saved {wording.count(saved, 'run')} to {file}.")


@commands.command()
def restore(file: Path) -> None:
    """Add a backup's plants, recipes, scenarios and runs to the history. Nothing is overwritten."""
    from lfp import io
    from store import History, transfer
    from workbench import wording

    with io.naming(file):
        added = transfer.restore(History(), file)
    print(f"Added {wording.count(added, 'run')} to the history.")


@commands.command()
def delete(
    plants: Annotated[list[str], Argument(help="A plant's name, as `lfp runs` gives it.")],
    yes: Annotated[bool, Option("--yes", help="Do not ask first.")] = False,
) -> None:
    """Delete a plant from the history for good, with its versions, runs, recipes and adoptions."""
    from lfp import InputError
    from store import History, deletion
    from workbench import deleting

    doomed = deletion.preview(history := History(), plants)
    print(*deleting.what_goes(doomed), sep="\n")
    if not yes:
        print(*deleting.what_stays(doomed), sep="\n", flush=True)
        if not sys.stdin.isatty():
            raise InputError("Nothing was deleted. To go ahead, add --yes.")
        if not typer.confirm("Delete for good?"):
            print("Nothing was deleted.")
            return
    print("Deleted.", *deleting.what_stays(deletion.delete(history, plants)), sep="\n")
