"""The `lfp` command. Each command imports what it needs, so that `lfp solve` starts fast."""

import gc
import os
import sys

import typer

from workbench.cli import decisions, files, history, serving, solving
from workbench.cli.options import sparing_inputs

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads cost more to start than they save

app = typer.Typer(
    help="Proven optimal plans for feeding an assembly line.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

for group in (serving, solving, decisions, files, history):
    for command in group.commands.registered_commands:
        command.callback = command.callback and sparing_inputs(command.callback)
    app.add_typer(group.commands)


def main() -> None:
    gc.set_threshold(50_000)  # imports and plants are many objects, and little garbage
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    from lfp import InputError, limits

    try:
        with limits.memory_for("running this command"):
            app(prog_name="lfp")
    except Exception as error:
        if os.environ.get("LFP_DEBUG"):
            raise
        from store import HistoryError

        expected = isinstance(error, InputError | HistoryError)
        print(f"lfp: {error if expected else repr(error)}", file=sys.stderr)
        sys.exit(2 if expected else 1)
