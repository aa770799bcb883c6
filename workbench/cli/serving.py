"""`lfp app`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Option

commands = typer.Typer()


@commands.command("app")
def dashboard(
    port: Annotated[int, Option(min=1, max=65535)] = 8501,
    host: Annotated[str, Option(help="The address to listen on.")] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="A name by which it is reached, as through a proxy."),
    ] = None,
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

    server.serve(host, port, login, allow_anyone, demo, dask, browser, allow_host or [])
