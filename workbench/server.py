"""`lfp app`: checks the options, and starts Streamlit."""

import re
import socket
import sys
import threading
import tomllib
import webbrowser
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any

from lfp import InputError, io
from lfp.errors import quote
from workbench import access
from workbench.deployment import OPTIONS, ROOT, is_loopback

_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")


def serve(
    host: str,
    port: int,
    login: Path | None,
    allow_anyone: bool,
    demo: bool,
    dask: str | None,
    browser: bool,
    hosts: Sequence[str] = (),
) -> None:
    if not (is_loopback(host) or login or allow_anyone):
        raise InputError(
            f"Listening on {host} would show every plant to anyone who can reach this machine. "
            "Add --login FILE, or --allow-anyone if that is what you want."
        )
    for name in hosts:
        if not re.fullmatch(r"\*|(\*\.)?[\w.:-]+", access.host_name(name), re.ASCII):
            raise InputError(f"--allow-host {quote(name)}: give one name, such as lfp.example.com.")
    secrets = _read_login(login) if login else None
    if login and (advice := access.missing_for_login()):
        raise InputError(advice)
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}:{port}: {error.strerror}. Try another --port."
        ) from None
    OPTIONS.allow_anyone, OPTIONS.demo, OPTIONS.dask = allow_anyone, demo, dask
    OPTIONS.hosts = tuple(hosts)

    import streamlit as st

    from workbench import gate
    from workbench.dashboard.shell import show_error

    app = st.App(
        ROOT / "app.py",
        secrets=secrets,
        lifespan=open_browser if browser and sys.stdout.isatty() else None,
        middleware=gate.middleware(),
        on_script_error=show_error,
    )
    local = "localhost" if host in ("", "0.0.0.0") or ":" in host else host
    # Streamlit would look for its configuration in the working directory alone.
    config = _flat(tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text()))
    config |= {"server.address": host, "server.port": port, "server.headless": True}
    config["browser.serverAddress"] = local
    with suppress(KeyboardInterrupt):
        app.run(config=config)


def _flat(section: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in section.items():
        flat |= (
            _flat(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
        )
    return flat


def _read_login(path: Path) -> dict[str, Any]:
    with io.naming(path):
        try:
            secrets = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        except ValueError as error:
            raise InputError(f"this is not valid TOML: {error}.") from None
        auth = secrets.get("auth")
        if missing := [
            key for key in _AUTH_KEYS if not isinstance(auth, dict) or not auth.get(key)
        ]:
            raise InputError(f"the [auth] section lacks {', '.join(missing)}. See docs/server.md.")
        if not access.allow_list(secrets):
            raise InputError('nobody is allowed in. Add [lfp], with allow = ["@example.com"].')
    return secrets


@asynccontextmanager
async def open_browser(app: object) -> AsyncIterator[None]:
    """An app's lifespan. Streamlit opens a browser for a plain script, but not for an app."""
    import streamlit as st

    url = f"http://{st.get_option('browser.serverAddress')}:{st.get_option('server.port')}"
    threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
    yield
